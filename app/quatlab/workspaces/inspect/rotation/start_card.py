"""The "Start here" card: the first things to try, for someone new to rotations."""

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.ui import overlays, widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_font
from quatlab.workspaces.inspect.rotation.page import RotationPage

STEPS = ("Drag the plane to turn it.", "Drag the sky to look around.", "Drag or click any number.")
# In points. A smaller view has no room for the card.
MIN_VIEW_WIDTH = 380
MIN_VIEW_HEIGHT = 300


def start_card(ui: Ui, page: RotationPage) -> None:
    """Draw the card at the bottom left of the view, unless it is dismissed or would be in the way."""
    state = ui.state
    if not state.settings.start_card or state.active_paste or state.presenting or page.has_hierarchy:
        return
    if ui.view.width < ui.px(MIN_VIEW_WIDTH) or ui.view.height < ui.px(MIN_VIEW_HEIGHT):
        return
    with overlays.overlay(ui, "Start here", corner=(0, 1), margin=(14, 14)):
        with using_font(ui.fonts.bold):
            widgets.row_label(ui, "Start here", width=176, colour=ui.palette.accent)
        tip = "Close this card. The Help menu brings it back."
        if widgets.icon_button(ui, icons.ICON_FA_XMARK, "dismiss", tip):
            state.settings.start_card = False
        for number, step in enumerate(STEPS, start=1):
            widgets.text(str(number), ui.palette.accent)
            imgui.same_line()
            widgets.text(step, ui.palette.text)
        with using_font(None, 15):
            widgets.text("The ghost is where it started.", ui.palette.muted)
