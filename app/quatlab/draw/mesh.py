"""Triangle meshes, and finding where a ray meets one."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL.Image import Image

from quatlab.cameras.projection import hits_box
from quatlab.draw.palette import Colour
from quatlab.rotation import Array

# The columns of a vertex's row, in the order that mesh.vert reads them.
POSITION = slice(0, 3)
NORMAL = slice(3, 6)
COLOUR = slice(6, 9)
UV = slice(9, 11)
FLOATS_PER_VERTEX = 11

UNTEXTURED = (-1.0, -1.0)  # The UV of a vertex that shows its own colour.
# A finer mesh is simplified for picking, because a ray is cast at every move of the pointer.
MAX_PICKING_TRIANGLES = 50_000
PICKING_CELLS = 40
SHADOW_CELLS = 12
EDGE_TOLERANCE = 1e-9  # Keeps a ray from slipping between two triangles.


class _TriangleEdges(NamedTuple):
    """For each triangle abc, its first corner and the two edges that leave it."""

    a: Array
    ab: Array
    ac: Array


@dataclass(frozen=True, eq=False)
class Mesh:
    """An indexed triangle mesh with vertex colours, and perhaps a texture."""

    vertices: NDArray[np.float32]  # A row each: POSITION, NORMAL, COLOUR and UV.
    triangles: NDArray[np.uint32]  # Three vertex indices each, anticlockwise from outside.
    texture: Image | None = None
    two_sided: bool = False  # Users' meshes may be open, or wound either way.

    @classmethod
    def from_arrays(
        cls,
        positions: Array,
        normals: Array,
        triangles: ArrayLike,
        colour: Colour,
        uv: ArrayLike = UNTEXTURED,
    ) -> Mesh:
        """A mesh of one colour."""
        vertices = np.empty((len(positions), FLOATS_PER_VERTEX), np.float32)
        vertices[:, POSITION] = positions
        vertices[:, NORMAL] = normals
        vertices[:, COLOUR] = colour[:3]
        vertices[:, UV] = uv
        return cls(vertices, np.asarray(triangles, np.uint32))

    @classmethod
    def joined(cls, parts: Iterable[Mesh], texture: Image | None = None) -> Mesh:
        """One mesh with the triangles of all the parts. `texture` replaces any that they have."""
        vertices = []
        triangles = []
        vertex_count = 0
        for part in parts:
            vertices.append(part.vertices)
            triangles.append(part.triangles + vertex_count)
            vertex_count += len(part.vertices)
        return cls(np.concatenate(vertices), np.concatenate(triangles), texture)

    @cached_property
    def bounds(self) -> Array:
        """The lowest and highest corners of the bounding box."""
        positions = self.vertices[:, POSITION]
        return np.array([positions.min(axis=0), positions.max(axis=0)], float)

    @cached_property
    def radius(self) -> float:
        """The distance from the model's own origin to its farthest vertex."""
        return float(np.linalg.norm(self.vertices[:, POSITION], axis=1).max())

    @cached_property
    def coarse(self) -> Mesh:
        """A simplified mesh, which is as good as this one for a blurred shadow."""
        return self._simplified(SHADOW_CELLS)

    def precompute(self) -> None:
        """Fill the cached bounds, radius, coarse mesh and picking edges now, and not on first use.

        They are slow for a large mesh, so a loading thread calls this before the first frame needs them.
        """
        _ = self.bounds
        _ = self.radius
        _ = self.coarse
        _ = self._picking_edges

    def ray_distance(self, ray: Array) -> float | None:
        """How far a ray, given as its start and direction, goes before it hits. None if it misses."""
        if not hits_box(ray, self.bounds):
            return None
        # Solve start + t direction = a + u ab + v ac for every triangle, by Cramer's rule.
        start, direction = ray
        a, ab, ac = self._picking_edges
        offset = start - a
        direction_cross_ac = np.cross(direction, ac)
        offset_cross_ab = np.cross(offset, ab)
        with np.errstate(divide="ignore", invalid="ignore"):
            inverse_determinant = 1 / _dot_rows(ab, direction_cross_ac)
            u = _dot_rows(offset, direction_cross_ac) * inverse_determinant
            v = offset_cross_ab @ direction * inverse_determinant
            t = _dot_rows(ac, offset_cross_ab) * inverse_determinant
            inside = (u >= -EDGE_TOLERANCE) & (v >= -EDGE_TOLERANCE) & (u + v <= 1 + EDGE_TOLERANCE)
            hits = t[inside & (t > 0)]
        return float(hits.min()) if hits.size else None

    @cached_property
    def _picking_edges(self) -> _TriangleEdges:
        mesh = self
        if len(self.triangles) > MAX_PICKING_TRIANGLES:
            mesh = self._simplified(PICKING_CELLS)
        a, b, c = mesh.vertices[mesh.triangles.T, POSITION].astype(float)
        return _TriangleEdges(a, b - a, c - a)

    def _simplified(self, cells: int) -> Mesh:
        """A mesh in which all the vertices in each cell of a grid become one. `cells` span the radius."""
        cells_per_unit = cells / (self.radius or 1)
        grid_coordinates = np.rint(self.vertices[:, POSITION] * cells_per_unit).astype(int) + cells
        cell_keys = _row_keys(grid_coordinates, base=2 * cells + 1)
        _, new_indices, counts = np.unique(cell_keys, return_inverse=True, return_counts=True)
        averages = [np.bincount(new_indices, weights=column) / counts for column in self.vertices.T]
        vertices = np.stack(averages, axis=-1)

        # Drop the triangles that have collapsed, and then those that have become duplicates.
        triangles = new_indices[self.triangles]
        keep = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
        keep[0] = True  # GL has no empty buffers.
        triangles = np.sort(triangles[keep], axis=1)
        _, distinct = np.unique(_row_keys(triangles, base=len(vertices)), return_index=True)
        return Mesh(vertices.astype(np.float32), triangles[distinct].astype(np.uint32), two_sided=True)


def _row_keys(rows: NDArray[np.int_], base: int) -> NDArray[np.int_]:
    """One integer for each row of three that are below `base`. Only equal rows get equal keys."""
    keys: NDArray[np.int_] = rows @ base ** np.arange(3)
    return keys


def _dot_rows(a: Array, b: Array) -> Array:
    """The dot product of each row of `a` with the same row of `b`."""
    products: Array = np.einsum("ij,ij->i", a, b)
    return products
