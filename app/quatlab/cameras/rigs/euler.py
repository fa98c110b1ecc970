"""The camera that stores three angles, and builds its quaternion afresh from them."""

from quatlab.cameras.pose import Controls, Pose
from quatlab.cameras.rig import Rig
from quatlab.cameras.turning import move_like_fps
from quatlab.rotation import Quaternion, euler


def step(rig: Rig, pose: Pose, controls: Controls, dt: float) -> Pose:
    """Add the input to the three angles, which are kept in the pose's memory."""
    yaw, pitch, roll = pose.memory or pose.yaw_pitch_roll
    angles = (yaw + controls.yaw, pitch + controls.pitch, roll + controls.roll)
    orientation = Quaternion(*euler.compose("yxz", angles, True))
    return move_like_fps(Pose(pose.position, orientation, pose.distance, angles), controls)


EULER = Rig(
    name="euler",
    description="Three stored angles. Look straight up, and yaw and roll do the same thing: gimbal lock.",
    step=step,
    formula="q ← Ry(yaw) · Rx(pitch) · Rz(roll)",
)
