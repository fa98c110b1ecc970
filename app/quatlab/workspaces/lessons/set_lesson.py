"""The lesson that homework is done or marked on."""

from collections.abc import Callable, Generator
from pathlib import Path

from quatlab.formats.watching import FileWatcher
from quatlab.lessons.lesson import Lesson
from quatlab.lessons.loading import load_lesson, shipped_lesson
from quatlab.state.app_state import AppState
from quatlab.state.jobs import Job
from quatlab.workspaces.lessons.lesson.page import LessonPage
from quatlab.workspaces.lessons.progress import remember_lecture


class SetLesson:
    """A lesson that the user chooses. Until they do, it is the one that is open."""

    def __init__(self, state: AppState, lesson_page: LessonPage) -> None:
        self._state = state
        self._lesson_page = lesson_page
        self._followed = lesson_page.lesson
        self.lesson = lesson_page.lesson
        self.path = lesson_page.path
        self._watcher = FileWatcher(self.path) if self.path else None

    @property
    def name(self) -> str:
        """Its file's path, or else its id."""
        return str(self.path.resolve()) if self.path else self.lesson.id

    def follow_lesson_page(self) -> None:
        """Take the lesson page's lesson, if another has been opened there since the last call."""
        if self._lesson_page.lesson is not self._followed:
            self._followed = self._lesson_page.lesson
            self.use(self._followed, self._lesson_page.path)

    def has_changed(self) -> bool:
        """Whether its file has been saved since it was chosen, or since this last said so."""
        return self._watcher is not None and self._watcher.changed()

    def use(self, lesson: Lesson, path: Path | None) -> None:
        self.lesson = lesson
        self.path = path
        self._watcher = FileWatcher(path) if path else None
        if path:
            remember_lecture(self._state.settings, lesson.title, path)

    def choose(self, name: str | Path, then: Callable[[], object] = lambda: None) -> None:
        """Use a shipped lesson, or read a file in a job; and then call back."""

        def work() -> Generator[float, None, Lesson]:
            yield 0.0
            return load_lesson(name) if isinstance(name, Path) else shipped_lesson(name)

        def use(lesson: Lesson) -> None:
            self.use(lesson, name if isinstance(name, Path) else None)
            then()

        self._state.jobs.add(Job("Reading the lesson", work(), use))
