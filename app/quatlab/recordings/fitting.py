"""The constant rotations that best turn one series of orientations into another."""

from functools import cache
from typing import NamedTuple

import numpy as np

from quatlab.rotation import Array, rows

FITS = ("none", "body", "world", "both")
IDENTITY = np.array([1.0, 0.0, 0.0, 0.0])
START_COUNT = 5  # Of the two-sided fit, so that one bad row cannot mislead it.
MAX_SIGN_ROUNDS = 20
TIE_TOLERANCE = 1e-9


class Fit(NamedTuple):
    """The quaternions of first ≈ world * second * body, as w, x, y, z."""

    world: Array
    body: Array

    def applied(self, second: Array) -> Array:
        return rows.product(rows.product(self.world, second), self.body)

    def errors(self, first: Array, second: Array) -> Array:
        """The angle that remains in each row, in radians."""
        return rows.angles_between(first, self.applied(second))


def fit_rotations(first: Array, second: Array, sides: str) -> Fit:
    """Fit rows of unit quaternions on the sides that one of FITS names."""
    if sides == "body":
        return Fit(IDENTITY, rows.mean(rows.product(second * rows.CONJUGATE, first)))
    if sides == "world":
        return Fit(rows.mean(rows.product(first, second * rows.CONJUGATE)), IDENTITY)
    if sides == "both":
        return _fit_both_sides(first, second)
    return Fit(IDENTITY, IDENTITY)


def axis_spreads(wxyz: Array) -> Array:
    """How far three perpendicular axes of a body stray from their mean directions, in radians (RMS).

    The steadiest comes first. It is 0 if all the motion is about one axis, and all are 0 if there is none.
    """
    lengths = np.linalg.svd(rows.as_matrices(wxyz).mean(axis=0), compute_uv=False)
    spreads: Array = np.sqrt(2 * (1 - lengths).clip(0))
    return spreads


def _fit_both_sides(first: Array, second: Array) -> Fit:
    """Maximise the sum of |first · (world second body)|.

    Once each row's sign is known, that sum is worldᵀ M body for one 4x4 matrix, whose first singular vectors
    are the answer. Rotating both sides keeps dot products, so those with any one row suggest the signs.
    """
    best_fit = Fit(IDENTITY, IDENTITY)
    best_score = -1.0
    for start in np.unique(np.linspace(0, len(first) - 1, START_COUNT).astype(int)):
        signs = (first @ first[start]) * (second @ second[start])
        for _ in range(MAX_SIGN_ROUNDS):
            fit = _fit_with_signs(first * signs[:, None], second)
            dots = np.einsum("ij,ij->i", first, second @ fit.applied(np.eye(4)))
            if np.array_equal(np.sign(dots), signs):
                break
            signs = np.sign(dots)
        score = float(np.abs(dots).sum())
        if score > best_score:
            best_fit = fit
            best_score = score
    return Fit(*(-q if q[0] < 0 else q for q in best_fit))


def _fit_with_signs(first: Array, second: Array) -> Fit:
    """The fit for rows whose signs agree. Of several that are as good, it has the smallest body rotation."""
    matrix = np.einsum("pq,rqsp->rs", first.T @ second, _triple_products())
    _, strengths, bodies = np.linalg.svd(matrix)
    tied = bodies[strengths >= strengths[0] * (1 - TIE_TOLERANCE)]
    body = tied.T @ tied[:, 0]  # The identity, projected on them.
    if np.linalg.norm(body) < TIE_TOLERANCE:
        body = bodies[0]
    return Fit(*rows.normalized(np.array([matrix @ body, body])))


@cache
def _triple_products() -> Array:
    """Entry [r, q, s] is the product of the rth, the qth and the sth of 1, i, j and k."""
    left, middle, right = np.eye(4)[np.indices((4, 4, 4)).reshape(3, -1)]
    return rows.product(rows.product(left, middle), right).reshape(4, 4, 4, 4)
