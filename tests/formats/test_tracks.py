"""Logs that hold several rotations."""

import json

import pytest

from quatlab.errors import InputError
from quatlab.formats.logs import tracks
from quatlab.formats.logs.layout import LogOverrides
from quatlab.formats.logs.live import TimedLine
from quatlab.formats.logs.live_decoder import LineDecoder
from quatlab.formats.logs.reading import list_tracks, load_log, load_log_in_steps

ROWS = 30  # Enough for the numpy path.
FIRST_WXYZ = [0.8, 0.6, 0, 0]
SECOND_WXYZ = [0.6, 0, 0.8, 0]
FIRST = "0.6,0,0,0.8"  # The same two, as x, y, z, w.
SECOND = "0,0.8,0,0.6"


@pytest.fixture
def write(tmp_path):
    def write_log(text):
        path = tmp_path / "log.txt"
        path.write_text(text, "utf-8")
        return path

    return write_log


def table(headings, row):
    return f"{headings}\n" + f"{row}\n" * ROWS


def xyz(pattern):
    return ",".join(pattern.format(letter) for letter in "xyz")


def xyzw(pattern):
    return ",".join(pattern.format(letter) for letter in "xyzw")


def first_position(log):
    return None if log.positions is None else log.positions[0].tolist()


def transform(parent, child, second, x, rotation):
    """One item of a /tf message, as `ros2 topic echo` prints it."""
    lines = [
        f"- header:\n    stamp:\n      sec: {second}\n      nanosec: 0\n    frame_id: {parent}",
        f"  child_frame_id: {child}\n  transform:",
        f"    translation:\n      x: {x}\n      y: 0\n      z: 0\n    rotation:",
        *(f"      {letter}: {value}" for letter, value in zip("xyzw", rotation.split(","), strict=True)),
    ]
    return "\n".join(lines) + "\n"


TWO_HANDS = table(f"{xyzw('left_q{}')},{xyzw('right_q{}')}", f"{FIRST},{SECOND}")
TF_ECHO = "".join(
    "transforms:\n"
    + transform("odom", "base_link", second, 1, FIRST)
    + transform("base_link", "wheel", second, 2, SECOND)
    + "---\n"
    for second in range(ROWS)
)


def tf_echo_with_late_frames(*children):
    """An echo of one frame that is longer than the sample, and then a message for each of these frames."""
    messages = [transform("odom", "base_link", second, 1, FIRST) for second in range(ROWS)]
    for second, child in enumerate(children, ROWS):
        messages.append(transform("base_link", child, second, 2, SECOND))
    return "---\n".join(f"transforms:\n{message}" for message in messages)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (table("1,0,0,0", "1,0,0,0"), ["rotation"]),
        (table("qx,qy,qz,qw", FIRST), ["rotation"]),
        (table("roll,pitch,yaw", "1,2,3"), ["rotation"]),
        (table(xyzw("field.orientation.{}"), FIRST), ["field.orientation"]),
        (table("qx,qy,qz,qw,roll,pitch,yaw", f"{FIRST},1,2,3"), ["rotation"]),
        (table("qx,qy,qz,qw,x,y,z,w", f"{FIRST},500,0,300,7"), ["rotation"]),
        (TWO_HANDS, ["left_q", "right_q"]),
        (table(f"{xyzw('IMU1.{}')},{xyzw('q{}_ref')}", f"{FIRST},{SECOND}"), ["q_ref", "IMU1"]),
        (table("qx,qy,qz,qw,qx,qy,qz,qw", f"{FIRST},{SECOND}"), ["rotation", "rotation_2"]),
        (table("qx,qy,qz,qw,qx,qy,qz,qw", f",,,,{SECOND}"), ["rotation_2"]),
        (table("hip_roll,hip_pitch,hip_yaw,knee_roll,knee_pitch,knee_yaw", "1,2,3,4,5,6"), ["hip", "knee"]),
        (TF_ECHO, ["odom->base_link", "base_link->wheel"]),
    ],
    ids=range(12),
)
def test_tracks_are_named_after_their_columns_or_frames(write, text, names):
    path = write(text)
    assert list_tracks(path, LogOverrides()) == names
    for name in names:
        log = load_log(path, LogOverrides(track=name))
        assert (log.track, log.tracks) == (name, tuple(names))


def test_the_first_track_is_read_unless_one_is_chosen(write):
    path = write(TWO_HANDS)
    default = load_log(path)
    assert (default.track, default.wxyz[0].tolist()) == ("left_q", FIRST_WXYZ)
    assert default.notes == ("The track “left_q” was read, but it also has “right_q”; --track chooses one.",)

    chosen = load_log(path, LogOverrides(track="Right_Q"))
    assert (chosen.track, chosen.wxyz[0].tolist(), chosen.notes) == ("right_q", SECOND_WXYZ, ())


def test_the_note_names_only_a_few_tracks(write):
    path = write(table(",".join(xyzw(f"imu{index}_{{}}") for index in range(6)), ",".join([FIRST] * 6)))
    assert load_log(path).notes[0].endswith("“imu1”, “imu2”, “imu3” and 2 more; --track chooses one.")


def test_an_unknown_track_is_refused_with_the_names(write):
    path = write(TWO_HANDS)
    overrides = LogOverrides(track="head")
    with pytest.raises(InputError, match="no track “head”: it has “left_q” and “right_q”"):
        load_log(path, overrides)
    assert list_tracks(path, overrides) == ["left_q", "right_q"]


def test_columns_and_a_track_are_refused_together(write):
    with pytest.raises(InputError, match="--columns and --track"):
        load_log(write(TWO_HANDS), LogOverrides(columns=("1",), track="left_q"))


@pytest.mark.parametrize(
    ("first", "second", "positions", "expected"),
    [
        ("a_q{}", "b_q{}", ("a_pos_{}", "b_pos_{}"), [[1, 1, 1], [2, 2, 2]]),
        ("a_q{}", "b_q{}", ("b_{}", "a_{}"), [[2, 2, 2], [1, 1, 1]]),
        ("a_q{}", "b_q{}", ("b_pos_{}", "c_pos_{}"), [None, [1, 1, 1]]),
        ("a_q{}", "b_q{}", ("pos_{}", "gyro_{}"), [None, None]),
        ("q{}", "q{}", ("t{}", "t{}"), [[1, 1, 1], [2, 2, 2]]),
        ("q{}", "q{}", ("t{}", "gyro_{}"), [None, None]),
    ],
)
def test_a_chosen_track_has_its_own_position_or_none(write, first, second, positions, expected):
    headings = ",".join([xyzw(first), xyzw(second), *map(xyz, positions)])
    path = write(table(headings, f"{FIRST},{SECOND},1,1,1,2,2,2"))
    logs = [load_log(path, LogOverrides(track=name)) for name in list_tracks(path, LogOverrides())]
    assert [first_position(log) for log in logs] == expected


@pytest.mark.parametrize(("position", "expected"), [("pos_{}", [1, 2, 3]), ("b_pos_{}", None)])
def test_the_default_track_has_any_position_that_is_not_another_bodys(write, position, expected):
    headings = ",".join([xyzw("a_q{}"), xyzw("b_q{}"), xyz(position)])
    assert first_position(load_log(write(table(headings, f"{FIRST},{SECOND},1,2,3")))) == expected


def test_optitrack_bodies_go_by_the_row_of_names(write):
    def title_row(start, first_body, marker, second_body):
        return ",".join([start, *[first_body] * 7, *[marker] * 3, *[second_body] * 7])

    body_kinds = ",".join(["Rotation"] * 4 + ["Position"] * 3)
    headings = [
        "Format Version,1.23,Take Name,a",
        title_row(",Type", "Rigid Body", "Marker", "Rigid Body"),
        title_row(",Name", "Wand", "Wand:Marker1", "Drone 2"),
        f",,{body_kinds},Position,Position,Position,{body_kinds}",
        "Frame,Time (Seconds),X,Y,Z,W,X,Y,Z,X,Y,Z,X,Y,Z,W,X,Y,Z",
    ]
    path = write(table("\n".join(headings), f"0,0,{FIRST},1,1,1,9,9,9,{SECOND},2,2,2"))
    log = load_log(path, LogOverrides(track="Drone 2"))
    assert log.tracks == ("Wand", "Drone 2")
    assert (log.wxyz[0].tolist(), first_position(log)) == (SECOND_WXYZ, [2, 2, 2])


@pytest.mark.parametrize(
    ("track", "wxyz", "x"), [(None, FIRST_WXYZ, 1), ("base_link->wheel", SECOND_WXYZ, 2)]
)
def test_a_transform_has_only_its_own_messages(write, track, wxyz, x):
    log = load_log(write(TF_ECHO.removesuffix("---\n")), LogOverrides(track=track))
    assert log.wxyz.tolist() == [wxyz] * ROWS
    assert log.positions.tolist() == [[x, 0, 0]] * ROWS
    assert (log.skipped_count, log.duration) == (0, ROWS - 1)


def test_a_frame_that_first_appears_late_is_left_out_with_a_note(write):
    path = write(tf_echo_with_late_frames("wheel"))
    assert list_tracks(path, LogOverrides()) == ["odom->base_link", "base_link->wheel"]
    log = load_log(path)
    assert log.wxyz.tolist() == [FIRST_WXYZ] * ROWS
    assert log.tracks == ("odom->base_link", "base_link->wheel")
    assert log.notes == (
        "The track “base_link->wheel” begins later in the log, and its rows were left out; "
        "--track chooses it.",
    )


def test_the_note_names_only_a_few_late_frames_and_each_once(write):
    log = load_log(write(tf_echo_with_late_frames(*"abcdeab")))
    assert len(log.tracks) == 6
    assert log.notes == (
        "The tracks “base_link->a”, “base_link->b”, “base_link->c” and 2 more begin later in the log, "
        "and their rows were left out; --track chooses one.",
    )


@pytest.mark.parametrize(("children", "duration"), [(["wheel"], 0), (["wheel", "arm", "wheel"], 2)])
def test_a_late_frame_can_be_chosen(write, children, duration):
    path = write(tf_echo_with_late_frames(*children))
    log = load_log(path, LogOverrides(track="Base_Link->Wheel"))
    row_count = children.count("wheel")
    assert (log.track, log.tracks) == ("base_link->wheel", load_log(path).tracks)
    assert log.wxyz.tolist() == [SECOND_WXYZ] * row_count
    assert log.positions.tolist() == [[2, 0, 0]] * row_count
    assert (log.skipped_count, log.duration) == (0, duration)
    assert "wheel" not in " ".join(log.notes)
    assert ("“base_link->arm” begins later" in " ".join(log.notes)) == ("arm" in children)


def test_progress_goes_on_through_the_search_for_a_late_frame(write):
    path = write(tf_echo_with_late_frames("wheel"))
    assert list(load_log_in_steps(path, LogOverrides(track="base_link->wheel"))) == [0.5, 1]
    assert list(load_log_in_steps(path, LogOverrides(track="odom->base_link"))) == [1]


def test_an_unknown_track_is_refused_with_the_late_names_too(write):
    with pytest.raises(InputError, match="it has “odom->base_link” and “base_link->wheel”"):
        load_log(write(tf_echo_with_late_frames("wheel")), LogOverrides(track="head"))


def test_rows_with_no_frame_or_past_the_limit_of_frames_are_counted(write, monkeypatch):
    monkeypatch.setattr(tracks, "MAX_LATE_TRANSFORMS", 1)
    log = load_log(write(tf_echo_with_late_frames("a", "''", "b", "a", "b")))
    assert log.tracks == ("odom->base_link", "base_link->a")
    assert "3 rows belong to none of its tracks, and were left out." in log.notes


def test_frames_that_are_in_the_sample_get_no_late_note(write):
    assert load_log(write(TF_ECHO), LogOverrides(track="odom->base_link")).notes == ()


def test_tracks_on_alternate_lines_in_a_file_and_in_a_stream(write):
    lines = [
        json.dumps({name: dict(zip("wxyz", wxyz, strict=True))})
        for name, wxyz in [("head", FIRST_WXYZ), ("hand", SECOND_WXYZ)] * ROWS
    ]
    overrides = LogOverrides(track="hand")
    log = load_log(write("\n".join(lines)), overrides)
    assert (log.wxyz.tolist(), log.skipped_count) == ([SECOND_WXYZ] * ROWS, 0)
    samples = LineDecoder(overrides).feed([TimedLine(0.0, line) for line in lines])
    assert [list(q.wxyz) for _, q in samples] == [SECOND_WXYZ] * ROWS
