"""Chooses a font for each character, and loads it with Pillow. imgui-bundle's fonts come first."""

import unicodedata
from collections import Counter
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from PIL import ImageFont


class Face(NamedTuple):
    """One typeface in a font file."""

    file: str  # Relative to imgui-bundle's fonts, or an absolute path.
    face_index: int = 0  # The face's index in a collection, such as a .ttc.


REGULAR = Face("Roboto/Roboto-Regular.ttf")
BOLD = Face("Roboto/Roboto-Bold.ttf")
MONO = Face("Inconsolata-Medium.ttf")
MATHS = Face("latex/latinmodern-math.otf")
ICONS = Face("Font_Awesome_6_Free-Solid-900.otf")
MEASURING_SIZE = 256
GLYPH_TEST_SIZE = 16
NONCHARACTER = "\uffff"  # No font has it, so each draws its missing-glyph box.

# A search that finds nothing has opened every font on the machine, so only a few are allowed.
MAX_MISSES_PER_GROUP = 2
MAX_MISSES = 30
CODE_POINTS_PER_GROUP = 4096

_system_faces: list[Face] = []  # Those found so far.
_misses: Counter[tuple[str, int]] = Counter()  # Failed searches, by script and range of code points.


@cache
def font_path(face: Face) -> Path:
    """The path of a face's file. It avoids importing imgui-bundle, which only panels need."""
    bundle = find_spec("imgui_bundle")
    if bundle is None or bundle.origin is None:
        raise ModuleNotFoundError("imgui-bundle is not installed")
    return Path(bundle.origin).parent / "assets" / "fonts" / face.file


@lru_cache(maxsize=64)
def font(face: Face, size: float) -> ImageFont.FreeTypeFont:
    """Load a face at a size in pixels."""
    return ImageFont.truetype(font_path(face), size, face.face_index, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=4096)
def face_for(character: str, bold: bool, mono: bool = False) -> Face:
    """The first font that has the character. If none has, the text font, which draws a box."""
    text_face = BOLD if bold else REGULAR
    if mono:
        text_face = MONO
    if character.isascii():
        return text_face
    for face in (text_face, REGULAR, MONO, MATHS, *_system_faces):
        if _has_glyph(face, character):
            return face
    return _search_system(character) or text_face


@lru_cache(maxsize=4096)
def advance(character: str, bold: bool, mono: bool = False) -> float:
    """A character's width at size 1. Measured large, so that layout is the same at every scale."""
    return font(face_for(character, bold, mono), MEASURING_SIZE).getlength(character) / MEASURING_SIZE


def _has_glyph(face: Face, character: str) -> bool:
    """Whether the font draws the character as something other than its missing-glyph box."""
    try:
        font(face, MEASURING_SIZE)  # A font of bitmaps may have the small size, but not this one.
        small = font(face, GLYPH_TEST_SIZE)
        return bytes(small.getmask(character)) != bytes(small.getmask(NONCHARACTER))
    except (OSError, ValueError):  # A damaged font, or one of bitmaps alone.
        return False


def _search_system(character: str) -> Face | None:
    """Look for an installed font that has the character, unless too many searches have failed already."""
    from quatlab.draw.system_fonts import candidates  # Most launches never need it.

    script = unicodedata.name(character, "").partition(" ")[0]  # Such as CJK, HANGUL or THAI.
    # Misses are counted by range too, so that a script's rare characters do not rule out its common ones.
    group = script, ord(character) // CODE_POINTS_PER_GROUP
    if not script or _misses[group] >= MAX_MISSES_PER_GROUP or _misses.total() >= MAX_MISSES:
        return None
    for path, face_index in candidates(character):
        face = Face(str(path), face_index)
        if _has_glyph(face, character):
            _system_faces.append(face)
            return face
    _misses[group] += 1
    return None
