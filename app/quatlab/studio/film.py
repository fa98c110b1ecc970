"""An animation as exact frames: each is posed from its number, never from a clock."""

from collections.abc import Generator, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass

from quatlab.errors import InputError
from quatlab.lessons.lesson import LessonStep
from quatlab.studio.pages.lesson import SHOW_SECONDS
from quatlab.studio.studio import Studio

BEFORE, AFTER = 0.6, 1.6  # Seconds for which a lesson's step stands still.
MAX_SECONDS = 3600


@dataclass(frozen=True)
class FrameSequence:
    studio: Studio
    rate: int
    whole_lesson: bool = False

    def frame_count(self) -> int:
        with self._borrowed():
            if self.studio.page_name != "lesson":
                seconds = self.studio.page.duration / self.studio.page.playhead.speed
                if not seconds:
                    raise InputError("Nothing moves in this view: save it as a PNG.")
                if seconds > MAX_SECONDS:
                    raise InputError(f"The film would be longer than the limit of {MAX_SECONDS} seconds.")
                return round(seconds * self.rate) + 1
            return sum(self._step_frames(self.studio.lesson.step) for _ in self._steps())

    def poses(self) -> Generator[None, None, None]:
        """Yields with the studio set for each frame in turn."""
        count, studio = self.frame_count(), self.studio
        with self._borrowed():
            if studio.page_name != "lesson":
                for frame in range(count):
                    studio.page.seek(
                        studio.page.duration
                        if frame == count - 1
                        else frame * studio.page.playhead.speed / self.rate
                    )
                    yield
                return
            for _ in self._steps():
                yield from self._step_poses()

    def _steps(self) -> Iterator[None]:
        page = self.studio.lesson
        for number in range(len(page.lesson.steps)) if self.whole_lesson else [None]:
            if number is not None:
                page.go_to_step(number)
            yield

    def _step_frames(self, step: LessonStep) -> int:
        return round(
            (BEFORE + self.studio.lesson.duration + SHOW_SECONDS * bool(step.challenge) + AFTER) * self.rate
        )

    def _step_poses(self) -> Iterator[None]:
        """It plays, reveals its answer, and shows its challenge being solved."""
        page = self.studio.lesson
        page.solution_shown = False
        for frame in range(self._step_frames(page.step)):
            time = frame / self.rate - BEFORE
            page.seek(max(time, 0))
            page.revealed = time >= page.duration
            if page.revealed and not page.solution_shown:
                page.show_solution()
            page.ease(1 / self.rate)
            yield

    @contextmanager
    def _borrowed(self) -> Iterator[None]:
        """Afterwards the page is as the user left it."""
        studio, page = self.studio, self.studio.page
        kept = vars(page) | {"playhead": copy(page.playhead)}
        pose, animated = page.camera.pose, studio.inspect.animated
        studio.inspect.animated = True
        try:
            yield
        finally:
            vars(page).update(kept)
            page.camera.pose, studio.inspect.animated = pose, animated
