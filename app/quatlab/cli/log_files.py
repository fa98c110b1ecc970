"""The files that `log` and `compare` read and write."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from quatlab.cli.arguments import run_with_progress
from quatlab.errors import InputError
from quatlab.formats.atomic import descriptor_named
from quatlab.formats.logs.headings import find_rotations, parse_heading
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.writing import TUM_HEADINGS
from quatlab.formats.text import open_for_reading
from quatlab.loaders.loader import Confidence, Loader, LoadOptions
from quatlab.loaders.registry import best_matches, load_in_steps_as, match_of_kind, probe
from quatlab.loaders.unread_kinds import UnreadFileError
from quatlab.recordings.log import Log

STANDARD_OUTPUT = 1
TABLE_SUFFIXES = (".csv", ".tsv")
MAX_HEADING_BYTES = 4096


@contextmanager
def input_file(path: Path) -> Iterator[Path]:
    """The path itself, or for "-" a temporary copy of standard input, because a log is read twice."""
    if str(path) != "-":
        yield path
        return
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("“-” reads standard input, but nothing is piped to it.")
    with TemporaryDirectory(prefix="quatlab-", ignore_cleanup_errors=True) as folder:
        copy = Path(folder, "standard input")
        with copy.open("wb") as file:
            shutil.copyfileobj(sys.stdin.buffer, file)
        yield copy


def read_with_progress(path: Path, options: LoadOptions) -> tuple[Log, Loader[Any] | None]:
    """Read a log. Also gives a loader of another kind that fits the file as well, if any."""
    file, rival = run_with_progress(load_in_steps_as(path, "log", options))
    return file.value, rival


def track_names(path: Path, overrides: LogOverrides) -> list[str]:
    loader = match_of_kind(probe(path, allow_python=True), "log").loader
    return loader.list_tracks(path, overrides) if loader.list_tracks else []


def writes_to_stdout(out: Path | None) -> bool:
    """Whether --out names standard output. A report must then go elsewhere, and not among the rows."""
    return out is not None and descriptor_named(out) == STANDARD_OUTPUT


def check_output(out: Path, inputs: list[Path], may_replace_log: bool = True) -> None:
    """Refuse an --out that would destroy something."""
    if out.exists() and any(path.exists() and out.samefile(path) for path in inputs):
        raise InputError("--out is the log itself, whose other columns would be lost: choose another name.")
    if descriptor_named(out) is None and out.is_file() and out.stat().st_size:
        contents = _other_contents(out)
        if not contents and not may_replace_log and _is_table_of_rotations(out):
            contents = "a log of orientations"
        if contents:
            raise InputError(f"--out: {out} holds {contents}, which would be lost: choose another name.")


def _other_contents(path: Path) -> str:
    """What an existing file holds, in words, if it is not a log or a table that a log may replace."""
    if path.suffix.lower() == ".py":
        return "a Python program"
    try:
        matches = probe(path)
    except UnreadFileError as error:
        return error.kind.name
    for loader, confidence in best_matches(matches):
        if not loader.is_table and confidence >= Confidence.POSSIBLE:
            return loader.description
    if path.suffix.lower() in TABLE_SUFFIXES or _is_table_of_rotations(path):
        return ""
    return "something other than a log"


def _is_table_of_rotations(path: Path) -> bool:
    """Whether a file begins as a written log does. The log reader alone would also accept prose."""
    with open_for_reading(path) as file:
        first, second = (file.readline(MAX_HEADING_BYTES).decode(errors="replace").strip() for _ in range(2))
    return TUM_HEADINGS in (first, second) or bool(find_rotations(list(map(parse_heading, first.split(",")))))
