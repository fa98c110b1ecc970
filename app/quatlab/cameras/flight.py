"""One rig flying through a world at its own frame rate, on live input or a recording."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy

from quatlab.cameras.replay import InputRecording, InputSample
from quatlab.cameras.rig import Rig
from quatlab.cameras.simulation import RigState, advance_rig, start_state
from quatlab.cameras.timing import TOLERANCE
from quatlab.cameras.trajectory import Trajectory
from quatlab.cameras.world import World


class Flight:
    """A rig, and where it has been. If the rig raises an error, the frames before that one are kept."""

    def __init__(self, rig: Rig, world: World, state: RigState | None = None, time: float = 0.0) -> None:
        self.rig = rig
        self.world = world
        self.trajectory = Trajectory(rig, world, state or start_state(rig, world), time)
        self._waiting: list[InputSample] = []  # Live input that its next frame will use.

    def copy(self) -> Flight:
        """A copy that can be flown without affecting this one."""
        other = copy(self)
        other.trajectory = self.trajectory.copy()
        other._waiting = self._waiting.copy()
        return other

    @property
    def state(self) -> RigState:
        return self.trajectory.states[-1]

    @property
    def time(self) -> float:
        """The end of its last frame."""
        return self.trajectory.end_time

    @property
    def has_waiting_input(self) -> bool:
        return any(any(controls.amounts) for controls, _ in self._waiting)

    def cut_to(self, state: RigState, time: float, keep_input: bool = False) -> None:
        """Go on from another state, at a time that is not before the last frame."""
        if not keep_input:
            self._waiting = []
        self.trajectory.add(self.rig, state, time, is_cut=True)

    def add_input(self, sample: InputSample) -> None:
        """Take live input, which follows on from the last."""
        self._waiting.append(sample)

    def fly_to(self, time: float) -> None:
        """Run each frame that ends by this time, on the live input so far."""
        timing = self.rig.timing
        if not timing.has_own_frames:
            self._run_frame(self._waiting, time)
            self._waiting = []
            return
        while self._waiting and (end := timing.frame_end_after(self.time)) <= time + TOLERANCE:
            waiting = InputRecording("", tuple(self._waiting))
            seconds = end - self.time
            self._run_frame(waiting.samples_between(0, seconds), end)
            has_more = seconds < waiting.duration
            self._waiting = waiting.samples_between(seconds, waiting.duration) if has_more else []

    def replay_to(self, recording: InputRecording, time: float) -> None:
        """Go to a time of a recording, whether it is earlier or later."""
        if time < self.time:
            self.trajectory.rewind(time + TOLERANCE)
        timing = self.rig.timing
        if not recording.duration and len(self.trajectory.states) == 1:
            self._run_frame(recording.samples, 0.0)
        elif timing.has_own_frames or not self.rig.takes_substeps:  # Its path depends on where frames end.
            while self.time < (end := min(timing.frame_end_after(self.time), recording.duration)):
                if end > time + TOLERANCE:
                    break
                self._run_frame(recording.samples_between(self.time, end), end)
        elif time > self.time:
            for start, end in timing.frames(self.time, time):
                self._run_frame(recording.samples_between(start, end), end)

    def _run_frame(self, samples: Sequence[InputSample], end: float) -> None:
        self.trajectory.add(self.rig, advance_rig(self.rig, self.world, self.state, samples, self.time), end)
