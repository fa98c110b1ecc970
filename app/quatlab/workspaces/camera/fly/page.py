"""Flying one rig, or up to four on the same input, live or from a recording."""

from copy import copy
from dataclasses import replace
from math import degrees, dist, radians
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from quatlab.cameras.pose import INPUTS, START_POSE, Controls, Pose, target_at
from quatlab.cameras.projection import Point
from quatlab.cameras.replay import InputRecording, Trajectory, frame_intervals
from quatlab.cameras.rig import Rig
from quatlab.cameras.rigs import RIGS, rules
from quatlab.cameras.simulation import InputSample, RigState
from quatlab.draw import world
from quatlab.draw.drawlist import TextRun
from quatlab.draw.palette import Palette
from quatlab.formats.camera_input import MAX_SECONDS
from quatlab.formats.rigs import base_rig_name
from quatlab.pages.base import Page
from quatlab.pages.camera_viewports import CameraViewport, ViewportsRenderState
from quatlab.pages.input import FrameInput
from quatlab.pages.steering import controls_from_input
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion, slerp, vectors
from quatlab.state.app_state import AppState
from quatlab.workspaces.camera.fly.slot import CameraSlot

if TYPE_CHECKING:
    from quatlab.loaders.loader import LoadedFile

MAX_SLOTS, MAX_VIEWS = 4, 6
HISTORY_SECONDS = 12.0  # Seconds of live flight in trails and plots.
REPLAY_RATE = 60
MAX_PER_FRAME = 2.0  # Seconds of a recording worked out in one frame, so that a long seek never freezes.
GLIDE_SECONDS = 0.9
DRAG_TURN = radians(0.18)  # For each point.
INPUT_AXES = {"pitch": 0, "yaw": 1, "roll": 2}


def formula_text(rig: Rig, acting: frozenset[str], palette: Palette, size: float) -> tuple[TextRun, ...]:
    """Each term is lit while its input acts."""
    if not rig.rules:
        return (TextRun(rig.formula, palette.text, size - 2),)
    runs = []
    for place, term in enumerate(rules.product_factors(rig.rules)):
        colour = (
            palette.axes[INPUT_AXES[term]]
            if term in acting
            else palette.text
            if term == "q"
            else palette.muted
        )
        runs += [
            TextRun(" · " if place else "q ← ", palette.text, size),
            TextRun(term, colour, size, bold=True),
        ]
    return tuple(runs)


def orbits_pivot(rig: Rig) -> bool:
    return base_rig_name(rig) in ("orbit", "arcball")


class FlyPage(Page):
    edits_document = False
    has_orbit_camera = False
    always_steers = True

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.slots, self.chosen = [CameraSlot(RIGS["fps"])], 0
        self.time = 0.0
        self.active_inputs: frozenset[str] = frozenset()
        self.outside_view, self.target_moves = "inset", True
        self.saved_views = [START_POSE]
        self.replay: InputRecording | None = None
        self.recorded: InputRecording | None = None
        self.recording: list[InputSample] | None = None
        self._glide: tuple[list[tuple[Pose, Pose]], float] | None = None
        self._held_at: Point | None = None
        self._was_down = False

    @property
    def slot(self) -> CameraSlot:
        return self.slots[min(self.chosen, len(self.slots) - 1)]

    @property
    def duration(self) -> float:
        return self.replay.duration if self.replay else 0.0

    @property
    def is_animating(self) -> bool:
        if self.replay:
            return self.playhead.playing or self.time < self.playhead.time
        return (
            self.target_moves
            or self.draft_quality
            or bool(self.active_inputs or self._glide)
            or self.recording is not None
        )

    @property
    def draft_quality(self) -> bool:
        """The airplane alone is no reason to leave the edges rough."""
        return any(np.ptp(seat.trajectory.table[-4:, 1:7], axis=0).max() > 1e-9 for seat in self.slots)

    @property
    def needs_polling(self) -> bool:
        return any(seat.watcher for seat in self.slots)

    @property
    def has_bottom_panel(self) -> bool:
        return True

    def current_rotation(self) -> Quaternion:
        return self.slot.pose.orientation

    def snapshot(self) -> Self:
        other = super().snapshot()
        other.slots = [slot.snapshot() for slot in self.slots]
        other.recording = copy(self.recording)
        return other

    def open_file(self, file: "LoadedFile[Any]") -> None:
        if isinstance(file.value, Rig):
            self.slot.switch(file.value, file.path)
        else:
            self.play(file.value)

    def compare_broken_and_fixed(self, broken: Rig, fixed: Rig) -> None:
        """Fly these two from the origin, followed by as many of the user's own rigs as there is room for."""
        own = [
            slot
            for slot in self.slots
            if slot.rig not in RIGS.values() and slot.rig.name not in (broken.name, fixed.name)
        ]
        self.slots = [CameraSlot(broken), CameraSlot(fixed), *own[: MAX_SLOTS - 2]]
        self.chosen = 1
        self.play(None)
        self.restart()

    # Slots, views and recordings

    def add_slot(self, rig: Rig) -> None:
        """A recording is played again for it; live, it joins where the first camera is."""
        self.slots.append(CameraSlot(rig, self.slots[0].rig_state.without_memory(), self.time))
        self.chosen, self._glide = len(self.slots) - 1, None
        if self.replay:
            self.restart()

    def remove_slot(self) -> None:
        self.slots.remove(self.slot)
        self._glide = None

    def restart(self) -> None:
        self.time, self._glide = 0.0, None
        for seat in self.slots:
            seat.trajectory, seat.gates = Trajectory(RigState()), 0

    def go_to(self, view: Pose, only: CameraSlot | None = None) -> None:
        ways = [(seat.pose, view if only in (None, seat) else seat.pose) for seat in self.slots]
        self.replay, self._glide = None, (ways, self.time)

    def play(self, take: InputRecording | None) -> None:
        """With None, the user takes the controls from where the recording has got to."""
        self.stop_recording()
        self.replay, self.playhead.time, self.playhead.playing = take, 0.0, take is not None
        if take:
            self.restart()
        if take and not take.duration:
            self._fly(take.samples_between(0, 0), 0)

    def start_recording(self) -> None:
        """From the origin, where every replay begins."""
        self.play(None)
        self.restart()
        self.recording = []

    def stop_recording(self) -> None:
        if self.recording:
            self.recorded = InputRecording("Your recording", tuple(self.recording))
        self.recording = None

    # Each frame

    def update(self, given: FrameInput, dt: float) -> None:
        for seat in self.slots:
            seat.reload()
        controls = self._controls(given, dt)
        if self.replay:
            self.active_inputs = frozenset()
            self.playhead.advance(dt, self.duration)
            self._replay_to(self.replay, min(self.playhead.time, self.time + MAX_PER_FRAME))
        elif self._glide:
            self._glide_on(*self._glide, dt)
        elif dt and (
            self.is_animating
            or any(controls.amounts)
            or any(seat.rig.moves_without_input or seat.rig.auto_level for seat in self.slots)
        ):
            self._fly([(controls, dt)], self.time + dt)
            self._record(controls, dt)
            for seat in self.slots:
                seat.trajectory.discard_before(self.time - HISTORY_SECONDS)

    def seek(self, time: float) -> None:
        super().seek(time)
        if self.replay:
            self._replay_to(self.replay, self.playhead.time)

    def _controls(self, given: FrameInput, dt: float) -> Controls:
        """Arcball needs a drag to turn by twice the arc on its ball; looking about wants less."""
        box = self.view_settings(self.state.view_size).split(
            len(self.slots) + (self.outside_view == "beside")
        )[0]
        radius, last = 0.45 * min(box[2:]), self._held_at
        grabbed = given.over_view and not self._was_down and not self.camera.flying
        self._held_at, self._was_down = (
            given.pointer if given.primary and (last or grabbed) else None,
            given.primary,
        )
        if not (last and self._held_at):
            controls = controls_from_input(given, dt, self.state.settings)
        else:
            rate = 2 / radius if orbits_pivot(self.slot.rig) else DRAG_TURN
            dragged = (given.pointer[0] - last[0]) * rate, (given.pointer[1] - last[1]) * rate
            x, y = last[0] % box.width - box.width / 2, box.height / 2 - (last[1] - box.top) % box.height
            controls = replace(
                controls_from_input(given, dt, self.state.settings, dragged),
                pointer=(x / radius, y / radius),
            )
        return replace(
            controls, forward=controls.forward + min(max(given.scroll[1], -20), 20) * given.over_view
        )

    def _fly(self, pieces: list[InputSample], end: float) -> None:
        self.active_inputs = frozenset(
            name for controls, _ in pieces for name in INPUTS if getattr(controls, name)
        )
        for seat in self.slots:
            before = seat.pose.position
            seat.advance(pieces, self.time, end)
            seat.gates += world.passes_through_gate(before, seat.pose.position)
        self.time = end

    def _record(self, controls: Controls, dt: float) -> None:
        if self.recording is not None:
            self.recording.append((Controls.of(controls.amounts), dt))
            if self.time > MAX_SECONDS - 1:
                self.stop_recording()

    def _replay_to(self, take: InputRecording, time: float) -> None:
        if time < self.time:
            self.time = min(seat.trajectory.rewind(time) for seat in self.slots)
            for seat in self.slots:
                places = [flight.pose.position for flight in seat.trajectory.states]
                seat.gates = sum(map(world.passes_through_gate, places, places[1:]))
        for start, end in frame_intervals(self.time, time, REPLAY_RATE) if time > self.time else ():
            self._fly(take.samples_between(start, end), end)

    def _glide_on(self, ways: list[tuple[Pose, Pose]], began: float, dt: float) -> None:
        self.time += dt
        t = min(1.0, (self.time - began) / GLIDE_SECONDS)
        share = t * t * (3 - 2 * t)
        for seat, (start, goal) in zip(self.slots, ways, strict=True):
            position = start.moved(vectors.subtract(goal.position, start.position), share).position
            seat.trajectory.add(
                RigState(Pose(position, slerp(start.orientation, goal.orientation, share), goal.distance)),
                self.time,
            )
        if t == 1:
            self._glide = None

    # The picture

    def render_state(self, view: ViewSettings) -> RenderState:
        stage, first = view, self.slots[0]
        palette, cockpits = stage.palette, []
        shown = self.target_moves or any(base_rig_name(seat.rig) == "follow" for seat in self.slots)
        for index, seat in enumerate(self.slots):
            colour = palette.series_colour(index)
            caption = (
                TextRun(f"{seat.name}    ", colour, 20, bold=True),
                *formula_text(seat.rig, self.active_inputs, palette, 19),
            )
            detail = (
                f"{self._gap([seat])} from {first.name}" if index else "The others are measured from this one"
            )
            trail = seat.trajectory.table[:: 1 + len(seat.trajectory.states) // 400, 1:4]
            target = target_at(self.time) if shown else None
            details = (TextRun(detail, palette.text if index else palette.muted, 15),) * (len(self.slots) > 1)
            if seat.problem:
                details = (TextRun("Its file has an error: see the panel", palette.warning, 15),)
            cockpits.append(
                CameraViewport(seat.pose, target, colour, caption, details, orbits_pivot(seat.rig), trail)
            )
        return ViewportsRenderState(
            stage,
            cockpits,
            self._headline(view),
            radians(self.state.settings.field_of_view),
            self.outside_view,
        )

    def _gap(self, seats: list[CameraSlot]) -> str:
        first = self.slots[0].pose
        angle = max(seat.pose.orientation.angle_to(first.orientation) for seat in seats)
        return (
            f"{degrees(angle):.1f}° and "
            f"{max(dist(seat.pose.position, first.position) for seat in seats):.2f} m"
        )

    def _headline(self, view: ViewSettings) -> list[TextRun]:
        stage, seats = view, self.slots
        if self.recording is not None:
            return stage.styled_text(("Recording", stage.palette.axes[0]), f"  {self.time:.1f} s")
        lead = f"{self.replay.name}: " if self.replay else ""
        if len(seats) > 1:
            lead += f"{'the' if lead else 'The'} same input, {'up to ' * (len(seats) > 2)}"
            return stage.styled_text(lead, (self._gap(seats[1:]), stage.palette.accent), " apart")
        if self.replay:
            return stage.styled_text(lead + f"{self.time:.1f} s")
        if gates := seats[0].gates:
            return stage.styled_text(
                "Through the ", ("gate", stage.palette.turn), f" {gates} time{'s' * (gates > 1)}"
            )
        return stage.styled_text("Fly through the ", ("gate", stage.palette.turn))
