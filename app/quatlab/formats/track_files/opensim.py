"""OpenSim's .sto tables of orientations: a time, and then w,x,y,z in one cell for each sensor."""

import re
from array import array
from collections import deque
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import islice
from math import isfinite
from pathlib import Path

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.logs.building import MAX_PROBLEMS
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.track_names import unique_names
from quatlab.formats.text import cut_number_note, open_for_reading, text_lines
from quatlab.formats.track_files.checked_rows import check_row_count, checked_log, stamps_from_seconds
from quatlab.formats.track_files.track_set import (
    TrackSet,
    TrackSetLoading,
    is_wanted,
    refuse_column_overrides,
)
from quatlab.notation.systems import SYSTEMS
from quatlab.recordings.log import MAX_SECONDS, Log

MAX_LINE_LENGTH = 2**20
MAX_HEADER_LINES = 1000
LINES_PER_STEP = 2000


@dataclass
class _Column:
    """One sensor's rows."""

    index: int
    numbers: "array[float]" = field(default_factory=lambda: array("d"))  # The time, then w, x, y and z.
    skipped_count: int = 0
    problems: list[tuple[int, str]] = field(default_factory=list)

    def add(self, numbers: list[float], line_number: int, problem: str) -> None:
        row = numbers[:1] + numbers[1 + 4 * self.index : 5 + 4 * self.index]
        if not problem and not (all(map(isfinite, row)) and abs(row[0]) < MAX_SECONDS):
            problem = "its time or its quaternion is missing or too large"
        if not problem:
            self.numbers.extend(row)
            return
        self.skipped_count += 1
        if len(self.problems) < MAX_PROBLEMS:
            self.problems.append((line_number, problem))


def read_storage(path: Path, wanted: Collection[str], overrides: LogOverrides) -> TrackSetLoading:
    with open_for_reading(path) as file:
        refuse_column_overrides(overrides)
        size = max(path.stat().st_size, 1)
        lines = enumerate(text_lines(file, MAX_LINE_LENGTH), 1)
        names = _read_header(lines)
        columns = {name: _Column(index) for index, name in enumerate(names) if is_wanted(name, wanted)}
        last_lines: deque[str] = deque(maxlen=5)
        for line_number, line in lines if columns else ():
            last_lines.append(line)
            if line.strip():
                numbers, problem = _parse_row(line, 1 + 4 * len(names))
                for column in columns.values():
                    column.add(numbers, line_number, problem)
            if line_number % LINES_PER_STEP == 0:
                check_row_count(line_number)
                yield min(file.tell() / size, 1)
        file.seek(max(size - 2, 0))
        is_last_at_risk = names[-1] in columns and not re.search(rb"[\r\n]", file.read())
        notes = cut_number_note(last_lines) if is_last_at_risk else []
        logs = {name: _log(name, column) for name, column in columns.items()}
        return TrackSet(names, logs, notes=tuple(notes))


def _read_header(lines: Iterator[tuple[int, str]]) -> list[str]:
    """Read up to the first row, and give the sensors' names."""
    holds_quaternions = False
    for _, line in islice(lines, MAX_HEADER_LINES):
        setting = "".join(line.lower().split())
        holds_quaternions |= setting == "datatype=quaternion"
        if setting == "endheader":
            break
    else:
        raise InputError("Its header has no “endheader” line.")
    if not holds_quaternions:
        raise InputError(
            "It is an OpenSim table of coordinates or forces, and not of orientations (DataType=Quaternion)."
        )
    labels = next((line for _, line in lines if line.strip()), "").strip()
    time_label, *names = labels.split("\t" if "\t" in labels else None) or [""]
    if time_label.strip().lower() != "time" or not names:
        raise InputError("The line after “endheader” must be “time” and then the sensors' names.")
    return unique_names([name.strip() or "unnamed" for name in names])


def _parse_row(line: str, count: int) -> tuple[list[float], str]:
    """A row's numbers, or else what is wrong with it."""
    cells = re.sub(r"""[,"\[\]~()]""", " ", line).split()
    if len(cells) != count:
        return [], f"it has {len(cells)} numbers where {count} belong, as if it were truncated"
    try:
        return [float(cell) for cell in cells], ""
    except ValueError:
        return [], "it holds something that is not a number"


def _log(name: str, column: _Column) -> Log:
    if not column.numbers:
        cause = ": on line {}, {}".format(*column.problems[0]) if column.problems else ""
        raise InputError(f"None of its rows holds a rotation{cause}.")
    numbers = np.frombuffer(column.numbers).reshape(-1, 5)
    log = Log(
        "",
        numbers[:, 1:],
        stamps_from_seconds(numbers[:, 0]),
        format="OpenSim",
        read_as=f"the quaternions of {name}, w first, with time in seconds",
        system=SYSTEMS["ros"],  # They are in the sensors' world, which usually has z up.
        skipped_count=column.skipped_count,
        skipped_lines=tuple(column.problems),
        track=name,
    )
    return checked_log(log)
