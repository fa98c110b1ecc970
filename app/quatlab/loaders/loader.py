"""What a loader is."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.text import CP1252_FALLBACK, encoding_of

if TYPE_CHECKING:
    from quatlab.draw.models import MeshStore

Value = TypeVar("Value")


class Confidence(IntEnum):
    """How well a file fits a loader."""

    NONE = 0
    FALLBACK = 1  # It would refuse the file, but is the one to say why if no other fits.
    POSSIBLE = 2  # It could read the file, but nothing in the file says that this is right.
    LIKELY = 3  # The file has the names or the syntax of this format.
    STRONG = 4  # The file has something that only this format has.
    CERTAIN = 5  # The file's suffix or magic number belongs to this format alone.


@dataclass(frozen=True)
class FileStart:
    """The first bytes of a file, for loaders to probe."""

    path: Path
    data: bytes

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()

    @cached_property
    def text(self) -> str:
        """The bytes as text, with every line ending made a line feed. For a binary file it is nonsense."""
        text = self.data.decode(encoding_of(self.data), CP1252_FALLBACK)
        return text.replace("\r\n", "\n").replace("\r", "\n")


@dataclass(frozen=True)
class LoadOptions:
    """How to read a file. A loader ignores what does not apply to its kind."""

    overrides: LogOverrides = field(default_factory=LogOverrides)  # These also choose the track.
    keep_matrices: bool = False
    keep_positions: bool = True


@dataclass(frozen=True)
class LoadedFile(Generic[Value]):
    """What a loader read from a file."""

    path: Path
    value: Value
    notes: tuple[str, ...] = ()  # Warnings for the user.
    meshes: "MeshStore | None" = None  # Those that the value names.
    overrides: LogOverrides = field(default_factory=LogOverrides)  # As it was asked to be read.
    fingerprint: str = ""  # For a file that may be saved over later.


Loading = Generator[float, None, LoadedFile[Value]]  # It yields the fraction done.


@dataclass(frozen=True)
class Loader(Generic[Value]):
    """One file format. Its functions import what they need when called, so that commands start quickly."""

    kind: str  # What it gives: scene, model, lesson, rig, input, log or answers. Several may give one kind.
    description: str  # For sentences, such as "a log of orientations".
    suffixes: tuple[str, ...]  # For the Open dialog.
    probe: Callable[[FileStart], Confidence]  # It must be quick, and must not raise.
    load: Callable[[Path, LoadOptions], Loading[Value]]
    list_tracks: Callable[[Path, LogOverrides], list[str]] | None = None  # If a file may hold several.
    is_table: bool = False  # Whether it is a log in text, whose columns the user can choose.
    part_of: str = ""  # The kind of file that it reads one part of, as a joint's track is part of a model.
