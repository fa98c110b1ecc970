"""Things that a lecturer would bring along: a hand, gimbal rings, a belt and a Möbius strip."""

from functools import cache
from math import cos, pi, sin, tau

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.drawlist import MeshInstance, TextRun
from quatlab.draw.mesh import Mesh
from quatlab.draw.models.shapes import sheet, tube
from quatlab.draw.palette import WHITE, Colour, faded, rgb
from quatlab.lessons.canvas import ONE, ZERO, Canvas
from quatlab.rotation import AXES, ORIGIN, Y_AXIS, Array, Quaternion, formulas, vectors

UP = Quaternion(0, 0, 1, 0)
SKIN, CUFF = rgb("e9b58f"), rgb("6f7fb8")
BELT_FACES = rgb("ff9f43"), rgb("4fc3e0")


@cache
def _hand(mirror: int) -> Mesh:
    """A thumbs-up round the y axis: the fingers curl anticlockwise, or in a mirror clockwise."""

    def bone(points: list[tuple[float, float, float]], radii: list[float], colour: Colour = SKIN) -> Mesh:
        return tube(np.multiply(points, (mirror, 1, 1)), radii, colour)

    def curl(degrees: float, reach: float, height: float) -> tuple[float, float, float]:
        return reach * sin(degrees * pi / 180), height, reach * cos(degrees * pi / 180)

    parts = []
    for height, end in ((0.36, 100), (0.03, 112), (-0.3, 102), (-0.6, 78)):
        wrist = [curl(-150, 1.0, 0.4 * height - 0.15), curl(-128, 0.68, 0.85 * height - 0.04)]
        bends = [curl(angle, 0.52 - 0.1 * (angle + 95) / 200, height) for angle in np.linspace(-95, end, 12)]
        parts.append(bone([*wrist, *bends], [0.27, 0.27, *np.linspace(0.22, 0.14, 12)]))
    thumb = [
        curl(-158, 0.85, -0.1),
        curl(-172, 0.5, 0.35),
        curl(-180, 0.3, 0.75),
        curl(-180, 0.24, 1.05),
        curl(-180, 0.28, 1.32),
    ]
    parts.append(bone(thumb, [0.32, 0.29, 0.2, 0.19, 0.16]))
    parts.append(bone([curl(-152, 0.95, -0.2), curl(-156, 1.6, -0.26)], [0.4, 0.37]))
    parts.append(bone([curl(-156, 1.75, -0.27), curl(-157, 2.0, -0.3)], [0.45, 0.45], CUFF))
    return Mesh.joined(parts)


def hand(canvas: Canvas, axis: Quaternion = UP) -> None:
    """The hand of the view's system, with its thumb along an axis."""
    mirror = canvas.pen.axes.handedness
    facing = Quaternion.from_axis_angle(Y_AXIS, 0.73 + 0.55 * mirror)
    canvas.pen.view.instances.append(
        MeshInstance(_hand(mirror), (Quaternion.between(Y_AXIS, canvas.point(axis)) * facing).as_matrix4())
    )


@cache
def _ring(radius: float, normal: int, pins: int, reach: float) -> Mesh:
    """With pins that stick out along the axis that it turns about."""
    rim = primitives.circle_points(ORIGIN, AXES[normal], radius)
    ends = ([vectors.scale(AXES[pins], side * length) for length in (radius, reach)] for side in (1, -1))
    return Mesh.joined(
        [tube(rim, [0.055] * len(rim), WHITE), *(tube(np.array(end), [0.075] * 2, WHITE) for end in ends)]
    )


def rings(canvas: Canvas, yaw: Quaternion = ZERO, pitch: Quaternion = ZERO, roll: Quaternion = ZERO) -> None:
    """An airplane in three nested rings. Each is hinged in the one outside it, along its dashed axis."""
    pen, q = canvas.pen, ONE
    layers = (
        ("yaw", yaw, 1, 2.1, 2, 2.4),
        ("pitch", pitch, 0, 1.82, 1, 2.1),
        ("roll", roll, 2, 1.54, 1, 1.82),
    )
    for name, angle, axis, radius, normal, reach in layers:
        q, colour = q * Quaternion.from_axis_angle(AXES[axis], angle.w), pen.palette.axes[axis]
        pen.view.instances.append(MeshInstance(_ring(radius, normal, axis, reach), q.as_matrix4(), colour))
        tip = vectors.as_vector(q.rotate(AXES[axis]) * 2.55)
        pen.view.dashes(np.linspace(np.negative(tip), tip, 36), faded(colour, 0.9), 1.8, hidden=0.3)
        primitives.label_beyond(pen.view, ORIGIN, tip, TextRun(name, colour, 19, bold=True))
    pen.view.instances.append(
        MeshInstance(pen.mesh("airplane"), q.as_matrix4() @ np.diag([0.9, 0.9, 0.9, 1]))
    )


def belt_points(angle: float, untwist: float) -> Array:
    """Rows across the belt, from the wall in to the buckle.

    Each shell round the buckle turns as a whole, so the belt can never pass through itself. Of the turn,
    one whole revolution has its axis swung from up to down: that changes the twist by two revolutions,
    and leaves both ends exactly where they were.
    """
    along = np.linspace(0, 1, 97)[:, None]
    share = along * along * (3 - 2 * along)
    lean, zero = pi * untwist, 0 * share
    swung = (np.cos(pi * share), np.sin(pi * share) * sin(lean), np.sin(pi * share) * cos(lean), zero)
    rest = (np.cos((angle - tau) * share / 2), zero, np.sin((angle - tau) * share / 2), zero)
    radius, across = 2.25 - 1.62 * along, np.linspace(-0.24, 0.24, 5)
    points = (across + zero, np.sqrt(radius**2 - across**2), 0 * across + zero)
    return np.stack(formulas.sandwich(formulas.product(swung, rest), points), axis=-1)


def belt(canvas: Canvas, angle: Quaternion = ZERO, untwist: Quaternion = ZERO) -> None:
    """A cube on a belt from a fixed bar. `untwist`, from 0 to 1, loops the belt round it."""
    view, points = canvas.pen.view, belt_points(angle.w, untwist.w)
    view.instances.append(MeshInstance(sheet(points, *BELT_FACES), np.eye(4)))
    view.instances.append(MeshInstance(_bar(), np.eye(4), canvas.pen.palette.muted))
    held = Quaternion.from_axis_angle(Y_AXIS, angle.w).as_matrix4() @ np.diag([0.42, 0.42, 0.42, 1])
    view.instances.append(MeshInstance(canvas.pen.mesh("cube"), held))
    view.instances.append(
        MeshInstance(
            _buckle(), Quaternion.from_axis_angle(Y_AXIS, angle.w).as_matrix4(), canvas.pen.palette.muted
        )
    )


@cache
def _bar() -> Mesh:
    return tube(np.array([(-1.1, 2.28, 0), (1.1, 2.28, 0)]), [0.06] * 2, WHITE)


@cache
def _buckle() -> Mesh:
    parts = [(-0.27, 0.59, 0), (0.27, 0.59, 0)], [(0, 0.3, 0), (0, 0.59, 0)]
    return Mesh.joined(tube(np.array(part), [0.045] * 2, WHITE) for part in parts)


def _on_strip(laps: Array, across: Array) -> Array:
    angle = tau * laps + 0.7
    reach = 1.8 + across * np.cos(pi * laps)
    return np.stack([reach * np.sin(angle), across * np.sin(pi * laps), reach * np.cos(angle)], axis=-1)


@cache
def _strip() -> Mesh:
    paint = rgb("8f86d8")
    return sheet(_on_strip(np.linspace(0, 1, 73)[:, None], np.linspace(-0.42, 0.42, 5)), paint, paint)


def mobius(canvas: Canvas, laps: Quaternion = ZERO) -> None:
    """An arrow standing on a Möbius strip, carried so many times round it."""
    pen, palette = canvas.pen, canvas.pen.palette
    pen.view.instances.append(MeshInstance(_strip(), np.eye(4)))
    for lap, colour, name in ((0.0, palette.muted, "start"), (laps.w, palette.turn, "")):
        foot, ahead, beside = _on_strip(np.array([lap, lap + 1e-4, lap]), np.array([0, 0, 1e-4]))
        normal = vectors.unit(vectors.as_vector(np.cross(beside - foot, ahead - foot)))
        tip = vectors.as_vector(foot + np.multiply(normal, 0.85 if name else 1.0))
        primitives.arrow(pen.view, vectors.as_vector(foot), tip, colour, 3 if name else 5, hidden=0.5)
        if name:
            primitives.label_beyond(pen.view, vectors.as_vector(foot), tip, TextRun(name, colour, 17))
