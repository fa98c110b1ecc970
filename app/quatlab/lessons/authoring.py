"""Adding a view of the lab to a lesson file, with no TOML to type."""

import re
from pathlib import Path

import tomli_w

from quatlab.errors import InputError
from quatlab.formats.atomic import atomic_write
from quatlab.formats.scenes import scene_record
from quatlab.formats.text import open_for_reading, read_text
from quatlab.lessons.lesson import Lesson
from quatlab.lessons.loading import MAX_BYTES, VERSION, read_lesson
from quatlab.lessons.markup import escaped
from quatlab.scene.saved import SavedScene


def append_step(path: Path, scene: SavedScene, title: str, text: str, answer: str) -> Lesson:
    """What is in the file stays as it was typed, comments and all. It is written only if it then loads."""
    before = tomli_w.dumps({"version": VERSION, "title": re.sub("[-_]", " ", path.stem[:80]).capitalize()})
    if path.exists():
        with open_for_reading(path) as file:
            before = read_text(file, MAX_BYTES)
    prose = {"title": title.strip() or "Untitled", "text": text, "answer": answer}
    step = tomli_w.dumps({key: escaped(words) for key, words in prose.items() if words.strip()})
    view = tomli_w.dumps({"step": {"scene": scene_record(scene, path.parent)}})
    after = f"{before.rstrip()}\n\n[[step]]\n{step}\n{view}"
    try:
        lesson = read_lesson(after, path.name, path.parent)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    with atomic_write(path) as file:
        file.write(after.encode())
    return lesson
