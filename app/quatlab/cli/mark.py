"""`quatlab mark`: mark a class's answers files."""

import glob
import json
import os
from pathlib import Path
from typing import Any

from quatlab.cli.arguments import CommandParser, print_note
from quatlab.errors import InputError
from quatlab.formats.gradebook import save_gradebook
from quatlab.formats.progress import run_to_end
from quatlab.lessons.loading import find_lesson
from quatlab.lessons.questions.homework import ClassMarks, StudentMarks, answer_files, mark_class

EXAMPLES = """examples:
  quatlab mark sandwich ada.json
  quatlab mark week-1.toml handed-in --out marks.csv"""


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status: 2 if any file could not be marked."""
    parser = CommandParser("mark", "Mark homework from the answers that students typed.", EXAMPLES)
    parser.add_argument("lesson", metavar="ID|FILE", help="the lesson that was set")
    parser.add_argument("answers", nargs="+", metavar="ANSWERS", help="answers files, or folders of them")
    parser.add_argument("--out", type=Path, metavar="FILE", help="a .csv to write, for a gradebook")
    parser.add_argument("--json", action="store_true", help="print every mark and its feedback as JSON")
    options = parser.parse_intermixed_args(arguments)
    if options.out and options.out.suffix.lower() not in (".csv", ".txt", ""):
        raise InputError(f"--out: “{options.out}” should end in .csv.")

    lesson, _ = find_lesson(options.lesson)
    paths = [path for name in options.answers for path in _files_named(name)]
    marks = run_to_end(mark_class(lesson, paths))
    for note in marks.notes:
        print_note(note)
    for problem in marks.problems:
        print_note(f"Not marked. {problem}")
    if options.out and marks.students:
        save_gradebook(marks.gradebook_rows(), options.out)
    if options.json:
        print(json.dumps([_record(student) for student in marks.students]))
    elif marks.students:
        _print_report(marks)
    return 2 if marks.problems else 0


def _files_named(name: str) -> list[Path]:
    """A folder's files, or those that match a pattern, which Windows' shells leave as it is; or one file."""
    if os.path.isdir(name):  # noqa: PTH112 (Path's raises for a name that is too long)
        paths, notes = answer_files(Path(name))
        for note in notes:
            print_note(note)
        return paths
    matches = [] if os.path.exists(name) else sorted(glob.glob(name))  # noqa: PTH110, PTH207
    return [Path(match) for match in matches or [name]]


def _record(student: StudentMarks) -> dict[str, Any]:
    questions = [
        {"id": mark.step.id, "right": mark.verdict.is_right, "feedback": mark.feedback}
        for mark in student.marks
    ]
    return {"student": student.name, "score": student.score, "out_of": len(questions), "questions": questions}


def _print_report(marks: ClassMarks) -> None:
    for student in marks.students:
        print(f"{student.score:3} / {len(student.marks)}  {student.name}")
    for number, summary in enumerate(marks.summaries(), 1):
        print(f"\n{number}. {summary.title}: {summary.right_count} of {len(marks.students)} right")
        for reason, count in summary.mistakes:
            print(f"{count:5}  {reason}")
