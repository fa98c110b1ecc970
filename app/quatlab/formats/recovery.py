"""A backup of unsaved work, which outlives a crash."""

import uuid
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from quatlab.errors import InputError
from quatlab.formats.scenes import load_scene_fields, read_scene, save_scene
from quatlab.formats.settings import settings_path
from quatlab.scene.saved import SavedScene

if TYPE_CHECKING:
    from filelock import BaseFileLock


class Backup(NamedTuple):
    """What a recovery file holds."""

    scene: SavedScene
    original: Path | None  # The scene's own file, if it had one.
    fingerprint: str  # Of that file when the scene was read from it, or "" if that is not known.


class Recovery:
    """One window's recovery file. The window holds a lock on it for as long as it runs."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or settings_path().with_name("recovery") / f"{uuid.uuid4().hex}.json"

    @cached_property
    def _lock(self) -> "BaseFileLock":
        from filelock import FileLock  # Slow to import, and most launches find nothing to lock.

        return FileLock(self.path.with_suffix(".lock"), blocking=False)

    @classmethod
    def left_behind(cls) -> "Recovery | None":
        """The newest recovery file whose window has gone. It is locked, so that no other window offers it."""
        with suppress(OSError):
            for path in sorted(cls().path.parent.glob("*.json"), key=lambda path: -path.stat().st_mtime):
                with suppress(TimeoutError):
                    recovery = cls(path)
                    recovery._lock.acquire()
                    return recovery
        return None

    def write(self, scene: SavedScene, original: Path | None, fingerprint: str = "") -> bool:
        """Write the backup. Says whether that worked."""
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.is_locked:
                self._lock.acquire()
            save_scene(scene, self.path, original=str(original or ""), original_sha256=fingerprint)
        except (InputError, OSError):
            return False
        return True

    def read(self) -> Backup:
        fields = load_scene_fields(self.path)
        original = fields.text("original", "")
        fingerprint = fields.text("original_sha256", "")
        return Backup(read_scene(fields, self.path.parent), Path(original) if original else None, fingerprint)

    def discard(self) -> None:
        """Delete the backup, and release its lock."""
        with suppress(OSError):
            self.path.unlink(missing_ok=True)
            self._lock.release(force=True)
            self.path.with_suffix(".lock").unlink(missing_ok=True)
