"""Gives ImGui a system font when it has met a character that its own fonts lack.

ImGui has no callback for that. But each size of each font (a "baked" font) keeps a table of the widths of
the characters that it was asked for, and loads its missing-glyph box only when it first needs it.
"""

import ctypes
from contextlib import suppress

import numpy as np
from imgui_bundle import imgui

from quatlab.draw import fonts

MAX_SOURCES = 16  # ImGui numbers the files of a font with four bits.
NO_GLYPH = -1

# The baked fonts used in this frame that have drawn a missing-glyph box, by their ids.
_incomplete_fonts: dict[int, imgui.ImFontBaked] = {}


def note_current_font() -> None:
    """Record the current font if it lacks a character. Call after drawing with it, before it is popped."""
    baked = imgui.get_font_baked()
    if baked.fallback_glyph_index != NO_GLYPH:
        _incomplete_fonts[baked.baked_id] = baked


class FontFallback:
    """Merges system fonts into ImGui's own, trying once for each font and character."""

    def __init__(self) -> None:
        self._tried: set[tuple[int, int]] = set()  # Each a font's id and a code point.

    def begin_frame(self) -> None:
        _incomplete_fonts.clear()  # ImGui may move or free its baked fonts between frames.

    def add_missing_fonts(self) -> bool:
        """Add fonts for the frame just drawn. Returns whether any was added, so that it needs redrawing."""
        # All are read before any font is added, which discards the baked fonts.
        missing = [(baked.owner_font, _missing_code_points(baked)) for baked in _incomplete_fonts.values()]
        added = False
        for font, code_points in missing:
            for code_point in code_points:
                if (font.font_id, code_point) not in self._tried:
                    self._tried.add((font.font_id, code_point))
                    if _add_font_for(code_point, font):
                        added = True
        return added


def _missing_code_points(baked: imgui.ImFontBaked) -> list[int]:
    """The code points that may be missing: those that have the width of the missing-glyph box."""
    table = baked.index_advance_x
    if table.empty():
        return []
    array_type = ctypes.c_float * len(table)
    widths = np.ctypeslib.as_array(array_type.from_address(table.data_address()))
    code_points: list[int] = np.flatnonzero(widths == baked.fallback_advance_x).tolist()
    return code_points


def _add_font_for(code_point: int, font: imgui.ImFont) -> bool:
    """Merge into `font` a system font that has the character. Returns whether it has gained it."""
    if font.is_glyph_in_font(code_point):
        return False
    face = fonts.face_for(chr(code_point), bold=False)
    if face == fonts.REGULAR or len(font.sources) >= MAX_SOURCES:
        return False
    config = imgui.ImFontConfig()
    config.merge_mode = True
    config.dst_font = font
    config.font_no = face.face_index
    # ImGui sizes a font by its line height, which in a Chinese font is far more than its letters' height.
    size = font.legacy_size * _line_height(face) / _line_height(fonts.REGULAR)
    with suppress(RuntimeError):  # ImGui cannot read every font that Pillow can.
        imgui.get_io().fonts.add_font_from_file_ttf(str(fonts.font_path(face)), size, config)
    return font.is_glyph_in_font(code_point)


def _line_height(face: fonts.Face) -> int:
    """The face's line height at a fixed size, to compare with another's."""
    ascent, descent = fonts.font(face, fonts.MEASURING_SIZE).getmetrics()
    return ascent + descent
