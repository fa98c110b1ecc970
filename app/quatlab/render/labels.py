"""Text in the picture itself, so that exported pictures have it, from an atlas filled on demand."""

from collections.abc import Iterator
from typing import NamedTuple

import moderngl
import numpy as np
from PIL import Image, ImageDraw

from quatlab.cameras.projection import Point
from quatlab.draw import fonts
from quatlab.draw.drawlist import Floats, Label
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import Colour, faded
from quatlab.render.gl import DynamicBatch

ATLAS_SIZE = 2048
BASELINE = 0.84  # Down from the top of a label's box, as a share of its height.
MAX_KEPT = 500
PHASES = 3  # Glyphs are drawn at thirds of a pixel, which keeps their spacing even.


class Glyph(NamedTuple):
    left: int
    top: int
    width: int
    height: int
    atlas_x: int
    atlas_y: int


class AtlasFullError(Exception):
    pass


class LabelPainter:
    def __init__(self, gl: moderngl.Context) -> None:
        self._atlas = gl.texture((ATLAS_SIZE, ATLAS_SIZE), 1)
        self._stream = DynamicBatch(gl, "glyph", "4f 2f 4f/i", "in_box in_texel in_colour")
        self._empty()

    def draw(
        self, labels: list[tuple[Label, Box]], corner: Point, size: Point, scale: float, halo: Colour
    ) -> None:
        """Draw into a viewport of `size` pixels, whose top left is `corner` in the frame's points."""
        self._atlas.use(0)
        self._stream.shader.set(viewport=size)
        drawn: list[Floats] = []
        for label, box in labels:
            try:
                quads = self._quads(label, scale, halo)
            except AtlasFullError:
                self._flush(drawn)
                self._empty()
                quads = self._quads(label, scale, halo)
            drawn.append(quads.copy())
            drawn[-1][:, 0] += round((box.left - corner[0]) * scale)
            drawn[-1][:, 1] += round((box.top + BASELINE * box.height - corner[1]) * scale)
        self._flush(drawn)

    def _flush(self, drawn: list[Floats]) -> None:
        if drawn:
            self._stream.draw(np.concatenate(drawn))
        drawn.clear()

    def _quads(self, label: Label, scale: float, halo: Colour) -> Floats:
        """From the left end of the baseline. Most labels only move from one frame to the next."""
        key = label.runs, scale, label.halo and halo
        if key not in self._laid_out:
            if len(self._laid_out) >= MAX_KEPT:
                self._laid_out.clear()
            rows = [
                row
                for outline in ((round(2 * scale), 0) if label.halo else (0,))
                for row in self._rows(label, scale, outline, halo)
            ]
            self._laid_out[key] = np.array(rows, np.float32).reshape(-1, 10)
        return self._laid_out[key]

    def _rows(self, label: Label, scale: float, outline: int, halo: Colour) -> Iterator[tuple[float, ...]]:
        pen = 0.0
        for run in label.runs:
            size, colour = run.size * scale, faded(halo, 0.75 * run.colour[3]) if outline else run.colour
            for character in run.text:
                x, phase = divmod(round(pen * PHASES), PHASES)
                glyph = self._glyph(character, round(size * 2) / 2, run.bold, phase, outline)
                yield x + glyph.left, glyph.top - round(run.rise * size), *glyph[2:], *colour
                pen += fonts.advance(character, run.bold) * size

    def _empty(self) -> None:
        self._glyphs: dict[tuple[str, float, bool, int, int], Glyph] = {}
        self._laid_out: dict[object, Floats] = {}
        self._x = self._y = self._row_height = 0

    def _glyph(self, character: str, size: float, bold: bool, phase: int, outline: int) -> Glyph:
        key = character, size, bold, phase, outline
        if key not in self._glyphs:
            font = fonts.font(fonts.face_for(character, bold), max(size, 1))
            left, top, right, bottom = map(int, font.getbbox(character, anchor="ls", stroke_width=outline))
            image = Image.new("L", (right - left + 2, bottom - top + 1))
            place = (phase / PHASES - left, -top)
            ImageDraw.Draw(image).text(place, character, 255, font, "ls", stroke_width=outline)
            self._glyphs[key] = Glyph(left, top, *image.size, *self._store(image))
        return self._glyphs[key]

    def _store(self, image: Image.Image) -> tuple[int, int]:
        if self._x + image.width > ATLAS_SIZE:
            self._x, self._y, self._row_height = 0, self._y + self._row_height, 0
        if self._y + image.height > ATLAS_SIZE:
            raise AtlasFullError
        place = self._x, self._y
        self._atlas.write(image.tobytes(), viewport=(*place, *image.size))
        self._x, self._row_height = self._x + image.width, max(self._row_height, image.height)
        return place
