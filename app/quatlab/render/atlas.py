"""A texture of glyph images, filled on demand."""

from typing import NamedTuple

import moderngl
from PIL import Image, ImageDraw

from quatlab.draw import fonts
from quatlab.draw.outlines import Outline, rasterise

ATLAS_SIZE = 2048
SUBPIXEL_STEPS = 3  # Glyphs are positioned to a third of a pixel, which keeps their spacing even.
TILE_SIZE = 256  # A larger outline is stored in parts, since a bracket can be taller than the atlas.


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
        self._glyphs: dict[tuple[str, float, fonts.Face, int, int], Glyph] = {}
        self._outlines: dict[tuple[Outline, float, int, int], list[Glyph]] = {}
        self.clear()

    def clear(self) -> None:
        """Forget every glyph, so that new ones overwrite them."""
        self._glyphs.clear()
        self._outlines.clear()
        self._next_x = 0
        self._row_top = 0
        self._row_height = 0

    def glyph(self, character: str, size: float, face: fonts.Face, subpixel: int, stroke_width: int) -> Glyph:
        """A character's glyph, shifted right by `subpixel` steps. May raise AtlasFullError."""
        key = character, size, face, subpixel, stroke_width
        if key not in self._glyphs:
            font = fonts.font(face, max(size, 1))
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

    def outline_tiles(self, outline: Outline, size: float, subpixel: int, stroke_width: int) -> list[Glyph]:
        """As `glyph`, for an outline. Its image may be in several tiles."""
        key = outline, size, subpixel, stroke_width
        if key not in self._outlines:
            image, left, top = rasterise(outline, max(size, 1), subpixel / SUBPIXEL_STEPS, stroke_width)
            tiles = []
            for y in range(0, image.height, TILE_SIZE):
                for x in range(0, image.width, TILE_SIZE):
                    right = min(x + TILE_SIZE, image.width)
                    bottom = min(y + TILE_SIZE, image.height)
                    tile = image.crop((x, y, right, bottom))
                    if tile.getbbox():
                        tiles.append(Glyph(left + x, top + y, *tile.size, *self._add_image(tile)))
            self._outlines[key] = tiles
        return self._outlines[key]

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
