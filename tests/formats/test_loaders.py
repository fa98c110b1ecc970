"""The registry of loaders, from the window, the commands and Python."""

import json
import struct
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest

import quatlab as library
from quatlab.cli.scene_options import FILE_KINDS
from quatlab.loaders import registry
from quatlab.loaders.loader import Confidence, LoadedFile, Loader
from quatlab.recordings.log import Log
from tests.commands import assert_one_sentence, quatlab

SAVED = Path(__file__).parent / "saved"
ASSETS = Path(str(files("quatlab.assets")))
QUATERNIONS = "t,qx,qy,qz,qw\n0,0,0,0,1\n1,0,1,0,0\n"
AMBIGUOUS = "seconds,yaw,pitch,roll\n1,90,0,0\n2,0,30,0\n"
TWO_BODIES = "t,left_qw,left_qx,left_qy,left_qz,right_qw,right_qx,right_qy,right_qz\n0,1,0,0,0,0,1,0,0\n"


def kinds(path):
    return [match.loader.kind for match in registry.best_matches(registry.probe(path))]


def write(path, text, encoding="utf-8"):
    path.write_text(text, encoding)
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.csv", "# time in seconds, z up\n" + QUATERNIONS, ["log"]),
        ("a.csv", "time in seconds, z up\n" + QUATERNIONS, ["log"]),
        ("a.txt", "# seconds since boot, x forward, y left, z up\n0 0 0 0 1\n1 0 1 0 0\n", ["log"]),
        ("a.txt", "Yaw and pitch, with seconds first\n0 0 0 0 1\n1 0 1 0 0\n", ["log"]),
        ("a.csv", "seconds,qx,qy,qz,qw,up\n0,0,0,0,1,5\n", ["log"]),
        ("a.csv", "seconds,qx,qy,qz,qw,right,up,forward\n0,0,0,0,1,5,5,5\n", ["log"]),
        ("a.csv", "seconds,yaw,pitch,roll,temperature\n0,1,2,3,20\n", ["log"]),
        ("a.csv", '# {"version": 2}\n' + QUATERNIONS, ["log"]),
        ("a.json", '{"version": 1, "qw": 1, "qx": 0, "qy": 0, "qz": 0}\n' * 3, ["log"]),
        ("a.csv", "seconds,yaw,pitch\n1,90,0\n", ["input"]),
        ("a.csv", "Seconds (s);Yaw (deg);Pitch;Roll;Forward;Remark\n1;90;0;0;2,5;go\n", ["input"]),
        ("a.csv", "# seconds,yaw,pitch,roll,right,up,forward\n1,90,0,0,0,0,1\n", ["input"]),
        ("a.csv", "seconds,yaw,pitch,roll,forward\n1,90,0,0,1\n1,oops,0,0,1\n", ["input"]),
        ("a.csv", AMBIGUOUS, ["log", "input"]),
        ("a.txt", '{"objects": []}', ["scene"]),
        ("a.json", '{"version": 1,\n"objects": [{"wxyz": [1, 0, 0, 0]},', ["scene"]),
        ("a.json", '// Mine\n{"objects": [\n{"wxyz": [1, 0, 0, 0]},\n{"wxyz": [0, 1, 0, 0]}]}', ["scene"]),
        ("a.json", '{\n"a": {"xyzw": [0, 0, 0, 1]},\n"b": {"xyzw": [0, 1, 0, 0]}\n}', ["scene"]),
        ("a.json", "not JSON", ["scene"]),
        ("a.gltf", '{"asset": {"version": "2.0"}}', ["model"]),
        ("a.toml", 'base = "orbit"', ["rig"]),
        ("a.toml", "[[rule]]\ninput = ", ["rig"]),
        ("a.toml", '[[step]]\ntext = """\nbase = 2\n"""', ["lesson"]),
        ("a.toml", "[[step]]\n[[rule]]", ["rig", "lesson"]),
        ("a.bin", "", ["log"]),
    ],
)
def test_what_a_file_is_taken_for(tmp_path, name, text, expected, encoding):
    assert kinds(write(tmp_path / name, text, encoding)) == expected


def test_every_saved_and_shipped_file_has_one_loader():
    expected = {SAVED / "scene-1.json": "scene", SAVED / "log-1.csv": "log", SAVED / "take-1.csv": "input"}
    expected |= {
        SAVED / "lesson-1.toml": "lesson",
        SAVED / "lesson-2.toml": "lesson",
        SAVED / "rig-1.toml": "rig",
    }
    for folder, kind in (("lessons", "lesson"), ("logs", "log"), ("takes", "input")):
        expected |= dict.fromkeys((ASSETS / folder).glob("*.*[vl]"), kind)
    assert len(expected) > 25
    assert {path: kinds(path) for path in expected} == {path: [kind] for path, kind in expected.items()}


def test_open_as_offers_every_kind():
    assert set(FILE_KINDS) == {loader.kind for loader in registry.LOADERS}


def test_python_is_never_run_by_opening_it(tmp_path):
    path = write(tmp_path / "a.py", f"open({str(tmp_path / 'ran')!r}, 'w')")
    assert_one_sentence(
        quatlab("render", path, "--open-as", "rig", "--out", tmp_path / "a.png"), 2, "--camera"
    )
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("button", "page"), [("A log of orientations", "log"), ("Camera input", "fly"), ("Cancel", "inspect")]
)
def test_the_window_asks_about_an_ambiguous_file(app, tmp_path, button, page):
    app.ui.open_file(write(tmp_path / "a.csv", AMBIGUOUS))
    app.step(4)
    assert "a.csv could be a log of orientations or camera input." in app.text
    app.click(button)
    assert app.application.page_name == page


def test_a_command_says_which_it_took_and_how_to_overrule_it(tmp_path):
    path = write(tmp_path / "a.csv", AMBIGUOUS)

    def render(name, *arguments):
        result = quatlab("render", path, "--size", "64x48", "--out", tmp_path / name, *arguments)
        return result.stderr, (tmp_path / name).read_bytes()

    note, default = render("default.png")
    assert "read as a log of orientations, but could also be camera input; --open-as input" in note
    note, overruled = render("input.png", "--open-as", "input")
    assert note == ""
    assert overruled == render("camera.png", "--camera", "fps")[1] != default
    assert "could also be camera input" in quatlab("log", path).stderr


def test_a_command_for_another_kind_says_what_the_file_looks_like():
    assert_one_sentence(quatlab("replay", SAVED / "scene-1.json", "--camera", "fps"), 2, "looks like a scene")


def test_tracks_from_the_command_line_and_python(tmp_path):
    path = write(tmp_path / "a.csv", TWO_BODIES)
    assert json.loads(quatlab("log", path, "--list", "--json").stdout) == {"tracks": ["left_q", "right_q"]}
    assert json.loads(quatlab("log", path, "--track", "right_q", "--json").stdout)["first_xyzw"] == [
        1,
        0,
        0,
        0,
    ]
    assert library.read_log(path, track="right_q").xyzw.tolist() == [[1, 0, 0, 0]]
    assert "right_q" in library.read_log(path).notes[0]
    with pytest.raises(ValueError, match="no track"):
        library.read_log(path, track="head")


def test_read_log_gives_unit_quaternions_and_names_skipped_lines(tmp_path):
    text = "time_s,qw,qx,qy,qz,x,y,z\n5,2,0,0,0,1,2,3\n6,?,0,0,0,1,2,3\n7.5,0,0,3,4,4,5,6\n"
    log = library.read_log(str(write(tmp_path / "a.csv", text)))
    assert log.seconds.tolist() == [5, 7.5]
    assert log.xyzw == pytest.approx(np.array([(0, 0, 0, 1), (0, 0.6, 0.8, 0)]))
    assert log.positions.tolist() == [[1, 2, 3], [4, 5, 6]]
    assert log.system == "opengl"
    assert log.notes == ("Lines skipped: 1. On line 3, qw is “?”.",)


def test_one_more_loader_serves_the_window_and_python(app, tmp_path, monkeypatch):
    """A binary format with two tracks: a magic number, and then a quaternion for each."""
    tracks = ["first", "second"]

    def probe(start):
        return Confidence.CERTAIN if start.data.startswith(b"\x89QB\0") else Confidence.NONE

    def load(path, options):
        yield 0.5
        wxyz = np.frombuffer(path.read_bytes()[4:]).reshape(2, 1, 4)
        return LoadedFile(path, Log(path.name, wxyz[tracks.index(options.overrides.track or "first")]))

    loader = Loader("log", "a binary log", (".qb",), probe, load, lambda path, overrides: tracks)
    monkeypatch.setattr(registry, "LOADERS", [*registry.LOADERS, loader])
    path = tmp_path / "a.qb"
    path.write_bytes(b"\x89QB\0" + struct.pack("=8d", 0, 1, 0, 0, 0, 0, 1, 0))
    assert library.read_log(path, track="second").xyzw.tolist() == [[0, 1, 0, 0]]
    app.ui.open_file(path)
    app.step(3)
    assert app.page.current_rotation().wxyz == pytest.approx((0, 1, 0, 0))
