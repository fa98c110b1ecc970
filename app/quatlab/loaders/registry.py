"""The loaders, and the choice between them."""

import re
from collections.abc import Generator
from pathlib import Path
from typing import Any, NamedTuple

from quatlab.cameras.pose import MOVE_INPUTS
from quatlab.errors import InputError
from quatlab.formats import meshes
from quatlab.formats.camera_input import load_input
from quatlab.formats.logs.layout import LogOverrides
from quatlab.formats.logs.reading import load_log_in_steps
from quatlab.formats.rigs import load_rig
from quatlab.formats.scenes import load_scene
from quatlab.formats.text import CP1252_FALLBACK, encoding_of, open_for_reading
from quatlab.lessons.loading import load_lesson
from quatlab.loaders.loader import LoadedFile, Loader
from quatlab.scene.document import Document

Loading = Generator[float, None, LoadedFile[Any]]


def _scene(path: Path, overrides: LogOverrides) -> Loading:
    yield from ()
    scene = load_scene(path)
    store, problems = meshes.load_meshes_of(scene.document)
    return LoadedFile(path, scene, tuple(problems), store)


def _model(path: Path, overrides: LogOverrides) -> Loading:
    yield from ()
    objects, store = meshes.load_model(path)
    return LoadedFile(path, Document(tuple(objects)), meshes=store)


def _lesson(path: Path, overrides: LogOverrides) -> Loading:
    yield from ()
    return LoadedFile(path, load_lesson(path))


def _rig(path: Path, overrides: LogOverrides) -> Loading:
    yield from ()
    return LoadedFile(path, load_rig(path))


def _input(path: Path, overrides: LogOverrides) -> Loading:
    yield from ()
    recording, notes = load_input(path)
    return LoadedFile(path, recording, tuple(notes))


def _log(path: Path, overrides: LogOverrides) -> Loading:
    log = yield from load_log_in_steps(path, overrides)
    return LoadedFile(path, log, overrides=overrides)


LOADERS: dict[str, Loader[Any]] = {
    "scene": Loader("scene", (".json",), _scene),
    "log": Loader("log", (".csv", ".tsv", ".txt", ".yaml", ".yml", ".log", ".jsonl"), _log),
    "input": Loader("input", (), _input),
    "lesson": Loader("lesson", (".toml",), _lesson),
    "rig": Loader("rig", (), _rig),
    "model": Loader("model", meshes.SUFFIXES, _model),
}
SUFFIXES = tuple(dict.fromkeys(suffix for loader in LOADERS.values() for suffix in loader.suffixes))


class Match(NamedTuple):
    loader: Loader[Any]


def identify(path: Path) -> list[Match]:
    """The loaders that fit a file."""
    return [Match(LOADERS[_kind_of(path)])]


def _kind_of(path: Path) -> str:
    suffix = path.suffix.lower()
    with open_for_reading(path) as file:
        if suffix == ".py":
            raise InputError(
                "Python is run only as a rig: use --camera, or “Open a rig” in the Camera workspace."
            )
        start = file.read(2**16)
    text = start.decode(encoding_of(start), CP1252_FALLBACK).lower()
    if suffix in meshes.SUFFIXES:
        return "model"
    if suffix == ".toml":
        return "rig" if re.search(r"^\s*(\[\[rule\]\]|base\s*=)", text, re.MULTILINE) else "lesson"
    if re.search(r'"(version|objects)"\s*:', text) or (
        suffix == ".json" and not re.match(r"\s*\{.*\}\s*\n\s*\{", text)
    ):
        return "scene"
    for words in (set(re.findall("[a-z]+", line)) for line in text.splitlines()[:20]):
        if "seconds" in words and (
            words & set(MOVE_INPUTS) or (words & {"yaw", "pitch"} and not words >= {"yaw", "pitch", "roll"})
        ):
            return "input"
    return "log"
