"""A game loop in small, to make jitter repeatable: uneven frames, and a target that moves in fixed steps."""

import random
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import degrees

import numpy as np

from quatlab.cameras.pose import START, Pose, target_at
from quatlab.cameras.replay import InputRecording, Trajectory
from quatlab.cameras.rig import Rig
from quatlab.cameras.simulation import RigState, advance_rig
from quatlab.rotation import Array, Quaternion, slerp, vectors

SECONDS = 4.0
WATCHER = replace(START, position=(0.0, 1.0, -6.0))
LEAD = 18.0  # The time on the target's circuit at which it comes by.


@dataclass(frozen=True)
class Timing:
    rate: float = 30.0
    unevenness: float = 0.0  # How far a frame's length strays, as a share of it.
    physics_rate: float = 20.0
    interpolate: bool = True
    camera_first: bool = False

    def frames(self, seconds: float) -> list[tuple[float, float]]:
        chance, times = random.Random(0), [0.0]
        while times[-1] < seconds - 1e-9:
            times.append(min(seconds, times[-1] + (1 + self.unevenness * chance.uniform(-1, 1)) / self.rate))
        return list(pairwise(times))

    def code(self) -> str:
        shown = "lerp(previous, latest, leftover / step)" if self.interpolate else "latest"
        lines = [f"target = {shown}", "camera.look_at(target)"]
        return "\n".join(lines[::-1] if self.camera_first else lines)


@dataclass(frozen=True)
class Jitter:
    complaint = "It jitters"
    cause: str
    why: str
    timing: Timing


JITTERS = (
    Jitter(
        "The target is not interpolated",
        "Physics steps at its own rate, so some frames see no step and others see one or two. "
        "Draw the target between its last two positions.",
        Timing(interpolate=False),
    ),
    Jitter(
        "The camera updates first",
        "It aims at where the target was a frame ago. While frames are even that is only a lag; "
        "when they are uneven the lag keeps changing, and the target shakes.",
        Timing(unevenness=0.7, camera_first=True),
    ),
)


@dataclass(frozen=True, eq=False)
class SimulationResult:
    trajectory: Trajectory
    targets: list[Pose]

    @cached_property
    def turned(self) -> Array:
        """Degrees in each frame."""
        views = [flight.pose.orientation for flight in self.trajectory.states]
        return np.degrees([0.0, *map(Quaternion.angle_to, views, views[1:])])

    @cached_property
    def speed(self) -> Array:
        """Degrees a second. Uneven frames rightly turn by uneven amounts; this should still be smooth."""
        speeds = self.turned[1:] / np.diff(self.trajectory.column("time"))
        return np.concatenate([speeds[:1], speeds])

    @cached_property
    def off_centre(self) -> Array:
        """Degrees from the middle of the view to the target."""
        poses = (flight.pose for flight in self.trajectory.states)
        return np.array(
            [
                degrees(
                    Quaternion.between(
                        pose.forward, vectors.subtract(target.position, pose.position)
                    ).as_axis_angle()[1]
                )
                for pose, target in zip(poses, self.targets, strict=True)
            ]
        )


def _drawn_target(time: float, timing: Timing) -> Pose:
    steps, leftover = divmod(time * timing.physics_rate + 1e-9, 1)
    previous, latest = (target_at(LEAD + step / timing.physics_rate) for step in (steps - 1, steps))
    if not timing.interpolate:
        return latest
    between = previous.moved(vectors.subtract(latest.position, previous.position), leftover)
    return between.turned(slerp(previous.orientation, latest.orientation, leftover))


def simulate_jitter(timing: Timing) -> SimulationResult:
    """A camera that stands still, and keeps looking at the target."""

    def facing(target: Pose) -> RigState:
        return RigState(
            WATCHER.turned(Quaternion.look_at(vectors.subtract(target.position, WATCHER.position)))
        )

    targets = [_drawn_target(0, timing)]
    track = Trajectory(facing(targets[0]))
    for _, end in timing.frames(SECONDS):
        targets.append(_drawn_target(end, timing))
        track.add(facing(targets[-2 if timing.camera_first else -1]), end)
    return SimulationResult(track, targets)


def simulate_recording(rig: Rig, take: InputRecording, timing: Timing) -> SimulationResult:
    track, targets = Trajectory(RigState()), [target_at(0)]
    for start, end in timing.frames(take.duration):
        track.add(advance_rig(rig, track.states[-1], take.between(start, end), start), end)
        targets.append(target_at(end))
    return SimulationResult(track, targets)
