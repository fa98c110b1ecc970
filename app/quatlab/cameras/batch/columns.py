"""Quaternions as four columns, with a row for each step, and the recurrences that stages need."""

from math import isqrt

import numpy as np

from quatlab.rotation import Array, Vector, formulas
from quatlab.rotation.vectors import Components

IDENTITY: Components = (1.0, 0.0, 0.0, 0.0)


def turns(axis: Vector, angles: Array) -> Array:
    """The turn by each angle about a unit axis."""
    return np.vstack([np.cos(angles / 2), np.outer(axis, np.sin(angles / 2))])


def product(a: Array, b: Array) -> Array:
    """Hamilton's product. Either side may be a single quaternion."""
    return np.array(formulas.product(tuple(a), tuple(b)))


def conjugates(q: Array) -> Array:
    return np.vstack([q[0], -q[1:]])


def normalized(q: Array) -> Array:
    unit: Array = q / np.sqrt(np.einsum("ij,ij->j", q, q))
    return unit


def rotated(q: Array, vector: Array) -> Array:
    """A vector, or three columns of them, turned by each unit quaternion."""
    return np.array(formulas.sandwich(tuple(q), tuple(vector)))


def running_product(q: Array) -> Array:
    """q₁, q₁q₂, q₁q₂q₃ and so on.

    The rows are cut into runs, which are multiplied out side by side. Each run is then multiplied by the
    product of all the runs before it.
    """
    count = q.shape[1]
    run_length = isqrt(count // 16) + 1
    padding = np.tile(np.array(IDENTITY)[:, None], -count % run_length)
    # Indexed by the place in a run, the component, and the run.
    runs = np.hstack([q, padding]).reshape(4, -1, run_length).transpose(2, 0, 1).copy()
    for place in range(1, run_length):
        runs[place] = product(runs[place - 1], runs[place])
    before_each_run = [IDENTITY]
    for whole_run in runs[-1].T[:-1].tolist():
        before_each_run.append(formulas.product(before_each_run[-1], whole_run))
    products = product(np.array(before_each_run).T[:, :, None], runs.transpose(1, 2, 0))
    return products.reshape(4, -1)[:, :count]


def clamped_sums(start: float, changes: Array, limit: float) -> Array:
    """A value after each of the changes, when it is held within ±limit. It starts within them."""
    sums = start + np.cumsum(changes)
    if np.abs(sums).max() <= limit:
        return sums
    values = []
    value = start
    for change in changes.tolist():
        value += change
        if value > limit:
            value = limit
        elif value < -limit:
            value = -limit
        values.append(value)
    return np.array(values)


def damped(start: float, goals: Array, fractions: Array) -> Array:
    """A value after each step, in which it closes a fraction of the gap to that step's goal."""
    values = []
    value = start
    for goal, fraction in zip(goals.tolist(), fractions.tolist(), strict=True):
        value += (goal - value) * fraction
        values.append(value)
    return np.array(values)
