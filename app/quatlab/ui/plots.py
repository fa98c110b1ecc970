"""Line plots in the theme's colours, drawn with ImPlot."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

import numpy as np
from imgui_bundle import ImVec2, ImVec4, imgui, implot
from numpy.typing import ArrayLike

from quatlab.draw.palette import Colour, Palette, faded
from quatlab.rotation import Array
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.theme import TRANSPARENT, using_font

Curve = tuple[Array, Array, Colour]  # Times, values and colour.
PLOT_FLAGS = int(
    implot.Flags_.no_menus
    | implot.Flags_.no_box_select
    | implot.Flags_.no_title
    | implot.Flags_.no_mouse_text
)
TITLE_HEIGHT = 19  # In points.
MIN_TIME_SPAN = 1e-3
Y_MARGIN = 0.08  # Above and below the curves, as a fraction of their range.
EXPONENT_BELOW = 1e-9  # A plot on a smaller scale than this writes its ticks with exponents.


def apply_style(palette: Palette, scale: float) -> None:
    """Set ImPlot's whole style."""
    style = implot.get_style()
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
    style.plot_padding = ImVec2(0, round(2 * scale))
    style.plot_min_size = ImVec2(1, 1)
    style.fit_padding = ImVec2(0, 0.15)


@contextmanager
def plot(ui: Ui, key: str, size: tuple[float, float], legend: bool = False) -> Iterator[bool]:
    """An empty plot to draw in. Yields whether it is on screen: if not, nothing may be plotted.

    A width or height of -1 fills the room that is left.
    """
    flags = PLOT_FLAGS if legend else PLOT_FLAGS | implot.Flags_.no_legend.value
    with using_font(None, 14):
        visible = implot.begin_plot(f"##{key}", ImVec2(*size), flags)
        try:
            yield visible
        finally:
            if visible:
                implot.end_plot()


def line(ui: Ui, name: str, times: ArrayLike, values: ArrayLike, colour: Colour, width: float = 2) -> None:
    """Draw a curve in the current plot."""
    xs = np.ascontiguousarray(times, dtype=float)
    ys = np.ascontiguousarray(values, dtype=float)
    implot.plot_line(name, xs, ys, _line_spec(colour, width * ui.scale))


@lru_cache(maxsize=64)
def _line_spec(colour: Colour, width: float) -> implot.Spec:
    return implot.Spec(line_color=ImVec4(*colour), line_weight=width)


def vertical_line(ui: Ui, time: float, colour: Colour) -> None:
    """Mark a moment in the current plot."""
    spec = implot.Spec(line_color=ImVec4(*colour), line_weight=1.5 * ui.scale, flags=implot.ItemFlags_.no_fit)
    implot.plot_inf_lines("##now", np.array([float(time)]), spec)


def small_plot(
    ui: Ui,
    key: str,
    title: str,
    curves: Sequence[Curve],
    span: tuple[float, float],
    min_extent: float,
    width: float,
    now: float | None = None,
    title_colour: Colour | None = None,
    signed: bool = False,
) -> None:
    """Draw a titled plot of curves over a `span` of time. With `now`, a line marks that moment.

    The y axis reaches at least to `min_extent`, so that rounding noise stays flat; and as far below zero, if
    the values are `signed` or any is negative. A NaN leaves a gap.
    """
    imgui.begin_group()
    top = imgui.get_cursor_pos_y()
    with using_font(ui.fonts.mono, 14):
        size = min(14, int(14 * (width - ui.px(6)) / max(1.0, imgui.calc_text_size(title).x)))
    with using_font(ui.fonts.mono, max(size, 1)):
        widgets.text(title, title_colour or ui.palette.text)
    imgui.set_cursor_pos_y(top + ui.px(TITLE_HEIGHT))
    with plot(ui, key, (width, -1)) as visible:
        if visible:
            _set_up_axes(curves, span, min_extent, signed)
            for index, (times, values, colour) in enumerate(curves):
                line(ui, f"##{index}", times, values, colour, width=1.6)
            if now is not None:
                vertical_line(ui, now, ui.palette.text)
    imgui.end_group()


def _set_up_axes(curves: Sequence[Curve], span: tuple[float, float], min_extent: float, signed: bool) -> None:
    """Fit a small plot's axes to its curves."""
    all_values = np.concatenate([[0.0], *(values for _, values, _ in curves)])
    all_values = all_values[np.isfinite(all_values)]
    low = float(all_values.min())
    reaches_below_zero = signed or low < 0
    low = min(low, -min_extent if reaches_below_zero else 0.0)
    high = max(float(all_values.max()), min_extent)
    margin = Y_MARGIN * (high - low)
    start, end = span
    end = max(end, start + MIN_TIME_SPAN)
    implot.setup_axes("", "", x_flags=implot.AxisFlags_.no_tick_labels, y_flags=0)
    implot.setup_axis_format(implot.ImAxis_.y1, "%.0e" if min_extent < EXPONENT_BELOW else "%g")
    implot.setup_axes_limits(start, end, low - margin, high + margin, implot.Cond_.always)
