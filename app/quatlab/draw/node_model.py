"""The meshes and skins of a glTF or BVH model, in its file's own units."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from PIL.Image import Image

from quatlab.draw.mesh import COLOUR, NORMAL, POSITION, UV, Mesh
from quatlab.rotation import Array, rows
from quatlab.scene.node_tree import NodeTree

# The columns of a vertex's influences, in the order that node.vert reads them.
JOINTS = slice(0, 4)
WEIGHTS = slice(4, 8)
SKINNING_CHUNK = 50_000  # Vertices at a time, so that their matrices take little memory.


@dataclass(frozen=True, eq=False)
class ColourMap:
    """A texture that multiplies the vertices' colours. Several meshes may share one."""

    image: Image  # RGBA.
    repeats: tuple[bool, bool] = (True, True)  # Along u and v. Otherwise its edge is stretched.
    is_nearest: bool = False  # Whether it is magnified without blending.
    alpha_cutoff: float = 0.0  # Texels that are more transparent are not drawn.

    def colours_at(self, uvs: Array) -> Array:
        wrapped = np.where(self.repeats, uvs % 1, uvs.clip(0, 1))
        x, y = np.minimum((wrapped * self.image.size).astype(int), np.subtract(self.image.size, 1)).T
        colours: Array = np.asarray(self.image)[y, x, :3] / 255
        return colours


@dataclass(frozen=True, eq=False)
class NodeMesh(Mesh):
    """A mesh that may be scaled unevenly, mirrored or skinned."""

    two_sided: bool = True
    colour_map: ColourMap | None = None
    influences: NDArray[np.float32] | None = None  # For each vertex, its JOINTS and their WEIGHTS.

    @cached_property
    def rigid_pieces(self) -> dict[int, Mesh]:
        """A skinned mesh's triangles, by the joint that moves each most. They stand in for it in picking."""
        if self.influences is None:
            return {}
        first_corners = self.influences[self.triangles[:, 0]]
        strongest = first_corners[:, WEIGHTS].argmax(axis=1)
        joints = first_corners[np.arange(len(first_corners)), strongest].astype(int)
        pieces = {}
        for joint in np.unique(joints).tolist():
            used, triangles = np.unique(self.triangles[joints == joint], return_inverse=True)
            pieces[joint] = Mesh(self.vertices[used], triangles.reshape(-1, 3).astype(np.uint32))
        return pieces

    def precompute(self) -> None:
        for piece in self.rigid_pieces.values():
            piece.precompute_picking()
        super().precompute()

    def subset(self, kept: NDArray[np.uint32], triangles: NDArray[np.uint32]) -> Self:
        influences = None if self.influences is None else self.influences[kept]
        return replace(super().subset(kept, triangles), influences=influences)

    def transformed(self, matrices: Array) -> NodeMesh:
        """An unskinned copy, moved by one 4x4 matrix or by its joints' matrices: what node.vert does."""
        vertices = self.vertices.copy()
        for start in range(0, len(vertices), SKINNING_CHUNK):
            chunk = vertices[start : start + SKINNING_CHUNK]
            matrix = matrices
            if self.influences is not None and matrices.ndim == 3:
                influences = self.influences[start : start + SKINNING_CHUNK]
                joints = influences[:, JOINTS].astype(int)
                matrix = np.einsum("nk,nkij->nij", influences[:, WEIGHTS], matrices[joints])
            linear = matrix[..., :3, :3]
            cofactors = np.cross(linear[..., [1, 2, 0], :], linear[..., [2, 0, 1], :])
            normals = (cofactors @ chunk[:, NORMAL, None])[..., 0]
            chunk[:, NORMAL] = rows.directions(normals)
            chunk[:, POSITION] = (linear @ chunk[:, POSITION, None])[..., 0] + matrix[..., :3, 3]
        return replace(self, vertices=vertices, influences=None)

    def with_map_in_colours(self) -> NodeMesh:
        """A copy with no colour map, whose vertices have taken its colours."""
        if self.colour_map is None:
            return self
        vertices = self.vertices.copy()
        vertices[:, COLOUR] *= self.colour_map.colours_at(vertices[:, UV].astype(float))
        return replace(self, vertices=vertices, colour_map=None)


class Skin(NamedTuple):
    joints: tuple[int, ...]  # Indices of nodes.
    inverse_binds: Array  # A 4x4 matrix for each, from the mesh's coordinates to the joint's.

    def joint_matrices(self, node_matrices: Array) -> Array:
        matrices: Array = node_matrices[list(self.joints)] @ self.inverse_binds
        return matrices


@dataclass(frozen=True, eq=False)
class NodeModel:
    """A tree of nodes, and what is drawn at them."""

    tree: NodeTree
    shown_nodes: tuple[int, ...]  # Those of the file's default scene, each parent before its children.
    meshes: Mapping[int, tuple[NodeMesh, ...]]  # By node.
    skins: Mapping[int, Skin]  # By the node whose meshes it moves.
    notes: tuple[str, ...] = ()  # On what is not shown.
    whole_scale: float = 0.0  # From the file's units to the model as one mesh; or 0 if that was moved too.

    def meshes_at_rest(self, scale: float = 1.0) -> Iterator[NodeMesh]:
        """Each mesh in the file's coordinates times `scale`, with no clip playing."""
        matrices = np.diag([scale, scale, scale, 1]) @ self.tree.rest_matrices()
        for node, meshes in self.meshes.items():
            for mesh in meshes:
                skin = self.skins.get(node) if mesh.influences is not None else None
                yield mesh.transformed(skin.joint_matrices(matrices) if skin else matrices[node])


def joined_by_map(meshes: list[NodeMesh]) -> tuple[NodeMesh, ...]:
    """One unskinned mesh for each colour map, and one for those that have none."""
    groups: dict[ColourMap | None, list[NodeMesh]] = {}
    for mesh in meshes:
        groups.setdefault(mesh.colour_map, []).append(mesh)
    joined = ((colour_map, Mesh.joined(parts)) for colour_map, parts in groups.items())
    return tuple(
        NodeMesh(mesh.vertices, mesh.triangles, colour_map=colour_map) for colour_map, mesh in joined
    )
