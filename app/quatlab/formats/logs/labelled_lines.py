"""Logs with a record on each line: JSON, named numbers, a labelled list, or a pasted rotation."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile
from math import tau
from typing import Any, NamedTuple

from quatlab.errors import InputError
from quatlab.formats import table
from quatlab.formats.logs.headings import IGNORED_WORD, find_rotations, parse_heading
from quatlab.formats.logs.line_parser import NUMBER_PATTERN
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.pasted_lines import PastedLines
from quatlab.formats.logs.record_parsers import Record, RecordParser
from quatlab.formats.logs.statements import read_statements
from quatlab.formats.units import ALL_SPELLINGS, ANGLE_UNITS
from quatlab.notation.limits import quoted

ARDUINO_STAMP = re.compile(r"\s*(\d\d:\d\d:\d\d\.\d+) ->")  # The Arduino IDE puts it before each line.
# A name, perhaps with its unit in brackets; a number; and whatever word follows that is not the next name.
NAMED_NUMBER = re.compile(
    rf"\b([A-Za-z][\w.]{{0,40}}(?: ?[(\[][^\d()\[\]]{{1,12}}[)\]])?)\s?[:=]\s*({NUMBER_PATTERN})"
    r"(?: ?((?:[°º˚]|[^\W\d_]{1,13}\b)(?:/\w+)?)(?![\w.]| ?[:=(\[]))?"
)
GROUP_LABEL = re.compile(r"([A-Za-z]\w{0,30}(?: ?#?\d{1,3})?)[\s:=\]>({-]{1,4}$")  # Before a named number.
LABELLED_LIST = re.compile(
    r"\s*([A-Za-z][A-Za-z ]{0,30}?)\s*(?:[(\[]([a-zA-Z°/]{1,12})[)\]]\s*)?[:=\t ]\s*([-+.\d][-+.,;°\deE\s]*?)"
    r"(?:\s[(\[]?([a-z]{3,7})[)\]]?\s*)?"
)
# Perhaps a logger's prefix; names such as "Yaw, Pitch, Roll"; their numbers; and perhaps a unit.
NAMED_LIST = re.compile(
    r"\s*(?:\[[^\]]{0,60}\]:? ){0,4}([A-Za-z][A-Za-z ,/()\[\]°_-]{4,80}?)\s*[:=\t ]\s*"
    r"[(\[]?([-+.\d][-+.,;/°\deE\s]*?)[)\]]?(?:\s[(\[]?([a-z]{3,7})[)\]]?)?\s*"
)
SIGNED_DECIMAL = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?")
COMPONENT_SETS = ({"yaw", "pitch", "roll"}, set("wxyz"))
# Labels that belong to quatlab's own notation, and so are left to `read_rotation`.
NOTATION_LABEL = re.compile(r"wxyz|xyzw|rotvec|euler|gl|(local|world|intrinsic|extrinsic) \w+")
# What three numbers after each of these labels are. They are in degrees unless something says otherwise.
ANGLES_BY_LABEL = {
    "ypr": ("yaw", "pitch", "roll"),
    "rpy": ("roll", "pitch", "yaw"),
    "orientation": ("heading", "pitch", "roll"),
}
USUAL_DEGREES = {f"{label} {angles[0]}" for label, angles in ANGLES_BY_LABEL.items()}
LOG_LEVELS = {"trace", "debug", "info", "warn", "warning", "error"}
MAX_LABEL_LENGTH = 50
MAX_LABELLED_LENGTH = 2000
MAX_LINES_WITHOUT_REPEATS = 3  # In more lines than this, a label that comes only once is a remark.
MAX_JSON_DEPTH = 10
MAX_JSON_LIST_ITEMS = 16


class LabelledLineParser(RecordParser):
    """A record on each line: JSON, "qw: 1 qx: 0", "Quaternion: 1, 0, 0, 0", or a pasted rotation."""

    def __init__(self, lines: Sequence[str], overrides: LogOverrides) -> None:
        comments = takewhile(table.is_blank_or_comment, lines)
        self._pasted = PastedLines(overrides, read_statements(comments))
        self._pasted_count = 0
        self._labels = _group_labels(lines)
        super().__init__(lines)
        if not (self.sample.stated.angle_unit or overrides.angle_unit):
            self._find_angle_unit(lines)
        if len(self._pasted.systems) == 1 and self._pasted_count >= len(self.sample.rows):
            self.sample = replace(self.sample, spelled_system=next(iter(self._pasted.systems)))

    def _find_angle_unit(self, lines: Sequence[str]) -> None:
        """Take the unit that the words in the first row give, or else the one that its label usually has."""
        first_row = lines[min(len(self.title_lines), len(lines) - 1)]
        unit = _unit_in_words(first_row)
        notes = self.sample.notes
        columns = [column for column, name in enumerate(self._field_names) if name in USUAL_DEGREES]
        if not unit and columns:
            unit = ANGLE_UNITS["deg"]
            angles = self.sample.numbers(range(columns[0], min(columns[0] + 3, len(self._field_names))))
            is_read = columns[0] in find_rotations(self.sample.parsed_headings)[0].columns
            if is_read and not self.sample.unit(columns[0]) and (abs(angles) <= tau).all():
                notes += (
                    "Its angles were taken as degrees, but may be radians; --angle-unit overrules that.",
                )
        self.sample = replace(self.sample, stated=replace(self.sample.stated, angle_unit=unit), notes=notes)

    @property
    def line_notes(self) -> Sequence[str]:
        return self._pasted.notes

    def _is_title(self, line: str) -> bool:
        return True

    def read_line(self, line: str) -> Record:
        if table.is_blank_or_comment(line) or not line.strip("[]{}, \t"):
            return {}
        if stamp := ARDUINO_STAMP.match(line):
            return {"time": stamp[1]} | self._parse_fields(line[stamp.end() :])
        return self._parse_fields(line)

    def _parse_fields(self, text: str) -> Record:
        with suppress(ValueError, RecursionError):
            value = json.loads(text.rstrip(", "))
            if isinstance(value, dict):
                return dict(_flatten_json(value))
        if named_fields := _named_list_fields(text):
            return named_fields
        labelled = LABELLED_LIST.fullmatch(text)
        if labelled and not NOTATION_LABEL.fullmatch(labelled[1].lower()):
            label, bracketed, numbers, last_word = labelled.groups(default="")
            if last_word in ("", *ALL_SPELLINGS):
                return _list_fields(label.lower(), _split_list(numbers), bracketed or last_word)
        pairs = _named_numbers(text)
        fields = {f"{label} {name}" if label in self._labels else name: cell for label, name, cell in pairs}
        if len(pairs) >= 3 and len(fields) == len(pairs) and not _is_engine_syntax(text):
            if self._labels and pairs[0].label not in ("", *self._labels) and _has_rotation(fields):
                raise InputError(f"it is labelled {quoted(pairs[0].label)}, which none of the first lines is")
            return fields
        return self._parse_pasted(text)

    def _parse_pasted(self, text: str) -> Record:
        components = self._pasted.read(text)
        self._pasted_count += 1
        return {f"q{letter}": repr(value) for letter, value in components.items()}


def _is_engine_syntax(text: str) -> bool:
    """Whether a line is spelled as an engine's rotation is. Its numbers make no difference to that."""
    return _detects_system(SIGNED_DECIMAL.sub("0.5", text[:MAX_LABELLED_LENGTH]))


@lru_cache(maxsize=64)
def _detects_system(wording: str) -> bool:
    from quatlab.notation.reading import detect_system  # Slow to import, and most logs are tables.

    return detect_system(wording) is not None


class _NamedNumber(NamedTuple):
    label: str  # The word before its group, such as the "Gyro" of "Gyro: x=1 y=2 z=3"; or "".
    name: str
    cell: str  # The number, with any unit.


def _named_numbers(text: str) -> list[_NamedNumber]:
    """Each "name: number" or "name=number" in a line."""
    pairs = []
    label = ""
    gap_start = 0
    for match in NAMED_NUMBER.finditer(text):
        name, number, word = match.groups(default="")
        gap = text[max(gap_start, match.start() - MAX_LABEL_LENGTH) : match.start()]
        if group_label := GROUP_LABEL.search(gap):
            label = group_label[1]
        is_unit = word.lower().partition("/")[0] in (*ALL_SPELLINGS, "dps", "rpm")
        pairs.append(_NamedNumber(label, name, number + word if is_unit else number))
        gap_start = match.end() if is_unit else match.end(2)
    return pairs


def _has_rotation(names: Iterable[str]) -> bool:
    return bool(find_rotations([parse_heading(name) for name in names]))


def _group_labels(lines: Sequence[str]) -> set[str]:
    """The labels that must be kept to tell one sensor's numbers from another's. Empty if none is needed."""
    counts: Counter[tuple[str, str]] = Counter()
    for line in lines:
        if not table.is_blank_or_comment(line):
            counts.update((pair.label, pair.name) for pair in _named_numbers(line[:MAX_LABELLED_LENGTH]))
    components = [
        (label, name)
        for (label, name), count in counts.items()
        if (count > 1 or len(lines) <= MAX_LINES_WITHOUT_REPEATS)
        and parse_heading(name).component
        and label.lower() not in LOG_LEVELS
    ]
    names = [name for _, name in components]
    labels = {label for label, _ in components if label}
    is_other_sensor = any(IGNORED_WORD.search(parse_heading(label).stem) for label in labels)
    return labels if is_other_sensor or len(set(names)) < len(names) else set()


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


def _named_list_fields(text: str) -> Record:
    """The numbers of a line that lists their names first, as "Yaw, Pitch, Roll: 10, 20, 30" does; or none."""
    match = NAMED_LIST.fullmatch(text) if len(text) <= MAX_LABELLED_LENGTH else None
    if not match or match[3] not in (None, *ALL_SPELLINGS) or NOTATION_LABEL.fullmatch(match[1].lower()):
        return {}
    label = re.sub(r"(?<![a-z])(wxyz|xyzw)\b", lambda order: " ".join(order[0]), match[1].lower())
    words = re.findall(r"[a-z]+|°|(?<=deg)/|(?<=rad)/", label)
    components = [component for word in words if (component := parse_heading(word).component)]
    values = _split_list(match[2].replace("/", " "))
    is_whole = set(components) in COMPONENT_SETS and len(set(components)) == len(components) == len(values)
    if not is_whole or _is_engine_syntax(text):
        return {}
    other_words = [word for word in words if not parse_heading(word).component and word != "and"]
    names = [" ".join([*other_words, component, match[3] or ""]).strip() for component in components]
    return dict(zip(names, values, strict=True))


def _unit_in_words(line: str) -> float:
    """The radians in the unit of angle that a row gives apart from its numbers, as "(degrees)" does; or 0."""
    if line.lstrip().startswith("{"):
        return 0.0  # JSON's units are among its fields.
    return read_statements([NAMED_NUMBER.sub(r"\1 ", line[:MAX_LABELLED_LENGTH])]).angle_unit


def _list_fields(label: str, values: list[str], unit: str) -> Record:
    """Name the numbers that follow a label: as angles if the label says so, or else by their index."""
    if label in ANGLES_BY_LABEL and len(values) == 3:
        suffix = f" ({unit})" if unit else ""
        names = [f"{label} {angle}{suffix}" for angle in ANGLES_BY_LABEL[label]]
        return dict(zip(names, values, strict=True))
    return {f"{label} {index}": value for index, value in enumerate(values)}
