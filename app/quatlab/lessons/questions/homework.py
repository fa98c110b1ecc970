"""Marking a class's homework. Every mark is worked out again from the student's name and typed answers."""

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from quatlab.errors import InputError
from quatlab.formats.answers import Answers, load_answers
from quatlab.lessons.lesson import Lesson, LessonStep
from quatlab.lessons.questions.marking import UNREADABLE, Verdict, feedback_text, mark_answer
from quatlab.lessons.questions.variants import draw_variant, normalised_name
from quatlab.lessons.questions.writing import answer_text
from quatlab.lessons.text.plain import plain_text
from quatlab.notation.limits import printable, quoted

MAX_FILES = 5000
KNOWN_SUFFIXES = (".json", ".csv", ".toml")  # The gradebook and the lesson may lie beside the answers.


class Mark(NamedTuple):
    """How one student did on one question."""

    step: LessonStep
    answer: str
    key: str  # The right answer.
    verdict: Verdict
    feedback: str  # As plain text.


class StudentMarks(NamedTuple):
    """How one student did."""

    name: str
    path: Path
    marks: tuple[Mark, ...]

    @property
    def score(self) -> int:
        return sum(mark.verdict.is_right for mark in self.marks)


class QuestionSummary(NamedTuple):
    """How the class did on one question."""

    title: str
    right_count: int
    mistakes: list[tuple[str, int]]  # Each reason, and how many students it applies to; the commonest first.


@dataclass(frozen=True, eq=False)
class ClassMarks:
    """The marks of all the files that could be marked."""

    lesson: Lesson
    students: tuple[StudentMarks, ...]
    problems: tuple[str, ...]  # A sentence for each file that was not marked.
    notes: tuple[str, ...]  # About files that were marked all the same.

    def summaries(self) -> list[QuestionSummary]:
        summaries = []
        for index, step in enumerate(self.lesson.question_steps):
            verdicts = [student.marks[index].verdict for student in self.students]
            reasons = Counter(verdict.reason for verdict in verdicts if not verdict.is_right)
            mistakes = [(plain_text(reason), count) for reason, count in reasons.most_common()]
            summaries.append(QuestionSummary(step_title(step), len(verdicts) - reasons.total(), mistakes))
        return summaries

    def gradebook_rows(self) -> Iterator[list[str | int]]:
        """A row of headings, and one for each student, with 1 or 0 for each question."""
        steps = self.lesson.question_steps
        yield ["student", "score", "out_of", *(step.id for step in steps), "file"]
        for student in self.students:
            points = [int(mark.verdict.is_right) for mark in student.marks]
            yield [student.name, student.score, len(steps), *points, printable(student.path.name)]


def step_title(step: LessonStep) -> str:
    """A step's title as plain text."""
    return plain_text(step.title) or "Untitled"


def check_has_questions(lesson: Lesson) -> None:
    if not lesson.question_steps:
        raise InputError(f"{quoted(lesson.title)} has no questions.")


def answer_files(folder: Path) -> tuple[list[Path], list[str]]:
    """The JSON files in a folder and in those directly inside it, as course websites hand them over.

    Also gives a note if there is anything else that a student may have handed in.
    """
    found = [*(path for path in folder.glob("*") if not path.is_dir()), *folder.glob("*/*")]
    found = sorted(
        path for path in found if not any(part[0] == "." for part in path.relative_to(folder).parts)
    )
    paths = [path for path in found if path.suffix.lower() == ".json"]
    if not paths:
        raise InputError(f"There are no .json files in {folder}.")
    others = [str(path.relative_to(folder)) for path in found if path.suffix.lower() not in KNOWN_SUFFIXES]
    return paths, [f"Only .json files are read, and so not {_listed(others, 10)}."] if others else []


def mark_class(lesson: Lesson, paths: Sequence[Path]) -> Generator[float, None, ClassMarks]:
    """Mark each file that can be marked, yielding the fraction done."""
    check_has_questions(lesson)
    if len(paths) > MAX_FILES:
        raise InputError(f"There are more files than the limit of {MAX_FILES}.")
    name_counts = Counter(path.name for path in paths)
    students: dict[str, StudentMarks] = {}
    problems = []
    notes = []

    def label(path: Path) -> str:
        """A file's name, with its folder's if others have that name too."""
        return str(Path(path.parent.name, path.name)) if name_counts[path.name] > 1 else path.name

    for index, path in enumerate(paths):
        yield index / len(paths)
        try:
            answers = load_answers(path)
        except InputError as error:
            problems.append(str(error).replace(f"{path.name}: ", f"{label(path)}: ", 1))
            continue
        try:
            file_notes = check_belongs_to(lesson, answers)
            student = _mark_student(lesson, answers, path)
            first = students.setdefault(normalised_name(answers.student), student)
            if first is not student:
                raise InputError(
                    f"It is a duplicate, which would score {student.score}: {quoted(student.name)} "
                    f"was marked from {label(first.path)}, and scored {first.score}."
                )
            notes += [f"{label(path)}: {note}" for note in (*file_notes, *_unreadable_notes(student))]
        except ValueError as error:
            problems.append(f"{label(path)}: {error}")
    return ClassMarks(lesson, tuple(students.values()), tuple(problems), tuple(notes))


def check_belongs_to(lesson: Lesson, answers: Answers) -> list[str]:
    """Refuse answers to other questions than this lesson's. Gives a sentence for each lesser doubt."""
    steps = {step.id: step for step in lesson.question_steps}
    unknown = [key for key in answers.texts if key not in steps]
    has_other_title = answers.lesson not in ("", lesson.title)
    if has_other_title and (unknown or answers.fingerprints.keys() != steps.keys()):
        raise InputError(f"It answers {quoted(answers.lesson)}, and not {quoted(lesson.title)}.")
    if unknown and len(unknown) == len(answers.texts):
        raise InputError(f"It answers none of the questions of {quoted(lesson.title)}.")
    for key, fingerprint in answers.fingerprints.items():
        if key in steps and draw_variant(steps[key], answers.student).fingerprint != fingerprint:
            raise InputError(
                f"Question {quoted(key)} had other numbers when it was answered: "
                "the question or the student's name has changed since."
            )
    notes = []
    if has_other_title:
        notes.append(f"It names the lesson {quoted(answers.lesson)}, but has the same questions.")
    if unknown:
        notes.append(f"The lesson has no question {_listed(unknown)}, so that answer counts for nothing.")
    if answers.ignored_keys:
        notes.append(f"Its key {_listed(answers.ignored_keys)} is ignored.")
    return notes


def _listed(names: Sequence[str], limit: int = 1) -> str:
    more = f" (and {len(names) - limit} more)" if len(names) > limit else ""
    return ", ".join(map(quoted, names[:limit])) + more


def _unreadable_notes(student: StudentMarks) -> Iterator[str]:
    """A sentence for each answer that the teacher may want to mark by eye."""
    for mark in student.marks:
        if mark.verdict.reason == UNREADABLE:
            yield f"The answer {quoted(mark.answer)} to {quoted(mark.step.id)} cannot be read, and scores 0."


def _mark_student(lesson: Lesson, answers: Answers, path: Path) -> StudentMarks:
    marks = []
    for step in lesson.question_steps:
        variant = draw_variant(step, answers.student)
        text = answers.texts.get(step.id, "")
        verdict = mark_answer(variant, text)
        marks.append(
            Mark(step, text, answer_text(variant, variant.key), verdict, feedback_text(variant, verdict))
        )
    return StudentMarks(answers.student, path, tuple(marks))
