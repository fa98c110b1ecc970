"""Plots in the house style, through ImPlot."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from imgui_bundle import ImVec2, ImVec4, imgui, implot
from numpy.typing import ArrayLike

from quatlab.draw.palette import Colour, faded
from quatlab.rotation import Array
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import TRANSPARENT, using_font

Curve = tuple[Array, Array, Colour]  # Times, values and colour.
FLAGS = (
    implot.Flags_.no_menus
    | implot.Flags_.no_box_select
    | implot.Flags_.no_title
    | implot.Flags_.no_mouse_text
)


@contextmanager
def plot(ui: Ui, key: str, size: tuple[float, float], legend: bool = False) -> Iterator[bool]:
    """Yields whether it is on screen; nothing may be plotted if not."""
    style, palette = implot.get_style(), ui.palette
    colours = {
        "frame_bg": TRANSPARENT,
        "plot_bg": palette.bar,
        "plot_border": TRANSPARENT,
        "legend_bg": faded(palette.bar, 0.8),
        "legend_border": TRANSPARENT,
        "axis_text": palette.muted,
        "axis_grid": faded(palette.grid, 0.6),
        "axis_tick": TRANSPARENT,
    }
    for name, colour in colours.items():
        style.set_color_(implot.Col_[name], ImVec4(*colour))
    style.plot_padding, style.plot_min_size = ImVec2(0, ui.px(2)), ImVec2(1, 1)
    style.fit_padding = ImVec2(0, 0.15)
    with using_font(None, 14):
        shown = implot.begin_plot(
            f"##{key}", ImVec2(*size), FLAGS | (0 if legend else implot.Flags_.no_legend)
        )
        try:
            yield shown
        finally:
            if shown:
                implot.end_plot()


def line(ui: Ui, name: str, times: ArrayLike, values: ArrayLike, colour: Colour, width: float = 2) -> None:
    xs, ys = (np.ascontiguousarray(numbers, dtype=float) for numbers in (times, values))
    implot.plot_line(name, xs, ys, implot.Spec(line_color=ImVec4(*colour), line_weight=width * ui.scale))


def vertical_line(ui: Ui, time: float, colour: Colour) -> None:
    spec = implot.Spec(line_color=ImVec4(*colour), line_weight=1.5 * ui.scale, flags=implot.ItemFlags_.no_fit)
    implot.plot_inf_lines("##now", np.array([float(time)]), spec)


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
    with plot(ui, key, (width, -1)) as shown:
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
                line(ui, f"##{index}", times, heights, colour, 1.6)
            if now is not None:
                vertical_line(ui, now, ui.palette.text)
    imgui.end_group()
