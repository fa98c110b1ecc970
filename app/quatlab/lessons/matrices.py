"""The functions with which a lesson builds matrices, and takes them apart."""

from functools import partial
from math import pi, tan

import numpy as np
from numpy.typing import ArrayLike

from quatlab.notation.calculator import Function, function_table
from quatlab.notation.expressions.operators import square_matrix
from quatlab.notation.expressions.values import Numbers, Value, as_quaternion, as_vector
from quatlab.rotation import AXES, Array, Quaternion, constructions

MAX_IDENTITY_SIZE = 4


def as_matrix4(value: Value) -> Array:
    """A square matrix of up to 4x4, in the top left corner of the 4x4 identity."""
    given = square_matrix(value, "A transform")
    if len(given) > 4:
        raise ValueError("A transform is at most a 4x4 matrix.")
    matrix = np.eye(4)
    matrix[: len(given), : len(given)] = given
    return matrix


def transform_points(matrix: Array, points: ArrayLike) -> Array:
    """A point, or rows of points, after a 4x4 matrix and the division by the fourth coordinate."""
    homogeneous = np.asarray(points) @ matrix[:, :3].T + matrix[:, 3]
    transformed: Array = homogeneous[..., :3] / np.maximum(homogeneous[..., 3:], 1e-9)
    return transformed


def _about_axis(axis_index: int, angle: Quaternion) -> Numbers:
    return Numbers.of(Quaternion.from_axis_angle(AXES[axis_index], angle.w).as_matrix())


def _identity(size: Quaternion) -> Numbers:
    if size.w not in range(2, MAX_IDENTITY_SIZE + 1):
        raise ValueError(f"n must be a whole number from 2 to {MAX_IDENTITY_SIZE}.")
    return Numbers.of(np.eye(int(size.w)))


def _affine(linear: Value, offset: Value) -> Numbers:
    matrix = as_matrix4(linear)
    matrix[:3, 3] = as_vector(as_quaternion(offset))
    return Numbers.of(matrix)


def _homogeneous(v: Quaternion, h: Quaternion) -> Numbers:
    return Numbers.of(np.reshape([*as_vector(v), h.w], (4, 1)))


def _rows(value: Value) -> Array:
    if not isinstance(value, Numbers):
        raise ValueError("It needs a matrix, such as [[0, -1], [1, 0]].")
    return value.as_array()


def _index(number: Value, count: int) -> int:
    """An index, from a row's or a column's number."""
    index = as_quaternion(number).w - 1
    if index not in range(count):
        raise ValueError(f"The row or column must be a whole number from 1 to {count}.")
    return int(index)


def _entry(matrix: Value, row: Value, column: Value) -> Quaternion:
    rows = _rows(matrix)
    return Quaternion(rows[_index(row, len(rows)), _index(column, len(rows[0]))], 0, 0, 0)


def _column(matrix: Value, number: Value) -> Quaternion:
    rows = _rows(matrix)
    x, y, z, *_ = *rows[:, _index(number, len(rows[0]))], 0, 0
    return Quaternion(0, x, y, z)


def _perspective(field_of_view: Quaternion, aspect: Quaternion, near: Quaternion, far: Quaternion) -> Numbers:
    """OpenGL's projection matrix, which takes the frustum to the cube from -1 to 1."""
    if not (1e-6 < field_of_view.w < pi and aspect.w > 0 and 0 < near.w < far.w):
        raise ValueError("The angle must be below 180°, near less than far, and all four positive.")
    focal_length = 1 / tan(field_of_view.w / 2)
    depth = near.w - far.w
    matrix = np.diag([focal_length / aspect.w, focal_length, (far.w + near.w) / depth, 0])
    matrix[2, 3] = 2 * far.w * near.w / depth
    matrix[3, 2] = -1
    return Numbers.of(matrix)


MATRIX_FUNCTIONS = function_table(
    Function("rx(angle)", "the 3x3 turn about x", partial(_about_axis, 0)),
    Function("ry(angle)", "the 3x3 turn about y", partial(_about_axis, 1)),
    Function("rz(angle)", "the 3x3 turn about z", partial(_about_axis, 2)),
    Function("identity(n)", "n by n", _identity),
    Function("skew(v)", "takes p to v × p", lambda v: Numbers.of(constructions.cross_matrix(as_vector(v)))),
    Function("left(q)", "takes p to q p", lambda q: Numbers.of(q.left_matrix())),
    Function("right(q)", "takes p to p q", lambda q: Numbers.of(q.right_matrix())),
    Function("affine(M, d)", "the 4x4 for M p + d", _affine, takes_matrix=True),
    Function("translation(d)", "the 4x4 for p + d", lambda d: _affine(Numbers.of(np.eye(3)), d)),
    Function("homogeneous(v, h)", "the column x, y, z, h", _homogeneous),
    Function("perspective(angle, aspect, near, far)", "OpenGL's projection", _perspective),
    Function("entry(M, row, column)", "counted from 1", _entry, takes_matrix=True),
    Function("column(M, n)", "the top three of column n, as a vector", _column, takes_matrix=True),
)
