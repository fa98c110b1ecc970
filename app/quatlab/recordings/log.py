"""A log of orientations as its file gave them, and sampling it at any time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from quatlab.notation.axes import describe_axes
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import Array, Quaternion, rows

MAX_SECONDS = 4e9  # Of a stamp. Twice this still fits in 64 bits, as nanoseconds.

Stamps = NDArray[np.int64]
# How a log's axes are known: from its text or the user, from its format, or not at all.
AxesSource = Literal["stated", "recognised", "assumed"]
UNTIMED_RATE = 30.0  # Rows a second, for playing a log that has no time.
MAX_MEDIAN_SAMPLES = 50_000
MIN_GAP_RATIO = 5  # A gap is longer than this many median time steps.
TIME_TOLERANCE = 1e-6  # Seconds. A float near today's Unix time is no finer than a quarter of this.


@dataclass(frozen=True, eq=False)
class Log:
    """Orientations in a row, perhaps with times and positions, and an account of how they were read."""

    name: str
    wxyz: Array  # As stored: neither normalised nor flipped.
    stamps: Stamps | None = None  # Whole nanoseconds, so that none is lost.
    positions: Array | None = None
    format: str = ""
    read_as: str = ""  # Which columns were read as what, in words.
    notes: tuple[str, ...] = ()  # For the user, on what was assumed.
    system: System = DEFAULT_SYSTEM
    axes_source: AxesSource = "assumed"
    body_system: System | None = None  # If the body's axes differ from the world's, as a camera's do.
    stores_inverse: bool = False  # Whether it stores world-to-body, the inverse of the pose.
    skipped_count: int = 0  # How many lines were bad.
    skipped_lines: tuple[tuple[int, str], ...] = ()  # The numbers of the first of those lines, and why.
    matrix_errors: Array | None = None  # For a log of matrices, how far each was from a rotation.
    matrices: Array | None = field(default=None, repr=False)  # As stored, if they were asked for.
    track: str = ""  # Which of its file's rotations this is.
    tracks: tuple[str, ...] = ()  # The names of all the file's rotations.
    is_static: bool = False  # Whether its last row holds at all times, as a static transform's does.
    is_clip: bool = False  # Whether its rows are an animation's keys, so it is known at any time.
    curve: Callable[[Array], Array] | None = None  # Its quaternions at playback times, if not by slerp.

    def __len__(self) -> int:
        return len(self.wxyz)

    @property
    def title(self) -> str:
        """Its name, with its track's if the file has several."""
        return f"{self.name} ({self.track})" if len(self.tracks) > 1 else self.name

    @cached_property
    def earliest_stamp(self) -> int:
        return 0 if self.stamps is None else int(self.stamps.min())

    @property
    def in_time_order(self) -> Log:
        """The log itself, or a sorted copy if its time goes backwards. Playback then follows the stamps."""
        return self._sorted_copy or self

    @cached_property
    def _sorted_copy(self) -> Log | None:
        if self.stamps is None or (np.diff(self.stamps) >= 0).all():
            return None
        return self.with_rows(np.argsort(self.stamps, kind="stable"))

    def with_rows(self, indices: NDArray[np.intp]) -> Log:
        """A copy that has only these rows, in this order."""
        return replace(
            self,
            wxyz=self.wxyz[indices],
            stamps=None if self.stamps is None else self.stamps[indices],
            positions=None if self.positions is None else self.positions[indices],
            matrix_errors=None if self.matrix_errors is None else self.matrix_errors[indices],
            matrices=None if self.matrices is None else self.matrices[indices],
        )

    @property
    def notes_and_skipped_lines(self) -> tuple[str, ...]:
        """Its notes, and one more if lines were skipped."""
        if not self.skipped_lines:
            return self.notes
        line, reason = self.skipped_lines[0]
        return (*self.notes, f"Lines skipped: {self.skipped_count}. On line {line}, {reason}.")

    @property
    def axes_text(self) -> str:
        """Its axes and how they are known, such as "NED (x forward, y right, z down), recognised"."""
        directions = describe_axes(self.system.axes) if self.system.axes else "with no axes of its own"
        return f"{self.system.title} ({directions}), {self.axes_source}"

    @cached_property
    def playback_times(self) -> Array:
        """The seconds from the start at which each row is played.

        They never decrease: where the stamps go backwards, playback takes one median step instead.
        """
        if self.stamps is None:
            return np.arange(len(self)) / UNTIMED_RATE
        steps = np.diff(self.stamps, prepend=self.stamps[0])
        steps[steps < 0] = self.median_step
        times: Array = np.cumsum(steps) / 1e9
        return times

    @cached_property
    def median_step(self) -> int:
        """The median forward step in nanoseconds, from evenly spaced rows; or 0 if there is none."""
        if self.stamps is None:
            return 0
        stride = 1 + len(self) // MAX_MEDIAN_SAMPLES
        indices = np.arange(0, len(self) - 1, stride)
        steps = self.stamps[indices + 1] - self.stamps[indices]
        forward_steps = steps[steps > 0]
        return int(np.median(forward_steps)) if len(forward_steps) else 0

    @cached_property
    def longest_usual_step(self) -> float:
        """The seconds between rows that one step in twenty exceeds. Rows in bursts have long ones."""
        steps = np.diff(self.playback_times[:MAX_MEDIAN_SAMPLES])
        return float(np.quantile(steps, 0.95, method="lower")) if len(steps) else 0.0

    def covers(self, times: Array) -> NDArray[np.bool_]:
        """Which playback times it can be interpolated at: within its span, and not far into a gap."""
        row_times = self.playback_times
        before, after, _ = self._neighbours(times)
        to_nearest = np.minimum(np.abs(times - row_times[before]), np.abs(times - row_times[after]))
        step = self.median_step / 1e9
        is_long = row_times[after] - row_times[before] > max(
            MIN_GAP_RATIO * step, 2 * self.longest_usual_step
        )
        is_within = (times >= -TIME_TOLERANCE) & (times <= row_times[-1] + TIME_TOLERANCE)
        covered: NDArray[np.bool_] = is_within & (~(is_long & (to_nearest > step)) | self.is_clip)
        return covered

    @cached_property
    def duration(self) -> float | None:
        """The seconds from the earliest stamp to the latest, or None if it has no time."""
        if self.stamps is None:
            return None
        return (int(self.stamps.max()) - int(self.stamps.min())) / 1e9

    def row_orientations(self, indices: slice | NDArray[np.intp]) -> Array:
        """The orientations of some rows, as unit quaternions from body to world."""
        unit_wxyz = rows.normalized(self.wxyz[indices])
        return unit_wxyz * rows.CONJUGATE if self.stores_inverse else unit_wxyz

    def orientations_at(self, times: Array) -> Array:
        """The orientations at some playback times, by slerp between the rows on either side."""
        if self.curve:
            unit_wxyz = rows.normalized(self.curve(times))
            return unit_wxyz * rows.CONJUGATE if self.stores_inverse else unit_wxyz
        before, after, fractions = self._neighbours(times)
        return rows.slerp(self.row_orientations(before), self.row_orientations(after), fractions)

    def orientation_at(self, time: float) -> Quaternion:
        """The orientation at one playback time."""
        return Quaternion(*self.orientations_at(np.array([time]))[0])

    def positions_at(self, times: Array) -> Array | None:
        """The body's positions in the world at some playback times. A missing coordinate is 0."""
        if self.positions is None:
            return None
        before, after, fractions = self._neighbours(times)
        start = self.positions[before]
        positions: Array = start + fractions[:, None] * (self.positions[after] - start)
        if self.stores_inverse:  # It holds where the world's origin is, as the body sees it.
            positions = -rows.rotate(self.orientations_at(times), positions)
        return np.nan_to_num(positions, posinf=0, neginf=0)

    def row_at(self, time: float) -> int:
        """The index of the last row at or before a playback time."""
        before, _, _ = self._neighbours(np.array([time]))
        return int(before[0])

    def _neighbours(self, times: Array) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
        """For each time: the row before it, the row after it, and its fraction of the way between them."""
        row_times = self.playback_times
        before = (np.searchsorted(row_times, times, "right") - 1).clip(0, len(self) - 1)
        after = np.minimum(before + 1, len(self) - 1)
        spans = row_times[after] - row_times[before]
        fractions = (times - row_times[before]) / np.where(spans > 0, spans, np.inf)
        return before, after, fractions.clip(0, 1)
