"""A step's values as the text of a field, and back. Bad text is kept, for the reader to name."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from quatlab.errors import InputError
from quatlab.lessons.drafts import Table
from quatlab.notation.calculator import read_number


class FieldText(NamedTuple):
    """How one kind of value is edited as text."""

    write: Callable[[Any], str]
    read: Callable[[str], Any]


def as_table(value: Any) -> Table:
    """A value that should be a table. A file that was written by hand may hold anything."""
    return value if isinstance(value, dict) else {}


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def question_with(question: Table, key: str, value: Any) -> Table:
    """A question with one key changed, and without those that are empty or that its kind cannot have."""
    question = question | {key: value}
    if key == "kind":
        unusable = ["form", "within"] if value == "choice" else ["form", "within", "options"]
        question = {name: item for name, item in question.items() if name not in unusable}
    return {name: item for name, item in question.items() if item not in ("", [], {}) or name == "key"}


def _one_line(value: Any) -> str:
    return " ".join(str(value).split())


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.split("\n") if line.strip()]


def _read_definitions(text: str) -> dict[str, str]:
    definitions: dict[str, str] = {}
    for line in _lines(text):
        name, _, expression = (part.strip() for part in line.partition("="))
        while name in definitions:  # It becomes a name that is refused, and so the earlier line is not lost.
            name += " "
        definitions[name] = expression
    return definitions


def _write_definitions(value: Any) -> str:
    return "\n".join(f"{name.strip()} = {_one_line(text)}" for name, text in as_table(value).items())


def _read_number(text: str) -> float | str:
    with suppress(InputError):
        return read_number(text.replace("°", ""))
    return text.strip()


PROSE = FieldText(_one_line, _one_line)
PLAIN = FieldText(str, str)
NUMBER = FieldText(lambda value: f"{value:g}" if isinstance(value, float) else str(value), _read_number)
LINES = FieldText(lambda value: "\n".join(map(_one_line, as_list(value))), _lines)
DEFINITIONS = FieldText(_write_definitions, _read_definitions)
