"""Buttons over the tiles of a picture."""

from collections.abc import Iterable
from typing import NamedTuple

from imgui_bundle import ImVec2, imgui

from quatlab.draw.label_layout import Box
from quatlab.ui import overlays, widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import packed_colour

MARGIN = 3  # In points: a tile's button is this much larger on every side.


class Tile(NamedTuple):
    """A part of the picture that can be clicked."""

    key: str
    box: Box
    tip: str


def tile_buttons(ui: Ui, tiles: Iterable[Tile]) -> int | None:
    """Lay an invisible button over each tile, and give the index of any that was clicked."""
    clicked = None
    with overlays.window_over(ui.view, "Tiles"):
        for index, tile in enumerate(tiles):
            box = tile.box.grown(MARGIN)
            imgui.set_cursor_screen_pos(ImVec2(ui.view.x + ui.px(box.left), ui.view.y + ui.px(box.top)))
            if imgui.invisible_button(f"##{tile.key}", ImVec2(ui.px(box.width), ui.px(box.height))):
                clicked = index
            if imgui.is_item_hovered():
                _outline_last_item(ui)
                imgui.set_mouse_cursor(imgui.MouseCursor_.hand)
            widgets.tooltip(tile.tip)
    return clicked


def _outline_last_item(ui: Ui) -> None:
    imgui.get_window_draw_list().add_rect(
        imgui.get_item_rect_min(),
        imgui.get_item_rect_max(),
        packed_colour(ui.palette.accent),
        rounding=ui.px(5),
        thickness=ui.px(2),
    )
