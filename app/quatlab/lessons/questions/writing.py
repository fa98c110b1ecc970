"""Writing an answer as a student could type it."""

from collections.abc import Sequence
from functools import partial
from math import degrees, remainder

import numpy as np

from quatlab.lessons.questions.question import OPTION_LETTERS
from quatlab.lessons.questions.variants import Variant
from quatlab.notation.calculator import Result
from quatlab.notation.expressions.values import Numbers
from quatlab.notation.numbers import format_trimmed, format_tuple
from quatlab.notation.writing import algebraic_text
from quatlab.rotation import Quaternion


def answer_text(variant: Variant, value: Result) -> str:
    """A value as an answer to this question, with enough digits to be marked right."""
    question = variant.question
    decimals = 3 if question.tolerance >= 0.01 else 12
    if isinstance(value, Numbers):
        rows = [", ".join(format_trimmed(number, decimals) for number in row) for row in value.as_array()]
        return "[[" + "], [".join(rows) + "]]"
    if question.kind == "choice":
        return OPTION_LETTERS[variant.option_order.index(round(value.w))]
    if question.kind == "number":
        return format_trimmed(value.w, decimals)
    if question.kind == "angle":
        return f"{format_trimmed(degrees(value.w), decimals)}°"
    if question.kind == "vector":
        return format_tuple(value.wxyz[1:], decimals)
    if question.kind == "pose":
        return angles_text(pose_angles(value), decimals)
    if question.form == "euler":
        return angles_text(value.as_euler("yxz", intrinsic=True, degrees=True).angles, decimals)
    if question.form == "axis-angle":
        axis, angle = (value if value.w >= 0 else -value).as_axis_angle()
        return f"{format_trimmed(degrees(angle), decimals)}° about {format_tuple(axis, decimals)}"
    rounded = Quaternion(*np.round(value.wxyz, decimals))
    return algebraic_text(rounded, partial(format_trimmed, decimals=decimals), " ")


def pose_angles(q: Quaternion) -> list[float]:
    """A yaw, pitch and roll in degrees. Of the two sets that give a rotation, it has the smaller angles."""
    yaw, pitch, roll = q.as_euler("yxz", intrinsic=True, degrees=True).angles
    other = [remainder(angle, 360) for angle in (yaw + 180, 180 - pitch, roll + 180)]
    return min([yaw, pitch, roll], other, key=lambda angles: round(sum(map(abs, angles)), 6))


def angles_text(angles: Sequence[float], decimals: int = 3) -> str:
    """A yaw, pitch and roll in degrees, as an answer."""
    texts = [format_trimmed(angle, decimals) for angle in angles]
    return "yaw {}° pitch {}° roll {}°".format(*texts)
