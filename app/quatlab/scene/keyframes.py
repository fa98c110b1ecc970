"""Ways to pass through a row of keyframes, one a second."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from quatlab.notation.systems import System
from quatlab.rotation import Quaternion, nlerp, slerp, spline
from quatlab.rotation.interpolation import euler_lerp, segment

Keys = tuple[Quaternion, ...]
Blend = Callable[[Quaternion, Quaternion, float, System], Quaternion]
DEFAULT_KEYS: Keys = tuple(
    Quaternion.from_euler("yxz", angles, intrinsic=True, degrees=True)
    for angles in ((-80, -10, 0), (50, 60, 60), (150, 0, -20))
)
MAX_KEYS = 12
SAMPLES = 48  # Between two keys.


@dataclass(frozen=True)
class InterpolationMethod:
    name: str
    description: str
    blend: Blend | None  # Of two neighbours. The spline looks further.

    def at(self, keys: Keys, time: float, system: System) -> Quaternion:
        if self.blend is None:
            return spline(keys, time)
        index, share = segment(len(keys), time)
        return self.blend(keys[index], keys[index + 1], share, system)


def _long_way(a: Quaternion, b: Quaternion, t: float, system: System) -> Quaternion:
    return a if a.same_rotation(b) else slerp(a, -b if a.dot(b) >= 0 else b, t, shortest=False)


def _by_angles(a: Quaternion, b: Quaternion, t: float, system: System) -> Quaternion:
    start, end = map(system.from_world.rotation, (a, b))
    return system.to_world.rotation(euler_lerp(start, end, t, system.euler.order, intrinsic=True))


METHODS = (
    InterpolationMethod(
        "slerp", "The shortest path, at a steady speed.", lambda a, b, t, system: slerp(a, b, t)
    ),
    InterpolationMethod(
        "nlerp", "The same path; fast in the middle.", lambda a, b, t, system: nlerp(a, b, t)
    ),
    InterpolationMethod("Euler lerp", "Each angle on its own: a detour.", _by_angles),
    InterpolationMethod("spline", "No jolt at the keys.", None),
    InterpolationMethod("slerp, long way", "Toward −q: round the other side.", _long_way),
)


@lru_cache(maxsize=16)
def path(method: InterpolationMethod, keys: Keys, system: System) -> list[Quaternion]:
    return [method.at(keys, step / SAMPLES, system) for step in range(SAMPLES * (len(keys) - 1) + 1)]


@lru_cache(maxsize=16)
def speeds(method: InterpolationMethod, keys: Keys, system: System) -> list[float]:
    """Radians a second, between each sample of the path and the next."""
    return [a.angle_to(b) * SAMPLES for a, b in pairwise(path(method, keys, system))]
