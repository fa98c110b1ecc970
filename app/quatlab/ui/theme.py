"""Fonts, sizes and colours."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from imgui_bundle import ImVec2, ImVec4, imgui

from quatlab.draw import fonts
from quatlab.draw.palette import Colour, Palette, faded, mixed
from quatlab.ui.font_fallback import note_current_font

TEXT_SIZE = 16.0
TOOLTIP_DELAY = 0.45
TRANSPARENT: Colour = (0.0, 0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Fonts:
    regular: imgui.ImFont
    bold: imgui.ImFont
    mono: imgui.ImFont


def load_fonts() -> Fonts:
    atlas = imgui.get_io().fonts

    def family(face: fonts.Face, *fallbacks: tuple[fonts.Face, float]) -> imgui.ImFont:
        font = atlas.add_font_from_file_ttf(str(fonts.font_path(face)), TEXT_SIZE)
        for fallback, share in fallbacks:
            config = imgui.ImFontConfig()
            config.merge_mode = True
            atlas.add_font_from_file_ttf(str(fonts.font_path(fallback)), TEXT_SIZE * share, config)
        return font

    return Fonts(
        regular=family(fonts.REGULAR, (fonts.MONO, 1), (fonts.ICONS, 0.8), (fonts.MATHS, 1)),
        bold=family(fonts.BOLD, (fonts.MONO, 1)),
        mono=family(fonts.MONO, (fonts.REGULAR, 1)),
    )


@contextmanager
def using_font(font: imgui.ImFont | None, size: float = TEXT_SIZE) -> Iterator[None]:
    imgui.push_font(font, size)
    try:
        yield
    finally:
        note_current_font()
        imgui.pop_font()


@contextmanager
def using_colours(**colours: Colour) -> Iterator[None]:
    """Keywords are the names of ImGui's style colours."""
    for name, colour in colours.items():
        imgui.push_style_color(imgui.Col_[name], ImVec4(*colour))
    try:
        yield
    finally:
        imgui.pop_style_color(len(colours))


def packed_colour(colour: Colour) -> int:
    return imgui.get_color_u32(ImVec4(*colour))


def apply_style(palette: Palette, scale: float) -> None:
    style = imgui.get_style()
    pairs = {
        "window_padding": (12, 10),
        "frame_padding": (8, 4),
        "item_spacing": (6, 5),
        "item_inner_spacing": (6, 4),
        "cell_padding": (6, 2),
    }
    for name, (x, y) in pairs.items():
        setattr(style, name, ImVec2(round(x * scale), round(y * scale)))
    lengths = {
        "window_rounding": 8,
        "popup_rounding": 6,
        "frame_rounding": 4,
        "tab_rounding": 4,
        "grab_rounding": 3,
        "grab_min_size": 10,
        "scrollbar_size": 11,
        "scrollbar_rounding": 6,
        "indent_spacing": 16,
        "docking_separator_size": 2,
        "window_border_size": 0,
        "tab_bar_overline_size": 0,
    }
    for name, length in lengths.items():
        setattr(style, name, round(length * scale))
    style.font_size_base, style.font_scale_dpi = TEXT_SIZE, scale
    style.window_menu_button_position = imgui.Dir.none

    hover, edge = mixed(palette.field, palette.text, 0.1), mixed(palette.panel, palette.text, 0.13)
    pressed = mixed(palette.field, palette.accent, 0.35)
    colours = {
        palette.text: "text input_text_cursor",
        palette.muted: "text_disabled",
        palette.panel: "window_bg popup_bg tab_selected tab_dimmed_selected",
        palette.bar: "menu_bar_bg title_bg title_bg_active title_bg_collapsed tab tab_dimmed",
        palette.field: "frame_bg button checkbox_selected_bg table_header_bg",
        hover: "frame_bg_hovered button_hovered header_hovered tab_hovered scrollbar_grab",
        pressed: "frame_bg_active button_active header header_active scrollbar_grab_hovered",
        edge: "border separator resize_grip table_border_light table_border_strong",
        palette.accent: "check_mark slider_grab slider_grab_active separator_hovered separator_active "
        "text_link resize_grip_hovered resize_grip_active scrollbar_grab_active nav_cursor drag_drop_target",
        faded(palette.accent, 0.4): "text_selected_bg docking_preview",
        TRANSPARENT: "scrollbar_bg child_bg docking_empty_bg",
        (0.0, 0.0, 0.0, 0.45): "modal_window_dim_bg",
    }
    for colour, names in colours.items():
        for name in names.split():
            style.set_color_(imgui.Col_[name], ImVec4(*colour))
