"""Finding and loading lessons: those that come with quatlab, and TOML files."""

from functools import cache
from importlib.resources import files
from pathlib import Path

from quatlab.errors import InputError
from quatlab.formats.fields import Fields
from quatlab.formats.text import open_for_reading, read_text
from quatlab.lessons.lesson import Lesson, LessonStep
from quatlab.lessons.reading.checks import Shared
from quatlab.lessons.reading.step import StepReader
from quatlab.notation.limits import quoted

VERSION = 2
MAX_BYTES = 4 * 2**20
MAX_STEPS = 200
MAX_TITLE_LENGTH = 80
MAX_FILE_NAME_LENGTH = 255  # Asking whether a longer name is a file can raise an error.
WORKING_FOLDER = Path()


@cache
def shipped_ids() -> dict[str, str]:
    """The ID of each lesson that comes with quatlab, with its file's name, in order.

    A file's name is a number, which gives the order, then a hyphen and the ID.
    """
    folder = files("quatlab.assets") / "lessons"
    names = sorted(file.name for file in folder.iterdir() if file.name.endswith(".toml"))
    return {name.removesuffix(".toml").partition("-")[2]: name for name in names}


@cache
def shipped_lesson(lesson_id: str) -> Lesson:
    """One of the lessons that come with quatlab. The tests validate these, so loading does not."""
    file = files("quatlab.assets") / "lessons" / shipped_ids()[lesson_id]
    return read_lesson(file.read_text("utf-8"), lesson_id, validate=False)


def shipped_chapters() -> dict[str, list[Lesson]]:
    """The lessons that come with quatlab, in order, under the titles of their chapters."""
    chapters: dict[str, list[Lesson]] = {}
    for lesson in map(shipped_lesson, shipped_ids()):
        chapters.setdefault(lesson.chapter, []).append(lesson)
    return chapters


def find_lesson(name: str) -> tuple[Lesson, Path | None]:
    """The lesson with this ID or path, and its path if it is the user's own file."""
    if name.lower() in shipped_ids():
        return shipped_lesson(name.lower()), None
    if name.lower().endswith(".toml") or Path(name[:MAX_FILE_NAME_LENGTH]).is_file():
        return load_lesson(Path(name)), Path(name)
    raise InputError(f"{quoted(name)} is not a lesson: “quatlab lessons” lists them, or give a .toml file.")


def load_lesson(path: Path) -> Lesson:
    """Read and validate a lesson file."""
    with open_for_reading(path) as file:
        return read_lesson(read_text(file, MAX_BYTES), path.name, path.parent)


def read_lesson(text: str, name: str, folder: Path = WORKING_FOLDER, validate: bool = True) -> Lesson:
    """Read a lesson from TOML. Paths in its scenes are relative to `folder`.

    With `validate`, each expression is evaluated and each visual is drawn once, so that a mistake is named
    by its step and key.
    """
    fields = Fields.from_toml(text)
    shared = Shared(fields.version(VERSION), fields.table("let"), fields.table("symbols"), folder, validate)
    steps: list[LessonStep] = []
    for number, step_fields in enumerate(fields.tables("step", MAX_STEPS), 1):
        step = StepReader(step_fields, shared).read(default_id=str(number))
        if any(other.id == step.id for other in steps):
            step_fields.refuse("id", f"An earlier step has the id {quoted(step.id)} too.")
        steps.append(step)
    if not steps:
        fields.refuse_unknown_keys()
        fields.refuse("step", "A lesson needs at least one [[step]].")
    cover = round(fields.number("cover", (1, len(steps)), 1)) - 1
    title = fields.text("title", Path(name).stem, MAX_TITLE_LENGTH)
    summary = fields.text("summary", "")
    chapter = fields.text("chapter", "", MAX_TITLE_LENGTH)
    fields.refuse_unknown_keys()
    return Lesson(name, title, summary, tuple(steps), cover, chapter)
