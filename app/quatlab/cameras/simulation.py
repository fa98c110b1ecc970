"""Running a rig through time, so that the frame rate does not matter."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil

from quatlab.cameras.pose import START, Controls, Pose
from quatlab.cameras.rig import Rig
from quatlab.cameras.turning import catch_up, levelled
from quatlab.rotation.vectors import DIRECTIONS

# Turning while moving follows a curve. Stepped once a frame, 30 and 240 a second end 2% of the path apart.
SUBSTEP = 1 / 960
SETTLED = 1e-12
InputSample = tuple[Controls, float]  # Amounts, and the seconds over which they are spread.


@dataclass(frozen=True)
class RigState:
    pose: Pose = START
    pending: tuple[float, ...] = (0.0,) * 6  # Input that smoothing has not yet let through.

    def without_memory(self) -> "RigState":
        """For another rig, which starts from the same pose."""
        return replace(self, pose=replace(self.pose, memory=()))


def advance_rig(rig: Rig, flight: RigState, pieces: Sequence[InputSample], time: float) -> RigState:
    """One frame, which begins at `time`. Its input comes in pieces, in the order in which they happened."""
    if not rig.substeps:
        amounts = map(sum, zip(*(controls.amounts for controls, _ in pieces), strict=True))
        pieces = [(Controls.of(amounts, pieces[0][0].pointer), sum(dt for _, dt in pieces))]
    for controls, dt in pieces:
        if rig.moves_without_input or rig.auto_level or any(controls.amounts) or any(flight.pending):
            flight = _through(rig, flight, controls, dt, time)
        time += dt
    return flight


def _through(rig: Rig, flight: RigState, controls: Controls, dt: float, time: float) -> RigState:
    """Smoothing delays the input, not the pose: a slerp between two level views would pass through roll."""
    steps = max(1, ceil(dt / SUBSTEP - 1e-6)) if rig.substeps else 1
    pose, pending, pointer, each = flight.pose, flight.pending, controls.pointer, dt / steps
    given, share = [amount / steps for amount in controls.amounts], catch_up(each, rig.smoothing)
    for step in range(1, steps + 1):
        amounts = given
        if rig.smoothing or any(pending):
            waiting = [old + new for old, new in zip(pending, given, strict=True)]
            amounts = [amount * share if abs(amount) > SETTLED else amount for amount in waiting]
            pending = tuple(old - used for old, used in zip(waiting, amounts, strict=True))
        pose = rig.step(rig, pose, Controls.of(amounts, pointer, time + step * each), each)
        if pointer:
            pointer = pointer[0] - given[0] / 2, pointer[1] + given[1] / 2
        if rig.auto_level:
            level = levelled(pose, DIRECTIONS[rig.up], catch_up(each, rig.auto_level), rig.over_poles)
            pose = replace(level, memory=()) if level is not pose and not rig.moves_without_input else level
    return RigState(pose, pending)
