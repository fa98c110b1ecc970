"""Reading the answer that a student typed. One that could be read wrongly is refused."""

import re
from contextlib import suppress
from math import degrees
from typing import NamedTuple

import numpy as np

from quatlab.errors import InputError
from quatlab.lessons.functions import numbers_of, scalar
from quatlab.lessons.questions.arithmetic import (
    PI,
    UnclearAnswerError,
    read_angle,
    read_list,
    read_real,
    work_out,
)
from quatlab.lessons.questions.question import OPTION_LETTERS, ROTATION_KINDS
from quatlab.lessons.questions.variants import Variant
from quatlab.lessons.questions.writing import angles_text, answer_text
from quatlab.notation.calculator import Result
from quatlab.notation.expressions.values import Numbers, as_quaternion, as_vector, real_value
from quatlab.notation.limits import normalise_text, quoted
from quatlab.notation.numbers import format_trimmed, format_tuple
from quatlab.notation.reading import ParseResult, read_rotation
from quatlab.notation.reading.result import MATRICES, QUATERNIONS, Kind
from quatlab.notation.writing import algebraic_text
from quatlab.rotation import Quaternion

MAX_ANSWER_LENGTH = 500
MAX_ANSWER_MAGNITUDE = 1e12
MAX_LENGTH_ERROR = 0.05  # Of a unit quaternion that was worked out to two decimals.
MAX_MISTAKEN_LENGTH = 5  # In four numbers that are longer than this, one is more likely an angle.
BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}")
TRANSPOSE_MARK = re.compile(r"(?<=[)\]])(?:\^T|ᵀ)$")
NAMED_AXIS = re.compile(r"(?<= about )\w+ *= *")
LETTER = re.compile(r"(?is)\(?([a-z])(?:[.):].*)?")  # The option's words may follow.
COMPONENT_ORDER = re.compile(r"(?i)^(wxyz|xyzw)\b *[:=]?")
NAMED_COMPONENT = re.compile(r"(?i)\b([wxyz]) *[:=]")
ANGLE_NAMES = str.maketrans({"α": "yaw ", "β": "pitch ", "γ": "roll "})
# The notes in which the reader of rotations says that it left a part out, and what it normalised.
PART_LEFT_OUT = re.compile(r"several rotations|taken as a (time|position)|text was left out")
NORMALISED_LENGTH = re.compile(r"Its length was ([\d.e+-]+\d)")


class TypedAnswer(NamedTuple):
    """What an answer was read as."""

    value: Result  # An angle is in radians, and a choice is its option's number in the file.
    read_as: str  # Completes the sentence "Read as ...".
    problem: str = ""  # Why it is wrong, whatever the key is.


def read_answer(variant: Variant, text: str) -> TypedAnswer:
    """Read an answer to a question, or raise an InputError that says how to write one."""
    if len(text) > MAX_ANSWER_LENGTH:
        raise InputError(f"The answer is longer than the limit of {MAX_ANSWER_LENGTH} characters.")
    kind = variant.question.kind
    text = NAMED_AXIS.sub("", normalise_text(text).strip())
    bare_text = text if kind == "choice" else _without_label(text, is_one_number=kind in ("number", "angle"))
    if kind in ROTATION_KINDS:
        return _read_rotation(variant, bare_text)
    try:
        value = _read_value(variant, bare_text)
    except UnclearAnswerError:
        raise
    except ValueError:
        raise InputError(f"{quoted(text)} cannot be read. {_how_to_answer(variant)}") from None
    if np.abs(numbers_of(value)).max() > MAX_ANSWER_MAGNITUDE:
        raise InputError(f"A number in it is beyond the limit of {MAX_ANSWER_MAGNITUDE:g}.")
    return TypedAnswer(value, answer_text(variant, value))


def _without_label(text: str, is_one_number: bool) -> str:
    """What follows a label such as "q =". Several equals signs name its parts, unless it is one number."""
    masked = text
    while BRACKETED.search(masked):
        masked = BRACKETED.sub(lambda match: " " * len(match[0]), masked)
    signs = list(re.finditer("[=≈]", masked))
    if signs and (is_one_number or len(signs) == 1) and not COMPONENT_ORDER.match(text):
        text = text[signs[-1].end() :]
    return text.strip().removesuffix(".")


def _how_to_answer(variant: Variant) -> str:
    if variant.question.kind == "choice":
        return f"Give a letter from A to {OPTION_LETTERS[len(variant.option_order) - 1]}."
    if isinstance(variant.key, Numbers):
        rows, columns = variant.key.as_array().shape
        return f"Give a {rows} × {columns} matrix, row by row, as in [[a, b], [c, d]] or a b; c d."
    return variant.question.instruction


def _read_value(variant: Variant, text: str) -> Result:
    kind = variant.question.kind
    if kind == "choice":
        letters = list(OPTION_LETTERS[: len(variant.option_order)])
        match = LETTER.fullmatch(text)
        return scalar(variant.option_order[letters.index(match[1].upper() if match else "")])
    if kind == "number":
        return scalar(read_real(text))
    if kind == "angle":
        return scalar(read_angle(text))
    if kind == "vector":
        return _read_vector(TRANSPOSE_MARK.sub("", text))
    if isinstance(variant.key, Numbers):
        return _read_matrix(text, variant.key.as_array().shape)
    try:
        return _read_quaternion(text)
    except UnclearAnswerError:
        raise
    except ValueError:
        result = _library_call(text, QUATERNIONS)
    lengths = NORMALISED_LENGTH.findall(" ".join(result.notes))
    return result.quaternion * float(lengths[0] if lengths else 1)


def _read_vector(text: str) -> Quaternion:
    return Quaternion(0, *(_components(text, "xyz") or as_vector(as_quaternion(work_out(text)))))


def _read_quaternion(text: str) -> Quaternion:
    """A quaternion of any length and sign, as a list or a sum. A list has w first, unless it says not."""
    order = "wxyz"
    if stated := COMPONENT_ORDER.match(text):
        order = stated[1].lower()
        text = text[stated.end() :]
    if numbers := _components(text, order):
        return Quaternion(*(numbers[order.index(name)] for name in "wxyz"))
    if order != "wxyz":
        raise ValueError
    return as_quaternion(work_out(text))


def _read_matrix(text: str, shape: tuple[int, ...]) -> Numbers:
    if numbers := read_list(text, shape[0] * shape[1]):
        return Numbers.of(np.reshape(numbers, shape))
    try:
        matrix = work_out(text)
    except UnclearAnswerError:
        raise
    except ValueError:
        matrix = Numbers.of(_library_call(text, MATRICES).quaternion.as_matrix())
    if not isinstance(matrix, Numbers) or matrix.as_array().shape != shape:
        raise ValueError
    return matrix


def _library_call(text: str, kinds: tuple[Kind, ...]) -> ParseResult:
    """A quaternion or a matrix in a library's syntax. A matrix that was repaired has lost its numbers."""
    result = _one_rotation(text)
    if result.kind not in kinds or not result.library or (result.kind in MATRICES and result.notes):
        raise ValueError
    return result


def _components(text: str, order: str) -> list[float]:
    """The numbers of a list, in this order even if it names them in another. Empty if it is no such list."""
    names = [name.lower() for name in NAMED_COMPONENT.findall(text)] or list(order)
    if sorted(names) != sorted(order):
        return []
    numbers = read_list(NAMED_COMPONENT.sub(" ", text), len(order))
    return [numbers[names.index(name)] for name in order] if numbers else []


def _read_rotation(variant: Variant, text: str) -> TypedAnswer:
    question = variant.question
    text = text.translate(ANGLE_NAMES)
    if angles := read_list(text, 3):
        if question.kind != "pose" and question.form != "euler":
            raise InputError(f"Three numbers alone could mean several things. {question.instruction}")
        is_radians = PI.search(text)
        text = angles_text([degrees(angle) if is_radians else angle for angle in angles], decimals=9)
    answer, form = _as_unit_quaternion(text) or _as_angle_about_axis(text) or _as_any_rotation(text)
    if question.form and question.form != form:
        raise InputError(f"That is {answer.read_as}. {question.instruction}")
    return answer


def _as_unit_quaternion(text: str) -> tuple[TypedAnswer, str] | None:
    """A rotation that is written in the course's own way, and its form; or None if it is not."""
    try:
        q = _read_quaternion(text)
    except UnclearAnswerError:
        raise
    except ValueError:
        return None
    if not any(q.wxyz) or real_value(q) not in (None, 1, -1):
        return None
    if abs(q) > MAX_MISTAKEN_LENGTH:
        raise UnclearAnswerError(
            "That is no unit quaternion. Write an angle and an axis as 30 about (0, 1, 0)."
        )
    problem = "A rotation's quaternion must have length 1." if abs(abs(q) - 1) > MAX_LENGTH_ERROR else ""
    written = algebraic_text(q, format_trimmed, " ")
    return TypedAnswer(q.normalized(), f"the quaternion {written}", problem), "quaternion"


def _as_angle_about_axis(text: str) -> tuple[TypedAnswer, str] | None:
    """As `_as_unit_quaternion`, for "ANGLE about AXIS"."""
    angle_text, _, axis_text = text.partition(" about ")
    if re.fullmatch(r"[-+]?[xyz]", axis_text):
        axis_text = axis_text.translate(str.maketrans("xyz", "ijk"))
    with suppress(ValueError):
        angle = read_angle(angle_text.strip())
        axis = as_vector(_read_vector(axis_text.strip()))
        read_as = f"{degrees(angle):g}° about {format_tuple(axis, 3)}"
        return TypedAnswer(Quaternion.from_axis_angle(axis, angle), read_as), "axis-angle"
    return None


def _as_any_rotation(text: str) -> tuple[TypedAnswer, str]:
    result = _one_rotation(text)
    if PI.search(text) and "°" not in text and not result.library:
        result = next((other for other in result.alternatives if other.label == "radians"), result)
    problem = "Those numbers are too far from a rotation's." if result.is_doubtful else ""
    return TypedAnswer(result.quaternion, result.read_as, problem), _form_of(result)


def _one_rotation(text: str) -> ParseResult:
    """A rotation in any form that can be pasted, if it is all of the text and is worked out."""
    result = read_rotation(text)
    if PART_LEFT_OUT.search(" ".join(result.notes)):
        raise UnclearAnswerError("Give one rotation, and nothing else.")
    if re.match("a product|the (inverse|conjugate|power)", result.read_as):
        raise UnclearAnswerError("Work it out, and give one rotation.")
    return result


def _form_of(result: ParseResult) -> str:
    if result.euler:
        return "euler"
    if result.axis_angle:
        return "axis-angle"
    return "quaternion" if result.kind in QUATERNIONS else ""
