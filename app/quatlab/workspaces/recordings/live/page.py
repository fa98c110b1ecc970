"""The Live page: following a sensor as it moves."""

from collections import deque
from dataclasses import replace

from quatlab.draw.drawlist import TextRun
from quatlab.formats.logs.layout import LogOverrides
from quatlab.formats.logs.live import LineStream
from quatlab.formats.logs.live_receiver import LiveReceiver
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.pages.base import Page
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion
from quatlab.state.app_state import AppState
from quatlab.workspaces.recordings.body_picture import BodyRenderState

MAX_PLOTTED_SAMPLES = 600


class LivePage(Page):
    """Shows what a LiveReceiver last received. The receiver records by itself, with or without frames."""

    edits_document = False

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.receiver: LiveReceiver | None = None
        self.port = ""  # As typed in the panel.
        self.baud = 115200
        self.paused = False
        self.zero = Quaternion.identity()
        # These are copied from the receiver once a frame, so that they hold still while it is drawn.
        self.latest: Quaternion | None = None
        self.rate = 0.0
        self.is_finished = False
        self.history: deque[tuple[float, ...]] = deque(maxlen=MAX_PLOTTED_SAMPLES)  # Time, w, x, y and z.
        self._shown_count = 0

    def follow(self, stream: LineStream, overrides: LogOverrides) -> None:
        """Follow a stream, in place of any other."""
        self.close()
        self.receiver = LiveReceiver(stream, overrides)
        self.latest = None
        self.is_finished = False
        self.history.clear()
        self._shown_count = 0

    def close(self) -> None:
        if self.receiver:
            self.receiver.close()

    @property
    def system(self) -> System:
        """The stream's system. Lines that name none are in the window's."""
        layout = self.receiver.decoder.layout if self.receiver else None
        if layout and layout.system != DEFAULT_SYSTEM:
            return layout.system
        return self.state.system

    @property
    def works_in_background(self) -> bool:
        return self.receiver is not None and not self.is_finished

    @property
    def is_animating(self) -> bool:
        is_receiving = self.receiver is not None and not (self.is_finished or self.receiver.is_idle)
        return is_receiving or super().is_animating

    @property
    def has_bottom_panel(self) -> bool:
        return self.receiver is not None

    def update_in_background(self) -> None:
        receiver = self.receiver
        if receiver is None:
            return
        self.is_finished = receiver.is_finished  # First, so that the last rotation is not missed.
        self.rate = 0.0 if self.is_finished else receiver.rate
        while receiver.warnings:
            self.state.messages.append(receiver.warnings.popleft())
        count = receiver.sample_count
        if self.paused or count == self._shown_count or receiver.latest is None:
            return
        if self.latest is None and self.system != self.state.system:
            self.state.choose_system(self.system)
        self._shown_count = count
        arrival, self.latest = receiver.latest
        self.history.append((arrival, *self.latest.wxyz))

    def current_rotation(self) -> Quaternion | None:
        if self.latest is None:
            return None
        return self.system.to_world.rotation(self.zero.conjugate() * self.latest)

    def render_state(self, view: ViewSettings) -> RenderState:
        q = self.current_rotation()
        body = None if q is None else replace(self.state.posable_model(), orientation=q)
        return BodyRenderState(view, body, self.system.to_world, self._headline(view))

    def _headline(self, view: ViewSettings) -> list[TextRun]:
        if self.receiver is None:
            return view.styled_text("Nothing is connected")
        name = self.receiver.stream.name
        if self.paused:
            return view.styled_text(f"{name}: paused")
        if self.is_finished:
            return view.styled_text(f"{name}: closed")
        if self.latest is None:
            return view.styled_text(f"Waiting for {name}")
        return view.styled_text(f"{name}: ", (f"{self.rate:,.0f}", view.palette.accent), " a second")
