"""`quatlab quiz`: print a lesson's questions, with one student's own numbers."""

import json

from quatlab.cli.arguments import CommandParser
from quatlab.errors import InputError, errors_prefixed_with
from quatlab.formats.answers import checked_name
from quatlab.lessons.lesson import LessonStep
from quatlab.lessons.loading import find_lesson
from quatlab.lessons.questions.homework import check_has_questions
from quatlab.lessons.questions.showing import question_text
from quatlab.lessons.questions.variants import draw_variant
from quatlab.lessons.questions.writing import answer_text
from quatlab.notation.limits import quoted

EXAMPLES = """examples:
  quatlab quiz sandwich --student "Ada Lovelace"
  quatlab quiz week-1.toml --student "Ada Lovelace" --key --json"""


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    parser = CommandParser("quiz", "Print a lesson's questions, with one student's own numbers.", EXAMPLES)
    parser.add_argument("lesson", metavar="ID|FILE", help="a lesson: “quatlab lessons” lists them")
    parser.add_argument("--student", required=True, metavar="NAME", help="the name that chooses the numbers")
    parser.add_argument("--key", action="store_true", help="print the right answers too")
    parser.add_argument("--json", action="store_true", help="print a list as JSON")
    options = parser.parse_args(arguments)

    with errors_prefixed_with("--student"):
        name = checked_name(options.student)
    lesson, _ = find_lesson(options.lesson)
    check_has_questions(lesson)
    records = [_record(step, name, options.key) for step in lesson.question_steps]
    if options.json:
        print(json.dumps(records))
        return 0
    for number, record in enumerate(records, 1):
        if number > 1:
            print()
        print(f"{number}. ({record['id']}) {record['question']}")
        if options.key:
            print(f"Answer: {record['answer']}")
    return 0


def _record(step: LessonStep, name: str, with_key: bool) -> dict[str, str]:
    variant = draw_variant(step, name)
    try:
        record = {"id": step.id, "question": question_text(variant)}
    except ValueError as error:
        raise InputError(f"Question {quoted(step.id)} fails with this student's numbers. {error}") from None
    if with_key:
        record["answer"] = answer_text(variant, variant.key)
    return record
