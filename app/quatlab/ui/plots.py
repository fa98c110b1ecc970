"""Plots in the house style, through ImPlot."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from imgui_bundle import ImVec2, ImVec4, implot
from numpy.typing import ArrayLike

from quatlab.draw.palette import Colour, faded
from quatlab.ui.context import Ui
from quatlab.ui.theme import TRANSPARENT, using_font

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
