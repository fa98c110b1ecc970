import json
import struct

import numpy as np
import pytest
import trimesh
from PIL import Image
from scipy.spatial.transform import Rotation

from quatlab import cli, read_log
from tests.commands import assert_one_sentence, quatlab


@pytest.fixture
def turn_csv(tmp_path):
    (tmp_path / "in.csv").write_text("seconds,yaw,pitch,forward\n1,0,30,0\n1,90,0,0\n1,0,0,2\n")
    return tmp_path / "in.csv"


def test_replay(turn_csv):
    result = json.loads(quatlab("replay", turn_csv, "--camera", "free", "--fps", "7", "--json").stdout)
    assert result["position"] == pytest.approx([-2, 0, 0], abs=1e-9)
    assert (result["roll_deg"], result["max_roll_deg"]) == pytest.approx((30, 30))
    assert len(result["wxyz"]) == 4


def test_what_a_python_rig_prints_stays_out_of_the_result(turn_csv, tmp_path):
    (tmp_path / "rig.py").write_text(
        "SUBSTEPS = False\ndef update(pose, controls, dt):\n    print(dt)\n    return pose"
    )
    result = quatlab("replay", turn_csv, "--camera", tmp_path / "rig.py", "--fps", "2", "--json")
    assert json.loads(result.stdout)["position"] == [0, 0, 0]
    assert result.stderr.count("0.5") == 6


def test_a_python_rig_imports_a_file_beside_it(turn_csv, tmp_path):
    (tmp_path / "lifting.py").write_text("def update(pose, controls, dt): return pose.moved((0, 1, 0), dt)")
    (tmp_path / "rig.py").write_text("from lifting import update")
    result = quatlab("replay", turn_csv, "--camera", tmp_path / "rig.py", "--json")
    assert json.loads(result.stdout)["position"] == pytest.approx([0, 3, 0], abs=1e-6)


def test_render_draws_the_comparison(turn_csv, tmp_path):
    quatlab(
        "render",
        turn_csv,
        "--camera",
        "fps",
        "--camera",
        "free",
        "--out",
        tmp_path / "x.png",
        "--size",
        "640x360",
    )
    with Image.open(tmp_path / "x.png") as picture:
        # Pitched up, fps sees only sky; free has ended level, and sees the ground.
        (_, sky_green, sky_blue), (_, green, blue) = (
            picture.getpixel((280, 200)),
            picture.getpixel((440, 340)),
        )
    assert sky_blue > sky_green
    assert green > blue


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--camera drone", "not a rig"),
        ("--camera fps --camera free", "one --camera"),
        ("--camera no.toml", "no such file"),
        ("--camera fps --fps 0", "--fps"),
        ("--camera fps --world moon", "not a world"),
        ("--camera fps --world no.glb", "no such file"),
        ("--camera fps --set arm=3", "not a parameter of fps"),
        ("--camera fps --out flight.txt", "must end in .csv or .glb"),
    ],
)
def test_bad_input_gets_one_sentence(turn_csv, words, cause):
    assert_one_sentence(quatlab("replay", turn_csv, *words.split()), 2, cause)


@pytest.fixture
def level(tmp_path):
    """A floor at y = 5 with a wall of no thickness, under a scaled node; and a start 6 m from the wall."""
    corners = [(-9, 0, -9), (9, 0, -9), (0, 0, 9), (-9, 0, -2), (9, 0, -2), (0, 9, -2)]
    mesh = trimesh.Trimesh(corners, [(0, 1, 2), (3, 4, 5)], process=False)
    scene = trimesh.Scene()
    scene.add_geometry(mesh, transform=trimesh.transformations.scale_and_translate(2, (0, 5, 0)))
    scene.graph.update("start", matrix=trimesh.transformations.translation_matrix((1, 5, 2)))
    scene.export(tmp_path / "level.glb")
    (tmp_path / "walk.csv").write_text("seconds,forward\n1,20\n")
    return tmp_path / "level.glb"


def test_a_model_is_a_solid_world_and_the_flight_opens_as_a_log(level, tmp_path):
    words = ("--camera", "shoulder", "--world", level, "--set", "arm=2", "--set", "fov=50", "--fps", "10")
    result = quatlab("replay", tmp_path / "walk.csv", *words, "--out", tmp_path / "out.csv")
    assert result.stderr == ""
    rows = np.genfromtxt(tmp_path / "out.csv", delimiter=",", names=True)
    assert ",".join(rows.dtype.names) == "time,x,y,z,qw,qx,qy,qz,fov_deg,body_x,body_y,body_z"
    assert list(rows[0]) == pytest.approx([0, 1.5, 6.7, 4, 1, 0, 0, 0, 50, 1, 5, 2])
    assert list(rows[-1])[-3:] == pytest.approx([1, 5, -3.7], abs=1e-3)
    log = read_log(tmp_path / "out.csv")
    assert log.seconds == pytest.approx(np.arange(11) / 10)
    assert log.positions[:, 2] == pytest.approx(rows["z"])


def test_a_flight_as_gltf_has_one_animated_camera(turn_csv, tmp_path):
    (tmp_path / "zoom.py").write_text(
        "from dataclasses import replace\nfrom quatlab import Quaternion, param\nRATE = param(1, 0, 20)\n"
        "def update(pose, controls, dt):\n"
        "    q = Quaternion.from_axis_angle((0, 1, 0), controls.time)\n"
        "    return replace(pose.moved((1, 0, 0), dt), orientation=q, fov=pose.fov - RATE * dt)"
    )
    quatlab(
        "replay", turn_csv, "--camera", tmp_path / "zoom.py", "--set", "RATE=10", "--out", tmp_path / "a.glb"
    )
    data = (tmp_path / "a.glb").read_bytes()
    magic, version, length, text_length = struct.unpack_from("<4sIII", data)
    assert (magic, version, length) == (b"glTF", 2, len(data))
    document = json.loads(data[20 : 20 + text_length])
    buffer = data[28 + text_length :]
    times, positions, rotations, fovs = (
        np.frombuffer(buffer, "<f4", view["byteLength"] // 4, view["byteOffset"]).reshape(181, -1)
        for view in document["bufferViews"]
    )
    assert [channel["target"]["path"] for channel in document["animations"][0]["channels"]] == [
        *("translation", "rotation", "pointer")
    ]
    assert positions == pytest.approx(times * (1, 0, 0), abs=1e-5)
    assert rotations == pytest.approx(Rotation.from_rotvec(times * (0, 1, 0)).as_quat(), abs=1e-6)
    assert np.degrees(fovs) == pytest.approx(60 - 10 * times, abs=1e-4)


def test_render_takes_a_model_with_camera_input_as_the_world(level, tmp_path):
    words = ("--size", "64x36", "--no-overlays", "--camera", "walk", "--out", tmp_path / "x.png")
    result = quatlab("render", level, tmp_path / "walk.csv", *words)
    assert "level.glb is the world" in result.stderr
    with Image.open(tmp_path / "x.png") as picture:
        assert (
            np.ptp(np.asarray(picture.convert("L"))) < 25
        )  # It has walked up to the wall, which fills the view.


def test_a_level_that_is_not_in_metres_or_has_no_floor_gets_a_note(tmp_path, turn_csv):
    trimesh.Trimesh([(1e3, 0, 0), (9e3, 0, 0), (1e3, 9e3, 0)], [(0, 1, 2)]).export(tmp_path / "mm.stl")
    notes = quatlab("replay", turn_csv, "--camera", "walk", "--world", tmp_path / "mm.stl").stderr
    assert "must be in metres" in notes
    assert "no floor under the start" in notes


@pytest.mark.parametrize(
    ("mesh", "falls"),
    [
        (trimesh.creation.box((8, 1, 8)).apply_translation((0, -0.5, 0)), False),
        (trimesh.creation.box((8, 1, 8)).apply_translation((0, -40, 0)), False),
        (trimesh.Trimesh([(-2, 0, 0.2), (2, 0, 0.2), (0, 0.6, 0.2)], [(0, 1, 2)]), True),
        (trimesh.Trimesh([(-2, -3, 1), (2, -3, 1), (0, 3, -1)], [(0, 1, 2)]), True),
    ],
    ids=["floor", "floor far below", "low wall beside the start", "slope too steep to stand on"],
)
def test_the_note_of_no_floor_is_given_just_when_the_character_falls_for_ever(tmp_path, mesh, falls):
    mesh.export(tmp_path / "level.stl")
    (tmp_path / "wait.csv").write_text("seconds,yaw\n5,0\n")
    words = ("--camera", "walk", "--world", tmp_path / "level.stl", "--out", tmp_path / "flight.csv")
    notes = quatlab("replay", tmp_path / "wait.csv", *words).stderr
    assert (np.loadtxt(tmp_path / "flight.csv", delimiter=",", skiprows=1)[-1, 2] < -50) == falls
    assert ("no floor under the start" in notes) == falls


@pytest.mark.parametrize("rig", ["orbit", "euler", "euler --set substeps=false"])
@pytest.mark.parametrize("pitch", [90, -90])
def test_looking_straight_up_or_down_is_no_roll(tmp_path, capsys, rig, pitch):
    path = tmp_path / "input.csv"
    path.write_text(f"seconds,yaw,pitch,roll,right,up,forward\n5,40,0,0,0,0,0\n3,0,{pitch},0,0,0,0\n")
    assert cli.main(["replay", str(path), "--json", "--camera", *rig.split()]) == 0
    result = json.loads(capsys.readouterr().out)
    angles = [result[key] for key in ("yaw_deg", "pitch_deg", "roll_deg", "max_roll_deg")]
    assert angles == pytest.approx([40, pitch, 0, 0], abs=1e-6)
