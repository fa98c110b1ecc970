"""The records of an MCAP file, from first to last. Its summary is not needed, so a cut file can be read."""

import io
import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, cast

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
    read_string,
    skip,
)

MAGIC = b"\x89MCAP0\r\n"
FOOTER, SCHEMA, CHANNEL, MESSAGE, CHUNK, MESSAGE_INDEX = range(2, 8)
DATA_END = 15
CHECKSUM_NOTE = "It is damaged: a part of it fails its checksum, so some rows may be wrong."
RECORD_START = struct.Struct("<BQ")  # Its kind and its size.
MESSAGE_START = struct.Struct("<HIQQ")  # Its channel, sequence number, time recorded and time published.
FILE_END = struct.Struct("<QQI8s")  # Where the summary and its index begin, a checksum, and MAGIC.
CHUNK_START = struct.Struct("<QQQI")  # Its first and last times, its size when decompressed, and a checksum.


def read_messages(file: IO[bytes], wants: Wants, notes: list[str]) -> Iterator[Message | None]:
    """The wanted messages, and None for every other record. Raises CutShortError or DamageError."""
    if file.read(len(MAGIC)) != MAGIC:
        raise InputError("It is not an MCAP file of version 0.")
    records = _Records(wants, notes)
    has_summary = records.read_summary(file)  # Without one, any chunk may define a later chunk's topic.
    file.seek(len(MAGIC))
    while True:
        kind, size = _read_start(file)
        if kind in (DATA_END, FOOTER):
            return
        if kind != CHUNK:
            yield records.read(file, kind, size)
            continue
        start = file.tell()
        if size > MAX_CHUNK_BYTES:
            raise DamageError
        if not has_summary or may_hold_wanted(file, start + size, records.indexed_topics(file), wants):
            yield from records.read_chunk(file)
        file.seek(start + size)
        yield None


def _read_start(stream: IO[bytes]) -> tuple[int, int]:
    kind, size = RECORD_START.unpack(read_exactly(stream, RECORD_START.size))
    if not kind:
        raise DamageError
    return kind, size


class _Checksummed(io.RawIOBase):
    """A stream that keeps the CRC-32 of what has been read from it."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.checksum = 0
        self._stream = stream

    def read(self, size: int = -1) -> bytes:
        data = self._stream.read(size)
        self.checksum = zlib.crc32(data, self.checksum)
        return data


class _Records:
    """Reads records, and remembers the schemas and channels that messages refer to."""

    def __init__(self, wants: Wants, notes: list[str]) -> None:
        self._notes = notes
        self._wants = wants
        self._schemas: dict[int, tuple[str, str, str]] = {}  # Each one's name, encoding and text.
        self._topics: dict[int, Topic] = {}

    def read_summary(self, file: IO[bytes]) -> bool:
        """Read the schemas and channels that are repeated at the end of the file. Says if there are any."""
        size = file.seek(0, io.SEEK_END)
        file.seek(max(0, size - FILE_END.size))
        with suppress(CutShortError, DamageError):
            summary_start, _, _, magic = FILE_END.unpack(read_exactly(file, FILE_END.size))
            if magic == MAGIC and 0 < summary_start < size:
                file.seek(summary_start)
                while (start := _read_start(file))[0] != FOOTER:
                    self.read(file, *start)
                return bool(self._topics and self._schemas)
        return False

    def read_chunk(self, file: IO[bytes]) -> Iterator[Message | None]:
        _, _, full_size, checksum = CHUNK_START.unpack(read_exactly(file, CHUNK_START.size))
        compression = read_string(file)
        stored_size = read_integer(file, "Q")
        if full_size > MAX_CHUNK_BYTES:
            raise DamageError
        stream = decompressed(file, stored_size, compression) if compression else file
        summed = _Checksummed(stream)
        if checksum:  # With none, large messages can be skipped unread.
            stream = cast(IO[bytes], summed)
        while full_size > 0:
            kind, size = _read_start(stream)
            full_size -= RECORD_START.size + size
            yield self.read(stream, kind, size)
        if checksum != summed.checksum and CHECKSUM_NOTE not in self._notes:
            self._notes.append(CHECKSUM_NOTE)

    def read(self, stream: IO[bytes], kind: int, size: int) -> Message | None:
        """Read or skip a record's contents."""
        if kind in (SCHEMA, CHANNEL):
            self._define(kind, io.BytesIO(read_exactly(stream, size)))
            return None
        if kind == MESSAGE:
            channel, _, stamp, _ = MESSAGE_START.unpack(read_exactly(stream, MESSAGE_START.size))
            size -= MESSAGE_START.size
            topic = self._topics.get(channel)
            if topic is None:
                raise DamageError
            if self._wants(topic):
                return Message(topic, stamp, read_exactly(stream, size))
        skip(stream, size)
        return None

    def _define(self, kind: int, contents: IO[bytes]) -> None:
        number = read_integer(contents, "H")
        if kind == SCHEMA:
            self._schemas[number] = read_string(contents), read_string(contents), read_string(contents)
            return
        type_name, language, definition = self._schemas.get(read_integer(contents, "H"), ("", "", ""))
        name = read_string(contents)
        self._topics[number] = Topic(
            name, type_name, read_string(contents), definition, language == "ros2idl"
        )

    def indexed_topics(self, file: IO[bytes]) -> Iterator[Topic | None]:
        """Read a run of index records, and give the topic of each."""
        kind, size = _read_start(file)
        while kind == MESSAGE_INDEX:
            yield self._topics.get(read_integer(file, "H"))
            skip(file, size - 2)
            kind, size = _read_start(file)
