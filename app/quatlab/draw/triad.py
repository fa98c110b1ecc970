"""The small axes in the corner. Each end is a button that looks along that axis."""

from math import dist
from typing import NamedTuple

from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Point
from quatlab.draw.drawlist import Label, TextRun, View
from quatlab.draw.palette import Palette, mixed
from quatlab.notation.axes import AxisMap
from quatlab.rotation import Vector, vectors

ARM, KNOB, MARGIN = 36.0, 21.0, 64.0


class End(NamedTuple):
    depth: float
    axis: int
    positive: bool
    direction: Vector
    place: Point


def _middle(size: Point) -> Point:
    return size[0] - MARGIN, size[1] - MARGIN


def ends(pose: Pose, size: Point, axes: AxisMap) -> list[End]:
    """All six, the farthest first."""
    (x, y), right, up, forward = _middle(size), pose.right, pose.up, pose.forward
    found = []
    for index, axis in enumerate(axes.basis):
        for sign in (1, -1):
            way = vectors.scale(axis, sign)
            place = x + ARM * vectors.dot(way, right), y - ARM * vectors.dot(way, up)
            found.append(End(vectors.dot(way, forward), index, sign > 0, way, place))
    return sorted(found, reverse=True)


def pick(pose: Pose, size: Point, axes: AxisMap, pointer: Point) -> Vector | None:
    return next(
        (end.direction for end in ends(pose, size, axes)[::-1] if dist(end.place, pointer) <= KNOB / 2 + 1),
        None,
    )


def draw(overlay: View, pose: Pose, size: Point, axes: AxisMap, palette: Palette, lit: Vector | None) -> None:
    knobs = ends(pose, size, axes)
    for order, end in enumerate(knobs):
        colour, place = palette.axes[end.axis], (*end.place, 0.0)
        if end.direction == lit:
            overlay.dot(place, palette.text, KNOB + 4)
        if not end.positive:
            overlay.dot(place, mixed(colour, palette.sky, 0.3), KNOB - 5)
            overlay.dot(place, mixed(colour, palette.sky, 0.8), KNOB - 8)
            continue
        overlay.line([(*_middle(size), 0.0), place], colour, 2.2)
        overlay.dot(place, colour, KNOB)
        if all(dist(end.place, nearer.place) > 0.6 * KNOB for nearer in knobs[order + 1 :]):
            letter = TextRun("xyz"[end.axis], palette.panel, 15, bold=True)
            overlay.labels.append(Label((letter,), place, align=(0.5, 0.6), halo=False))
