"""The valley that cameras fly in: a sky, a plain with landmarks, a compass, and a circling airplane."""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from quatlab.cameras.pose import Pose
from quatlab.draw.drawlist import (
    END,
    ENDPOINT_COLUMNS,
    START,
    Float32Array,
    Label,
    Material,
    MeshInstance,
    StaticStrokes,
    TextRun,
    View,
    segments,
)
from quatlab.draw.mesh import Mesh
from quatlab.draw.models import NO_MESHES
from quatlab.draw.models.scenery import GATE_CENTRE, GATE_RADIUS, GROUND_Y, landmarks, sky_sphere
from quatlab.draw.palette import Palette, faded, mixed
from quatlab.notation.axes import AxisMap
from quatlab.rotation import Array, Vector, vectors

IDENTITY = np.eye(4)
SUN_DIRECTION = vectors.unit((-0.5, 0.75, 0.6))
MIN_SKY_RADIUS = 170.0
COMPASS_RADIUS = 160.0
DOME_RADIUS = 140.0  # Inside the sky's flat facets.
GRID_LINES = 12  # On each side of the camera.
GRID_STEP = 5
LOOKING_DOWN = -0.2  # The y of the forward direction, below which the dome is out of view.
COMPASS_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


def draw(view: View, palette: Palette, target: Pose | None, compass: bool = True) -> None:
    """Draw the world, with the airplane at `target` if there is one."""
    eye = view.projection.pose.position
    view.light_direction = SUN_DIRECTION
    view.instances.append(MeshInstance(landmarks(), IDENTITY))
    draw_airplane(view, target)
    draw_sky(view, sky_sphere(palette), max(MIN_SKY_RADIUS, 12 * view.projection.pose.distance))
    draw_grid(view, palette, GROUND_Y, eye)
    if compass:
        _draw_compass(view, eye, palette)


def draw_airplane(view: View, pose: Pose | None) -> None:
    if pose:
        view.instances.append(_airplane_at(pose))


@lru_cache(maxsize=1)  # Every view of a frame shows it.
def _airplane_at(pose: Pose) -> MeshInstance:
    matrix = model_matrix(pose.position, pose.orientation.as_matrix())
    return MeshInstance(NO_MESHES.mesh("airplane", AxisMap()), matrix)


def draw_sky(view: View, sphere: Mesh, radius: float) -> None:
    """Draw a sky that moves with the camera. Draw it last, so that the depth test skips its hidden pixels."""
    matrix = model_matrix(view.projection.pose.position, radius * IDENTITY[:3, :3])
    view.instances.append(MeshInstance(sphere, matrix, material=Material.UNLIT))


def passes_through_gate(before: Vector, after: Vector) -> bool:
    """Whether a straight move between two positions passes through the gate, in either direction."""
    start = vectors.subtract(before, GATE_CENTRE)
    end = vectors.subtract(after, GATE_CENTRE)
    if (start[2] > 0) == (end[2] > 0):
        return False
    fraction = start[2] / (start[2] - end[2])
    crossing = vectors.add(start, vectors.scale(vectors.subtract(end, start), fraction))
    return vectors.dot(crossing, crossing) < GATE_RADIUS**2


def model_matrix(position: Vector, linear: Array) -> Array:
    """The 4x4 matrix that applies a 3x3 one and then moves to `position`."""
    matrix = IDENTITY.copy()
    matrix[:3, :3] = linear
    matrix[:3, 3] = position
    return matrix


def draw_grid(view: View, palette: Palette, ground_y: float, eye: Vector, step: int = GRID_STEP) -> None:
    """Draw a grid on the ground that fades with distance from `eye`, so that the plain has no end."""
    crossing = step * round(eye[0] / step), ground_y, step * round(eye[2] / step)
    view.static_strokes.append(
        StaticStrokes(_grid_segments(palette, step), crossing, step * (GRID_LINES - 1), eye)
    )


@cache
def _grid_segments(palette: Palette, step: int) -> Float32Array:
    """The lines that can show, round the origin."""
    colour = faded(mixed(palette.ground, palette.text, 0.6), 0.4)
    steps = step * np.arange(-GRID_LINES, GRID_LINES + 1, dtype=float)
    z, x = np.meshgrid(steps, steps[::3], indexing="ij")
    lines_along_x = np.stack([x, np.zeros_like(x), z], axis=-1)
    lines = np.concatenate([lines_along_x, lines_along_x[..., ::-1]])
    rows = segments(lines[:, :-1], lines[:, 1:].reshape(-1, 3), colour, width=1.0, hidden=0)
    distances = [np.linalg.norm(rows[:, end], axis=1) for end in (START, END)]
    in_reach: Float32Array = rows[np.minimum(*distances) < step * GRID_LINES]
    return in_reach


def _draw_compass(view: View, eye: Vector, palette: Palette) -> None:
    """Draw the compass, and a dome overhead, without which nothing would be seen to turn at gimbal lock."""
    forward = view.projection.pose.forward
    rows, labels = _compass(palette) if forward[1] < LOOKING_DOWN else _compass_and_dome(palette)
    view.static_strokes.append(StaticStrokes(rows, eye))
    for label in labels:
        if vectors.dot(label.anchor, forward) > 0:
            view.labels.append(Label(label.runs, vectors.add(eye, label.anchor), label.offset_direction))


@cache
def _compass_and_dome(palette: Palette) -> tuple[Float32Array, list[Label]]:
    ticks, names = _compass(palette)
    return np.concatenate([ticks, _dome_segments(palette)]), names + _dome_letters(palette)


@cache
def _compass(palette: Palette) -> tuple[Float32Array, list[Label]]:
    """A tick every 15° round the origin, and names for every third. North is -z."""
    ticks = COMPASS_RADIUS * _directions(bearing=np.arange(0, 360, 15), elevation=0)
    names = []
    for name, tick in zip(COMPASS_POINTS, ticks[::3], strict=True):
        is_cardinal = len(name) == 1
        run = TextRun(name, palette.text, size=19 if is_cardinal else 14, bold=is_cardinal)
        anchor = vectors.add(vectors.as_vector(tick), (0, 2.5, 0))
        names.append(Label((run,), anchor, offset_direction=(0, -1)))
    return segments(ticks, np.add(ticks, (0, 2.0, 0)), faded(palette.text, 0.6), width=1.5, hidden=0), names


def _dome_letters(palette: Palette) -> list[Label]:
    letters = []
    anchors = DOME_RADIUS * _directions(bearing=[0, 90, 180, 270], elevation=80)
    for name, anchor in zip("NESW", anchors, strict=True):
        run = TextRun(name, palette.turn if name == "N" else palette.text, size=19, bold=True)
        letters.append(Label((run,), vectors.as_vector(anchor)))
    return letters


def _dome_segments(palette: Palette) -> Float32Array:
    """The dome's lines, round the origin. They fade out toward the horizon, where the landmarks take over."""
    parallels = [_directions(np.linspace(0, 360, 49), elevation) for elevation in (45, 60, 75)]
    meridians = [_directions(bearing, np.linspace(30, 75, 7)) for bearing in range(0, 360, 30)]
    paths = [DOME_RADIUS * directions for directions in parallels + meridians]
    rows = np.concatenate(
        [segments(path[:-1], path[1:], palette.text, width=1.2, hidden=0) for path in paths]
    )
    for position, alpha in ENDPOINT_COLUMNS:
        heights = rows[:, position][:, 1]
        rows[:, alpha] = 0.7 * (heights / DOME_RADIUS - 0.5)
    return rows


def _directions(bearing: ArrayLike, elevation: ArrayLike) -> Array:
    """Unit vectors for bearings clockwise from north and elevations above the horizon, both in degrees."""
    yaw, pitch = np.broadcast_arrays(np.radians(bearing), np.radians(elevation))
    return np.stack([np.sin(yaw) * np.cos(pitch), np.sin(pitch), -np.cos(yaw) * np.cos(pitch)], axis=-1)
