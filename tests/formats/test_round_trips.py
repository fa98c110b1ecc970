"""Whatever quatlab writes, it reads back the same."""

from dataclasses import fields, replace
from math import pi
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from quatlab import Quaternion
from quatlab.cameras.experiment import Camera, Display, Experiment
from quatlab.cameras.input_settings import InputSettings
from quatlab.cameras.lens import Lens
from quatlab.cameras.parameters import Choice, Flag, parameters_of
from quatlab.cameras.path import CameraPath, Key
from quatlab.cameras.pose import BUTTONS, INPUTS, Controls, Pose, RawInput
from quatlab.cameras.replay import InputRecording
from quatlab.cameras.rig import Rig
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.stages.rules import Rule, RuleTable
from quatlab.cameras.timing import Timing
from quatlab.cameras.trajectory import MEASURES
from quatlab.cameras.worlds import WORLDS
from quatlab.draw.models import BUILT_IN_MODELS
from quatlab.draw.palette import PALETTES
from quatlab.formats.camera_input import load_input, save_input
from quatlab.formats.logs.layout import LogOverrides
from quatlab.formats.logs.reading import load_log
from quatlab.formats.logs.writing import save_log
from quatlab.formats.rig_records import DATA_STAGES
from quatlab.formats.rigs import load_rig, save_rig
from quatlab.formats.scenes import load_scene, save_scene
from quatlab.formats.settings import BOUNDS, SNAP_STEPS, TEXT_SIZES, Settings, load_settings, save_settings
from quatlab.lessons.drafts import Draft, scene_table
from quatlab.lessons.loading import load_lesson
from quatlab.lessons.text.markup import escaped
from quatlab.lessons.text.runs import label_runs
from quatlab.notation.systems import SYSTEMS, find_system
from quatlab.recordings.log import Log
from quatlab.rotation import EULER_ORDERS
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.scene.document import MAX_NAME_LENGTH, Document
from quatlab.scene.objects import MeshFile, SceneObject
from quatlab.scene.saved import SAVED_PAGES, SavedScene
from quatlab.scene.steps import RotationStep

# Text that means something to JSON, TOML, ImGui or a lesson's markup, or that is not plain to encode.
AWKWARD_FRAGMENTS = [
    *"\\\"'{}[]_^&;|#%=\n\r\t \x1b\x7f\u2028\ufeff",
    *(
        "'''",
        '"""',
        "[[",
        "]]",
        "[x|a]",
        "{1+1}",
        "x_1",
        "[\n1, 2]",
        "\\n",
        "[[step]]",
        "e\u0301",
        "回転",
        "🙂",
    ),
]
# A NUL or a lone surrogate is dropped on purpose when a file is read.
characters = st.characters(exclude_categories=["Cs"], exclude_characters="\0")
texts = st.lists(st.sampled_from(AWKWARD_FRAGMENTS) | characters, max_size=7).map("".join)


def single_spaced(text):
    return " ".join(text.split())


def one_of(options):
    return st.sampled_from(list(options))


def tuples_of(items, min_size=0, max_size=3, **options):
    return st.lists(items, min_size=min_size, max_size=max_size, **options).map(tuple)


numbers = st.floats(-1e30, 1e30)
vectors = st.tuples(numbers, numbers, numbers)
quaternions = st.tuples(numbers, numbers, numbers, numbers).filter(any).map(lambda wxyz: Quaternion(*wxyz))
unit_quaternions = (
    st.tuples(*[st.floats(-1, 1)] * 4)
    .filter(lambda wxyz: np.linalg.norm(wxyz) > 0.1)
    .map(lambda wxyz: Quaternion(*wxyz).normalized())
)
systems = one_of([*SYSTEMS, "FLU", "DRB"]).map(find_system)
object_names = texts.map(lambda text: single_spaced(text[:MAX_NAME_LENGTH])).filter(bool)
mesh_paths = one_of(["a.obj", "sub folder/模型 #1.glb", "../beside.stl"]).map(Path)  # See `in_folder`.
meshes = st.builds(MeshFile, mesh_paths, part=texts, nose=one_of(DIRECTIONS), top=one_of(DIRECTIONS))
steps = st.builds(RotationStep, vectors, numbers, st.booleans(), st.booleans(), st.booleans())
pair_systems = st.just("") | one_of(SYSTEMS)


@st.composite
def object_trees(draw):
    """Objects in any order, so that a child may come before its parent."""
    ids = draw(st.lists(st.integers(0, 10**9), max_size=4, unique=True))
    objects = [
        SceneObject(
            id=object_id,
            name=draw(object_names),
            model=draw(one_of(BUILT_IN_MODELS) | meshes),
            orientation=draw(quaternions),
            position=draw(vectors),
            centre=draw(vectors),
            parent=draw(one_of([*ids[:index], None])),
        )
        for index, object_id in enumerate(ids)
    ]
    return tuple(draw(st.permutations(objects)))


@st.composite
def scenes(draw):
    document = Document(
        objects=draw(object_trees()),
        test_point=draw(vectors),
        steps=draw(tuples_of(steps)),
        keyframes=draw(tuples_of(quaternions, min_size=2)),
        diagnosis_pairs=draw(tuples_of(st.tuples(texts, texts), min_size=1)),
        diagnosis_systems=(draw(pair_systems), draw(pair_systems)),
    )
    return SavedScene(
        document,
        page=draw(one_of(SAVED_PAGES)),
        system=draw(systems),
        selected=draw(one_of([*(scene_object.id for scene_object in document.objects), None])),
        camera=draw(st.none() | st.tuples(vectors, unit_quaternions, st.floats(0.01, 1e4))),
        orthographic=draw(st.booleans()),
        time=draw(st.none() | st.floats(0, 3600)),
    )


def in_folder(scene, folder):
    """The scene with the paths of its meshes made absolute, as they are in a document."""
    objects = []
    for scene_object in scene.document.objects:
        model = scene_object.model
        if isinstance(model, MeshFile):
            model = replace(model, path=(folder / model.path).resolve())
        objects.append(replace(scene_object, model=model))
    return replace(scene, document=replace(scene.document, objects=tuple(objects)))


@given(scenes())
def test_a_scene(tmp_path, scene):
    scene = in_folder(scene, tmp_path)
    save_scene(scene, tmp_path / "scene.json")
    assert load_scene(tmp_path / "scene.json") == scene


SETTING_VALUES = {
    "theme": one_of(PALETTES),
    "text_size": one_of(TEXT_SIZES),
    "system": systems.map(lambda system: system.name),
    "euler_order": one_of(EULER_ORDERS),
    "snap_degrees": one_of(SNAP_STEPS),
    "keys": st.dictionaries(texts, texts, max_size=2),
    "progress": st.dictionaries(texts, st.lists(texts, max_size=3), max_size=2),
    "recent": st.lists(texts.filter(str.isprintable), max_size=2),
    "hidden": st.lists(texts, max_size=2),
    "sections": st.dictionaries(texts, st.booleans(), max_size=2),
    "window_size": st.lists(st.integers(320, 16384), min_size=2, max_size=2),
    **{name: st.floats(*bounds) for name, bounds in BOUNDS.items()},
    **{field.name: st.booleans() for field in fields(Settings) if isinstance(field.default, bool)},
}


@settings(max_examples=25)
@given(st.builds(Settings, **SETTING_VALUES))
def test_the_settings(tmp_path, saved):
    save_settings(saved, tmp_path / "settings.json")
    assert load_settings(tmp_path / "settings.json") == saved


def declared(owner, **others):
    """Instances of a class, with any value that each of its declared parameters allows."""

    def values(kind):
        if isinstance(kind, Flag):
            return st.booleans()
        if isinstance(kind, Choice):
            return one_of(kind.options)
        return st.floats(kind.low, kind.high) | (st.none() if kind.optional else st.nothing())

    return st.builds(owner, **{name: values(kind) for name, kind, _ in parameters_of(owner)}, **others)


def stages_of(stage_type):
    if not issubclass(stage_type, RuleTable):
        return declared(stage_type, enabled=st.booleans())
    rules = tuples_of(declared(Rule, input=one_of(stage_type.inputs)), unique_by=lambda rule: rule.input)
    return declared(stage_type, enabled=st.booleans(), rules=rules)


@st.composite
def rigs(draw):
    """A built-in rig with some of its stages changed, or a stack of any stages."""
    base = draw(one_of(RIGS.values()))
    stages = tuple(draw(st.just(stage) | stages_of(type(stage))) for stage in base.stages)
    stages = draw(st.just(stages) | tuples_of(one_of(DATA_STAGES.values()).flatmap(stages_of)))
    lens = draw(declared(Lens))
    return Rig(
        draw(object_names), draw(texts), stages, lens, draw(declared(Timing)), draw(one_of([base.base, ""]))
    )


@given(rigs(), rigs())
def test_a_toml_rig_even_over_another(tmp_path, rig, other):
    for each in (rig, other):
        save_rig(each, tmp_path / "mine.toml")
        assert load_rig(tmp_path / "mine.toml").as_read == each


sticks = st.tuples(st.floats(-1, 1), st.floats(-1, 1))
raw_inputs = st.builds(RawInput, sticks, sticks, st.frozensets(one_of(BUTTONS)))
points = st.tuples(*[st.floats(-1e6, 1e6)] * 3)


@st.composite
def experiments(draw):
    amounts = st.tuples(*[st.floats(-1e4, 1e4)] * len(INPUTS))
    samples = tuples_of(
        st.tuples(st.builds(Controls.of, amounts, raw=raw_inputs), st.floats(0, 60)), min_size=1
    )
    poses = st.builds(Pose, points, unit_quaternions, st.floats(0.5, 500), fov=st.floats(1, 170))
    experiment = Experiment(
        cameras=draw(
            tuples_of(st.builds(Camera, rigs(), tuples_of(rigs(), max_size=1)), min_size=1, max_size=2)
        ),
        world=draw(one_of(WORLDS)),
        input=draw(declared(InputSettings)),
        path=CameraPath(
            tuple(Key(1.5 * index, pose) for index, pose in enumerate(draw(tuples_of(poses)))),
            draw(st.none() | points),
        ),
        display=draw(declared(Display, plotted=tuples_of(one_of(MEASURES), unique=True))),
    )
    for each in draw(tuples_of(samples, max_size=2)):
        experiment = experiment.with_recording_added(InputRecording(draw(texts), each), ())
    return replace(experiment, playing=draw(one_of(["", *(each.name for each in experiment.recordings)])))


@settings(max_examples=25)
@given(experiments())
def test_a_camera_experiment(tmp_path, experiment):
    scene = SavedScene(Document(experiment=experiment))
    save_scene(scene, tmp_path / "scene.json")
    assert load_scene(tmp_path / "scene.json") == scene


controls = st.tuples(*[st.floats(-1e4, 1e4)] * len(INPUTS)).map(Controls.of)


@given(tuples_of(st.tuples(controls, st.floats(0, 600)), min_size=1, max_size=5))
def test_camera_input_to_fifteen_digits(tmp_path, samples):
    def as_table(samples):
        return np.array([(seconds, *controls.amounts) for controls, seconds in samples])

    save_input(InputRecording("", samples), tmp_path / "input.csv")
    recording, notes = load_input(tmp_path / "input.csv")
    assert notes == []
    assert as_table(recording.samples) == pytest.approx(as_table(samples), rel=1e-14, abs=1e-300)


@st.composite
def logs(draw):
    """A few rotations, perhaps repeated into enough rows for the reader's numpy path."""
    wxyz = np.array([q.wxyz for q in draw(tuples_of(unit_quaternions, min_size=1))])
    wxyz = np.tile(wxyz, (draw(one_of([1, 24])), 1))
    stamps = None
    if draw(st.booleans()):
        start = draw(one_of([0, -(10**9), -(10**18), 10**15, 1_700_000_000 * 10**9])) + draw(
            st.integers(0, 10**9)
        )
        stamps = start + draw(st.integers(0, 10**11)) * np.arange(len(wxyz), dtype=np.int64)
    positions = None
    if draw(st.booleans()):
        positions = np.outer(np.arange(1, len(wxyz) + 1), draw(vectors))
    return Log("", wxyz, stamps, positions, system=draw(systems))


GIMBAL_LOCK = Log("", np.array([Quaternion.from_axis_angle(axis, pi / 2).wxyz for axis in np.eye(3)]))
BEFORE_1970 = Log("", np.tile([1.0, 0, 0, 0], (30, 1)), stamps=np.arange(30, dtype=np.int64) - 10**18)


@pytest.mark.parametrize("form", ["wxyz", "xyzw", "matrix", "gl", "axis-angle", "rotvec", "euler"])
@settings(max_examples=20)
@given(log=logs(), system=systems)
@example(log=GIMBAL_LOCK, system=SYSTEMS["unity"])
@example(log=BEFORE_1970, system=SYSTEMS["ros"])
def test_a_log(tmp_path, form, log, system):
    save_log(log, tmp_path / "log.csv", form, system)
    loaded = load_log(tmp_path / "log.csv", LogOverrides(system))
    assert (len(loaded), loaded.skipped_count) == (len(log), 0)

    back = system.map_to(log.system)
    wxyz = back.rotations(loaded.wxyz)
    if form in ("wxyz", "xyzw"):
        assert wxyz.tolist() == log.wxyz.tolist()
    original = Rotation.from_quat(log.wxyz, scalar_first=True)
    assert (Rotation.from_quat(wxyz, scalar_first=True).inv() * original).magnitude().max() < 1e-9
    if log.stamps is None:
        assert loaded.stamps is None
    else:
        assert loaded.stamps.tolist() == log.stamps.tolist()
    if log.positions is None:
        assert loaded.positions is None
    else:
        assert [list(back.vector(position)) for position in loaded.positions] == log.positions.tolist()


def visible_text(prose):
    return "".join(run.text for run in label_runs(prose, {}, PALETTES["dark"], 20))


@settings(max_examples=25)
@given(st.lists(st.tuples(texts, texts, texts), min_size=1, max_size=2), scenes())
def test_a_lesson_built_step_by_step(tmp_path, prose_of_steps, scene):
    path = tmp_path / "lesson.toml"
    scene = in_folder(scene, tmp_path)
    draft = Draft()
    for title, text, answer in prose_of_steps:
        step = draft.new_step("view", {"scene": scene_table(scene, tmp_path)}, tmp_path)
        for key, value in (("title", title), ("text", text), ("answer", answer)):
            step = step.with_value(key, escaped(value))
        path.write_bytes(
            draft.with_steps([*draft.steps, step.with_value("notes", text)]).text(tmp_path).encode()
        )
        draft = Draft.from_text(path.read_text("utf-8"), tmp_path)

    for step, (title, text, answer) in zip(load_lesson(path).steps, prose_of_steps, strict=True):
        assert visible_text(step.title) == single_spaced(title)
        assert visible_text(step.text) == single_spaced(text)
        assert visible_text(step.answer) == single_spaced(answer)
        assert (step.scene, step.notes) == (scene, text.strip())
