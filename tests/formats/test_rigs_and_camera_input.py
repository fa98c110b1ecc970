"""Rig files and recorded camera input."""

import re
from dataclasses import replace
from importlib.resources import files
from math import radians
from pathlib import Path

import pytest

from quatlab.cameras.lens import Lens
from quatlab.cameras.pose import RawInput
from quatlab.cameras.rig import Rig
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.simulation import replay_frames
from quatlab.cameras.stages.arm import Arm
from quatlab.cameras.stages.level import Level
from quatlab.cameras.stages.rules import Look, Move, Rule
from quatlab.cameras.stages.shake import Shake
from quatlab.cameras.stages.smoothing import Smoothing
from quatlab.cameras.timing import Timing
from quatlab.cameras.worlds import VALLEY
from quatlab.errors import InputError
from quatlab.formats.camera_input import find_headings, load_input, save_input, shipped_input
from quatlab.formats.rigs import load_rig, save_rig

SAVED = Path(__file__).parent / "saved"


def test_a_version_1_rig_opens_whole():
    assert load_rig(SAVED / "rig-1.toml").stages == (
        Smoothing(smoothing=0.1),
        Look(rules=(Rule("yaw", "-y", "world", gain=2, limit=45),), renormalise=False, float32=True),
        Move(rules=()),
        Level(auto_level=0.5, up="z", over_poles=True),
    )


@pytest.mark.parametrize("base", ["euler", "orbit", "arcball", "follow"])
def test_a_version_1_rig_has_keys_that_its_base_does_not_use(tmp_path, base):
    settings = (SAVED / "rig-1.toml").read_text().partition("[[rule]]")[0]
    (tmp_path / "a.toml").write_text(f'{settings}base = "{base}"')
    expected = RIGS[base]
    for name, value in {"smoothing": 0.1, "auto_level": 0.5, "up": "z", "over_poles": True}.items():
        expected = expected.with_value(name, value)
    assert load_rig(tmp_path / "a.toml").stages == expected.stages


def test_a_move_between_two_turns_keeps_its_place(tmp_path):
    tables = (f'[[rule]]\ninput = "{name}"\naxis = "x"\nspace = "local"\n' for name in ("yaw", "up", "pitch"))
    (tmp_path / "a.toml").write_text("".join(tables))
    assert [rule.input for rule in load_rig(tmp_path / "a.toml").rules] == ["yaw", "up", "pitch"]


def test_a_version_2_rig_opens_whole():
    look = Look(rules=(Rule("yaw", "y", "gravity", limit=45),), float32=True)
    stages = (look, Arm(arm=5), Shake(enabled=False))
    expected = Rig("Drone", "It trails.", stages, Lens(90, "horizontal"), Timing(30, 0.25, False))
    assert load_rig(SAVED / "rig-2.toml").as_read == expected


@pytest.mark.parametrize("name", RIGS)
def test_every_rig_saves_in_short_and_opens(name, tmp_path):
    rig = RIGS[name].with_value("smoothing", 0.25)
    save_rig(rig, tmp_path / "a.toml")
    assert load_rig(tmp_path / "a.toml").as_read == rig
    assert "[[stage]]" not in (tmp_path / "a.toml").read_text()


@pytest.mark.parametrize("adds_stage", [False, True])
def test_saving_keeps_the_name_and_every_comment(tmp_path, adds_stage):
    original = (files("quatlab.assets") / "rigs" / "glider.toml").read_text()
    (tmp_path / "glider.toml").write_text(original)
    rig = load_rig(tmp_path / "glider.toml").with_value("pitch.limit", 50).with_value("smoothing", 0.2)
    if adds_stage:
        rig = rig.with_stage_added(Shake())
    save_rig(rig, tmp_path / "copy.toml")
    saved = (tmp_path / "copy.toml").read_text()
    assert load_rig(tmp_path / "copy.toml").as_read == replace(rig, file=None, as_read=None)
    assert sorted(re.findall("#.*", saved)) == sorted(re.findall("#.*", original))
    assert adds_stage or re.search(r"limit = 50 +# Degrees", saved)


def test_the_example_rigs_climb_as_far_as_they_should():
    def heights(name):
        rig = load_rig(Path(str(files("quatlab.assets") / "rigs" / name)))
        return [
            states[-1].pose.position[1] for _, states in replay_frames(shipped_input("loop"), rig, VALLEY)
        ]

    assert max(heights("glider.toml")) > 10
    assert 0.05 < max(heights("walker.py")) < 0.1


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.toml", "smoothing = \n", "line 1"),
        ("a.toml", "", "needs [[rule]]"),
        ("a.toml", 'base = "orbit"\nsmothing = 1', "Line 2, key “smothing”: Did you mean “smoothing”?"),
        (
            "a.toml",
            '[[rule]]\ninput="yaw"\naxis="y"\nspace="local"\n[[rule]]\ninput="up"\naxis="w"',
            "Line 7, rule 2, key “axis”",
        ),
        ("a.toml", 'base = "fps"\nsmoothing = nan', "from 0 to 2"),
        ("a.toml", 'base = "evil.py"', "not one of"),
        ("a.toml", "version = 99", "newer quatlab"),
        ("a.toml", 'base = "shoulder"\narm = -1', "Line 2, key “arm”: It must be from 0 to 100."),
        ("a.toml", 'version = 2\nbase = "orbit"\nfloat32 = true', "key “float32”"),
        ("a.toml", '[[stage]]\nkind = "arm"\n[[stage]]\nkind = "arm"\narn = 1', "Line 5, stage 2, key “arn”"),
        ("a.toml", '[[stage]]\nkind = "python"\npath = "evil.py"', "A TOML rig cannot run Python"),
        ("a.py", "from quatlab import param\nA = 2 * param(1, 0, 2)", "Line 2: A param needs a name"),
        ("a.py", "from quatlab import param\nA = param(5, 0, 2)", "Line 2: ValueError: param needs"),
        ("a.py", "x = 1\ndef update(:", "Line 2: SyntaxError"),
        ("a.py", "def update(pose, controls, dt):\n    return pose.oops", "Line 2: AttributeError"),
        (
            "a.py",
            "\ndef update(pose, controls, dt):\n    pass",
            "Line 2: TypeError: update must return a pose",
        ),
        ("a.py", "raise SystemExit", "Line 1: SystemExit"),
        ("a.py", "x = 1", "no function update"),
    ],
)
def test_a_mistake_in_a_rig_is_named_with_its_line(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError) as refusal:
        load_rig(tmp_path / name)
    assert cause in str(refusal.value)


def test_version_1_input_opens_whole_and_saves_the_same(tmp_path):
    recording, notes = load_input(SAVED / "take-1.csv")
    assert (recording.duration, notes) == (1.5, [])
    assert recording.samples[1][0].amounts == (radians(90), radians(-2.5), radians(10), 1, -1, 2)
    save_input(recording, tmp_path / "again.csv")
    assert (tmp_path / "again.csv").read_text() == (SAVED / "take-1.csv").read_text()


def test_version_2_input_opens_whole_and_saves_the_same(tmp_path):
    recording, notes = load_input(SAVED / "take-2.csv")
    assert notes == []
    expected = [RawInput((0, 0.5), (0, 0), {"b"}), RawInput((0, 0), (-1, 0), {"jump"})]
    assert [controls.raw for controls, _ in recording.samples] == expected
    save_input(recording, tmp_path / "again.csv")
    assert (tmp_path / "again.csv").read_text() == (SAVED / "take-2.csv").read_text()


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("My flight\r\n\r\nSeconds;Forward;Yaw (deg)\r\n0,5;2;−1,5\r\n;;\r\n", "utf-16"),
        ("seconds\tyaw\tforward\troll\n# a remark\n0.5\t-1.5\t2\t\n", "utf-8-sig"),
        ('"seconds", "yaw", "forward",\n"0,5", "-1,5°", "2",\n', "cp1252"),
        ("seconds  yaw  forward\n  .5  -15e-1  +2", "utf-8"),
    ],
)
def test_input_is_read_with_any_separator_and_encoding(tmp_path, text, encoding):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    [(controls, seconds)] = load_input(tmp_path / "t.csv")[0].samples
    assert (seconds, *controls.amounts) == (0.5, radians(-1.5), 0, 0, 0, 0, 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no line of headings"),
        ("seconds,yaw\n", "no rows"),
        ("seconds,yaw\n1,2\n1,abc\n", "Line 3: yaw is “abc”"),
        ("seconds,yaw\n-1,2\n", "Line 2: seconds"),
        ("seconds,yaw\n1,nan\n", "Line 2: yaw"),
        ("seconds,yaw\n0,5,2,5\n", "4 cells under 2"),
        ("seconds,jump\n1,2\n", "Line 2: jump is “2”, not 0 or 1"),
        ("seconds,left_x\n1,127\n", "Line 2: left_x"),
        ("seconds,yaw\n99999,0\n", "limit of 3600"),
    ],
)
def test_bad_input_is_refused_by_line(tmp_path, text, cause):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        load_input(tmp_path / "t.csv")


def test_headings_are_found_below_a_title():
    headings = find_headings(["Look up", "", "Seconds;Yaw (deg);forward_m;Note", "1;2;3;a"])
    assert headings.dialect.separator == ";"
    assert headings.line_number == 3
    assert headings.names == ["seconds", "yaw", "forward", "note"]


def test_the_search_for_headings_refuses_nothing():
    assert find_headings([]) is None
    assert find_headings(["time,qx,qy,qz,qw", "0,0,0,0,1"]) is None
    assert find_headings(["yaw (rad),yaw"]).names == ["yaw", "yaw"]


@pytest.mark.parametrize(
    "text",
    [
        "seconds,yaw,forward (cm)\n2,90,200\n",
        "seconds [ms],yaw_rad,forward_mm\n2000,1.5707963267949,2000\n",
        "seconds,yaw,forward in cm\n2,90,200\n",
        "seconds,yaw,forward\nms,rad,km\n2000,1.5707963267949,0.002\n",
        "seconds,yaw,forward\n2 s,90°,200 cm\n",
        "seconds,yaw,forward (cm)\n2,90,2m\n",
        "# Distances in centimetres, angles in radians\nseconds,yaw,forward\n2,1.5707963267949,200\n",
        'seconds,yaw,forward （mm）\n2.0,90,"2,000"\n',
        "seconds;yaw;forward (mm)\n2,0;90;2.000\n",
        "Units: cm\nseconds,yaw,forward\n2,90,200\n",
        "seconds,yaw,forward\n2,90,200\n# forward is in cm\n",
        "# We walked 30 cm, and the room is measured in feet\nseconds,yaw,forward\n2,90,2\n",
        "seconds,yaw,forward\n2,90,2\nforward (cm),seconds,yaw\n200,2,90\n",
        "seconds,yaw,forward\n2,90,2\n# distances now in mm\n2,90,2000\n",
    ],
)
def test_input_is_read_in_the_units_that_it_states(tmp_path, text):
    (tmp_path / "t.csv").write_text(text, "utf-8")
    recording, notes = load_input(tmp_path / "t.csv")
    assert notes == []
    for controls, seconds in recording.samples:
        assert (seconds, *controls.amounts) == pytest.approx((2, radians(90), 0, 0, 0, 0, 2))


@pytest.mark.parametrize("heading", ["yaw (deg/s)", "yaw (px)", "forward (deg)", "forward [m/s]"])
def test_a_unit_that_cannot_be_converted_is_refused(tmp_path, heading):
    (tmp_path / "t.csv").write_text(f"seconds,{heading}\n1,2\n")
    with pytest.raises(InputError, match="Line 1 gives"):
        load_input(tmp_path / "t.csv")
