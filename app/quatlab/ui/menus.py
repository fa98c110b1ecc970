"""The menu bar."""

from pathlib import Path

from imgui_bundle import imgui

from quatlab.draw.models import MODELS
from quatlab.formats.settings import SNAP_STEPS
from quatlab.notation.writing import FORMS
from quatlab.studio.stage import SCENE_PARTS
from quatlab.ui import widgets
from quatlab.ui.actions import ACTIONS
from quatlab.ui.context import Ui
from quatlab.ui.system_menu import system_menu
from quatlab.version import __version__
from quatlab.workspaces import WORKSPACES

# Each entry is an action's name, "-" for a rule, or the name of a submenu.
MENUS = {
    "File": "new, open, Open recent, -, save, save as, -, export, add step, -, quit",
    "Edit": (
        "undo, redo, -, copy, copy code, Copy as, paste, -, normalise, "
        "negate, invert, reset, -, Add, rename, remove"
    ),
    "Tools": "turn, world, local, move, -, snap, Snap step, -, play",
    "View": "front, top, side, home, zoom in, zoom out, orthographic, fly, -, Show, -, degrees, radians, -, "
    "dark, light, larger, smaller, full screen, present, reset layout",
    "Help": "help, start card, to lesson, -, version",
}
SUBMENUS = {
    "Add": ", ".join(f"add {model}" for model in MODELS),
    "Copy as": ", ".join(f"copy {form}" for form in FORMS if form != "code"),
    "Show": ", ".join(f"show {part}" for part in SCENE_PARTS),
    "Open recent": "recent files",
    "Snap step": "snap steps",
}


def menu_bar(ui: Ui) -> None:
    imgui.push_style_var(imgui.StyleVar_.frame_padding, (ui.px(8), ui.px(7)))
    shown = imgui.begin_main_menu_bar()
    imgui.pop_style_var()
    if shown:
        imgui.push_style_var(imgui.StyleVar_.item_spacing, (ui.px(14), ui.px(8)))
        for name, listed in MENUS.items():
            _menu(ui, name, listed)
        _workspaces(ui)
        system_menu(ui)
        imgui.pop_style_var()
        imgui.end_main_menu_bar()


def _workspaces(ui: Ui) -> None:
    imgui.dummy((ui.px(18), 0))
    for name in WORKSPACES:
        action = ACTIONS[name]
        if widgets.tab(
            ui, name, f"{action.tip} ({action.shortcut})", action.checked(ui), imgui.get_window_height()
        ):
            action.invoke(ui)


def entries(ui: Ui, listed: str) -> None:
    for name in listed.split(", "):
        if name == "-":
            imgui.separator()
        elif name == "version":
            imgui.text_disabled(f"quatlab {__version__}")
        elif name == "snap steps":
            _snap_steps(ui)
        elif name == "recent files":
            _recent_files(ui)
        elif name in SUBMENUS:
            _menu(ui, name, SUBMENUS[name])
        else:
            action = ACTIONS[name]
            if imgui.menu_item(action.label, action.shortcut, action.checked(ui), action.available(ui))[0]:
                action.invoke(ui)
            widgets.tooltip(action.tip)


def _menu(ui: Ui, name: str, listed: str) -> None:
    if imgui.begin_menu(name):
        entries(ui, listed)
        imgui.end_menu()


def _snap_steps(ui: Ui) -> None:
    settings = ui.studio.settings
    for step in SNAP_STEPS:
        if imgui.menu_item(f"{step}°", "", step == settings.snap_degrees)[0]:
            settings.snap, settings.snap_degrees = True, step
        widgets.tooltip(f"Rings turn {step}° at a time.")


def _recent_files(ui: Ui) -> None:
    if not ui.studio.settings.recent:
        imgui.text_disabled("None yet")
    for index, name in enumerate(ui.studio.settings.recent):
        if imgui.menu_item(f"{widgets.escape_label(Path(name).name)}##recent {index}", "", False)[0]:
            ui.dropped.append(Path(name))
        widgets.tooltip(name)
