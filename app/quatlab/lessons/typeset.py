"""Laying out lines of formulas, with their matrices, in the picture itself."""

import re
from collections.abc import Sequence
from dataclasses import replace

from quatlab.cameras.projection import Point
from quatlab.draw.drawlist import Label, TextRun, View
from quatlab.draw.label_layout import measure
from quatlab.draw.line_breaks import breaks_without_space, pieces_of
from quatlab.draw.palette import Palette
from quatlab.lessons.markup import Grid, Piece

SIZE, CELL_SIZE = 23.0, 0.8  # The second is a share of the first.
LINE, ROW, GUTTER, GAP = 1.45, 1.02, 0.75, 6.0


def _cell(runs: list[TextRun], scale: float) -> tuple[TextRun, ...]:
    return _scaled(runs, scale * CELL_SIZE)


def _scaled(runs: Sequence[TextRun], scale: float) -> tuple[TextRun, ...]:
    return tuple(replace(run, size=run.size * scale) for run in runs)


def _width(runs: tuple[TextRun, ...]) -> float:
    return measure(runs)[0] if runs else 0.0


def _columns(grid: Grid, scale: float) -> list[float]:
    """A column of decimals keeps room for a minus sign, so that it holds still as they change."""
    widths = [0.0] * max(map(len, grid.rows))
    for row in grid.rows:
        for column, cell in enumerate(row):
            unsigned = len(cell) == 1 and cell[0].text[:1].isdigit() and "." in cell[0].text
            sign = 0.58 * SIZE * CELL_SIZE * scale * unsigned
            widths[column] = max(
                widths[column], _width(_cell(cell, scale)) + sign + GUTTER * SIZE * CELL_SIZE * scale
            )
    return widths


def line_size(line: Sequence[Piece], scale: float = 1.0) -> Point:
    grids = [piece for piece in line if isinstance(piece, Grid)]
    width = _width(_scaled([piece for piece in line if isinstance(piece, TextRun)], scale))
    width += sum(sum(_columns(grid, scale)) + 2 * GAP * scale for grid in grids)
    return width, scale * SIZE * max([LINE, *(ROW * len(grid.rows) + 0.5 for grid in grids)])


def fitted_scales(lines: Sequence[Sequence[Piece]], room: Point) -> list[float]:
    sizes = [line_size(line) for line in lines]
    common = min(1.0, room[1] / max(1.0, sum(height for _, height in sizes)))
    return [max(0.2, min(common, room[0] / max(width, 1))) for width, _ in sizes]


def wrapped(runs: Sequence[TextRun], room: float) -> list[tuple[TextRun, ...]]:
    """Prose as lines that fit the room."""
    lines: list[tuple[TextRun, ...]] = [()] * bool(runs)
    for run in runs:
        for word in pieces_of(run.text):
            piece, last = replace(run, text=word), lines[-1]
            ending = last[-1].text[-1] if last else ""
            may_break = ending == " " or (ending and breaks_without_space(ending, word[0]))
            if may_break and _width((*last, piece)) > room:
                lines.append(())
            lines[-1] += (piece,)
    return lines


def set_line(
    overlay: View, line: Sequence[Piece], left: float, middle: float, scale: float, palette: Palette
) -> None:
    words: list[TextRun] = []
    for piece in [*line, Grid([])]:
        if isinstance(piece, TextRun):
            words.append(piece)
            continue
        if runs := _scaled(words, scale):
            overlay.labels.append(Label(runs, (left, middle, 0.0), align=(0, 0.52), halo=False))
            left, words = left + _width(runs), []
        if piece.rows:
            left = _set_grid(overlay, piece, left + GAP * scale, middle, scale, palette) + GAP * scale


def _set_grid(overlay: View, grid: Grid, left: float, middle: float, scale: float, palette: Palette) -> float:
    widths, pitch = _columns(grid, scale), ROW * SIZE * scale
    top, right = middle - pitch * len(grid.rows) / 2, left + sum(widths)
    for number, row in enumerate(grid.rows):
        for column, cell in (entry for entry in enumerate(row) if entry[1]):
            end = left + sum(widths[: column + 1]) - GUTTER * SIZE * CELL_SIZE * scale / 2
            anchor = end, top + pitch * (number + 0.5), 0.0
            overlay.labels.append(Label(_cell(cell, scale), anchor, align=(1, 0.52), halo=False))
    is_table = any(re.search("[a-z]{4}", run.text) for row in grid.rows for cell in row for run in cell)
    for side, inward in () if is_table else ((left, 5 * scale), (right, -5 * scale)):
        bottom = 2 * middle - top
        overlay.line(
            [(side + inward, top, 0), (side, top, 0), (side, bottom, 0), (side + inward, bottom, 0)],
            palette.muted,
            1.3,
        )
    return right
