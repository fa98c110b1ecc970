"""Decoding and recording a live stream on a thread of its own, so that neither depends on frames."""

import threading
import time
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import TextIO

from quatlab.errors import InputError, cause_of
from quatlab.formats.logs.layout import LogOverrides
from quatlab.formats.logs.live import LineStream, TimedLine
from quatlab.formats.logs.live_decoder import LineDecoder, LiveSample
from quatlab.formats.logs.writing import timestamp_text
from quatlab.rotation import Quaternion

IDLE_SECONDS = 0.4  # A stream that sends nothing for this long is idle.
RATE_SECONDS = 2.0  # The rate is measured over this long.
MAX_BATCH_LINES = 200
MAX_WARNINGS = 10
BATCH_PAUSE_SECONDS = 0.004  # It leaves the window time to draw.


class LiveReceiver:
    """Keeps a stream's latest rotation, and writes every rotation to a file while recording."""

    def __init__(self, stream: LineStream, overrides: LogOverrides) -> None:
        self.stream = stream
        self.decoder = LineDecoder(overrides)
        self.latest: tuple[float, Quaternion] | None = None  # With the time when it arrived.
        self.sample_count = 0
        self.rate = 0.0  # Rotations a second lately, counting those that had to be dropped.
        self.is_idle = False
        self.is_finished = False  # The stream has ended, and all of it has been decoded.
        self.warnings: deque[str] = deque(maxlen=MAX_WARNINGS)  # For the window to take and show.
        self._recording: TextIO | None = None
        self._counts: deque[tuple[float, int]] = deque()  # Times, and how many rotations had come by then.
        self._lock = threading.Lock()  # Held while decoding, and while changing the recording.
        threading.Thread(target=self._receive_all, name=f"Decoding {stream.name}", daemon=True).start()

    @property
    def is_recording(self) -> bool:
        return self._recording is not None

    def start_recording(self, path: Path) -> None:
        """Write each rotation from now on to a CSV file. No line is then dropped, however fast they come."""
        self.stop_recording()
        try:
            file = path.open("w", encoding="ascii")
        except OSError as error:
            raise InputError(f"Cannot write {path}: {cause_of(error)}.") from None
        with self._lock:
            self._recording = file
            self.stream.lossless = True
            self._write(["time_s,qw,qx,qy,qz\n"])

    def stop_recording(self) -> None:
        """Write the lines that have already come, and close the file."""
        with self._lock:
            if self._recording:
                self._receive(self.stream.take(), idle=True)
                self._close_recording()

    def close(self) -> None:
        self.stop_recording()
        self.stream.stop()

    def _receive_all(self) -> None:
        try:
            while not self.is_finished:
                self.stream.wait(IDLE_SECONDS)
                is_exhausted = self.stream.is_exhausted
                with self._lock:
                    lines = self.stream.take(MAX_BATCH_LINES)
                    self._receive(lines, idle=not lines)
                self.is_idle = not lines
                if is_exhausted and self.stream.last_line_note:
                    self.warnings.append(self.stream.last_line_note)
                self.is_finished = is_exhausted
                time.sleep(BATCH_PAUSE_SECONDS)
        except Exception as error:  # Otherwise the stream and its recording would stop without a word.
            self.warnings.append(f"The stream is no longer being read ({type(error).__name__}: {error}).")
            with self._lock:
                self._close_recording()
            self.stream.stop()
            self.is_finished = True
        self.rate = 0.0

    def _receive(self, lines: list[TimedLine], idle: bool) -> None:
        samples = self.decoder.feed(lines, idle)
        while self.decoder.notices:
            self.warnings.append(self.decoder.notices.popleft())
        if samples:
            if self._recording:
                self._write([_csv_row(sample) for sample in samples])
            arrival = lines[-1].seconds if lines else self.stream.seconds()
            self.latest = arrival, samples[-1].rotation.normalized()
            self.sample_count += len(samples)
        self._measure_rate()

    def _measure_rate(self) -> None:
        now = self.stream.seconds()
        count = self.sample_count + self.stream.dropped_count
        self._counts.append((now, count))
        while self._counts[0][0] < now - RATE_SECONDS:
            self._counts.popleft()
        earlier, earlier_count = self._counts[0]
        self.rate = (count - earlier_count) / (now - earlier) if now > earlier else 0.0

    def _write(self, rows: list[str]) -> None:
        if self._recording is None:
            return
        try:
            self._recording.writelines(rows)
            self._recording.flush()
        except OSError as error:
            self.warnings.append(f"The recording has stopped: {cause_of(error)}.")
            self._close_recording()

    def _close_recording(self) -> None:
        if self._recording:
            with suppress(OSError):
                self._recording.close()
        self._recording = None
        self.stream.lossless = False


def _csv_row(sample: LiveSample) -> str:
    return ",".join([timestamp_text(sample.nanoseconds), *map(repr, sample.rotation.wxyz)]) + "\n"
