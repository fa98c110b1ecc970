"""The models that are trees of nodes, glTF and BVH: reading either, and making objects of its nodes."""

from collections.abc import Generator
from dataclasses import replace
from pathlib import Path
from typing import IO

import numpy as np

from quatlab.draw.mesh import Mesh
from quatlab.draw.models import MeshStore
from quatlab.draw.models.bones import bone_meshes
from quatlab.draw.node_model import NodeModel, joined_by_map
from quatlab.errors import InputError
from quatlab.formats.bvh import read_bvh
from quatlab.formats.gltf_reading.model import read_gltf, read_gltf_tree
from quatlab.formats.mesh_conversion import RADIUS, object_name
from quatlab.formats.side_files import check_model_size
from quatlab.formats.text import open_for_reading
from quatlab.rotation import ORIGIN, Array
from quatlab.scene.document import MAX_ANCESTORS, MAX_OBJECTS
from quatlab.scene.node_tree import NodeTree
from quatlab.scene.objects import TREE_ROOT, WHOLE_MODEL, MeshFile, SceneObject, node_part

SHOWN_RADIUS = 2.2  # Half the diagonal of a model's bounding box, in the scene.
MAX_REACH = 200.0  # How far from its origin a model may lie, in the scene.
SIZE_RANGE = (1e-12, 1e15)  # Of a model in its own units.


def read_node_tree(path: Path, with_clips: bool = True) -> Generator[float, None, tuple[NodeTree, list[str]]]:
    """A file's nodes, perhaps its clips, and notes on them. No mesh is read."""
    with open_for_reading(path) as file:
        data = _read_bytes(file, path)
        if _is_bvh(data, path):
            return (yield from read_bvh(data))
        return read_gltf_tree(data, path, with_clips)


def read_node_model(path: Path) -> Generator[float, None, NodeModel]:
    """A file's nodes, clips and meshes, yielding the fraction done. A BVH's joints are given bones."""
    with open_for_reading(path) as file:
        data = _read_bytes(file, path)
        if not _is_bvh(data, path):
            return (yield from read_gltf(data, path))
        tree, notes = yield from read_bvh(data)
        return NodeModel(tree, tuple(tree.depths), bone_meshes(tree), {}, tuple(notes))


def _read_bytes(file: IO[bytes], path: Path) -> bytes:
    check_model_size(path)
    return file.read()


def _is_bvh(data: bytes, path: Path) -> bool:
    return path.suffix.lower() == ".bvh" or b"HIERARCHY" in data[:40].replace(b"\0", b"").upper()


def to_objects(model: NodeModel, path: Path) -> tuple[list[SceneObject], MeshStore]:
    """An object for each node, with its exact transform, under a root whose scale fits them to the view.

    The store also has the model at rest as one mesh, for the pages that pose it whole.
    """
    tree = model.tree
    if not model.shown_nodes:
        raise InputError("It has no nodes to show.")
    depth = max(tree.depths[node] for node in model.shown_nodes)
    if len(model.shown_nodes) >= MAX_OBJECTS or depth >= MAX_ANCESTORS:
        raise InputError(
            f"It has more than the limit of {MAX_OBJECTS - 1} nodes, or {MAX_ANCESTORS} levels of them; "
            "“quatlab nodes” can list them."
        )
    half_diagonal, reach = _measure(model)
    scale = float(f"{min(SHOWN_RADIUS / half_diagonal, MAX_REACH / reach):.2g}")
    clip = 0 if tree.clips and _has_no_rest_pose(tree) else None
    root = SceneObject(0, object_name(path.stem), MeshFile(path, TREE_ROOT, clip=clip), scale=(scale,) * 3)
    objects = [root]
    for index in model.shown_nodes:
        node = tree.nodes[index]
        objects.append(
            SceneObject(
                id=index + 1,
                name=object_name(tree.label(index)),
                model=MeshFile(path, node_part(index)),
                orientation=node.orientation,
                position=node.position,
                parent=0 if node.parent is None else node.parent + 1,
                scale=node.scale,
            )
        )
    if clip is None:
        model = replace(model, whole_scale=RADIUS / reach)
        whole = _whole_mesh(model, model.whole_scale)
    else:  # A BVH's origin is that of the room, so it is posed about its top joint instead.
        nodes = tuple(node._replace(position=ORIGIN) if node.parent is None else node for node in tree.nodes)
        centred = replace(model, tree=NodeTree(nodes))
        whole = _whole_mesh(centred, RADIUS / _measure(centred)[1])
    return objects, MeshStore({path: {WHOLE_MODEL: whole} if whole else {}}, node_models={path: model})


def _has_no_rest_pose(tree: NodeTree) -> bool:
    """Whether its rotations are only in its clip, as a BVH's are."""
    return tree.clips[0].has_euler_keys


def _measure(model: NodeModel) -> tuple[float, float]:
    """Half the diagonal of what is visible at rest, and how far that reaches from the origin."""
    with np.errstate(all="ignore"):
        meshes = [(mesh.bounds, mesh.radius) for mesh in model.meshes_at_rest()]
        points: Array = model.tree.rest_matrices()[list(model.shown_nodes), :3, 3]
        reach = float(np.linalg.norm(points, axis=1).max())
        if meshes:
            points = np.concatenate([bounds for bounds, _ in meshes])
            reach = float(np.max([radius for _, radius in meshes]))
        half_diagonal = float(np.linalg.norm(np.ptp(points, axis=0))) / 2
    low, high = SIZE_RANGE
    if not (reach < high and half_diagonal < high):
        raise InputError(f"Its points are not all within {high:g} of the origin.")
    if reach < low:  # Such as one camera, or a mesh that a clip scales up from nothing.
        return SHOWN_RADIUS, RADIUS
    return (half_diagonal if half_diagonal > low else reach), reach


def _whole_mesh(model: NodeModel, scale: float) -> Mesh | None:
    """One mesh. If the model has several colour maps, they become vertex colours."""
    with np.errstate(all="ignore"):
        meshes = joined_by_map(list(model.meshes_at_rest(scale)))
    if len(meshes) > 1:
        meshes = joined_by_map([mesh.with_map_in_colours() for mesh in meshes])
    return meshes[0] if meshes and meshes[0].radius else None
