"""Working through one lesson."""

from collections.abc import Iterator
from pathlib import Path
from secrets import token_hex
from typing import TYPE_CHECKING, NamedTuple

from quatlab.cameras.projection import Point
from quatlab.errors import InputError
from quatlab.formats.watching import FileWatcher
from quatlab.lessons.lesson import Lesson
from quatlab.lessons.loading import load_lesson, shipped_ids, shipped_lesson
from quatlab.lessons.questions.marking import mark_answer
from quatlab.lessons.questions.typed import read_answer
from quatlab.notation.systems import DEFAULT_SYSTEM
from quatlab.pages.input import FrameInput
from quatlab.pages.pointer import BACKGROUND, PointerTarget
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.state.app_state import AppState
from quatlab.workspaces.lessons.lesson import film
from quatlab.workspaces.lessons.lesson.overview import OverviewRenderState
from quatlab.workspaces.lessons.lesson.player import StepPlayer
from quatlab.workspaces.lessons.lesson.preview import MakePreview
from quatlab.workspaces.lessons.progress import note_step, remember_lecture, step_progress

if TYPE_CHECKING:
    from quatlab.loaders.loader import LoadedFile

MAX_TRIES_FOR_ANOTHER = 20  # To draw values that differ from the last.


class StepLocation(NamedTuple):
    """One step of one lesson."""

    lesson: Lesson
    step_index: int


class LessonPage(StepPlayer):
    """The open lesson: which step is shown, and what the learner has done in it."""

    def __init__(self, state: AppState, make_preview: MakePreview) -> None:
        super().__init__(state, make_preview)
        self.lesson = shipped_lesson(next(iter(shipped_ids())))
        self.watcher: FileWatcher | None = None
        self.error = ""  # Why the lesson's file failed to reload, if it did.
        self.step_index = 0
        self.shows_overview = False
        self.shows_notes = False
        self.films_all_steps = False  # For export: the film runs through the whole lesson.
        # The user's own system, and the one that the lab was last opened in.
        self.borrowed_system = DEFAULT_SYSTEM, DEFAULT_SYSTEM
        # Each question's values whose right answer has been shown, by lesson, step and fingerprint.
        self._answers_shown: set[tuple[str, str, str]] = set()
        self.go_to_step(0)

    @property
    def path(self) -> Path | None:
        """The lesson's file, unless it comes with quatlab or has not been saved."""
        return self.watcher.path if self.watcher else None

    @property
    def is_last_step(self) -> bool:
        return self.step_index == len(self.lesson.steps) - 1

    @property
    def is_slide(self) -> bool:
        return self.state.presenting

    @property
    def ink_subject(self) -> object:
        return self.lesson.id, self.step.id, self.shows_overview

    @property
    def panel_subject(self) -> object:
        return self.step, self.shows_overview

    @property
    def has_bottom_panel(self) -> bool:
        return True

    @property
    def needs_polling(self) -> bool:
        return self.watcher is not None

    @property
    def solved(self) -> bool:
        if self.verdict:
            return self.verdict.is_right and self._asked not in self._answers_shown
        return super().solved

    @property
    def _asked(self) -> tuple[str, str, str]:
        return self.lesson.id, self.step.id, self.variant.fingerprint if self.variant else ""

    # Moving about

    def begin(self, lesson: Lesson, path: Path | None = None, step_index: int = 0) -> None:
        """Show a lesson from one of its steps. With a path, it reloads whenever that file is saved."""
        self.lesson = lesson
        self.watcher = FileWatcher(path) if path else None
        self.error = ""
        self.shows_overview = False
        self.go_to_step(step_index)
        self.load_meshes(lesson.steps)
        if path:
            remember_lecture(self.state.settings, lesson.title, path)

    def open_file(self, file: "LoadedFile[Lesson]") -> None:
        self.begin(file.value, file.path)

    def go_to_step(self, index: int) -> None:
        """Show a step from its start, with the controls and the camera as the step sets them."""
        self.step_index = min(max(index, 0), len(self.lesson.steps) - 1)
        self.show_step(self.lesson.steps[self.step_index])

    def forward(self) -> None:
        """Do what a clicker's forward button does: play, reveal each line and the answer, and go on.

        In a presentation it also shows a challenge's solution, and stops at the end of the lesson.
        """
        presenting = self.state.presenting
        if self.shows_overview:
            self.go_to_step(self.step_index + 1)
        elif self.playhead.playing:
            self.seek(self.duration)
        elif self.playhead.time < self.duration and not (self.revealed or self.lines_shown):
            self.playhead.playing = True
        elif self.lines_shown < self.step.line_count:
            self.lines_shown += 1
        elif self.has_answer and not (self.revealed or self.solved):
            self.revealed = True
        elif presenting and self.step.challenge and not (self.solved or self.solution_shown):
            self.show_solution()
        elif not (presenting and self.is_last_step):
            self.go_to_neighbour(1)

    def back(self) -> None:
        """Do what a clicker's back button does: go back a line, to the step's start, or a step."""
        if self.shows_overview:
            self.go_to_step(self.step_index - 1)
        elif self.lines_shown and not self.revealed:
            self.lines_shown -= 1
        elif self.playhead.time != self.start_time or self.revealed or self.solution_shown:
            self.go_to_step(self.step_index)
        elif self.neighbour(-1):
            # As in a slide show, the step before is shown as it was left: played and answered.
            self.go_to_neighbour(-1)
            self.play_to_end(with_answer=self.variant is None)

    def neighbour(self, direction: int) -> StepLocation | None:
        """The next step (1) or the previous one (-1), running on from one shipped lesson into another."""
        step_index = self.step_index + direction
        if 0 <= step_index < len(self.lesson.steps):
            return StepLocation(self.lesson, step_index)
        if self.watcher or self.lesson.id not in shipped_ids():  # A lecture has no others beside it.
            return None
        lesson_ids = list(shipped_ids())
        lesson_index = lesson_ids.index(self.lesson.id) + direction
        if not 0 <= lesson_index < len(lesson_ids):
            return None
        lesson = shipped_lesson(lesson_ids[lesson_index])
        return StepLocation(lesson, 0 if direction > 0 else len(lesson.steps) - 1)

    def go_to_neighbour(self, direction: int) -> None:
        if neighbour := self.neighbour(direction):
            self.lesson = neighbour.lesson
            self.go_to_step(neighbour.step_index)

    def escape(self) -> bool:
        was_overview = self.shows_overview
        self.shows_overview = False
        return was_overview

    # Practice

    def check_answer(self) -> None:
        """Mark the answer. One that cannot be read raises an InputError, and does not count as a try."""
        if self.variant is None:
            return
        read_answer(self.variant, self.given_answer)
        self.verdict = mark_answer(self.variant, self.given_answer)
        if not self.verdict.is_right:
            self._answers_shown.add(self._asked)

    def ask_another(self) -> None:
        """Ask the step's question again, with other values if it has any."""
        last = self._asked
        for _ in range(MAX_TRIES_FOR_ANOTHER):
            self.show_step(self.lesson.steps[self.step_index], token_hex(8))
            if self._asked != last and self._asked not in self._answers_shown:
                return
        self._answers_shown.discard(self._asked)  # It has no new values left, and must stay solvable.

    # Each frame

    def update(self, frame_input: FrameInput, dt: float) -> None:
        self._reload_if_changed()
        super().update(FrameInput() if self.shows_overview else frame_input, dt)
        if self.shows_overview:
            return
        if self.variant and self.revealed and not self.solved:
            self._answers_shown.add(self._asked)
        step = self.lesson.steps[self.step_index]
        if step.is_task or self.lines_shown == step.line_count:
            note_step(self.state.settings, self.lesson, step, self.solved)

    def _reload_if_changed(self) -> None:
        """Reload the lesson if its file has been saved. If that fails, the current version stays."""
        if self.watcher and self.watcher.changed():
            try:
                self.begin(load_lesson(self.watcher.path), self.watcher.path, self.step_index)
            except InputError as error:
                self.error = str(error)

    # The picture and the film

    def target_at(self, position: Point) -> PointerTarget:
        return BACKGROUND if self.shows_overview else super().target_at(position)

    def render_state(self, view: ViewSettings) -> RenderState:
        if self.shows_overview and not self._is_exported:
            settings = self.state.settings
            progress = tuple(step_progress(settings, self.lesson))
            return OverviewRenderState(
                view, self.lesson, self.step_index, progress, self.meshes, settings.theme, self.make_preview
            )
        return super().render_state(view)

    def export_name(self, is_film: bool) -> str:
        if is_film and self.films_all_steps:
            return self.lesson.id
        return f"{self.lesson.id}-{self.step_index + 1}"

    def frame_count(self, rate: int) -> int:
        return film.frame_count(self.snapshot(), rate)

    def play_frames(self, rate: int) -> Iterator[None]:
        return film.play_frames(self, rate)
