"""Camera input as CSV: seconds, then degrees and metres."""

import re
from functools import cache
from importlib.resources import as_file, files
from math import degrees, radians
from pathlib import Path
from typing import NamedTuple

from quatlab.cameras.pose import INPUTS, TURNS, Controls
from quatlab.cameras.replay import InputRecording
from quatlab.errors import InputError
from quatlab.formats import table
from quatlab.formats.atomic import atomic_write
from quatlab.formats.text import open_for_reading, read_text
from quatlab.notation.limits import quoted

VERSION = 1  # A file with no mark is version 1, which is plain CSV. Later ones say "# quatlab input 2" first.
COLUMNS = ("seconds", *INPUTS)
MAX_BYTES, MAX_SECONDS, LARGEST = 64 * 2**20, 3600.0, 1e6
MAX_HEADING_LINE = 50
SHIPPED = {
    "circles": "Mouse circles",
    "loop": "A loop over the top",
    "eight": "A figure of eight",
    "round": "A look all round",
    "glances": "Quick glances",
}


@cache
def shipped_input(name: str) -> InputRecording:
    with as_file(files("quatlab.assets") / "takes" / f"{name}.csv") as path:
        return InputRecording(SHIPPED[name], load_input(path)[0].samples)


def _name(heading: str) -> str:
    """Without its unit, as in "Yaw (deg)"."""
    return re.sub(r"[\s_]*[(\[].*|_(deg|m|s)$", "", heading.lower().strip("#% "))


def load_input(path: Path) -> tuple[InputRecording, list[str]]:
    """With notes on what was passed over. A bad row is refused: skipping it would change the path."""
    with open_for_reading(path) as file:
        lines = read_text(file, MAX_BYTES).split("\n")
        dialect, start, names = _heading(lines)
        rows, seconds = [], 0.0
        for place, line in enumerate(lines[start:], start + 1):
            cells = dialect.cells(line)
            if table.is_blank(line) or table.COMMENT.match(line) or list(map(_name, cells)) == names:
                continue
            if place == start + 1 and _are_units(cells, place):
                continue
            values = _row(names, cells, place)
            seconds += values["seconds"]
            if seconds > MAX_SECONDS:
                raise InputError(f"Line {place} takes it past the limit of {MAX_SECONDS:g} seconds.")
            amounts = (radians(values[name]) if name in TURNS else values[name] for name in INPUTS)
            rows.append((Controls.of(amounts), values["seconds"]))
        if not rows:
            raise InputError("There are no rows under the headings.")
    unknown = [name for name in names if name and name not in COLUMNS]
    return InputRecording(path.name, tuple(rows)), [
        f"{path.name}: The column {quoted(name)} was passed over." for name in unknown
    ]


class Headings(NamedTuple):
    """The line that names the columns of camera input."""

    dialect: table.TableDialect
    line_number: int  # From 1.
    names: list[str]  # In lower case, without units.


def find_headings(lines: list[str]) -> Headings | None:
    """The line near the top with the most known column names, which also shows the separator.

    None if no line has any. Nothing else is checked, so this never raises.
    """
    best = None
    best_count = 0
    for line_number, line in enumerate(lines[:MAX_HEADING_LINE], 1):
        for separator in table.SEPARATORS:
            dialect = table.TableDialect(separator)
            names = [_name(cell) for cell in dialect.cells(line)]
            known_count = len(set(names) & set(COLUMNS))
            if known_count > best_count:
                best = Headings(dialect, line_number, names)
                best_count = known_count
    return best


def _heading(lines: list[str]) -> Headings:
    headings = find_headings(lines)
    if headings is None:
        raise InputError(f"There is no line of headings such as {','.join(COLUMNS)}.")
    dialect, place, names = headings
    if repeated := next((name for name in COLUMNS if names.count(name) > 1), None):
        raise InputError(f"Line {place} has two columns named {repeated}.")
    if any(
        "rad" in cell.lower() and name in TURNS
        for name, cell in zip(names, dialect.cells(lines[place - 1]), strict=True)
    ):
        raise InputError(f"Line {place} says radians, but the angles must be in degrees.")
    if (version := re.search(r"quatlab input ([0-9]{1,9})", " ".join(lines[:place]))) and int(
        version[1]
    ) > VERSION:
        raise InputError("It was saved by a newer quatlab: upgrade to open it.")
    return headings


def _row(names: list[str], cells: list[str], place: int) -> dict[str, float]:
    if any(cells[len(names) :]):
        raise InputError(f"Line {place} has {len(cells)} cells under {len(names)} headings.")
    values = dict.fromkeys(COLUMNS, 0.0)
    for name, cell in zip(names, cells, strict=False):
        if name in COLUMNS and cell:
            value = table.number(cell)
            if value is None or abs(value) > LARGEST or (name == "seconds" and value < 0):
                low = 0 if name == "seconds" else -LARGEST
                raise InputError(
                    f"Line {place}: {name} is {quoted(cell)}, not a number from {low:,.0f} to {LARGEST:,.0f}."
                )
            values[name] = value
    return values


def save_input(take: InputRecording, path: Path) -> None:
    with atomic_write(path) as file:
        file.write(f"{','.join(COLUMNS)}\n".encode())
        for controls, seconds in take.samples:
            values = seconds, *map(degrees, controls.amounts[:3]), *controls.amounts[3:]
            file.write((",".join(f"{value:z.15g}" for value in values) + "\n").encode())


def _are_units(cells: list[str], place: int) -> bool:
    units = {cell.lower().strip("()[]") for cell in cells}
    if "rad" in units:
        raise InputError(f"Line {place} says radians, but the angles must be in degrees.")
    return units <= {"", "-", "s", "sec", "deg", "degrees", "°", "m", "metres", "meters"}
