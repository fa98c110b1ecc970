"""What float32 products do to a rotation, its repair, and how many operations those take."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from quatlab.rotation import Array, Quaternion, formulas

SMALL_TURN = Quaternion.from_axis_angle((5, 1, 1), 1, degrees=True)  # Its errors are easy to see.
MAX_DOUBLINGS = 26


def renormalised(q: Any) -> Any:
    """Four components, scaled to unit length. They may be float32, or `CountingNumber`s."""
    w, x, y, z = q
    factor = (w * w + x * x + y * y + z * z) ** -0.5
    return w * factor, x * factor, y * factor, z * factor


def orthonormalised(matrix: Any) -> Any:
    """Gram-Schmidt on the columns of a 3x3 matrix: keep x, take x out of y, and cross them for z."""
    x = matrix[:, 0]
    x = x * (x @ x) ** -0.5
    y = matrix[:, 1]
    y = y - x * (x @ y)
    y = y * (y @ y) ** -0.5
    z = x[[1, 2, 0]] * y[[2, 0, 1]] - x[[2, 0, 1]] * y[[1, 2, 0]]
    return np.stack([x, y, z], axis=1)


def drifted_quaternion(doublings: float, repair: bool) -> Quaternion:
    """A small turn, squared again and again in float32. With `repair` it is renormalised each time."""
    q: Any = tuple(np.array(SMALL_TURN.wxyz, np.float32))
    for _ in range(min(round(doublings), MAX_DOUBLINGS)):
        q = formulas.product(q, q)
        if repair:
            q = renormalised(q)
    return Quaternion(*q)


def drifted_matrix(doublings: float, repair: bool) -> Array:
    """The same turn's matrix, squared in float32. With `repair` it is orthonormalised each time."""
    matrix = SMALL_TURN.as_matrix().astype(np.float32)
    for _ in range(min(round(doublings), MAX_DOUBLINGS)):
        matrix = (matrix[:, :, None] * matrix).sum(axis=1)  # Not @, whose rounding depends on the processor.
        if repair:
            matrix = orthonormalised(matrix)
    return matrix.astype(float)


class CountingNumber:
    """A stand-in for a number, which counts the operations that are done on it."""

    def __init__(self, counts: Counter[str]) -> None:
        self._counts = counts

    def _count(self, operation: str) -> CountingNumber:
        self._counts[operation] += 1
        return self

    def __mul__(self, other: object) -> CountingNumber:
        return self._count("products")

    def __add__(self, other: object) -> CountingNumber:
        return self._count("sums")

    __sub__ = __add__

    def __pow__(self, exponent: float) -> CountingNumber:
        return self._count("roots")


# The formulas whose operations are counted, each with the shape of its argument.
COUNTED_FORMULAS: dict[str, tuple[tuple[int, ...], Callable[[Any], object]]] = {
    "quaternion": ((4,), lambda q: formulas.product(q, q)),
    "matrix3": ((3, 3), lambda matrix: matrix @ matrix),
    "matrix4": ((4, 4), lambda matrix: matrix @ matrix),
    "normalise": ((4,), renormalised),
    "orthonormalise": ((3, 3), orthonormalised),
}


@cache
def operation_counts() -> dict[str, Quaternion]:
    """Operation counts as variables, such as `quaternion_products`. They come from running each formula."""
    variables = {}
    for name, (shape, formula) in COUNTED_FORMULAS.items():
        counts = Counter(products=0, sums=0, roots=0)
        formula(np.full(shape, CountingNumber(counts), object))
        for operation, count in counts.items():
            variables[f"{name}_{operation}"] = Quaternion(count, 0, 0, 0)
    return variables
