"""Drawing any world that cameras fly in, and a character in it. `world` draws the valley."""

from functools import cache
from math import hypot
from pathlib import Path
from typing import NamedTuple

import numpy as np

from quatlab.cameras.lens import Lens
from quatlab.cameras.pose import START_POSE, Pose
from quatlab.cameras.projection import Point, Projection
from quatlab.cameras.world import World
from quatlab.cameras.worlds import PLANET, VALLEY, WORLDS
from quatlab.draw import primitives, world
from quatlab.draw.drawlist import (
    END_ALPHA,
    START_ALPHA,
    Float32Array,
    Material,
    MeshInstance,
    View,
    segments,
)
from quatlab.draw.mesh import COLOUR, Mesh
from quatlab.draw.models import Level, MeshStore, levels
from quatlab.draw.models.scenery import sky_sphere
from quatlab.draw.palette import WHITE, Colour, Palette, faded, mixed, rgb
from quatlab.rotation import AXES, Array, Vector, vectors

NEAR_PLANE = 0.03  # In metres. Well within a colliding camera's clearance, so that no wall is cut open.
MAX_FAR_TO_NEAR = 200_000
SKY_FRACTION = 0.45  # Of the distance to the far plane.
GROUND_REACH = 1000.0
HIGH_EYE = 6.0  # In metres.
STAR_COUNT = 500
DUST_COUNT = 250
DUST_PERIOD = 40.0  # The dust repeats every so many metres.
SEE_THROUGH_TINT = rgb("b9c6e8", 0.5)
_BUILT_IN_LEVELS = {name: Level(place, ()) for name, place in WORLDS.items()}
VALLEY_LEVEL = _BUILT_IN_LEVELS[VALLEY.name]


class Figure(NamedTuple):
    """A character to draw."""

    pose: Pose  # At its feet, upright and facing its way.
    height: float
    radius: float
    colour: Colour


def find_level(name: str | Path, meshes: MeshStore) -> Level:
    """A built-in world, or a model that has been read. The valley stands in for one that has not."""
    if isinstance(name, Path):
        return meshes.level(name) or VALLEY_LEVEL
    return _BUILT_IN_LEVELS[name]


def projection_in(place: World, pose: Pose, size: Point, lens: Lens | None = None) -> Projection:
    """A camera's projection, with a depth range that holds the world."""
    if place is VALLEY:
        return Projection.from_pose(pose, size, lens=lens)
    far = _far_plane(place, pose)
    return Projection.from_pose(
        pose, size, lens=lens, depth_range=(max(NEAR_PLANE, far / MAX_FAR_TO_NEAR), far)
    )


def draw_level(
    view: View,
    palette: Palette,
    level: Level,
    target: Pose | None,
    compass: bool = True,
    see_through: bool = False,
) -> None:
    """Draw a world, with the airplane at `target` if there is one."""
    place = level.world
    if place is VALLEY:
        world.draw(view, palette, target, compass)
        return
    eye = view.projection.pose.position
    if not place.planet:  # There the light moves with the camera, so that no side is in the dark.
        view.light_direction = world.SUN_DIRECTION
    is_outer_space = place.planet or not place.has_gravity
    for mesh in _meshes(level):
        if see_through:
            view.instances.append(MeshInstance(mesh, world.IDENTITY, SEE_THROUGH_TINT, Material.GHOST))
        else:
            view.instances.append(MeshInstance(mesh, world.IDENTITY))
    world.draw_airplane(view, target)
    sky_radius = SKY_FRACTION * _far_plane(place, view.projection.pose)
    world.draw_sky(view, _plain_sky(palette) if is_outer_space else sky_sphere(palette), sky_radius)
    if is_outer_space:
        _draw_stars(view, eye, 0.9 * sky_radius, palette.text)
    if place.planet:
        view.strokes.append(_great_circles())
    elif not place.has_gravity:
        _draw_dust(view, eye, palette.accent)
    elif not level.meshes:
        is_high = eye[1] > HIGH_EYE  # From there, the ground under the camera is out of view.
        world.draw_grid(view, palette, 0.0, view.projection.pose.pivot if is_high else eye, step=2)


def build_scenery(level: Level, palette: Palette) -> None:
    """Make a world's meshes now, which are then cached for its first frame."""
    draw_level(View(projection_in(level.world, START_POSE, (1, 1))), palette, level, START_POSE)


def draw_figure(view: View, figure: Figure) -> None:
    """Draw a character, unless the view is from inside it."""
    pose = figure.pose
    x, y, z = pose.to_local(vectors.subtract(view.projection.pose.position, pose.position))
    if hypot(x, z) < figure.radius + 0.2 and 0 < y < figure.height + 0.2:
        return
    mesh = levels.character_mesh(figure.height, figure.radius, figure.colour)
    view.instances.append(MeshInstance(mesh, world.model_matrix(pose.position, pose.orientation.as_matrix())))


def draw_line_to_ground(view: View, place: World, position: Vector, colour: Colour) -> None:
    """Draw a dashed line straight down from a point, to show its height."""
    down = vectors.scale(place.up_at(position), -1)
    if place.has_gravity and (ground := place.cast(position, down, GROUND_REACH)):
        view.dashes(primitives.line_points(position, ground.point, 12), faded(colour, 0.7), width=1.2)


def _meshes(level: Level) -> tuple[Mesh, ...]:
    if level.meshes:
        return level.meshes
    if level.world.planet:
        return (levels.planet_mesh(),)
    return levels.course_meshes() if level.world.has_gravity else (levels.asteroids_mesh(),)


def _far_plane(place: World, pose: Pose) -> float:
    return max(200 + 20 * pose.distance, 2.5 * (max(place.extent, 130) + hypot(*pose.position)))


@cache
def _plain_sky(palette: Palette) -> Mesh:
    day = sky_sphere(palette)
    vertices = day.vertices.copy()
    vertices[:, COLOUR] = mixed(palette.zenith, palette.bar, 0.6)[:3]
    return Mesh(vertices, day.triangles)


@cache
def _random_points(count: int) -> Array:
    """Points of the unit cube, the same at every launch."""
    return np.random.default_rng(count).random((count, 3))


def _draw_stars(view: View, eye: Vector, distance: float, colour: Colour) -> None:
    heights, turns, sizes = _random_points(STAR_COUNT).T
    y = 2 * heights - 1
    across = np.sqrt(1 - y**2)
    points = eye + distance * np.stack(
        [across * np.cos(2 * np.pi * turns), y, across * np.sin(2 * np.pi * turns)], 1
    )
    rows = segments(points, points, colour, width=2.0, hidden=0)
    rows[:, START_ALPHA] = 0.25 + 0.75 * sizes**2
    rows[:, END_ALPHA] = rows[:, START_ALPHA]
    view.strokes.append(rows)


def _draw_dust(view: View, eye: Vector, colour: Colour) -> None:
    """Draw specks that stand still in space, so that the camera's drift shows. They fade with distance."""
    offsets = (DUST_PERIOD * _random_points(DUST_COUNT) - eye) % DUST_PERIOD - DUST_PERIOD / 2
    rows = segments(eye + offsets, eye + offsets, colour, width=3.5, hidden=0)
    rows[:, START_ALPHA] = (1.5 - 3 * np.linalg.norm(offsets, axis=1) / DUST_PERIOD).clip(0, 1)
    rows[:, END_ALPHA] = rows[:, START_ALPHA]
    view.strokes.append(rows[rows[:, START_ALPHA] > 0])


@cache
def _great_circles() -> Float32Array:
    """The three circles whose crossings are the corners of triangles with three right angles."""
    circles = [primitives.circle_points(PLANET.centre, axis, PLANET.radius + 0.04) for axis in AXES]
    return np.concatenate([segments(path[:-1], path[1:], faded(WHITE, 0.9), 3, hidden=0) for path in circles])
