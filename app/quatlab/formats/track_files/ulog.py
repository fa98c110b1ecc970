"""The tracks of a PX4 flight log.

pyulog reads a whole file in one call, and is silent about a cut. So the messages are first gone through
here, with progress, and pyulog decodes a copy that has only the wanted topic.
"""

import io
import mmap
import re
import struct
import sys
from collections.abc import Collection, Generator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.track_names import printable_name, unique_names
from quatlab.formats.text import open_for_reading
from quatlab.formats.track_files.checked_rows import check_row_count, checked_log
from quatlab.formats.track_files.extras import require_logs_extra
from quatlab.formats.track_files.track_set import (
    TrackSet,
    TrackSetLoading,
    is_wanted,
    refuse_column_overrides,
)
from quatlab.notation.systems import SYSTEMS
from quatlab.recordings.log import Log

FILE_HEADER = b"ULog\x01\x12\x35\x01" + bytes(8)
MESSAGE_HEADER = struct.Struct("<HB")  # Its size and its kind.
FLAGS, FORMAT, SUBSCRIPTION, DATA, DROPOUT = b"BFADO"
KINDS = frozenset(b"BFIMPQARDLCSO")
QUATERNION_FIELD = re.compile(
    r"(?:float|double)\[4\] (q|q_d|q_target|q_att\w*|q_sensor|att_q|quat|quaternion);"
)
ESTIMATOR_STATES = re.compile(r"estimator_stat(?:us|es):.*\bfloat\[\d\d\] (states);")
POSITION_FIELDS = (("x", "y", "z"), ("position[0]", "position[1]", "position[2]"))
PLAIN_FORMAT = re.compile(r"[\w/-]+:(?:[\w/-]+(?:\[[0-9]{1,5}\])? \w+(?:;|$))+", re.ASCII)
PRIMITIVE_TYPE = re.compile(r"u?int(?:8|16|32|64)_t|float|double|bool|char")
MAIN_TOPIC = "vehicle_attitude"
MAX_FIELDS = 2**16  # A message has no more bytes than this.
MAX_MICROSECONDS = 4 * 10**15
BYTES_PER_STEP = 2**19


@dataclass
class _Subscription:
    """One instance of a topic."""

    topic: str
    fields: dict[str, str]  # The field of each of its tracks, by the track's name.
    messages: bytearray | None  # Its own message and its data's, if it is wanted.
    size: int = 0  # Of its data messages.
    count: int = 0


@dataclass
class _Contents:
    """What going through the file has found."""

    formats: dict[str, str] = field(default_factory=dict)
    subscriptions: dict[int, _Subscription] = field(default_factory=dict)
    ends: list[int] = field(default_factory=list)  # Where data was appended, after a crash.
    damaged_bytes: int = 0
    dropout_count: int = 0
    is_cut: bool = False


def read_ulog(path: Path, wanted: Collection[str], overrides: LogOverrides) -> TrackSetLoading:
    with open_for_reading(path) as file:
        require_logs_extra("pyulog", "a PX4 ULog")
        refuse_column_overrides(overrides)
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            contents = yield from _go_through(data, wanted)
        notes = _notes(contents)
        subscriptions = [item for item in contents.subscriptions.values() if item.count]
        subscriptions.sort(key=lambda item: item.topic != MAIN_TOPIC)
        names = list(dict.fromkeys(name for item in subscriptions for name in item.fields))
        if not names:
            raise InputError(" ".join(["None of its topics holds a quaternion.", *notes[:1]]))
        logs = {
            name: _decode(contents.formats, item, name)
            for item in subscriptions
            for name in item.fields
            if is_wanted(name, wanted)
        }
    return TrackSet(names, logs, notes=tuple(notes))


def _go_through(data: mmap.mmap, wanted: Collection[str]) -> Generator[float, None, _Contents]:
    """Read every message's header. After damage, it looks for the next data of a known topic and size."""
    contents = _Contents(ends=[len(data)])
    position = len(FILE_HEADER)
    next_step = 0
    is_lost = False
    while position < len(data):
        if position >= next_step:
            next_step = position + BYTES_PER_STEP
            if sys.platform != "win32":  # Pages that were read would count as our memory.
                data.madvise(mmap.MADV_DONTNEED)
            yield position / len(data)
        end = min(end for end in contents.ends if end > position)
        start = position + MESSAGE_HEADER.size
        size, kind = MESSAGE_HEADER.unpack_from(data, position) if start <= end else (0, DATA)
        if start + size > end and kind in KINDS and not is_lost:
            contents.is_cut = True
            position = end
            continue
        if kind == DATA and start + size <= end:
            is_lost = not _add_data(contents, data[position : start + size], is_lost)
        elif kind in KINDS and not is_lost:
            _add_definition(contents, kind, data[position : start + size], wanted, len(data))
        else:  # A kind from a later version is skipped, if a known one follows it.
            following = data[start + size + 2 : start + size + 3]
            is_lost = is_lost or not (bytes([kind]).isupper() and following and following[0] in KINDS)
        if is_lost:
            contents.damaged_bytes += 1
            position += 1
        else:
            position = start + size
    return contents


def _add_data(contents: _Contents, message: bytes, is_lost: bool) -> bool:
    """Count a data message, and keep it if it is wanted. Says whether it is one."""
    subscription = contents.subscriptions.get(int.from_bytes(message[3:5], "little"))
    if subscription is None:
        return False
    if not subscription.size and not is_lost:
        subscription.size = len(message)
    if len(message) != subscription.size:
        return False
    subscription.count += 1
    if subscription.messages is not None:
        check_row_count(subscription.count)
        subscription.messages += message
    return True


def _add_definition(
    contents: _Contents, kind: int, message: bytes, wanted: Collection[str], size: int
) -> None:
    body = message[MESSAGE_HEADER.size :]
    if kind == FLAGS and len(body) >= 40:
        if body[8] > 1 or any(body[9:16]):
            raise InputError("It uses a newer feature of ULog, which is not read.")
        contents.ends += [offset for offset in struct.unpack_from("<3Q", body, 16) if 0 < offset < size]
    elif kind == FORMAT:
        text = body.decode(errors="replace")
        contents.formats[text.partition(":")[0]] = text
    elif kind == DROPOUT:
        contents.dropout_count += 1
    elif kind == SUBSCRIPTION and len(body) > 3:
        topic = body[3:].decode(errors="replace")
        text = contents.formats.get(topic, "") + ";"
        fields = QUATERNION_FIELD.findall(text) + ESTIMATOR_STATES.findall(text)
        stem = printable_name(f"{topic}_{body[0]}" if body[0] else topic)
        names = unique_names([f"{stem} {name}" if len(fields) > 1 else stem for name in fields])
        is_kept = any(is_wanted(name, wanted) for name in names)
        subscription = _Subscription(
            topic, dict(zip(names, fields, strict=True)), bytearray(message) if is_kept else None
        )
        contents.subscriptions.setdefault(int.from_bytes(body[1:3], "little"), subscription)


def _notes(contents: _Contents) -> list[str]:
    notes = []
    if contents.is_cut:
        notes.append("It is truncated: the rows before the cut were read.")
    if contents.damaged_bytes:
        notes.append(f"It is damaged: {contents.damaged_bytes:,} bytes made no sense, and were skipped.")
    if contents.dropout_count:
        notes.append(f"Times that the logger fell behind, and lost messages: {contents.dropout_count:,}.")
    return notes


def _decode(formats: dict[str, str], subscription: _Subscription, name: str) -> Log:
    """One track, from a ULog that is made of its topic's messages alone."""
    from pyulog import ULog

    field_name = subscription.fields[name]
    try:
        copy = io.BytesIO()
        copy.write(FILE_HEADER)
        for text in _formats_used(formats, subscription.topic):
            copy.write(MESSAGE_HEADER.pack(len(text.encode()), FORMAT) + text.encode())
        copy.write(subscription.messages or b"")
        copy.seek(0)
        columns: dict[str, Any] = ULog(copy).data_list[0].data
        with np.errstate(invalid="ignore"):
            wxyz = np.stack([columns[f"{field_name}[{index}]"] for index in range(4)], axis=-1).astype(float)
            keys = next((keys for keys in POSITION_FIELDS if columns.keys() >= set(keys)), None)
            positions = np.stack([columns[key] for key in keys], axis=-1).astype(float) if keys else None
        microseconds = columns["timestamp"].astype(np.uint64).clip(max=MAX_MICROSECONDS)
    except Exception:  # pyulog raises whatever its parser ran into.
        raise InputError(f"The messages of “{name}” do not fit their format.") from None
    log = Log(
        "",
        wxyz,
        microseconds.astype(np.int64) * 1000,
        positions,
        format="PX4 ULog",
        read_as=f"the quaternion {field_name} of {name}, w first, with time in microseconds",
        system=SYSTEMS["ned"],
        axes_source="recognised",
        track=name,
    )
    return checked_log(log)


def _formats_used(formats: dict[str, str], topic: str) -> list[str]:
    """A topic's format and those nested in it. Raises ValueError for one that is damaged.

    pyulog would print its complaint to standard output, among our results.
    """
    used = {}
    pending = [(topic, 1)]
    field_count = 0
    while pending:
        name, copies = pending.pop()
        used[name] = formats[name]
        if not PLAIN_FORMAT.fullmatch(formats[name]):
            raise ValueError
        for type_name, length in re.findall(r"[:;]([^;\[ ]+)(?:\[([0-9]+)\])?", formats[name]):
            count = copies * max(int(length or 1), 1)
            field_count += count
            if field_count > MAX_FIELDS:
                raise ValueError
            if not PRIMITIVE_TYPE.fullmatch(type_name):
                pending.append((type_name, count))
    return list(used.values())
