"""`quatlab lessons`: list them."""

import json

from quatlab.cli.arguments import CommandParser
from quatlab.lessons.loading import shipped_ids, shipped_lesson


def run(words: list[str]) -> int:
    parser = CommandParser(
        "lessons", "List the lessons. “quatlab --lesson ID” opens one.", "example:\n  quatlab lessons --json"
    )
    parser.add_argument("--json", action="store_true", help="print the list as JSON")
    lessons = map(shipped_lesson, shipped_ids())
    if parser.parse_args(words).json:
        print(
            json.dumps(
                [
                    {"id": each.id, "title": each.title, "steps": len(each.steps), "summary": each.summary}
                    for each in lessons
                ]
            )
        )
        return 0
    for lesson in lessons:
        print(f"{lesson.id:15}{len(lesson.steps)} steps  {lesson.title}: {lesson.summary}")
    return 0
