"""What lessons add to the calculator: float32 drift, the turns of a cube, and operation counts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from quatlab.notation.axes import all_axis_maps
from quatlab.notation.calculator import FUNCTIONS, Function, calculate, function_table
from quatlab.rotation import Array, Quaternion, formulas

Variables = dict[str, Quaternion]
SMALL_TURN = Quaternion.from_axis_angle((5, 1, 1), 1, degrees=True)  # Its errors are easy to see.
MAX_DOUBLINGS = 26
MAX_ROOTS = 360
# By how many components of a cube turn's axis are not zero: no turn, then about faces, corners and edges.
CUBE_TURN_RANKS = {0: 0, 1: 1, 3: 2, 2: 3}


def evaluate(expression: str, variables: Variables) -> Quaternion:
    """Evaluate one of a lesson's expressions, which may use the functions of this module."""
    return calculate(expression, variables, LESSON_FUNCTIONS)


def scalar(value: float) -> Quaternion:
    """A real number as a quaternion, which every value in a lesson is."""
    return Quaternion(value, 0, 0, 0)


@cache
def cube_turns() -> list[Quaternion]:
    """The 24 rotations that send axes to axes: the identity, then those about faces, corners and edges."""
    right_handed = [axes for axes in all_axis_maps() if axes.handedness > 0]
    turns = [Quaternion.from_matrix(np.transpose(axes.basis)) for axes in right_handed]
    return sorted(turns, key=_cube_turn_order)


def _cube_turn_order(q: Quaternion) -> tuple[float, ...]:
    non_zero = [component for component in (q.x, q.y, q.z) if abs(component) > 1e-9]
    descending = np.round(np.negative(q.wxyz), 6)
    return CUBE_TURN_RANKS[len(non_zero)], *descending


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
def constants() -> Variables:
    """Operation counts as variables, such as `quaternion_products`. They come from running each formula."""
    variables: Variables = {}
    for name, (shape, formula) in COUNTED_FORMULAS.items():
        counts = Counter(products=0, sums=0, roots=0)
        formula(np.full(shape, CountingNumber(counts), object))
        for operation, count in counts.items():
            variables[f"{name}_{operation}"] = scalar(count)
    return variables


def _clamp(x: Quaternion) -> Quaternion:
    return scalar(min(max(x.w, 0), 1))


def _nth_root(q: Quaternion, n: Quaternion, k: Quaternion) -> Quaternion:
    roots = q.roots(min(round(n.w), MAX_ROOTS))
    return roots[round(k.w) % len(roots)]


def _cube_turn(n: Quaternion) -> Quaternion:
    turns = cube_turns()
    return turns[(round(n.w) - 1) % len(turns)]


def _roll_of(q: Quaternion) -> Quaternion:
    return scalar(q.as_euler("yxz", intrinsic=True).angles[2])


def _drifted(n: Quaternion, repair: Quaternion) -> Quaternion:
    return drifted_quaternion(n.w, bool(repair.w))


def _stretches(n: Quaternion, repair: Quaternion) -> Quaternion:
    singular_values = np.linalg.svd(drifted_matrix(n.w, bool(repair.w)), compute_uv=False)
    return Quaternion(0, *singular_values)


LESSON_FUNCTIONS = FUNCTIONS | function_table(
    Function("clamp(x)", "x, kept from 0 to 1", _clamp),
    Function("nth_root(q, n, k)", "root number k of the n", _nth_root),
    Function("cube_turn(n)", "turn n of the 24", _cube_turn),
    Function("roll_of(q)", "the last of its y-x-z angles", _roll_of),
    Function("drifted(n, repair)", "q after n doublings in float32", _drifted),
    Function("stretches(n, repair)", "how the matrix then stretches three ways", _stretches),
)
