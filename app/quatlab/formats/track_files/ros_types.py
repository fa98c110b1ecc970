"""Finding the orientations in a ROS message type, and decoding its messages with rosbags."""

import io
import re
from collections.abc import Iterator
from functools import cache, lru_cache, reduce
from typing import Any, NamedTuple

from quatlab.formats.track_files.ros_records import MAX_RECORD_BYTES, Topic, decompressed
from quatlab.rotation import Vector

QUATERNION = "geometry_msgs/msg/Quaternion"
STAMPED_TRANSFORM = "geometry_msgs/msg/TransformStamped"
PX4_PACKAGE = "px4_msgs/"
PX4_QUATERNIONS = ("q", "q_d")  # Arrays of four, with w first.
ZSTD_MAGIC = b"\x28\xb5\x2f\xfd"
PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*(/[A-Za-z][A-Za-z0-9_]*)*")
MAX_DEFINITION_LENGTH = 200_000
MAX_FIELDS = 20_000  # Of one message, with nested types and fixed arrays of them written out.
MAX_TYPE_DEPTH = 30
POSITION_FIELDS = ("position", "translation")


class UnreadTypeError(Exception):
    """A topic's messages cannot be decoded. The text says why, as a few words."""


class Pose(NamedTuple):
    """One orientation in a message."""

    label: str  # What follows the topic in its track's name. Empty if it is the topic's only one.
    stamp: int  # Nanoseconds, or 0 if the message has none.
    wxyz: tuple[float, float, float, float]
    position: Vector | None
    parent_frame: str
    child_frame: str


class MessageType:
    """A type of message, and the places in it that hold orientations."""

    def __init__(self, type_name: str, encoding: str, definition: str, is_idl: bool) -> None:
        from rosbags.typesys import Stores, get_typestore
        from rosbags.typesys.msg import normalize_msgtype

        self._name = normalize_msgtype(type_name)
        self._is_ros1 = encoding == "ros1"
        self._types = _parse_definition(self._name, definition, is_idl) if definition else _standard_types()
        if self._name not in self._types:
            raise UnreadTypeError("its type is not defined in the bag")
        self._used_types: dict[str, Any] = {}
        self._field_count = 0
        found = list(self._find_quaternions(self._name, (), is_in_list=False))
        self._paths = [path for path, is_in_list in found if not is_in_list]
        self.is_transform_list = self._is_transform_list()
        self.may_change_frames = self.is_transform_list or self._name == STAMPED_TRANSFORM
        self.holds_poses = bool(self._paths) or self.is_transform_list
        self.holds_only_lists = bool(found) and not self.holds_poses
        if self.holds_poses:
            self._store = get_typestore(Stores.EMPTY)
            self._store.register(self._used_types)

    def poses(self, data: bytes) -> list[Pose]:
        """The orientations in a message. Raises whatever rosbags does for a damaged one."""
        if not self._is_ros1 and data.startswith(ZSTD_MAGIC):  # ROS 2 can compress each message.
            data = decompressed(io.BytesIO(data), len(data), "zstd").read(MAX_RECORD_BYTES)
        decode = self._store.deserialize_ros1 if self._is_ros1 else self._store.deserialize_cdr
        message: Any = decode(data, self._name)
        if self.is_transform_list:
            poses = [_pose(transform, ("transform", "rotation"), "") for transform in message.transforms]
            return [pose._replace(label=f"{pose.parent_frame}->{pose.child_frame}") for pose in poses]
        return [_pose(message, path, ".".join(path) if len(self._paths) > 1 else "") for path in self._paths]

    def _is_transform_list(self) -> bool:
        kind, details = dict(self._types[self._name][1]).get("transforms", (None, None))
        return kind is not None and kind.name == "SEQUENCE" and details[0][1] == STAMPED_TRANSFORM

    def _find_quaternions(
        self, type_name: str, path: tuple[str, ...], is_in_list: bool
    ) -> Iterator[tuple[tuple[str, ...], bool]]:
        """The path of fields to each quaternion, and whether it lies in a list.

        rosbags writes Python from a type's names, so this also checks that each is a plain identifier.
        Constants, which may hold any text, are dropped.
        """
        if len(path) > MAX_TYPE_DEPTH or type_name not in self._types:
            raise UnreadTypeError("the definition of its type is incomplete")
        fields = self._types[type_name][1]
        self._used_types[type_name] = ([], fields)
        if type_name == QUATERNION:
            yield path, is_in_list
        for name, (kind, details) in fields:
            is_list = kind.name in ("ARRAY", "SEQUENCE")
            item_kind, item = details[0] if is_list else (kind, details)
            item_name = item if item_kind.name == "NAME" else item[0]
            is_unrolled = kind.name == "ARRAY" and (item_kind.name == "NAME" or item_name == "string")
            self._field_count += details[1] if is_unrolled else 1
            are_plain = all(PLAIN_NAME.fullmatch(text) for text in (type_name, item_name, name))
            has_whole_size = not is_list or (type(details[1]) is int and details[1] >= 0)
            if not are_plain or "/" in name or not has_whole_size or self._field_count > MAX_FIELDS:
                raise UnreadTypeError("the definition of its type is not valid")
            is_four = kind.name == "ARRAY" and details[1] == 4
            if type_name.startswith(PX4_PACKAGE) and name in PX4_QUATERNIONS and is_four:
                yield (*path, name), is_in_list
            if item_kind.name == "NAME":
                yield from self._find_quaternions(item, (*path, name), is_in_list or is_list)


def message_type(topic: Topic) -> MessageType | None:
    """A topic's type, or None if it plainly holds no orientation. Raises UnreadTypeError."""
    if topic.encoding not in ("ros1", "cdr"):
        raise UnreadTypeError("its messages are not in a ROS encoding")
    is_px4 = topic.type_name.startswith(PX4_PACKAGE)
    if topic.definition and "Quaternion" not in topic.definition + topic.type_name and not is_px4:
        return None
    try:
        return _cached_type(topic.type_name, topic.encoding, topic.definition, topic.is_idl)
    except UnreadTypeError:
        raise
    except Exception:  # rosbags raises whatever its parser ran into.
        raise UnreadTypeError("the definition of its type is not valid") from None


_cached_type = lru_cache(maxsize=64)(MessageType)


@cache
def _standard_types() -> dict[str, Any]:
    """ROS 2's own types, for the older bags that define none."""
    from rosbags.typesys import Stores, get_typestore

    return dict(get_typestore(Stores.ROS2_HUMBLE).fielddefs)


def _parse_definition(type_name: str, definition: str, is_idl: bool) -> dict[str, Any]:
    from rosbags.typesys import get_types_from_idl, get_types_from_msg

    if len(definition) > MAX_DEFINITION_LENGTH:
        raise UnreadTypeError("the definition of its type is too long")
    types = {
        name: value for name, value in _standard_types().items() if name.startswith("builtin_interfaces/")
    }
    if not is_idl:
        return types | get_types_from_msg(definition, type_name)
    for part in re.split(r"={80}\nIDL: .*\n", definition):
        if part.strip():
            without_includes = re.sub(r"(?m)^\s*#include.*$", "", part)  # Each is a part here already.
            types |= get_types_from_idl(without_includes)
    return types


def _pose(message: Any, path: tuple[str, ...], label: str) -> Pose:
    """The quaternion at a path, with the position beside it, and the nearest header's stamp and frames."""
    parts = [reduce(getattr, path[:length], message) for length in range(len(path) + 1)]
    q = parts[-1]
    if not hasattr(q, "w"):  # PX4's, with time in microseconds.
        w, x, y, z = map(float, q)
        return Pose(label, 1000 * int(getattr(parts[-2], "timestamp", 0)), (w, x, y, z), None, "", "")
    wxyz = (float(q.w), float(q.x), float(q.y), float(q.z))
    owner = parts[-2] if path else q
    covariance = getattr(owner, "orientation_covariance", None)
    if covariance is not None and len(covariance) and covariance[0] == -1:  # An IMU's sign for "no estimate".
        wxyz = (0.0, 0.0, 0.0, 0.0)
    position = None
    for name in POSITION_FIELDS:
        point: Any = getattr(owner, name, None)
        if hasattr(point, "z"):
            position = (float(point.x), float(point.y), float(point.z))
    stamped = next(
        (part for part in reversed(parts) if hasattr(getattr(part, "header", None), "stamp")), None
    )
    if stamped is None:
        return Pose(label, 0, wxyz, position, "", "")
    header = stamped.header
    stamp = int(header.stamp.sec) * 10**9 + int(header.stamp.nanosec)
    # An IMU's frame_id is the sensor's own, and its world has no name.
    parent = "" if covariance is not None else str(getattr(header, "frame_id", ""))
    child = str(getattr(stamped, "child_frame_id", ""))
    return Pose(label, stamp, wxyz, position, parent.lstrip("/"), child.lstrip("/"))
