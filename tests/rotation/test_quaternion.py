"""The Quaternion class against SciPy, on ordinary, awkward and bad input."""

import copy
import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation, Slerp

from quatlab import Quaternion, slerp
from tests.truth import angle_between, random_quaternions, to_scipy

SAMPLES = random_quaternions(100)
PAIRS = list(zip(SAMPLES, random_quaternions(100, seed=1), strict=True))
AWKWARD_ANGLES = [0, 1e-300, 1e-16, 1e-9, math.pi - 1e-9, math.pi, math.pi + 1e-9, math.tau - 1e-9, math.tau]
AWKWARD = [
    Quaternion.from_axis_angle(axis, angle)
    for angle in AWKWARD_ANGLES
    for axis in [(1, 0, 0), (0, -1, 0), (0, 0, 1), (1, 1, 0), (-1, 2, 3)]
]
ZERO = Quaternion(0, 0, 0, 0)


def test_products_and_inverses_agree_with_scipy():
    for a, b in PAIRS:
        assert angle_between(a * b, to_scipy(a) * to_scipy(b)) < 1e-12
        assert angle_between(a / b, to_scipy(a) * to_scipy(b).inv()) < 1e-12
        assert a.angle_to(b) == pytest.approx(angle_between(a, b), abs=1e-12)


@pytest.mark.parametrize("length", [1, 0.3, 1e-300, 1e300, 1.7e308])
def test_every_form_agrees_with_scipy_at_any_length(length):
    points = np.random.default_rng(2).normal(size=(4, 3))
    for unit in SAMPLES + AWKWARD:
        q = unit * length
        truth = to_scipy(unit)
        assert_allclose(q.as_matrix(), truth.as_matrix(), rtol=0, atol=1e-12)
        assert_allclose(q.rotate(points), truth.apply(points), rtol=0, atol=1e-12)
        assert_allclose(q.rotate(points[0]), truth.apply(points[0]), rtol=0, atol=1e-12)
        assert angle_between(Rotation.from_rotvec(q.as_rotvec()), truth) < 1e-12
        axis, angle = q.as_axis_angle()
        assert angle_between(Rotation.from_rotvec(np.multiply(axis, angle)), truth) < 1e-12
        assert angle_between(q.inverse().normalized(), truth.inv()) < 1e-12
        assert angle_between(Quaternion.from_matrix(truth.as_matrix() * length), truth) < 1e-12
        assert angle_between(Quaternion.from_rotvec(truth.as_rotvec()), truth) < 1e-12


def test_lengths_at_the_very_ends_of_float64():
    for size in (5e-324, 1.7e308):
        assert Quaternion(size, size, size, size).normalized() == Quaternion(0.5, 0.5, 0.5, 0.5)


def test_tiny_angles_keep_their_digits():
    for angle in (1e-8, 1e-20, 1e-200):
        q = Quaternion.from_rotvec((0, angle, 0))
        assert q.as_axis_angle().angle == pytest.approx(angle, rel=1e-15, abs=0)
        assert q.angle_to(Quaternion.identity()) == pytest.approx(angle, rel=1e-15, abs=0)


def test_a_dot_product_just_over_one_gives_no_nan():
    a = Quaternion(0.9689124217106448, 0.24740395925452294, 0, 0)
    b = Quaternion(0.9689124217106448, 0.247403959254523, 0, 0)
    assert a.angle_to(b) < 1e-15
    assert slerp(a, b, 0.5).same_rotation(a)


def test_the_sign_chooses_the_way_round():
    q = Quaternion.from_axis_angle((0, 0, 2), 40, degrees=True)
    assert (-q).as_axis_angle(degrees=True) == ((0, 0, -1), pytest.approx(320))
    assert_allclose((-q).as_rotvec(), q.as_rotvec())
    assert q != -q
    assert q.same_rotation(-3 * q)
    assert not q.same_rotation(q.conjugate())
    assert Quaternion.from_axis_angle((1, 0, 0), 360, degrees=True).w == -1


@pytest.mark.parametrize("offset", [0, 1e-17, 1e-15, 1e-13, 1e-10, 1e-6, 1])
@pytest.mark.parametrize("sign", [1, -1])
def test_between_lands_on_its_target_even_when_parallel_or_opposite(offset, sign):
    rng = np.random.default_rng(3)
    for a in [*rng.normal(size=(50, 3)), *np.eye(3)]:
        b = sign * 2.7 * a + offset * rng.normal(size=3)
        turn = to_scipy(Quaternion.between(a * 1e200, b * 1e-200))
        start = a / np.linalg.norm(a)
        end = b / np.linalg.norm(b)
        assert_allclose(turn.apply(start), end, rtol=0, atol=1e-12)
        smallest = math.atan2(np.linalg.norm(np.cross(start, end)), start @ end)
        assert turn.magnitude() == pytest.approx(smallest, abs=1e-12)


def test_a_sheared_matrix_gives_the_nearest_rotation():
    q = Quaternion.from_matrix([[0, -2, 0], [1, 0, 0], [0, -1, 1]])
    assert_allclose(q.xyzw, (-0.113266, -0.113266, 0.697976, 0.697976), atol=1e-6)


def test_a_turn_about_a_centre_leaves_the_centre():
    q = SAMPLES[0]
    centre = np.array([1.0, -2, 3])
    point = np.array([4.0, 5, 6])
    moved = q.as_matrix4(center=centre) @ [*point, 1]
    assert_allclose(moved, [*(centre + to_scipy(q).apply(point - centre)), 1], rtol=0, atol=1e-12)
    assert angle_between(Quaternion.from_matrix(q.as_matrix4(centre)), q) < 1e-12


def test_slerp_agrees_with_scipy():
    for a, b in PAIRS[:30]:
        path = Slerp([0, 1], Rotation.concatenate([to_scipy(a), to_scipy(b)]))
        for t in (0, 0.3, 1):
            assert angle_between(slerp(2 * a, b, t), path(t)) < 1e-12


def test_slerp_between_q_and_minus_q():
    q = SAMPLES[0]
    assert angle_between(slerp(q, -q, 0.5), q) < 1e-12
    assert angle_between(slerp(q, -q, 0.5, shortest=False), q) == pytest.approx(math.pi)


def test_arithmetic_mixes_with_real_numbers():
    q = Quaternion(1, 2, 3, 4)
    assert 1 + q == q + 1 == Quaternion(2, 2, 3, 4)
    assert 1 - q == -(q - 1) == Quaternion(0, -2, -3, -4)
    assert np.float32(2) * q == q * 2 == q / 0.5 == q + q
    assert_allclose((30 / q).wxyz, (1, -2, -3, -4))
    assert abs(q) == pytest.approx(math.sqrt(30))
    with pytest.raises(TypeError):
        q * (1, 2, 3)


def test_powers():
    q = Quaternion(1, 2, 3, 4)
    assert q**2 == q * q
    assert q**0 == Quaternion.identity()
    assert_allclose((q**-1).wxyz, q.inverse().wxyz)
    assert_allclose(((q ** (1 / 3)) ** 3).wxyz, q.wxyz)
    assert_allclose((Quaternion(-4, 0, 0, 0) ** 0.5).wxyz, (0, 2, 0, 0), atol=1e-15)
    assert ZERO**0.5 == ZERO


def test_it_is_an_immutable_value():
    q = Quaternion.from_xyzw(np.array([1, 2, 3, 4]))
    assert q.wxyz == (4, 1, 2, 3)
    assert {q, copy.copy(q), pickle.loads(pickle.dumps(q)), Quaternion.from_wxyz(q.wxyz)} == {q}
    with pytest.raises(AttributeError):
        q.w = 0


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: Quaternion(math.nan, 0, 0, 0), "finite"),
        (lambda: Quaternion.from_wxyz([1, 0, 0]), "4 numbers"),
        (lambda: Quaternion.from_axis_angle((0, 0, 0), 1), "axis"),
        (lambda: Quaternion.from_axis_angle((1, 0, 0), math.inf), "finite"),
        (lambda: Quaternion.from_matrix(np.diag([1, 1, -1])), "mirror"),
        (lambda: Quaternion.from_matrix(np.zeros((3, 3))), "flattens"),
        (lambda: Quaternion.from_matrix(np.full((3, 3), np.nan)), "finite"),
        (lambda: Quaternion.from_matrix(np.eye(2)), "3x3"),
        (lambda: Quaternion.from_euler("xxy", (0, 0, 0), intrinsic=True), "Euler order"),
        (lambda: Quaternion.between((0, 0, 0), (1, 0, 0)), "cannot be"),
        (lambda: ZERO.rotate((1, 0, 0)), "zero"),
        (lambda: ZERO**-0.5, "zero"),
        (lambda: SAMPLES[0] / 0, "zero"),
        (lambda: SAMPLES[0].rotate((1, 0)), "3 numbers"),
        (lambda: Quaternion(1e300, 0, 0, 0) ** 2.5, "too large"),
        (lambda: Quaternion(5e-324, 0, 0, 0).inverse(), "too large"),
        (ZERO.as_matrix, "zero"),
        (ZERO.as_axis_angle, "zero"),
        (ZERO.inverse, "zero"),
    ],
)
def test_bad_input_names_its_cause(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()
