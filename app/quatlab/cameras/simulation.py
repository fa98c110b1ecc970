"""Running a rig through time, so that the frame rate does not matter."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil

from quatlab.cameras.pose import INPUTS, START_POSE, Controls, Pose
from quatlab.cameras.rig import Rig
from quatlab.cameras.turning import damping_fraction, levelled
from quatlab.rotation.vectors import DIRECTIONS

# Turning while moving follows a curve. Stepped once a frame, 30 and 240 a second end 2% of the path apart.
MAX_SUBSTEP_SECONDS = 1 / 960
# Smoothing lets less input than this through at once, so that the camera comes to rest.
MIN_PENDING_INPUT = 1e-12
InputSample = tuple[Controls, float]  # Amounts, and the seconds over which they are spread.


@dataclass(frozen=True)
class RigState:
    """All that a rig carries from one frame to the next."""

    pose: Pose = START_POSE
    pending: tuple[float, ...] = (0.0,) * len(INPUTS)  # Input that smoothing has not yet let through.

    def without_memory(self) -> "RigState":
        """A copy for another rig to start from: the same pose, with its memory emptied."""
        return replace(self, pose=replace(self.pose, memory=()))


def advance_rig(rig: Rig, state: RigState, samples: Sequence[InputSample], time: float) -> RigState:
    """Run a rig for one frame, which begins at `time`. The samples are its input, oldest first."""
    if not rig.substeps:
        samples = [_merged(samples)]
    for controls, dt in samples:
        if rig.moves_without_input or rig.auto_level or any(controls.amounts) or any(state.pending):
            state = _apply_sample(rig, state, controls, dt, time)
        time += dt
    return state


def _merged(samples: Sequence[InputSample]) -> InputSample:
    """One sample with the total amounts and seconds, and the pointer of the first."""
    amounts_by_input = zip(*(controls.amounts for controls, _ in samples), strict=True)
    first_controls, _ = samples[0]
    seconds = sum(dt for _, dt in samples)
    return Controls.of(map(sum, amounts_by_input), first_controls.pointer), seconds


def _apply_sample(rig: Rig, state: RigState, controls: Controls, dt: float, time: float) -> RigState:
    """Run a rig through one sample in equal substeps, with smoothing and auto-level.

    Smoothing delays the input, not the pose: a slerp between two level views would pass through roll.
    """
    steps = max(1, ceil(dt / MAX_SUBSTEP_SECONDS - 1e-6)) if rig.substeps else 1
    step_dt = dt / steps
    step_input = [amount / steps for amount in controls.amounts]
    fraction = damping_fraction(step_dt, rig.smoothing)
    pose = state.pose
    pending = state.pending
    pointer = controls.pointer
    for step in range(1, steps + 1):
        amounts = step_input
        if rig.smoothing or any(pending):
            totals = [old + new for old, new in zip(pending, step_input, strict=True)]
            amounts = [total * fraction if abs(total) > MIN_PENDING_INPUT else total for total in totals]
            pending = tuple(total - used for total, used in zip(totals, amounts, strict=True))
        pose = rig.step(rig, pose, Controls.of(amounts, pointer, time + step * step_dt), step_dt)
        if pointer:  # Yaw and pitch move it as they move the arcball's.
            pointer = (pointer[0] - step_input[0] / 2, pointer[1] + step_input[1] / 2)
        if rig.auto_level:
            unlevelled = pose
            level_fraction = damping_fraction(step_dt, rig.auto_level)
            pose = levelled(pose, DIRECTIONS[rig.up], level_fraction, rig.over_poles)
            if pose is not unlevelled and not rig.moves_without_input:
                pose = replace(pose, memory=())  # Stored angles would put the roll back.
    return RigState(pose, pending)
