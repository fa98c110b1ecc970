"""The field for every number: drag it, click and type, or copy it.

ImGui's own sliders round to float32 and jump to the pointer when pressed. This one keeps float64, and
only ever moves by as much as the pointer does.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import ceil, degrees, pi
from typing import NamedTuple

from imgui_bundle import ImVec2, imgui

from quatlab.draw.palette import Colour, Palette, faded, mixed
from quatlab.errors import InputError
from quatlab.notation.calculator import read_number
from quatlab.notation.numbers import format_precise, format_to_width
from quatlab.rotation import Vector
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import Fonts, packed_colour, using_font

MAX_MAGNITUDE = 1e6  # Of a number as it is shown.
EDITING_HELP = "Drag to change (Shift: finely), click to type, right-click to copy."
DRAG_THRESHOLD = 3  # A press that moves fewer points than this is a click.
FINE_DRAG_FACTOR = 0.1
SNAP_ANGLE = pi / 12  # An angle's slider snaps to each 15°, which whole pixels might otherwise step over.
SNAP_PIXELS = 0.6
WIDTH_TOLERANCE = 0.1  # In pixels: the error in a text's width from the mean width of a digit.
NEXT_FIELD = 0  # As `FieldState.open_next`: whichever field is drawn next.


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


class RowEdit(NamedTuple):
    """A change to one field of a row."""

    position: int
    value: float


def angle_style(in_degrees: bool, low: float, high: float, colour: Colour) -> FieldStyle:
    """The style of a slider for an angle that is held in radians, as `low` and `high` are."""
    if in_degrees:
        return FieldStyle(colour=colour, slider_range=(low, high), unit=degrees(1), suffix="°", decimals=1)
    return FieldStyle(colour=colour, slider_range=(low, high), suffix=" rad")


def begin_frame(ui: Ui) -> None:
    """Call before any field is drawn. It ends the typing in a field that has gone, as in a folded section."""
    fields = ui.fields
    if not fields.seen:
        fields.typing = None
    fields.seen = False
    ui.hovered_number = None


def number(ui: Ui, key: str, value: float, width: float, tip: str, style: FieldStyle) -> float | None:
    """Draw one field. Returns the new value if the user changed it, and otherwise None."""
    fields = ui.fields
    field_id = imgui.get_id(key)  # As with any widget, `push_id` tells apart those with the same key.
    shown = value * style.unit
    size = ImVec2(max(width, 1), imgui.get_frame_height())
    if not style.read_only and fields.open_next in (field_id, NEXT_FIELD):
        _begin_typing(ui, key, shown)
    if fields.typing == field_id:
        if style.may_type_beyond:
            style = style._replace(bounds=None)
        typed = _text_input(ui, key, size.x)
        edited = None if typed is None else typed / style.unit
        if edited is not None and style.bounds and not style.bounds[0] <= edited <= style.bounds[1]:
            least, most = (f"{bound * style.unit:g}" for bound in style.bounds)
            used = least if edited < style.bounds[0] else most
            ui.notify(f"It must be from {least} to {most}{style.suffix}, so it is now {used}.", problem=True)
    else:
        clicked = imgui.invisible_button(f"##{key}", size)
        is_lit = imgui.is_item_hovered() or imgui.is_item_active()
        edited = _respond(ui, key, value, size, tip, style, clicked) if is_lit or clicked else None
        # An edit may be out of bounds, as it is not clamped yet.
        if imgui.is_item_visible():
            _draw_field(ui, value if edited is None or style.bounds else edited, size, style, is_lit)
    if not style.read_only:
        fields.previous = field_id
    if edited is not None and style.bounds:
        low, high = style.bounds
        return min(max(edited, low), high)
    return edited


def setting_slider(
    ui: Ui,
    name: str,
    value: float,
    bounds: tuple[float, float],
    tip: str,
    suffix: str = "",
    decimals: int = 2,
) -> float:
    """Draw a labelled slider that fills its row. Returns the value, changed or not."""
    widgets.row_label(ui, name, width=120)
    style = FieldStyle(slider_range=bounds, bounds=bounds, suffix=suffix, decimals=decimals)
    edited = number(ui, name, value, widgets.column_width(1), tip, style)
    return value if edited is None else edited


def row(
    ui: Ui,
    key: str,
    values: Sequence[float],
    tip: str,
    style: FieldStyle,
    letters: str = "xyz",
    width: float = 0,
) -> RowEdit | None:
    """Draw a lettered field for each value, and return any edit. With no `width` they fill the row."""
    width = width or widgets.column_width(len(values))
    edit = None
    styles = _lettered_styles(style, letters, ui.palette)
    for index, (lettered_style, value) in enumerate(zip(styles, values, strict=True)):
        if index:
            imgui.same_line()
        edited = number(ui, f"{key} {lettered_style.letter}", value, width, tip, lettered_style)
        if edited is not None:
            edit = RowEdit(index, edited)
    return edit


@lru_cache(maxsize=64)
def _lettered_styles(style: FieldStyle, letters: str, palette: Palette) -> list[FieldStyle]:
    colours = dict(zip("xyz", palette.axes, strict=True))
    return [style._replace(letter=letter, colour=colours.get(letter, palette.muted)) for letter in letters]


def vector(ui: Ui, key: str, value: Vector, tip: str, style: FieldStyle, width: float = 0) -> Vector | None:
    """Draw fields for x, y and z. Returns the new vector if the user changed it, and otherwise None."""
    edit = row(ui, key, value, tip, style, width=width)
    if edit is None:
        return None
    components = list(value)
    components[edit.position] = edit.value
    x, y, z = components
    return x, y, z


# Dragging


def _respond(
    ui: Ui, key: str, value: float, size: ImVec2, tip: str, style: FieldStyle, clicked: bool
) -> float | None:
    """Respond to the pointer, on the invisible button under a field. Returns the value dragged to, if any."""
    tip = f"{tip}\nExactly {format_precise(value * style.unit)}{style.suffix}"
    if imgui.is_item_hovered():
        ui.hovered_number = format_precise(value * style.unit)
        if imgui.is_mouse_clicked(imgui.MouseButton_.right) or (clicked and style.read_only):
            ui.copy(ui.hovered_number)
    if style.read_only:
        widgets.tooltip(f"{tip}\nClick to copy.")
        return None
    widgets.tooltip(f"{tip}\n{EDITING_HELP}")
    if imgui.is_item_hovered() or imgui.is_item_active():
        imgui.set_mouse_cursor(imgui.MouseCursor_.resize_ew)

    fields = ui.fields
    io = imgui.get_io()
    if imgui.is_item_activated():
        fields.dragged = False
        fields.unrounded = value
        fields.pointer_x = io.mouse_pos.x
    if not (imgui.is_item_active() or clicked) or not imgui.is_mouse_pos_valid():
        return None
    motion = io.mouse_pos.x - fields.pointer_x
    if abs(motion) >= ui.px(DRAG_THRESHOLD):
        fields.dragged = True
    if clicked and not fields.dragged:
        _begin_typing(ui, key, value * style.unit)
    if not fields.dragged or motion == 0:
        return None

    if style.slider_range:
        low, high = style.slider_range
        change_per_pixel = (high - low) / size.x
    else:
        change_per_pixel = style.drag_speed / ui.scale
    change = motion * change_per_pixel
    if io.key_shift:
        change *= FINE_DRAG_FACTOR
    fields.pointer_x = io.mouse_pos.x
    fields.unrounded += change
    return _round_dragged(fields.unrounded, change_per_pixel, style, fine=io.key_shift)


def _round_dragged(value: float, change_per_pixel: float, style: FieldStyle, fine: bool) -> float:
    """Round a dragged value, so that what is shown is what is held."""
    decimals = style.decimals
    is_angle_slider = style.slider_range is not None and style.bounds is None
    if is_angle_slider and not fine:
        snapped = round(value / SNAP_ANGLE) * SNAP_ANGLE
        if abs(value - snapped) <= SNAP_PIXELS * change_per_pixel:
            return snapped
        decimals -= 1
    shown = round(value * style.unit, decimals)
    return min(max(shown, -MAX_MAGNITUDE), MAX_MAGNITUDE) / style.unit


# Typing


def _begin_typing(ui: Ui, key: str, shown: float) -> None:
    """Turn a field into a text input that holds its number in full."""
    fields = ui.fields
    fields.typing = imgui.get_id(key)
    fields.opening = True
    fields.seen = True
    fields.open_next = None
    fields.text = format_precise(shown)
    fields.first_text = fields.text


def _text_input(ui: Ui, key: str, width: float) -> float | None:
    """Draw the field that is being typed in. Returns a new number only in the frame when typing ends."""
    fields = ui.fields
    fields.seen = True
    if fields.opening:
        imgui.set_keyboard_focus_here()
    imgui.set_next_item_width(width)
    flags = imgui.InputTextFlags_.auto_select_all | imgui.InputTextFlags_.callback_always
    imgui.push_item_flag(imgui.ItemFlags_.no_tab_stop, not fields.opening)
    with using_font(ui.fonts.mono):
        _, fields.text = imgui.input_text(f"##typing {key}", fields.text, flags, _select_all_on_double_click)
    imgui.pop_item_flag()

    has_focus = imgui.is_item_active()
    if fields.opening:
        fields.opening = not has_focus
        return None
    tabbed = has_focus and imgui.is_key_pressed(imgui.Key.tab, repeat=False)
    if has_focus and not tabbed:
        return None
    return _finish_typing(ui, key, tabbed)


def _finish_typing(ui: Ui, key: str, tabbed: bool) -> float | None:
    """Close the text input. Returns its number, unless the text is unchanged, cancelled or invalid."""
    fields = ui.fields
    fields.typing = None
    if imgui.is_key_down(imgui.Key.escape):
        return None
    value = None
    if fields.text != fields.first_text:
        try:
            value = _parse(fields.text)
        except InputError as error:
            ui.notify(str(error), problem=True)
            if not imgui.is_any_mouse_down():  # Keep what was typed, so that it can be corrected.
                fields.typing = imgui.get_id(key)
                fields.opening = not tabbed
            return None
    if tabbed:
        fields.open_next = fields.previous if imgui.get_io().key_shift else NEXT_FIELD
    return value


def _parse(text: str) -> float:
    """The value of typed text, which may be arithmetic. Raises an InputError if a field cannot hold it."""
    value = read_number(text)
    if abs(value) > MAX_MAGNITUDE:
        raise InputError(f"{format_precise(value)} is too large: a field takes up to ±{MAX_MAGNITUDE:,.0f}.")
    return value


def _select_all_on_double_click(data: imgui.InputTextCallbackData) -> int:
    """Keep all the text selected. The first click opened the field, and the second would select one word."""
    if imgui.is_mouse_double_clicked(imgui.MouseButton_.left):
        data.select_all()
    return 0


# Drawing


class _Look(NamedTuple):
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
def _look(
    style: FieldStyle, is_lit: bool, width: float, height: float, palette: Palette, scale: float, fonts: Fonts
) -> _Look:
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
    return _Look(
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


def _draw_field(ui: Ui, value: float, size: ImVec2, style: FieldStyle, is_lit: bool) -> None:
    """Draw the background, any slider, the digits and the letter over the last ImGui item."""
    look = _look(style, is_lit, size.x, size.y, ui.palette, ui.scale, ui.fonts)
    draw_list = imgui.get_window_draw_list()
    top_left = imgui.get_item_rect_min()
    bottom_right = imgui.get_item_rect_max()
    draw_list.add_rect_filled(top_left, bottom_right, look.background, look.rounding)
    if style.slider_range:
        _draw_slider(ui, top_left, bottom_right, value, style.slider_range, style)

    digits = format_to_width(value * style.unit, style.decimals, look.max_digits)
    top = round(top_left.y + look.text_top)
    left = (
        bottom_right.x
        - look.padding
        - ceil(len(digits) * look.digit_width + look.suffix_width - WIDTH_TOLERANCE)
    )
    draw_list.add_text(
        ui.fonts.mono, look.font_size, ImVec2(left, top), look.text_colour, digits + style.suffix
    )
    if style.letter:
        position = ImVec2(top_left.x + look.padding, top)
        draw_list.add_text(ui.fonts.bold, ui.px(15), position, look.letter_colour, style.letter)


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
