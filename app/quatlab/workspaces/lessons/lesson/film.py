"""The film of a step or a lesson: each step plays, reveals its lines and its answer, and is solved."""

from collections.abc import Iterator
from math import ceil
from typing import Protocol

from quatlab.lessons.lesson import Lesson, LessonStep
from quatlab.lessons.questions.variants import Variant
from quatlab.lessons.transitions import SOLUTION_SECONDS

# Each step stands still for a moment at both ends.
SECONDS_BEFORE_STEP = 0.6
SECONDS_AFTER_STEP = 1.6
SECONDS_PER_LINE = 2.5
SECONDS_PER_QUESTION = 3.0  # Before its solution.


class FilmedPage(Protocol):
    """What a film needs of the lesson page."""

    lesson: Lesson
    films_all_steps: bool
    revealed: bool
    lines_shown: int
    solution_shown: bool
    variant: Variant | None

    @property
    def step(self) -> LessonStep: ...

    @property
    def duration(self) -> float: ...

    def go_to_step(self, index: int) -> None: ...

    def seek(self, time: float) -> None: ...

    def show_solution(self) -> None: ...

    def advance_transition(self, dt: float) -> None: ...


def frame_count(page: FilmedPage, rate: int) -> int:
    """How many frames the film has. This moves the page through its steps."""
    return sum(_step_frame_count(page, rate) for _ in _visit_steps(page))


def play_frames(page: FilmedPage, rate: int) -> Iterator[None]:
    """Put the page in the state of each frame in turn."""
    for _ in _visit_steps(page):
        page.solution_shown = False
        for frame in range(_step_frame_count(page, rate)):
            time = frame / rate - SECONDS_BEFORE_STEP
            page.seek(max(time, 0))
            thinking_seconds = SECONDS_PER_QUESTION if page.variant else 0
            lines = (time - page.duration - thinking_seconds) / SECONDS_PER_LINE
            page.lines_shown = min(max(ceil(lines), 0), page.step.line_count)
            page.revealed = lines >= page.step.line_count
            if page.revealed and not page.solution_shown:
                page.show_solution()
            page.advance_transition(1 / rate)
            yield


def _visit_steps(page: FilmedPage) -> Iterator[None]:
    """Go to each step of the film in turn. A film of one step keeps the controls as they are."""
    if not page.films_all_steps:
        yield
        return
    for index in range(len(page.lesson.steps)):
        page.go_to_step(index)
        yield


def _step_frame_count(page: FilmedPage, rate: int) -> int:
    seconds = (
        SECONDS_BEFORE_STEP + page.duration + SECONDS_PER_LINE * page.step.line_count + SECONDS_AFTER_STEP
    )
    if page.variant:
        seconds += SECONDS_PER_QUESTION
    if page.step.challenge:
        seconds += SOLUTION_SECONDS
    return round(seconds * rate)
