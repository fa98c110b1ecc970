"""A rotation in a row or two, in the words of the system in use."""

from dataclasses import replace
from math import degrees, radians

from imgui_bundle import imgui

from quatlab.notation.numbers import angle_text, format_tuple
from quatlab.rotation import Quaternion, Vector
from quatlab.scene.editors import EulerEditor
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle


def euler_row(ui: Ui, key: str, q: Quaternion, editor: EulerEditor, spare: float = 0) -> Quaternion:
    """The system's own Euler angles, to edit. Both q and the result are on the world's axes."""
    system, style = ui.state.system, ui.state.system.euler
    if editor.order != style.order:
        editor.set_convention(style.order, intrinsic=True)
    spoken, width = system.from_world.rotation(q), widgets.column_width(3) - spare // 3
    look = FieldStyle(drag_speed=0.01, decimals=3)
    if ui.state.settings.euler_degrees:
        look = FieldStyle(drag_speed=radians(0.5), decimals=1, unit=degrees(1), suffix="°")
    for place, axis in enumerate(style.written_order):
        if place:
            imgui.same_line()
        index, sign = style.order.index(axis), style.sign(axis)
        tip = f"{style.name(axis).capitalize()}: turn {index + 1} of 3, about its own {axis} axis."
        lettered = replace(look, letter=axis, colour=ui.palette.axes["xyz".index(axis)])
        new = number_field.number(
            ui, f"{key} {axis}", sign * editor.values(spoken)[index], width, tip, lettered
        )
        if new is not None:
            spoken = editor.edit(spoken, index, sign * new)
    return system.to_world.rotation(spoken)


def quaternion_row(ui: Ui, key: str, q: Quaternion, tip: str) -> None:
    """To read and copy."""
    system = ui.state.system
    parts = [getattr(system.from_world.rotation(q), letter) for letter in system.component_order]
    number_field.row(ui, key, parts, tip, FieldStyle(read_only=True), system.component_order)


def vector_row(ui: Ui, name: str, value: Vector, tip: str) -> Vector:
    """Both the value and the result are in the world."""
    system = ui.state.system
    widgets.row_label(ui, name, 58)
    new = number_field.vector(ui, name, system.from_world.vector(value), tip, FieldStyle(drag_speed=0.01))
    return system.to_world.vector(new) if new else value


def axis_angle_text(ui: Ui, q: Quaternion) -> str:
    """The short way round."""
    spoken = ui.state.system.from_world.rotation(q)
    axis, angle = (-spoken if spoken.w < 0 else spoken).as_axis_angle()
    if angle < 1e-12:
        return "no turn at all"
    return f"{angle_text(angle, ui.state.settings.degrees)} about {format_tuple(axis)}"
