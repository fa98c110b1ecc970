"""The records of a ROS 1 bag, from first to last. Its index is not needed, so a cut bag can be read."""

import io
import os
import struct
from collections.abc import Iterator
from typing import IO, NamedTuple

from quatlab.errors import InputError
from quatlab.formats.track_files.ros_records import (
    MAX_CHUNK_BYTES,
    CutShortError,
    DamageError,
    Message,
    Topic,
    Wants,
    decompressed,
    may_hold_wanted,
    read_exactly,
    read_integer,
    skip,
)

MAGIC = b"#ROSBAG V2.0\n"
MESSAGE, BAG_HEADER, INDEX, CHUNK, CHUNK_INFO, CONNECTION = (bytes([code]) for code in range(2, 8))


class _Header(NamedTuple):
    """The start of a record."""

    fields: dict[bytes, bytes]
    size: int  # Of itself.
    data_size: int

    @property
    def kind(self) -> bytes:
        return self.fields.get(b"op", b"")

    def numbers(self, key: bytes, codes: str) -> tuple[int, ...]:
        try:
            return struct.unpack(f"<{codes}", self.fields[key])
        except (KeyError, struct.error):
            raise DamageError from None


def read_messages(file: IO[bytes], wants: Wants) -> Iterator[Message | None]:
    """The wanted messages, and None for every other record. Raises CutShortError or DamageError."""
    if file.read(len(MAGIC)) != MAGIC:
        raise InputError("It is not a ROS 1 bag of version 2.0; “rosbag fix” upgrades an older one.")
    file_size = os.fstat(file.fileno()).st_size
    topics: dict[int, Topic] = {}
    chunks_left = None  # Of those that the index at the end lists.
    while file.tell() < file_size:
        header = _read_header(file)
        end = file.tell() + header.data_size
        compression = header.fields.get(b"compression", b"none").decode(errors="replace")
        if header.kind == BAG_HEADER:
            if header.fields.get(b"encryptor"):
                raise InputError("It is encrypted; “rosbag decrypt” makes a plain one.")
            chunks_left = (
                header.numbers(b"chunk_count", "I")[0] if any(header.numbers(b"index_pos", "Q")) else None
            )
        elif header.kind == CHUNK_INFO and chunks_left:
            chunks_left -= 1
        if header.kind != CHUNK:
            yield _read_record(file, header, topics, wants)
        elif compression == "none":
            yield None  # Its records follow, as if there were no chunk.
        elif not header.data_size:  # The recorder writes the size last, so it was stopped.
            yield from _read_chunk(decompressed(file, file_size, compression), MAX_CHUNK_BYTES, topics, wants)
        else:
            if may_hold_wanted(file, end, _indexed_topics(file, topics), wants):
                (size,) = header.numbers(b"size", "I")
                yield from _read_chunk(decompressed(file, header.data_size, compression), size, topics, wants)
            file.seek(end)
            yield None
    if chunks_left != 0:
        raise CutShortError


def _read_chunk(
    stream: IO[bytes], size: int, topics: dict[int, Topic], wants: Wants
) -> Iterator[Message | None]:
    while size > 0:
        header = _read_header(stream)
        size -= header.size + header.data_size
        yield _read_record(stream, header, topics, wants)


def _read_record(
    stream: IO[bytes], header: _Header, topics: dict[int, Topic], wants: Wants
) -> Message | None:
    """Read or skip a record's data."""
    if header.kind == CONNECTION:
        fields = _parse_fields(read_exactly(stream, header.data_size))
        name, type_name, definition = (
            value.decode(errors="replace")
            for value in (
                header.fields.get(b"topic", b""),
                fields.get(b"type", b""),
                fields.get(b"message_definition", b""),
            )
        )
        topics[header.numbers(b"conn", "I")[0]] = Topic(name, type_name, "ros1", definition)
        return None
    if header.kind == MESSAGE:
        topic = topics.get(header.numbers(b"conn", "I")[0])
        if topic is None:
            raise DamageError
        if wants(topic):
            seconds, nanoseconds = header.numbers(b"time", "II")
            return Message(topic, seconds * 10**9 + nanoseconds, read_exactly(stream, header.data_size))
    elif header.kind not in (BAG_HEADER, INDEX, CHUNK_INFO):
        raise DamageError
    skip(stream, header.data_size)
    return None


def _indexed_topics(file: IO[bytes], topics: dict[int, Topic]) -> Iterator[Topic | None]:
    """Read a run of index records, and give the topic of each."""
    while (header := _read_header(file)).kind == INDEX:
        yield topics.get(header.numbers(b"conn", "I")[0])
        file.seek(header.data_size, io.SEEK_CUR)


def _read_header(stream: IO[bytes]) -> _Header:
    size = read_integer(stream, "I")
    fields = _parse_fields(read_exactly(stream, size))
    return _Header(fields, size + 8, read_integer(stream, "I"))


def _parse_fields(data: bytes) -> dict[bytes, bytes]:
    """A run of name=value fields, each after its length."""
    fields = {}
    position = 0
    while position < len(data):
        end = position + 4 + int.from_bytes(data[position : position + 4], "little")
        name, equals, value = data[position + 4 : end].partition(b"=")
        if not equals or end > len(data):
            raise DamageError
        fields[name] = value
        position = end
    return fields
