"""Typesets TeX with ziamath, and reads the result as outlines. Lengths are in ems, with y downward."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from threading import Lock
from typing import Any, NamedTuple

import numpy as np

from quatlab.draw.label_layout import Box
from quatlab.draw.outlines import Outline
from quatlab.errors import InputError
from quatlab.lessons.text.mathml import GapSize, load_ziamath, to_mathml
from quatlab.notation.limits import quoted
from quatlab.rotation import Array

LAYOUT_SIZE = 24  # ziamath's own font size, in its pixels.
CURVE_STEPS = np.linspace(0, 1, 7)[1:, None]
MAX_WIDTH = 400
MAX_HEIGHT = 100

_font_lock = Lock()  # A lesson is checked on a loading thread, and ziafont has one position in its file.


class TexGlyph(NamedTuple):
    """One character or rule of a formula."""

    outline: Outline
    x: float
    y: float
    size: float
    style_index: int
    box: Box
    character: str


class TexGap(NamedTuple):
    """Where a gap begins on its baseline, and the font size there."""

    x: float
    y: float
    size: float


@dataclass(frozen=True, eq=False)
class TexLayout:
    """A typeset formula, whose origin is the left end of its baseline."""

    glyphs: tuple[TexGlyph, ...]
    gaps: dict[int, TexGap]
    width: float
    ascent: float
    descent: float

    @property
    def text(self) -> str:
        return "".join(glyph.character for glyph in self.glyphs)

    def group_boxes(self, groups: Mapping[int, int]) -> dict[int, Box]:
        """The box round each group of glyphs. `groups` gives the group of each style index that has one."""
        boxes: dict[int, Box] = {}
        for glyph in self.glyphs:
            if glyph.style_index in groups:
                group = groups[glyph.style_index]
                boxes[group] = glyph.box.union(boxes.get(group, glyph.box))
        return boxes


@lru_cache(maxsize=1024)
def typeset(source: str, gaps: tuple[GapSize, ...] = (), inline: bool = False) -> TexLayout:
    """Lay out some TeX. It takes tens of milliseconds, so it must not be given live digits."""
    with _font_lock:
        return _lay_out(source, gaps, inline)


def _lay_out(source: str, gaps: tuple[GapSize, ...], inline: bool) -> TexLayout:
    mathml = to_mathml(source, gaps, inline)
    try:
        root = load_ziamath().Math(mathml, size=LAYOUT_SIZE).node
    except Exception:  # ziamath does not check its input, and so fails in many ways.
        raise InputError("The TeX cannot be typeset: look for a missing or empty argument.") from None
    glyphs: list[TexGlyph] = []
    places: dict[int, TexGap] = {}
    for node, x, y, style_index in _walk(root, 0, 0, 0):
        if node.mtag == "drawable":
            if not node.phantom:
                glyphs += _glyphs_of(node, x, y, style_index)
        elif index := node.element.get("gap-index"):
            places[int(index)] = TexGap(x, y, node.glyphsize / LAYOUT_SIZE)
    if len(places) < len(gaps):
        raise InputError("The TeX cannot be typeset: a value or a text stands where none can.")

    width = max(root.bbox.xmax, root.xadvance()) / LAYOUT_SIZE
    tops = [glyph.box.top for glyph in glyphs]
    bottoms = [glyph.box.top + glyph.box.height for glyph in glyphs]
    for index, place in places.items():
        tops.append(place.y - place.size * gaps[index].height)
        bottoms.append(place.y + place.size * gaps[index].depth)
    ascent = -min(tops, default=0)
    descent = max(bottoms, default=0)
    widths = [width, *(glyph.x for glyph in glyphs), *(glyph.box.width for glyph in glyphs)]
    if not (all(abs(length) < MAX_WIDTH for length in widths) and ascent + descent < MAX_HEIGHT):
        raise InputError("The formula is too large to show.")
    return TexLayout(tuple(glyphs), places, width, ascent, descent)


@lru_cache(maxsize=2048)
def digits(text: str) -> TexLayout:
    """Characters side by side in the formulas' font. This is quick enough for every frame."""
    glyphs = []
    x = 0.0
    for character in text:
        outline, advance = _character(character)
        if outline.contours:
            glyphs.append(TexGlyph(outline, x, 0, 1, 0, Box(x, -0.7, advance, 0.7), character))
        x += advance
    return TexLayout(tuple(glyphs), {}, x, 0.7, 0)


@lru_cache(maxsize=1024)
def polygon(*corners: tuple[float, float]) -> Outline:
    """An outline with straight sides."""
    return Outline((np.array(corners),))


@cache
def _character(character: str) -> tuple[Outline, float]:
    with _font_lock:
        glyph = load_ziamath().zmath.loadedfonts["default"].glyph(character)
        return _outline(glyph), glyph.advance() / glyph.font.info.layout.unitsperem


def _walk(node: Any, x: float, y: float, style_index: int) -> Iterator[tuple[Any, float, float, int]]:
    """Each node of ziamath's tree, with its position and its style."""
    if node.mtag != "drawable":
        style_index = int(node.element.get("style-index", style_index))
    yield node, x, y, style_index
    for (dx, dy), child in zip(getattr(node, "nodexy", ()), node.nodes, strict=False):
        yield from _walk(child, x + dx / LAYOUT_SIZE, y + dy / LAYOUT_SIZE, style_index)


def _glyphs_of(leaf: Any, x: float, y: float, style_index: int) -> list[TexGlyph]:
    """The glyph of a leaf of ziamath's tree, or none if it is a space."""
    drawable = load_ziamath().drawable
    size = 1.0
    character = ""
    if isinstance(leaf, drawable.Glyph):
        if leaf.glyph.index == 0:
            raise InputError(f"{quoted(leaf.char)} is not in the font for mathematics: put it in \\text{{}}.")
        outline = _outline(leaf.glyph)
        size = leaf.size / LAYOUT_SIZE
        character = leaf.char
    elif isinstance(leaf, drawable.HLine):
        outline = _rectangle(leaf.length, leaf.lw)
    elif isinstance(leaf, drawable.VLine):
        outline = _rectangle(leaf.lw, leaf.height)
    else:
        raise InputError("Frames cannot be drawn in a formula: mark a term with \\new{} or \\cancel{}.")
    if not outline.contours:
        return []
    left, top, right, bottom = (size * bound for bound in _bounds(outline))
    box = Box(x + left, y + top, right - left, bottom - top)
    return [TexGlyph(outline, x, y, size, style_index, box, character)]


def _rectangle(width_in_pixels: float, height_in_pixels: float) -> Outline:
    width = width_in_pixels / LAYOUT_SIZE
    height = height_in_pixels / LAYOUT_SIZE
    return polygon((0, 0), (width, 0), (width, height), (0, height))


@lru_cache(maxsize=1024)
def _bounds(outline: Outline) -> list[float]:
    points = np.concatenate(outline.contours)
    return [*points.min(axis=0).tolist(), *points.max(axis=0).tolist()]


def _outline(glyph: Any) -> Outline:
    """The outline of one of ziafont's glyphs. A tall bracket is assembled from several."""
    if not hasattr(glyph, "offsets"):
        return _simple_outline(glyph.font, glyph.index)
    contours = []
    for part, offset in zip(glyph.glyphs, glyph.offsets, strict=True):
        ems = offset / glyph.font.info.layout.unitsperem
        shift = (0, -ems) if glyph.vert else (ems, 0)
        contours += [contour + shift for contour in _outline(part).contours]
    return Outline(tuple(contours))


@cache
def _simple_outline(font: Any, index: int) -> Outline:
    from ziafont.svgpath import Moveto

    contours: list[list[Array]] = []
    for operator in font.glyph_fromid(index).operators:
        points = np.array([(point.x, -point.y) for point in operator.points()[0]], float)
        if isinstance(operator, Moveto):
            contours.append([points])
        elif len(points) == 1:
            contours[-1].append(points)
        else:
            contours[-1].append(_bezier([contours[-1][-1][-1], *points]))
    polygons = [np.concatenate(parts) / font.info.layout.unitsperem for parts in contours]
    return Outline(tuple(points for points in polygons if len(points) > 2))


def _bezier(control_points: list[Array]) -> Array:
    """Points along a Bézier curve, after its start, by de Casteljau's construction."""
    while len(control_points) > 1:
        control_points = [a + CURVE_STEPS * (b - a) for a, b in pairwise(control_points)]
    return control_points[0]
