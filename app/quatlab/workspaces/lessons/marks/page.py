"""Marking a class's homework."""

from collections.abc import Generator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.formats.answers import Answers
from quatlab.lessons.loading import load_lesson
from quatlab.lessons.questions.homework import ClassMarks, answer_files, mark_class
from quatlab.pages.base import Page
from quatlab.pages.input import FrameInput
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.state.app_state import AppState
from quatlab.state.jobs import Job
from quatlab.workspaces.lessons.lesson.page import LessonPage
from quatlab.workspaces.lessons.marks.picture import MarksRenderState
from quatlab.workspaces.lessons.message import MessageRenderState
from quatlab.workspaces.lessons.set_lesson import SetLesson

if TYPE_CHECKING:
    from quatlab.loaders.loader import LoadedFile

INTRODUCTION = (
    "Choose the lesson that you set, and the folder of answers files that your class handed in.",
    "Each mark is worked out again from what the student typed. This view then shows the class's mistakes.",
)


class MarksPage(Page):
    """The answers files that were handed in, and their marks."""

    edits_document = False
    has_orbit_camera = False

    def __init__(self, state: AppState, lesson_page: LessonPage) -> None:
        super().__init__(state)
        self.set_lesson = SetLesson(state, lesson_page)
        self.paths: list[Path] = []
        self.folder_notes: list[str] = []  # On what else was in their folder.
        self.needs_marking = False  # The files or the lesson have changed since they were marked.
        self.marks: ClassMarks | None = None
        self.open_student: int | None = None  # The index of the one whose answers are listed.
        self.first_question = 0  # The index of the one at the top of the picture.

    @property
    def needs_polling(self) -> bool:
        return bool(self.paths and self.set_lesson.path)

    def current_rotation(self) -> None:
        return None

    def enter(self) -> None:
        lesson = self.set_lesson.lesson
        if self.marks is None or not self.marks.students:
            self.set_lesson.follow_lesson_page()
        if self.set_lesson.lesson is not lesson:
            self.use_files(self.paths)

    def use_folder(self, folder: Path) -> None:
        paths, self.folder_notes = answer_files(folder)
        self.use_files(paths)

    def choose_lesson(self, name: str | Path) -> None:
        self.set_lesson.choose(name, lambda: self.use_files(self.paths))

    def use_files(self, paths: Sequence[Path]) -> None:
        self.paths = list(paths)
        self.needs_marking = bool(paths)
        self.marks = None

    def open_file(self, file: "LoadedFile[Answers]") -> None:
        self.use_files(list(dict.fromkeys([*self.paths, file.path.absolute()])))

    def start_marking(self) -> None:
        """Queue a job that reads the files and marks them."""

        lesson = self.set_lesson.lesson
        path = self.set_lesson.path
        paths = self.paths

        def work() -> Generator[float, None, ClassMarks]:
            """A lesson's file is read again, since a key in it may have been corrected."""
            return (yield from mark_class(load_lesson(path) if path else lesson, paths))

        def show(marks: ClassMarks) -> None:
            self.set_lesson.lesson = marks.lesson
            self.marks = marks
            self.open_student = None
            self.first_question = 0

        self.needs_marking = False
        self.state.jobs.add(Job("Marking", work(), show))

    def update(self, frame_input: FrameInput, dt: float) -> None:
        """Scroll through the questions. If the lesson's file has been saved, mark again."""
        if self.set_lesson.has_changed():
            self.use_files(self.paths)
        _, up = frame_input.scroll
        if self.marks and frame_input.over_view and up:
            last = len(self.marks.lesson.question_steps) - 1
            self.first_question = min(max(self.first_question + (-1 if up > 0 else 1), 0), last)

    def render_state(self, view: ViewSettings) -> RenderState:
        if self.marks is None:
            return MessageRenderState(view, "Marks", INTRODUCTION)
        if not self.marks.students:
            return MessageRenderState(view, "No file could be marked", self.marks.problems[:1])
        return MarksRenderState(view, self.marks, self.first_question)

    def export_name(self, is_film: bool) -> str:
        return "marks"
