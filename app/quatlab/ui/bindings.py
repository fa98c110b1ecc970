"""The keys that fly a camera, as the user has bound them."""

from imgui_bundle import imgui

from quatlab.pages.steering import BINDINGS
from quatlab.ui.context import Ui

Key = imgui.Key
KEYBOARD = {
    name: key
    for name, key in Key.__members__.items()
    if Key.tab.value <= key.value < Key.f13.value or name.startswith("keypad")
}
RESERVED = ("escape", "f", "f1", "f11", "left_ctrl", "right_ctrl", "left_super", "right_super")


def bound_keys(ui: Ui) -> dict[str, str]:
    chosen = ui.state.settings.keys
    return {
        name: chosen[name] if chosen.get(name) in KEYBOARD else key for name, (*_, key) in BINDINGS.items()
    }


def key_names(ui: Ui, *controls: str) -> str:
    keys = bound_keys(ui)
    return " ".join(
        imgui.get_key_name(KEYBOARD[keys[name]]).replace("Arrow", "").replace("LeftS", "S")
        for name in controls
    )


def flying_keys(ui: Ui) -> list[tuple[str, str]]:
    rolls = [(key_names(ui, "roll left", "roll right"), "Roll")] * ui.page.always_steers
    looks = key_names(ui, "look left", "look right", "look up", "look down").replace(
        "Left Right Up Down", "Arrows"
    )
    return [
        (key_names(ui, "forward", "left", "back", "right"), "Move"),
        (key_names(ui, "up", "down"), "Up, down"),
        (looks, "Look"),
        *rolls,
        (key_names(ui, "sprint"), "Faster"),
    ]


def key_axes(ui: Ui) -> dict[str, float]:
    """-1, 0 or 1 for each input, and for sprint."""
    amounts = {name: 0.0 for name, _, _ in BINDINGS.values()}
    for control, key in bound_keys(ui).items():
        name, sign, _ = BINDINGS[control]
        amounts[name] += sign * imgui.is_key_down(KEYBOARD[key])
    return amounts


def capture_key(ui: Ui, control: str) -> None:
    """Give the control the next key pressed. A control that had that key takes this one's in exchange."""
    pressed = next((name for name, key in KEYBOARD.items() if imgui.is_key_pressed(key, False)), None)
    if pressed == "escape" or imgui.is_mouse_clicked(imgui.MouseButton_.left):
        ui.rebinding = None
    elif pressed in RESERVED:
        ui.notify("quatlab needs that key itself: press another, or Esc.", problem=True)
    elif pressed:
        keys, ui.rebinding = bound_keys(ui), None
        for other in (other for other, key in keys.items() if key == pressed and other != control):
            ui.notify(f"That key was “{other}”, which now has this one's old key.")
        if pressed.strip("_").isdecimal():
            ui.notify("While flying, that key no longer chooses a rig.")
        keys |= {other: keys[control] for other, key in keys.items() if key == pressed} | {control: pressed}
        ui.state.settings.keys = {name: key for name, key in keys.items() if key != BINDINGS[name][2]}
