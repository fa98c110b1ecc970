"""Slots: the fixed room that a text keeps for its live digits, so that nothing moves as they change."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from quatlab.draw.label_layout import text_width
from quatlab.lessons.colours import PLAIN_COLOURS
from quatlab.lessons.samples import Samples
from quatlab.lessons.text import tex
from quatlab.lessons.text.markup import Style, Value
from quatlab.lessons.text.mathml import GapSize
from quatlab.lessons.text.values import ROUNDING, TUPLE_FORMATS, LiveValue, is_whole, quaternion_text
from quatlab.rotation import Array

EXACT_SIZE = GapSize(width=2.3, height=1.6, depth=0.72)  # Of the largest exact value.


class SliderLink(NamedTuple):
    """A slider that a number is a multiple of, so that dragging the number can set it."""

    control_index: int
    sign: int


@dataclass(frozen=True, eq=False)
class Slot:
    """The place of one live number, or of a whole quaternion, or outside TeX of a whole value."""

    live: LiveValue
    style: Style
    in_tex: bool
    cell: int | None  # Its index in the value's flattened numbers, or None if it holds them all.
    samples: Samples

    @cached_property
    def _sampled(self) -> Array:
        """The numbers that it holds, in a row for each sample."""
        rows = np.array([numbers.ravel() for _, numbers in sampled_numbers(self.live, self.samples)])
        return rows if self.cell is None else rows[:, [self.cell]]

    @cached_property
    def _is_whole(self) -> bool:
        return all(map(is_whole, self._sampled.ravel().tolist()))

    @cached_property
    def _usual_parts(self) -> list[bool]:
        return [bool(column.max() > ROUNDING) for column in np.abs(self._sampled).T]

    @property
    def is_brief(self) -> bool:
        """Whether it holds a quaternion such as -k, with no digits to keep in line."""
        return self.cell is None and self._is_whole

    def text(self, numbers: Array) -> str:
        """What it shows, given all of its value's numbers."""
        if not self.in_tex:
            return self.live.plain_text(numbers)
        if self.cell is not None:
            return self.live.cell_text(float(numbers.flat[self.cell]), self._is_whole)
        # Only a real number has an exact form.
        if self.live.exact and np.abs(numbers.flat[1:]).max() < ROUNDING:
            return self.live.cell_text(float(numbers.flat[0]), self._is_whole)
        return quaternion_text(numbers.tolist(), self._usual_parts, self._is_whole)

    def width_of(self, text: str) -> float:
        """The width of a text in it, in ems."""
        if self.in_tex:
            return formula_of(text).width
        return text_width(text, is_bold(self.style), self.style.mono)

    @cached_property
    def size(self) -> GapSize:
        """Room for the widest of its sampled texts."""
        width = max(
            self.width_of(self.text(numbers)) for _, numbers in sampled_numbers(self.live, self.samples)
        )
        if self.in_tex and self.live.exact:
            return EXACT_SIZE._replace(width=max(width, EXACT_SIZE.width))
        return GapSize(round(width, 3))

    @cached_property
    def slider(self) -> SliderLink | None:
        """The slider that its number is proportional to, if there is one."""
        sampled = self._sampled
        is_one_number = sampled.shape[1] == 1 or (not self.live.format_name and not sampled[:, 1:].any())
        if not is_one_number or np.ptp(sampled[:, 0]) < ROUNDING:
            return None
        numbers = sampled[:, 0]
        indices = [index for index, _ in sampled_numbers(self.live, self.samples)]
        for control_index, values in self.samples.slider_values.items():
            slider = values[indices]
            ratio = float(numbers @ slider) / max(float(slider @ slider), ROUNDING)
            if np.allclose(numbers, ratio * slider, rtol=0, atol=1e-7):
                return SliderLink(control_index, 1 if ratio > 0 else -1)
        return None


def is_bold(style: Style) -> bool:
    """Whether text of this style is bold, as coloured words are."""
    return style.colour not in ("", *PLAIN_COLOURS) and not style.mono


def formula_of(text: str) -> tex.TexLayout:
    """The glyphs of a slot's text in a formula: digits, or the TeX of an exact value."""
    return tex.typeset(text) if "\\" in text else tex.digits(text)


@lru_cache(maxsize=256)
def sampled_numbers(live: LiveValue, samples: Samples) -> list[tuple[int, Array]]:
    """A value's numbers at each sample where it has any, with that sample's index."""
    results = []
    failure = None
    for index, variables in enumerate(samples.variables):
        try:
            results.append((index, live.numbers(variables)))
        except ValueError as error:
            failure = error
    if failure and not results:
        raise failure
    return results


def is_matrix(live: LiveValue, samples: Samples) -> bool:
    """Whether a value is written in rows."""
    _, numbers = sampled_numbers(live, samples)[0]
    return numbers.ndim == 2


def tex_parts(value: Value, samples: Samples) -> list[str | Slot]:
    """The TeX of a live value, with a slot in the place of each number."""
    live, style = value
    _, numbers = sampled_numbers(live, samples)[0]
    if numbers.ndim == 2:
        return _matrix_parts(value, numbers.shape, samples)
    if live.format_name not in TUPLE_FORMATS:
        return [Slot(live, style, True, 0 if live.format_name else None, samples)]
    parts: list[str | Slot] = ["("]
    for cell in range(len(numbers)):
        parts += [Slot(live, style, True, cell, samples), ","]
    parts[-1] = ")"
    return parts


def _matrix_parts(value: Value, shape: tuple[int, ...], samples: Samples) -> list[str | Slot]:
    live, style = value
    rows, columns = shape
    is_indexed = live.format_name == "floats"
    alignment = "c" if live.exact else "r"
    parts: list[str | Slot] = [rf"\begin{{array}}{{{alignment * columns}}}"]
    if is_indexed:
        parts.append(" & ".join(map(str, range(columns))) + r" \\")
    for row in range(rows):
        for column in range(columns):
            cell_style = style._replace(colour=live.column_colour(column) or style.colour)
            parts += [Slot(live, cell_style, True, row * columns + column, samples), "&"]
        parts[-1] = r"\\"
    parts[-1] = r"\end{array}"
    return parts if is_indexed else [r"\left[", *parts, r"\right]"]
