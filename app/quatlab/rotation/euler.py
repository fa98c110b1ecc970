"""Euler angles in all 24 conventions, to and from quaternion components."""

from collections.abc import Sequence
from functools import lru_cache
from math import atan2, cos, hypot, pi, remainder, sin, tau
from typing import NamedTuple

from quatlab.rotation.formulas import product, turn_components
from quatlab.rotation.vectors import AXES, Components, Vector

EULER_ORDERS = ("xyz", "xzy", "yxz", "yzx", "zxy", "zyx", "xyx", "xzx", "yxy", "yzy", "zxz", "zyz")
# Within this many radians of lock, the outer angles are too sensitive to mean much one by one.
LOCK_TOLERANCE = 1e-7
# Only this near is one of them pure rounding noise, so that dropping it cannot be measured.
EXACT_LOCK_TOLERANCE = 1e-14


class EulerAngles(NamedTuple):
    """Three angles, and whether they are at gimbal lock, where many other sets give the same rotation."""

    angles: Vector
    gimbal_lock: bool


@lru_cache(maxsize=len(EULER_ORDERS))
def axis_indices(order: str) -> tuple[int, ...]:
    """The index of each axis in an order: "zyx" gives 2, 1, 0.

    Letter case is ignored, because libraries disagree on what it would mean.
    """
    if order.lower() not in EULER_ORDERS:
        raise ValueError(f"{order!r} is not an Euler order: use one of {', '.join(EULER_ORDERS)}.")
    return tuple("xyz".index(letter) for letter in order.lower())


def parity(i: int, j: int) -> int:
    """1 if axis j follows axis i in the cycle x, y, z, so that i × j is the third axis; otherwise -1."""
    return 1 if (j - i) % 3 == 1 else -1


def is_proper(order: str) -> bool:
    """Whether the first and last axes are the same, as in zxz. The others are the Tait-Bryan orders."""
    return order[0] == order[2]


def compose(order: str, angles: Vector, intrinsic: bool) -> Components:
    """The quaternion of three turns in `order`: about the body's axes if intrinsic, else the world's."""
    first, second, third = map(turn_components, _axes(order), angles)
    if intrinsic:
        return product(product(first, second), third)
    return product(third, product(second, first))


@lru_cache(maxsize=len(EULER_ORDERS))
def _axes(order: str) -> tuple[Vector, ...]:
    return tuple(AXES[index] for index in axis_indices(order))


def decompose(q: Components, order: str, intrinsic: bool) -> EulerAngles:
    """The angles of a unit quaternion; at exact gimbal lock the last one is zero.

    Multiplying out turns a, b, c about local axes i, j, i gives two plane vectors:

        (w, q_i)     = cos(b/2) (cos (a+c)/2, sin (a+c)/2)
        (q_j, ±q_k)  = sin(b/2) (cos (a-c)/2, sin (a-c)/2)

    Their directions give a + c and a - c, and their lengths b. Near lock one vector is short and its
    direction is poor, but it then counts for just as little, so the rotation stays exact.
    """
    indices = axis_indices(order)
    i, j, last = indices if intrinsic else indices[::-1]
    k = 3 - i - j
    handedness = parity(i, j)
    w, qi, qj, qk = q[0], q[1 + i], q[1 + j], handedness * q[1 + k]
    if last != i:  # One more quarter turn about j carries the last axis onto the first.
        w, qi, qj, qk = w - qj, qi - qk, qj + w, qk + qi

    middle = 2 * atan2(hypot(qj, qk), hypot(w, qi))
    half_sum = atan2(qi, w)
    half_difference = atan2(qk, qj)
    if middle < EXACT_LOCK_TOLERANCE:  # Locked: only the sum counts.
        half_difference = half_sum if intrinsic else -half_sum
    elif pi - middle < EXACT_LOCK_TOLERANCE:  # Locked: only the difference counts.
        half_sum = half_difference if intrinsic else -half_difference
    locked = min(middle, pi - middle) <= LOCK_TOLERANCE

    first = remainder(half_sum + half_difference, tau)
    third = remainder(half_sum - half_difference, tau)
    if last != i:  # Take that quarter turn out again.
        middle -= pi / 2
        third *= -handedness
    angles = (first + 0.0, middle, third + 0.0)  # Adding zero turns -0.0 into 0.0.
    return EulerAngles(angles if intrinsic else angles[::-1], locked)


def distance_to_lock(order: str, middle: float) -> float:
    """How far the middle angle is from lining up the first and last axes."""
    return abs(remainder(middle if is_proper(order) else middle - pi / 2, pi))


def in_standard_range(order: str, angles: Sequence[float]) -> bool:
    """Whether the angles lie in the ranges that `decompose` returns."""
    first, middle, third = angles
    off_centre = middle - pi / 2 if is_proper(order) else middle
    return max(abs(first), 2 * abs(off_centre), abs(third)) <= pi + 1e-9


def second_solution(order: str, angles: Vector) -> Vector:
    """The other set of angles for the same rotation, whose middle angle is past the pole."""
    first, middle, third = angles
    mirrored = -middle if is_proper(order) else pi - middle
    return first + pi, mirrored, third + pi


def nearest_solution(order: str, intrinsic: bool, angles: Vector, previous: Vector) -> Vector:
    """Of all the angles that give the same rotation as `angles`, those nearest to `previous`."""
    first, middle, third = angles
    if distance_to_lock(order, middle) < EXACT_LOCK_TOLERANCE:
        # The outer angles trade freely: keep the last one.
        sign = _lock_sign(order if intrinsic else order[::-1], middle)
        candidates = [(first - sign * (previous[2] - third), middle, previous[2])]
    else:
        candidates = [angles, second_solution(order, angles)]

    def step_to(candidate: Vector) -> list[float]:
        return [remainder(new - old, tau) for new, old in zip(candidate, previous, strict=True)]

    a, b, c = min(map(step_to, candidates), key=lambda step: hypot(*step))
    return previous[0] + a, previous[1] + b, previous[2] + c


def _lock_sign(order: str, middle: float) -> int:
    """For local axes at gimbal lock: 1 if the first and last point the same way, -1 if opposite."""
    i, j, last = axis_indices(order)
    return round(cos(middle) if last == i else parity(i, j) * sin(middle))
