"""Recorded camera input as CSV. Each row has its seconds, its turns and its moves, in any stated unit."""

import re
from functools import cache
from importlib.resources import as_file, files
from math import degrees, radians
from pathlib import Path
from typing import NamedTuple

from quatlab.cameras.pose import BUTTONS, INPUTS, NOTHING_HELD, TURN_INPUTS, Controls, RawInput
from quatlab.cameras.replay import InputRecording
from quatlab.errors import InputError
from quatlab.formats import table
from quatlab.formats.atomic import atomic_write
from quatlab.formats.text import open_for_reading, read_text
from quatlab.formats.units import (
    ALL_SPELLINGS,
    ANGLE_UNITS,
    CHANGE_WORD,
    LENGTH_UNITS,
    TIME_UNITS,
    find_mentions,
    split_unit,
)
from quatlab.notation.limits import SIGN_REPLACEMENTS, quoted

VERSION = 2  # It adds RAW_COLUMNS, and says "# quatlab input 2" first. A file with no mark is version 1.
COLUMNS = ("seconds", *INPUTS)
STICK_COLUMNS = ("left_x", "left_y", "right_x", "right_y")
BUTTON_COLUMNS = {name if name in ("jump", "sprint") else f"button_{name}": name for name in BUTTONS}
RAW_COLUMNS = (*STICK_COLUMNS, *BUTTON_COLUMNS)
MAX_BYTES = 64 * 2**20
MAX_SECONDS = 3600.0
MAX_MAGNITUDE = 1e6
MAX_HEADING_LINE = 50
MAX_HEADING_LENGTH = 200
MAX_SAMPLED_LINES = 1000
SECONDS_BY_UNIT = {unit: nanoseconds / 1e9 for unit, nanoseconds in TIME_UNITS.items()} | {"min": 60.0}
DEGREES_BY_UNIT = {unit: size / ANGLE_UNITS["deg"] for unit, size in ANGLE_UNITS.items()}
OTHER_UNIT = re.compile(
    r"/|\d|%|\b(per|px|pixels?|counts?|ticks?|frames?|steps?|turns?|rev\w*|rpm|dps|h|hours?)\b"
)
SUBJECT = re.compile(r"angle|turn|rotat|distance|length|move|position|translat|time|duration")
DIGIT = re.compile(r"\d")
PLAIN_ROW = re.compile(r"[-+.0-9eE,;\t ]+")  # Most rows have only these characters.
# The title of each recording that comes with quatlab, by the name of its file.
SHIPPED_INPUTS = {
    "circles": "Mouse circles",
    "loop": "A loop over the top",
    "eight": "A figure of eight",
    "round": "A look all round",
    "glances": "Quick glances",
    "tour": "A walk round the course",
    "triangle": "A triangle on the planet",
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
        _check_version(lines[: headings.line_number])
        columns = _Columns(headings, lines)
        samples = _read_samples(columns, lines, headings.line_number)
    notes = [f"{path.name}: {note}" for note in dict.fromkeys(columns.notes)]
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
    return _split_heading(heading)[0]


def _split_heading(heading: str) -> tuple[str, str]:
    """A heading's name and the text of its unit, both in lower case."""
    text = heading.translate(SIGN_REPLACEMENTS).lower().strip("#% ")
    if bracketed := re.fullmatch(r"(.*?)[\s_]*[(\[](.*?)[)\]]?", text[:MAX_HEADING_LENGTH]):
        return bracketed[1], bracketed[2].strip()
    suffixed = re.fullmatch(r"([a-z]+)(?:_| in | / | |/)(\S+)", text)
    if suffixed and suffixed[2] in ALL_SPELLINGS:
        return suffixed[1], suffixed[2]
    return text, ""


class _Columns:
    """The columns of camera input and their units, which later headings and comments may change."""

    def __init__(self, headings: Headings, lines: list[str]) -> None:
        self.notes: list[str] = []
        self._dialect = headings.dialect
        self._names: list[str] = []
        self._has_noted_comma = False
        self._heading_sizes: dict[str, float] = {}  # By name: the seconds, degrees or metres in one unit.
        self._stated_sizes: dict[str, float] = {}  # Likewise, from comments and titles.
        heading_index = headings.line_number - 1
        first_rows = lines[heading_index + 1 : heading_index + MAX_SAMPLED_LINES]
        self._decimal_mark = table.decimal_mark(
            cell for row in first_rows for cell in self._dialect.cells(row)
        )
        # What is stated only once holds for the whole file, wherever it stands.
        remarks = [line for line in lines[heading_index + 1 :] if table.COMMENT.match(line)]
        for line in reversed(remarks[:MAX_SAMPLED_LINES]):
            if not CHANGE_WORD.search(line):
                self._read_remark(line)
        for line in lines[:heading_index]:
            self._read_remark(line)
        self._read_headings(self._dialect.cells(lines[heading_index]), headings.line_number)
        self._is_usual = self._has_usual_layout()

    def read_line(self, line: str, line_number: int) -> dict[str, float] | None:
        """A value for each of COLUMNS, or None if the line is no row. One that is empty or absent is 0."""
        if values := self._read_plain_row(line):
            return values
        if table.is_blank(line):
            return None
        cells = self._dialect.cells(line)
        has_digit = DIGIT.search(line) is not None
        if not has_digit and "seconds" in map(_column_name, cells) and self._are_headings(cells, line):
            self._read_headings(cells, line_number)
        elif table.COMMENT.match(line):
            self._read_remark(line)
        elif not has_digit and any(cell.lower().strip("()[]") in ALL_SPELLINGS for cell in cells):
            for name, cell in zip(self._names, cells, strict=False):
                self._read_unit(name, cell.lower().strip("()[]"), line_number)
        else:
            return self._parse_row(cells, line_number)
        self._is_usual = self._has_usual_layout()
        return None

    def _has_usual_layout(self) -> bool:
        sizes = {*self._heading_sizes.values(), *self._stated_sizes.values()}
        return tuple(self._names) == COLUMNS and sizes <= {1.0} and self._decimal_mark != ","

    def _read_plain_row(self, line: str) -> dict[str, float] | None:
        """The quick way to read a row of bare numbers in the usual columns and units. None for any other."""
        if not (self._is_usual and PLAIN_ROW.fullmatch(line)):
            return None
        try:
            numbers = list(map(float, line.split(self._dialect.separator or None)))
        except ValueError:
            return None
        if len(numbers) != len(COLUMNS) or numbers[0] < 0 or max(map(abs, numbers)) > MAX_MAGNITUDE:
            return None
        return dict(zip(COLUMNS, numbers, strict=True))

    def _are_headings(self, cells: list[str], line: str) -> bool:
        known_count = len([cell for cell in cells if _column_name(cell) in COLUMNS])
        return known_count == len(cells) or (known_count > 1 and not table.COMMENT.match(line))

    def _read_headings(self, cells: list[str], line_number: int) -> None:
        self._names = [_column_name(cell) for cell in cells]
        self._heading_sizes = {}
        for name, cell in zip(self._names, cells, strict=True):
            is_known = name in COLUMNS or name in RAW_COLUMNS
            if is_known and self._names.count(name) > 1:
                raise InputError(f"Line {line_number} has two columns named {name}.")
            if name and not is_known:
                self.notes.append(f"The column {quoted(name)} was passed over.")
            self._read_unit(name, _split_heading(cell)[1], line_number)

    def _read_unit(self, name: str, text: str, line_number: int) -> None:
        """Take a column's unit from its heading or from a row of units."""
        if name not in COLUMNS or text in ("", "-"):
            return
        unit = ALL_SPELLINGS.get(text, text)
        if unit in _sizes_of(name):
            self._heading_sizes[name] = _sizes_of(name)[unit]
        elif text in ALL_SPELLINGS or OTHER_UNIT.search(text):
            units = ", ".join(_sizes_of(name))
            raise InputError(
                f"Line {line_number} gives {name} in {quoted(text)}, which is not one of {units}."
            )
        else:
            self.notes.append(f"The words {quoted(text)} after {name} were passed over.")

    def _read_remark(self, line: str) -> None:
        """Take any units that a comment or a title gives, for the columns that it names or else for all."""
        for mention in find_mentions(line):
            topic = mention.subject.rpartition(",")[2]
            names = [name for name in COLUMNS if mention.unit in _sizes_of(name)]
            named = [name for name in names if re.search(rf"\b{name}\b", mention.subject)]
            if mention.is_rate or not (named or not topic or SUBJECT.search(topic)):
                continue
            for name in named or names:
                self._stated_sizes[name] = _sizes_of(name)[mention.unit] * mention.scale

    def _parse_row(self, cells: list[str], line_number: int) -> dict[str, float]:
        names = self._names
        if any(cells[len(names) :]):
            raise InputError(f"Line {line_number} has {len(cells)} cells under {len(names)} headings.")
        values = dict.fromkeys(COLUMNS, 0.0)
        for name, cell in zip(names, cells, strict=False):
            if name in RAW_COLUMNS and cell:
                values[name] = _parse_raw_cell(name, cell, line_number)
            if name not in COLUMNS or not cell:
                continue
            value = self._parse_cell(name, cell)
            minimum = 0 if name == "seconds" else -MAX_MAGNITUDE
            if value is None or not minimum <= value <= MAX_MAGNITUDE:
                raise InputError(
                    f"Line {line_number}: {name} is {quoted(cell)}, "
                    f"not a number from {minimum:,.0f} to {MAX_MAGNITUDE:,.0f}."
                )
            values[name] = value
        return values

    def _parse_cell(self, name: str, cell: str) -> float | None:
        """A cell in seconds, degrees or metres. Its own unit comes before its column's."""
        text, unit = split_unit(cell)
        value = table.parse_number(self._without_thousands_mark(text))
        if value is None or (unit and unit not in _sizes_of(name)):
            return None
        if unit:
            return value * _sizes_of(name)[unit]
        return value * self._heading_sizes.get(name, self._stated_sizes.get(name, 1.0))

    def _without_thousands_mark(self, text: str) -> str:
        """1200 from "1,200" if the other numbers have decimal points, and likewise for decimal commas."""
        match = table.THOUSANDS_OR_DECIMALS.fullmatch(text)
        if not match:
            return text
        if self._decimal_mark and match[1] != self._decimal_mark:
            return text.replace(match[1], "")
        if not self._decimal_mark and match[1] == "," and not self._has_noted_comma:
            self._has_noted_comma = True
            self.notes.append(
                f"The comma in {quoted(text)} was taken as a decimal mark, and not for thousands."
            )
        return text


def _parse_raw_cell(name: str, cell: str, line_number: int) -> float:
    """A stick's axis, from -1 to 1; or a button, which is 0 or 1."""
    value = {"true": 1.0, "false": 0.0}.get(cell.lower(), table.parse_number(cell))
    if name in STICK_COLUMNS and (value is None or not -1 <= value <= 1):
        raise InputError(f"Line {line_number}: {name} is {quoted(cell)}, not a number from -1 to 1.")
    if value is None or (name in BUTTON_COLUMNS and value not in (0, 1)):
        raise InputError(f"Line {line_number}: {name} is {quoted(cell)}, not 0 or 1.")
    return value


def _raw_input(values: dict[str, float]) -> RawInput:
    if len(values) == len(COLUMNS):
        return NOTHING_HELD
    left_x, left_y, right_x, right_y = (values.get(name, 0.0) for name in STICK_COLUMNS)
    buttons = frozenset(button for column, button in BUTTON_COLUMNS.items() if values.get(column))
    return RawInput((left_x, left_y), (right_x, right_y), buttons)


def _sizes_of(name: str) -> dict[str, float]:
    """The units that a column may be in, each as so many seconds, degrees or metres."""
    if name == "seconds":
        return SECONDS_BY_UNIT
    return DEGREES_BY_UNIT if name in TURN_INPUTS else LENGTH_UNITS


def _check_version(title_lines: list[str]) -> None:
    version_mark = re.search(r"quatlab input ([0-9]{1,9})", " ".join(title_lines))
    if version_mark and int(version_mark[1]) > VERSION:
        raise InputError("It was saved by a newer quatlab: upgrade to open it.")


def _read_samples(
    columns: _Columns, lines: list[str], heading_line: int
) -> tuple[tuple[Controls, float], ...]:
    """The controls and the seconds of each row under the headings."""
    samples = []
    total_seconds = 0.0
    for line_number, line in enumerate(lines[heading_line:], heading_line + 1):
        values = columns.read_line(line, line_number)
        if values is None:
            continue
        total_seconds += values["seconds"]
        if total_seconds > MAX_SECONDS:
            raise InputError(f"Line {line_number} takes it past the limit of {MAX_SECONDS:g} seconds.")
        seconds, yaw, pitch, roll, right, up, forward, *_ = values.values()
        turns = radians(yaw), radians(pitch), radians(roll)
        samples.append((Controls(*turns, right, up, forward, raw=_raw_input(values)), seconds))
    if not samples:
        raise InputError("There are no rows under the headings.")
    return tuple(samples)


def save_input(recording: InputRecording, path: Path) -> None:
    """Write a recording with 15 significant digits, which hides the rounding from radians to degrees.

    It has only the RAW_COLUMNS that it uses, and with none of them it is a version 1 file.
    """
    raws = {controls.raw for controls, _ in recording.samples}
    used = {name for raw in raws for name, value in _raw_cells(raw).items() if value}
    raw_columns = [name for name in RAW_COLUMNS if name in used]
    with atomic_write(path) as file:
        if raw_columns:
            file.write(f"# quatlab input {VERSION}\n".encode())
        file.write(f"{','.join([*COLUMNS, *raw_columns])}\n".encode())
        for controls, seconds in recording.samples:
            yaw, pitch, roll, *moves = controls.amounts
            values = [seconds, degrees(yaw), degrees(pitch), degrees(roll), *moves]
            if raw_columns:
                values += map(_raw_cells(controls.raw).__getitem__, raw_columns)
            line = ",".join(f"{value:z.15g}" for value in values)
            file.write(f"{line}\n".encode())


def _raw_cells(raw: RawInput) -> dict[str, float]:
    """A value for each of RAW_COLUMNS."""
    sticks = dict(zip(STICK_COLUMNS, (*raw.left_stick, *raw.right_stick), strict=True))
    return sticks | {column: float(button in raw.buttons) for column, button in BUTTON_COLUMNS.items()}
