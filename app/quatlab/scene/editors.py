"""The state behind the fields that edit a rotation as components, angles, a matrix and so on.

Many sets of numbers give one quaternion, so reading them back after each edit would make fields jump.
An editor keeps what the user typed until something else changes the quaternion.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import copysign, hypot

import numpy as np

from quatlab.rotation import Y_AXIS, Quaternion, Vector, euler, vectors

Values = tuple[float, ...]
MIN_AXIS_LENGTH = 1e-14  # A shorter vector part is rounding noise, and points anywhere.
UNIT_TOLERANCE = 1e-12  # A length this near to 1 counts as exactly 1.


class Editor(ABC):
    """Converts between a quaternion and the numbers of one representation, and remembers those numbers."""

    def __init__(self) -> None:
        self.error = ""  # Why the numbers are not a rotation, if so. The object then keeps its last one.
        self._values: Values = ()
        self._quaternion: Quaternion | None = None  # The one that `_values` are shown for.
        # The quaternion and its values, as they were before any edit.
        self._described: tuple[Quaternion, Values] = Quaternion.identity(), ()

    @abstractmethod
    def from_quaternion(self, q: Quaternion, previous: Values) -> Values:
        """Convert q to numbers, staying near `previous` unless that is empty."""

    @abstractmethod
    def to_quaternion(self, values: Values) -> Quaternion:
        """Convert numbers to a quaternion. Raises ValueError if they describe none."""

    def values(self, q: Quaternion) -> Values:
        """The numbers to show for q: the remembered ones, unless q has changed since."""
        if q is not self._quaternion and q != self._quaternion:
            self.set_values(q, self.from_quaternion(q, self._values))
        return self._values

    def set_values(self, q: Quaternion, values: Sequence[float]) -> None:
        """Show these numbers for q, whose rotation they must describe."""
        self._values = tuple(values)
        self._quaternion = q
        self.error = ""
        self._described = q, self._values

    def _signed_length(self) -> float:
        """What most representations lose, and an edit must restore: q's length, and often its sign."""
        q, values = self._described
        length = 1.0 if abs(abs(q) - 1) < UNIT_TOLERANCE else abs(q)
        return copysign(length, q.normalized().dot(self.to_quaternion(values).normalized()))

    def edit(self, q: Quaternion, index: int, value: float) -> Quaternion:
        """Change one number, and return the new quaternion. If there is none, set `problem` and return q."""
        values = list(self.values(q))
        values[index] = value
        self._values = tuple(values)
        try:
            result = self._restore_sign_and_length(self.to_quaternion(self._values), q)
            result.normalized()  # Raises for zero.
        except ValueError as error:
            self.error = str(error)
            return q
        self._quaternion = result
        self.error = ""
        return result

    def reset(self) -> None:
        """Forget the remembered numbers."""
        self._values = ()
        self._quaternion = None

    def _restore_sign_and_length(self, edited: Quaternion, previous: Quaternion) -> Quaternion:
        return edited * self._signed_length()


class ComponentEditor(Editor):
    """Edits w, x, y and z. They may pass through all zeros on the way to something else."""

    def from_quaternion(self, q: Quaternion, previous: Values) -> Values:
        return q.wxyz

    def to_quaternion(self, values: Values) -> Quaternion:
        return Quaternion(*values)

    def _restore_sign_and_length(self, edited: Quaternion, previous: Quaternion) -> Quaternion:
        return edited  # The components already hold both.


class AxisAngleEditor(Editor):
    """Edits an axis's x, y and z, and an angle. The axis survives a zero angle, and 360° gives -q."""

    def from_quaternion(self, q: Quaternion, previous: Values) -> Values:
        axis, angle = q.as_axis_angle()
        if hypot(*q.normalized().wxyz[1:]) >= MIN_AXIS_LENGTH:
            return (*axis, angle)
        # q is 1 or -1, which any axis describes.
        kept_axis = previous[:3] if any(previous[:3]) else Y_AXIS
        return (*kept_axis, angle if q.w < 0 else 0.0)

    def to_quaternion(self, values: Values) -> Quaternion:
        return Quaternion.from_axis_angle(values[:3], values[3])

    def unit_axis_and_angle(self, q: Quaternion) -> tuple[Vector, float]:
        """The unit axis and the angle as the user typed them, so the angle may be -30° or 400°."""
        values = self.values(q)
        if self.error:
            values = self.from_quaternion(q, ())
        *axis, angle = values
        return vectors.unit(vectors.as_vector(axis)), angle


class RotvecEditor(Editor):
    """Edits axis times angle. It may be longer than π, so that it agrees with the axis and angle."""

    def from_quaternion(self, q: Quaternion, previous: Values) -> Values:
        axis, angle = q.as_axis_angle()
        return vectors.scale(axis, angle)

    def to_quaternion(self, values: Values) -> Quaternion:
        return Quaternion.from_rotvec(values)


class EulerEditor(Editor):
    """Edits three Euler angles. After an outside change it shows the solution nearest to the last one."""

    def __init__(self) -> None:
        super().__init__()
        self.order = "yxz"
        self.intrinsic = True

    def set_convention(self, order: str, intrinsic: bool) -> None:
        """Switch to another Euler convention."""
        self.order = order
        self.intrinsic = intrinsic
        self.reset()

    def from_quaternion(self, q: Quaternion, previous: Values) -> Values:
        standard = q.as_euler(self.order, self.intrinsic).angles
        if not previous:
            return standard
        return euler.nearest_solution(self.order, self.intrinsic, standard, vectors.as_vector(previous))

    def to_quaternion(self, values: Values) -> Quaternion:
        return Quaternion.from_euler(self.order, values, self.intrinsic)


class MatrixEditor(Editor):
    """Edits nine entries, by rows. They stay as typed while the object takes the nearest rotation."""

    def from_quaternion(self, q: Quaternion, previous: Values) -> Values:
        return tuple(q.as_matrix().ravel().tolist())

    def to_quaternion(self, values: Values) -> Quaternion:
        return Quaternion.from_matrix(np.reshape(values, (3, 3)))

    def deviation(self, q: Quaternion) -> float:
        """The largest difference between an entry as typed and as in q's matrix."""
        if self.values(q) is self._described[1]:  # Nothing has been typed.
            return 0.0
        return max(
            abs(typed - exact)
            for typed, exact in zip(self.values(q), self.from_quaternion(q, ()), strict=True)
        )

    def _restore_sign_and_length(self, edited: Quaternion, previous: Quaternion) -> Quaternion:
        # A matrix says nothing of the sign, so take the one that is nearer to the previous quaternion.
        return edited * copysign(self._signed_length(), edited.dot(previous))


class Editors:
    """One editor for each representation of the rotation being inspected."""

    def __init__(self) -> None:
        self.components = ComponentEditor()
        self.axis_angle = AxisAngleEditor()
        self.rotvec = RotvecEditor()
        self.euler = EulerEditor()
        self.matrix = MatrixEditor()

    def reset(self) -> None:
        """Forget all remembered numbers, for when staying near them would only mislead."""
        for editor in (self.components, self.axis_angle, self.rotvec, self.euler, self.matrix):
            editor.reset()
