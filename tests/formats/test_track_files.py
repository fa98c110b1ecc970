"""Arrays, NeRF's poses, OpenSim's tables, standard input, and writing TUM."""

import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab import compare, read_log
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.track_files.opensim import read_storage
from quatlab.formats.track_files.track_set import list_tracks
from tests.commands import assert_one_sentence, quatlab
from tests.model_samples import BVH
from tests.track_samples import (
    base_rotations,
    nerf_bytes,
    npy_bytes,
    pose_matrices,
    sto_bytes,
    wheel_rotations,
)

TRUTH = base_rotations(40)
POSES = pose_matrices(40)
NAMED = np.rec.fromarrays(TRUTH.as_quat(scalar_first=True).T, names="qw,qx,qy,qz")
ARRAYS = {
    "3x3": TRUTH.as_matrix(),
    "3x4": POSES[:, :3],
    "4x4": POSES.astype(">f4"),
    "4x4 for row vectors": POSES.transpose(0, 2, 1),
    "4x3 for row vectors": POSES.transpose(0, 2, 1)[..., :3],
    "stored by columns": np.asfortranarray(POSES),
    "TUM": np.hstack([np.arange(40)[:, None] / 50, POSES[:, :3, 3] * 0.3, TRUTH.as_quat()]),
    "KITTI": POSES[:, :3].reshape(-1, 12),
    "named fields": NAMED,
}


def read(tmp_path, name, data, **options):
    (tmp_path / name).write_bytes(data)
    return read_log(tmp_path / name, **options)


def error_of(log, expected):
    return (Rotation.from_quat(log.xyzw) * expected.inv()).magnitude().max()


@pytest.mark.parametrize("layout", ARRAYS)
def test_an_array_of_poses(tmp_path, layout):
    assert error_of(read(tmp_path, "poses.npy", npy_bytes(ARRAYS[layout])), TRUTH) < 1e-6


def test_an_array_of_quaternions_says_which_order_it_took_and_can_be_told(tmp_path):
    log = read(tmp_path, "q.npy", npy_bytes(TRUTH.as_quat()))
    assert "was assumed" in log.notes[0]
    for order in ("xyzw", "wxyz"):
        (tmp_path / "q.npy").write_bytes(npy_bytes(TRUTH.as_quat(scalar_first=order == "wxyz")))
        record = json.loads(quatlab("log", tmp_path / "q.npy", "--kind", order, "--json").stdout)
        assert record["last_xyzw"] == pytest.approx(TRUTH[-1].as_quat())


def test_an_array_of_several_bodies_has_a_track_for_each(tmp_path):
    data = npy_bytes(np.stack([wheel_rotations(40).as_matrix(), TRUTH.as_matrix()], axis=1))
    log = read(tmp_path, "bodies.npy", data, track="body 1", relative_to="body 0")
    assert error_of(log, wheel_rotations(40).inv() * TRUTH) < 1e-12
    four_bodies = npy_bytes(np.stack([TRUTH.as_quat()] * 4, axis=1))
    assert len(read(tmp_path, "bodies.npy", four_bodies).tracks) == 4


def test_a_pickled_array_is_refused_and_never_run(tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "ran"), "w")

    with pytest.raises(ValueError, match="pickled"):
        read(tmp_path, "trap.npy", npy_bytes(np.array([Trap()])))
    assert not (tmp_path / "ran").exists()


def test_a_cut_array_and_its_bad_rows_are_reported(tmp_path):
    poses = POSES.copy()
    poses[3, :3, 0] *= -1
    log = read(tmp_path, "poses.npy", npy_bytes(poses)[:-200])
    assert error_of(log, TRUTH[[0, 1, 2, *range(4, 38)]]) < 1e-12
    assert "38 of its 40 rows" in log.notes[0]
    assert "mirrors" in log.notes[1]
    assert "from row 4" in log.notes[1]


def test_an_arrays_layout_is_judged_by_all_its_rows(tmp_path):
    poses = pose_matrices(400)
    poses[:390, :3, 3] = 0
    poses[:250] = np.nan
    log = read(tmp_path, "poses.npy", npy_bytes(poses.transpose(0, 2, 1)))
    assert error_of(log, base_rotations(400)[250:]) < 1e-12


def test_a_file_that_stops_within_its_last_number_says_so(tmp_path):
    assert read(tmp_path, "walk.sto", sto_bytes(), track="femur_r_imu").notes == ()
    for name, data, track in (
        ("walk.sto", sto_bytes()[:-3], "femur_r_imu"),
        ("walk.bvh", BVH[:-2], "left knee"),
    ):
        assert "may be truncated" in read(tmp_path, name, data, track=track).notes[0]


def test_nerf_transforms(tmp_path):
    log = read(tmp_path, "transforms.json", b"\xef\xbb\xbf" + nerf_bytes())
    assert error_of(log, base_rotations(5)) < 1e-12
    assert (log.positions[4, 0], log.seconds, log.system) == (4, None, "blender")
    cut = read(tmp_path, "transforms.json", nerf_bytes()[:-60])
    assert error_of(cut, base_rotations(4)) < 1e-12
    assert "truncated" in cut.notes[0]
    with pytest.raises(ValueError, match="Frame 1 has no"):
        read(tmp_path, "transforms.json", nerf_bytes().replace(b"1.0\n", b"[1.0]\n", 1))


def test_opensim_orientations(tmp_path):
    log = read(tmp_path, "walk.sto", sto_bytes().replace(b"\n", b"\r\n")[:-40], track="pelvis_imu")
    assert log.tracks == ("pelvis_imu", "femur_r_imu")
    assert error_of(log, base_rotations(4)) < 1e-12
    assert log.seconds == pytest.approx([0, 0.02, 0.04, 0.06])
    assert "line 10" in log.notes[0]
    (tmp_path / "walk.sto").write_bytes(sto_bytes().replace(b"Quaternion", b"double"))
    with pytest.raises(ValueError, match="not of orientations"):
        list_tracks(read_storage, tmp_path / "walk.sto", LogOverrides())


@pytest.mark.parametrize("name", ["ik.mot", "ik.sto"])
def test_opensim_coordinates_are_read_as_a_table(tmp_path, name):
    header = "Coordinates\nversion=1\ninDegrees=yes\nendheader\ntime\ttilt\tlist\trotation\n"
    (tmp_path / name).write_text(header + "0\t10\t20\t30\n0.1\t11\t21\t31\n0.2\t12\t22\t32\n")
    result = quatlab("log", tmp_path / name, "--columns", "2", "--kind", "euler", "--json")
    expected = Rotation.from_euler("xyz", [10, 20, 30], degrees=True).as_quat()
    assert json.loads(result.stdout)["first_xyzw"] == pytest.approx(expected)


def test_one_body_of_a_table_relative_to_another(tmp_path):
    headings = "time," + ",".join(f"{body}_q{part}" for body in ("thigh", "shin") for part in "xyzw")
    table = np.hstack([np.arange(40)[:, None], TRUTH.as_quat(), wheel_rotations(40).as_quat()])
    np.savetxt(tmp_path / "leg.csv", table, delimiter=",", header=headings, comments="")
    knee = read_log(tmp_path / "leg.csv", "shin_q", relative_to="thigh_q")
    assert error_of(knee, TRUTH.inv() * wheel_rotations(40)) < 1e-12


def test_standard_input_is_written_as_tum_and_read_back(tmp_path):
    out = tmp_path / "out.txt"
    for _ in range(2):  # The second time, it replaces its own output.
        result = quatlab("log", "-", "--as", "tum", "--out", out, stdin=sto_bytes().decode())
        assert "0 was written" in result.stderr
    expected = np.hstack([np.arange(5)[:, None] / 50, np.zeros((5, 3)), base_rotations(5).as_quat()])
    assert np.loadtxt(out, delimiter=" ") == pytest.approx(expected)
    quatlab("log", out, "--to", "unity", "--as", "tum", "--out", tmp_path / "unity.txt")
    assert compare(read_log(out), read_log(tmp_path / "unity.txt")).max_deg < 1e-9
    assert_one_sentence(quatlab("log", "-", stdin="no rotation here"), 2, "standard input")


def test_tum_holds_the_pose_of_a_log_that_stores_the_inverse(tmp_path):
    (tmp_path / "in.npy").write_bytes(npy_bytes(np.linalg.inv(POSES)))
    quatlab("log", tmp_path / "in.npy", "--invert", "--as", "tum", "--out", tmp_path / "out.txt")
    table = np.loadtxt(tmp_path / "out.txt")
    assert table[:, 1:4] == pytest.approx(POSES[:, :3, 3], abs=1e-9)
    assert Rotation.from_quat(table[:, 4:]).approx_equal(TRUTH).all()
