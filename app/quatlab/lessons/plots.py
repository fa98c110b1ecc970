"""A view that is a graph: where its points go, and its axes."""

from math import ceil, floor, log10
from typing import NamedTuple

from quatlab.cameras.projection import Point
from quatlab.draw.drawlist import Label, TextRun, View
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import Palette, faded
from quatlab.rotation import Vector

# These are in points.
LEFT_MARGIN = 62
RIGHT_MARGIN = 24
TOP_MARGIN = 40
BOTTOM_MARGIN = 56
TICK_SPACING = 55  # At least.
TICK_FONT_SIZE = 17


class PlotArea(NamedTuple):
    """The ranges of a graph, and the box of its view that they fill."""

    ranges: tuple[float, ...]  # The lowest and highest x, and then y.
    box: Box

    @classmethod
    def in_view(cls, ranges: tuple[float, ...], size: Point) -> "PlotArea":
        width = max(size[0] - LEFT_MARGIN - RIGHT_MARGIN, 1)
        height = max(size[1] - TOP_MARGIN - BOTTOM_MARGIN, 1)
        return cls(ranges, Box(LEFT_MARGIN, TOP_MARGIN, width, height))

    def position(self, x: float, y: float) -> Vector:
        """Where a point is in the view. One that is far outside is brought to just beyond the view's edge."""
        low_x, high_x, low_y, high_y = self.ranges
        across = min(max((x - low_x) / (high_x - low_x), -1), 2)
        down = min(max((high_y - y) / (high_y - low_y), -1), 2)
        return self.box.left + across * self.box.width, self.box.top + down * self.box.height, 0.0

    def draw_axes(self, view: View, palette: Palette, x_label: list[TextRun], y_label: list[TextRun]) -> None:
        """Draw a grid with its numbers, and the names of the axes."""
        low_x, high_x, low_y, high_y = self.ranges
        left, top, width, height = self.box

        def write(runs: list[TextRun], x: float, y: float, align: Point) -> None:
            if runs:
                view.labels.append(Label(tuple(runs), (x, y, 0.0), align=align, halo=False))

        def number(value: float) -> list[TextRun]:
            return [TextRun(f"{value:zg}".replace("-", "−"), palette.muted, TICK_FONT_SIZE)]

        for value in _ticks(low_x, high_x, width):
            foot = self.position(value, low_y)
            view.line([foot, self.position(value, high_y)], faded(palette.grid, 0.7), 1)
            write(number(value), foot[0], foot[1] + 6, align=(0.5, 0))
        for value in _ticks(low_y, high_y, height):
            start = self.position(low_x, value)
            view.line([start, self.position(high_x, value)], faded(palette.grid, 0.7), 1)
            write(number(value), start[0] - 8, start[1], align=(1, 0.5))
        view.line(self.box.outline()[[0, 3, 2]], palette.muted, 1.4)
        write(x_label, left + width / 2, top + height + 28, align=(0.5, 0))
        write(y_label, 22, top - 14, align=(0, 1))


def _ticks(low: float, high: float, length: float) -> list[float]:
    """Round numbers in a range, as many as there is room for along a length in points."""
    least_step = (high - low) / max(length / TICK_SPACING, 2)
    power = 10 ** floor(log10(least_step))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least_step)
    return [index * step for index in range(ceil(low / step - 1e-9), floor(high / step + 1e-9) + 1)]
