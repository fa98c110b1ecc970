"""Reading checked values out of parsed TOML or JSON, so that a mistake is reported with its location."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection, Iterator
from difflib import get_close_matches
from typing import Any, NamedTuple, NoReturn

from quatlab.errors import InputError
from quatlab.notation.limits import MAX_QUOTE_LENGTH, quoted
from quatlab.rotation import Quaternion, Vector

REQUIRED: Any = object()  # As a default, it means that the key must be there.
MAX_MAGNITUDE = 1e30
MAX_WHOLE_NUMBER = 2**32
MAX_TEXT_LENGTH = 2000


class _Parent(NamedTuple):
    """One level of the path from the top of a file to a table."""

    key: str
    number: int = 0  # From 1 for an item of a list, and 0 for a plain table.

    def describe(self) -> str:
        """Such as "view", or "object 2" for the second of the objects."""
        return f"{self.key.removesuffix('s')} {self.number}" if self.number else self.key


class Fields:
    """One table of a parsed file. Each getter checks its value, and raises an InputError that locates it.

    The keys that were asked for are remembered, so that any others can be refused at the end.
    """

    def __init__(
        self, values: dict[str, Any], toml_text: str = "", parents: tuple[_Parent, ...] = ()
    ) -> None:
        self.values = values
        self._toml_text = toml_text  # The whole file, in which to find line numbers.
        self._parents = parents
        self._known_keys: set[str] = set()

    @classmethod
    def from_toml(cls, text: str) -> Fields:
        try:
            return cls(tomllib.loads(text), text)
        except RecursionError:
            raise InputError("It is nested too deeply.") from None
        except ValueError as error:
            raise InputError(f"It is not valid TOML: {error}.") from None

    def refuse(self, key: str, problem: str) -> NoReturn:
        """Raise an InputError such as "Line 7, rule 2, key “axis”: It is missing."."""
        parts = [parent.describe() for parent in self._parents]
        parts.append(f"key {quoted(key)}")
        line_number = self._line_number(key)
        if line_number is not None:
            parts.insert(0, f"line {line_number}")
        location = ", ".join(parts)
        raise InputError(f"{location[0].upper()}{location[1:]}: {problem}")

    def _line_number(self, key: str) -> int | None:
        """The line of a key, or else of its table, found by following the TOML's headings.

        Inside an inline table, it is the line where that table begins.
        """
        offset = 0
        for parent in self._parents:
            heading = re.compile(rf"^[ \t]*\[\[?(?:\w+\.)*{re.escape(parent.key)}\]", re.MULTILINE)
            matches = list(heading.finditer(self._toml_text, offset))
            index = max(parent.number - 1, 0)
            if index >= len(matches) or self._find_assignment(parent.key, offset):  # It is inline.
                key = parent.key
                break
            offset = matches[index].end()
        if assignment := self._find_assignment(key, offset):
            offset += assignment.start()
        elif offset == 0:
            return None
        return self._toml_text.count("\n", 0, offset) + 1

    def _find_assignment(self, key: str, table_offset: int) -> re.Match[str] | None:
        """Search for "key =" from an offset up to the next heading. The match counts from that offset."""
        table_text = re.split(r"\n[ \t]*\[+[\w.]+\]", self._toml_text[table_offset:], maxsplit=1)[0]
        return re.search(rf"^[ \t]*{re.escape(key)}[ \t]*=", table_text, re.MULTILINE)

    def _get(self, key: str, types: tuple[type, ...], description: str, default: Any) -> Any:
        """A value of exactly one of these types, so that true is no number. Null counts as missing."""
        self._known_keys.add(key)
        value = self.values.get(key)
        if value is None:
            if default is REQUIRED:
                self._refuse_missing(key)
            return default
        if type(value) not in types:
            self.refuse(key, f"It must be {description}.")
        return value

    def _refuse_missing(self, key: str) -> NoReturn:
        misspellings = get_close_matches(key, self.values.keys() - self._known_keys, n=1, cutoff=0.75)
        if misspellings:
            self.refuse(misspellings[0], f"Did you mean “{key}”?")
        self.refuse(key, "It is missing.")

    def add_defaults(self, values: dict[str, Any]) -> None:
        """Take these values for any keys that the table lacks."""
        self.values = values | self.values

    def has(self, key: str) -> bool:
        """Whether a key has a value. Asking makes it a known key."""
        self._known_keys.add(key)
        return self.values.get(key) is not None

    def version(self, newest: int) -> int:
        """The file's version, which is 1 if it gives none. One above `newest` is refused."""
        version: int = self._get("version", (int,), "a whole number", 1)
        if version > newest:
            raise InputError(
                f"It is version {version}, from a newer quatlab, "
                f"and this one reads up to {newest}: upgrade to open it."
            )
        return version

    def long_text(self, key: str) -> str:
        """A string of any length, which is not for showing."""
        return str(self._get(key, (str,), "text in quotes", REQUIRED))

    def flag(self, key: str, default: bool = False) -> bool:
        return bool(self._get(key, (bool,), "true or false", default))

    def text(self, key: str, default: str = REQUIRED, max_length: int = MAX_TEXT_LENGTH) -> str:
        """A string that is safe to show: NULs are removed, and lone surrogates replaced."""
        text: str = self._get(key, (str,), "text in quotes", default)
        if len(text) > max_length:
            self.refuse(key, f"It is longer than the limit of {max_length} characters.")
        return text.replace("\0", "").encode(errors="replace").decode()

    def choice(self, key: str, options: Collection[str], default: str = REQUIRED) -> str:
        """One of the options, which are in lower case; or the default, which need not be among them."""
        text = self.text(key, default)
        option = text.strip().lower()
        if text != default and option not in options:
            listed = ", ".join(name[:MAX_QUOTE_LENGTH] for name in options)  # They may be the user's labels.
            self.refuse(key, f"{quoted(text)} is not one of {listed}.")
        return option

    def number(
        self,
        key: str,
        bounds: tuple[float, float] = (-MAX_MAGNITUDE, MAX_MAGNITUDE),
        default: float = REQUIRED,
    ) -> float:
        value = self._get(key, (int, float), "a number", default)
        low, high = bounds
        if not low <= value <= high:
            self.refuse(key, f"It must be from {low:g} to {high:g}.")
        return float(value)

    def whole_number(self, key: str, default: int = REQUIRED) -> int:
        """A count or an index. It may be written as 3.0."""
        value = self.number(key, (0, MAX_WHOLE_NUMBER), default)
        if not value.is_integer():
            self.refuse(key, "It must be a whole number.")
        return int(value)

    def numbers(
        self, key: str, count: int, default: Any = REQUIRED, max_magnitude: float = MAX_MAGNITUDE
    ) -> tuple[float, ...]:
        """A list of exactly `count` numbers, each within ±`max_magnitude`."""
        values = self._get(key, (list,), f"a list of {count} numbers", default)
        are_valid = all(type(value) in (int, float) and abs(value) <= max_magnitude for value in values)
        if len(values) != count or not are_valid:
            self.refuse(key, f"It must be a list of {count} numbers, each within ±{max_magnitude:g}.")
        return tuple(map(float, values))

    def vector(self, key: str, default: Vector = REQUIRED) -> Vector:
        x, y, z = self.numbers(key, 3, default)
        return x, y, z

    def quaternion(self, key: str, max_magnitude: float = MAX_MAGNITUDE) -> Quaternion:
        """A quaternion of any length but zero, which is the identity if the key is missing."""
        q = Quaternion(*self.numbers(key, 4, (1, 0, 0, 0), max_magnitude))
        if not any(q.wxyz):
            self.refuse(key, "The zero quaternion is not a rotation.")
        return q

    def unit_quaternion(self, key: str, max_magnitude: float = MAX_MAGNITUDE) -> Quaternion:
        """A normalised quaternion. One that is unit already keeps its exact bits."""
        q = self.quaternion(key, max_magnitude)
        return q if abs(abs(q) - 1) < 1e-9 else q.normalized()

    def texts(self, key: str) -> list[str]:
        """A list of strings, which is empty if the key is missing."""
        texts: list[str] = self._get(key, (list,), "a list of texts", [])
        if not all(isinstance(text, str) for text in texts):
            self.refuse(key, "It must be a list of texts.")
        return texts

    def expression(self, key: str, default: str = REQUIRED) -> str:
        """The text of an expression for the calculator. A plain number will do."""
        text = str(self._get(key, (str, int, float), "a number, or an expression in quotes", default))
        if len(text) > MAX_TEXT_LENGTH:
            self.refuse(key, f"It is longer than the limit of {MAX_TEXT_LENGTH} characters.")
        return text

    def list_items(self, key: str, max_count: int, default: Any) -> list[Fields]:
        """The items of a list of lists or plain values, each wrapped as a table with the one key "value"."""
        items = self._get(key, (list,), "a list", default)
        if len(items) > max_count:
            self.refuse(key, f"It has more than the limit of {max_count} entries.")
        return [
            Fields({"value": item}, parents=(*self._parents, _Parent(key, number)))
            for number, item in enumerate(items, 1)
        ]

    def table(self, key: str) -> Fields:
        """A nested table, which is empty if the key is missing."""
        values = self._get(key, (dict,), "a table", {})
        return Fields(values, self._toml_text, (*self._parents, _Parent(key)))

    def tables(self, key: str, max_count: int) -> Iterator[Fields]:
        """The tables in a list. Each is checked for unknown keys once the caller has moved on from it."""
        for fields in self.unchecked_tables(key, max_count):
            yield fields
            fields.refuse_unknown_keys()

    def unchecked_tables(self, key: str, max_count: int) -> list[Fields]:
        """The tables in a list, which may hold any keys."""
        items = self._get(key, (list,), "a list of tables", [])
        if len(items) > max_count or not all(isinstance(item, dict) for item in items):
            self.refuse(key, f"It must be a list of at most {max_count} tables.")
        return [
            Fields(item, self._toml_text, (*self._parents, _Parent(key, number)))
            for number, item in enumerate(items, 1)
        ]

    def indexed_tables(self, key: str, item_name: str, max_count: int) -> list[Fields]:
        """The same, for a format that counts from 0: a mistake in the first is located as "node 0"."""
        return [
            Fields(table.values, parents=(*self._parents, _Parent(f"{item_name} {index}")))
            for index, table in enumerate(self.unchecked_tables(key, max_count))
        ]

    def refuse_unknown_keys(self) -> None:
        """Refuse any key that nothing asked for, since it is most likely misspelt."""
        for key in self.values:
            if key in self._known_keys:
                continue
            suggestions = get_close_matches(key[:100], self._known_keys, n=1)
            if suggestions:
                self.refuse(key, f"Did you mean “{suggestions[0]}”?")
            self.refuse(key, f"The keys here are {', '.join(sorted(self._known_keys))}.")
