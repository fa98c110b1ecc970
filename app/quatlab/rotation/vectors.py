"""3D vectors as tuples of floats. For one vector at a time they are many times quicker than numpy."""

from collections.abc import Sequence
from math import frexp, hypot, isfinite, ldexp

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Vector = tuple[float, float, float]
Components = tuple[float, float, float, float]

# Between these lengths, squares neither overflow nor vanish, so nothing needs to be `rescaled`.
MIN_SAFE_LENGTH = 1e-30
MAX_SAFE_LENGTH = 1e30
ORIGIN: Vector = (0.0, 0.0, 0.0)
X_AXIS: Vector = (1.0, 0.0, 0.0)
Y_AXIS: Vector = (0.0, 1.0, 0.0)
Z_AXIS: Vector = (0.0, 0.0, 1.0)
AXES = (X_AXIS, Y_AXIS, Z_AXIS)
DIRECTIONS: dict[str, Vector] = {
    "x": X_AXIS,
    "y": Y_AXIS,
    "z": Z_AXIS,
    "-x": (-1.0, 0.0, 0.0),
    "-y": (0.0, -1.0, 0.0),
    "-z": (0.0, 0.0, -1.0),
}


def finite_numbers(values: ArrayLike, count: int, subject: str) -> list[float]:
    """Exactly `count` finite floats, or a ValueError whose sentence begins with `subject`."""
    array = np.asarray(values, dtype=float)
    if array.shape != (count,):
        actual = array.size if array.ndim < 2 else f"an array of shape {array.shape}"
        raise ValueError(f"{subject} needs {count} numbers, not {actual}.")
    numbers: list[float] = array.tolist()
    if not all(map(isfinite, numbers)):
        raise ValueError(f"{subject} must be finite, not {tuple(numbers)}.")
    return numbers


def as_vector(values: ArrayLike, subject: str = "A vector") -> Vector:
    """Three finite floats, or a ValueError whose sentence begins with `subject`."""
    numbers = values.tolist() if isinstance(values, np.ndarray) else values
    if isinstance(numbers, (tuple, list)) and len(numbers) == 3:  # Most need no conversion.
        x, y, z = numbers
        if type(x) is type(y) is type(z) is float and isfinite(x + y + z):
            return x, y, z
    x, y, z = finite_numbers(values, 3, subject)
    return x, y, z


def rescaled(values: Sequence[float]) -> tuple[list[float], int]:
    """The values divided by a power of two so that the largest is near 1, and that power's exponent.

    Dividing by a power of two is exact, and the squares of the result neither overflow nor vanish.
    """
    exponent = frexp(max(map(abs, values)))[1]
    return [ldexp(value, -exponent) for value in values], exponent


def unit(vector: Vector, subject: str = "A direction") -> Vector:
    """The vector at length 1. Zero raises a ValueError whose sentence begins with `subject`."""
    x, y, z = vector
    length = hypot(x, y, z)
    if length == 0:
        raise ValueError(f"{subject} cannot be (0, 0, 0).")
    if not MIN_SAFE_LENGTH < length < MAX_SAFE_LENGTH:
        (x, y, z), _ = rescaled(vector)
        length = hypot(x, y, z)
    return x / length, y / length, z / length


def add(a: Vector, b: Vector) -> Vector:
    """The sum a + b."""
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def subtract(a: Vector, b: Vector) -> Vector:
    """The difference a - b."""
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def scale(vector: Vector, factor: float) -> Vector:
    """The vector times a number."""
    return vector[0] * factor, vector[1] * factor, vector[2] * factor


def add_scaled(start: Vector, vector: Vector, factor: float) -> Vector:
    """The sum start + vector * factor."""
    return start[0] + vector[0] * factor, start[1] + vector[1] * factor, start[2] + vector[2] * factor


def flattened(vector: Vector, normal: Vector) -> Vector:
    """The vector without its part along a unit normal."""
    return add_scaled(vector, normal, -dot(vector, normal))


def dot(a: Vector, b: Vector) -> float:
    """The dot product."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    """The cross product a × b."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def perpendicular(vector: Vector) -> Vector:
    """Some unit vector at right angles to this one."""
    alignments = abs(vector[0]), abs(vector[1]), abs(vector[2])
    least_aligned = AXES[alignments.index(min(alignments))]
    return unit(cross(vector, least_aligned))
