"""The first rows of a log, from which its layout is worked out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.logs.headings import Heading, parse_heading
from quatlab.formats.table import parse_number
from quatlab.notation.limits import quoted
from quatlab.rotation import Array

MAX_MAGNITUDE = 1e100  # Larger numbers are ignored, so that their squares cannot overflow.


class Transform(NamedTuple):
    """One of the transforms in a ROS /tf echo."""

    name: str  # Such as "odom->base_link".
    child_frame: str


@dataclass(frozen=True)
class LogSample:
    """The start of a log, split into cells. Columns are indexed from 0."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    preamble: str = ""  # All the text above the first row.
    title_rows: Sequence[Sequence[str]] = ()  # The same lines, split into cells.
    interleaved: bool = False  # Whether its rows are messages, which may each belong to a different track.
    late_transforms: Sequence[Transform] = ()  # Those met only after these rows, if the rest was read.

    @property
    def width(self) -> int:
        return max(len(self.headings), *map(len, self.rows))

    @cached_property
    def parsed_headings(self) -> list[Heading]:
        return [parse_heading(text) for text in self.headings]

    def heading(self, column: int) -> Heading:
        """A column's parsed heading, which is empty if it has none."""
        return self.parsed_headings[column] if column < len(self.headings) else Heading()

    def cells(self, column: int) -> list[str]:
        """The cells of a column that are not empty."""
        return [row[column] for row in self.rows if column < len(row) and row[column]]

    def numbers(self, columns: Sequence[int]) -> Array:
        """The values in these columns, from the rows that have a number in all of them."""
        parsed = [
            [parse_number(row[column]) if column < len(row) else None for column in columns]
            for row in self.rows
        ]
        values = np.array(parsed, float).reshape(-1, len(columns))  # None becomes NaN.
        complete_rows: Array = values[(np.abs(values) < MAX_MAGNITUDE).all(axis=1)]
        return complete_rows

    def title(self, column: int) -> str:
        """A column's heading, or "column 3" if it has none."""
        if column < len(self.headings) and self.headings[column]:
            return self.headings[column]
        return f"column {column + 1}"

    def find_column(self, name: str) -> int:
        """The index of the column that the user has named by its heading, or by its number from 1."""
        headings = [heading.lower() for heading in self.headings]
        wanted = name.strip().lower()
        if wanted in headings:
            return headings.index(wanted)
        if re.fullmatch(r"[0-9]{1,6}", wanted) and 1 <= int(wanted) <= self.width:
            return int(wanted) - 1
        raise InputError(
            f"There is no column {quoted(name)}: give a heading, or a number from 1 to {self.width}."
        )
