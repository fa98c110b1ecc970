"""Doing a lesson's questions as homework, with no checking and no solutions."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.errors import InputError
from quatlab.formats.answers import Answers, checked_name, read_answers
from quatlab.formats.recovery import Recovery, read_origin
from quatlab.lessons.lesson import EMPTY_STEP, Lesson, LessonStep
from quatlab.lessons.loading import (
    find_lesson,
    is_shipped,
    load_lesson,
    shipped_ids,
    shipped_lecture_ids,
    shipped_lesson,
)
from quatlab.lessons.questions.homework import check_belongs_to, check_has_questions
from quatlab.lessons.questions.showing import POSE_CONTROLS
from quatlab.lessons.questions.typed import read_answer
from quatlab.lessons.questions.variants import draw_variant
from quatlab.lessons.questions.writing import pose_angles
from quatlab.notation.expressions.values import as_quaternion
from quatlab.notation.limits import quoted
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.state.app_state import AppState
from quatlab.workspaces.lessons.homework.files import HomeworkFiles
from quatlab.workspaces.lessons.lesson.page import LessonPage
from quatlab.workspaces.lessons.lesson.player import StepPlayer
from quatlab.workspaces.lessons.lesson.preview import MakePreview
from quatlab.workspaces.lessons.message import MessageRenderState
from quatlab.workspaces.lessons.set_lesson import SetLesson

if TYPE_CHECKING:
    from quatlab.loaders.loader import LoadedFile

INTRODUCTION = (
    "Choose the lesson that was set, and type your name. It gives you your own numbers.",
    "Answer each question, save your answers, and hand that file in.",
)


class HomeworkPage(StepPlayer):
    """One student's answers to one lesson's questions."""

    files: HomeworkFiles

    def __init__(self, state: AppState, make_preview: MakePreview, lesson_page: LessonPage) -> None:
        super().__init__(state, make_preview)
        self.set_lesson = SetLesson(state, lesson_page)
        self.typed_name = ""
        self.answers = Answers()
        self.question_index = 0
        self.files = HomeworkFiles(state, lambda: self.answers, self.set_lesson)

    @property
    def has_begun(self) -> bool:
        return bool(self.answers.student)

    @property
    def questions(self) -> tuple[LessonStep, ...]:
        return self.set_lesson.lesson.question_steps

    @property
    def has_bottom_panel(self) -> bool:
        return self.has_begun

    def current_rotation(self) -> None:
        return None

    def enter(self) -> None:
        if not self.has_begun:
            self.set_lesson.follow_lesson_page()
            if self.set_lesson.path and self.set_lesson.has_changed():
                self.set_lesson.choose(self.set_lesson.path)

    # Beginning

    def begin(self, answers: Answers, path: Path | None = None, file_fingerprint: str = "") -> None:
        """Show the first question, with a student's numbers and any answers that they have given."""
        lesson = self.set_lesson.lesson
        check_has_questions(lesson)
        if not (self.set_lesson.path or is_shipped(lesson.id)):
            raise InputError(
                "Save the lecture, and choose it in the list: answers are marked against its file."
            )
        name = checked_name(answers.student)
        self.state.messages += check_belongs_to(lesson, answers)
        fingerprints = {step.id: draw_variant(step, name).fingerprint for step in self.questions}
        self.answers = Answers(name, answers.texts, lesson.title, fingerprints)
        self.files.mark_opened(path, file_fingerprint)
        self.go_to_question(0)
        self.load_meshes(self.questions)

    def end(self) -> None:
        """Go back to choosing a lesson and a name."""
        self.answers = Answers()
        self.typed_name = ""
        self.files.mark_opened(None)
        self.show_step(EMPTY_STEP)

    def open_file(self, file: "LoadedFile[Answers]") -> None:
        """Go on with saved answers, in the lesson that they name."""
        problem = InputError(f"It answers {quoted(file.value.lesson)}: open that lesson first.")
        for lesson, path in self._lessons_titled(file.value.lesson):
            try:
                check_belongs_to(lesson, file.value)
            except InputError as error:
                problem = error
                continue
            self.set_lesson.use(lesson, path)
            self.begin(file.value, file.path.absolute(), file.fingerprint)
            return
        raise InputError(f"{file.path.name}: {problem}")

    def _lessons_titled(self, title: str) -> Iterator[tuple[Lesson, Path | None]]:
        """The lessons with a title, or with none given the chosen one; each with any file that it has."""
        if not self.has_begun:
            self.set_lesson.follow_lesson_page()
        if title in ("", self.set_lesson.lesson.title):
            yield self.set_lesson.lesson, self.set_lesson.path
        for name, other in reversed(list(self.state.settings.lectures.items())):
            if other == title:
                with suppress(InputError):  # It may have been moved since it was listed.
                    yield load_lesson(Path(name)), Path(name)
        for lesson in map(shipped_lesson, (*shipped_ids(), *shipped_lecture_ids())):
            if lesson.title == title:
                yield lesson, None

    def recover(self, backup: Recovery) -> None:
        fields = backup.read_record()
        self.end()
        self.set_lesson.use(*find_lesson(fields.text("set")))
        self.begin(read_answers(fields.table("homework")), *read_origin(fields))

    # Answering

    def go_to_question(self, index: int) -> None:
        self.question_index = min(max(index, 0), len(self.questions) - 1)
        step = self.questions[self.question_index]
        self.show_step(step, self.answers.student)
        self.typed_answer = self.answers.texts.get(step.id, "")
        if self.variant and self.is_pose:
            with suppress(InputError):
                angles = pose_angles(as_quaternion(read_answer(self.variant, self.typed_answer).value))
                values = (*self.step_state.values[: -len(POSE_CONTROLS)], *angles)
                self.step_state = replace(self.step_state, values=values)

    def type_answer(self, text: str) -> None:
        super().type_answer(text)
        self._keep_answer()

    def set_control(self, index: int, value: float) -> None:
        super().set_control(index, value)
        if self.is_pose:
            self._keep_answer()

    def cancel_drag(self) -> None:
        super().cancel_drag()
        if self.is_pose and self.step.id in self.answers.texts:
            self._keep_answer()

    def _keep_answer(self) -> None:
        self.typed_answer = self.given_answer
        texts = self.answers.texts | {self.step.id: self.typed_answer}
        self.answers = replace(self.answers, texts={key: text for key, text in texts.items() if text})

    def render_state(self, view: ViewSettings) -> RenderState:
        if self.has_begun:
            return super().render_state(view)
        return MessageRenderState(view, "Homework", INTRODUCTION)
