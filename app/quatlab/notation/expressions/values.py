"""What an expression can be: a number or an angle, a vector or a matrix, or a quaternion."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from quatlab.rotation import Array, Quaternion

MAX_NUMBERS = 2500  # In one list or matrix.


class Number(NamedTuple):
    """A real number. With the unit "deg" or "rad" it is an angle, and with "length" a distance."""

    value: float
    unit: str = ""
    is_unit_written: bool = False  # As in 90°. A call such as radians(90) only suggests its unit.
    pi_power: int = 0  # How many factors of pi it has, which suggests radians.


class Numbers(NamedTuple):
    """A list of numbers. If it was written in rows of one length, it is a matrix."""

    items: tuple[Number, ...]
    row_lengths: tuple[int, ...] = ()  # Empty for a flat list.
    is_elementwise: bool = False  # Whether * and ** act on each number, as in a numpy array.

    @classmethod
    def of(cls, values: Sequence[float] | Array) -> Numbers:
        """A vector from a flat list, or a matrix from an array of rows."""
        array = np.asarray(values, float)
        row_lengths = (array.shape[1],) * len(array) if array.ndim == 2 else ()
        return cls(tuple(map(Number, array.ravel().tolist())), row_lengths)

    @property
    def values(self) -> list[float]:
        """The numbers without their units, row by row."""
        return [number.value for number in self.items]

    @property
    def is_matrix(self) -> bool:
        """Whether it has rows, all of one length."""
        return len(set(self.row_lengths)) == 1

    @property
    def is_zero_3x3(self) -> bool:
        """Whether it may be a matrix times the zero vector, which cannot be told from the number 0."""
        return self.row_lengths == (3, 3, 3) and not any(self.values)

    @property
    def shape_text(self) -> str:
        """Its size for a message: "a 3x3 matrix" or "a list of 4 numbers"."""
        if self.is_matrix:
            return f"a {len(self.row_lengths)}x{self.row_lengths[0]} matrix"
        return f"a list of {len(self.items)} numbers"

    def as_array(self) -> Array:
        """The numbers as a flat array, or in rows if it is a matrix."""
        array = np.array(self.values)
        return array.reshape(len(self.row_lengths), -1) if self.is_matrix else array


Value = Number | Numbers | Quaternion


def join_rows(rows: Sequence[Sequence[Number]]) -> Numbers:
    """The rows as one value. Too many numbers are refused."""
    row_lengths = tuple(map(len, rows))
    if sum(row_lengths) > MAX_NUMBERS:
        raise ValueError(f"A list has {sum(row_lengths)} numbers, over the limit of {MAX_NUMBERS}.")
    return Numbers(tuple(number for row in rows for number in row), row_lengths)


def real_value(value: Value) -> float | None:
    """The value as a real number, or None if it is not one."""
    if isinstance(value, Number):
        return value.value
    if isinstance(value, Quaternion) and not (value.x or value.y or value.z):
        return value.w
    return None


def as_quaternion(value: Value) -> Quaternion:
    """The value as a quaternion. Three numbers in one row or one column are a vector, with no real part."""
    if isinstance(value, Quaternion):
        return value
    if isinstance(value, Number):
        return Quaternion(value.value, 0, 0, 0)
    if len(value.items) == 1:
        return Quaternion(value.values[0], 0, 0, 0)
    if len(value.items) == 3:
        return Quaternion(0, *value.values)
    if value.is_zero_3x3:
        return Quaternion(0, 0, 0, 0)
    raise ValueError(f"A quaternion is needed here, not {value.shape_text}.")


def as_vector(q: Quaternion) -> tuple[float, float, float]:
    """The x, y and z of a quaternion that must have no real part."""
    if abs(q.w) > 1e-12 * abs(q):
        raise ValueError("A vector has no real part: write it like (1, 2, 3) or i + 2j + 3k.")
    return q.x, q.y, q.z
