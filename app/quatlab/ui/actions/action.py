"""The Action class, its keyboard shortcuts, and the widgets that run one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from imgui_bundle import imgui

from quatlab.ui import widgets
from quatlab.ui.context import Ui

IMGUI_KEY_NAMES = {"=": "equal", "-": "minus", "/": "slash", ".": "period"}


@dataclass(frozen=True)
class Action:
    """Something that a menu item, a button or a key does."""

    label: str
    tooltip: str
    run: Callable[[Ui], object]
    keys: tuple[str, ...] = ()  # Shortcuts such as "Ctrl+Z". Menus show the first.
    enabled: Callable[[Ui], bool] = lambda ui: True
    checked: Callable[[Ui], bool] = lambda ui: False  # Whether its menu item has a tick.
    applies: Callable[[Ui], bool] = lambda ui: True  # Whether it means anything on the open page.
    menu: str = ""  # For a workspace's own action: the menu that lists it.
    hint: str = ""  # For a workspace's own action: its hint in the status bar.

    def invoke(self, ui: Ui) -> None:
        """Run it, and show bad input as a notice."""
        with ui.reporting_errors():
            self.run(ui)

    def available(self, ui: Ui) -> bool:
        """Whether it can be run now."""
        return self.applies(ui) and self.enabled(ui)

    @property
    def shortcut(self) -> str:
        """The shortcut that its menu item shows, if it has one."""
        return key_text(self.keys[0]) if self.keys else ""


def key_text(keys: str) -> str:
    """A shortcut as the user should read it. On macOS, ImGui treats Command as Ctrl."""
    keys = keys.replace("_", " ")
    return keys.replace("Ctrl", "Cmd") if imgui.get_io().config_mac_osx_behaviors else keys


@cache
def key_chord(keys: str) -> int:
    """ImGui's code for a shortcut such as "Ctrl+Shift+Z"."""
    *modifiers, key = keys.lower().split("+")
    names = [f"mod_{modifier}" for modifier in modifiers]
    if key.isdigit():
        names.append(f"_{key}")
    else:
        names.append(IMGUI_KEY_NAMES.get(key, key))
    return sum(imgui.Key[name].value for name in names)


def request(name: str) -> Callable[[Ui], None]:
    """An action's `run` that only posts a request, for other code to pick up with `Ui.consume_request`."""
    return lambda ui: ui.requests.add(name)


def setting_toggle(label: str, tip: str, setting: str, keys: tuple[str, ...] = ()) -> Action:
    """An action that switches the boolean field of Settings named `setting`."""

    def is_on(ui: Ui) -> bool:
        return bool(getattr(ui.state.settings, setting))

    def toggle(ui: Ui) -> None:
        setattr(ui.state.settings, setting, not is_on(ui))

    return Action(label, tip, toggle, keys, checked=is_on)


def only_where(applies: Callable[[Ui], bool], actions: dict[str, Action]) -> dict[str, Action]:
    """The same actions, limited to the pages for which `applies` is true."""
    return {name: replace(action, applies=applies) for name, action in actions.items()}


def has_rotation(ui: Ui) -> bool:
    """Whether the open page has a rotation to copy."""
    return ui.page.current_rotation() is not None


def action_button(ui: Ui, action: Action, width: float, label: str = "") -> None:
    """Draw a button that runs an action."""
    if widgets.button(label or action.label, action.tooltip, width, action.available(ui)):
        action.invoke(ui)


def action_icon(ui: Ui, action: Action, icon: str) -> None:
    """Draw an icon that runs an action. It is highlighted while the action is checked."""
    tip = f"{action.label.removesuffix('…')}. {action.tooltip}"
    if widgets.icon_button(ui, icon, action.label, tip, action.available(ui), action.checked(ui)):
        action.invoke(ui)


def action_menu_item(ui: Ui, action: Action) -> None:
    """Draw a menu item that runs an action."""
    clicked, _ = imgui.menu_item(action.label, action.shortcut, action.checked(ui), action.available(ui))
    if clicked:
        action.invoke(ui)
    widgets.tooltip(action.tooltip)
