"""Pairing the rows of two logs: by their times, or else by their order."""

from typing import NamedTuple

import numpy as np

from quatlab.errors import InputError
from quatlab.recordings.clock_offset import find_delay
from quatlab.recordings.log import Log
from quatlab.rotation import Array, rows


class Pairs(NamedTuple):
    """Two logs' orientations at the same moments, each on its own axes."""

    times: Array  # Playback times of the first log.
    seconds: Array | None  # The same moments by the first log's clock, if it has one.
    first: Array
    second: Array
    delay: float | None  # From the first log's start to the second's. None if rows are paired in order.
    offset: float  # The seconds that were added to the second log's times.
    method: str  # How the rows were paired, as a sentence.
    notes: list[str]


def pair_rows(first: Log, second: Log, sync: bool) -> Pairs:
    """Pair two logs' rows. With `sync`, the offset between their clocks is found first."""
    if first.stamps is None or second.stamps is None:
        return _pair_in_order(first, second, sync)
    ordered = [log.in_time_order for log in (first, second)]
    notes = [
        f"Time goes backwards in {log.title}, so its rows were sorted by time."
        for log in (first, second)
        if log.in_time_order is not log
    ]
    first_start = first.earliest_stamp
    stamped_delay = (second.earliest_stamp - first_start) / 1e9
    first_end, second_end = (float(log.playback_times[-1]) for log in ordered)
    overlaps = -second_end <= stamped_delay <= first_end
    delay = stamped_delay if overlaps else 0.0
    is_synced = False
    if sync:
        found = find_delay(ordered[0], ordered[1], delay)
        is_synced = found.seconds != delay
        delay = found.seconds
        if found.doubt:
            notes.append(found.doubt)
    if not overlaps and not is_synced:
        advice = "" if sync else "; --sync finds the offset from the motion"
        notes.append(f"Their times do not overlap, so their first rows were taken as simultaneous{advice}.")

    times, method = _common_times(ordered[0], ordered[1], delay)
    playback_times = times
    if ordered[0] is not first:
        nearest_rows = np.searchsorted(ordered[0].playback_times, times).clip(max=len(first) - 1)
        playback_times = first.playback_times[np.argsort(first.stamps, kind="stable")[nearest_rows]]
    return Pairs(
        playback_times,
        first_start / 1e9 + times,
        _orientations_at(ordered[0], times),
        _orientations_at(ordered[1], times - delay),
        delay,
        delay - stamped_delay,
        method,
        notes,
    )


def _common_times(first: Log, second: Log, delay: float) -> tuple[Array, str]:
    """The times of the sparser log's rows that the other covers, from the first's start; and a sentence."""
    if first.is_clip and second.is_clip:  # A clip with few keys is as exact between them.
        times = np.unique(np.r_[first.playback_times, second.playback_times + delay].round(9))
        return times, "The clips are paired at every key of either."
    if first.is_clip != second.is_clip:
        is_first_sparser = second.is_clip
    else:
        is_first_sparser = first.median_step >= second.median_step
    if is_first_sparser:
        sparse, dense = first, second
        times = first.playback_times[second.covers(first.playback_times - delay)]
    else:
        sparse, dense = second, first
        times = second.playback_times + delay
        times = times[first.covers(times)]
    if not len(times):
        raise InputError(f"No row of {sparse.title} is at a time that {dense.title} covers.")
    method = f"Each row of {sparse.title} is paired with {dense.title} at the same time, by slerp."
    if left_out := len(sparse) - len(times):
        method += f" Rows outside its span or in its gaps are left out: {left_out:,}."
    return times, method


def _orientations_at(log: Log, times: Array) -> Array:
    return np.concatenate([log.orientations_at(times[chunk]) for chunk in rows.chunks(len(times))])


def _pair_in_order(first: Log, second: Log, sync: bool) -> Pairs:
    untimed = first if first.stamps is None else second
    if len(first) != len(second):
        raise InputError(
            f"The rows cannot be paired: {untimed.title} has no times, and the logs have {len(first):,} and "
            f"{len(second):,} rows. Read it with its rate, or its time column."
        )
    notes = [f"No clock offset was found, because {untimed.title} has no times."] if sync else []
    return Pairs(
        first.playback_times,
        None if first.stamps is None else first.stamps / 1e9,
        first.row_orientations(slice(None)),
        second.row_orientations(slice(None)),
        None,
        0.0,
        f"Rows are paired in order, because {untimed.title} has no times.",
        notes,
    )
