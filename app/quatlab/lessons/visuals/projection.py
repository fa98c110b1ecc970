"""The unit quaternions, projected stereographically from -1 into ordinary space."""

from math import tau

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.drawlist import TextRun, segments
from quatlab.draw.palette import Colour, faded
from quatlab.lessons.canvas import ONE, Canvas
from quatlab.rotation import ORIGIN, Array, Quaternion, vectors

SPHERE_RADIUS = 1.25  # Where the pure quaternions land.
MAX_RADIUS = 4.6  # Lines end here, on their way to infinity.
CIRCLE_ANGLES = np.linspace(0, tau, 145)[:, None]
FIBRE_COUNT = 10
# Columns of the rows that `segments` gives.
START_ALPHA = 9
END_ALPHA = 13


def _stereographic(points: Array) -> Array:
    """Project rows of wxyz. 1 lands at the origin, the pure quaternions on a sphere, and -1 at infinity."""
    positions: Array = SPHERE_RADIUS * points[..., 1:] / np.maximum(1 + points[..., :1], 1e-9)
    return positions


def _great_circle(a: Array, b: Array) -> Array:
    """Points round the great circle through two unit quaternions at right angles."""
    points: Array = np.cos(CIRCLE_ANGLES) * a + np.sin(CIRCLE_ANGLES) * b
    return points


def _draw_great_circle(canvas: Canvas, a: Array, b: Array, colour: Colour, width: float) -> None:
    """Draw the great circle through `a` and `b`. It fades as it runs off to infinity."""
    points = _great_circle(a, b)
    positions = _stereographic(points)
    alpha = np.clip(2.2 * (1 - np.linalg.norm(positions, axis=1) / MAX_RADIUS), 0, 1)
    alpha[points[:, 0] <= -0.99] = 0  # -1 itself has no vector part, so it would be drawn at the origin.
    rows = segments(positions[:-1], positions[1:], colour, width, hidden=0)
    rows[:, START_ALPHA] *= alpha[:-1]
    rows[:, END_ALPHA] *= alpha[1:]
    visible = alpha > 0
    canvas.view.strokes.append(rows[visible[:-1] & visible[1:]])


def _draw_parallels(canvas: Canvas, a: Array, b: Array, pole: Array) -> None:
    """Draw faint circles of latitude, 30° to each side of the great circle through `a` and `b`."""
    colour = faded(canvas.palette.muted, 0.22)
    for height in (-0.5, 0.5):
        radius = (1 - height**2) ** 0.5
        positions = _stereographic(radius * _great_circle(a, b) + height * pole)
        visible = np.linalg.norm(positions, axis=1) < MAX_RADIUS
        rows = segments(positions[:-1], positions[1:], colour, 1, hidden=0)
        canvas.view.strokes.append(rows[visible[:-1] & visible[1:]])


def _draw_opposite_points(canvas: Canvas, point: Array, name: str, colour: Colour, labelled: bool) -> None:
    """Draw a dot at a point, and a smaller one at its negative."""
    for wxyz, label, diameter in ((point, name, 14), (-point, f"−{name}", 9)):
        if wxyz[0] > -0.8:  # Nearer to -1, it is too far out.
            position = vectors.as_vector(_stereographic(wxyz))
            canvas.view.dot(position, colour, diameter)
            if labelled:
                run = TextRun(label, colour, 21, bold=True)
                primitives.label_beyond(canvas.view, ORIGIN, position, run, aside=True)


def _draw_fibres(canvas: Canvas, on_left: bool, transform: Array) -> None:
    """Draw the circles along which multiplying by a turn about i slides every point, with a dot on each."""
    colour = canvas.colour("a" if on_left else "b")
    i = Quaternion(0, 1, 0, 0)
    j = Quaternion(0, 0, 1, 0)
    for index in range(FIBRE_COUNT):
        start = 0.28 + 0.96 * (i * (index * tau / FIBRE_COUNT)).exp() * j  # Unit: 0.28² + 0.96² is 1.
        quarter_round = i * start if on_left else start * i
        start_wxyz = np.array(start.wxyz)
        _draw_great_circle(canvas, start_wxyz, np.array(quarter_round.wxyz), faded(colour, 0.45), 1.2)
        canvas.view.dot(_stereographic(transform @ start_wxyz), colour, 7)


def projection(
    canvas: Canvas, left: Quaternion = ONE, right: Quaternion = ONE, fibres: str = "none", names: bool = True
) -> None:
    """The six great circles through 1, i, j and k, after each point p has become left * p * right."""
    palette = canvas.palette
    transform = left.normalized().left_matrix() @ right.normalized().right_matrix()
    one, *units = transform.T  # Its columns are where 1, i, j and k go.
    if fibres != "none":
        _draw_fibres(canvas, fibres == "left", transform)
    for index, colour in enumerate(palette.axes):
        unit = units[index]
        second = units[(index + 1) % 3]
        third = units[(index + 2) % 3]
        _draw_great_circle(canvas, one, unit, colour, 3)
        _draw_great_circle(canvas, second, third, faded(colour, 0.75), 1.8)
        _draw_parallels(canvas, second, third, pole=unit)
    _draw_opposite_points(canvas, one, "1", palette.turn, labelled=names)
    for unit, name, colour in zip(units, "ijk", palette.axes, strict=True):
        _draw_opposite_points(canvas, unit, name, colour, labelled=names)
