"""The laws of quaternion algebra and of slerp, on generated input."""

from math import exp, pi, sin, tau

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import expm

from quatlab import Quaternion, slerp
from tests.rotation.strategies import (
    fractions,
    quaternions,
    quaternions_of_any_length,
    unit_quaternions,
    unit_vectors,
)
from tests.truth import angle_between, to_scipy

ONE = Quaternion.identity()
TOLERANCE = 1e-12
exponents = st.floats(-3, 3) | st.integers(-4, 4)


def assert_close(actual, expected, scale=None):
    """Compare components, relative to `scale`, or else to the length of what is expected."""
    error = np.abs(np.subtract(actual.wxyz, expected.wxyz)).max()
    assert error <= TOLERANCE * (scale or abs(expected)), (actual, expected)


@given(quaternions, quaternions, quaternions)
def test_the_product_is_associative_and_distributes_over_a_sum(a, b, c):
    assert_close((a * b) * c, a * (b * c))
    scale = abs(a) * (abs(b) + abs(c))  # b + c may cancel.
    assert_close(a * (b + c), a * b + a * c, scale)
    assert_close((b + c) * a, b * a + c * a, scale)


@given(quaternions, quaternions)
def test_a_product_multiplies_lengths_and_composes_rotations(a, b):
    assert abs(a * b) == pytest.approx(abs(a) * abs(b), rel=TOLERANCE, abs=0)
    assert angle_between(a * b, to_scipy(a) * to_scipy(b)) < TOLERANCE


@given(quaternions, quaternions)
def test_the_conjugate_and_the_inverse_reverse_a_product(a, b):
    assert_close((a * b).conjugate(), b.conjugate() * a.conjugate())
    assert_close(a * a.conjugate(), Quaternion(abs(a) ** 2, 0, 0, 0))
    assert_close((a * b).inverse(), b.inverse() * a.inverse())
    assert_close(a / b * b, a)


@given(quaternions_of_any_length)
def test_the_inverse_and_the_logarithm_can_be_undone_at_any_length(q):
    assert_close(q * q.inverse(), ONE)
    assert_close(q.inverse() * q, ONE)
    assert_close(q.log().exp(), q)


@given(st.floats(-3, 3), unit_vectors, fractions)
def test_exp_is_the_matrix_exponential_and_log_undoes_it_below_pi(w, axis, fraction):
    q = Quaternion(w, *np.multiply(axis, 0.999 * pi * fraction))
    assert_close(q.exp(), Quaternion(*expm(q.left_matrix())[:, 0]), scale=exp(w))
    assert_close(q.exp().log(), q, scale=1)


@given(quaternions, exponents, exponents)
def test_powers_add_and_agree_with_exp_and_log(q, s, t):
    assert_close(q**s * q**t, q ** (s + t))
    assert_close(q**s, (s * q.log()).exp())


@given(quaternions_of_any_length, st.integers(1, 7))
def test_the_roots_are_evenly_spaced_and_each_gives_q_back(q, n):
    roots = q.roots(n)
    assert len(roots) == n
    assert_close(roots[0], q ** (1 / n))
    for k, root in enumerate(roots):
        assert_close(root**n, q)
        chord = 2 * sin(k * tau / n / 2)
        assert abs(root - roots[0]) / abs(root) == pytest.approx(chord, abs=TOLERANCE)


@given(quaternions, quaternions)
def test_the_left_and_right_matrices_multiply(a, b):
    assert_close(Quaternion(*a.left_matrix() @ b.wxyz), a * b)
    assert_close(Quaternion(*b.right_matrix() @ a.wxyz), a * b)


@given(quaternions_of_any_length, unit_vectors)
def test_the_twist_is_about_the_axis_and_the_swing_across_it(q, axis):
    swing, twist = q.swing_twist(axis)
    assert_close(swing * twist, q / abs(q))
    assert_allclose(to_scipy(twist).apply(axis), axis, rtol=0, atol=TOLERANCE)
    assert abs(np.dot(swing.wxyz[1:], axis)) < TOLERANCE


@given(quaternions, quaternions, fractions)
def test_slerp_divides_the_shortest_arc_in_proportion(a, b, t):
    q = slerp(a, b, t)
    angle = angle_between(a, b)
    assert abs(q) == pytest.approx(1, abs=TOLERANCE)
    assert angle_between(a, q) == pytest.approx(t * angle, abs=TOLERANCE)
    assert angle_between(q, b) == pytest.approx((1 - t) * angle, abs=TOLERANCE)


@given(unit_quaternions, unit_vectors, st.floats(1e-6, pi - 0.01), fractions)
def test_slerp_with_the_signs_as_given_is_the_sine_formula(a, axis, arc, t):
    b = a * Quaternion(np.cos(arc), *np.multiply(axis, sin(arc)))
    expected = (sin((1 - t) * arc) * a + sin(t * arc) * b) / sin(arc)
    assert_close(slerp(a, b, t, shortest=False), expected)
