"""Live plots of yaw, pitch, roll and |q| - 1."""

from collections.abc import Sequence

from imgui_bundle import imgui

from quatlab.cameras.replay import Trajectory
from quatlab.draw.palette import Colour
from quatlab.ui import plots, widgets
from quatlab.ui.context import Ui
from quatlab.ui.playback import playback_bar
from quatlab.workspaces.camera.fly.page import HISTORY_SECONDS, FlyPage

LEAST_SPANS = {"yaw": 10, "pitch": 10, "roll": 10, "drift": 1e-15}


def fly_bottom_panel(ui: Ui, page: FlyPage) -> None:
    if page.replay:
        playback_bar(ui, page)
    span = (0, page.duration) if page.replay else (page.time - HISTORY_SECONDS, page.time)
    attitude_plots(
        ui,
        [(seat.trajectory, ui.palette.series_colour(index)) for index, seat in enumerate(page.slots)],
        span,
    )


def attitude_plots(ui: Ui, tracks: Sequence[tuple[Trajectory, Colour]], span: tuple[float, float]) -> None:
    width = widgets.column_width(len(LEAST_SPANS))
    for name, least in LEAST_SPANS.items():
        sign = ui.state.system.yaw_pitch_roll_signs.get(name, 1)
        now = sign * tracks[0][0].column(name)[-1]
        title = f"|q| − 1  {now:z.1e}" if name == "drift" else f"{name}  {now:z.1f}°"
        curves = [(track.column("time"), sign * track.column(name), colour) for track, colour in tracks]
        plots.small_plot(ui, name, title, curves, span, least, width)
        imgui.same_line()
