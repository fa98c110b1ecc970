"""A lesson as data, and the values that its controls and expressions give."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from math import degrees, radians
from typing import NamedTuple

from quatlab.lessons.functions import Variables, constants, evaluate, scalar
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import Quaternion, slerp
from quatlab.scene.saved import SavedScene

GOALS = ("rotation", "equal")
# A step that is shorter than this eases in and out. A longer one plays at a steady speed.
MIN_LINEAR_SECONDS = 5


class NamedExpression(NamedTuple):
    """An entry of a `let`, `options` or `buttons` table."""

    name: str
    expression: str


@dataclass(frozen=True)
class Control:
    """A widget that sets one of a step's variables.

    It is a slider; or with `options`, a choice of expressions; or with `buttons`, a value that is built
    press by press.
    """

    name: str  # Of its variable.
    label: str
    value: float = 0.0  # At the start of the step.
    bounds: tuple[float, float] = (0.0, 1.0)
    degrees: bool = False  # Shown in degrees. Its variable is in radians all the same.
    integer: bool = False  # Rounded to whole numbers.
    colour: str = "accent"
    options: tuple[NamedExpression, ...] = ()
    buttons: tuple[NamedExpression, ...] = ()  # Each gives the next value from the last.
    start: str = "1"  # An expression for the value before any button is pressed.


@dataclass(frozen=True)
class Challenge:
    """A task for the learner: set the controls so that the expression `got` comes near to `want`."""

    task: str
    hint: str
    goal: str  # One of GOALS: whether they are compared as rotations, or as four numbers.
    got: str
    want: str
    tolerance: float  # Degrees for a rotation, or a plain distance.
    solution: StepState
    max_presses: int = 0  # 0 for no limit.

    def error(self, variables: Variables) -> float:
        """How far `got` is from `want`, in the units of the tolerance."""
        got = evaluate(self.got, variables)
        want = evaluate(self.want, variables)
        return degrees(got.angle_to(want)) if self.goal == "rotation" else abs(got - want)

    def is_met(self, step: LessonStep, state: StepState) -> bool:
        if self.max_presses and len(state.presses) > self.max_presses:
            return False
        return self.error(step_variables(step, state)) <= self.tolerance


@dataclass(frozen=True)
class VisualCall:
    """One thing to draw: the name of a visual, and its arguments as the file gives them."""

    visual: str
    arguments: Mapping[str, str | bool]
    pane_indices: tuple[int, ...]  # The panes that it is drawn in.
    hidden: bool = False  # Until the answer is revealed.


@dataclass(frozen=True)
class Pane:
    """One viewport of a step: an entry of `views` in the file."""

    caption: str = ""
    system: System = DEFAULT_SYSTEM
    plane: tuple[str, ...] = ()  # Two unit quaternions: the view is the flat plane that they span.
    through: str = ""  # An orientation: the view is the Camera workspace's world, seen with it.
    floor: bool = True
    axes: bool = True
    perspective: bool = True
    zoom: float = 1.0


@dataclass(frozen=True, eq=False)
class LessonStep:
    """One slide of a lesson. docs/lessons.md describes the keys that its fields come from."""

    title: str
    text: str
    controls: tuple[Control, ...] = ()
    let: tuple[NamedExpression, ...] = ()
    panes: tuple[Pane, ...] = (Pane(),)
    visuals: tuple[VisualCall, ...] = ()
    formulas: tuple[str, ...] = ()
    play: Mapping[str, tuple[float, ...]] = field(default_factory=dict)  # Each animated slider's range.
    seconds: float = 0.0
    answer: str = ""
    challenge: Challenge | None = None
    camera: tuple[float, ...] = (42, -27, 7.4)  # Yaw, pitch, distance.
    scene: SavedScene | None = None

    def initial_state(self) -> StepState:
        return self.state_at(StepState(tuple(control.value for control in self.controls)), 0)

    def state_at(self, state: StepState, fraction: float) -> StepState:
        """The state at a fraction of the animation. Controls that are not animated keep their values."""
        t = fraction
        if self.seconds < MIN_LINEAR_SECONDS:
            t = fraction * fraction * (3 - 2 * fraction)  # Smoothstep, so that the eye can follow.
        values = []
        for control, value in zip(self.controls, state.values, strict=True):
            start, end = self.play.get(control.name, (value, value))
            values.append(start + (end - start) * t)
        return StepState(tuple(values), state.presses, t)


@dataclass(frozen=True)
class StepState:
    """What the learner and the animation change in a step."""

    values: tuple[float, ...]  # One for each control. For buttons: how many presses have taken effect.
    presses: tuple[int, ...] = ()  # The index of each button that was pressed, in order.
    t: float = 0.0  # How far the animation has got.


@dataclass(frozen=True, eq=False)
class Lesson:
    """A whole lesson, as it is loaded from its file."""

    id: str
    title: str
    summary: str
    steps: tuple[LessonStep, ...]
    cover_index: int = 0  # The index of the step that is its thumbnail.


@lru_cache(maxsize=8)
def step_variables(step: LessonStep, state: StepState) -> Variables:
    """All of a step's variables in this state: the constants, `t`, its controls, and then its `let`."""
    variables = {**constants(), "t": scalar(state.t)}
    for control, value in zip(step.controls, state.values, strict=True):
        variables[control.name] = control_value(control, value, state.presses, variables)
    for name, expression in step.let:
        variables[name] = evaluate(expression, variables)
    return variables


def control_value(
    control: Control, value: float, presses: tuple[int, ...], variables: Variables
) -> Quaternion:
    """The value of a control's variable, from its entry in `StepState.values`."""
    if control.options:
        return evaluate(control.options[round(value)].expression, variables)
    if control.buttons:
        return _value_after_presses(control, value, presses, variables)
    number = round(value) if control.integer else value
    return scalar(radians(number) if control.degrees else number)


def _value_after_presses(
    control: Control, progress: float, presses: tuple[int, ...], variables: Variables
) -> Quaternion:
    """Apply the presses in order. A `progress` of 2.5 stops half way through the third."""
    q = evaluate(control.start, variables)
    for index, button in enumerate(presses):
        after = evaluate(control.buttons[button].expression, {**variables, control.name: q})
        if progress < index + 1:
            return slerp(q, after, max(progress - index, 0), shortest=False)
        q = after
    return q
