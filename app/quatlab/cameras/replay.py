"""Recorded input, and replaying it on a rig."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import inf

from quatlab.cameras.pose import Controls
from quatlab.cameras.rig import Rig
from quatlab.cameras.simulation import InputSample, RigState, advance_rig, start_state
from quatlab.cameras.world import World


@dataclass(frozen=True)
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
                samples.append((controls.scaled(fraction), overlap))
        return samples or [(Controls(), end - start)]


def replay_frames(
    recording: InputRecording, rig: Rig, world: World
) -> Iterator[tuple[float, list[RigState]]]:
    """Replay input on a rig. Yields each frame's end time, and the states after each of its samples."""
    state = start_state(rig, world)
    for time, end in rig.timing.frames(0, recording.duration):
        samples = recording.samples_between(time, end)
        states = []
        for batch in [[sample] for sample in samples] if rig.takes_substeps else [samples]:
            state = advance_rig(rig, world, state, batch, time)
            states.append(state)
            time += batch[0][1]
        yield end, states
