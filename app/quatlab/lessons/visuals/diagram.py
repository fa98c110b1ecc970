"""Arrows, arcs, points, curves and frames."""

from functools import lru_cache
from math import hypot, tau

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.annotator import AXIS_ARROW_LENGTH, AxisAngleTurn, circle_of_travel
from quatlab.draw.drawlist import Label
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import faded
from quatlab.lessons.canvas import IDENTITY, ONE, ZERO, Canvas, Grip, Unevaluated
from quatlab.lessons.functions import evaluate, scalar, variables_in
from quatlab.lessons.matrices import transform_points
from quatlab.notation.calculator import Result
from quatlab.notation.expressions.values import Numbers
from quatlab.rotation import ORIGIN, Z_AXIS, Quaternion, Vector, vectors

SHORT_ARC = 0.2  # In radians.
CURVE_POINTS = 49
CURVE_VARIABLE = "u"
NO_CURVE = Unevaluated("0")
ANGLE = "angle"  # As an arc's label, this stands for its angle.
# The corners of three rectangles, which make a letter F inside the unit square.
LETTER_F = ((0.2, 0.12, 0.36, 0.88), (0.36, 0.72, 0.8, 0.88), (0.36, 0.42, 0.66, 0.57))


def _unit_axis(canvas: Canvas, axis: Quaternion) -> Vector:
    """The direction of an axis. In a flat view, every turn is about the plane's normal."""
    return Z_AXIS if canvas.plane else vectors.unit(canvas.position(axis), "The axis")


def turn(
    canvas: Canvas,
    axis: Quaternion = ZERO,
    angle: Quaternion = ZERO,
    start: Quaternion = ONE,
    at: Quaternion = ZERO,
    through: Quaternion = ZERO,
    colour: str = "turn",
    name: str = "axis",
    label: str = ANGLE,
) -> None:
    """An axis, and the arc swept by the point `through`, or by an axis of a body that begins as `start`.

    Its grips are the arc, and the tip of the axis.
    """
    annotator = canvas.annotator
    rotation = AxisAngleTurn(canvas.scene_object("", start, at), _unit_axis(canvas, axis), angle.w)
    traced_point = canvas.position(through) if abs(through) else annotator.default_arc_start(rotation)
    if abs(angle.w) > 1e-4:
        runs = None if label == ANGLE else canvas.label_runs(label, colour)
        annotator.draw_swept_arc(rotation, canvas.colour(colour), traced_point, runs)
    if name and not canvas.plane:
        annotator.draw_axis_arrow(rotation, canvas.colour(colour), canvas.label_runs(name, colour))

    pivot = rotation.before.pivot
    anticlockwise = angle.w * annotator.axes.handedness
    centre, radial = circle_of_travel(rotation, traced_point)
    swept = primitives.arc_points(centre, rotation.axis, radial, -min(max(anticlockwise, -tau), tau))
    matrix = Quaternion.from_axis_angle(rotation.axis, anticlockwise).as_matrix4(pivot)
    track = primitives.arc_points(centre, rotation.axis, radial, tau) if abs(angle.w) < SHORT_ARC else None
    canvas.grips.append(Grip(matrix, traced_point, swept, track=track))
    canvas.grips.append(Grip.at(vectors.add(pivot, vectors.scale(rotation.axis, AXIS_ARROW_LENGTH))))


def vector(
    canvas: Canvas,
    to: Quaternion = ZERO,
    start: Quaternion = ZERO,
    colour: str = "point",
    name: str = "",
    beside: bool = False,
) -> None:
    """An arrow, whose tip is its grip. Its name is at the tip, or `beside` its middle."""
    tail = canvas.position(start)
    tip = canvas.position(to)
    has_length = hypot(*vectors.subtract(tip, tail)) > 1e-6
    if has_length:
        primitives.arrow(canvas.view, tail, tip, canvas.colour(colour), 4)
    if name and beside and has_length:
        primitives.label_arc(canvas.view, ORIGIN, np.linspace(tail, tip, 3), *canvas.label_runs(name, colour))
    elif name and not beside:
        may_cover_an_axis = min(abs(tip[0]), abs(tip[1])) < 0.05
        runs = canvas.label_runs(name, colour)
        primitives.label_beyond(canvas.view, tail, tip, *runs, aside=may_cover_an_axis)
    canvas.grips.append(Grip.at(tip))


def line(canvas: Canvas, to: Quaternion = ZERO, start: Quaternion = ZERO, colour: str = "muted") -> None:
    """A dashed line."""
    points = np.linspace(canvas.position(start), canvas.position(to), 24)
    canvas.view.dashes(points, canvas.colour(colour), 1.8)


def point(canvas: Canvas, at: Quaternion = ZERO, colour: str = "point", name: str = "") -> None:
    """A dot, which is its own grip."""
    position = canvas.position(at)
    canvas.view.dot(position, canvas.colour(colour), 14, hidden=0.8)
    runs = canvas.label_runs(name, colour)
    if runs and canvas.plot:
        canvas.view.labels.append(Label(tuple(runs), position, offset_direction=(0, -1)))
    elif runs:
        primitives.label_beyond(canvas.view, ORIGIN, position, *runs, aside=True)
    canvas.grips.append(Grip.at(position))


def circle(
    canvas: Canvas,
    axis: Quaternion = ZERO,
    through: Quaternion = ZERO,
    colour: str = "muted",
    filled: bool = False,
) -> None:
    """The path of a point round an axis."""
    view = canvas.view
    direction = _unit_axis(canvas, axis)
    position = canvas.position(through)
    rgba = canvas.colour(colour)
    centre = vectors.scale(direction, vectors.dot(position, direction))
    rim = primitives.arc_points(centre, direction, vectors.subtract(position, centre), tau)
    if filled:
        view.fan(centre, rim, faded(rgba, 0.08), faded(rgba, 0.25))
        primitives.curved_arrow(view, rim[:-3], rgba, 2.6)
    else:
        view.dashes(rim, faded(rgba, 0.8), 1.5)


def curve(
    canvas: Canvas,
    at: Unevaluated = NO_CURVE,
    start: Quaternion = ZERO,
    to: Quaternion = ONE,
    colour: str = "turn",
) -> None:
    """The path of the point `at`, as its variable u goes from `start` to `to`."""
    used = tuple((name, canvas.variables[name]) for name in variables_in(at, canvas.variables))
    points = [canvas.position(q) for q in _curve_points(at, used, start.w, to.w)]
    canvas.view.line(points, canvas.colour(colour), 3)


@lru_cache(maxsize=32)
def _curve_points(
    at: str, used: tuple[tuple[str, Result], ...], start: float, end: float
) -> list[Quaternion]:
    variables = dict(used)
    steps = np.linspace(start, end, CURVE_POINTS).tolist()
    return [evaluate(at, variables | {CURVE_VARIABLE: scalar(u)}) for u in steps]


def frame(
    canvas: Canvas,
    q: Quaternion = ONE,
    at: Quaternion = ZERO,
    size: Quaternion = ONE,
    colour: str = "ghost",
    name: str = "",
) -> None:
    """Three axes, or two in a flat view, each in its own colour unless one is given.

    `name` is their subscript. Its grips are the origin, and the tips of x, y and z.
    """
    origin = canvas.position(at)
    canvas.grips.append(Grip.at(origin))
    for letter, axis in zip("xyz", q.normalized().as_matrix().T, strict=True):
        tip = canvas.position(at + size.w * Quaternion(0, *axis))
        canvas.grips.append(Grip.at(tip))
        if letter == "z" and canvas.plane:
            continue
        axis_colour = letter if colour == "ghost" else colour
        primitives.arrow(canvas.view, origin, tip, canvas.colour(axis_colour), 3, hidden=0.3)
        if name:
            runs = canvas.label_runs(f"${letter}_{{{name}}}$" if name != "'" else f"${letter}'$", axis_colour)
            primitives.label_beyond(canvas.view, origin, tip, *runs)


def square(canvas: Canvas, transform: Numbers = IDENTITY, colour: str = "a") -> None:
    """The unit square of the xy plane after a transform, with a letter F on it to show any mirroring."""
    matrix = canvas.transform(transform)
    rgba = canvas.colour(colour)
    outline = transform_points(matrix, Box(0, 0, 1, 1).outline())
    canvas.view.polygon(outline, faded(rgba, 0.14))
    canvas.view.line(outline, faded(rgba, 0.7), 1.5)
    for left, bottom, right, top in LETTER_F:
        corners = Box(left, bottom, right - left, top - bottom).outline()
        canvas.view.polygon(transform_points(matrix, corners), faded(rgba, 0.7))
