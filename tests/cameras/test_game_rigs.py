"""The walk, shoulder and ship rigs, their stages, and the worlds that they meet."""

from dataclasses import replace
from itertools import pairwise
from math import degrees, dist, log, pi, radians, sqrt, tan

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab.cameras.flight import Flight
from quatlab.cameras.pose import Controls, RawInput
from quatlab.cameras.replay import InputRecording
from quatlab.cameras.rig import with_assignments
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.simulation import replay_frames
from quatlab.cameras.stages import STAGES
from quatlab.cameras.stages.collision import Collision
from quatlab.cameras.worlds import COURSE_BLOCKS, PLANET, WORLDS
from quatlab.errors import InputError
from quatlab.formats.camera_input import shipped_input
from tests.truth import angle_between

EYE = 1.6
RIGID = "look_ahead.enabled=off dead_zone.enabled=off damping.enabled=off"


def sample(seconds, yaw=0, pitch=0, roll=0, right=0, up=0, forward=0, jump=False):
    raw = RawInput(buttons=frozenset(["jump"] if jump else []))
    return Controls(radians(yaw), radians(pitch), radians(roll), right, up, forward, raw=raw), seconds


def rig(name, assignments=""):
    return with_assignments([RIGS[name]], assignments.split())[0]


def fly(rig, world, *samples):
    """The state after each frame."""
    return [states[-1] for _, states in replay_frames(InputRecording("", samples), rig, WORLDS[world])]


def trajectory(rig, world, *samples):
    recording = InputRecording("", samples)
    flight = Flight(rig, WORLDS[world])
    flight.replay_to(recording, recording.duration)
    return flight.trajectory


def clearance(points):
    """From each point to the ground or the nearest box of the course."""
    points = np.asarray(points)[:, None]
    low, high = (
        np.array(corners)
        for corners in zip(*((b.low, b.high) for b in COURSE_BLOCKS if not b.is_ramp), strict=True)
    )
    to_boxes = np.linalg.norm(np.maximum(np.maximum(low - points, points - high), 0), axis=2).min(axis=1)
    return np.minimum(to_boxes, points[:, 0, 1])


@pytest.mark.parametrize("rate", [7, 60])
@pytest.mark.parametrize("name", ["walk", "shoulder", "fps"])
def test_a_triangle_of_three_right_angles_brings_you_home_turned_by_90_degrees(name, rate):
    """Two left turns of 90° leave it facing right of where it began, and not backward."""
    table = "yaw.space=gravity forward.space=heading" if name == "fps" else ""
    last = fly(rig(name, f"{table} frame_rate={rate}"), "planet", *shipped_input("triangle").samples)[-1]
    assert last.kept.position == pytest.approx((0, EYE, 0), abs=1e-3)
    assert degrees(angle_between(last.pose.orientation, Rotation.from_euler("y", -90, degrees=True))) < 0.005


def test_the_horizon_stays_level_all_round_the_planet_and_the_pitch_limit_follows_it():
    states = fly(rig("walk"), "planet", sample(1, pitch=200), sample(6, yaw=70, forward=150, right=20))
    for state in states[60:]:
        up = np.subtract(state.body.feet, PLANET.centre)
        assert np.linalg.norm(up) == pytest.approx(20, abs=1e-9)
        assert up @ state.pose.right == pytest.approx(0, abs=1e-7)
        assert degrees(np.arcsin(up @ state.pose.forward / 20)) == pytest.approx(89, abs=1e-3)
    assert min(state.body.feet[1] for state in states) < -35


def test_a_limit_can_be_set_with_its_unit():
    assert rig("fps", "pitch.limit=20deg up.limit=2m/s") == rig("fps", "pitch.limit=20 up.limit=2")


def test_heading_moves_level_wherever_the_camera_looks():
    last = fly(
        rig("fps", "forward.space=heading"), "valley", sample(1, yaw=90, pitch=60), sample(1, forward=2)
    )[-1]
    assert last.pose.position == pytest.approx((-2, 0, 0))


@pytest.mark.parametrize("world", ["course", "planet"])
@pytest.mark.parametrize("press", [{"jump": True}, {"up": 0.1}])
def test_a_jump_is_a_parabola_and_holding_the_button_jumps_once(world, press):
    heights = np.array(
        [state.body.feet[1] for state in fly(rig("walk", "jump=1.5"), world, sample(2.5, **press))]
    )
    t = np.arange(1, 151) / 60
    assert heights == pytest.approx(np.maximum(sqrt(2 * 9.81 * 1.5) * t - 9.81 * t**2 / 2, 0), abs=1e-6)


def test_the_arm_and_its_offsets_are_on_the_cameras_axes():
    last = fly(rig("shoulder", f"arm=400cm {RIGID}"), "valley", sample(1, yaw=40, pitch=-30))[-1]
    offset = Rotation.from_euler("YX", (40, -30), degrees=True).apply((0.5, 0.1, 4))
    assert np.subtract(last.pose.position, last.body.feet) == pytest.approx(np.add(offset, (0, EYE, 0)))


@pytest.mark.parametrize(("move", "half_life", "axis"), [("right", 0.08, 0), ("forward", 0.1, 2)])
def test_damping_trails_by_the_speed_times_its_own_axis_half_life(move, half_life, axis):
    damped = rig("shoulder", "look_ahead.enabled=off dead_zone.enabled=off arm.enabled=off")
    last = fly(damped, "valley", sample(3, **{move: 6}))[-1]
    assert abs(last.pose.position[axis] - last.body.feet[axis]) == pytest.approx(
        2 * half_life / log(2), abs=1e-6
    )
    assert last.readings.lag_metres == pytest.approx(2 * half_life / log(2), abs=1e-6)


def test_the_dead_zone_holds_the_camera_until_its_edge_and_look_ahead_leads():
    zoned = rig("shoulder", "look_ahead.enabled=off damping.enabled=off offset_right=0 zone_width=1")
    assert fly(zoned, "valley", sample(1, right=0.49))[-1].pose.position[0] == 0
    assert fly(zoned, "valley", sample(1, right=2))[-1].pose.position[0] == pytest.approx(1.5)
    leading = rig("shoulder", "dead_zone.enabled=off damping.enabled=off offset_right=0 look_ahead=500ms")
    assert fly(leading, "valley", sample(6, right=12))[-1].pose.position[0] == pytest.approx(13, abs=1e-5)


def test_collision_pulls_in_at_once_and_eases_out_by_its_half_life():
    against_wall = (sample(1, right=2, forward=9), sample(0, yaw=180), sample(0.1))
    centred = rig("shoulder", f"{RIGID} offset_right=0 offset_up=0")
    lengths = trajectory(centred, "course", *against_wall, sample(0, yaw=180), sample(0.5)).column(
        "arm length"
    )
    assert lengths[61:66] == pytest.approx(0.85, abs=1e-6)  # The wall is 1 m behind.
    assert lengths[-1] == pytest.approx(3 - 2.15 / 4, abs=1e-6)


@pytest.mark.parametrize("rate", [3, 30, 240])
def test_nothing_enters_the_course_on_its_tour(rate):
    states = fly(rig("shoulder", f"frame_rate={rate}"), "course", *shipped_input("tour").samples)
    assert clearance([state.pose.position for state in states]).min() > 0.1499
    assert clearance([state.kept.position for state in states]).min() > 0.199
    assert min(state.body.feet[2] for state in states) == pytest.approx(-20, abs=0.2)
    assert states[-1].body.feet[1] == pytest.approx(1.8)


@pytest.mark.parametrize("substeps", ["on", "off"])
@pytest.mark.parametrize("name", ["walk", "shoulder", "ship"])
def test_no_speed_and_no_frame_rate_takes_a_rig_through_a_wall(name, substeps):
    into_wall = (sample(0.5, right=2.5), sample(3), sample(0.01, forward=900), sample(1))
    states = fly(rig(name, f"frame_rate=2 substeps={substeps}"), "course", *into_wall)
    assert min(state.pose.position[2] for state in states) > -9.86
    assert states[-1].kept.position[2] < -9.6


def test_a_ship_drifts_on_the_way_that_it_was_going_and_a_wall_takes_its_momentum():
    quick_turn = rig("ship", "turn_inertia=0 move_inertia=1")
    last = fly(quick_turn, "space", sample(0, forward=8), sample(0, yaw=90), sample(2))[-1]
    assert last.pose.position == pytest.approx((0, 0, -6))
    coasting = fly(rig("ship", "brakes=off move_inertia=1"), "space", sample(0, forward=1), sample(4))[-1]
    assert coasting.pose.position == pytest.approx((0, 0, -4 * log(2)))
    bounced = fly(rig("ship"), "course", sample(0, up=-50), sample(1), sample(0, up=2), sample(8))[-1]
    assert bounced.pose.position[1] == pytest.approx(2.15, abs=0.01)


def test_sliding_along_the_ground_has_no_friction():
    last = fly(rig("ship", "move_inertia=0"), "valley", sample(4, up=-4, forward=9))[-1]
    assert last.pose.position == pytest.approx((0, -1.85, -9), abs=2e-4)


def test_a_ships_turn_completes_by_its_half_life():
    last = fly(rig("ship"), "space", sample(0, roll=60), sample(0.4))[-1]
    assert angle_between(last.pose.orientation, Rotation.from_euler("z", 45, degrees=True)) < 1e-9


@pytest.mark.parametrize("world", ["valley", "planet"])
@pytest.mark.parametrize("name", ["walk", "shoulder", "ship"])
def test_30_and_240_frames_a_second_end_alike(name, world):
    rng = np.random.default_rng(2)
    samples = [sample(0.3, up=12 * (name == "ship"))]
    for _ in range(30):
        turns = rng.normal(0, 12, 3) * (1, 0.5, 1)
        samples.append(
            sample(rng.uniform(0.005, 0.2), *turns, rng.normal(0, 0.2), 0, 0.3, rng.random() < 0.1)
        )
    slow, fast = (fly(rig(name, f"frame_rate={rate}"), world, *samples) for rate in (30, 240))
    path_length = sum(dist(a.pose.position, b.pose.position) for a, b in pairwise(fast))
    assert degrees(angle_between(slow[-1].pose.orientation, fast[-1].pose.orientation)) < 0.1
    assert dist(slow[-1].pose.position, fast[-1].pose.position) < 0.005 * path_length


@pytest.mark.parametrize("world", WORLDS)
def test_any_stack_of_stages_flies_in_any_world(world):
    rng = np.random.default_rng(3)
    for _ in range(15):
        stages = tuple(STAGES[kind]() for kind in rng.choice(list(STAGES), 7))
        table = trajectory(
            replace(RIGS["fps"], stages=stages), world, sample(0.05, *rng.normal(0, 9, 6))
        ).table
        assert np.isfinite(table[:, :11]).all()


def test_the_order_of_stages_matters():
    """Collision above the arm has nothing to pull in, so the camera goes into the ground."""
    *others, arm, collision = rig("shoulder", RIGID).stages
    assert isinstance(collision, Collision)
    look_up = sample(1, pitch=60)
    assert fly(rig("shoulder", RIGID), "course", look_up)[-1].pose.position[1] == pytest.approx(0.15)
    swapped = replace(RIGS["shoulder"], stages=(*others, collision, arm))
    assert fly(swapped, "course", look_up)[-1].pose.position[1] == pytest.approx(EYE + 0.05 - 3 * sqrt(0.75))


def test_the_measures_of_a_steady_orbit():
    table = trajectory(rig("orbit"), "valley", sample(2, yaw=90))
    omega = pi / 4
    expected = {
        "speed": 8 * omega,
        "acceleration": 8 * omega**2,
        "turn speed": 45,
        "arm length": 8,
        "target x": 0,
    }
    assert {name: table.column(name)[-1] for name in expected} == pytest.approx(expected, abs=1e-3)


def test_the_targets_place_on_screen_and_the_time_that_it_is_hidden():
    table = trajectory(rig("shoulder", f"{RIGID} fov=90 fov_axis=horizontal"), "course", sample(0.1))
    assert table.column("target x")[-1] == pytest.approx(-100 * 0.5 / 3)
    assert table.column("target y")[-1] == pytest.approx(-100 * 0.1 / 3 / (9 / 16))
    assert tan(radians(table.column("fov")[-1]) / 2) == pytest.approx(9 / 16)
    behind_wall = (sample(1, right=2, forward=9), sample(0, yaw=180), sample(2))
    for assignment, hidden in (("collision.enabled=off", 2), ("", 0)):
        table = trajectory(rig("shoulder", f"{RIGID} {assignment}"), "course", *behind_wall)
        assert table.column("time hidden")[-1] == pytest.approx(hidden, abs=0.02)


def test_a_rig_has_its_own_uneven_frames_live_as_in_a_replay():
    uneven = rig("fps", "frame_rate=20 uneven=0.5")
    replayed = trajectory(uneven, "valley", sample(3, yaw=90))
    lengths = np.diff(replayed.column("time"))[:-1] * 20
    assert 0.5 <= lengths.min() < 0.75 and 1.25 < lengths.max() <= 1.5
    live = Flight(uneven, WORLDS["valley"])
    for frame in range(1, 151):
        live.add_input(sample(0.02, yaw=0.6))
        live.fly_to(0.02 * frame)
    count = len(lengths)
    assert live.trajectory.table[:count, :5] == pytest.approx(replayed.table[:count, :5])


@pytest.mark.parametrize(
    ("assignment", "cause"),
    [
        ("arm", "NAME=VALUE"),
        ("arn=3", "which has smoothing"),
        ("smothing=1", "did you mean smoothing"),
        ("smoothing=50", "from 0 to 2 s"),
        ("arm=3ms", "from 0 to 100 m"),
        ("arm=nan", "not a number"),
        ("yaw.space=up", "not one of local"),
    ],
)
def test_a_bad_assignment_is_refused(assignment, cause):
    with pytest.raises(InputError, match=cause):
        rig("shoulder", assignment)


@pytest.mark.parametrize("kind", ["arm", "damping", "dead_zone", "look_ahead", "shake"])
def test_a_ship_with_an_offset_is_stopped_by_a_wall_too(kind):
    into_wall = (sample(0.5, right=2.5), sample(3), sample(0.5, forward=40), sample(1))
    states = fly(RIGS["ship"].with_stage_added(STAGES[kind]()), "course", *into_wall)
    assert min(state.pose.position[2] for state in states) > -9.93
    assert states[-1].kept.position[2] == pytest.approx(-9.85, abs=1e-3)
