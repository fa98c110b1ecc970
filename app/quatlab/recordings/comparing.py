"""Comparing two logs of one motion: the angle between them, once constant rotations have been fitted."""

from dataclasses import dataclass
from functools import cached_property
from math import degrees, radians
from typing import NamedTuple

import numpy as np

from quatlab.notation.axes import AxisMap
from quatlab.recordings.fitting import axis_spreads, fit_rotations
from quatlab.recordings.log import Log
from quatlab.recordings.pairing import Pairs, pair_rows
from quatlab.rotation import Array, Quaternion

MIN_SPREAD = radians(0.5)  # An axis that strays less than this is taken as fixed.
MIN_SPREAD_PER_ERROR = 2
HINT_MIN_ERROR = radians(2)
HINT_RATIO = 3  # A two-sided fit is suggested if it leaves this many times less.
HINT_ROWS = 2000


class ErrorFigures(NamedTuple):
    """The size of the angles between two logs, in degrees."""

    rmse_deg: float
    mean_deg: float
    median_deg: float
    max_deg: float


@dataclass(frozen=True, eq=False)
class Comparison:
    """How two logs differ over time, with first ≈ world * second * body on the first one's axes."""

    first: Log
    second: Log
    sides: str  # One of FITS.
    pairs: Pairs
    angles: Array  # What remains of each pair's difference, in radians.
    world: Quaternion
    body: Quaternion
    notes: tuple[str, ...]

    @cached_property
    def figures(self) -> ErrorFigures:
        angles = np.degrees(self.angles)
        return ErrorFigures(*map(float, (_rms(angles), angles.mean(), np.median(angles), angles.max())))

    def second_at(self, time: float) -> Quaternion:
        """The second log's fitted orientation, at a playback time of the first."""
        first = self.first
        if self.pairs.delay is None or first.stamps is None:
            second_time = float(np.interp(time, first.playback_times, self.second.playback_times))
            q = self.second.orientation_at(second_time)
        else:
            row = first.row_at(time)
            row_time = (int(first.stamps[row]) - first.earliest_stamp) / 1e9
            since_start = row_time + time - float(first.playback_times[row])
            q = self.second.in_time_order.orientation_at(since_start - self.pairs.delay)
        return self.world * self.second.system.map_to(first.system).rotation(q) * self.body


def axes_warning(first: Log, second: Log) -> str:
    """A warning if two logs' axes differ and either's were only assumed; or ""."""
    assumed = [log for log in (first, second) if log.axes_source == "assumed"]
    if not assumed or second.system.map_to(first.system) == AxisMap():
        return ""
    which = "both were" if len(assumed) == 2 else f"those of {assumed[0].name} were"
    return (
        f"The logs are on different axes, {first.system.title}'s and {second.system.title}'s, "
        f"and {which} only assumed. The difference between them may be nothing but that."
    )


def compare(first: Log, second: Log, sides: str, sync: bool = False) -> Comparison:
    """Pair the rows, fit on the sides that one of FITS names, and measure what remains.

    Raises InputError if no rows can be paired.
    """
    pairs = pair_rows(first, second, sync)
    second_wxyz = second.system.map_to(first.system).rotations(pairs.second)
    fit = fit_rotations(pairs.first, second_wxyz, sides)
    angles = fit.errors(pairs.first, second_wxyz)
    if sides == "both":
        fit_notes = _undetermined_notes(pairs.first, second_wxyz, _rms(angles))
    else:
        fit_notes = _two_sided_hints(pairs.first, second_wxyz, float(angles.mean()))
    notes = (*pairs.notes, *fit_notes)
    return Comparison(
        first, second, sides, pairs, angles, Quaternion(*fit.world), Quaternion(*fit.body), notes
    )


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _undetermined_notes(first: Array, second: Array, error: float) -> list[str]:
    """A note if the motion cannot tell the body's rotation from the world's.

    A turn about an axis that the motion leaves in place can be moved from one side to the other.
    """
    spreads = np.minimum(axis_spreads(first), axis_spreads(second))
    needed = max(MIN_SPREAD, MIN_SPREAD_PER_ERROR * error)
    if spreads[0] >= needed:
        return []
    if spreads[-1] < MIN_SPREAD:
        cause = "there is almost no turning"
    elif spreads[0] < max(MIN_SPREAD, spreads[-1] / 5):
        cause = f"it is all about one axis, to within {degrees(spreads[0]):.1f}°"
    else:
        cause = f"it is small beside the error of {degrees(error):.1f}°"
    return [
        f"The motion cannot determine the fit, because {cause}. The errors hold, but other body and world "
        "rotations fit about as well."
    ]


def _two_sided_hints(first: Array, second: Array, mean_error: float) -> list[str]:
    """A note if most of a large error is only a difference of frames."""
    if mean_error < HINT_MIN_ERROR:
        return []
    sample = slice(None, None, 1 + len(first) // HINT_ROWS)
    fit = fit_rotations(first[sample], second[sample], "both")
    remaining = float(fit.errors(first[sample], second[sample]).mean())
    motion = axis_spreads(first[sample])[-1]  # With none, any two logs would fit.
    if HINT_RATIO * remaining > min(mean_error, motion) or motion < MIN_SPREAD:
        return []
    return [f"A fit on both sides leaves a mean of only {degrees(remaining):.1f}°; --fit both makes it."]
