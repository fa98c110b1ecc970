"""Laying out and drawing text of mixed colours, sizes and baselines in a panel."""

from collections.abc import Sequence
from typing import NamedTuple

from imgui_bundle import ImVec2, imgui

from quatlab.draw.drawlist import TextRun
from quatlab.draw.line_breaks import breaks_without_space, split_at_break_points
from quatlab.ui.context import Ui
from quatlab.ui.theme import packed_colour, using_font

LINE_HEIGHT = 1.3  # In multiples of the largest run's size.
BASELINE = 0.75  # From the top of a line, as a fraction of its height.
ASCENT = 0.8  # From the top of a run to its baseline, as a fraction of its font's size.


class _Fragment(NamedTuple):
    """The part of a word that lies in one run, measured in ImGui's units."""

    run: TextRun
    text: str
    font: imgui.ImFont
    font_size: float
    width: float


def styled_text(ui: Ui, runs: Sequence[TextRun]) -> None:
    """Draw prose or a formula, with its colours and subscripts. It wraps to the width that is left."""
    corner = imgui.get_cursor_screen_pos()
    draw_list = imgui.get_window_draw_list()
    max_width = imgui.get_content_region_avail().x
    line_height = ui.px(LINE_HEIGHT * max(run.size for run in runs))
    x = 0.0
    y = 0.0
    for word in _measure_words(ui, runs):
        if x > 0 and x + sum(fragment.width for fragment in word) > max_width:
            x = 0.0
            y += line_height
        for run, text, font, font_size, width in word:
            top = y + BASELINE * line_height - (ASCENT + run.rise) * font_size
            position = ImVec2(corner.x + x, round(corner.y + top))
            draw_list.add_text(font, font_size, position, packed_colour(run.colour), text)
            x += width
    has_wrapped = y > 0
    imgui.dummy(ImVec2(max_width if has_wrapped else x, y + line_height))


def _measure_words(ui: Ui, runs: Sequence[TextRun]) -> list[list[_Fragment]]:
    """Split the runs into words, between which a line may break. One word may span several runs."""
    word: list[_Fragment] = []
    words = [word]
    for run in runs:
        font = ui.fonts.bold if run.bold else ui.fonts.regular
        with using_font(font, run.size):
            font_size = imgui.get_font_size()
            for text in split_at_break_points(run.text):
                if word and breaks_without_space(word[-1].text[-1], text[0]):
                    word = []
                    words.append(word)
                word.append(_Fragment(run, text, font, font_size, imgui.calc_text_size(text).x))
                # A single letter stays with what follows it, which keeps "q p q*" on one line.
                if text.endswith(" ") and len(text) != 2:
                    word = []
                    words.append(word)
    return words
