"""Live values: the numbers that an expression gives, and how each is written."""

from collections.abc import Callable, Sequence
from math import degrees, sqrt
from typing import NamedTuple

import numpy as np

from quatlab.errors import InputError
from quatlab.lessons.colours import AXIS_COLOURS
from quatlab.lessons.functions import Variables, evaluate, evaluate_any
from quatlab.notation.expressions.values import Numbers
from quatlab.notation.limits import quoted
from quatlab.notation.numbers import denoised, format_fixed, format_trimmed, format_tuple
from quatlab.notation.writing import algebraic_text
from quatlab.rotation import Array, Quaternion, constructions

W_LAST = np.ix_([1, 2, 3, 0], [1, 2, 3, 0])  # Reorders a 4x4 matrix from wxyz to xyzw.
ROUNDING = 1e-9
MAX_MATRIX_SIDE = 16
ITALIC_UNITS = ("", "𝑖", "𝑗", "𝑘")
TRANSFORM_COLOURS = (*AXIS_COLOURS, "turn")
EXACT_VALUES = {
    1 / 2: r"\frac{1}{2}",
    1 / 3: r"\frac{1}{3}",
    2 / 3: r"\frac{2}{3}",
    sqrt(2) / 2: r"\frac{\sqrt{2}}{2}",
    sqrt(3) / 2: r"\frac{\sqrt{3}}{2}",
    sqrt(3) / 3: r"\frac{\sqrt{3}}{3}",
    sqrt(2): r"\sqrt{2}",
    sqrt(3): r"\sqrt{3}",
}


def _transform_matrix(q: Quaternion, translation: Quaternion | None = None) -> Array:
    matrix = q.as_matrix4()
    matrix[:3, 3] = 0 if translation is None else translation.wxyz[1:]
    return matrix


NUMBER_FORMATS: dict[str, Callable[[float], str]] = {
    "0": lambda value: f"{value:z,.0f}",
    "1": lambda value: format_fixed(value, 1),
    "2": lambda value: format_fixed(value, 2),
    "3": lambda value: format_fixed(value, 3),
    "9": lambda value: format_fixed(value, 9),
    "deg": lambda value: f"{format_trimmed(degrees(value), 1)}°",
    "°": lambda value: f"{format_fixed(degrees(value), 0)}°",
    "°1": lambda value: f"{format_fixed(degrees(value), 1)}°",
}
# Each has indices into wxyz.
TUPLE_FORMATS = {"v": [1, 2, 3], "axis": [1, 2, 3], "wxyz": [0, 1, 2, 3], "xyzw": [1, 2, 3, 0]}
# Each has a function that builds the matrix, and the colours of its columns.
MATRIX_FORMATS: dict[str, tuple[Callable[..., Array], tuple[str, ...]]] = {
    "matrix": (Quaternion.as_matrix, TRANSFORM_COLOURS),
    "unit-formula": (constructions.by_unit_formula, AXIS_COLOURS),
    "symmetric": (lambda q: constructions.three_parts(q)[1], ("a", "a", "a")),
    "skew": (lambda q: constructions.three_parts(q)[2], ("b", "b", "b")),
    "left": (Quaternion.left_matrix, ("a", "a", "a", "a")),
    "left-w-last": (lambda q: q.left_matrix()[W_LAST], ("a", "a", "a", "a")),
    "right": (Quaternion.right_matrix, ("b", "b", "b", "b")),
    "left-right": (constructions.by_left_and_right, ("muted", *AXIS_COLOURS)),
    "matrix4": (_transform_matrix, TRANSFORM_COLOURS),
    "column": (lambda q: np.transpose([q.wxyz]), ("text",)),
    "floats": (
        lambda *values: _transform_matrix(*values).reshape(1, -1, order="F"),
        tuple(colour for colour in TRANSFORM_COLOURS for _ in range(4)),
    ),
}
FORMATS_WITH_TRANSLATION = ("matrix4", "floats")  # As in {q; offset:matrix4}.


class LiveValue(NamedTuple):
    """An expression whose value is shown, and its format."""

    expressions: tuple[str, ...]
    format_name: str
    exact: bool  # Whether a value such as √2/2 is written that way.

    @classmethod
    def parse(cls, text: str) -> "LiveValue":
        """Read what stands between braces, such as "q:matrix" or "q:matrix exact"."""
        source, _, format_text = text.partition(":")
        format_name = format_text.strip().removesuffix("exact").strip()
        known = [*NUMBER_FORMATS, *TUPLE_FORMATS, *MATRIX_FORMATS]
        if format_name and format_name not in known:
            raise InputError(f"{quoted(format_name)} is not a format: use {', '.join(known)}.")
        expressions = tuple(source.split(";"))
        if len(expressions) > (2 if format_name in FORMATS_WITH_TRANSLATION else 1):
            raise InputError(f"{quoted(text)} has too many expressions.")
        return cls(expressions, format_name, exact=format_name != format_text.strip())

    def numbers(self, variables: Variables) -> Array:
        """Its numbers: in rows if it is a matrix, and otherwise flat. With no format they are w, x, y, z."""
        if self.format_name in ("", "matrix"):
            value = evaluate_any(self.expressions[0], variables)
            if isinstance(value, Numbers):
                return _limited(value.as_array())
            return value.as_matrix() if self.format_name else np.array(value.wxyz)
        values = [evaluate(expression, variables) for expression in self.expressions]
        if self.format_name in MATRIX_FORMATS:
            build_matrix, _ = MATRIX_FORMATS[self.format_name]
            return build_matrix(*values)
        return np.array(values[0].wxyz)[TUPLE_FORMATS.get(self.format_name, [0])]

    def column_colour(self, column: int) -> str:
        """The colour of one of a matrix's columns, or "" if it has that of the text around it."""
        _, colours = MATRIX_FORMATS.get(self.format_name, (None, ()))
        return colours[column] if column < len(colours) else ""

    def plain_text(self, numbers: Array) -> str:
        """A number, a tuple or a quaternion, as it is written outside TeX."""
        if numbers.ndim == 2:
            raise InputError("A matrix can stand only in a formula or in prose.")
        if self.format_name in NUMBER_FORMATS:
            text = NUMBER_FORMATS[self.format_name](numbers[0])
        elif self.format_name == "axis":
            text = _axis_text(numbers)
        elif self.format_name in TUPLE_FORMATS:
            text = "(" + ", ".join(format_fixed(number, 2) for number in numbers) + ")"
        elif any(denoised(numbers)[1:]):
            text = algebraic_text(Quaternion(*numbers), format_trimmed, " ")
        else:
            text = format_trimmed(numbers[0])
        return text.replace("-", "−")

    def cell_text(self, number: float, whole: bool) -> str:
        """One of its numbers in a formula: digits, or TeX for an exact value.

        `whole` says that this number is usually whole. While it is, it has no decimals.
        """
        if self.format_name in NUMBER_FORMATS and not self.exact:
            return NUMBER_FORMATS[self.format_name](number).replace("-", "−")
        if self.exact:
            for value, tex in EXACT_VALUES.items():
                if abs(abs(number) - value) < ROUNDING:
                    return tex if number > 0 else f"-{tex}"
        decimals = 0 if (whole or self.exact) and is_whole(number) else 2
        return format_fixed(number, decimals).replace("-", "−")


def is_whole(number: float) -> bool:
    """Whether a number is whole but for rounding."""
    return abs(number - round(number)) < ROUNDING


def quaternion_text(wxyz: Sequence[float], usual_parts: Sequence[bool], whole: bool) -> str:
    """A quaternion in a formula. Its usual parts are written even while zero, so that it holds still.

    With `whole` its parts are usually whole numbers, and while they are it is written as briefly as can be.
    """
    brief = whole and all(map(is_whole, wxyz))
    text = ""
    for number, is_usual, unit in zip(wxyz, usual_parts, ITALIC_UNITS, strict=True):
        if abs(number) < ROUNDING and (brief or not is_usual):
            continue
        size = format_fixed(abs(number), 0 if brief else 2)
        is_negative = number < 0 and float(size) != 0
        if text:
            text += " − " if is_negative else " + "
        elif is_negative:
            text = "−"
        text += unit if unit and size == "1" else size + unit
    return text or "0"


def _axis_text(vector: Array) -> str:
    """The letter of the axis that a vector lies along, such as "-y"; or else its three numbers."""
    [indices] = np.nonzero(np.abs(vector) > ROUNDING)
    if len(indices) != 1:
        return format_tuple(vector, 2)
    sign = "-" if vector[indices[0]] < 0 else ""
    return sign + "xyz"[indices[0]]


def _limited(matrix: Array) -> Array:
    if max(matrix.shape) > MAX_MATRIX_SIDE:
        raise InputError(f"A matrix that is shown can have at most {MAX_MATRIX_SIDE} rows or columns.")
    return matrix
