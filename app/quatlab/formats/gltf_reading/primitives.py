"""A glTF primitive as one of our meshes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quatlab.draw.mesh import COLOUR, FLOATS_PER_VERTEX, NORMAL, POSITION, UV
from quatlab.draw.node_model import NodeMesh
from quatlab.errors import InputError
from quatlab.formats.fields import Fields
from quatlab.formats.gltf_reading.accessors import Accessors, as_floats
from quatlab.formats.gltf_reading.container import GltfFile
from quatlab.formats.gltf_reading.materials import BaseColour, Materials
from quatlab.formats.mesh_conversion import DEFAULT_COLOUR, GAMMA
from quatlab.rotation import Array, rows

TRIANGLES, STRIP, FAN = 4, 5, 6
DRACO = "KHR_draco_mesh_compression"
MAX_INFLUENCES = 4
MAX_JOINT_SETS = 8
MAX_UV = 1e6


class _Geometry(NamedTuple):
    read: Callable[[str, tuple[int, ...]], Array]  # An attribute by its name, with one of these widths.
    indices: Array | None


class Primitives:
    """Reads a file's primitives. What they have that is not drawn is added to `unshown`."""

    def __init__(
        self, file: GltfFile, accessors: Accessors, unshown: dict[str, None], notes: list[str]
    ) -> None:
        self._file = file
        self._accessors = accessors
        self._materials = Materials(file, unshown, notes)
        self._unshown = unshown

    def triangle_count(self, primitive: Fields) -> int:
        """How many triangles it says that it has, without reading them."""
        mode = primitive.whole_number("mode", TRIANGLES)
        attributes = primitive.table("attributes")
        if mode < TRIANGLES or not attributes.has("POSITION"):
            return 0
        owner, key = (primitive, "indices") if primitive.has("indices") else (attributes, "POSITION")
        count = self._file.item(owner, key, "accessors").whole_number("count")
        return count // 3 if mode == TRIANGLES else max(count - 2, 0)

    def read(self, primitive: Fields) -> NodeMesh | None:
        """The mesh, or None if it has no triangles."""
        mode = primitive.whole_number("mode", TRIANGLES)
        if mode < TRIANGLES:
            self._unshown["points and lines"] = None
        if not self.triangle_count(primitive):
            return None
        if primitive.has("targets"):
            self._unshown["morph targets"] = None
        attributes = primitive.table("attributes")
        geometry = self._geometry(primitive)
        positions = geometry.read("POSITION", (3,))

        def attribute(name: str, *widths: int) -> Array | None:
            values = geometry.read(name, widths) if attributes.has(name) else None
            if values is not None and len(values) != len(positions):
                attributes.refuse(
                    name, f"It has {len(values):,} elements, and POSITION has {len(positions):,}."
                )
            return values

        triangles = _triangles(primitive, mode, geometry.indices, len(positions))
        vertices = np.zeros((len(positions), FLOATS_PER_VERTEX), np.float32)
        vertices[:, POSITION] = positions
        colour = self._base_colour(primitive)
        vertex_colours = attribute("COLOR_0", 3, 4)
        linear = colour.factor * (1 if vertex_colours is None else vertex_colours[:, :3].clip(0, 1))
        vertices[:, COLOUR] = linear ** (1 / GAMMA)
        uvs = attribute(f"TEXCOORD_{colour.uv_set}", 2) if colour.colour_map else None
        if uvs is not None:
            vertices[:, UV] = (uvs @ colour.uv_matrix[:, :2].T + colour.uv_matrix[:, 2]).clip(-MAX_UV, MAX_UV)
        influences = self._influences(attribute)
        normals = attribute("NORMAL", 3)
        if normals is None:  # The specification asks for flat ones, so no vertex can be shared.
            a, b, c = positions[triangles.T]
            vertices = vertices[triangles]
            vertices[..., NORMAL] = rows.directions(np.cross(b - a, c - a))[:, None]
            vertices = vertices.reshape(-1, FLOATS_PER_VERTEX)
            influences = None if influences is None else influences[triangles.ravel()]
            triangles = np.arange(len(vertices), dtype=np.uint32).reshape(-1, 3)
        else:
            vertices[:, NORMAL] = rows.directions(normals)
        return NodeMesh(vertices, triangles, colour_map=colour.colour_map, influences=influences)

    def _base_colour(self, primitive: Fields) -> BaseColour:
        if primitive.has("material"):
            return self._materials.base_colour(self._file.item(primitive, "material", "materials"))
        has_colours = primitive.table("attributes").has("COLOR_0")
        return BaseColour(np.ones(3) if has_colours else np.power(DEFAULT_COLOUR, GAMMA))

    def _geometry(self, primitive: Fields) -> _Geometry:
        attributes = primitive.table("attributes")
        has_plain_copy = self._file.item(attributes, "POSITION", "accessors").has("bufferView")
        if primitive.table("extensions").has(DRACO) and not has_plain_copy:
            return self._draco_geometry(primitive)
        indices = self._accessors.read(primitive, "indices", 1)[:, 0] if primitive.has("indices") else None
        return _Geometry(lambda name, widths: self._accessors.read(attributes, name, *widths), indices)

    def _draco_geometry(self, primitive: Fields) -> _Geometry:
        try:
            import DracoPy
        except ImportError:
            raise InputError(
                'It is compressed with Draco, which needs the “draco” extra: pip install "quatlab[draco]".'
            ) from None
        extension = primitive.table("extensions").table(DRACO)
        data = bytes(self._file.view_bytes(extension))
        try:
            decoded = DracoPy.decode(data)
            indices = np.ravel(decoded.faces).astype(float)
        except Exception:  # DracoPy has several kinds of its own.
            extension.refuse("bufferView", "Its Draco data is damaged.")
        attributes = primitive.table("attributes")
        ids = extension.table("attributes")

        def read(name: str, widths: tuple[int, ...]) -> Array:
            if not ids.has(name):
                return self._accessors.read(attributes, name, *widths)
            found = decoded.get_attribute_by_unique_id(ids.whole_number(name))
            values = np.asarray(found["data"] if found else [])
            if values.ndim != 2 or values.shape[1] not in widths:
                ids.refuse(name, "The Draco data has no such attribute.")
            return as_floats(values, self._file.item(attributes, name, "accessors"))

        return _Geometry(read, indices)

    def _influences(self, attribute: Callable[[str, int], Array | None]) -> NDArray[np.float32] | None:
        """Each vertex's four strongest joints, and their weights, which add up to 1."""
        sets = [(attribute(f"JOINTS_{n}", 4), attribute(f"WEIGHTS_{n}", 4)) for n in range(MAX_JOINT_SETS)]
        pairs = [(joints, weights) for joints, weights in sets if joints is not None and weights is not None]
        if not pairs:
            return None
        joints, weights = (np.hstack(arrays) for arrays in zip(*pairs, strict=True))
        weights = weights.clip(0)
        if np.count_nonzero(weights, axis=1).max() > MAX_INFLUENCES:
            self._unshown["the pull of more than four joints on a vertex"] = None
        strongest = np.argsort(-weights, axis=1, kind="stable")[:, :MAX_INFLUENCES]
        joints, weights = (np.take_along_axis(array, strongest, axis=1) for array in (joints, weights))
        weights[~weights.any(axis=1), 0] = 1
        weights /= weights.sum(axis=1, keepdims=True)
        return np.hstack([np.where(weights > 0, joints.round(), 0), weights]).astype(np.float32)


def _triangles(primitive: Fields, mode: int, indices: Array | None, vertex_count: int) -> NDArray[np.uint32]:
    if mode > FAN:
        primitive.refuse("mode", f"{mode} is not one of glTF's.")
    if indices is not None and not (len(indices) >= 3 and 0 <= indices.min() <= indices.max() < vertex_count):
        primitive.refuse("indices", f"They must make a triangle, and be below the {vertex_count:,} vertices.")
    corners = (np.arange(vertex_count) if indices is None else indices).astype(np.uint32)
    if mode == TRIANGLES:
        return corners[: len(corners) // 3 * 3].reshape(-1, 3)
    if mode == FAN:
        return np.stack([corners[1:-1], corners[2:], np.full(len(corners) - 2, corners[0])], axis=1)
    triangles = np.stack([corners[:-2], corners[1:-1], corners[2:]], axis=1)
    triangles[1::2] = triangles[1::2][:, [0, 2, 1]]  # A strip's triangles alternate in winding.
    return triangles
