"""The meshes of the course, the planet and space, and of the character."""

from collections.abc import Callable
from functools import cache, lru_cache
from math import cos, pi, sin

import numpy as np
from PIL import Image

from quatlab.cameras.turning import shortest_arc
from quatlab.cameras.worlds import ASTEROIDS, COURSE_BLOCKS, PLANET
from quatlab.draw.mesh import NORMAL, POSITION, UV, Mesh
from quatlab.draw.models.scenery import flat_shaded, horizontal_circles, tree
from quatlab.draw.models.shapes import loft, rounded_box
from quatlab.draw.palette import WHITE, Colour, mixed, rgb
from quatlab.rotation import Y_AXIS, Quaternion, Vector, vectors

PART_COLOURS = {
    "doorway": "e8a15c",
    "corridor": "c9cfdb",
    "ceiling": "e5787c",
    "pillar": "8fb4e8",
    "stairs": "8fd19a",
    "ramp": "8fd19a",
    "steep ramp": "e5787c",
    "platform": "c9cfdb",
    "crate": "e2c98a",
}
TILE_PIXELS = 32  # Of one square metre of the course's texture.
PLANET_SIDES = 96
PLANET_TREES = 70
SUIT_COLOUR = rgb("f2f3f6")


@cache
def course_meshes() -> tuple[Mesh, ...]:
    """The course's blocks, in a checker of one-metre squares, with a mesh for each colour."""
    meshes = []
    for code in dict.fromkeys(PART_COLOURS.values()):
        corners = np.concatenate(
            [block.triangles() for block in COURSE_BLOCKS if PART_COLOURS[block.part] == code]
        )
        positions = corners.reshape(-1, 3)
        triangles = np.arange(len(positions)).reshape(-1, 3)
        mesh = flat_shaded(Mesh.from_arrays(positions, 0 * positions, triangles, WHITE))
        facing = np.abs(mesh.vertices[:, NORMAL]).argmax(axis=1)
        along_face = np.take_along_axis(positions, np.array([(2, 1), (0, 2), (0, 1)])[facing], axis=1)
        mesh.vertices[:, UV] = along_face / 2 + 50  # A negative u would mean no texture.
        meshes.append(Mesh(mesh.vertices, mesh.triangles, _checker(rgb(code))))
    return tuple(meshes)


@cache
def planet_mesh() -> Mesh:
    """The ball, checked so that motion shows; its trees; and a flag at the start."""

    def ground_colour(band: int, side: int) -> Colour:
        is_north = band >= PLANET_SIDES // 4
        hue = rgb("5fae6e" if (side * 4 // PLANET_SIDES + is_north) % 2 else "d9b56f")
        return mixed(hue, WHITE, 0.1) if (band // 2 + side // 2) % 2 else hue

    parts = [_ball(PLANET.centre, PLANET.radius, PLANET_SIDES, ground_colour)]
    # On a Fibonacci spiral, and clear of the great circles through the start.
    for index in range(PLANET_TREES):
        y = 1 - 2 * (index + 0.5) / PLANET_TREES
        bearing = index * pi * (3 - 5**0.5)
        up = ((1 - y * y) ** 0.5 * cos(bearing), y, (1 - y * y) ** 0.5 * sin(bearing))
        if min(map(abs, up)) > 0.1:
            foot = vectors.add_scaled(PLANET.centre, up, PLANET.radius - 0.05)
            parts.append(_placed(tree(0.6), shortest_arc(Y_AXIS, up), foot))
    pole = rounded_box((0.03, 1.3, 0.03), 0.02, SUIT_COLOUR, centre=(0.9, 1.2, -0.9))
    flag = rounded_box((0.4, 0.25, 0.02), 0.01, rgb("e5484d"), centre=(1.3, 2.2, -0.9))
    return Mesh.joined([*parts, pole, flag])


@cache
def asteroids_mesh() -> Mesh:
    codes = ("b9a48f", "8fa3c9", "c98f8f", "9fc0a8")
    balls = (
        _ball(ball.centre, ball.radius, 24, rgb(codes[index % len(codes)]))
        for index, ball in enumerate(ASTEROIDS)
    )
    return flat_shaded(Mesh.joined(balls))


@lru_cache(maxsize=8)
def character_mesh(height: float, radius: float, colour: Colour) -> Mesh:
    """A capsule that stands on the origin, with a visor toward -z and a pack on its back."""
    radius = min(radius, height / 2)
    angles = np.linspace(0, pi / 2, 6)
    lower = [(radius - radius * cos(angle), radius * sin(angle)) for angle in angles]
    upper = [(height - y, ring_radius) for y, ring_radius in reversed(lower)]
    body = loft(horizontal_circles(lower + upper, sides=16), SUIT_COLOUR)
    visor_size = (0.6 * radius, 0.2 * radius, 0.3 * radius)
    visor = rounded_box(visor_size, 0.15 * radius, rgb("27324a"), (0, height - 0.8 * radius, -0.75 * radius))
    pack_size = (0.6 * radius, 0.13 * height, 0.25 * radius)
    pack = rounded_box(pack_size, 0.15 * radius, colour, (0, 0.62 * height, 0.85 * radius))
    return Mesh.joined([body, visor, pack])


def _checker(colour: Colour) -> Image.Image:
    shades = np.kron([[1.0, 0.88], [0.88, 1.0]], np.ones((TILE_PIXELS, TILE_PIXELS)))
    return Image.fromarray((255 * shades[..., None] * colour[:3]).astype(np.uint8))


def _ball(centre: Vector, radius: float, sides: int, colour: Colour | Callable[[int, int], Colour]) -> Mesh:
    profile = [(-radius * cos(angle), radius * sin(angle)) for angle in np.linspace(0, pi, sides // 2 + 1)]
    return loft(np.add(horizontal_circles(profile, sides), centre), colour)


def _placed(mesh: Mesh, orientation: Quaternion, position: Vector) -> Mesh:
    vertices = mesh.vertices.copy()
    vertices[:, POSITION] = orientation.rotate(vertices[:, POSITION]) + position
    vertices[:, NORMAL] = orientation.rotate(vertices[:, NORMAL])
    return Mesh(vertices, mesh.triangles)
