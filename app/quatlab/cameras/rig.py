"""A rig: a way of moving a camera, and its settings."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from quatlab.cameras.pose import TURN_INPUTS, Controls, Pose

UpdateFunction = Callable[[Pose, Controls, float], Pose]  # The float is dt.

GAIN_RANGE = (-10.0, 10.0)
LIMIT_RANGE = (0.0, 180.0)
HALF_LIFE_RANGE = (0.0, 2.0)


@dataclass(frozen=True)
class Rule:
    """What one input does: it turns about an axis, or moves along it."""

    input: str  # Such as "yaw".
    axis: str  # Such as "-z".
    local: bool  # Whether the axis is the camera's own, and not the world's.
    gain: float = 1.0
    limit: float | None = None  # For a turn, degrees either way from level; for a move, metres a second.

    @property
    def turns(self) -> bool:
        return self.input in TURN_INPUTS

    @property
    def limits_elevation(self) -> bool:
        """Whether the limit is on how steeply the camera looks, however it is rolled.

        That is so for a limit about x that stops short of the poles.
        """
        return self.axis[-1] == "x" and self.limit is not None and self.limit < 90


@dataclass(frozen=True)
class Rig:
    """A camera controller: a step function, and its settings. Its running state is a `RigState`."""

    name: str
    description: str
    step: Callable[[Rig, Pose, Controls, float], Pose]
    rules: tuple[Rule, ...] = ()
    formula: str = ""  # Shown in the panel, for a rig with no rules to derive it from.
    smoothing: float = 0.0  # A half-life in seconds, or 0 for none.
    auto_level: float = 0.0  # The half-life of roll in seconds, or 0 to leave roll alone.
    renormalise: bool = True
    float32: bool = False  # Whether its rules multiply in single precision, to show drift.
    up: str = "y"  # The axis that it orbits about, and levels to.
    over_poles: bool = False  # Whether it may orbit over the poles, and level itself upside down.
    substeps: bool = True  # Without them it is called once a frame, as a game would call it.
    moves_without_input: bool = False


def rig_from_function(
    name: str, description: str, update: UpdateFunction, formula: str = "", substeps: bool = True
) -> Rig:
    """A rig that calls a plain `update(pose, controls, dt)`, even when there is no input."""

    def step(rig: Rig, pose: Pose, controls: Controls, dt: float) -> Pose:
        return update(pose, controls, dt)

    return Rig(name, description, step, formula=formula, substeps=substeps, moves_without_input=True)
