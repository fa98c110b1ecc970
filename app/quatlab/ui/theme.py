"""The fonts, sizes and colours of ImGui's widgets."""

from dataclasses import dataclass
from functools import lru_cache

from imgui_bundle import ImVec2, ImVec4, imgui

from quatlab.draw import fonts
from quatlab.draw.palette import Colour, Palette, faded, mixed
from quatlab.ui.font_fallback import note_current_font

TEXT_SIZE = 16.0
TOOLTIP_DELAY = 0.45  # In seconds.
TRANSPARENT: Colour = (0.0, 0.0, 0.0, 0.0)
STYLE_COLOURS = {name: member.value for name, member in imgui.Col_.__members__.items()}


@dataclass(frozen=True, eq=False)
class Fonts:
    """The three fonts that panels use."""

    regular: imgui.ImFont
    bold: imgui.ImFont
    mono: imgui.ImFont


def load_fonts() -> Fonts:
    """Add the fonts to ImGui's atlas."""
    return Fonts(
        regular=_load_font(fonts.REGULAR, fallbacks={fonts.MONO: 1, fonts.ICONS: 0.8, fonts.MATHS: 1}),
        bold=_load_font(fonts.BOLD, fallbacks={fonts.MONO: 1}),
        mono=_load_font(fonts.MONO, fallbacks={fonts.REGULAR: 1}),
    )


def _load_font(face: fonts.Face, fallbacks: dict[fonts.Face, float]) -> imgui.ImFont:
    """Load a face, and merge in others for the characters that it lacks, each at a relative size."""
    atlas = imgui.get_io().fonts
    font = atlas.add_font_from_file_ttf(str(fonts.font_path(face)), TEXT_SIZE)
    for fallback, relative_size in fallbacks.items():
        config = imgui.ImFontConfig()
        config.merge_mode = True
        atlas.add_font_from_file_ttf(str(fonts.font_path(fallback)), TEXT_SIZE * relative_size, config)
    return font


# These two are classes, because a frame enters them a hundred times and @contextmanager is slow.


class using_font:  # noqa: N801
    """Draw in this font and size within the block. None keeps the current font."""

    __slots__ = ("_font", "_size")

    def __init__(self, font: imgui.ImFont | None, size: float = TEXT_SIZE) -> None:
        self._font = font
        self._size = size

    def __enter__(self) -> None:
        imgui.push_font(self._font, self._size)

    def __exit__(self, *error: object) -> None:
        note_current_font()
        imgui.pop_font()


class using_colours:  # noqa: N801
    """Override some of ImGui's style colours within the block. The keywords are their names."""

    __slots__ = ("_colours",)

    def __init__(self, **colours: Colour) -> None:
        self._colours = colours

    def __enter__(self) -> None:
        for name, colour in self._colours.items():
            imgui.push_style_color(STYLE_COLOURS[name], packed_colour(colour))

    def __exit__(self, *error: object) -> None:
        imgui.pop_style_color(len(self._colours))


@lru_cache(maxsize=1024)
def packed_colour(colour: Colour) -> int:
    """The colour as the 32-bit integer that ImGui's draw lists take."""
    return imgui.color_convert_float4_to_u32(ImVec4(*colour))


def apply_style(palette: Palette, scale: float) -> None:
    """Set ImGui's whole style. `scale` is the number of ImGui's units to a point."""
    _apply_sizes(scale)
    _apply_colours(palette)


def _apply_sizes(scale: float) -> None:
    style = imgui.get_style()
    spacings = {
        "window_padding": (12, 10),
        "frame_padding": (8, 4),
        "item_spacing": (6, 5),
        "item_inner_spacing": (6, 4),
        "cell_padding": (6, 2),
    }
    for name, (x, y) in spacings.items():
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
    style.font_size_base = TEXT_SIZE
    style.font_scale_dpi = scale
    style.window_menu_button_position = imgui.Dir.none


def _apply_colours(palette: Palette) -> None:
    style = imgui.get_style()
    hover = mixed(palette.field, palette.text, 0.1)
    edge = mixed(palette.panel, palette.text, 0.13)
    pressed = mixed(palette.field, palette.accent, 0.35)
    # Each colour, and the names of the ImGui style colours that are set to it.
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
