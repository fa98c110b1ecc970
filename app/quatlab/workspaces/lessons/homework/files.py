"""The file and the backup of a student's answers."""

from collections.abc import Callable
from pathlib import Path

from quatlab.formats.answers import MAX_BYTES, Answers, answers_record, save_answers
from quatlab.formats.recovery import save_record
from quatlab.lessons.drafts import file_stem
from quatlab.lessons.questions.marking import is_answered
from quatlab.lessons.questions.variants import draw_variant
from quatlab.state.app_state import AppState
from quatlab.state.work_files import WorkFiles
from quatlab.workspaces.lessons.set_lesson import SetLesson


class HomeworkFiles(WorkFiles[Answers]):
    """Saves the answers file that a student hands in."""

    noun = "homework"
    suffix = ".json"
    max_bytes = MAX_BYTES

    def __init__(self, state: AppState, current: Callable[[], Answers], set_lesson: SetLesson) -> None:
        super().__init__(state, current)
        self._set_lesson = set_lesson

    @property
    def suggested_name(self) -> str:
        answers = self._current()
        return f"{file_stem(answers.student)}-{file_stem(answers.lesson)}{self.suffix}"

    def write(self, path: Path) -> None:
        save_answers(self._current(), path)

    def write_backup(self, path: Path, origin: dict[str, str]) -> None:
        save_record(
            {"set": self._set_lesson.name, "homework": answers_record(self._current())} | origin, path
        )

    def warning(self) -> str:
        answers = self._current()
        numbers = [
            str(number)
            for number, step in enumerate(self._set_lesson.lesson.question_steps, 1)
            if not is_answered(draw_variant(step, answers.student), answers.texts.get(step.id, ""))
        ]
        return f"It has no answer that can be read to question {', '.join(numbers)}." if numbers else ""
