"""A log of orientations, as its file gave them."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import Array, Quaternion, rows

Stamps = NDArray[np.int64]
UNTIMED_RATE = 30.0  # Rows a second, for playing a log that has no time.


@dataclass(frozen=True, eq=False)
class Log:
    name: str
    wxyz: Array  # As stored: neither normalised nor flipped.
    stamps: Stamps | None = None  # Whole nanoseconds, so that none is lost.
    positions: Array | None = None
    format: str = ""
    read_as: str = ""
    notes: tuple[str, ...] = ()
    system: System = DEFAULT_SYSTEM
    body: System | None = None  # Where the body's axes differ from the world's, as a camera's do.
    inverse: bool = False  # Whether it stores world-to-body, the inverse of the pose.
    skipped: int = 0
    problems: tuple[tuple[int, str], ...] = ()  # The first skipped lines, and why.
    matrix_errors: Array | None = None  # For matrices, how far each was off a rotation,
    matrices: Array | None = field(default=None, repr=False)  # and the matrices, if they were asked for.
    track: str = ""  # Which of its file's rotations this is.
    tracks: tuple[str, ...] = ()  # The names of all of them.

    def __len__(self) -> int:
        return len(self.wxyz)

    @cached_property
    def playback_times(self) -> Array:
        """Seconds for playing it. Where the stamps go backwards, it takes one usual step instead."""
        if self.stamps is None:
            return np.arange(len(self)) / UNTIMED_RATE
        steps = np.diff(self.stamps, prepend=self.stamps[0])
        steps[steps < 0] = self.median_step
        clock: Array = np.cumsum(steps) / 1e9
        return clock

    @cached_property
    def median_step(self) -> int:
        """The median, in nanoseconds, from an even sample."""
        if self.stamps is None:
            return 0
        places = np.arange(0, len(self) - 1, 1 + len(self) // 50_000)
        steps = self.stamps[places + 1] - self.stamps[places]
        return int(np.median(steps[steps > 0])) if (steps > 0).any() else 0

    @property
    def duration(self) -> float | None:
        return None if self.stamps is None else (int(self.stamps.max()) - int(self.stamps.min())) / 1e9

    def poses(self, places: slice | NDArray[np.intp]) -> Array:
        """Unit, and from body to world."""
        unit = rows.normalized(self.wxyz[places])
        return unit * rows.CONJUGATE if self.inverse else unit

    def sampled(self, times: Array) -> Array:
        """By slerp between the rows on either side."""
        before, after, shares = self._around(times)
        return rows.slerp(self.poses(before), self.poses(after), shares)

    def at(self, time: float) -> Quaternion:
        return Quaternion(*self.sampled(np.array([time]))[0])

    def positions_at(self, times: Array) -> Array | None:
        if self.positions is None:
            return None
        before, after, shares = self._around(times)
        places: Array = self.positions[before] + shares[:, None] * (
            self.positions[after] - self.positions[before]
        )
        if self.inverse:  # It holds where the world's origin is, as the body sees it.
            places = -np.einsum("nij,nj->ni", rows.as_matrices(self.sampled(times)), places)
        return np.nan_to_num(places, posinf=0, neginf=0)

    def row_at(self, time: float) -> int:
        return int(self._around(np.array([time]))[0][0])

    def _around(self, times: Array) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
        before = (np.searchsorted(self.playback_times, times, "right") - 1).clip(0, len(self) - 1)
        after = np.minimum(before + 1, len(self) - 1)
        span = self.playback_times[after] - self.playback_times[before]
        return (
            before,
            after,
            ((times - self.playback_times[before]) / np.where(span > 0, span, np.inf)).clip(0, 1),
        )
