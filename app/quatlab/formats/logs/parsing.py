"""From a log's lines to numbers, and from those to quaternions.

Whole blocks of a table go through numpy. Only a block with a fault in it is read line by line.
"""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quatlab.errors import InputError
from quatlab.formats.logs.agreement import euler_rows
from quatlab.formats.logs.android import MAX_VECTOR_LENGTH
from quatlab.formats.logs.fixed_point import read_columns
from quatlab.formats.logs.layout_types import ANGLE_KINDS, LogLayout
from quatlab.formats.logs.line_parser import Cells, LineParser
from quatlab.formats.logs.line_source import TextBlock
from quatlab.formats.logs.sample import cell_at
from quatlab.formats.logs.table_parsers import TableParser
from quatlab.formats.logs.timestamps import NeedsDigitsError
from quatlab.formats.table import COMMENT, parse_number, parse_quantity
from quatlab.formats.units import ANGLE_UNITS, split_unit
from quatlab.notation.limits import quoted
from quatlab.recordings.log import Stamps
from quatlab.rotation import Array, rows

MIN_NUMPY_LINES = 24
RETRY_PARTS = 16  # A block that numpy fails on is tried again in this many parts.
MAX_ROTATION_VALUE = 1e12
MAX_STAMP_FRACTION = 2e9
MAX_TITLE_LENGTH = 40
ZERO_QUATERNION = "the quaternion is zero"
STAMP_DTYPES = {"whole": "i8", "decimal": "f8", "exponent": "f8", "long": "S32"}
ID_DTYPE = "U100"
UNUSED_DTYPE = "U1"  # Only the first character of an unused column is kept.


class Block(NamedTuple):
    """The numbers from a run of good rows."""

    rotations: Array  # As the columns hold them.
    positions: Array  # With no columns if the log has no position.
    stamps: Stamps  # Zeros if the log has no time column.


# A line's number, rotation, position and stamp. A plain tuple, because one is made for every row.
_Row = tuple[int, list[float], list[float], int]


class RowParser:
    """Reads the numbers that a layout asks for.

    Each bad row is reported to `on_skip`, by line and reason. Rows of other tracks go to `on_other_track`.
    Parsing stops at a comment or a bad line for which `is_change` is true, and `stop_line` gives its number.
    """

    def __init__(
        self,
        line_parser: LineParser,
        layout: LogLayout,
        on_skip: Callable[[int, str], None],
        on_other_track: Callable[[Cells], None] | None = None,
        is_change: Callable[[str], bool] | None = None,
    ) -> None:
        self.stop_line: int | None = None
        self.cell_unit = ""  # The unit of angle in the cells, if the layout knows none. Others are converted.
        self._is_change = is_change
        self._line_parser = line_parser
        self._layout = layout
        self._on_skip = on_skip
        self._on_other_track = on_other_track

    def parse_lines(self, lines: Sequence[str], first_line_number: int) -> list[Block]:
        """Parse some lines, with numpy if they are enough rows of a table."""
        self.stop_line = None
        line_parser = self._line_parser
        if (
            not isinstance(line_parser, TableParser)
            or len(lines) < MIN_NUMPY_LINES
            or self._layout.time_format.style == "date"
        ):
            return self._parse_line_by_line(lines, first_line_number)
        try:
            block = self._parse_with_numpy(line_parser, lines)
            return [block] if len(block.stamps) else []
        except NeedsDigitsError:
            self._layout = replace(self._layout, time_format=replace(self._layout.time_format, style="long"))
            return self.parse_lines(lines, first_line_number)
        except (ValueError, IndexError, OverflowError, Warning):
            part_size = len(lines) // RETRY_PARTS + 1
            blocks = []
            for start in range(0, len(lines), part_size):
                blocks += self.parse_lines(lines[start : start + part_size], first_line_number + start)
                if self.stop_line is not None:
                    break
            return blocks

    def finish(self, last_line_number: int) -> list[Block]:
        """Parse the row that the end of the file completes, if there is one."""
        try:
            cells = self._line_parser.finish()
            if not cells or not self._is_in_track(cells):
                return []
            return self._to_blocks([self._parse_row(last_line_number, cells)])
        except InputError as error:
            self._on_skip(last_line_number, str(error))
            return []

    def _parse_with_numpy(self, table_parser: TableParser, lines: Sequence[str]) -> Block:
        """Parse lines all at once. Raises if any of them is not a good row."""
        layout = self._layout
        time_format = layout.time_format
        dtypes = self._column_dtypes(table_parser.width)
        table = _read_table(table_parser.plain_lines(lines), table_parser.dialect.separator, dtypes)
        if (row_filter := layout.row_filter) and row_filter.child_frame_column is not None:
            frames = np.char.strip(table[row_filter.child_frame_column])
            if not np.isin(frames, row_filter.listed_frames).all():
                raise ValueError
            is_in_track = frames == row_filter.child_frame
            table = {column: values[is_in_track] for column, values in table.items()}
            if not is_in_track.any():
                return Block(np.empty((0, 0)), np.empty((0, 0)), np.empty(0, np.int64))
        if layout.residual is not None and (table[layout.residual] < 0).any():
            raise ValueError
        row_count = len(table[layout.rotation[0]])

        def stacked(columns: Sequence[int]) -> Array:
            return np.array([table[column] for column in columns]).reshape(-1, row_count).T

        rotations = stacked(layout.rotation)
        if any(mask.any() for mask in _invalid_rows(layout.kind, rotations).values()):
            raise ValueError
        if time_format.column is None:
            stamps = np.zeros(row_count, np.int64)
        else:
            stamps = time_format.parse_column(table[time_format.column])
        if time_format.fraction_column is not None:
            stamps = stamps + table[time_format.fraction_column] * time_format.fraction_unit
        return Block(rotations, stacked(layout.position), stamps)

    def _column_dtypes(self, width: int) -> dict[int, str]:
        time_format = self._layout.time_format
        dtypes = dict.fromkeys(range(width), UNUSED_DTYPE)
        for column in (*self._layout.rotation, *self._layout.position):
            dtypes[column] = "f8"
        if self._layout.residual is not None:
            dtypes[self._layout.residual] = "f8"
        if (row_filter := self._layout.row_filter) and row_filter.child_frame_column is not None:
            dtypes[row_filter.child_frame_column] = ID_DTYPE
        if time_format.column is not None:
            dtypes[time_format.column] = STAMP_DTYPES[time_format.style]
        if time_format.fraction_column is not None:
            dtypes[time_format.fraction_column] = "i8"
        return dtypes

    def _parse_line_by_line(self, lines: Sequence[str], first_line_number: int) -> list[Block]:
        parsed_rows = []
        for line_number, line in enumerate(lines, first_line_number):
            problem = ""
            cells = None
            try:
                cells = self._line_parser.cells(line)
                if cells is not None and self._is_in_track(cells):
                    parsed_rows.append(self._parse_row(line_number, cells))
            except InputError as error:
                problem = str(error)
            is_words = problem or (cells is None and COMMENT.match(line))
            if is_words and self._is_change and self._is_change(line):
                self.stop_line = line_number
                break
            if problem:
                self._on_skip(line_number, problem)
        return self._to_blocks(parsed_rows)

    def _is_in_track(self, cells: Cells) -> bool:
        """Whether a row is one of the layout's track. Any other is reported."""
        row_filter = self._layout.row_filter
        if row_filter is None or row_filter.accepts(cells):
            return True
        first_column = self._layout.rotation[0]
        if not row_filter.rotation and parse_quantity(cell_at(cells, first_column)) is None:
            raise self._bad_cell(cells, first_column)  # It is no body's row, and may be new headings.
        if self._on_other_track:
            self._on_other_track(cells)
        return False

    def _parse_row(self, line_number: int, cells: Cells) -> _Row:
        """Parse one row. Its rotation and its time must be there, but a missing position becomes NaN."""
        residual = self._layout.residual
        if residual is not None and (parse_number(cell_at(cells, residual)) or 0) < 0:
            raise InputError("the body was lost")
        rotation = []
        for index, column in enumerate(self._layout.rotation):
            cell = cell_at(cells, column)
            value = parse_number(cell) if cell.isascii() else None
            if value is None:
                value = self._parse_with_unit(cell, index)
            if value is None:
                raise self._bad_cell(cells, column)
            rotation.append(value)
        position = []
        for column in self._layout.position:
            value = parse_quantity(cell_at(cells, column))
            position.append(np.nan if value is None else value)
        return line_number, rotation, position, self._parse_stamp(cells)

    def _parse_with_unit(self, cell: str, index: int) -> float | None:
        """A number of the rotation that may end in a unit, converted to the unit of its column."""
        layout = self._layout
        text, unit = split_unit(cell)
        value = parse_number(text)
        if value is None or not unit or layout.is_angle_unit_forced:
            return value
        if unit not in ANGLE_UNITS or layout.kind not in ANGLE_KINDS:
            return None
        if not layout.angle_unit and not self.cell_unit:
            self.cell_unit = "rad" if unit.endswith("rad") else "deg"
        column_size = ANGLE_UNITS[layout.angle_unit or self.cell_unit]
        if layout.angle_scales:
            column_size *= layout.angle_scales[index]
        return value * (ANGLE_UNITS[unit] / column_size)

    def _parse_stamp(self, cells: Cells) -> int:
        time_format = self._layout.time_format
        if time_format.column is None:
            return 0
        stamp = time_format.parse_cell(cell_at(cells, time_format.column))
        if stamp is None:
            raise self._bad_cell(cells, time_format.column)
        if time_format.fraction_column is not None:
            fraction = parse_number(cell_at(cells, time_format.fraction_column))
            if fraction is None or abs(fraction) > MAX_STAMP_FRACTION:
                raise self._bad_cell(cells, time_format.fraction_column)
            stamp += int(fraction) * time_format.fraction_unit
        return stamp

    def _bad_cell(self, cells: Cells, column: int) -> InputError:
        title = self._line_parser.sample.title(column)[:MAX_TITLE_LENGTH]
        cell = cell_at(cells, column)
        return InputError(f"{title} is {quoted(cell) if cell else 'empty'}")

    def _to_blocks(self, parsed_rows: list[_Row]) -> list[Block]:
        """One block of the rows that hold a valid rotation, or no block if none does."""
        if not parsed_rows:
            return []
        line_numbers, rotations, positions, stamps = map(np.array, zip(*parsed_rows, strict=True))
        valid = np.ones(len(parsed_rows), bool)
        for reason, invalid in _invalid_rows(self._layout.kind, rotations).items():
            for line_number in line_numbers[invalid & valid]:
                self._on_skip(int(line_number), reason)
            valid &= ~invalid
        if not valid.any():
            return []
        return [Block(rotations[valid], positions[valid], stamps[valid].astype(np.int64))]


def _read_table(lines: Sequence[str], separator: str, dtypes: dict[int, str]) -> dict[int, NDArray[Any]]:
    """The columns that are used, by their indices. Raises if a line is not a row of them all."""
    used = {column: dtype for column, dtype in dtypes.items() if dtype != UNUSED_DTYPE}
    if isinstance(lines, TextBlock) and (columns := read_columns(lines.text, separator, len(dtypes), used)):
        return columns
    if separator != "," and "," in lines[0]:  # Decimal commas.
        lines = [line.replace(",", ".") for line in lines]
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "loadtxt")  # Not all: other threads share the filters.
        table = np.loadtxt(
            lines,
            dtype=[(str(column), dtype) for column, dtype in dtypes.items()],
            comments=None,
            delimiter=separator or None,
            quotechar='"',
            ndmin=1,
        )
    # A row that was commented out still parses, if its first column is not read as a number.
    if dtypes[0] == UNUSED_DTYPE and np.isin(table["0"], ("#", "%", "/")).any():
        raise ValueError
    return {column: table[str(column)] for column in used}


def _invalid_rows(kind: str, values: Array) -> dict[str, NDArray[np.bool_]]:
    """For each reason to skip a row, a mask of the rows that have it."""
    in_range = np.all(np.abs(values) < MAX_ROTATION_VALUE, axis=1)
    masks = {"a number is not finite, or absurdly large": ~in_range}
    with np.errstate(all="ignore"):
        if kind in ("wxyz", "xyzw"):
            masks[ZERO_QUATERNION] = rows.lengths(values) < 1e-9
        elif kind == "xyz":
            masks["its x, y and z are too long to be part of a unit quaternion"] = (
                rows.lengths(values) > MAX_VECTOR_LENGTH
            )
        elif kind == "matrix":
            m = values.reshape(-1, 3, 3)
            determinants = np.einsum("ij,ij->i", m[:, 0], np.cross(m[:, 1], m[:, 2]))
            masks["the matrix is flat or a mirror"] = ~(determinants > 1e-9 * rows.lengths(values) ** 3)
    return masks


def to_quaternions(layout: LogLayout, values: Array, angle_unit: str) -> Array:
    """Convert the values of a layout's rotation columns to rows of w, x, y, z."""
    if layout.kind in ("wxyz", "xyzw"):
        return values[:, [layout.kind.index(letter) for letter in "wxyz"]]
    if layout.kind == "xyz":
        w = np.sqrt((1 - rows.lengths(values) ** 2).clip(0))
        return np.hstack([w[:, None], values])
    if layout.angle_scales:
        values = values * layout.angle_scales
    if layout.kind == "matrix":
        return rows.from_matrices(to_matrices(layout, values))
    if layout.kind == "axis-angle":
        axes = values[:, :3]
        unit_axes = axes / rows.lengths(axes).clip(1e-300)[:, None]
        return rows.from_rotvecs(unit_axes * _to_radians(values[:, 3:], angle_unit))
    angles = _to_radians(values, angle_unit)
    if layout.kind == "rotvec":
        return rows.from_rotvecs(angles)
    return euler_rows(layout.euler_style, angles)


def _to_radians(angles: Array, unit: str) -> Array:
    """Angles in "deg" or "rad", as radians."""
    return np.radians(angles) if unit == "deg" else angles


def to_matrices(layout: LogLayout, values: Array) -> Array:
    """Convert rows of nine values to 3×3 matrices for column vectors."""
    matrices = values.reshape(-1, 3, 3)
    return matrices.transpose(0, 2, 1) if layout.transposed else matrices
