"""The ways in which a log's lines become rows of cells: a table, COLMAP's pairs of lines, or named fields."""

from __future__ import annotations

import json
import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import zip_longest
from typing import Any

from quatlab.errors import InputError
from quatlab.formats import table
from quatlab.formats.logs import names as naming
from quatlab.formats.logs.sample import LogSample
from quatlab.notation.reading import detect_system, read_rotation
from quatlab.notation.systems import System

Cells = list[str]
MAX_COLUMNS = 10_000
LEAD = re.compile(r"\s*(\d\d:\d\d:\d\d\.\d+) ->")  # The Arduino IDE's own stamp.
VALUE = r"[-+]?(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:[eE][-+]?\d+)?"
PAIR = re.compile(rf"\b([A-Za-z][\w.]{{0,40}})\s?[:=]\s*({VALUE})")
LISTED = re.compile(r"\s*([A-Za-z][A-Za-z ]{0,30}?)\s*[:=\t ]\s*([-+.\d][-+.,;\deE\s]*)")
LIST_ROLES = {"ypr": "yaw pitch roll", "rpy": "roll pitch yaw", "orientation": "heading pitch roll"}
YAML_KEY = re.compile(r"( *)(?:- )?(\w+):(?: +(.*))?")


class Source(ABC):
    """`cells` gives a row; or None for a line that is rightly no row; or raises for a bad one."""

    sample: LogSample
    start = 0  # The line at which rows begin.

    @abstractmethod
    def cells(self, line: str) -> Cells | None: ...

    def finish(self) -> Cells | None:
        return None


class Table(Source):
    def __init__(self, lines: Sequence[str]) -> None:
        self.dialect = dialect = table.sniff([line for line in lines if not table.is_blank(line)])
        split = [
            [] if table.COMMENT.match(line) else dialect.cells(line)[: MAX_COLUMNS + 1] for line in lines
        ]
        counts = [sum(table.number(cell) is not None for cell in cells[:200]) for cells in split]
        widths = Counter(len(cells) for cells, count in zip(split, counts, strict=True) if count >= 3)
        if not widths:
            raise InputError("No rows of three or more numbers were found in it.")
        self.width = max(widths, key=lambda width: (widths[width], width))
        if self.width > MAX_COLUMNS:
            raise InputError(f"It has more than the limit of {MAX_COLUMNS} columns.")
        rows = [n for n, cells in enumerate(split) if len(cells) == self.width and counts[n] >= 3]
        self._ragged = dialect.separator != "" and len(rows) < 0.8 * widths.total() and widths.total() > 10
        self.start, headings = self._headings(lines[: rows[0]])
        self._heading_line = lines[self.start - 1].strip() if headings else None
        if len(headings) == self.width - 1 and (self._heading_line or "").startswith('"'):
            counted = [split[n][0] for n in rows] == [str(n + 1) for n in range(len(rows))]
            headings = [""] * counted + headings  # R numbers its rows, in a column with no heading.
        self.sample = LogSample(
            headings, [split[n] for n in rows], "\n".join(lines[: rows[0]]), title_rows=split[: rows[0]]
        )
        if not headings:  # Title lines are passed over, but a torn first row is a row.
            self.start = next(
                n for n, count in enumerate(counts) if n == rows[0] or (count and count == len(split[n]))
            )

    def _headings(self, above: Sequence[str]) -> tuple[int, list[str]]:
        """The nearest line that names a rotation; failing that, the nearest that is as wide as the rows."""
        split = [self._heading_cells(line) for line in above]
        fitting = [
            n
            for n, cells in enumerate(split)
            if len(cells) >= 3 and (len(list(filter(None, cells))) <= self.width or self.dialect.separator)
        ]
        for n in fitting[::-1]:
            cells, start = split[n], n + 1
            below = split[n + 1] if n + 1 < len(split) else []
            if any(cell.lower().strip("()[]") in naming.UNIT_WORDS for cell in below):  # A row of units.
                cells, start = (
                    [
                        f"{cell} ({unit.strip('()[]')})"
                        for cell, unit in zip_longest(cells, below, fillvalue="")
                    ],
                    n + 2,
                )
            # The row above tells X from X.
            if n and len(set(filter(None, cells))) < len(list(filter(None, cells))):
                cells = [
                    f"{upper} {cell}".strip()
                    for upper, cell in zip_longest(split[n - 1], cells, fillvalue="")
                ]
            if naming.rotations(list(map(naming.meaning, cells))):
                return start, cells
        full = [
            n
            for n in fitting
            if len(split[n]) == self.width and all(cell and table.number(cell) is None for cell in split[n])
        ]
        plain = [n for n in full if not table.COMMENT.match(above[n])]
        return (plain[-1] + 1, split[plain[-1]]) if plain else (0, [])

    def _heading_cells(self, line: str) -> Cells:
        line = re.sub(r'^\s*("?)(?:#|%|//)+\s*', r"\1", line)
        if self.dialect.separator:
            return self.dialect.cells(line)
        return (
            table.TableDialect(",").cells(line)
            if line.count(",") > 1
            else self.dialect.cells(re.sub(r"\s+(?=[(\[])", "", line))
        )

    def cells(self, line: str) -> Cells | None:
        if table.is_blank(line) or table.COMMENT.match(line) or line.strip() == self._heading_line:
            return None
        cells = self.dialect.cells(line)
        if not self._ragged and (
            any(cells[self.width :]) or len(cells) < len(self.sample.rows[0]) - self._spare
        ):
            raise InputError(f"it has {len(cells)} cell{'s' * (len(cells) > 1)}, not {self.width}")
        return cells

    @cached_property
    def _spare(self) -> int:
        """Cells at the end that may be left off, because they are often empty."""
        return max(next((n for n, cell in enumerate(row[::-1]) if cell), 0) for row in self.sample.rows)


class Colmap(Source):
    """Each image has a line for its pose and name, and another, often enormous, for its points."""

    HEADINGS = "IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME".split()
    POSE = re.compile(rf"\s*\d+(?: {VALUE}){{7}} \d+ .{{0,200}}\.[A-Za-z]{{3,4}}\s*")

    def __init__(self, lines: Sequence[str]) -> None:
        self.sample = LogSample(self.HEADINGS, [line.split() for line in lines if self.POSE.fullmatch(line)])

    def cells(self, line: str) -> Cells | None:
        cells = line.split(maxsplit=9)
        points = (
            len(cells) % 3 == 0
            if len(cells) < 10
            else table.number(cells[9].split(maxsplit=1)[0]) is not None
        )
        return None if points or table.COMMENT.match(line) else cells


class Named(Source):
    """Lines that name their numbers: JSON, "qw: 1 qx: 0", "Quaternion: 1, 0, 0, 0", or any pasted form."""

    def __init__(self, lines: Sequence[str], system: System | None) -> None:
        self._system = system
        records: list[dict[str, str]] = []
        for line in lines:
            with suppress(InputError):
                records += filter(None, [self.fields(line)])
        records += filter(None, [self.flush()])
        self._names = list(dict.fromkeys(name for record in records for name in record))[:MAX_COLUMNS]
        rotations = naming.rotations(list(map(naming.meaning, self._names)))
        if not rotations:
            raise InputError("No rotation was found in its lines.")
        self._wanted = {
            self._names[column]
            for rotation in rotations
            if rotation.kind == rotations[0].kind
            for column in rotation.columns
        }
        rows = [row for record in records if (row := self._row(record))]
        self.sample = LogSample(self._names, rows, self.PREAMBLE, interleaved=True)

    PREAMBLE = ""

    def flush(self) -> dict[str, str]:
        return {}

    def fields(self, line: str) -> dict[str, str]:
        if table.is_blank(line) or table.COMMENT.match(line):
            return {}
        lead = LEAD.match(line)
        text, stamp = line[lead.end() :] if lead else line, {"time": lead[1]} if lead else {}
        with suppress(ValueError, RecursionError):
            if isinstance(parsed := json.loads(text), dict):
                return stamp | dict(_flattened(parsed))
        if (listed := LISTED.fullmatch(text)) and not OWN_FORMS.fullmatch(listed[1].lower()):
            values, label = _values(listed[2]), listed[1].lower()
            roles = LIST_ROLES.get(label, "").split() if len(values) == 3 else []
            return stamp | {
                f"{label} {roles[n]} (deg)" if roles else f"{label} {n}": value
                for n, value in enumerate(values)
            }
        pairs = PAIR.findall(text)
        if len(pairs) >= 3 and len(dict(pairs)) == len(pairs) and not detect_system(text):
            return stamp | dict(pairs)
        return stamp | self._pasted(text)

    def _pasted(self, text: str) -> dict[str, str]:
        try:
            q = read_rotation(text, self._system).quaternion
        except InputError as error:
            raise InputError(str(error).partition(": write")[0].rstrip(".")) from None
        return {f"q{letter}": repr(getattr(q, letter)) for letter in "wxyz"}

    def _row(self, record: dict[str, str]) -> Cells | None:
        """A record with none of the rotation's fields is another channel of the same device."""
        wanted = self._wanted & record.keys()
        return [record.get(name, "") for name in self._names] if wanted else None

    def cells(self, line: str) -> Cells | None:
        return self._row(self.fields(line))

    def finish(self) -> Cells | None:
        return self._row(self.flush())


class Yaml(Named):
    """Messages as `ros2 topic echo` and `rostopic echo` print them. Only plain keys and values are read."""

    PREAMBLE = "yaml"

    def __init__(self, lines: Sequence[str]) -> None:
        self._record: dict[str, str] = {}
        self._path: list[tuple[int, str]] = []
        super().__init__(lines, None)

    def flush(self) -> dict[str, str]:
        record, self._record, self._path = self._record, {}, []
        return record

    def fields(self, line: str) -> dict[str, str]:
        if line.strip() == "---":
            return self.flush()
        if (found := YAML_KEY.fullmatch(line.expandtabs(2).rstrip())) and len(self._record) < MAX_COLUMNS:
            self._path = [
                *(level for level in self._path[:20] if level[0] < found.start(2)),
                (found.start(2), found[2]),
            ]
            name, value = ".".join(key for _, key in self._path), (found[3] or "").partition(" #")[0]
            value = value.strip(" '\"")
            if name in self._record and any(key.endswith(".w") for key in self._record):
                done, self._record = self._record, {name: value}  # The next item of a list begins.
                return done
            if value:
                self._record.setdefault(name, value)
        return {}


class TfEcho(Named):
    """What `tf_echo` and `tf2_echo` print: a time, a translation, and the rotation several ways."""

    PREAMBLE = "tf echo"
    LINE = re.compile(r"\s*(?:At time (\S+)|- (Translation:|Rotation: in Quaternion)[^[]*\[(.*)\])\s*")

    def __init__(self, lines: Sequence[str]) -> None:
        self._record: dict[str, str] = {}
        super().__init__(lines, None)

    def fields(self, line: str) -> dict[str, str]:
        if not (found := self.LINE.fullmatch(line)):
            return {}
        if found[1]:
            self._record = {"time (s)": found[1]}
            return {}
        prefix = "t" if found[2] == "Translation:" else "q"
        self._record |= {
            prefix + axis: cell.strip() for axis, cell in zip("xyzw", found[3].split(","), strict=False)
        }
        return dict(self._record) if prefix == "q" else {}


OWN_FORMS = re.compile(r"wxyz|xyzw|rotvec|euler|gl|(local|world|intrinsic|extrinsic) \w+")


def _values(text: str) -> list[str]:
    cells = [cell.strip(",") for cell in re.split(r"[;\s]+", text.strip()) if cell.strip(",")]
    return cells if len(cells) > 2 else [cell.strip() for cell in text.strip().strip(",").split(",")]


def _flattened(value: Any, path: str = "", depth: int = 0) -> Iterator[tuple[str, str]]:
    if not isinstance(value, dict | list):
        yield path, str(value)
    elif depth < 10:
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value[:16]):
            yield from _flattened(inner, f"{path}.{key}".lstrip("."), depth + 1)


def find_source(lines: Sequence[str], system: System | None) -> Source:
    filled = [line for line in lines if not (table.is_blank(line) or table.COMMENT.match(line))]
    if not filled:
        raise InputError("It has no rows." if any(map(str.strip, lines)) else "It is empty.")
    if sum("\0" in line for line in filled) > len(filled) / 2:
        raise InputError("It is not text: export it as CSV first.")
    if any(map(Colmap.POSE.fullmatch, filled)):
        return Colmap(lines)
    if any("Rotation: in Quaternion" in line for line in filled):
        return TfEcho(lines)
    if sum(bool(re.fullmatch(r"\s*(\w+:( +\S+)?|- .*|---)\s*", line)) for line in filled) > 0.7 * len(filled):
        return Yaml(lines)
    wordy = re.compile(
        r"[A-Za-z]\"?\s?[:=] *[-+.\d\[({\"]|^\s*[(\[{<]|\b(about|wxyz|xyzw|rotvec|euler"
        r"|local|world|ypr|rpy|quat|yaw)\s+[-+.\dxyz]|\w\([-.\d]"
    )
    rows = [line for line in filled if re.search(r"\d\D+\d|about", line)]
    named = sum(bool(wordy.search(line[:300])) for line in rows) > len(rows) / 2
    return Named(lines, system) if named else Table(lines)
