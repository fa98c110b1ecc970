"""Turns markup into the text runs of the draw list."""

from functools import lru_cache

from quatlab.draw.drawlist import TextRun
from quatlab.draw.label_layout import Box
from quatlab.draw.outlines import Formula, OutlineGlyph
from quatlab.draw.palette import Colour, Palette
from quatlab.errors import InputError
from quatlab.lessons.colours import colour_of
from quatlab.lessons.functions import Variables
from quatlab.lessons.text import markup, slots, tex, words
from quatlab.lessons.text.markup import Maths, Style, Text, Value

STRIKE_WIDTH = 0.05  # In ems.


def label_runs(
    text: str, variables: Variables, palette: Palette, size: float, colour: str = "text"
) -> list[TextRun]:
    """One line of markup with its live values filled in: a title, a caption, or a label in a picture."""
    runs = []
    for piece in markup.parse(text):
        if isinstance(piece, Maths):
            layout = _plain_layout(piece)
            formula = coloured_formula(layout, piece.styles, palette, colour)
            runs.append(TextRun(layout.text, palette.text, size * words.MATHS_SIZE, formula=formula))
            continue
        style = piece.style._replace(colour=piece.style.colour or colour)
        shown = (
            piece.live.plain_text(piece.live.numbers(variables)) if isinstance(piece, Value) else piece.text
        )
        run_size = size * words.text_size(style)
        rise = words.SCRIPT_RISE[style.script]
        runs.append(text_run(Text(shown, style), colour_of(style.colour, palette), run_size, rise))
    return runs


def text_run(text: Text, colour: Colour, size: float, rise: float = 0.0) -> TextRun:
    """A run of text in the font of its style."""
    return TextRun(text.text, colour, size, slots.is_bold(text.style), rise, text.style.mono)


@lru_cache(maxsize=2048)
def coloured_formula(
    layout: tex.TexLayout, styles: tuple[Style, ...], palette: Palette, colour: str
) -> Formula:
    """A formula in the colours of its styles, with its cancelled terms struck out."""
    colours = [colour_of(style.colour or colour, palette) for style in styles]
    glyphs = [OutlineGlyph(*glyph[:4], colours[glyph.style_index]) for glyph in layout.glyphs]
    for box in marked_boxes(layout, styles, "cancel"):
        width = round(box.width, 2)
        height = round(box.height, 2)
        thick = STRIKE_WIDTH
        strike = tex.polygon((-thick, height), (width, -thick), (width + thick, 0), (0, height + thick))
        glyphs.append(OutlineGlyph(strike, box.left, box.top, 1, palette.warning))
    return Formula(tuple(glyphs), layout.width)


def marked_boxes(layout: tex.TexLayout, styles: tuple[Style, ...], mark: str) -> list[Box]:
    """The box round each term that has this mark."""
    numbers = {index: style.mark_number for index, style in enumerate(styles) if style.mark == mark}
    return list(layout.group_boxes(numbers).values())


@lru_cache(maxsize=256)
def _plain_layout(maths: Maths) -> tex.TexLayout:
    sources = [part for part in maths.parts if isinstance(part, str)]
    if len(sources) < len(maths.parts):
        raise InputError(
            "In a title, caption or label, words and live values go outside the TeX, and no matrix."
        )
    return tex.typeset("".join(sources), inline=True)
