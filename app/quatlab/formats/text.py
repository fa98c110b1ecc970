"""Text as it really comes: UTF-8 or UTF-16, with or without a mark, and any line ending."""

import codecs
import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, cast

from quatlab.errors import InputError


def encoding_of(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start[1:2] == b"\0" and start[:1] != b"\0":
        return "utf-16-le"
    return "utf-16-be" if start[:1] == b"\0" and start[1:2] != b"\0" else "utf-8-sig"


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """A byte that is not UTF-8 is most often a degree sign or an accent from a spreadsheet."""
    failed = cast(UnicodeDecodeError, error)
    return failed.object[failed.start : failed.end].decode("cp1252", "replace"), failed.end


LENIENT = "quatlab-1252"
codecs.register_error(LENIENT, _as_windows_1252)


def text_lines(stream: BinaryIO, longest: int) -> Iterator[str]:
    """Lines as they arrive, so that a pipe can be followed."""
    buffered = cast(io.BufferedReader, stream)
    text = io.TextIOWrapper(buffered, encoding_of(buffered.peek(2)), LENIENT)
    try:
        for number, line in enumerate(iter(lambda: text.readline(longest + 2), ""), 1):
            if len(line) > longest + 1:
                raise InputError(f"Line {number} is longer than the limit of {longest // 1024} KB.")
            yield line.rstrip("\n")
    finally:
        if not text.closed:
            text.detach()  # The stream is the caller's to close.


@contextmanager
def open_for_reading(path: Path) -> Iterator[BinaryIO]:
    """Whatever goes wrong in reading it names the file."""
    try:
        if path.exists() and not path.is_file():  # Opening a pipe or a device could wait for ever.
            raise InputError("It is a folder." if path.is_dir() else "It is not an ordinary file.")
        with path.open("rb") as file:
            yield file
    except InputError as error:
        raise InputError(f"{path.name or path}: {error}") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {(error.strerror or str(error)).lower()}.") from None


def read_text(file: BinaryIO, most_bytes: int) -> str:
    data = file.read(most_bytes + 1)
    if len(data) > most_bytes:
        raise InputError(f"It is larger than the limit of {most_bytes / 2**20:g} MB.")
    return data.decode(encoding_of(data), LENIENT).replace("\r\n", "\n").replace("\r", "\n")
