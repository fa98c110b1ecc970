"""The section for the quaternion itself."""

from dataclasses import replace

from imgui_bundle import imgui

from quatlab.notation.numbers import format_precise_list
from quatlab.rotation import Quaternion
from quatlab.scene.objects import SceneObject
from quatlab.ui import number_field, widgets
from quatlab.ui.actions.action import action_button
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.workspaces.inspect.rotation.editor_error import editor_error_note

MIN_LENGTH = 0.001  # For the length's field, since zero would lose the rotation.
UNIT_TOLERANCE = 1e-9
FLOAT32_TOLERANCE = 1e-5  # For a model's node, which its file stores with seven digits.
BUTTON_ACTIONS = ("normalise", "negate", "invert", "reset")


def has_unit_length(q: Quaternion) -> bool:
    """Whether the panel should treat q's length as 1."""
    return abs(abs(q) - 1) < UNIT_TOLERANCE


def quaternion_section(ui: Ui, item: SceneObject) -> None:
    """Draw the components and the length, to edit, and the buttons that act on the quaternion."""
    q = item.orientation
    editor = ui.state.editors.components
    order = ui.state.system.component_order
    editor_indices = ["wxyz".index(letter) for letter in order]
    wxyz = editor.values(q)
    values = [wxyz[index] for index in editor_indices]
    tip = "What the object really holds: w = cos(angle/2), and (x, y, z) = axis × sin(angle/2)."

    def copy_text() -> str:
        return f"{order} {format_precise_list(values, ' ')}"

    if not widgets.collapsing_section(
        ui, "quaternion", "Quaternion", tip, open_at_first=True, copy_text=copy_text
    ):
        return
    if edit := number_field.row(ui, "q", values, tip, FieldStyle(), letters=order):
        ui.state.apply_editor(editor, editor_indices[edit.position], edit.value)

    is_unit = abs(abs(q) - 1) < FLOAT32_TOLERANCE if item.is_node else has_unit_length(q)
    style = FieldStyle(letter="|q|", colour=ui.palette.muted if is_unit else ui.palette.warning)
    tip = "The length. Only at 1 does q p q* turn without scaling."
    length = number_field.number(ui, "length", abs(q), widgets.column_width(4), tip, style)
    if length is not None:
        ui.state.update_in_convention(replace(item, orientation=q.normalized() * max(length, MIN_LENGTH)))
    imgui.same_line()
    _buttons(ui)

    editor_error_note(ui, editor)
    if not is_unit and not editor.error:
        widgets.note(
            ui, "Its length is not 1. The model turns as if it were; a bare q p q* would also scale by |q|²."
        )


def _buttons(ui: Ui) -> None:
    """Fill the rest of the row with the buttons, each with the same padding round its label."""
    actions = [EDIT[name] for name in BUTTON_ACTIONS]
    label_widths = [imgui.calc_text_size(action.label).x for action in actions]
    padding = widgets.column_width(len(actions)) - sum(label_widths) / len(actions)
    imgui.push_style_var(imgui.StyleVar_.frame_padding, (0, imgui.get_style().frame_padding.y))
    for index, (action, label_width) in enumerate(zip(actions, label_widths, strict=True)):
        if index:
            imgui.same_line()
        action_button(ui, action, width=max(1, int(label_width + padding)))
    imgui.pop_style_var()
