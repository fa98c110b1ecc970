"""Arrows, arcs, points and circles."""

from math import hypot, tau

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.annotator import AxisAngleTurn
from quatlab.draw.palette import faded
from quatlab.lessons.canvas import ONE, ZERO, Canvas
from quatlab.rotation import ORIGIN, Z_AXIS, Quaternion, Vector, vectors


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
) -> None:
    """An axis, and the arc swept by the point `through`, or by an axis of a body that begins as `start`."""
    rotation = AxisAngleTurn(canvas.scene_object("", start, at), _unit_axis(canvas, axis), angle.w)
    if abs(angle.w) > 1e-4:
        traced_point = canvas.position(through) if abs(through) else None
        canvas.annotator.draw_swept_arc(rotation, canvas.colour(colour), traced_point)
    if name and not canvas.plane:
        canvas.annotator.draw_axis_arrow(rotation, canvas.colour(colour), name)


def vector(
    canvas: Canvas, to: Quaternion = ZERO, start: Quaternion = ZERO, colour: str = "point", name: str = ""
) -> None:
    """An arrow."""
    tail = canvas.position(start)
    tip = canvas.position(to)
    if hypot(*vectors.subtract(tip, tail)) > 1e-6:
        primitives.arrow(canvas.view, tail, tip, canvas.colour(colour), 4)
    if name:
        may_cover_an_axis = min(abs(tip[0]), abs(tip[1])) < 0.05
        runs = canvas.label_runs(name, colour)
        primitives.label_beyond(canvas.view, tail, tip, *runs, aside=may_cover_an_axis)


def line(canvas: Canvas, to: Quaternion = ZERO, start: Quaternion = ZERO, colour: str = "muted") -> None:
    """A dashed line."""
    points = np.linspace(canvas.position(start), canvas.position(to), 24)
    canvas.view.dashes(points, canvas.colour(colour), 1.8)


def point(canvas: Canvas, at: Quaternion = ZERO, colour: str = "point", name: str = "") -> None:
    """A dot."""
    position = canvas.position(at)
    canvas.view.dot(position, canvas.colour(colour), 14, hidden=0.8)
    if name:
        primitives.label_beyond(canvas.view, ORIGIN, position, *canvas.label_runs(name, colour), aside=True)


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
