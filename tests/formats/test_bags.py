"""ROS bags and PX4 flight logs."""

import io
import shutil
import sqlite3
import struct
import sys
import tracemalloc
import zlib
from contextlib import closing

import numpy as np
import pytest
from pyulog import ULog
from rosbags import rosbag2
from rosbags.typesys import get_types_from_msg
from scipy.spatial.transform import Rotation

from quatlab import read_log
from quatlab.formats.track_files.ros_records import Topic
from quatlab.formats.track_files.ros_types import UnreadTypeError, message_type
from quatlab.loaders.loader import LoadOptions
from quatlab.loaders.registry import load_in_steps_as
from tests.track_samples import (
    BAG_KINDS,
    MOUNT,
    START,
    bag_messages,
    base_rotations,
    typestore,
    ulog_bytes,
    wheel_rotations,
    write_bag,
)

TRACKS = ("/tf odom->base_link", "/tf base_link->wheel", "/pose", "/tf_static base_link->camera")


def error_of(log, expected):
    return (Rotation.from_quat(log.xyzw) * expected.inv()).magnitude().max()


@pytest.mark.parametrize("kind", BAG_KINDS)
def test_a_bag_lists_its_tracks_and_gives_any_of_them(tmp_path, kind):
    path = write_bag(tmp_path, kind)
    first = read_log(path)
    assert first.tracks == TRACKS
    assert error_of(first, base_rotations(50)) < 1e-12
    assert first.seconds - START == pytest.approx(np.arange(50) * 0.02, abs=1e-6)
    assert first.positions[:, 0].tolist() == list(range(50))
    assert (first.system, first.axes_source) == ("ros", "recognised")
    assert "“/pose”" in first.notes[-1]
    assert "list of poses" in first.notes[0]
    assert "“/plan”" in first.notes[0]
    assert error_of(read_log(path, "/POSE"), base_rotations(50) * MOUNT) < 1e-12
    with pytest.raises(ValueError, match=r"no track “/odom”: it has “/tf odom->base_link”"):
        read_log(path, "/odom")


def test_a_track_relative_to_another_follows_the_tree_of_frames(tmp_path):
    path = write_bag(tmp_path, "mcap")
    wheel = read_log(path, "/tf base_link->wheel", relative_to="/tf_static base_link->camera")
    assert error_of(wheel, MOUNT.inv() * wheel_rotations(50)) < 1e-12
    assert wheel.positions[7] == pytest.approx(MOUNT.inv().apply([0, 1, -1]))
    assert (
        error_of(read_log(path, "/pose", relative_to="/tf_static base_link->camera"), Rotation.identity())
        < 1e-12
    )
    camera = read_log(path, "/tf_static base_link->camera", relative_to="/tf base_link->wheel")
    assert error_of(camera, wheel_rotations(50).inv() * MOUNT) < 1e-12


@pytest.mark.parametrize("kind", BAG_KINDS)
def test_a_truncated_bag_gives_its_first_rows_and_says_so(tmp_path, kind):
    path = write_bag(tmp_path, kind, count=400, image_bytes=6000)
    data = path.read_bytes()
    path.write_bytes(data[: int(0.7 * len(data))])
    log = read_log(path, "/pose")
    assert 100 < len(log.xyzw) < 400
    assert error_of(log, base_rotations(len(log.xyzw)) * MOUNT) < 1e-12
    assert "truncated" in log.notes[0]


@pytest.mark.parametrize("kind", ["ros1", "ros1 lz4", "mcap", "mcap zstd", "sqlite"])
def test_memory_does_not_grow_with_other_topics(tmp_path, kind):
    path = write_bag(tmp_path, kind, count=60, image_bytes=400_000)
    read_log(path, "/pose")  # The first reading imports and compiles.
    tracemalloc.start()
    read_log(path, "/pose")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < path.stat().st_size / 8


def test_reading_a_bag_reports_progress(tmp_path):
    fractions = list(load_in_steps_as(write_bag(tmp_path, "ros1", count=500), "log", LoadOptions()))
    assert len(fractions) > 8
    assert fractions == sorted(fractions)
    assert fractions[0] < 0.1 < 0.8 < fractions[-1] <= 1


def test_a_ros_2_bag_opens_by_its_folder_and_names_a_missing_part(tmp_path):
    path = write_bag(tmp_path, "sqlite")
    index = path.with_name("metadata.yaml")
    shutil.copy(path, path.with_name("run_1.db3"))
    index.write_text(
        index.read_text().replace(f"- {path.name}", f"- {path.name}\n  - run_1.db3\n  - run_2.db3")
    )
    for opened in (path.parent, index):
        log = read_log(opened, "/pose")
        assert len(log.xyzw) == 100
        assert "“run_2.db3”" in log.notes[0]


def test_an_older_bag_with_no_definitions_uses_the_standard_types(tmp_path):
    path = write_bag(tmp_path, "sqlite")
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("DROP TABLE message_definitions")
    assert read_log(path).tracks == TRACKS


@pytest.mark.parametrize(
    "field", ["geometry_msgs/Quaternion[99999999] q", "geometry_msgs/Quaternion __init__", "Loop q"]
)
def test_a_definition_that_is_not_plain_never_reaches_the_code_generator(field):
    quaternion = "MSG: geometry_msgs/Quaternion\nfloat64 x\nfloat64 y\nfloat64 z\nfloat64 w\n"
    with pytest.raises(UnreadTypeError):
        message_type(Topic("/t", "own/Loop", "ros1", f"{field}\n{'=' * 80}\n{quaternion}"))


def write_messages(folder, messages):
    """An MCAP of these pairs of a topic and a message."""
    store = typestore(is_ros1=False)
    connections = {}
    with rosbag2.Writer(folder / "own", version=9, storage_plugin=rosbag2.StoragePlugin.MCAP) as writer:
        for time, (topic, message) in enumerate(messages, 1):
            if topic not in connections:
                connections[topic] = writer.add_connection(topic, message.__msgtype__, typestore=store)
            writer.write(connections[topic], time, store.serialize_cdr(message, message.__msgtype__))
    return folder / "own"


def test_two_bodies_on_one_topic_are_two_tracks(tmp_path):
    tf_messages = [message for topic, _, message in bag_messages(False, 9, 0) if topic == "/tf"]
    path = write_messages(
        tmp_path, [("/tags", each) for message in tf_messages for each in message.transforms]
    )
    first = read_log(path, "/tags")
    assert error_of(first, base_rotations(9)) < 1e-12
    assert "“/tags base_link->wheel”" in first.notes[0]
    assert error_of(read_log(path, "/tags base_link->wheel"), wheel_rotations(9)) < 1e-12


def test_a_px4_topic_is_read_and_a_raw_imu_is_not_the_default(tmp_path):
    store = typestore(is_ros1=False)
    store.register(get_types_from_msg("uint64 timestamp\nfloat32[4] q", "px4_msgs/msg/VehicleAttitude"))
    attitude = store.types["px4_msgs/msg/VehicleAttitude"](7, MOUNT.as_quat(scalar_first=True).astype("f4"))
    empty = store.types["geometry_msgs/msg/Quaternion"](0, 0, 0, 0)
    log = read_log(write_messages(tmp_path, [("/raw", empty), ("/attitude", attitude)]))
    assert (log.tracks, log.system, log.seconds.tolist()) == (("/attitude", "/raw"), "ned", [7e-6])
    assert error_of(log, MOUNT) < 1e-6


def test_a_type_that_is_defined_in_idl():
    definition = f"""{"=" * 80}
IDL: own/msg/Turn
#include "geometry_msgs/msg/Quaternion.idl"
module own {{ module msg {{ struct Turn {{ geometry_msgs::msg::Quaternion q; }}; }}; }};
{"=" * 80}
IDL: geometry_msgs/msg/Quaternion
module geometry_msgs {{ module msg {{ struct Quaternion {{ double x; double y; double z; double w; }}; }}; }};
"""
    found = message_type(Topic("/t", "own/msg/Turn", "cdr", definition, is_idl=True))
    assert found.poses(b"\0\1\0\0" + struct.pack("<4d", 1, 2, 3, 4))[0].wxyz == (4, 1, 2, 3)


@pytest.mark.parametrize("cut", [2, 20, 3000])
def test_a_cut_page_of_sqlite_gives_no_wrong_row(tmp_path, cut):
    path = write_bag(tmp_path, "sqlite", count=200)
    path.write_bytes(path.read_bytes()[:-cut])
    log = read_log(path, "/pose")
    assert error_of(log, base_rotations(len(log.xyzw)) * MOUNT) < 1e-12
    assert "truncated" in log.notes[0]


def test_an_mcap_that_fails_its_checksum_says_so(tmp_path):
    path = write_bag(tmp_path, "mcap")
    data = bytearray(path.read_bytes())
    chunk = 8
    while data[chunk] != 6:
        chunk += 9 + struct.unpack_from("<Q", data, chunk + 1)[0]
    (size,) = struct.unpack_from("<Q", data, chunk + 25)
    checksum = zlib.crc32(data[chunk + 49 : chunk + 49 + size])
    for stored, is_damaged in ((checksum, False), (checksum ^ 1, True)):
        struct.pack_into("<I", data, chunk + 33, stored)
        path.write_bytes(data)
        assert ("checksum" in read_log(path, "/pose").notes[0]) == is_damaged


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    (tmp_path / "flight.ulg").write_bytes(ulog_bytes())
    paths = [write_bag(tmp_path, "ros1"), tmp_path / "flight.ulg"]
    monkeypatch.setitem(sys.modules, "rosbags", None)
    monkeypatch.setitem(sys.modules, "pyulog", None)
    for path in paths:
        with pytest.raises(ValueError, match=r"quatlab\[logs\]"):
            read_log(path)


def test_a_ulog_reads_as_pyulog_reads_the_whole_of_it(tmp_path):
    path = tmp_path / "flight.ulg"
    path.write_bytes(ulog_bytes())
    log = read_log(path)
    assert log.tracks == ("vehicle_attitude", "vehicle_attitude_1", "vehicle_attitude_setpoint")
    assert log.system == "ned"
    assert error_of(log, base_rotations(50)) < 1e-6
    whole = ULog(io.BytesIO(ulog_bytes())).get_dataset("vehicle_attitude", 1).data
    second = read_log(path, "vehicle_attitude_1")
    assert second.xyzw[:, 1] == pytest.approx(whole["q[2]"], abs=1e-6)
    assert second.seconds == pytest.approx(whole["timestamp"] / 1e6)
    error = read_log(path, "vehicle_attitude", relative_to="vehicle_attitude_setpoint")
    assert error_of(error, wheel_rotations(50).inv() * base_rotations(50)) < 1e-6


def test_a_cut_or_damaged_ulog_gives_the_rows_that_it_has(tmp_path):
    path = tmp_path / "flight.ulg"
    data = ulog_bytes()
    path.write_bytes(data[:-60])
    cut = read_log(path, "vehicle_attitude")
    assert len(cut.xyzw) == 49
    assert "truncated" in cut.notes[0]
    boundary = len(ulog_bytes(20))
    path.write_bytes(data[:boundary] + bytes(333) + data[boundary:])
    damaged = read_log(path, "vehicle_attitude")
    assert error_of(damaged, base_rotations(50)) < 1e-6
    assert "333 bytes" in damaged.notes[0]
    path.write_bytes(data[:16] + b"\2\0Zzz" + data[16:])  # A kind of message from a later version.
    assert read_log(path, "vehicle_attitude").notes == ()
