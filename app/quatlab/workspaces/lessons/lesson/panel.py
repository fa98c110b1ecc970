"""The bar under a lesson's picture, and the overview's buttons and the notes that lie over it."""

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.lessons.questions.homework import step_title
from quatlab.ui import overlays, widgets
from quatlab.ui.actions.action import action_icon
from quatlab.ui.actions.present import PRESENT
from quatlab.ui.context import Ui
from quatlab.ui.page_ui import PageUi
from quatlab.ui.theme import using_colours, using_font
from quatlab.workspaces.lessons.actions import ACTIONS
from quatlab.workspaces.lessons.lesson.actions import MOUSE_HELP, lesson_actions, lesson_hints
from quatlab.workspaces.lessons.lesson.controls import control_rows, draw_control_row, height_of_rows
from quatlab.workspaces.lessons.lesson.overview import TILES_PER_SHEET, overview_tiles
from quatlab.workspaces.lessons.lesson.page import LessonPage
from quatlab.workspaces.lessons.lesson.step_buttons import activity, activity_width, question_row
from quatlab.workspaces.lessons.tiles import Tile, tile_buttons

# Each action's icon, by its name.
ICONS = {
    "reset step": icons.ICON_FA_ROTATE_LEFT,
    "lab": icons.ICON_FA_FLASK,
    "edit lesson": icons.ICON_FA_PEN_TO_SQUARE,
    "hand out": icons.ICON_FA_PRINT,
    "present": icons.ICON_FA_DISPLAY,
}
PRESENTING_ICONS = {
    "laser": icons.ICON_FA_CIRCLE_DOT,
    "pen": icons.ICON_FA_PEN,
    "erase": icons.ICON_FA_ERASER,
    "blank": icons.ICON_FA_SQUARE,
    "prose": icons.ICON_FA_ALIGN_LEFT,
    "notes": icons.ICON_FA_NOTE_STICKY,
}
NOTES_FONT_SIZE = 18
# These are in points.
COUNTER_WIDTH = 104
MARGINS_WIDTH = 50  # All the other space in the row.
MIN_WIDTH_FOR_TITLE = 960
MAX_TITLE_WIDTH = 200
ICON_WIDTH = 31
NEXT_WIDTH = 124
BACK_WIDTH = 80


def _icons(page: LessonPage) -> dict[str, str]:
    return PRESENTING_ICONS if page.is_slide else ICONS


def _right_width(page: LessonPage) -> float:
    """The width of the icons, Back and Next, in points."""
    return ICON_WIDTH * len(_icons(page)) + BACK_WIDTH + NEXT_WIDTH


def _needs_activity_row(ui: Ui, page: LessonPage) -> bool:
    """Whether the step's own buttons do not fit between those that move through the lesson."""
    navigation = MARGINS_WIDTH + COUNTER_WIDTH + _right_width(page)
    if not page.is_slide:
        navigation += MAX_TITLE_WIDTH
    return bool(activity_width(page)) and navigation + activity_width(page) > ui.view.width / ui.scale


def bar_height(ui: Ui, page: LessonPage) -> float:
    """The bar's height, in points."""
    rows = 1 + bool(page.error)
    if not page.shows_overview:
        rows += len(control_rows(ui, page.step)) + _needs_activity_row(ui, page) + bool(page.variant)
    return height_of_rows(ui, rows)


def lesson_bar(ui: Ui, page: LessonPage) -> None:
    """Draw the controls and any question; and under them the counter, the step's buttons, Back and Next."""
    if page.error:
        widgets.note(ui, f"{page.error} The last good version is shown.", warning=True)
    has_activity_row = _needs_activity_row(ui, page)
    if not page.shows_overview:
        for row in control_rows(ui, page.step):
            draw_control_row(ui, page, row)
        if page.variant:
            question_row(ui, page, page.variant)
        if has_activity_row:
            activity(ui, page, imgui.get_content_region_avail().x)
    if not page.is_slide:
        _library_button(ui, page)
    _counter_button(ui, page)

    spacing = imgui.get_style().item_spacing.x
    room = max(imgui.get_content_region_avail().x - ui.px(_right_width(page)) - 2 * spacing, 1)
    if has_activity_row or page.shows_overview:
        imgui.dummy(ImVec2(room, 0))
    else:
        activity(ui, page, room)
    imgui.same_line()
    _icon_buttons(ui, page)
    if page.shows_overview and len(page.lesson.steps) > TILES_PER_SHEET:
        _sheet_buttons(ui, page)
    else:
        _back_and_next_buttons(ui, page)


def _library_button(ui: Ui, page: LessonPage) -> None:
    """Draw the lesson's title, as the button that goes back to the list of lessons."""
    label = icons.ICON_FA_BOOK
    if ui.view.width / ui.scale >= MIN_WIDTH_FOR_TITLE:
        label = widgets.elided(f"{label}  {page.lesson.title}", ui.px(MAX_TITLE_WIDTH - 20))
    if widgets.button(f"{widgets.escape_label(label)}###all lessons", "Back to all the lessons."):
        ui.pages.open("library")
    imgui.same_line()


def _counter_button(ui: Ui, page: LessonPage) -> None:
    label = f"{icons.ICON_FA_TABLE_CELLS}  {page.step_index + 1} / {len(page.lesson.steps)}###overview"
    tip = "Every step, to jump to (G)."
    if widgets.toggle_button(ui, label, tip, page.shows_overview, ui.px(COUNTER_WIDTH)):
        page.shows_overview = not page.shows_overview
    imgui.same_line(0, ui.px(14))


def _icon_buttons(ui: Ui, page: LessonPage) -> None:
    actions = lesson_actions(page) | ACTIONS | PRESENT
    start = imgui.get_cursor_pos_x()
    for count, (name, icon) in enumerate(_icons(page).items(), 1):
        action_icon(ui, actions[name], icon)
        imgui.same_line()
        imgui.set_cursor_pos_x(start + ui.px(count * ICON_WIDTH))


def _sheet_buttons(ui: Ui, page: LessonPage) -> None:
    """Draw the buttons that turn the sheets of a long lesson's overview."""
    first = page.step_index - page.step_index % TILES_PER_SHEET
    if widgets.button("Earlier", "The steps before these.", ui.px(BACK_WIDTH), enabled=first > 0):
        page.go_to_step(first - 1)
    imgui.same_line()
    has_more = first + TILES_PER_SHEET < len(page.lesson.steps)
    if widgets.button("Later", "The steps after these.", ui.px(NEXT_WIDTH), enabled=has_more):
        page.go_to_step(first + TILES_PER_SHEET)


def _back_and_next_buttons(ui: Ui, page: LessonPage) -> None:
    label = f"{icons.ICON_FA_ARROW_LEFT}  Back###back"
    if widgets.button(label, "The step before.", ui.px(BACK_WIDTH), enabled=page.neighbour(-1) is not None):
        page.go_to_neighbour(-1)
    imgui.same_line()
    text = "Next lesson" if page.is_last_step and page.neighbour(1) else "Next"
    label = f"{text}  {icons.ICON_FA_ARROW_RIGHT}###next"
    with using_colours(button=widgets.highlight_colour(ui)):
        if widgets.button(label, "The step after.", ui.px(NEXT_WIDTH), enabled=page.neighbour(1) is not None):
            page.go_to_neighbour(1)


def _overlay(ui: Ui, page: LessonPage) -> None:
    """Draw the overview's buttons, or else the speaker's notes if they are asked for."""
    if page.shows_overview:
        steps = page.lesson.steps
        boxes = overview_tiles(ui.state.view_size, len(steps), page.step_index)
        tiles = [Tile(f"step {index + 1}", box, step_title(steps[index])) for index, box in boxes.items()]
        clicked = tile_buttons(ui, tiles)
        if clicked is not None:
            page.shows_overview = False
            page.go_to_step(list(boxes)[clicked])
    elif page.shows_notes:
        width = ui.view.width / 2
        imgui.set_next_window_size_constraints(ImVec2(0, 0), ImVec2(ui.view.width, ui.view.height / 2))
        with overlays.overlay(ui, "Notes", (0, 1), (12, 12)), using_font(None, NOTES_FONT_SIZE):
            imgui.push_text_wrap_pos(width)
            imgui.text_unformatted(page.step.notes or "This step has no notes.")
            imgui.pop_text_wrap_pos()


def _export_options(ui: Ui, page: LessonPage, is_film: bool) -> None:
    if is_film:
        tip = "Otherwise, only this step."
        page.films_all_steps = widgets.checkbox("Every step of the lesson", tip, page.films_all_steps)
    tip = "Its text, and its answer once that is revealed."
    page.with_prose = widgets.checkbox("With the step's words", tip, page.with_prose)


UI = PageUi(
    panel=None,
    bottom_panel=lesson_bar,
    bottom_height=bar_height,
    overlay=_overlay,
    actions=lesson_actions,
    hints=lesson_hints,
    mouse_help=MOUSE_HELP,
    export_options=_export_options,
)
