"""Comparing two logs, from Python and by the command."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import Rotation, Slerp

from quatlab import compare, read_log
from quatlab.log_reading import LogData
from tests.commands import assert_one_sentence, quatlab
from tests.track_samples import MOUNT, motion, write_bag

FAST = np.arange(0, 30, 0.01)
SLOW = np.arange(2.003, 27, 0.04)
WORLD, BODY = Rotation.random(2, rng=3)


def log_of(rotations, seconds, system="ros"):
    signs = np.random.default_rng(1).choice([-1, 1], (len(rotations), 1))
    return LogData(seconds, rotations.as_quat() * signs, None, system, (), "stated")


def noise(count, degrees):
    return Rotation.from_rotvec(np.random.default_rng(2).normal(0, degrees, (count, 3)), degrees=True)


def degrees_between(xyzw, rotation):
    return np.degrees((Rotation.from_quat(xyzw) * rotation.inv()).magnitude())


def test_the_figures_are_those_of_scipys_slerp_at_the_sparser_times():
    estimate = motion(SLOW) * noise(len(SLOW), 1)
    errors = degrees_between(estimate.as_quat(), Slerp(FAST, motion(FAST))(SLOW))
    result = compare(log_of(motion(FAST), FAST), log_of(estimate, SLOW))
    assert result.errors_deg == pytest.approx(errors)
    assert result.seconds == pytest.approx(SLOW)
    assert (
        result.pairs,
        result.rmse_deg,
        result.mean_deg,
        result.median_deg,
        result.max_deg,
    ) == pytest.approx(
        (len(SLOW), np.sqrt(np.mean(errors**2)), errors.mean(), np.median(errors), errors.max())
    )


@pytest.mark.parametrize("seed", range(8))
def test_both_sides_are_fitted_even_to_unrelated_rows_with_an_outlier(seed):
    world, body = Rotation.random(2, rng=seed)
    second = Rotation.random(200, rng=seed + 50)
    first = world * second * body
    first[0] = Rotation.identity()
    result = compare(first, second, fit="both")
    assert degrees_between(result.world_xyzw, world) < 1
    assert degrees_between(result.body_xyzw, body) < 1


@pytest.mark.parametrize("offset", [0.0137, -3.21, 5000.4])
def test_the_clock_offset_is_found_with_both_rotations(offset):
    first = log_of(WORLD * motion(FAST) * BODY, 1e9 + FAST)
    second = log_of(motion(SLOW) * noise(len(SLOW), 0.2), 1e9 + SLOW - offset)
    result = compare(first, second, fit="both", sync=True)
    assert result.offset_s == pytest.approx(offset, abs=1e-3)
    assert degrees_between(result.world_xyzw, WORLD) < 0.1
    assert degrees_between(result.body_xyzw, BODY) < 0.1
    assert result.notes == ()
    one_side = compare(first, second, fit="body", sync=True)
    assert one_side.mean_deg > 20
    assert "both sides" in one_side.notes[0]


def test_motion_that_cannot_determine_a_fit_or_an_offset_is_named():
    def notes(rotations, **options):
        return " ".join(
            compare(log_of(WORLD * rotations * BODY, FAST), log_of(rotations, FAST), **options).notes
        )

    def about_z(angles):
        return Rotation.from_euler("z", angles[:, None])

    assert "all about one axis" in notes(about_z(FAST**1.5) * noise(len(FAST), 0.1), fit="both")
    assert "almost no turning" in notes(about_z(0 * FAST), fit="both")
    assert "cannot determine the clock offset" in notes(about_z(FAST), sync=True)
    assert "cannot determine the clock offset" in notes(about_z(np.sin(2 * FAST)), sync=True)
    unrelated = compare(log_of(motion(FAST), FAST), log_of(noise(len(SLOW), 40), SLOW), sync=True)
    assert (unrelated.offset_s, unrelated.notes) == (
        0,
        ("The motions match at no clock offset, so none was found.",),
    )


def test_rows_in_a_gap_are_left_out_and_rows_out_of_order_are_sorted():
    kept = np.random.default_rng(0).permutation(FAST[(FAST < 10) | (FAST > 15)][:300:-1])
    kept = np.r_[np.sort(kept)[1000:], np.sort(kept)[:1000]]
    result = compare(log_of(motion(kept), kept), log_of(motion(SLOW), SLOW))
    assert result.max_deg < 0.01 + np.degrees(0.01 * 4)
    assert not ((result.seconds > 10.02) & (result.seconds < 14.98)).any()
    assert f"left out: {len(SLOW) - result.pairs}" in result.pairing
    assert "sorted by time" in result.notes[0]


def test_the_offset_is_found_despite_a_dropout_bursts_a_stray_stamp_or_a_short_overlap():
    second = log_of(motion(SLOW), 1000 + SLOW - 0.1)
    dropout = FAST[(FAST < 8) | (FAST > 18)]
    bursts = FAST // 0.1 * 0.1 + FAST % 0.1 / 1000
    for times in (dropout, bursts, np.r_[-1000, FAST], FAST + 23.5):
        result = compare(log_of(motion(times), 1000 + times), second, sync=True)
        assert (result.offset_s, result.notes) == (pytest.approx(0.1, abs=5e-3), ())


def test_a_chance_likeness_of_two_drives_is_not_given_as_their_offset():
    def drive(seed):
        rates = np.random.default_rng(seed).normal(size=12)
        return log_of(
            Rotation.from_euler("z", CubicSpline(np.linspace(0, 30, 12), rates.cumsum())(FAST)[:, None]), FAST
        )

    for seed in range(5):
        assert "clock offset" in compare(drive(seed), drive(seed + 10), sync=True).notes[0]


def test_axes_and_a_stored_inverse_are_accounted_for():
    first = log_of(motion(SLOW), SLOW)
    flip = Rotation.from_euler("x", 180, degrees=True)
    second = replace(log_of((flip * motion(SLOW) * flip).inv(), SLOW, "ned"), stores_inverse=True)
    assert compare(first, second).max_deg < 1e-9


def test_what_cannot_be_paired_is_refused_or_named():
    with pytest.raises(ValueError, match="no times"):
        compare(log_of(motion(FAST), FAST), motion(SLOW))
    with pytest.raises(ValueError, match="fit must be"):
        compare(motion(SLOW), motion(SLOW), fit="left")
    later = compare(log_of(motion(SLOW), SLOW), log_of(motion(SLOW), SLOW + 100))
    assert later.offset_s == pytest.approx(-100)
    assert "do not overlap" in later.notes[0]


def test_the_command_compares_two_tracks_and_writes_the_errors(tmp_path):
    bag = write_bag(tmp_path, "ros1")
    out = tmp_path / "errors.csv"
    tracks = ["--track", "/pose", "--track", "/tf odom->base_link"]
    record = json.loads(quatlab("compare", bag, bag, *tracks, "--fit", "body", "--json").stdout)
    assert degrees_between(record["body_xyzw"], MOUNT) < 1e-9
    assert (record["pairs"], record["offset_s"], record["world_xyzw"]) == (50, 0, [0, 0, 0, 1])
    assert "slerp" in quatlab("compare", bag, bag, *tracks, "--out", out).stdout
    table = np.loadtxt(out, delimiter=",", skiprows=1)
    assert table[:, 0] == pytest.approx(read_log(bag).seconds, abs=1e-5)
    assert table[:, 1] == pytest.approx(np.degrees(MOUNT.magnitude()))

    text = tmp_path / "pose.csv"
    quatlab("log", bag, "--track", "/pose", "--out", text)
    one_track = quatlab("compare", text, bag, "--track", "/pose", "--from", "ros", "--json")
    assert json.loads(one_track.stdout)["max_deg"] < 1e-6
    assert_one_sentence(quatlab("compare", text, bag, "--track", "/nose"), 2, "no track “/nose”", "“/pose”")
    assert_one_sentence(quatlab("compare", bag, bag, "--out", text), 2, "would be lost")
