"""The Homework page's panel, and the bar in which each question is answered."""

from dataclasses import replace

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.formats.answers import Answers
from quatlab.lessons.questions.homework import step_title
from quatlab.lessons.questions.variants import draw_variant
from quatlab.ui import saving, text_fields, widgets
from quatlab.ui.actions.action import Action, action_button
from quatlab.ui.context import Ui
from quatlab.ui.hints import HELP_HINT, ORBIT_HINTS
from quatlab.ui.opening import open_request
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.ui.theme import using_colours
from quatlab.workspaces.lessons.chooser import lesson_chooser
from quatlab.workspaces.lessons.homework.page import HomeworkPage
from quatlab.workspaces.lessons.lesson.answer_field import UNTYPED_KINDS, answer_field, how_it_reads
from quatlab.workspaces.lessons.lesson.controls import control_rows, draw_control_row, height_of_rows

BUTTON_WIDTH = 80  # In points.


def homework_actions(page: HomeworkPage) -> dict[str, Action]:
    """The page's actions: the File menu saves the answers there, and not the scene."""
    actions = saving.save_actions(page.files, "Hand this file in.")
    return {name: replace(action, enabled=lambda ui: page.has_begun) for name, action in actions.items()}


def homework_panel(ui: Ui, page: HomeworkPage) -> None:
    """Draw the choice of a lesson and a name; or once that is made, the list of questions."""
    if page.has_begun:
        _questions(ui, page)
    else:
        _beginning(ui, page)


def _beginning(ui: Ui, page: HomeworkPage) -> None:
    lesson = page.set_lesson.lesson
    widgets.row_label(ui, "lesson")
    lesson_chooser(ui, page.set_lesson.name, lesson.title, page.set_lesson.choose)
    widgets.row_label(ui, "name")
    tip = "As your teacher has it. Capitals and extra spaces make no difference."
    name = text_fields.line("name", page.typed_name, "Your full name", tip)
    is_entered = widgets.enter_pressed()
    page.typed_name = page.typed_name if name is None else name
    count = len(page.questions)
    widgets.note(ui, f"Questions in this lesson: {count}.", warning=not count)
    width = widgets.column_width(2)
    can_begin = bool(count and page.typed_name.strip())
    with using_colours(button=widgets.highlight_colour(ui)):
        is_pressed = widgets.button("Begin", "See your first question.", width, can_begin)
    if can_begin and (is_pressed or is_entered):
        with ui.reporting_errors():
            page.begin(Answers(page.typed_name))
            ui.requests.add("focus answer")
    imgui.same_line()
    if widgets.button("Open my answers…", "Go on from a file that you saved.", width):
        ui.file_request = open_request(ui, "Open your answers", (".json",), "answers")


def _questions(ui: Ui, page: HomeworkPage) -> None:
    answers = page.answers
    widgets.elided_text(f"{answers.student}: {answers.lesson}", ui.palette.text)
    width = widgets.column_width(2)
    with using_colours(button=widgets.highlight_colour(ui)):
        action_button(ui, homework_actions(page)["save"], width, "Save my answers")
    imgui.same_line()
    if widgets.button("Close this homework", "To choose another lesson or name.", width):
        saving.after_saving(ui, page.files, page.end)
    widgets.note(ui, "A tick says that an answer can be read, and not that it is right.")
    imgui.begin_child("questions")
    for index, step in enumerate(page.questions):
        text = answers.texts.get(step.id, "")
        icon = icons.ICON_FA_MINUS
        if text.strip():
            _, is_readable = how_it_reads(draw_variant(step, answers.student), text)
            icon = icons.ICON_FA_CHECK if is_readable else icons.ICON_FA_TRIANGLE_EXCLAMATION
        number = index + 1
        title = f"{icon} {number}. {step_title(step)}"
        tip = text or "No answer yet."
        if widgets.list_row(ui, title, f"question {number}", tip, index == page.question_index):
            page.go_to_question(index)
    imgui.end_child()


def _bar_height(ui: Ui, page: HomeworkPage) -> float:
    return height_of_rows(ui, len(control_rows(ui, page.step)) + bool(page.duration) + 2)


def _answer_bar(ui: Ui, page: HomeworkPage) -> None:
    """Draw the controls, the answer's field with Back and Next, and how the answer is read."""
    variant = page.variant
    if variant is None:
        return
    for row in control_rows(ui, page.step):
        draw_control_row(ui, page, row)
    if page.duration:
        playback_bar(ui, page)
    buttons_width = 2 * (ui.px(BUTTON_WIDTH) + imgui.get_style().item_spacing.x)
    if ui.consume_request("focus answer") and variant.question.kind not in UNTYPED_KINDS:
        imgui.set_keyboard_focus_here()
    is_entered = answer_field(ui, page, variant, imgui.get_content_region_avail().x - buttons_width)
    sentence = "No answer yet."
    is_readable = True
    if page.typed_answer.strip():
        sentence, is_readable = how_it_reads(variant, page.typed_answer)
    index = page.question_index
    widgets.align_right(buttons_width - imgui.get_style().item_spacing.x)
    if widgets.button("Back", "The question before.", ui.px(BUTTON_WIDTH), index > 0):
        page.go_to_question(index - 1)
    imgui.same_line()
    has_next = index + 1 < len(page.questions)
    is_pressed = widgets.button("Next", "The question after (Enter).", ui.px(BUTTON_WIDTH), has_next)
    if has_next and (is_pressed or (is_entered and is_readable)):
        page.go_to_question(index + 1)
        ui.requests.add("focus answer")
    imgui.align_text_to_frame_padding()
    widgets.elided_text(sentence, ui.palette.muted if is_readable else ui.palette.warning)


UI = PageUi(
    panel=homework_panel,
    bottom_panel=_answer_bar,
    bottom_height=_bar_height,
    actions=homework_actions,
    hints=lambda ui, page: ["Ctrl+S: save your answers", *ORBIT_HINTS, HELP_HINT],
)
