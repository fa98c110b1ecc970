"""Users' models. They are scaled to fit, and keep their own origin and axes.

OBJ, STL and PLY are read through trimesh. So is a glTF whose parts a scene of version 1 or 2 names, because
those are numbered in trimesh's order, and have their scale in their meshes.
"""

from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from quatlab.draw.mesh import Mesh
from quatlab.draw.models import NO_MESHES, MeshStore
from quatlab.errors import InputError, errors_prefixed_with
from quatlab.formats.child_process import in_child_process
from quatlab.formats.mesh_conversion import (
    RADIUS,
    check_triangle_count,
    convert_mesh,
    merge_parts,
    object_name,
)
from quatlab.formats.node_files import read_node_model, to_objects
from quatlab.formats.progress import part_of_work
from quatlab.formats.side_files import check_model_size
from quatlab.formats.text import open_for_reading
from quatlab.notation.axes import AxisMap
from quatlab.rotation import Array, Quaternion, vectors
from quatlab.scene.document import MAX_ANCESTORS, MAX_OBJECTS, Document
from quatlab.scene.objects import MESH_SUFFIXES, TREE_SUFFIXES, WHOLE_MODEL, MeshFile, SceneObject

MAX_BYTES_READ_HERE = 4 * 2**20
PARSED_FRACTION = 0.3  # Of the work, once trimesh has read the file.
CONVERTED_FRACTION = 0.7  # And once its meshes have been converted.


class LoadedModel(NamedTuple):
    """A model file as objects and their meshes."""

    objects: list[SceneObject]  # One object, or a root followed by the file's nodes.
    meshes: MeshStore
    notes: tuple[str, ...] = ()  # On what is not shown.


class ModelNode(NamedTuple):
    """One node of a model file."""

    name: str
    parent: int | None  # An index into the list of nodes.
    matrix: Array  # From the node's coordinates to the file's.
    geometry: Any  # A trimesh.Trimesh, or None.


@contextmanager
def reading_model(path: Path) -> Iterator[None]:
    """Check a model file's kind and size, and turn whatever goes wrong in reading it into an InputError."""
    with open_for_reading(path):
        if path.suffix.lower() not in MESH_SUFFIXES:
            raise InputError(f"A model must be one of {', '.join(MESH_SUFFIXES)}.")
        check_model_size(path)
        try:
            yield
        except InputError:
            raise
        except Exception as error:  # trimesh raises whatever its parsers ran into.
            cause = " ".join(str(error).split())[:120]
            raise InputError(f"It cannot be read as {path.suffix[1:].upper()} ({cause}).") from None


def load_model(path: Path) -> Generator[float, None, LoadedModel]:
    """Read a model file, yielding the fraction done."""
    path = path.resolve()
    is_tree = path.suffix.lower() not in MESH_SUFFIXES or path.suffix.lower() in TREE_SUFFIXES
    return (yield from _load(path, is_tree))


def _load(path: Path, is_tree: bool) -> Generator[float, None, LoadedModel]:
    if is_large_file(path):
        return (yield from in_child_process(_load_ready_to_draw, path, is_tree))
    return (yield from _load_here(path, is_tree))


def is_large_file(path: Path) -> bool:
    """Whether a model is worth reading in a child process."""
    try:
        return path.stat().st_size > MAX_BYTES_READ_HERE
    except (OSError, ValueError):  # Its reader will say what is wrong.
        return False


def _load_ready_to_draw(path: Path, is_tree: bool) -> Generator[float, None, LoadedModel]:
    loaded = yield from _load_here(path, is_tree)
    yield from prepare_to_draw(Document(tuple(loaded.objects)), loaded.meshes)
    return loaded


def _load_here(path: Path, is_tree: bool) -> Generator[float, None, LoadedModel]:
    return _load_tree(path) if is_tree else _load_with_trimesh(path)


def _load_tree(path: Path) -> Generator[float, None, LoadedModel]:
    model = yield from part_of_work(read_node_model(path), 0, CONVERTED_FRACTION)
    with errors_prefixed_with(path.name):
        return LoadedModel(*to_objects(model, path), model.notes)


def _load_with_trimesh(path: Path) -> Generator[float, None, LoadedModel]:
    with reading_model(path):
        nodes, notes = read_nodes(path, MAX_OBJECTS)
        yield PARSED_FRACTION
        loaded = yield from _to_objects(nodes, path)
    return loaded._replace(notes=tuple(notes))


def load_meshes_of(document: Document) -> Generator[float, None, tuple[MeshStore, list[str]]]:
    """Read the model files that a document names, ready to draw, yielding the fraction done.

    Also gives a sentence for each file that could not be read.
    """
    meshes = NO_MESHES
    problems = []
    models = [item.model for item in document.objects if isinstance(item.model, MeshFile)]
    files = list(dict.fromkeys((model.path, model.is_in_tree) for model in models))
    for index, (path, is_tree) in enumerate(files):
        steps = load_model(path) if is_tree else _load(path.resolve(), is_tree=False)
        try:
            loaded = yield from part_of_work(steps, index / len(files), (index + 1) / len(files))
            meshes = meshes.merged(loaded.meshes)
        except InputError as error:
            problems.append(f"{error} A crate stands in for it.")
    missing = [item.name for item in document.objects if meshes.is_missing(item.model)]
    if missing and not problems:
        problems.append(f"The file of {missing[0]} no longer has that part. A crate stands in for it.")
    yield from prepare_to_draw(document, meshes)
    return meshes, problems


def prepare_to_draw(document: Document, meshes: MeshStore) -> Generator[float, None, None]:
    """Do now the slow work that the first frame with these objects' meshes would have to."""
    for item in document.objects:
        if not isinstance(item.model, MeshFile):
            continue
        tree_model = meshes.node_model(item.model.path)
        if tree_model and item.model.node is not None:
            for mesh in tree_model.meshes.get(item.model.node, ()):
                mesh.precompute()
        else:
            meshes.mesh(item.model, AxisMap()).precompute()
        yield 1.0


def read_nodes(path: Path, max_nodes: int) -> tuple[list[ModelNode], list[str]]:
    """The file's nodes as trimesh has them, each parent before its children; and notes."""
    import trimesh

    from quatlab.formats.trimesh_files import load_scene

    scene, notes = load_scene(path)
    transforms = scene.graph.transforms
    nodes: list[ModelNode] = []

    def visit(name: str, parent: int | None, depth: int) -> None:
        if depth >= MAX_ANCESTORS or len(nodes) + 1 >= max_nodes:
            raise InputError(
                f"It has more than the limit of {max_nodes:,} nodes, or {MAX_ANCESTORS} levels of them."
            )
        matrix = transforms.edge_data[transforms.parents[name], name].get("matrix", np.eye(4))
        if parent is not None:
            matrix = nodes[parent].matrix @ matrix
        geometry = scene.geometry.get(transforms.node_data[name].get("geometry"))
        has_triangles = isinstance(geometry, trimesh.Trimesh) and len(geometry.faces) > 0
        nodes.append(
            ModelNode(str(name), parent, np.asarray(matrix, float), geometry if has_triangles else None)
        )
        index = len(nodes) - 1
        for child in transforms.children.get(name, []):
            visit(child, index, depth + 1)

    with np.errstate(all="ignore"):
        for root in transforms.children.get(scene.graph.base_frame, []):
            visit(root, None, 1)
    return nodes, notes


def model_radius(nodes: list[ModelNode]) -> float:
    """How far the farthest vertex is from the origin. Refuses a model that cannot be drawn."""
    drawn = [node for node in nodes if node.geometry is not None]
    if not drawn:
        raise InputError("It holds no triangles.")
    check_triangle_count(sum(len(node.geometry.faces) for node in drawn))
    radii = []
    with np.errstate(all="ignore"):
        for node in drawn:
            positions = np.asarray(node.geometry.vertices) @ node.matrix[:3, :3].T + node.matrix[:3, 3]
            radii.append(np.linalg.norm(positions, axis=1).max())
    radius = float(np.max(radii))
    if not 0 < radius < np.inf:
        raise InputError("Its points are all at the origin, or are not finite.")
    return radius


def _to_objects(nodes: list[ModelNode], path: Path) -> Generator[float, None, LoadedModel]:
    """An object for each node, under a root; or for a file with one untransformed mesh, that alone."""
    scale = RADIUS / model_radius(nodes)
    root_name = object_name(path.stem)
    if len(nodes) == 1 and np.allclose(nodes[0].matrix, np.eye(4)):
        mesh = convert_mesh(nodes[0].geometry, scale * np.eye(3))
        yield CONVERTED_FRACTION
        return LoadedModel([SceneObject(0, root_name, MeshFile(path, "1"))], MeshStore({path: {"1": mesh}}))

    document = Document((SceneObject(0, root_name, MeshFile(path)),))
    parts: dict[str, Mesh] = {}
    for object_id, node in enumerate(nodes, 1):
        linear = node.matrix[:3, :3]
        orientation = Quaternion.identity()
        with suppress(ValueError):
            orientation = Quaternion.from_matrix(linear)
        part = ""
        if node.geometry is not None:
            part = str(object_id)
            # Whatever is no rotation, such as a scale or a mirror, goes into the mesh.
            parts[part] = convert_mesh(node.geometry, scale * orientation.as_matrix().T @ linear)
        in_world = SceneObject(
            object_id,
            object_name(node.name),
            MeshFile(path, part),
            orientation,
            position=vectors.as_vector(scale * node.matrix[:3, 3]),
            parent=0 if node.parent is None else node.parent + 1,
        )
        document = replace(document, objects=(*document.objects, document.in_parent(in_world)))
        yield PARSED_FRACTION + (CONVERTED_FRACTION - PARSED_FRACTION) * object_id / len(nodes)

    with_meshes = [item for item in document.objects if str(item.id) in parts]
    parts[WHOLE_MODEL] = merge_parts(
        [(parts[str(item.id)], document.in_world(item).matrix()) for item in with_meshes]
    )
    return LoadedModel(list(document.objects), MeshStore({path: parts}))
