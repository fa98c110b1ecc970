"""Axis and angle, and the rotation vector that is their product."""

from math import tau

from quatlab.notation.numbers import format_precise, format_precise_list
from quatlab.scene.document import SceneObject
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle


def axis_angle_section(ui: Ui, item: SceneObject) -> None:
    editor = ui.state.editors.axis_angle
    *axis, angle = editor.values(item.orientation)
    look = number_field.angle_style(ui.state.settings.degrees, 0, tau, ui.palette.turn)
    copied = (
        f"{format_precise(angle * look.unit)}{look.suffix.strip('°')} about {format_precise_list(axis, ' ')}"
    )
    tip = "Every rotation is one turn about one axis: the yellow arrow."
    if not widgets.collapsing_section(ui, "axis", "Axis and angle", tip, True, copied):
        return
    widgets.row_label(ui, "axis", 58)
    if change := number_field.row(
        ui, "axis", axis, "The arrow's direction. Its length does not matter.", FieldStyle()
    ):
        ui.state.apply_editor(editor, *change)
    widgets.row_label(ui, "angle", 58)
    sense = "anticlockwise" if ui.state.system.to_world.handedness > 0 else "clockwise"
    tip = f"How far it turns: {sense}, seen from the arrow's tip."
    new = number_field.number(ui, "angle", angle, widgets.column_width(1), tip, look)
    if new is not None:
        ui.state.apply_editor(editor, 3, new)
    problem_note(ui, editor.error)


def rotvec_section(ui: Ui, item: SceneObject) -> None:
    editor = ui.state.editors.rotvec
    values = editor.values(item.orientation)
    tip = "The axis times the angle, in radians."
    if not widgets.collapsing_section(
        ui, "rotvec", "Rotation vector", tip, False, format_precise_list(values)
    ):
        return
    widgets.row_label(ui, "radians", 58)
    if change := number_field.row(ui, "rotvec", values, tip, FieldStyle(drag_speed=0.01)):
        ui.state.apply_editor(editor, *change)


def problem_note(ui: Ui, problem: str) -> None:
    if problem:
        widgets.note(ui, f"{problem} The model keeps its last rotation.", warning=True)
