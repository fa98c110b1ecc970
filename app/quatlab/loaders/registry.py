"""The one registry of loaders, which the window, the commands and Python all use."""

import os
from collections.abc import Generator
from pathlib import Path
from typing import Any, NamedTuple

from quatlab.errors import InputError
from quatlab.formats.progress import run_to_end
from quatlab.formats.text import open_for_reading
from quatlab.loaders import answers, scene, tables, toml_files, track_files
from quatlab.loaders.loader import Confidence, FileStart, LoadedFile, Loader, LoadOptions
from quatlab.loaders.unread_kinds import UnreadFileError, find_unread_kind

PROBED_BYTES = 2**16
BAG_INDEX = "metadata.yaml"  # A folder that has one is a ROS 2 bag.
# Of two that fit a file equally, a command takes the earlier.
LOADERS: list[Loader[Any]] = [
    scene.SCENE,
    tables.LOG,
    *track_files.LOADERS,
    tables.INPUT,
    toml_files.RIG,
    toml_files.LESSON,
    scene.MODEL,
    answers.ANSWERS,
]
SUFFIXES = tuple(dict.fromkeys(suffix for loader in LOADERS for suffix in loader.suffixes))


class Match(NamedTuple):
    """A loader, and how well a file fits it."""

    loader: Loader[Any]
    confidence: Confidence


def probe(path: Path, allow_python: bool = False) -> list[Match]:
    """Every loader with its confidence in a file, the best first.

    A file of a kind that no loader reads is refused by name, as is a .py file unless allowed.
    """
    if os.path.isfile(path / BAG_INDEX):  # noqa: PTH113 (pathlib's raises for a name that is too long.)
        path = path / BAG_INDEX
    with open_for_reading(path) as file:
        if path.suffix.lower() == ".py" and not allow_python:
            raise InputError(
                "Python is run only as a rig: use --camera, or “Open a rig” in the Camera workspace."
            )
        start = FileStart(path, file.read(PROBED_BYTES))
        unread_kind = None if track_files.is_bag(start) else find_unread_kind(start)
    if unread_kind:
        raise UnreadFileError(unread_kind, path.name)
    matches = [Match(loader, loader.probe(start)) for loader in LOADERS]
    return sorted(matches, key=lambda match: -match.confidence)


def best_matches(matches: list[Match]) -> list[Match]:
    """Those of `probe`'s matches that fit best. More than one means that the file is ambiguous."""
    best = matches[0]
    if best.confidence <= Confidence.FALLBACK:
        return [best]
    return [match for match in matches if match.confidence == best.confidence]


def match_of_kind(matches: list[Match], kind: str) -> Match:
    """The best of `probe`'s matches among the loaders of one kind."""
    return next(match for match in matches if match.loader.kind == kind)


def load_as(path: Path, kind: str, options: LoadOptions) -> tuple[LoadedFile[Any], Loader[Any] | None]:
    """Read a file as one kind. Also gives a loader of another kind that fits it at least as well, if any."""
    return run_to_end(load_in_steps_as(path, kind, options))


def load_in_steps_as(
    path: Path, kind: str, options: LoadOptions
) -> Generator[float, None, tuple[LoadedFile[Any], Loader[Any] | None]]:
    """`load_as`, yielding the fraction done."""
    matches = probe(path, allow_python=kind != "rig")  # Only a rig would be run.
    chosen = match_of_kind(matches, kind)
    rival = next(match for match in matches if match.loader.kind not in (kind, chosen.loader.part_of))
    try:
        file = yield from chosen.loader.load(path, options)
    except InputError as error:
        if rival.confidence > max(chosen.confidence, Confidence.POSSIBLE):
            raise InputError(f"{error} It looks like {rival.loader.description}.") from None
        raise
    fits_as_well = rival.confidence >= max(chosen.confidence, Confidence.POSSIBLE)
    return file, rival.loader if fits_as_well else None
