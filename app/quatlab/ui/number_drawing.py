"""How a number field is drawn: its style, its digits and its slider."""

from functools import lru_cache
from math import ceil
from typing import NamedTuple

from imgui_bundle import ImVec2, imgui

from quatlab.draw.palette import Colour, Palette, faded, mixed
from quatlab.notation.numbers import format_to_width
from quatlab.ui.context import Ui
from quatlab.ui.theme import Fonts, packed_colour, using_font

WIDTH_TOLERANCE = 0.1  # In pixels: the error in a text's width from the mean width of a digit.


class FieldStyle(NamedTuple):
    """How a number field looks, and how it responds to a drag."""

    letter: str = ""  # Written at its left end.
    colour: Colour | None = None  # Of the letter, and of a slider's bar.
    tinted: bool = False  # The digits and the background take that colour too.
    decimals: int = 3
    drag_speed: float = 0.005  # The change for each point dragged. A slider ignores it.
    # With a range it is a slider. One without `bounds` holds radians, and may run past the ends.
    slider_range: tuple[float, float] | None = None
    bounds: tuple[float, float] | None = None  # An edit is clamped to these; with a notice, if it was typed.
    may_type_beyond: bool = False  # Only a drag is clamped to the bounds.
    unit: float = 1.0  # What is shown for a value of 1.
    suffix: str = ""
    size: float = 16  # Of the digits.
    read_only: bool = False  # A result, which can only be copied.


class _Appearance(NamedTuple):
    """The colours and lengths of a field, which are the same in every frame."""

    background: int
    text_colour: int
    letter_colour: int
    rounding: float
    padding: float
    font_size: float  # In ImGui's units.
    digit_width: float
    suffix_width: float
    text_top: float  # Below the field's top.
    max_digits: int


@lru_cache(maxsize=256)
def _appearance(
    style: FieldStyle, is_lit: bool, width: float, height: float, palette: Palette, scale: float, fonts: Fonts
) -> _Appearance:
    colour = style.colour or palette.muted
    if style.tinted:
        background = mixed(palette.panel, colour, 0.07 if style.read_only else 0.16)
    elif style.read_only:
        background = mixed(palette.panel, palette.field, 0.35)
    else:
        background = palette.field
    if is_lit:
        background = mixed(background, palette.text, 0.1)
    padding = round((3 if style.tinted else 6) * scale)
    with using_font(fonts.mono, style.size):
        font_size = imgui.get_font_size()
        digit_size = imgui.calc_text_size("0")
        # ImGui rounds a width up to whole pixels, so many are measured at once.
        digit_width, suffix_width = (imgui.calc_text_size(text * 100).x / 100 for text in ("0", style.suffix))
    text_width = width - 2 * padding + round(2 * scale)
    return _Appearance(
        packed_colour(background),
        packed_colour(colour if style.tinted else palette.text),
        packed_colour(colour),
        imgui.get_style().frame_rounding,
        padding,
        font_size,
        digit_width,
        suffix_width,
        text_top=(height - digit_size.y) / 2,
        max_digits=int(text_width / digit_size.x) - len(style.letter + style.suffix),
    )


def draw_field(ui: Ui, value: float, size: ImVec2, style: FieldStyle, is_lit: bool) -> None:
    """Draw the background, any slider, the digits and the letter over the last ImGui item."""
    appearance = _appearance(style, is_lit, size.x, size.y, ui.palette, ui.scale, ui.fonts)
    draw_list = imgui.get_window_draw_list()
    top_left = imgui.get_item_rect_min()
    bottom_right = imgui.get_item_rect_max()
    draw_list.add_rect_filled(top_left, bottom_right, appearance.background, appearance.rounding)
    if style.slider_range:
        _draw_slider(ui, top_left, bottom_right, value, style.slider_range, style)

    digits = format_to_width(value * style.unit, style.decimals, appearance.max_digits)
    top = round(top_left.y + appearance.text_top)
    width = ceil(len(digits) * appearance.digit_width + appearance.suffix_width - WIDTH_TOLERANCE)
    position = ImVec2(bottom_right.x - appearance.padding - width, top)
    text = digits + style.suffix
    draw_list.add_text(ui.fonts.mono, appearance.font_size, position, appearance.text_colour, text)
    if style.letter:
        position = ImVec2(top_left.x + appearance.padding, top)
        draw_list.add_text(ui.fonts.bold, ui.px(15), position, appearance.letter_colour, style.letter)


def _draw_slider(
    ui: Ui,
    top_left: ImVec2,
    bottom_right: ImVec2,
    value: float,
    slider_range: tuple[float, float],
    style: FieldStyle,
) -> None:
    """Draw a bar from zero to the value, and a knob. Under the digits the knob is short, to clear them."""
    draw_list = imgui.get_window_draw_list()
    colour = style.colour or ui.palette.accent
    low, high = slider_range
    inset = ui.px(3)

    def x_of(slider_value: float) -> float:
        fraction = min(max((slider_value - low) / (high - low), 0), 1)
        return round(top_left.x + inset + fraction * (bottom_right.x - top_left.x - 2 * inset))

    knob_x = x_of(value)
    left, right = sorted((x_of(0), knob_x))
    top = top_left.y
    bottom = bottom_right.y
    draw_list.add_rect_filled(ImVec2(left, top), ImVec2(right, bottom), packed_colour(faded(colour, 0.2)))
    draw_list.add_rect_filled(ImVec2(left, bottom - ui.px(2)), ImVec2(right, bottom), packed_colour(colour))

    digits_width = ui.px(84 if style.unit == 1 else 62)  # Radians take more room than degrees.
    knob_top = bottom - ui.px(5) if knob_x > bottom_right.x - digits_width else top
    radius = ui.px(2)
    draw_list.add_rect_filled(
        ImVec2(knob_x - radius, knob_top), ImVec2(knob_x + radius, bottom), packed_colour(colour), radius
    )
