"""The file and the backup of something that the user builds: the scene, a lecture or homework."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

from quatlab.formats.fingerprints import fingerprint
from quatlab.state.app_state import AppState

if TYPE_CHECKING:
    from quatlab.formats.recovery import Recovery

BACKUP_SECONDS = 1.0

Work = TypeVar("Work")


class WorkFiles(ABC, Generic[Work]):
    """Saves the work, knows whether it has unsaved changes, and backs those up."""

    noun: str  # What it is, as in "Save the scene first?".
    suffix: str
    max_bytes: int

    def __init__(self, state: AppState, current: Callable[[], Work]) -> None:
        self._state = state
        self._current = current
        self.path: Path | None = None
        self.saved_document: Work | None = current()  # None if no file holds any version of it.
        self._fingerprint = ""  # Of the file, when it was last opened or saved here.
        self.recovery: Recovery | None = None  # Only a window keeps a backup.
        self._backed_up: Work | None = current()
        self._backup_failed = False
        self._backup_time = -BACKUP_SECONDS

    @abstractmethod
    def write(self, path: Path) -> None:
        """Write the work as it is now."""

    @abstractmethod
    def write_backup(self, path: Path, origin: dict[str, str]) -> None:
        """Write the work as JSON, with these keys too."""

    def warning(self) -> str:
        """A sentence on anything that the user should know of what was just saved."""
        return ""

    @property
    def suggested_name(self) -> str:
        return self.noun + self.suffix

    @property
    def unsaved(self) -> bool:
        return self._current() != self.saved_document

    @property
    def must_ask(self) -> bool:
        """Whether the user is asked before the work is discarded."""
        return self.unsaved

    @property
    def title(self) -> str:
        """The window's title: the file's name, with a star if it has unsaved changes."""
        if self.unsaved:
            return f"{self.path.name if self.path else 'Untitled'} * — quatlab"
        return f"{self.path.name} — quatlab" if self.path else "quatlab"

    def mark_opened(self, path: Path | None, file_fingerprint: str = "") -> None:
        """Note that the work has just been read from this file, or with None is a new one."""
        self.path = path
        self._fingerprint = file_fingerprint
        self.saved_document = self._current()

    def mark_recovered(self, backup: "Recovery") -> None:
        """Note that the work came from another window's backup, and delete that once it has its own."""
        self.saved_document = None
        self._backed_up = None
        if self.back_up():
            backup.discard()

    def is_changed_on_disk(self) -> bool:
        """Whether something else has changed the file since it was opened or saved here."""
        if self.path is None:
            return False
        on_disk = fingerprint(self.path, self.max_bytes)
        return bool(on_disk) and on_disk != self._fingerprint

    def save(self, path: Path) -> None:
        """Write the work, and make this its file."""
        self.write(path)
        self.mark_opened(path.absolute(), fingerprint(path, self.max_bytes))
        self._backed_up = self._current()
        self._state.add_recent_file(path)
        if self.recovery:
            self.recovery.discard()

    @property
    def backup_due(self) -> bool:
        """Whether the work has changed since the last attempt to back it up."""
        return self.recovery is not None and self._backed_up != self._current()

    def back_up_if_due(self, now: float | None) -> None:
        """Back up any changes, at most once every BACKUP_SECONDS; or with no time given, at once."""
        if now is not None and now - self._backup_time < BACKUP_SECONDS:
            return
        if self.backup_due:
            self._backup_time = now or self._backup_time
            self.back_up()

    def back_up(self) -> bool:
        """Back up unsaved changes now. Says whether they are safe."""
        if self.recovery is None:
            return False
        if not (self.backup_due or self._backup_failed):
            return True
        self._backed_up = self._current()
        self._backup_failed = False
        origin = {"original": str(self.path or ""), "original_sha256": self._fingerprint}
        if not self.unsaved:
            self.recovery.discard()
        elif not self.recovery.write(partial(self.write_backup, origin=origin)):
            self._backup_failed = True
            folder = self.recovery.path.parent
            self._state.messages.append(f"Unsaved work could not be backed up in {folder}.")
        return not self._backup_failed
