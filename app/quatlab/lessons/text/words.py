"""Measures markup into words, and breaks them into lines. Lengths are in ems, with y downward."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from quatlab.draw.label_layout import text_width
from quatlab.draw.line_breaks import breaks_without_space, split_at_break_points
from quatlab.lessons.samples import Samples
from quatlab.lessons.text import markup, mathml, slots, tex
from quatlab.lessons.text.markup import Maths, Style, Text, Value
from quatlab.lessons.text.mathml import GapSize
from quatlab.lessons.text.slots import Slot

MATHS_SIZE = 1.12  # The font for mathematics has smaller letters than that for text.
SCRIPT_SIZE = 0.68
SCRIPT_RISE = {"": 0.0, "^": 0.55, "_": -0.25}  # As fractions of the script's size.
TEXT_ASCENT = 0.95
TEXT_DESCENT = 0.33
MAX_UNPADDED_HEIGHT = 1.35  # Of a formula in prose, so that lines stay evenly spaced.
FORMULA_PADDING = 0.18  # Above and below a formula that is taller than text.


class Typeset(NamedTuple):
    """A laid out formula, and the styles that its glyphs refer to."""

    layout: tex.TexLayout
    styles: tuple[Style, ...]


class Item(NamedTuple):
    """Something to draw in a word: the left end of its baseline, and its font size."""

    content: Text | Typeset | Slot
    x: float
    y: float
    size: float


@dataclass
class Word:
    """Items with no place to break a line between them."""

    items: list[Item] = field(default_factory=list)
    width: float = 0.0  # With the spaces at its end.
    space: float = 0.0  # The width of those spaces.
    ascent: float = TEXT_ASCENT
    descent: float = TEXT_DESCENT
    last_character: str = ""


class Line(NamedTuple):
    """Words side by side. One word that is too wide by itself is scaled down."""

    words: list[Word]
    scale: float

    @property
    def width(self) -> float:
        return self.scale * (sum(word.width for word in self.words) - self.words[-1].space)

    @property
    def ascent(self) -> float:
        return self.scale * max(word.ascent for word in self.words)

    @property
    def height(self) -> float:
        return self.ascent + self.scale * max(word.descent for word in self.words)


def text_size(style: Style) -> float:
    """The font size of text in a style."""
    return SCRIPT_SIZE if style.script else 1.0


def width_of(text: Text) -> float:
    """The width of a piece of text, at font size 1."""
    return text_width(text.text, slots.is_bold(text.style), text.style.mono)


@lru_cache(maxsize=256)
def measure_words(text: str, samples: Samples, inline: bool) -> list[Word]:
    """The words of some markup. With `inline`, fractions are small enough for a line of prose."""
    words = [Word()]
    for piece in markup.parse(text):
        if isinstance(piece, Text):
            _add_text(words, piece)
            continue
        if words[-1].space:
            words.append(Word())
        if isinstance(piece, Maths):
            _add_maths(words[-1], piece, samples, inline)
        elif slots.is_matrix(piece.live, samples):
            _add_maths(words[-1], Maths((piece,), (piece.style,)), samples, inline)
        else:
            slot = Slot(piece.live, piece.style, False, None, samples)
            words[-1].items.append(Item(slot, words[-1].width, 0, 1))
            words[-1].width += slot.size.width
    return [word for word in words if word.items]


def wrap(words: list[Word], max_width: float) -> list[Line]:
    """Break words into lines that fit a width."""
    rows: list[list[Word]] = []
    width = 0.0
    for word in words:
        if not rows or width + word.width - word.space > max_width:
            rows.append([])
            width = 0.0
        rows[-1].append(word)
        width += word.width
    return [Line(row, min(1.0, max_width / max(Line(row, 1).width, 1e-3))) for row in rows]


def tex_source(maths: Maths, samples: Samples) -> tuple[str, list[Text | Slot]]:
    """A formula's TeX with a gap for each text and live number, and what goes in those gaps."""
    source = ""
    contents: list[Text | Slot] = []
    for part in maths.parts:
        expanded = slots.tex_parts(part, samples) if isinstance(part, Value) else [part]
        for element in expanded:
            if isinstance(element, str):
                source += element
            else:
                source += mathml.gap(len(contents))
                contents.append(element)
    return source, contents


def _add_text(words: list[Word], text: Text) -> None:
    """Add text to the last word, and begin a new word wherever a line may end. Code is never broken."""
    chunks = [text.text] if text.style.mono and text.text else split_at_break_points(text.text)
    size = text_size(text.style)
    for chunk in chunks:
        before = words[-1].last_character
        if (words[-1].space and chunk[0] != " ") or (before and breaks_without_space(before, chunk[0])):
            words.append(Word())
        word = words[-1]
        part = Text(chunk, text.style)
        word.items.append(Item(part, word.width, -size * SCRIPT_RISE[text.style.script], size))
        word.width += size * width_of(part)
        word.last_character = chunk[-1]
        if not text.style.mono:
            spaces = chunk[len(chunk.rstrip(" ")) :]
            word.space += size * width_of(Text(spaces, text.style))


def _add_maths(word: Word, maths: Maths, samples: Samples, inline: bool) -> None:
    source, contents = tex_source(maths, samples)
    if not source.strip():
        return
    layout = tex.typeset(source, tuple(map(_gap_size, contents)), inline)
    word.items.append(Item(Typeset(layout, maths.styles), word.width, 0, MATHS_SIZE))
    for index, content in enumerate(contents):
        x, y, size = (MATHS_SIZE * length for length in layout.gaps[index])
        if isinstance(content, Text):
            size *= text_size(content.style) / MATHS_SIZE
            y -= size * SCRIPT_RISE[content.style.script]
        word.items.append(Item(content, word.width + x, y, size))
    word.width += MATHS_SIZE * layout.width
    padding = 0 if inline and layout.ascent + layout.descent < MAX_UNPADDED_HEIGHT else FORMULA_PADDING
    word.ascent = max(word.ascent, MATHS_SIZE * layout.ascent + padding)
    word.descent = max(word.descent, MATHS_SIZE * layout.descent + padding)
    word.last_character = ""


def _gap_size(content: Text | Slot) -> GapSize:
    if isinstance(content, Slot):
        return content.size
    return GapSize(round(text_size(content.style) * width_of(content) / MATHS_SIZE, 3), depth=0.2)
