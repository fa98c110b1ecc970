"""The controls moving by themselves from one state to another, after a press or "Show me"."""

from dataclasses import replace
from typing import NamedTuple

from quatlab.lessons.lesson import StepState, with_value

PRESS_SECONDS = 0.5
SOLUTION_SECONDS = 1.5
MAX_PRESSES = 50


class Transition(NamedTuple):
    """A change of state that is being played out."""

    start: StepState
    goal: StepState
    duration: float
    elapsed: float = 0.0

    @classmethod
    def of_press(cls, now: StepState, goal: StepState, control_index: int, button_index: int) -> "Transition":
        """The effect of a button. `goal` is where the controls were heading before it was pressed."""
        presses = (*goal.presses, button_index)[:MAX_PRESSES]
        goal = replace(with_value(goal, control_index, len(presses)), presses=presses)
        return cls(replace(now, presses=presses), goal, PRESS_SECONDS)

    @classmethod
    def to_solution(cls, now: StepState, initial: StepState, solution: StepState) -> "Transition":
        """The way to a solution. Its presses replace the learner's, so they play from the beginning."""
        start = replace(initial, presses=solution.presses) if solution.presses else now
        return cls(start, solution, SOLUTION_SECONDS)

    @property
    def has_ended(self) -> bool:
        return self.elapsed >= self.duration

    @property
    def state(self) -> StepState:
        """The state at this point of it."""
        if self.has_ended:
            return self.goal
        fraction = self.elapsed / self.duration
        values = tuple(
            a + (b - a) * fraction for a, b in zip(self.start.values, self.goal.values, strict=True)
        )
        return replace(self.goal, values=values)
