"""Rigs that are a table of turns and moves, applied from the top down."""

from math import radians

import numpy as np

from quatlab.cameras.pose import Controls, Pose
from quatlab.cameras.rig import Rig, Rule
from quatlab.cameras.turning import attitude, clamp_step, elevation, turn
from quatlab.rotation import Quaternion, formulas
from quatlab.rotation.vectors import DIRECTIONS


def step(rig: Rig, pose: Pose, controls: Controls, dt: float) -> Pose:
    """Apply each of the rig's rules in order."""
    multiply = _product_in_float32 if rig.float32 else Quaternion.__mul__
    for rule in rig.rules:
        amount = getattr(controls, rule.input) * rule.gain
        if not amount:
            continue
        axis = DIRECTIONS[rule.axis]
        q = pose.orientation
        if rule.turns:
            if rule.limit is not None:
                angle = (
                    elevation(pose, rule.local) if rule.limits_elevation else attitude(pose, rule.axis[-1])
                )
                axis_sign = sum(axis)
                amount = clamp_step(amount, angle * axis_sign, radians(rule.limit))
            # On the right it turns about the camera's own axis; on the left, about the world's.
            q = multiply(q, turn(axis, amount)) if rule.local else multiply(turn(axis, amount), q)
            if rig.renormalise:
                q = q.normalized()
                if rig.float32:
                    q = Quaternion(*np.array(q.wxyz, np.float32))
            pose = pose.turned(q)
        else:
            if rule.limit is not None:
                amount = clamp_step(amount, 0, rule.limit * dt)
            direction = formulas.sandwich(q.wxyz, axis) if rule.local else axis
            pose = pose.moved(direction, amount)
    return pose


def _product_in_float32(a: Quaternion, b: Quaternion) -> Quaternion:
    left = tuple(np.array(a.wxyz, np.float32))
    right = tuple(np.array(b.wxyz, np.float32))
    return Quaternion(*formulas.product(left, right))


def product_factors(rules: tuple[Rule, ...]) -> list[str]:
    """The factors of the new q from left to right, such as ["yaw", "q", "pitch"]."""
    factors = ["q"]
    for rule in rules:
        if not (rule.turns and rule.gain):
            continue
        if rule.local:
            factors.append(rule.input)
        else:
            factors.insert(0, rule.input)
    return factors


FPS = Rig(
    name="fps",
    description="Pitch is local and yaw is global, so the horizon never tilts.",
    step=step,
    rules=(
        Rule("pitch", "x", local=True, limit=89),
        Rule("yaw", "y", local=False),
        Rule("roll", "z", local=True, gain=0),
        Rule("forward", "-z", local=True),
        Rule("right", "x", local=True),
        Rule("up", "y", local=False),
    ),
)
FREE = Rig(
    name="free",
    description="Every turn is local, as in a spaceship. Circling the mouse adds roll.",
    step=step,
    rules=(
        Rule("pitch", "x", local=True),
        Rule("yaw", "y", local=True),
        Rule("roll", "z", local=True),
        Rule("forward", "-z", local=True),
        Rule("right", "x", local=True),
        Rule("up", "y", local=True),
    ),
)
WORLD = Rig(
    name="world",
    description="Every turn is global: the classic mistake. Face sideways, and pitch becomes roll.",
    step=step,
    rules=(
        Rule("pitch", "x", local=False),
        Rule("yaw", "y", local=False),
        Rule("roll", "z", local=False),
        Rule("forward", "-z", local=True),
        Rule("right", "x", local=True),
        Rule("up", "y", local=True),
    ),
)
