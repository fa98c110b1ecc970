"""Conversions between the forms of a rotation, against SciPy and closed forms, on generated input."""

from itertools import product
from math import cos, pi, sin, tau

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from quatlab import Quaternion, mean, slerp
from quatlab.rotation import EULER_ORDERS, euler, rows
from tests.rotation.strategies import (
    angle_triples,
    angles,
    any_lengths,
    fractions,
    moderate_lengths,
    quaternions,
    tiny_offsets,
    unit_quaternions,
    unit_vectors,
    vectors,
)
from tests.truth import angle_between, scipy_order, to_scipy

TOLERANCE = 1e-12
CONVENTIONS = list(product(EULER_ORDERS, (True, False)))
TAIT_BRYAN_ORDERS = [order for order in EULER_ORDERS if order[0] != order[2]]
stretches = st.tuples(*[st.floats(0.1, 10)] * 3)


def assert_close(actual, expected):
    assert np.shape(actual) == np.shape(expected)
    assert np.abs(np.subtract(actual, expected)).max() < TOLERANCE, (actual, expected)


def assert_same_rotation(actual, expected):
    """Compare the w, x, y, z of two unit quaternions, whatever their signs. It is quicker than SciPy."""
    sign = 1 if np.dot(actual, expected) >= 0 else -1
    assert_close(np.multiply(sign, actual), expected)


def scipy_euler(order, euler_angles, intrinsic):
    """SciPy's w, x, y, z for these angles."""
    return Rotation.from_euler(scipy_order(order, intrinsic), euler_angles).as_quat(scalar_first=True)


@given(unit_vectors, angles, any_lengths)
def test_an_axis_and_angle_give_the_half_angle_formula_and_come_back(axis, angle, length):
    q = Quaternion.from_axis_angle(np.multiply(axis, length), angle)
    assert_close(q.wxyz, (cos(angle / 2), *np.multiply(axis, sin(angle / 2))))
    result = (length * q).as_axis_angle()
    assert 0 <= result.angle <= tau
    assert_close(np.linalg.norm(result.axis), 1)
    assert_close(Quaternion.from_axis_angle(*result).wxyz, q.wxyz)  # With its sign.


@given(unit_vectors, angles, any_lengths)
def test_rotation_vectors_agree_with_scipy(axis, angle, length):
    vector = np.multiply(axis, angle)
    expected = Rotation.from_rotvec(vector)
    q = Quaternion.from_rotvec(vector)
    assert angle_between(q, expected) < TOLERANCE
    result = (length * q).as_rotvec()
    assert angle_between(Rotation.from_rotvec(result), expected) < TOLERANCE
    # The short way round, and a tiny angle keeps its digits.
    assert abs(np.linalg.norm(result) - expected.magnitude()) <= TOLERANCE * abs(angle)


@given(unit_quaternions, any_lengths, vectors)
def test_matrices_and_rotated_points_agree_with_scipy(unit, length, point):
    q = length * unit
    matrix = to_scipy(unit).as_matrix()
    assert_close(q.as_matrix(), matrix)
    assert_close(q.rotate(point), matrix @ point)
    assert_same_rotation(Quaternion.from_matrix(length * matrix).wxyz, unit.wxyz)


@given(unit_quaternions, unit_quaternions, stretches)
def test_a_stretched_matrix_gives_the_rotation_of_its_polar_decomposition(q, stretch_axes, factors):
    basis = to_scipy(stretch_axes).as_matrix()
    matrix = to_scipy(q).as_matrix() @ basis @ np.diag(factors) @ basis.T
    assert_same_rotation(Quaternion.from_matrix(matrix).wxyz, q.wxyz)
    assert_same_rotation(rows.from_matrices(matrix[None])[0], q.wxyz)


@given(unit_vectors, unit_vectors, st.sampled_from([1, 1e-4, 1e-8, 1e-11, 1e-13, 0]))
def test_look_at_points_along_its_direction_however_near_to_up(up, sideways, offset):
    direction = np.add(up, np.multiply(sideways, offset / 2))
    forward = to_scipy(Quaternion.look_at(direction, up)).apply((0, 0, -1))
    assert_close(forward, direction / np.linalg.norm(direction))


@given(angle_triples, any_lengths)
def test_euler_angles_agree_with_scipy_and_come_back_in_every_convention(euler_angles, length):
    for order, intrinsic in CONVENTIONS:
        q = Quaternion.from_euler(order, euler_angles, intrinsic)
        assert_same_rotation(q.wxyz, scipy_euler(order, euler_angles, intrinsic))
        result = (length * q).as_euler(order, intrinsic).angles
        assert euler.in_standard_range(order, result)
        assert_same_rotation(Quaternion.from_euler(order, result, intrinsic).wxyz, q.wxyz)


@given(angles, angles, st.sampled_from([0, pi]), tiny_offsets)
def test_gimbal_lock_is_reported_and_loses_nothing_in_every_convention(first, third, pole, offset):
    for order, intrinsic in CONVENTIONS:
        lock = pole if order[0] == order[2] else pole - pi / 2
        q = Quaternion.from_euler(order, (first, lock + offset, third), intrinsic)
        result = q.as_euler(order, intrinsic)
        assert result.gimbal_lock == (abs(offset) < euler.LOCK_TOLERANCE)
        assert_same_rotation(scipy_euler(order, result.angles, intrinsic), q.wxyz)


@given(quaternions, quaternions, fractions)
def test_rows_multiply_and_interpolate_as_single_quaternions_do(a, b, t):
    firsts = rows.normalized(np.array([a.wxyz, b.wxyz]))
    seconds = firsts[::-1]
    pairs = [(a.normalized(), b.normalized()), (b.normalized(), a.normalized())]
    assert_close(rows.product(firsts, seconds), [(p * q).wxyz for p, q in pairs])
    assert_close(rows.angles_between(firsts, seconds), [p.angle_to(q) for p, q in pairs])
    if a.angle_to(b) < pi - 0.01:  # Half a turn apart, either way round is right.
        interpolated = rows.slerp(firsts, seconds, np.array([t, t]))
        assert_close(interpolated, [slerp(p, q, t).wxyz for p, q in pairs])
        assert_same_rotation(rows.mean(firsts), slerp(a, b, 0.5).wxyz)
        assert_same_rotation(mean([a, b]).wxyz, slerp(a, b, 0.5).wxyz)


@given(st.lists(quaternions, min_size=1, max_size=3))
def test_rows_convert_as_single_quaternions_do(batch):
    wxyz = np.array([q.wxyz for q in batch])
    rotvecs = np.array([q.as_rotvec() for q in batch])
    assert_close(rows.as_matrices(wxyz), [q.as_matrix() for q in batch])
    assert_close(rows.as_rotvecs(wxyz), rotvecs)
    assert_close(rows.from_rotvecs(rotvecs), [Quaternion.from_rotvec(vector).wxyz for vector in rotvecs])


@given(angle_triples, tiny_offsets, moderate_lengths)
def test_rows_of_euler_angles_come_back_even_at_gimbal_lock(euler_angles, offset, length):
    first, _, third = euler_angles
    triples = np.array([euler_angles, (first, pi / 2 + offset, third), (first, -pi / 2 + offset, third)])
    for order in TAIT_BRYAN_ORDERS:
        wxyz = rows.from_euler(order, triples)
        assert_close(wxyz, [euler.compose(order, triple, intrinsic=True) for triple in triples])
        for result, expected in zip(rows.as_euler(order, length * wxyz), wxyz, strict=True):
            assert euler.in_standard_range(order, result)
            assert_same_rotation(euler.compose(order, result, intrinsic=True), expected)
