"""The keys that fly a camera, as the user has bound them."""

from functools import lru_cache

from imgui_bundle import imgui

from quatlab.pages.steering import BINDINGS
from quatlab.ui.context import Ui

Key = imgui.Key
# Every key that can be bound, by ImGui's name for it.
BINDABLE_KEYS = {
    name: key
    for name, key in Key.__members__.items()
    if Key.tab.value <= key.value < Key.f13.value or name.startswith("keypad")
}
RESERVED_KEYS = ("escape", "f", "f1", "f11", "left_ctrl", "right_ctrl", "left_super", "right_super")
SPARE_JUMP_KEY = "keypad0"
DEFAULT_KEYS = {control: key for control, (_, _, key) in BINDINGS.items()}


def bound_keys(ui: Ui) -> dict[str, str]:
    """The name of each control's key: the user's choice if that is a known key, or else the default."""
    overrides = ui.state.settings.keys
    if not overrides:
        return DEFAULT_KEYS.copy()
    # Older settings have no jump, and may use its key for another control.
    if "jump" not in overrides and DEFAULT_KEYS["jump"] in overrides.values():
        overrides = overrides | {"jump": SPARE_JUMP_KEY}
    return {
        control: overrides[control] if overrides.get(control) in BINDABLE_KEYS else default
        for control, default in DEFAULT_KEYS.items()
    }


def key_names(ui: Ui, *controls: str) -> str:
    """The keys of these controls as short text, such as "W A S D"."""
    keys = bound_keys(ui)
    return _short_names(tuple([keys[control] for control in controls]))


@lru_cache(maxsize=32)
def _short_names(keys: tuple[str, ...]) -> str:
    names = " ".join(imgui.get_key_name(BINDABLE_KEYS[key]) for key in keys)
    return names.replace("Arrow", "").replace("LeftS", "S")  # "UpArrow" is "Up", and "LeftShift" "Shift".


def flying_key_help(ui: Ui) -> list[tuple[str, str]]:
    """The rows of help for flying a camera. Each is some keys, and what they do."""
    look_keys = key_names(ui, "look left", "look right", "look up", "look down")
    rows = [
        (key_names(ui, "forward", "left", "back", "right"), "Move"),
        (key_names(ui, "up", "down"), "Up, down"),
        (look_keys.replace("Left Right Up Down", "Arrows"), "Look"),
    ]
    if ui.page.always_steers:
        rows.append((key_names(ui, "roll left", "roll right"), "Roll"))
        rows.append((key_names(ui, "jump"), "Jump"))
    rows.append((key_names(ui, "sprint"), "Faster"))
    return rows


def key_axes(ui: Ui) -> dict[str, float]:
    """What the held keys make of each input axis, of sprint and of jump: -1, 0 or 1."""
    amounts = {axis: 0.0 for axis, _, _ in BINDINGS.values()}
    for control, key in bound_keys(ui).items():
        if imgui.is_key_down(BINDABLE_KEYS[key]):
            axis, sign, _ = BINDINGS[control]
            amounts[axis] += sign
    return amounts


def capture_key(ui: Ui, control: str) -> None:
    """Bind the control to the key pressed in this frame, if any. Esc or a click cancels."""
    pressed = _pressed_key()
    if pressed == "escape" or imgui.is_mouse_clicked(imgui.MouseButton_.left):
        ui.rebinding = None
    elif pressed in RESERVED_KEYS:
        ui.notify("quatlab needs that key itself: press another, or Esc.", problem=True)
    elif pressed:
        ui.rebinding = None
        _bind(ui, control, pressed)


def _pressed_key() -> str | None:
    """The name of a key that went down in this frame."""
    for name, key in BINDABLE_KEYS.items():
        if imgui.is_key_pressed(key, repeat=False):
            return name
    return None


def _bind(ui: Ui, control: str, new_key: str) -> None:
    """Bind a control to a key. A control that had that key gets this one's old key in exchange."""
    keys = bound_keys(ui)
    for other in keys:
        if other != control and keys[other] == new_key:
            keys[other] = keys[control]
            ui.notify(f"That key was “{other}”, which now has this one's old key.")
    keys[control] = new_key
    if new_key.strip("_").isdecimal():  # ImGui names the digit keys "_1", "_2" and so on.
        ui.notify("While flying, that key no longer chooses a rig.")
    ui.state.settings.keys = {name: key for name, key in keys.items() if key != DEFAULT_KEYS[name]}
