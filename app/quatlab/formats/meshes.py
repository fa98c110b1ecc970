"""Users' models, through trimesh. They are scaled to fit, and keep their own origin and axes."""

import logging
import warnings
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PIL.Image import Image

from quatlab.draw.mesh import Mesh
from quatlab.draw.models import NO_MESHES, MeshStore
from quatlab.errors import InputError
from quatlab.formats.text import open_for_reading
from quatlab.rotation import Array, Quaternion, vectors
from quatlab.scene.document import (
    MAX_ANCESTORS,
    MAX_NAME_LENGTH,
    MAX_OBJECTS,
    MESH_SUFFIXES,
    Document,
    MeshFile,
    SceneObject,
)

MAX_BYTES, MAX_TRIANGLES, LARGEST_TEXTURE = 300 * 2**20, 3_000_000, 4096
REACH = 1.6  # Of the farthest point from the origin, as for the built-in models.
WHOLE = "whole"  # The name of all the parts as one, for pages that pose a single model.
PLAIN = (0.78, 0.8, 0.85)
CREASE = 0.8  # Faces that meet more sharply than this cosine keep their edge.


class Node(NamedTuple):
    name: str
    parent: int | None
    matrix: Array  # To the file's own world.
    shape: Any


class LoadedModel(NamedTuple):
    objects: list[SceneObject]  # One object, or a root with the file's nodes under it.
    meshes: MeshStore


def load_model(path: Path) -> LoadedModel:
    """Read a model file, as objects for `Document.with_objects_added` and their meshes."""
    path = path.resolve()
    with open_for_reading(path), warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        if path.suffix.lower() not in MESH_SUFFIXES:
            raise InputError(f"A model must be one of {', '.join(MESH_SUFFIXES)}.")
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"It is larger than the limit of {MAX_BYTES // 2**20} MB.")
        try:
            objects, parts = _family(_nodes(path), path)
        except InputError:
            raise
        except Exception as error:  # trimesh raises whatever its parsers ran into.
            raise InputError(
                f"It cannot be read as {path.suffix[1:].upper()} ({' '.join(str(error).split())[:120]})."
            ) from None
    return LoadedModel(objects, MeshStore({path: parts}))


def load_meshes_of(document: Document) -> tuple[MeshStore, list[str]]:
    """Read the model files that a document names. Also gives a sentence for each that could not be read."""
    meshes = NO_MESHES
    problems = []
    paths = [item.model.path for item in document.objects if isinstance(item.model, MeshFile)]
    for path in dict.fromkeys(paths):
        try:
            meshes = meshes.merged(load_model(path).meshes)
        except InputError as error:
            problems.append(f"{error} A crate stands in for it.")
    missing = [item.name for item in document.objects if meshes.is_missing(item.model)]
    if missing and not problems:
        problems.append(f"The file of {missing[0]} no longer has that part. A crate stands in for it.")
    return meshes, problems


def _nodes(path: Path) -> list[Node]:
    import trimesh

    logging.getLogger("trimesh").setLevel(logging.CRITICAL)
    scene = trimesh.load_scene(str(path), file_type=path.suffix[1:].lower(), process=False)
    graph, nodes = scene.graph, list[Node]()
    waiting: list[tuple[str, int | None, Array, int]] = []
    waiting += [
        (name, None, np.eye(4), 1) for name in graph.transforms.children.get(graph.base_frame, [])[::-1]
    ]
    while waiting:
        name, parent, above, depth = waiting.pop()
        if depth >= MAX_ANCESTORS or len(nodes) + 1 >= MAX_OBJECTS:
            raise InputError(
                f"It has more than the limit of {MAX_OBJECTS} nodes, or {MAX_ANCESTORS} levels of them."
            )
        matrix = above @ graph.transforms.edge_data[graph.transforms.parents[name], name].get(
            "matrix", np.eye(4)
        )
        shape = scene.geometry.get(graph.transforms.node_data[name].get("geometry"))
        nodes.append(
            Node(
                str(name),
                parent,
                matrix,
                shape if isinstance(shape, trimesh.Trimesh) and len(shape.faces) else None,
            )
        )
        waiting += [
            (child, len(nodes) - 1, matrix, depth + 1) for child in graph.transforms.children.get(name, [])
        ][::-1]
    return nodes


def _family(nodes: list[Node], path: Path) -> tuple[list[SceneObject], dict[str, Mesh]]:
    shaped = [node for node in nodes if node.shape is not None]
    if not shaped:
        raise InputError("It holds no triangles.")
    if (count := sum(len(node.shape.faces) for node in shaped)) > MAX_TRIANGLES:
        raise InputError(f"It has {count:,} triangles, over the limit of {MAX_TRIANGLES:,}.")
    reach = np.max(
        [
            np.linalg.norm(node.shape.vertices @ node.matrix[:3, :3].T + node.matrix[:3, 3], axis=1).max()
            for node in shaped
        ]
    )
    if not 0 < reach < np.inf:
        raise InputError("Its points are all at the origin, or are not finite.")
    scale, meshes = REACH / reach, {}
    if len(nodes) == 1 and np.allclose(nodes[0].matrix, np.eye(4)):
        return [SceneObject(0, _label(path.stem), MeshFile(path, "1"))], {
            "1": _mesh(nodes[0].shape, scale * np.eye(3))
        }

    document = Document((SceneObject(0, _label(path.stem), MeshFile(path)),))
    for number, node in enumerate(nodes, 1):
        q, linear = Quaternion.identity(), node.matrix[:3, :3]
        # Whatever is no rotation, such as a scale or a mirror, goes into the mesh.
        with suppress(ValueError):
            q = Quaternion.from_matrix(linear)
        if node.shape is not None:
            meshes[str(number)] = _mesh(node.shape, scale * q.as_matrix().T @ linear)
        model, parent = (
            MeshFile(path, str(number) * (node.shape is not None)),
            0 if node.parent is None else node.parent + 1,
        )
        placed = SceneObject(
            number, _label(node.name), model, q, vectors.as_vector(scale * node.matrix[:3, 3]), parent=parent
        )
        document = replace(document, objects=(*document.objects, document.in_parent(placed)))
    meshes[WHOLE] = _whole(document, meshes)
    return list(document.objects), meshes


def _whole(document: Document, meshes: dict[str, Mesh]) -> Mesh:
    """Every part in its place. Their textures may differ, so each corner takes its colour from its own."""
    parts = []
    for item in map(document.in_world, document.objects):
        if mesh := meshes.get(str(item.id)):
            vertices, matrix = mesh.vertices.copy(), item.matrix()
            vertices[:, :3], vertices[:, 3:6] = (
                vertices[:, :3] @ matrix[:3, :3].T + matrix[:3, 3],
                vertices[:, 3:6] @ matrix[:3, :3].T,
            )
            if mesh.texture:
                across, down = np.minimum(
                    (vertices[:, 9:] % 1 * mesh.texture.size).astype(int), np.subtract(mesh.texture.size, 1)
                ).T
                vertices[:, 6:9] = np.asarray(mesh.texture)[down, across] / 255
            parts.append(Mesh(vertices, mesh.triangles))
    return replace(Mesh.joined(parts), two_sided=True)


def _label(name: str) -> str:
    return (
        " ".join(name.replace("\0", "").encode(errors="replace").decode().split())[:MAX_NAME_LENGTH]
        or "Model"
    )


def _mesh(shape: Any, linear: Array) -> Mesh:
    faces, points = np.asarray(shape.faces), np.asarray(shape.vertices) @ linear.T
    corners = points[faces]
    across = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    # Points at one place share a normal, even where the file has split them.
    places = np.unique(points.round(6).view("f8,f8,f8").ravel(), return_inverse=True)[1][faces]
    shared = np.stack([np.bincount(places.ravel(), np.repeat(part, 3)) for part in across.T], axis=-1)
    flat, smooth = _unit(across)[:, None], _unit(shared.astype(float))[places]
    vertices = np.empty((len(faces), 3, 11), np.float32)
    vertices[..., :3] = corners
    sharp = (
        np.bincount(
            places.ravel(), ((flat * smooth).sum(axis=-1) < CREASE).ravel() & across.any(axis=1).repeat(3)
        )
        > 0
    )
    vertices[..., 3:6] = np.where(sharp[places][..., None], flat, smooth)
    vertices[..., 6:9], vertices[..., 9:], texture = _paint(shape.visual, faces)
    return Mesh(
        vertices.reshape(-1, 11),
        np.arange(faces.size, dtype=np.uint32).reshape(-1, 3),
        texture,
        two_sided=True,
    )


def _unit(rows: Array) -> Array:
    unit: Array = rows / np.linalg.norm(rows, axis=-1, keepdims=True).clip(1e-30)
    return unit


def _paint(visual: Any, faces: Any) -> tuple[Any, Any, Image | None]:
    """The colour and the texture place at each corner, and the texture."""
    if visual.kind in ("vertex", "face"):
        return (
            (visual.vertex_colors[faces] if visual.kind == "vertex" else visual.face_colors[:, None])[..., :3]
            / 255,
            -1,
            None,
        )
    material: Any = getattr(visual, "material", None)
    if hasattr(material, "baseColorFactor"):  # glTF's colours are linear.
        factor, picture = material.baseColorFactor, material.baseColorTexture
        colour = PLAIN if factor is None else (factor[:3] / 255) ** (1 / 2.2)
    else:
        colour, picture = material.diffuse[:3] / 255 if material else PLAIN, getattr(material, "image", None)
    if (painted := getattr(visual, "vertex_attributes", {}).get("color")) is not None:
        colour = (painted / (np.iinfo(painted.dtype).max if painted.dtype.kind == "u" else 1))[faces][..., :3]
    # trimesh makes up a 2x2 one for a lost file.
    if picture is None or visual.uv is None or max(picture.size) <= 2:
        return colour, -1, None
    texture, places = picture.convert("RGB"), np.nan_to_num(visual.uv * (1, -1))
    texture.thumbnail((LARGEST_TEXTURE, LARGEST_TEXTURE))
    return colour, (places - np.floor(places.min(axis=0)))[faces], texture
