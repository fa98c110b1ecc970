"""Triangle meshes, and their simplified versions."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL.Image import Image

from quatlab.draw.palette import Colour
from quatlab.draw.ray_casting import TriangleGroups
from quatlab.rotation import Array

# The columns of a vertex's row, in the order that mesh.vert reads them.
POSITION = slice(0, 3)
NORMAL = slice(3, 6)
COLOUR = slice(6, 9)
UV = slice(9, 11)
FLOATS_PER_VERTEX = 11

UNTEXTURED = (-1.0, -1.0)  # The UV of a vertex that shows its own colour.
DETAIL_LEVELS = (3, 6, 12, 24, 48)  # Of simplified meshes: how many cells of a grid span the radius.
SHADOW_DETAIL = 12
FEW_TRIANGLES = 200  # A mesh with no more is not simplified.
MANY_TRIANGLES = 20_000  # A mesh with more is simplified from its finest simplification, which is quicker.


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

    def precompute(self) -> None:
        """Fill its caches now, and not on first use.

        They are slow for a large mesh, so a loading thread calls this before the first frame needs them.
        """
        self.precompute_picking()
        for cells in DETAIL_LEVELS:
            self.simplified(cells)

    def precompute_picking(self) -> None:
        _ = self.bounds
        _ = self._triangle_groups

    def ray_distance(self, ray: Array) -> float | None:
        """How far a ray, given as its start and direction, goes before it hits. None if it misses."""
        return self._triangle_groups.ray_distance(ray)

    @cached_property
    def _triangle_groups(self) -> TriangleGroups:
        return TriangleGroups(self.vertices[:, POSITION], self.triangles)

    def simplified(self, cells: int) -> Mesh:
        """The mesh at one of DETAIL_LEVELS: all the vertices in each cell of a grid move to their mean."""
        if len(self.triangles) <= FEW_TRIANGLES:
            return self
        if cells not in self._simplifications:
            source: Mesh = self
            if len(self.triangles) > MANY_TRIANGLES and cells < DETAIL_LEVELS[-1]:
                source = self.simplified(DETAIL_LEVELS[-1])
            self._simplifications[cells] = source._clustered(cells)
        return self._simplifications[cells]

    @cached_property
    def _simplifications(self) -> dict[int, Mesh]:
        return {}

    def _clustered(self, cells: int) -> Self:
        positions = self.vertices[:, POSITION]
        grid_coordinates = np.rint(positions * (cells / (self.radius or 1))).astype(int) + cells
        cell_keys = _row_keys(grid_coordinates, base=2 * cells + 1)
        _, cell_indices, counts = np.unique(cell_keys, return_inverse=True, return_counts=True)
        means = np.stack(
            [np.bincount(cell_indices, weights=column.astype(float)) / counts for column in positions.T],
            axis=-1,
        )

        # Drop the triangles that have collapsed, and then those that have become duplicates.
        corner_cells = cell_indices[self.triangles]
        keep = (corner_cells != np.roll(corner_cells, 1, axis=1)).all(axis=1)
        keep[0] = True  # GL has no empty buffers.
        corner_cells = corner_cells[keep]
        from_lowest = (corner_cells.argmin(axis=1)[:, None] + np.arange(3)) % 3  # This keeps the winding.
        triangle_keys = _row_keys(np.take_along_axis(corner_cells, from_lowest, axis=1), base=len(means))
        corners = self.triangles[keep][np.unique(triangle_keys, return_index=True)[1]].ravel()

        # Corners in one cell share a vertex only if they face one way, so a thin wing keeps two sides.
        normals = self.vertices[corners, NORMAL]
        sides = np.hstack([normals, -normals]).argmax(axis=1)
        _, first, indices = np.unique(
            6 * cell_indices[corners] + sides, return_index=True, return_inverse=True
        )
        kept = corners[first]
        mesh = self.subset(kept, indices.reshape(-1, 3).astype(np.uint32))
        mesh.vertices[:, POSITION] = means[cell_indices[kept]]
        return mesh

    def subset(self, kept: NDArray[np.uint32], triangles: NDArray[np.uint32]) -> Self:
        """A mesh of other triangles, which index copies of the vertices that are kept."""
        return replace(self, vertices=self.vertices[kept], triangles=triangles)


def _row_keys(rows: NDArray[np.int_], base: int) -> NDArray[np.int_]:
    """One integer for each row of three that are below `base`. Only equal rows get equal keys."""
    keys: NDArray[np.int_] = rows @ base ** np.arange(3)
    return keys
