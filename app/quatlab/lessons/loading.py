"""Finding and loading lessons: those that come with quatlab, and TOML files."""

from collections.abc import Collection, Mapping, Sequence
from functools import cache
from importlib.resources import files
from itertools import chain, count
from pathlib import Path
from typing import Any

from quatlab.errors import InputError
from quatlab.formats.fields import Fields
from quatlab.formats.text import open_for_reading, read_text
from quatlab.lessons.lesson import Lesson, LessonStep
from quatlab.lessons.reading.checks import Shared
from quatlab.lessons.reading.step import StepReader
from quatlab.notation.limits import quoted

VERSION = 3  # It adds a step's "use", "notes" and "question".
MAX_BYTES = 4 * 2**20
MAX_STEPS = 200
MAX_TITLE_LENGTH = 80
MAX_ID_STEM_LENGTH = 35  # It leaves room for a number.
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
def shipped_lecture_ids() -> tuple[str, ...]:
    """The IDs of the lectures that come with quatlab. They borrow the lessons' steps."""
    folder = files("quatlab.assets") / "lectures"
    return tuple(sorted(file.name.removesuffix(".toml") for file in folder.iterdir()))


def is_shipped(lesson_id: str) -> bool:
    return lesson_id in shipped_ids() or lesson_id in shipped_lecture_ids()


@cache
def shipped_text(lesson_id: str) -> str:
    """The TOML of a lesson or lecture that comes with quatlab."""
    if lesson_id in shipped_ids():
        return (files("quatlab.assets") / "lessons" / shipped_ids()[lesson_id]).read_text("utf-8")
    return (files("quatlab.assets") / "lectures" / f"{lesson_id}.toml").read_text("utf-8")


@cache
def shipped_lesson(lesson_id: str) -> Lesson:
    """A lesson or lecture that comes with quatlab. The tests validate these, so loading does not."""
    return read_lesson(shipped_text(lesson_id), lesson_id, validate=False)


def shipped_chapters() -> dict[str, list[Lesson]]:
    """The lessons that come with quatlab, in order, under the titles of their chapters."""
    chapters: dict[str, list[Lesson]] = {}
    for lesson in map(shipped_lesson, shipped_ids()):
        chapters.setdefault(lesson.chapter, []).append(lesson)
    return chapters


def find_lesson(name: str) -> tuple[Lesson, Path | None]:
    """The lesson with this ID or path, and its path if it is the user's own file."""
    if is_shipped(name.lower()):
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
    shared = read_shared(fields, folder, validate)
    steps: list[LessonStep] = []
    ids = step_ids([table.values for table in fields.unchecked_tables("step", MAX_STEPS)])
    for step_fields, default_id in zip(fields.tables("step", MAX_STEPS), ids, strict=True):
        step = read_step(step_fields, shared, default_id)
        if any(other.id == step.id for other in steps):
            step_fields.refuse("id", f"An earlier step has the id {quoted(step.id)} too.")
        steps.append(step)
    if not steps:
        fields.refuse_unknown_keys()
        fields.refuse("step", "A lesson needs at least one [[step]].")
    lesson = read_top(fields, name, tuple(steps))
    fields.refuse_unknown_keys()
    return lesson


def read_top(fields: Fields, name: str, steps: tuple[LessonStep, ...]) -> Lesson:
    """Read the keys of a file's top table, and make a lesson of them and its steps."""
    cover = round(fields.number("cover", (1, len(steps)), 1)) - 1
    title = fields.text("title", Path(name).stem, MAX_TITLE_LENGTH)
    summary = fields.text("summary", "")
    chapter = fields.text("chapter", "", MAX_TITLE_LENGTH)
    return Lesson(name, title, summary, steps, cover, chapter)


def read_shared(fields: Fields, folder: Path, validate: bool) -> Shared:
    """Read what a file's steps share, from its top table."""
    return Shared(fields.version(VERSION), fields.table("let"), fields.table("symbols"), folder, validate)


def read_step(fields: Fields, shared: Shared, default_id: str) -> LessonStep:
    """Read one step. With `use`, it has the keys of a shipped step wherever it gives none of its own."""
    if fields.has("use"):
        try:
            values, source = borrowed_step(fields.text("use"))
        except InputError as error:
            fields.refuse("use", str(error))
        is_changed = bool(fields.values.keys() - {"use", "id", "notes"})
        shared = read_shared(source, shared.folder, shared.validate and is_changed)
        fields.add_defaults(values)
    return StepReader(fields, shared).read(default_id)


def borrowed_step(reference: str) -> tuple[dict[str, Any], Fields]:
    """The keys, but for its id, of the shipped step "LESSON/STEP_ID"; and the top table of its lesson."""
    lesson_id, _, step_id = (part.strip() for part in reference.lower().partition("/"))
    if lesson_id not in shipped_ids():
        raise InputError(
            f"{quoted(reference)} must be like “order/two-books”, with a lesson that “quatlab lessons” lists."
        )
    source = _shipped_fields(lesson_id)
    steps = {step["id"]: step for step in source.values["step"]}
    if step_id not in steps:
        raise InputError(f"{lesson_id} has no step {quoted(step_id)}: it has {', '.join(steps)}.")
    return {key: value for key, value in steps[step_id].items() if key != "id"}, source


@cache
def _shipped_fields(lesson_id: str) -> Fields:
    return Fields(Fields.from_toml(shipped_text(lesson_id)).values)


def step_ids(tables: Sequence[Mapping[str, Any]]) -> list[str]:
    """Each step's id: its own; or else that of the step which it borrows; or else its number."""
    taken = {str(table["id"]) for table in tables if "id" in table}
    ids = []
    for number, table in enumerate(tables, 1):
        if "id" in table:
            ids.append(str(table["id"]))
        elif "use" in table:
            ids.append(unused_id(str(table["use"]).rpartition("/")[2].strip().lower(), taken))
        else:
            ids.append(str(number))
        taken.add(ids[-1])
    return ids


def unused_id(wanted: str, taken: Collection[str]) -> str:
    """An id, with a number after it if it is taken."""
    candidates = chain([wanted], (f"{wanted[:MAX_ID_STEM_LENGTH]}-{number}" for number in count(2)))
    return next(candidate for candidate in candidates if candidate not in taken)
