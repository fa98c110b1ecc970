"""What a loader is."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

from quatlab.draw.models import NO_MESHES, MeshStore
from quatlab.formats.logs.layout import LogOverrides

Value = TypeVar("Value")


@dataclass(frozen=True)
class LoadedFile(Generic[Value]):
    """What a loader read from a file."""

    path: Path
    value: Value
    notes: tuple[str, ...] = ()  # Warnings for the user.
    meshes: MeshStore = NO_MESHES  # Those that the value names.
    overrides: LogOverrides = field(default_factory=LogOverrides)  # As it was asked to be read.


@dataclass(frozen=True)
class Loader(Generic[Value]):
    """One file format."""

    kind: str
    suffixes: tuple[str, ...]
    load: Callable[[Path, LogOverrides], Generator[float, None, LoadedFile[Value]]]
