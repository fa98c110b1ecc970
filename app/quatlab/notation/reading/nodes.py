"""The nodes of a parsed text: numbers, words, and groups of them in brackets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

# Each way to write an angle's unit, and the unit that it means.
UNITS = {
    "°": "deg",
    "deg": "deg",
    "degree": "deg",
    "degrees": "deg",
    "rad": "rad",
    "radian": "rad",
    "radians": "rad",
}


@dataclass(frozen=True)
class Number:
    """A number, as written or as calculated."""

    value: float
    unit: str = ""  # "deg" or "rad", if the text says which.
    literal: bool = True  # False if it comes from a constant, a function, a unit or an operator.


@dataclass(frozen=True)
class Word:
    """A name, an operator or a punctuation mark."""

    text: str
    space_before: bool = True
    space_after: bool = True

    @property
    def base_name(self) -> str:
        """The name without its module or class, in lower case: "Math.PI" gives "pi"."""
        return re.split(r"\.|::|->", self.text)[-1].lower()

    @property
    def is_evenly_spaced(self) -> bool:
        """Whether it has a space on both sides or on neither, as an operator has but a minus sign has not."""
        return self.space_before == self.space_after


@dataclass(frozen=True)
class Group:
    """What a pair of brackets holds, or the whole text."""

    nodes: list[Node] = field(default_factory=list)
    opener: str = ""
    attached: bool = False  # Whether it has no space before it, like a call's arguments.

    def leaves(self) -> Iterator[Number | Word]:
        """Its numbers and words at every depth, in order."""
        for node in self.nodes:
            if isinstance(node, Group):
                yield from node.leaves()
            else:
                yield node

    @property
    def numbers(self) -> list[Number]:
        """Its numbers at every depth."""
        return [leaf for leaf in self.leaves() if isinstance(leaf, Number)]

    @property
    def words(self) -> list[str]:
        """The text of its words at every depth."""
        return [leaf.text for leaf in self.leaves() if isinstance(leaf, Word)]

    @property
    def parts(self) -> list[Number | Group]:
        """Its own numbers and groups, without the words between them."""
        return [node for node in self.nodes if not isinstance(node, Word)]


Node = Number | Word | Group
