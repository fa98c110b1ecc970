"""Reading lines from a pipe or a serial port, on a thread of their own."""

import os
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from quatlab.formats.text import CP1252_FALLBACK

MAX_LINE_BYTES = 16_384
MAX_WAITING = 2000  # Past this many lines, the oldest are dropped.
MAX_WAITING_LOSSLESS = 10_000  # Past this many, the source of a lossless stream has to wait.
MAX_SPREAD_SECONDS = 0.02
FLOOD_PAUSE_SECONDS = 0.005


class TimedLine(NamedTuple):
    """A line of text, and when it arrived."""

    seconds: float  # Since the stream was opened.
    text: str


class LineStream:
    """Reads a source as fast as it sends, and queues its lines."""

    def __init__(
        self, name: str, read: Callable[[], bytes | None], close: Callable[[], object] = lambda: None
    ) -> None:
        """`read` gives the bytes that have come, which may be none yet, or None at the end."""
        self.name = name
        self.lossless = False  # Set while recording.
        self.dropped_count = 0
        self.end_reason = ""  # A sentence, once the source has ended.
        self._read = read
        self._close = close
        self._lines: deque[TimedLine] = deque()
        self._changed = threading.Condition()
        self._stopping = False
        self._opened_at = time.perf_counter()
        self._last_arrival = 0.0
        threading.Thread(target=self._read_all, name=f"Reading {name}", daemon=True).start()

    def seconds(self) -> float:
        """The time since the stream was opened."""
        return time.perf_counter() - self._opened_at

    @property
    def is_exhausted(self) -> bool:
        """Whether no more lines will ever be taken."""
        return self._stopping or (bool(self.end_reason) and not self._lines)

    def wait(self, seconds: float) -> None:
        """Wait until a line can be taken or none ever will, but no longer than this."""
        with self._changed:
            self._changed.wait_for(lambda: self._lines or self.is_exhausted, seconds)

    def take(self, max_count: int | None = None) -> list[TimedLine]:
        """Remove the oldest waiting lines; by default all of them."""
        with self._changed:
            count = len(self._lines) if max_count is None else min(len(self._lines), max_count)
            lines = [self._lines.popleft() for _ in range(count)]
            self._changed.notify_all()
        return lines

    def stop(self) -> None:
        with self._changed:
            self._stopping = True
            self._changed.notify_all()

    def _read_all(self) -> None:
        unfinished = b""
        reason = "The stream has closed."
        try:
            while not self._stopping and (data := self._read()) is not None:
                *lines, unfinished = (unfinished + data).replace(b"\r", b"\n").split(b"\n")
                unfinished = unfinished[: MAX_LINE_BYTES + 1]
                self._queue(lines)
        except OSError as error:
            reason = f"The stream has stopped: {error}."
        self._queue([unfinished])
        with suppress(OSError):
            self._close()
        with self._changed:
            self.end_reason = reason
            self._changed.notify_all()

    def _queue(self, lines: list[bytes]) -> None:
        lines = [line for line in lines if line]
        kept = [line for line in lines if len(line) <= MAX_LINE_BYTES]
        if not self.lossless:
            kept = kept[-MAX_WAITING:]
        timed = self._with_times(kept)
        with self._changed:
            self._changed.wait_for(self._has_room)
            self.dropped_count += len(lines) - len(kept)
            self._lines.extend(timed)
            while len(self._lines) > MAX_WAITING and not self.lossless:
                self._lines.popleft()
                self.dropped_count += 1
            is_flood = len(self._lines) >= MAX_WAITING
            self._changed.notify_all()
        if is_flood:
            time.sleep(FLOOD_PAUSE_SECONDS)  # A flood must not keep the window from its own work.

    def _has_room(self) -> bool:
        return self._stopping or not self.lossless or len(self._lines) < MAX_WAITING_LOSSLESS

    def _with_times(self, lines: list[bytes]) -> list[TimedLine]:
        """Lines that came in one read are spread over the moment before it, so that no two share a time."""
        if not lines:
            return []
        now = self.seconds()
        start = max(self._last_arrival, now - MAX_SPREAD_SECONDS)
        self._last_arrival = now
        step = (now - start) / len(lines)
        return [
            TimedLine(start + step * number, line.decode("utf-8-sig", CP1252_FALLBACK))
            for number, line in enumerate(lines, 1)
        ]


def standard_input() -> LineStream:
    """The stream of this process's standard input."""
    return LineStream("standard input", lambda: os.read(0, 65_536) or None)
