"""The unit quaternions, projected from -1 into ordinary space."""

from math import tau

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.drawlist import TextRun, segments
from quatlab.draw.palette import Colour, faded
from quatlab.lessons.canvas import ONE, Canvas
from quatlab.rotation import ORIGIN, Array, Quaternion, vectors

SCALE, REACH = 1.25, 4.6
AROUND = np.linspace(0, tau, 145)[:, None]


def projected(points: Array) -> Array:
    """1 lands at the middle, the pure quaternions on a sphere, and -1 infinitely far away."""
    places: Array = SCALE * points[..., 1:] / np.maximum(1 + points[..., :1], 1e-9)
    return places


def _circle(canvas: Canvas, a: Array, b: Array, colour: Colour, width: float) -> None:
    """The great circle through two unit quaternions at right angles. It fades as it runs off to infinity."""
    points = np.cos(AROUND) * a + np.sin(AROUND) * b
    places = projected(points)
    strength = np.clip(2.2 * (1 - np.linalg.norm(places, axis=1) / REACH), 0, 1) * (points[:, 0] > -0.99)
    rows = segments(places[:-1], places[1:], colour, width, hidden=0)
    rows[:, 9] *= strength[:-1]
    rows[:, 13] *= strength[1:]
    canvas.pen.view.strokes.append(rows[(strength[:-1] > 0) & (strength[1:] > 0)])


def projection(
    canvas: Canvas, left: Quaternion = ONE, right: Quaternion = ONE, fibres: str = "none", names: bool = True
) -> None:
    """The six great circles through 1, i, j and k, after each point p has become left * p * right."""
    view, palette = canvas.pen.view, canvas.pen.palette
    one, *units = moved = (left.normalized().left_matrix() @ right.normalized().right_matrix()).T
    if fibres != "none":
        _fibres(canvas, fibres, moved.T)
    for index, colour in enumerate(palette.axes):
        _circle(canvas, one, units[index], colour, 3)
        _circle(canvas, units[index - 2], units[index - 1], faded(colour, 0.75), 1.8)
        for height in (-0.5, 0.5):
            small = (
                0.75**0.5 * (np.cos(AROUND) * units[index - 2] + np.sin(AROUND) * units[index - 1])
                + height * units[index]
            )
            near = np.linalg.norm(places := projected(small), axis=1) < REACH
            view.strokes.append(
                segments(places[:-1], places[1:], faded(palette.muted, 0.22), 1, 0)[near[:-1] & near[1:]]
            )
    marked = [(one, "1", palette.turn), (-one, "−1", palette.turn)]
    marked += [
        (sign * unit, "−" * (sign < 0) + name, colour)
        for unit, name, colour in zip(units, "ijk", palette.axes, strict=True)
        for sign in (1, -1)
    ]
    for point, name, colour in marked:
        if point[0] > -0.8:
            place = vectors.as_vector(projected(point))
            view.dot(place, colour, 9 if name.startswith("−") else 14)
            if names:
                primitives.label_beyond(view, ORIGIN, place, TextRun(name, colour, 21, bold=True), aside=True)


def _fibres(canvas: Canvas, fibres: str, move: Array) -> None:
    """The circles along which multiplying by a turn about i slides every point, with a bead on each."""
    on_left = fibres == "left"
    axis, across = Quaternion(0, 1, 0, 0), Quaternion(0, 0, 1, 0)
    for step in range(10):
        start = 0.28 + 0.96 * (axis * (step * tau / 10)).exp() * across
        a, b = np.array(start.wxyz), np.array((axis * start if on_left else start * axis).wxyz)
        _circle(canvas, a, b, faded(canvas.colour("a" if on_left else "b"), 0.45), 1.2)
        canvas.pen.view.dot(projected(move @ a), canvas.colour("a" if on_left else "b"), 7)
