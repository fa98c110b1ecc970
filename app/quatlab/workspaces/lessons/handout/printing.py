"""Laying a lesson out as a PDF: a slide on each page, or a worksheet."""

from collections.abc import Generator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from quatlab.cameras.projection import Point, Projection
from quatlab.draw.drawlist import DrawList, View
from quatlab.draw.palette import PALETTES, WHITE, rgb
from quatlab.formats.pdf import PdfWriter
from quatlab.lessons.functions import Variables
from quatlab.lessons.lesson import LessonStep
from quatlab.lessons.questions.homework import step_title
from quatlab.lessons.text.markup import escaped
from quatlab.pages.view_settings import HEADLINE_HEIGHT
from quatlab.render.export import render_draw_list
from quatlab.render.renderer import Renderer
from quatlab.workspaces.lessons.handout.steps import Handout
from quatlab.workspaces.lessons.lesson.player import StepPlayer
from quatlab.workspaces.lessons.lesson.slide import NOTHING_REVEALED, Revealed, lay_out_words

PAPER = replace(PALETTES["light"], background=rgb("d9e2ef"))
SLIDE_SIZE = (1280, 720)  # As its picture is laid out.
SLIDE_SCALE = 0.75
WORKSHEET_PICTURE_SCALE = 0.46
FONT_SIZES = (10.5, 9, 7.5, 6, 4.5, 3)  # For a worksheet's step: the first at which it fits on a page.
# These are in the PDF's points.
A4 = (595.28, 841.89)
MARGIN = 46.0
TEXT_WIDTH = A4[0] - 2 * MARGIN
PAGE_BOTTOM = A4[1] - 52  # Above the footer.
SLIDE_MARGIN = 16.0
GAP = 8.0
STEP_GAP = 20.0
NARROW_PICTURE = (180.0, 150.0)
WIDE_PICTURE = (TEXT_WIDTH, 160.0)
SCENE_PICTURE = (TEXT_WIDTH, 240.0)
ANSWER_ROOM = 44.0


def write_pdf(
    handout: Handout, source: StepPlayer, path: Path, renderer: Renderer
) -> Generator[float, None, None]:
    """Write the PDF, yielding the fraction done. Closing the generator cancels it, leaving no file."""
    pdf = PdfWriter(handout.lesson.title, partial(render_draw_list, renderer))
    count = len(handout.steps)
    layout = _Worksheet(pdf, handout) if handout.is_worksheet else _Slides(pdf, handout)
    for number, player in enumerate(handout.play_steps(source), 1):
        layout.add_step(number, player.for_export(renderer.probe.run))
        yield number / (count + 1)
    pdf.save(path)
    yield 1.0


class _Slides:
    """A page for each step, as it is presented, with any notes under it."""

    def __init__(self, pdf: PdfWriter, handout: Handout) -> None:
        self._pdf = pdf
        self._handout = handout

    def add_step(self, number: int, player: StepPlayer) -> None:
        handout = self._handout
        width, height = (SLIDE_SCALE * side for side in SLIDE_SIZE)
        text_width = width - 2 * SLIDE_MARGIN
        footer = f"{number} / {len(handout.steps)}   {handout.lesson.title}"
        blocks = [_paragraphs([f"[muted|{escaped(footer)}]"], text_width, 10)]
        if handout.with_notes and player.step.notes:
            blocks.append(_paragraphs(_notes(player.step), text_width, 14))
        self._pdf.new_page((width, height + GAP + sum(block.size[1] + GAP for block in blocks)))
        self._pdf.bookmark(f"{number}. {step_title(player.step)}")
        self._pdf.picture(player.picture(SLIDE_SIZE).draw_list(), (0, 0), SLIDE_SCALE)
        for block in blocks:
            self._pdf.picture(block, (SLIDE_MARGIN, height + GAP))
            height += block.size[1] + GAP


class _Worksheet:
    """Steps one under another on A4 pages, with room to answer each question."""

    def __init__(self, pdf: PdfWriter, handout: Handout) -> None:
        self._pdf = pdf
        self._handout = handout
        self._page_count = 0
        self._top = 0.0  # Of the room that is left on the page.
        self._new_page()
        title = handout.lesson.title + (", with answers" if handout.with_answers else "")
        name = handout.student or "_" * 40
        self._add(_paragraphs([f"[text|{escaped(title)}]"], TEXT_WIDTH, 20))
        self._add(_paragraphs([escaped(f"Name: {name}")], TEXT_WIDTH, 11))
        if not handout.student and handout.lesson.question_steps:
            note = "[muted|In homework, each student gets other numbers than these.]"
            self._add(_paragraphs([note], TEXT_WIDTH, 9))

    def add_step(self, number: int, player: StepPlayer) -> None:
        step = player.step
        width, height = _picture_size(step)
        is_wide = width == TEXT_WIDTH
        player.shows_words = False
        has_room_to_answer = player.has_answer and not self._handout.with_answers
        if has_room_to_answer:  # Its derivation is left for the student to fill in.
            player.lines_shown = 0
        size = width / WORKSHEET_PICTURE_SCALE, height / WORKSHEET_PICTURE_SCALE + HEADLINE_HEIGHT
        picture = player.step_picture(replace(player.view_settings(size), palette=PAPER))
        variables = picture.variables()

        answer_room = ANSWER_ROOM if has_room_to_answer and not step.derivation else 0
        words_step = self._as_printed(player)
        heading = _words(_with_only(step, f"[text|{number}.  {step.title}]"), variables, TEXT_WIDTH, 13)
        words_width = TEXT_WIDTH if is_wide else TEXT_WIDTH - width - 2 * GAP
        for font_size in FONT_SIZES:
            words = _words(words_step, variables, words_width, font_size, picture.revealed)
            words_height = words.size[1] + answer_room
            body_height = height + GAP + words_height if is_wide else max(height, words_height)
            if heading.size[1] + GAP + body_height <= PAGE_BOTTOM - MARGIN:
                break

        self._top += STEP_GAP - GAP
        if self._top + heading.size[1] + GAP + body_height > PAGE_BOTTOM:
            self._new_page()
        self._pdf.bookmark(f"{number}. {step_title(step)}", self._top)
        self._add(heading)
        corner = MARGIN + TEXT_WIDTH - width, self._top
        self._pdf.picture(words, (MARGIN, self._top + (height + GAP if is_wide else 0)))
        self._pdf.picture(picture.draw_list(), corner, WORKSHEET_PICTURE_SCALE, HEADLINE_HEIGHT)
        self._top += body_height
        if has_room_to_answer:
            self._pdf.rule(MARGIN, self._top, words_width, PAPER.muted)
        self._top += GAP

    def _as_printed(self, player: StepPlayer) -> LessonStep:
        """The step with the words that paper needs, and no room kept for those that stay hidden."""
        handout = self._handout
        step = player.step
        paragraphs = list(step.paragraphs)
        if player.variant and not handout.with_answers:
            paragraphs.append(f"[muted|{escaped(player.variant.question.instruction)}]")
        if step.answer and handout.with_answers:
            paragraphs.append(f"[accent|Answer.] {step.answer}")
        if step.challenge:
            paragraphs.append(f"[accent|Challenge.] {step.challenge.task}")
        if step.challenge and handout.with_answers:
            paragraphs.append(f"[accent|Answer.] {escaped(_solution_text(step))}")
        if handout.with_notes and step.notes:
            paragraphs += _notes(step)
        return replace(step, paragraphs=tuple(paragraphs), answer="", challenge=None)

    def _new_page(self) -> None:
        self._pdf.new_page(A4)
        self._page_count += 1
        self._top = MARGIN
        parts = [self._handout.lesson.title, self._handout.student, f"page {self._page_count}"]
        footer = escaped(" · ".join(filter(None, parts)))
        self._pdf.picture(_paragraphs([f"[muted|{footer}]"], TEXT_WIDTH, 8), (MARGIN, PAGE_BOTTOM + GAP))

    def _add(self, block: DrawList) -> None:
        self._pdf.picture(block, (MARGIN, self._top))
        self._top += block.size[1] + GAP


def _picture_size(step: LessonStep) -> Point:
    """The size of a step's picture on a worksheet."""
    if step.scene:
        return SCENE_PICTURE
    return WIDE_PICTURE if len(step.panes) > 1 or step.words_below else NARROW_PICTURE


def _with_only(step: LessonStep, text: str) -> LessonStep:
    """A step with the same variables as another, and no words but these."""
    return LessonStep(step.id, "", text, step.controls, step.let, shader_input=step.shader_input)


def _notes(step: LessonStep) -> list[str]:
    """The speaker's notes, as paragraphs of markup."""
    first, *others = (escaped(" ".join(line.split())) for line in step.notes.splitlines())
    return [f"[accent|Notes.] {first}", *others]


def _solution_text(step: LessonStep) -> str:
    """How the controls are set in the solution of a step's challenge."""
    assert step.challenge is not None
    solution = step.challenge.solution
    parts = []
    for control, value in zip(step.controls, solution.values, strict=True):
        if control.buttons:
            parts.append(", then ".join(control.buttons[press].name for press in solution.presses))
        elif control.options:
            parts.append(f"{control.label}: {control.options[round(value)].name}")
        else:
            parts.append(f"{control.label}: {value:g}{'°' if control.degrees else ''}")
    return "; ".join(parts).replace(": -", ": −")


def _paragraphs(texts: Sequence[str], width: float, font_size: float) -> DrawList:
    """Paragraphs of markup that has no live values."""
    return _words(LessonStep("", "", "", paragraphs=tuple(texts)), {}, width, font_size)


def _words(
    step: LessonStep,
    variables: Variables,
    width: float,
    font_size: float,
    revealed: Revealed = NOTHING_REVEALED,
) -> DrawList:
    text, height = lay_out_words(step, width, font_size, PAPER, revealed)
    size = width, max(height, 1)
    overlay = View(Projection.screen_space(size))
    text.draw(overlay, variables, with_handles=False)
    return DrawList(size, WHITE, [overlay])
