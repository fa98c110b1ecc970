"""A student's answers file, which holds what they typed and no marks."""

import json
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from quatlab.errors import InputError
from quatlab.formats.atomic import atomic_write
from quatlab.formats.fields import Fields
from quatlab.formats.json_text import parse_json
from quatlab.formats.text import open_for_reading, read_text
from quatlab.notation.limits import quoted

VERSION = 1
MAX_BYTES = 2**20
MAX_NAME_LENGTH = 100
JOINERS = "\u200c\u200d"  # Some scripts need these invisible characters. Any others are removed.
KEYS = ("version", "student", "lesson", "answers", "asked")


@dataclass(frozen=True)
class Answers:
    """One student's homework."""

    student: str = ""
    texts: dict[str, str] = field(default_factory=dict)  # By each question's id.
    lesson: str = ""  # Its title, if the file gives it.
    fingerprints: dict[str, str] = field(default_factory=dict)  # Of the values that each question had.
    ignored_keys: tuple[str, ...] = ()  # Those of the file that mean nothing, such as "score".


def checked_name(name: str) -> str:
    """A student's name with its spacing tidied. It raises an InputError if it cannot be one."""
    characters = name.encode(errors="replace").decode()
    name = "".join(one for one in characters if unicodedata.category(one) != "Cf" or one in JOINERS)
    name = " ".join(name.split())
    if not name.strip(f" {JOINERS}"):
        raise InputError("The student's name is empty.")
    if len(name) > MAX_NAME_LENGTH:
        raise InputError(f"The student's name is longer than the limit of {MAX_NAME_LENGTH} characters.")
    if any(unicodedata.category(character) == "Cc" for character in name):
        raise InputError("The student's name holds a control character.")
    return name


def answers_record(answers: Answers) -> dict[str, Any]:
    """Answers as plain data."""
    return {
        "version": VERSION,
        "student": answers.student,
        "lesson": answers.lesson,
        "answers": answers.texts,
        "asked": answers.fingerprints,
    }


def save_answers(answers: Answers, path: Path) -> None:
    text = json.dumps(answers_record(answers), indent=2, ensure_ascii=False)
    with atomic_write(path) as file:
        file.write(text.encode(errors="replace") + b"\n")


def load_answers(path: Path) -> Answers:
    with open_for_reading(path) as file:
        text = read_text(file, MAX_BYTES)
        if not text.strip():
            raise InputError("It is empty.")
        values = parse_json(text, _without_repeats)
        if not isinstance(values, dict) or not values.keys() & {"student", "answers"}:
            raise InputError("It is not an answers file: it has no “student” and no “answers”.")
        return read_answers(Fields(values))


def read_answers(fields: Fields) -> Answers:
    """Check and build answers from their parsed table."""
    fields.version(VERSION)
    if not fields.has("answers"):
        fields.refuse("answers", "It is missing.")
    texts = fields.table("answers").values
    asked = fields.table("asked")
    return Answers(
        student=checked_name(fields.long_text("student")),
        texts={key: _as_typed(value) for key, value in texts.items() if value is not None},
        lesson=fields.text("lesson", ""),
        fingerprints={key: asked.text(key) for key in asked.values},
        ignored_keys=tuple(key for key in fields.values if key not in KEYS),
    )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object. Python's own reader would keep only the last value of a repeated key."""
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise InputError(f"The key {quoted(key)} is there {count} times.")
    return dict(pairs)


def _as_typed(value: Any) -> str:
    """An answer as text. In a file that was written by hand, it may be a number or a list of them."""
    text = value if isinstance(value, str) else json.dumps(value)
    return text.replace("\0", "").encode(errors="replace").decode()
