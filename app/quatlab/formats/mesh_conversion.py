"""From trimesh's meshes to ours: normals, colours and textures. Also what every reader of models shares."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL.Image import Image

from quatlab.draw.mesh import COLOUR, FLOATS_PER_VERTEX, NORMAL, POSITION, UNTEXTURED, UV, Mesh
from quatlab.errors import InputError
from quatlab.rotation import Array, rows
from quatlab.scene.document import MAX_NAME_LENGTH

MAX_TRIANGLES = 3_000_000
RADIUS = 1.6  # The distance of the farthest vertex from the origin, as for the built-in models.
GAMMA = 2.2  # glTF's colours are linear, and ours are as displayed.
MAX_TEXTURE_SIZE = 4096
DEFAULT_COLOUR = (0.78, 0.8, 0.85)
CREASE_COSINE = 0.8  # Faces that meet more sharply than this keep their edge.
WELD_STEPS = 1e6  # Vertices are at one position if they agree to a millionth.


class _Surface(NamedTuple):
    colours: ArrayLike  # For the whole mesh, or for each corner of each face.
    uvs: ArrayLike = UNTEXTURED
    texture: Image | None = None
    is_by_face: bool = False  # Whether a vertex may have another colour in each of its faces.


def check_triangle_count(count: int) -> None:
    if count > MAX_TRIANGLES:
        raise InputError(f"It has {count:,} triangles, over the limit of {MAX_TRIANGLES:,}.")


def object_name(name: str) -> str:
    """A file's or a node's name as one line of valid text, within the limit."""
    valid = name.replace("\0", "").encode(errors="replace").decode()
    return " ".join(valid.split())[:MAX_NAME_LENGTH].strip() or "Model"


def convert_mesh(geometry: Any, linear: Array) -> Mesh:
    """Our mesh for a trimesh.Trimesh whose vertices are first multiplied by a 3x3 matrix."""
    with np.errstate(all="ignore"):
        faces = np.asarray(geometry.faces)
        positions = np.asarray(geometry.vertices) @ linear.T
        surface = _surface(geometry.visual, faces)
        welded = _weld(positions)
        normals, is_on_crease = _corner_normals(positions, faces, welded[faces])

        # Corners share a vertex if they are alike, which makes most meshes several times smaller.
        shared = faces if np.ndim(surface.colours) > 1 or np.ndim(surface.uvs) > 1 else welded[faces]
        is_alone = is_on_crease | surface.is_by_face
        keys = np.where(is_alone, len(positions) + np.arange(faces.size).reshape(-1, 3), shared)
        _, kept, triangles = np.unique(keys.ravel(), return_index=True, return_inverse=True)
        kept_corners = np.divmod(kept, 3)
        vertices = np.empty((len(kept), FLOATS_PER_VERTEX), np.float32)
        vertices[:, POSITION] = positions[faces[kept_corners]]
        vertices[:, NORMAL] = normals[kept_corners]
        vertices[:, COLOUR] = np.broadcast_to(surface.colours, (*faces.shape, 3))[kept_corners]
        vertices[:, UV] = np.broadcast_to(surface.uvs, (*faces.shape, 2))[kept_corners]
    return Mesh(vertices, triangles.reshape(-1, 3).astype(np.uint32), surface.texture, two_sided=True)


def merge_parts(parts: Sequence[tuple[Mesh, Array]]) -> Mesh:
    """One mesh from several, each moved by its 4x4 matrix. Their textures become vertex colours."""
    moved = []
    for mesh, matrix in parts:
        vertices = mesh.vertices.copy()
        vertices[:, POSITION] = vertices[:, POSITION] @ matrix[:3, :3].T + matrix[:3, 3]
        vertices[:, NORMAL] = vertices[:, NORMAL] @ matrix[:3, :3].T
        if mesh.texture:
            texels = (vertices[:, UV] % 1 * mesh.texture.size).astype(int)
            x, y = np.minimum(texels, np.subtract(mesh.texture.size, 1)).T
            vertices[:, COLOUR] = np.asarray(mesh.texture)[y, x] / 255
        moved.append(Mesh(vertices, mesh.triangles))
    return replace(Mesh.joined(moved), two_sided=True)


def _corner_normals(
    positions: Array, faces: NDArray[np.int_], welded: NDArray[np.intp]
) -> tuple[Array, NDArray[np.bool_]]:
    """A normal for each corner of each face, and whether it is on a crease. Any other is smooth."""
    corners = positions[faces]
    area_normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    corner_normals = np.broadcast_to(area_normals.T[..., None], (3, *faces.shape))
    sums = [np.bincount(welded.ravel(), component.ravel()) for component in corner_normals]
    smooth = rows.directions(np.stack(sums, axis=-1))[welded]
    flat = rows.directions(area_normals)[:, None]

    is_sharp_corner = ((flat * smooth).sum(axis=-1) < CREASE_COSINE) & area_normals.any(axis=1, keepdims=True)
    is_on_crease = (np.bincount(welded.ravel(), is_sharp_corner.ravel()) > 0)[welded]
    return np.where(is_on_crease[..., None], flat, smooth), is_on_crease


def _weld(positions: Array) -> NDArray[np.intp]:
    """A number for each vertex that is the same for all at one position, even where the file split them."""
    # One axis at a time, because numpy sorts integers quickly and lets other threads run, but not records.
    numbers = np.zeros(len(positions), np.intp)
    for coordinates in np.rint(positions.T * WELD_STEPS).astype(np.int64):
        coordinates -= coordinates.min()
        numbers = np.unique(numbers * (coordinates.max() + 1) + coordinates, return_inverse=True)[1]
    return numbers


def _surface(visual: Any, faces: NDArray[np.int_]) -> _Surface:
    """The colours and texture that trimesh's `visual` describes."""
    if visual.kind == "vertex":
        return _Surface(visual.vertex_colors[faces][..., :3] / 255)
    if visual.kind == "face":
        return _Surface(visual.face_colors[:, None, :3] / 255, is_by_face=True)

    colours, image = _material(getattr(visual, "material", None))
    vertex_colours = getattr(visual, "vertex_attributes", {}).get("color")
    if vertex_colours is not None:
        full_scale = np.iinfo(vertex_colours.dtype).max if vertex_colours.dtype.kind == "u" else 1
        colours = (vertex_colours / full_scale)[faces][..., :3]
    if image is None or visual.uv is None or max(image.size) <= 2:  # For a lost file trimesh makes up a 2x2.
        return _Surface(colours)

    texture = image.convert("RGB")
    texture.thumbnail((MAX_TEXTURE_SIZE, MAX_TEXTURE_SIZE))
    uvs = np.nan_to_num(visual.uv * (1, -1))
    uvs -= np.floor(uvs.min(axis=0))  # Negative coordinates would mean no texture.
    return _Surface(colours, uvs[faces], texture)


def _material(material: Any) -> tuple[ArrayLike, Image | None]:
    """A material's base colour and its image."""
    if not material:
        return DEFAULT_COLOUR, None
    if not hasattr(material, "baseColorFactor"):
        return material.diffuse[:3] / 255, getattr(material, "image", None)
    if material.baseColorFactor is None:
        return DEFAULT_COLOUR, material.baseColorTexture
    return (material.baseColorFactor[:3] / 255) ** (1 / GAMMA), material.baseColorTexture
