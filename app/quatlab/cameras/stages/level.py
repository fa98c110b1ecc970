"""The stage that takes out roll."""

from dataclasses import dataclass
from typing import Annotated, Any

from quatlab.cameras.parameters import Choice, Flag, half_life
from quatlab.cameras.stage import Stage, Step
from quatlab.cameras.turning import damping_fraction, levelled
from quatlab.rotation.vectors import DIRECTIONS


@dataclass(frozen=True, kw_only=True)
class Level(Stage):
    """Eases the roll away, so that the horizon rights itself."""

    kind = "level"
    auto_level: Annotated[float, half_life("The half-life of roll. 0 is off.")] = 0.0
    up: Annotated[str, Choice(tuple(DIRECTIONS), "The axis to level to.")] = "y"
    over_poles: Annotated[bool, Flag("Let it settle upside down, if that is nearer.")] = False

    def apply(self, step: Step) -> None:
        up = DIRECTIONS[self.up]
        if step.follows_gravity and self.up == "y":
            up = step.world.up_at(step.pose.position)
        step.pose = levelled(step.pose, up, damping_fraction(step.dt, self.auto_level), self.over_poles)

    def is_idle(self, memory: Any) -> bool:
        return not self.auto_level

    def is_bypassed(self, memory: Any) -> bool:
        return not self.auto_level
