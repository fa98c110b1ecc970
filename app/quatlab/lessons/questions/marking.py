"""Marking one answer, and finding the reason for a wrong one."""

from collections.abc import Iterator
from contextlib import suppress
from math import degrees, radians, remainder, tau
from typing import NamedTuple

import numpy as np

from quatlab.errors import InputError
from quatlab.lessons.functions import numbers_of, scalar
from quatlab.lessons.questions.question import ROTATION_KINDS
from quatlab.lessons.questions.typed import TypedAnswer, read_answer
from quatlab.lessons.questions.variants import Variant
from quatlab.lessons.text.markup import escaped
from quatlab.lessons.text.plain import plain_text
from quatlab.notation.calculator import Result
from quatlab.notation.diagnosis import diagnose
from quatlab.notation.expressions.values import Numbers, as_quaternion
from quatlab.rotation import Quaternion

NEAR_MISS = 2.5  # In multiples of the tolerance.
# Diagnose's other causes concern engines' conventions, and fit a question's round numbers by chance.
DIAGNOSED_CAUSES = ("component-order", "inverse", "units")
NO_ANSWER = "No answer was given."
UNREADABLE = "The answer could not be read."
UNEXPLAINED = "It is wrong, but is none of the usual mistakes."


class Verdict(NamedTuple):
    """How an answer was marked. Its texts are markup."""

    is_right: bool
    feedback: str
    reason: str = ""  # For a wrong answer: what it has in common with those of other students.
    value: Result | None = None  # What it was read as, if it could be read.


def mark_answer(variant: Variant, text: str) -> Verdict:
    """Mark what a student typed."""
    if not text.strip():
        return Verdict(False, NO_ANSWER, NO_ANSWER)
    try:
        answer = read_answer(variant, text)
    except InputError as error:
        return Verdict(False, escaped(str(error)), UNREADABLE)
    if not answer.problem and is_near(variant, answer.value, variant.key):
        return Verdict(True, "Right.", value=answer.value)
    reason = _reason(variant, answer)
    feedback = reason
    if reason == UNEXPLAINED and variant.question.kind in ROTATION_KINDS:
        feedback = f"It is {distance(variant, answer.value, variant.key):.0f}° from the right rotation."
    return Verdict(False, feedback, reason, answer.value)


def is_answered(variant: Variant, text: str) -> bool:
    """Whether some text can be read as an answer, right or wrong."""
    return mark_answer(variant, text).value is not None


def feedback_text(variant: Variant, verdict: Verdict) -> str:
    """A verdict's feedback as plain text, with the student's own numbers."""
    return plain_text(verdict.feedback, variant.variables)


def distance(variant: Variant, one: Result, other: Result) -> float:
    """How far apart two answers are, in the units of the question's tolerance."""
    kind = variant.question.kind
    if kind in ROTATION_KINDS:
        return degrees(as_quaternion(one).angle_to(as_quaternion(other)))
    if kind == "angle":
        return abs(degrees(remainder(as_quaternion(one).w - as_quaternion(other).w, tau)))
    if numbers_of(one).shape != numbers_of(other).shape:
        return np.inf
    return float(np.abs(numbers_of(one) - numbers_of(other)).max())


def is_near(variant: Variant, one: Result, other: Result, factor: float = 1) -> bool:
    """Whether two answers agree within a multiple of the question's tolerance."""
    return distance(variant, one, other) <= factor * variant.question.tolerance + 1e-9


def _reason(variant: Variant, answer: TypedAnswer) -> str:
    """The question's own reason for a wrong answer; or else a general one; or else that of Diagnose."""
    for mistake in variant.question.mistakes:
        with suppress(ValueError):  # A mistake may have no value for this student's numbers.
            if is_near(variant, answer.value, variant.answer_from(mistake.gives)):
                return mistake.why
    if answer.problem:
        return answer.problem
    for value, reason in _general_mistakes(variant):
        if is_near(variant, answer.value, value):
            return reason
    if is_near(variant, answer.value, variant.key, NEAR_MISS):
        return "It is close, but not close enough."
    return _diagnosed(variant, answer.value) or UNEXPLAINED


def _general_mistakes(variant: Variant) -> Iterator[tuple[Result, str]]:
    """Wrong answers that any question of this kind may get, each with its reason."""
    kind = variant.question.kind
    key = variant.key
    if isinstance(key, Numbers):
        yield Numbers.of(key.as_array().T), "That is the transpose: its rows are the right columns."
    elif kind in ROTATION_KINDS:
        yield key.conjugate(), "That is the inverse: it turns the other way."
    elif kind != "choice":
        yield -key, "It has the right size, but the opposite sign."
        if kind == "angle":
            yield scalar(radians(key.w)), "That is in radians, and degrees were asked for."
        if kind == "quaternion":
            yield key.conjugate(), "That is the conjugate: its vector part has the opposite sign."
            yield Quaternion(*key.xyzw), "The numbers are right, but $w$ must come first."


def _diagnosed(variant: Variant, value: Result) -> str:
    """The likeliest single mistake of convention that turns the right rotation into this one, if any."""
    got = _as_rotation(variant, value)
    want = _as_rotation(variant, variant.key)
    if got is None or want is None:
        return ""
    for cause in diagnose([(got, want)]).causes:
        if cause.proven and not cause.second_kind and cause.kind in DIAGNOSED_CAUSES:
            return escaped(cause.explanation)
    return ""


def _as_rotation(variant: Variant, value: Result) -> Quaternion | None:
    """The rotation that an answer is, if it is one."""
    if not isinstance(value, Numbers):
        return value if variant.question.kind in ROTATION_KINDS else None
    matrix = value.as_array()
    with suppress(ValueError):
        if matrix.shape == (3, 3):
            q = Quaternion.from_matrix(matrix)
            return q if is_near(variant, value, Numbers.of(q.as_matrix())) else None
    return None
