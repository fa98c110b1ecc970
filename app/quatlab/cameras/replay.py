"""Recorded input, replaying it on a rig, and the trajectory that results."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import ceil, inf

import numpy as np

from quatlab.cameras.pose import Controls
from quatlab.cameras.rig import Rig
from quatlab.cameras.simulation import InputSample, RigState, advance_rig
from quatlab.rotation import Array


@dataclass(frozen=True, eq=False)
class InputRecording:
    """Input as it was recorded: each sample spreads its amounts evenly over its seconds."""

    name: str
    samples: tuple[InputSample, ...]

    @cached_property
    def end_times(self) -> list[float]:
        return list(accumulate(seconds for _, seconds in self.samples))

    @property
    def duration(self) -> float:
        return self.end_times[-1]

    def samples_between(self, start: float, end: float) -> list[InputSample]:
        """The samples in a span of time, cut to fit it.

        A sample of no duration belongs to the span that it begins, or to the recording's last span.
        """
        end_times = self.end_times
        cutoff = inf if end >= self.duration else end
        samples = []
        for index in range(bisect_left(end_times, start), len(self.samples)):
            controls, seconds = self.samples[index]
            sample_start = end_times[index - 1] if index else 0.0
            sample_end = end_times[index]
            if sample_start >= cutoff:
                break
            length = sample_end - sample_start
            overlap = min(end, sample_end) - max(start, sample_start)
            if length == 0 or overlap == length:
                samples.append((controls, seconds))
            elif overlap > 0:
                fraction = overlap / length
                samples.append((Controls.of(amount * fraction for amount in controls.amounts), overlap))
        return samples or [(Controls(), end - start)]


def frame_intervals(start: float, end: float, rate: float) -> Iterator[tuple[float, float]]:
    """The start and end time of each frame in a span. The last frame may be short."""
    count = max(1, ceil((end - start) * rate - 1e-6))
    for frame in range(count - 1):
        yield start + frame / rate, start + (frame + 1) / rate
    yield start + (count - 1) / rate, end


def replay_states(recording: InputRecording, rig: Rig, rate: float) -> Iterator[RigState]:
    """Replay input on a rig, and yield its state after each frame.

    A rig that takes substeps also yields within a frame, after each sample.
    """
    state = RigState()
    for time, end in frame_intervals(0, recording.duration, rate):
        samples = recording.samples_between(time, end)
        if rig.substeps:
            for controls, seconds in samples:
                state = advance_rig(rig, state, [(controls, seconds)], time)
                yield state
                time += seconds
        else:
            state = advance_rig(rig, state, samples, time)
            yield state


class Trajectory:
    """A camera's state in each frame so far: for trails and plots, and to rewind."""

    COLUMNS = ("time", "x", "y", "z", "yaw", "pitch", "roll", "drift")

    def __init__(self, state: RigState, time: float = 0.0) -> None:
        self.states: list[RigState] = []
        self._table = np.empty((256, len(self.COLUMNS)))  # It doubles when it is full.
        self.add(state, time)

    def copy(self) -> Trajectory:
        """A copy that can be added to or rewound without affecting this one."""
        other = copy(self)
        other.states = self.states.copy()  # The states themselves are immutable.
        other._table = self._table.copy()
        return other

    @property
    def table(self) -> Array:
        """A row for each frame, with angles in degrees. Drift is |q| - 1."""
        return self._table[: len(self.states)]

    def column(self, name: str) -> Array:
        return self.table[:, self.COLUMNS.index(name)]

    def add(self, state: RigState, time: float) -> None:
        if len(self.states) == len(self._table):
            self._table = np.concatenate([self._table, np.empty_like(self._table)])
        pose = state.pose
        drift = abs(pose.orientation) - 1
        self._table[len(self.states)] = (time, *pose.position, *np.degrees(pose.yaw_pitch_roll), drift)
        self.states.append(state)

    def index_at(self, time: float) -> int:
        """The index of the last frame at or before that time."""
        return max(0, bisect_right(self.column("time"), time) - 1)

    def rewind(self, time: float) -> float:
        """Drop the frames after that time, and return the time of the last one left."""
        del self.states[self.index_at(time) + 1 :]
        return float(self.column("time")[-1])

    def discard_before(self, time: float) -> None:
        """Drop the frames before the one that is current at that time."""
        count = self.index_at(time)
        if count:
            self._table[: len(self.states) - count] = self.table[count:].copy()
            del self.states[:count]
