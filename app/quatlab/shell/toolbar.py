"""The toolbar at the edge of the 3D view."""

from functools import lru_cache
from typing import NamedTuple

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.ui import overlays, widgets
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.actions.view import VIEW
from quatlab.ui.context import Ui
from quatlab.ui.theme import TRANSPARENT, Fonts, packed_colour, using_colours, using_font


class _Tool(NamedTuple):
    action_name: str
    label: str
    icon: str


ACTIONS = EDIT | VIEW
GROUPS = (
    (
        _Tool("turn", "Turn", icons.ICON_FA_HAND),
        _Tool("world", "World", icons.ICON_FA_GLOBE),
        _Tool("local", "Local", icons.ICON_FA_PLANE),
        _Tool("move", "Move", icons.ICON_FA_UP_DOWN_LEFT_RIGHT),
        _Tool("snap", "Snap", icons.ICON_FA_MAGNET),
    ),
    (
        _Tool("orthographic", "Ortho", icons.ICON_FA_CUBE),
        _Tool("home", "Home", icons.ICON_FA_HOUSE),
        _Tool("fly", "FPS", icons.ICON_FA_PERSON_WALKING),
    ),
)
# Room for the toolbar and the triad below it. A lower view has no toolbar; the menus have the same actions.
MIN_VIEW_HEIGHT = 480
BUTTON_WIDTH = 44
BUTTON_HEIGHT = 40


def toolbar(ui: Ui) -> None:
    """Draw the toolbar in the view's top right corner, if there is room."""
    if ui.view.height < ui.px(MIN_VIEW_HEIGHT):
        return
    imgui.push_style_var(imgui.StyleVar_.window_padding, ImVec2(ui.px(4), ui.px(4)))
    with overlays.overlay(ui, "Tools", (1, 0), (10, 10)):
        imgui.pop_style_var()
        imgui.push_style_var(imgui.StyleVar_.item_spacing, ImVec2(0, ui.px(2)))
        for index, group in enumerate(GROUPS):
            if index:
                imgui.separator()
            for tool in group:
                _tool_button(ui, tool)
        imgui.pop_style_var()


def _tool_button(ui: Ui, tool: _Tool) -> None:
    """A button with an icon over its label, highlighted while its action is checked."""
    action = ACTIONS[tool.action_name]
    is_down = action.checked(ui)
    if is_down:
        highlight = widgets.highlight_colour(ui)
        colours = {"button": highlight, "button_hovered": highlight}
    else:
        colours = {"button": TRANSPARENT}
    with using_colours(**colours):
        if imgui.button(f"##tool {tool.action_name}", ImVec2(ui.px(BUTTON_WIDTH), ui.px(BUTTON_HEIGHT))):
            action.invoke(ui)
    corner = imgui.get_item_rect_min()
    widgets.tooltip(lambda: f"{action.label} ({action.shortcut})\n{action.tooltip}")
    colour = packed_colour(ui.palette.text if is_down else ui.palette.muted)
    _centred_text(ui, tool.icon, colour, corner, font_size=18, top=4)
    _centred_text(ui, tool.label, colour, corner, font_size=13, top=24)


def _centred_text(ui: Ui, text: str, colour: int, corner: ImVec2, font_size: float, top: float) -> None:
    """Draw text across the button at `corner`, `top` points down."""
    size, width = _measured(text, font_size, ui.scale, ui.fonts)
    position = ImVec2(corner.x + (ui.px(BUTTON_WIDTH) - width) // 2, corner.y + ui.px(top))
    imgui.get_window_draw_list().add_text(ui.fonts.regular, size, position, colour, text)


@lru_cache(maxsize=64)
def _measured(text: str, font_size: float, scale: float, fonts: Fonts) -> tuple[float, float]:
    """The font's size and the text's width, in ImGui's units at this scale."""
    with using_font(fonts.regular, font_size):
        return imgui.get_font_size(), imgui.calc_text_size(text).x
