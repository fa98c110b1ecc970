"""Flying one rig, or up to four on the same input, live or from a recording."""

from copy import copy
from dataclasses import replace
from math import radians
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from quatlab.cameras.pose import INPUTS, START_POSE, Controls, Pose, target_at
from quatlab.cameras.projection import Point
from quatlab.cameras.replay import InputRecording, Trajectory, frame_intervals
from quatlab.cameras.rig import Rig
from quatlab.cameras.rigs import RIGS
from quatlab.cameras.simulation import InputSample, RigState
from quatlab.draw import world
from quatlab.draw.drawlist import TextRun
from quatlab.formats.camera_input import MAX_SECONDS
from quatlab.formats.rigs import base_rig_name
from quatlab.pages.base import Page
from quatlab.pages.camera_viewports import ViewportsRenderState, viewport_boxes
from quatlab.pages.input import FrameInput
from quatlab.pages.steering import controls_from_input
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion, slerp, vectors
from quatlab.state.app_state import AppState
from quatlab.workspaces.camera.fly.picture import comparison_headline, gate_headline, slot_viewports
from quatlab.workspaces.camera.fly.slot import CameraSlot

if TYPE_CHECKING:
    from quatlab.loaders.loader import LoadedFile

MAX_SLOTS = 4
MAX_SAVED_VIEWS = 6  # Not counting the start.
HISTORY_SECONDS = 12.0  # How much live flight the trails and plots show.
REPLAY_RATE = 60  # Frames a second.
MAX_REPLAY_SECONDS_PER_FRAME = 2.0  # A long seek is spread over several frames, so that it never freezes.
GLIDE_SECONDS = 0.9
RADIANS_PER_DRAGGED_POINT = radians(0.18)
ARCBALL_RADIUS = 0.45  # As a fraction of a viewport's shorter side.
MAX_SCROLL_METRES = 20  # In one frame. Each step of the wheel moves one metre.


class _Glide(NamedTuple):
    """An animated move of every camera to a saved view."""

    starts: list[Pose]  # One for each slot.
    goals: list[Pose]  # One for each slot.
    start_time: float


class FlyPage(Page):
    """Cameras side by side, each with its own rig, and all given the same input."""

    edits_document = False
    has_orbit_camera = False
    always_steers = True

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.slots = [CameraSlot(RIGS["fps"])]
        self.slot_index = 0  # The index of the slot that the panel edits.
        self.time = 0.0  # How far the cameras have been simulated. After a long seek it lags the playhead.
        self.active_inputs: frozenset[str] = frozenset()  # Those that acted in the last frame.
        self.outside_view = "inset"
        self.target_moves = True  # Whether the circling airplane is shown.
        self.saved_views = [START_POSE]
        self.replay: InputRecording | None = None  # What is being played, or None while the user flies.
        self.last_recording: InputRecording | None = None
        self._recorded_samples: list[InputSample] | None = None  # None unless it is recording.
        self._glide: _Glide | None = None
        self._drag_position: Point | None = None  # In a drag, where the pointer was in the last frame.
        self._button_was_down = False

    @property
    def slot(self) -> CameraSlot:
        """The slot that the panel edits."""
        return self.slots[min(self.slot_index, len(self.slots) - 1)]

    @property
    def is_recording(self) -> bool:
        return self._recorded_samples is not None

    @property
    def duration(self) -> float:
        return self.replay.duration if self.replay else 0.0

    @property
    def is_animating(self) -> bool:
        if self.replay:
            return self.playhead.playing or self.time < self.playhead.time
        if self.target_moves or self.active_inputs or self._glide or self.is_recording:
            return True
        return self._any_camera_moving()

    @property
    def draft_quality(self) -> bool:
        """True only while a camera moves: the airplane alone is no reason to drop antialiasing."""
        return self._any_camera_moving()

    @property
    def needs_polling(self) -> bool:
        return any(slot.watcher for slot in self.slots)

    @property
    def has_bottom_panel(self) -> bool:
        return True

    def current_rotation(self) -> Quaternion:
        return self.slot.pose.orientation

    def snapshot(self) -> Self:
        other = super().snapshot()
        other.slots = [slot.snapshot() for slot in self.slots]
        other._recorded_samples = copy(self._recorded_samples)
        return other

    def open_file(self, file: "LoadedFile[Any]") -> None:
        if isinstance(file.value, Rig):
            self.slot.switch(file.value, file.path)
        else:
            self.play(file.value)

    def _any_camera_moving(self) -> bool:
        """Whether any camera's position or angles changed in its last four frames."""
        recent_poses = (slot.trajectory.table[-4:, 1:7] for slot in self.slots)  # The columns x to roll.
        return any(np.ptp(rows, axis=0).max() > 1e-9 for rows in recent_poses)

    # Slots, views and recordings

    def add_slot(self, rig: Rig) -> None:
        """Add a camera, and choose it. It joins where the first one is, or a replay starts again for it."""
        self.slots.append(CameraSlot(rig, self.slots[0].rig_state.without_memory(), self.time))
        self.slot_index = len(self.slots) - 1
        self._glide = None
        if self.replay:
            self.restart()

    def remove_slot(self) -> None:
        """Remove the chosen camera."""
        self.slots.remove(self.slot)
        self._glide = None

    def compare_broken_and_fixed(self, broken: Rig, fixed: Rig) -> None:
        """Fly these two from the origin, followed by as many of the user's own rigs as there is room for."""
        own_slots = [
            slot
            for slot in self.slots
            if slot.rig not in RIGS.values() and slot.rig.name not in (broken.name, fixed.name)
        ]
        self.slots = [CameraSlot(broken), CameraSlot(fixed), *own_slots[: MAX_SLOTS - 2]]
        self.slot_index = 1
        self.play(None)
        self.restart()

    def restart(self) -> None:
        """Put every camera back at the origin, at time 0 and with no history."""
        self.time = 0.0
        self._glide = None
        for slot in self.slots:
            slot.trajectory = Trajectory(RigState())
            slot.gate_count = 0

    def glide_to(self, goal: Pose, only: CameraSlot | None = None) -> None:
        """Leave any replay, and glide every camera to this pose, or only the one given."""
        starts = [slot.pose for slot in self.slots]
        goals = [goal if only is None or slot is only else slot.pose for slot in self.slots]
        self.replay = None
        self._glide = _Glide(starts, goals, self.time)

    def play(self, recording: InputRecording | None) -> None:
        """Play a recording from its start. With None, the user flies on from where the cameras are."""
        self.stop_recording()
        self.replay = recording
        self.playhead.time = 0.0
        self.playhead.playing = recording is not None
        if recording is None:
            return
        self.restart()
        if not recording.duration:  # The playhead will never move, so apply it all now.
            self._advance_cameras(recording.samples_between(0, 0), 0)

    def start_recording(self) -> None:
        """Record the user's input, starting from the origin, where every replay begins."""
        self.play(None)
        self.restart()
        self._recorded_samples = []

    def stop_recording(self) -> None:
        """Stop recording, and keep the result as `last_recording` unless it is empty."""
        if self._recorded_samples:
            self.last_recording = InputRecording("Your recording", tuple(self._recorded_samples))
        self._recorded_samples = None

    # Each frame

    def update(self, frame_input: FrameInput, dt: float) -> None:
        for slot in self.slots:
            slot.reload_if_changed()
        controls = self._read_controls(frame_input, dt)
        if self.replay:
            self.active_inputs = frozenset()
            self.playhead.advance(dt, self.duration)
            self._replay_to(self.replay, min(self.playhead.time, self.time + MAX_REPLAY_SECONDS_PER_FRAME))
        elif self._glide:
            self._advance_glide(self._glide, dt)
        elif dt and self._needs_simulating(controls):
            self._advance_cameras([(controls, dt)], self.time + dt)
            self._record(controls, dt)
            for slot in self.slots:
                slot.trajectory.discard_before(self.time - HISTORY_SECONDS)

    def seek(self, time: float) -> None:
        super().seek(time)
        if self.replay:
            self._replay_to(self.replay, self.playhead.time)

    def _needs_simulating(self, controls: Controls) -> bool:
        """Whether anything could change in this live frame. If not, time stands still."""
        if self.is_animating or any(controls.amounts):
            return True
        return any(slot.rig.moves_without_input or slot.rig.auto_level for slot in self.slots)

    def _read_controls(self, frame_input: FrameInput, dt: float) -> Controls:
        """This frame's controls, including any drag in the view and the scroll wheel."""
        last_position = self._drag_position
        self._track_drag(frame_input)
        if last_position and self._drag_position:
            controls = self._drag_controls(frame_input, dt, last_position)
        else:
            controls = controls_from_input(frame_input, dt, self.state.settings)
        if frame_input.over_view:
            metres = min(max(frame_input.scroll[1], -MAX_SCROLL_METRES), MAX_SCROLL_METRES)
            controls = replace(controls, forward=controls.forward + metres)
        return controls

    def _track_drag(self, frame_input: FrameInput) -> None:
        """Begin, continue or end a drag. A press in the view begins one, unless the mouse is captured."""
        can_begin = frame_input.over_view and not self._button_was_down and not self.camera.flying
        is_dragging = frame_input.primary and (self._drag_position is not None or can_begin)
        self._drag_position = frame_input.pointer if is_dragging else None
        self._button_was_down = frame_input.primary

    def _drag_controls(self, frame_input: FrameInput, dt: float, last_position: Point) -> Controls:
        """The controls while the pointer is dragged, with its position on the viewport's arcball."""
        view = self.view_settings(self.state.view_size)
        box = viewport_boxes(view, len(self.slots), self.outside_view)[0]
        radius = ARCBALL_RADIUS * min(box.width, box.height)
        # An arcball turns by twice the arc that is dragged on its ball. Looking around needs less.
        radians_per_point = 2 / radius if self.slot.orbits_pivot else RADIANS_PER_DRAGGED_POINT
        x, y = frame_input.pointer
        last_x, last_y = last_position
        drag_turn = (x - last_x) * radians_per_point, (y - last_y) * radians_per_point
        controls = controls_from_input(frame_input, dt, self.state.settings, drag_turn)

        # The viewports are all of one size, so a remainder is the position within any of them.
        right_of_centre = last_x % box.width - box.width / 2
        above_centre = box.height / 2 - (last_y - box.top) % box.height
        return replace(controls, pointer=(right_of_centre / radius, above_centre / radius))

    def _advance_cameras(self, samples: list[InputSample], end: float) -> None:
        """Fly every camera through one frame, which ends at the time `end`."""
        self.active_inputs = frozenset(
            name for controls, _ in samples for name in INPUTS if getattr(controls, name)
        )
        for slot in self.slots:
            before = slot.pose.position
            slot.advance(samples, self.time, end)
            if world.passes_through_gate(before, slot.pose.position):
                slot.gate_count += 1
        self.time = end

    def _record(self, controls: Controls, dt: float) -> None:
        """Add a frame to the recording in progress, if any. It stops before it is too long to load."""
        if self._recorded_samples is None:
            return
        self._recorded_samples.append((Controls.of(controls.amounts), dt))
        if self.time > MAX_SECONDS - 1:
            self.stop_recording()

    def _replay_to(self, recording: InputRecording, time: float) -> None:
        """Bring the cameras to this time of a recording, whether it is earlier or later."""
        if time < self.time:
            self.time = min(slot.trajectory.rewind(time) for slot in self.slots)
            for slot in self.slots:
                positions = [state.pose.position for state in slot.trajectory.states]
                slot.gate_count = sum(map(world.passes_through_gate, positions, positions[1:]))
        if time > self.time:
            for start, end in frame_intervals(self.time, time, REPLAY_RATE):
                self._advance_cameras(recording.samples_between(start, end), end)

    def _advance_glide(self, glide: _Glide, dt: float) -> None:
        self.time += dt
        t = min(1.0, (self.time - glide.start_time) / GLIDE_SECONDS)
        fraction = t * t * (3 - 2 * t)  # Smoothstep.
        for slot, start, goal in zip(self.slots, glide.starts, glide.goals, strict=True):
            offset = vectors.subtract(goal.position, start.position)
            position = start.moved(offset, fraction).position
            orientation = slerp(start.orientation, goal.orientation, fraction)
            slot.trajectory.add(RigState(Pose(position, orientation, goal.distance)), self.time)
        if t == 1:
            self._glide = None

    # The picture

    def render_state(self, view: ViewSettings) -> RenderState:
        shows_target = self.target_moves or any(base_rig_name(slot.rig) == "follow" for slot in self.slots)
        target = target_at(self.time) if shows_target else None
        return ViewportsRenderState(
            view_settings=view,
            viewports=slot_viewports(self.slots, target, self.active_inputs, view.palette),
            headline=self._headline(view),
            field_of_view=radians(self.state.settings.field_of_view),
            outside_view=self.outside_view,
        )

    def _headline(self, view: ViewSettings) -> list[TextRun]:
        if self.is_recording:
            red = view.palette.axes[0]
            return view.styled_text(("Recording", red), f"  {self.time:.1f} s")
        if len(self.slots) > 1:
            return comparison_headline(view, self.slots, self.replay.name if self.replay else None)
        if self.replay:
            return view.styled_text(f"{self.replay.name}: {self.time:.1f} s")
        return gate_headline(view, self.slots[0].gate_count)
