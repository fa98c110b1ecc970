"""Saving from the window, and the questions that guard unsaved work."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from quatlab.state.work_files import WorkFiles
from quatlab.ui.actions.action import Action
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.question import Answer, Question

Callback = Callable[[], object]


def save_actions(files: WorkFiles[Any], detail: str) -> dict[str, Action]:
    """The File menu's Save and Save as, for some work. `detail` is a sentence for Save's tooltip."""
    return {
        "save": Action("Save", f"Save the {files.noun}. {detail}", lambda ui: save(ui, files), ("Ctrl+S",)),
        "save as": Action(
            "Save as…",
            f"Save the {files.noun} under another name.",
            lambda ui: save_as(ui, files),
            ("Ctrl+Shift+S",),
        ),
    }


def save(ui: Ui, files: WorkFiles[Any], then: Callback = lambda: None) -> None:
    """Save the work to its file, or ask for one, and once it is saved call `then`."""
    ui.page.finish_edits()
    if files.path is None:
        save_as(ui, files, then)
    elif files.is_changed_on_disk():
        _ask_to_overwrite(ui, files, then, files.path)
    else:
        _write(ui, files, then, files.path)


def save_as(ui: Ui, files: WorkFiles[Any], then: Callback = lambda: None, name: str = "") -> None:
    """Ask for a file, save the work there, and call `then`. `name` is suggested in place of its own."""
    ui.page.finish_edits()
    request = FileRequest(
        f"Save the {files.noun}",
        (files.suffix,),
        partial(_write, ui, files, then),
        saving=True,
        name=files.suggested_name,
    )
    if files.path:
        request.name = name or files.path.name
        request.folder = files.path.parent
    ui.file_request = request


def after_saving(ui: Ui, files: WorkFiles[Any], then: Callback) -> None:
    """Call `then`, which discards the work, after asking about any unsaved changes."""
    ui.page.finish_edits()
    if not files.must_ask:
        then()
        return
    answers = (
        Answer("Save", "Save it, and go on.", partial(save, ui, files, then), "Enter"),
        Answer("Don't save", "Go on, and lose the changes.", then, "D"),
        Answer("Cancel", "Stay here.", key="Escape"),
    )
    ui.dialog = Question("Unsaved changes", f"Save the {files.noun} first?", answers)


def _ask_to_overwrite(ui: Ui, files: WorkFiles[Any], then: Callback, path: Path) -> None:
    answers = (
        Answer(
            "Save as…",
            "Keep both: save this version under another name.",
            partial(save_as, ui, files, then, f"{path.stem}-copy{files.suffix}"),
            "Enter",
        ),
        Answer("Overwrite", "Lose the other changes.", partial(_write, ui, files, then, path)),
        Answer("Cancel", "Save nothing.", key="Escape"),
    )
    text = f"Another window or program has changed {path.name} since it was opened or saved here."
    ui.dialog = Question("The file has changed", text, answers)


def _write(ui: Ui, files: WorkFiles[Any], then: Callback, path: Path) -> None:
    files.save(path)
    warning = files.warning()
    ui.notify(f"Saved {path.name}. {warning}".strip(), problem=bool(warning))
    then()
