"""Where a document's glTF and BVH models are: their meshes, skins and bones in the world."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.drawlist import MeshInstance, Shadow, View, segments
from quatlab.draw.mesh import Mesh
from quatlab.draw.models import MeshStore
from quatlab.draw.node_model import NodeModel
from quatlab.draw.palette import Palette, faded
from quatlab.rotation import Array, vectors
from quatlab.scene.document import ByIdentity, Document
from quatlab.scene.objects import MeshFile, SceneObject

IDENTITY = np.eye(4)
BOX_CORNERS = np.array(list(product((0, 1), repeat=3)))
MAX_MESHES_WITH_SHADOW = 100
MAX_COORDINATE = 1e15  # Matrices are clamped to this, so that nothing overflows on the GPU.


class PlacedMesh(NamedTuple):
    """A rigid mesh in the world, and the object that a click on it selects."""

    object_id: int
    mesh: Mesh
    matrix: Array


@dataclass(frozen=True, eq=False)
class PlacedModel:
    """One model's nodes as a document has them."""

    model: NodeModel
    objects: dict[int, SceneObject]  # By node.
    matrices: Array  # For every node of the file. One with no object follows its parent, at rest.

    @cached_property
    def instances(self) -> list[MeshInstance]:
        """What to draw. As glTF specifies, a skinned mesh follows its joints alone, and not its own node."""
        instances = []
        for node in self.objects:
            skin = self.model.skins.get(node)
            joints = skin.joint_matrices(self.matrices) if skin else None
            for mesh in self.model.meshes.get(node, ()):
                if mesh.influences is None or joints is None:
                    instances.append(MeshInstance(mesh, self.matrices[node]))
                else:
                    instances.append(
                        MeshInstance(mesh, IDENTITY, joints=joints.clip(-MAX_COORDINATE, MAX_COORDINATE))
                    )
        return instances

    @cached_property
    def pieces(self) -> list[PlacedMesh]:
        return list(self._pieces())

    def _pieces(self) -> Iterator[PlacedMesh]:
        for node, item in self.objects.items():
            skin = self.model.skins.get(node)
            for mesh in self.model.meshes.get(node, ()):
                if mesh.influences is None or skin is None:
                    yield PlacedMesh(item.id, mesh, self.matrices[node])
                    continue
                joints = skin.joint_matrices(self.matrices)
                for joint, piece in mesh.rigid_pieces.items():
                    yield PlacedMesh(self.objects.get(skin.joints[joint], item).id, piece, joints[joint])

    @cached_property
    def bounds(self) -> Array | None:
        """The lowest and highest corners of a box round its meshes, or with none, round its nodes."""
        corners = self.matrices[list(self.objects), :3, 3]
        if self.pieces:
            boxes = np.array([piece.mesh.bounds for piece in self.pieces])[:, BOX_CORNERS, (0, 1, 2)]
            matrices = np.array([piece.matrix for piece in self.pieces])
            placed_boxes = boxes @ matrices[:, :3, :3].transpose(0, 2, 1) + matrices[:, None, :3, 3]
            corners = placed_boxes.reshape(-1, 3)
        return np.array([corners.min(axis=0), corners.max(axis=0)]) if len(corners) else None

    def skeleton_nodes(self) -> list[int]:
        """The nodes that the skeleton joins: a skin's joints if there are any, and otherwise all."""
        nodes = self.model.tree.nodes
        return [node for node in self.objects if nodes[node].kind == "joint"] or list(self.objects)

    def draw(self, view: View, palette: Palette, with_skeleton: bool) -> None:
        view.instances += self.instances
        if 0 < len(self.instances) <= MAX_MESHES_WITH_SHADOW and self.bounds is not None:
            centre = vectors.as_vector(self.bounds.mean(axis=0))
            radius = float(np.linalg.norm(np.ptp(self.bounds, axis=0))) / 2
            if radius > 1e-6 and centre[1] > primitives.FLOOR_Y:
                view.shadows.append(
                    Shadow(self.instances, centre, radius, primitives.FLOOR_Y, palette.shadow)
                )
        if with_skeleton or not self.model.meshes:
            self._draw_skeleton(view, palette)

    def _draw_skeleton(self, view: View, palette: Palette) -> None:
        """Draw a line from each joint to its parent, and a dot at each. They show through the skin."""
        joints = self.skeleton_nodes()
        parents = {node: self.model.tree.nodes[node].parent for node in joints}
        bones = np.array([(parent, node) for node, parent in parents.items() if parent in parents], int)
        origins = self.matrices[:, :3, 3]
        if len(bones):
            starts, ends = origins[bones.T]
            view.strokes.append(segments(starts, ends, faded(palette.background, 0.7), 4.5, hidden=1))
            view.strokes.append(segments(starts, ends, palette.text, 2, hidden=1))
        view.strokes.append(segments(origins[joints], origins[joints], palette.background, 10, hidden=1))
        view.strokes.append(segments(origins[joints], origins[joints], palette.accent, 7, hidden=1))


def place_models(document: Document, meshes: MeshStore) -> list[PlacedModel]:
    """Each glTF or BVH model whose file has been read."""
    return _place_models(ByIdentity(document), meshes)


@lru_cache(maxsize=1)  # Picking and drawing both ask, in each frame.
def _place_models(key: ByIdentity, meshes: MeshStore) -> list[PlacedModel]:
    document = key.document
    placed = []
    for (path, root_id), objects in document.node_groups.items():
        model = meshes.node_model(path)
        if model is None:
            continue
        nodes = model.tree.nodes
        known = {index: item for index, item in objects.items() if index < len(nodes)}
        matrices = np.empty((len(nodes), 4, 4))
        top = IDENTITY if root_id is None else document.matrix_for_children(root_id)
        with np.errstate(all="ignore"):
            for index in model.tree.depths:
                parent = nodes[index].parent
                if index in known:
                    matrices[index] = document.world_matrix(known[index].id)
                else:
                    matrices[index] = (top if parent is None else matrices[parent]) @ nodes[index].matrix()
        matrices = np.nan_to_num(matrices).clip(-MAX_COORDINATE, MAX_COORDINATE)
        placed.append(PlacedModel(model, known, matrices))
    return placed


def is_placed(item: SceneObject, meshes: MeshStore) -> bool:
    """Whether an object is drawn as part of a PlacedModel, and not by itself."""
    return isinstance(item.model, MeshFile) and item.model.is_in_tree and not meshes.is_missing(item.model)
