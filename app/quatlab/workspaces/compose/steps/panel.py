"""The list of steps, and their product."""

from dataclasses import replace
from functools import partial
from math import pi

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.draw.drawlist import TextRun
from quatlab.rotation import vectors
from quatlab.scene.steps import RotationStep
from quatlab.ui import number_field, reorder, rotation_rows, widgets
from quatlab.ui.actions.action import action_button
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.context import Ui
from quatlab.ui.number_field import FieldStyle
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.workspaces.compose.steps.page import StepsPage, formula

FRAMES = (
    ("world", "About a fixed axis: it multiplies on the left."),
    ("local", "About the model's own axis, as the steps before left it: it multiplies on the right."),
)
AXIS_BUTTONS = [(letter, f"Turn about {letter}.") for letter in "xyz"]


def steps_panel(ui: Ui, page: StepsPage) -> None:
    steps = ui.state.document.steps
    images = ui.state.system.to_world.basis
    imgui.begin_child("steps")
    widgets.note(ui, "The steps are done from the top down.")
    edited = reorder.reorderable_rows(ui, "step", steps, partial(_step, ui))
    width = widgets.column_width(2)
    if widgets.button(f"{icons.ICON_FA_PLUS}  Add a step###add step", "Add a turn at the end.", width):
        edited.append(RotationStep(images[len(steps) % 3], pi / 4 * ui.state.system.to_world.handedness))
    if tuple(edited) != steps:
        with ui.reporting_errors():
            page.set_steps(edited)
    imgui.same_line()
    action_button(ui, EDIT["paste"], width, "Paste a step")
    _product(ui, page)
    imgui.end_child()


def steps_bottom_panel(ui: Ui, page: StepsPage) -> None:
    playback_bar(ui, page, len(page.numbered))


def _step(ui: Ui, index: int, step: RotationStep) -> RotationStep | None:
    axes, colour, key = ui.state.system.to_world, ui.palette.series_colour(index), f"step {index}"
    enabled = widgets.checkbox(f"##{key} on", "Switch this step off or on.", step.enabled, colour)
    colour = colour if enabled else ui.palette.muted
    imgui.same_line()
    start = imgui.get_cursor_pos_x()
    widgets.styled_text(
        ui, [TextRun("q", colour, 19, True), TextRun(str(index + 1), colour, 13, True, -0.25)]
    )
    imgui.same_line()
    imgui.set_cursor_pos_x(start + ui.px(32))
    local = widgets.radio_buttons(ui, FRAMES, int(step.local), key) == 1
    imgui.same_line()
    named = axes.basis.index(step.axis) if step.axis in axes.basis else -1
    chosen = widgets.radio_buttons(ui, AXIS_BUTTONS, named, key)
    imgui.same_line()
    inverted = step.inverted ^ widgets.toggle_button(
        ui, f"invert##{key} invert", "Do the opposite turn.", step.inverted
    )
    widgets.align_right(imgui.get_frame_height())
    removed = widgets.icon_button(ui, icons.ICON_FA_TRASH, f"{key} remove", "Remove this step.")

    axis = axes.inverse().vector(axes.basis[chosen] if chosen != named else step.axis)
    tip, width = "The axis. Its length does not matter.", widgets.column_width(6) + ui.px(5)
    axis = number_field.vector(ui, key, axis, tip, FieldStyle(decimals=2, size=15), width) or axis
    imgui.same_line()
    look = number_field.angle_style(ui.state.settings.degrees, -pi, pi, colour)
    angle = number_field.number(
        ui, f"{key} angle", step.angle * axes.handedness, widgets.column_width(1), "How far it turns.", look
    )
    if not any(axis):
        widgets.note(ui, "With no axis, this step does nothing.", warning=True)
    turn = step.angle if angle is None else angle * axes.handedness
    return (
        None
        if removed
        else replace(
            step,
            axis=axes.vector(vectors.as_vector(axis)),
            angle=turn,
            local=local,
            enabled=enabled,
            inverted=inverted,
        )
    )


def _product(ui: Ui, page: StepsPage) -> None:
    state = ui.state
    widgets.heading(ui, "Their product")
    widgets.styled_text(ui, formula(page.numbered, ui.palette, 22))
    widgets.note(ui, "A world step joins on the left, a local step on the right.")
    rotation_rows.quaternion_row(ui, "product", page.current_rotation(), "All the steps as one quaternion.")
    widgets.note(ui, f"As one turn: {rotation_rows.axis_angle_text(ui, page.current_rotation())}.")
    page.with_reverse = widgets.checkbox(
        "Show the reversed order", "The same steps, from the bottom up.", page.with_reverse
    )
    width = widgets.column_width(2)
    if widgets.button(
        "Give it to the object", "Make this the selected object's rotation.", width, bool(state.selected)
    ):
        state.set_orientation(page.current_rotation())
        ui.pages.show_objects()
    imgui.same_line()
    action_button(ui, EDIT["copy code"], width)


UI = PageUi(steps_panel, steps_bottom_panel)
