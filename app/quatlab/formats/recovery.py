"""A backup of unsaved work, which outlives a crash."""

import json
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from quatlab.errors import InputError
from quatlab.formats.atomic import atomic_write
from quatlab.formats.fields import Fields
from quatlab.formats.scenes import load_scene_fields, read_scene
from quatlab.formats.settings import settings_path
from quatlab.scene.saved import SavedScene

if TYPE_CHECKING:
    from filelock import BaseFileLock

RECORD_VERSION = 1


class Backup(NamedTuple):
    """What a scene's recovery file holds."""

    scene: SavedScene
    original: Path | None  # The scene's own file, if it had one.
    fingerprint: str  # Of that file when the scene was read from it, or "" if that is not known.


class Recovery:
    """One window's recovery file. The window holds a lock on it for as long as it runs."""

    def __init__(self, path: Path | None = None, page_name: str = "") -> None:
        self.page_name = page_name  # Of the page whose own work it holds, or empty for the scene.
        self.path = path or _folder() / page_name / f"{uuid.uuid4().hex}.json"

    @cached_property
    def _lock(self) -> "BaseFileLock":
        from filelock import FileLock  # Slow to import, and most launches find nothing to lock.

        return FileLock(self.path.with_suffix(".lock"), blocking=False)

    @classmethod
    def left_behind(cls, page_name: str = "") -> "Recovery | None":
        """The newest recovery file whose window has gone. It is locked, so that no other window offers it."""
        with suppress(OSError):
            for path in sorted(
                (_folder() / page_name).glob("*.json"), key=lambda path: -path.stat().st_mtime
            ):
                with suppress(TimeoutError):
                    recovery = cls(path, page_name)
                    recovery._lock.acquire()
                    return recovery
        return None

    def write(self, save: Callable[[Path], None]) -> bool:
        """Have the backup written by a function. Says whether that worked."""
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.is_locked:
                self._lock.acquire()
            save(self.path)
        except (InputError, OSError):
            return False
        return True

    def read(self) -> Backup:
        """Read the backup of a scene."""
        fields = load_scene_fields(self.path)
        origin = read_origin(fields)
        return Backup(read_scene(fields, self.path.parent), *origin)

    def read_record(self) -> Fields:
        """Read a backup that `save_record` wrote."""
        fields = load_scene_fields(self.path)
        fields.version(RECORD_VERSION)
        return fields

    def discard(self) -> None:
        """Delete the backup, and release its lock."""
        with suppress(OSError):
            self.path.unlink(missing_ok=True)
            self._lock.release(force=True)
            self.path.with_suffix(".lock").unlink(missing_ok=True)


def save_record(record: dict[str, Any], path: Path) -> None:
    """Write the backup of a page's own work."""
    with atomic_write(path) as file:
        file.write(json.dumps({"version": RECORD_VERSION} | record).encode())


def read_origin(fields: Fields) -> tuple[Path | None, str]:
    """The file that a backup's work came from, if any, and that file's fingerprint at the time."""
    original = fields.text("original", "")
    return Path(original) if original else None, fields.text("original_sha256", "")


def _folder() -> Path:
    return settings_path().with_name("recovery")
