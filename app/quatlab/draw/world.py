"""Somewhere to fly: a sky, a plain with landmarks, a compass, a gate and a circling airplane."""

from functools import cache
from math import cos, radians, sin, tau

import numpy as np
from numpy.typing import ArrayLike

from quatlab.cameras.pose import Pose
from quatlab.draw.drawlist import Floats, Label, Material, MeshInstance, TextRun, View, segments
from quatlab.draw.mesh import Mesh
from quatlab.draw.models import NO_MESHES
from quatlab.draw.models.shapes import loft, ovals
from quatlab.draw.palette import WHITE, Colour, Palette, faded, mixed, rgb
from quatlab.notation.axes import AxisMap
from quatlab.rotation import Array, Vector, vectors

GROUND = -2.0
GATE: Vector = (0.0, 0.6, -22.0)
GATE_RADIUS = 2.4
SUN = vectors.unit((-0.5, 0.75, 0.6))
SKY_RADIUS, COMPASS_RADIUS, GRID_REACH, GRID_STEP = 170.0, 160.0, 60, 5
DOME_RADIUS = 140.0  # Inside the sky's flat facets.
POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


def draw(view: View, palette: Palette, target: Pose | None, compass: bool = True) -> None:
    eye = view.projection.pose.position
    view.light_direction = SUN
    view.instances.append(MeshInstance(_landmarks(), np.eye(4)))
    if target:
        view.instances.append(
            MeshInstance(
                NO_MESHES.mesh("airplane", AxisMap()),
                _placed(target.position, target.orientation.as_matrix()),
            )
        )
    # The sky goes with the camera, and is drawn last so that what stands before it saves its pixels.
    reach = max(SKY_RADIUS, 12 * view.projection.pose.distance)
    view.instances.append(
        MeshInstance(_sky(palette), _placed(eye, reach * np.eye(3)), material=Material.UNLIT)
    )
    _grid(view, eye, faded(mixed(palette.ground, palette.text, 0.6), 0.4))
    if compass:
        _compass(view, eye, palette)
        _dome(view, eye, palette)


def through_gate(before: Vector, after: Vector) -> bool:
    start, end = vectors.subtract(before, GATE), vectors.subtract(after, GATE)
    if (start[2] > 0) == (end[2] > 0):
        return False
    share = start[2] / (start[2] - end[2])
    return sum((a + (b - a) * share) ** 2 for a, b in zip(start, end, strict=True)) < GATE_RADIUS**2


def _placed(position: Vector, axes: Array) -> Array:
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = axes, position
    return matrix


def _grid(view: View, eye: Vector, colour: Colour) -> None:
    """It is laid anew around the camera, so the plain has no end."""
    steps = np.arange(-GRID_REACH, GRID_REACH + 1, GRID_STEP, dtype=float)
    across, along = np.meshgrid(steps, steps[::3], indexing="ij")
    lines = np.stack([along, np.full_like(along, GROUND), across], -1)
    lines = np.concatenate([lines, lines[..., ::-1]]) + np.round(np.divide(eye, GRID_STEP)) * (
        GRID_STEP,
        0,
        GRID_STEP,
    )
    rows = segments(lines[:, :-1], lines[:, 1:].reshape(-1, 3), colour, 1.0, hidden=0)
    for place, alpha in ((0, 9), (3, 13)):
        distance = np.hypot(rows[:, place] - eye[0], rows[:, place + 2] - eye[2])
        rows[:, alpha] *= (1 - distance / (GRID_REACH - GRID_STEP)).clip(0)
    view.strokes.append(rows[(rows[:, 9] > 0) | (rows[:, 13] > 0)])


def _compass(view: View, eye: Vector, palette: Palette) -> None:
    """North is -z, where a camera starts out looking."""
    ring = eye + COMPASS_RADIUS * _toward(np.arange(0, 360, 15), 0)
    view.strokes.append(segments(ring, np.add(ring, (0, 2.0, 0)), faded(palette.text, 0.6), 1.5, hidden=0))
    for name, place in zip(POINTS, ring[::3], strict=True):
        run = TextRun(name, palette.text, 19 if len(name) == 1 else 14, bold=len(name) == 1)
        view.labels.append(
            Label((run,), vectors.add(vectors.as_vector(place), (0, 2.5, 0)), offset_direction=(0, -1))
        )


def _dome(view: View, eye: Vector, palette: Palette) -> None:
    """Without marks overhead, nothing would be seen to turn where gimbal lock happens."""
    if view.projection.pose.forward[1] < -0.2:
        return
    rows = _dome_lines(palette).copy()
    rows[:, :6] += np.tile(eye, 2)
    view.strokes.append(rows)
    for name, place in zip(POINTS[::2], eye + DOME_RADIUS * _toward([0, 90, 180, 270], 80), strict=True):
        run = TextRun(name, palette.turn if name == "N" else palette.text, 19, bold=True)
        view.labels.append(Label((run,), vectors.as_vector(place)))


@cache
def _dome_lines(palette: Palette) -> Floats:
    """They fade out toward the horizon, where the landmarks take over."""
    paths = [DOME_RADIUS * _toward(np.linspace(0, 360, 49), height) for height in (45, 60, 75)]
    paths += [DOME_RADIUS * _toward(bearing, np.linspace(30, 75, 7)) for bearing in range(0, 360, 30)]
    rows = np.concatenate([segments(path[:-1], path[1:], palette.text, 1.2, hidden=0) for path in paths])
    for height, alpha in ((1, 9), (4, 13)):
        rows[:, alpha] = 0.7 * (rows[:, height] / DOME_RADIUS - 0.5)
    return rows


def _toward(bearing: ArrayLike, height: ArrayLike) -> Array:
    """Both are in degrees."""
    around, up = np.broadcast_arrays(np.radians(bearing), np.radians(height))
    way = np.sin(around) * np.cos(up), np.sin(up), -np.cos(around) * np.cos(up)
    return np.stack(way, -1)


@cache
def _sky(palette: Palette) -> Mesh:
    """A ball seen from inside. Its lower half is the plain, out to the horizon."""
    far_ground, deep = mixed(palette.ground, palette.haze, 0.45), mixed(palette.haze, palette.zenith, 0.6)
    bands = {
        -90: palette.ground,
        -45: palette.ground,
        -9: palette.ground,
        -0.12: far_ground,
        0.12: palette.haze,
    }
    bands |= {14: deep, 45: palette.zenith, 90: mixed(palette.zenith, rgb("000020"), 0.15)}
    rings = ovals([(sin(radians(height)), *[cos(radians(height))] * 2, 0) for height in bands], 24)[
        ..., [1, 2, 0]
    ]
    ball = loft(rings, WHITE)
    heights = np.degrees(np.arcsin(ball.vertices[:, 1].clip(-1, 1)))
    for channel in range(3):
        ball.vertices[:, 6 + channel] = np.interp(
            heights, list(bands), [colour[channel] for colour in bands.values()]
        )
    return Mesh(ball.vertices, np.ascontiguousarray(ball.triangles[:, ::-1]))


def _upright(x: float, z: float, profile: list[tuple[float, float]], sides: int, *colours: str) -> Mesh:
    """A shape turned about the vertical, from heights and radii, with a colour for each band."""
    rings = ovals([(height, radius, radius, 0) for height, radius in profile], sides)[..., [1, 2, 0]]
    return loft(np.add(rings, (x, GROUND, z)), lambda band, side: rgb(colours[band % len(colours)]))


def _faceted(mesh: Mesh) -> Mesh:
    vertices = mesh.vertices[mesh.triangles.ravel()]
    a, b, c = (vertices[corner::3, :3] for corner in range(3))
    normals = np.cross(b - a, c - a)
    vertices[:, 3:6] = np.repeat(
        normals / np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-12), 3, axis=0
    )
    return Mesh(vertices, np.arange(len(vertices), dtype=np.uint32).reshape(-1, 3))


def _gate() -> Mesh:
    around, across = (np.linspace(0, tau, count)[:, None] for count in (33, 9))
    reach = GATE_RADIUS + 0.2 * np.cos(across[:-1].T)
    rings = np.stack(
        [reach * np.cos(around), reach * np.sin(around), 0.2 * np.sin(across[:-1].T) + 0 * around], -1
    )
    return loft(rings + GATE, lambda band, side: rgb("ffd84a" if band // 2 % 2 else "f2f3f6"))


@cache
def _landmarks() -> Mesh:
    """No two directions look alike: a lighthouse north-east, a pyramid west, towers south, hills far off."""
    stripes = [(1.8 * band, 1.7 - 0.12 * band) for band in range(7)]
    smooth = [
        _gate(),
        _upright(19, -30, [*stripes, (10.8, 1.6), (13.4, 0)], 14, "f2f3f6", "e5484d"),
        _upright(
            0, -8, [(0, 0.35), (0.4, 0.25), (0.43, 0.38), (0.5, 0.38), (0.8, 0)], 10, "c9cfdb", "9d8cff"
        ),
    ]
    angular = [
        _upright(-32, -8, [(0, 10), (8, 2), (10, 0)], 4, "e2b76a", "fff0b8"),
        _upright(30, 6, [(0, 3.2), (3, 3.2), (3, 4), (6, 0)], 4, "f2e6d0", "b5523b", "b5523b"),
    ]
    for x, z, height in ((-7, 34, 13), (1, 38, 20), (8, 33, 9)):
        angular.append(_upright(x, z, [(0, 3), (height, 3), (height, 0)], 4, "6f9fe0", "dfe8f7"))
    for x, z, height in ((-62, -92, 30), (-28, -108, 21), (92, -48, 24), (-98, 52, 18)):
        profile = [(0, 1.3 * height), (0.7 * height, 0.39 * height), (height, 0)]
        angular.append(_upright(x, z, profile, 7, "6f7fa0", "eef2fa"))
    chance = np.random.default_rng(4)
    for bearing in np.arange(0.45, tau - 0.4, 0.19):
        reach, size = chance.uniform((11, 0.7), (46, 1.25))
        profile = [(0, 0.2), (0.8 * size, 0.2), (0.8 * size, 1.2 * size), (4 * size, 0)]
        angular.append(
            _upright(reach * sin(bearing), -reach * cos(bearing), profile, 6, "7a5638", "2f7d4f", "3f9d63")
        )
    return Mesh.joined([*smooth, *map(_faceted, angular)])
