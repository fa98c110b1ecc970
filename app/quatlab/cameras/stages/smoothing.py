"""The stage that smooths the input."""

from dataclasses import dataclass
from math import hypot
from typing import Annotated, Any

from quatlab.cameras.parameters import half_life
from quatlab.cameras.pose import INPUTS, Controls
from quatlab.cameras.stage import Stage, Step
from quatlab.cameras.turning import damping_fraction

MIN_PENDING_INPUT = 1e-12  # Less than this is let through at once, so that the camera comes to rest.


@dataclass(frozen=True, kw_only=True)
class Smoothing(Stage):
    """Delays the input to the stages below it.

    It does not smooth the pose, because a slerp between two level views passes through roll.
    Its memory is the input that it has not let through yet.
    """

    kind = "smoothing"
    smoothing: Annotated[float, half_life("The half-life of input not yet acted on. 0 is off.")] = 0.0

    def apply(self, step: Step) -> None:
        if self.is_bypassed(step.memory):
            return
        controls = step.controls
        fraction = damping_fraction(step.dt, self.smoothing)
        pending = step.memory or (0.0,) * len(INPUTS)
        totals = [old + new for old, new in zip(pending, controls.amounts, strict=True)]
        amounts = [total * fraction if abs(total) > MIN_PENDING_INPUT else total for total in totals]
        pending = tuple(total - used for total, used in zip(totals, amounts, strict=True))
        step.controls = Controls.of(amounts, controls.pointer, controls.time, controls.raw)
        step.memory = pending if any(pending) else None
        step.readings.lag_radians += hypot(*pending[:3])
        step.readings.lag_metres += hypot(*pending[3:])

    def is_idle(self, memory: Any) -> bool:
        return memory is None

    def is_bypassed(self, memory: Any) -> bool:
        return not (self.smoothing or memory)
