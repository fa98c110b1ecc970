"""Recorded input, and a rig's track through it."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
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
    """Input as it was recorded: each row spreads its amounts evenly over its seconds."""

    name: str
    samples: tuple[InputSample, ...]

    @cached_property
    def ends(self) -> list[float]:
        return list(accumulate(seconds for _, seconds in self.samples))

    @property
    def duration(self) -> float:
        return self.ends[-1]

    def between(self, start: float, end: float) -> list[InputSample]:
        """A row of no seconds belongs to the span that it begins, or to the last."""
        pieces, last = [], inf if end >= self.duration else end
        for index in range(bisect_left(self.ends, start), len(self.samples)):
            (controls, seconds), begins = self.samples[index], self.ends[index - 1] if index else 0.0
            if begins >= last:
                break
            overlap = min(end, self.ends[index]) - max(start, begins)
            if begins == self.ends[index] or overlap == self.ends[index] - begins:
                pieces.append((controls, seconds))
            elif overlap > 0:
                share = overlap / (self.ends[index] - begins)
                pieces.append((Controls.of(amount * share for amount in controls.amounts), overlap))
        return pieces or [(Controls(), end - start)]


def frame_intervals(start: float, end: float, rate: float) -> Iterator[tuple[float, float]]:
    count = max(1, ceil((end - start) * rate - 1e-6))
    for frame in range(count):
        yield start + frame / rate, end if frame == count - 1 else start + (frame + 1) / rate


def replay_states(take: InputRecording, rig: Rig, rate: float) -> Iterator[RigState]:
    """After each frame; and within one, after each row, for a rig that takes substeps."""
    flight = RigState()
    for start, end in frame_intervals(0, take.duration, rate):
        pieces = take.between(start, end)
        for part in [[piece] for piece in pieces] if rig.substeps else [pieces]:
            yield (flight := advance_rig(rig, flight, part, start))
            start += part[0][1]


class Trajectory:
    """Where a camera has been: for trails and plots, and to rewind."""

    COLUMNS = ("time", "x", "y", "z", "yaw", "pitch", "roll", "drift")

    def __init__(self, flight: RigState, time: float = 0.0) -> None:
        self.states: list[RigState] = []
        self._table = np.empty((256, len(self.COLUMNS)))
        self.add(flight, time)

    @property
    def table(self) -> Array:
        """A row for each frame, with angles in degrees. Drift is |q| - 1."""
        return self._table[: len(self.states)]

    def column(self, name: str) -> Array:
        return self.table[:, self.COLUMNS.index(name)]

    def add(self, flight: RigState, time: float) -> None:
        if len(self.states) == len(self._table):
            self._table = np.concatenate([self._table, np.empty_like(self._table)])
        pose = flight.pose
        row = time, *pose.position, *np.degrees(pose.yaw_pitch_roll), abs(pose.orientation) - 1
        self._table[len(self.states)] = row
        self.states.append(flight)

    def index_at(self, time: float) -> int:
        """Of the last frame at or before that time."""
        return max(0, bisect_right(self.column("time"), time) - 1)

    def rewind(self, time: float) -> float:
        del self.states[self.index_at(time) + 1 :]
        return float(self.column("time")[-1])

    def discard_before(self, time: float) -> None:
        if gone := self.index_at(time):
            self._table[: len(self.states) - gone] = self.table[gone:].copy()
            del self.states[:gone]
