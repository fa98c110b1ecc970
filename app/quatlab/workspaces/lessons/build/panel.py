"""The Build page's panel: the lecture's buttons, and its steps to order, add or edit."""

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.lessons.drafts import DraftStep, Table
from quatlab.lessons.loading import MAX_TITLE_LENGTH
from quatlab.ui import text_fields, widgets
from quatlab.ui.actions.action import action_icon
from quatlab.ui.context import Ui
from quatlab.ui.hints import HELP_HINT, ORBIT_HINTS
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.ui.reorder import reorderable_rows
from quatlab.ui.theme import using_colours
from quatlab.workspaces.lessons.actions import ACTIONS
from quatlab.workspaces.lessons.build.actions import build_actions
from quatlab.workspaces.lessons.build.editor import step_editor
from quatlab.workspaces.lessons.build.page import BuildPage, Mode
from quatlab.workspaces.lessons.chooser import lesson_chooser
from quatlab.workspaces.lessons.lesson.controls import control_rows, draw_control_row, height_of_rows

ICONS = {
    "new": icons.ICON_FA_FILE,
    "open": icons.ICON_FA_FOLDER_OPEN,
    "save": icons.ICON_FA_FLOPPY_DISK,
    "undo": icons.ICON_FA_ROTATE_LEFT,
    "redo": icons.ICON_FA_ROTATE_RIGHT,
    "hand out": icons.ICON_FA_PRINT,
    "present": icons.ICON_FA_DISPLAY,
}
NEW_SLIDE: Table = {"title": "A new slide", "show": [{"visual": "model", "axes": True}]}
# An example to change, which shows how each part is written.
NEW_QUESTION: Table = {
    "title": "A new question",
    "text": "Which quaternion turns by {theta:°} about the {n:axis} axis?",
    "answer": "Take the cosine and sine of half the angle, {theta / 2:°}.",
    "question": {
        "kind": "rotation",
        "form": "quaternion",
        "random": {"theta": "30° to 150° by 30°", "n": "i; j; k"},
        "key": "turn(n, theta)",
        "mistakes": [{"gives": "turn(n, 2 theta)", "why": "You used the whole angle."}],
    },
}


def build_panel(ui: Ui, page: BuildPage) -> None:
    """Draw the lecture's title and buttons, and under them its steps in the mode that is chosen."""
    _top_row(ui, page)
    _mode_buttons(ui, page)
    if page.problem:
        widgets.note(ui, page.problem, warning=True)
    if page.mode == "add":
        _adding(ui, page)
    elif page.selected is None:
        widgets.note(ui, "There are no steps yet: choose Add steps.")
    elif page.mode == "order":
        _ordering(ui, page)
    else:
        step_editor(ui, page, page.selected)


def _top_row(ui: Ui, page: BuildPage) -> None:
    width = imgui.get_content_region_avail().x - len(ICONS) * imgui.get_frame_height() - ui.px(4)
    title = text_fields.line("lecture title", page.draft.title, "Its title", "The lecture's title.", width)
    if title is not None:
        page.edit(page.draft.with_top("title", title))
    if imgui.is_item_deactivated():
        page.history.commit()
    actions = build_actions(page) | ACTIONS
    for index, (name, icon) in enumerate(ICONS.items()):
        imgui.same_line(0, 0 if index else ui.px(4))
        action_icon(ui, actions[name], icon)
    if len(page.draft.title) > MAX_TITLE_LENGTH:
        widgets.note(ui, f"A title can have at most {MAX_TITLE_LENGTH} characters.", warning=True)


def _mode_buttons(ui: Ui, page: BuildPage) -> None:
    count = len(page.draft.steps)
    edit_label = f"Edit step {page.selected_index + 1}" if count else "Edit"
    modes: dict[Mode, tuple[str, str]] = {
        "add": ("Add steps", "From any lesson, or new ones."),
        "order": (f"Order ({count})", "Choose, move, duplicate and delete the lecture's steps."),
        "edit": (edit_label, "Its words, notes and question."),
    }
    width = widgets.column_width(len(modes))
    for index, (mode, (label, tip)) in enumerate(modes.items()):
        if index:
            imgui.same_line()
        if widgets.toggle_button(ui, f"{label}###mode {mode}", tip, page.mode == mode, width):
            page.mode = mode


def _title_button(ui: Ui, key: str, number: int, step: DraftStep, is_chosen: bool, icon_count: int) -> bool:
    """Draw a step's title, leaving room for so many icons after it. Says whether it was pressed."""
    mark = f"{icons.ICON_FA_CIRCLE_QUESTION} " if "question" in step.keys else ""
    if step.is_known_to_be_wrong:
        mark = f"{icons.ICON_FA_TRIANGLE_EXCLAMATION} "
    colour = ui.palette.warning if step.is_known_to_be_wrong else ui.palette.text
    with using_colours(text=colour):
        text = f"{number}. {mark}{step.title}"
        return widgets.list_row(ui, text, f"{key} {number}", step.title, is_chosen, icon_count)


def _row_icon(ui: Ui, icon: str, key: str, tip: str) -> bool:
    imgui.same_line(0, 0)
    return widgets.icon_button(ui, icon, key, tip)


def _ordering(ui: Ui, page: BuildPage) -> None:
    steps = page.draft.steps
    duplicated: list[DraftStep] = []

    def draw_row(index: int, step: DraftStep) -> DraftStep | None:
        number = index + 1
        if _title_button(ui, "step", number, step, step is page.selected, icon_count=3):
            page.selected_index = index
        if _row_icon(ui, icons.ICON_FA_PEN, f"edit {number}", "Edit this step."):
            page.selected_index = index
            page.mode = "edit"
        if _row_icon(ui, icons.ICON_FA_CLONE, f"duplicate {number}", "Duplicate this step."):
            page.selected_index = index
            duplicated.append(step)
        return None if _row_icon(ui, icons.ICON_FA_TRASH, f"delete {number}", "Delete this step.") else step

    imgui.begin_child("order")
    imgui.push_style_var(imgui.StyleVar_.item_spacing, ImVec2(0, 0))
    edited = reorderable_rows(ui, "step", steps, draw_row)
    imgui.pop_style_var()
    imgui.end_child()
    with ui.reporting_errors():
        if duplicated:
            page.insert(page.draft.copy_of(duplicated[0]))
        elif tuple(edited) != steps:
            page.set_steps(edited, page.selected)


def _adding(ui: Ui, page: BuildPage) -> None:
    width = widgets.column_width(2)
    with ui.reporting_errors():
        if widgets.button("A new slide", "A model, with words and formulas of your own.", width):
            page.insert_new("slide", NEW_SLIDE)
            page.mode = "edit"
        imgui.same_line()
        if widgets.button("A new question", "It begins as an example to change.", width):
            page.insert_new("question", NEW_QUESTION)
            page.mode = "edit"
    widgets.note(ui, "For a view of your own, choose File, Add this view, in Inspect, Compose or Camera.")
    widgets.heading(ui, "From a lesson")
    lesson_chooser(ui, page.source_name, page.source.title, page.choose_source)
    place = f"after step {page.selected_index + 1}" if page.selected else "first"
    widgets.note(ui, f"Click a title to see it, and {icons.ICON_FA_SQUARE_PLUS} to add it {place}.")
    imgui.begin_child("source")
    imgui.push_style_var(imgui.StyleVar_.item_spacing, ImVec2(0, 0))
    for index, step in enumerate(page.source.steps):
        if _title_button(ui, "offered", index + 1, step, index == page.source_index, icon_count=1):
            page.source_index = index
        is_added = any((step.id, step.title) == (other.id, other.title) for other in page.draft.steps)
        icon = icons.ICON_FA_CHECK if is_added else icons.ICON_FA_SQUARE_PLUS
        tip = "Add it again." if is_added else "Add it to the lecture."
        if _row_icon(ui, icon, f"add {index + 1}", tip):
            page.source_index = index
            with ui.reporting_errors():
                page.insert(page.draft.copy_of(step))
    imgui.pop_style_var()
    imgui.end_child()


def _bar_height(ui: Ui, page: BuildPage) -> float:
    return height_of_rows(ui, len(control_rows(ui, page.step)) + bool(page.duration or page.variant))


def _preview_bar(ui: Ui, page: BuildPage) -> None:
    """Draw the previewed step's controls and playback bar."""
    for row in control_rows(ui, page.step):
        draw_control_row(ui, page, row)
    if page.variant:
        if widgets.button("Try other numbers", "See the question as another student would get it."):
            page.try_other_values()
        imgui.same_line()
    if page.duration:
        playback_bar(ui, page)


UI = PageUi(
    panel=build_panel,
    bottom_panel=_preview_bar,
    bottom_height=_bar_height,
    actions=build_actions,
    hints=lambda ui, page: ["Ctrl+S: save", "Ctrl+Z: undo", "P: present", *ORBIT_HINTS, HELP_HINT],
)
