"""Finding the offset between two logs' clocks from their motion.

The speed of turning is the same on any axes, so the peaks of its cross-correlation are the candidates.
Each is then refined to the delay at which a two-sided fit leaves the least.
"""

from collections.abc import Callable
from math import inf, radians, sqrt
from typing import NamedTuple

import numpy as np

from quatlab.recordings.fitting import fit_rotations
from quatlab.recordings.log import Log
from quatlab.rotation import Array, rows

MAX_GRID_STEPS = 200_000
MIN_GRID_STEPS = 8
SPEED_SECONDS = 0.2  # Speed is measured across this long, so that noise does not swamp it.
MIN_SPEED_VARIATION = radians(0.01)  # Of the angle turned in that time.
MIN_OVERLAP = 1 / 3  # Of the shorter log.
CANDIDATE_COUNT = 6
SAMPLE_COUNT = 1000
COARSE_ROUNDS = 10
FINE_ROUNDS = 24
RIVAL_RATIO = 1.15  # A delay that leaves at most this many times the best one's error is as good.
RIVAL_MARGIN = 0.003
MAX_UNEXPLAINED = 0.5  # Of the motion, for a delay to count as a match.
MAX_SURE_UNEXPLAINED = 0.1
GOLDEN_RATIO = (sqrt(5) - 1) / 2


class FoundDelay(NamedTuple):
    """How long after the first log's first row the second's comes, and any doubt about that."""

    seconds: float
    doubt: str = ""


def find_delay(first: Log, second: Log, expected: float) -> FoundDelay:
    """Line up two logs whose rows are in order of time. If the motion cannot tell, `expected` stands."""
    first, first_shift = _without_strays(first)
    second, second_shift = _without_strays(second)
    shift = second_shift - first_shift
    found = _find_delay(first, second, expected + shift)
    return found._replace(seconds=expected if found.seconds == expected + shift else found.seconds - shift)


def _without_strays(log: Log) -> tuple[Log, float]:
    """The log without a few rows whose times are far from the rest's, and how much later it then starts."""
    times = log.playback_times
    early, late = np.quantile(times, (0.05, 0.95), method="nearest")
    kept = np.flatnonzero((times >= 2 * early - late) & (times <= 2 * late - early))
    if len(kept) == len(log) or log.curve:
        return log, 0.0
    return log.with_rows(kept), float(times[kept[0]])


def _find_delay(first: Log, second: Log, expected: float) -> FoundDelay:
    durations = [float(log.playback_times[-1]) for log in (first, second)]
    step = max(first.median_step / 1e9, second.median_step / 1e9, max(durations) / MAX_GRID_STEPS)
    if min(durations) <= MIN_GRID_STEPS * step:
        return FoundDelay(expected, "The logs are too short to show the clock offset, so none was found.")
    span = int(np.clip(SPEED_SECONDS / step, 1, min(durations) / step / MIN_GRID_STEPS))
    speeds = [_speeds(log, step, span) for log in (first, second)]
    if min(speed.std() for speed in speeds) < MIN_SPEED_VARIATION:
        return FoundDelay(
            expected, "The speed of turning never changes, so the motion cannot determine the clock offset."
        )

    reach = (span + 1) * step

    def cost(delay: float) -> float:
        """A short overlap can match by chance, so it counts only where the time stamps put it."""
        is_expected = abs(delay - expected) <= 2 * reach
        min_overlap = MIN_GRID_STEPS * reach if is_expected else inf
        return _unexplained_fraction(first, second, delay, min(min_overlap, MIN_OVERLAP * min(durations) / 2))

    starts = _correlation_peaks(speeds[0], speeds[1], expected / step, span + 1) * step
    delays = [_minimise(cost, start, reach, COARSE_ROUNDS) for start in starts]
    costs = [cost(delay) for delay in delays]
    if min(costs) > MAX_UNEXPLAINED:
        return FoundDelay(expected, "The motions match at no clock offset, so none was found.")
    limit = RIVAL_RATIO * min(costs) + RIVAL_MARGIN
    good = [delay for delay, value in zip(delays, costs, strict=True) if value <= limit]
    good.sort(key=lambda delay: abs(delay - expected))
    best = _minimise(cost, good[0], reach, FINE_ROUNDS)
    rivals = [delay for delay in good if abs(delay - best) > 2 * reach]
    if not rivals and min(costs) > MAX_SURE_UNEXPLAINED:
        return FoundDelay(
            best,
            f"The clock offset is doubtful: even there, {min(costs):.0%} of the motion does not match, "
            "so the likeness may be chance.",
        )
    if not rivals:
        return FoundDelay(best)
    return FoundDelay(
        best,
        f"The motion cannot determine the clock offset: one that is {rivals[0] - best:+.3f} s from this "
        "fits as well. The nearest to the time stamps was taken.",
    )


def _speeds(log: Log, step: float, span: int) -> Array:
    """The angle turned across `span` steps, at every step. The largest are cut, as they may be jumps."""
    times = np.arange(0, log.playback_times[-1], step)
    orientations = log.orientations_at(times)
    angles = rows.angles_between(orientations[:-span], orientations[span:])
    is_covered = log.covers(times)
    is_known = is_covered[:-span] & is_covered[span:]
    if is_known.any():
        angles[~is_known] = angles[is_known].mean()  # Which adds nothing to a correlation.
    ceiling = np.quantile(angles, 0.98)
    return np.minimum(angles, ceiling) if ceiling > MIN_SPEED_VARIATION else angles


def _correlation_peaks(first: Array, second: Array, expected_lag: float, min_distance: int) -> Array:
    """The lags, in steps, at which two series are most alike where they overlap."""
    size = len(first) + len(second) - 1
    padded_size = 1 << size.bit_length()

    def sums(a: Array, b: Array) -> Array:
        """The sum of a[n + lag] b[n], for every lag."""
        return np.fft.irfft(np.fft.rfft(a, padded_size) * np.fft.rfft(b[::-1], padded_size))[:size]

    first, second = ((series - series.mean()) / series.std() for series in (first, second))
    first_ones, second_ones = np.ones_like(first), np.ones_like(second)
    counts = sums(first_ones, second_ones)
    first_sums = sums(first, second_ones)
    second_sums = sums(first_ones, second)
    covariances = sums(first, second) - first_sums * second_sums / counts
    first_variances = sums(first**2, second_ones) - first_sums**2 / counts
    second_variances = sums(first_ones, second**2) - second_sums**2 / counts
    scores = covariances / np.sqrt((first_variances * second_variances).clip(1e-6))
    scores[counts < MIN_OVERLAP * min(len(first), len(second))] = -inf

    lags = np.arange(size) - (len(second) - 1.0)
    scores -= 0.01 * np.abs(lags - expected_lag) / size  # Of equal peaks, the nearest come first.
    neighbours = np.pad(scores, 1, constant_values=-inf)
    scores[(scores < neighbours[:-2]) | (scores < neighbours[2:])] = -inf
    peaks = [expected_lag]
    while len(peaks) <= CANDIDATE_COUNT and scores.max() > -inf:
        peaks.append(lags[scores.argmax()])
        scores[np.abs(lags - peaks[-1]) <= min_distance] = -inf
    return np.array(peaks)


def _unexplained_fraction(first: Log, second: Log, delay: float, min_overlap: float) -> float:
    """The mean error that a two-sided fit leaves at this delay, as a fraction of the motion itself."""
    first_end = float(first.playback_times[-1])
    second_end = float(second.playback_times[-1])
    start = max(0.0, delay)
    end = min(first_end, second_end + delay)
    if end - start < min_overlap:
        return inf
    times = np.linspace(start, end, SAMPLE_COUNT)
    times = times[first.covers(times) & second.covers(times - delay)]
    if len(times) < SAMPLE_COUNT / 10:
        return inf
    first_wxyz = first.orientations_at(times)
    second_wxyz = second.orientations_at(times - delay)
    error = fit_rotations(first_wxyz, second_wxyz, "both").errors(first_wxyz, second_wxyz).mean()
    motion = rows.angles_between(first_wxyz, rows.mean(first_wxyz)).mean()
    return float(error / motion) if motion > MIN_SPEED_VARIATION else inf


def _minimise(cost: Callable[[float], float], centre: float, reach: float, rounds: int) -> float:
    """Golden-section search for the least cost within `reach` of `centre`."""
    low = centre - reach
    high = centre + reach
    left = high - GOLDEN_RATIO * (high - low)
    right = low + GOLDEN_RATIO * (high - low)
    left_cost = cost(left)
    right_cost = cost(right)
    for _ in range(rounds):
        if left_cost < right_cost:
            high, right, right_cost = right, left, left_cost
            left = high - GOLDEN_RATIO * (high - low)
            left_cost = cost(left)
        else:
            low, left, left_cost = left, right, right_cost
            right = low + GOLDEN_RATIO * (high - low)
            right_cost = cost(right)
    return float(low + high) / 2
