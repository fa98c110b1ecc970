"""Draws text into the picture itself, so that exports have it, from a glyph atlas filled on demand."""

from collections.abc import Iterator
from functools import lru_cache

import moderngl
import numpy as np

from quatlab.cameras.projection import Point
from quatlab.draw import fonts
from quatlab.draw.drawlist import BASELINE, Float32Array, Label, TextRun
from quatlab.draw.label_layout import Box, run_width
from quatlab.draw.outlines import Formula
from quatlab.draw.palette import Colour, faded
from quatlab.render.atlas import SUBPIXEL_STEPS, AtlasFullError, Glyph, GlyphAtlas
from quatlab.render.gl import DynamicBatch

HALO_WIDTH = 2  # In points.
HALO_OPACITY = 0.75
MAX_CACHED_LABELS = 500
MAX_SUBPIXEL_SIZE = 64  # In pixels. A larger formula is placed on whole pixels, to save room in the atlas.
FLOATS_PER_QUAD = 10  # A glyph's box, its position in the atlas, and its colour.

Placed = tuple[Glyph, int, int, Colour]  # A glyph, its origin in pixels, and its colour.


class LabelPainter:
    """Draws labels as one instanced quad for each glyph."""

    def __init__(self, gl: moderngl.Context) -> None:
        self._atlas = GlyphAtlas(gl)
        self._batch = DynamicBatch(gl, "glyph", "4f 2f 4f/i", ("in_box", "in_texel", "in_colour"))
        # Most labels only move, and most of the rest change in only one run.
        self._quads = lru_cache(MAX_CACHED_LABELS)(self._lay_out_label)
        self._run_quads = lru_cache(4 * MAX_CACHED_LABELS)(self._lay_out_run)

    def draw(
        self, labels: list[tuple[Label, Box]], corner: Point, size: Point, scale: float, halo_colour: Colour
    ) -> None:
        """Draw into a viewport of `size` pixels, whose top left is at `corner`, in the picture's points."""
        self._atlas.texture.use(0)
        self._batch.shader.set(viewport=size)
        pending: list[Float32Array] = []
        origins: list[float] = []  # The x and y of each, in pixels.
        for label, (left, top, _, height) in labels:
            halo = halo_colour if label.halo else None
            try:
                quads = self._quads(label.runs, scale, halo)
            except AtlasFullError:
                self._flush(pending, origins)  # Before their glyphs are overwritten.
                self._atlas.clear()
                self._quads.cache_clear()
                self._run_quads.cache_clear()
                quads = self._quads(label.runs, scale, halo)
            pending.append(quads)
            origins += round((left - corner[0]) * scale), round((top + BASELINE * height - corner[1]) * scale)
        self._flush(pending, origins)

    def _flush(self, pending: list[Float32Array], origins: list[float]) -> None:
        """Draw the pending quads, each at its origin, and empty the lists."""
        if pending:
            rows = np.concatenate(pending)
            rows[:, :2] += (
                np.array(origins, np.float32).reshape(-1, 2).repeat(list(map(len, pending)), axis=0)
            )
            self._batch.draw(rows)
        pending.clear()
        origins.clear()

    def _lay_out_label(self, runs: tuple[TextRun, ...], scale: float, halo: Colour | None) -> Float32Array:
        """A label's quads, from the left end of its baseline."""
        halos = []
        texts = []
        cursor = 0.0
        for run in runs:
            if halo:
                halos.append(self._run_quads(run, cursor, scale, halo))
            texts.append(self._run_quads(run, cursor, scale, None))
            cursor += run_width(run) * scale
        return np.concatenate(halos + texts)  # The text is drawn over the halos.

    def _lay_out_run(self, run: TextRun, cursor: float, scale: float, halo: Colour | None) -> Float32Array:
        """A quad for each character: of its halo if there is a colour for that, or else of the text."""
        stroke_width = round(HALO_WIDTH * scale) if halo else 0
        size = run.size * scale
        rise = round(run.rise * size)
        if run.formula:
            placed = self._formula_glyphs(run.formula, size, cursor, stroke_width)
        else:
            placed = self._text_glyphs(run, size, cursor, stroke_width)
        numbers: list[float] = []
        for (left, top, width, height, atlas_x, atlas_y), x, y, colour in placed:
            if halo and stroke_width:
                colour = faded(halo, HALO_OPACITY * colour[3])
            numbers += x + left, y + top - rise, width, height, atlas_x, atlas_y
            numbers += colour
        return np.array(numbers, np.float32).reshape(-1, FLOATS_PER_QUAD)

    def _text_glyphs(self, run: TextRun, size: float, cursor: float, stroke_width: int) -> Iterator[Placed]:
        font_size = round(size * 2) / 2  # To half a pixel, so that near sizes share glyphs.
        for character in run.text:
            x, subpixel = divmod(round(cursor * SUBPIXEL_STEPS), SUBPIXEL_STEPS)
            face = fonts.face_for(character, run.bold, run.mono)
            yield self._atlas.glyph(character, font_size, face, subpixel, stroke_width), x, 0, run.colour
            cursor += fonts.advance(character, run.bold, run.mono) * size

    def _formula_glyphs(
        self, formula: Formula, size: float, cursor: float, stroke_width: int
    ) -> Iterator[Placed]:
        for glyph in formula.glyphs:
            x, subpixel = divmod(round((cursor + glyph.x * size) * SUBPIXEL_STEPS), SUBPIXEL_STEPS)
            if size > MAX_SUBPIXEL_SIZE:
                subpixel = 0
            font_size = round(glyph.size * size, 1)
            for tile in self._atlas.outline_tiles(glyph.outline, font_size, subpixel, stroke_width):
                yield tile, x, round(glyph.y * size), glyph.colour
