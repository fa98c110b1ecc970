"""Logs whose lines name their own numbers. Each message becomes a record, and the fields become columns."""

import json
import re
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from quatlab.errors import InputError
from quatlab.formats import table
from quatlab.formats.logs.headings import find_rotations, parse_heading
from quatlab.formats.logs.line_parser import MAX_COLUMNS, NUMBER_PATTERN, Cells, LineParser
from quatlab.formats.logs.sample import LogSample
from quatlab.notation.reading import detect_system, read_rotation
from quatlab.notation.systems import System

Record = dict[str, str]  # The text of each field of one message, by name.

ARDUINO_STAMP = re.compile(r"\s*(\d\d:\d\d:\d\d\.\d+) ->")  # The Arduino IDE puts it before each line.
NAMED_NUMBER = re.compile(rf"\b([A-Za-z][\w.]{{0,40}})\s?[:=]\s*({NUMBER_PATTERN})")
LABELLED_LIST = re.compile(r"\s*([A-Za-z][A-Za-z ]{0,30}?)\s*[:=\t ]\s*([-+.\d][-+.,;\deE\s]*)")
# Labels that belong to quatlab's own notation, and so are left to `read_rotation`.
NOTATION_LABEL = re.compile(r"wxyz|xyzw|rotvec|euler|gl|(local|world|intrinsic|extrinsic) \w+")
# What three numbers after each of these labels are, in degrees.
ANGLES_BY_LABEL = {
    "ypr": ("yaw", "pitch", "roll"),
    "rpy": ("roll", "pitch", "yaw"),
    "orientation": ("heading", "pitch", "roll"),
}
YAML_LINE = re.compile(r"( *)(?:- )?(\w+):(?: +(.*))?")
MAX_JSON_DEPTH = 10
MAX_JSON_LIST_ITEMS = 16
MAX_YAML_DEPTH = 20


class RecordParser(LineParser):
    """A parser whose columns are the fields that it met in the first lines."""

    PREAMBLE = ""  # Stands in for a file's title lines, so that its format can be recognised.

    def __init__(self, lines: Sequence[str]) -> None:
        records = []
        for line in lines:
            with suppress(InputError):
                records.append(self.read_line(line))
        records.append(self.flush())
        self._field_names = list(dict.fromkeys(name for record in records for name in record))[:MAX_COLUMNS]
        rotations = find_rotations([parse_heading(name) for name in self._field_names])
        if not rotations:
            raise InputError("No rotation was found in its lines.")
        self._rotation_fields = {
            self._field_names[column]
            for rotation in rotations
            if rotation.kind == rotations[0].kind
            for column in rotation.columns
        }
        rows = [row for row in map(self._row, records) if row]
        self.sample = LogSample(self._field_names, rows, self.PREAMBLE, interleaved=True)

    @abstractmethod
    def read_line(self, line: str) -> Record:
        """The record that a line completes, or an empty one."""

    def flush(self) -> Record:
        """Take the record that is still being built, for a syntax that spreads one over several lines."""
        return {}

    def cells(self, line: str) -> Cells | None:
        return self._row(self.read_line(line))

    def finish(self) -> Cells | None:
        return self._row(self.flush())

    def _row(self, record: Record) -> Cells | None:
        if self._rotation_fields.isdisjoint(record):  # It is another channel of the same device.
            return None
        return [record.get(name, "") for name in self._field_names]


class LabelledLineParser(RecordParser):
    """A record on each line: JSON, "qw: 1 qx: 0", "Quaternion: 1, 0, 0, 0", or a pasted rotation."""

    def __init__(self, lines: Sequence[str], system: System | None) -> None:
        self._system = system
        super().__init__(lines)

    def read_line(self, line: str) -> Record:
        if table.is_blank_or_comment(line):
            return {}
        if stamp := ARDUINO_STAMP.match(line):
            return {"time": stamp[1]} | self._parse_fields(line[stamp.end() :])
        return self._parse_fields(line)

    def _parse_fields(self, text: str) -> Record:
        with suppress(ValueError, RecursionError):
            value = json.loads(text)
            if isinstance(value, dict):
                return dict(_flatten_json(value))
        labelled = LABELLED_LIST.fullmatch(text)
        if labelled and not NOTATION_LABEL.fullmatch(labelled[1].lower()):
            return _list_fields(labelled[1].lower(), _split_list(labelled[2]))
        pairs = NAMED_NUMBER.findall(text)
        fields = dict(pairs)
        if len(pairs) >= 3 and len(fields) == len(pairs) and not detect_system(text):
            return fields
        return self._parse_pasted(text)

    def _parse_pasted(self, text: str) -> Record:
        try:
            q = read_rotation(text, self._system).quaternion
        except InputError as error:
            reason = str(error).partition(": write")[0]  # Advice on what to type is no use for a log.
            raise InputError(reason.rstrip(".")) from None
        return {"qw": repr(q.w), "qx": repr(q.x), "qy": repr(q.y), "qz": repr(q.z)}


def _flatten_json(value: Any, path: str = "", depth: int = 0) -> Iterator[tuple[str, str]]:
    """Each plain value in parsed JSON, with its dotted path."""
    if not isinstance(value, dict | list):
        yield path, str(value)
    elif depth < MAX_JSON_DEPTH:
        children = value.items() if isinstance(value, dict) else enumerate(value[:MAX_JSON_LIST_ITEMS])
        for key, child in children:
            yield from _flatten_json(child, f"{path}.{key}".lstrip("."), depth + 1)


def _split_list(text: str) -> list[str]:
    """Split numbers at spaces and semicolons, which leaves decimal commas whole; or else at commas."""
    text = text.strip()
    cells = [cell.strip(",") for cell in re.split(r"[;\s]+", text) if cell.strip(",")]
    if len(cells) > 2:
        return cells
    return [cell.strip() for cell in text.strip(",").split(",")]


def _list_fields(label: str, values: list[str]) -> Record:
    """Name the numbers that follow a label: as angles if the label says so, or else by their index."""
    if label in ANGLES_BY_LABEL and len(values) == 3:
        names = [f"{label} {angle} (deg)" for angle in ANGLES_BY_LABEL[label]]
        return dict(zip(names, values, strict=True))
    return {f"{label} {index}": value for index, value in enumerate(values)}


class _YamlKey(NamedTuple):
    indent: int
    name: str


class YamlParser(RecordParser):
    """Messages as `ros2 topic echo` and `rostopic echo` print them. Only plain keys and values are read."""

    PREAMBLE = "yaml"

    def __init__(self, lines: Sequence[str]) -> None:
        self._record: Record = {}
        self._open_keys: list[_YamlKey] = []
        super().__init__(lines)

    def flush(self) -> Record:
        record = self._record
        self._record = {}
        self._open_keys = []
        return record

    def read_line(self, line: str) -> Record:
        if line.strip() == "---":
            return self.flush()
        match = YAML_LINE.fullmatch(line.expandtabs(2).rstrip())
        if not match or len(self._record) >= MAX_COLUMNS:
            return {}
        indent = match.start(2)
        self._open_keys = [key for key in self._open_keys[:MAX_YAML_DEPTH] if key.indent < indent]
        self._open_keys.append(_YamlKey(indent, match[2]))
        name = ".".join([key.name for key in self._open_keys])
        value = (match[3] or "").partition(" #")[0].strip(" '\"")

        # A field that comes again after a whole quaternion begins the next item of a list.
        if name in self._record and any(field.endswith(".w") for field in self._record):
            finished = self._record
            self._record = {name: value}
            return finished
        if value:
            self._record.setdefault(name, value)
        return {}


class TfEchoParser(RecordParser):
    """What `tf_echo` and `tf2_echo` print: a time, a translation, and the rotation in several forms."""

    PREAMBLE = "tf echo"
    LINE = re.compile(r"\s*(?:At time (\S+)|- (Translation:|Rotation: in Quaternion)[^[]*\[(.*)\])\s*")

    def __init__(self, lines: Sequence[str]) -> None:
        self._record: Record = {}
        super().__init__(lines)

    def read_line(self, line: str) -> Record:
        match = self.LINE.fullmatch(line)
        if not match:
            return {}
        time, label, numbers = match.groups()
        if time:
            self._record = {"time (s)": time}
            return {}
        is_translation = label == "Translation:"
        prefix = "t" if is_translation else "q"
        for axis, cell in zip("xyzw", numbers.split(","), strict=False):
            self._record[prefix + axis] = cell.strip()
        return {} if is_translation else dict(self._record)
