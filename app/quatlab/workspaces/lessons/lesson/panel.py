"""The bar under a lesson's picture: the step's controls, and the buttons that move through the lesson."""

from contextlib import suppress

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.lessons.lesson import Challenge
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.ui.theme import using_colours, using_font
from quatlab.workspaces.lessons.actions import ACTIONS
from quatlab.workspaces.lessons.lesson.actions import MOUSE_HELP, lesson_actions, lesson_hints
from quatlab.workspaces.lessons.lesson.controls import control_rows, draw_control_row
from quatlab.workspaces.lessons.lesson.page import LessonPage
from quatlab.workspaces.lessons.library.page import steps_done

MAX_STEP_BUTTONS = 10  # A longer lesson has buttons only for the steps near the current one.
# These are in points.
STEP_BUTTON_WIDTH = 28
STEP_BUTTON_GAP = 3
MARGINS_WIDTH = 50  # All the other space in the row.
MIN_WIDTH_FOR_TITLE = 960
MAX_TITLE_WIDTH = 180
ICON_BUTTONS_WIDTH = 112
NEXT_WIDTH = 124
BACK_WIDTH = 80
PLAYBACK_WIDTH = 360
REVEAL_WIDTH = 140
CHALLENGE_WIDTH = 330


def _activity_width(page: LessonPage) -> float:
    """The width that the step's own buttons need, in points."""
    step = page.step
    width = PLAYBACK_WIDTH if page.duration else 0
    if step.answer or step.derivation:
        width += REVEAL_WIDTH
    if step.challenge:
        width += CHALLENGE_WIDTH
    return width


def _needs_activity_row(ui: Ui, page: LessonPage) -> bool:
    """Whether the step's own buttons do not fit between those that move through the lesson."""
    step_buttons = (STEP_BUTTON_WIDTH + STEP_BUTTON_GAP) * min(len(page.lesson.steps), MAX_STEP_BUTTONS)
    navigation = MARGINS_WIDTH + step_buttons + BACK_WIDTH + NEXT_WIDTH
    if not page.is_slide:
        navigation += MAX_TITLE_WIDTH + ICON_BUTTONS_WIDTH
    return bool(_activity_width(page)) and navigation + _activity_width(page) > ui.view.width / ui.scale


def bar_height(ui: Ui, page: LessonPage) -> float:
    """The bar's height, in points."""
    rows = len(control_rows(ui, page.step)) + 1 + _needs_activity_row(ui, page) + bool(page.error)
    style = imgui.get_style()
    height = rows * imgui.get_frame_height_with_spacing() - style.item_spacing.y + 2 * style.window_padding.y
    return height / ui.scale


def lesson_bar(ui: Ui, page: LessonPage) -> None:
    """Draw the controls, and under them the lesson's steps, the step's own buttons, and Back and Next."""
    if page.error:
        widgets.note(ui, f"{page.error} The last good version is shown.", warning=True)
    for row in control_rows(ui, page.step):
        draw_control_row(ui, page, row)
    has_activity_row = _needs_activity_row(ui, page)
    if has_activity_row:
        _activity(ui, page, imgui.get_content_region_avail().x)
    if not page.is_slide:
        _library_button(ui, page)
    _step_buttons(ui, page)

    spacing = imgui.get_style().item_spacing.x
    right_width = ui.px(BACK_WIDTH + NEXT_WIDTH + (0 if page.is_slide else ICON_BUTTONS_WIDTH)) + spacing
    room = max(imgui.get_content_region_avail().x - right_width - spacing, 1)
    if has_activity_row:
        imgui.dummy(ImVec2(room, 0))
    else:
        _activity(ui, page, room)
    imgui.same_line()
    if not page.is_slide:
        _action_buttons(ui, page)
    _back_and_next_buttons(ui, page)


def _library_button(ui: Ui, page: LessonPage) -> None:
    """Draw the lesson's title, as the button that goes back to the list of lessons."""
    label = f"{icons.ICON_FA_TABLE_CELLS}  {widgets.escape_label(page.lesson.title)}"
    is_narrow = ui.view.width / ui.scale < MIN_WIDTH_FOR_TITLE
    width = min(imgui.calc_text_size(label).x + ui.px(20), ui.px(MAX_TITLE_WIDTH))
    if is_narrow:
        label = icons.ICON_FA_TABLE_CELLS
        width = 0
    if widgets.button(f"{label}###all lessons", "Back to all the lessons.", width):
        ui.pages.open("library")
    imgui.same_line()


def _step_buttons(ui: Ui, page: LessonPage) -> None:
    """Draw a numbered button for each step. Those that are not done yet are muted."""
    steps = page.lesson.steps
    done = steps_done(page.lesson, ui.state.settings)
    first = max(min(page.step_index - MAX_STEP_BUTTONS // 2, len(steps) - MAX_STEP_BUTTONS), 0)
    for index, step in enumerate(steps[first : first + MAX_STEP_BUTTONS], first):
        is_current = index == page.step_index
        label = f"{index + 1}###step {index + 1}"
        with using_colours(text=ui.palette.text if done[index] or is_current else ui.palette.muted):
            if widgets.toggle_button(ui, label, step.title, is_current, ui.px(STEP_BUTTON_WIDTH)):
                page.go_to_step(index)
        imgui.same_line(0, ui.px(STEP_BUTTON_GAP))
    imgui.same_line(0, ui.px(14))


def _activity(ui: Ui, page: LessonPage, width: float) -> None:
    """Draw what the step has of a reveal button, a challenge's buttons and the playback bar."""
    step = page.step
    imgui.begin_child("activity", ImVec2(width, imgui.get_frame_height()), 0, imgui.WindowFlags_.no_scrollbar)
    if step.answer or step.derivation:
        _reveal_button(ui, page)
        imgui.same_line()
    if step.challenge:
        _challenge_buttons(ui, page, step.challenge)
        imgui.same_line()
    if page.duration:
        playback_bar(ui, page)
    imgui.end_child()


def _reveal_button(ui: Ui, page: LessonPage) -> None:
    width = ui.px(REVEAL_WIDTH - 8)
    with using_colours(button=widgets.highlight_colour(ui)):
        if page.lines_shown < page.step.line_count or not page.step.answer:
            has_more = page.lines_shown < page.step.line_count
            if widgets.button("Next line", "Try to write it yourself first (Right).", width, has_more):
                page.lines_shown += 1
        elif widgets.button("Reveal the answer", "Make your own guess first.", width, not page.revealed):
            page.revealed = True


def _challenge_buttons(ui: Ui, page: LessonPage, challenge: Challenge) -> None:
    if widgets.button("Hint", "A nudge, not the answer.", enabled=bool(challenge.hint)):
        page.hint_shown = not page.hint_shown
    imgui.same_line()
    if widgets.button("Show me", "Watch it being solved. That does not count: R starts again."):
        page.show_solution()
    imgui.same_line()
    imgui.align_text_to_frame_padding()
    if page.solved:
        with using_font(ui.fonts.bold):
            widgets.text(f"{icons.ICON_FA_CIRCLE_CHECK}  Solved!", ui.palette.axes[1])
    elif page.is_at_goal:
        widgets.text("That is one way.", ui.palette.text)
    elif challenge.max_presses and len(page.step_state.presses) > challenge.max_presses:
        widgets.text("Too many: R starts again.", ui.palette.warning)
    else:
        widgets.text(_distance_text(page, challenge), ui.palette.muted)


def _distance_text(page: LessonPage, challenge: Challenge) -> str:
    """How far off a challenge is. It says nothing while a control moves, which would give the answer away."""
    variables = page.variables()
    if variables is None or page.is_animating:
        return ""
    with suppress(ValueError):
        if challenge.goal == "rotation":
            return f"{challenge.error(variables):.0f}° to go."
    return "Not there yet."


def _action_buttons(ui: Ui, page: LessonPage) -> None:
    actions = lesson_actions(page)
    start = imgui.get_cursor_pos_x()
    for icon, action in (
        (icons.ICON_FA_ROTATE_LEFT, actions["reset step"]),
        (icons.ICON_FA_FLASK, actions["lab"]),
        (icons.ICON_FA_DISPLAY, ACTIONS["present"]),
    ):
        if widgets.icon_button(
            ui, icon, action.label, f"{action.label}. {action.tooltip}", action.available(ui)
        ):
            action.invoke(ui)
        imgui.same_line()
    imgui.set_cursor_pos_x(start + ui.px(ICON_BUTTONS_WIDTH))


def _back_and_next_buttons(ui: Ui, page: LessonPage) -> None:
    label = f"{icons.ICON_FA_ARROW_LEFT}  Back###back"
    if widgets.button(label, "The step before.", ui.px(BACK_WIDTH), enabled=page.neighbour(-1) is not None):
        page.go_to_neighbour(-1)
    imgui.same_line()
    text = "Next lesson" if page.is_last_step else "Next"
    label = f"{text}  {icons.ICON_FA_ARROW_RIGHT}###next"
    with using_colours(button=widgets.highlight_colour(ui)):
        if widgets.button(label, "The step after.", ui.px(NEXT_WIDTH), enabled=page.neighbour(1) is not None):
            page.go_to_neighbour(1)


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
    actions=lesson_actions,
    hints=lesson_hints,
    mouse_help=MOUSE_HELP,
    export_options=_export_options,
)
