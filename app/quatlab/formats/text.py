"""Reading text as it really comes: UTF-8 or UTF-16, with or without a BOM, and with any line ending."""

import codecs
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, cast

from quatlab.errors import InputError


def encoding_of(start: bytes) -> str:
    """A text's encoding, from its first two bytes. With no BOM, a zero in just one of them shows UTF-16."""
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    first_is_zero = start[:1] == b"\0"
    second_is_zero = start[1:2] == b"\0"
    if second_is_zero and not first_is_zero:
        return "utf-16-le"
    if first_is_zero and not second_is_zero:
        return "utf-16-be"
    return "utf-8-sig"


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Decode bytes that are not UTF-8 as Windows-1252: most are a spreadsheet's degree signs or accents."""
    failed = cast(UnicodeDecodeError, error)
    return failed.object[failed.start : failed.end].decode("cp1252", "replace"), failed.end


CP1252_FALLBACK = "quatlab-1252"  # Pass it as `errors` when decoding.
codecs.register_error(CP1252_FALLBACK, _as_windows_1252)


def text_lines(stream: BinaryIO, max_length: int) -> Iterator[str]:
    """A stream's lines without their endings, each as soon as it arrives, so that a pipe can be followed."""
    buffered = cast(io.BufferedReader, stream)
    text = io.TextIOWrapper(buffered, encoding_of(buffered.peek(2)), CP1252_FALLBACK)
    line_number = 0
    try:
        while line := text.readline(max_length + 2):  # Room for the newline, and for one character too many.
            line_number += 1
            if len(line) > max_length + 1:
                raise InputError(f"Line {line_number} is longer than the limit of {max_length // 1024} KB.")
            yield line.rstrip("\n")
    finally:
        if not text.closed:
            text.detach()  # The stream is the caller's to close.


@contextmanager
def open_for_reading(path: Path) -> Iterator[BinaryIO]:
    """Open a file as bytes. An OSError or InputError within the block becomes an InputError that names it."""
    try:
        if path.exists() and not path.is_file():  # Opening a pipe or a device could wait for ever.
            raise InputError("It is a folder." if path.is_dir() else "It is not an ordinary file.")
        with path.open("rb") as file:
            yield file
    except InputError as error:
        raise InputError(f"{path.name or path}: {error}") from None
    except OSError as error:
        cause = error.strerror or str(error)
        raise InputError(f"Cannot read {path}: {cause.lower()}.") from None


def read_text(file: BinaryIO, max_bytes: int) -> str:
    """Decode a whole file, with every line ending made a newline. A larger file than the limit is refused."""
    data = file.read(max_bytes + 1)
    if len(data) > max_bytes:
        raise InputError(f"It is larger than the limit of {max_bytes / 2**20:g} MB.")
    return data.decode(encoding_of(data), CP1252_FALLBACK).replace("\r\n", "\n").replace("\r", "\n")


def cut_number_note(last_lines: Sequence[str]) -> list[str]:
    """For a file with no final line ending: a note if its last number is shorter than those above it."""
    *earlier, last = [
        len(re.split(r"[\s,+-]", line.rstrip()[-40:])[-1]) for line in last_lines if line.strip()
    ] or [0]
    if earlier and last < min(earlier):
        return [
            "It may be truncated: its last number is short, and no line ending follows. Check the last row."
        ]
    return []
