"""A lesson as data, and the values that its controls and expressions give."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from math import degrees, radians

from quatlab.lessons.functions import Variables, constants, evaluate
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import Quaternion, slerp
from quatlab.scene.saved import SavedScene

GOALS = ("rotation", "equal")


@dataclass(frozen=True)
class Control:
    """A slider; with `options`, a choice of expressions; with `buttons`, a value built press by press."""

    name: str
    label: str
    value: float = 0.0
    bounds: tuple[float, float] = (0.0, 1.0)
    degrees: bool = False  # Shown in degrees. Its variable is in radians all the same.
    whole: bool = False
    colour: str = "accent"
    options: tuple[tuple[str, str], ...] = ()
    buttons: tuple[tuple[str, str], ...] = ()  # Each gives the next value from the last.
    start: str = "1"


@dataclass(frozen=True)
class Challenge:
    task: str
    hint: str
    goal: str
    got: str
    want: str
    within: float  # Degrees for a rotation, or a plain distance.
    solution: StepState
    max_presses: int = 0

    def error(self, variables: Variables) -> float:
        got, want = evaluate(self.got, variables), evaluate(self.want, variables)
        return degrees(got.angle_to(want)) if self.goal == "rotation" else abs(got - want)

    def is_met(self, step: LessonStep, state: StepState) -> bool:
        in_time = not self.max_presses or len(state.presses) <= self.max_presses
        return in_time and self.error(variables_of(step, state)) <= self.within


@dataclass(frozen=True)
class VisualCall:
    """One thing to draw: the name of a visual, and what to give it."""

    visual: str
    arguments: Mapping[str, str | bool]
    views: tuple[int, ...]
    hidden: bool = False  # Until the answer is revealed.


@dataclass(frozen=True)
class Pane:
    caption: str = ""
    system: System = DEFAULT_SYSTEM
    plane: tuple[str, ...] = ()  # Two unit quaternions: the view is the flat plane that they span.
    through: str = ""  # An orientation: the view is the flying world, as a camera with it would see it.
    floor: bool = True
    axes: bool = True
    perspective: bool = True
    zoom: float = 1.0


@dataclass(frozen=True, eq=False)
class LessonStep:
    title: str
    text: str
    controls: tuple[Control, ...] = ()
    let: tuple[tuple[str, str], ...] = ()
    panes: tuple[Pane, ...] = (Pane(),)
    items: tuple[VisualCall, ...] = ()
    formulas: tuple[str, ...] = ()
    play: Mapping[str, tuple[float, ...]] = field(default_factory=dict)  # The controls that it sweeps.
    seconds: float = 0.0
    answer: str = ""
    challenge: Challenge | None = None
    camera: tuple[float, ...] = (42, -27, 7.4)  # Yaw, pitch, distance.
    scene: SavedScene | None = None

    def initial_state(self) -> StepState:
        return self.state_at(StepState(tuple(control.value for control in self.controls)), 0)

    def state_at(self, state: StepState, share: float) -> StepState:
        """It eases in and out, so that the eye can follow."""
        t = share * share * (3 - 2 * share) if self.seconds < 5 else share
        sweeps = (
            self.play.get(control.name, (value, value))
            for control, value in zip(self.controls, state.values, strict=True)
        )
        return StepState(tuple(low + (high - low) * t for low, high in sweeps), state.presses, t)


@dataclass(frozen=True)
class StepState:
    values: tuple[float, ...]  # One for each control. For buttons: how many presses have taken effect.
    presses: tuple[int, ...] = ()
    t: float = 0.0  # How far the animation has got.


@dataclass(frozen=True, eq=False)
class Lesson:
    id: str
    title: str
    summary: str
    steps: tuple[LessonStep, ...]
    cover: int = 0  # The step whose picture stands for it.


@lru_cache(maxsize=8)
def variables_of(step: LessonStep, state: StepState) -> Variables:
    variables = {**constants(), "t": Quaternion(state.t, 0, 0, 0)}
    for control, value in zip(step.controls, state.values, strict=True):
        variables[control.name] = control_value(control, value, state.presses, variables)
    for name, expression in step.let:
        variables[name] = evaluate(expression, variables)
    return variables


def control_value(
    control: Control, value: float, presses: tuple[int, ...], variables: Variables
) -> Quaternion:
    if control.options:
        return evaluate(control.options[round(value)][1], variables)
    if not control.buttons:
        number = round(value) if control.whole else value
        return Quaternion(radians(number) if control.degrees else number, 0, 0, 0)
    q = evaluate(control.start, variables)
    for count, press in enumerate(presses):
        after = evaluate(control.buttons[press][1], {**variables, control.name: q})
        if value < count + 1:
            return slerp(q, after, max(value - count, 0), shortest=False)
        q = after
    return q
