"""The few kinds of surface that every built-in model is made of."""

from collections.abc import Callable, Mapping, Sequence
from math import tau
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quatlab.draw.mesh import UNTEXTURED, Mesh
from quatlab.draw.palette import Colour
from quatlab.rotation import ORIGIN, Array, Vector, rows, vectors

Profile = Sequence[tuple[float, float]]  # Pairs of a distance along an axis and the radius there.


class UVRect(NamedTuple):
    """A rectangle of a texture, in coordinates from 0 to 1."""

    left: float
    top: float
    right: float
    bottom: float


# Each face's outward normal, and which way is right on it for someone reading it from outside.
BOX_FACES: dict[str, tuple[Vector, Vector]] = {
    "+x": ((1, 0, 0), (0, 0, -1)),
    "-x": ((-1, 0, 0), (0, 0, 1)),
    "+y": ((0, 1, 0), (1, 0, 0)),
    "-y": ((0, -1, 0), (1, 0, 0)),
    "+z": ((0, 0, 1), (1, 0, 0)),
    "-z": ((0, 0, -1), (-1, 0, 0)),
}
BEVEL_STEPS = (0, 0.42, 0.73, 1)  # How far in from a box's edge its grid lines are, in radii.
TUBE_SIDES = 12
# How far past the end of a tube's path each ring of its cap is, in radii.
START_CAP = (-1, -0.92, -0.6, 0)
END_CAP = (0, 0.6, 0.92, 1)


def _grid_triangles(indices: NDArray[np.int_]) -> NDArray[np.int_]:
    """Two triangles for each cell of a grid of vertex indices, cell by cell and row by row."""
    a = indices[:-1, :-1]
    b = indices[:-1, 1:]
    c = indices[1:, 1:]
    d = indices[1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def loft(rings: ArrayLike, colour: Colour | Callable[[int, int], Colour]) -> Mesh:
    """A smooth surface over closed rings of points.

    `colour` may be a function of a cell's band (which pair of rings it joins) and side (how far round
    them it is). Colours then change sharply from cell to cell.
    """
    ring_count, sides, _ = np.shape(rings)
    positions = np.reshape(rings, (-1, 3)).astype(float)
    indices = np.arange(ring_count * sides).reshape(ring_count, sides)
    triangles = _grid_triangles(np.hstack([indices, indices[:, :1]]))
    a, b, c = positions[triangles.T]
    face_normals = np.cross(b - a, c - a)
    if np.sum(face_normals * (a - positions.mean(axis=0))) < 0:  # A negative volume: it is inside out.
        triangles = triangles[:, ::-1]
        face_normals = -face_normals

    normals = np.zeros_like(positions)
    np.add.at(normals, triangles, face_normals[:, None])
    for end_ring in (indices[0], indices[-1]):
        if np.ptp(positions[end_ring], axis=0).max() < 1e-6:  # Shrunk to a point, it needs one normal.
            normals[end_ring] = normals[end_ring].sum(axis=0)
    normals = rows.directions(normals)

    # Each colour gets vertices of its own, so that colours do not blend across an edge.
    triangles_by_colour: dict[Colour, list[int]] = {}
    for cell in range((ring_count - 1) * sides):
        cell_colour = colour(*divmod(cell, sides)) if callable(colour) else colour
        triangles_by_colour.setdefault(cell_colour, []).extend((2 * cell, 2 * cell + 1))
    parts = []
    for part_colour, chosen in triangles_by_colour.items():
        used, renumbered = np.unique(triangles[chosen], return_inverse=True)
        parts.append(Mesh.from_arrays(positions[used], normals[used], renumbered.reshape(-1, 3), part_colour))
    return Mesh.joined(parts)


def ellipses(sections: ArrayLike, sides: int) -> Array:
    """Rings across the z axis for `loft`, from rows of z, half width, half height and the centre's y."""
    z, half_width, half_height, centre_y = np.asarray(sections, float).T[..., None]
    angles = np.arange(sides) * tau / sides
    x = half_width * np.sin(angles)
    y = centre_y + half_height * np.cos(angles)
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1)


def circles(profile: Profile, sides: int) -> Array:
    """Rings round the z axis for `loft`, from pairs of z and radius."""
    return ellipses([(z, radius, radius, 0) for z, radius in profile], sides)


def rounded_box(
    half_size: Vector,
    radius: float,
    colour: Colour,
    centre: Vector = ORIGIN,
    uv_rects: Mapping[str, UVRect] | None = None,
) -> Mesh:
    """A box with edges rounded to `radius`. `uv_rects` puts parts of a texture on the faces that it names."""
    half = np.array(half_size)
    bevel = radius * np.array(BEVEL_STEPS)
    parts = []
    for name, (normal, right) in BOX_FACES.items():
        up = np.cross(normal, right)
        half_width = abs(half @ right)
        half_height = abs(half @ up)
        columns = np.concatenate([bevel - half_width, half_width - bevel[::-1]])
        heights = np.concatenate([bevel - half_height, half_height - bevel[::-1]])
        x, y = np.meshgrid(columns, heights)

        # Each point of the sharp box's face moves to `radius` from a box that is smaller by that much.
        on_sharp_box = (half * normal + x[..., None] * right + y[..., None] * up).reshape(-1, 3)
        on_inner_box = np.clip(on_sharp_box, radius - half, half - radius)
        normals = rows.directions(on_sharp_box - on_inner_box)
        positions = centre + on_inner_box + radius * normals

        uv: ArrayLike = UNTEXTURED
        if uv_rects and name in uv_rects:
            rect = uv_rects[name]
            u = np.interp(x.ravel(), (-half_width, half_width), (rect.left, rect.right))
            v = np.interp(y.ravel(), (-half_height, half_height), (rect.bottom, rect.top))
            uv = np.stack([u, v], axis=-1)
        triangles = _grid_triangles(np.arange(x.size).reshape(x.shape))
        parts.append(Mesh.from_arrays(positions, normals, triangles, colour, uv))
    return Mesh.joined(parts)


def tube(path: Array, radii: Sequence[float], colour: Colour) -> Mesh:
    """A tube with rounded ends along a line of points, with a radius for each point."""
    tangents = np.gradient(path.astype(float), axis=0)
    tangents /= np.linalg.norm(tangents, axis=1, keepdims=True)
    angles = (np.arange(TUBE_SIDES) * tau / TUBE_SIDES)[:, None]
    normal = np.array(vectors.perpendicular(vectors.as_vector(tangents[0])))
    rings = []
    for index, (point, tangent, radius) in enumerate(zip(path, tangents, radii, strict=True)):
        # Carrying the last normal along keeps the tube from twisting.
        normal = normal - tangent * (normal @ tangent)
        normal /= np.linalg.norm(normal)
        circle = radius * (np.cos(angles) * normal + np.sin(angles) * np.cross(tangent, normal))
        offsets: Sequence[float] = (0,)
        if index == 0:
            offsets = START_CAP
        elif index == len(path) - 1:
            offsets = END_CAP
        for offset in offsets:
            rings.append(point + tangent * radius * offset + circle * (1 - offset * offset) ** 0.5)
    return loft(rings, colour)


def sheet(points: Array, front: Colour, back: Colour) -> Mesh:
    """A surface through a grid of points, with a colour for each of its sides."""
    positions = points.reshape(-1, 3)
    normals = np.cross(np.gradient(points, axis=1), np.gradient(points, axis=0))
    normals = rows.directions(normals.reshape(-1, 3))
    triangles = _grid_triangles(np.arange(len(positions)).reshape(points.shape[:2]))
    front_side = Mesh.from_arrays(positions, normals, triangles, front)
    back_side = Mesh.from_arrays(positions, -normals, triangles[:, ::-1], back)
    return Mesh.joined([front_side, back_side])
