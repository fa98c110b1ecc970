"""One frame's input to the 3D view."""

from dataclasses import dataclass, field

from quatlab.cameras.pose import Controls
from quatlab.cameras.projection import Point


@dataclass(frozen=True)
class Gamepad:
    left: Point = (0.0, 0.0)  # The sticks, right and down.
    right: Point = (0.0, 0.0)
    lift: float = 0.0  # The right trigger, less the left.
    roll: float = 0.0  # The left bumper, less the right.
    name: str = ""


@dataclass(frozen=True)
class FrameInput:
    pointer: Point = (0.0, 0.0)
    over_view: bool = False  # And not over a panel that lies on it.
    primary: bool = False  # The buttons that are down.
    secondary: bool = False
    shift: bool = False
    ctrl: bool = False
    scroll: Point = (0.0, 0.0)
    mouse_motion: Point = (0.0, 0.0)  # Of a captured mouse, in its own counts.
    key_axes: Controls = field(default_factory=Controls)  # From the keys: -1, 0 or 1 for each control.
    sprint: bool = False
    gamepad: Gamepad = Gamepad()
