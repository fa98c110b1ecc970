"""What the settings remember of lessons: how far the user has got, and their own lesson files."""

from enum import Enum, auto
from pathlib import Path

from quatlab.draw.palette import Colour, Palette, mixed
from quatlab.formats.settings import Settings
from quatlab.lessons.lesson import Lesson, LessonStep

MAX_LECTURES = 100


class Progress(Enum):
    """How far the user has got with a step. Only a challenge or a question can be solved."""

    UNSEEN = auto()
    SEEN = auto()
    SOLVED = auto()

    def colour(self, palette: Palette) -> Colour:
        if self is Progress.UNSEEN:
            return mixed(palette.background, palette.muted, 0.35)
        return palette.axes[1] if self is Progress.SOLVED else palette.accent


def step_progress(settings: Settings, lesson: Lesson) -> list[Progress]:
    """The progress in each of a lesson's steps."""
    done = settings.progress.get(lesson.id, [])
    seen = settings.seen.get(lesson.id, [])

    def progress_in(step: LessonStep) -> Progress:
        if step.is_task and step.id in done:
            return Progress.SOLVED
        return Progress.SEEN if step.id in done or step.id in seen else Progress.UNSEEN

    return [progress_in(step) for step in lesson.steps]


def first_unfinished(settings: Settings, lesson: Lesson) -> int:
    """The index of the first step that is still to be seen or solved, or 0 if there is none."""
    done = settings.progress.get(lesson.id, [])
    return next((index for index, step in enumerate(lesson.steps) if step.id not in done), 0)


def note_step(settings: Settings, lesson: Lesson, step: LessonStep, is_solved: bool) -> None:
    """Record that a step has been seen, and perhaps solved."""
    record = settings.seen if step.is_task and not is_solved else settings.progress
    record[lesson.id] = sorted({*record.get(lesson.id, []), step.id})


def remember_lecture(settings: Settings, title: str, path: Path) -> None:
    """List a lesson file in the library. The oldest entry makes room if the list is full."""
    name = str(path.resolve())
    if name.isprintable():
        settings.lectures[name] = " ".join(filter(str.isprintable, title.split()))
        settings.lectures = dict(list(settings.lectures.items())[-MAX_LECTURES:])
