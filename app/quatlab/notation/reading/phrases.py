"""Splits a parsed text into phrases: some words, and then the numbers that they introduce."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import isfinite

from quatlab.errors import InputError
from quatlab.notation.reading.nodes import UNITS, Group, Node, Number, Word

SEPARATORS = (",", ";", "\n")
ROW_SEPARATORS = (";", "\n")
OPERATORS = ("+", "-", "*", "/", "^", "**")
LABEL_ENDS = (":", "=")
MAX_HEAD_WORDS = 12  # Only so many words before the numbers are searched for names.


@dataclass(frozen=True)
class Phrase:
    """Words, and the numbers that follow them. "rot: 1 2 3" and "Euler(1, 2, 3)" are each one phrase."""

    head: list[Word]
    body: Group

    @cached_property
    def names(self) -> list[str]:
        """The last few words of the head, without punctuation."""
        return [word.text for word in self.head[-MAX_HEAD_WORDS:] if word.text[0].isidentifier()]

    @property
    def last_name(self) -> str:
        """The name nearest to the numbers. It is empty if there is none."""
        return self.names[-1] if self.names else ""

    @cached_property
    def count(self) -> int:
        """How many numbers it has."""
        return len(self.body.numbers)

    @property
    def is_labelled(self) -> bool:
        """Whether a colon or an equals sign introduces its numbers."""
        return any(word.text in LABEL_ENDS for word in self.head[-2:])

    @property
    def words_after_label(self) -> list[str]:
        """The words that follow its last colon or equals sign, or all of them if it has none."""
        start = 0
        for index, word in enumerate(self.head):
            if word.text in LABEL_ENDS:
                start = index + 1
        return [word.text for word in self.head[start:]]

    @property
    def is_call(self) -> bool:
        """Whether its numbers are in a bracket that touches the last word."""
        return self.body.attached

    @property
    def may_be_call(self) -> bool:
        """Whether it is a call, or would be one but for a space before its bracket."""
        if self.is_call:
            return True
        parts = self.body.parts
        is_one_bracket = len(parts) == 1 and isinstance(parts[0], Group) and parts[0].opener == "("
        return is_one_bracket and not self.is_labelled

    @property
    def starts_with_group(self) -> bool:
        """Whether its first argument is in brackets of its own, as a vector is."""
        return isinstance(self.body.parts[0], Group)

    @property
    def values(self) -> list[float]:
        """Its numbers. An operator that is left over, or a number that is not finite, is refused."""
        for word in self.body.words:
            if word in OPERATORS:
                raise InputError(f"The “{word}” cannot be worked out: it needs a number on each side.")
        values = [number.value for number in self.body.numbers]
        for position, value in enumerate(values, 1):
            if not isfinite(value):
                raise InputError(
                    f"Number {position} is NaN or infinite, and a rotation needs finite numbers."
                )
        return values

    @property
    def row_lengths(self) -> list[int]:
        """How many numbers each row has, going by brackets, semicolons or lines."""
        group = self.body
        while len(group.parts) == 1 and isinstance(group.parts[0], Group):
            group = group.parts[0]
        rows = [part for part in group.parts if isinstance(part, Group)]
        if len(rows) == len(group.parts):
            return [len(row.numbers) for row in rows]
        lengths = [0]
        for leaf in group.leaves():
            if isinstance(leaf, Number):
                lengths[-1] += 1
            elif leaf.text in ROW_SEPARATORS:
                lengths.append(0)
        return [length for length in lengths if length]

    @property
    def unit(self) -> str:
        """The unit of its angles, "deg" or "rad". It is empty if the text does not say."""
        words = [word.lower() for word in (*self.names[-2:], *self.body.words) if word[0].isidentifier()]
        if "degrees" in words[:-1] and words[words.index("degrees") + 1] == "false":
            return "rad"
        for number in self.body.numbers:
            if number.unit:
                return number.unit
        for word in words:
            suffix = word.split("_")[-1]  # As in yaw_deg.
            if suffix in UNITS:
                return UNITS[suffix]
        return ""


def split_phrases(group: Group) -> list[Phrase]:
    """The phrases of one level. Words that trail after the last number make a phrase with no numbers."""
    phrases: list[Phrase] = []
    head: list[Word] = []
    body: list[Node] = []
    for node in group.nodes:
        if isinstance(node, Word) and node.text in SEPARATORS:
            if body:
                body.append(node)
            continue
        if body and _starts_phrase(node):
            phrases.append(Phrase(head, Group(body)))
            head = []
            body = []
        if isinstance(node, Word):
            head.append(node)
        elif isinstance(node, Group) and node.attached and not body and _can_be_called(head):
            phrases.append(Phrase(head, node))
            head = []
        else:
            body.append(node)
    if head or body:
        phrases.append(Phrase(head, Group(body)))
    return phrases


def _starts_phrase(node: Node) -> bool:
    """Whether the node ends a run of numbers: a word does, and so does a bracket with labels in it."""
    if isinstance(node, Group):
        return any(word in LABEL_ENDS for word in node.words)
    return isinstance(node, Word)


def _can_be_called(head: list[Word]) -> bool:
    """Whether a bracket straight after these words holds a call's arguments, and not a label's value."""
    return bool(head) and head[-1].text not in LABEL_ENDS


def phrases_by_level(group: Group) -> Iterator[list[Phrase]]:
    """The phrases of the group, and then those of each group inside it, depth first."""
    yield split_phrases(group)
    for node in group.nodes:
        if isinstance(node, Group):
            yield from phrases_by_level(node)


def all_phrases(group: Group) -> list[Phrase]:
    """The phrases at every depth that have numbers, outer ones first."""
    return [phrase for level in phrases_by_level(group) for phrase in level if phrase.count]
