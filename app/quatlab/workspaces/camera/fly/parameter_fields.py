"""Widgets for declared parameters."""

from collections.abc import Callable, Iterable
from functools import cache
from math import floor, log10
from typing import Any

from imgui_bundle import imgui

from quatlab.cameras.parameters import Choice, Flag, Number, Parameter
from quatlab.notation.axes import AxisMap
from quatlab.notation.systems import System
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle

LABEL_WIDTH = 124  # In points.
USUAL_MULTIPLE = 4  # A slider reaches this many times its default. It can be dragged or typed further.
USUAL_METRES = 2.0  # One for a length, at least this far.
USUAL_SECONDS = 0.5  # And one for a time that is 0 by default, this far.
DEFAULT_OPTIONAL = 30.0  # What an optional number starts as: the only one is a frame rate.


def direction_names(system: System, for_turn: bool = False) -> list[str]:
    """Each of DIRECTIONS, as this system names it.

    In a system of the other handedness, the same turn is about the opposite axis.
    """
    return _direction_names(system.from_world, for_turn)


@cache
def _direction_names(axes: AxisMap, for_turn: bool) -> list[str]:
    sign = axes.handedness if for_turn else 1
    return [axes.direction(name, sign) for name in DIRECTIONS]


def parameter_fields(
    ui: Ui, parameters: Iterable[Parameter], value_of: Callable[[str], Any], as_declared: bool = False
) -> dict[str, Any]:
    """Draw a row for each parameter, with flags side by side. Gives those that the user changed.

    With `as_declared`, names, units and sliders' ranges are exactly those of the declarations.
    """
    changes = {}
    follows_flag = False
    for parameter in parameters:
        name, kind, _ = parameter
        value = value_of(name)
        label = name if as_declared else name.replace("_", " ")
        edited: Any
        if isinstance(kind, Flag):
            if follows_flag:
                imgui.same_line(0, ui.px(20))
            edited = widgets.checkbox(label, _tip(parameter), value)
        elif isinstance(kind, Choice):
            edited = _choice(ui, label, parameter, kind, value)
        else:
            edited = _number(ui, label, parameter, kind, value, as_declared)
        follows_flag = isinstance(kind, Flag)
        if edited != value:
            changes[name] = edited
    return changes


def value_text(kind: Number, value: float) -> str:
    """A number with its unit, and a time in milliseconds."""
    if kind.unit == "s":
        return f"{value * 1000:.4g} ms"
    return f"{value:.4g}{_suffix(kind.unit)}"


def _tip(parameter: Parameter) -> str:
    return f"{parameter.kind.tip}\nIn files: {parameter.name}"


def _suffix(unit: str) -> str:
    return unit if unit[:1] in ("", "°", "×") else f" {unit}"


def _choice(ui: Ui, label: str, parameter: Parameter, kind: Choice, value: str) -> str:
    widgets.row_label(ui, label, LABEL_WIDTH)
    names = direction_names(ui.state.system) if kind.options == tuple(DIRECTIONS) else list(kind.options)
    current = kind.options.index(value)
    if sum(map(len, names)) > 24:
        imgui.set_next_item_width(widgets.column_width(1))
        return kind.options[widgets.combo(ui, parameter.name, names, current, _tip(parameter))]
    options = [(name, _tip(parameter)) for name in names]
    return kind.options[widgets.radio_buttons(ui, options, current, parameter.name)]


def _number(
    ui: Ui, label: str, parameter: Parameter, kind: Number, value: float | None, as_declared: bool
) -> float | None:
    if imgui.calc_text_size(label).x < ui.px(LABEL_WIDTH - 4):
        widgets.row_label(ui, label, LABEL_WIDTH)
    else:  # A Python rig's long name gets a line of its own.
        widgets.text(label, ui.palette.muted, wrap=True)
    if kind.optional:
        if not widgets.checkbox(f"##has {parameter.name}", _tip(parameter), value is not None):
            return None
        imgui.same_line()
    shown = DEFAULT_OPTIONAL if value is None else value
    style = _style(kind, parameter.default or (0 if not kind.optional else 2 * DEFAULT_OPTIONAL), as_declared)
    edited = number_field.number(ui, parameter.name, shown, widgets.column_width(1), _tip(parameter), style)
    return shown if edited is None else edited


def _style(kind: Number, default: float, as_declared: bool) -> FieldStyle:
    high = kind.high
    in_milliseconds = kind.unit == "s" and not as_declared
    if default and not as_declared:
        high = min(high, max(USUAL_MULTIPLE * abs(default), USUAL_METRES if kind.unit == "m" else 0))
    elif in_milliseconds:
        high = USUAL_SECONDS
    low = kind.low if as_declared else max(kind.low, -high)
    unit = 1000 if in_milliseconds else 1
    decimals = min(max((3 if as_declared else 2) - floor(log10(unit * (high - low))), 0), 8)
    if kind.unit == "m" and not as_declared:
        decimals = 2
    suffix = " ms" if in_milliseconds else _suffix(kind.unit)
    return FieldStyle(
        slider_range=(low, high), bounds=(kind.low, kind.high), unit=unit, suffix=suffix, decimals=decimals
    )
