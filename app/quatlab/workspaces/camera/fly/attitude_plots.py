"""The Fly page's bottom panel: live plots of yaw, pitch, roll and |q| - 1."""

from imgui_bundle import imgui

from quatlab.ui import plots, widgets
from quatlab.ui.context import Ui
from quatlab.ui.playback import playback_bar
from quatlab.workspaces.camera.fly.page import HISTORY_SECONDS, FlyPage

# The trajectory's columns that are plotted. Each plot shows at least this much on either side of zero.
MIN_PLOT_EXTENTS = {"yaw": 10, "pitch": 10, "roll": 10, "drift": 1e-15}


def fly_bottom_panel(ui: Ui, page: FlyPage) -> None:
    """Draw the plots, with a curve for each camera: over a whole replay, or the last of live flight."""
    if page.replay:
        playback_bar(ui, page)
    time_span = (0, page.duration) if page.replay else (page.time - HISTORY_SECONDS, page.time)
    trajectories = [slot.trajectory for slot in page.slots]
    width = widgets.column_width(len(MIN_PLOT_EXTENTS))
    for name, min_extent in MIN_PLOT_EXTENTS.items():
        sign = ui.state.system.yaw_pitch_roll_signs.get(name, 1)
        latest = sign * trajectories[0].column(name)[-1]
        title = f"|q| − 1  {latest:z.1e}" if name == "drift" else f"{name}  {latest:z.1f}°"
        curves = [
            (trajectory.column("time"), sign * trajectory.column(name), ui.palette.series_colour(index))
            for index, trajectory in enumerate(trajectories)
        ]
        plots.small_plot(ui, name, title, curves, time_span, min_extent, width)
        imgui.same_line()
