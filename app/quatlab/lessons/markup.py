"""Parses the markup of prose and formulas into styled text.

It has {expression} for a live value, [colour|text], x_1, x^2, and [[a & b ; c & d]] for a matrix.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import degrees

import numpy as np

from quatlab.draw.drawlist import TextRun
from quatlab.draw.palette import Colour, Palette
from quatlab.errors import InputError
from quatlab.lessons.functions import Variables, evaluate
from quatlab.notation.limits import quoted
from quatlab.notation.numbers import denoised, format_fixed, format_trimmed
from quatlab.notation.writing import algebraic_text
from quatlab.rotation import Array, Quaternion, constructions

TOKEN = re.compile(
    r"""
      \\ (?P<escaped> . )
    | \{ (?P<expression> [^{}]* ) \}
    | \[ (?P<colour> \w+ ) \|
    | (?P<script_mark> [_^] ) (?P<script> \( [^()]* \) | [^\s{\[] )
    | \[\[ | \]\]
    | [^\\{\[\]_^&;]+  # Plain text.
    | .
    """,
    re.DOTALL | re.VERBOSE,
)
AXIS_COLOURS = ("x", "y", "z")
SERIES_COLOURS = ("a", "b", "c", "d")
# The names besides those two sets are fields of the palette.
COLOURS = (*AXIS_COLOURS, "turn", "point", *SERIES_COLOURS, "accent", "muted", "text", "ghost")
# Subscripts and powers, as fractions of the font size.
SCRIPT_SIZE = 0.68
SCRIPT_RISE = {"^": 0.55, "_": -0.25}
W_LAST = np.ix_([1, 2, 3, 0], [1, 2, 3, 0])  # Reorders a 4x4 matrix from wxyz to xyzw.


def _default_text(q: Quaternion) -> str:
    has_vector_part = any(denoised(q.wxyz)[1:])
    return algebraic_text(q, format_trimmed, " ") if has_vector_part else format_trimmed(q.w)


def _tuple_text(components: Iterable[float]) -> str:
    return "(" + ", ".join(format_fixed(component, 2) for component in components) + ")"


def _transform_matrix(q: Quaternion, translation: Quaternion | None = None) -> Array:
    matrix = q.as_matrix4()
    matrix[:3, 3] = 0 if translation is None else translation.wxyz[1:]
    return matrix


NUMBER_FORMATS: dict[str, Callable[[Quaternion], str]] = {
    "": _default_text,
    "0": lambda q: f"{q.w:z,.0f}",
    "2": lambda q: format_fixed(q.w, 2),
    "9": lambda q: format_fixed(q.w, 9),
    "deg": lambda q: f"{format_trimmed(degrees(q.w), 1)}°",
    "v": lambda q: _tuple_text(q.wxyz[1:]),
    "wxyz": lambda q: _tuple_text(q.wxyz),
    "xyzw": lambda q: _tuple_text(q.xyzw),
}
TRANSFORM_COLOURS = ("x", "y", "z", "turn")
# Each has a function that builds the matrix, and the colours of its columns.
MATRIX_FORMATS: dict[str, tuple[Callable[..., Array], tuple[str, ...]]] = {
    "matrix": (Quaternion.as_matrix, AXIS_COLOURS),
    "unit-formula": (constructions.by_unit_formula, AXIS_COLOURS),
    "symmetric": (lambda q: constructions.three_parts(q)[1], ("a", "a", "a")),
    "skew": (lambda q: constructions.three_parts(q)[2], ("b", "b", "b")),
    "left": (Quaternion.left_matrix, ("a", "a", "a", "a")),
    "left-w-last": (lambda q: q.left_matrix()[W_LAST], ("a", "a", "a", "a")),
    "right": (Quaternion.right_matrix, ("b", "b", "b", "b")),
    "left-right": (constructions.by_left_and_right, ("muted", *AXIS_COLOURS)),
    "matrix4": (_transform_matrix, TRANSFORM_COLOURS),
    "column": (lambda q: np.transpose([q.wxyz]), ("text",)),
}
FORMATS_WITH_TRANSLATION = ("matrix4", "floats")  # As in {q; offset:matrix4}.


@dataclass(frozen=True)
class Grid:
    """A matrix or a table in a formula. Each row is a list of cells, and each cell a list of runs."""

    rows: list[list[list[TextRun]]]


Element = TextRun | Grid


def escaped(text: str) -> str:
    """Markup that shows this text as it is."""
    return re.sub(r"[\\{\[\]_^]", r"\\\g<0>", text)


def colour_of(name: str, palette: Palette) -> Colour:
    """The colour that a lesson means by one of the names in `COLOURS`."""
    if name not in COLOURS:
        raise InputError(f"{quoted(name)} is not a colour: use {', '.join(COLOURS)}.")
    if name in AXIS_COLOURS:
        return palette.axes[AXIS_COLOURS.index(name)]
    if name in SERIES_COLOURS:
        return palette.series_colour(1 + SERIES_COLOURS.index(name))
    colour: Colour = getattr(palette, name)
    return colour


def parse_formula(
    text: str, variables: Variables, palette: Palette, size: float, colour: str = "text"
) -> list[Element]:
    """Parse markup into text runs and grids, with its live values filled in."""
    # A stack, with one more for each [colour| that is open.
    styles = [TextRun("", colour_of(colour, palette), size, bold=colour != "text")]
    elements: list[Element] = []
    open_grid: Grid | None = None
    for token in TOKEN.finditer(text):
        source = token[0]
        style = styles[-1]
        element: Element | None = None
        if token["expression"] is not None:
            element = _live_value(token["expression"], variables, palette, style)
        elif token["colour"]:
            styles.append(TextRun("", colour_of(token["colour"], palette), size, bold=True))
        elif token["script_mark"]:
            script = token["script"].removeprefix("(").removesuffix(")")
            rise = SCRIPT_RISE[token["script_mark"]]
            element = replace(style, text=script, size=SCRIPT_SIZE * size, rise=rise)
        elif source == "[[" and open_grid is None:
            open_grid = Grid(rows=[[[]]])
            elements.append(open_grid)
        elif source == "]]" and open_grid:
            open_grid = None
        elif source == "&" and open_grid:
            open_grid.rows[-1].append([])
        elif source == ";" and open_grid:
            open_grid.rows.append([[]])
        elif source == "]" and len(styles) > 1:
            styles.pop()
        else:
            element = replace(style, text=token["escaped"] or source)

        if element is None:
            continue
        if open_grid is None:
            elements.append(element)
        elif isinstance(element, TextRun):
            cell_text = element.text.strip()  # Spaces round a cell are only layout in the file.
            if cell_text:
                open_grid.rows[-1][-1].append(replace(element, text=cell_text))
    if open_grid or len(styles) > 1:
        raise InputError("A square bracket is never closed.")
    return elements


def parse_prose(
    text: str, variables: Variables, palette: Palette, size: float, colour: str = "text"
) -> list[TextRun]:
    """Parse markup that may not hold a matrix: prose, a title or a label."""
    elements = parse_formula(text, variables, palette, size, colour)
    if any(isinstance(element, Grid) for element in elements):
        raise InputError("A matrix can stand only in a formula.")
    return [element for element in elements if isinstance(element, TextRun)]


def _live_value(text: str, variables: Variables, palette: Palette, style: TextRun) -> Element:
    """Evaluate and format what stands between braces, such as "q:matrix"."""
    expressions, _, format_name = text.partition(":")
    format_name = format_name.strip()
    values = [evaluate(expression, variables) for expression in expressions.split(";")]
    max_values = 2 if format_name in FORMATS_WITH_TRANSLATION else 1
    if len(values) > max_values:
        raise InputError(f"{quoted(text)} has too many expressions.")

    def number_cell(value: float, colour: str) -> list[TextRun]:
        return [
            replace(style, text=format_fixed(value, 2).replace("-", "−"), colour=colour_of(colour, palette))
        ]

    if format_name in NUMBER_FORMATS:
        number = NUMBER_FORMATS[format_name](values[0])
        return replace(style, text=number.replace("-", "−"))
    if format_name in MATRIX_FORMATS:
        build_matrix, colours = MATRIX_FORMATS[format_name]
        rows = []
        for row in build_matrix(*values):
            rows.append([number_cell(value, colour) for value, colour in zip(row, colours, strict=True)])
        return Grid(rows)
    if format_name == "floats":  # The 4x4 matrix in column-major order, under its indices.
        floats = _transform_matrix(*values).ravel(order="F")
        index_row = [[replace(style, text=str(index), colour=palette.text)] for index in range(len(floats))]
        value_row = [number_cell(value, TRANSFORM_COLOURS[index // 4]) for index, value in enumerate(floats)]
        return Grid([index_row, value_row])
    known = [name for name in (*NUMBER_FORMATS, *MATRIX_FORMATS, "floats") if name]
    raise InputError(f"{quoted(format_name)} is not a format: use {', '.join(known)}.")
