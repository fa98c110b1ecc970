import json
import os
import random
import shutil
import subprocess
import sys
import time
from math import pi
from pathlib import Path

import pytest

from quatlab.errors import InputError
from quatlab.formats.recovery import Recovery
from quatlab.formats.scenes import VERSION, load_scene, save_scene, scene_record
from quatlab.scene.document import Document
from quatlab.scene.objects import SceneObject
from quatlab.scene.saved import SavedScene
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now
from tests.model_samples import arm
from tests.truth import random_quaternions

KEPT = Path(__file__).parent / "saved" / "scene-1.json"


def test_a_version_1_scene_opens_whole():
    application = Application()
    expected = json.loads(KEPT.read_text())
    open_now(application, KEPT)
    again = json.loads(json.dumps(scene_record(application.saved_scene(), KEPT.parent)))
    for record in (again, expected):
        del record["objects"][1]["mesh"]["was"]
    assert again == expected | {"version": VERSION}
    assert "A crate stands in" in application.state.messages[0]
    assert application.draw_list().views[0].instances


def test_a_version_3_scene_opens_whole(tmp_path):
    kept = KEPT.with_name("scene-3.json")
    arm().save(tmp_path / "arm.glb")
    application = Application()
    open_now(application, Path(shutil.copy(kept, tmp_path)))
    again = json.loads(json.dumps(scene_record(application.saved_scene(), tmp_path)))
    expected = json.loads(kept.read_text())
    for item in again["objects"] + expected["objects"]:
        item["mesh"].pop("was")
    assert again == expected | {"version": VERSION}
    # The elbow, half-way through a lerp that goes the long way round.
    assert application.state.selected.orientation.as_rotvec() == pytest.approx([0, 0, -0.75 * pi], abs=1e-6)


def test_quaternions_and_odd_names_come_back_exactly(tmp_path):
    names = ["%s", "a##b", "=1+1", "Ωμέγα 回転", '[ 1, "2" ]']
    objects = (
        SceneObject(n, name, "book", q * 10.0 ** (60 * n - 120))
        for n, (name, q) in enumerate(zip(names, random_quaternions(5), strict=True))
    )
    scene = SavedScene(Document(tuple(objects), steps=()))
    save_scene(scene, tmp_path / "s.json")
    assert load_scene(tmp_path / "s.json") == scene


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"version": 99, "objects": 7}', "newer quatlab"),
        ('{"version": 1,\n"objects": [', "Line 2 is not valid JSON"),
        ("[1]", "not a quatlab scene"),
        ('{"objects": [{"wxyz": [NaN, 0, 0, 0]}]}', "Object 1, key “wxyz”"),
        ('{"objects": [{"id": 1, "parent": 2}, {"id": 2, "parent": 1}]}', "in a ring"),
        pytest.param("[" * 200_000, "nested too deeply", id="deep"),
    ],
)
def test_a_bad_scene_is_refused_and_left_alone(tmp_path, text, cause):
    (tmp_path / "s.json").write_text(text)
    with pytest.raises(InputError, match=cause):
        load_scene(tmp_path / "s.json")
    assert (tmp_path / "s.json").read_text() == text


SAVER = """
import sys, pathlib
from quatlab.formats.scenes import *
scene = SavedScene(Document(tuple(SceneObject(n, "x", "cube") for n in range(300))))
save_scene(scene, pathlib.Path(sys.argv[1]))
print(flush=True)
while True:
    save_scene(scene, pathlib.Path(sys.argv[1]))
"""


def test_a_kill_in_the_middle_of_a_save_leaves_the_file_whole(tmp_path):
    chance = random.Random(0)
    for _ in range(5):
        with subprocess.Popen(
            [sys.executable, "-c", SAVER, tmp_path / "s.json"], stdout=subprocess.PIPE
        ) as saver:
            saver.stdout.readline()
            time.sleep(chance.uniform(0, 0.05))
            saver.kill()
        assert len(load_scene(tmp_path / "s.json").document.objects) == 300


def test_a_running_windows_backup_is_not_offered_to_another():
    running = Recovery()
    assert running.write(lambda path: save_scene(SavedScene(Document()), path))
    assert Recovery.left_behind() is None
    running.discard()


@pytest.mark.skipif(os.name != "posix", reason="It needs permission bits and a named pipe.")
def test_saving_keeps_permissions_and_never_replaces_a_pipe(tmp_path):
    private = tmp_path / "private.json"
    private.touch(0o600)
    save_scene(SavedScene(Document()), private)
    assert private.stat().st_mode & 0o777 == 0o600

    pipe = tmp_path / "pipe.json"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        save_scene(SavedScene(Document()), pipe)
        assert pipe.is_fifo() and reader.read() == private.read_bytes()
