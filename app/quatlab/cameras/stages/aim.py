"""The stage that turns toward the target."""

from dataclasses import dataclass
from math import asin, atan2, hypot
from typing import Annotated

from quatlab.cameras.parameters import half_life
from quatlab.cameras.stage import Role, Stage, Step
from quatlab.cameras.turning import damping_fraction, turn
from quatlab.rotation import X_AXIS, Y_AXIS, Quaternion, formulas, slerp, vectors

MIN_LEVEL_DISTANCE = 1e-9  # From straight above there is no heading to face, so the last one is kept.


@dataclass(frozen=True, kw_only=True)
class Aim(Stage):
    """Eases toward looking at the target: what the camera is attached to, or else the airplane.

    After an offset, its memory is the orientation that it last gave.
    """

    kind = "aim"
    role = Role.EITHER
    formula = "q ← slerp(q, facing the target, share)"
    aim: Annotated[float, half_life("The half-life of the angle to the target.")] = 0.12

    def apply(self, step: Step) -> None:
        pose = step.pose
        current = step.memory or pose.orientation
        target = step.readings.target or step.controls.target.position
        frame = step.world.frame_at(pose.position) if step.follows_gravity else Quaternion.identity()
        x, y, z = formulas.sandwich(frame.conjugate().wxyz, vectors.subtract(target, pose.position))
        facing = current
        if hypot(x, z) > MIN_LEVEL_DISTANCE:
            facing = frame * turn(Y_AXIS, atan2(-x, -z)) * turn(X_AXIS, asin(y / hypot(x, y, z)))
        orientation = slerp(current, facing, damping_fraction(step.dt, self.aim))
        step.pose = pose.turned(orientation)
        step.memory = orientation if step.anchor else None
        step.readings.lag_radians += orientation.angle_to(facing)
