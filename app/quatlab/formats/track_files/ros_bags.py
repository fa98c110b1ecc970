"""The tracks of ROS 1 and ROS 2 bags. Only the wanted ones' rows are kept, and other topics are skipped."""

import re
from array import array
from collections.abc import Collection, Generator, Iterator
from dataclasses import dataclass, field
from math import nan
from pathlib import Path, PureWindowsPath

import numpy as np

from quatlab.errors import InputError, errors_prefixed_with
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.track_names import listed, printable_name
from quatlab.formats.progress import part_of_work
from quatlab.formats.text import open_for_reading, read_text
from quatlab.formats.track_files import mcap, ros1_bag, ros2_sqlite
from quatlab.formats.track_files.checked_rows import check_row_count, checked_log
from quatlab.formats.track_files.extras import require_logs_extra
from quatlab.formats.track_files.ros_records import CutShortError, DamageError, Message, Topic, Wants
from quatlab.formats.track_files.ros_types import (
    PX4_PACKAGE,
    ZSTD_MAGIC,
    MessageType,
    Pose,
    UnreadTypeError,
    message_type,
)
from quatlab.formats.track_files.track_set import (
    TrackSet,
    TrackSetLoading,
    is_wanted,
    refuse_column_overrides,
)
from quatlab.notation.systems import SYSTEMS
from quatlab.recordings.log import Log
from quatlab.recordings.relative import Frames

INDEX_NAME = "metadata.yaml"
INDEX_START = b"rosbag2_bagfile_information"
MAX_INDEX_BYTES = 2**24
MAX_TOPICS = 10_000
MAX_TRACKS = 10_000
MAX_STAMP = 2**62
RECORDS_PER_STEP = 200


@dataclass
class _Track:
    """A track's description, and its rows if they are wanted."""

    topic: Topic
    frames: Frames
    is_kept: bool
    begins_empty: bool  # Whether its first quaternion is zero, as a raw IMU's all are.
    other_frames: dict[str, None] = field(default_factory=dict)  # The tracks that were split from it.
    count: int = 0
    numbers: "array[float]" = field(default_factory=lambda: array("d"))  # w, x, y, z and a position.
    stamps: "array[int]" = field(default_factory=lambda: array("q"))
    unstamped_count: int = 0
    has_positions: bool = False

    def add(self, pose: Pose, recorded: int) -> None:
        self.count += 1
        if not self.is_kept:
            return
        check_row_count(self.count)
        self.numbers.extend((*pose.wxyz, *(pose.position or (nan, nan, nan))))
        self.stamps.append(min(max(pose.stamp or recorded, -MAX_STAMP), MAX_STAMP))
        self.unstamped_count += not pose.stamp
        self.has_positions |= pose.position is not None


@dataclass
class _TopicState:
    message_type: MessageType | None  # None if it holds no track.
    is_read_in_full: bool = False
    is_named: bool = False  # Whether a message has shown its tracks.
    damaged_count: int = 0


def read_bag(path: Path, wanted: Collection[str], overrides: LogOverrides) -> TrackSetLoading:
    """Read a bag: one file, or a ROS 2 bag's folder or metadata.yaml."""
    if path.is_dir():
        path = path / INDEX_NAME
    collector = _Collector(wanted)
    with open_for_reading(path) as file:
        require_logs_extra("rosbags", "a ROS bag")
        refuse_column_overrides(overrides)
        is_index = INDEX_START in file.read(256).replace(b"\0", b"")
        file.seek(0)
        parts = _listed_files(path, read_text(file, MAX_INDEX_BYTES), collector.notes) if is_index else [path]
    for index, part in enumerate(parts):
        steps = _read_file(part, collector, f"Its part {part.name}" if is_index else "It")
        yield from part_of_work(steps, index / len(parts), (index + 1) / len(parts))
    with errors_prefixed_with(path.name):
        return collector.track_set()


def _listed_files(index: Path, text: str, notes: list[str]) -> list[Path]:
    """The files that a ROS 2 bag's index lists, and that are beside it."""
    names = re.findall(
        r"""^\s*-\s*(?:path:\s*)?["']?(.+\.(?:db3|mcap)(?:\.zstd)?)["']?\s*$""", text, re.MULTILINE
    )
    paths = list(
        dict.fromkeys(index.parent / PureWindowsPath(printable_name(name, 250)).name for name in names)
    )
    missing = [path.name for path in paths if not path.is_file()]
    if len(missing) == len(paths):
        raise InputError("None of the files that it lists is beside it: open the .mcap or .db3 itself.")
    if missing:
        notes.append(f"Part of the bag is missing, and so are its rows: {listed(missing)}.")
    return [path for path in paths if path.is_file()]


def _read_file(path: Path, collector: "_Collector", subject: str) -> Generator[float, None, None]:
    """Give one file's messages to the collector, as far as they can be read."""
    try:
        for count, (fraction, message) in enumerate(_messages(path, collector)):
            if message:
                collector.add(message)
            if count % RECORDS_PER_STEP == 0:
                yield fraction
    except CutShortError:
        collector.notes.append(f"{subject} is truncated: the rows before the cut were read.")
    except DamageError:
        collector.notes.append(f"{subject} is truncated or damaged: the rows before that place were read.")


def _messages(path: Path, collector: "_Collector") -> Iterator[tuple[float, Message | None]]:
    """The fraction done, with each wanted message or else None."""
    wants: Wants = collector.wants
    with open_for_reading(path) as file:
        start = file.read(16)
        file.seek(0)
        if start.startswith(ZSTD_MAGIC):
            raise InputError(
                "It is compressed as a whole: unpack it with “zstd -d”, and open what that gives."
            )
        if start == ros2_sqlite.MAGIC:
            collector.format = "ROS 2 bag"
            yield from ros2_sqlite.read_messages(path, wants)
            return
        is_ros1 = start.startswith(b"#ROSBAG")
        collector.format = "ROS 1 bag" if is_ros1 else "MCAP"
        size = max(path.stat().st_size, 1)
        messages = (
            ros1_bag.read_messages(file, wants)
            if is_ros1
            else mcap.read_messages(file, wants, collector.notes)
        )
        for count, message in enumerate(messages):
            if count % RECORDS_PER_STEP == 0:  # Asking is a system call.
                fraction = min(file.tell() / size, 1)
            yield fraction, message


class _Collector:
    """Sorts messages into tracks."""

    def __init__(self, wanted: Collection[str]) -> None:
        self.format = ""
        self.notes: list[str] = []
        self._wanted = wanted
        self._topics: dict[Topic, _TopicState] = {}
        self._tracks: dict[str, _Track] = {}
        self._unread: dict[str, list[str]] = {}  # Topics that may hold orientations, by why each is unread.

    def wants(self, topic: Topic) -> bool:
        """Of a topic that is not wanted, one message is enough to name its tracks. /tf needs them all."""
        state = self._topics.get(topic) or self._add_topic(topic)
        return state.message_type is not None and (state.is_read_in_full or not state.is_named)

    def _add_topic(self, topic: Topic) -> _TopicState:
        if len(self._topics) >= MAX_TOPICS:
            raise InputError(f"It has more than the limit of {MAX_TOPICS:,} topics.")
        state = self._topics[topic] = _TopicState(None)
        name = printable_name(topic.name)
        try:
            found = message_type(topic)
            if found and found.holds_only_lists:
                raise UnreadTypeError("each message is a list of poses, and not one over time")
        except UnreadTypeError as error:
            self._unread.setdefault(str(error), []).append(name)
            return state
        if found and found.holds_poses:
            state.message_type = found
            first_words = [typed.strip().partition(" ")[0] for typed in self._wanted]
            state.is_read_in_full = found.may_change_frames or is_wanted(name.partition(" ")[0], first_words)
        return state

    def add(self, message: Message) -> None:
        state = self._topics[message.topic]
        try:
            poses = state.message_type.poses(message.data) if state.message_type else []
        except Exception:  # rosbags raises whatever its decoder ran into.
            state.damaged_count += 1
            return
        state.is_named = True
        for pose in poses:
            name = printable_name(f"{message.topic.name} {pose.label}") or "unnamed"
            frames = Frames(printable_name(pose.parent_frame), printable_name(pose.child_frame))
            first = self._tracks.get(name)
            if first and first.frames != frames:  # Another body, or another world, on the same topic.
                name = printable_name(f"{name} {frames.parent}->{frames.child}")
                first.other_frames[name] = None
            if name not in self._tracks:
                if len(self._tracks) >= MAX_TRACKS:
                    raise InputError(f"It has more than the limit of {MAX_TRACKS:,} tracks.")
                is_kept = is_wanted(name, self._wanted)
                self._tracks[name] = _Track(message.topic, frames, is_kept, begins_empty=not any(pose.wxyz))
            self._tracks[name].add(pose, message.stamp)

    def track_set(self) -> TrackSet:
        """The tracks in the order that they appear, but with the static and the empty ones last."""
        notes = list(self.notes)
        for reason, topics in self._unread.items():
            notes.append(f"Not read, because {reason}: {listed(list(dict.fromkeys(topics)))}.")
        for topic, state in self._topics.items():
            if state.damaged_count:
                name = printable_name(topic.name)
                notes.append(f"Damaged messages of “{name}” were skipped: {state.damaged_count:,}.")
        if not self._tracks:
            raise InputError(" ".join(["None of its topics holds an orientation.", *notes[:1]]))
        names = sorted(
            self._tracks,
            key=lambda name: (self._tracks[name].begins_empty, _is_static(self._tracks[name].topic)),
        )
        logs = {name: self._log(name, track) for name, track in self._tracks.items() if track.is_kept}
        # Where a transform and another topic give the same frame, the transform is the one to follow.
        frames = {
            name: self._tracks[name].frames for name in sorted(names, key=lambda name: "->" not in name)
        }
        return TrackSet(names, logs, frames, tuple(notes))

    def _log(self, name: str, track: _Track) -> Log:
        numbers = np.frombuffer(track.numbers).reshape(-1, 7)
        clock = "their headers' stamps"
        notes = []
        if track.unstamped_count == track.count:
            clock = "the times of recording"
        elif track.unstamped_count:
            notes.append(f"Rows with no stamp have the time of recording instead: {track.unstamped_count:,}.")
        if track.other_frames:
            notes.append(
                f"Its topic's rows in other frames are other tracks: {listed(list(track.other_frames))}."
            )
        if _is_static(track.topic) and (numbers[:, :4] != numbers[0, :4]).any():
            notes.append(f"“{name}” is static, but changes. For other tracks, its last value always holds.")
        is_ned = track.frames.parent.endswith("_ned") or track.topic.type_name.startswith(PX4_PACKAGE)
        log = Log(
            "",
            numbers[:, :4],
            np.frombuffer(track.stamps, np.int64),
            numbers[:, 4:] if track.has_positions else None,
            format=self.format,
            read_as=f"the quaternions of {name} ({printable_name(track.topic.type_name)}), at {clock}",
            notes=tuple(notes),
            system=SYSTEMS["ned" if is_ned else "ros"],
            axes_source="recognised",
            body_system=SYSTEMS["opencv"] if "optical" in track.frames.child else None,
            track=name,
            is_static=_is_static(track.topic),
        )
        return checked_log(log)


def _is_static(topic: Topic) -> bool:
    return topic.name.endswith("tf_static")
