"""A rotation built up from steps, each about the world's axes or the body's own."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi

from quatlab.rotation import X_AXIS, Y_AXIS, Quaternion, Vector


@dataclass(frozen=True)
class RotationStep:
    axis: Vector
    angle: float
    local: bool = False
    enabled: bool = True
    inverted: bool = False

    @property
    def signed_angle(self) -> float:
        return -self.angle if self.inverted else self.angle

    def after(self, q: Quaternion, share: float = 1.0) -> Quaternion:
        """q, followed by a share of this step. A step with no axis does nothing."""
        if not (self.enabled and any(self.axis)):
            return q
        turn = Quaternion.from_axis_angle(self.axis, self.signed_angle * share)
        return q * turn if self.local else turn * q


DEFAULT_STEPS = (RotationStep(X_AXIS, pi / 4), RotationStep(Y_AXIS, pi / 2))
MAX_STEPS = 12


def orientations_after(steps: Sequence[RotationStep]) -> list[Quaternion]:
    """The orientation before the first step, and after each."""
    reached = [Quaternion.identity()]
    for step in steps:
        reached.append(step.after(reached[-1]))
    return reached


def factors(numbered: Sequence[tuple[int, RotationStep]]) -> list[tuple[int, RotationStep]]:
    """As the product is written: a world step joins on the left, and a local one on the right."""
    written: list[tuple[int, RotationStep]] = []
    for number, step in numbered:
        written.insert(len(written) if step.local else 0, (number, step))
    return written
