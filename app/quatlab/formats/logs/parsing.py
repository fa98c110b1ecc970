"""From lines to numbers. Whole blocks go through numpy; only one with a fault is read line by line."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.logs.layout import LogLayout
from quatlab.formats.logs.sources import Cells, Source, Table
from quatlab.formats.table import number
from quatlab.notation.limits import quoted
from quatlab.recordings.log import Stamps
from quatlab.rotation import Array, rows

LEAST_BLOCK = 24
STAMP_TYPES = {"whole": "i8", "decimal": "f8", "long": "S32"}


class Block(NamedTuple):
    rotations: Array  # As the columns hold them.
    positions: Array
    stamps: Stamps


class RowParser:
    def __init__(self, source: Source, layout: LogLayout, skip: Callable[[int, str], None]) -> None:
        self._source, self._layout, self._skip = source, layout, skip

    def blocks(self, lines: Sequence[str], first: int) -> list[Block]:
        """`first` is the number of the first of these lines."""
        if (
            isinstance(self._source, Table)
            and len(lines) >= LEAST_BLOCK
            and self._layout.time_format.style != "date"
        ):
            try:
                return [self._whole(self._source, lines)]
            except (ValueError, IndexError, OverflowError, Warning):
                step = len(lines) // 16 + 1
                return [
                    block
                    for start in range(0, len(lines), step)
                    for block in self.blocks(lines[start : start + step], first + start)
                ]
        found = []
        for place, line in enumerate(lines, first):
            try:
                cells = self._source.cells(line)
                if cells is not None and self._is_in_track(cells):
                    found.append((place, *self._row(cells)))
            except InputError as error:
                self._skip(place, str(error))
        return self._gathered(found)

    def finish(self, place: int) -> list[Block]:
        try:
            cells = self._source.finish()
            if not cells or not self._is_in_track(cells):
                return []
            return self._gathered([(place, *self._row(cells))])
        except InputError as error:
            self._skip(place, str(error))
            return []

    def _is_in_track(self, cells: Cells) -> bool:
        row_filter = self._layout.row_filter
        return row_filter is None or row_filter.accepts(cells)

    def _whole(self, source: Table, lines: Sequence[str]) -> Block:
        layout, clock, separator = self._layout, self._layout.time_format, source.dialect.separator
        types = dict.fromkeys(range(source.width), "U1") | dict.fromkeys(
            (*layout.rotation, *layout.position), "f8"
        )
        types |= {} if clock.column is None else {clock.column: STAMP_TYPES[clock.style]}
        types |= {} if clock.nanos is None else {clock.nanos: "i8"}
        if separator != "," and "," in lines[0]:
            lines = [line.replace(",", ".") for line in lines]
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            dtype = [(str(column), kind) for column, kind in types.items()]
            table = np.loadtxt(
                lines, dtype, comments=None, delimiter=separator or None, quotechar='"', ndmin=1
            )
        rotations, positions = (
            np.array([table[str(column)] for column in columns]).reshape(-1, len(table)).T
            for columns in (layout.rotation, layout.position)
        )
        stamps = (
            np.zeros(len(table), np.int64)
            if clock.column is None
            else clock.read_column(table[str(clock.column)])
        )
        if any(faulty.any() for faulty in faults(layout.kind, rotations).values()) or _has_remarks(
            table, types[0]
        ):
            raise ValueError
        return Block(
            rotations,
            positions,
            stamps if clock.nanos is None else stamps + table[str(clock.nanos)] * clock.nanos_unit,
        )

    def _row(self, cells: Cells) -> tuple[list[float], list[float], int]:
        layout, clock = self._layout, self._layout.time_format

        def cell(column: int) -> str:
            return cells[column] if column < len(cells) else ""

        def refusal(column: int) -> InputError:
            return InputError(
                f"{self._source.sample.title(column)[:40]} is "
                f"{quoted(cell(column)) if cell(column) else 'empty'}"
            )

        rotation = []
        for column in layout.rotation:
            if (value := number(cell(column))) is None:
                raise refusal(column)
            rotation.append(value)
        stamp = 0 if clock.column is None else clock.read(cell(clock.column))
        if stamp is None:
            raise refusal(clock.column or 0)
        if clock.nanos is not None:
            if (nanos := number(cell(clock.nanos))) is None or abs(nanos) > 2e9:
                raise refusal(clock.nanos)
            stamp += int(nanos) * clock.nanos_unit
        return (
            rotation,
            [np.nan if (value := number(cell(column))) is None else value for column in layout.position],
            stamp,
        )

    def _gathered(self, found: list[tuple[int, list[float], list[float], int]]) -> list[Block]:
        if not found:
            return []
        places, rotations, positions, stamps = map(np.array, zip(*found, strict=True))
        good = np.ones(len(places), bool)
        for reason, faulty in faults(self._layout.kind, rotations).items():
            for place in places[faulty & good]:
                self._skip(int(place), reason)
            good &= ~faulty
        return [Block(rotations[good], positions[good], stamps[good].astype(np.int64))] if good.any() else []


def _has_remarks(table: np.ndarray[tuple[int], np.dtype[np.void]], first_type: str) -> bool:
    """A row that was commented out, where the first column is not read as a number."""
    return first_type == "U1" and bool(np.isin(table["0"], ("#", "%", "/")).any())


def faults(kind: str, values: Array) -> dict[str, Any]:
    """For each reason to skip a row, which rows have it."""
    found = {"a number is not finite, or absurdly large": ~(np.abs(values) < 1e12).all(axis=1)}
    with np.errstate(all="ignore"):
        if kind in ("wxyz", "xyzw"):
            found["the quaternion is zero"] = rows.lengths(values) < 1e-9
        elif kind == "matrix":
            m = values.reshape(-1, 3, 3)
            volume = np.einsum("ij,ij->i", m[:, 0], np.cross(m[:, 1], m[:, 2]))
            found["the matrix is flat or a mirror"] = ~(volume > 1e-9 * rows.lengths(values) ** 3)
    return found


def quaternions(layout: LogLayout, values: Array, angle_unit: str) -> Array:
    if layout.kind in ("wxyz", "xyzw"):
        return values[:, [layout.kind.index(letter) for letter in "wxyz"]]
    if layout.scales:
        values = values * layout.scales
    if layout.kind == "axis-angle":
        turns = np.radians(values[:, 3:]) if angle_unit == "deg" else values[:, 3:]
        return rows.from_rotvecs(values[:, :3] / rows.lengths(values[:, :3]).clip(1e-300)[:, None] * turns)
    if layout.kind == "matrix":
        return rows.from_matrices(matrices(layout, values))
    angles, style = np.radians(values) if angle_unit == "deg" else values, layout.style
    if layout.kind == "rotvec":
        return rows.from_rotvecs(angles)
    turns = angles[:, [style.written_order.index(axis) for axis in style.order]] * list(
        map(style.sign, style.order)
    )
    return rows.from_euler(style.order, turns)


def matrices(layout: LogLayout, values: Array) -> Array:
    """For column vectors."""
    grids = values.reshape(-1, 3, 3)
    return grids.transpose(0, 2, 1) if layout.transposed else grids
