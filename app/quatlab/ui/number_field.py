"""The field for every number: drag it, click and type, or copy it.

ImGui's own sliders round to float32 and leap to the pointer when pressed. This one keeps float64, and
only ever moves by as much as the pointer does.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import degrees, pi

from imgui_bundle import ImVec2, imgui

from quatlab.draw.palette import Colour, faded, mixed
from quatlab.errors import InputError
from quatlab.notation.calculator import read_number
from quatlab.notation.numbers import format_precise, format_to_width
from quatlab.rotation import Vector
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import packed_colour, using_font

LIMIT = 1e6
HOW = "Drag to change (Shift: finely), click to type, right-click to copy."
DETENT = pi / 12  # A slider settles on each 15°, which whole pixels might otherwise step over.


@dataclass(frozen=True)
class FieldStyle:
    letter: str = ""
    colour: Colour | None = None
    tinted: bool = False
    decimals: int = 3
    drag_speed: float = 0.005  # For each point dragged.
    slider_range: tuple[float, float] | None = (
        None  # With one it is a slider, in radians; it may run past the ends.
    )
    bounds: tuple[float, float] | None = None  # With them it is a setting, and is kept within them.
    unit: float = 1.0  # What is shown for a value of 1.
    suffix: str = ""
    size: float = 16
    read_only: bool = False  # A result, which can only be copied.


def angle_style(in_degrees: bool, low: float, high: float, colour: Colour) -> FieldStyle:
    if in_degrees:
        return FieldStyle(colour=colour, slider_range=(low, high), unit=degrees(1), suffix="°", decimals=1)
    return FieldStyle(colour=colour, slider_range=(low, high), suffix=" rad")


def begin_frame(ui: Ui) -> None:
    """Let go of a field that has gone, as when its section was folded."""
    state = ui.fields
    if not state.seen:
        state.typing = None
    state.seen, ui.hovered_number = False, None


def number(ui: Ui, key: str, value: float, width: float, tip: str, look: FieldStyle) -> float | None:
    """The new value, only if the user changed it."""
    state, shown = ui.fields, value * look.unit
    size = ImVec2(max(width, 1), imgui.get_frame_height())
    if not look.read_only and state.open_next in (key, ""):
        _open(ui, key, shown)
    if state.typing == key:
        typed = _type(ui, key, size.x)
        changed = None if typed is None else typed / look.unit
    else:
        changed = _handle(ui, key, value, size, f"{tip}\nExactly {format_precise(shown)}{look.suffix}", look)
        _paint(ui, value if changed is None or look.bounds else changed, look)
    if not look.read_only:
        state.previous = key
    if changed is not None and look.bounds:
        return min(max(changed, look.bounds[0]), look.bounds[1])
    return changed


def setting_slider(
    ui: Ui,
    name: str,
    value: float,
    bounds: tuple[float, float],
    tip: str,
    suffix: str = "",
    decimals: int = 2,
) -> float:
    """A captioned slider that fills its row."""
    widgets.row_label(ui, name, 120)
    look = FieldStyle(slider_range=bounds, bounds=bounds, suffix=suffix, decimals=decimals)
    new = number(ui, name, value, widgets.column_width(1), tip, look)
    return value if new is None else new


def row(
    ui: Ui,
    key: str,
    values: Sequence[float],
    tip: str,
    look: FieldStyle,
    letters: str = "xyz",
    width: float = 0,
) -> tuple[int, float] | None:
    """Fields that fill the row, lettered and coloured. Gives the place and value of the one changed."""
    width, change = width or widgets.column_width(len(values)), None
    for index, (letter, value) in enumerate(zip(letters, values, strict=True)):
        if index:
            imgui.same_line()
        colour = ui.palette.axes["xyz".index(letter)] if letter in "xyz" else ui.palette.muted
        new = number(ui, f"{key} {letter}", value, width, tip, replace(look, letter=letter, colour=colour))
        change = change if new is None else (index, new)
    return change


def vector(ui: Ui, key: str, value: Vector, tip: str, look: FieldStyle, width: float = 0) -> Vector | None:
    if change := row(ui, key, value, tip, look, width=width):
        x, y, z = (change[1] if index == change[0] else old for index, old in enumerate(value))
        return x, y, z
    return None


def _open(ui: Ui, key: str, shown: float) -> None:
    state = ui.fields
    state.typing, state.opening, state.seen, state.open_next = key, True, True, None
    state.text = state.first_text = format_precise(shown)


def _handle(ui: Ui, key: str, value: float, size: ImVec2, tip: str, look: FieldStyle) -> float | None:
    state, io = ui.fields, imgui.get_io()
    clicked = imgui.invisible_button(f"##{key}", size)
    if imgui.is_item_hovered():
        ui.hovered_number = format_precise(value * look.unit)
        if imgui.is_mouse_clicked(imgui.MouseButton_.right) or (clicked and look.read_only):
            ui.copy(ui.hovered_number)
    widgets.tooltip(f"{tip}\n{'Click to copy.' if look.read_only else HOW}")
    if look.read_only:
        return None
    if imgui.is_item_hovered() or imgui.is_item_active():
        imgui.set_mouse_cursor(imgui.MouseCursor_.resize_ew)
    if imgui.is_item_activated():
        state.dragged, state.unrounded, state.pointer_x = False, value, io.mouse_pos.x
    if not (imgui.is_item_active() or clicked) or not imgui.is_mouse_pos_valid():
        return None
    travel = io.mouse_pos.x - state.pointer_x
    state.dragged = state.dragged or abs(travel) >= ui.px(3)
    if clicked and not state.dragged:
        _open(ui, key, value * look.unit)
    if not (state.dragged and travel):
        return None
    rate = (
        (look.slider_range[1] - look.slider_range[0]) / size.x
        if look.slider_range
        else look.drag_speed / ui.scale
    )
    state.pointer_x = io.mouse_pos.x
    state.unrounded += travel * rate * (0.1 if io.key_shift else 1)
    return _tidy(state.unrounded, rate, look, io.key_shift)


def _tidy(value: float, rate: float, look: FieldStyle, fine: bool) -> float:
    """Round a dragged value, so that what is shown is what is held."""
    places = look.decimals
    if look.slider_range and look.bounds is None and not fine:
        detent = round(value / DETENT) * DETENT
        if abs(value - detent) <= 0.6 * rate:
            return detent
        places -= 1
    return min(max(round(value * look.unit, places), -LIMIT), LIMIT) / look.unit


def _type(ui: Ui, key: str, width: float) -> float | None:
    state, io = ui.fields, imgui.get_io()
    state.seen = True
    if state.opening:
        imgui.set_keyboard_focus_here()
    imgui.set_next_item_width(width)
    flags = imgui.InputTextFlags_.auto_select_all | imgui.InputTextFlags_.callback_always
    imgui.push_item_flag(imgui.ItemFlags_.no_tab_stop, not state.opening)
    with using_font(ui.fonts.mono):
        _, state.text = imgui.input_text(f"##typing {key}", state.text, flags, _select_all_on_double_click)
    imgui.pop_item_flag()
    tabbed = imgui.is_item_active() and imgui.is_key_pressed(imgui.Key.tab, False) and not state.opening
    state.opening = state.opening and not imgui.is_item_active()
    if state.opening or (imgui.is_item_active() and not tabbed):
        return None

    state.typing, value = None, None
    if imgui.is_key_down(imgui.Key.escape):
        return None
    try:
        if state.text != state.first_text:
            value = read_number(state.text)
            if abs(value) > LIMIT:
                raise InputError(f"{format_precise(value)} is too large: a field takes up to ±{LIMIT:,.0f}.")
    except InputError as error:
        ui.notify(str(error), problem=True)
        if not imgui.is_any_mouse_down():  # Keep what was typed, to be put right.
            state.typing, state.opening = key, not tabbed
        return None
    if tabbed:
        state.open_next = state.previous if io.key_shift else ""
    return value


def _select_all_on_double_click(data: imgui.InputTextCallbackData) -> int:
    """The first click opened the field; the second must not narrow the selection to a few digits."""
    if imgui.is_mouse_double_clicked(imgui.MouseButton_.left):
        data.select_all()
    return 0


def _paint(ui: Ui, value: float, look: FieldStyle) -> None:
    palette, pen, rounding = ui.palette, imgui.get_window_draw_list(), imgui.get_style().frame_rounding
    low, high = imgui.get_item_rect_min(), imgui.get_item_rect_max()
    colour = look.colour or palette.muted
    ground = mixed(palette.panel, palette.field, 0.35) if look.read_only else palette.field
    if look.tinted:
        ground = mixed(palette.panel, colour, 0.07 if look.read_only else 0.16)
    if imgui.is_item_hovered() or imgui.is_item_active():
        ground = mixed(ground, palette.text, 0.1)
    pen.add_rect_filled(low, high, packed_colour(ground), rounding)
    if look.slider_range:
        _paint_track(ui, low, high, value, look.slider_range, look)

    padding = ui.px(3 if look.tinted else 6)
    with using_font(ui.fonts.mono, look.size):
        digit = imgui.calc_text_size("0")
        top = round((low.y + high.y - digit.y) / 2)
        room = int((high.x - low.x - 2 * padding + ui.px(2)) / digit.x) - len(look.letter + look.suffix)
        digits = format_to_width(value * look.unit, look.decimals, room) + look.suffix
        ink = colour if look.tinted else palette.text
        pen.add_text(
            ImVec2(high.x - padding - imgui.calc_text_size(digits).x, top), packed_colour(ink), digits
        )
    if look.letter:
        pen.add_text(
            ui.fonts.bold, ui.px(15), ImVec2(low.x + padding, top), packed_colour(colour), look.letter
        )


def _paint_track(
    ui: Ui, low: ImVec2, high: ImVec2, value: float, track: tuple[float, float], look: FieldStyle
) -> None:
    """A bar from zero to the value, with its knob along the bottom edge, clear of the digits."""
    pen, inset, colour = imgui.get_window_draw_list(), ui.px(3), look.colour or ui.palette.accent

    def x_of(number: float) -> float:
        share = min(max((number - track[0]) / (track[1] - track[0]), 0), 1)
        return round(low.x + inset + share * (high.x - low.x - 2 * inset))

    (left, right), knob = sorted((x_of(0), x_of(value))), x_of(value)
    pen.add_rect_filled(ImVec2(left, low.y), ImVec2(right, high.y), packed_colour(faded(colour, 0.2)))
    pen.add_rect_filled(ImVec2(left, high.y - ui.px(2)), ImVec2(right, high.y), packed_colour(colour))
    under_digits = knob > high.x - ui.px(84 if look.unit == 1 else 62)
    top = high.y - ui.px(5) if under_digits else low.y
    pen.add_rect_filled(
        ImVec2(knob - ui.px(2), top), ImVec2(knob + ui.px(2), high.y), packed_colour(colour), ui.px(2)
    )
