"""Logs in each format's own layout, all made here from one motion."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab.errors import InputError
from quatlab.formats.logs.layout import LogOverrides
from quatlab.formats.logs.reading import load_log
from quatlab.formats.logs.writing import save_log
from quatlab.notation.systems import SYSTEMS

COUNT = 60  # Enough for the numpy path.
MOTION = Rotation.from_euler("ZYX", np.linspace((10, -20, 30), (120, 40, -50), COUNT), degrees=True)
START = 1_700_000_000_123_456_789


def written(head, row):
    """The text of a log of MOTION at 100 Hz: `head`, then the template `row` filled in for each sample."""
    lines = [head] if head else []
    for n, rotation in enumerate(MOTION):
        x, y, z, w = rotation.as_quat()
        yaw, pitch, roll = rotation.as_euler("ZYX", degrees=True)
        stamp = START + n * 10**7
        rotation_fields = {"x": x, "y": y, "z": z, "w": w, "yaw": yaw, "pitch": pitch, "roll": roll}
        lines.append(
            row.format(
                **rotation_fields,
                m=rotation.as_matrix(),
                rad=rotation.as_euler("ZYX"),
                n=n,
                count=n + 1,
                minutes=n / 6000,
                t=n / 100,
                ms=10 * n,
                us=10_000 * n,
                ticks=100 * n,
                ns=stamp,
                sec=stamp // 10**9,
                nano=stamp % 10**9,
                wrapped=(65_500 + n) % 65_536,
            )
        )
    return "\n".join(lines) + "\n"


def load(tmp_path, text, encoding="utf-8", **overrides):
    (tmp_path / "log.txt").write_bytes(text.encode(encoding))
    return load_log(tmp_path / "log.txt", LogOverrides(**overrides))


def max_error(log):
    """The largest angle between a log's rows and MOTION, in radians."""
    return (Rotation.from_quat(log.wxyz, scalar_first=True).inv() * MOTION).magnitude().max()


MATRIX_BY_COLUMNS = "\t".join(f"{{m[{row}][{column}]}}" for column in range(3) for row in range(3))
TRANSFORM_BY_ROWS = " ".join(f"{{m[{row}][0]}} {{m[{row}][1]}} {{m[{row}][2]}} {{n}}" for row in range(3))
# The format's name, its title lines, and the template of a row.
FORMATS = [
    ("TUM", "# timestamp tx ty tz qx qy qz qw", "{sec}.{nano:09} 1 2 3 {x} {y} {z} {w}"),
    ("TUM", "", "{t} 0 0 0 {x} {y} {z} {w}"),
    (
        "EuRoC",
        "#timestamp, p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w [], q_RS_x [], q_RS_y [], q_RS_z []",
        "{ns},1,2,3,{w},{x},{y},{z}",
    ),
    ("KITTI", "", TRANSFORM_BY_ROWS),
    (
        "COLMAP",
        "# Image list",
        "{n} {w} {x} {y} {z} 1 2 3 1 my photo {n}.jpg\n1.5 2.5 -1 3.5 4.5 7 1 1 2 5 5 -1",
    ),
    (
        "PX4",
        "timestamp,rollspeed,pitchspeed,yawspeed,"
        + ",".join(f"{q}[{n}]" for q in ("delta_q_reset", "q") for n in range(4)),
        "{us},0,0,0,1,0,0,0,{w},{x},{y},{z}",
    ),
    (
        "rostopic CSV",
        "%time,field.header.stamp,field.header.frame_id,"
        + ",".join(f"field.orientation.{c}" for c in "xyzw"),
        "{n},{ns},imu,{x},{y},{z},{w}",
    ),
    (
        "ROS echo YAML",
        "",
        (
            "header:\n  stamp:\n    sec: {sec}\n    nanosec: {nano}\norientation:\n  x: "
            "{x}\n  y: {y}\n  z: {z}\n  w: {w}\ncov:\n- 0.0\n---"
        ),
    ),
    ("x-IMU", "Packet number,Element 1, Element 2, Element 3, Element 4", "{n},{w},{x},{y},{z}"),
    ("x-IMU3", "Timestamp (us),W Element,X Element,Y Element,Z Element", "{us},{w},{x},{y},{z}"),
    (
        "Xsens",
        "// Update Rate: 100.0Hz\nPacketCounter\tSampleTimeFine\t"
        + "\t".join(f"Mat[{r}][{c}]" for c in (1, 2, 3) for r in (1, 2, 3)),
        "{wrapped:05}\t\t" + MATRIX_BY_COLUMNS,
    ),
    ("Xsens", "PacketCounter;SampleTimeFine;Quat_q0;Quat_q1;Quat_q2;Quat_q3", "{n};{ticks};{w};{x};{y};{z}"),
    ("Xsens", "PacketCounter,SampleTimeFine,Euler_X,Euler_Y,Euler_Z", "{n},{us},{roll},{pitch},{yaw}"),
    (
        "OptiTrack",
        (
            "Format Version,1.23,Take Name,a\n\n"
            ",,Rotation,Rotation,Rotation,Rotation,Position,Position,Position\n"
            "Frame,Time (Seconds),X,Y,Z,W,X,Y,Z"
        ),
        "{n},{t},{x},{y},{z},{w},,,",
    ),
    ("phone app", "time,seconds_elapsed,yaw,qx,qz,roll,qw,qy,pitch", "{ns},{t},0,{x},{z},0,{w},{y},0"),
    (
        "serial lines",
        "Booting",
        "Orientation: 1, 2, 3\nQuaternion: {w}, {x}, {y}, {z}\nCalibration: 0, 3, 3, 0",
    ),
    ("table", "", "ypr\t{yaw}\t{pitch}\t{roll}"),
    ("table", "", "12:00:0{t:.3f} -> qW: {w} qX: {x} qY: {y} qZ: {z}"),
    ("table", "", '{{"t": {t}, "rot": {{"x": {x}, "y": {y}, "z": {z}, "w": {w}}}}}'),
    ("table", "", "new Quaternion({x}f, {y}f, {z}f, {w}f)"),
    (
        "table",
        "Time [ms],GyroX,GyroY,GyroZ,Heading (°),Pitch (°),Bank (°)",
        "{ms},1,2,3,{yaw},{pitch},{roll}",
    ),
    ("table", "t,roll,pitch,yaw", "{t},{rad[2]},{rad[1]},{rad[0]}"),
    ("table", "when_date,camRotW,camRotX,camRotY,camRotZ", "2026-01-02T03:04:0{t:.2f}Z,{w},{x},{y},{z}"),
    ("table", "", "{ms},{w},{x},{y},{z}"),
    ("table", "t,roll (rad),pitch (rad),yaw (deg)", "{t},{rad[2]},{rad[1]},{yaw}"),
    ("table", "t,roll_cdeg,pitch [mrad],yaw_cd", "{t},{roll}e2,{rad[1]}e3,{yaw}e2"),
    ("table", "t,x,y,z,w,roll,pitch,yaw", "{t},{n},2,3,0.5,{roll},{pitch},{yaw}"),
    ("table", "tv_sec,tv_usec,qx,qy,qz,qw", "7,{us},{x},{y},{z},{w}"),
    ("table", "time (min),qx,qy,qz,qw", "{minutes},{x},{y},{z},{w}"),
    ("table", '"time" "qx" "qy" "qz" "qw"', '"{count}" {t} {x} {y} {z} {w}'),
    (
        "OptiTrack",
        'Format Version\t1.23\tTake Name\tTake 12\n\t\t"Rotation"\tRotation\tRotation\tRotation\tPosition\n'
        "Frame\tTime\tX\tY\tZ\tW\tX",
        "{n}\t{t}\t{x}\t{y}\t{z}\t{w}\t9",
    ),
]


@pytest.mark.parametrize(("name", "head", "row"), FORMATS, ids=range(len(FORMATS)))
def test_each_format_is_recognised_and_read(tmp_path, name, head, row):
    log = load(tmp_path, written(head, row))
    assert (log.format, len(log)) == (name, COUNT)
    assert log.skipped_count == (1 if head == "Booting" else 0)
    assert max_error(log) < 1e-12
    has_time = re.search(r"\{(t|minutes|ms|us|ns|sec|ticks|wrapped)[:}]", row)
    assert log.duration == (0.59 if has_time else None)
    if "{ns}" in row or "{sec}" in row:
        assert log.stamps[0] == START


CLEAN = written("time,qx,qy,qz,qw", "{t},{x},{y},{z},{w}")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN.replace(",", ";").replace(".", ",").replace("\n", "\r\n"), "utf-8-sig"),
        (CLEAN.replace(",", "\t").upper(), "utf-16"),
        ("Flight 7, 3 May 2026\n\n" + CLEAN.replace("\n", "\n\n,,,,\n", 9), "cp1252"),
        (
            "\n".join(
                ",".join(f'"{cell.replace(".", ",")}"' for cell in line.split(",")) for line in CLEAN.split()
            ),
            "utf-8",
        ),
        (CLEAN.replace(",", " , ").replace("-", "−").replace("\n", ",\r"), "utf-8"),
    ],
    ids=range(5),
)
def test_separators_encodings_and_titles_make_no_difference(tmp_path, text, encoding):
    clean = load(tmp_path, CLEAN)
    log = load(tmp_path, text, encoding)
    assert (log.wxyz == clean.wxyz).all()
    assert (log.duration, log.skipped_count) == (clean.duration, 0)


def test_bad_rows_are_skipped_and_reported_by_line(tmp_path):
    lines = CLEAN.splitlines()
    lines[1] = "0,oops,0,0,1"
    lines[9] = "1,0,0,0,0"
    lines[20] = "2,nan,0,0,1"
    lines[33] = "3,0,0,0,1,5"
    lines[60] = "4,0.5"
    log = load(tmp_path, "\n".join(lines))
    assert (len(log), [line for line, _ in log.skipped_lines]) == (COUNT - 5, [2, 10, 21, 34, 61])
    assert log.skipped_lines[0][1] == "qx is “oops”"


def test_what_was_assumed_is_said_and_can_be_overruled(tmp_path):
    text = written("", "{n} {ms} {x} {y} {z} {w}")
    assert "assumed" in load(tmp_path, text).notes[0]
    log = load(tmp_path, text, kind="xyzw", columns=("3",), time_column="2", time_unit="us")
    assert max_error(log) < 1e-12
    assert (log.duration, log.notes) == (0.00059, ())
    assert load(tmp_path, text, time_column="none", rate=10).duration == 5.9


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("hello\nworld\n", "No rows"),
        ("a,b,c,d,e,f\n1,2,3,4,5,6\n9,9,9,9,9,9", "No rotation was found"),
        ("qx,qy,qz,qw\n0,0,0,0\n0,0,0,0", "Every quaternion in it is 0"),
        ("Format Version,1,Take Name,a\nFrame,Time,,Y,Z,W\n0,0,,0,0,1\n1,0.01,,0,0,1", "like OptiTrack"),
        pytest.param("1," * 2_500_000, "longer than the limit", id="long"),
    ],
)
def test_an_unreadable_log_is_refused_with_the_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, text)


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("form", ["wxyz", "xyzw", "matrix", "gl", "axis-angle", "rotvec", "euler"])
def test_what_is_written_reads_back(tmp_path, form, system):
    _, euroc_head, euroc_row = FORMATS[2]
    log = load(tmp_path, written(euroc_head, euroc_row))
    target = SYSTEMS[system]
    save_log(log, tmp_path / "out.csv", form, target)
    again = load_log(tmp_path / "out.csv", LogOverrides(target))
    again.wxyz[:] = target.map_to(log.system).rotations(again.wxyz)
    assert max_error(again) < 1e-12
    assert (again.stamps == log.stamps).all()
    assert target.map_to(log.system).vector(again.positions[0]) == (1, 2, 3)


def test_a_log_that_quatlab_wrote_opens_whole():
    log = load_log(Path(__file__).parent / "saved" / "log-1.csv")
    assert log.stamps.tolist() == [START, START + 1]
    assert log.wxyz[1].tolist() == [0.8, 0.0, 0.6, 0.0]
    assert log.positions[1].tolist() == [1.0, 2.0, 3.0]


@pytest.mark.parametrize(
    "row",
    ['"1,0{n}0",0.5,2,3', "1.0{n}0;0,5;2;3", "1 0{n}0;0,5;2;3", '"7,001,0{n}0",1,2,3', '"1,0{n}0.5",1,2,3'],
)
def test_thousands_marks_in_time(tmp_path, row):
    head = "time_ms,roll,pitch,yaw".replace(",", ";" if ";" in row else ",")
    lines = [head, *(row.format(n=n) for n in range(5))]
    assert load(tmp_path, "\n".join(lines)).duration == pytest.approx(0.04)


def test_time_that_cannot_be_read_is_said_to_be_missing(tmp_path):
    log = load(tmp_path, "time,roll,pitch,yaw\nnoon,1,2,3\nlater,2,3,4\n")
    assert any("“noon”" in note for note in log.notes)


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        ("time,roll,pitch\n0,1,2\n1,2,3", "time"),
        ("t,x,y,yaw\n0,1,2,0.1\n1,2,3,0.2", "x"),
        ("t,qx,qy,qz\n0,0.1,0.2,0.3\n1,0.1,0.2,0.4", "qx"),
        ("time,roll,pitch,yaw\n0,1,2,\n1,2,3,", "yaw"),
        ("t,X,Y,Z,W,P,R\n0,500,0,300,10,20,30\n1,501,0,300,11,20,30", "W, X, Y, Z"),
        (
            "%time,field.orientation.x,field.orientation.y,field.orientation.z\n1,0,0,0.5",
            "field.orientation.x",
        ),
    ],
)
def test_a_missing_column_does_not_make_the_rest_euler_angles(tmp_path, text, heading):
    with pytest.raises(InputError, match=f"“{heading}”"):
        load(tmp_path, text)


def test_tf_echo_output_is_read_with_its_translation(tmp_path):
    block = (
        "At time {t}\n- Translation: [1.0, 2.0, {n}]\n- Rotation: in Quaternion (xyzw) [{x}, {y}, {z}, {w}]\n"
        "- Rotation: in RPY (degree) [{roll}, {pitch}, {yaw}]\n- Matrix:\n  1 0 0 1\n  0 1 0 2\n  0 0 1 3"
    )
    log = load(tmp_path, written("", block))
    assert (log.system.name, log.skipped_count, log.duration) == ("ros", 0, pytest.approx(0.59))
    assert max_error(log) < 1e-12
    assert log.positions[-1].tolist() == [1, 2, 59]


def test_one_frame_of_many_in_tf_is_followed(tmp_path):
    item = "- header:\n    stamp:\n      sec: {sec}\n      nanosec: {nano}\n"
    item += "  child_frame_id: NAME\n  rotation:\n"
    base = item.replace("NAME", "base") + "    x: {x} # one\n    y: '{y}'\n    z: {z}\n    w: {w}\n"
    wheel = item.replace("NAME", "wheel") + "    x: 0\n    y: 1\n    z: 0\n    w: 0\n"
    log = load(tmp_path, written("", f"transforms:\n{base}{wheel}---\ntransforms:\n{wheel}---"))
    assert (len(log), log.skipped_count, log.duration) == (COUNT, 0, 0.59)
    assert max_error(log) < 1e-12
    assert log.notes[0].startswith("The track “base” was read")


def test_a_column_named_yaw_turns_about_the_up_axis(tmp_path):
    log = load(tmp_path, "t,roll,pitch,yaw\n0,0,0,90\n1,0,0,90\n")
    assert log.system.to_world.rotation(log.orientation_at(0)).as_axis_angle().axis == pytest.approx(
        (0, 1, 0)
    )


def test_a_short_title_does_not_choose_the_separator_for_rows_with_words(tmp_path):
    row = "{t};base_link;{x};{y};{z};{w}"
    log = load(tmp_path, "\n".join(written("Run 1\ntime;frame;qx;qy;qz;qw", row).splitlines()[:12]))
    assert (len(log), log.skipped_count, log.duration) == (10, 0, 0.09)


def test_numbered_axis_columns_are_not_an_axis_and_angle(tmp_path):
    log = load(tmp_path, "axis_0,axis_1,axis_2,qx,qy,qz,qw\n1,2,3,0,0,0,1\n")
    assert log.wxyz.tolist() == [[1, 0, 0, 0]]
