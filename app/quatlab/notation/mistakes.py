"""The usual ways in which a rotation goes wrong on its way from one program to another."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from itertools import product
from math import degrees, pi, radians, tau

from quatlab.notation.axes import AxisMap, all_axis_maps
from quatlab.notation.systems import SYSTEMS
from quatlab.rotation import EULER_ORDERS, Quaternion, Vector, euler, vectors

Outcomes = Callable[[Quaternion], list[Quaternion]]
TAIT_BRYAN = EULER_ORDERS[:6]
# One engine for each set of axes, the most often met first.
ENGINES = ("unity", "ros", "opengl", "unreal", "blender", "ned", "opencv")


@dataclass(frozen=True)
class Mistake:
    """`commit` gives what it can make of a right rotation, and `mend` what a wrong one may have been.

    One of them is None where that way would lose the evidence.
    """

    cause: str
    words: str
    formula: str
    apply: Outcomes | None
    fix: Outcomes | None


def _one_to_one(
    cause: str,
    words: str,
    formula: str,
    commit: Callable[[Quaternion], Quaternion],
    mend: Callable[[Quaternion], Quaternion],
) -> Mistake:
    return Mistake(cause, words, formula, lambda q: [commit(q)], lambda q: [mend(q)])


def _w_to_front(q: Quaternion) -> Quaternion:
    return Quaternion.from_wxyz(q.xyzw)


def _w_to_back(q: Quaternion) -> Quaternion:
    return Quaternion.from_xyzw(q.wxyz)


def _component_order() -> list[Mistake]:
    words = "Numbers stored as {} were read as {}: move w to the {}."
    first, last = "w, x, y, z", "x, y, z, w"
    return [
        _one_to_one("component-order", words.format(last, first, "front before reading them"),
                    "(w, x, y, z) ← (z, w, x, y)", _w_to_front, _w_to_back),
        _one_to_one("component-order", words.format(first, last, "back before reading them"),
                    "(w, x, y, z) ← (x, y, z, w)", _w_to_back, _w_to_front),
    ]  # fmt: skip


def _inverse() -> list[Mistake]:
    words = (
        "It is the inverse: conjugate the quaternion or transpose the "
        "matrix (rows for columns, or world-to-body)."
    )
    return [
        _one_to_one(
            "inverse", words, "(w, x, y, z) ← (w, -x, -y, -z)", Quaternion.conjugate, Quaternion.conjugate
        )
    ]


def _axes() -> list[Mistake]:
    """A map and its negative do the same to rotations, so 47 maps make 23 slips."""
    engines = [SYSTEMS[name] for name in ENGINES]
    pairs: dict[str, list[str]] = {}
    maps: dict[str, AxisMap] = {}
    for source, target in sorted(product(engines, engines), key=lambda pair: max(map(engines.index, pair))):
        mapping = source.map_to(target)
        maps.setdefault(mapping.as_text(mapping.handedness), mapping)
        pairs.setdefault(mapping.as_text(mapping.handedness), []).append(f"{source.title} to {target.title}")
    for mapping in all_axis_maps():
        maps.setdefault(mapping.as_text(mapping.handedness), mapping)
    del maps["x, y, z"]
    slips = []
    for spelled, mapping in maps.items():
        known = f", as from {' or from '.join(pairs[spelled][:2])}" if spelled in pairs else ""
        words = f"The axes differ{known}: take a vector (x, y, z) to ({mapping.as_text()})."
        formula = f"(w, x, y, z) ← (w, {spelled})"
        slips.append(_one_to_one("axes", words, formula, mapping.inverse().rotation, mapping.rotation))
    return slips


@lru_cache(maxsize=64)
def _solutions(q: Quaternion, order: str) -> list[Vector]:
    """The standard Euler angles about local axes, and the other set, whose middle is past the pole."""
    a, b, c = euler.decompose(q.wxyz, order, True).angles
    if min(abs(a), abs(c)) < radians(0.5):  # Nobody writes a plain turn with two half turns in it.
        return [(a, b, c)]
    other = (a + pi, -b if order[0] == order[2] else pi - b, c + pi)
    return [(a, b, c), vectors.as_vector([(angle + pi) % tau - pi for angle in other])]


def _reordered(old: str, new: str, places: tuple[int, ...], q: Quaternion) -> list[Quaternion]:
    return [
        Quaternion(*euler.compose(new, (angles[places[0]], angles[places[1]], angles[places[2]]), True))
        for angles in _solutions(q, old)
    ]


def _euler_order() -> list[Mistake]:
    """Each axis keeps its angle, or else the list of angles is kept, for local or for world axes."""
    found: dict[tuple[str, str, tuple[int, ...]], tuple[str, str]] = {}
    for right, wrong in product(TAIT_BRYAN, TAIT_BRYAN):
        words = (
            f"Each axis has the right angle, but they were applied as {_named(wrong)}: "
            f"apply them as {_named(right)}."
        )
        found[right, wrong, tuple(map(right.index, wrong))] = words, f"q ← {_product(right, right)}"
    for right, wrong in product(EULER_ORDERS, EULER_ORDERS):
        if (right in TAIT_BRYAN) != (wrong in TAIT_BRYAN):
            continue
        for places, used in (
            ((0, 1, 2), f"local {'-'.join(wrong)}"),
            ((2, 1, 0), f"world {'-'.join(wrong[::-1])}"),
        ):
            words = f"The angles a, b, c were applied as {used}: apply them as local {'-'.join(right)}."
            found.setdefault((right, wrong, places), (words, f"q ← {_product(right, 'abc')}"))
    return [
        Mistake(
            "euler-order",
            *texts,
            partial(_reordered, right, wrong, places),
            partial(_reordered, wrong, right, tuple(map(places.index, range(3)))),
        )
        for (right, wrong, places), texts in found.items()
        if (right, places) != (wrong, (0, 1, 2))
    ]


def _named(order: str) -> str:
    return f"local {'-'.join(order)} (world {'-'.join(order[::-1])})"


def _product(order: str, angles: str) -> str:
    return " * ".join(f"R{axis}({angle})" for axis, angle in zip(order, angles, strict=True))


def _rescaled_turn(factor: float, q: Quaternion) -> list[Quaternion]:
    """The angle may have been written either way round: 90 or -270."""
    axis, angle = (-q if q.w < 0 else q).as_axis_angle()
    return [
        Quaternion.from_axis_angle(axis, factor * turn) for turn in (angle, angle - tau)[: 1 + (angle > 1)]
    ]


def _rescaled_angles(order: str, factor: float, q: Quaternion) -> list[Quaternion]:
    """Also with the angles from 0 to 360, as Unity reads them back."""
    solutions = _solutions(q, order)
    written = [*solutions, tuple(angle % tau if angle < -1e-6 else angle for angle in solutions[0])]
    return [Quaternion.from_euler(order, [factor * angle for angle in angles], True) for angles in written]


def _units() -> list[Mistake]:
    places: dict[str, Callable[[float, Quaternion], list[Quaternion]]] = {"the angle": _rescaled_turn}
    for order in TAIT_BRYAN[::-1]:
        places[f"Euler angles (local {'-'.join(order)})"] = partial(_rescaled_angles, order)
    slips = []
    for what, rescaled in places.items():
        words = "{} were taken as {} in " + what + ": convert them first."
        enlarge = partial(rescaled, degrees(1))
        slips.append(
            Mistake("units", words.format("Degrees", "radians"), "angle ← angle * pi / 180", enlarge, None)
        )
        slips.append(
            Mistake(
                "units",
                words.format("Radians", "degrees"),
                "angle ← angle * 180 / pi",
                None,
                partial(_if_small, enlarge),
            )
        )
    return slips


def _if_small(enlarge: Outcomes, q: Quaternion) -> list[Quaternion]:
    """Three angles of a full turn in radians come to under 19 as degrees; a larger turn has another cause."""
    return enlarge(q)[:1] if q.angle_to(Quaternion.identity()) < radians(3 * tau) else [q]


@cache
def families() -> list[list[Mistake]]:
    """The slips of each cause, the commonest first."""
    return [_inverse(), _component_order(), _units(), _axes(), _euler_order()]
