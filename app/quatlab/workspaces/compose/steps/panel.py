"""The Steps page's panels: the list of steps, their product, and the playback bar."""

from dataclasses import replace
from functools import partial
from math import pi

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.draw.drawlist import TextRun
from quatlab.draw.palette import Colour
from quatlab.rotation import Vector, vectors
from quatlab.scene.steps import RotationStep
from quatlab.ui import number_field, reorder, rotation_rows, widgets
from quatlab.ui.actions.action import action_button
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.workspaces.compose.steps.page import StepsPage
from quatlab.workspaces.compose.steps.picture import product_formula

NEW_STEP_ANGLE = pi / 4
FRAME_BUTTONS = (
    ("world", "About a fixed axis: it multiplies on the left."),
    ("local", "About the model's own axis, as the steps before left it: it multiplies on the right."),
)
AXIS_BUTTONS = [(letter, f"Turn about {letter}.") for letter in "xyz"]


def steps_panel(ui: Ui, page: StepsPage) -> None:
    """Draw the steps, to edit and reorder, and then their product."""
    steps = ui.state.document.steps
    to_world = ui.state.system.to_world
    imgui.begin_child("steps")
    widgets.note(ui, "The steps are done from the top down.")
    edited = reorder.reorderable_rows(ui, "step", steps, partial(_step_rows, ui))
    width = widgets.column_width(2)
    if widgets.button(f"{icons.ICON_FA_PLUS}  Add a step###add step", "Add a turn at the end.", width):
        axis = to_world.basis[len(steps) % 3]  # The system's x, y and z in turn.
        edited.append(RotationStep(axis, NEW_STEP_ANGLE * to_world.handedness))
    if tuple(edited) != steps:
        with ui.reporting_errors():
            page.set_steps(edited)
    imgui.same_line()
    action_button(ui, EDIT["paste"], width, label="Paste a step")
    _product_rows(ui, page)
    imgui.end_child()


def steps_bottom_panel(ui: Ui, page: StepsPage) -> None:
    """Draw the playback bar, with a mark between each step and the next."""
    playback_bar(ui, page, segments=len(page.enabled_steps))


def _step_rows(ui: Ui, index: int, step: RotationStep) -> RotationStep | None:
    """Draw one step as a row of buttons and a row of numbers. Returns it as edited, or None if removed."""
    key = f"step {index}"
    colour = ui.palette.series_colour(index)
    enabled = widgets.checkbox(f"##{key} on", "Switch this step off or on.", step.enabled, colour)
    if not enabled:
        colour = ui.palette.muted
    imgui.same_line()
    _step_symbol(ui, index, colour)
    frame_index = widgets.radio_buttons(ui, FRAME_BUTTONS, chosen=1 if step.local else 0, key=key)
    imgui.same_line()
    axis = _axis_buttons(ui, key, step.axis)
    imgui.same_line()
    inverted = step.inverted
    if widgets.toggle_button(ui, f"invert##{key} invert", "Do the opposite turn.", down=inverted):
        inverted = not inverted
    widgets.align_right(imgui.get_frame_height())
    removed = widgets.icon_button(ui, icons.ICON_FA_TRASH, f"{key} remove", "Remove this step.")

    axis = _axis_fields(ui, key, axis)
    imgui.same_line()
    angle = _angle_slider(ui, key, step.angle, colour)
    if not any(axis):
        widgets.note(ui, "With no axis, this step does nothing.", warning=True)
    if removed:
        return None
    return replace(step, axis=axis, angle=angle, local=frame_index == 1, enabled=enabled, inverted=inverted)


def _step_symbol(ui: Ui, index: int, colour: Colour) -> None:
    """Draw q with the step's number as its subscript, in a column of fixed width."""
    start = imgui.get_cursor_pos_x()
    letter = TextRun("q", colour, size=19, bold=True)
    subscript = TextRun(str(index + 1), colour, size=13, bold=True, rise=-0.25)
    widgets.styled_text(ui, [letter, subscript])
    imgui.same_line()
    imgui.set_cursor_pos_x(start + ui.px(32))


def _axis_buttons(ui: Ui, key: str, axis: Vector) -> Vector:
    """Draw buttons for the system's x, y and z, and return the axis as edited. Both are in the world."""
    basis = ui.state.system.to_world.basis
    current = basis.index(axis) if axis in basis else -1  # With -1, no button is down.
    chosen = widgets.radio_buttons(ui, AXIS_BUTTONS, current, key)
    return axis if chosen == current else basis[chosen]


def _axis_fields(ui: Ui, key: str, axis: Vector) -> Vector:
    """Draw an axis on the system's axes, and return it as edited. Both are in the world."""
    to_world = ui.state.system.to_world
    shown = to_world.inverse().vector(axis)
    tip = "The axis. Its length does not matter."
    width = widgets.column_width(6) + ui.px(5)
    edited = number_field.vector(ui, key, shown, tip, FieldStyle(decimals=2, size=15), width)
    return to_world.vector(vectors.as_vector(edited or shown))


def _angle_slider(ui: Ui, key: str, angle: float, colour: Colour) -> float:
    """Draw an angle with the system's sign, and return it as edited. Both are anticlockwise."""
    handedness = ui.state.system.to_world.handedness
    style = number_field.angle_style(ui.state.settings.degrees, low=-pi, high=pi, colour=colour)
    width = widgets.column_width(1)
    edited = number_field.number(ui, f"{key} angle", angle * handedness, width, "How far it turns.", style)
    return angle if edited is None else edited * handedness


def _product_rows(ui: Ui, page: StepsPage) -> None:
    """Draw the product as a formula, a quaternion and one turn, and what can be done with it."""
    state = ui.state
    product = page.current_rotation()
    widgets.heading(ui, "Their product")
    widgets.styled_text(ui, product_formula(page.enabled_steps, ui.palette, size=22))
    widgets.note(ui, "A world step joins on the left, a local step on the right.")
    rotation_rows.quaternion_row(ui, "product", product, "All the steps as one quaternion.")
    widgets.note(ui, f"As one turn: {rotation_rows.axis_angle_text(ui, product)}.")
    tip = "The same steps, from the bottom up."
    page.show_reversed = widgets.checkbox("Show the reversed order", tip, page.show_reversed)
    width = widgets.column_width(2)
    tip = "Make this the selected object's rotation."
    if widgets.button("Give it to the object", tip, width, enabled=state.selected is not None):
        state.set_orientation(product)
        ui.pages.show_objects()
    imgui.same_line()
    action_button(ui, EDIT["copy code"], width)


UI = PageUi(steps_panel, steps_bottom_panel)
