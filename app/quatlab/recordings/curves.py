"""The curves that are plotted for a log, and thinning them without losing a spike."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from quatlab.notation.systems import System
from quatlab.recordings.health import step_angles
from quatlab.recordings.log import Log
from quatlab.rotation import Array, rows

MAX_PLOTTED_VALUE = 1e30  # Well within a float32.


def envelope(
    times: Array, values: Array, span: tuple[float, float], bucket_count: int
) -> tuple[Array, Array]:
    """The times and values to plot for a span of time, with one more row on each side.

    If the rows are many, each bucket of time is reduced to two points: its minimum and its maximum.
    """
    start, stop = np.searchsorted(times, span)
    in_view = slice(max(start - 1, 0), stop + 1)
    times = times[in_view]
    values = values[in_view]
    if len(times) <= 2 * bucket_count:
        return times, values

    bucket_times = np.linspace(times[0], times[-1], bucket_count, endpoint=False)
    first_rows = np.unique(np.searchsorted(times, bucket_times))
    last_rows = np.append(first_rows[1:], len(times)) - 1
    minima = np.minimum.reduceat(values, first_rows)
    maxima = np.maximum.reduceat(values, first_rows)
    # The two points go in the order that the curve runs, so that a smooth one does not zigzag.
    falling = values[first_rows] > values[last_rows]
    value_pairs = np.stack([np.where(falling, maxima, minima), np.where(falling, minima, maxima)], axis=1)
    time_pairs = np.stack([times[first_rows], times[last_rows]], axis=1)
    return time_pairs.ravel(), value_pairs.reshape(-1, *values.shape[1:])


@lru_cache(maxsize=8)
def plot_values(log: Log, name: str, system: System, unwrap: bool = False) -> Array:
    """The values of one plot on a system's axes: a row for each of the log's, and a column for each line.

    `name` is "components" for the quaternion as stored, "angles" for the pose's Euler angles in degrees, or
    "speed" for degrees a second. `unwrap` removes jumps of 360.
    """
    if name == "components":
        values = _components(log, system)
    elif name == "angles":
        values = _euler_angles(log, system)
    elif name == "speed":
        values = _speeds(log)
    else:
        raise KeyError(name)
    return np.unwrap(values, period=360, axis=0) if unwrap else values  # type: ignore[return-value]


def _zero_columns(log: Log, count: int) -> NDArray[np.float32]:
    """Room for some lines of a plot, with each line contiguous in memory."""
    return np.zeros((len(log), count), np.float32, order="F")


def _components(log: Log, system: System) -> NDArray[np.float32]:
    """The stored w, x, y and z."""
    axis_map = log.system.map_to(system)
    values = _zero_columns(log, 4)
    for chunk in rows.chunks(len(log)):
        values[chunk] = axis_map.rotations(log.wxyz[chunk]).clip(-MAX_PLOTTED_VALUE, MAX_PLOTTED_VALUE)
    return values


def _euler_angles(log: Log, system: System) -> NDArray[np.float32]:
    """The system's Euler angles about x, y and z, in degrees."""
    axis_map = log.system.map_to(system)
    style = system.euler
    columns = [style.order.index(axis) for axis in "xyz"]
    signs = [style.sign(axis) for axis in "xyz"]
    values = _zero_columns(log, 3)
    for chunk in rows.chunks(len(log)):
        angles = rows.as_euler(style.order, axis_map.rotations(log.row_orientations(chunk)))
        values[chunk] = np.degrees(angles)[:, columns] * signs
    return values


def _speeds(log: Log) -> NDArray[np.float32]:
    """The degrees a second at which each row was reached. The first row repeats the second's."""
    values = _zero_columns(log, 1)
    for chunk in rows.chunks(len(log) - 1):
        angles, _ = step_angles(log, chunk)
        seconds = np.diff(log.playback_times[chunk.start : chunk.stop + 1])
        values[chunk.start + 1 : chunk.stop + 1, 0] = np.degrees(angles) / np.where(
            seconds > 0, seconds, np.inf
        )
    if len(log) > 1:
        values[0] = values[1]
    return values
