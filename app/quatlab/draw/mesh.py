"""Triangle meshes, and finding where a ray meets one."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL.Image import Image

from quatlab.cameras.projection import hits_box
from quatlab.draw.palette import Colour
from quatlab.rotation import Array

UNTEXTURED = (-1.0, -1.0)
MAX_PICKED = 50_000  # A finer mesh is simplified, because a ray is tried at every move of the pointer.


@dataclass(frozen=True, eq=False)
class Mesh:
    vertices: NDArray[np.float32]  # A row each: position (3), normal (3), colour (3), texture place (2).
    triangles: NDArray[np.uint32]  # Anticlockwise from outside.
    texture: Image | None = None
    two_sided: bool = False  # Users' meshes may be open, or wound either way.

    @classmethod
    def of(
        cls,
        positions: Array,
        normals: Array,
        triangles: ArrayLike,
        colour: Colour,
        uv: ArrayLike = UNTEXTURED,
    ) -> Mesh:
        vertices = np.empty((len(positions), 11), np.float32)
        vertices[:, :3], vertices[:, 3:6], vertices[:, 6:9], vertices[:, 9:] = (
            positions,
            normals,
            colour[:3],
            uv,
        )
        return cls(vertices, np.asarray(triangles, np.uint32))

    @classmethod
    def joined(cls, parts: Iterable[Mesh], texture: Image | None = None) -> Mesh:
        vertices, triangles, offset = [], [], 0
        for part in parts:
            vertices.append(part.vertices)
            triangles.append(part.triangles + offset)
            offset += len(part.vertices)
        return cls(np.concatenate(vertices), np.concatenate(triangles), texture)

    @cached_property
    def bounds(self) -> Array:
        return np.array([self.vertices[:, :3].min(axis=0), self.vertices[:, :3].max(axis=0)], float)

    @cached_property
    def radius(self) -> float:
        """About the model's own origin."""
        return float(np.linalg.norm(self.vertices[:, :3], axis=1).max())

    @cached_property
    def coarse(self) -> Mesh:
        """As good as the mesh itself for a blurred shadow."""
        return self._merged(12)

    def _merged(self, cells: int) -> Mesh:
        """The vertices in each cell of a grid become one. `cells` of them span the radius."""
        places = np.rint(self.vertices[:, :3] * (cells / (self.radius or 1))).astype(int) + cells
        _, owners, counts = np.unique(places @ (2 * cells + 1) ** np.arange(3), False, True, True)
        vertices = np.stack([np.bincount(owners, column) / counts for column in self.vertices.T], -1)
        triangles = owners[self.triangles]
        whole = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
        whole[0] = True  # GL has no empty buffers.
        triangles = np.sort(triangles[whole], axis=1)
        _, firsts = np.unique(triangles @ len(vertices) ** np.arange(3), return_index=True)
        return Mesh(vertices.astype(np.float32), triangles[firsts].astype(np.uint32), two_sided=True)

    @cached_property
    def _edges(self) -> tuple[Array, Array, Array]:
        mesh = self if len(self.triangles) <= MAX_PICKED else self._merged(40)
        a, b, c = mesh.vertices[mesh.triangles.T, :3].astype(float)
        return a, b - a, c - a

    def ray_distance(self, ray: Array) -> float | None:
        """How far the ray goes before it meets a triangle."""
        if not hits_box(ray, self.bounds):
            return None
        # Solve start + t direction = a + u ab + v ac for every triangle, by Cramer's rule.
        a, ab, ac = self._edges
        offset = ray[0] - a
        first, second = np.cross(ray[1], ac), np.cross(offset, ab)
        with np.errstate(divide="ignore", invalid="ignore"):
            scale = 1 / np.einsum("ij,ij->i", ab, first)
            u, v = np.einsum("ij,ij->i", offset, first) * scale, second @ ray[1] * scale
            t = np.einsum("ij,ij->i", ac, second) * scale
            hits = t[(u >= -1e-9) & (v >= -1e-9) & (u + v <= 1 + 1e-9) & (t > 0)]
        return float(hits.min()) if hits.size else None
