"""Things that a lecturer would bring along: a hand, gimbal rings, a belt and a Möbius strip."""

from functools import cache
from math import cos, pi, sin, tau
from typing import NamedTuple

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.drawlist import MeshInstance, TextRun
from quatlab.draw.mesh import Mesh
from quatlab.draw.models.shapes import sheet, tube
from quatlab.draw.palette import WHITE, Colour, faded, rgb
from quatlab.lessons.canvas import ONE, ZERO, Canvas
from quatlab.rotation import AXES, ORIGIN, Y_AXIS, Array, Quaternion, Vector, formulas, vectors

UP = Quaternion(0, 0, 1, 0)
SKIN_COLOUR = rgb("e9b58f")
CUFF_COLOUR = rgb("6f7fb8")
BELT_FRONT_COLOUR = rgb("ff9f43")
BELT_BACK_COLOUR = rgb("4fc3e0")
STRIP_COLOUR = rgb("8f86d8")


def _scale_matrix(factor: float) -> Array:
    return np.diag([factor, factor, factor, 1])


def _cylindrical(degrees: float, radius: float, height: float) -> Vector:
    """A point from cylindrical coordinates about the y axis, with the angle from +z."""
    angle = degrees * pi / 180
    return radius * sin(angle), height, radius * cos(angle)


@cache
def _hand_mesh(handedness: int) -> Mesh:
    """A thumbs-up round the y axis. The fingers curl anticlockwise, or on a left hand clockwise."""

    def limb(points: list[Vector], radii: list[float], colour: Colour = SKIN_COLOUR) -> Mesh:
        return tube(np.multiply(points, (handedness, 1, 1)), radii, colour)

    parts = []
    for height, tip_angle in ((0.36, 100), (0.03, 112), (-0.3, 102), (-0.6, 78)):
        palm = [_cylindrical(-150, 1.0, 0.4 * height - 0.15), _cylindrical(-128, 0.68, 0.85 * height - 0.04)]
        finger = [
            _cylindrical(angle, 0.52 - 0.1 * (angle + 95) / 200, height)
            for angle in np.linspace(-95, tip_angle, 12)
        ]
        parts.append(limb([*palm, *finger], radii=[0.27, 0.27, *np.linspace(0.22, 0.14, len(finger))]))
    thumb = [
        _cylindrical(-158, 0.85, -0.1),
        _cylindrical(-172, 0.5, 0.35),
        _cylindrical(-180, 0.3, 0.75),
        _cylindrical(-180, 0.24, 1.05),
        _cylindrical(-180, 0.28, 1.32),
    ]
    wrist = [_cylindrical(-152, 0.95, -0.2), _cylindrical(-156, 1.6, -0.26)]
    cuff = [_cylindrical(-156, 1.75, -0.27), _cylindrical(-157, 2.0, -0.3)]
    parts.append(limb(thumb, radii=[0.32, 0.29, 0.2, 0.19, 0.16]))
    parts.append(limb(wrist, radii=[0.4, 0.37]))
    parts.append(limb(cuff, radii=[0.45, 0.45], colour=CUFF_COLOUR))
    return Mesh.joined(parts)


def hand(canvas: Canvas, axis: Quaternion = UP) -> None:
    """A right or left hand, as the view's system is, with its thumb along an axis."""
    handedness = canvas.annotator.axes.handedness
    toward_viewer = Quaternion.from_axis_angle(Y_AXIS, 0.73 + 0.55 * handedness)
    orientation = Quaternion.between(Y_AXIS, canvas.position(axis)) * toward_viewer
    canvas.view.instances.append(MeshInstance(_hand_mesh(handedness), orientation.as_matrix4()))


class _Ring(NamedTuple):
    """One ring of the gimbal. Its axes are indices: 0 for x, 1 for y and 2 for z."""

    name: str
    hinge_axis: int
    normal_axis: int
    radius: float
    pin_radius: float  # How far out its pins end.


# From the outside in.
GIMBAL_RINGS = (
    _Ring("yaw", hinge_axis=1, normal_axis=2, radius=2.1, pin_radius=2.4),
    _Ring("pitch", hinge_axis=0, normal_axis=1, radius=1.82, pin_radius=2.1),
    _Ring("roll", hinge_axis=2, normal_axis=1, radius=1.54, pin_radius=1.82),
)


@cache
def _ring_mesh(ring: _Ring) -> Mesh:
    """A ring, with two pins that stick out along the axis that it turns about."""
    rim = primitives.circle_points(ORIGIN, AXES[ring.normal_axis], ring.radius)
    parts = [tube(rim, [0.055] * len(rim), WHITE)]
    hinge = AXES[ring.hinge_axis]
    for side in (1, -1):
        pin = [vectors.scale(hinge, side * ring.radius), vectors.scale(hinge, side * ring.pin_radius)]
        parts.append(tube(np.array(pin), [0.075, 0.075], WHITE))
    return Mesh.joined(parts)


def rings(canvas: Canvas, yaw: Quaternion = ZERO, pitch: Quaternion = ZERO, roll: Quaternion = ZERO) -> None:
    """An airplane in three nested rings. Each is hinged in the one outside it, along its dashed axis."""
    view = canvas.view
    q = ONE
    for ring, angle in zip(GIMBAL_RINGS, (yaw, pitch, roll), strict=True):
        hinge = AXES[ring.hinge_axis]
        colour = canvas.palette.axes[ring.hinge_axis]
        q = q * Quaternion.from_axis_angle(hinge, angle.w)
        view.instances.append(MeshInstance(_ring_mesh(ring), q.as_matrix4(), colour))
        tip = vectors.as_vector(q.rotate(hinge) * 2.55)
        view.dashes(np.linspace(np.negative(tip), tip, 36), faded(colour, 0.9), 1.8, hidden=0.3)
        primitives.label_beyond(view, ORIGIN, tip, TextRun(ring.name, colour, 19, bold=True))
    view.instances.append(
        MeshInstance(canvas.annotator.mesh("airplane"), q.as_matrix4() @ _scale_matrix(0.9))
    )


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
    """A cube on a belt from a fixed bar. `untwist`, from 0 to 1, loops the belt round it."""
    surface = sheet(belt_points(angle.w, untwist.w), BELT_FRONT_COLOUR, BELT_BACK_COLOUR)
    rotation = Quaternion.from_axis_angle(Y_AXIS, angle.w).as_matrix4()
    canvas.view.instances += [
        MeshInstance(surface, np.eye(4)),
        MeshInstance(_bar_mesh(), np.eye(4), canvas.palette.muted),
        MeshInstance(canvas.annotator.mesh("cube"), rotation @ _scale_matrix(0.42)),
        MeshInstance(_buckle_mesh(), rotation, canvas.palette.muted),
    ]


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
    """An arrow standing on a Möbius strip, carried so many times round it."""
    view = canvas.view
    palette = canvas.palette
    view.instances.append(MeshInstance(_strip_mesh(), np.eye(4)))

    tail, tip = _strip_normal_arrow(laps=0.0, length=0.85)
    primitives.arrow(view, tail, tip, palette.muted, 3, hidden=0.5)
    primitives.label_beyond(view, tail, tip, TextRun("start", palette.muted, 17))

    tail, tip = _strip_normal_arrow(laps=laps.w, length=1.0)
    primitives.arrow(view, tail, tip, palette.turn, 5, hidden=0.5)
