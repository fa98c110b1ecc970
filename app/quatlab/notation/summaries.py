"""A transform's parts in a few characters, for lists of nodes. A part that does nothing has none."""

from math import prod, radians

from quatlab.notation.numbers import angle_text, format_tuple
from quatlab.rotation import Quaternion, Vector
from quatlab.rotation.quaternion import short_way

MIN_ANGLE = radians(0.005)
MIN_AXIS_COMPONENT = 0.99999  # Of an axis that is named by its letter.
SCALE_TOLERANCE = 1e-5


def turn_summary(q: Quaternion, degrees: bool = True, with_any_axis: bool = True) -> str:
    """Such as "90° about -x", the short way round. An oblique axis is left out unless `with_any_axis`."""
    axis, angle = short_way(q).as_axis_angle()
    if angle < MIN_ANGLE:
        return ""
    text = angle_text(angle, degrees)
    for letter, component in zip("xyz", axis, strict=True):
        if abs(component) > MIN_AXIS_COMPONENT:
            return f"{text} about {'-' if component < 0 else ''}{letter}"
    return f"{text} about {format_tuple(axis, 3)}" if with_any_axis else text


def scale_summary(scale: Vector) -> str:
    """Such as "scale 0.01", or "scale (1, 1, -1), mirrored"."""
    if all(abs(factor - 1) < SCALE_TOLERANCE for factor in scale):
        return ""
    is_uniform = max(scale) - min(scale) <= SCALE_TOLERANCE * abs(scale[0])
    text = f"{scale[0]:.6g}" if is_uniform else f"({', '.join(f'{factor:.6g}' for factor in scale)})"
    return f"scale {text}, mirrored" if prod(scale) < 0 else f"scale {text}"
