"""The first steps, for someone with no background."""

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_font
from quatlab.workspaces.inspect.rotation.page import RotationPage

STEPS = ("Drag the plane to turn it.", "Drag the sky to look around.", "Drag or click any number.")


def start_card(ui: Ui, page: RotationPage) -> None:
    wanted = ui.state.settings.start_card and not ui.state.active_paste
    if not wanted or ui.state.presenting or ui.view.width < ui.px(380) or ui.view.height < ui.px(300):
        return
    with widgets.overlay(ui, "Start here", (0, 1), (14, 14)):
        with using_font(ui.fonts.bold):
            widgets.row_label(ui, "Start here", 176, ui.palette.accent)
        if widgets.icon_button(
            ui, icons.ICON_FA_XMARK, "dismiss", "Close this card. The Help menu brings it back."
        ):
            ui.state.settings.start_card = False
        for number, step in enumerate(STEPS, 1):
            widgets.text(str(number), ui.palette.accent)
            imgui.same_line()
            widgets.text(step, ui.palette.text)
        with using_font(None, 15):
            widgets.text("The ghost is where it started.", ui.palette.muted)
