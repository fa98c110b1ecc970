"""The rule table: the stages that turn and move the camera, with a rule for each input."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import hypot, radians
from typing import Annotated, Any, ClassVar, Self

import numpy as np

from quatlab.cameras.parameters import Choice, Flag, Number, Parameter, parameters_of
from quatlab.cameras.pose import MOVE_INPUTS, TURN_INPUTS
from quatlab.cameras.stage import Stage, Step
from quatlab.cameras.turning import attitude, clamp_step, elevation, heading_of
from quatlab.rotation import Quaternion, Vector, formulas
from quatlab.rotation.vectors import DIRECTIONS, Components, add_scaled

SPACES = {
    "local": "the camera's own axes",
    "world": "the world's fixed axes",
    "heading": "the camera's axes without its pitch and roll, so that y is up and -z is level",
    "gravity": "the world's axes, tipped so that y is opposite to gravity",
}
GAIN = Number(-10, 10, "", "The input is multiplied by this. 0 switches the rule off.")
LIMIT = Number(0, 180, "", "For a turn, degrees from level. For a move, metres a second.", optional=True)


@dataclass(frozen=True)
class Rule:
    """What one input does: it turns about an axis, or moves along it."""

    input: str  # Such as "yaw".
    axis: Annotated[str, Choice(tuple(DIRECTIONS), "What it turns about, or moves along.")]
    space: Annotated[str, Choice(tuple(SPACES), "Whose axis that is.")]
    gain: Annotated[float, GAIN] = 1.0
    limit: Annotated[float | None, LIMIT] = None

    @property
    def turns(self) -> bool:
        return self.input in TURN_INPUTS

    @cached_property
    def follows_gravity(self) -> bool:
        return self.space in ("heading", "gravity")

    @cached_property
    def reads_pose(self) -> bool:
        """Whether, as a turn, it depends on how the rules above it have turned the camera."""
        return self.limit is not None or self.space == "heading"

    @cached_property
    def limits_elevation(self) -> bool:
        """Whether the limit is on how steeply the camera looks, however it is rolled.

        That is so for a limit about x that stops short of the poles.
        """
        return self.axis[-1] == "x" and self.limit is not None and self.limit < 90

    def world_axis(self, step: Step) -> Vector:
        """Its axis, on the world's axes."""
        axis = DIRECTIONS[self.axis]
        if self.space == "world":
            return axis
        if self.space == "local":
            frame = step.pose.orientation
        elif self.space == "heading":
            frame = heading_of(step.pose.orientation, step.world.up_at(step.pose.position))
        else:
            frame = step.world.frame_at(step.pose.position)
        return formulas.sandwich(frame.wxyz, axis)


@dataclass(frozen=True, kw_only=True)
class RuleTable(Stage):
    """A stage whose rules apply from the top down. A rule's parameters have names such as "pitch.limit"."""

    needs_input = True
    inputs: ClassVar[tuple[str, ...]]  # Those that it can have rules for.
    rules: tuple[Rule, ...] = ()

    def rule_parameters(self) -> list[Parameter]:
        parameters = []
        for rule in self.rules:
            for name, kind, default in parameters_of(Rule):
                if kind is LIMIT:
                    kind = replace(LIMIT, unit="°" if rule.turns else "m/s")
                parameters.append(Parameter(f"{rule.input}.{name}", kind, default))
        return parameters

    def with_value(self, name: str, value: Any) -> Self:
        rule_input, _, key = name.rpartition(".")
        if not rule_input:
            return super().with_value(name, value)
        rules = (replace(rule, **{key: value}) if rule.input == rule_input else rule for rule in self.rules)
        return replace(self, rules=tuple(rules))


@dataclass(frozen=True, kw_only=True)
class Look(RuleTable):
    """Turns the camera by yaw, pitch and roll, each about the axis that its rule names."""

    kind = "look"
    inputs = TURN_INPUTS
    rules: tuple[Rule, ...] = (
        Rule("pitch", "x", "local", limit=89),
        Rule("yaw", "y", "world"),
        Rule("roll", "z", "local", gain=0),
    )
    renormalise: Annotated[bool, Flag("Without it, rounding makes |q| drift from 1.")] = True
    float32: Annotated[bool, Flag("Multiply in single precision, as most engines do.")] = False

    def apply(self, step: Step) -> None:
        multiply = _product_in_float32 if self.float32 else formulas.product
        unturned = step.pose.orientation.wxyz
        q = unturned
        for rule in self.rules:
            angle = getattr(step.controls, rule.input) * rule.gain
            if not angle:
                continue
            if rule.reads_pose and q is not unturned:
                step.pose = step.pose.turned(Quaternion(*q))
            if rule.limit is not None:
                angle = clamp_step(angle, _limited_angle(rule, step), radians(rule.limit))
            if rule.space == "local":  # On the right, it turns about the camera's own axis.
                q = multiply(q, formulas.turn_components(DIRECTIONS[rule.axis], angle))
            else:
                q = multiply(formulas.turn_components(rule.world_axis(step), angle), q)
            if self.renormalise:
                q = _normalized(q)
                if self.float32:
                    q = Quaternion(*np.array(q, np.float32)).wxyz
        if q is not unturned:
            step.pose = step.pose.turned(Quaternion(*q))


@dataclass(frozen=True, kw_only=True)
class Move(RuleTable):
    """Moves the camera forward, right and up, each along the axis that its rule names."""

    kind = "move"
    inputs = MOVE_INPUTS
    rules: tuple[Rule, ...] = (
        Rule("forward", "-z", "local"),
        Rule("right", "x", "local"),
        Rule("up", "y", "world"),
    )

    def apply(self, step: Step) -> None:
        level_offset = (0.0, 0.0, 0.0)  # Made as one move, so that a diagonal follows a great circle.
        for rule in self.rules:
            metres = getattr(step.controls, rule.input) * rule.gain
            if not metres:
                continue
            if rule.limit is not None:
                metres = clamp_step(metres, 0, rule.limit * step.dt)
            if rule.follows_gravity:
                level_offset = add_scaled(level_offset, rule.world_axis(step), metres)
            else:
                step.pose = step.pose.moved(rule.world_axis(step), metres)
        if any(level_offset):
            step.pose = step.pose.placed(step.world.moved_level(step.pose.position, level_offset))


def product_factors(rules: tuple[Rule, ...]) -> list[str]:
    """The factors of the new q from left to right, such as ["yaw", "q", "pitch"]."""
    factors = ["q"]
    for rule in rules:
        if not (rule.turns and rule.gain):
            continue
        if rule.space == "local":
            factors.append(rule.input)
        else:
            factors.insert(0, rule.input)
    return factors


def _limited_angle(rule: Rule, step: Step) -> float:
    """The angle that a rule's limit applies to, with the sign of its axis."""
    pose = step.world.from_ground(step.pose) if step.follows_gravity else step.pose
    if rule.limits_elevation:
        angle = elevation(pose, local=rule.space in ("local", "heading"))
    else:
        angle = attitude(pose, rule.axis[-1])
    return angle * sum(DIRECTIONS[rule.axis])


def _product_in_float32(a: Components, b: Components) -> Components:
    left = tuple(np.array(a, np.float32))
    right = tuple(np.array(b, np.float32))
    return Quaternion(*formulas.product(left, right)).wxyz


def _normalized(q: Components) -> Components:
    w, x, y, z = q
    length = hypot(w, x, y, z)
    return w / length, x / length, y / length, z / length
