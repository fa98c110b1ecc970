"""A log's curves, thinned for plotting without losing a spike."""

from functools import lru_cache

import numpy as np

from quatlab.notation.systems import System
from quatlab.recordings.health import step_angles
from quatlab.recordings.log import Log
from quatlab.rotation import Array, rows


def envelope(times: Array, values: Array, span: tuple[float, float], buckets: int) -> tuple[Array, Array]:
    """The rows in view; or if they are many, the least and the greatest of each bucket."""
    start, stop = np.searchsorted(times, span)
    times, values = (array[max(start - 1, 0) : stop + 1] for array in (times, values))
    if len(times) <= 2 * buckets:
        return times, values
    edges = np.unique(np.searchsorted(times, np.linspace(times[0], times[-1], buckets, endpoint=False)))
    low, high = np.minimum.reduceat(values, edges), np.maximum.reduceat(values, edges)
    falling = values[edges] > values[np.append(edges[1:], len(values)) - 1]
    pairs = np.stack([np.where(falling, high, low), np.where(falling, low, high)], axis=1)
    ends = np.stack([times[edges], times[np.append(edges[1:], len(times)) - 1]], axis=1)
    return ends.ravel(), pairs.reshape(-1, *values.shape[1:])


@lru_cache(maxsize=8)
def curve(log: Log, name: str, system: System, unwrap: bool = False) -> Array:
    """A column for each line: "components" as stored, the pose's "angles", or its "speed", in degrees."""
    axes, style = log.system.map_to(system), system.euler
    values = np.zeros((len(log), {"components": 4, "angles": 3, "speed": 1}[name]), np.float32, order="F")
    for part in rows.chunks(len(log) - (name == "speed")):
        if name == "components":
            values[part] = axes.rotations(log.wxyz[part]).clip(-1e30, 1e30)
        elif name == "angles":
            turns = np.degrees(rows.as_euler(style.order, axes.rotations(log.poses(part))))
            values[part] = turns[:, [style.order.index(axis) for axis in "xyz"]] * list(
                map(style.sign, "xyz")
            )
        else:
            steps = np.diff(log.playback_times[part.start : part.stop + 1])
            values[1:][part, 0] = np.degrees(step_angles(log, part)[0]) / np.where(steps > 0, steps, np.inf)
    if name == "speed":
        values[0] = values[min(1, len(log) - 1)]
    return np.unwrap(values, period=360, axis=0) if unwrap else values  # type: ignore[return-value]
