"""The loader of a student's answers."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.loaders.loader import Confidence, FileStart, LoadedFile, Loader, Loading, LoadOptions

if TYPE_CHECKING:
    from quatlab.formats.answers import Answers


def _probe(start: FileStart) -> Confidence:
    has_keys = all(re.search(rf'"{key}"\s*:', start.text) for key in ("student", "answers"))
    return Confidence.CERTAIN if has_keys and start.text.lstrip().startswith("{") else Confidence.NONE


def _load(path: Path, options: LoadOptions) -> Loading["Answers"]:
    from quatlab.formats.answers import MAX_BYTES, load_answers
    from quatlab.formats.fingerprints import fingerprint

    yield 0.0
    contents = fingerprint(path, MAX_BYTES)
    return LoadedFile(path, load_answers(path), fingerprint=contents)


ANSWERS = Loader("answers", "a student's answers", (".json",), _probe, _load)
