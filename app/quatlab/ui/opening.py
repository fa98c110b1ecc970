"""The Open dialog."""

from pathlib import Path

from quatlab.formats.text import open_for_reading
from quatlab.ui.context import FileRequest, Ui


def ask_to_open(ui: Ui) -> None:
    """Let the user choose a file of any kind that quatlab reads."""
    from quatlab.loaders.registry import SUFFIXES  # Most launches open no file.

    ui.file_request = open_request(ui, "Open a scene, model, log or lesson", SUFFIXES)


def open_request(ui: Ui, title: str, suffixes: tuple[str, ...], kind: str = "") -> FileRequest:
    """A request for a file to open, as one kind or as whichever fits."""

    def on_chosen(path: Path) -> None:
        with open_for_reading(path):  # A mistyped name keeps the dialog up.
            ui.open_file(path, kind)

    return FileRequest(title, suffixes, on_chosen)
