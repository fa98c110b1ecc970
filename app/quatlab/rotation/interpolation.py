"""Interpolation between orientations, and the mean of several."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from quatlab.rotation import rows
from quatlab.rotation.quaternion import Quaternion
from quatlab.rotation.vectors import Array


def slerp(a: Quaternion, b: Quaternion, t: float, shortest: bool = True) -> Quaternion:
    """The unit quaternion a fraction t of the way from a to b, at constant speed about one axis.

    With `shortest=False` the signs are taken as given, so b and -b lead opposite ways round.
    """
    start = a.normalized()
    step = start.conjugate() * b.normalized()
    if shortest and step.w < 0:
        step = -step
    axis, angle = step.as_axis_angle()
    return start * Quaternion.from_axis_angle(axis, angle * t)


def nlerp(a: Quaternion, b: Quaternion, t: float) -> Quaternion:
    """Linear interpolation, normalised. It follows slerp's path, but is faster in the middle."""
    start = a.normalized()
    end = _in_hemisphere_of(b.normalized(), start)
    return (start * (1 - t) + end * t).normalized()


def euler_lerp(a: Quaternion, b: Quaternion, t: float, order: str, intrinsic: bool) -> Quaternion:
    """Linear interpolation of each Euler angle, as in a naive animation."""
    start = np.array(a.as_euler(order, intrinsic).angles)
    end = np.array(b.as_euler(order, intrinsic).angles)
    return Quaternion.from_euler(order, start + t * (end - start), intrinsic)


def spline(keys: Sequence[Quaternion], t: float) -> Quaternion:
    """A path that meets key n at t = n, with continuous angular velocity. It starts and ends at rest.

    Between two keys it is a cubic Bézier curve, built from slerps as a flat one is from lerps.
    """
    if len(keys) < 2:
        raise ValueError("A spline needs at least two keys.")
    index, fraction = find_segment(len(keys), t)
    start = keys[index].normalized()
    end = _in_hemisphere_of(keys[index + 1].normalized(), start)
    start_handle = start * Quaternion.from_rotvec(_velocity_at_key(keys, index) / 3)
    end_handle = end * Quaternion.from_rotvec(-_velocity_at_key(keys, index + 1) / 3)
    points = [start, start_handle, end_handle, end]
    while len(points) > 1:
        points = [slerp(a, b, fraction, shortest=False) for a, b in pairwise(points)]
    return points[0]


def find_segment(count: int, t: float) -> tuple[int, float]:
    """The index of the key before t, and the fraction of the way to the next. Key n is at t = n."""
    t = min(max(t, 0), count - 1)
    index = min(int(t), count - 2)
    return index, t - index


def mean(rotations: Iterable[Quaternion], weights: ArrayLike | None = None) -> Quaternion:
    """The rotation whose matrix is nearest to all of theirs. Signs and lengths do not matter."""
    return mean_of_rows(np.array([q.normalized().wxyz for q in rotations]), weights)


def mean_of_rows(units: Array, weights: ArrayLike | None = None) -> Quaternion:
    """`mean`, for rows of unit w, x, y, z."""
    factors = np.ones(len(units)) if weights is None else np.asarray(weights, dtype=float)
    if factors.shape != (len(units),) or not _are_valid_weights(factors):
        raise ValueError("A mean needs at least one rotation, and weights that are not negative or all zero.")
    return Quaternion(*rows.mean(units, factors))


def _are_valid_weights(weights: Array) -> bool:
    """Whether all are finite, none is negative, and at least one is positive."""
    return bool(np.isfinite(weights).all() and (weights >= 0).all() and weights.any())


def _velocity_at_key(keys: Sequence[Quaternion], index: int) -> Array:
    """The spline's local angular velocity at a key: the mean of the steps into it and out of it."""
    if index in (0, len(keys) - 1):
        return np.zeros(3)
    before, key, after = (q.normalized() for q in keys[index - 1 : index + 2])
    step_in = (before.conjugate() * key).as_rotvec()
    step_out = (key.conjugate() * after).as_rotvec()
    return (step_in + step_out) / 2


def _in_hemisphere_of(q: Quaternion, reference: Quaternion) -> Quaternion:
    """Whichever of q and -q is nearer to `reference`."""
    return q if q.dot(reference) >= 0 else -q
