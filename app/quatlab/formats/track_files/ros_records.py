"""What the three containers of ROS messages share: their topics, their messages, and reading bytes."""

import bz2
import io
import struct
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, NamedTuple, cast

from quatlab.errors import InputError
from quatlab.notation.limits import quoted

MAX_RECORD_BYTES = 2**26  # Of one that is read. Others are skipped, at any size.
MAX_CHUNK_BYTES = 2**31
SKIP_BYTES = 2**20


class CutShortError(Exception):
    """The data ends within a record."""


class DamageError(Exception):
    """A record makes no sense, so the next one cannot be found."""


@dataclass(frozen=True)
class Topic:
    """A stream of messages of one type."""

    name: str
    type_name: str
    encoding: str  # Of its messages: ros1, cdr, or one that is not read.
    definition: str  # Of its type. Empty if the bag has none.
    is_idl: bool = False


class Message(NamedTuple):
    topic: Topic
    stamp: int  # When it was recorded, in nanoseconds.
    data: bytes


Wants = Callable[[Topic], bool]  # Whether a topic's next message is to be read, and not skipped.


def read_exactly(stream: IO[bytes], size: int) -> bytes:
    if not 0 <= size <= MAX_RECORD_BYTES:
        raise DamageError
    data = stream.read(size)
    if len(data) < size:
        raise CutShortError
    return data


def read_integer(stream: IO[bytes], code: str) -> int:
    """A little-endian integer, with a format code of the struct module."""
    number: int = struct.unpack(f"<{code}", read_exactly(stream, struct.calcsize(code)))[0]
    return number


def read_string(stream: IO[bytes]) -> str:
    """Text that follows its length."""
    return read_exactly(stream, read_integer(stream, "I")).decode(errors="replace")


def skip(stream: IO[bytes], size: int) -> None:
    """Go past some bytes without keeping them. A file's are not even read."""
    if not 0 <= size < 2**50:
        raise DamageError
    if isinstance(stream, io.BufferedReader) and size > SKIP_BYTES:
        stream.seek(size - 1, io.SEEK_CUR)
        size = 1
    while size:
        size -= len(read_exactly(stream, min(size, SKIP_BYTES)))


def may_hold_wanted(file: IO[bytes], end: int, indexed_topics: Iterator[Topic | None], wants: Wants) -> bool:
    """Whether a chunk must be read, going by the index records that follow it.

    `indexed_topics` reads those from the file, once it is at the chunk's `end`. An unknown topic is None.
    """
    start = file.tell()
    file.seek(end)
    is_needed = True
    with suppress(CutShortError, DamageError):
        listed = list(indexed_topics)
        is_needed = not listed or any(topic is None or wants(topic) for topic in listed)
    file.seek(start)
    return is_needed


class _Section(io.RawIOBase):
    """The next so many bytes of a file, as a stream."""

    def __init__(self, file: IO[bytes], size: int) -> None:
        self._file = file
        self._remaining = size

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        data = self._file.read(self._remaining if size < 0 else min(size, self._remaining))
        self._remaining -= len(data)
        return data


class _Decompressed(io.RawIOBase):
    """A decompressor's stream, with each library's errors made ours."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream

    def read(self, size: int = -1) -> bytes:
        try:
            return self._stream.read(size)
        except EOFError:
            raise CutShortError from None
        except Exception:  # Each library has its own kinds.
            raise DamageError from None


def decompressed(file: IO[bytes], size: int, compression: str) -> IO[bytes]:
    """The contents of a file's next `size` bytes. Only a little is held in memory at a time."""
    section = cast(IO[bytes], _Section(file, size))
    if compression == "bz2":
        stream = cast(IO[bytes], bz2.BZ2File(section))
    elif compression == "lz4":
        import lz4.frame

        stream = lz4.frame.LZ4FrameFile(section)
    elif compression == "zstd":
        if sys.version_info >= (3, 14):
            from compression import zstd
        else:
            from backports import zstd
        stream = cast(IO[bytes], zstd.ZstdFile(section))
    else:
        raise InputError(f"It is compressed with {quoted(compression)}; bz2, lz4 and zstd are read.")
    return cast(IO[bytes], _Decompressed(stream))
