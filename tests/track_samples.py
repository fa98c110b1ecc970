"""Small logs in every binary format, of a motion whose rotations are known. Bags are written by rosbags."""

import io
import json
import struct
from functools import cache

import numpy as np
from rosbags import rosbag1, rosbag2
from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from scipy.spatial.transform import Rotation

START = 1_700_000_000  # Seconds.
STEP = 20_000_000  # Nanoseconds.
MOUNT = Rotation.from_euler("xyz", [10, 20, 30], degrees=True)
BAG_KINDS = ("ros1", "ros1 bz2", "ros1 lz4", "mcap", "mcap zstd", "sqlite", "sqlite message")


def motion(seconds):
    """A smooth tumble that never repeats."""
    t = np.asarray(seconds, float)
    return Rotation.from_euler(
        "zyx", np.stack([0.9 * t + np.sin(1.3 * t), 0.7 * np.sin(0.8 * t + 1), np.cos(2.1 * t)], axis=-1)
    )


def base_rotations(count):
    return motion(np.arange(count) * STEP / 1e9)


def wheel_rotations(count):
    return Rotation.from_euler("y", 0.1 * np.arange(count)[:, None])


@cache
def typestore(is_ros1):
    store = get_typestore(Stores.ROS1_NOETIC if is_ros1 else Stores.ROS2_HUMBLE)
    if is_ros1:
        definition = "geometry_msgs/TransformStamped[] transforms"
        store.register(get_types_from_msg(definition, "tf2_msgs/msg/TFMessage"))
    return store


def bag_messages(is_ros1, count, image_bytes):
    """Each message with its topic and row: two transforms, a static one, a pose, a path and an image."""
    types = typestore(is_ros1).types

    def make(name, *values):
        package, _, kind = name.partition("/")
        return types[f"{package}/msg/{kind}"](*values)

    def header(row, frame):
        stamp = make("builtin_interfaces/Time", *divmod(START * 10**9 + row * STEP, 10**9))
        return make("std_msgs/Header", *[row][:is_ros1], stamp, frame)

    def transform(row, parent, child, rotation, position):
        q = make("geometry_msgs/Quaternion", *rotation.as_quat())
        body = make("geometry_msgs/Transform", make("geometry_msgs/Vector3", *position), q)
        return make("geometry_msgs/TransformStamped", header(row, parent), child, body)

    yield "/tf_static", 0, make("tf2_msgs/TFMessage", [transform(0, "base_link", "camera", MOUNT, (0, 0, 1))])
    noise = np.random.default_rng(0)
    for row, (base, wheel) in enumerate(zip(base_rotations(count), wheel_rotations(count), strict=True)):
        transforms = [
            transform(row, "odom", "base_link", base, (row, 0, 0)),
            transform(row, "base_link", "wheel", wheel, (0, 1, 0)),
        ]
        yield "/tf", row, make("tf2_msgs/TFMessage", transforms)
        q = make("geometry_msgs/Quaternion", *(base * MOUNT).as_quat())
        pose = make("geometry_msgs/Pose", make("geometry_msgs/Point", 1, 2, 3), q)
        stamped = make("geometry_msgs/PoseStamped", header(row, "odom"), pose)
        yield "/pose", row, stamped
        if image_bytes:
            pixels = noise.integers(0, 256, image_bytes, np.uint8)
            yield "/image", row, make("sensor_msgs/CompressedImage", header(row, "camera"), "raw", pixels)
    yield "/plan", count, make("nav_msgs/Path", header(count, "odom"), [stamped])


def write_bag(folder, kind, count=50, image_bytes=0):
    """Write a bag of one of BAG_KINDS, and give the path of the file that holds its messages."""
    container, _, compression = kind.partition(" ")
    is_ros1 = container == "ros1"
    store = typestore(is_ros1)
    if is_ros1:
        writer = rosbag1.Writer(folder / "run.bag")
        writer.chunk_threshold = 4000
        if compression:
            writer.set_compression(writer.CompressionFormat[compression.upper()])
    else:
        plugin = rosbag2.StoragePlugin["MCAP" if container == "mcap" else "SQLITE3"]
        writer = rosbag2.Writer(folder / "run", version=9, storage_plugin=plugin)
        if compression:
            mode = rosbag2.CompressionMode["MESSAGE" if compression == "message" else "STORAGE"]
            writer.set_compression(mode, rosbag2.CompressionFormat.ZSTD)
    serialize = store.serialize_ros1 if is_ros1 else store.serialize_cdr
    connections = {}
    with writer:
        for topic, row, message in bag_messages(is_ros1, count, image_bytes):
            if topic not in connections:
                connections[topic] = writer.add_connection(topic, message.__msgtype__, typestore=store)
            recorded = (START + 1) * 10**9 + row * STEP  # Later than the header's stamp.
            writer.write(connections[topic], recorded, serialize(message, message.__msgtype__))
    return next(path for path in folder.rglob("run*") if path.suffix in (".bag", ".mcap", ".db3"))


def ulog_bytes(count=50):
    """A ULog with a gyroscope's topic, a set point's, and two instances of the attitude."""

    def message(kind, body):
        return struct.pack("<HB", len(body), ord(kind)) + body

    parts = [
        b"ULog\x01\x12\x35\x01" + bytes(8),
        message("B", bytes(40)),
        message("F", b"sensor_gyro:uint64_t timestamp;float[3] xyz;"),
        message("F", b"vehicle_attitude_setpoint:uint64_t timestamp;float[4] q_d;"),
        message("F", b"vehicle_attitude:uint64_t timestamp;float[4] q;float[4] delta_q_reset;"),
        message("A", b"\0\0\0sensor_gyro"),
        message("A", b"\0\1\0vehicle_attitude_setpoint"),
        message("A", b"\0\2\0vehicle_attitude"),
        message("A", b"\1\3\0vehicle_attitude"),
    ]
    for row, (base, wheel) in enumerate(zip(base_rotations(count), wheel_rotations(count), strict=True)):
        time = 5_000_000 + row * STEP // 1000
        parts += [
            message("D", struct.pack("<HQ3f", 0, time, 1, 2, 3)),
            message("D", struct.pack("<HQ4f", 1, time, *wheel.as_quat(scalar_first=True))),
            message("D", struct.pack("<HQ8f", 2, time, *base.as_quat(scalar_first=True), 1, 0, 0, 0)),
            message("D", struct.pack("<HQ8f", 3, time, *wheel.as_quat(scalar_first=True), 1, 0, 0, 0)),
        ]
    return b"".join(parts)


def npy_bytes(array):
    file = io.BytesIO()
    np.save(file, array, allow_pickle=True)
    return file.getvalue()


def pose_matrices(count):
    poses = np.tile(np.eye(4), (count, 1, 1))
    poses[:, :3, :3] = base_rotations(count).as_matrix()
    poses[:, 0, 3] = np.arange(count)
    return poses


def nerf_bytes(count=5):
    frames = [{"file_path": "./r_0", "transform_matrix": pose.tolist()} for pose in pose_matrices(count)]
    return json.dumps({"camera_angle_x": 0.69, "frames": frames}, indent=1).encode()


def sto_bytes(count=5):
    lines = [
        "DataRate=50.0",
        "DataType=Quaternion",
        "version=3",
        "endheader",
        "time\tpelvis_imu\tfemur_r_imu",
    ]
    for row, rotations in enumerate(zip(base_rotations(count), wheel_rotations(count), strict=True)):
        cells = [",".join(map(str, rotation.as_quat(scalar_first=True))) for rotation in rotations]
        lines.append("\t".join([str(row / 50), *cells]))
    return "\n".join([*lines, ""]).encode()
