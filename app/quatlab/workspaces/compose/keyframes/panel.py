"""The Keyframes page's panels: the keyframes, the choice of methods, and a plot of their speeds."""

from functools import partial

import numpy as np
from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui, implot

from quatlab.rotation import Quaternion
from quatlab.scene.keyframes import INTERPOLATION_METHODS, SAMPLES_PER_SEGMENT, angular_speeds
from quatlab.ui import plots, reorder, rotation_rows, widgets
from quatlab.ui.actions.action import action_button
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.context import Ui
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.workspaces.compose.keyframes.page import KeyframesPage
from quatlab.workspaces.compose.keyframes.picture import method_colour


def keyframes_panel(ui: Ui, page: KeyframesPage) -> None:
    """Draw the keyframes, to edit and reorder, and a checkbox for each method."""
    state = ui.state
    keys = state.document.keyframes
    imgui.begin_child("keyframes")
    widgets.note(ui, f"One keyframe a second, as {state.system.title}'s Euler angles.")
    edited = reorder.reorderable_rows(ui, "keyframe", keys, partial(_keyframe_row, ui, page))
    width = widgets.column_width(2)
    label = f"{icons.ICON_FA_PLUS}  Add a keyframe###add key"
    if widgets.button(label, "Add the selected object's rotation.", width):
        edited.append(state.selected.orientation.normalized() if state.selected else Quaternion.identity())
    if tuple(edited) != keys:
        with ui.reporting_errors():
            page.set_keys(edited)
    imgui.same_line()
    action_button(ui, EDIT["paste"], width, label="Paste a keyframe")

    widgets.heading(ui, "Methods")
    for method in INTERPOLATION_METHODS:
        is_shown = method in page.methods
        is_ticked = widgets.checkbox(
            method.name, method.description, is_shown, method_colour(method, ui.palette)
        )
        if is_ticked != is_shown:
            page.toggle_method(method)
    imgui.end_child()


def _keyframe_row(ui: Ui, page: KeyframesPage, index: int, q: Quaternion) -> Quaternion | None:
    """Draw one keyframe. Returns it as edited, or None if it was removed."""
    if widgets.button(f"{index + 1}##go {index}", "Go to this keyframe.", ui.px(30)):
        page.playhead.seek(index)
    imgui.same_line()
    edited = rotation_rows.euler_row(ui, f"key {index}", q, page.editors[index], right_margin=ui.px(32))
    if edited != q:
        page.playhead.seek(index)
    widgets.align_right(imgui.get_frame_height())
    can_remove = len(ui.state.document.keyframes) > 2
    tip = "Remove this keyframe. At least two must stay."
    if widgets.icon_button(ui, icons.ICON_FA_TRASH, f"key {index} remove", tip, enabled=can_remove):
        return None
    return edited


def keyframes_bottom_panel(ui: Ui, page: KeyframesPage) -> None:
    """Draw the playback bar, and below it the plot of speeds."""
    playback_bar(ui, page, segments=int(page.duration))
    with plots.plot(ui, "speeds", (-1, -1)) as visible:
        if visible:
            _plot_speeds(ui, page)


def _plot_speeds(ui: Ui, page: KeyframesPage) -> None:
    """Plot each method's angular speed against time. A press in the plot moves the playhead."""
    state = ui.state
    unit = "°/s" if state.settings.degrees else "rad/s"
    scale = 180 / np.pi if state.settings.degrees else 1
    curves = {
        method: np.multiply(angular_speeds(method, state.document.keyframes, state.system), scale)
        for method in page.methods
    }
    max_speed = max(speeds.max() for speeds in curves.values())
    top = 1.1 * max_speed if max_speed else 1
    implot.setup_axes("", f"speed, {unit}")
    implot.setup_axes_limits(0, page.duration, 0, top, implot.Cond_.always)
    for method, speeds in curves.items():
        times = (np.arange(len(speeds)) + 0.5) / SAMPLES_PER_SEGMENT  # Each lies between two samples.
        plots.line(ui, method.name, times, speeds, method_colour(method, ui.palette))
    plots.vertical_line(ui, page.playhead.time, ui.palette.text)
    if implot.is_plot_hovered() and imgui.is_mouse_down(imgui.MouseButton_.left):
        page.playhead.seek(implot.get_plot_mouse_pos().x)


UI = PageUi(keyframes_panel, keyframes_bottom_panel, bottom_height=170)
