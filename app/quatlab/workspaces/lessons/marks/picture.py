"""The picture of a class's marks: for each question, how many were right, and which mistakes were made."""

from dataclasses import dataclass

from quatlab.cameras.projection import Projection
from quatlab.draw.drawlist import DrawList, TextRun, View
from quatlab.draw.label_layout import Box, text_width
from quatlab.draw.line_breaks import split_at_break_points
from quatlab.draw.palette import Colour, mixed
from quatlab.lessons.questions.homework import ClassMarks, QuestionSummary
from quatlab.pages.view_settings import HEADLINE_CORNER, HEADLINE_HEIGHT, MARGIN, ViewSettings, elided_label

# These are in points.
BAR_WIDTH = 130.0
BAR_HEIGHT = 13.0
COUNT_WIDTH = 44.0
ROW_HEIGHT = 23.0
QUESTION_GAP = 14.0
FONT_SIZE = 16
TEXT_LEFT = MARGIN + BAR_WIDTH + 10 + COUNT_WIDTH
MAX_LINES = 3  # Beside one bar.


@dataclass(frozen=True)
class MarksRenderState:
    """A bar chart with a group of bars for each question."""

    view_settings: ViewSettings
    marks: ClassMarks
    first_question: int

    def draw_list(self) -> DrawList:
        settings = self.view_settings
        palette = settings.palette
        width, height = settings.size
        overlay = View(Projection.screen_space(settings.size))
        students = self.marks.students
        summaries = self.marks.summaries()
        mean = sum(student.score for student in students) / len(students)
        headline = settings.styled_text(
            f"{len(students)} marked, with a mean of {mean:.1f} out of {len(summaries)}"
        )
        overlay.labels.append(elided_label(headline, HEADLINE_CORNER, width - 2 * MARGIN))
        top = HEADLINE_HEIGHT + 4
        for index, summary in enumerate(summaries[self.first_question :], self.first_question):
            reason_lines = sum(len(self._wrapped(reason)) for reason, _ in summary.mistakes)
            bottom = top + ROW_HEIGHT * (2 + reason_lines)
            if bottom > height - ROW_HEIGHT and index > self.first_question:
                more = TextRun(f"Scroll for {len(summaries) - index} more.", palette.muted, FONT_SIZE)
                overlay.labels.append(elided_label([more], (MARGIN, height - ROW_HEIGHT), width))
                break
            self._draw_question(overlay, index + 1, summary, top)
            top = bottom + QUESTION_GAP
        return DrawList(settings.size, palette.background, [overlay])

    def _draw_question(self, overlay: View, number: int, summary: QuestionSummary, top: float) -> None:
        palette = self.view_settings.palette
        title = TextRun(f"{number}. {summary.title}", palette.text, FONT_SIZE + 2, bold=True)
        overlay.labels.append(elided_label([title], (MARGIN, top), self.view_settings.size[0] - 2 * MARGIN))
        self._draw_bar(overlay, top + ROW_HEIGHT, "Right.", summary.right_count, palette.axes[1])
        row = 2
        for reason, count in summary.mistakes:
            self._draw_bar(overlay, top + row * ROW_HEIGHT, reason, count, palette.warning)
            row += len(self._wrapped(reason))

    @property
    def _text_width(self) -> float:
        return self.view_settings.size[0] - TEXT_LEFT - MARGIN

    def _wrapped(self, text: str) -> list[str]:
        """A bar's text as lines. The last may still be too long."""
        lines = [""]
        for chunk in split_at_break_points(text):
            width = FONT_SIZE * text_width((lines[-1] + chunk).rstrip(), False, False)
            if width > self._text_width and lines[-1] and len(lines) < MAX_LINES:
                lines.append("")
            lines[-1] += chunk
        return [line.rstrip() for line in lines]

    def _draw_bar(self, overlay: View, top: float, text: str, count: int, colour: Colour) -> None:
        palette = self.view_settings.palette
        bar = Box(MARGIN, top + 3, BAR_WIDTH, BAR_HEIGHT)
        filled = bar._replace(width=BAR_WIDTH * count / len(self.marks.students))
        rest = Box(bar.left + filled.width, bar.top, bar.width - filled.width, bar.height)
        overlay.polygon(filled.outline(), colour)
        overlay.polygon(rest.outline(), mixed(palette.background, palette.muted, 0.2))
        left = MARGIN + BAR_WIDTH + 10
        overlay.labels.append(
            elided_label([TextRun(str(count), colour, FONT_SIZE, bold=True)], (left, top), COUNT_WIDTH)
        )
        for index, line in enumerate(self._wrapped(text)):
            run = TextRun(line, palette.text, FONT_SIZE)
            overlay.labels.append(
                elided_label([run], (TEXT_LEFT, top + index * ROW_HEIGHT), self._text_width)
            )
