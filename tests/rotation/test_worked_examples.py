"""Figures from well-known articles on quaternions, with their misprints put right."""

import math

import pytest
from numpy.testing import assert_allclose

from quatlab import Quaternion

ONE = Quaternion(1, 0, 0, 0)
QI = Quaternion(0, 1, 0, 0)
QJ = Quaternion(0, 0, 1, 0)
QK = Quaternion(0, 0, 0, 1)
SQRT_HALF = math.sqrt(0.5)


def test_45_degrees_about_the_diagonal():
    q = Quaternion.from_axis_angle((1, 1, 1), 45, degrees=True)
    assert_allclose(q.wxyz, (0.923879532511, 0.22094238269, 0.22094238269, 0.22094238269), rtol=0, atol=1e-12)
    assert_allclose(q.rotate((1, 2, 3)), (1.701141509277, 1.183503419072, 3.11535507165), rtol=0, atol=1e-12)


def test_45_degrees_about_each_axis_in_turn():
    q = Quaternion.from_euler("xyz", (45, 45, 45), intrinsic=True, degrees=True)
    assert_allclose(
        q.wxyz, (0.732537816329, 0.461939766256, 0.191341716183, 0.461939766256), rtol=0, atol=1e-12
    )


def test_half_a_sandwich_keeps_the_length_but_leaves_3d():
    half_way = Quaternion.from_axis_angle((1, 1, 1), 45, degrees=True) * Quaternion(0, 1, 2, 3)
    assert abs(half_way) == pytest.approx(math.sqrt(14))
    assert half_way.w == pytest.approx(-6 * 0.22094238269)


def test_hamiltons_rules():
    assert QI**2 == QJ**2 == QK**2 == QI * QJ * QK == -ONE
    assert Quaternion(-2, -2, 0, -2) == (1 - QI + 2 * QJ) * (QJ - QK)
    assert_allclose((QI**0.5).wxyz, (SQRT_HALF, SQRT_HALF, 0, 0))


def test_the_order_of_world_turns_matters():
    forward = Quaternion.from_euler("xyz", (-90, -90, -90), intrinsic=False, degrees=True)
    backward = Quaternion.from_euler("zyx", (-90, -90, -90), intrinsic=False, degrees=True)
    assert forward.same_rotation(Quaternion(0, SQRT_HALF, 0, SQRT_HALF))
    assert_allclose(backward.wxyz, (SQRT_HALF, 0, -SQRT_HALF, 0), rtol=0, atol=1e-12)


def test_yaw_pitch_and_roll():
    q = Quaternion.from_euler("zyx", (30, 20, 40), intrinsic=True, degrees=True)
    assert_allclose(
        q.wxyz, (0.909255340252, 0.283114052809, 0.244792315863, 0.18214796573), rtol=0, atol=1e-12
    )


def test_the_identity_has_an_axis():
    assert ONE.as_axis_angle() == ((1, 0, 0), 0)


def test_a_rounded_quarter_turn_about_x():
    rows = Quaternion(0.7071, 0.7071, 0, 0).as_matrix()
    assert_allclose(rows, [(1, 0, 0), (0, 0, -1), (0, 1, 0)], rtol=0, atol=1e-12)


def test_pitch_past_vertical_reads_back_the_other_way():
    q = Quaternion.from_euler("zyx", (10, 100, 20), intrinsic=True, degrees=True)
    assert_allclose(q.as_euler("zyx", intrinsic=True, degrees=True).angles, (-170, 80, -160))
