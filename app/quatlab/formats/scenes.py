"""The scene schema, which scene files hold as JSON and lessons as TOML."""

import json
import os
import re
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from quatlab.draw.models import MODELS
from quatlab.errors import InputError
from quatlab.formats.atomic import atomic_write
from quatlab.formats.fields import Fields
from quatlab.formats.text import open_for_reading, read_text
from quatlab.notation.limits import MAX_BYTES
from quatlab.notation.systems import SYSTEMS, find_system
from quatlab.rotation import ORIGIN, Quaternion
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.scene.document import (
    MAX_ANCESTORS,
    MAX_NAME_LENGTH,
    MAX_OBJECTS,
    MAX_PAIRS,
    Document,
    MeshFile,
    Model,
    SceneObject,
)
from quatlab.scene.keyframes import MAX_KEYS
from quatlab.scene.saved import SAVED_PAGES, SavedScene
from quatlab.scene.steps import MAX_STEPS, RotationStep

VERSION = 1
PAIR_SYSTEMS = ("got_from", "want_from")
MAX_FILE_BYTES = 16 * 2**20


def scene_record(scene: SavedScene, folder: Path) -> dict[str, Any]:
    """Floats are written with every digit, so quaternions come back bit for bit."""
    document = scene.document
    view: dict[str, Any] = {
        "page": scene.page,
        "system": scene.system.name,
        "orthographic": scene.orthographic,
    }
    if scene.selected is not None:
        view["selected"] = scene.selected
    if scene.camera:
        view |= {"position": scene.camera[0], "wxyz": scene.camera[1].wxyz, "distance": scene.camera[2]}
    return {
        "version": VERSION,
        "objects": [_object_record(item, folder) for item in document.objects],
        "test_point": document.test_point,
        "steps": list(map(asdict, document.steps)),
        "keyframes": [q.wxyz for q in document.keyframes],
        "pairs": [{"got": got, "want": want} for got, want in document.pairs],
        **{key: name for key, name in zip(PAIR_SYSTEMS, document.pair_systems, strict=True) if name},
        "view": view,
    }


def _object_record(item: SceneObject, folder: Path) -> dict[str, Any]:
    record = {
        "id": item.id,
        "name": item.name,
        **_model_record(item.model, folder),
        "wxyz": item.orientation.wxyz,
    }
    record |= {"position": item.position, "centre": item.centre}
    return record | ({} if item.parent is None else {"parent": item.parent})


def _model_record(model: Model, folder: Path) -> dict[str, Any]:
    """A mesh is found from the scene's folder, so that the two can move together; or else where it was."""
    if not isinstance(model, MeshFile):
        return {"model": model}
    near = model.path
    with suppress(ValueError):  # There is no relative path to another Windows drive.
        near = Path(os.path.relpath(model.path, folder.resolve()))
    return {
        "mesh": {
            "path": near.as_posix(),
            "was": model.path.as_posix(),
            "part": model.part,
            "nose": model.nose,
            "top": model.top,
        }
    }


def _model(row: Fields, folder: Path) -> Model:
    if not row.has("mesh"):
        return row.choice("model", MODELS, "airplane")
    mesh = row.table("mesh")
    places = [Path(os.path.realpath(folder / mesh.text("path"))), Path(mesh.text("was", ""))]
    nose, top = mesh.choice("nose", DIRECTIONS, "-z"), mesh.choice("top", DIRECTIONS, "y")
    found = MeshFile(next(filter(os.path.isfile, places), places[0]), mesh.text("part", "1"), nose, top)
    mesh.finish()
    return found


def save_scene(scene: SavedScene, path: Path, **more: str) -> None:
    text = json.dumps(scene_record(scene, path.parent) | more, indent=2)
    # Each short list of numbers goes on one line, to be readable.
    text = re.sub(r"\[\n[-+.,\de\s]+\]", lambda numbers: json.dumps(json.loads(numbers[0])), text)
    with atomic_write(path) as file:
        file.write(text.encode() + b"\n")


def scene_fields(path: Path) -> Fields:
    with open_for_reading(path) as file:
        try:
            values = json.loads(read_text(file, MAX_FILE_BYTES))
        except json.JSONDecodeError as error:
            raise InputError(f"Line {error.lineno} is not valid JSON: {error.msg.lower()}.") from None
        except (RecursionError, ValueError) as error:
            raise (
                error
                if isinstance(error, InputError)
                else InputError("It is nested too deeply, or a number in it is too long.")
            ) from None
        if not isinstance(values, dict) or not values.keys() & {"version", "objects"}:
            raise InputError("It is not a quatlab scene.")
    return Fields(values)


def load_scene(path: Path) -> SavedScene:
    fields = scene_fields(path)
    try:
        return read_scene(fields, path.parent)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def read_scene(fields: Fields, folder: Path) -> SavedScene:
    fields.version(VERSION)
    blank = Document()
    keys = tuple(_rotation(row, "value") for row in fields.rows("keyframes", MAX_KEYS, []))
    if len(keys) == 1:
        fields.refuse("keyframes", "There must be at least two.")
    steps = tuple(map(_step, fields.tables("steps", MAX_STEPS)))
    pairs = tuple(
        (row.text("got", "", MAX_BYTES), row.text("want", "", MAX_BYTES))
        for row in fields.tables("pairs", MAX_PAIRS)
    )
    got_from, want_from = (fields.choice(key, SYSTEMS) if fields.has(key) else "" for key in PAIR_SYSTEMS)
    document = Document(
        objects=_objects(fields, folder),
        test_point=fields.vector("test_point", blank.test_point),
        steps=steps if fields.has("steps") else blank.steps,
        keyframes=keys or blank.keyframes,
        pairs=pairs or blank.pairs,
        pair_systems=(got_from, want_from),
    )
    scene = _viewed(document, fields.table("view"))
    fields.finish()
    return scene


def _rotation(fields: Fields, key: str) -> Quaternion:
    q = Quaternion(*fields.numbers(key, 4, (1, 0, 0, 0), largest=1e300))
    if not any(q.wxyz):
        fields.refuse(key, "The zero quaternion is not a rotation.")
    return q


def _objects(fields: Fields, folder: Path) -> tuple[SceneObject, ...]:
    objects: dict[int, SceneObject] = {}
    for row in fields.tables("objects", MAX_OBJECTS):
        model, number = (_model(row, folder), int(row.number("id", (0, 1e9), len(objects) + 1)))
        if number in objects:
            row.refuse("id", "Another object has it too.")
        objects[number] = SceneObject(
            number,
            " ".join(
                row.text(
                    "name", "Model" if isinstance(model, MeshFile) else model.capitalize(), MAX_NAME_LENGTH
                ).split()
            )
            or "Object",
            model,
            _rotation(row, "wxyz"),
            row.vector("position", ORIGIN),
            row.vector("centre", ORIGIN),
            int(row.number("parent", (0, 1e9))) if row.has("parent") else None,
        )
    for item in objects.values():
        above, depth = item.parent, 0
        while above is not None:
            if above not in objects or (depth := depth + 1) > MAX_ANCESTORS:
                fields.refuse(
                    "objects",
                    f"The parents of object {item.id} are missing, in a ring, or over {MAX_ANCESTORS} deep.",
                )
            above = objects[above].parent
    return tuple(objects.values())


def _step(row: Fields) -> RotationStep:
    return RotationStep(
        row.vector("axis"),
        row.number("angle"),
        row.flag("local"),
        row.flag("enabled", True),
        row.flag("inverted"),
    )


def _viewed(document: Document, view: Fields) -> SavedScene:
    name = view.text("system", "opengl")
    try:
        system = find_system(name)
    except InputError as error:
        view.refuse("system", str(error))
    camera = None
    if any([view.has("position"), view.has("wxyz"), view.has("distance")]):
        q = _rotation(view, "wxyz")
        camera = (
            view.vector("position"),
            q if abs(abs(q) - 1) < 1e-9 else q.normalized(),
            view.number("distance", (0.01, 1e4), 8),
        )
    selected = int(view.number("selected")) if view.has("selected") else None
    scene = SavedScene(
        document,
        view.choice("page", SAVED_PAGES, "inspect"),
        system,
        selected,
        camera,
        view.flag("orthographic"),
    )
    view.finish()
    return scene
