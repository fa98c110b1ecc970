"""Recorded input."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import inf

from quatlab.cameras.pose import Controls

InputSample = tuple[Controls, float]  # Amounts, and the seconds over which they are spread.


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
