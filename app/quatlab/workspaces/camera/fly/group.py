"""All the document's cameras in flight, on one clock: live, gliding to a view, or replaying."""

from collections.abc import Sequence
from copy import copy
from functools import partial
from itertools import chain, repeat
from pathlib import Path
from typing import NamedTuple

from quatlab.cameras.experiment import Experiment
from quatlab.cameras.path import CameraPath, Key, Spline
from quatlab.cameras.pose import INPUTS, Controls, Pose
from quatlab.cameras.replay import InputRecording, InputSample
from quatlab.cameras.simulation import (
    is_idle,
    kept_pose_for,
    start_state,
    state_at,
    state_seeing,
)
from quatlab.cameras.timing import DEFAULT_FRAME_RATE
from quatlab.cameras.world import World
from quatlab.draw.world import passes_through_gate
from quatlab.workspaces.camera.fly.slot import MAX_SECONDS_PER_FRAME, CameraSlot

HISTORY_SECONDS = 12.0  # How much live flight the trails and plots show.
GLIDE_SECONDS = 0.9
STILL_FRAMES = 4  # A camera that has not moved for this many is at rest.


class _Glide(NamedTuple):
    """An animated move of some cameras to a view."""

    splines: dict[int, Spline]  # By the camera's id.
    start_time: float


class CameraGroup:
    """A slot for each camera of an experiment."""

    def __init__(self, world: World) -> None:
        self.world = world
        self.replay: InputRecording | None = None  # What is being played, or None while the user flies.
        self.time = 0.0  # How far the cameras have been simulated.
        self.active_inputs: frozenset[str] = frozenset()  # Those that acted in the last frame.
        self.gate_count = 0  # How many times the first camera has flown through the valley's gate.
        self._slots: dict[int, CameraSlot] = {}  # By the camera's id, in the document's order.
        self._glide: _Glide | None = None

    def snapshot(self) -> "CameraGroup":
        other = copy(self)
        other._slots = {camera_id: slot.snapshot() for camera_id, slot in self._slots.items()}
        return other

    @property
    def slots(self) -> list[CameraSlot]:
        return list(self._slots.values())

    @property
    def is_gliding(self) -> bool:
        return self._glide is not None

    @property
    def is_moving(self) -> bool:
        """Whether any camera has lately changed its position, angles or field of view, or is about to."""
        for slot in self._slots.values():
            recent = [state.pose for state in slot.trajectory.states[-STILL_FRAMES:]]
            if slot.flight.has_waiting_input or any(_differ(pose, recent[-1]) for pose in recent[:-1]):
                return True
        return False

    @property
    def acts_without_input(self) -> bool:
        return not all(is_idle(slot.rig, slot.state) for slot in self._slots.values())

    def follow(
        self,
        experiment: Experiment,
        world: World,
        replay: InputRecording | None,
        trusted: frozenset[Path],
        leader: CameraSlot | None,
    ) -> None:
        """Match the document. A camera that is new joins where the leader is."""
        starts_again = world is not self.world or (replay is not None and replay is not self.replay)
        if self.replay and replay is None:
            self._cut_in_place()
        self.world = world
        self.replay = replay
        slots = {}
        for camera in experiment.cameras:
            slot = self._slots.get(camera.id)
            if slot is None:
                slot = CameraSlot(camera.rig, world, trusted)
                if replay:
                    slot.recompute()
                elif leader and not starts_again:
                    slot.join(leader, self.time)
            slot.use_rig(camera.rig, trusted, is_replaying=replay is not None)
            slots[camera.id] = slot
        self._slots = slots
        if starts_again:
            self.restart()

    def restart(self) -> None:
        """Put every camera back at the start, at time 0 and with no history."""
        self.time = 0.0
        self.gate_count = 0
        self._glide = None
        for slot in self._slots.values():
            slot.restart(self.world)

    def cut_to(self, poses: Sequence[Pose]) -> None:
        """Give each camera a kept pose. If there are too few, the last is used for the rest."""
        for slot, pose in zip(self._slots.values(), chain(poses, repeat(poses[-1])), strict=False):
            slot.cut_to(partial(state_at, slot.rig, self.world, pose, self.time), self.time)
            slot.trajectory.discard_before(self.time)

    def glide_to(self, goal: Pose | None, only: CameraSlot | None = None) -> None:
        """Glide every camera, or only one, to a pose or else to its start. One that collides is cut there."""
        splines = {}
        for camera_id, slot in self._slots.items():
            if only and slot is not only:
                continue
            if slot.rig.collides and goal:  # A glide would take it through walls.
                slot.cut_to(partial(state_seeing, slot.rig, self.world, goal, self.time), self.time)
            elif slot.rig.collides:
                slot.cut_to(partial(start_state, slot.rig, self.world), self.time)
            else:
                end = (
                    kept_pose_for(slot.rig, self.world, goal)
                    if goal
                    else start_state(slot.rig, self.world).kept
                )
                path = CameraPath((Key(0, slot.state.kept), Key(GLIDE_SECONDS, end)))
                splines[camera_id] = Spline(path, self.world)
        self._glide = _Glide(splines, self.time) if splines else None

    def fly(self, controls: Controls, dt: float) -> None:
        """Advance by one live frame."""
        self.time += dt
        self.active_inputs = _inputs_in([(controls, dt)])
        glide = self._glide
        before = self.slots[0].pose.position
        for camera_id, slot in self._slots.items():
            if glide and camera_id in glide.splines:
                pose = glide.splines[camera_id].pose_at(self.time - glide.start_time)
                slot.cut_to(partial(state_at, slot.rig, self.world, pose, self.time), self.time)
            else:
                slot.fly((controls, dt), self.time)
            slot.trajectory.discard_before(self.time - HISTORY_SECONDS)
        if glide is None:
            self.gate_count += passes_through_gate(before, self.slots[0].pose.position)
        elif self.time >= glide.start_time + GLIDE_SECONDS:
            self._glide = None

    def replay_to(self, time: float, at_once: bool) -> None:
        """Go to a time of the replay. Unless `at_once`, a long way forward takes several calls."""
        if self.replay is None:
            return
        start = self.time
        self.time = time if at_once else min(time, start + MAX_SECONDS_PER_FRAME)
        frame_start = max(start, self.time - 1 / DEFAULT_FRAME_RATE)
        last_frame = self.replay.samples_between(frame_start, self.time) if time > start else []
        self.active_inputs = _inputs_in(last_frame)
        for slot in self._slots.values():
            slot.replay_to(self.replay, self.time, at_once)

    def _cut_in_place(self) -> None:
        """End a replay, so that every camera flies on from where it is."""
        self.active_inputs = frozenset()
        for slot in self._slots.values():
            slot.cut_in_place(self.time)


def _inputs_in(samples: Sequence[InputSample]) -> frozenset[str]:
    """The names of the inputs that act in any of the samples."""
    return frozenset(name for controls, _ in samples for name in INPUTS if getattr(controls, name))


def _differ(first: Pose, second: Pose) -> bool:
    values = zip(
        (*first.position, *first.orientation.wxyz, first.fov),
        (*second.position, *second.orientation.wxyz, second.fov),
        strict=True,
    )
    return any(abs(a - b) > 1e-9 for a, b in values)
