"""Live plots of yaw, pitch, roll and |q| - 1."""

from collections.abc import Sequence

import numpy as np
from imgui_bundle import imgui, implot

from quatlab.cameras.replay import Trajectory
from quatlab.draw.palette import Colour
from quatlab.rotation import Array
from quatlab.studio.pages.fly import HISTORY_SECONDS
from quatlab.ui import plots, widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_font
from quatlab.ui.transport import transport

Curve = tuple[Array, Array, Colour]
LEAST_SPANS = {"yaw": 10, "pitch": 10, "roll": 10, "drift": 1e-15}


def fly_strip(ui: Ui) -> None:
    page = ui.studio.fly
    if page.replay:
        transport(ui)
    span = (0, page.duration) if page.replay else (page.time - HISTORY_SECONDS, page.time)
    attitude_plots(
        ui,
        [(seat.trajectory, ui.palette.series_colour(index)) for index, seat in enumerate(page.slots)],
        span,
    )


def attitude_plots(ui: Ui, tracks: Sequence[tuple[Trajectory, Colour]], span: tuple[float, float]) -> None:
    width = widgets.column_width(len(LEAST_SPANS))
    for name, least in LEAST_SPANS.items():
        sign = ui.studio.system.flight_signs.get(name, 1)
        now = sign * tracks[0][0].column(name)[-1]
        title = f"|q| − 1  {now:z.1e}" if name == "drift" else f"{name}  {now:z.1f}°"
        curves = [(track.column("time"), sign * track.column(name), colour) for track, colour in tracks]
        small_plot(ui, name, title, curves, span, least, width)
        imgui.same_line()


def small_plot(
    ui: Ui,
    key: str,
    title: str,
    curves: Sequence[Curve],
    span: tuple[float, float],
    least: float,
    width: float,
    now: float | None = None,
) -> None:
    """It shows at least ±`least`, so that rounding noise stays flat."""
    imgui.begin_group()
    with using_font(ui.fonts.mono, 14):
        # A live plot's title has the first curve's value.
        widgets.text(title, curves[0][2] if now is None and len(curves) > 1 else ui.palette.text)
    with plots.plot(ui, key, (width, -1)) as shown:
        if shown:
            values = np.concatenate([curve[1] for curve in curves])
            low, high = (
                min(values.min(), -least * (values.min() < 0 or now is None)),
                max(values.max(), least),
            )
            implot.setup_axes("", "", implot.AxisFlags_.no_tick_labels, 0)
            implot.setup_axis_format(implot.ImAxis_.y1, "%.0e" if least < 1e-9 else "%g")
            margin = 0.08 * (high - low)
            implot.setup_axes_limits(
                span[0], max(span[1], span[0] + 1e-3), low - margin, high + margin, implot.Cond_.always
            )
            for index, (times, heights, colour) in enumerate(curves):
                plots.line(ui, f"##{index}", times, heights, colour, 1.6)
            if now is not None:
                plots.vertical_line(ui, now, ui.palette.text)
    imgui.end_group()
