"""Editors that remember.

Many sets of numbers give one quaternion, so reading them back after each edit would make fields jump.
An editor keeps what the user typed for as long as the quaternion is the one that it gave.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import copysign, hypot

import numpy as np

from quatlab.rotation import Y_AXIS, Quaternion, Vector, euler, vectors

Values = tuple[float, ...]
NO_AXIS = 1e-14  # A vector part this short is rounding noise, and points anywhere.


class Editor(ABC):
    def __init__(self) -> None:
        self.problem = ""  # Why the present numbers are no rotation. The object then keeps its last one.
        self._values: Values = ()
        self._source: Quaternion | None = None
        self._factor = 1.0

    @abstractmethod
    def read(self, q: Quaternion, previous: Values) -> Values:
        """Numbers for q. `previous` is empty if there are none to stay near."""

    @abstractmethod
    def build(self, values: Values) -> Quaternion: ...

    def values(self, q: Quaternion) -> Values:
        if q != self._source:
            self.set_values(q, self.read(q, self._values))
        return self._values

    def set_values(self, q: Quaternion, values: Sequence[float]) -> None:
        """Show these numbers for q, whose rotation they must describe."""
        self._values, self._source, self.problem = tuple(values), q, ""
        # These forms know nothing of q's length, and little of its sign: both are carried through edits.
        length = 1.0 if abs(abs(q) - 1) < 1e-12 else abs(q)
        self._factor = copysign(length, q.normalized().dot(self.build(self._values).normalized()))

    def edit(self, q: Quaternion, index: int, value: float) -> Quaternion:
        """The quaternion after one number has changed."""
        values = list(self.values(q))
        values[index] = value
        self._values = tuple(values)
        try:
            result = self._finish(self.build(self._values), q)
            result.normalized()  # Refuses zero.
        except ValueError as error:
            self.problem = str(error)
            return q
        self._source, self.problem = result, ""
        return result

    def reset(self) -> None:
        self._values, self._source = (), None

    def _finish(self, built: Quaternion, previous: Quaternion) -> Quaternion:
        return built * self._factor


class ComponentEditor(Editor):
    """w, x, y, z. It lets them pass through all zeros on the way to something else."""

    def read(self, q: Quaternion, previous: Values) -> Values:
        return q.wxyz

    def build(self, values: Values) -> Quaternion:
        return Quaternion(*values)

    def _finish(self, built: Quaternion, previous: Quaternion) -> Quaternion:
        return built


class AxisAngleEditor(Editor):
    """x, y, z, angle. The axis survives a zero angle, and 360° arrives at -q."""

    def read(self, q: Quaternion, previous: Values) -> Values:
        axis, angle = q.as_axis_angle()
        if hypot(*q.normalized().wxyz[1:]) < NO_AXIS:
            return (*(previous[:3] if any(previous[:3]) else Y_AXIS), angle if q.w < 0 else 0.0)
        return (*axis, angle)

    def build(self, values: Values) -> Quaternion:
        return Quaternion.from_axis_angle(values[:3], values[3])

    def turn(self, q: Quaternion) -> tuple[Vector, float]:
        """The unit axis and the angle as the user thinks of them, which may be -30° or 400°."""
        values = self.values(q)
        *axis, angle = self.read(q, ()) if self.problem else values
        return vectors.unit(vectors.as_vector(axis)), angle


class RotvecEditor(Editor):
    """Axis times angle. It may be longer than π, so that it agrees with the axis and angle."""

    def read(self, q: Quaternion, previous: Values) -> Values:
        return vectors.scale(*q.as_axis_angle())

    def build(self, values: Values) -> Quaternion:
        return Quaternion.from_rotvec(values)


class EulerEditor(Editor):
    """Three angles. After an outside change it shows the solution nearest to the last one."""

    def __init__(self) -> None:
        super().__init__()
        self.order, self.intrinsic = "yxz", True

    def choose(self, order: str, intrinsic: bool) -> None:
        self.order, self.intrinsic = order, intrinsic
        self.reset()

    def read(self, q: Quaternion, previous: Values) -> Values:
        standard = q.as_euler(self.order, self.intrinsic).angles
        if not previous:
            return standard
        return euler.nearest_solution(self.order, self.intrinsic, standard, vectors.as_vector(previous))

    def build(self, values: Values) -> Quaternion:
        return Quaternion.from_euler(self.order, values, self.intrinsic)


class MatrixEditor(Editor):
    """Nine entries, by rows. They stay as typed while the object takes the nearest rotation."""

    def read(self, q: Quaternion, previous: Values) -> Values:
        return tuple(q.as_matrix().ravel().tolist())

    def build(self, values: Values) -> Quaternion:
        return Quaternion.from_matrix(np.reshape(values, (3, 3)))

    def deviation(self, q: Quaternion) -> float:
        """The largest difference between an entry as typed and as in q's matrix."""
        return max(abs(typed - true) for typed, true in zip(self.values(q), self.read(q, ()), strict=True))

    def _finish(self, built: Quaternion, previous: Quaternion) -> Quaternion:
        return built * copysign(self._factor, built.dot(previous))


class Editors:
    """One of each, for the rotation being inspected."""

    def __init__(self) -> None:
        self.components = ComponentEditor()
        self.axis_angle = AxisAngleEditor()
        self.rotvec = RotvecEditor()
        self.euler = EulerEditor()
        self.matrix = MatrixEditor()

    def reset(self) -> None:
        """For a fresh start, where staying near the old numbers would only mislead."""
        for editor in (self.components, self.axis_angle, self.rotvec, self.euler, self.matrix):
            editor.reset()
