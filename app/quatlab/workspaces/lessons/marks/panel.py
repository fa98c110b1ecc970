"""The Marks page's panel: what is marked, the files that could not be, and each student's marks."""

from functools import partial
from pathlib import Path

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.formats.gradebook import save_gradebook
from quatlab.formats.text import open_for_reading
from quatlab.lessons.drafts import file_stem
from quatlab.lessons.questions.homework import ClassMarks, StudentMarks, step_title
from quatlab.notation.limits import printable
from quatlab.ui import widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.hints import HELP_HINT
from quatlab.ui.page_ui import PageUi
from quatlab.workspaces.lessons.chooser import lesson_chooser
from quatlab.workspaces.lessons.marks.page import MarksPage

MAX_ANSWER_SHOWN = 200  # In characters.


def marks_panel(ui: Ui, page: MarksPage) -> None:
    """Draw the choice of a lesson and of files, and the results."""
    if page.needs_marking and not ui.files_to_open:  # Files that are dropped together are marked once.
        page.start_marking()
    widgets.row_label(ui, "lesson")
    lesson_chooser(ui, page.set_lesson.name, page.set_lesson.lesson.title, page.choose_lesson)
    marks = page.marks
    width = widgets.column_width(2)
    tip = "Choose any one answers file, and all in its folder are marked. You can also drop files here."
    if widgets.button("Mark a folder…", tip, width):
        title = "Choose any answers file in the folder"
        ui.file_request = FileRequest(title, (".json",), partial(_mark_folder, page))
    imgui.same_line()
    can_save = bool(marks and marks.students)
    if widgets.button("Save as CSV…", "A row for each student, for a gradebook.", width, can_save) and marks:
        name = f"{file_stem(marks.lesson.title)}-marks.csv"
        save = partial(_save, ui, marks)
        ui.file_request = FileRequest("Save the marks", (".csv",), save, saving=True, name=name)
    if marks is None:
        widgets.note(
            ui, "This is for homework, and not for exams: quatlab can work out any student's answers."
        )
        return
    imgui.begin_child("marks")
    _reports(ui, marks, page.folder_notes)
    widgets.heading(ui, f"Marked: {len(marks.students)}")
    for index, student in enumerate(marks.students):
        is_open = index == page.open_student
        text = f"{student.score} / {len(student.marks)} · {student.name}"
        tip = f"See the answers in {printable(student.path.name)}."
        if widgets.list_row(ui, text, f"student {index + 1}", tip, is_open):
            page.open_student = None if is_open else index
        if is_open:
            _answers(ui, student)
    imgui.end_child()


def _mark_folder(page: MarksPage, path: Path) -> None:
    with open_for_reading(path):  # A mistyped name keeps the dialog up.
        page.use_folder(path.absolute().parent)


def _save(ui: Ui, marks: ClassMarks, path: Path) -> None:
    save_gradebook(marks.gradebook_rows(), path)
    ui.notify(f"Saved {path.name}.")


def _reports(ui: Ui, marks: ClassMarks, folder_notes: list[str]) -> None:
    if marks.problems:
        widgets.heading(ui, f"Not marked: {len(marks.problems)}")
    for problem in marks.problems:
        widgets.note(ui, printable(problem), warning=True)
    for note in (*folder_notes, *marks.notes):
        widgets.note(ui, printable(note))


def _answers(ui: Ui, student: StudentMarks) -> None:
    imgui.indent()
    for number, mark in enumerate(student.marks, 1):
        is_right = mark.verdict.is_right
        icon = icons.ICON_FA_CHECK if is_right else icons.ICON_FA_XMARK
        line = f"{icon} {number}. {step_title(mark.step)}: {mark.answer[:MAX_ANSWER_SHOWN]}"
        widgets.text(line, ui.palette.axes[1] if is_right else ui.palette.warning, wrap=True)
        if not is_right:
            widgets.note(ui, f"{mark.feedback} The key is {mark.key}.")
    imgui.unindent()


UI = PageUi(panel=marks_panel, hints=lambda ui, page: ["Scroll: more questions", HELP_HINT])
