"""The quaternion: its algebra, and its conversions to and from other forms of rotation."""

from __future__ import annotations

import math
from dataclasses import dataclass
from math import atan2, cos, hypot, isfinite, ldexp, sin, tau
from numbers import Real
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from quatlab.rotation import euler, formulas, vectors
from quatlab.rotation.euler import EulerAngles
from quatlab.rotation.matrix import matrix_to_quaternion, nearest_rotation
from quatlab.rotation.vectors import (
    MAX_SAFE_LENGTH,
    MIN_SAFE_LENGTH,
    ORIGIN,
    X_AXIS,
    Y_AXIS,
    Array,
    Components,
    Vector,
    as_vector,
    finite_numbers,
)

MAX_ROOTS = 10_000
# Whole powers up to this are repeated products, which keep i² at exactly -1.
MAX_PRODUCT_EXPONENT = 64
# Unit vectors whose cross product is shorter than this give `look_at` no heading.
PARALLEL_TOLERANCE = 1e-12


class AxisAngle(NamedTuple):
    """A unit axis, and the angle of the turn about it."""

    axis: Vector
    angle: float


@dataclass(frozen=True, slots=True)
class Quaternion:
    """w + xi + yj + zk: any finite quaternion, immutable.

    `==` compares components; `same_rotation` compares rotations.
    """

    w: float
    x: float
    y: float
    z: float

    # Makes numpy hand `np.float64(2) * q` to us, instead of building an array of objects.
    __array_ufunc__: ClassVar[None] = None

    def __init__(self, w: float, x: float, y: float, z: float) -> None:
        if not (isfinite(w) and isfinite(x) and isfinite(y) and isfinite(z)):
            raise ValueError(f"A quaternion must be finite, not ({w}, {x}, {y}, {z}).")
        # Adding zero turns -0.0 into 0.0, which prints better and cannot tip an atan2 from π to -π.
        _set_w(self, float(w) + 0.0)
        _set_x(self, float(x) + 0.0)
        _set_y(self, float(y) + 0.0)
        _set_z(self, float(z) + 0.0)

    # From other forms

    @classmethod
    def identity(cls) -> Quaternion:
        return cls(1.0, 0.0, 0.0, 0.0)

    @classmethod
    def from_wxyz(cls, v: ArrayLike) -> Quaternion:
        return cls(*finite_numbers(v, 4, "A quaternion"))

    @classmethod
    def from_xyzw(cls, v: ArrayLike) -> Quaternion:
        x, y, z, w = finite_numbers(v, 4, "A quaternion")
        return cls(w, x, y, z)

    @classmethod
    def from_axis_angle(cls, axis: ArrayLike, angle: float, degrees: bool = False) -> Quaternion:
        """A turn about an axis of any length, anticlockwise as seen from the axis's tip."""
        if not isfinite(angle):
            raise ValueError(f"The angle must be finite, not {angle}.")
        direction = vectors.unit(as_vector(axis, "The axis"), "The axis")
        if degrees:
            angle = _radians(angle)
        return cls(cos(angle / 2), *vectors.scale(direction, sin(angle / 2)))

    @classmethod
    def from_rotvec(cls, v: ArrayLike) -> Quaternion:
        """A turn about v, by as many radians as v is long."""
        vector = as_vector(v, "A rotation vector")
        return cls.from_axis_angle(vector, hypot(*vector)) if any(vector) else cls.identity()

    @classmethod
    def from_euler(cls, order: str, angles: ArrayLike, intrinsic: bool, degrees: bool = False) -> Quaternion:
        """Three turns in `order`: about the body's moving axes if intrinsic, else the world's."""
        a, b, c = as_vector(angles, "A set of Euler angles")
        radians = (_radians(a), _radians(b), _radians(c)) if degrees else (a, b, c)
        return cls(*euler.compose(order, radians, intrinsic))

    @classmethod
    def from_matrix(cls, m: ArrayLike) -> Quaternion:
        """The rotation nearest to a 3x3, 3x4 or 4x4 matrix. A mirror is refused."""
        return cls(*matrix_to_quaternion(nearest_rotation(m)))

    @classmethod
    def between(cls, a: ArrayLike, b: ArrayLike) -> Quaternion:
        """The smallest turn that points a along b."""
        start = vectors.unit(as_vector(a), "A vector to turn from or to")
        end = vectors.unit(as_vector(b), "A vector to turn from or to")
        total = vectors.add(end, start)
        difference = vectors.subtract(end, start)
        angle = 2 * atan2(hypot(*difference), hypot(*total))
        # Crossing start with either gives start × end, but the shorter one was found without rounding.
        if angle < tau / 4:
            axis = vectors.cross(start, difference)
            collinear = hypot(*axis) < 1e-300
        else:
            axis = vectors.cross(start, total)
            collinear = hypot(*axis) < 1e-15
        if collinear:  # Any perpendicular axis will do.
            axis = vectors.perpendicular(start)
        return cls.from_axis_angle(axis, angle)

    @classmethod
    def look_at(
        cls, direction: ArrayLike, up: ArrayLike = Y_AXIS, last: Quaternion | None = None
    ) -> Quaternion:
        """Point -z along `direction`, with +y as near to `up` as it can be.

        Looking along `up` itself leaves the heading open, so that of `last` is kept.
        """
        back = vectors.scale(vectors.unit(as_vector(direction), "The direction to look in"), -1)
        unit_up = vectors.unit(as_vector(up), "The up direction")
        right = vectors.cross(unit_up, back)
        if hypot(*right) < PARALLEL_TOLERANCE:
            right = as_vector((last or cls.identity()).as_matrix()[:, 0])
        # Remove any part along `back`. Near `up`, rounding alone leaves enough to spoil the aim.
        right = vectors.cross(vectors.cross(back, right), back)
        right = vectors.unit(right) if hypot(*right) >= PARALLEL_TOLERANCE else vectors.perpendicular(back)
        return cls.from_matrix(np.transpose([right, vectors.cross(back, right), back]))

    # To other forms

    @property
    def wxyz(self) -> Components:
        return self.w, self.x, self.y, self.z

    @property
    def xyzw(self) -> Components:
        return self.x, self.y, self.z, self.w

    def as_axis_angle(self, degrees: bool = False) -> AxisAngle:
        """The axis, and an angle from 0 to 2π: -q gives the long way round."""
        w, x, y, z = self._rescaled_wxyz()
        sine = hypot(x, y, z)
        # With no turn, or a full one, every axis is right.
        axis = vectors.unit((x, y, z)) if sine else X_AXIS
        # atan2 stays accurate for tiny angles, where acos(w) loses half its digits.
        angle = 2 * atan2(sine, w)
        return AxisAngle(axis, math.degrees(angle) if degrees else angle)

    def as_rotvec(self) -> Array:
        """The axis times the angle, the short way round: at most π long."""
        axis, angle = short_way(self).as_axis_angle()
        return np.array(vectors.scale(axis, angle))

    def as_euler(self, order: str, intrinsic: bool, degrees: bool = False) -> EulerAngles:
        """The Euler angles in `order`, and whether they are at gimbal lock.

        The outer angles lie within ±π; the middle within ±π/2, or 0 to π for orders like zxz.
        """
        result = euler.decompose(self._unit_wxyz(), order, intrinsic)
        if degrees:
            return EulerAngles(vectors.scale(result.angles, 360 / tau), result.gimbal_lock)
        return result

    def as_matrix(self) -> Array:
        """The 3x3 matrix, whose columns are the turned x, y and z axes."""
        # Adding zero turns -0.0 into 0.0.
        return np.add(formulas.matrix_rows(self._rescaled_wxyz()), 0.0, dtype=float)

    def as_matrix4(self, center: ArrayLike = ORIGIN) -> Array:
        """The 4x4 matrix of this turn about a centre. OpenGL wants its `.tobytes(order="F")`."""
        pivot = as_vector(center, "The centre")
        x_row, y_row, z_row = formulas.matrix_rows(self._rescaled_wxyz())
        turned_pivot = vectors.dot(x_row, pivot), vectors.dot(y_row, pivot), vectors.dot(z_row, pivot)
        x, y, z = vectors.subtract(pivot, turned_pivot)
        matrix = np.array((*x_row, x, *y_row, y, *z_row, z, 0.0, 0.0, 0.0, 1.0))
        matrix += 0.0  # As in `as_matrix`.
        return matrix.reshape(4, 4)

    # As a rotation

    def rotate(self, vector_or_rows: ArrayLike) -> Array:
        """Rotate one vector, or each row of an array: q p q⁻¹. Lengths are kept."""
        points: Array = np.asarray(vector_or_rows, dtype=float)
        if points.shape[-1:] != (3,):
            raise ValueError(f"Only vectors of 3 numbers can be turned, not shape {points.shape}.")
        is_one = points.ndim == 1
        if not (all(map(isfinite, points.tolist())) if is_one else np.isfinite(points).all()):
            raise ValueError("A vector to turn must be finite.")
        if is_one:
            return np.array(formulas.sandwich(self._unit_wxyz(), points.tolist()))
        return points @ self.as_matrix().T

    def angle_to(self, other: Quaternion) -> float:
        """The angle of the smallest turn between two orientations, from 0 to π."""
        w, x, y, z = self._unit_wxyz()
        w, x, y, z = formulas.product((w, -x, -y, -z), other._unit_wxyz())
        return 2 * atan2(hypot(x, y, z), abs(w))

    def same_rotation(self, other: Quaternion, tolerance: float = 1e-9) -> bool:
        """Whether the two are within `tolerance` radians, whatever their signs and lengths."""
        return self.angle_to(other) <= tolerance

    def swing_twist(self, axis: ArrayLike) -> tuple[Quaternion, Quaternion]:
        """Split the rotation so that q = swing * twist.

        The twist is about the body's own `axis`. The swing is the smallest turn that then aims that axis.
        """
        q = self.normalized()
        direction = vectors.unit(as_vector(axis, "The axis"), "The axis")
        along = vectors.dot((q.x, q.y, q.z), direction)
        if hypot(q.w, along) < 1e-15:  # The axis is reversed: any twist would do.
            return q, Quaternion.identity()
        twist = Quaternion(q.w, *vectors.scale(direction, along)).normalized()
        return q * twist.conjugate(), twist

    def integrate(self, angular_velocity: ArrayLike, seconds: float, local: bool) -> Quaternion:
        """The orientation after a steady spin, in radians a second. A gyroscope measures the `local` rate."""
        turn = Quaternion.from_rotvec(vectors.scale(as_vector(angular_velocity, "The velocity"), seconds))
        return self * turn if local else turn * self

    def _rescaled_wxyz(self) -> Components:
        """The components, scaled so that their squares are safe however huge or tiny they were."""
        if MIN_SAFE_LENGTH < hypot(self.w, self.x, self.y, self.z) < MAX_SAFE_LENGTH:
            return self.w, self.x, self.y, self.z
        (w, x, y, z), _ = vectors.rescaled(self.wxyz)
        if not (w or x or y or z):
            raise ValueError("The zero quaternion is not a rotation.")
        return w, x, y, z

    def _unit_wxyz(self) -> Components:
        w, x, y, z = self._rescaled_wxyz()
        length = hypot(w, x, y, z)
        return w / length, x / length, y / length, z / length

    # Algebra

    def conjugate(self) -> Quaternion:
        return Quaternion(self.w, -self.x, -self.y, -self.z)

    def normalized(self) -> Quaternion:
        return Quaternion(*self._unit_wxyz())

    def inverse(self) -> Quaternion:
        """The multiplicative inverse, q* / |q|²."""
        parts, exponent = vectors.rescaled(self.conjugate().wxyz)
        squared_length = sum(part * part for part in parts)
        if squared_length == 0:
            raise ValueError("The zero quaternion has no inverse.")
        try:
            return Quaternion(*(ldexp(part / squared_length, -exponent) for part in parts))
        except OverflowError:
            raise ValueError("The inverse is too large to hold.") from None

    def dot(self, other: Quaternion) -> float:
        return self.w * other.w + self.x * other.x + self.y * other.y + self.z * other.z

    def exp(self) -> Quaternion:
        """The exponential, e^w (cos |v| + sin |v| v/|v|), where v is the vector part."""
        try:
            return math.exp(self.w) * Quaternion.from_rotvec((2 * self.x, 2 * self.y, 2 * self.z))
        except OverflowError:
            raise ValueError("The exponential is too large to hold.") from None

    def log(self) -> Quaternion:
        """The logarithm: ln |q|, plus half the angle along the axis. A negative real number turns about x."""
        parts, exponent = vectors.rescaled(self.wxyz)
        if not any(parts):
            raise ValueError("The zero quaternion has no logarithm.")
        axis, angle = self.as_axis_angle()
        real = math.log(abs(self))
        if not isfinite(real):  # The length overflows, but its logarithm does not.
            real = math.log(hypot(*parts)) + exponent * math.log(2)
        return Quaternion(real, *vectors.scale(axis, angle / 2))

    def roots(self, n: int) -> list[Quaternion]:
        """All n roots, the principal one first. A real number has infinitely many: these lie along i."""
        if n != int(n) or not 1 <= n <= MAX_ROOTS:
            raise ValueError(f"A root must be a whole number from 1 to {MAX_ROOTS}, not {n:g}.")
        if abs(self) == 0:
            return [self] * int(n)
        axis, angle = self.as_axis_angle()
        length = abs(self) ** (1 / n)
        return [length * Quaternion.from_axis_angle(axis, (angle + 2 * tau * k) / n) for k in range(int(n))]

    def left_matrix(self) -> Array:
        """The 4x4 matrix L, such that L @ p.wxyz is (q * p).wxyz."""
        w, x, y, z = self.wxyz
        return np.array([[w, -x, -y, -z], [x, w, -z, y], [y, z, w, -x], [z, -y, x, w]])

    def right_matrix(self) -> Array:
        """The 4x4 matrix R, such that R @ p.wxyz is (p * q).wxyz."""
        w, x, y, z = self.wxyz
        return np.array([[w, -x, -y, -z], [x, w, z, -y], [y, -z, w, x], [z, y, -x, w]])

    def __abs__(self) -> float:
        return hypot(self.w, self.x, self.y, self.z)

    def __neg__(self) -> Quaternion:
        return Quaternion(-self.w, -self.x, -self.y, -self.z)

    def __add__(self, other: Quaternion | float) -> Quaternion:
        if isinstance(other, Quaternion):
            return Quaternion(self.w + other.w, self.x + other.x, self.y + other.y, self.z + other.z)
        if not _is_real(other):
            return NotImplemented
        return Quaternion(self.w + other, self.x, self.y, self.z)

    __radd__ = __add__

    def __sub__(self, other: Quaternion | float) -> Quaternion:
        return self + -other

    def __rsub__(self, other: float) -> Quaternion:
        return -self + other

    def __mul__(self, other: Quaternion | float) -> Quaternion:
        if isinstance(other, Quaternion):
            return Quaternion(*formulas.product(self.wxyz, other.wxyz))
        return self.__rmul__(other)

    def __rmul__(self, other: float) -> Quaternion:
        if not _is_real(other):
            return NotImplemented
        return Quaternion(*(part * float(other) for part in self.wxyz))

    def __truediv__(self, other: Quaternion | float) -> Quaternion:
        """Division on the right: a / b is a b⁻¹."""
        if isinstance(other, Quaternion):
            return self * other.inverse()
        if not _is_real(other):
            return NotImplemented
        if other == 0:
            raise ValueError("A quaternion cannot be divided by zero.")
        return Quaternion(*(part / float(other) for part in self.wxyz))

    def __rtruediv__(self, other: float) -> Quaternion:
        return self.inverse() * other

    def __pow__(self, exponent: float) -> Quaternion:
        """The length is raised to the power, and the angle is multiplied by it."""
        if not _is_real(exponent):
            return NotImplemented
        if not isfinite(exponent):
            raise ValueError(f"The exponent must be finite, not {exponent}.")
        if exponent == int(exponent) and abs(exponent) <= MAX_PRODUCT_EXPONENT:
            factor = self if exponent >= 0 else self.inverse()
            return math.prod([factor] * abs(int(exponent)), start=Quaternion.identity())
        if abs(self) == 0:
            return self if exponent > 0 else self.inverse()
        axis, angle = self.as_axis_angle()
        try:
            return math.pow(abs(self), exponent) * Quaternion.from_axis_angle(axis, angle * exponent)
        except OverflowError:
            raise ValueError("The power is too large to hold.") from None


# A frozen dataclass refuses assignment. Its slots' own setters are the quickest way past that.
_set_w, _set_x, _set_y, _set_z = (vars(Quaternion)[name].__set__ for name in "wxyz")


def short_way(q: Quaternion) -> Quaternion:
    """Whichever of q and -q turns by at most π."""
    return -q if q.w < 0 else q


def _is_real(value: object) -> bool:
    """Whether it is a real number, of Python's or numpy's."""
    return isinstance(value, Real)


def _radians(degrees: float) -> float:
    """Degrees to radians. Multiples of 720° come off first, exactly, so that large angles lose no digits."""
    return math.radians(math.fmod(degrees, 720))
