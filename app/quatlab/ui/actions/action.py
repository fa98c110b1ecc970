"""Something that a menu, a button or a key does."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from imgui_bundle import imgui

from quatlab.ui import widgets
from quatlab.ui.context import Ui

KEY_NAMES = {"=": "equal", "-": "minus", "/": "slash"}


@dataclass(frozen=True)
class Action:
    label: str
    tooltip: str
    run: Callable[[Ui], object]
    keys: tuple[str, ...] = ()
    enabled: Callable[[Ui], bool] = lambda ui: True
    checked: Callable[[Ui], bool] = lambda ui: False
    applies: Callable[[Ui], bool] = lambda ui: True  # To the page that is open.
    menu: str = ""  # For a workspace's own action: the menu that lists it.
    hint: str = ""  # For a workspace's own action: its hint in the status bar.

    def invoke(self, ui: Ui) -> None:
        with ui.reporting_errors():
            self.run(ui)

    def available(self, ui: Ui) -> bool:
        return self.applies(ui) and self.enabled(ui)

    @property
    def shortcut(self) -> str:
        return key_text(self.keys[0]) if self.keys else ""


def key_text(keys: str) -> str:
    """On macOS ImGui takes Command for Ctrl."""
    keys = keys.replace("_", " ")
    return keys.replace("Ctrl", "Cmd") if imgui.get_io().config_mac_osx_behaviors else keys


@cache
def key_chord(keys: str) -> int:
    *modifiers, key = keys.lower().split("+")
    names = [f"mod_{name}" for name in modifiers] + [f"_{key}" if key.isdigit() else KEY_NAMES.get(key, key)]
    return sum(imgui.Key[name].value for name in names)


def request(name: str) -> Callable[[Ui], None]:
    return lambda ui: ui.requests.add(name)


def setting_toggle(label: str, tip: str, setting: str, *keys: str) -> Action:
    def is_on(ui: Ui) -> bool:
        return bool(getattr(ui.state.settings, setting))

    return Action(
        label, tip, lambda ui: setattr(ui.state.settings, setting, not is_on(ui)), keys, checked=is_on
    )


def only_where(applies: Callable[[Ui], bool], actions: dict[str, Action]) -> dict[str, Action]:
    return {name: replace(action, applies=applies) for name, action in actions.items()}


def has_rotation(ui: Ui) -> bool:
    return ui.page.current_rotation() is not None


def action_button(ui: Ui, action: Action, width: float, label: str = "") -> None:
    """Draw a button that runs an action."""
    if widgets.button(label or action.label, action.tooltip, width, action.available(ui)):
        action.invoke(ui)


def action_menu_item(ui: Ui, action: Action) -> None:
    """Draw a menu item that runs an action."""
    clicked, _ = imgui.menu_item(action.label, action.shortcut, action.checked(ui), action.available(ui))
    if clicked:
        action.invoke(ui)
    widgets.tooltip(action.tooltip)
