"""The sections for the axis and angle, and for the rotation vector that is their product."""

from math import tau

from quatlab.notation.numbers import format_precise, format_precise_list
from quatlab.scene.objects import SceneObject
from quatlab.ui import number_field, widgets
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.workspaces.inspect.rotation.editor_error import editor_error_note

ANGLE_INDEX = 3  # Among the editor's values, after the axis's x, y and z.


def axis_angle_section(ui: Ui, item: SceneObject) -> None:
    """Draw the rotation's axis and angle, to edit."""
    editor = ui.state.editors.axis_angle
    in_degrees = ui.state.settings.degrees
    *axis, angle = editor.values(item.orientation)
    angle_style = number_field.angle_style(in_degrees, low=0, high=tau, colour=ui.palette.turn)
    unit = "" if in_degrees else " rad"

    def copy_text() -> str:
        return f"{format_precise(angle * angle_style.unit)}{unit} about {format_precise_list(axis, ' ')}"

    tip = "Every rotation is one turn about one axis: the yellow arrow."
    if not widgets.collapsing_section(
        ui, "axis", "Axis and angle", tip, open_at_first=True, copy_text=copy_text
    ):
        return

    widgets.row_label(ui, "axis")
    tip = "The arrow's direction. Its length does not matter."
    if edit := number_field.row(ui, "axis", axis, tip, FieldStyle()):
        ui.state.apply_editor(editor, edit.position, edit.value)

    widgets.row_label(ui, "angle")
    direction = "anticlockwise" if ui.state.system.to_world.handedness > 0 else "clockwise"
    tip = f"How far it turns: {direction}, seen from the arrow's tip."
    edited = number_field.number(ui, "angle", angle, widgets.column_width(1), tip, angle_style)
    if edited is not None:
        ui.state.apply_editor(editor, ANGLE_INDEX, edited)
    editor_error_note(ui, editor)


def rotvec_section(ui: Ui, item: SceneObject) -> None:
    """Draw the rotation vector, to edit."""
    editor = ui.state.editors.rotvec

    def copy_text() -> str:
        return format_precise_list(editor.values(item.orientation))

    tip = "The axis times the angle, in radians."
    if not widgets.collapsing_section(
        ui, "rotvec", "Rotation vector", tip, open_at_first=False, copy_text=copy_text
    ):
        return
    widgets.row_label(ui, "radians")
    values = editor.values(item.orientation)
    if edit := number_field.row(ui, "rotvec", values, tip, FieldStyle(drag_speed=0.01)):
        ui.state.apply_editor(editor, edit.position, edit.value)
