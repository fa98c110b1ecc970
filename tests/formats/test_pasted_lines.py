"""Logs whose lines are printed lists or pasted rotations: they are checked, and their doubts are kept."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab.errors import InputError
from quatlab.formats.logs import pasted_lines
from quatlab.notation.reading import read_rotation
from quatlab.notation.systems import SYSTEMS
from tests.formats.test_logs import load

TURNS = Rotation.random(60, rng=np.random.default_rng(3))
XYZW = TURNS.as_quat()
WXYZ = TURNS.as_quat(scalar_first=True)


def lines(template, rows):
    return "".join(template.format(*(f"{value:.8f}" for value in row)) + "\n" for row in rows)


def assert_is(log, turns):
    assert (Rotation.from_quat(log.wxyz, scalar_first=True) * turns.inv()).magnitude().max() < 1e-6


@pytest.mark.parametrize("template", ["[{}, {}, {}, {}]", "({},{},{},{}),", "[ {}  {}  {}  {} ]"])
def test_printed_lists_are_a_table(tmp_path, template):
    log = load(tmp_path, lines(template, WXYZ))
    assert_is(log, TURNS)
    assert any("--kind xyzw" in note for note in log.notes)
    assert_is(load(tmp_path, lines(template, XYZW), kind="xyzw"), TURNS)
    assert_is(load(tmp_path, "# scalar last\n" + lines(template, XYZW)), TURNS)


def test_printed_lists_may_hold_a_time_a_position_or_a_matrix(tmp_path):
    times = np.arange(len(TURNS)) / 10
    assert load(tmp_path, lines("[{}, {}, {}, {}, {}]", np.c_[times, WXYZ])).duration == pytest.approx(5.9)
    assert_is(load(tmp_path, lines("((1.5, 2.5, 3.5), ({}, {}, {}, {}))", XYZW)), TURNS)
    matrices = TURNS.as_matrix().reshape(-1, 9)
    assert_is(load(tmp_path, lines("[[{}, {}, {}], [{}, {}, {}], [{}, {}, {}]]", matrices)), TURNS)


@pytest.mark.parametrize("template", ["[{}, {}, {}, {}]", "[{}, {}, {}, {}, {}, {}]", "q = ({}, {}, {}, {})"])
def test_raw_readings_in_brackets_are_refused(tmp_path, template):
    readings = np.random.default_rng(1).normal(0, 3, (60, 6))
    with pytest.raises(InputError):
        load(tmp_path, lines(template, readings))


def test_an_ambiguous_order_has_a_note_and_can_be_chosen(tmp_path):
    log = load(tmp_path, lines("Quaternion({}, {}, {}, {})", XYZW))
    assert_is(log, TURNS)
    assert any("w first" in note and "--kind wxyz" in note for note in log.notes)
    w_first = lines("Quaternion({}, {}, {}, {})", WXYZ)
    for chosen in (load(tmp_path, w_first, kind="wxyz"), load(tmp_path, "# scalar first\n" + w_first)):
        assert_is(chosen, TURNS)
        assert not any("could also" in note for note in chosen.notes)


def test_an_ambiguous_unit_has_a_note_and_can_be_chosen(tmp_path):
    text = lines("rotation: ({}, {}, {})", TURNS.as_euler("YXZ")[:, [1, 0, 2]])
    assert any("--angle-unit rad" in note for note in load(tmp_path, text).notes)
    assert_is(load(tmp_path, text, angle_unit="rad"), TURNS)
    assert_is(load(tmp_path, "# angles in radians\n" + text), TURNS)


def test_a_doubt_about_a_late_line_is_kept(tmp_path):
    log = load(tmp_path, "90 about x\n" * 400 + "[1, 2, 3, 10, 20, 30]\n")
    assert any("taken as a position" in note for note in log.notes)


def test_an_engines_syntax_gives_its_axes(tmp_path):
    log = load(tmp_path, lines("FQuat({}, {}, {}, {})", XYZW))
    assert_is(log, TURNS)
    assert (log.system, log.axes_source) == (SYSTEMS["unreal"], "recognised")


@pytest.mark.parametrize(
    ("template", "rows"),
    [
        ("FQuat({}, {}, {}, {})", XYZW),
        ("[INFO] [17.25]: q = [{}, {}, {}, {}]", WXYZ),
        ("pos: (1, 2, 3) rot: ({}, {}, {}, {})", WXYZ),
        ("P={} Y={} R={}", TURNS.as_euler("xyz", degrees=True)),
        ("R.from_euler('zxz', [{}, {}, {}])", TURNS.as_euler("zxz")),
        ("Quaternion.Euler({}, {}, {})", TURNS.as_euler("xyz", degrees=True)),
        ("Quaternion.Inverse(Quaternion.Euler({}, {}, {}))", TURNS.as_euler("xyz", degrees=True)),
        ("Quaternion.Euler({}, 2 * {}, {})", TURNS.as_euler("xyz", degrees=True)),
        ("Quaternion.Euler({}, 90 - {}, {})", np.abs(TURNS.as_euler("xyz", degrees=True))),
        ("FQuat({}, {}, {}, {}).Inverse()", XYZW),
    ],
)
def test_each_line_reads_as_it_would_if_pasted(tmp_path, template, rows):
    text = lines(template, rows)
    pasted = Rotation.from_quat([read_rotation(line).quaternion.xyzw for line in text.splitlines()])
    assert_is(load(tmp_path, text), pasted)


@pytest.mark.parametrize("template", ["FQuat({}, {}, {}, {})", "P={} Y={} R={}"])
def test_a_wording_is_parsed_only_a_few_times(tmp_path, monkeypatch, template):
    texts = []
    monkeypatch.setattr(
        pasted_lines, "_read_or_refuse", lambda *given: texts.append(0) or read_rotation(*given)
    )
    load(tmp_path, lines(template, XYZW) * 10)
    assert len(texts) < 10
