"""The strip of tools at the edge of the 3D view."""

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.ui import widgets
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.actions.view import VIEW
from quatlab.ui.context import Ui
from quatlab.ui.theme import TRANSPARENT, packed_colour, using_colours, using_font

ACTIONS = EDIT | VIEW
GROUPS = (
    (
        ("turn", "Turn", icons.ICON_FA_HAND),
        ("world", "World", icons.ICON_FA_GLOBE),
        ("local", "Local", icons.ICON_FA_PLANE),
        ("move", "Move", icons.ICON_FA_UP_DOWN_LEFT_RIGHT),
        ("snap", "Snap", icons.ICON_FA_MAGNET),
    ),
    (
        ("orthographic", "Ortho", icons.ICON_FA_CUBE),
        ("home", "Home", icons.ICON_FA_HOUSE),
        ("fly", "FPS", icons.ICON_FA_PERSON_WALKING),
    ),
)
HEIGHT = 480  # With the triad below it. In a lower view it gives way; the menus have the same actions.


def toolbar(ui: Ui) -> None:
    if ui.view.height < ui.px(HEIGHT):
        return
    imgui.push_style_var(imgui.StyleVar_.window_padding, ImVec2(ui.px(4), ui.px(4)))
    with widgets.overlay(ui, "Tools", (1, 0), (10, 10)):
        imgui.pop_style_var()
        imgui.push_style_var(imgui.StyleVar_.item_spacing, ImVec2(0, ui.px(2)))
        for index, group in enumerate(GROUPS):
            if index:
                imgui.separator()
            for name, label, icon in group:
                _tool(ui, name, label, icon)
        imgui.pop_style_var()


def _tool(ui: Ui, name: str, label: str, icon: str) -> None:
    action, lit = ACTIONS[name], widgets.highlight_colour(ui)
    with using_colours(
        **{"button": lit, "button_hovered": lit} if action.checked(ui) else {"button": TRANSPARENT}
    ):
        if imgui.button(f"##tool {name}", ImVec2(ui.px(44), ui.px(40))):
            action.invoke(ui)
    corner, pen = imgui.get_item_rect_min(), imgui.get_window_draw_list()
    widgets.tooltip(f"{action.label} ({action.shortcut})\n{action.tooltip}")
    ink = packed_colour(ui.palette.text if action.checked(ui) else ui.palette.muted)
    for words, size, top in ((icon, 18, 4), (label, 13, 24)):
        with using_font(None, size):
            left = corner.x + (ui.px(44) - imgui.calc_text_size(words).x) // 2
            pen.add_text(ImVec2(left, corner.y + ui.px(top)), ink, words)
