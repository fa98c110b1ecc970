"""The card that says that OpenGL has failed. It stays until it is closed."""

from imgui_bundle import imgui

from quatlab.ui import overlays, widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_colours


def driver_warning(ui: Ui) -> None:
    """Draw the card in the middle of the view, if there is a warning."""
    if not ui.driver_warning:
        return
    with overlays.overlay(ui, "Driver warning", (0.5, 0.5), (0, 0)):
        available_width = ui.view.width - ui.px(40)
        imgui.push_text_wrap_pos(max(ui.px(120), min(available_width, ui.px(460))))
        with using_colours(text=ui.palette.warning):
            imgui.text_unformatted(ui.driver_warning)
        imgui.pop_text_wrap_pos()
        if widgets.button("Close##close warning", "Go on. This is not shown again."):
            ui.driver_warning = ""
