"""The textbook ways to build a quaternion's rotation matrix, written to be compared side by side."""

from math import cos, sin

import numpy as np

from quatlab.rotation import formulas
from quatlab.rotation.quaternion import Quaternion
from quatlab.rotation.vectors import AXES, Array, Vector


def by_sandwich(q: Quaternion) -> Array:
    """The matrix whose columns are q p q* of each axis. If q is not unit, it also scales by |q|²."""
    return np.transpose([formulas.sandwich(q.wxyz, axis) for axis in AXES])


def by_unit_formula(q: Quaternion) -> Array:
    """The matrix in the usual 1 - 2y² - 2z² form. It assumes that q is unit, and skews space if it is not."""
    identity, symmetric, skew = three_parts(q)
    return identity + symmetric + skew


def by_squares(q: Quaternion) -> Array:
    """The matrix in the w² + x² - y² - z² form, divided by |q|²: right at any length, with no square root."""
    v = q.x, q.y, q.z
    scaled: Array = (q.w**2 - np.dot(v, v)) * np.eye(3) + 2 * np.outer(v, v) + 2 * q.w * cross_matrix(v)
    return scaled / q.dot(q)


def three_parts(q: Quaternion) -> tuple[Array, Array, Array]:
    """The identity, a symmetric and a skew matrix, whose sum is the matrix of a unit q."""
    cross = cross_matrix((q.x, q.y, q.z))
    return np.eye(3), 2 * cross @ cross, 2 * q.w * cross


def by_left_and_right(q: Quaternion) -> Array:
    """The 4x4 product L(q) R(q*). For a unit q it leaves w alone, and its lower right 3x3 is the rotation."""
    return q.left_matrix() @ q.conjugate().right_matrix()


def by_rodrigues(q: Quaternion) -> Array:
    """The matrix by Rodrigues' formula, from the axis and the whole angle, as `glRotatef` builds it."""
    axis, angle = q.as_axis_angle()
    parallel = np.outer(axis, axis)
    return parallel + cos(angle) * (np.eye(3) - parallel) + sin(angle) * cross_matrix(axis)


def cross_matrix(v: Vector) -> Array:
    """The matrix that takes p to v × p."""
    x, y, z = v
    return np.array([[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]])
