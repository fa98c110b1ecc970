"""Recorded camera input as CSV. Each row has its seconds, its turns in degrees and its moves in metres."""

import re
from functools import cache
from importlib.resources import as_file, files
from math import degrees, radians
from pathlib import Path
from typing import NamedTuple

from quatlab.cameras.pose import INPUTS, TURN_INPUTS, Controls
from quatlab.cameras.replay import InputRecording
from quatlab.errors import InputError
from quatlab.formats import table
from quatlab.formats.atomic import atomic_write
from quatlab.formats.text import open_for_reading, read_text
from quatlab.notation.limits import quoted

VERSION = 1  # A file with no mark is version 1, which is plain CSV. Later ones say "# quatlab input 2" first.
COLUMNS = ("seconds", *INPUTS)
MAX_BYTES = 64 * 2**20
MAX_SECONDS = 3600.0
MAX_MAGNITUDE = 1e6
MAX_HEADING_LINE = 50
UNIT_CELLS = {"", "-", "s", "sec", "deg", "degrees", "°", "m", "metres", "meters"}
# The title of each recording that comes with quatlab, by the name of its file.
SHIPPED_INPUTS = {
    "circles": "Mouse circles",
    "loop": "A loop over the top",
    "eight": "A figure of eight",
    "round": "A look all round",
    "glances": "Quick glances",
}


class Headings(NamedTuple):
    """The line that names the columns of camera input."""

    dialect: table.TableDialect
    line_number: int  # From 1.
    names: list[str]  # In lower case, without units.


@cache
def shipped_input(name: str) -> InputRecording:
    """One of the recordings that come with quatlab."""
    with as_file(files("quatlab.assets") / "takes" / f"{name}.csv") as path:
        recording, _ = load_input(path)
    return InputRecording(SHIPPED_INPUTS[name], recording.samples)


def load_input(path: Path) -> tuple[InputRecording, list[str]]:
    """Read a recording, with a note on each column that was ignored.

    A bad row is refused, because skipping it would change the camera's path.
    """
    with open_for_reading(path) as file:
        lines = read_text(file, MAX_BYTES).split("\n")
        headings = find_headings(lines)
        if headings is None:
            raise InputError(f"There is no line of headings such as {','.join(COLUMNS)}.")
        _check_headings(headings, lines)
        samples = _read_samples(headings, lines)
    notes = [
        f"{path.name}: The column {quoted(name)} was passed over."
        for name in headings.names
        if name and name not in COLUMNS
    ]
    return InputRecording(path.name, samples), notes


def find_headings(lines: list[str]) -> Headings | None:
    """The line near the top with the most known column names, which also shows the separator.

    None if no line has any. Nothing else is checked, so this never raises.
    """
    best = None
    best_count = 0
    for line_number, line in enumerate(lines[:MAX_HEADING_LINE], 1):
        for separator in table.SEPARATORS:
            dialect = table.TableDialect(separator)
            names = [_column_name(cell) for cell in dialect.cells(line)]
            known_count = len(set(names) & set(COLUMNS))
            if known_count > best_count:
                best = Headings(dialect, line_number, names)
                best_count = known_count
    return best


def _column_name(heading: str) -> str:
    """A heading in lower case and without its unit: "yaw" from "Yaw (deg)"."""
    return re.sub(r"[\s_]*[(\[].*|_(deg|m|s)$", "", heading.lower().strip("#% "))


def _check_headings(headings: Headings, lines: list[str]) -> None:
    """Refuse repeated columns, angles in radians, and a file from a newer version."""
    dialect, line_number, names = headings
    for name in COLUMNS:
        if names.count(name) > 1:
            raise InputError(f"Line {line_number} has two columns named {name}.")
    for name, cell in zip(names, dialect.cells(lines[line_number - 1]), strict=True):
        if name in TURN_INPUTS and "rad" in cell.lower():
            raise _radians_error(line_number)
    version_mark = re.search(r"quatlab input ([0-9]{1,9})", " ".join(lines[:line_number]))
    if version_mark and int(version_mark[1]) > VERSION:
        raise InputError("It was saved by a newer quatlab: upgrade to open it.")


def _radians_error(line_number: int) -> InputError:
    """The refusal of a line that gives radians as a unit."""
    return InputError(f"Line {line_number} says radians, but the angles must be in degrees.")


def _read_samples(headings: Headings, lines: list[str]) -> tuple[tuple[Controls, float], ...]:
    """The controls and the seconds of each row under the headings."""
    samples = []
    total_seconds = 0.0
    first_line_number = headings.line_number + 1
    for line_number, line in enumerate(lines[headings.line_number :], first_line_number):
        if table.is_blank_or_comment(line):
            continue
        cells = headings.dialect.cells(line)
        if [_column_name(cell) for cell in cells] == headings.names:  # The headings again.
            continue
        if line_number == first_line_number and _is_row_of_units(cells, line_number):
            continue
        values = _parse_row(headings.names, cells, line_number)
        total_seconds += values["seconds"]
        if total_seconds > MAX_SECONDS:
            raise InputError(f"Line {line_number} takes it past the limit of {MAX_SECONDS:g} seconds.")
        amounts = (radians(values[name]) if name in TURN_INPUTS else values[name] for name in INPUTS)
        samples.append((Controls.of(amounts), values["seconds"]))
    if not samples:
        raise InputError("There are no rows under the headings.")
    return tuple(samples)


def _is_row_of_units(cells: list[str], line_number: int) -> bool:
    """Whether a row holds only units. Radians are refused."""
    units = {cell.lower().strip("()[]") for cell in cells}
    if "rad" in units:
        raise _radians_error(line_number)
    return units <= UNIT_CELLS


def _parse_row(names: list[str], cells: list[str], line_number: int) -> dict[str, float]:
    """A value for each of COLUMNS. One that is empty or absent is 0."""
    if any(cells[len(names) :]):
        raise InputError(f"Line {line_number} has {len(cells)} cells under {len(names)} headings.")
    values = dict.fromkeys(COLUMNS, 0.0)
    for name, cell in zip(names, cells, strict=False):
        if name not in COLUMNS or not cell:
            continue
        value = table.parse_number(cell)
        minimum = 0 if name == "seconds" else -MAX_MAGNITUDE
        if value is None or not minimum <= value <= MAX_MAGNITUDE:
            raise InputError(
                f"Line {line_number}: {name} is {quoted(cell)}, "
                f"not a number from {minimum:,.0f} to {MAX_MAGNITUDE:,.0f}."
            )
        values[name] = value
    return values


def save_input(recording: InputRecording, path: Path) -> None:
    """Write a recording with 15 significant digits, which hides the rounding from radians to degrees."""
    with atomic_write(path) as file:
        file.write(f"{','.join(COLUMNS)}\n".encode())
        for controls, seconds in recording.samples:
            yaw, pitch, roll, *moves = controls.amounts
            values = (seconds, degrees(yaw), degrees(pitch), degrees(roll), *moves)
            line = ",".join(f"{value:z.15g}" for value in values)
            file.write(f"{line}\n".encode())
