"""Changes of coordinate system that only swap and negate axes. The physical rotation stays the same."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import permutations, product

from quatlab.rotation import AXES, Array, Quaternion, Vector, euler, vectors

# An axis code is three letters that say where x, y and z point.
WORLD_AXES = "RUB"
OPPOSITE = dict(zip("RLUDFB", "LRDUBF", strict=True))
DIRECTION_NAMES = {"R": "right", "L": "left", "U": "up", "D": "down", "F": "forward", "B": "back"}
_DIRECTION_OF_VECTOR = {vector: name for name, vector in vectors.DIRECTIONS.items()}


@dataclass(frozen=True)
class AxisMap:
    """A signed permutation of the axes. It never rounds.

    New coordinate n is signs[n] times old coordinate sources[n].
    """

    sources: tuple[int, ...] = (0, 1, 2)
    signs: tuple[int, ...] = (1, 1, 1)

    @cached_property
    def handedness(self) -> int:
        """The determinant: -1 if it maps between a right-handed system and a left-handed one, else 1."""
        first, second, _ = self.sources
        return self.signs[0] * self.signs[1] * self.signs[2] * euler.parity(first, second)

    @cached_property
    def basis(self) -> tuple[Vector, ...]:
        """The old x, y and z axes, in new coordinates."""
        return tuple(map(self.vector, AXES))

    def inverse(self) -> AxisMap:
        sources = tuple(self.sources.index(n) for n in range(3))
        return AxisMap(sources, tuple(self.signs[n] for n in sources))

    def then(self, other: AxisMap) -> AxisMap:
        """The map that applies this one first, and then `other`."""
        signs = tuple(
            sign * self.signs[source] for source, sign in zip(other.sources, other.signs, strict=True)
        )
        return AxisMap(tuple(self.sources[source] for source in other.sources), signs)

    def vector(self, v: Vector) -> Vector:
        """The vector in the new coordinates."""
        x_source, y_source, z_source = self.sources
        x_sign, y_sign, z_sign = self.signs
        return x_sign * v[x_source] + 0.0, y_sign * v[y_source] + 0.0, z_sign * v[z_source] + 0.0

    def direction(self, name: str, factor: int = 1) -> str:
        """The new name of a direction such as "-z". For the axis of a turn, pass `handedness` as `factor`."""
        mapped = vectors.scale(self.vector(vectors.DIRECTIONS[name]), factor)
        return _DIRECTION_OF_VECTOR[mapped]

    def rotation(self, q: Quaternion) -> Quaternion:
        """The same physical rotation in the new coordinates.

        The axis is mapped like any vector. If the handedness changes, the turn also goes the other way.
        """
        return Quaternion(q.w, *vectors.scale(self.vector((q.x, q.y, q.z)), self.handedness))

    def rotations(self, rows: Array) -> Array:
        """The same physical rotations in the new coordinates, for rows of w, x, y, z."""
        columns = [0, *(1 + source for source in self.sources)]
        factors = [1, *(self.handedness * sign for sign in self.signs)]
        mapped: Array = rows[:, columns] * factors
        return mapped

    def as_text(self, factor: int = 1) -> str:
        """What (x, y, z) becomes, such as "z, -x, y". For a quaternion's, pass `handedness` as `factor`."""
        terms = []
        for source, sign in zip(self.sources, self.signs, strict=True):
            letter = "xyz"[source]
            terms.append(f"-{letter}" if sign * factor < 0 else letter)
        return ", ".join(terms)


def is_axis_code(letters: str) -> bool:
    """Whether the letters are an axis code: one each of R or L, U or D, and F or B."""
    return len(letters) == 3 and all(a in letters or b in letters for a, b in ("RL", "UD", "FB"))


@cache
def axis_map(old: str, new: str) -> AxisMap:
    """The map from one axis code to another."""
    sources = tuple(old.index(letter if letter in old else OPPOSITE[letter]) for letter in new)
    signs = tuple(1 if letter in old else -1 for letter in new)
    return AxisMap(sources, signs)


def all_axis_maps() -> list[AxisMap]:
    """All 48 signed permutations of the axes."""
    return [AxisMap(order, signs) for order in permutations(range(3)) for signs in product((1, -1), repeat=3)]


def describe_axes(letters: str) -> str:
    """An axis code in words: "RUB" is "x right, y up, z back"."""
    return ", ".join(f"{axis} {DIRECTION_NAMES[letter]}" for axis, letter in zip("xyz", letters, strict=True))
