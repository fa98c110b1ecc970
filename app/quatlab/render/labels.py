"""Draws text into the picture itself, so that exports have it, from a glyph atlas filled on demand."""

from collections.abc import Iterator
from typing import NamedTuple

import moderngl
import numpy as np
from PIL import Image, ImageDraw

from quatlab.cameras.projection import Point
from quatlab.draw import fonts
from quatlab.draw.drawlist import Float32Array, Label, TextRun
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import Colour, faded
from quatlab.render.gl import DynamicBatch

ATLAS_SIZE = 2048
BASELINE = 0.84  # Down from the top of a label's box, as a fraction of its height.
HALO_WIDTH = 2  # In points.
HALO_OPACITY = 0.75
MAX_CACHED_LABELS = 500
SUBPIXEL_STEPS = 3  # Glyphs are positioned to a third of a pixel, which keeps their spacing even.
FLOATS_PER_QUAD = 10  # A glyph's box, its position in the atlas, and its colour.


class Glyph(NamedTuple):
    """A character's image: its box in pixels from its origin on the baseline, and where the atlas has it."""

    left: int
    top: int
    width: int
    height: int
    atlas_x: int
    atlas_y: int


class AtlasFullError(Exception):
    """The atlas has no room for another glyph."""


class GlyphAtlas:
    """A texture that glyphs are added to, row by row, when they are first needed."""

    def __init__(self, gl: moderngl.Context) -> None:
        self.texture = gl.texture((ATLAS_SIZE, ATLAS_SIZE), components=1)
        self._glyphs: dict[tuple[str, float, bool, int, int], Glyph] = {}
        self.clear()

    def clear(self) -> None:
        """Forget every glyph, so that new ones overwrite them."""
        self._glyphs.clear()
        self._next_x = 0
        self._row_top = 0
        self._row_height = 0

    def glyph(self, character: str, size: float, bold: bool, subpixel: int, stroke_width: int) -> Glyph:
        """A character's glyph, shifted right by `subpixel` steps. May raise AtlasFullError."""
        key = character, size, bold, subpixel, stroke_width
        if key not in self._glyphs:
            font = fonts.font(fonts.face_for(character, bold), max(size, 1))
            # The anchor "ls" is the left end of the baseline.
            left, top, right, bottom = map(
                int, font.getbbox(character, anchor="ls", stroke_width=stroke_width)
            )
            image = Image.new("L", (right - left + 2, bottom - top + 1))
            origin = (subpixel / SUBPIXEL_STEPS - left, -top)
            draw = ImageDraw.Draw(image)
            draw.text(origin, character, fill=255, font=font, anchor="ls", stroke_width=stroke_width)
            atlas_x, atlas_y = self._add_image(image)
            self._glyphs[key] = Glyph(left, top, image.width, image.height, atlas_x, atlas_y)
        return self._glyphs[key]

    def _add_image(self, image: Image.Image) -> tuple[int, int]:
        """Copy an image into the next free space, and return where that is."""
        if self._next_x + image.width > ATLAS_SIZE:  # Start a new row.
            self._next_x = 0
            self._row_top += self._row_height
            self._row_height = 0
        if self._row_top + image.height > ATLAS_SIZE:
            raise AtlasFullError
        position = self._next_x, self._row_top
        self.texture.write(image.tobytes(), viewport=(*position, *image.size))
        self._next_x += image.width
        self._row_height = max(self._row_height, image.height)
        return position


class LabelPainter:
    """Draws labels as one instanced quad for each glyph."""

    def __init__(self, gl: moderngl.Context) -> None:
        self._atlas = GlyphAtlas(gl)
        self._batch = DynamicBatch(gl, "glyph", "4f 2f 4f/i", ("in_box", "in_texel", "in_colour"))
        self._quad_cache: dict[tuple[tuple[TextRun, ...], float, Colour | None], Float32Array] = {}

    def draw(
        self, labels: list[tuple[Label, Box]], corner: Point, size: Point, scale: float, halo_colour: Colour
    ) -> None:
        """Draw into a viewport of `size` pixels, whose top left is at `corner`, in the picture's points."""
        self._atlas.texture.use(0)
        self._batch.shader.set(viewport=size)
        pending: list[Float32Array] = []
        for label, box in labels:
            halo = halo_colour if label.halo else None
            try:
                quads = self._quads(label.runs, scale, halo)
            except AtlasFullError:
                self._flush(pending)  # Before their glyphs are overwritten.
                self._atlas.clear()
                self._quad_cache.clear()
                quads = self._quads(label.runs, scale, halo)
            moved = quads.copy()
            moved[:, 0] += round((box.left - corner[0]) * scale)
            moved[:, 1] += round((box.top + BASELINE * box.height - corner[1]) * scale)
            pending.append(moved)
        self._flush(pending)

    def _flush(self, pending: list[Float32Array]) -> None:
        """Draw the pending quads, and empty the list."""
        if pending:
            self._batch.draw(np.concatenate(pending))
        pending.clear()

    def _quads(self, runs: tuple[TextRun, ...], scale: float, halo: Colour | None) -> Float32Array:
        """A label's quads, from the left end of its baseline. Cached, because most labels only move."""
        key = runs, scale, halo
        if key not in self._quad_cache:
            if len(self._quad_cache) >= MAX_CACHED_LABELS:
                self._quad_cache.clear()
            rows: list[tuple[float, ...]] = []
            if halo:  # First, so that the text is drawn over it.
                rows += self._lay_out(runs, scale, halo)
            rows += self._lay_out(runs, scale, halo=None)
            self._quad_cache[key] = np.array(rows, np.float32).reshape(-1, FLOATS_PER_QUAD)
        return self._quad_cache[key]

    def _lay_out(
        self, runs: tuple[TextRun, ...], scale: float, halo: Colour | None
    ) -> Iterator[tuple[float, ...]]:
        """Yield a quad for each character: of its halo if there is a colour for that, or else of the text."""
        stroke_width = round(HALO_WIDTH * scale) if halo else 0
        cursor = 0.0
        for run in runs:
            size = run.size * scale
            font_size = round(size * 2) / 2  # To half a pixel, so that near sizes share glyphs.
            rise = round(run.rise * size)
            colour = run.colour
            if halo and stroke_width:
                colour = faded(halo, HALO_OPACITY * run.colour[3])
            for character in run.text:
                x, subpixel = divmod(round(cursor * SUBPIXEL_STEPS), SUBPIXEL_STEPS)
                glyph = self._atlas.glyph(character, font_size, run.bold, subpixel, stroke_width)
                box = x + glyph.left, glyph.top - rise, glyph.width, glyph.height
                yield *box, glyph.atlas_x, glyph.atlas_y, *colour
                cursor += fonts.advance(character, run.bold) * size
