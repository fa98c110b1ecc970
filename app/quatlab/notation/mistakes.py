"""The usual ways in which a rotation goes wrong on its way from one program to another."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from itertools import product
from math import degrees, pi, radians, tau
from typing import NamedTuple

from quatlab.notation.axes import AxisMap, all_axis_maps
from quatlab.notation.systems import SYSTEMS
from quatlab.rotation import EULER_ORDERS, Quaternion, Vector, euler, vectors
from quatlab.rotation.quaternion import short_way

# From one rotation to those that it may become. There can be several, as it has several sets of angles.
Outcomes = Callable[[Quaternion], list[Quaternion]]
MAX_OUTCOMES = 3
TAIT_BRYAN = EULER_ORDERS[:6]
# One engine for each set of axes, the most common first.
ENGINES = ("unity", "ros", "opengl", "unreal", "blender", "ned", "opencv")
DEGREES_PER_RADIAN = degrees(1)
# Only a turn of more than this many radians may have been written the long way round.
MIN_REVERSIBLE_ANGLE = 1
# Three angles of up to a full turn in radians, taken as degrees, come to under 19°.
MAX_SHRUNKEN_ANGLE = radians(3 * tau)


@dataclass(frozen=True)
class Mistake:
    """One convention mistake, and how to make it and undo it.

    `apply` gives what it can make of a correct rotation, and `fix` what a wrong one may have been.
    One of them is None where going that way would lose the evidence.
    """

    kind: str  # The name of its family.
    explanation: str
    formula: str
    apply: Outcomes | None
    fix: Outcomes | None


@cache
def families() -> list[list[Mistake]]:
    """Every mistake, grouped by cause, the most common first."""
    return [
        _inverse_mistakes(),
        _component_order_mistakes(),
        _unit_mistakes(),
        _axis_mistakes(),
        _euler_order_mistakes(),
    ]


def _one_to_one(
    cause: str,
    explanation: str,
    formula: str,
    apply: Callable[[Quaternion], Quaternion],
    fix: Callable[[Quaternion], Quaternion],
) -> Mistake:
    """A mistake with exactly one outcome in each direction."""
    return Mistake(cause, explanation, formula, lambda q: [apply(q)], lambda q: [fix(q)])


def _inverse_mistakes() -> list[Mistake]:
    """The inverse used in place of the rotation."""
    explanation = (
        "It is the inverse: conjugate the quaternion or transpose the "
        "matrix (rows for columns, or world-to-body)."
    )
    formula = "(w, x, y, z) ← (w, -x, -y, -z)"
    return [_one_to_one("inverse", explanation, formula, Quaternion.conjugate, Quaternion.conjugate)]


def _component_order_mistakes() -> list[Mistake]:
    """xyzw read as wxyz, and the reverse."""

    def xyzw_read_as_wxyz(q: Quaternion) -> Quaternion:
        return Quaternion.from_wxyz(q.xyzw)

    def wxyz_read_as_xyzw(q: Quaternion) -> Quaternion:
        return Quaternion.from_xyzw(q.wxyz)

    template = "Numbers stored as {stored} were read as {read}: move w to the {end} before reading them."
    return [
        _one_to_one(
            "component-order",
            template.format(stored="x, y, z, w", read="w, x, y, z", end="front"),
            "(w, x, y, z) ← (z, w, x, y)",
            apply=xyzw_read_as_wxyz,
            fix=wxyz_read_as_xyzw,
        ),
        _one_to_one(
            "component-order",
            template.format(stored="w, x, y, z", read="x, y, z, w", end="back"),
            "(w, x, y, z) ← (x, y, z, w)",
            apply=wxyz_read_as_xyzw,
            fix=xyzw_read_as_wxyz,
        ),
    ]


def _axis_mistakes() -> list[Mistake]:
    """Numbers used on other axes without being converted. Those between common engines come first.

    A map and its negative do the same to rotations, so 47 maps make 23 mistakes.
    """
    engines = [SYSTEMS[name] for name in ENGINES]
    engine_pairs = sorted(product(engines, engines), key=lambda pair: max(map(engines.index, pair)))
    # Both are keyed by what the map does to a quaternion's x, y, z.
    maps: dict[str, AxisMap] = {}
    examples: dict[str, list[str]] = {}
    for source, target in engine_pairs:
        mapping = source.map_to(target)
        effect = mapping.as_text(mapping.handedness)
        maps.setdefault(effect, mapping)
        examples.setdefault(effect, []).append(f"{source.title} to {target.title}")
    for mapping in all_axis_maps():
        maps.setdefault(mapping.as_text(mapping.handedness), mapping)
    del maps["x, y, z"]

    mistakes = []
    for effect, mapping in maps.items():
        example = ""
        if effect in examples:
            example = ", as from " + " or from ".join(examples[effect][:2])
        explanation = f"The axes differ{example}: take a vector (x, y, z) to ({mapping.as_text()})."
        formula = f"(w, x, y, z) ← (w, {effect})"
        mistakes.append(
            _one_to_one("axes", explanation, formula, apply=mapping.inverse().rotation, fix=mapping.rotation)
        )
    return mistakes


@lru_cache(maxsize=64)
def _euler_solutions(q: Quaternion, order: str) -> list[Vector]:
    """The standard Euler angles about local axes, and the other set, whose middle is past the pole."""
    standard = euler.decompose(q.wxyz, order, intrinsic=True).angles
    first, _, third = standard
    if min(abs(first), abs(third)) < radians(0.5):  # Nobody writes a plain turn with two half turns in it.
        return [standard]
    wrapped = [(angle + pi) % tau - pi for angle in euler.second_solution(order, standard)]
    return [standard, vectors.as_vector(wrapped)]


class _Reordering(NamedTuple):
    """Euler angles that were meant for one order of local turns, and were used in another."""

    intended_order: str
    used_order: str
    indices: tuple[int, ...]  # For each turn of the order used, the index of the angle that it got.

    def inverse(self) -> "_Reordering":
        indices = tuple(self.indices.index(n) for n in range(3))
        return _Reordering(self.used_order, self.intended_order, indices)

    def outcomes(self, q: Quaternion) -> list[Quaternion]:
        i, j, k = self.indices
        return [
            Quaternion(*euler.compose(self.used_order, (angles[i], angles[j], angles[k]), intrinsic=True))
            for angles in _euler_solutions(q, self.intended_order)
        ]

    def as_mistake(self, explanation: str, formula: str) -> Mistake:
        return Mistake("euler-order", explanation, formula, apply=self.outcomes, fix=self.inverse().outcomes)


def _euler_order_mistakes() -> list[Mistake]:
    """Euler angles applied in the wrong order, or about world axes in place of local ones."""
    mistakes: dict[_Reordering, Mistake] = {}

    def add(reordering: _Reordering, explanation: str, formula: str) -> None:
        is_correct = reordering.intended_order == reordering.used_order and reordering.indices == (0, 1, 2)
        if not is_correct and reordering not in mistakes:
            mistakes[reordering] = reordering.as_mistake(explanation, formula)

    # Each axis keeps its angle.
    for intended, used in product(TAIT_BRYAN, TAIT_BRYAN):
        explanation = (
            f"Each axis has the right angle, but they were applied as {_describe_order(used)}: "
            f"apply them as {_describe_order(intended)}."
        )
        indices = tuple(intended.index(axis) for axis in used)
        add(_Reordering(intended, used, indices), explanation, _euler_formula(intended, intended))

    # The list of angles is kept, and is applied about local axes or about world axes.
    for intended, used in product(EULER_ORDERS, EULER_ORDERS):
        if euler.is_proper(intended) != euler.is_proper(used):
            continue
        formula = _euler_formula(intended, "abc")
        frames = {(0, 1, 2): f"local {'-'.join(used)}", (2, 1, 0): f"world {'-'.join(used[::-1])}"}
        for indices, frame in frames.items():
            explanation = (
                f"The angles a, b, c were applied as {frame}: apply them as local {'-'.join(intended)}."
            )
            add(_Reordering(intended, used, indices), explanation, formula)
    return list(mistakes.values())


def _describe_order(order: str) -> str:
    """An order by both of its names: "local z-y-x (world x-y-z)"."""
    return f"local {'-'.join(order)} (world {'-'.join(order[::-1])})"


def _euler_formula(order: str, angle_names: str) -> str:
    """The formula of three local turns: "q ← Rz(a) * Ry(b) * Rx(c)"."""
    factors = [f"R{axis}({angle})" for axis, angle in zip(order, angle_names, strict=True)]
    return "q ← " + " * ".join(factors)


def _unit_mistakes() -> list[Mistake]:
    """Degrees taken as radians, and the reverse, in one angle about an axis or in Euler angles."""
    enlargers: dict[str, Outcomes] = {"the angle": _enlarge_angle}
    for order in reversed(TAIT_BRYAN):
        enlargers[f"Euler angles (local {'-'.join(order)})"] = partial(_enlarge_euler_angles, order)
    mistakes = []
    for angles, enlarge in enlargers.items():
        degrees_as_radians = Mistake(
            "units",
            f"Degrees were taken as radians in {angles}: convert them first.",
            "angle ← angle * pi / 180",
            apply=enlarge,
            fix=None,
        )
        radians_as_degrees = Mistake(
            "units",
            f"Radians were taken as degrees in {angles}: convert them first.",
            "angle ← angle * 180 / pi",
            apply=None,
            fix=partial(_enlarge_if_small, enlarge),
        )
        mistakes += [degrees_as_radians, radians_as_degrees]
    return mistakes


def _enlarge_angle(q: Quaternion) -> list[Quaternion]:
    """q with its angle times 180/π. The angle may have been written either way round: 90 or -270."""
    axis, angle = short_way(q).as_axis_angle()
    angles = [angle]
    if angle > MIN_REVERSIBLE_ANGLE:
        angles.append(angle - tau)
    return [Quaternion.from_axis_angle(axis, DEGREES_PER_RADIAN * written) for written in angles]


def _enlarge_euler_angles(order: str, q: Quaternion) -> list[Quaternion]:
    """q with its Euler angles times 180/π. They may have run from 0 to 360, as Unity reads them back."""
    solutions = _euler_solutions(q, order)
    non_negative = tuple(angle % tau if angle < -1e-6 else angle for angle in solutions[0])
    return [
        Quaternion.from_euler(order, [DEGREES_PER_RADIAN * angle for angle in angles], intrinsic=True)
        for angles in [*solutions, non_negative]
    ]


def _enlarge_if_small(enlarge: Outcomes, q: Quaternion) -> list[Quaternion]:
    """Undo radians taken as degrees. A turn too large to have come from that is left as it is."""
    if q.angle_to(Quaternion.identity()) < MAX_SHRUNKEN_ANGLE:
        return enlarge(q)[:1]
    return [q]
