"""From a matrix, orthonormal or not, to the quaternion of the nearest rotation."""

from math import hypot

import numpy as np
from numpy.typing import ArrayLike

from quatlab.rotation import formulas
from quatlab.rotation.vectors import Array, Components

# A matrix that squeezes one direction this much more than another has lost it to rounding.
MIN_STRETCH_RATIO = 1e-12


def nearest_rotation(matrix: ArrayLike) -> Array:
    """The rotation nearest to a 3x3 matrix, or to the upper left of a 3x4 or 4x4 one."""
    m = np.asarray(matrix, dtype=float)
    if m.shape not in ((3, 3), (3, 4), (4, 4)):
        raise ValueError(f"A rotation matrix is 3x3, 3x4 or 4x4, not of shape {m.shape}.")
    if not np.isfinite(m).all():
        raise ValueError("The matrix holds a number that is not finite.")
    m = m[:3, :3]
    largest = np.abs(m).max()
    is_orthonormal = largest <= 1 + 1e-15 and np.abs(m @ m.T - np.eye(3)).max() < 1e-15
    if is_orthonormal:
        nearest = m  # The decomposition would only add noise to its exact zeros.
    else:
        left, stretches, right = np.linalg.svd(m / (largest or 1))
        if stretches[2] <= MIN_STRETCH_RATIO * stretches[0]:
            raise ValueError("The matrix flattens space (its determinant is 0), so it is not a rotation.")
        nearest = left @ right
    if np.linalg.det(nearest) < 0:
        raise ValueError("The matrix is a mirror (its determinant is negative), not a rotation.")
    return nearest


def matrix_to_quaternion(rotation: Array) -> Components:
    """The unit quaternion of a rotation matrix, with w ≥ 0."""
    candidates = formulas.quaternion_candidates(*rotation.tolist())
    best = max(range(4), key=lambda n: candidates[n][n])
    w, x, y, z = candidates[best]
    length = hypot(w, x, y, z)
    divisor = -length if w < 0 else length
    return w / divisor, x / divisor, y / divisor, z / divisor
