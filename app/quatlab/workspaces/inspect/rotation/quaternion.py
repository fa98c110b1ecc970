"""The quaternion itself."""

from dataclasses import replace

from imgui_bundle import imgui

from quatlab.notation.numbers import format_precise_list
from quatlab.scene.document import SceneObject
from quatlab.ui import number_field, widgets
from quatlab.ui.actions.action import action_button
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.workspaces.inspect.rotation.axis_angle import problem_note

SHORTEST = 0.001


def quaternion_section(ui: Ui, item: SceneObject) -> None:
    q, editor = item.orientation, ui.state.editors.components
    order = ui.state.system.component_order
    values = [editor.values(q)["wxyz".index(letter)] for letter in order]
    tip = "What the object really holds: w = cos(angle/2), and (x, y, z) = axis × sin(angle/2)."
    if not widgets.collapsing_section(
        ui, "quaternion", "Quaternion", tip, True, f"{order} {format_precise_list(values, ' ')}"
    ):
        return
    if change := number_field.row(ui, "q", values, tip, FieldStyle(), order):
        ui.state.apply_editor(editor, "wxyz".index(order[change[0]]), change[1])

    is_unit = abs(abs(q) - 1) < 1e-9
    look = FieldStyle(letter="|q|", colour=ui.palette.muted if is_unit else ui.palette.warning)
    tip = "The length. Only at 1 does q p q* turn without scaling."
    length = number_field.number(ui, "length", abs(q), widgets.column_width(4), tip, look)
    if length is not None:
        ui.state.update_in_convention(replace(item, orientation=q.normalized() * max(length, SHORTEST)))
    names = ("normalise", "negate", "invert", "reset")
    imgui.same_line()
    widths = [imgui.calc_text_size(name.capitalize()).x for name in names]
    spare = widgets.column_width(len(names)) - sum(widths) / len(names)
    imgui.push_style_var(imgui.StyleVar_.frame_padding, (0, imgui.get_style().frame_padding.y))
    for index, (name, width) in enumerate(zip(names, widths, strict=True)):
        if index:
            imgui.same_line()
        action_button(ui, EDIT[name], max(1, int(width + spare)))
    imgui.pop_style_var()
    problem_note(ui, editor.error)
    if not is_unit and not editor.error:
        widgets.note(
            ui, "Its length is not 1. The model turns as if it were; a bare q p q* would also scale by |q|²."
        )
