"""A whole glTF file as a tree of nodes, or as a model to draw."""

import warnings
from collections.abc import Generator
from pathlib import Path

import numpy as np

from quatlab.draw.node_model import JOINTS, NodeMesh, NodeModel, Skin
from quatlab.errors import InputError
from quatlab.formats.fields import Fields
from quatlab.formats.gltf_reading.accessors import Accessors
from quatlab.formats.gltf_reading.container import MAX_ITEMS, GltfFile
from quatlab.formats.gltf_reading.materials import SPECULAR_GLOSSINESS
from quatlab.formats.gltf_reading.primitives import DRACO, Primitives
from quatlab.formats.gltf_reading.tree import read_tree
from quatlab.formats.logs.track_names import printable_name
from quatlab.formats.mesh_conversion import check_triangle_count
from quatlab.scene.node_tree import NodeTree

READ_EXTENSIONS = (
    DRACO,
    SPECULAR_GLOSSINESS,
    "KHR_texture_transform",
    "KHR_mesh_quantization",
    "EXT_texture_webp",
)
# Without one of these, a model only looks plainer. Any other that is required may change its numbers.
COSMETIC_EXTENSIONS = (
    "KHR_materials_",
    "KHR_lights_",
    "KHR_texture_",
    "EXT_texture_",
    "KHR_animation_pointer",
)
MAX_JOINTS = 2048  # In one skin: each is a row of a texture.
MAX_UNSHOWN_NAMED = 12
TREE_FRACTION = 0.2


def read_gltf_tree(data: bytes, path: Path, with_clips: bool) -> tuple[NodeTree, list[str]]:
    """The nodes, perhaps the clips, and notes. No mesh is read."""
    file = GltfFile(data, path.parent)
    if with_clips and file.lists["animations"]:
        _check_extensions(file)
    notes: list[str] = []
    return read_tree(file, Accessors(file) if with_clips else None, notes), notes


def read_gltf(data: bytes, path: Path) -> Generator[float, None, NodeModel]:
    """Read the default scene, yielding the fraction done."""
    # By module, as `catch_warnings` is not safe on a thread.
    warnings.filterwarnings("ignore", module=r"PIL\b")
    file = GltfFile(data, path.parent)
    _check_extensions(file)
    notes: list[str] = []
    accessors = Accessors(file)
    tree = read_tree(file, accessors, notes)
    yield TREE_FRACTION
    shown = _shown_nodes(file, tree, notes)
    records = file.lists["nodes"]
    mesh_of = {
        node: file.index(records[node], "mesh", "meshes") for node in shown if records[node].has("mesh")
    }
    parts = {
        index: file.lists["meshes"][index].indexed_tables("primitives", "primitive", MAX_ITEMS)
        for index in dict.fromkeys(mesh_of.values())
    }
    unshown: dict[str, None] = {}
    primitives = Primitives(file, accessors, unshown, notes)
    counts = {index: sum(map(primitives.triangle_count, items)) for index, items in parts.items()}
    check_triangle_count(sum(counts[index] for index in mesh_of.values()))

    meshes: dict[int, tuple[NodeMesh, ...]] = {}
    for index, items in parts.items():
        meshes[index] = tuple(filter(None, map(primitives.read, items)))
        yield TREE_FRACTION + (1 - TREE_FRACTION) * len(meshes) / len(parts)
    skins = {
        node: _read_skin(file, accessors, records[node], meshes[index])
        for node, index in mesh_of.items()
        if records[node].has("skin")
    }
    unshown |= {
        printable_name(name, 60): None
        for name in file.top.texts("extensionsUsed")
        if name not in READ_EXTENSIONS
    }
    if unshown:
        names = list(unshown)
        more = f", and {len(names) - MAX_UNSHOWN_NAMED} more" if len(names) > MAX_UNSHOWN_NAMED else ""
        notes.append(f"Not shown: {', '.join(names[:MAX_UNSHOWN_NAMED])}{more}.")
    by_node = {node: meshes[index] for node, index in mesh_of.items() if meshes[index]}
    if not by_node:
        notes.append("It holds no triangles, so its nodes are drawn as dots.")
    return NodeModel(tree, shown, by_node, skins, tuple(dict.fromkeys(notes)))


def _check_extensions(file: GltfFile) -> None:
    for name in file.top.texts("extensionsRequired"):
        if name not in READ_EXTENSIONS and not name.startswith(COSMETIC_EXTENSIONS):
            advice = ": “gltf-transform copy FILE plain.glb” decompresses it" if "meshopt" in name else ""
            raise InputError(f"It needs the extension {printable_name(name, 60)}, which is not read{advice}.")


def _shown_nodes(file: GltfFile, tree: NodeTree, notes: list[str]) -> tuple[int, ...]:
    """The nodes of the default scene, and the joints of its skins. A file with no scene shows all."""
    if not file.lists["scenes"]:
        return tuple(tree.depths)
    scene = file.item(file.top, "scene", "scenes") if file.top.has("scene") else file.lists["scenes"][0]
    roots: dict[int, int] = {}
    for node in tree.depths:
        parent = tree.nodes[node].parent
        roots[node] = node if parent is None else roots[parent]
    shown_roots = {roots[node] for node in file.indices(scene, "nodes", "nodes")}
    records = file.lists["nodes"]
    used_skins = {
        file.index(records[node], "skin", "skins")
        for node, root in roots.items()
        if root in shown_roots and records[node].has("skin")
    }
    for index in used_skins:
        shown_roots |= {roots[joint] for joint in file.indices(file.lists["skins"][index], "joints", "nodes")}
    shown = tuple(node for node, root in roots.items() if root in shown_roots)
    if len(shown) < len(roots):
        notes.append(f"Nodes that are not in its default scene are not shown: {len(roots) - len(shown):,}.")
    return shown


def _read_skin(file: GltfFile, accessors: Accessors, node: Fields, meshes: tuple[NodeMesh, ...]) -> Skin:
    skin = file.item(node, "skin", "skins")
    joints = tuple(file.indices(skin, "joints", "nodes"))
    if not 0 < len(joints) <= MAX_JOINTS:
        skin.refuse("joints", f"There must be from 1 to {MAX_JOINTS:,}.")
    inverse_binds = np.tile(np.eye(4), (len(joints), 1, 1))
    if skin.has("inverseBindMatrices"):
        matrices = accessors.read(skin, "inverseBindMatrices", 16)
        if len(matrices) < len(joints):
            skin.refuse("inverseBindMatrices", f"There are {len(matrices)}, for {len(joints)} joints.")
        inverse_binds[:, :3] = matrices[: len(joints)].reshape(-1, 4, 4).transpose(0, 2, 1)[:, :3]
    for mesh in meshes:
        used = [0] if mesh.influences is None else mesh.influences[:, JOINTS]
        if not 0 <= np.min(used) <= np.max(used) < len(joints):
            node.refuse("skin", f"A vertex follows a joint that is not among its {len(joints)}.")
    return Skin(joints, inverse_binds)
