from dataclasses import replace
from itertools import pairwise
from math import cos, degrees, dist, pi, radians, sin, tau

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab import Quaternion
from quatlab.cameras.pose import START, Controls, Pose, target_at
from quatlab.cameras.replay import InputRecording, replay_states
from quatlab.cameras.rigs import RIGS
from quatlab.cameras.simulation import RigState, advance_rig
from quatlab.formats.camera_input import shipped_input
from tests.truth import gap, random_quaternions, scipy_of


def take(*rows):
    """Each row is seconds, and then degrees and metres as in a file."""
    padded = [[*row, *[0] * (7 - len(row))] for row in rows]
    return InputRecording(
        "", tuple((Controls.of([*np.radians(row[1:4]), *row[4:]]), row[0]) for row in padded)
    )


def end(rig, given, rate=60):
    return [*replay_states(given, RIGS.get(rig, rig), rate)][-1].pose


def roll(pose):
    return scipy_of(pose.orientation).as_euler("YXZ", degrees=True)[2]


def test_fps_keeps_level_through_100_000_mouse_moves():
    flight, views = RigState(), []
    for yaw, pitch in np.random.default_rng(0).normal(0, 0.05, (100_000, 2)).tolist():
        flight = advance_rig(RIGS["fps"], flight, [(Controls(yaw, pitch), 1e-3)], 0)
        views.append(flight.pose.orientation.xyzw)
    _, pitches, rolls = Rotation.from_quat(views).as_euler("YXZ", degrees=True).T
    assert np.abs(rolls).max() < 1e-9
    assert np.abs(pitches).max() == pytest.approx(89)


@pytest.mark.parametrize("cone", [10, 30])
def test_free_gains_the_solid_angle_that_its_view_enclosed(cone):
    """To circle a cone, the mouse's direction turns by 2π cos(cone) over a path of 2π sin(cone)."""
    stride, bend = 360 * sin(radians(cone)) / 400, tau * cos(radians(cone)) / 400
    pose = end(
        "free",
        take(*((0.01, stride * cos(bend * (n + 0.5)), stride * sin(bend * (n + 0.5))) for n in range(400))),
    )
    assert pose.forward == pytest.approx((0, 0, -1), abs=1e-3)
    assert abs(roll(pose)) == pytest.approx(degrees(tau * (1 - cos(radians(cone)))), abs=0.01)


def test_a_square_of_looks_from_a_bug_report():
    square = take((1, 30), (1, 0, 30), (1, -30), (1, 0, -30))
    assert abs(roll(end("free", square))) == pytest.approx(14.50, abs=0.005)
    assert roll(end("fps", square)) == pytest.approx(0, abs=1e-10)
    assert gap(end("arcball", square).orientation, Quaternion.identity()) < 1e-10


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
    assert end(rig, take((1, 0, 30), (1, 90), (1, 0, 0, 0, 0, 0, 2))).position == pytest.approx(
        position, abs=1e-9
    )


def test_world_turns_pitch_into_roll():
    assert abs(roll(end("world", take((1, 90), (1, 0, 30))))) == pytest.approx(30)


def test_up_follows_the_world_only_where_the_table_says_so():
    rise = take((1, 0, 30), (1, 0, 0, 0, 0, 2))
    assert end("fps", rise).position == pytest.approx((0, 2, 0))
    assert end("free", rise).position == pytest.approx((0, 3**0.5, 1))


def test_at_the_pole_the_euler_rig_has_one_turn_for_yaw_and_roll():
    yawed, rolled = end("euler", take((1, 0, 90), (1, 40))), end("euler", take((1, 0, 90), (1, 0, 0, -40)))
    assert gap(yawed.orientation, rolled.orientation) < 1e-9


@pytest.mark.parametrize("smoothing", [0, 0.15])
@pytest.mark.parametrize("name", RIGS)
def test_30_and_240_frames_a_second_end_alike(name, smoothing):
    chance = np.random.default_rng(1)
    rows = [
        (chance.uniform(0.005, 0.2), *chance.normal(0, 9, 3), *chance.normal(0, 0.3, 3)) for _ in range(20)
    ]
    rig = replace(RIGS[name], smoothing=smoothing, auto_level=3 * smoothing)
    slow, fast = ([flight.pose for flight in replay_states(take(*rows), rig, rate)] for rate in (30, 240))
    path = sum(dist(a.position, b.position) for a, b in pairwise(fast))
    assert degrees(gap(slow[-1].orientation, fast[-1].orientation)) < 0.1
    assert dist(slow[-1].position, fast[-1].position) < 0.001 * path


def test_smoothing_and_auto_level_are_half_lives():
    smoothed = end(replace(RIGS["fps"], smoothing=0.25), take((0.001, 40), (0.499,)))
    assert degrees(smoothed.yaw_pitch_roll[0]) == pytest.approx(30, abs=0.05)
    assert roll(
        end(replace(RIGS["free"], auto_level=0.25), take((0.001, 0, 0, 40), (0.499,)))
    ) == pytest.approx(10, abs=0.05)


@pytest.mark.parametrize("name", RIGS)
def test_any_rig_takes_over_with_no_jump(name):
    for q in [*random_quaternions(5), Quaternion.from_axis_angle((1, 0, 0), pi / 2)]:
        pose = Pose((3, 4, -5), q, 8)
        after = advance_rig(RIGS[name], RigState(pose), [(Controls(1e-6, 1e-6), 1e-6)], 0).pose
        assert gap(after.orientation, q) < 1e-4
        assert dist(after.position, pose.position) < 1e-3


@pytest.mark.parametrize(
    "rig", [*RIGS.values(), replace(RIGS["orbit"], over_poles=True, up="z", auto_level=0.3)]
)
def test_no_rig_flips_at_a_pole(rig):
    views = [flight.pose.orientation for flight in replay_states(take((2, 20, 400), (2, -20, -800)), rig, 60)]
    assert degrees(max(map(gap, views, views[1:]))) < 12


def test_orbit_keeps_its_pivot_and_stops_at_the_pole_unless_allowed_over():
    over = take((1, 0, -150))
    assert end("orbit", over).position == pytest.approx((0, 8, -8))
    pose = end(replace(RIGS["orbit"], over_poles=True), over)
    assert pose.pivot == pytest.approx(START.pivot, abs=1e-9)
    assert pose.up[1] < 0
    about_x = end(replace(RIGS["orbit"], up="x"), take((1, 90)))
    assert gap(about_x.orientation, Rotation.from_euler("x", 90, degrees=True)) < 1e-9


def test_follow_closes_on_the_target_and_faces_it():
    pose = end("follow", take((5,)))
    toward = np.subtract(target_at(5).position, pose.position)
    assert np.linalg.norm(toward) < 11
    assert toward @ pose.forward > 0.99 * np.linalg.norm(toward)


def test_drift_shows_in_float32_and_renormalising_removes_it():
    def drift(**settings):
        return abs(abs(end(replace(RIGS["free"], **settings), take((2, 200, 70))).orientation) - 1)

    assert drift(renormalise=False) < 1e-11
    assert drift(renormalise=True, float32=True) < 2e-7 < 1e-6 < drift(renormalise=False, float32=True)


def test_the_shipped_takes_do_what_their_names_say():
    assert abs(roll(end("free", shipped_input("circles")))) > 45
    assert min(flight.pose.up[1] for flight in replay_states(shipped_input("loop"), RIGS["free"], 30)) < -0.99
    sideways = [flight.pose.position[0] for flight in replay_states(shipped_input("eight"), RIGS["fps"], 30)]
    assert min(sideways) < -8 < 8 < max(sideways)


@pytest.mark.parametrize("rolled", [0, 60, 90, 120, 180])
def test_a_pitch_limit_lets_a_rolled_camera_look_until_its_view_is_that_steep(rolled):
    rules = (replace(RIGS["free"].rules[0], limit=50), *RIGS["free"].rules[1:])
    rig, rolling = replace(RIGS["free"], rules=rules), (0.1, 0, 0, rolled)
    small = take(rolling, (0.1, 0, 20))
    assert gap(end(rig, small).orientation, end("free", small).orientation) < 1e-9
    steepest = max(abs(each.pose.forward[1]) for each in replay_states(take(rolling, (1, 0, 170)), rig, 240))
    assert steepest == pytest.approx(min(sin(radians(50)), abs(cos(radians(rolled)))), abs=1e-3)
