"""Shoemake's arcball: the pointer holds a ball, and a closed drag always comes back to where it began."""

from dataclasses import replace
from math import hypot, sqrt

from quatlab.cameras.pose import Controls, Pose
from quatlab.cameras.rig import Rig
from quatlab.cameras.rigs.orbit import pan_and_dolly, rotate_about_pivot
from quatlab.cameras.turning import turn
from quatlab.rotation import Z_AXIS, Quaternion

# With no real pointer, the rig moves a virtual one, which goes back to the centre when it gets this far out.
MAX_VIRTUAL_POINTER_RADIUS = 0.7


def _point_on_ball(x: float, y: float) -> Quaternion:
    """The point of the unit ball under the pointer, as a pure quaternion; or the nearest on its rim."""
    radius = hypot(x, y)
    if radius < 1:
        return Quaternion(0, x, y, sqrt(1 - radius**2))
    return Quaternion(0, x / radius, y / radius, 0)


def step(rig: Rig, pose: Pose, controls: Controls, dt: float) -> Pose:
    """Drag the ball by yaw and pitch. The pose's memory holds where the pointer ended."""
    if controls.pointer:
        x, y = controls.pointer
    elif pose.memory and hypot(*pose.memory) < MAX_VIRTUAL_POINTER_RADIUS:
        x, y = pose.memory
    else:
        x, y = 0.0, 0.0
    end = (x - controls.yaw / 2, y + controls.pitch / 2)
    # The product of two points on the ball turns by twice the arc between them.
    dragged = pose.orientation * _point_on_ball(x, y) * _point_on_ball(*end).conjugate()
    pose = rotate_about_pivot(pose, dragged * turn(Z_AXIS, controls.roll))
    return replace(pan_and_dolly(pose, controls), memory=end)


ARCBALL = Rig(
    name="arcball",
    description="Drag a ball round the pivot; its rim rolls. A closed drag leaves no roll behind.",
    step=step,
    formula="q ← q · from · to*, about the pivot",
)
