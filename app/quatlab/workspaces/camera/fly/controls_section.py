"""The panel section for the mouse, keys and gamepad: their sensitivity, and which keys do what."""

from typing import NamedTuple

from imgui_bundle import imgui

from quatlab.formats.settings import BOUNDS
from quatlab.pages.steering import BINDINGS
from quatlab.ui import bindings, number_field, widgets
from quatlab.ui.context import Ui
from quatlab.workspaces.camera.fly.page import FlyPage


class _Slider(NamedTuple):
    setting: str  # A field of Settings.
    tip: str
    suffix: str
    decimals: int


SLIDERS = (
    _Slider("sensitivity", "Multiplies the mouse and the right stick.", suffix="×", decimals=2),
    _Slider("field_of_view", "Across the view's shorter side.", suffix="°", decimals=0),
    _Slider("speed", "How fast the keys move the camera.", suffix=" m/s", decimals=1),
    _Slider("sprint", "How much faster, with the sprint key down.", suffix="×", decimals=1),
    _Slider("dead_zone", "A stick counts as centred until it is this far out.", suffix="", decimals=2),
)


def controls_section(ui: Ui, page: FlyPage) -> None:
    """Draw the input settings, which all cameras share."""
    title = "Mouse, keys and gamepad"
    if not widgets.collapsing_section(ui, "controls", title, "These hold for every camera.", False):
        return
    settings = ui.state.settings
    for setting, tip, suffix, decimals in SLIDERS:
        label = setting.replace("_", " ")
        value = getattr(settings, setting)
        edited = number_field.setting_slider(ui, label, value, BOUNDS[setting], tip, suffix, decimals)
        if edited != value:
            setattr(settings, setting, edited)
    tip = "Pushing the mouse away looks down."
    settings.invert = widgets.checkbox("Invert up and down", tip, settings.invert)
    _key_buttons(ui)
    status = f"Gamepad: {ui.gamepad.name}." if ui.gamepad.name else "No gamepad is plugged in."
    layout = "The left stick moves, the right looks, triggers rise and sink, and bumpers roll."
    widgets.note(ui, f"{status} {layout}")


def _key_buttons(ui: Ui) -> None:
    """Draw a button that rebinds each control, in two columns, and one that resets them all."""
    settings = ui.state.settings
    width = widgets.column_width(2)
    second_column = width + ui.px(12)
    for index, control in enumerate(BINDINGS):
        if index % 2:
            imgui.same_line(second_column)
        widgets.row_label(ui, control, 76)
        is_waiting = ui.rebinding == control
        label = "press a key" if is_waiting else bindings.key_names(ui, control)
        tip = "Click, and then press the key that you want."
        if widgets.toggle_button(ui, f"{label}###bind {control}", tip, is_waiting, width - ui.px(84)):
            ui.rebinding = control
    imgui.same_line(second_column)
    tip = "Put every key back as it came."
    if widgets.button("Reset the keys", tip, width - ui.px(8), enabled=bool(settings.keys)):
        settings.keys = {}
