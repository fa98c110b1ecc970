"""The document's file and its backup."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.formats.fingerprints import fingerprint
from quatlab.formats.scenes import MAX_FILE_BYTES, save_scene
from quatlab.scene.document import Document
from quatlab.scene.saved import SavedScene
from quatlab.state.app_state import AppState

if TYPE_CHECKING:
    from quatlab.formats.recovery import Recovery

BACKUP_SECONDS = 1.0


class DocumentFiles:
    """Saves the scene, knows whether it has unsaved changes, and backs those up."""

    def __init__(self, state: AppState, current_scene: Callable[[], SavedScene]) -> None:
        self._state = state
        self._current_scene = current_scene
        self.path: Path | None = None
        self.saved_document: Document | None = state.document  # None if no file holds any version of it.
        self._fingerprint = ""  # Of the file, when it was last opened or saved here.
        self.recovery: Recovery | None = None  # Only a window keeps a backup.
        self._backed_up: Document | None = state.document
        self._backup_failed = False
        self._backup_time = -BACKUP_SECONDS

    @property
    def unsaved(self) -> bool:
        return self._state.document != self.saved_document

    @property
    def title(self) -> str:
        """The window's title: the file's name, with a star if it has unsaved changes."""
        if self.unsaved:
            return f"{self.path.name if self.path else 'Untitled'} * — quatlab"
        return f"{self.path.name} — quatlab" if self.path else "quatlab"

    def mark_opened(self, path: Path | None, file_fingerprint: str = "") -> None:
        """Note that the document has just been read from this file, or with None is a new one."""
        self.path = path
        self._fingerprint = file_fingerprint
        self.saved_document = self._state.document

    def mark_recovered(self, backup: "Recovery") -> None:
        """Note that the document came from another window's backup, and delete that once it has its own."""
        self.saved_document = None
        self._backed_up = None
        if self.back_up():
            backup.discard()

    def is_changed_on_disk(self) -> bool:
        """Whether something else has changed the file since it was opened or saved here."""
        if self.path is None:
            return False
        on_disk = fingerprint(self.path, MAX_FILE_BYTES)
        return bool(on_disk) and on_disk != self._fingerprint

    def save(self, path: Path) -> None:
        """Write the scene, and make this its file."""
        save_scene(self._current_scene(), path)
        self.mark_opened(path.absolute(), fingerprint(path, MAX_FILE_BYTES))
        self._backed_up = self._state.document
        self._state.add_recent_file(path)
        if self.recovery:
            self.recovery.discard()

    @property
    def backup_due(self) -> bool:
        """Whether the document has changed since the last attempt to back it up."""
        return self.recovery is not None and self._backed_up != self._state.document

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
        self._backed_up = self._state.document
        self._backup_failed = False
        if not self.unsaved:
            self.recovery.discard()
        elif not self.recovery.write(self._current_scene(), self.path, self._fingerprint):
            self._backup_failed = True
            folder = self.recovery.path.parent
            self._state.messages.append(f"Unsaved work could not be backed up in {folder}.")
        return not self._backup_failed
