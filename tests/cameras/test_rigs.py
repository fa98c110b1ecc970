"""The built-in rigs, run on made-up input."""

from itertools import pairwise
from math import cos, degrees, dist, pi, radians, sin, tau

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab import Quaternion
from quatlab.cameras.pose import START_POSE, Controls, Pose, target_at
from quatlab.cameras.replay import InputRecording
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.simulation import RigState, advance_rig, replay_frames
from quatlab.cameras.worlds import VALLEY
from quatlab.formats.camera_input import shipped_input
from tests.truth import angle_between, random_quaternions, to_scipy

FIRST_SEVEN = ("fps", "free", "world", "euler", "orbit", "arcball", "follow")


def sample(seconds, yaw=0, pitch=0, roll=0, right=0, up=0, forward=0):
    """An input sample, from degrees and metres as in a file."""
    return Controls(radians(yaw), radians(pitch), radians(roll), right, up, forward), seconds


def record(*samples):
    return InputRecording("", samples)


def tuned(name, **values):
    rig = RIGS[name]
    for key, value in values.items():
        rig = rig.with_value(key, value)
    return rig


def replay_poses(rig, recording, rate=60):
    frames = replay_frames(recording, rig.with_value("frame_rate", rate), VALLEY)
    return [state.pose for _, states in frames for state in states]


def final_pose(rig, recording):
    """The rig may be given by name."""
    if isinstance(rig, str):
        rig = RIGS[rig]
    return replay_poses(rig, recording)[-1]


def roll_degrees(pose):
    return to_scipy(pose.orientation).as_euler("YXZ", degrees=True)[2]


def test_fps_keeps_level_through_100_000_mouse_moves():
    state = RigState()
    orientations = []
    for yaw, pitch in np.random.default_rng(0).normal(0, 0.05, (100_000, 2)).tolist():
        state = advance_rig(RIGS["fps"], VALLEY, state, [(Controls(yaw, pitch), 1e-3)], 0)
        orientations.append(state.pose.orientation.xyzw)
    _, pitches, rolls = Rotation.from_quat(orientations).as_euler("YXZ", degrees=True).T
    assert np.abs(rolls).max() < 1e-9
    assert np.abs(pitches).max() == pytest.approx(89)


@pytest.mark.parametrize("cone", [10, 30])
def test_free_gains_the_solid_angle_that_its_view_enclosed(cone):
    """To circle a cone, the mouse's direction turns by 2π cos(cone) over a path of 2π sin(cone)."""
    steps = 400
    stride = 360 * sin(radians(cone)) / steps
    bend = tau * cos(radians(cone)) / steps
    directions = [bend * (step + 0.5) for step in range(steps)]
    samples = [sample(0.01, yaw=stride * cos(angle), pitch=stride * sin(angle)) for angle in directions]
    pose = final_pose("free", record(*samples))
    solid_angle = tau * (1 - cos(radians(cone)))
    assert pose.forward == pytest.approx((0, 0, -1), abs=1e-3)
    assert abs(roll_degrees(pose)) == pytest.approx(degrees(solid_angle), abs=0.01)


def test_looking_round_a_square_rolls_free_but_not_fps_or_arcball():
    square = record(sample(1, yaw=30), sample(1, pitch=30), sample(1, yaw=-30), sample(1, pitch=-30))
    assert abs(roll_degrees(final_pose("free", square))) == pytest.approx(14.50, abs=0.005)
    assert roll_degrees(final_pose("fps", square)) == pytest.approx(0, abs=1e-10)
    assert angle_between(final_pose("arcball", square).orientation, Quaternion.identity()) < 1e-10


def test_the_arcball_turns_by_twice_the_arc_that_is_dragged():
    """Yaw moves the pointer by half as much across the unit disc."""
    pose = final_pose("arcball", record(sample(1, yaw=degrees(1))))
    assert angle_between(pose.orientation, Rotation.from_euler("y", 60, degrees=True)) < 1e-9
    assert pose.pivot == pytest.approx(START_POSE.pivot, abs=1e-9)


@pytest.mark.parametrize(
    ("rig", "position"),
    [
        ("fps", (-(3**0.5), 1, 0)),
        ("euler", (-(3**0.5), 1, 0)),
        ("world", (-(3**0.5), 1, 0)),
        ("free", (-2, 0, 0)),
    ],
)
def test_pitch_then_yaw_then_forward(rig, position):
    recording = record(sample(1, pitch=30), sample(1, yaw=90), sample(1, forward=2))
    assert final_pose(rig, recording).position == pytest.approx(position, abs=1e-9)


def test_world_turns_pitch_into_roll():
    pose = final_pose("world", record(sample(1, yaw=90), sample(1, pitch=30)))
    assert abs(roll_degrees(pose)) == pytest.approx(30)


def test_up_follows_the_world_only_where_the_table_says_so():
    rise = record(sample(1, pitch=30), sample(1, up=2))
    assert final_pose("fps", rise).position == pytest.approx((0, 2, 0))
    assert final_pose("free", rise).position == pytest.approx((0, 3**0.5, 1))


def test_at_the_pole_the_euler_rig_has_one_turn_for_yaw_and_roll():
    look_up = sample(1, pitch=90)
    yawed = final_pose("euler", record(look_up, sample(1, yaw=40)))
    rolled = final_pose("euler", record(look_up, sample(1, roll=-40)))
    assert angle_between(yawed.orientation, rolled.orientation) < 1e-9


@pytest.mark.parametrize("smoothing", [0, 0.15])
@pytest.mark.parametrize("name", FIRST_SEVEN)
def test_30_and_240_frames_a_second_end_alike(name, smoothing):
    rng = np.random.default_rng(1)
    samples = [
        sample(rng.uniform(0.005, 0.2), *rng.normal(0, 9, 3), *rng.normal(0, 0.3, 3)) for _ in range(20)
    ]
    rig = tuned(name, smoothing=smoothing, auto_level=3 * smoothing)
    slow = replay_poses(rig, record(*samples), rate=30)
    fast = replay_poses(rig, record(*samples), rate=240)
    path_length = sum(dist(a.position, b.position) for a, b in pairwise(fast))
    assert degrees(angle_between(slow[-1].orientation, fast[-1].orientation)) < 0.1
    assert dist(slow[-1].position, fast[-1].position) < 0.001 * path_length


def test_smoothing_and_auto_level_are_half_lives():
    wait = sample(0.499)  # With the sample before it, two half-lives.
    smoothed = final_pose(tuned("fps", smoothing=0.25), record(sample(0.001, yaw=40), wait))
    assert degrees(smoothed.yaw_pitch_roll[0]) == pytest.approx(30, abs=0.05)
    levelled = final_pose(tuned("free", auto_level=0.25), record(sample(0.001, roll=40), wait))
    assert roll_degrees(levelled) == pytest.approx(10, abs=0.05)


@pytest.mark.parametrize("name", [*FIRST_SEVEN, "ship"])
def test_any_rig_takes_over_with_no_jump(name):
    for q in [*random_quaternions(5), Quaternion.from_axis_angle((1, 0, 0), pi / 2)]:
        pose = Pose((3, 4, -5), q, 8)
        after = advance_rig(RIGS[name], VALLEY, RigState(pose, pose), [(Controls(1e-6, 1e-6), 1e-6)], 0).pose
        assert angle_between(after.orientation, q) < 1e-4
        assert dist(after.position, pose.position) < 1e-3


@pytest.mark.parametrize("rig", [*RIGS.values(), tuned("orbit", over_poles=True, up="z", auto_level=0.3)])
def test_no_rig_flips_at_a_pole(rig):
    poses = replay_poses(rig, record(sample(2, yaw=20, pitch=400), sample(2, yaw=-20, pitch=-800)))
    largest_turn = max(angle_between(a.orientation, b.orientation) for a, b in pairwise(poses))
    assert degrees(largest_turn) < 12


def test_orbit_keeps_its_pivot_and_stops_at_the_pole_unless_allowed_over():
    over_the_top = record(sample(1, pitch=-150))
    assert final_pose("orbit", over_the_top).position == pytest.approx((0, 8, -8))
    pose = final_pose(tuned("orbit", over_poles=True), over_the_top)
    assert pose.pivot == pytest.approx(START_POSE.pivot, abs=1e-9)
    assert pose.up[1] < 0
    about_x = final_pose(tuned("orbit", up="x"), record(sample(1, yaw=90)))
    assert angle_between(about_x.orientation, Rotation.from_euler("x", 90, degrees=True)) < 1e-9


def test_follow_closes_on_the_target_and_faces_it():
    pose = final_pose("follow", record(sample(5)))
    to_target = np.subtract(target_at(5).position, pose.position)
    assert np.linalg.norm(to_target) < 11
    assert to_target @ pose.forward > 0.99 * np.linalg.norm(to_target)


def test_drift_shows_in_float32_and_renormalising_removes_it():
    def drift(**settings):
        pose = final_pose(tuned("free", **settings), record(sample(2, yaw=200, pitch=70)))
        return abs(abs(pose.orientation) - 1)

    assert drift(renormalise=False) < 1e-11
    assert drift(renormalise=True, float32=True) < 2e-7
    assert drift(renormalise=False, float32=True) > 1e-6


def test_the_shipped_recordings_do_what_their_names_say():
    assert abs(roll_degrees(final_pose("free", shipped_input("circles")))) > 45
    loop = replay_poses(RIGS["free"], shipped_input("loop"), rate=30)
    assert min(pose.up[1] for pose in loop) < -0.99
    eight = replay_poses(RIGS["fps"], shipped_input("eight"), rate=30)
    assert min(pose.position[0] for pose in eight) < -8
    assert max(pose.position[0] for pose in eight) > 8


@pytest.mark.parametrize("roll", [0, 60, 90, 120, 180])
def test_a_pitch_limit_lets_a_rolled_camera_look_until_its_view_is_that_steep(roll):
    limited = RIGS["free"].with_value("pitch.limit", 50)
    roll_first = sample(0.1, roll=roll)

    small_pitch = record(roll_first, sample(0.1, pitch=20))
    assert (
        angle_between(
            final_pose(limited, small_pitch).orientation, final_pose("free", small_pitch).orientation
        )
        < 1e-9
    )

    poses = replay_poses(limited, record(roll_first, sample(1, pitch=170)), rate=240)
    steepest = max(abs(pose.forward[1]) for pose in poses)
    assert steepest == pytest.approx(min(sin(radians(50)), abs(cos(radians(roll)))), abs=1e-3)


# Where they ended before they were stacks of stages, on the input of the test below: x, y, z and wxyz.
RELEASED_RESULTS = {
    "fps": (-0.56092142, -1.99190693, 2.12312187, 0.96272793, 0.26676707, 0.04299228, -0.01191295),
    "free": (-0.12016323, -0.86498671, 1.76171992, 0.99429322, 0.01982514, -0.09202521, 0.05019272),
    "world": (-0.00445906, -0.27788979, 0.67380259, 0.68523389, 0.67849723, -0.09024083, 0.24890282),
    "euler": (0.396674, -0.83606633, 2.17507764, 0.95912803, 0.26972249, 0.01621068, 0.08402628),
    "orbit": (-0.15295315, -5.86913316, 0.21811658, 0.96272793, 0.26676707, 0.04299228, -0.01191295),
    "arcball": (-2.130577, -0.72223814, 1.84659026, 0.99427801, 0.01968579, -0.09213282, 0.05035135),
    "follow": (0.69610734, -0.17894125, -12.17648619, 0.807911, 0.17767286, 0.5489843, -0.11970135),
}


@pytest.mark.parametrize("name", FIRST_SEVEN)
def test_the_first_seven_rigs_end_where_they_always_have(name):
    rng = np.random.default_rng(1)
    samples = []
    for index in range(20):
        amounts = [*rng.normal(0, 25, 3), *rng.normal(0, 0.6, 3)] if index % 5 else []
        samples.append(sample(rng.uniform(0.005, 0.2), *amounts))
    pose = final_pose(tuned(name, smoothing=0.15, auto_level=0.45), record(*samples))
    assert (*pose.position, *pose.orientation.wxyz) == pytest.approx(RELEASED_RESULTS[name], abs=1e-8)
