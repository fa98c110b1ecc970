"""Sampling, checking, comparing and plotting logs."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation, Slerp

from quatlab.recordings.comparing import compare
from quatlab.recordings.curves import envelope
from quatlab.recordings.health import check_health
from quatlab.recordings.log import Log
from quatlab.rotation import EULER_ORDERS, rows
from tests.truth import angle_between

RANDOM = Rotation.random(200, rng=0)


def scipy_of(wxyz):
    return Rotation.from_quat(wxyz, scalar_first=True)


def make_log(rotations, seconds):
    stamps = np.round(np.multiply(seconds, 1e9)).astype(np.int64)
    return Log("", rotations.as_quat(scalar_first=True), stamps)


def smooth_motion(seconds):
    return Rotation.from_euler("zyx", np.sin(np.outer(seconds, (0.5, 0.7, 0.3))))


@pytest.mark.parametrize("order", EULER_ORDERS[:6])
def test_euler_angles_of_rows_agree_with_scipy(order):
    wxyz = RANDOM.as_quat(scalar_first=True)
    angles = RANDOM.as_euler(order.upper())
    assert rows.as_euler(order, wxyz) == pytest.approx(angles)
    assert angle_between(scipy_of(rows.from_euler(order, angles)), RANDOM).max() < 1e-12


def test_noisy_matrices_give_their_nearest_rotations():
    noisy = 3 * RANDOM.as_matrix() + np.random.default_rng(1).normal(0, 0.3, (200, 3, 3))
    assert angle_between(scipy_of(rows.from_matrices(noisy)), Rotation.from_matrix(noisy)).max() < 1e-10


def test_sampling_is_slerp():
    row_times = np.arange(200) ** 1.5
    sample_times = np.linspace(0, 2000, 77)
    sampled = make_log(RANDOM, row_times).orientations_at(sample_times)
    assert angle_between(scipy_of(sampled), Slerp(row_times, RANDOM)(sample_times)).max() < 1e-8


def test_each_fault_is_marked_at_its_row():
    seconds = np.arange(40_000) / 100
    seconds[300:] += 1
    log = make_log(Rotation.from_rotvec(np.outer(seconds, (0, 0, 0.5))), seconds)
    log.wxyz[rows.CHUNK_ROWS :] *= -1
    log.wxyz[50] *= 1.1
    log.wxyz[700] = rows.product(log.wxyz[700], np.array([0.9, 0.19**0.5, 0, 0]))
    log.stamps[900] = log.stamps[899]
    log.stamps[950] = log.stamps[948]
    health = check_health(log)
    assert {kind: indices.tolist() for kind, indices in health.fault_rows.items()} == {
        "sign_flips": [rows.CHUNK_ROWS],
        "non_unit": [50],
        "gaps": [300],
        "backwards": [950],
        "repeats": [900],
        "jumps": [700, 701],
    }
    assert health.max_norm_error == pytest.approx(0.1)
    assert (np.diff(log.playback_times) >= 0).all()


def test_a_sign_flip_does_not_count_as_speed():
    wxyz = np.array(
        [
            (0.00005113, -0.06986026, 0.97998058, 0.18643393),
            (0.00003833, 0.06983939, -0.97998064, -0.18644143),
        ]
    )
    health = check_health(Log("", wxyz, np.array([0, 10**9])))
    assert health.fault_rows["sign_flips"].tolist() == [1]
    assert np.degrees(health.max_speed) == pytest.approx(0.0106, abs=1e-4)


@pytest.mark.parametrize(("side", "wrong_side"), [("body", "world"), ("world", "body")])
def test_the_constant_rotation_between_two_logs_at_different_rates(side, wrong_side):
    fast_times = np.arange(0, 20, 0.005)
    slow_times = np.arange(3, 25, 0.033)
    offset = RANDOM[0]
    motion = smooth_motion(slow_times)
    offset_motion = motion * offset.inv() if side == "body" else offset.inv() * motion
    first = make_log(smooth_motion(fast_times), 100 + fast_times)
    second = make_log(offset_motion, 100 + slow_times)
    comparison = compare(first, second, side)
    assert angle_between(getattr(comparison, side), offset) < 1e-5
    assert comparison.angles.max() < 1e-5
    assert compare(first, second, wrong_side).angles.mean() > 0.1


def test_a_thinned_plot_keeps_every_spike():
    times = np.arange(500_000.0)
    values = np.zeros((500_000, 1))
    values[[1234, 77_777, 499_999], 0] = 5, -3, 2
    _, thinned = envelope(times, values, (0, 500_000), 300)
    assert len(thinned) <= 600
    assert set(thinned[:, 0]) == {5, -3, 2, 0}
