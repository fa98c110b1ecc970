"""Rows of fields that show a rotation or a vector in the convention of the system in use."""

from math import degrees, radians

from imgui_bundle import imgui

from quatlab.notation.numbers import angle_text, format_tuple
from quatlab.rotation import Quaternion, Vector
from quatlab.scene.editors import EulerEditor
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle

DEGREES_STYLE = FieldStyle(drag_speed=radians(0.5), decimals=1, unit=degrees(1), suffix="°")
RADIANS_STYLE = FieldStyle(drag_speed=0.01, decimals=3)
MIN_ANGLE = 1e-12  # A smaller one is rounding noise.


def euler_row(ui: Ui, key: str, q: Quaternion, editor: EulerEditor, right_margin: float = 0) -> Quaternion:
    """Draw q as the system's own Euler angles, and return it as edited. Both are on the world's axes."""
    system = ui.state.system
    convention = system.euler
    if editor.order != convention.order:
        editor.set_convention(convention.order, intrinsic=True)
    in_convention = system.from_world.rotation(q)
    width = widgets.column_width(3) - right_margin // 3
    style = DEGREES_STYLE if ui.state.settings.euler_degrees else RADIANS_STYLE
    for column, axis in enumerate(convention.written_order):
        if column:
            imgui.same_line()
        index = convention.order.index(axis)
        sign = convention.sign(axis)
        angle = sign * editor.values(in_convention)[index]
        tip = f"{convention.name(axis).capitalize()}: turn {index + 1} of 3, about its own {axis} axis."
        lettered_style = style._replace(letter=axis, colour=ui.palette.axes["xyz".index(axis)])
        edited = number_field.number(ui, f"{key} {axis}", angle, width, tip, lettered_style)
        if edited is not None:
            in_convention = editor.edit(in_convention, index, sign * edited)
    return system.to_world.rotation(in_convention)


def quaternion_row(ui: Ui, key: str, q: Quaternion, tip: str) -> None:
    """Draw the components of q, which is on the world's axes. They can be copied but not edited."""
    system = ui.state.system
    in_convention = system.from_world.rotation(q)
    components = [getattr(in_convention, letter) for letter in system.component_order]
    number_field.row(ui, key, components, tip, FieldStyle(read_only=True), letters=system.component_order)


def vector_row(ui: Ui, name: str, value: Vector, tip: str) -> Vector:
    """Draw a labelled vector, and return it as edited. Both are on the world's axes."""
    system = ui.state.system
    widgets.row_label(ui, name)
    edited = number_field.vector(ui, name, system.from_world.vector(value), tip, FieldStyle(drag_speed=0.01))
    return system.to_world.vector(edited) if edited else value


def axis_angle_text(ui: Ui, q: Quaternion) -> str:
    """A rotation on the world's axes as text, such as "90° about (0, 1, 0)". It goes the short way round."""
    in_convention = ui.state.system.from_world.rotation(q)
    if in_convention.w < 0:
        in_convention = -in_convention
    axis, angle = in_convention.as_axis_angle()
    if angle < MIN_ANGLE:
        return "no turn at all"
    return f"{angle_text(angle, ui.state.settings.degrees)} about {format_tuple(axis)}"
