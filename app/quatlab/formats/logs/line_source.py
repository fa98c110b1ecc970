"""A log file's lines, a block at a time, with room to look ahead and to put some back."""

import io
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, BinaryIO, cast

from quatlab.errors import InputError
from quatlab.formats.text import CP1252_FALLBACK, encoding_of

MAX_LINE_LENGTH = 4 * 2**20
BLOCK_CHARACTERS = 2**19  # Half or twice this reads a long log a tenth more slowly.
MAX_SAMPLE_LINES = 300
MAX_SAMPLE_BLOCKS = 10


class TextBlock(Sequence[str]):
    """Whole lines, which are split apart only if that is needed."""

    def __init__(self, text: str) -> None:
        self.text = text  # With no newline at its end.
        self._count = text.count("\n") + 1

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[str]:
        return iter(self._lines)

    def __getitem__(self, index: Any) -> Any:
        return self._lines[index]


class LineSource:
    """Hands out a file's lines in order, and counts them."""

    def __init__(self, file: BinaryIO) -> None:
        self.line_number = 1  # Of the next line.
        self._blocks: Iterator[Sequence[str]] = line_blocks(file)
        self._waiting: list[str] = []

    def take(self) -> Sequence[str]:
        """The next block of lines, which is empty at the end of the file."""
        lines: Sequence[str] = self._waiting
        if not lines:
            lines = next(self._blocks, ())
        self._waiting = []
        self.line_number += len(lines)
        return lines

    def put_back(self, lines: Sequence[str]) -> None:
        """Return the last of the lines that were taken."""
        self._waiting = [*lines, *self._waiting]
        self.line_number -= len(lines)

    def peek(self) -> list[str]:
        """Enough of the next lines to find their layout, without taking them."""
        for _ in range(MAX_SAMPLE_BLOCKS):
            if len(self._waiting) >= MAX_SAMPLE_LINES:
                break
            self._waiting += next(self._blocks, [])
        return self._waiting[:MAX_SAMPLE_LINES]

    def skip(self, count: int) -> None:
        """Pass over some of the lines that `peek` gives."""
        self.peek()
        del self._waiting[:count]
        self.line_number += count


def line_blocks(file: BinaryIO) -> Iterator[TextBlock]:
    """A file's text in blocks of whole lines."""
    buffered = cast(io.BufferedReader, file)
    text = io.TextIOWrapper(buffered, encoding_of(buffered.peek(2)), CP1252_FALLBACK)
    line_count = 0
    try:
        while block := text.read(BLOCK_CHARACTERS):
            rest_of_line = text.readline(MAX_LINE_LENGTH)
            lines = TextBlock((block + rest_of_line).removesuffix("\n"))
            line_count += len(lines)
            if len(lines.text) - lines.text.rfind("\n") - 1 > MAX_LINE_LENGTH:
                raise InputError(
                    f"Line {line_count} is longer than the limit of {MAX_LINE_LENGTH // 2**20} MB."
                )
            yield lines
    finally:
        if not text.closed:
            text.detach()  # The file is the caller's to close.
