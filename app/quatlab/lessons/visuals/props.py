"""Things that a lecturer would bring along: a belt, a Möbius strip and rods."""

from functools import cache, lru_cache
from math import cos, hypot, pi, sin, tau

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.drawlist import MeshInstance, TextRun
from quatlab.draw.mesh import Mesh
from quatlab.draw.models.shapes import sheet, tube
from quatlab.draw.palette import WHITE, rgb
from quatlab.lessons.canvas import ZERO, Canvas, Grip
from quatlab.rotation import ORIGIN, Y_AXIS, Array, Quaternion, Vector, formulas, vectors

BELT_FRONT_COLOUR = rgb("ff9f43")
BELT_BACK_COLOUR = rgb("4fc3e0")
STRIP_COLOUR = rgb("8f86d8")
CUBE_CORNER = (0.8, -0.8, 0.8)
BELT_GRIP = 48, 2  # Its middle, which the loop carries from above the cube to below it and back.
ROD_RADIUS = 0.11


def _scale_matrix(factor: float) -> Array:
    return np.diag([factor, factor, factor, 1])


def belt_points(angle: float, untwist: float) -> Array:
    """The belt's surface, as rows of points across it, from the bar in to the buckle.

    Each spherical shell round the buckle turns as a whole, so the belt can never pass through itself. The
    buckle's turn is split into one whole revolution and the rest. `untwist` swings that revolution's axis
    from up to down, which changes the twist by two revolutions and leaves both ends exactly where they were.
    """
    along = np.linspace(0, 1, 97)[:, None]
    fraction = along * along * (3 - 2 * along)  # Of the buckle's turn, for each shell.
    zero = np.zeros_like(fraction)
    tilt = pi * untwist
    half_angle = pi * fraction
    revolution = (np.cos(half_angle), np.sin(half_angle) * sin(tilt), np.sin(half_angle) * cos(tilt), zero)
    half_angle = (angle - tau) * fraction / 2
    rest = (np.cos(half_angle), zero, np.sin(half_angle), zero)

    radius = 2.25 - 1.62 * along
    across = np.linspace(-0.24, 0.24, 5)
    x, y, z = np.broadcast_arrays(across, np.sqrt(radius**2 - across**2), zero)
    return np.stack(formulas.sandwich(formulas.product(revolution, rest), (x, y, z)), axis=-1)


def belt(canvas: Canvas, angle: Quaternion = ZERO, untwist: Quaternion = ZERO) -> None:
    """A cube on a belt from a fixed bar. `untwist`, from 0 to 1, loops the belt round it.

    Its grips are the cube, and the belt.
    """
    points = belt_points(angle.w, untwist.w)
    surface = sheet(points, BELT_FRONT_COLOUR, BELT_BACK_COLOUR)
    rotation = Quaternion.from_axis_angle(Y_AXIS, angle.w).as_matrix4()
    canvas.view.instances += [
        MeshInstance(surface, np.eye(4)),
        MeshInstance(_bar_mesh(), np.eye(4), canvas.palette.muted),
        MeshInstance(canvas.annotator.mesh("cube"), rotation @ _scale_matrix(0.42)),
        MeshInstance(_buckle_mesh(), rotation, canvas.palette.muted),
    ]
    canvas.grips.append(Grip(rotation @ _scale_matrix(0.42), CUBE_CORNER, mesh=canvas.annotator.mesh("cube")))
    canvas.grips.append(Grip.at(vectors.as_vector(points[BELT_GRIP])))


@cache
def _bar_mesh() -> Mesh:
    return tube(np.array([(-1.1, 2.28, 0), (1.1, 2.28, 0)]), [0.06, 0.06], WHITE)


@cache
def _buckle_mesh() -> Mesh:
    crossbar = np.array([(-0.27, 0.59, 0), (0.27, 0.59, 0)])
    stem = np.array([(0, 0.3, 0), (0, 0.59, 0)])
    return Mesh.joined(tube(part, [0.045, 0.045], WHITE) for part in (crossbar, stem))


def _strip_points(laps: Array, across: Array) -> Array:
    """Points of the Möbius strip, by how far round it they are and how far from its centre line."""
    angle = tau * laps + 0.7
    radius = 1.8 + across * np.cos(pi * laps)
    return np.stack([radius * np.sin(angle), across * np.sin(pi * laps), radius * np.cos(angle)], axis=-1)


@cache
def _strip_mesh() -> Mesh:
    points = _strip_points(np.linspace(0, 1, 73)[:, None], np.linspace(-0.42, 0.42, 5))
    return sheet(points, STRIP_COLOUR, STRIP_COLOUR)


def _strip_normal_arrow(laps: float, length: float) -> tuple[Vector, Vector]:
    """The tail and tip of an arrow that stands on the strip's centre line."""
    step = 1e-4
    tail, ahead, beside = _strip_points(np.array([laps, laps + step, laps]), np.array([0, 0, step]))
    normal = vectors.unit(vectors.as_vector(np.cross(beside - tail, ahead - tail)))
    return vectors.as_vector(tail), vectors.as_vector(tail + np.multiply(normal, length))


def mobius(canvas: Canvas, laps: Quaternion = ZERO) -> None:
    """An arrow standing on a Möbius strip, carried so many times round it. Its foot is its grip."""
    view = canvas.view
    palette = canvas.palette
    view.instances.append(MeshInstance(_strip_mesh(), np.eye(4)))

    tail, tip = _strip_normal_arrow(laps=0.0, length=0.85)
    primitives.arrow(view, tail, tip, palette.muted, 3, hidden=0.5)
    primitives.label_beyond(view, tail, tip, TextRun("start", palette.muted, 20), aside=True)

    tail, tip = _strip_normal_arrow(laps=laps.w, length=1.0)
    primitives.arrow(view, tail, tip, palette.turn, 5, hidden=0.5)
    canvas.grips.append(Grip.at(tail))


def rod(canvas: Canvas, to: Quaternion = ZERO, start: Quaternion = ZERO, colour: str = "muted") -> None:
    """A solid bar, such as a link of an arm. Its end is its grip."""
    tail = canvas.position(start)
    tip = canvas.position(to)
    offset = vectors.subtract(tip, tail)
    if any(offset):
        matrix = Quaternion.between(Y_AXIS, offset).as_matrix4()
        matrix[:3, 3] = tail
        mesh = _rod_mesh(round(hypot(*offset), 3) + 1e-3)
        canvas.view.instances.append(MeshInstance(mesh, matrix, canvas.colour(colour)))
    canvas.grips.append(Grip.at(tip))


@lru_cache(maxsize=16)
def _rod_mesh(length: float) -> Mesh:
    return tube(np.array([ORIGIN, (0, length, 0)]), [1.3 * ROD_RADIUS, ROD_RADIUS], WHITE)
