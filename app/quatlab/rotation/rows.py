"""Batch operations on arrays of quaternions, one to a row as w, x, y, z."""

from collections.abc import Iterator

import numpy as np

from quatlab.rotation import formulas
from quatlab.rotation.euler import EXACT_LOCK_TOLERANCE, axis_indices, parity
from quatlab.rotation.vectors import Array

CHUNK_ROWS = (
    16_384  # Rows that fit in the cache: several times quicker than whole columns, and no large copies.
)
CONJUGATE = np.array([1.0, -1.0, -1.0, -1.0])  # Multiply rows by this to conjugate them.
MAX_POLAR_ITERATIONS = 30
POLAR_TOLERANCE = 1e-8  # Each iteration squares the error, so a step this small leaves only rounding.


def chunks(count: int) -> Iterator[slice]:
    """Slices that cover `count` rows, a cache-sized piece at a time."""
    return (slice(start, min(start + CHUNK_ROWS, count)) for start in range(0, count, CHUNK_ROWS))


def lengths(rows: Array) -> Array:
    """The Euclidean length of each row."""
    result: Array = np.sqrt(np.einsum("ij,ij->i", rows, rows))
    return result


def normalized(rows: Array) -> Array:
    """Each row at length 1."""
    return rows / lengths(rows)[:, None]


def directions(rows: Array) -> Array:
    """Each row at length 1. One that is zero stays zero."""
    result: Array = rows / np.linalg.norm(rows, axis=1, keepdims=True).clip(1e-300)
    return result


def product(a: Array, b: Array) -> Array:
    """Hamilton's product, row by row. Either side may be a single quaternion."""
    return np.stack(formulas.product(tuple(a.T), tuple(b.T)), axis=-1)


def angles_between(a: Array, b: Array) -> Array:
    """The angle of the smallest turn from each row of a to that of b, from 0 to π."""
    step = product(a * CONJUGATE, b)
    angles: Array = 2 * np.arctan2(lengths(step[:, 1:]), np.abs(step[:, 0]))
    return angles


def from_rotvecs(vectors: Array) -> Array:
    """The unit quaternion of each rotation vector."""
    half_angles = lengths(vectors)[:, None] / 2
    return np.hstack([np.cos(half_angles), vectors / 2 * np.sinc(half_angles / np.pi)])


def as_rotvecs(rows: Array) -> Array:
    """The rotation vector of each row, the short way round."""
    sine = lengths(rows[:, 1:])
    angle = np.copysign(2 * np.arctan2(sine, np.abs(rows[:, 0])), rows[:, 0])
    vectors: Array = rows[:, 1:] * (angle / np.where(sine > 0, sine, 1))[:, None]
    return vectors


def slerp(a: Array, b: Array, fractions: Array) -> Array:
    """Slerp from each row of a to that of b, the short way. The result has the length of a."""
    steps = as_rotvecs(product(a * CONJUGATE, b))
    return product(a, from_rotvecs(steps * fractions[:, None]))


def from_euler(order: str, angles: Array) -> Array:
    """The quaternion of each row of angles, about any number of local axes."""
    result = np.array([1.0, 0, 0, 0])
    for axis, angle in zip(map("xyz".index, order.lower()), angles.T, strict=True):
        turn = np.zeros((len(angle), 4))
        turn[:, 0] = np.cos(angle / 2)
        turn[:, 1 + axis] = np.sin(angle / 2)
        result = product(result, turn)
    return result


def as_euler(order: str, rows: Array) -> Array:
    """The Euler angles of each row, about three different local axes. `euler.decompose` has the method."""
    i, j, k = axis_indices(order)
    handedness = parity(i, j)
    w, qi, qj, qk = rows[:, 0], rows[:, 1 + i], rows[:, 1 + j], handedness * rows[:, 1 + k]
    w, qi, qj, qk = w - qj, qi - qk, qj + w, qk + qi

    middle = 2 * np.arctan2(np.hypot(qj, qk), np.hypot(w, qi))
    half_sum = np.arctan2(qi, w)
    half_difference = np.arctan2(qk, qj)
    # At gimbal lock only one of the two counts.
    half_difference = np.where(middle < EXACT_LOCK_TOLERANCE, half_sum, half_difference)
    half_sum = np.where(np.pi - middle < EXACT_LOCK_TOLERANCE, half_difference, half_sum)

    first = _wrapped(half_sum + half_difference)
    third = _wrapped(handedness * (half_difference - half_sum))
    return np.stack([first, middle - np.pi / 2, third], axis=-1)


def _wrapped(angles: Array) -> Array:
    """The same angles, from -π to π."""
    return (angles + np.pi) % (2 * np.pi) - np.pi


def as_matrices(rows: Array) -> Array:
    """The 3x3 rotation matrix of each row."""
    return np.array(formulas.matrix_rows(tuple(rows.T))).transpose(2, 0, 1)


def rotate(rows: Array, vectors: Array) -> Array:
    """Each vector, turned by the quaternion in the same row."""
    rotated: Array = np.einsum("nij,nj->ni", as_matrices(rows), vectors)
    return rotated


def from_matrices(matrices: Array) -> Array:
    """The quaternion of the rotation nearest to each 3x3 matrix. None may be singular or a mirror."""
    rotations = _nearest_rotations(matrices)
    # Indexed by candidate, component and matrix.
    candidates = np.array(formulas.quaternion_candidates(*rotations.transpose(1, 2, 0)))
    best = np.einsum("iin->in", candidates).argmax(axis=0)
    return normalized(candidates[best, :, np.arange(len(rotations))])


def _nearest_rotations(matrices: Array) -> Array:
    """The polar decomposition: averaging a matrix with its inverse transpose converges on its rotation."""
    m: Array = matrices / np.abs(matrices).max(axis=(1, 2), keepdims=True)
    for _ in range(MAX_POLAR_ITERATIONS):
        cofactors = np.cross(m[:, [1, 2, 0]], m[:, [2, 0, 1]])
        determinants = np.einsum("ij,ij->i", m[:, 0], cofactors[:, 0])
        scale = np.cbrt(determinants)[:, None, None]
        unscaled = m / scale
        m = (unscaled + cofactors / scale**2) / 2
        if np.abs(m - unscaled).max(initial=0) < POLAR_TOLERANCE:
            break
    return m


def make_continuous(rows: Array) -> None:
    """Flip signs, in place, so that each row is in the same hemisphere as the one before."""
    for chunk in chunks(len(rows) - 1):
        following = rows[chunk.start + 1 : chunk.stop + 1]
        dots = np.einsum("ij,ij->i", rows[chunk], following)
        following *= np.cumprod(np.where(dots < 0, -1.0, 1.0))[:, None]


def mean(rows: Array, weights: Array | float = 1.0) -> Array:
    """The weighted mean of unit quaternions, with w ≥ 0.

    It maximises the sum of (q · qₙ)², which makes it the principal eigenvector of the sum of qₙ qₙᵀ.
    """
    _, eigenvectors = np.linalg.eigh((rows.T * weights) @ rows)
    principal: Array = eigenvectors[:, -1]
    return -principal if principal[0] < 0 else principal
