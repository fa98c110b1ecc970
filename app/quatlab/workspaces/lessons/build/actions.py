"""The Build page's actions. The File and Edit menus act on the lecture there, and not on the scene."""

from functools import partial
from pathlib import Path

from quatlab.formats.text import open_for_reading
from quatlab.lessons.drafts import Draft
from quatlab.lessons.loading import is_shipped
from quatlab.ui import saving
from quatlab.ui.actions.action import Action
from quatlab.ui.context import FileRequest, Ui
from quatlab.workspaces.lessons.build.page import BuildPage
from quatlab.workspaces.lessons.lesson.page import LessonPage


def build_actions(page: BuildPage) -> dict[str, Action]:
    """The page's actions, by name."""
    return {
        "new": Action(
            "New lecture",
            "Begin an empty one.",
            lambda ui: saving.after_saving(ui, page.files, partial(page.begin, Draft())),
            ("Ctrl+N",),
        ),
        "open": Action("Open a lecture…", "Any lesson file, to edit.", _ask_to_open, ("Ctrl+O",)),
        **saving.save_actions(page.files, "It is then in the library."),
        "undo": Action(
            "Undo",
            "Take back the last change to the lecture.",
            lambda ui: page.step_history(forward=False),
            ("Ctrl+Z",),
            enabled=lambda ui: page.history.can_undo,
        ),
        "redo": Action(
            "Redo",
            "Bring back what was undone.",
            lambda ui: page.step_history(forward=True),
            ("Ctrl+Shift+Z", "Ctrl+Y"),
            enabled=lambda ui: page.history.can_redo,
        ),
    }


def edit_file(ui: Ui, path: Path, index: int = 0) -> None:
    """Open a lesson file on the Build page, after asking about any other that is unsaved there."""
    page = ui.pages.page_of("build", BuildPage)
    files = page.files
    ui.pages.open("build")
    is_open = files.path is not None and files.path.resolve() == path.resolve()
    if is_open and (files.unsaved or not files.is_changed_on_disk()):
        _go_to(page, index)
    else:
        saving.after_saving(ui, files, partial(page.start_opening, path, index))


def edit_open_lesson(ui: Ui) -> None:
    """Take the lesson page's lesson to the Build page. One that comes with quatlab is copied."""
    lesson_page = ui.pages.page_of("lesson", LessonPage)
    page = ui.pages.page_of("build", BuildPage)
    index = lesson_page.step_index
    ui.state.presenting = False
    if lesson_page.path:
        edit_file(ui, lesson_page.path, index)
        return
    ui.pages.open("build")
    if is_shipped(lesson_page.lesson.id):
        begin = partial(page.begin, Draft.from_shipped(lesson_page.lesson.id), index=index)
        saving.after_saving(ui, page.files, begin)
    else:  # It was presented from there.
        _go_to(page, index)


def show_as_lesson(ui: Ui) -> None:
    """Open the lecture on the lesson page, at the selected step."""
    page = ui.pages.page_of("build", BuildPage)
    lesson_page = ui.pages.page_of("lesson", LessonPage)
    path = None if page.files.unsaved else page.files.path
    lesson_page.begin(page.lesson(), path, page.selected_index)
    ui.pages.open("lesson")


def _go_to(page: BuildPage, index: int) -> None:
    page.select(index)
    if page.mode == "add":
        page.mode = "order"


def _ask_to_open(ui: Ui) -> None:
    def on_chosen(path: Path) -> None:
        with open_for_reading(path):  # A mistyped name keeps the dialog up.
            edit_file(ui, path)

    ui.file_request = FileRequest("Open a lecture to edit", (".toml",), on_chosen)
