"""Converting one frame's keys, mouse and gamepad to camera controls."""

from math import hypot, radians
from typing import NamedTuple

from quatlab.cameras.pose import Controls
from quatlab.cameras.projection import Point
from quatlab.formats.settings import Settings
from quatlab.pages.input import FrameInput

# Mouse motion is already an amount, so it is never scaled by time.
RADIANS_PER_MOUSE_COUNT = radians(0.12)
KEY_TURN_SPEED = radians(80)  # Radians a second.
STICK_TURN_SPEED = 2 * KEY_TURN_SPEED  # With the stick pushed all the way.


class Binding(NamedTuple):
    """What a key that can be rebound does."""

    input: str  # A field of Controls, or "sprint".
    sign: int  # Which way it drives that input.
    default_key: str


BINDINGS = {
    "forward": Binding("forward", 1, "w"),
    "back": Binding("forward", -1, "s"),
    "left": Binding("right", -1, "a"),
    "right": Binding("right", 1, "d"),
    "up": Binding("up", 1, "e"),
    "down": Binding("up", -1, "q"),
    "look left": Binding("yaw", 1, "left_arrow"),
    "look right": Binding("yaw", -1, "right_arrow"),
    "look up": Binding("pitch", 1, "up_arrow"),
    "look down": Binding("pitch", -1, "down_arrow"),
    "roll left": Binding("roll", 1, "z"),
    "roll right": Binding("roll", -1, "c"),
    "sprint": Binding("sprint", 1, "left_shift"),
}


def apply_dead_zone(stick: Point, dead_zone: float) -> Point:
    """Apply a circular dead zone to a stick. The rest is rescaled to start from zero at its edge."""
    radius = hypot(*stick)
    if radius <= dead_zone:
        return 0.0, 0.0
    factor = (min(radius, 1) - dead_zone) / (1 - dead_zone) / radius
    return stick[0] * factor, stick[1] * factor


def controls_from_input(
    frame_input: FrameInput, dt: float, settings: Settings, drag_turn: Point = (0.0, 0.0)
) -> Controls:
    """How far the user asks a camera to turn and move in a frame of `dt` seconds.

    `drag_turn` is the turn that a drag in the view adds, in radians to the right and down.
    """
    yaw, pitch, roll = _turn_amounts(frame_input, dt, settings, drag_turn)
    right, up, forward = _move_amounts(frame_input, dt, settings)
    return Controls(yaw, pitch, roll, right, up, forward)


def _turn_amounts(
    frame_input: FrameInput, dt: float, settings: Settings, drag_turn: Point
) -> tuple[float, float, float]:
    """Yaw, pitch and roll in radians. Sensitivity and inversion apply to everything but the keys."""
    keys = frame_input.key_axes
    stick = apply_dead_zone(frame_input.gamepad.right, settings.dead_zone)

    def look(axis: int) -> float:
        mouse_turn = frame_input.mouse_motion[axis] * RADIANS_PER_MOUSE_COUNT
        stick_turn = stick[axis] * STICK_TURN_SPEED * dt
        return (mouse_turn + drag_turn[axis] + stick_turn) * settings.sensitivity

    look_right = look(0)
    look_down = -look(1) if settings.invert else look(1)
    yaw = keys.yaw * KEY_TURN_SPEED * dt - look_right
    pitch = keys.pitch * KEY_TURN_SPEED * dt - look_down
    roll = (keys.roll + frame_input.gamepad.roll) * KEY_TURN_SPEED * dt
    return yaw, pitch, roll


def _move_amounts(frame_input: FrameInput, dt: float, settings: Settings) -> tuple[float, float, float]:
    """Right, up and forward in metres. A diagonal is no faster than a straight move."""
    keys = frame_input.key_axes
    stick_right, stick_back = apply_dead_zone(frame_input.gamepad.left, settings.dead_zone)
    lift, _ = apply_dead_zone((frame_input.gamepad.lift, 0), settings.dead_zone)
    right = keys.right + stick_right
    up = keys.up + lift
    forward = keys.forward - stick_back

    speed = settings.speed
    if frame_input.sprint:
        speed *= settings.sprint
    scale = speed * dt / max(1, hypot(right, up, forward))
    return right * scale, up * scale, forward * scale
