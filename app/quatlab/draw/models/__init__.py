"""The built-in models, and the store that maps any model to its mesh."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from quatlab.draw.mesh import Mesh
from quatlab.draw.models import airplane, book, cube
from quatlab.draw.models.shapes import rounded_box, tube
from quatlab.draw.palette import rgb
from quatlab.notation.axes import AxisMap
from quatlab.rotation import AXES, Quaternion
from quatlab.scene.document import MeshFile, Model

MODELS = ("airplane", "book", "cube")
MAX_REORIENTED = 8  # Copies of imported meshes that a store keeps with another nose or top.

_PLAIN = {"airplane": cache(airplane.airplane), "book": cache(book.book)}
_cube = cache(cube.cube)


class MeshStore:
    """The meshes read from users' files, by file and part.

    Its contents never change. Reading a file gives a new store, so a picture that uses it is drawn again.
    """

    def __init__(self, files: Mapping[Path, Mapping[str, Mesh]] | None = None) -> None:
        self._files = dict(files or {})
        self._reoriented = lru_cache(MAX_REORIENTED)(_rotated)

    def merged(self, other: MeshStore) -> MeshStore:
        """A store with the files of both. Where both have a file, the other's version is used."""
        if not other._files:
            return self
        if not self._files:
            return other
        return MeshStore(self._files | other._files)

    def mesh(self, model: Model, to_world: AxisMap) -> Mesh:
        """The mesh to draw for a model. `to_world` decides which axis names the cube's faces carry."""
        if model == "cube":
            return _cube(to_world)
        if not isinstance(model, MeshFile):
            return _PLAIN[model]()
        if not model.part:
            return _joint()
        mesh = self._files.get(model.path, {}).get(model.part) or _placeholder()
        if (model.nose, model.top) == ("-z", "y"):
            return mesh
        return self._reoriented(mesh, model.correction())

    def is_missing(self, model: Model) -> bool:
        """Whether the model names a part of a file that this store lacks, and so is drawn as a crate."""
        if not isinstance(model, MeshFile) or not model.part:
            return False
        return model.part not in self._files.get(model.path, {})


def _rotated(mesh: Mesh, q: Quaternion) -> Mesh:
    vertices = mesh.vertices.copy()
    vertices[:, :3] = q.rotate(vertices[:, :3])
    vertices[:, 3:6] = q.rotate(vertices[:, 3:6])
    return Mesh(vertices, mesh.triangles, mesh.texture, mesh.two_sided)


NO_MESHES = MeshStore()  # Enough for the built-in models.


@cache
def _joint() -> Mesh:
    return rounded_box((0.04, 0.04, 0.04), 0.03, rgb("98a1b5"))


@cache
def _placeholder() -> Mesh:
    """An empty crate."""
    edges = [
        np.array([axis, np.negative(axis)]) + a * np.roll(axis, 1) + b * np.roll(axis, 2)
        for axis in AXES
        for a in (-1, 1)
        for b in (-1, 1)
    ]
    return Mesh.joined(tube(0.75 * edge, [0.05] * 2, rgb("ffab5e")) for edge in edges)
