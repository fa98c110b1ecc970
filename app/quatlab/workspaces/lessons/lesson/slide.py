"""Lays out a step: where its picture goes, and its prose, derivation and formulas beside or below that."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from quatlab.cameras.projection import Point
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import Palette
from quatlab.lessons.lesson import Derivation, LessonStep
from quatlab.lessons.samples import Samples, step_samples
from quatlab.lessons.text.block import TextBlock
from quatlab.lessons.text.words import Line, measure_words, wrap
from quatlab.pages.view_settings import HEADLINE_HEIGHT, MARGIN

# These are in points.
FONT_SIZES = (28, 26, 24, 23, 22, 21, 20, 19, 18, 17, 16, 14, 12, 10, 8)  # The first that fits is used.
SCROLLING_FONT_SIZE = 20  # Rather than go below this, a derivation in the window drops its oldest lines.
PADDING = 14.0
MAX_FONT_SIZE_BELOW = 22
MIN_FONT_SIZE_BELOW = 16  # Words that need smaller type go beside the picture, if they are larger there.

MAX_FRACTION_BELOW = 0.42  # Of the height, for words below the picture.
MIN_SCROLLING_LINES = 2
MIN_FORMULA_SCALE = 0.85  # A formula may shrink by itself this far, to fit the width.
# These are in ems.
PARAGRAPH_GAP = 0.55
FORMULA_GAP = 0.3
REASON_SIZE = 0.86
INDENT = 0.8
CONTINUATION_INDENT = 2.0
HIDDEN_LINE = r"$= \dots$"


class Revealed(NamedTuple):
    """Which of a step's hidden words are shown. Room is kept for all of them, so that the rest hold still."""

    answer: bool = False
    hint: bool = False
    line_count: int = 0  # Of its derivation.


NOTHING_REVEALED = Revealed()


class _Paragraph(NamedTuple):
    lines: list[Line]
    gap: float  # Above it.
    colour: str = "text"
    size: float = 1.0
    indent: float = 0.0
    visible: bool = True

    @property
    def height(self) -> float:
        return self.gap + self.size * sum(line.height for line in self.lines)


class Slide(NamedTuple):
    """A step, laid out at one size."""

    picture: Box
    backdrop: Box | None  # Behind the words, if there are any.
    text: TextBlock
    font_size: float
    smallest_formula: float  # The font size of the formula that had to shrink most.
    overflows: bool


@lru_cache(maxsize=8)
def lay_out(
    step: LessonStep, size: Point, palette: Palette, revealed: Revealed, with_prose: bool, may_scroll: bool
) -> Slide:
    """Lay a step out in the largest type that fits. Without `with_prose` it has only its mathematics."""
    arrange = partial(_arrange, step, size, palette, revealed, with_prose, may_scroll)
    if not step.words_below and (with_prose or step.derivation):
        return arrange(is_below=False)
    below = arrange(is_below=True)
    if below.font_size >= MIN_FONT_SIZE_BELOW:
        return below
    return max(below, arrange(is_below=False), key=lambda slide: (slide.font_size, not slide.overflows))


def _arrange(
    step: LessonStep,
    size: Point,
    palette: Palette,
    revealed: Revealed,
    with_prose: bool,
    may_scroll: bool,
    is_below: bool,
) -> Slide:
    """Lay a step out with its words below the picture, or else beside it."""
    width, height = size
    text_width = max((width if is_below else width * step.words_width) - 2 * MARGIN, 1)
    max_height = (MAX_FRACTION_BELOW * height if is_below else height) - 2 * PADDING
    sizes = [size for size in FONT_SIZES if size <= MAX_FONT_SIZE_BELOW or not is_below]
    for font_size in sizes:
        column = _Column(step, revealed, text_width / font_size, with_prose)
        room = max_height / font_size
        scrolls = may_scroll and font_size <= SCROLLING_FONT_SIZE
        is_wide_enough = column.smallest_scale >= MIN_FORMULA_SCALE or font_size <= SCROLLING_FONT_SIZE
        if is_wide_enough and column.height(scrolls) <= room:
            break
    needed = font_size * column.height(scrolls)

    backdrop = None
    picture_width, picture_bottom = size
    if needed and is_below:
        band_height = min(font_size * column.height(scrolls=False), max_height) + 2 * PADDING
        backdrop = Box(0, height - band_height, width, band_height)
        picture_bottom = backdrop.top
    elif needed:
        backdrop = Box(width * (1 - step.words_width), 0, width * step.words_width, height)
        picture_width = backdrop.left
    picture = Box(0, HEADLINE_HEIGHT, picture_width, max(picture_bottom - HEADLINE_HEIGHT, 2))

    text = TextBlock(palette)
    if backdrop:
        _place(text, column.paragraphs(room), backdrop.left + MARGIN, backdrop.top + PADDING, font_size)
    return Slide(picture, backdrop, text, font_size, font_size * column.smallest_scale, needed > max_height)


def lay_out_words(
    step: LessonStep, width: float, font_size: float, palette: Palette, revealed: Revealed
) -> tuple[TextBlock, float]:
    """A step's words alone, from the origin, in type of one size; and their height."""
    column = _Column(step, revealed, width / font_size, with_prose=True)
    height = column.height(scrolls=False)
    text = TextBlock(palette)
    if height:
        _place(text, column.paragraphs(height), 0, 0, font_size)
    return text, font_size * height


def _place(
    text: TextBlock, paragraphs: Sequence[_Paragraph], left: float, top: float, font_size: float
) -> None:
    top -= font_size * paragraphs[0].gap
    for paragraph in paragraphs:
        top += font_size * paragraph.gap
        size = font_size * paragraph.size
        for line in paragraph.lines:
            if paragraph.visible:
                text.add_line(line, left + font_size * paragraph.indent, top, size, paragraph.colour)
            top += size * line.height


def _height(paragraphs: Sequence[_Paragraph]) -> float:
    return sum(paragraph.height for paragraph in paragraphs)


class _Column:
    """A step's words, broken into lines for a width in ems."""

    def __init__(self, step: LessonStep, revealed: Revealed, width: float, with_prose: bool) -> None:
        self._samples: Samples = step_samples(step)
        self._width = width
        self._shown_lines = revealed.line_count
        self._before = self._prose(step.text) if with_prose else []
        self._lines: list[list[_Paragraph]] = []  # For each line of a derivation, its reason and its rows.
        self._after: list[_Paragraph] = []
        if step.derivation:
            self._add_derivation(step.derivation)
        for index, formula in enumerate(step.formulas):
            self._after += self._formula(formula, FORMULA_GAP if index or step.derivation else PARAGRAPH_GAP)
        if with_prose:
            for paragraph in step.paragraphs:
                self._after += self._prose(paragraph)
            self._after += self._prose(step.answer, visible=revealed.answer)
        if with_prose and step.challenge:
            self._after += self._prose(f"[accent|Challenge.] {step.challenge.task}")
            self._after += self._prose(step.challenge.hint, "muted", visible=revealed.hint)

    @property
    def smallest_scale(self) -> float:
        """How far the widest formula has to shrink."""
        paragraphs = [*self._before, *(row for rows in self._lines for row in rows), *self._after]
        return min((line.scale for paragraph in paragraphs for line in paragraph.lines), default=1.0)

    def height(self, scrolls: bool) -> float:
        """The least height that it needs. If it scrolls, only a few lines of a derivation show at once."""
        fixed = [*self._before, *self._after]
        if not fixed:
            return 0.0
        heights = [_height(rows) for rows in self._lines]
        count = MIN_SCROLLING_LINES if scrolls else len(heights)
        tallest = max((sum(heights[start : start + count]) for start in range(len(heights))), default=0)
        return _height(fixed) - fixed[0].gap + tallest

    def paragraphs(self, room: float) -> list[_Paragraph]:
        """All of it, or if a derivation is too tall, as many of its latest lines as fit."""
        if not self._lines:
            return [*self._before, *self._after]
        heights = [_height(rows) for rows in self._lines]
        room = min(room - self.height(scrolls=False) + sum(heights), sum(heights))
        first = 0
        while first < self._shown_lines - 1 and sum(heights[first : self._shown_lines]) > room + 1e-6:
            first += 1
        shown = [row for rows in self._lines[first : self._shown_lines] for row in rows]
        for line_height in heights[self._shown_lines :]:
            if _height(shown) + line_height > room + 1e-6:
                break
            [dots] = self._formula(HIDDEN_LINE, 0, INDENT)
            shown.append(dots._replace(gap=max(line_height - dots.height, 0), colour="muted"))
        spare = _Paragraph([], gap=max(room - _height(shown), 0))
        return [*self._before, *shown, spare, *self._after]

    def _add_derivation(self, derivation: Derivation) -> None:
        """Add its first expression, each line under its reason, and then their present value."""
        start, *lines = derivation.lines
        for index, row in enumerate(start.rows):
            self._before += self._formula(f"${row}$", 0 if index else PARAGRAPH_GAP)
        for line in lines:
            words = measure_words(line.reason, self._samples, inline=True)
            reason = wrap(words, (self._width - INDENT) / REASON_SIZE)
            rows = [_Paragraph(reason, FORMULA_GAP, "muted", REASON_SIZE, INDENT)]
            rows += self._formula(f"$= {line.rows[0]}$", 0, INDENT)
            for row in line.rows[1:]:
                rows += self._formula(f"${row}$", 0, CONTINUATION_INDENT)
            self._lines.append(rows)
        value = rf"$\val{{{start.expression}:{derivation.value_format}}}$"
        # It waits for the first line, so that a class can guess first.
        rows = self._formula(f"[muted|Each line's value:]  {value}", PARAGRAPH_GAP)
        self._after += [row._replace(visible=self._shown_lines > 0) for row in rows]

    def _prose(self, text: str, colour: str = "text", visible: bool = True) -> list[_Paragraph]:
        lines = wrap(measure_words(text, self._samples, inline=True), self._width)
        return [_Paragraph(lines, PARAGRAPH_GAP, colour, visible=visible)] if lines else []

    def _formula(self, text: str, gap: float, indent: float = 0.0) -> list[_Paragraph]:
        lines = wrap(measure_words(text, self._samples, inline=False), max(self._width - indent, 1))
        return [_Paragraph(lines, gap, indent=indent)] if lines else []
