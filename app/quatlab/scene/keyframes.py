"""Ways to interpolate through keyframes, which are one second apart."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from quatlab.notation.systems import System
from quatlab.rotation import Quaternion, nlerp, slerp, spline
from quatlab.rotation.interpolation import euler_lerp, find_segment

Keyframes = tuple[Quaternion, ...]
Blend = Callable[[Quaternion, Quaternion, float, System], Quaternion]
DEFAULT_KEYS: Keyframes = tuple(
    Quaternion.from_euler("yxz", angles, intrinsic=True, degrees=True)
    for angles in ((-80, -10, 0), (50, 60, 60), (150, 0, -20))
)
MAX_KEYS = 12
SAMPLES_PER_SEGMENT = 48  # From one key to the next.


@dataclass(frozen=True)
class InterpolationMethod:
    """One way to interpolate keyframes, with the name and description that the user sees."""

    name: str
    description: str
    blend: Blend | None  # Interpolates two neighbouring keys. None for the spline, which needs more.

    def at(self, keys: Keyframes, time: float, system: System) -> Quaternion:
        """The orientation at a time in seconds. Only Euler lerp depends on the system."""
        if self.blend is None:
            return spline(keys, time)
        index, fraction = find_segment(len(keys), time)
        return self.blend(keys[index], keys[index + 1], fraction, system)


def _slerp_long_way(a: Quaternion, b: Quaternion, t: float, system: System) -> Quaternion:
    """Slerp toward whichever of b and -b is farther from a. Between equal rotations it stays still."""
    if a.same_rotation(b):
        return a
    farther = -b if a.dot(b) >= 0 else b
    return slerp(a, farther, t, shortest=False)


def _euler_lerp_in_system(a: Quaternion, b: Quaternion, t: float, system: System) -> Quaternion:
    """Interpolate each of the system's own Euler angles linearly."""
    start = system.from_world.rotation(a)
    end = system.from_world.rotation(b)
    return system.to_world.rotation(euler_lerp(start, end, t, system.euler.order, intrinsic=True))


INTERPOLATION_METHODS = (
    InterpolationMethod(
        "slerp", "The shortest path, at a steady speed.", lambda a, b, t, system: slerp(a, b, t)
    ),
    InterpolationMethod(
        "nlerp", "The same path; fast in the middle.", lambda a, b, t, system: nlerp(a, b, t)
    ),
    InterpolationMethod("Euler lerp", "Each angle on its own: a detour.", _euler_lerp_in_system),
    InterpolationMethod("spline", "No jolt at the keys.", blend=None),
    InterpolationMethod("slerp, long way", "Toward −q: round the other side.", _slerp_long_way),
)


@lru_cache(maxsize=16)
def sample_path(method: InterpolationMethod, keys: Keyframes, system: System) -> list[Quaternion]:
    """The orientations at equal intervals of time, from the first key to the last inclusive."""
    count = SAMPLES_PER_SEGMENT * (len(keys) - 1) + 1
    return [method.at(keys, index / SAMPLES_PER_SEGMENT, system) for index in range(count)]


@lru_cache(maxsize=16)
def angular_speeds(method: InterpolationMethod, keys: Keyframes, system: System) -> list[float]:
    """The angular speed between each sample of the path and the next, in radians a second."""
    return [a.angle_to(b) * SAMPLES_PER_SEGMENT for a, b in pairwise(sample_path(method, keys, system))]
