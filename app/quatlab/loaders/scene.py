"""The loaders of scenes and models."""

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.loaders.loader import Confidence, FileStart, LoadedFile, Loader, Loading, LoadOptions
from quatlab.scene.objects import MESH_SUFFIXES, TREE_SUFFIXES

if TYPE_CHECKING:
    from quatlab.scene.document import Document
    from quatlab.scene.saved import SavedScene


def _probe_scene(start: FileStart) -> Confidence:
    text = start.text.lstrip()
    has_json_suffix = start.suffix == ".json"
    if not (has_json_suffix or text.startswith("{")):
        return Confidence.NONE
    try:
        first_value, end = json.JSONDecoder().raw_decode(text)
    except (ValueError, RecursionError):  # It is damaged, or longer than what was read of it.
        has_scene_key = bool(re.search(r'"(version|objects)"\s*:', text))
    else:
        if text[end:].lstrip().startswith("{"):  # One record after another is a log.
            return Confidence.NONE
        has_scene_key = isinstance(first_value, dict) and (
            "version" in first_value or "objects" in first_value
        )
    if has_scene_key:
        return Confidence.STRONG
    return Confidence.FALLBACK if has_json_suffix else Confidence.NONE


def _load_scene(path: Path, options: LoadOptions) -> Loading["SavedScene"]:
    from quatlab.formats.fingerprints import fingerprint
    from quatlab.formats.levels import load_files_of
    from quatlab.formats.scenes import MAX_FILE_BYTES, load_scene

    contents = fingerprint(path, MAX_FILE_BYTES)  # First, so that a change made while reading is noticed.
    scene = load_scene(path)
    meshes, problems = yield from load_files_of(scene.document)
    return LoadedFile(path, scene, tuple(problems), meshes, fingerprint=contents)


def is_node_tree(start: FileStart) -> bool:
    """Whether it is a glTF or a BVH. Standard input has no suffix, so their first bytes count too."""
    if start.suffix in MESH_SUFFIXES:
        return start.suffix in TREE_SUFFIXES
    is_bvh = start.suffix == ".bvh" or re.match(r"\s*HIERARCHY\s+ROOT\s", start.text)
    return bool(is_bvh) or start.data.startswith(b"glTF\x02\0")


def _probe_model(start: FileStart) -> Confidence:
    return Confidence.CERTAIN if start.suffix in MESH_SUFFIXES or is_node_tree(start) else Confidence.NONE


def _load_model(path: Path, options: LoadOptions) -> Loading["Document"]:
    from quatlab.formats.meshes import load_model
    from quatlab.scene.document import Document

    objects, meshes, notes = yield from load_model(path)
    return LoadedFile(path, Document(tuple(objects)), tuple(f"{path.name}: {note}" for note in notes), meshes)


SCENE = Loader("scene", "a scene", (".json",), _probe_scene, _load_scene)
MODEL = Loader("model", "a model", (*MESH_SUFFIXES, ".bvh"), _probe_model, _load_model)
