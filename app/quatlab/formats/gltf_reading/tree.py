"""A glTF's nodes and clips."""

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.fields import Fields
from quatlab.formats.gltf_reading.accessors import Accessors
from quatlab.formats.gltf_reading.container import MAX_ITEMS, GltfFile
from quatlab.formats.logs.track_names import listed, printable_name
from quatlab.rotation import ORIGIN, Array, Quaternion, Vector, rows, vectors
from quatlab.scene.clips import Channel, Clip, Property
from quatlab.scene.node_tree import MAX_DEPTH, MAX_NODES, UNIT_SCALE, Node, NodeTree

TARGETS: dict[str, Property] = {"translation": "position", "rotation": "orientation", "scale": "scale"}
INTERPOLATIONS = {"linear": "linear", "step": "step", "cubicspline": "cubic"}
MAX_CLIPS = 1000
MAX_SECONDS = 1e6
MIN_QUATERNION_LENGTH = 1e-6
SHEAR_TOLERANCE = 1e-3  # Of a matrix whose columns have length 1.


def read_tree(file: GltfFile, accessors: Accessors | None, notes: list[str]) -> NodeTree:
    """The nodes, and with `accessors` the clips too. What is left out is added to `notes`."""
    nodes = _read_nodes(file, notes)
    animations = file.lists["animations"] if accessors else []
    if len(animations) > MAX_CLIPS:
        raise InputError(f"It has more than the limit of {MAX_CLIPS:,} clips.")
    clips = [_read_clip(file, accessors, index, notes) for index in range(len(animations)) if accessors]
    tree = NodeTree(nodes, tuple(clips))
    if len(tree.depths) < len(nodes):
        raise InputError(
            f"Node {min(set(range(len(nodes))) - set(tree.depths))} is in a ring of parents, or under one."
        )
    if max(tree.depths.values(), default=0) > MAX_DEPTH:
        raise InputError(f"Its nodes are deeper than the limit of {MAX_DEPTH:,}.")
    return tree


def _read_nodes(file: GltfFile, notes: list[str]) -> tuple[Node, ...]:
    records = file.lists["nodes"]
    if len(records) > MAX_NODES:
        raise InputError(f"It has more than the limit of {MAX_NODES:,} nodes.")
    parents: dict[int, int] = {}
    for index, record in enumerate(records):
        for child in file.indices(record, "children", "nodes"):
            if parents.setdefault(child, index) != index:
                record.refuse("children", f"Node {child} already has a parent, node {parents[child]}.")
    joints = {joint for skin in file.lists["skins"] for joint in file.indices(skin, "joints", "nodes")}

    nodes = []
    sheared = []
    for index, record in enumerate(records):
        name = record.text("name", "")
        position = record.vector("translation", ORIGIN)
        x, y, z, w = record.numbers("rotation", 4, (0, 0, 0, 1))
        if max(map(abs, (x, y, z, w))) < MIN_QUATERNION_LENGTH:
            record.refuse("rotation", "The zero quaternion is not a rotation.")
        orientation = Quaternion(w, x, y, z)
        scale = record.vector("scale", UNIT_SCALE)
        matrix = np.reshape(record.numbers("matrix", 16, np.eye(4).ravel().tolist()), (4, 4)).T
        if not np.array_equal(matrix, np.eye(4)):
            position = vectors.as_vector(matrix[:3, 3])
            orientation, scale, has_shear = _decompose(matrix[:3, :3])
            if has_shear or not np.allclose(matrix[3], (0, 0, 0, 1)):
                sheared.append(printable_name(name) or f"node {index}")
        kind = "joint" if index in joints else _kind(record)
        nodes.append(Node(name, parents.get(index), position, orientation, scale, kind))
    if sheared:
        notes.append(f"A matrix that shears, as glTF forbids, has lost its shear: {listed(sheared)}.")
    return tuple(nodes)


def _kind(record: Fields) -> str:
    if record.table("extensions").has("KHR_lights_punctual"):
        return "mesh" if record.has("mesh") else "light"
    return next((kind for kind in ("mesh", "camera") if record.has(kind)), "empty")


def _decompose(linear: Array) -> tuple[Quaternion, Vector, bool]:
    """A matrix's rotation and scale, and whether it also shears. A mirror negates x, as in three.js."""
    scale = np.linalg.norm(linear, axis=0)
    columns = linear / np.where(scale > 0, scale, 1)
    if np.linalg.det(columns) < 0:
        scale[0] *= -1
        columns[:, 0] *= -1
    # The nearest rotation, which exists even if a scale is zero.
    left, _, right = np.linalg.svd(columns)
    left[:, 2] *= np.sign(np.linalg.det(left @ right))
    rotation = left @ right
    has_shear = bool(np.abs(rotation - columns)[:, scale != 0].max(initial=0) > SHEAR_TOLERANCE)
    return Quaternion.from_matrix(rotation), vectors.as_vector(scale), has_shear


def _read_clip(file: GltfFile, accessors: Accessors, index: int, notes: list[str]) -> Clip:
    animation = file.lists["animations"][index]
    samplers = animation.indexed_tables("samplers", "sampler", MAX_ITEMS)
    channels = {}
    for record in animation.indexed_tables("channels", "channel", MAX_ITEMS):
        target = record.table("target")
        path = target.text("path")
        if path not in TARGETS or not target.has("node"):
            subject = "morph targets" if path == "weights" else "anything but a node's transform"
            if (note := f"Animation of {subject} is not played.") not in notes:
                notes.append(note)
            continue
        sampler_index = record.whole_number("sampler")
        if sampler_index >= len(samplers):
            record.refuse("sampler", f"There is no sampler {sampler_index}.")
        node = file.index(target, "node", "nodes")
        if (node, path) in channels:
            notes.append(f"Clip {index} animates the {path} of node {node} twice; the last is played.")
        channels[node, path] = _read_channel(accessors, samplers[sampler_index], node, TARGETS[path])
    return Clip(printable_name(animation.text("name", "")) or f"clip {index}", tuple(channels.values()))


def _read_channel(accessors: Accessors, sampler: Fields, node: int, target: Property) -> Channel:
    interpolation = INTERPOLATIONS[sampler.choice("interpolation", INTERPOLATIONS, "linear")]
    times = accessors.read(sampler, "input", 1)[:, 0]
    if (np.diff(times) < 0).any() or np.abs(times).max() > MAX_SECONDS:
        sampler.refuse("input", f"Its times must rise, and be within {MAX_SECONDS:,.0f} seconds.")
    values = accessors.read(sampler, "output", 4 if target == "orientation" else 3)
    if target == "orientation":
        values = values[:, [3, 0, 1, 2]]
    if len(values) != len(times) * (3 if interpolation == "cubic" else 1):
        sampler.refuse("output", f"It has {len(values):,} values for {len(times):,} times.")
    tangents = None
    if interpolation == "cubic":
        triples = values.reshape(len(times), 3, -1)
        values = triples[:, 1]
        tangents = triples[:, [0, 2]]
    if target == "orientation" and rows.lengths(values).min() < MIN_QUATERNION_LENGTH:
        sampler.refuse(
            "output", f"Key {rows.lengths(values).argmin()} is the zero quaternion, which is no rotation."
        )
    return Channel(node, target, times, values, interpolation, tangents)
