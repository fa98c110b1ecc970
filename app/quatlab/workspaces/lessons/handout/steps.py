"""What goes into a handout, and each step in the state in which it is handed out."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from pathlib import Path

from PIL.Image import Image

from quatlab.errors import InputError
from quatlab.formats.images import save_png
from quatlab.lessons.lesson import Lesson, LessonStep
from quatlab.lessons.questions.homework import check_has_questions
from quatlab.lessons.transitions import SOLUTION_SECONDS
from quatlab.pages.base import Page
from quatlab.workspaces.lessons.lesson.player import StepPlayer


@dataclass(frozen=True)
class Handout:
    """A lesson, and how it is to be handed out."""

    lesson: Lesson
    is_worksheet: bool = False
    with_answers: bool = False
    with_notes: bool = False
    with_prose: bool = True
    only_questions: bool = False
    student: str = ""  # Whose values the questions have.
    theme: str = "light"

    @property
    def steps(self) -> tuple[LessonStep, ...]:
        if not self.only_questions:
            return self.lesson.steps
        check_has_questions(self.lesson)
        return self.lesson.question_steps

    def play_steps(self, source: StepPlayer) -> Iterator[StepPlayer]:
        """Put a player in each step's state in turn. `source` has read the lesson's models."""
        state = source.state.snapshot()
        state.presenting = False
        state.settings.theme = self.theme
        player = StepPlayer(state, source.make_preview)
        player.meshes = source.meshes
        player.with_prose = self.with_prose
        for number, step in enumerate(self.steps, 1):
            player.show_step(step, self.student)
            player.play_to_end(self.with_answers)
            if self.with_answers:
                player.hint_shown = True
                player.show_solution()
                player.advance_transition(SOLUTION_SECONDS)
            elif player.has_answer:  # The end of its animation would give the answer away.
                player.seek(player.start_time)
                if player.variant:
                    player.lines_shown = 0
            if player.variables() is None:
                raise InputError(f"Step {number} cannot be drawn with the values that it ends on.")
            yield player


def numbered_paths(path: Path, count: int) -> list[Path]:
    """The files of so many pictures: step.png gives step-01.png and so on."""
    digits = max(len(str(count)), 2)
    return [path.with_stem(f"{path.stem}-{number:0{digits}}") for number in range(1, count + 1)]


def write_pictures(
    handout: Handout, source: StepPlayer, path: Path, render: Callable[[Page], Image]
) -> Generator[float, None, None]:
    """Write a numbered PNG for each step, yielding the fraction done."""
    paths = numbered_paths(path, len(handout.steps))
    for index, player in enumerate(handout.play_steps(source)):
        save_png(render(player), paths[index])
        yield (index + 1) / len(paths)
