"""The chase camera: it eases toward a place behind the target, and toward looking at it."""

from math import asin, atan2, exp, hypot, radians

from quatlab.cameras.pose import Controls, Pose
from quatlab.cameras.rig import Rig
from quatlab.cameras.rigs.orbit import FARTHEST
from quatlab.cameras.turning import catch_up, turn, within
from quatlab.rotation import X_AXIS, Y_AXIS, slerp, vectors

MOVE_HALF_LIFE, TURN_HALF_LIFE = 0.35, 0.12
NEAREST = 5.0


def step(rig: Rig, pose: Pose, controls: Controls, dt: float) -> Pose:
    """Yaw and pitch choose the side to watch from, and forward how near."""
    target, (side, height) = controls.target, pose.memory or (0.0, radians(-15))
    side, height = side + controls.yaw, height + within(controls.pitch, height, radians(80))
    distance = min(max(pose.distance * exp(min(-controls.forward / pose.distance, 10)), NEAREST), FARTHEST)
    heading = atan2(-target.forward[0], -target.forward[2])
    seat = Pose.around(target.position, turn(Y_AXIS, heading + side) * turn(X_AXIS, height), distance)
    position = pose.moved(
        vectors.subtract(seat.position, pose.position), catch_up(dt, MOVE_HALF_LIFE)
    ).position

    x, y, z = vectors.subtract(target.position, position)
    facing = pose.orientation
    if hypot(x, z) > 1e-9:  # From straight above there is no heading to face, so the last one is kept.
        facing = turn(Y_AXIS, atan2(-x, -z)) * turn(X_AXIS, asin(y / hypot(x, y, z)))
    return Pose(
        position, slerp(pose.orientation, facing, catch_up(dt, TURN_HALF_LIFE)), distance, (side, height)
    )


FOLLOW = Rig(
    "follow",
    "It chases the airplane. Looking swings it round; forward brings it nearer.",
    step,
    formula="q ← slerp(q, facing the target, share)",
    moves_without_input=True,
)
