"""Following a pipe or a serial port. A thread only reads; whatever cannot be kept up with is dropped."""

import os
import re
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from math import tau

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.logs import parsing
from quatlab.formats.logs.layout import LogLayout, LogOverrides, find_layout
from quatlab.formats.logs.reading import ANGLE_UNIT_NAMES, describe_layout
from quatlab.formats.logs.sniffing import choose_line_parser
from quatlab.formats.text import CP1252_FALLBACK
from quatlab.notation.reading import read_rotation
from quatlab.rotation import Array, Quaternion

MAX_WAITING, LONGEST_LINE = 2000, 16_384
ENOUGH = 8  # Lines to judge a format by.
MAX_HELD = 200  # Lines kept until it is known.
PATIENCE = 30  # Lines that may fail in a row before it is judged again.


class LineStream:
    def __init__(
        self, name: str, read: Callable[[], bytes | None], close: Callable[[], object] = lambda: None
    ) -> None:
        """`read` gives bytes, which may be none yet; or None at the end."""
        self.name, self._read, self._close = name, read, close
        self.lines: deque[str] = deque(maxlen=MAX_WAITING)
        self.dropped = 0
        self.ended = ""  # Why it stopped.
        self._stopping = threading.Event()
        threading.Thread(target=self._follow, daemon=True).start()

    def stop(self) -> None:
        self._stopping.set()

    def _follow(self) -> None:
        partial, ending = b"", "The stream has closed."
        try:
            while not self._stopping.is_set() and (data := self._read()) is not None:
                *whole, partial = (partial + data).replace(b"\r", b"\n").split(b"\n")
                partial = partial[: LONGEST_LINE + 1]
                self._take([line for line in whole if line])
        except OSError as error:
            ending = f"The stream has stopped: {error}."
        self._take([partial] if partial else [])
        with suppress(OSError):
            self._close()
        self.ended = ending

    def _take(self, lines: list[bytes]) -> None:
        kept = [line for line in lines[-MAX_WAITING:] if len(line) <= LONGEST_LINE]
        self.dropped += len(lines) - len(kept) + max(0, len(self.lines) + len(kept) - MAX_WAITING)
        self.lines.extend(line.decode("utf-8-sig", CP1252_FALLBACK) for line in kept)
        if len(self.lines) == MAX_WAITING:  # A flood must not keep the window from its own work.
            self._stopping.wait(0.005)


def standard_input() -> LineStream:
    return LineStream("standard input", lambda: os.read(0, 65_536) or None)


class LineDecoder:
    """Works out the lines' form from the first few, and again if they stop making sense."""

    def __init__(self, given: LogOverrides) -> None:
        self._given = given
        self._held: deque[str] = deque(maxlen=MAX_HELD)
        self._parser: parsing.RowParser | None = None
        self.layout: LogLayout | None = None
        self.read_as = self.problem = self.guess = ""
        self._largest = 0.0
        self.skipped = self._failures = 0

    def feed(self, lines: list[str], idle: bool = False) -> list[tuple[int | None, Quaternion]]:
        """Each rotation, with its stamp if it has one. `idle` says that no more lines are coming just now."""
        if self._parser is None:
            self._held.extend(lines)
            if not (self._held and (idle or len(self._held) >= ENOUGH)) or (start := self._judge()) is None:
                return []
            lines = list(self._held)[start:]
            self._held.clear()
        return [sample for line in lines for sample in self._decode(line)]

    def _judge(self) -> int | None:
        try:
            source = choose_line_parser(list(self._held), self._given.system)
            self.layout = find_layout(source.sample, self._given)
        except InputError as error:
            self.problem = str(error)
            return None
        self._parser, self._source = parsing.RowParser(source, self.layout, self._skip), source
        self.problem, self._failures = "", 0
        return source.first_row_index

    def _skip(self, line: int, reason: str) -> None:
        self.skipped, self._failures, self.problem = (
            self.skipped + 1,
            self._failures + 1,
            f"A line was skipped: {reason}.",
        )

    def _guess_unit(self, layout: LogLayout, values: Array) -> str:
        """A stream cannot wait to see how large its angles get: radians only if its system uses them."""
        if layout.kind not in ("euler", "axis-angle"):
            return ""
        self._largest = max(self._largest, float(np.abs(values).max()))
        system = self._given.system
        unit = "rad" if system and not system.euler.degrees and self._largest <= tau + 1e-3 else "deg"
        self.guess = (
            f"Its angles were guessed to be in {ANGLE_UNIT_NAMES[unit]}; --angle-unit overrules that."
        )
        return unit

    def _decode(self, line: str) -> list[tuple[int | None, Quaternion]]:
        if self._parser is None or self.layout is None:
            self._held.append(line)
            return []
        layout, skipped = self.layout, self.skipped
        for block in self._parser.parse_lines([line], 0):
            unit, self._failures = layout.angle_unit or self._guess_unit(layout, block.rotations), 0
            self.read_as = describe_layout(layout, self._source.sample, unit)
            q = Quaternion(*parsing.to_quaternions(layout, block.rotations, unit)[0])
            return [
                (
                    int(block.stamps[0])
                    if layout.time_format.column is not None and not layout.time_format.rate
                    else None,
                    q,
                )
            ]
        if self.skipped > skipped and re.search(r"about|wxyz|xyzw|euler|rotvec|local|world|\w\(", line):
            with suppress(InputError):
                found = read_rotation(line, self._given.system).quaternion
                self.skipped, self.problem = skipped, ""
                return [(None, found)]
        if self._failures >= PATIENCE:
            self._parser = None
        return []
