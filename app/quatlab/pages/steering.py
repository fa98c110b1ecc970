"""From keys, mouse and gamepad to a frame's controls."""

from math import hypot, radians

from quatlab.cameras.pose import Controls
from quatlab.cameras.projection import Point
from quatlab.formats.settings import Settings
from quatlab.pages.input import FrameInput

MOUSE_TURN = radians(0.12)  # For each count. Never scaled by time: motion is already an amount.
KEY_TURN = radians(80)  # A second.
# Each control, the input that it drives and which way, and its key as it comes.
BINDINGS = {
    "forward": ("forward", 1, "w"),
    "back": ("forward", -1, "s"),
    "left": ("right", -1, "a"),
    "right": ("right", 1, "d"),
    "up": ("up", 1, "e"),
    "down": ("up", -1, "q"),
    "look left": ("yaw", 1, "left_arrow"),
    "look right": ("yaw", -1, "right_arrow"),
    "look up": ("pitch", 1, "up_arrow"),
    "look down": ("pitch", -1, "down_arrow"),
    "roll left": ("roll", 1, "z"),
    "roll right": ("roll", -1, "c"),
    "sprint": ("sprint", 1, "left_shift"),
}


def apply_dead_zone(stick: Point, dead_zone: float) -> Point:
    """Round, and stretched so that the output starts from zero at its edge."""
    reach = hypot(*stick)
    factor = (min(reach, 1) - dead_zone) / (1 - dead_zone) / reach if reach > dead_zone else 0.0
    return stick[0] * factor, stick[1] * factor


def controls_from_input(
    given: FrameInput, dt: float, settings: Settings, dragged: Point = (0.0, 0.0)
) -> Controls:
    """`dragged` is the turn, right and down, that a drag in the view asks for."""
    held, pad = given.key_axes, given.gamepad
    (side, back), (look_right, look_down) = (
        apply_dead_zone(stick, settings.dead_zone) for stick in (pad.left, pad.right)
    )
    moves = (
        held.right + side,
        held.up + apply_dead_zone((pad.lift, 0), settings.dead_zone)[0],
        held.forward - back,
    )
    stride = settings.speed * (settings.sprint if given.sprint else 1) * dt / max(1, hypot(*moves))
    across, down = (
        (counts * MOUSE_TURN + drag + stick * 2 * KEY_TURN * dt) * settings.sensitivity
        for counts, drag, stick in zip(given.mouse_motion, dragged, (look_right, look_down), strict=True)
    )
    yaw, pitch = (
        held.yaw * KEY_TURN * dt - across,
        held.pitch * KEY_TURN * dt + (down if settings.invert else -down),
    )
    return Controls.of(
        (yaw, pitch, (held.roll + pad.roll) * KEY_TURN * dt, *(move * stride for move in moves))
    )
