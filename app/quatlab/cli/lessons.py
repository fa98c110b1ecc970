"""`quatlab lessons`: list the lessons that come with quatlab."""

import json

from quatlab.cli.arguments import CommandParser
from quatlab.lessons.loading import shipped_ids, shipped_lecture_ids, shipped_lesson


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    description = "List the lessons. “quatlab --lesson ID” opens one."
    parser = CommandParser("lessons", description, "example:\n  quatlab lessons --json")
    parser.add_argument("--json", action="store_true", help="print the list as JSON")
    options = parser.parse_args(arguments)

    lessons = [shipped_lesson(lesson_id) for lesson_id in (*shipped_ids(), *shipped_lecture_ids())]
    if options.json:
        records = [
            {
                "id": lesson.id,
                "title": lesson.title,
                "steps": len(lesson.steps),
                "summary": lesson.summary,
                "chapter": lesson.chapter,
                "step_ids": [step.id for step in lesson.steps],
            }
            for lesson in lessons
        ]
        print(json.dumps(records))
    else:
        for lesson in lessons:
            print(f"{lesson.id:17}{len(lesson.steps):2} steps  {lesson.title}: {lesson.summary}")
    return 0
