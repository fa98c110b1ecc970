"""Logs whose rows have fixed columns: delimited tables, and COLMAP's list of images."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from quatlab.errors import InputError
from quatlab.formats import table
from quatlab.formats.logs.headings import UNIT_SPELLINGS, find_rotations, parse_heading
from quatlab.formats.logs.line_parser import MAX_COLUMNS, NUMBER_PATTERN, Cells, LineParser
from quatlab.formats.logs.sample import LogSample

MIN_NUMBERS_IN_ROW = 3
MAX_COUNTED_CELLS = 200


class _HeadingRow(NamedTuple):
    cells: Cells
    next_line: int  # The index of the line after it, and after its row of units.


class TableParser(LineParser):
    """CSV, TSV or space-separated numbers, perhaps under titles and headings."""

    def __init__(self, lines: Sequence[str]) -> None:
        self.dialect = table.sniff_dialect([line for line in lines if not table.is_blank(line)])
        split_lines = [self._sample_cells(line) for line in lines]
        number_counts = [_count_numbers(cells) for cells in split_lines]
        numeric_lines = [index for index, count in enumerate(number_counts) if count >= MIN_NUMBERS_IN_ROW]
        if not numeric_lines:
            raise InputError("No rows of three or more numbers were found in it.")

        width_counts = Counter(len(split_lines[index]) for index in numeric_lines)
        self.width = max(width_counts, key=lambda width: (width_counts[width], width))
        if self.width > MAX_COLUMNS:
            raise InputError(f"It has more than the limit of {MAX_COLUMNS} columns.")
        row_lines = [index for index in numeric_lines if len(split_lines[index]) == self.width]
        rows = [split_lines[index] for index in row_lines]
        first_row = row_lines[0]
        # Where many rows have another width, that is the file's habit and not damage.
        widths_vary = len(numeric_lines) > 10 and len(rows) < 0.8 * len(numeric_lines)
        self._is_ragged = widths_vary and self.dialect.separator != ""

        headings: Cells = []
        self._heading_line: str | None = None  # To be skipped if it comes again.
        if heading_row := self._find_heading_row(lines[:first_row]):
            headings = heading_row.cells
            self.first_row_index = heading_row.next_line
            self._heading_line = lines[self.first_row_index - 1].strip()
            if self._heading_line.startswith('"') and len(headings) == self.width - 1 and _are_numbered(rows):
                headings = ["", *headings]  # R numbers its rows, in a column with no heading.
        else:  # Title lines are passed over, but a cut-off first row is a row.
            self.first_row_index = first_row
            for index in range(first_row):
                if 0 < number_counts[index] == len(split_lines[index]):
                    self.first_row_index = index
                    break
        preamble = "\n".join(lines[:first_row])
        self.sample = LogSample(headings, rows, preamble, title_rows=split_lines[:first_row])

    def _sample_cells(self, line: str) -> Cells:
        if table.COMMENT.match(line):
            return []
        return self.dialect.cells(line)[: MAX_COLUMNS + 1]

    def _find_heading_row(self, title_lines: Sequence[str]) -> _HeadingRow | None:
        """The last title line that names a rotation; failing that, the last that is as wide as the rows."""
        title_rows = [self._heading_cells(line) for line in title_lines]
        last_first = [index for index in reversed(range(len(title_rows))) if self._may_fit(title_rows[index])]
        for index in last_first:
            heading_row = _merged_headings(title_rows, index)
            if find_rotations([parse_heading(cell) for cell in heading_row.cells]):
                return heading_row
        for index in last_first:
            cells = title_rows[index]
            is_all_text = all(cell and table.parse_number(cell) is None for cell in cells)
            if len(cells) == self.width and is_all_text and not table.COMMENT.match(title_lines[index]):
                return _HeadingRow(cells, index + 1)
        return None

    def _may_fit(self, cells: Cells) -> bool:
        """Whether these could be the headings. Split at spaces, more words than columns are a sentence."""
        if len(cells) < MIN_NUMBERS_IN_ROW:
            return False
        return self.dialect.separator != "" or len([cell for cell in cells if cell]) <= self.width

    def _heading_cells(self, line: str) -> Cells:
        """Split a title line, which may be a comment, and may have commas where the rows have spaces."""
        line = re.sub(r'^\s*("?)(?:#|%|//)+\s*', r"\1", line)
        if self.dialect.separator:
            return self.dialect.cells(line)
        if line.count(",") > 1:
            return table.TableDialect(",").cells(line)
        return self.dialect.cells(re.sub(r"\s+(?=[(\[])", "", line))  # "Roll (deg)" is one heading.

    def cells(self, line: str) -> Cells | None:
        if table.is_blank(line) or table.COMMENT.match(line) or line.strip() == self._heading_line:
            return None
        cells = self.dialect.cells(line)
        if not self._is_ragged and (any(cells[self.width :]) or len(cells) < self._min_width):
            noun = "cells" if len(cells) > 1 else "cell"
            raise InputError(f"it has {len(cells)} {noun}, not {self.width}")
        return cells

    @cached_property
    def _min_width(self) -> int:
        """The fewest cells in a good row. Those at the end may be left off if they are sometimes empty."""
        return min(_filled_width(row) for row in self.sample.rows)


def _count_numbers(cells: Cells) -> int:
    """How many of a line's first cells are numbers."""
    return len([cell for cell in cells[:MAX_COUNTED_CELLS] if table.parse_number(cell) is not None])


def _filled_width(row: Sequence[str]) -> int:
    """The length of a row without the empty cells at its end."""
    width = len(row)
    while width and not row[width - 1]:
        width -= 1
    return width


def _are_numbered(rows: Sequence[Cells]) -> bool:
    """Whether the first column counts 1, 2, 3 and so on."""
    return all(row[0] == str(number) for number, row in enumerate(rows, 1))


def _merged_headings(title_rows: Sequence[Cells], index: int) -> _HeadingRow:
    """One title row as headings, joined with a row of units below it and a row of group names above it."""
    cells = title_rows[index]
    next_line = index + 1
    below = title_rows[next_line] if next_line < len(title_rows) else []
    if any(cell.lower().strip("()[]") in UNIT_SPELLINGS for cell in below):
        cells = [f"{cell} ({unit.strip('()[]')})" for cell, unit in zip_longest(cells, below, fillvalue="")]
        next_line += 1
    filled = [cell for cell in cells if cell]
    if index > 0 and len(set(filled)) < len(filled):  # The row above tells one X from another.
        above = title_rows[index - 1]
        cells = [f"{group} {cell}".strip() for group, cell in zip_longest(above, cells, fillvalue="")]
    return _HeadingRow(cells, next_line)


class ColmapParser(LineParser):
    """COLMAP's images.txt. Each image has a line for its pose, and one, often enormous, for its points."""

    HEADINGS = "IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME".split()
    POSE_LINE = re.compile(rf"\s*\d+(?: {NUMBER_PATTERN}){{7}} \d+ .{{0,200}}\.[A-Za-z]{{3,4}}\s*")

    def __init__(self, lines: Sequence[str]) -> None:
        rows = [line.split() for line in lines if self.POSE_LINE.fullmatch(line)]
        self.sample = LogSample(self.HEADINGS, rows)

    def cells(self, line: str) -> Cells | None:
        cells = line.split(maxsplit=len(self.HEADINGS) - 1)
        if len(cells) < len(self.HEADINGS):
            is_points = len(cells) % 3 == 0  # Each point has three numbers.
        else:  # Points have a number where a pose has its file name.
            is_points = table.parse_number(cells[-1].split(maxsplit=1)[0]) is not None
        if is_points or table.COMMENT.match(line):
            return None
        return cells
