"""The settings of the two aiming tools, and the rotations that follow from them."""

from dataclasses import dataclass

from quatlab.rotation import Y_AXIS, Quaternion, Vector, vectors
from quatlab.scene.objects import SceneObject


@dataclass(frozen=True)
class AimSettings:
    """What the two aiming tools are set to, in world coordinates."""

    # For "Vector to vector".
    start: Vector = (0.0, 0.0, 1.0)
    end: Vector = (1.0, 1.0, 0.0)
    # For "Look at".
    target: Vector = (2.0, 1.0, 1.5)
    up: Vector = Y_AXIS

    def has_directions(self) -> bool:
        """Whether `shortest_arc` is defined: neither vector is zero."""
        return any(self.start) and any(self.end)

    def shortest_arc(self) -> Quaternion:
        """The smallest rotation that points `start` along `end`."""
        return Quaternion.between(self.start, self.end)

    def can_look_at(self, item: SceneObject) -> bool:
        """Whether `look_at` is defined: the target is away from the object, and up is not zero."""
        return self.target != item.pivot and any(self.up)

    def look_at(self, item: SceneObject) -> Quaternion:
        """The orientation in which the object faces the target."""
        return Quaternion.look_at(vectors.subtract(self.target, item.pivot), self.up, item.orientation)
