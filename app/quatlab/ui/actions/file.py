"""The File menu."""

from functools import partial

from quatlab.ui import files
from quatlab.ui.actions.action import Action, only_where, request
from quatlab.ui.context import Ui


def _quit(ui: Ui) -> None:
    files.after_saving(ui, lambda: ui.requests.add("quit"))


FILE: dict[str, Action] = {
    "new": Action(
        "New scene",
        "Go back to the first scene.",
        lambda ui: files.after_saving(ui, ui.studio.desk.begin),
        ("Ctrl+N",),
    ),
    "open": Action(
        "Open…",
        "A scene, a model, a log or a lesson. You can also drop it on the window.",
        files.ask_to_open,
        ("Ctrl+O",),
    ),
    "save": Action(
        "Save", "Save the scene: its objects, steps, keyframes and camera.", files.save, ("Ctrl+S",)
    ),
    "save as": Action(
        "Save as…", "Save the scene under another name.", partial(files.save, choose=True), ("Ctrl+Shift+S",)
    ),
    "export": Action(
        "Export…", "Save the view as a PNG, or its animation as a GIF or MP4.", request("export"), ("Ctrl+E",)
    ),
    "quit": Action("Quit", "Close quatlab.", _quit, ("Ctrl+Q",)),
    **only_where(
        lambda ui: ui.studio.page.edits_document,
        {
            "add step": Action(
                "Add this view as a step…",
                "Build a lesson of your own from views of the lab.",
                request("add step"),
            )
        },
    ),
}
