"""Opening a file with trimesh, which is slow to import, and making up for what it loses."""

import logging
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
import trimesh

from quatlab.formats.logs.track_names import listed, printable_name
from quatlab.formats.side_files import MAX_MODEL_BYTES, find_side_file

COLOUR_NAMES = ("red", "green", "blue")


class _SideFiles(trimesh.resolvers.Resolver):
    """Gives trimesh the files that a model names, and remembers those that are missing."""

    def __init__(self, folder: Path) -> None:
        self.missing: list[str] = []
        self._folders = [folder]

    def get(self, key: str) -> bytes:
        # An MTL may put options, such as "-s 2 2 1", before a texture's name.
        words = key.split()
        names = [key, *(" ".join(words[start:]) for start in range(1, len(words)) if key.startswith("-"))]
        for path in (find_side_file(folder, name) for name in names for folder in self._folders):
            if path and path.stat().st_size <= MAX_MODEL_BYTES:
                if path.suffix.lower() == ".mtl":  # Its textures are named from where it is.
                    self._folders.append(path.parent)
                return path.read_bytes()
        self.missing.append(printable_name(key))
        raise FileNotFoundError(key)

    def keys(self) -> Iterator[str]:
        return iter(())

    def namespaced(self, namespace: str) -> "_SideFiles":
        return self

    def write(self, name: str, data: object) -> NoReturn:
        raise PermissionError(name)


def load_scene(path: Path) -> tuple[Any, list[str]]:
    """A file as a trimesh.Scene, and notes on what is missing from it."""
    logging.getLogger("trimesh").setLevel(logging.CRITICAL)
    # By module, because `catch_warnings` is not safe on a job's thread.
    warnings.filterwarnings("ignore", module=r"trimesh\b|PIL\b|quatlab\.formats\.mesh")
    side_files = _SideFiles(path.parent)
    file_type = path.suffix[1:].lower()
    with np.errstate(all="ignore"):
        scene = trimesh.load_scene(str(path), file_type=file_type, resolver=side_files, process=False)
        if file_type == "ply":
            for geometry in scene.geometry.values():
                _restore_ply_colours(geometry)
    missing = list(dict.fromkeys(side_files.missing))
    return scene, [f"Not found beside the model, and so not shown: {listed(missing)}."] if missing else []


def _restore_ply_colours(geometry: Any) -> None:
    """Give a PLY its faces' colours, which trimesh drops from polygons and from faces with UVs."""
    faces = geometry.metadata.get("_ply_raw", {}).get("face", {})
    image = getattr(getattr(geometry.visual, "material", None), "image", None)
    if not faces.get("properties", {}).keys() >= set(COLOUR_NAMES) or (image and max(image.size) > 2):
        return
    data = faces["data"]
    colours = np.column_stack([np.ravel(data[name]) for name in COLOUR_NAMES])
    if colours.dtype.kind == "f" and colours.max() <= 1:
        colours = colours * 255
    polygons = data["vertex_indices" if "vertex_indices" in faces["properties"] else "vertex_index"]
    polygons = polygons["f1"] if polygons.dtype.names else polygons
    fans = [
        (polygon[0], polygon[corner], polygon[corner + 1], face)
        for face, polygon in enumerate(polygons.tolist() if len(polygons) != len(geometry.faces) else ())
        for corner in range(1, len(polygon) - 1)
    ]
    if fans:
        vertices = geometry.metadata["_ply_raw"]["vertex"]["data"]
        table = np.array(fans, np.int64)
        geometry.vertices = np.column_stack([np.ravel(vertices[axis]) for axis in "xyz"])
        geometry.faces = table[:, :3]
        colours = colours[table[:, 3]]
    geometry.visual = trimesh.visual.ColorVisuals(
        geometry, face_colors=colours.round().clip(0, 255).astype(np.uint8)
    )
