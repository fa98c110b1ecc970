"""Animation clips: keys for the nodes' transforms, and sampling them as glTF's specification says."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import Array, rows

Property = Literal["position", "orientation", "scale"]
# How a linear channel's rotations are interpolated: as the specification says, or as some engines do.
METHODS = ("slerp", "nlerp", "lerp", "euler")
MIN_LENGTH = 1e-12  # An interpolated quaternion that is shorter has passed through zero.
CHECKED_FRACTIONS = (0.25, 0.5, 0.75)  # Of the way between two keys, where a method is compared with slerp.


class EulerKeys(NamedTuple):
    """The angles that a file gave its rotations as."""

    order: str  # About local axes.
    angles: Array


@dataclass(frozen=True, eq=False)
class Channel:
    """The keys of one property of one node."""

    node: int
    target: Property
    times: Array  # In seconds. They never decrease.
    values: Array  # A row for each key. A rotation is w, x, y, z, as stored.
    interpolation: str = "linear"  # Or step, or cubic.
    tangents: Array | None = None  # For cubic: indexed by key, then in or out.
    euler: EulerKeys | None = None

    @property
    def is_linear_rotation(self) -> bool:
        return self.target == "orientation" and self.interpolation == "linear"

    @cached_property
    def extent(self) -> Array:
        """The range of each component of its values."""
        ranges: Array = np.ptp(self.values, axis=0)
        return ranges

    def segment_at(self, time: float) -> tuple[int, int, float]:
        """The keys on either side of a time, and its fraction of the way. Beyond them, the nearest holds."""
        after = int(self.times.searchsorted(time, "right"))
        if after in (0, len(self.times)):
            nearest = max(after - 1, 0)
            return nearest, nearest, 0.0
        start = self.times[after - 1]
        return after - 1, after, float((time - start) / (self.times[after] - start))

    def value_at(self, time: float) -> Array:
        """The value at a time. It does not slerp, so `Clip` interpolates linear rotations itself."""
        before, after, t = self.segment_at(time)
        start: Array = self.values[before]
        end: Array = self.values[after]
        if self.interpolation == "step" or not t:
            return start
        if self.tangents is None:
            return start + t * (end - start)
        span = self.times[after] - self.times[before]
        hermite: Array = (
            (2 * t**3 - 3 * t**2 + 1) * start
            + (t**3 - 2 * t**2 + t) * span * self.tangents[before, 1]
            + (-2 * t**3 + 3 * t**2) * end
            + (t**3 - t**2) * span * self.tangents[after, 0]
        )
        if self.target != "orientation":
            return hermite
        length = float(np.linalg.norm(hermite))
        return hermite / length if length > MIN_LENGTH else start


class Deviation(NamedTuple):
    """Where a method is farthest from slerp."""

    angle: float
    node: int
    time: float


@dataclass(frozen=True, eq=False)
class Clip:
    """A named set of channels that play together, from time 0."""

    name: str
    channels: tuple[Channel, ...]

    @cached_property
    def duration(self) -> float:
        return max((float(channel.times[-1]) for channel in self.channels), default=0.0)

    @property
    def has_euler_keys(self) -> bool:
        """Whether its file gave rotations as angles, as a BVH does."""
        return any(channel.euler for channel in self.channels)

    def sample(
        self, time: float, method: str = "slerp", system: System = DEFAULT_SYSTEM
    ) -> dict[tuple[int, Property], Array]:
        """Each channel's value, by its node and target. Euler lerp is in the file's angles or `system`'s."""
        values = {}
        pending = []  # Rotations are interpolated together, which is many times quicker.
        for channel in self.channels:
            before, after, fraction = channel.segment_at(time)
            if not (channel.is_linear_rotation and fraction):
                values[channel.node, channel.target] = channel.value_at(time)
            elif method == "euler" and channel.euler:
                values[channel.node, channel.target] = _between_keys(
                    channel, [before], fraction, method, system
                )[0]
            else:
                pending.append((channel.node, channel.values[before], channel.values[after], fraction))
        if pending:
            nodes, starts, ends, fractions = zip(*pending, strict=True)
            rotations = interpolate(np.array(starts), np.array(ends), np.array(fractions), method, system)
            values |= {(node, "orientation"): wxyz for node, wxyz in zip(nodes, rotations, strict=True)}
        return values

    def deviation(self, method: str, system: System) -> Deviation | None:
        """The largest angle between a method and slerp, or None if the clip has no linear rotation."""
        found = []
        for channel in self.channels:
            keys = np.flatnonzero(np.diff(channel.times) > 0)
            if not (channel.is_linear_rotation and len(keys)):
                continue
            for fraction in CHECKED_FRACTIONS:
                angles = rows.angles_between(
                    _between_keys(channel, keys, fraction, "slerp", system),
                    _between_keys(channel, keys, fraction, method, system),
                )
                key = keys[angles.argmax()]
                time = channel.times[key] + fraction * (channel.times[key + 1] - channel.times[key])
                found.append(Deviation(float(angles.max()), channel.node, float(time)))
        return max(found, default=None)


def interpolate(start: Array, end: Array, fractions: Array, method: str, system: System) -> Array:
    """Unit quaternions between rows of keys, by one of METHODS."""
    start = rows.normalized(start)
    end = rows.normalized(end)
    if method == "slerp":
        return rows.slerp(start, end, fractions)
    t = fractions[:, None]
    if method == "euler":
        order = system.euler.order
        first, last = (rows.as_euler(order, system.from_world.rotations(keys)) for keys in (start, end))
        return system.to_world.rotations(rows.from_euler(order, first + t * (last - first)))
    if method == "nlerp":
        end = end * np.where(np.einsum("ij,ij->i", start, end) < 0, -1, 1)[:, None]
    mixed = start + t * (end - start)
    return rows.normalized(np.where(rows.lengths(mixed)[:, None] > MIN_LENGTH, mixed, start))


def _between_keys(channel: Channel, keys: ArrayLike, fraction: float, method: str, system: System) -> Array:
    """A channel's rotations at one fraction of the way from each of some keys to the next."""
    before = np.asarray(keys)
    if method == "euler" and channel.euler:
        order, angles = channel.euler
        return rows.from_euler(order, angles[before] + fraction * (angles[before + 1] - angles[before]))
    fractions = np.full(len(before), fraction)
    return interpolate(channel.values[before], channel.values[before + 1], fractions, method, system)
