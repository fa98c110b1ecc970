"""The actions that lead to a lesson from other pages. Every launch loads this, so it imports pages lazily."""

from collections.abc import Callable

from quatlab.scene.saved import SAVED_PAGES
from quatlab.ui.actions.action import Action
from quatlab.ui.context import Ui
from quatlab.ui.saving import after_saving


def _return_to_lesson(ui: Ui) -> None:
    """Open the lesson page, and give back the system that "Open in the lab" borrowed, if still in use."""
    from quatlab.workspaces.lessons.lesson.page import LessonPage

    page = ui.pages.page_of("lesson", LessonPage)
    own, borrowed = page.borrowed_system
    if borrowed != own and borrowed == ui.state.system:
        ui.state.choose_system(own)
    page.borrowed_system = own, own
    ui.notice = None
    ui.pages.open("lesson")


def _toggle_presenting(ui: Ui) -> None:
    """Begin or stop presenting the open page. The library and the Build page present their lesson."""
    if not ui.state.presenting and ui.pages.page_name == "build":
        from quatlab.workspaces.lessons.build.actions import show_as_lesson

        show_as_lesson(ui)
    elif not ui.state.presenting and ui.pages.page_name == "library":
        ui.pages.open("lesson")
    ui.state.presenting = not ui.state.presenting


def _edit_lesson(ui: Ui) -> None:
    from quatlab.workspaces.lessons.build.actions import edit_open_lesson

    edit_open_lesson(ui)


def _hand_out(ui: Ui) -> None:
    from quatlab.workspaces.lessons.build.page import BuildPage
    from quatlab.workspaces.lessons.handout.dialog import HandoutDialog
    from quatlab.workspaces.lessons.lesson.page import LessonPage

    page = ui.page
    if isinstance(page, BuildPage):
        ui.dialog = HandoutDialog(page.lesson(), page)
    elif isinstance(page, LessonPage):
        ui.dialog = HandoutDialog(page.lesson, page)


def _do_homework(ui: Ui) -> None:
    """Open the Homework page on the open lesson, after asking about unsaved answers to another."""
    from quatlab.workspaces.lessons.homework.page import HomeworkPage
    from quatlab.workspaces.lessons.lesson.page import LessonPage

    lesson_page = ui.pages.page_of("lesson", LessonPage)
    page = ui.pages.page_of("homework", HomeworkPage)

    def switch() -> None:
        page.end()
        page.set_lesson.use(lesson_page.lesson, lesson_page.path)
        ui.pages.open("homework")

    set_lesson = page.set_lesson
    if (
        page.has_begun
        and set_lesson.lesson.id == lesson_page.lesson.id
        and set_lesson.path == lesson_page.path
    ):
        ui.pages.open("homework")
    else:
        after_saving(ui, page.files, switch)


def _on_pages(*names: str) -> Callable[[Ui], bool]:
    return lambda ui: ui.pages.page_name in names


def _add_step(ui: Ui) -> None:
    from quatlab.workspaces.lessons.step_dialog import StepDialog

    ui.dialog = StepDialog(ui)


ACTIONS = {
    "add step": Action(
        "Add this view to the lecture…",
        "Make it a step of the lecture that you are building.",
        _add_step,
        applies=_on_pages(*SAVED_PAGES),
        menu="File",
    ),
    "edit lesson": Action(
        "Edit as a lecture",
        "Take this lesson to the Build page.",
        _edit_lesson,
        applies=_on_pages("lesson"),
        menu="File",
    ),
    "hand out": Action(
        "Hand out…",
        "Write the lesson as slides or a worksheet in a PDF, or as numbered pictures.",
        _hand_out,
        applies=_on_pages("lesson", "build"),
        menu="File",
    ),
    "do homework": Action(
        "Do as homework",
        "Answer this lesson's questions with your own numbers, to hand in.",
        _do_homework,
        applies=_on_pages("lesson"),
        menu="File",
    ),
    "to lesson": Action(
        "Back to the lesson",
        "Return to the step that you left.",
        _return_to_lesson,
        ("J", "Page_Down", "Page_Up"),
        applies=lambda ui: ui.pages.is_created("lesson") and ui.page.edits_document,
        menu="Help",
        hint="J: back to the lesson",
    ),
    "present": Action(
        "Present",
        "Full screen, with large type (P). A clicker moves on; Esc leaves.",
        _toggle_presenting,
        ("P", "F5", "Shift+F5"),
        checked=lambda ui: ui.state.presenting,
        menu="View",
    ),
}
