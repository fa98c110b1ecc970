"""Euler angles in all 24 conventions, against SciPy."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from quatlab import Quaternion
from quatlab.rotation import EULER_ORDERS, euler
from tests.truth import angle_between, random_quaternions, scipy_order, to_scipy

pytestmark = [
    pytest.mark.parametrize("order", EULER_ORDERS),
    pytest.mark.parametrize("intrinsic", [True, False]),
]


def lock_angles(order):
    """The two middle angles at which this order is at gimbal lock."""
    return (0, math.pi) if order[0] == order[2] else (-math.pi / 2, math.pi / 2)


def test_angles_agree_with_scipy(order, intrinsic):
    sequence = scipy_order(order, intrinsic)
    for q in random_quaternions(40):
        result = (q * 1e-200).as_euler(order, intrinsic=intrinsic, degrees=True)
        assert_allclose(result.angles, to_scipy(q).as_euler(sequence, degrees=True), rtol=0, atol=1e-10)
        assert not result.gimbal_lock
    for angles in np.random.default_rng(0).uniform(-800, 800, (40, 3)):
        ours = Quaternion.from_euler(order, angles, intrinsic=intrinsic, degrees=True)
        assert angle_between(ours, Rotation.from_euler(sequence, angles, degrees=True)) < 1e-12


def test_the_rotation_survives_at_any_distance_from_gimbal_lock(order, intrinsic):
    rng = np.random.default_rng(1)
    sequence = scipy_order(order, intrinsic)
    distances = [0, *(sign * 10.0**power for power in range(-17, 0) for sign in (1, -1))]
    for lock in lock_angles(order):
        for distance in distances:
            first, last = rng.uniform(-math.pi, math.pi, 2)
            truth = Rotation.from_euler(sequence, (first, lock + distance, last))
            result = Quaternion.from_xyzw(truth.as_quat()).as_euler(order, intrinsic=intrinsic)
            assert angle_between(Rotation.from_euler(sequence, result.angles), truth) < 1e-12
            if abs(distance) != euler.LOCK_TOLERANCE:  # On the boundary, rounding decides.
                assert result.gimbal_lock == (abs(distance) < euler.LOCK_TOLERANCE)
            if distance == 0:
                assert result.angles[2] == 0


def test_the_nearest_solution_recovers_what_was_typed(order, intrinsic):
    random_angles = np.random.default_rng(2).uniform(-9, 9, (30, 3))
    locked_angles = [(0.4, lock, 1.1) for lock in lock_angles(order)]
    for angles in [*random_angles, *locked_angles]:
        standard = Quaternion.from_euler(order, angles, intrinsic).as_euler(order, intrinsic).angles
        assert_allclose(
            euler.nearest_solution(order, intrinsic, standard, tuple(angles)), angles, rtol=0, atol=1e-9
        )
