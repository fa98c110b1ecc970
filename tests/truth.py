"""SciPy as an independent reference for our maths, and seeded samples to compare on."""

import numpy as np
from scipy.spatial.transform import Rotation

from quatlab import Quaternion


def to_scipy(q):
    """Our quaternion as a SciPy rotation."""
    return Rotation.from_quat(q.xyzw)


def angle_between(first, second):
    """The angle in radians between two rotations, each ours or SciPy's, measured by SciPy."""
    if isinstance(first, Quaternion):
        first = to_scipy(first)
    if isinstance(second, Quaternion):
        second = to_scipy(second)
    return (first.inv() * second).magnitude()


def scipy_order(order, intrinsic):
    """An Euler order as SciPy spells it: in upper case if it is intrinsic."""
    return order.upper() if intrinsic else order


def random_quaternions(count, seed=0):
    """Unit quaternions, spread evenly over all rotations. The same seed gives the same ones."""
    rows = np.random.default_rng(seed).normal(size=(count, 4))
    return [Quaternion(*row / np.linalg.norm(row)) for row in rows]
