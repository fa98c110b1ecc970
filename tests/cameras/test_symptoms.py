"""Each broken camera shows its symptom, and its twin does not."""

from dataclasses import replace

import numpy as np
import pytest

from quatlab.cameras.jitter import JITTERS, Timing, simulate_jitter, simulate_recording
from quatlab.cameras.symptoms import RATE, ROLLS, SNAPS, SYMPTOMS
from quatlab.formats.camera_input import shipped_input


def of(complaint):
    return pytest.mark.parametrize("symptom", [each for each in SYMPTOMS if each.complaint == complaint])


def twins(symptom, rate=30):
    return [
        simulate_recording(rig, shipped_input(symptom.recording_name), Timing(rate)) for rig in symptom.rigs()
    ]


@of(ROLLS)
def test_it_rolls(symptom):
    broken, mended = (np.abs(run.trajectory.column("roll")).max() for run in twins(symptom))
    assert mended < 1e-9 < 30 < broken


@of(SNAPS)
def test_it_snaps(symptom):
    broken, mended = (run.turned.max() for run in twins(symptom))
    assert mended < 3 < 30 < broken


@of(RATE)
def test_it_depends_on_the_frame_rate(symptom):
    def yaws(rate):
        return np.array(
            [
                np.interp(1.2, run.trajectory.column("time"), run.trajectory.column("yaw"))
                for run in twins(symptom, rate)
            ]
        )

    broken, mended = np.abs(yaws(30) - yaws(240))
    assert mended < 0.5 < 5 < broken


@pytest.mark.parametrize("jitter", JITTERS)
def test_it_jitters_and_the_same_way_each_time(jitter):
    def shake(timing):
        return np.abs(np.diff(simulate_jitter(timing).speed[2:])).mean()

    assert (
        shake(jitter.timing)
        == shake(jitter.timing)
        > 20 * shake(replace(jitter.timing, interpolate=True, camera_first=False))
    )


def test_the_lines_shown_are_the_ones_that_run():
    assert SYMPTOMS[0].code() == ["q = q * yaw * pitch", "q = yaw * q * pitch"]
