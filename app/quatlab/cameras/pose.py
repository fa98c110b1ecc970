"""A camera's pose, the input that moves it, and the path of the airplane that it can follow."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from math import atan2, pi, tau
from types import ModuleType
from typing import Any, NamedTuple

from quatlab.rotation import ORIGIN, X_AXIS, Y_AXIS, Quaternion, Vector, euler, formulas, slerp, vectors

DEFAULT_FOV = 60.0


@dataclass(frozen=True)
class Pose:
    """A camera's position and orientation. Every rig shares this, so switching rigs never jumps."""

    position: Vector
    orientation: Quaternion
    distance: float  # To the pivot, which is straight ahead.
    memory: tuple[float, ...] = ()  # A Python rig's private state. It is emptied when another rig takes over.
    fov: float = DEFAULT_FOV  # In degrees, along the axis that its rig names.

    def __init__(
        self,
        position: Vector,
        orientation: Quaternion,
        distance: float,
        memory: tuple[float, ...] = (),
        fov: float = DEFAULT_FOV,
    ) -> None:
        # Twice as quick as a frozen dataclass's own, and a rig makes thousands a second.
        fields = self.__dict__
        fields["position"] = position
        fields["orientation"] = orientation
        fields["distance"] = distance
        fields["memory"] = memory
        fields["fov"] = fov

    @classmethod
    def around(cls, pivot: Vector, orientation: Quaternion, distance: float) -> Pose:
        """The pose that looks at a pivot from this distance."""
        back = formulas.sandwich(orientation.wxyz, (0.0, 0.0, distance))
        return cls(vectors.add(pivot, back), orientation, distance)

    @property
    def right(self) -> Vector:
        return formulas.sandwich(self.orientation.wxyz, X_AXIS)

    @property
    def up(self) -> Vector:
        return formulas.sandwich(self.orientation.wxyz, Y_AXIS)

    @property
    def forward(self) -> Vector:
        return formulas.sandwich(self.orientation.wxyz, (0.0, 0.0, -1.0))

    @property
    def pivot(self) -> Vector:
        return vectors.add(self.position, vectors.scale(self.forward, self.distance))

    def turned(self, orientation: Quaternion) -> Pose:
        """A copy with this orientation in place of its own."""
        return Pose(self.position, orientation, self.distance, self.memory, self.fov)

    def moved(self, direction: Vector, metres: float) -> Pose:
        """A copy that is moved by `direction * metres`, in world space."""
        position = vectors.add_scaled(self.position, direction, metres)
        return Pose(position, self.orientation, self.distance, self.memory, self.fov)

    def placed(self, position: Vector) -> Pose:
        """A copy with this position in place of its own."""
        return Pose(position, self.orientation, self.distance, self.memory, self.fov)

    def to_local(self, vector: Vector) -> Vector:
        """A world vector on the camera's own axes."""
        w, x, y, z = self.orientation.wxyz
        return formulas.sandwich((w, -x, -y, -z), vector)

    def to_world(self, vector: Vector) -> Vector:
        """A vector on the camera's own axes, on the world's."""
        return formulas.sandwich(self.orientation.wxyz, vector)

    @property
    def yaw_pitch_roll(self) -> Vector:
        """The local y-x-z Euler angles, in radians."""
        return self.orientation.as_euler("yxz", intrinsic=True).angles

    def toward(self, goal: Pose, t: float) -> Pose:
        """Interpolate to another pose, swinging the short way round the pivot."""
        pivot = vectors.add(self.pivot, vectors.scale(vectors.subtract(goal.pivot, self.pivot), t))
        distance = self.distance * (goal.distance / self.distance) ** t
        return Pose.around(pivot, slerp(self.orientation, goal.orientation, t), distance)


START_POSE = Pose(ORIGIN, Quaternion.identity(), 8.0)
TURN_INPUTS = ("yaw", "pitch", "roll")
MOVE_INPUTS = ("right", "up", "forward")
INPUTS = (*TURN_INPUTS, *MOVE_INPUTS)

TARGET_LAP_SECONDS = 20
TARGET_LAP_RADIUS = 12
TARGET_BANK = -0.45  # Radians.


GAMEPAD_BUTTONS = tuple(
    "a b x y left_bumper right_bumper back start left_thumb right_thumb "
    "dpad_up dpad_right dpad_down dpad_left".split()
)
BUTTONS = ("jump", "sprint", *GAMEPAD_BUTTONS)


class RawInput(NamedTuple):
    """What is held during a step, before any dead zone or curve. A stick is positive right and up."""

    left_stick: tuple[float, float] = (0.0, 0.0)
    right_stick: tuple[float, float] = (0.0, 0.0)
    buttons: frozenset[str] = frozenset()  # Among BUTTONS.


NOTHING_HELD = RawInput()


@dataclass(frozen=True)
class Controls:
    """The input for one step, in radians and metres. Positive yaw turns left, pitch up, roll about +z."""

    yaw: float = 0.0
    pitch: float = 0.0
    roll: float = 0.0
    right: float = 0.0
    up: float = 0.0
    forward: float = 0.0
    pointer: tuple[float, float] | None = None  # In a drag: on the view's unit disc, as the step begins.
    time: float = 0.0  # Seconds, as the step ends.
    raw: RawInput = NOTHING_HELD

    def __init__(
        self,
        yaw: float = 0.0,
        pitch: float = 0.0,
        roll: float = 0.0,
        right: float = 0.0,
        up: float = 0.0,
        forward: float = 0.0,
        pointer: tuple[float, float] | None = None,
        time: float = 0.0,
        raw: RawInput = NOTHING_HELD,
    ) -> None:
        # As for Pose.
        self.__dict__.update(
            yaw=yaw,
            pitch=pitch,
            roll=roll,
            right=right,
            up=up,
            forward=forward,
            pointer=pointer,
            time=time,
            raw=raw,
        )

    @property
    def amounts(self) -> tuple[float, ...]:
        return self.yaw, self.pitch, self.roll, self.right, self.up, self.forward

    @classmethod
    def of(
        cls,
        amounts: Iterable[float],
        pointer: tuple[float, float] | None = None,
        time: float = 0.0,
        raw: RawInput = NOTHING_HELD,
    ) -> Controls:
        """From six amounts, in the order of `INPUTS`."""
        yaw, pitch, roll, right, up, forward = amounts
        return cls(yaw, pitch, roll, right, up, forward, pointer, time, raw)

    def scaled(self, fraction: float) -> Controls:
        """A part of the amounts, with the same things held, and no pointer."""
        return Controls(
            self.yaw * fraction,
            self.pitch * fraction,
            self.roll * fraction,
            self.right * fraction,
            self.up * fraction,
            self.forward * fraction,
            raw=self.raw,
        )

    @property
    def target(self) -> Pose:
        """The pose of the airplane that circles the world."""
        return target_at(self.time)


@lru_cache(maxsize=1)  # Several stages, and several cameras, ask about the same moment.
def target_at(time: float) -> Pose:
    """The airplane's pose at a time. It is banked."""
    position, heading, rise = target_track(time, math)
    climb = atan2(rise, TARGET_LAP_RADIUS)
    orientation = Quaternion(*euler.compose("yxz", (heading, climb, TARGET_BANK), True))
    return Pose(position, orientation, 1.0)


def target_track(time: Any, maths: ModuleType) -> tuple[Any, Any, Any]:
    """The airplane's position, its heading, and its rise for each radian of its lap.

    It circles the gate, and rises and falls twice a lap. `maths` is math for one time, or numpy for an array.
    """
    angle = time * tau / TARGET_LAP_SECONDS
    position = (
        TARGET_LAP_RADIUS * maths.sin(-angle),
        2.5 + 1.5 * maths.sin(2 * angle),
        TARGET_LAP_RADIUS * maths.cos(angle) - 26,
    )
    return position, pi / 2 - angle, 3 * maths.cos(2 * angle)
