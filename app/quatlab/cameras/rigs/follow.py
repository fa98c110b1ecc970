"""The chase camera: it eases toward a position behind the target, and toward looking at it."""

from math import asin, atan2, exp, hypot, radians

from quatlab.cameras.pose import Controls, Pose
from quatlab.cameras.rig import Rig
from quatlab.cameras.rigs.orbit import MAX_DISTANCE, MAX_DOLLY_EXPONENT
from quatlab.cameras.turning import clamp_step, damping_fraction, turn
from quatlab.rotation import X_AXIS, Y_AXIS, slerp, vectors

MOVE_HALF_LIFE = 0.35
TURN_HALF_LIFE = 0.12
MIN_FOLLOW_DISTANCE = 5.0
MAX_PITCH = radians(80)
DEFAULT_YAW_PITCH = (0.0, radians(-15))  # From behind, and a little above.


def step(rig: Rig, pose: Pose, controls: Controls, dt: float) -> Pose:
    """Ease toward the target. Yaw and pitch choose the side to watch from, and forward how near.

    The pose's memory holds that yaw, measured from the target's heading, and that pitch.
    """
    target = controls.target
    yaw, pitch = pose.memory or DEFAULT_YAW_PITCH
    yaw += controls.yaw
    pitch += clamp_step(controls.pitch, pitch, MAX_PITCH)
    distance = pose.distance * exp(min(-controls.forward / pose.distance, MAX_DOLLY_EXPONENT))
    distance = min(max(distance, MIN_FOLLOW_DISTANCE), MAX_DISTANCE)

    forward = target.forward
    heading = atan2(-forward[0], -forward[2])
    goal = Pose.around(target.position, turn(Y_AXIS, heading + yaw) * turn(X_AXIS, pitch), distance)
    to_goal = vectors.subtract(goal.position, pose.position)
    position = pose.moved(to_goal, damping_fraction(dt, MOVE_HALF_LIFE)).position

    x, y, z = vectors.subtract(target.position, position)
    facing = pose.orientation
    if hypot(x, z) > 1e-9:  # From straight above there is no heading to face, so the last one is kept.
        facing = turn(Y_AXIS, atan2(-x, -z)) * turn(X_AXIS, asin(y / hypot(x, y, z)))
    orientation = slerp(pose.orientation, facing, damping_fraction(dt, TURN_HALF_LIFE))
    return Pose(position, orientation, distance, (yaw, pitch))


FOLLOW = Rig(
    name="follow",
    description="It chases the airplane. Looking swings it round; forward brings it nearer.",
    step=step,
    formula="q ← slerp(q, facing the target, share)",
    moves_without_input=True,
)
