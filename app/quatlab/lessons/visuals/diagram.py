"""Arrows, arcs, points and circles."""

from math import hypot, tau

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.annotations import AxisAngleTurn
from quatlab.draw.palette import faded
from quatlab.lessons.canvas import ONE, ZERO, Canvas
from quatlab.rotation import ORIGIN, Z_AXIS, Quaternion, Vector, vectors


def _direction(canvas: Canvas, axis: Quaternion) -> Vector:
    return Z_AXIS if canvas.plane else vectors.unit(canvas.point(axis), "The axis")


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
    swept = AxisAngleTurn(canvas.posed("", start, at), _direction(canvas, axis), angle.w)
    if abs(angle.w) > 1e-4:
        canvas.pen.swept_arc(swept, canvas.colour(colour), canvas.point(through) if abs(through) else None)
    if name and not canvas.plane:
        canvas.pen.axis_arrow(swept, canvas.colour(colour), name)


def vector(
    canvas: Canvas, to: Quaternion = ZERO, start: Quaternion = ZERO, colour: str = "point", name: str = ""
) -> None:
    """An arrow."""
    tail, tip = canvas.point(start), canvas.point(to)
    if hypot(*vectors.subtract(tip, tail)) > 1e-6:
        primitives.arrow(canvas.pen.view, tail, tip, canvas.colour(colour), 4)
    if name:
        primitives.label_beyond(
            canvas.pen.view, tail, tip, *canvas.words(name, colour), aside=min(map(abs, tip[:2])) < 0.05
        )


def line(canvas: Canvas, to: Quaternion = ZERO, start: Quaternion = ZERO, colour: str = "muted") -> None:
    """A dashed line."""
    canvas.pen.view.dashes(np.linspace(canvas.point(start), canvas.point(to), 24), canvas.colour(colour), 1.8)


def point(canvas: Canvas, at: Quaternion = ZERO, colour: str = "point", name: str = "") -> None:
    """A dot."""
    view, place = canvas.pen.view, canvas.point(at)
    view.dot(place, canvas.colour(colour), 14, hidden=0.8)
    if name:
        primitives.label_beyond(view, ORIGIN, place, *canvas.words(name, colour), aside=True)


def circle(
    canvas: Canvas,
    axis: Quaternion = ZERO,
    through: Quaternion = ZERO,
    colour: str = "muted",
    filled: bool = False,
) -> None:
    """The path of a point round an axis."""
    view, direction, place, ink = (
        canvas.pen.view,
        _direction(canvas, axis),
        canvas.point(through),
        canvas.colour(colour),
    )
    hub = vectors.scale(direction, vectors.dot(place, direction))
    rim = primitives.arc_points(hub, direction, vectors.subtract(place, hub), tau)
    if filled:
        view.fan(hub, rim, faded(ink, 0.08), faded(ink, 0.25))
        primitives.curved_arrow(view, rim[:-3], ink, 2.6)
    else:
        view.dashes(rim, faded(ink, 0.8), 1.5)
