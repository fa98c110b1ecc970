"""Spheres, and the unit quaternions projected stereographically from -1 into ordinary space."""

from functools import cache
from math import pi, tau

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.drawlist import END_ALPHA, START_ALPHA, Material, MeshInstance, segments
from quatlab.draw.mesh import Mesh
from quatlab.draw.models import shapes
from quatlab.draw.palette import WHITE, Colour, faded, mixed
from quatlab.lessons.canvas import ONE, Canvas
from quatlab.lessons.functions import PROJECTED_RADIUS
from quatlab.notation.expressions.values import Numbers
from quatlab.rotation import AXES, ORIGIN, Array, Quaternion, vectors

MAX_RADIUS = 4.6  # Lines end here, on their way to infinity.
CIRCLE_ANGLES = np.linspace(0, tau, 97)[:, None]
FIBRE_COUNT = 3
FIBRE_RADIUS = 0.055
BALL_OPACITY = 0.4


@cache
def _ball_mesh() -> Mesh:
    angles = np.linspace(0, pi, 25)
    return shapes.loft(
        shapes.circles(list(zip(-np.cos(angles), np.sin(angles), strict=True)), sides=48), WHITE
    )


def sphere(canvas: Canvas, radius: Quaternion = ONE, colour: str = "ghost") -> None:
    """A transparent sphere round the origin."""
    tint = canvas.palette.ghost if colour == "ghost" else faded(canvas.colour(colour), 0.3)
    matrix = canvas.transform(Numbers.of(radius.w * np.eye(3)))
    canvas.view.instances.append(
        MeshInstance(_ball_mesh(), matrix, faded(tint, BALL_OPACITY), Material.GHOST)
    )


def _stereographic(points: Array) -> Array:
    """Project rows of wxyz. 1 lands at the origin, the pure quaternions on a sphere, and -1 at infinity."""
    positions: Array = PROJECTED_RADIUS * points[..., 1:] / np.maximum(1 + points[..., :1], 1e-9)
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


def _draw_point(canvas: Canvas, wxyz: Array, name: str, colour: str) -> None:
    """Draw a unit quaternion as a dot, unless it is so near to -1 that it is far out."""
    position = vectors.as_vector(_stereographic(wxyz))
    if wxyz[0] > -0.8:
        canvas.view.dot(position, canvas.colour(colour), 15)
        if name:
            primitives.label_beyond(
                canvas.view, ORIGIN, position, *canvas.label_runs(name, colour), aside=True
            )


@cache
def _fibre(index: int, on_left: bool) -> tuple[Array, Mesh]:
    """A point, and the ring along which multiplying by a turn about i slides it."""
    i = Quaternion(0, 1, 0, 0)
    j = Quaternion(0, 0, 1, 0)
    start = 0.6 + 0.8 * (i * (index * tau / FIBRE_COUNT)).exp() * j  # Unit: 0.6² + 0.8² is 1.
    quarter_round = i * start if on_left else start * i
    start_wxyz = np.array(start.wxyz)
    path = _stereographic(_great_circle(start_wxyz, np.array(quarter_round.wxyz)))
    return start_wxyz, shapes.tube(path, [FIBRE_RADIUS] * len(path), WHITE)


def _draw_fibres(canvas: Canvas, on_left: bool, transform: Array) -> None:
    """Draw a few linked rings, with a bead on each that rides round it."""
    colour = canvas.colour("a" if on_left else "b")
    for index in range(FIBRE_COUNT):
        start, mesh = _fibre(index, on_left)
        bead = np.diag([2.3 * FIBRE_RADIUS] * 3 + [1])
        bead[:3, 3] = _stereographic(transform @ start)
        canvas.view.instances.append(MeshInstance(mesh, np.eye(4), colour))
        canvas.view.instances.append(MeshInstance(_ball_mesh(), bead, mixed(colour, WHITE, 0.6)))


def projection(
    canvas: Canvas,
    left: Quaternion = ONE,
    right: Quaternion = ONE,
    fibres: str = "none",
    names: bool = True,
    circles: bool = True,
) -> None:
    """1, i, j and k, and the great circles through them, after each point p has become left * p * right.

    With fibres, only the two circles that are fibres themselves are drawn.
    """
    transform = left.normalized().left_matrix() @ right.normalized().right_matrix()
    one, *units = transform.T  # Its columns are where 1, i, j and k go.
    colours = list(canvas.palette.axes) if circles else []
    if fibres == "none":
        sphere(canvas, Quaternion(PROJECTED_RADIUS, 0, 0, 0))
    else:
        _draw_fibres(canvas, fibres == "left", transform)
        colours = colours[:1]
    if not circles:  # The ball's own equators still show its depth.
        for axis in AXES:
            equator = primitives.circle_points(ORIGIN, axis, PROJECTED_RADIUS)
            canvas.view.dashes(equator, faded(canvas.palette.muted, 0.6), 1.2)
    for index, colour in enumerate(colours):
        _draw_great_circle(canvas, one, units[index], colour, 3.5)
        _draw_great_circle(canvas, units[(index + 1) % 3], units[(index + 2) % 3], faded(colour, 0.6), 2)
    for point, name, colour_name in zip((one, *units), "1ijk", ("turn", "x", "y", "z"), strict=True):
        _draw_point(canvas, point, f"${name}$" if names else "", colour_name)
