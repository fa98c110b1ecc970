"""A lesson as data, and the values that its controls and expressions give."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import degrees, radians
from typing import NamedTuple

from quatlab.lessons.drift import operation_counts
from quatlab.lessons.functions import Variables, evaluate, evaluate_any, scalar
from quatlab.lessons.matrices import as_matrix4
from quatlab.lessons.questions.question import Question
from quatlab.notation.expressions.values import Numbers, as_vector
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import Array, Quaternion, Vector, slerp, vectors
from quatlab.scene.saved import PageOptions, SavedScene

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

    @property
    def is_slider(self) -> bool:
        return not (self.options or self.buttons)

    @property
    def decimals(self) -> int:
        """How many decimals a slider shows, and a drag is rounded to."""
        if self.integer or self.degrees:
            return 0
        return 2 if self.bounds[1] - self.bounds[0] >= 0.5 else 4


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
    drags: tuple[tuple[int, ...], ...] = ()  # For each of its grips, the indices of the sliders that it sets.
    term: str = ""  # The colour of the words that light all of it up, if it is not in that colour itself.


@dataclass(frozen=True)
class Pane:
    """One viewport of a step: an entry of `views` in the file."""

    caption: str = ""
    system: System = DEFAULT_SYSTEM
    plane: tuple[str, ...] = ()  # Two unit quaternions: the view is the flat plane that they span.
    through: str = ""  # An orientation: the view is the Camera workspace's world, seen with it.
    view_matrix: str = ""  # With `projection_matrix`: the view is what a camera with those two sees.
    projection_matrix: str = ""
    plot: tuple[float, ...] = ()  # The view is a graph: its lowest and highest x, and then y.
    labels: tuple[str, ...] = ()  # For the two axes of a graph or a flat view.
    floor: bool = True
    axes: bool = True
    perspective: bool = True
    zoom: float = 1.0

    @property
    def is_orbited(self) -> bool:
        """Whether it is a 3D view through the camera that the user moves."""
        return not (self.plane or self.through or self.plot or self.view_matrix)


class DerivationLine(NamedTuple):
    """One line of a derivation, which equals the line before."""

    expression: str
    rows: tuple[str, ...]  # The expression as TeX.
    reason: str


class Derivation(NamedTuple):
    """Expressions that are all equal. The first is shown from the start, and has no reason."""

    lines: tuple[DerivationLine, ...]
    value_format: str  # For their present value.


class ShaderInput(NamedTuple):
    """Expressions for what a step gives the vertex shader, to read its results back."""

    model: str
    view_projection: str
    vertex: str

    def evaluate(self, variables: Variables) -> tuple[Array, Array, Vector]:
        model = as_matrix4(evaluate_any(self.model, variables))
        view_projection = as_matrix4(evaluate_any(self.view_projection, variables))
        return model, view_projection, as_vector(evaluate(self.vertex, variables))


def shader_variables(world: Vector, clip: Array) -> Variables:
    """The variables that hold the vertex shader's results."""
    return {"gpu_world": Quaternion(0, *world), "gpu_clip": Numbers.of(clip.reshape(4, 1))}


@dataclass(frozen=True, eq=False)
class LessonStep:
    """One slide of a lesson. docs/lessons.md describes the keys that its fields come from."""

    id: str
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
    look_at: Vector = (0.0, 0.2, 0.0)
    scene: SavedScene | None = None
    scene_options: PageOptions = field(default_factory=PageOptions)
    derivation: Derivation | None = None
    shader_input: ShaderInput | None = None
    words_below: bool = False  # Whether the words are under the picture, and not beside it.
    words_width: float = 0.42  # Beside it, their fraction of the width.
    notes: str = ""  # For the speaker, as plain text.
    question: Question | None = None
    paragraphs: tuple[str, ...] = ()  # More prose, under the formulas: a question's options and feedback.

    @property
    def is_task(self) -> bool:
        """Whether it can be solved, and not only seen."""
        return bool(self.challenge or self.question)

    @property
    def line_count(self) -> int:
        """How many lines of a derivation there are to reveal."""
        return len(self.derivation.lines) - 1 if self.derivation else 0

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


EMPTY_STEP = LessonStep("", "", "")


def with_value(state: StepState, control_index: int, value: float) -> StepState:
    """A copy of the state with one control's value replaced."""
    values = list(state.values)
    values[control_index] = value
    return replace(state, values=tuple(values))


@dataclass(frozen=True, eq=False)
class Lesson:
    """A whole lesson, as it is loaded from its file."""

    id: str
    title: str
    summary: str
    steps: tuple[LessonStep, ...]
    cover_index: int = 0  # The index of the step that is its thumbnail.
    chapter: str = ""

    @property
    def question_steps(self) -> tuple[LessonStep, ...]:
        return tuple(step for step in self.steps if step.question)


@lru_cache(maxsize=8)
def step_variables(step: LessonStep, state: StepState) -> Variables:
    """All of a step's variables in this state: the constants, `t`, its controls, and then its `let`."""
    variables: Variables = {**operation_counts(), "t": scalar(state.t)}
    for control, value in zip(step.controls, state.values, strict=True):
        variables[control.name] = control_value(control, value, state.presses, variables)
    for name, expression in step.let:
        variables[name] = evaluate_any(expression, variables)
    if step.shader_input:  # These only size the text: a picture shows what the GPU returns.
        model, view_projection, vertex = step.shader_input.evaluate(variables)
        world = model @ (*vertex, 1)
        variables |= shader_variables(vectors.as_vector(world[:3]), view_projection @ world)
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
