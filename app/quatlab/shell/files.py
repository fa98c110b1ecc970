"""The questions on quitting, and on finding the backup of a window that stopped."""

from functools import partial

from quatlab.formats.recovery import Recovery
from quatlab.ui.context import Ui
from quatlab.ui.question import Answer, Question
from quatlab.ui.saving import Callback, after_saving
from quatlab.workspaces.application import Application
from quatlab.workspaces.table import PAGES


def ask_to_quit(ui: Ui, application: Application) -> None:
    """Close the window, after asking about any unsaved work."""
    save_and_quit: Callback = partial(ui.requests.add, "quit")
    for files in reversed(application.all_files):
        save_and_quit = partial(after_saving, ui, files, save_and_quit)
    save_and_quit()


def offer_backups(ui: Ui, application: Application) -> None:
    """Ask in turn about the newest backup of a scene, and of each page's own work."""
    for page_name in ("", *(name for name, entry in PAGES.items() if entry.has_own_file)):
        if backup := Recovery.left_behind(page_name):
            ui.waiting_questions.append(partial(ask_to_recover, ui, application, backup))


def ask_to_recover(ui: Ui, application: Application, backup: Recovery) -> None:
    """Offer the unsaved work of a window that stopped."""
    from quatlab.workspaces.opening import start_recovering  # Most launches find no backup.

    files = application.files_of(backup.page_name)
    recover = partial(after_saving, ui, files, partial(start_recovering, application, backup))
    answers = (
        Answer("Recover", f"Open the {files.noun} as it was.", recover, "Enter"),
        Answer("Discard", "Delete them.", backup.discard),  # No key: this appears unasked, over keys in use.
        Answer("Later", "Ask again next time.", key="Escape"),
    )
    text = f"quatlab stopped while your {files.noun} had unsaved changes. They were kept."
    ui.dialog = Question("Unsaved work was found", text, answers)
