"""What lessons can compute beyond the calculator: float32 drift, the turns of a cube, and costs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from quatlab.notation.axes import all_axis_maps
from quatlab.notation.calculator import FUNCTIONS, Function, by_name, calculate
from quatlab.rotation import Array, Quaternion, formulas

Variables = dict[str, Quaternion]
SMALL_TURN = Quaternion.from_axis_angle((5, 1, 1), 1, degrees=True)  # Its errors are easy to see.
MAX_DOUBLINGS = 26


def evaluate(expression: str, variables: Variables) -> Quaternion:
    return calculate(expression, variables, LESSON_FUNCTIONS)


@cache
def cube_turns() -> list[Quaternion]:
    """Every way to send the axes to axes without a mirror: none first, then about faces, corners, edges."""
    turns = [
        Quaternion.from_matrix(np.transpose(each.basis)) for each in all_axis_maps() if each.handedness > 0
    ]
    kinds = {0: 0, 1: 1, 3: 2, 2: 3}
    return sorted(
        turns,
        key=lambda q: (
            kinds[sum(abs(part) > 1e-9 for part in q.wxyz[1:])],
            *np.round(np.negative(q.wxyz), 6),
        ),
    )


def renormalised(q: Any) -> Any:
    w, x, y, z = q
    factor = (w * w + x * x + y * y + z * z) ** -0.5
    return w * factor, x * factor, y * factor, z * factor


def orthonormalised(m: Any) -> Any:
    """Gram and Schmidt's way: keep x, take x out of y, and cross them for z."""
    x = m[:, 0] * (m[:, 0] @ m[:, 0]) ** -0.5
    y = m[:, 1] - x * (x @ m[:, 1])
    y = y * (y @ y) ** -0.5
    z = x[[1, 2, 0]] * y[[2, 0, 1]] - x[[2, 0, 1]] * y[[1, 2, 0]]
    return np.stack([x, y, z], axis=1)


def drifted_quaternion(doublings: float, repair: bool) -> Quaternion:
    """A small turn, multiplied by itself again and again in float32."""
    q: Any = tuple(np.array(SMALL_TURN.wxyz, np.float32))
    for _ in range(min(round(doublings), MAX_DOUBLINGS)):
        q = renormalised(formulas.product(q, q)) if repair else formulas.product(q, q)
    return Quaternion(*q)


def drifted_matrix(doublings: float, repair: bool) -> Array:
    m = SMALL_TURN.as_matrix().astype(np.float32)
    for _ in range(min(round(doublings), MAX_DOUBLINGS)):
        m = (m[:, :, None] * m).sum(axis=1)  # Not @, whose rounding depends on the processor.
        m = orthonormalised(m) if repair else m
    return m.astype(float)


class Tally:
    """A stand-in for a number, which counts what is done to it."""

    def __init__(self, counts: Counter[str]) -> None:
        self._counts = counts

    def _did(self, operation: str) -> Tally:
        self._counts[operation] += 1
        return self

    def __mul__(self, other: object) -> Tally:
        return self._did("products")

    def __add__(self, other: object) -> Tally:
        return self._did("sums")

    __sub__ = __add__

    def __pow__(self, exponent: float) -> Tally:
        return self._did("roots")


WORK: dict[str, tuple[tuple[int, ...], Callable[[Any], object]]] = {
    "quaternion": ((4,), lambda q: formulas.product(q, q)),
    "matrix3": ((3, 3), lambda m: m @ m),
    "matrix4": ((4, 4), lambda m: m @ m),
    "normalise": ((4,), renormalised),
    "orthonormalise": ((3, 3), orthonormalised),
}


@cache
def constants() -> Variables:
    """Such as quaternion_products, counted by running the formula."""
    found: Variables = {}
    for name, (shape, work) in WORK.items():
        counts = Counter(products=0, sums=0, roots=0)
        work(np.full(shape, Tally(counts), object))
        found |= {f"{name}_{kind}": Quaternion(count, 0, 0, 0) for kind, count in counts.items()}
    return found


def _nth_root(q: Quaternion, n: Quaternion, k: Quaternion) -> Quaternion:
    roots = q.roots(min(round(n.w), 360))
    return roots[round(k.w) % len(roots)]


def _stretches(n: Quaternion, repair: Quaternion) -> Quaternion:
    return Quaternion(0, *np.linalg.svd(drifted_matrix(n.w, bool(repair.w)), compute_uv=False))


LESSON_FUNCTIONS = FUNCTIONS | by_name(
    Function("clamp(x)", "x, kept from 0 to 1", lambda x: Quaternion(min(max(x.w, 0), 1), 0, 0, 0)),
    Function("nth_root(q, n, k)", "root number k of the n", _nth_root),
    Function("cube_turn(n)", "turn n of the 24", lambda n: cube_turns()[(round(n.w) - 1) % 24]),
    Function(
        "roll_of(q)",
        "the last of its y-x-z angles",
        lambda q: Quaternion(q.as_euler("yxz", True).angles[2], 0, 0, 0),
    ),
    Function(
        "drifted(n, repair)",
        "q after n doublings in float32",
        lambda n, repair: drifted_quaternion(n.w, bool(repair.w)),
    ),
    Function("stretches(n, repair)", "how the matrix then stretches three ways", _stretches),
)
