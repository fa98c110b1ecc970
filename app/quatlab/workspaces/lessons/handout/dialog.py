"""The Hand out dialog."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from imgui_bundle import imgui

from quatlab.errors import InputError
from quatlab.formats.answers import checked_name
from quatlab.lessons.drafts import file_stem
from quatlab.lessons.lesson import Lesson
from quatlab.render.export import render_page
from quatlab.ui import overlays, text_fields, widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.progress import SlicedWork
from quatlab.workspaces.lessons.handout.steps import Handout, numbered_paths, write_pictures
from quatlab.workspaces.lessons.lesson.player import StepPlayer

FORMS = (
    ("Slides", "A PDF with a step on each page."),
    ("Worksheet", "A PDF to print on A4, with room to answer."),
    ("Numbered PNGs", "A picture of each step, at 1920 by 1080."),
)
SLIDES, WORKSHEET, PICTURES = range(len(FORMS))
PICTURE_SIZE = (1920, 1080)
LABEL_WIDTH = 70


class HandoutDialog:
    """Asks how a lesson is to be handed out, and writes it."""

    def __init__(self, lesson: Lesson, source: StepPlayer) -> None:
        self._handout = Handout(lesson)
        self._source = source
        self._form = SLIDES
        self._student = ""

    def __call__(self, ui: Ui) -> bool:
        """Draw it. Says whether it stays open, as it does under its file dialog."""
        with overlays.modal(ui, "Hand out", "hand out", (500, 0)) as shown:
            if not shown:
                return False
            self._options(ui)
            imgui.spacing()
            if widgets.toggle_button(ui, "Choose a file…", "Say where it goes, and start.", True):
                suffix = ".png" if self._form == PICTURES else ".pdf"
                start = partial(self._start, ui)
                ui.file_request = FileRequest(
                    "Hand out", (suffix,), start, saving=True, name=self._name() + suffix
                )
            imgui.same_line()
            return not widgets.button("Cancel", "Write nothing.")

    def _options(self, ui: Ui) -> None:
        handout = self._handout
        widgets.row_label(ui, "as", LABEL_WIDTH)
        self._form = widgets.radio_buttons(ui, FORMS, self._form)
        tip = "Each step's answer, and each question's worked solution."
        handout = replace(
            handout, with_answers=widgets.checkbox("With the answers", tip, handout.with_answers)
        )
        if self._form != PICTURES:
            with_notes = widgets.checkbox("With the speaker's notes", "Under each step.", handout.with_notes)
            handout = replace(handout, with_notes=with_notes)
        if handout.lesson.question_steps:
            only = widgets.checkbox(
                "Only the questions", "Leave the other steps out.", handout.only_questions
            )
            handout = replace(handout, only_questions=only)
            widgets.row_label(ui, "student", LABEL_WIDTH)
            tip = "The questions then have the numbers of this student's homework."
            student = text_fields.line(
                "student", self._student, "Optional: a name, for their own numbers", tip
            )
            self._student = self._student if student is None else student
        self._handout = handout

    def _name(self) -> str:
        words = [self._handout.lesson.title, self._student, ("slides", "worksheet", "")[self._form]]
        return file_stem(" ".join(words) + (" answers" if self._handout.with_answers else ""))

    def _start(self, ui: Ui, path: Path) -> None:
        student = checked_name(self._student) if self._student.strip() else ""
        handout = replace(self._handout, student=student, is_worksheet=self._form == WORKSHEET)
        if self._form == PICTURES:
            paths = numbered_paths(path, len(handout.steps))
            if taken := next((other for other in paths if other.exists()), None):
                raise InputError(f"{taken.name} is there already: choose another name or folder.")
            render = partial(render_page, ui.renderer, size=PICTURE_SIZE)
            work = write_pictures(replace(handout, theme=ui.state.settings.theme), self._source, path, render)
            message = f"Saved {paths[0].name} to {paths[-1].name}."
        else:
            from quatlab.workspaces.lessons.handout.printing import write_pdf  # Slow to import.

            work = write_pdf(handout, self._source, path, ui.renderer)
            message = f"Saved {path.name}."
        ui.dialog = SlicedWork(f"Writing {path.name}", work, message)
