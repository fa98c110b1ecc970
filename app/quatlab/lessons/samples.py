"""Samples of a step's variables over all that its controls can do."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from random import Random

import numpy as np

from quatlab.lessons.functions import Variables
from quatlab.lessons.lesson import LessonStep, StepState, step_variables
from quatlab.notation.expressions.values import as_quaternion
from quatlab.rotation import Array

RANDOM_SAMPLES = 14
MAX_RANDOM_PRESSES = 4


@dataclass(frozen=True, eq=False)
class Samples:
    """A step's variables in several states."""

    variables: list[Variables]
    slider_values: dict[int, Array]  # For the index of each slider, its variable in each of those states.


def random_state(step: LessonStep, random: Random) -> StepState:
    """A state with each control, and the animation, anywhere in its range."""
    values = []
    presses: tuple[int, ...] = ()
    for control in step.controls:
        if control.buttons:
            count = random.randint(1, MAX_RANDOM_PRESSES)
            presses = tuple(random.randrange(len(control.buttons)) for _ in range(count))
            values.append(random.uniform(0, count))
        elif control.options:
            values.append(random.randrange(len(control.options)))
        else:
            values.append(random.uniform(*control.bounds))
    return StepState(tuple(values), presses, random.random() if step.seconds else 0)


@lru_cache(maxsize=8)
def step_samples(step: LessonStep) -> Samples:
    """The variables at the start, along the animation, at the sliders' ends, and at random.

    It raises a ValueError only if they cannot be worked out at the start.
    """
    start = step.initial_state()
    random = Random(0)
    states = [step.state_at(start, 0.5), step.state_at(start, 1)]
    states += [StepState(tuple(control.bounds[end] for control in step.controls), t=end) for end in (0, 1)]
    states += [random_state(step, random) for _ in range(RANDOM_SAMPLES)]
    samples = [step_variables(step, start)]
    for state in dict.fromkeys(states):
        with suppress(ValueError):
            samples.append(step_variables(step, state))
    slider_values = {
        index: np.array([as_quaternion(variables[control.name]).w for variables in samples])
        for index, control in enumerate(step.controls)
        if control.is_slider
    }
    return Samples(samples, slider_values)
