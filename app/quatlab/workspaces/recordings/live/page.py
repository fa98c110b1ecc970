"""Following a sensor as it moves."""

from collections import deque
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TextIO

from quatlab.errors import InputError
from quatlab.formats.logs.layout import LogOverrides
from quatlab.formats.logs.live import LineDecoder, LineStream
from quatlab.formats.logs.writing import timestamp_text
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.pages.base import Page
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion
from quatlab.state.app_state import AppState
from quatlab.workspaces.recordings.log.page import BodyRenderState

HISTORY, RATE_SECONDS, QUIET_SECONDS = 600, 2.0, 0.4
LINES_A_FRAME = 200  # More than that is a flood, and is left to be dropped.


class LivePage(Page):
    edits_document = False

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.stream: LineStream | None = None
        self.decoder = LineDecoder(LogOverrides())
        self.port = ""  # As typed in the panel.
        self.baud = 115200
        self.paused = False
        self.zero = Quaternion.identity()
        self.latest: Quaternion | None = None
        # The time and w, x, y, z, once a frame.
        self.history: deque[tuple[float, ...]] = deque(maxlen=HISTORY)
        self.recording: TextIO | None = None
        self.time = self._heard_at = 0.0
        self._counts: deque[tuple[float, int]] = deque(maxlen=2000)
        self._arrived = 0

    def follow(self, stream: LineStream, given: LogOverrides) -> None:
        self.close()
        self.stream, self.decoder, self.latest = stream, LineDecoder(given), None

    def close(self) -> None:
        self.stop_recording()
        if self.stream:
            self.stream.stop()

    @property
    def system(self) -> System:
        """Lines that name no system are in the one that the window speaks."""
        layout = self.decoder.layout
        return layout.system if layout and layout.system != DEFAULT_SYSTEM else self.state.system

    @property
    def is_animating(self) -> bool:
        return super().is_animating or bool(
            self.stream and (self.stream.lines or self.time - self._heard_at < QUIET_SECONDS)
        )

    @property
    def works_in_background(self) -> bool:
        return bool(self.stream and (self.stream.lines or not self.stream.ended or self.rate))

    @property
    def rate(self) -> float:
        """Rotations a second, lately, counting those that had to be dropped."""
        (then, before), (now, after) = (
            (self._counts[n] for n in (0, -1)) if self._counts else ((0, 0), (0, 0))
        )
        return (after - before) / (now - then) if now > then else 0.0

    def record(self, path: Path) -> None:
        try:
            self.recording = path.open("w", encoding="ascii")
        except OSError as error:
            raise InputError(f"Cannot write {path}: {(error.strerror or '').lower()}.") from None
        self._write("time_s,qw,qx,qy,qz\n")

    def stop_recording(self) -> None:
        if self.recording:
            with suppress(OSError):
                self.recording.close()
        self.recording = None

    def update_in_background(self, dt: float) -> None:
        """Called whichever page is open, so that a recording has no holes."""
        if not (stream := self.stream):
            return
        self.time += dt
        lines = [stream.lines.popleft() for _ in range(min(len(stream.lines), LINES_A_FRAME))]
        idle = not lines and (bool(stream.ended) or self.time - self._heard_at > QUIET_SECONDS)
        samples, first = self.decoder.feed(lines, idle), self.latest is None
        self._heard_at, self._arrived = self.time if lines else self._heard_at, self._arrived + len(samples)
        self._counts.append((self.time, self._arrived + stream.dropped))
        while self._counts[0][0] < self.time - RATE_SECONDS:
            self._counts.popleft()
        for place, (stamp, q) in enumerate(samples if self.recording else (), 1 - len(samples)):
            heard = round(1e9 * (self.time + dt * place / len(samples)))
            self._write(
                ",".join([timestamp_text(heard if stamp is None else stamp), *map(repr, q.wxyz)]) + "\n"
            )
        if samples and not self.paused:
            self.latest = samples[-1][1].normalized()
            self.history.append((self.time, *self.latest.wxyz))
            if first and self.system != self.state.system:
                self.state.choose_system(self.system)

    def _write(self, line: str) -> None:
        try:
            if self.recording:
                self.recording.write(line)
                self.recording.flush()
        except OSError as error:
            self.state.messages.append(f"The recording has stopped: {(error.strerror or '').lower()}.")
            self.stop_recording()

    @property
    def has_bottom_panel(self) -> bool:
        return self.stream is not None

    def current_rotation(self) -> Quaternion | None:
        return self.latest and self.system.to_world.rotation(self.zero.conjugate() * self.latest)

    def render_state(self, view: ViewSettings) -> RenderState:
        stage, q, stream = view, self.current_rotation(), self.stream
        if stream is None:
            headline = stage.styled_text("Nothing is connected")
        elif self.paused or (stream.ended and not stream.lines):
            headline = stage.styled_text(f"{stream.name}: {'paused' if self.paused else 'closed'}")
        elif q is None:
            headline = stage.styled_text(f"Waiting for {stream.name}")
        else:
            headline = stage.styled_text(
                f"{stream.name}: ", (f"{self.rate:,.0f}", stage.palette.accent), " a second"
            )
        return BodyRenderState(
            stage,
            replace(self.state.posable_model(), orientation=q) if q else None,
            self.system.to_world,
            headline,
        )
