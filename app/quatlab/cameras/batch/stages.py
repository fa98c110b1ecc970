"""What the simple stages do to a block of steps. Each class keeps its stage's state from block to block.

They start from a rig's first pose, which is level and faces -z.
"""

from math import atan2, cos, exp, hypot, inf, pi, radians, sin
from typing import NamedTuple, Protocol

import numpy as np

from quatlab.cameras import orbiting
from quatlab.cameras.batch import columns
from quatlab.cameras.pose import Pose, target_track
from quatlab.cameras.stages import chase
from quatlab.cameras.stages.aim import MIN_LEVEL_DISTANCE, Aim
from quatlab.cameras.stages.orbit import MAX_VIRTUAL_POINTER_RADIUS, Orbit
from quatlab.cameras.stages.rules import Look, Move, Rule
from quatlab.rotation import X_AXIS, Y_AXIS, Z_AXIS, Array, formulas
from quatlab.rotation.vectors import DIRECTIONS


class Steps(NamedTuple):
    """A block of steps. Each array has a value for each."""

    amounts: dict[str, Array]  # By the input's name.
    dt: Array
    times: Array  # As each step ends.


class Poses(NamedTuple):
    """The camera after each step, as columns."""

    positions: Array
    wxyz: Array


class Turning(Protocol):
    def orientations(self, steps: Steps) -> Array: ...


class Flying(Protocol):
    def poses(self, steps: Steps) -> Poses: ...


# Turning


class BatchLook:
    """Local turns gather on the right of q, and world turns on the left."""

    def __init__(self, stage: Look) -> None:
        self._rules = _active_rules(stage)
        self._last = np.array(columns.IDENTITY)
        self._elevation = 0.0

    @staticmethod
    def supports(stage: Look) -> bool:
        """A limit is supported only where it is on the plain sum of the pitches: the camera cannot roll."""
        rules = _active_rules(stage)
        if stage.float32 or not stage.renormalise or not all(map(_is_local_or_world, rules)):
            return False
        if all(rule.limit is None for rule in rules):
            return True
        pitches = [rule for rule in rules if not _is_free_yaw(rule)]
        return len(pitches) == 1 and pitches[0].space == "local" and pitches[0].limits_elevation

    def orientations(self, steps: Steps) -> Array:
        local_turns = None
        world_inverses = None  # The conjugate of a product on the left is a product on the right.
        for rule in self._rules:
            angles = steps.amounts[rule.input] * rule.gain
            if not angles.any():
                continue
            if rule.limit is not None:
                elevations = columns.clamped_sums(self._elevation, angles, radians(rule.limit))
                angles = np.diff(elevations, prepend=self._elevation)
                self._elevation = float(elevations[-1])
            if rule.space == "local":
                local_turns = _followed_by(local_turns, columns.turns(DIRECTIONS[rule.axis], angles))
            else:
                world_inverses = _followed_by(world_inverses, columns.turns(DIRECTIONS[rule.axis], -angles))
        q = np.tile(self._last[:, None], len(steps.dt))
        if local_turns is not None:
            q = columns.product(q, columns.running_product(local_turns))
        if world_inverses is not None:
            q = columns.product(columns.conjugates(columns.running_product(world_inverses)), q)
        q = columns.normalized(q)
        self._last = q[:, -1]
        return q


class BatchAngles:
    """Summed angles. With a limit on the pitch, it is also what an upright orbit does."""

    def __init__(self, max_pitch: float = inf, rolls: bool = True) -> None:
        self._max_pitch = max_pitch
        self._rolls = rolls
        self._last = [0.0, 0.0, 0.0]

    @classmethod
    def for_orbit(cls, stage: Orbit) -> "BatchAngles":
        return cls(inf if stage.over_poles else pi / 2, rolls=False)

    def orientations(self, steps: Steps) -> Array:
        last_yaw, last_pitch, last_roll = self._last
        yaw = last_yaw + np.cumsum(steps.amounts["yaw"])
        pitch = columns.clamped_sums(last_pitch, steps.amounts["pitch"], self._max_pitch)
        roll = last_roll + np.cumsum(steps.amounts["roll"])
        self._last = [float(angles[-1]) for angles in (yaw, pitch, roll)]
        q = _yaw_and_pitch(yaw, pitch)
        if self._rolls and roll.any():
            q = columns.product(q, columns.turns(Z_AXIS, roll))
        return q


class BatchArcball:
    """Recorded input has no pointer, so it moves the virtual one."""

    def __init__(self) -> None:
        self._last = np.array(columns.IDENTITY)
        self._pointer = 0.0, 0.0

    def orientations(self, steps: Steps) -> Array:
        moves = np.array([-steps.amounts["yaw"] / 2, steps.amounts["pitch"] / 2])
        x, y = self._pointer
        coordinates: list[float] = []
        for move_x, move_y in zip(*moves.tolist(), strict=True):
            if hypot(x, y) >= MAX_VIRTUAL_POINTER_RADIUS:
                x, y = 0.0, 0.0
            coordinates += x, y
            x += move_x
            y += move_y
        self._pointer = x, y
        starts = np.array(coordinates).reshape(-1, 2).T
        drags = columns.product(_points_on_ball(starts), columns.conjugates(_points_on_ball(starts + moves)))
        turns = columns.product(drags, columns.turns(Z_AXIS, steps.amounts["roll"]))
        q = columns.normalized(columns.product(self._last, columns.running_product(turns)))
        self._last = q[:, -1]
        return q


# Turning, and then moving


class BatchMove:
    def __init__(self, start: Pose, turning: Turning, stage: Move) -> None:
        self._turning = turning
        self._rules = _active_rules(stage)
        self._position = np.array(start.position)

    @staticmethod
    def supports(stage: Move) -> bool:
        return all(_is_local_or_world(rule) and rule.limit is None for rule in _active_rules(stage))

    def poses(self, steps: Steps) -> Poses:
        q = self._turning.orientations(steps)
        moves = {space: np.zeros((3, len(steps.dt))) for space in ("local", "world")}
        for rule in self._rules:
            moves[rule.space] += np.outer(DIRECTIONS[rule.axis], steps.amounts[rule.input] * rule.gain)
        world_moves = columns.rotated(q, moves["local"]) + moves["world"]
        positions = self._position[:, None] + np.cumsum(world_moves, axis=1)
        self._position = positions[:, -1]
        return Poses(positions, q)


class BatchDolly:
    def __init__(self, start: Pose, turning: Turning) -> None:
        self._turning = turning
        self._pivot = np.array(start.pivot)
        self._distance = start.distance

    def poses(self, steps: Steps) -> Poses:
        q = self._turning.orientations(steps)
        distances = _distances(self._distance, steps, orbiting.MIN_DISTANCE)
        self._distance = float(distances[-1])
        local_moves = np.array([steps.amounts["right"], steps.amounts["up"], np.zeros_like(distances)])
        pivots = self._pivot[:, None] + np.cumsum(columns.rotated(q, local_moves), axis=1)
        self._pivot = pivots[:, -1]
        return Poses(pivots + distances * columns.rotated(q, np.array(Z_AXIS)), q)


class BatchFollow:
    """Chase, and then Aim."""

    def __init__(self, start: Pose, chase_stage: chase.Chase, aim_stage: Aim) -> None:
        self._chase = chase_stage
        self._aim = aim_stage
        self._yaw, self._pitch = chase.DEFAULT_YAW_PITCH
        self._distance = start.distance
        self._position = list(start.position)
        self._wxyz = start.orientation.wxyz

    def poses(self, steps: Steps) -> Poses:
        yaw = self._yaw + np.cumsum(steps.amounts["yaw"])
        pitch = columns.clamped_sums(self._pitch, steps.amounts["pitch"], chase.MAX_PITCH)
        distances = _distances(self._distance, steps, chase.MIN_DISTANCE)
        self._yaw, self._pitch, self._distance = (float(values[-1]) for values in (yaw, pitch, distances))
        target, heading, _ = target_track(steps.times, np)
        goals = target + distances * columns.rotated(_yaw_and_pitch(heading + yaw, pitch), np.array(Z_AXIS))
        fractions = _damping_fractions(steps.dt, self._chase.chase)
        positions = np.array(
            [
                columns.damped(start, goal, fractions)
                for start, goal in zip(self._position, goals, strict=True)
            ]
        )
        self._position = positions[:, -1].tolist()

        x, y, z = target - positions
        level_distances = np.hypot(x, z)
        facing = _yaw_and_pitch(np.arctan2(-x, -z), np.arctan2(y, level_distances))
        fractions = _damping_fractions(steps.dt, self._aim.aim) * (level_distances > MIN_LEVEL_DISTANCE)
        return Poses(positions, self._aimed(facing, fractions))

    def _aimed(self, goals: Array, fractions: Array) -> Array:
        """The orientation after a slerp toward each goal in turn."""
        components: list[float] = []
        w, x, y, z = self._wxyz
        for goal, fraction in zip(goals.T.tolist(), fractions.tolist(), strict=True):
            step_w, step_x, step_y, step_z = formulas.product((w, -x, -y, -z), goal)
            if sine := hypot(step_x, step_y, step_z):
                half_angle = fraction * atan2(sine, abs(step_w))
                scale = sin(half_angle) / (-sine if step_w < 0 else sine)
                turn = cos(half_angle), step_x * scale, step_y * scale, step_z * scale
                w, x, y, z = formulas.product((w, x, y, z), turn)
            components += w, x, y, z
        self._wxyz = w, x, y, z
        return columns.normalized(np.array(components).reshape(-1, 4).T)


def _active_rules(stage: Look | Move) -> list[Rule]:
    return [rule for rule in stage.rules if rule.gain]


def _is_local_or_world(rule: Rule) -> bool:
    return rule.space in ("local", "world")


def _is_free_yaw(rule: Rule) -> bool:
    return rule.space == "world" and rule.axis[-1] == "y" and rule.limit is None


def _followed_by(first: Array | None, second: Array) -> Array:
    return second if first is None else columns.product(first, second)


def _yaw_and_pitch(yaw: Array, pitch: Array) -> Array:
    return columns.product(columns.turns(Y_AXIS, yaw), columns.turns(X_AXIS, pitch))


def _points_on_ball(pointers: Array) -> Array:
    """The point of the unit ball under each pointer, as a pure quaternion; or the nearest on its rim."""
    radii = np.hypot(*pointers)
    heights = np.sqrt((1 - radii**2).clip(0))
    return np.vstack([np.zeros_like(radii), pointers / radii.clip(1), heights])


def _distances(start: float, steps: Steps, min_distance: float) -> Array:
    """The distance to the pivot after each step's move toward it, as `orbiting.dolly_factor` has it."""
    distances = []
    distance = start
    for metres in steps.amounts["forward"].tolist():
        exponent = -metres / distance
        distance *= exp(exponent if exponent < orbiting.MAX_DOLLY_EXPONENT else orbiting.MAX_DOLLY_EXPONENT)
        if distance < min_distance:
            distance = min_distance
        elif distance > orbiting.MAX_DISTANCE:
            distance = orbiting.MAX_DISTANCE
        distances.append(distance)
    return np.array(distances)


def _damping_fractions(dt: Array, half_life: float) -> Array:
    return 1 - 0.5 ** (dt / half_life) if half_life else np.ones_like(dt)
