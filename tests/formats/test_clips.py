"""Playing glTF and BVH clips, and their joints as tracks."""

import json

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline
from scipy.spatial.transform import Rotation, Slerp

from quatlab import read_log
from quatlab.errors import InputError
from quatlab.formats.node_files import read_node_tree
from quatlab.formats.progress import run_to_end
from quatlab.notation.systems import SYSTEMS
from tests.commands import assert_one_sentence, quatlab
from tests.model_samples import BVH, Gltf, about, arm
from tests.truth import angle_between

TIMES = [0.5, 1, 3, 3.25]
KEYS = Rotation.random(4, rng=1)


def tree_of(path):
    return run_to_end(read_node_tree(path))[0]


def bvh_tree(tmp_path, data=BVH):
    (tmp_path / "walk.bvh").write_bytes(data)
    return run_to_end(read_node_tree(tmp_path / "walk.bvh"))


@pytest.mark.parametrize("time", [0, 0.5, 0.7, 1, 2.9, 3.25, 9])
def test_step_linear_and_cubic_channels_agree_with_scipy(tmp_path, time):
    rng = np.random.default_rng(0)
    positions, position_tangents, rotation_tangents = (rng.normal(size=(4, size)) for size in (3, 3, 4))
    gltf = Gltf(nodes=[{}, {}, {}])

    def triples(values, tangents):
        return np.stack([tangents, values, tangents], axis=1).reshape(12, -1)

    gltf.clip(
        "all",
        (0, "rotation", TIMES, KEYS.as_quat(), "STEP"),
        (1, "rotation", TIMES, KEYS.as_quat(), "LINEAR"),
        (1, "scale", TIMES, positions, "LINEAR"),
        (2, "rotation", TIMES, triples(KEYS.as_quat(), rotation_tangents), "CUBICSPLINE"),
        (2, "translation", TIMES, triples(positions, position_tangents), "CUBICSPLINE"),
    )
    nodes = tree_of(gltf.save(tmp_path / "m.glb")).animated_nodes(0, time)
    held = np.clip(time, TIMES[0], TIMES[-1])
    assert angle_between(nodes[0].orientation, KEYS[np.searchsorted(TIMES, held, "right") - 1]) < 1e-6
    assert angle_between(nodes[1].orientation, Slerp(TIMES, KEYS)(held)) < 1e-6
    assert nodes[1].scale == pytest.approx(
        [np.interp(held, TIMES, column) for column in positions.T], abs=1e-6
    )
    cubic = CubicHermiteSpline(TIMES, KEYS.as_quat(), rotation_tangents)(held)
    assert nodes[2].orientation.xyzw == pytest.approx(cubic / np.linalg.norm(cubic), abs=1e-6)
    assert nodes[2].position == pytest.approx(
        CubicHermiteSpline(TIMES, positions, position_tangents)(held), abs=1e-6
    )


def test_each_method_has_its_own_glitch(tmp_path):
    path = arm().save(tmp_path / "arm.glb")
    tree = tree_of(path)

    def elbow_angle(method, time):
        return Rotation.from_quat(tree.animated_nodes(1, time, method)[0].orientation.xyzw).as_rotvec(
            degrees=True
        )[2]

    assert elbow_angle("slerp", 0.25) == pytest.approx(22.5)
    assert elbow_angle("nlerp", 0.25) == pytest.approx(2 * np.degrees(np.arctan2(0.25, 0.25 + 0.75 * 2**0.5)))
    assert elbow_angle("lerp", 0.5) == pytest.approx(-135)
    assert tree.clips[1].deviation("lerp", SYSTEMS["opengl"]) == pytest.approx((np.pi, 0, 0.5), abs=1e-6)
    result = quatlab("nodes", path, "--clip", "flip", "--time", "0.5", "--interpolation", "lerp", "--json")
    assert Rotation.from_quat(json.loads(result.stdout)[0]["xyzw"]).approx_equal(
        Rotation.from_quat(about("z", -135)), 1e-6
    )
    assert_one_sentence(quatlab("nodes", path, "--clip", "2"), 2, "0 “Bend”, 1 “Flip”")


def test_euler_lerp_uses_the_systems_angles_or_a_bvhs_own(tmp_path):
    gltf = Gltf(nodes=[{}])
    gltf.clip("turn", (0, "rotation", [0, 1], KEYS[:2].as_quat(), "LINEAR"))
    node = tree_of(gltf.save(tmp_path / "m.glb")).animated_nodes(0, 0.5, "euler", SYSTEMS["threejs"])[0]
    assert (
        angle_between(node.orientation, Rotation.from_euler("XYZ", KEYS[:2].as_euler("XYZ").mean(axis=0)))
        < 1e-6
    )
    tree, _ = bvh_tree(tmp_path)
    assert angle_between(tree.animated_nodes(0, 0.25, "euler")[1].orientation, Rotation.identity()) < 1e-12
    assert (
        angle_between(tree.animated_nodes(0, 0.25)[1].orientation, Rotation.from_quat(about("z", 180)))
        < 1e-12
    )


@pytest.mark.parametrize(
    "data",
    [
        BVH,
        BVH.replace(b"\n", b"\r\n"),
        BVH.decode().encode("utf-16"),
        BVH.replace(b"\n{", b"{").replace(b": ", b" :\t"),
    ],
)
def test_a_bvh_turns_each_joint_in_its_own_order(tmp_path, data):
    tree, notes = bvh_tree(tmp_path, data)
    assert [(node.name, node.parent) for node in tree.nodes] == [
        ("hips", None),
        ("left knee", 0),
        ("left knee end", 1),
    ]
    nodes = tree.animated_nodes(0, 1)
    assert angle_between(nodes[0].orientation, Rotation.from_euler("ZXY", [10, 20, 35], degrees=True)) < 1e-12
    assert angle_between(nodes[1].orientation, Rotation.from_euler("XYZ", [40, 50, 60], degrees=True)) < 1e-12
    assert (nodes[0].position, nodes[1].position, notes) == ((0, 9, 40), (1, -4, 0), [])


def test_a_cut_or_damaged_bvh_says_so(tmp_path):
    tree, notes = bvh_tree(tmp_path, BVH[:-8])
    assert tree.clips[0].duration == 0.5
    assert "from line 21" in notes[0]
    assert "truncated" in notes[1]
    with pytest.raises(InputError, match="On line 9, “Wrotation”"):
        bvh_tree(tmp_path, BVH.replace(b"3 Xrotation", b"3 Wrotation"))


def test_a_joint_is_a_track_whose_health_finds_the_sign_flip(tmp_path):
    path = arm().save(tmp_path / "arm.glb")
    assert read_log(path).tracks == ("Bend/elbow", "Bend/shoulder", "Flip/elbow", "Flip/shoulder")
    for track, flips in (("Bend/elbow", 0), ("Flip/elbow", 1)):
        result = quatlab("log", path, "--track", track, "--json")
        assert (json.loads(result.stdout)["sign_flips"], result.stderr) == (flips, "")
    with pytest.raises(InputError, match="same clip"):
        read_log(path, "Bend/elbow", relative_to="Flip/shoulder")
    bvh_tree(tmp_path)
    knee = read_log(tmp_path / "walk.bvh", "left knee")
    hips_from_knee = read_log(tmp_path / "walk.bvh", "hips", relative_to="left knee")
    assert knee.seconds.tolist() == [0, 0.5, 1]
    assert Rotation.from_quat(hips_from_knee.xyzw).approx_equal(Rotation.from_quat(knee.xyzw).inv()).all()


def test_tracks_follow_their_own_curves_between_keys(tmp_path):
    gltf = Gltf(nodes=[{"name": "top", "children": [1]}, {"name": "mid", "children": [2]}, {"name": "tip"}])
    still = [about("z", 0)] * 3
    gltf.clip(
        "two",
        (1, "rotation", [0, 2], [still[0], about("z", 90)], "STEP"),
        (2, "rotation", [0, 1, 2], still, "LINEAR"),
    )
    gltf.clip("baked", (1, "rotation", [0, 1, 2], [still[0], about("z", 170), about("z", 90)], "LINEAR"))
    path = gltf.save(tmp_path / "m.glb")
    tip = read_log(path, "two/tip", relative_to="two/top")
    assert Rotation.from_quat(tip.xyzw).as_rotvec(degrees=True)[:, 2] == pytest.approx([0, 0, 90], abs=1e-4)
    result = quatlab("compare", path, path, "--track", "two/mid", "--track", "baked/mid", "--json")
    assert json.loads(result.stdout)["max_deg"] == pytest.approx(170, abs=1e-4)
