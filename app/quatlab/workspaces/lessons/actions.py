"""The actions that lead to a lesson from other pages. Every launch loads this, so it imports pages lazily."""

from quatlab.ui.actions.action import Action
from quatlab.ui.context import Ui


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
    ui.state.presenting = not ui.page.is_slide
    ui.pages.open("lesson")


def _add_step(ui: Ui) -> None:
    from quatlab.workspaces.lessons.step_dialog import StepDialog

    ui.dialog = StepDialog(ui)


ACTIONS = {
    "add step": Action(
        "Add this view as a step…",
        "Build a lesson of your own from views of the lab.",
        _add_step,
        applies=lambda ui: ui.page.edits_document,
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
        applies=lambda ui: ui.pages.page_name in ("library", "lesson"),
        menu="View",
    ),
}
