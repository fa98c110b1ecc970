"""Exports a rig's rule table as an update function, in another engine's language and on its axes."""

from dataclasses import dataclass
from math import radians
from typing import NamedTuple

from quatlab.cameras.rig import Rig, Rule
from quatlab.cameras.rigs.rules import product_factors
from quatlab.notation.numbers import format_precise
from quatlab.notation.systems import SYSTEMS, System
from quatlab.rotation import Vector, vectors
from quatlab.rotation.vectors import DIRECTIONS


@dataclass(frozen=True)
class CodeTemplate:
    """How one engine spells each part of an update function.

    The fields from `number` to `move` are format strings. `attitude`, `elevation` and `clamp_step` do what
    the functions of those names in `turning` do.
    """

    system: System
    degrees: bool
    comment: str  # What starts a comment.
    header: str
    footer: str
    number: str
    vector: str
    component: str  # Of a vector, by `letter` or `index`.
    read_input: str
    assign: str
    axis_angle: str
    rotate_vector: str
    attitude: str
    elevation: str
    clamp_step: str
    local_turn: str
    world_turn: str
    move: str
    normalise: str


CODE_TEMPLATES = {
    "Python": CodeTemplate(
        system=SYSTEMS["opengl"],
        degrees=False,
        comment="#",
        header="from quatlab import Quaternion\n\n\ndef update(pose, controls, dt):\n"
        "    q = pose.orientation",
        footer="    return pose.turned(q)",
        number="{}",
        vector="({}, {}, {})",
        component="{vector}[{index}]",
        read_input="controls.{}",
        assign="{name} = {value}",
        axis_angle="Quaternion.from_axis_angle({axis}, {angle})",
        rotate_vector="q.rotate({})",
        attitude="math.atan2({}, {})",
        elevation="math.asin(min(max({}, -1), 1)) * math.copysign(1, {})",
        clamp_step="min(max({amount}, min(0, {low})), max(0, {high}))",
        local_turn="q = q * {}",
        world_turn="q = {} * q",
        move="pose = pose.moved({direction}, {amount})",
        normalise="q = q.normalized()",
    ),
    "GLM": CodeTemplate(
        system=SYSTEMS["glm"],
        degrees=False,
        comment="//",
        header="#include <cmath>\n#include <glm/gtc/quaternion.hpp>\n\n"
        "struct Controls { float yaw, pitch, roll, right, up, forward; };\n\n"
        "void update(glm::vec3& position, glm::quat& q, Controls controls, float dt) {",
        footer="}",
        number="{}f",
        vector="glm::vec3({}, {}, {})",
        component="{vector}.{letter}",
        read_input="controls.{}",
        assign="float {name} = {value};",
        axis_angle="glm::angleAxis({angle}, {axis})",
        rotate_vector="(q * {})",
        attitude="std::atan2({}, {})",
        elevation="std::asin(glm::clamp({}, -1.0f, 1.0f)) * std::copysign(1.0f, {})",
        clamp_step="glm::clamp({amount}, glm::min(0.0f, {low}), glm::max(0.0f, {high}))",
        local_turn="q = q * {};",
        world_turn="q = {} * q;",
        move="position += {direction} * {amount};",
        normalise="q = glm::normalize(q);",
    ),
    "Unity": CodeTemplate(
        system=SYSTEMS["unity"],
        degrees=True,
        comment="//",
        header="void UpdateCamera(float yaw, float pitch, float roll, float right, "
        "float up, float forward, float dt) {\n"
        "    Quaternion q = transform.rotation;",
        footer="    transform.rotation = q;\n}",
        number="{}f",
        vector="new Vector3({}, {}, {})",
        component="{vector}.{letter}",
        read_input="{}",
        assign="float {name} = {value};",
        axis_angle="Quaternion.AngleAxis({angle}, {axis})",
        rotate_vector="(q * {})",
        attitude="Mathf.Atan2({}, {}) * Mathf.Rad2Deg",
        elevation="Mathf.Asin(Mathf.Clamp({}, -1f, 1f)) * Mathf.Sign({}) * Mathf.Rad2Deg",
        clamp_step="Mathf.Clamp({amount}, Mathf.Min(0f, {low}), Mathf.Max(0f, {high}))",
        local_turn="q = q * {};",
        world_turn="q = {} * q;",
        move="transform.position += {direction} * {amount};",
        normalise="q = q.normalized;",
    ),
    "three.js": CodeTemplate(
        system=SYSTEMS["threejs"],
        degrees=False,
        comment="//",
        header="function update(camera, controls, dt) {\n    const q = camera.quaternion;",
        footer="}",
        number="{}",
        vector="new THREE.Vector3({}, {}, {})",
        component="{vector}.{letter}",
        read_input="controls.{}",
        assign="const {name} = {value};",
        axis_angle="new THREE.Quaternion().setFromAxisAngle({axis}, {angle})",
        rotate_vector="{}.applyQuaternion(q)",
        attitude="Math.atan2({}, {})",
        elevation="Math.asin(THREE.MathUtils.clamp({}, -1, 1)) * ({} < 0 ? -1 : 1)",
        clamp_step="THREE.MathUtils.clamp({amount}, Math.min(0, {low}), Math.max(0, {high}))",
        local_turn="q.multiply({});",
        world_turn="q.premultiply({});",
        move="camera.position.addScaledVector({direction}, {amount});",
        normalise="q.normalize();",
    ),
}


class _AxisPair(NamedTuple):
    """The dot product of one of the camera's axes with one of the world's."""

    camera: str
    world: str


# The sine and the cosine of `turning.attitude` about each axis.
ATTITUDE_ARGUMENTS = {
    "x": (_AxisPair("-z", "y"), _AxisPair("y", "y")),
    "y": (_AxisPair("x", "-z"), _AxisPair("x", "x")),
    "z": (_AxisPair("x", "y"), _AxisPair("y", "y")),
}


def update_function_source(rig: Rig, template: CodeTemplate) -> str:
    """The source code of a function that applies the rig's rules for one step."""
    writer = _RuleWriter(template)
    body = []
    for rule in rig.rules:
        if rule.gain:
            body += writer.lines(rule)
    if rig.renormalise:
        body.append(template.normalise)

    lines = [f"{template.comment} {note}" for note in _usage_notes(rig, template)]
    if any("math." in line for line in body):
        lines.append("import math\n")
    lines.append(template.header)
    lines += [f"    {line}" for line in body]
    lines.append(template.footer)
    return "\n".join(lines) + "\n"


def _usage_notes(rig: Rig, template: CodeTemplate) -> list[str]:
    """The comments that go above the function."""
    unit = "degrees" if template.degrees else "radians"
    notes = [
        f"The inputs are this frame's amounts, in {unit} and metres: multiply keys by dt, never the mouse.",
        "Positive yaw turns left (so negate the mouse's x), pitch looks up, and roll lifts the right side.",
        "A call is one step. quatlab takes 960 a second, so that the frame rate cannot bend the path.",
    ]
    never_rolls = product_factors(rig.rules) == ["yaw", "q", "pitch"]
    if never_rolls:
        notes.append("It does not take out roll that the camera already has, so start it level.")
    if rig.smoothing or rig.auto_level:
        notes.append("Smoothing and auto-level are not included.")
    return notes


@dataclass(frozen=True)
class _RuleWriter:
    """Writes the statements for a rule."""

    template: CodeTemplate

    def lines(self, rule: Rule) -> list[str]:
        amount = self.template.read_input.format(rule.input)
        if rule.gain != 1:
            amount += f" * {self._number(rule.gain)}"
        lines = []
        if rule.limit is not None:
            lines = self._limit_lines(rule, rule.limit, amount)
            amount = f"{rule.input}_allowed"
        if rule.turns:
            lines.append(self._turn_line(rule, amount))
        else:
            lines.append(self._move_line(rule, amount))
        return lines

    def _move_line(self, rule: Rule, amount: str) -> str:
        direction = self._vector(DIRECTIONS[rule.axis])
        if rule.local:
            direction = self.template.rotate_vector.format(direction)
        return self.template.move.format(direction=direction, amount=amount)

    def _turn_line(self, rule: Rule, angle: str) -> str:
        template = self.template
        from_world = template.system.from_world
        axis = DIRECTIONS[rule.axis]
        negate = from_world.handedness < 0
        if sum(from_world.vector(axis)) < 0:  # Turn about a positive axis, which is easier to read.
            axis = vectors.scale(axis, -1)
            negate = not negate
        if negate:
            angle = f"-{angle}"
        turn = template.axis_angle.format(axis=self._vector(axis), angle=angle)
        if rule.local:
            return f"{template.local_turn.format(turn)}  {template.comment} local"
        return f"{template.world_turn.format(turn)}  {template.comment} world"

    def _limit_lines(self, rule: Rule, limit: float, amount: str) -> list[str]:
        """Statements that clamp `amount`, and leave the result in a variable such as `pitch_allowed`."""
        template = self.template
        lines = []
        if rule.turns:
            current = f"{rule.input}_now"
            lines.append(template.assign.format(name=current, value=self._current_angle(rule)))
            max_angle = limit if template.degrees else radians(limit)
            high = f"{self._number(max_angle)} - {current}"
        else:
            high = f"{self._number(limit)} * dt"
        allowed = template.clamp_step.format(amount=amount, low=f"-{high}", high=high)
        lines.append(template.assign.format(name=f"{rule.input}_allowed", value=allowed))
        return lines

    def _current_angle(self, rule: Rule) -> str:
        """An expression for the angle that the rule's limit applies to."""
        sign = rule.axis[:-1]
        if rule.limits_elevation:
            height = self._dot(_AxisPair("-z", "y"))
            rising = self._dot(_AxisPair("y", "y") if rule.local else _AxisPair("z", "z"))
            return sign + self.template.elevation.format(height, rising)
        sine, cosine = ATTITUDE_ARGUMENTS[rule.axis[-1]]
        return sign + self.template.attitude.format(self._dot(sine), self._dot(cosine))

    def _dot(self, axes: _AxisPair) -> str:
        """An expression for the dot product: one component of the camera's rotated axis."""
        world_axis = self.template.system.from_world.vector(DIRECTIONS[axes.world])
        index = max(range(3), key=lambda n: abs(world_axis[n]))
        camera_axis = vectors.scale(DIRECTIONS[axes.camera], world_axis[index])
        rotated = self.template.rotate_vector.format(self._vector(camera_axis))
        return self.template.component.format(vector=rotated, index=index, letter="xyz"[index])

    def _vector(self, vector: Vector) -> str:
        on_engine_axes = self.template.system.from_world.vector(vector)
        return self.template.vector.format(*map(format_precise, on_engine_axes))

    def _number(self, value: float) -> str:
        rounded = float(f"{value:.10g}")
        return self.template.number.format(repr(rounded))
