"""A rotation built up from steps, each about the world's axes or the body's own."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi

from quatlab.rotation import X_AXIS, Y_AXIS, Quaternion, Vector


@dataclass(frozen=True)
class RotationStep:
    """One rotation in a sequence: an angle about an axis of the world or, if `local`, of the body."""

    axis: Vector
    angle: float
    local: bool = False
    enabled: bool = True
    inverted: bool = False

    @property
    def signed_angle(self) -> float:
        return -self.angle if self.inverted else self.angle

    def apply_to(self, q: Quaternion, fraction: float = 1.0) -> Quaternion:
        """q, followed by a fraction of this step. A disabled step, or one with a zero axis, does nothing."""
        if not self.enabled or not any(self.axis):
            return q
        rotation = Quaternion.from_axis_angle(self.axis, self.signed_angle * fraction)
        return q * rotation if self.local else rotation * q


DEFAULT_STEPS = (RotationStep(X_AXIS, pi / 4), RotationStep(Y_AXIS, pi / 2))
MAX_STEPS = 12


def orientations_after(steps: Sequence[RotationStep]) -> list[Quaternion]:
    """The orientation before the first step, and after each."""
    orientations = [Quaternion.identity()]
    for step in steps:
        orientations.append(step.apply_to(orientations[-1]))
    return orientations


def in_product_order(numbered_steps: Sequence[tuple[int, RotationStep]]) -> list[tuple[int, RotationStep]]:
    """The steps in the order that their product is written.

    A world step multiplies on the left, and a local one on the right.
    """
    ordered: list[tuple[int, RotationStep]] = []
    for number, step in numbered_steps:
        if step.local:
            ordered.append((number, step))
        else:
            ordered.insert(0, (number, step))
    return ordered
