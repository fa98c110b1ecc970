"""Helpers that several rigs share: angles, limits, damping and levelling."""

from math import asin, atan2, copysign, hypot, log, pi, remainder, sqrt

from quatlab.cameras.pose import Pose
from quatlab.rotation import X_AXIS, Y_AXIS, Z_AXIS, Quaternion, Vector, formulas, vectors


def turn(axis: Vector, angle: float) -> Quaternion:
    """The rotation about a unit axis. It checks nothing, because it is called a thousand times a second."""
    return Quaternion(*formulas.turn_components(axis, angle))


def shortest_arc(start: Vector, end: Vector) -> Quaternion:
    """The smallest rotation from one unit vector to another. It is `Quaternion.between`, but quicker."""
    cosine = vectors.dot(start, end)
    if cosine < -0.99:
        return Quaternion.between(start, end)
    scale = 1 / sqrt(2 + 2 * cosine)
    return Quaternion((1 + cosine) * scale, *vectors.scale(vectors.cross(start, end), scale))


def attitude(pose: Pose, axis: str, up: Vector = Y_AXIS) -> float:
    """How far the camera has turned about x, y or z. Unlike Euler angles, it runs on past the poles."""
    if axis == "y":
        return atan2(-pose.right[2], pose.right[0])
    tilted = pose.forward if axis == "x" else pose.right
    return atan2(vectors.dot(tilted, up), vectors.dot(pose.up, up))


def elevation(pose: Pose, local: bool) -> float:
    """The angle of the view direction from the horizon.

    Its sign is such that a positive turn about x increases it: the camera's x if `local`, else the world's.
    """
    forward = pose.forward
    rising = pose.up[1] if local else -forward[2]
    return asin(min(max(forward[1], -1), 1)) * copysign(1, rising)


def clamp_step(step: float, current: float, limit: float) -> float:
    """As much of a step as keeps `current + step` within ±limit.

    A camera that is already past the limit may come back, and is never snapped to it.
    """
    return min(max(step, min(0.0, -limit - current)), max(0.0, limit - current))


def damping_fraction(dt: float, half_life: float) -> float:
    """The fraction of a gap to close in `dt`, so that half is gone after each half-life at any frame rate."""
    fraction: float = 1 - 0.5 ** (dt / half_life) if half_life else 1.0
    return fraction


def lag_after(lag: float, change: float, dt: float, half_life: float) -> float:
    """How far a damped follower is behind, after its goal has moved by `change` at a steady speed for `dt`.

    This is the exact solution, so the length of a step does not matter.
    """
    if not half_life:
        return 0.0
    if not dt:
        return lag + change
    fraction = damping_fraction(dt, half_life)
    return lag * (1 - fraction) + change * fraction * half_life / (dt * log(2))


def heading_of(orientation: Quaternion, up: Vector) -> Quaternion:
    """The orientation with its pitch and roll taken out: level, and facing the same way."""
    forward = formulas.sandwich(orientation.wxyz, (0.0, 0.0, -1.0))
    ahead = vectors.flattened(forward, up)
    if hypot(*ahead) < 1e-6:  # It looks straight up or down, so the top of its view gives the direction.
        top = formulas.sandwich(orientation.wxyz, Y_AXIS)
        ahead = vectors.scale(vectors.flattened(top, up), -vectors.dot(forward, up))
    frame = shortest_arc(Y_AXIS, up)
    x, _, z = formulas.sandwich(frame.conjugate().wxyz, ahead)
    return frame * turn(Y_AXIS, atan2(-x, -z))


def upright(orientation: Quaternion, up: Vector) -> Quaternion:
    """The orientation that looks the same way with no roll."""
    forward = vectors.unit(formulas.sandwich(orientation.wxyz, (0.0, 0.0, -1.0)))
    return heading_of(orientation, up) * turn(X_AXIS, asin(min(max(vectors.dot(forward, up), -1), 1)))


def levelled(pose: Pose, up: Vector, fraction: float, allow_upside_down: bool) -> Pose:
    """The pose with a fraction of its roll removed, or the same object if there is none to remove.

    It eases off toward the poles, where roll means nothing and would whip round.
    """
    roll = attitude(pose, "z", up)
    if allow_upside_down:
        roll = remainder(roll, pi)
    strength = hypot(vectors.dot(pose.right, up), vectors.dot(pose.up, up))
    angle = roll * fraction * strength
    if abs(angle) > 1e-15:
        return pose.turned(pose.orientation * turn(Z_AXIS, -angle))
    return pose
