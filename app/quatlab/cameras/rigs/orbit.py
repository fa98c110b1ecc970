"""The camera that circles a pivot."""

from math import exp, pi

from quatlab.cameras.pose import Controls, Pose
from quatlab.cameras.rig import Rig
from quatlab.cameras.turning import attitude, clamp_step, turn
from quatlab.rotation import X_AXIS, Y_AXIS, Quaternion, Vector
from quatlab.rotation.vectors import DIRECTIONS

MIN_DISTANCE = 0.5
MAX_DISTANCE = 500.0
MAX_DOLLY_EXPONENT = 10  # So that a huge input cannot overflow `exp`.


def orbit(pose: Pose, yaw: float, pitch: float, up: Vector = Y_AXIS, over_poles: bool = False) -> Pose:
    """Swing round the pivot: yaw about `up`, and pitch about the camera's own x axis."""
    if not over_poles:
        pitch = clamp_step(pitch, attitude(pose, "x", up), pi / 2)
    return rotate_about_pivot(pose, turn(up, yaw) * pose.orientation * turn(X_AXIS, pitch))


def rotate_about_pivot(pose: Pose, orientation: Quaternion) -> Pose:
    """The pose that has this orientation, and the same pivot and distance."""
    return Pose.around(pose.pivot, orientation.normalized(), pose.distance)


def zoom(pose: Pose, factor: float) -> Pose:
    """Multiply the distance to the pivot by a factor, within the limits."""
    distance = min(max(pose.distance * factor, MIN_DISTANCE), MAX_DISTANCE)
    return Pose.around(pose.pivot, pose.orientation, distance)


def pan_and_dolly(pose: Pose, controls: Controls) -> Pose:
    """Apply the move inputs. Forward comes nearer to the pivot; right and up carry the pivot along."""
    if controls.forward:
        pose = zoom(pose, exp(min(-controls.forward / pose.distance, MAX_DOLLY_EXPONENT)))
    return pose.moved(pose.right, controls.right).moved(pose.up, controls.up)


def step(rig: Rig, pose: Pose, controls: Controls, dt: float) -> Pose:
    """Orbit by yaw and pitch, and then pan and dolly."""
    pose = orbit(pose, controls.yaw, controls.pitch, DIRECTIONS[rig.up], rig.over_poles)
    return pan_and_dolly(pose, controls)


ORBIT = Rig(
    name="orbit",
    description="It turns like the fps rig, but swings round a pivot ahead of it.",
    step=step,
    formula="q ← yaw · q · pitch, about the pivot",
)
