"""A user's model as a world: at true scale, with y up, and solid."""

from collections.abc import Generator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from quatlab.cameras.collision.character import NoRoomError
from quatlab.cameras.collision.triangle_mesh import TriangleMesh
from quatlab.cameras.stages.gravity import Gravity
from quatlab.cameras.timing import DEFAULT_FRAME_RATE
from quatlab.cameras.world import World
from quatlab.cameras.worlds import WORLDS
from quatlab.draw.mesh import POSITION, Mesh
from quatlab.draw.models import Level, MeshStore
from quatlab.draw.node_model import joined_by_map
from quatlab.errors import InputError, errors_prefixed_with
from quatlab.formats.child_process import in_child_process
from quatlab.formats.mesh_conversion import convert_mesh
from quatlab.formats.meshes import (
    ModelNode,
    is_large_file,
    load_meshes_of,
    model_radius,
    read_nodes,
    reading_model,
)
from quatlab.formats.node_files import read_node_model
from quatlab.formats.progress import part_of_work
from quatlab.notation.limits import quoted
from quatlab.rotation import ORIGIN, Array, Vector, vectors
from quatlab.scene.document import Document
from quatlab.scene.node_tree import MAX_NODES
from quatlab.scene.objects import MESH_SUFFIXES, TREE_SUFFIXES

MAX_RADIUS = 100_000.0  # In metres.
USUAL_RADII = (1.0, 2000.0)  # A level outside these is probably not in metres.
DROP_SECONDS = 3  # Long enough to slide off whatever is at the start.


class _Geometry(NamedTuple):
    """A model file's triangles, in its own coordinates."""

    corners: Array
    radius: float
    origins: list[tuple[str, Array]]  # Each node's name and position.
    meshes: tuple[Mesh, ...]  # Joined, so that a level takes few draw calls.
    notes: Sequence[str]


def find_world(name: str) -> str | Path:
    """A built-in world's name, or else the path of a model file, which is not read yet."""
    if name.lower() in WORLDS:
        return name.lower()
    if not name.lower().endswith(MESH_SUFFIXES):
        raise InputError(f"{quoted(name)} is not a world: use {', '.join(WORLDS)}, or a model file.")
    return Path(name).resolve()


def load_level(path: Path, with_meshes: bool = True) -> Generator[float, None, tuple[Level, list[str]]]:
    """Read a model file as a world, yielding the fraction done. Also gives any notes for the user."""
    if with_meshes and is_large_file(path):
        return (yield from in_child_process(_read_level, path, with_meshes))
    return (yield from _read_level(path, with_meshes))


def _read_level(path: Path, with_meshes: bool) -> Generator[float, None, tuple[Level, list[str]]]:
    if path.suffix.lower() in TREE_SUFFIXES:
        geometry = yield from part_of_work(_read_tree(path), 0, 0.3)
    else:
        geometry = _read_with_trimesh(path, with_meshes)
    radius = geometry.radius
    with errors_prefixed_with(path.name):
        if radius > MAX_RADIUS:
            raise InputError(
                f"It reaches {radius:.3g} m from the origin, over the limit of {MAX_RADIUS:,.0f}."
            )
        yield 0.3
        solid = TriangleMesh(geometry.corners)
        start = _start(geometry.origins)
        world = World(path.name, "Your model, in metres with y up.", (solid,), start, extent=radius)
        yield 0.6
    meshes = geometry.meshes if with_meshes else ()

    notes = [f"{path.name}: {note}" for note in geometry.notes]
    if not USUAL_RADII[0] <= radius <= USUAL_RADII[1]:
        notes.append(f"{path.name} reaches {radius:.4g} m from its origin: a world must be in metres.")
    if _character_falls(world):
        notes.append(
            f"{path.name} has no floor under the start, so a character would fall: "
            "y must be up, and a node named “start” moves the start."
        )
    return Level(world, meshes), notes


def load_files_of(document: Document) -> Generator[float, None, tuple[MeshStore, list[str]]]:
    """Read a document's models and its world. Also gives a sentence for each that could not be read."""
    meshes, problems = yield from load_meshes_of(document)
    world = document.experiment.world if document.experiment else None
    if not isinstance(world, Path):
        return meshes, problems
    try:
        level, _ = yield from load_level(world)
    except InputError as error:
        return meshes, [*problems, f"{error} The valley stands in for it."]
    return meshes.merged(MeshStore(levels={world: level})), problems


def _character_falls(world: World) -> bool:
    """Whether the default character, dropped at the start, ends with nothing under it."""
    stage = Gravity()
    character = stage.character_in(world)
    try:
        body = character.placed_above(world.start)
    except NoRoomError:  # A rig with a character says so itself.
        return False
    for _ in range(DROP_SECONDS * DEFAULT_FRAME_RATE):
        body = character.after_gravity(body, stage.gravity, 1 / DEFAULT_FRAME_RATE)
    waist = vectors.add(body.feet, (0, stage.height / 2, 0))
    return not world.cast(waist, (0.0, -1.0, 0.0), 2 * MAX_RADIUS, stage.radius)


def _read_tree(path: Path) -> Generator[float, None, _Geometry]:
    model = yield from read_node_model(path)
    with errors_prefixed_with(path.name), np.errstate(all="ignore"):
        meshes = joined_by_map(list(model.meshes_at_rest()))
        if not meshes:
            raise InputError("It holds no triangles.")
        radius = float(np.max([mesh.radius for mesh in meshes]))
        if not 0 < radius < np.inf:
            raise InputError("Its points are all at the origin, or are not finite.")
    corners = np.concatenate([mesh.vertices[mesh.triangles, POSITION] for mesh in meshes]).astype(float)
    matrices = model.tree.rest_matrices()
    origins = [(model.tree.nodes[index].name, matrices[index, :3, 3]) for index in model.shown_nodes]
    return _Geometry(corners, radius, origins, meshes, model.notes)


def _read_with_trimesh(path: Path, with_meshes: bool) -> _Geometry:
    with reading_model(path):
        nodes, notes = read_nodes(path, MAX_NODES)
        radius = model_radius(nodes)
        drawn = [node for node in nodes if node.geometry is not None]
        corners = np.concatenate([_corners(node) for node in drawn])
        meshes = _joined_meshes(drawn) if with_meshes and radius <= MAX_RADIUS else ()
    return _Geometry(corners, radius, [(node.name, node.matrix[:3, 3]) for node in nodes], meshes, notes)


def _corners(node: ModelNode) -> Array:
    positions: Array = np.asarray(node.geometry.vertices) @ node.matrix[:3, :3].T + node.matrix[:3, 3]
    corners: Array = positions[np.asarray(node.geometry.faces)]
    return corners


def _start(origins: list[tuple[str, Array]]) -> Vector:
    for name, position in origins:
        if name.strip().lower() == "start":
            if not (np.abs(position) <= MAX_RADIUS).all():
                raise InputError(f"Its node “start” is not within {MAX_RADIUS:,.0f} m of the origin.")
            return vectors.as_vector(position)
    return ORIGIN


def _joined_meshes(nodes: list[ModelNode]) -> tuple[Mesh, ...]:
    """One mesh for each textured material and one for the rest."""
    groups: dict[int, list[Mesh]] = {}
    for node in nodes:
        mesh = convert_mesh(node.geometry, node.matrix[:3, :3])
        mesh.vertices[:, POSITION] += node.matrix[:3, 3]
        groups.setdefault(id(node.geometry.visual.material) if mesh.texture else 0, []).append(mesh)
    return tuple(replace(Mesh.joined(parts, parts[0].texture), two_sided=True) for parts in groups.values())
