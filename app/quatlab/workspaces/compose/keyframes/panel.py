"""The keyframes, the methods that pass through them, and a plot of their speeds."""

from functools import partial

import numpy as np
from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui, implot

from quatlab.rotation import Quaternion
from quatlab.scene import keyframes
from quatlab.scene.keyframes import INTERPOLATION_METHODS, SAMPLES_PER_SEGMENT
from quatlab.ui import plots, reorder, rotation_rows, widgets
from quatlab.ui.actions.action import action_button
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.context import Ui
from quatlab.ui.page_ui import PageUi
from quatlab.ui.playback import playback_bar
from quatlab.workspaces.compose.keyframes.page import KeyframesPage


def keyframes_panel(ui: Ui, page: KeyframesPage) -> None:
    state = ui.state
    keys = ui.state.document.keyframes
    imgui.begin_child("keyframes")
    widgets.note(ui, f"One keyframe a second, as {state.system.title}'s Euler angles.")
    edited = reorder.reorderable_rows(ui, "keyframe", keys, partial(_key, ui, page))
    width = widgets.column_width(2)
    if widgets.button(
        f"{icons.ICON_FA_PLUS}  Add a keyframe###add key", "Add the selected object's rotation.", width
    ):
        edited.append(state.selected.orientation.normalized() if state.selected else Quaternion.identity())
    if tuple(edited) != keys:
        with ui.reporting_errors():
            page.set_keys(edited)
    imgui.same_line()
    action_button(ui, EDIT["paste"], width, "Paste a keyframe")

    widgets.heading(ui, "Methods")
    for index, method in enumerate(INTERPOLATION_METHODS):
        shown = method in page.methods
        if widgets.checkbox(method.name, method.description, shown, ui.palette.series_colour(index)) != shown:
            page.toggle(method)
    imgui.end_child()


def _key(ui: Ui, page: KeyframesPage, index: int, q: Quaternion) -> Quaternion | None:
    if widgets.button(f"{index + 1}##go {index}", "Go to this keyframe.", ui.px(30)):
        page.playhead.seek(index)
    imgui.same_line()
    edited = rotation_rows.euler_row(ui, f"key {index}", q, page.editors[index], spare=ui.px(32))
    if edited != q:
        page.playhead.seek(index)
    widgets.align_right(imgui.get_frame_height())
    tip = "Remove this keyframe. At least two must stay."
    return (
        None
        if widgets.icon_button(ui, icons.ICON_FA_TRASH, f"key {index} remove", tip, page.duration > 1)
        else edited
    )


def keyframes_bottom_panel(ui: Ui, page: KeyframesPage) -> None:
    state = ui.state
    playback_bar(ui, page, int(page.duration))
    unit, factor = ("°/s", 180 / np.pi) if state.settings.degrees else ("rad/s", 1)
    with plots.plot(ui, "speeds", (-1, -1)) as shown:
        if not shown:
            return
        curves = {
            method: np.multiply(
                keyframes.angular_speeds(method, state.document.keyframes, state.system), factor
            )
            for method in page.methods
        }
        implot.setup_axes("", f"speed, {unit}")
        top = 1.1 * max(curve.max() for curve in curves.values()) or 1
        implot.setup_axes_limits(0, page.duration, 0, top, implot.Cond_.always)
        for method, curve in curves.items():
            times = (np.arange(len(curve)) + 0.5) / SAMPLES_PER_SEGMENT
            plots.line(
                ui, method.name, times, curve, ui.palette.series_colour(INTERPOLATION_METHODS.index(method))
            )
        plots.vertical_line(ui, page.playhead.time, ui.palette.text)
        if implot.is_plot_hovered() and imgui.is_mouse_down(imgui.MouseButton_.left):
            page.playhead.seek(implot.get_plot_mouse_pos().x)


UI = PageUi(keyframes_panel, keyframes_bottom_panel, bottom_height=170)
