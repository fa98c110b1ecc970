"""Renaming the axes, so that the same physical rotation has other numbers."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from itertools import permutations, product

from quatlab.rotation import AXES, Array, Quaternion, Vector, vectors

WORLD = "RUB"
OPPOSITE = dict(zip("RLUDFB", "LRDUBF", strict=True))
WORDS = {"R": "right", "L": "left", "U": "up", "D": "down", "F": "forward", "B": "back"}


@dataclass(frozen=True)
class AxisMap:
    """New coordinate n is signs[n] times old coordinate sources[n]. It never rounds."""

    sources: tuple[int, ...] = (0, 1, 2)
    signs: tuple[int, ...] = (1, 1, 1)

    @property
    def handedness(self) -> int:
        """-1 if it leads between a right-handed system and a left-handed one."""
        first, second, _ = self.sources
        return self.signs[0] * self.signs[1] * self.signs[2] * (1 if (second - first) % 3 == 1 else -1)

    @property
    def basis(self) -> tuple[Vector, ...]:
        """The old x, y and z axes, in new coordinates."""
        return tuple(map(self.vector, AXES))

    def inverse(self) -> AxisMap:
        sources = tuple(self.sources.index(n) for n in range(3))
        return AxisMap(sources, tuple(self.signs[n] for n in sources))

    def then(self, other: AxisMap) -> AxisMap:
        signs = tuple(
            sign * self.signs[source] for source, sign in zip(other.sources, other.signs, strict=True)
        )
        return AxisMap(tuple(self.sources[source] for source in other.sources), signs)

    def vector(self, v: Vector) -> Vector:
        x, y, z = (sign * v[source] + 0.0 for source, sign in zip(self.sources, self.signs, strict=True))
        return x, y, z

    def direction(self, name: str, factor: int = 1) -> str:
        """The new name of one such as "-z"; with the factor `hand`, that of a turn's axis."""
        way = vectors.scale(self.vector(vectors.DIRECTIONS[name]), factor)
        return next(new for new, vector in vectors.DIRECTIONS.items() if vector == way)

    def rotation(self, q: Quaternion) -> Quaternion:
        """The axis is mapped like any vector; in a mirror, the turn about it also goes the other way."""
        return Quaternion(q.w, *vectors.scale(self.vector((q.x, q.y, q.z)), self.handedness))

    def rotations(self, rows: Array) -> Array:
        mapped: Array = rows[:, [0, *(1 + source for source in self.sources)]] * (
            1,
            *(self.handedness * sign for sign in self.signs),
        )
        return mapped

    def as_text(self, factor: int = 1) -> str:
        """Such as "z, -x, y". With the factor `hand`, it is what becomes of a quaternion's x, y, z."""
        pairs = zip(self.sources, self.signs, strict=True)
        return ", ".join(("-" if sign * factor < 0 else "") + "xyz"[source] for source, sign in pairs)


def are_axes(letters: str) -> bool:
    return len(letters) == 3 and all(any(c in letters for c in pair) for pair in ("RL", "UD", "FB"))


@cache
def axis_map(old: str, new: str) -> AxisMap:
    """Between two systems, each named by where its x, y and z point."""
    sources = tuple(old.index(letter if letter in old else OPPOSITE[letter]) for letter in new)
    return AxisMap(sources, tuple(1 if letter in old else -1 for letter in new))


def all_axis_maps() -> list[AxisMap]:
    return [AxisMap(order, signs) for order in permutations(range(3)) for signs in product((1, -1), repeat=3)]


def describe_axes(letters: str) -> str:
    return ", ".join(f"{axis} {WORDS[letter]}" for axis, letter in zip("xyz", letters, strict=True))
