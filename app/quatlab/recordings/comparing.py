"""Two logs of one motion: the angle between them, and the constant rotation that best explains it."""

from dataclasses import dataclass

import numpy as np

from quatlab.recordings.log import Log
from quatlab.rotation import Array, Quaternion, rows

FIT_SIDES = ("none", "body", "world")


@dataclass(frozen=True, eq=False)
class Comparison:
    times: Array  # On the first log's clock.
    angles: Array  # What remains, in radians.
    offset: Quaternion  # first ≈ second * offset on the body's side, or offset * second on the world's.
    side: str

    def fitted(self, second: Quaternion) -> Quaternion:
        return self.offset * second if self.side == "world" else second * self.offset


def start_offset(first: Log, second: Log) -> float | None:
    """How much later the second begins, if their stamps overlap and so share a clock."""
    if first.stamps is None or second.stamps is None:
        return None
    later = (int(second.stamps[0]) - int(first.stamps[0])) / 1e9
    return later if -second.playback_times[-1] <= later <= first.playback_times[-1] else None


def compare(first: Log, second: Log, side: str) -> Comparison:
    """At the rows of the sparser log, where the two overlap. The second is put on the first one's axes."""
    shift, axes = start_offset(first, second) or 0.0, second.system.map_to(first.system)
    times = (
        first.playback_times
        if len(first) / (first.playback_times[-1] or 1) <= len(second) / (second.playback_times[-1] or 1)
        else second.playback_times + shift
    )
    inside = times[
        (times >= max(0, shift)) & (times <= min(first.playback_times[-1], second.playback_times[-1] + shift))
    ]
    times = inside if len(inside) else np.array([max(0.0, shift)])
    steps = np.empty((len(times), 4))
    for part in rows.chunks(len(times)):
        a, b = (
            first.sampled(times[part]),
            axes.rotations(second.sampled(times[part] - shift)) * rows.CONJUGATE,
        )
        steps[part] = rows.product(a, b) if side == "world" else rows.product(b, a)
    best = np.array([1.0, 0, 0, 0]) if side == "none" else rows.mean(steps)
    return Comparison(times, rows.angles_between(steps, best), Quaternion(*best), side)
