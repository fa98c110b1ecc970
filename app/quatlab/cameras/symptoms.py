"""Cameras that are broken on purpose, each beside its mended twin.

The line that the panel shows is read from the function that runs, so the two cannot drift apart.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import radians
from typing import Any

from quatlab.cameras.pose import Controls, Pose
from quatlab.cameras.rig import Rig, function_rig
from quatlab.cameras.rigs.rules import FPS
from quatlab.cameras.turning import turn
from quatlab.rotation import X_AXIS, Y_AXIS, Z_AXIS, Quaternion, slerp

Q = Quaternion
Line = Callable[..., Any]
parent = turn(Z_AXIS, radians(18))


def _local_yaw(q: Q, yaw: Q, pitch: Q) -> Q:
    return q * yaw * pitch


def _yaw_in_parent(q: Q, yaw: Q, pitch: Q) -> Q:
    return parent * yaw * parent.inverse() * q * pitch


def _world_yaw(q: Q, yaw: Q, pitch: Q) -> Q:
    return yaw * q * pitch


def _turning(line: Line, pose: Pose, controls: Controls, dt: float) -> Pose:
    return pose.turned(
        line(pose.orientation, turn(Y_AXIS, controls.yaw), turn(X_AXIS, controls.pitch)).normalized()
    )


def _mouse_times_dt(mouse: float, dt: float) -> float:
    return mouse * 60 * dt


def _mouse(mouse: float, dt: float) -> float:
    return mouse


def _scaling(line: Line, pose: Pose, controls: Controls, dt: float) -> Pose:
    return _turning(_world_yaw, pose, Controls(line(controls.yaw, dt), line(controls.pitch, dt)), dt)


def _fixed_share(q: Q, goal: Q, dt: float) -> Q:
    return slerp(q, goal, 0.05)


def _share_by_time(q: Q, goal: Q, dt: float) -> Q:
    return slerp(q, goal, 1 - 0.95 ** (60 * dt))


def _any_way(q: Q, goal: Q, dt: float) -> Q:
    return slerp(q, goal, 1 - 0.02**dt, shortest=False)


def _short_way(q: Q, goal: Q, dt: float) -> Q:
    return slerp(q, goal, 1 - 0.02**dt, shortest=True)


def _easing(line: Line, pose: Pose, controls: Controls, dt: float) -> Pose:
    yaw, pitch = pose.memory or pose.yaw_pitch_roll[:2]
    angles = yaw + controls.yaw, pitch + controls.pitch
    goal = turn(Y_AXIS, angles[0]) * turn(X_AXIS, angles[1])
    # A goal that comes from a matrix, or over a network, has its w kept positive.
    return replace(pose.turned(line(pose.orientation, goal if goal.w >= 0 else -goal, dt)), memory=angles)


def _read_back(q: Q, stored: tuple[float, ...]) -> tuple[float, ...]:
    return q.as_euler("yxz", True).angles[:2]


def _stored(q: Q, stored: tuple[float, ...]) -> tuple[float, ...]:
    return stored


def _by_angles(line: Line, pose: Pose, controls: Controls, dt: float) -> Pose:
    yaw, pitch = line(pose.orientation, pose.memory or pose.yaw_pitch_roll[:2])
    angles = yaw + controls.yaw, pitch + controls.pitch
    return replace(pose.turned(turn(Y_AXIS, angles[0]) * turn(X_AXIS, angles[1])), memory=angles)


@dataclass(frozen=True)
class Symptom:
    complaint: str
    cause: str
    why: str
    recording_name: str  # The input that shows it.
    plotted: str  # The angle that shows it.
    result: str  # What the line computes.
    lines: tuple[Line, Line]  # Broken, and mended.
    frame: Callable[[Line, Pose, Controls, float], Pose]

    def code(self) -> list[str]:
        return [
            f"{self.result} = {inspect.getsource(line).partition('return ')[2].strip()}"
            for line in self.lines
        ]

    @property
    def fixed_by_fps(self) -> bool:
        """Whether the fps rig's table is a whole cure. It eases nothing, and stops short of the top."""
        return self.frame in (_turning, _scaling)

    def editable_rigs(self) -> list[Rig]:
        """As tables where they can be, so that they can be mended by hand."""
        broken, mended = self.rigs()
        if self.lines[0] is _local_yaw:
            rules = tuple(replace(rule, local=rule.local or rule.input == "yaw") for rule in FPS.rules)
            broken = replace(
                FPS, name=broken.name, description="Flip its yaw to world to mend it.", rules=rules
            )
        return [broken, replace(FPS, name=mended.name) if self.fixed_by_fps else mended]

    def rigs(self) -> list[Rig]:
        return [
            function_rig(name, self.why, partial(self._update, line), code, substeps=False)
            for name, line, code in zip(("broken", "mended"), self.lines, self.code(), strict=True)
        ]

    def _update(self, line: Line, pose: Pose, controls: Controls, dt: float) -> Pose:
        pose = self.frame(line, pose, controls, dt)
        return (
            pose.moved(pose.forward, controls.forward)
            .moved(pose.right, controls.right)
            .moved(Y_AXIS, controls.up)
        )


ROLLS, SNAPS, RATE = "It rolls", "It snaps", "It depends on the frame rate"
SYMPTOMS = (
    Symptom(
        ROLLS,
        "Yaw is local",
        "Once the camera is pitched, its own up axis leans, and turning about that tilts the horizon. "
        "Each circle of the mouse adds the solid angle that it enclosed.",
        "circles",
        "roll",
        "q",
        (_local_yaw, _world_yaw),
        _turning,
    ),
    Symptom(
        ROLLS,
        "The parent is tilted",
        "Yaw is on the left, as it should be, but in the space of a parent that leans 18°. "
        "Take the world's up axis, not the parent's.",
        "round",
        "roll",
        "q",
        (_yaw_in_parent, _world_yaw),
        _turning,
    ),
    Symptom(
        SNAPS,
        "Euler angles are read back",
        "Read from q, pitch never passes 90°: yaw and roll jump by "
        "180° instead. This camera drops the roll, so at the top it flips every frame.",
        "loop",
        "yaw",
        "yaw, pitch",
        (_read_back, _stored),
        _by_angles,
    ),
    Symptom(
        SNAPS,
        "Slerp goes the long way",
        "As the heading passes 180°, the goal becomes -q: the same view, "
        "but a slerp that ignores signs spins right round to reach it.",
        "round",
        "yaw",
        "q",
        (_any_way, _short_way),
        _easing,
    ),
    Symptom(
        RATE,
        "Mouse motion times dt",
        "Mouse motion is already an amount, not a speed. Tuned at 60 frames a second, "
        "this turns twice as far at 30. Change the frame rate and see.",
        "glances",
        "yaw",
        "yaw",
        (_mouse_times_dt, _mouse),
        _scaling,
    ),
    Symptom(
        RATE,
        "A fixed lerp each frame",
        "A share for each frame closes the gap sooner when there are more frames. "
        "Raise what remains to the power of dt instead.",
        "glances",
        "yaw",
        "q",
        (_fixed_share, _share_by_time),
        _easing,
    ),
)
