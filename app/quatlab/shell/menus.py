"""The menu bar."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from imgui_bundle import imgui

from quatlab.draw.models import BUILT_IN_MODELS
from quatlab.formats.settings import SNAP_STEPS
from quatlab.notation.writing import FORMS
from quatlab.pages.view_settings import SCENE_PARTS
from quatlab.shell.system_menu import system_menu
from quatlab.ui import widgets
from quatlab.ui.actions.action import Action, action_menu_item
from quatlab.ui.context import Ui
from quatlab.version import __version__
from quatlab.workspaces.table import WORKSPACES

SEPARATOR = "-"
WORKSPACE_ACTIONS = "*"  # Stands for the workspaces' actions that name this menu.
# Any other entry is the name of an action, of a submenu, or of one of the CUSTOM_ENTRIES.
MENUS = {
    "File": "new, open, Open recent, -, save, save as, -, export, *, -, quit",
    "Edit": "undo, redo, -, copy, copy code, Copy as, paste, -, normalise, negate, invert, reset, -, "
    "Add, rename, remove",
    "Tools": "turn, world, local, move, -, snap, Snap step, -, play",
    "View": "front, top, side, home, zoom in, zoom out, orthographic, fly, -, Show, -, degrees, radians, -, "
    "dark, light, larger, smaller, full screen, *, While presenting, reset layout",
    "Help": "help, start card, *, -, version",
}
SUBMENUS = {
    "Add": [f"add {model}" for model in BUILT_IN_MODELS],
    "Copy as": [f"copy {form}" for form in FORMS if form != "code"],
    "Show": [f"show {part}" for part in SCENE_PARTS],
    "While presenting": ["laser", "pen", "erase", "blank"],
    "Open recent": ["recent files"],
    "Snap step": ["snap steps"],
}


def menu_bar(ui: Ui, actions: Mapping[str, Action]) -> None:
    """Draw the menus, the workspaces' tabs and the System menu."""
    imgui.push_style_var(imgui.StyleVar_.frame_padding, (ui.px(8), ui.px(7)))
    shown = imgui.begin_main_menu_bar()
    imgui.pop_style_var()
    if not shown:
        return
    imgui.push_style_var(imgui.StyleVar_.item_spacing, (ui.px(14), ui.px(8)))
    for title, entries in MENUS.items():
        _menu(ui, actions, title, entries.split(", "))
    _workspace_tabs(ui, actions)
    system_menu(ui)
    imgui.pop_style_var()
    imgui.end_main_menu_bar()


def _workspace_tabs(ui: Ui, actions: Mapping[str, Action]) -> None:
    imgui.dummy((ui.px(18), 0))
    for workspace in WORKSPACES:
        action = actions[workspace.title]
        tooltip = f"{action.tooltip} ({action.shortcut})"
        if widgets.tab(ui, workspace.title, tooltip, action.checked(ui), imgui.get_window_height()):
            action.invoke(ui)


def _menu(ui: Ui, actions: Mapping[str, Action], title: str, entries: Sequence[str]) -> None:
    if not imgui.begin_menu(title):
        return
    for name in entries:
        if name == SEPARATOR:
            imgui.separator()
        elif name == WORKSPACE_ACTIONS:
            for action in actions.values():
                if action.menu == title:
                    action_menu_item(ui, action)
        elif name in CUSTOM_ENTRIES:
            CUSTOM_ENTRIES[name](ui)
        elif name in SUBMENUS:
            _menu(ui, actions, name, SUBMENUS[name])
        else:
            action_menu_item(ui, actions[name])
    imgui.end_menu()


def _version(ui: Ui) -> None:
    imgui.text_disabled(f"quatlab {__version__}")


def _snap_steps(ui: Ui) -> None:
    settings = ui.state.settings
    for step in SNAP_STEPS:
        clicked, _ = imgui.menu_item(f"{step}°", "", step == settings.snap_degrees)
        if clicked:
            settings.snap = True
            settings.snap_degrees = step
        widgets.tooltip(f"Rings turn {step}° at a time.")


def _recent_files(ui: Ui) -> None:
    if not ui.state.settings.recent:
        imgui.text_disabled("None yet")
    for index, name in enumerate(ui.state.settings.recent):
        clicked, _ = imgui.menu_item(f"{widgets.escape_label(Path(name).name)}##recent {index}", "", False)
        if clicked:
            ui.open_file(Path(name))
        widgets.tooltip(name)


CUSTOM_ENTRIES: dict[str, Callable[[Ui], None]] = {
    "version": _version,
    "snap steps": _snap_steps,
    "recent files": _recent_files,
}
