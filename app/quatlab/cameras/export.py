"""A rule table as an update function, in another engine's language and on its axes."""

from dataclasses import dataclass
from math import radians

from quatlab.cameras.rig import Rig, Rule
from quatlab.cameras.rigs.rules import terms
from quatlab.notation.numbers import precise
from quatlab.notation.systems import SYSTEMS, System
from quatlab.rotation import Vector, vectors
from quatlab.rotation.vectors import DIRECTIONS


@dataclass(frozen=True)
class CodeTemplate:
    system: System
    degrees: bool
    comment: str
    opening: str
    closing: str
    number: str  # These are format strings.
    vector: str
    part: str  # Of a vector, by `letter` or `index`.
    amount: str
    assign: str
    turn: str
    rotated: str
    attitude: str
    elevation: str
    within: str
    local_turn: str
    world_turn: str
    move: str
    normalise: str


CODE_TEMPLATES = {
    "Python": CodeTemplate(
        system=SYSTEMS["opengl"],
        degrees=False,
        comment="#",
        opening="from quatlab import Quaternion\n\n\ndef update(pose, controls, dt):\n"
        "    q = pose.orientation",
        closing="    return pose.turned(q)",
        number="{}",
        vector="({}, {}, {})",
        part="{vector}[{index}]",
        amount="controls.{}",
        assign="{name} = {value}",
        turn="Quaternion.from_axis_angle({axis}, {angle})",
        rotated="q.rotate({})",
        attitude="math.atan2({}, {})",
        elevation="math.asin(min(max({}, -1), 1)) * math.copysign(1, {})",
        within="min(max({amount}, min(0, {low})), max(0, {high}))",
        local_turn="q = q * {}",
        world_turn="q = {} * q",
        move="pose = pose.moved({direction}, {amount})",
        normalise="q = q.normalized()",
    ),
    "GLM": CodeTemplate(
        system=SYSTEMS["glm"],
        degrees=False,
        comment="//",
        opening="#include <cmath>\n#include <glm/gtc/quaternion.hpp>\n\n"
        "struct Controls { float yaw, pitch, roll, right, up, forward; };\n\n"
        "void update(glm::vec3& position, glm::quat& q, Controls controls, float dt) {",
        closing="}",
        number="{}f",
        vector="glm::vec3({}, {}, {})",
        part="{vector}.{letter}",
        amount="controls.{}",
        assign="float {name} = {value};",
        turn="glm::angleAxis({angle}, {axis})",
        rotated="(q * {})",
        attitude="std::atan2({}, {})",
        elevation="std::asin(glm::clamp({}, -1.0f, 1.0f)) * std::copysign(1.0f, {})",
        within="glm::clamp({amount}, glm::min(0.0f, {low}), glm::max(0.0f, {high}))",
        local_turn="q = q * {};",
        world_turn="q = {} * q;",
        move="position += {direction} * {amount};",
        normalise="q = glm::normalize(q);",
    ),
    "Unity": CodeTemplate(
        system=SYSTEMS["unity"],
        degrees=True,
        comment="//",
        opening="void UpdateCamera(float yaw, float pitch, float roll, float right, "
        "float up, float forward, float dt) {\n"
        "    Quaternion q = transform.rotation;",
        closing="    transform.rotation = q;\n}",
        number="{}f",
        vector="new Vector3({}, {}, {})",
        part="{vector}.{letter}",
        amount="{}",
        assign="float {name} = {value};",
        turn="Quaternion.AngleAxis({angle}, {axis})",
        rotated="(q * {})",
        attitude="Mathf.Atan2({}, {}) * Mathf.Rad2Deg",
        elevation="Mathf.Asin(Mathf.Clamp({}, -1f, 1f)) * Mathf.Sign({}) * Mathf.Rad2Deg",
        within="Mathf.Clamp({amount}, Mathf.Min(0f, {low}), Mathf.Max(0f, {high}))",
        local_turn="q = q * {};",
        world_turn="q = {} * q;",
        move="transform.position += {direction} * {amount};",
        normalise="q = q.normalized;",
    ),
    "three.js": CodeTemplate(
        system=SYSTEMS["threejs"],
        degrees=False,
        comment="//",
        opening="function update(camera, controls, dt) {\n    const q = camera.quaternion;",
        closing="}",
        number="{}",
        vector="new THREE.Vector3({}, {}, {})",
        part="{vector}.{letter}",
        amount="controls.{}",
        assign="const {name} = {value};",
        turn="new THREE.Quaternion().setFromAxisAngle({axis}, {angle})",
        rotated="{}.applyQuaternion(q)",
        attitude="Math.atan2({}, {})",
        elevation="Math.asin(THREE.MathUtils.clamp({}, -1, 1)) * ({} < 0 ? -1 : 1)",
        within="THREE.MathUtils.clamp({amount}, Math.min(0, {low}), Math.max(0, {high}))",
        local_turn="q.multiply({});",
        world_turn="q.premultiply({});",
        move="camera.position.addScaledVector({direction}, {amount});",
        normalise="q.normalize();",
    ),
}
# For `turning.attitude`: the body's vector and the world's axis whose product is the sine, and the cosine.
ATTITUDES = {"x": (("-z", "y"), ("y", "y")), "y": (("x", "-z"), ("x", "x")), "z": (("x", "y"), ("y", "y"))}


def update_function(rig: Rig, dialect: CodeTemplate) -> str:
    unit = "degrees" if dialect.degrees else "radians"
    remarks = [
        f"The inputs are this frame's amounts, in {unit} and metres: multiply keys by dt, never the mouse.",
        "Positive yaw turns left (so negate the mouse's x), pitch looks up, and roll lifts the right side.",
        "A call is one step. quatlab takes 960 a second, so that the frame rate cannot bend the path.",
        *["It does not take out roll that the camera already has, so start it level."] * _never_rolls(rig),
        *["Smoothing and auto-level are not included."] * bool(rig.smoothing or rig.auto_level),
    ]
    body = [line for rule in rig.rules if rule.gain for line in _Writer(dialect).lines(rule)]
    body += [dialect.normalise] * rig.renormalise
    imports = ["import math\n"] * any("math." in line for line in body)
    lines = [*(f"{dialect.comment} {remark}" for remark in remarks), *imports, dialect.opening]
    return "\n".join([*lines, *(f"    {line}" for line in body), dialect.closing, ""])


def _never_rolls(rig: Rig) -> bool:
    return terms(rig.rules) == ["yaw", "q", "pitch"]


@dataclass(frozen=True)
class _Writer:
    dialect: CodeTemplate

    def lines(self, rule: Rule) -> list[str]:
        dialect, axis, lines = self.dialect, DIRECTIONS[rule.axis], []
        amount = dialect.amount.format(rule.input)
        amount += "" if rule.gain == 1 else f" * {self._number(rule.gain)}"
        if rule.limit is not None:
            lines, amount = self._limited(rule, rule.limit, amount), f"{rule.input}_allowed"
        if not rule.turns:
            direction = dialect.rotated.format(self._vector(axis)) if rule.local else self._vector(axis)
            return [*lines, dialect.move.format(direction=direction, amount=amount)]
        axes = dialect.system.from_world
        if sum(axes.vector(axis)) < 0:  # About a positive axis, which is easier to read.
            axis, backward = vectors.scale(axis, -1), axes.handedness > 0
        else:
            backward = axes.handedness < 0
        turn = dialect.turn.format(axis=self._vector(axis), angle="-" * backward + amount)
        line = (dialect.local_turn if rule.local else dialect.world_turn).format(turn)
        return [*lines, f"{line}  {dialect.comment} {'local' if rule.local else 'world'}"]

    def _limited(self, rule: Rule, limit: float, amount: str) -> list[str]:
        dialect, now = self.dialect, f"{rule.input}_now"
        bound = self._number(radians(limit) if rule.turns and not dialect.degrees else limit)
        rest = f" - {now}" if rule.turns else " * dt"
        allowed = dialect.within.format(amount=amount, low=f"-{bound}{rest}", high=f"{bound}{rest}")
        lines = [dialect.assign.format(name=f"{rule.input}_allowed", value=allowed)]
        if rule.turns:
            formula, pairs = dialect.attitude, ATTITUDES[rule.axis[-1]]
            if rule.limits_elevation:
                formula, pairs = dialect.elevation, (("-z", "y"), ("y", "y") if rule.local else ("z", "z"))
            angle = formula.format(*(self._along(*pair) for pair in pairs))
            lines.insert(0, dialect.assign.format(name=now, value=rule.axis[:-1] + angle))
        return lines

    def _along(self, own: str, world: str) -> str:
        """How far one of the camera's own axes points along one of the world's."""
        direction = self.dialect.system.from_world.vector(DIRECTIONS[world])
        index = max(range(3), key=lambda n: abs(direction[n]))
        turned = self.dialect.rotated.format(self._vector(vectors.scale(DIRECTIONS[own], direction[index])))
        return self.dialect.part.format(vector=turned, index=index, letter="xyz"[index])

    def _vector(self, vector: Vector) -> str:
        return self.dialect.vector.format(*map(precise, self.dialect.system.from_world.vector(vector)))

    def _number(self, value: float) -> str:
        return self.dialect.number.format(repr(float(f"{value:.10g}")))
