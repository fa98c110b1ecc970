"""How the mouse, keys and gamepad feel, and which keys they are."""

from imgui_bundle import imgui

from quatlab.formats.settings import BOUNDS
from quatlab.pages.steering import BINDINGS
from quatlab.ui import bindings, number_field, widgets
from quatlab.ui.context import Ui
from quatlab.workspaces.camera.fly.page import FlyPage

SLIDERS = {
    "sensitivity": ("Multiplies the mouse and the right stick.", "×", 2),
    "field_of_view": ("Across the view's shorter side.", "°", 0),
    "speed": ("How fast the keys move the camera.", " m/s", 1),
    "sprint": ("How much faster, with the sprint key down.", "×", 1),
    "dead_zone": ("A stick counts as centred until it is this far out.", "", 2),
}


def controls_section(ui: Ui, page: FlyPage) -> None:
    settings = ui.state.settings
    if not widgets.collapsing_section(
        ui, "controls", "Mouse, keys and gamepad", "These hold for every camera.", False
    ):
        return
    for name, (tip, suffix, decimals) in SLIDERS.items():
        value = number_field.setting_slider(
            ui, name.replace("_", " "), getattr(settings, name), BOUNDS[name], tip, suffix, decimals
        )
        setattr(settings, name, value)
    settings.invert = widgets.checkbox(
        "Invert up and down", "Pushing the mouse away looks down.", settings.invert
    )
    width = widgets.column_width(2)
    for index, control in enumerate(BINDINGS):
        if index % 2:
            imgui.same_line(width + ui.px(12))
        widgets.row_label(ui, control, 76)
        waiting = ui.rebinding == control
        label = f"{'press a key' if waiting else bindings.key_names(ui, control)}###bind {control}"
        if widgets.toggle_button(
            ui, label, "Click, and then press the key that you want.", waiting, width - ui.px(84)
        ):
            ui.rebinding = control
    imgui.same_line(width + ui.px(12))
    if widgets.button(
        "Reset the keys", "Put every key back as it came.", width - ui.px(8), bool(settings.keys)
    ):
        settings.keys = {}
    found = f"Gamepad: {ui.gamepad.name}." if ui.gamepad.name else "No gamepad is plugged in."
    widgets.note(
        ui, f"{found} The left stick moves, the right looks, triggers rise and sink, and bumpers roll."
    )
