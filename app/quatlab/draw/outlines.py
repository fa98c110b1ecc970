"""Glyphs that are given as outlines, as those of a formula are, and their conversion to pixels."""

from dataclasses import dataclass
from math import ceil, floor
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from quatlab.draw.palette import Colour
from quatlab.rotation import Array

SAMPLES_PER_EM = 192  # Small type is drawn this finely and then averaged, which antialiases it.
MIN_SUPERSAMPLING = 2
MAX_SUPERSAMPLING = 8


@dataclass(frozen=True, eq=False)
class Outline:
    """Closed polygons, filled by the non-zero winding rule. They are in ems, with y downward."""

    contours: tuple[Array, ...]


class OutlineGlyph(NamedTuple):
    """An outline, placed in a formula. Its position and size are in ems of the formula's font size."""

    outline: Outline
    x: float
    y: float
    size: float
    colour: Colour


@dataclass(frozen=True, eq=False)
class Formula:
    """Typeset mathematics, which a text run can hold in place of characters."""

    glyphs: tuple[OutlineGlyph, ...]
    advance: float  # In ems.


def rasterise(outline: Outline, size: float, shift: float, stroke_width: int) -> tuple[Image.Image, int, int]:
    """An outline's coverage at a size in pixels, and that image's left and top from the glyph's origin.

    It is moved right by `shift` pixels, and grown by `stroke_width` pixels on every side.
    """
    contours = [contour * size + (shift, 0) for contour in outline.contours]
    points = np.concatenate(contours)
    left, top = (floor(low) - stroke_width for low in points.min(axis=0))
    right, bottom = (ceil(high) + stroke_width + 1 for high in points.max(axis=0))
    factor = min(max(round(SAMPLES_PER_EM / size), MIN_SUPERSAMPLING), MAX_SUPERSAMPLING)
    width = (right - left) * factor
    height = (bottom - top) * factor

    winding = np.zeros((height, width), np.int8)
    for contour in contours:
        mask = Image.new("1", (width, height))
        ImageDraw.Draw(mask).polygon(((contour - (left, top)) * factor).ravel().tolist(), fill=1)
        winding[np.asarray(mask)] += _direction(contour)
    image = Image.fromarray((winding != 0) * np.uint8(255)).reduce(factor)
    if stroke_width:
        image = image.filter(ImageFilter.MaxFilter(2 * stroke_width + 1))
    return image, left, top


def _direction(contour: Array) -> int:
    """1 or -1, by the sign of the polygon's area."""
    x, y = contour.T
    return 1 if x @ np.roll(y, -1) >= y @ np.roll(x, -1) else -1
