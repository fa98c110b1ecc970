"""Prose and formulas: {expression} for a live value, [colour|words], x_1, x^2, and [[a & b ; c & d]]."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import degrees

import numpy as np

from quatlab.draw.drawlist import TextRun
from quatlab.draw.palette import Colour, Palette
from quatlab.errors import InputError
from quatlab.lessons.functions import Variables, evaluate
from quatlab.notation.limits import quoted
from quatlab.notation.numbers import denoised, fixed, trimmed
from quatlab.notation.writing import algebraic
from quatlab.rotation import Array, Quaternion, constructions

TOKEN = re.compile(
    r"\\(.)|\{([^{}]*)\}|\[(\w+)\||([_^])(\([^()]*\)|[^\s{\[])|\[\[|\]\]|[^\\{\[\]_^&;]+|.", re.DOTALL
)
COLOURS = ("x", "y", "z", "turn", "point", "a", "b", "c", "d", "accent", "muted", "text", "ghost")
W_LAST = np.ix_([1, 2, 3, 0], [1, 2, 3, 0])
NUMBERS: dict[str, Callable[[Quaternion], str]] = {
    "": lambda q: algebraic(q, trimmed, " ") if any(denoised(q.wxyz)[1:]) else trimmed(q.w),
    "0": lambda q: f"{q.w:z,.0f}",
    "2": lambda q: fixed(q.w, 2),
    "9": lambda q: fixed(q.w, 9),
    "deg": lambda q: f"{trimmed(degrees(q.w), 1)}°",
    "v": lambda q: "(" + ", ".join(fixed(part, 2) for part in q.wxyz[1:]) + ")",
    "wxyz": lambda q: "(" + ", ".join(fixed(part, 2) for part in q.wxyz) + ")",
    "xyzw": lambda q: "(" + ", ".join(fixed(part, 2) for part in q.xyzw) + ")",
}


def _with_shift(q: Quaternion, shift: Quaternion | None = None) -> Array:
    matrix = q.as_matrix4()
    matrix[:3, 3] = shift.wxyz[1:] if shift else 0
    return matrix


# Each gives a matrix, and the colours of its columns.
MATRICES: dict[str, tuple[Callable[..., Array], str]] = {
    "matrix": (Quaternion.as_matrix, "x y z"),
    "unit-formula": (constructions.by_unit_formula, "x y z"),
    "symmetric": (lambda q: constructions.three_parts(q)[1], "a a a"),
    "skew": (lambda q: constructions.three_parts(q)[2], "b b b"),
    "left": (Quaternion.left_matrix, "a a a a"),
    "left-w-last": (lambda q: q.left_matrix()[W_LAST], "a a a a"),
    "right": (Quaternion.right_matrix, "b b b b"),
    "left-right": (constructions.by_left_and_right, "muted x y z"),
    "matrix4": (_with_shift, "x y z turn"),
    "column": (lambda q: np.transpose([q.wxyz]), "text"),
}


@dataclass(frozen=True)
class Grid:
    rows: list[list[list[TextRun]]]


Piece = TextRun | Grid


def escaped(text: str) -> str:
    return re.sub(r"[\\{\[\]_^]", r"\\\g<0>", text)


def colour_of(name: str, palette: Palette) -> Colour:
    if name not in COLOURS:
        raise InputError(f"{quoted(name)} is not a colour: use {', '.join(COLOURS)}.")
    if len(name) > 1:
        colour: Colour = getattr(palette, name)
        return colour
    return palette.axes["xyz".index(name)] if name in "xyz" else palette.series_colour(1 + "abcd".index(name))


def pieces(
    text: str, variables: Variables, palette: Palette, size: float, colour: str = "text"
) -> list[Piece]:
    styles = [TextRun("", colour_of(colour, palette), size, bold=colour != "text")]
    done: list[Piece] = []
    grid: Grid | None = None
    for token in TOKEN.finditer(text):
        style, new = styles[-1], list[Piece]()
        if token[2] is not None:
            new = _value(token[2], variables, palette, style)
        elif token[3]:
            styles.append(TextRun("", colour_of(token[3], palette), size, bold=True))
        elif token[4]:
            rise = 0.55 if token[4] == "^" else -0.25
            new = [
                replace(style, text=token[5].removeprefix("(").removesuffix(")"), size=0.68 * size, rise=rise)
            ]
        elif token[0] == "[[" and grid is None:
            done.append(grid := Grid([[[]]]))
        elif token[0] == "]]" and grid:
            grid = None
        elif token[0] in ("&", ";") and grid:
            grid.rows[-1].append([]) if token[0] == "&" else grid.rows.append([[]])
        elif token[0] == "]" and len(styles) > 1:
            styles.pop()
        else:
            new = [replace(style, text=token[1] or token[0])]
        if grid:  # Spaces round a cell are only layout in the file.
            cell = (replace(piece, text=piece.text.strip()) for piece in new if isinstance(piece, TextRun))
            grid.rows[-1][-1] += [run for run in cell if run.text]
        else:
            done += new
    if grid or len(styles) > 1:
        raise InputError("A square bracket is never closed.")
    return done


def runs(
    text: str, variables: Variables, palette: Palette, size: float, colour: str = "text"
) -> list[TextRun]:
    found = pieces(text, variables, palette, size, colour)
    if any(isinstance(piece, Grid) for piece in found):
        raise InputError("A matrix can stand only in a formula.")
    return [piece for piece in found if isinstance(piece, TextRun)]


def _value(text: str, variables: Variables, palette: Palette, style: TextRun) -> list[Piece]:
    expressions, _, form = text.partition(":")
    values, form = [evaluate(part, variables) for part in expressions.split(";")], form.strip()
    if len(values) > 1 + (form in ("matrix4", "floats")):
        raise InputError(f"{quoted(text)} has too many expressions.")

    def number(value: float, colour: str) -> TextRun:
        return replace(style, text=fixed(value, 2).replace("-", "−"), colour=colour_of(colour, palette))

    if form in NUMBERS:
        return [replace(style, text=NUMBERS[form](values[0]).replace("-", "−"))]
    if form == "floats":
        floats, colours = MATRICES["matrix4"][0](*values).ravel(order="F"), MATRICES["matrix4"][1].split()
        indices = [[replace(style, text=str(n), colour=palette.text)] for n in range(16)]
        return [Grid([indices, [[number(value, colours[n // 4])] for n, value in enumerate(floats)]])]
    if form not in MATRICES:
        raise InputError(
            f"{quoted(form)} is not a format: use {', '.join(filter(None, [*NUMBERS, *MATRICES, 'floats']))}."
        )
    make, names = MATRICES[form]
    return [
        Grid([[[number(*cell)] for cell in zip(row, names.split(), strict=True)] for row in make(*values)])
    ]
