"""Exponentials, roots, matrix constructions, swing and twist, integration and look_at."""

from math import tau

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.spatial.transform import Rotation

from quatlab import Quaternion, constructions
from tests.truth import angle_between, random_quaternions, to_scipy

SAMPLES = [*(q * (0.3 + n) for n, q in enumerate(random_quaternions(6))), Quaternion(-4, 0, 0, 0)]


@pytest.mark.parametrize("q", SAMPLES)
def test_exp_is_the_matrix_exponential_and_log_undoes_it(q):
    assert q.exp().wxyz == pytest.approx(expm(q.left_matrix())[:, 0])
    assert q.log().exp().wxyz == pytest.approx(q.wxyz)


@pytest.mark.parametrize("q", SAMPLES)
@pytest.mark.parametrize("n", [1, 2, 5])
def test_there_are_n_different_roots(q, n):
    roots = q.roots(n)
    assert len({tuple(np.round(root.wxyz, 6)) for root in roots}) == n
    for root in roots:
        assert (root**n).wxyz == pytest.approx(q.wxyz)


def test_left_and_right_matrices_multiply_and_commute():
    p, q = SAMPLES[:2]
    assert q.left_matrix() @ p.wxyz == pytest.approx((q * p).wxyz)
    assert q.right_matrix() @ p.wxyz == pytest.approx((p * q).wxyz)
    assert q.left_matrix() @ p.right_matrix() == pytest.approx(p.right_matrix() @ q.left_matrix())


@pytest.mark.parametrize("q", random_quaternions(5))
def test_every_construction_gives_the_same_matrix(q):
    truth = to_scipy(q).as_matrix()
    for matrix in (
        constructions.by_sandwich(3 * q) / 9,
        constructions.by_unit_formula(q),
        constructions.by_squares(3 * q),
        constructions.by_left_and_right(q)[1:, 1:],
        constructions.by_rodrigues(q),
    ):
        assert matrix == pytest.approx(truth, abs=1e-14)
    _, symmetric, skew = constructions.three_parts(q)
    assert skew == pytest.approx((truth - truth.T) / 2)
    assert symmetric == pytest.approx(symmetric.T)


@pytest.mark.parametrize("q", [*random_quaternions(4), Quaternion(0, 1, 0, 0)])
def test_the_twist_is_about_the_axis_and_the_swing_across_it(q):
    swing, twist = q.swing_twist((0, 0, 2))
    assert angle_between(swing * twist, q) < 1e-14
    assert (twist.x, twist.y, swing.z) == pytest.approx((0, 0, 0))


def test_a_steady_spin_integrates_exactly():
    [start] = random_quaternions(1)
    rate = np.array([0.3, -2, tau])
    local = start
    world = start
    for _ in range(100):
        local = local.integrate(rate, 0.01, local=True)
        world = world.integrate(rate, 0.01, local=False)
    assert angle_between(local, to_scipy(start) * Rotation.from_rotvec(rate)) < 1e-13
    assert angle_between(world, Rotation.from_rotvec(rate) * to_scipy(start)) < 1e-13


def test_look_at_agrees_with_scipy():
    truth, _ = Rotation.align_vectors([(1, 2, 3), (0, 1, 0)], [(0, 0, -1), (0, 1, 0)], [np.inf, 1])
    assert angle_between(Quaternion.look_at((1, 2, 3)), truth) < 1e-14


def test_looking_straight_down_keeps_the_last_heading():
    last = Quaternion.from_euler("yxz", (70, -30, 0), intrinsic=True, degrees=True)
    down = Quaternion.look_at((0, -30, 0), last=last)
    assert angle_between(down, Rotation.from_euler("YX", (70, -90), degrees=True)) < 1e-14
    assert Quaternion.look_at((1, 0, 0), up=(1, 0, 0)).rotate((0, 0, -1)) == pytest.approx((1, 0, 0))
