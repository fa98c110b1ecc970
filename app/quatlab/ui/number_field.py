"""The field for every number: drag it, click and type, or copy it.

ImGui's own sliders round to float32 and jump to the pointer when pressed. This one keeps float64, and
only ever moves by as much as the pointer does.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import degrees, pi
from typing import NamedTuple

from imgui_bundle import ImVec2, imgui

from quatlab.draw.palette import Colour, Palette
from quatlab.errors import InputError
from quatlab.notation.calculator import read_number
from quatlab.notation.numbers import format_precise
from quatlab.rotation import Vector
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_drawing import FieldStyle as FieldStyle  # Panels take it from here.
from quatlab.ui.number_drawing import draw_field
from quatlab.ui.theme import using_font

MAX_MAGNITUDE = 1e6  # Of a number as it is shown.
EDITING_HELP = "Drag to change (Shift: finely), click to type, right-click to copy."
DRAG_THRESHOLD = 3  # A press that moves fewer points than this is a click.
FINE_DRAG_FACTOR = 0.1
SNAP_ANGLE = pi / 12  # An angle's slider snaps to each 15°, which whole pixels might otherwise step over.
SNAP_PIXELS = 0.6
NEXT_FIELD = 0  # As `FieldState.open_next`: whichever field is drawn next.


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
        if imgui.is_item_visible():
            # An edit is shown at once, unless it has yet to be clamped.
            draw_field(ui, value if edited is None or style.bounds else edited, size, style, is_lit)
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
