"""A rig's batch form goes where its stages go, step by step."""

import random
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab.cameras.batch import columns, replay
from quatlab.cameras.pose import MOVE_INPUTS, TURN_INPUTS, Controls
from quatlab.cameras.replay import InputRecording
from quatlab.cameras.rig import Rig, with_assignments
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.simulation import replay_frames
from quatlab.cameras.stages.rules import Look, Move, Rule
from quatlab.cameras.worlds import PLANET, VALLEY, WORLDS
from quatlab.rotation.vectors import DIRECTIONS


def rough_input(seed):
    """A second or two of input that hits every limit, with rests, and with rows that take no time."""
    rng = np.random.default_rng(seed)
    samples = []
    for _ in range(40):
        amounts = rng.normal(size=6) * (0.6, 0.8, 0.4, 1, 1, 6) * (rng.random(6) < 0.6)
        samples.append((Controls.of(amounts.tolist()), float(rng.choice([0, 0.004, 1 / 60, 0.11]))))
    return InputRecording("", (*samples[:20], (Controls(), 0.3), *samples[20:]))


def assert_same_flight(rig, recording, monkeypatch):
    monkeypatch.setattr(replay, "BLOCK_SECONDS", 0.25)
    blocks = list(replay.replay_in_blocks(recording, rig, VALLEY))
    frames = list(replay_frames(recording, rig, VALLEY))
    poses = [state.pose for _, states in frames for state in states]
    positions = np.concatenate([block.positions for block in blocks])
    wxyz = np.concatenate([block.wxyz for block in blocks])
    np.testing.assert_allclose(positions, [pose.position for pose in poses], rtol=0, atol=1e-9)
    np.testing.assert_allclose(wxyz, [pose.orientation.wxyz for pose in poses], rtol=0, atol=1e-11)
    ends = [(time, *block.positions[row]) for block in blocks for time, row in block.frame_ends]
    expected_ends = [(time, *states[-1].pose.position) for time, states in frames]
    np.testing.assert_allclose(ends, expected_ends, rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    "case",
    [
        *("fps", "free", "world", "euler", "orbit", "arcball", "follow"),
        *("fps pitch.limit=20 pitch.gain=-2", "fps pitch.axis=-x frame_rate=7", "fps uneven=0.5"),
        *("orbit over_poles=true", "follow chase=0 aim=0", "follow chase=2 aim=1"),
    ],
)
def test_a_shipped_rig(case, monkeypatch):
    name, *assignments = case.split()
    (rig,) = with_assignments([RIGS[name]], assignments)
    assert_same_flight(rig, rough_input(len(case)), monkeypatch)


def test_a_random_rule_table_is_flown_alike_or_declined(monkeypatch):
    rng = random.Random(0)

    def rules(inputs):
        return tuple(
            Rule(
                name,
                rng.choice(list(DIRECTIONS)),
                rng.choice(["local", "world"] * 8 + ["heading"]),
                rng.choice([0, 1, -0.5]),
                rng.choice([None] * 8 + [30, 120]),
            )
            for name in rng.sample(inputs, 3)
        )

    flown = 0
    for seed in range(40):
        rig = Rig("", "", (Look(rules=rules(TURN_INPUTS)), Move(rules=rules(MOVE_INPUTS))))
        if replay.replay_in_blocks(rough_input(seed), rig, VALLEY):
            assert_same_flight(rig, rough_input(seed), monkeypatch)
            flown += 1
    assert 10 < flown < 30


@pytest.mark.parametrize(
    "case",
    [
        *(
            "fps smoothing=0.1",
            "fps auto_level=0.5",
            "fps float32=true",
            "fps roll.gain=1",
            "fps substeps=false",
        ),
        *("orbit orbit.up=z", "walk", "ship"),
    ],
)
def test_any_other_rig_is_declined(case):
    name, *assignments = case.split()
    (rig,) = with_assignments([RIGS[name]], assignments)
    assert replay.replay_in_blocks(rough_input(0), rig, VALLEY) is None


def test_a_planet_and_a_pointer_are_declined():
    planet = next(world for world in WORLDS.values() if world.planet is PLANET)
    assert replay.replay_in_blocks(rough_input(0), RIGS["fps"], planet) is None
    dragged = InputRecording("", ((replace(Controls(yaw=0.1), pointer=(0.2, 0.1)), 0.1),))
    assert replay.replay_in_blocks(dragged, RIGS["arcball"], VALLEY) is None


@pytest.mark.parametrize("count", [1, 2, 17, 500])
def test_the_running_product_is_scipys(count):
    turns = Rotation.random(count, rng=count)
    expected = [turns[0]]
    for index in range(1, count):
        expected.append(expected[-1] * turns[index])
    products = columns.running_product(turns.as_quat(scalar_first=True).T)
    errors = Rotation.from_quat(products.T, scalar_first=True).inv() * Rotation.concatenate(expected)
    assert errors.magnitude().max() < 1e-13
