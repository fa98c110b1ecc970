"""Hypothesis strategies for quaternions and their parts, weighted toward the values that break code.

They are built from closed forms, so that they do not depend on the conversions that they are used to test.
"""

from math import cos, hypot, pi, sin, tau

from hypothesis import strategies as st

from quatlab import Quaternion

TINY_OFFSETS = [0.0, *(sign * size for size in (1e-30, 1e-15, 1e-12, 1e-8, 1e-4) for sign in (1, -1))]
QUARTER_TURNS = [0.0, pi / 2, pi, -pi / 2, -pi, tau]
SIMPLE_AXES = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (0, -1, 0), (1, 1, 0), (1, -1, 1), (1e-9, 0, -1)]


def _unit(vector):
    length = hypot(*vector)
    return tuple(value / length for value in vector)


def _turn(axis, angle):
    return Quaternion(cos(angle / 2), *(sin(angle / 2) * value for value in axis))


def _scaled(q, length):
    return Quaternion(*(length * value for value in q.wxyz))


def _evenly_between(low, high):
    """Floats spread evenly over a range. Hypothesis's own crowd around zero and the ends."""
    steps = 10**9
    return st.integers(0, steps).map(lambda step: low + (high - low) * step / steps)


fractions = st.floats(0, 1)
tiny_offsets = st.sampled_from(TINY_OFFSETS)
# At or beside 0°, 90°, 180° and 360°.
awkward_angles = st.sampled_from([angle + offset for angle in QUARTER_TURNS for offset in TINY_OFFSETS])
angles = _evenly_between(-tau, tau) | awkward_angles
angle_triples = st.tuples(angles, angles, angles)

_coordinates = st.floats(-1, 1)
vectors = st.tuples(_coordinates, _coordinates, _coordinates)
unit_vectors = (vectors.filter(lambda v: hypot(*v) > 1e-3) | st.sampled_from(SIMPLE_AXES)).map(_unit)

# Products of a few moderate lengths stay in range. The squares of the extreme ones do not.
moderate_lengths = st.sampled_from([1.0, 1e-3, 0.3, 1 + 1e-9, 7.0, 1e3])
any_lengths = moderate_lengths | st.sampled_from([1e-200, 1e200])

unit_quaternions = st.builds(_turn, unit_vectors, angles)
quaternions = st.builds(_scaled, unit_quaternions, moderate_lengths)
quaternions_of_any_length = st.builds(_scaled, unit_quaternions, any_lengths)
