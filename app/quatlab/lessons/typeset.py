"""Lays out formulas, with their matrices, and prose, as labels and lines in the draw list."""

import re
from collections.abc import Sequence
from dataclasses import replace

from quatlab.cameras.projection import Point
from quatlab.draw.drawlist import Label, TextRun, View
from quatlab.draw.label_layout import measure
from quatlab.draw.line_breaks import breaks_without_space, split_at_break_points
from quatlab.draw.palette import Palette
from quatlab.lessons.markup import Element, Grid

FORMULA_FONT_SIZE = 23.0  # A formula's font size, in points.
CELL_SCALE = 0.8  # Of the text in a grid, against the rest of its formula.
# These are multiples of the formula's font size.
LINE_HEIGHT = 1.45
ROW_HEIGHT = 1.02
GRID_PADDING = 0.5  # Above and below, together.
# These are multiples of a cell's font size.
COLUMN_GAP = 0.75
MINUS_WIDTH = 0.58
# These are points.
GRID_MARGIN = 6.0  # On each side.
BRACKET_WIDTH = 5

MIN_SCALE = 0.2
TEXT_MIDDLE = 0.52  # How far down its box a line of text looks centred.


def _scaled(runs: Sequence[TextRun], scale: float) -> tuple[TextRun, ...]:
    return tuple(replace(run, size=run.size * scale) for run in runs)


def _width(runs: tuple[TextRun, ...]) -> float:
    return measure(runs)[0] if runs else 0.0


def _column_gap(scale: float) -> float:
    return COLUMN_GAP * FORMULA_FONT_SIZE * CELL_SCALE * scale


def _column_widths(grid: Grid, scale: float) -> list[float]:
    """The width of each column, with its gap.

    A column of decimals keeps room for a minus sign, so that it holds still as they change.
    """
    widths = [0.0] * max(map(len, grid.rows))
    gap = _column_gap(scale)
    for row in grid.rows:
        for column, cell in enumerate(row):
            width = _width(_scaled(cell, scale * CELL_SCALE))
            is_unsigned_decimal = len(cell) == 1 and cell[0].text[:1].isdigit() and "." in cell[0].text
            if is_unsigned_decimal:
                width += MINUS_WIDTH * FORMULA_FONT_SIZE * CELL_SCALE * scale
            widths[column] = max(widths[column], width + gap)
    return widths


def formula_size(formula: Sequence[Element], scale: float = 1.0) -> Point:
    """The width and height of a formula."""
    runs = [element for element in formula if isinstance(element, TextRun)]
    grids = [element for element in formula if isinstance(element, Grid)]
    grid_widths = [sum(_column_widths(grid, scale)) + 2 * GRID_MARGIN * scale for grid in grids]
    grid_heights = [ROW_HEIGHT * len(grid.rows) + GRID_PADDING for grid in grids]
    width = _width(_scaled(runs, scale)) + sum(grid_widths)
    height = scale * FORMULA_FONT_SIZE * max([LINE_HEIGHT, *grid_heights])
    return width, height


def scales_to_fit(formulas: Sequence[Sequence[Element]], max_size: Point) -> list[float]:
    """A scale for each formula, so that a stack of them fits a size.

    All shrink together to fit the height. One that is still too wide shrinks further by itself.
    """
    max_width, max_height = max_size
    sizes = [formula_size(formula) for formula in formulas]
    total_height = sum(height for _, height in sizes)
    common_scale = min(1.0, max_height / max(1.0, total_height))
    scales = [min(common_scale, max_width / max(width, 1)) for width, _ in sizes]
    return [max(MIN_SCALE, scale) for scale in scales]


def wrap_prose(runs: Sequence[TextRun], max_width: float) -> list[tuple[TextRun, ...]]:
    """Break prose into lines that fit a width."""
    if not runs:
        return []
    lines = []
    line: tuple[TextRun, ...] = ()
    for run in runs:
        for text in split_at_break_points(run.text):
            word = replace(run, text=text)
            if line and _may_break(line[-1].text, text) and _width((*line, word)) > max_width:
                lines.append(line)
                line = ()
            line += (word,)
    lines.append(line)
    return lines


def _may_break(before: str, after: str) -> bool:
    """Whether a line may end between two pieces of text. A change of style within a word is no such place."""
    return before[-1] == " " or breaks_without_space(before[-1], after[0])


def draw_formula(
    overlay: View, formula: Sequence[Element], left: float, middle: float, scale: float, palette: Palette
) -> None:
    """Draw a formula, starting at x = `left` and centred on y = `middle`."""
    runs: list[TextRun] = []  # Those between two grids make one label.
    for element in formula:
        if isinstance(element, TextRun):
            runs.append(element)
        else:
            left = _draw_runs(overlay, runs, left, middle, scale)
            runs = []
            margin = GRID_MARGIN * scale
            left = _draw_grid(overlay, element, left + margin, middle, scale, palette) + margin
    _draw_runs(overlay, runs, left, middle, scale)


def _draw_runs(overlay: View, runs: list[TextRun], left: float, middle: float, scale: float) -> float:
    """Draw text, and return its right edge."""
    if not runs:
        return left
    scaled = _scaled(runs, scale)
    overlay.labels.append(Label(scaled, (left, middle, 0.0), align=(0, TEXT_MIDDLE), halo=False))
    return left + _width(scaled)


def _draw_grid(
    overlay: View, grid: Grid, left: float, middle: float, scale: float, palette: Palette
) -> float:
    """Draw a grid with its cells aligned right, and return its right edge."""
    widths = _column_widths(grid, scale)
    row_height = ROW_HEIGHT * FORMULA_FONT_SIZE * scale
    top = middle - row_height * len(grid.rows) / 2
    for row_index, row in enumerate(grid.rows):
        y = top + row_height * (row_index + 0.5)
        for column, cell in enumerate(row):
            if cell:
                x = left + sum(widths[: column + 1]) - _column_gap(scale) / 2
                runs = _scaled(cell, scale * CELL_SCALE)
                overlay.labels.append(Label(runs, (x, y, 0.0), align=(1, TEXT_MIDDLE), halo=False))
    right = left + sum(widths)
    if not _has_words(grid):
        bottom = 2 * middle - top
        _draw_bracket(overlay, left, left + BRACKET_WIDTH * scale, top, bottom, palette)
        _draw_bracket(overlay, right, right - BRACKET_WIDTH * scale, top, bottom, palette)
    return right


def _has_words(grid: Grid) -> bool:
    """Whether a grid has four letters in a row. It is then a table, and not a matrix with brackets."""
    return any(re.search("[a-z]{4}", run.text) for row in grid.rows for cell in row for run in cell)


def _draw_bracket(
    overlay: View, x: float, tips_x: float, top: float, bottom: float, palette: Palette
) -> None:
    overlay.line([(tips_x, top, 0), (x, top, 0), (x, bottom, 0), (tips_x, bottom, 0)], palette.muted, 1.3)
