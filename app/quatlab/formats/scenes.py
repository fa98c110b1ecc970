"""Reading and writing scenes. Scene files hold this schema as JSON, and lessons hold it as TOML."""

import json
import re
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from quatlab.draw.models import BUILT_IN_MODELS
from quatlab.errors import InputError
from quatlab.formats.atomic import atomic_write
from quatlab.formats.fields import Fields
from quatlab.formats.json_text import parse_json
from quatlab.formats.references import read_reference, reference_record
from quatlab.formats.text import open_for_reading, read_text
from quatlab.notation.limits import MAX_BYTES
from quatlab.notation.systems import SYSTEMS, find_system
from quatlab.rotation import ORIGIN
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.scene.clips import METHODS
from quatlab.scene.document import MAX_ANCESTORS, MAX_NAME_LENGTH, MAX_OBJECTS, MAX_PAIRS, Document
from quatlab.scene.keyframes import MAX_KEYS
from quatlab.scene.node_tree import UNIT_SCALE
from quatlab.scene.objects import MeshFile, Model, SceneObject
from quatlab.scene.saved import SAVED_PAGES, SavedPose, SavedScene
from quatlab.scene.steps import MAX_STEPS, RotationStep

VERSION = 3
PAIR_SYSTEM_KEYS = ("got_from", "want_from")
MAX_FILE_BYTES = 200 * 2**20  # Room for the most recorded camera input that a scene can hold.
MAX_COMPONENT = 1e300  # Of a quaternion, which need not be unit.
ID_RANGE = (0, 1e9)
MAX_OTHER_CAMERAS = 3
TIME_RANGE = (0, 1e6)
CAMERA_DISTANCE_RANGE = (1e-3, 1e6)
INDENTED_NUMBER_LIST = re.compile(r"\[\n[-+.,\de\s]+\]")


def save_scene(scene: SavedScene, path: Path, **extra_keys: str) -> None:
    """Write a scene as indented JSON, with each list of numbers on one line to be readable."""
    text = json.dumps(scene_record(scene, path.parent) | extra_keys, indent=2)
    text = INDENTED_NUMBER_LIST.sub(lambda match: json.dumps(json.loads(match[0])), text)
    with atomic_write(path) as file:
        file.write(text.encode() + b"\n")


def scene_record(scene: SavedScene, folder: Path) -> dict[str, Any]:
    """A scene as plain data, for a file in `folder`.

    Floats are written with every digit, so quaternions come back bit for bit.
    """
    document = scene.document
    record = {
        "version": VERSION,
        "objects": [_object_record(scene_object, folder) for scene_object in document.objects],
        "test_point": document.test_point,
        "steps": [asdict(step) for step in document.steps],
        "keyframes": [q.wxyz for q in document.keyframes],
        "pairs": [{"got": got, "want": want} for got, want in document.diagnosis_pairs],
    }
    for key, system_name in zip(PAIR_SYSTEM_KEYS, document.diagnosis_systems, strict=True):
        if system_name:
            record[key] = system_name
    if document.experiment:
        from quatlab.formats.experiments import experiment_record  # Most launches need no rigs.

        record["experiment"] = experiment_record(document.experiment, folder)
    record["view"] = _view_record(scene)
    return record


def _view_record(scene: SavedScene) -> dict[str, Any]:
    """How a scene was being looked at, as plain data."""
    record: dict[str, Any] = {
        "page": scene.page,
        "system": scene.system.name,
        "orthographic": scene.orthographic,
    }
    if scene.selected is not None:
        record["selected"] = scene.selected
    if scene.time is not None:
        record["time"] = scene.time
    if scene.camera:
        record |= _pose_record(scene.camera)
    if scene.other_cameras:
        record["other_cameras"] = [_pose_record(pose) for pose in scene.other_cameras]
    if scene.chosen_camera:
        record["chosen_camera"] = scene.chosen_camera
    return record


def _pose_record(pose: SavedPose) -> dict[str, Any]:
    position, orientation, distance = pose
    return {"position": position, "wxyz": orientation.wxyz, "distance": distance}


def _object_record(scene_object: SceneObject, folder: Path) -> dict[str, Any]:
    """One object as plain data."""
    record: dict[str, Any] = {"id": scene_object.id, "name": scene_object.name}
    if isinstance(scene_object.model, MeshFile):
        record["mesh"] = _mesh_record(scene_object.model, folder)
    else:
        record["model"] = scene_object.model
    record["wxyz"] = scene_object.orientation.wxyz
    record["position"] = scene_object.position
    record["centre"] = scene_object.centre
    if scene_object.scale != UNIT_SCALE:
        record["scale"] = scene_object.scale
    if scene_object.parent is not None:
        record["parent"] = scene_object.parent
    return record


def _mesh_record(mesh: MeshFile, folder: Path) -> dict[str, Any]:
    """A reference to one part of a mesh file."""
    record: dict[str, Any] = {"part": mesh.part, "nose": mesh.nose, "top": mesh.top}
    if mesh.clip is not None:
        record["clip"] = mesh.clip
    if mesh.interpolation != METHODS[0]:
        record["interpolation"] = mesh.interpolation
    return reference_record(mesh.path, folder) | record


def load_scene(path: Path) -> SavedScene:
    """Read a scene file. The mesh files that it refers to are not loaded."""
    fields = load_scene_fields(path)
    try:
        return read_scene(fields, path.parent)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def load_scene_fields(path: Path) -> Fields:
    """Parse a scene file's JSON, checking only that it looks like a scene."""
    with open_for_reading(path) as file:
        values = parse_json(read_text(file, MAX_FILE_BYTES))
        if not isinstance(values, dict) or not values.keys() & {"version", "objects"}:
            raise InputError("It is not a quatlab scene.")
    return Fields(values)


def read_scene(fields: Fields, folder: Path) -> SavedScene:
    """Check and build a scene from its parsed table. The paths of meshes are relative to `folder`."""
    fields.version(VERSION)
    defaults = Document()
    keyframe_items = fields.list_items("keyframes", MAX_KEYS, [])
    keyframes = tuple(item.quaternion("value", MAX_COMPONENT) for item in keyframe_items)
    if len(keyframes) == 1:
        fields.refuse("keyframes", "There must be at least two.")
    steps = tuple(map(_read_step, fields.tables("steps", MAX_STEPS)))
    pairs = tuple(
        (pair.text("got", "", MAX_BYTES), pair.text("want", "", MAX_BYTES))
        for pair in fields.tables("pairs", MAX_PAIRS)
    )
    got_from, want_from = (fields.choice(key, SYSTEMS) if fields.has(key) else "" for key in PAIR_SYSTEM_KEYS)
    document = Document(
        objects=_read_objects(fields, folder),
        test_point=fields.vector("test_point", defaults.test_point),
        steps=steps if fields.has("steps") else defaults.steps,
        keyframes=keyframes or defaults.keyframes,
        diagnosis_pairs=pairs or defaults.diagnosis_pairs,
        diagnosis_systems=(got_from, want_from),
    )
    if fields.has("experiment"):
        from quatlab.formats.experiments import read_experiment  # Most launches need no rigs.

        document = replace(document, experiment=read_experiment(fields.table("experiment"), folder))
    scene = _read_view(fields.table("view"), document)
    fields.refuse_unknown_keys()
    return scene


def _read_objects(fields: Fields, folder: Path) -> tuple[SceneObject, ...]:
    """A scene's objects, whose ids must differ and whose parents must form trees."""
    objects: dict[int, SceneObject] = {}
    for object_fields in fields.tables("objects", MAX_OBJECTS):
        model = _read_model(object_fields, folder)
        object_id = int(object_fields.number("id", ID_RANGE, default=len(objects) + 1))
        if object_id in objects:
            object_fields.refuse("id", "Another object has it too.")
        objects[object_id] = _read_object(object_fields, object_id, model)
    for scene_object in objects.values():
        if not _reaches_a_root(scene_object, objects):
            fields.refuse(
                "objects",
                f"The parents of object {scene_object.id} are missing, in a ring, "
                f"or over {MAX_ANCESTORS} deep.",
            )
    return tuple(objects.values())


def _read_object(fields: Fields, object_id: int, model: Model) -> SceneObject:
    """The rest of an object, once its id and its model are known."""
    default_name = "Model" if isinstance(model, MeshFile) else model.capitalize()
    name = " ".join(fields.text("name", default_name, MAX_NAME_LENGTH).split())
    return SceneObject(
        id=object_id,
        name=name or "Object",
        model=model,
        orientation=fields.quaternion("wxyz", MAX_COMPONENT),
        position=fields.vector("position", ORIGIN),
        centre=fields.vector("centre", ORIGIN),
        parent=int(fields.number("parent", ID_RANGE)) if fields.has("parent") else None,
        scale=fields.vector("scale", UNIT_SCALE),
    )


def _reaches_a_root(scene_object: SceneObject, objects: dict[int, SceneObject]) -> bool:
    """Whether an object's chain of parents is whole, and ends within MAX_ANCESTORS."""
    parent_id = scene_object.parent
    for _ in range(MAX_ANCESTORS):
        if parent_id is None or parent_id not in objects:
            break
        parent_id = objects[parent_id].parent
    return parent_id is None


def _read_model(fields: Fields, folder: Path) -> Model:
    """An object's built-in model, or its reference to a mesh file."""
    if not fields.has("mesh"):
        return fields.choice("model", BUILT_IN_MODELS, default="airplane")
    mesh = fields.table("mesh")
    path = read_reference(mesh, folder)
    nose = mesh.choice("nose", DIRECTIONS, default="-z")
    top = mesh.choice("top", DIRECTIONS, default="y")
    part = mesh.text("part", default="1")
    clip = mesh.whole_number("clip") if mesh.has("clip") else None
    interpolation = mesh.choice("interpolation", METHODS, default=METHODS[0])
    mesh.refuse_unknown_keys()
    return MeshFile(path, part, nose, top, clip, interpolation)


def _read_step(fields: Fields) -> RotationStep:
    """One of the steps that a rotation is composed of."""
    return RotationStep(
        axis=fields.vector("axis"),
        angle=fields.number("angle"),
        local=fields.flag("local"),
        enabled=fields.flag("enabled", default=True),
        inverted=fields.flag("inverted"),
    )


def _read_view(view: Fields, document: Document) -> SavedScene:
    """Join a document with the table that says how it was being looked at."""
    system_name = view.text("system", default="opengl")
    try:
        system = find_system(system_name)
    except InputError as error:
        view.refuse("system", str(error))
    camera = _read_camera(view)
    selected = int(view.number("selected")) if view.has("selected") else None
    page = view.choice("page", SAVED_PAGES, default="inspect")
    orthographic = view.flag("orthographic")
    time = view.number("time", TIME_RANGE) if view.has("time") else None
    others = tuple(filter(None, map(_read_camera, view.tables("other_cameras", MAX_OTHER_CAMERAS))))
    chosen = int(view.number("chosen_camera", (0, MAX_OTHER_CAMERAS), default=0))
    view.refuse_unknown_keys()
    return SavedScene(document, page, system, selected, camera, orthographic, time, others, chosen)


def _read_camera(view: Fields) -> SavedPose | None:
    """The camera's position, orientation and distance to its pivot, if the view has any of them."""
    present_keys = [key for key in ("position", "wxyz", "distance") if view.has(key)]
    if not present_keys:
        return None
    orientation = view.unit_quaternion("wxyz", MAX_COMPONENT)
    position = view.vector("position")
    return position, orientation, view.number("distance", CAMERA_DISTANCE_RANGE, default=8)
