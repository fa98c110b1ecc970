"""The File menu's actions, and the table of all actions that feeds the menus, the keys and the help page."""

from functools import cache, lru_cache

from imgui_bundle import imgui

from quatlab.pages.base import Page
from quatlab.shell.files import ask_to_quit
from quatlab.ui import saving
from quatlab.ui.actions.action import Action, key_chord
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.actions.present import PRESENT
from quatlab.ui.actions.view import VIEW
from quatlab.ui.context import Ui
from quatlab.ui.opening import ask_to_open
from quatlab.workspaces.application import Application
from quatlab.workspaces.entry import Workspace
from quatlab.workspaces.table import PAGES, WORKSPACES


def current_actions(application: Application) -> dict[str, Action]:
    """Every action by name, with those of the open page."""
    return _actions_for(application, application.page_name, application.page)


def run_pressed(ui: Ui, application: Application) -> None:
    """Run the first available action whose key has just been pressed."""
    for action in current_actions(application).values():
        for keys in action.keys:
            if imgui.is_key_chord_pressed(key_chord(keys)) and action.available(ui):
                action.invoke(ui)
                return


@cache
def workspace_actions() -> dict[str, Action]:
    """The actions that workspaces offer beyond their own pages."""
    return {name: action for workspace in WORKSPACES for name, action in workspace.load_actions().items()}


@lru_cache(maxsize=1)
def _actions_for(application: Application, page_name: str, page: Page) -> dict[str, Action]:
    actions = _file_actions(application) | EDIT | VIEW | PRESENT
    for number, workspace in enumerate(WORKSPACES, 1):
        actions[workspace.title] = _open_workspace(application, workspace, f"Ctrl+{number}")
    if page_actions := PAGES[page_name].load_ui().actions:
        actions |= page_actions(page)
    return actions | workspace_actions()


def _open_workspace(application: Application, workspace: Workspace, key: str) -> Action:
    return Action(
        workspace.title,
        workspace.tooltip,
        lambda ui: application.open_workspace(workspace),
        (key,),
        checked=lambda ui: application.workspace is workspace,
    )


def _file_actions(application: Application) -> dict[str, Action]:
    return {
        "new": Action(
            "New scene",
            "Go back to the first scene.",
            lambda ui: saving.after_saving(ui, ui.files, application.new_scene),
            ("Ctrl+N",),
        ),
        "open": Action(
            "Open…",
            "A scene, a model, a log or a lesson. You can also drop it on the window.",
            ask_to_open,
            ("Ctrl+O",),
        ),
        **saving.save_actions(
            application.files, "It has the objects, steps, keyframes, cameras and recordings."
        ),
        "export": Action(
            "Export…", "Save the view as a PNG, or its animation as a GIF or MP4.", export, ("Ctrl+E",)
        ),
        "quit": Action("Quit", "Close quatlab.", lambda ui: ask_to_quit(ui, application), ("Ctrl+Q",)),
    }


def export(ui: Ui, film: bool = False) -> None:
    """Open the Export dialog: for a film with no overlays, or else for a picture."""
    from quatlab.shell.export_dialog import DEFAULT_SIZES, ExportDialog  # Most launches export nothing.

    page = ui.page.snapshot()
    page.has_overlays = not film
    suffix = ".mp4" if film else ".png"
    ui.dialog = ExportDialog(page, PAGES[ui.pages.page_name].load_ui(), suffix, DEFAULT_SIZES[suffix])
