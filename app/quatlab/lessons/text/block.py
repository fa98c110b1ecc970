"""Text that has been placed in the picture, and the parts of it that the pointer can find."""

from typing import NamedTuple

import numpy as np

from quatlab.draw.drawlist import BASELINE, Label, TextRun, View
from quatlab.draw.label_layout import Box, measure
from quatlab.draw.palette import Palette, faded
from quatlab.lessons.colours import PLAIN_COLOURS, colour_of
from quatlab.lessons.functions import Variables
from quatlab.lessons.text import runs, slots, words
from quatlab.lessons.text.markup import Style, Text
from quatlab.lessons.text.slots import Slot
from quatlab.lessons.text.words import Line, Typeset

MARK_OPACITY = 0.2
TERM_PADDING = 3.0  # In points.
PLAIN_STYLES = (Style(),)


class Term(NamedTuple):
    """Coloured words or symbols."""

    box: Box
    colour: str


class PlacedSlot(NamedTuple):
    """A slot, with the left end of its baseline and its font size, in points."""

    slot: Slot
    x: float
    y: float
    size: float
    colour: str

    @property
    def box(self) -> Box:
        width, height, depth = (self.size * ems for ems in self.slot.size)
        return Box(self.x, self.y - height, width, height + depth).grown(TERM_PADDING)


class TextBlock:
    """Lines of text at their places. Only its slots change from frame to frame."""

    def __init__(self, palette: Palette) -> None:
        self._palette = palette
        self._labels: list[Label | PlacedSlot] = []  # In reading order, which a PDF's text keeps.
        self._marks: list[Box] = []
        self.slots: list[PlacedSlot] = []
        self.terms: list[Term] = []

    def add_line(self, line: Line, left: float, top: float, size: float, colour: str = "text") -> None:
        """Place a line, at a font size in points."""
        baseline = top + size * line.ascent
        size *= line.scale
        pending: list[TextRun] = []  # Text that follows on is one label, which is quicker to draw.
        pending_x = left
        for word in line.words:
            for content, dx, dy, item_size in word.items:
                x = left + size * dx
                y = baseline + size * dy
                follows_on = isinstance(content, Text) and not dy and item_size == 1
                if pending and not (follows_on and abs(pending_x + measure(tuple(pending))[0] - x) < 0.01):
                    self._labels.append(_label(pending, pending_x, baseline))
                    pending = []
                if isinstance(content, Slot):
                    self._add_slot(
                        PlacedSlot(content, x, y, size * item_size, content.style.colour or colour)
                    )
                elif isinstance(content, Typeset):
                    self._add_formula(content, x, y, size * item_size, colour)
                elif follows_on:
                    pending_x = pending_x if pending else x
                    pending.append(self._text_run(content, x, y, size, colour))
                else:
                    self._labels.append(
                        _label([self._text_run(content, x, y, size * item_size, colour)], x, y)
                    )
            left += size * word.width
        if pending:
            self._labels.append(_label(pending, pending_x, baseline))

    def draw(self, overlay: View, variables: Variables, with_handles: bool) -> None:
        """Draw it with its slots filled. `with_handles` underlines the numbers that can be dragged."""
        for box in self._marks:
            overlay.polygon(box.outline(), faded(self._palette.warning, MARK_OPACITY))
        numbers = {live: live.numbers(variables) for live in {placed.slot.live for placed in self.slots}}
        for item in self._labels:
            if isinstance(item, Label):
                overlay.labels.append(item)
            else:
                self._draw_slot(overlay, item, item.slot.text(numbers[item.slot.live]), with_handles)

    def _draw_slot(self, overlay: View, placed: PlacedSlot, text: str, with_handles: bool) -> None:
        """Draw a slot's text: a number at the right, so that its digits stay put. Too wide a one shrinks."""
        slot, left, y, size, colour_name = placed
        room = size * slot.size.width
        size *= min(1.0, (slot.size.width + 0.01) / max(slot.width_of(text), 0.01))
        width = size * slot.width_of(text)
        if slot.live.exact:
            left += (room - width) / 2
        elif (slot.in_tex and not slot.is_brief) or slot.style.mono:
            left += room - width
        colour = colour_of(colour_name, self._palette)
        if slot.in_tex:
            formula = runs.coloured_formula(slots.formula_of(text), PLAIN_STYLES, self._palette, colour_name)
            run = TextRun(text, colour, size, formula=formula)
        else:
            run = runs.text_run(Text(text, slot.style), colour, size)
        overlay.labels.append(_label([run], left, y))
        if with_handles and slot.slider:
            below = y + 0.2 * size
            dots = np.linspace((left, below, 0), (left + width, below, 0), 2 * max(2, round(width / 7)))
            overlay.dashes(dots, colour, 1.2)

    def _text_run(self, text: Text, x: float, y: float, size: float, colour: str) -> TextRun:
        width = size * words.width_of(text._replace(text=text.text.rstrip(" ")))
        self._add_term(Box(x, y - 0.78 * size, width, size), text.style.colour)
        return runs.text_run(text, colour_of(text.style.colour or colour, self._palette), size)

    def _add_slot(self, placed: PlacedSlot) -> None:
        self.slots.append(placed)
        self._labels.append(placed)
        self._add_term(placed.box.grown(-TERM_PADDING), placed.slot.style.colour)

    def _add_formula(self, typeset: Typeset, x: float, y: float, size: float, colour: str) -> None:
        layout, styles = typeset
        formula = runs.coloured_formula(layout, styles, self._palette, colour)
        self._labels.append(_label([TextRun(layout.text, self._palette.text, size, formula=formula)], x, y))

        def in_points(box: Box) -> Box:
            return Box(x + size * box.left, y + size * box.top, size * box.width, size * box.height)

        self._marks += [in_points(box).grown(TERM_PADDING) for box in runs.marked_boxes(*typeset, "new")]
        boxes = layout.group_boxes({index: index for index in range(len(styles))})
        for style_index, box in boxes.items():
            self._add_term(in_points(box), styles[style_index].colour)

    def _add_term(self, box: Box, colour: str) -> None:
        """Note a term, or extend the last one if it continues that."""
        if not colour or colour in PLAIN_COLOURS:
            return
        box = box.grown(TERM_PADDING)
        if self.terms and self.terms[-1].colour == colour and self.terms[-1].box.overlaps(box):
            last = self.terms[-1].box
            if abs(last.top - box.top) < box.height / 2:
                self.terms[-1] = Term(box.union(last), colour)
                return
        self.terms.append(Term(box, colour))


def _label(text_runs: list[TextRun], x: float, baseline: float) -> Label:
    """A label of these runs, with neighbours of one style joined."""
    joined = [text_runs[0]]
    for run in text_runs[1:]:
        if run._replace(text="") == joined[-1]._replace(text=""):
            joined[-1] = run._replace(text=joined[-1].text + run.text)
        else:
            joined.append(run)
    return Label(tuple(joined), (x, baseline, 0.0), align=(0, BASELINE), halo=False)
