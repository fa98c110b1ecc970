"""The built-in models, and the store that maps any model to its mesh."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from quatlab.draw.mesh import NORMAL, POSITION, Mesh
from quatlab.draw.models import airplane, book, cube
from quatlab.draw.models.shapes import rounded_box, tube
from quatlab.draw.palette import rgb
from quatlab.notation.axes import AxisMap
from quatlab.rotation import AXES, Quaternion
from quatlab.scene.objects import MeshFile, Model

if TYPE_CHECKING:
    from quatlab.cameras.world import World
    from quatlab.draw.node_model import NodeModel
    from quatlab.scene.node_tree import NodeTree

BUILT_IN_MODELS = ("airplane", "book", "cube")
MAX_REORIENTED = 8  # Copies of imported meshes that a store keeps with another nose or top.

_BUILDERS = {"airplane": cache(airplane.airplane), "book": cache(book.book)}
_cube = cache(cube.cube)  # Apart from the others, because it depends on the axes.


class Level(NamedTuple):
    """A world to fly in, with its meshes if it is a user's model."""

    world: World
    meshes: tuple[Mesh, ...]


class MeshStore:
    """The meshes read from users' files, by file and part; and the files that were read as worlds.

    Its contents never change. Reading a file gives a new store, so a picture that uses it is drawn again.
    """

    def __init__(
        self,
        files: Mapping[Path, Mapping[str, Mesh]] | None = None,
        levels: Mapping[Path, Level] | None = None,
        node_models: Mapping[Path, NodeModel] | None = None,
    ) -> None:
        self._node_models = dict(node_models or {})
        self._levels = dict(levels or {})
        self._files = dict(files or {})
        self._reoriented = lru_cache(MAX_REORIENTED)(_rotated)

    def __reduce__(self) -> tuple[type[MeshStore], tuple[object, ...]]:
        return MeshStore, (self._files, self._levels, self._node_models)  # Its cache cannot be pickled.

    def merged(self, other: MeshStore) -> MeshStore:
        """A store with the files of both. Where both have a part of a file, the other's version is used."""
        if not (other._files or other._levels):
            return self
        if not (self._files or self._levels):
            return other
        files = {path: {**self._files.get(path, {}), **parts} for path, parts in other._files.items()}
        return MeshStore(
            self._files | files, self._levels | other._levels, self._node_models | other._node_models
        )

    def node_model(self, path: Path) -> NodeModel | None:
        return self._node_models.get(path)

    def tree(self, path: Path) -> NodeTree | None:
        model = self._node_models.get(path)
        return model.tree if model else None

    def level(self, path: Path) -> Level | None:
        return self._levels.get(path)

    def mesh(self, model: Model, to_world: AxisMap) -> Mesh:
        """The mesh to draw for a model. `to_world` decides which axis names the cube's faces carry."""
        if model == "cube":
            return _cube(to_world)
        if not isinstance(model, MeshFile):
            return _BUILDERS[model]()
        if not model.part or model.node is not None:
            return _joint()
        mesh = self._files.get(model.path, {}).get(model.part) or _placeholder()
        if not model.is_reoriented:
            return mesh
        return self._reoriented(mesh, model.correction())

    def is_missing(self, model: Model) -> bool:
        """Whether the model names a part of a file that this store lacks, and so is drawn as a crate."""
        if not isinstance(model, MeshFile) or not model.part:
            return False
        if model.is_in_tree:
            tree = self.tree(model.path)
            return tree is None or (model.node or 0) >= len(tree.nodes)
        return model.part not in self._files.get(model.path, {})


def _rotated(mesh: Mesh, q: Quaternion) -> Mesh:
    """A copy of the mesh, rotated about its origin."""
    vertices = mesh.vertices.copy()
    vertices[:, POSITION] = q.rotate(vertices[:, POSITION])
    vertices[:, NORMAL] = q.rotate(vertices[:, NORMAL])
    return replace(mesh, vertices=vertices)


NO_MESHES = MeshStore()  # Enough for the built-in models.


@cache
def _joint() -> Mesh:
    """A small bead, for a node that has no shape of its own."""
    return rounded_box((0.04, 0.04, 0.04), radius=0.03, colour=rgb("98a1b5"))


@cache
def _placeholder() -> Mesh:
    """An empty crate, for a mesh that is missing: the twelve edges of a cube."""
    edges = []
    for axis in AXES:
        ends = np.array([axis, np.negative(axis)])
        second_axis = np.roll(axis, 1)
        third_axis = np.roll(axis, 2)
        for second_sign, third_sign in product((-1, 1), repeat=2):
            edge = ends + second_sign * second_axis + third_sign * third_axis
            edges.append(tube(0.75 * edge, radii=(0.05, 0.05), colour=rgb("ffab5e")))
    return Mesh.joined(edges)
