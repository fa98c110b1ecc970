"""A rig: a way of moving a camera, and its settings."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from quatlab.cameras.pose import TURNS, Controls, Pose

Update = Callable[[Pose, Controls, float], Pose]
GAINS, LIMITS, HALF_LIVES = (-10.0, 10.0), (0.0, 180.0), (0.0, 2.0)


@dataclass(frozen=True)
class Rule:
    """What one input does: it turns about an axis, or moves along it."""

    input: str
    axis: str
    local: bool
    gain: float = 1.0
    limit: float | None = None  # For a turn, degrees either way from level; for a move, metres a second.

    @property
    def turns(self) -> bool:
        return self.input in TURNS

    @property
    def limits_elevation(self) -> bool:
        """Short of the poles, a limit about x is on where the camera looks, however it is rolled."""
        return self.axis[-1] == "x" and self.limit is not None and self.limit < 90


@dataclass(frozen=True)
class Rig:
    name: str
    description: str
    step: Callable[[Rig, Pose, Controls, float], Pose]
    rules: tuple[Rule, ...] = ()
    formula: str = ""  # For a rig with no rules to derive it from.
    smoothing: float = 0.0  # Half-lives in seconds, or 0 for none.
    auto_level: float = 0.0
    renormalise: bool = True
    float32: bool = False
    up: str = "y"  # What it orbits about, and levels to.
    over_poles: bool = False
    substeps: bool = True  # Without them it is called once a frame, as a game would call it.
    moves_without_input: bool = False  # Whether it may move with no input.


def function_rig(name: str, about: str, update: Update, formula: str = "", substeps: bool = True) -> Rig:
    def step(rig: Rig, pose: Pose, controls: Controls, dt: float) -> Pose:
        return update(pose, controls, dt)

    return Rig(name, about, step, formula=formula, substeps=substeps, moves_without_input=True)
