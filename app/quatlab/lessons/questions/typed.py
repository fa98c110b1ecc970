"""Reading the answer that a student typed, and writing one as they could type it."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from math import degrees, radians, remainder
from typing import NamedTuple

import numpy as np

from quatlab.errors import InputError
from quatlab.lessons.functions import numbers_of, scalar
from quatlab.lessons.questions.question import OPTION_LETTERS, ROTATION_KINDS
from quatlab.lessons.questions.variants import Variant
from quatlab.notation.calculator import Result, calculate, calculate_any, read_number
from quatlab.notation.expressions.values import Numbers, as_quaternion, as_vector, real_value
from quatlab.notation.limits import normalise_text, quoted
from quatlab.notation.numbers import format_trimmed, format_tuple
from quatlab.notation.reading import ParseResult, read_rotation
from quatlab.notation.reading.result import MATRICES, QUATERNIONS
from quatlab.notation.writing import algebraic_text
from quatlab.rotation import Quaternion

MAX_ANSWER_LENGTH = 500
MAX_ANSWER_MAGNITUDE = 1e12
LABEL = re.compile(r"^[^\W\d]\w{0,20}'? *= *(?!.*=)", re.DOTALL)  # Such as "q = ".
LIST_CONSTRUCTOR = re.compile(r"(?i)^(?:new )?[\w.:]{0,20}(?:vec(?:tor)?3\w?|array) *(?=\()")
COMPONENT_ORDER = re.compile(r"(?i)^(wxyz|xyzw)\b *[:=]?")
NAMED_COMPONENT = re.compile(r"(?i)\b([wxyz]) *[:=]")
ANGLE_UNIT = re.compile(r"(?i) *(?:(rad(?:ians?)?)|deg(?:rees?)?)$")
# What may separate a list's numbers. The last leaves commas to be decimal points.
SEPARATORS = (r"[,;\n]+", r"[,;\s]+", r"[;\s]+")


class TypedAnswer(NamedTuple):
    """What an answer was read as."""

    value: Result  # An angle is in radians, and a choice is its option's number in the file.
    read_as: str  # Completes the sentence "Read as ...".
    problem: str = ""  # Why it is wrong, whatever the key is.


def read_answer(variant: Variant, text: str) -> TypedAnswer:
    """Read an answer to a question, or raise an InputError that says how to write one."""
    if len(text) > MAX_ANSWER_LENGTH:
        raise InputError(f"The answer is longer than the limit of {MAX_ANSWER_LENGTH} characters.")
    question = variant.question
    text = normalise_text(text).strip()
    if question.kind in ROTATION_KINDS:
        return _read_rotation(variant, text)
    try:
        value = _read_value(variant, LABEL.sub("", text))
    except ValueError:
        raise InputError(f"{quoted(text)} cannot be read. {_how_to_answer(variant)}") from None
    if np.abs(numbers_of(value)).max() > MAX_ANSWER_MAGNITUDE:
        raise InputError(f"A number in it is beyond the limit of {MAX_ANSWER_MAGNITUDE:g}.")
    return TypedAnswer(value, answer_text(variant, value))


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
        return scalar(variant.option_order[letters.index(text.strip("(). ").upper())])
    if kind == "number":
        return scalar(read_number(text))
    if kind == "angle":
        return scalar(_read_angle(text))
    if kind == "vector":
        return Quaternion(0, *(_components(text, "xyz") or as_vector(calculate(text))))
    if isinstance(variant.key, Numbers):
        return _read_matrix(text, variant.key.as_array().shape)
    return _read_quaternion(text)


def _read_angle(text: str) -> float:
    """An angle in radians. It is typed in degrees, unless it says "rad" or has π and no degree sign."""
    unit = ANGLE_UNIT.search(text)
    number = read_number(ANGLE_UNIT.sub("", text))
    if unit:
        return number if unit[1] else radians(number)
    is_radians = re.search("(?i)pi|π", text) and not text.endswith("°")
    return number if is_radians else radians(number)


def _read_quaternion(text: str) -> Quaternion:
    """A quaternion of any length and sign."""
    order = "wxyz"
    if stated := COMPONENT_ORDER.match(text):
        order = stated[1].lower()
        text = text[stated.end() :]
    if numbers := _components(text, order):
        return Quaternion(*(numbers[order.index(name)] for name in "wxyz"))
    with suppress(ValueError):
        return calculate(text)
    return _unrepaired(read_rotation(text), QUATERNIONS)


def _read_matrix(text: str, shape: tuple[int, ...]) -> Numbers:
    if numbers := _number_list(text, shape[0] * shape[1]):
        return Numbers.of(np.reshape(numbers, shape))
    try:
        matrix = calculate_any(text)
    except ValueError:
        matrix = Numbers.of(_unrepaired(read_rotation(text), MATRICES).as_matrix())
    if not isinstance(matrix, Numbers) or matrix.as_array().shape != shape:
        raise ValueError
    return matrix


def _unrepaired(result: ParseResult, kinds: tuple[object, ...]) -> Quaternion:
    """A rotation in a library's syntax. One that the reader had to repair no longer has its typed numbers."""
    if result.kind not in kinds or not result.library or result.is_doubtful:
        raise ValueError
    if result.kind in MATRICES and result.notes:
        raise ValueError
    return result.quaternion


def _components(text: str, order: str) -> list[float]:
    """The numbers of a list, in this order even if it names them in another. Empty if it is no such list."""
    names = [name.lower() for name in NAMED_COMPONENT.findall(text)] or list(order)
    if sorted(names) != sorted(order):
        return []
    numbers = _number_list(NAMED_COMPONENT.sub(" ", text), len(order))
    return [numbers[names.index(name)] for name in order] if numbers else []


def _number_list(text: str, count: int) -> list[float]:
    """The numbers of a list that has exactly so many, in any brackets. Empty if it is no such list."""
    text = re.sub(r"\]\s*\[", ";", LIST_CONSTRUCTOR.sub("", text))
    text = re.sub(r"[\[\]{}<>]", " ", text)
    for separator in SEPARATORS:
        cells = list(_cells(text, separator))
        if len(cells) == count:
            with suppress(InputError):
                return [read_number(cell) for cell in cells]
    return []


def _cells(text: str, separator: str) -> Iterator[str]:
    """The parts of a list, without the round brackets that belong to the list or to its rows."""
    for cell in re.split(separator, text):
        cell = cell.strip()
        while cell.startswith("(") and cell.count("(") > cell.count(")"):
            cell = cell[1:].strip()
        while cell.endswith(")") and cell.count(")") > cell.count("("):
            cell = cell[:-1].strip()
        if cell:
            yield cell


def _read_rotation(variant: Variant, text: str) -> TypedAnswer:
    question = variant.question
    try:
        result = read_rotation(text)
    except InputError as error:
        result = _read_real_quaternion(text, error)
    if question.form and question.form != _form_of(result):
        raise InputError(f"That is {result.read_as}. {question.instruction}")
    problem = ""
    if result.is_doubtful:
        problem = "Those numbers are too far from a rotation's: a quaternion must have length 1."
        if result.kind not in QUATERNIONS:
            problem = "Those numbers are too far from a rotation's."
    return TypedAnswer(result.quaternion, result.read_as, problem)


def _read_real_quaternion(text: str, error: InputError) -> ParseResult:
    """1 or -1, which the reader of rotations refuses as being one number. Any other text raises `error`."""
    with suppress(ValueError):
        q = as_quaternion(calculate_any(LABEL.sub("", text)))
        if real_value(q) in (1, -1):
            return ParseResult(q, "a quaternion", "quaternion", kind=QUATERNIONS[0])
    raise error


def _form_of(result: ParseResult) -> str:
    if result.euler:
        return "euler"
    if result.axis_angle:
        return "axis-angle"
    return "quaternion" if result.kind in QUATERNIONS else ""
