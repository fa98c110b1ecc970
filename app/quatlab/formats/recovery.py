"""A copy of unsaved work, which outlives a crash. A lock shows whether its window is still running."""

import uuid
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.errors import InputError
from quatlab.formats.scenes import load_scene_fields, read_scene, save_scene
from quatlab.formats.settings import settings_path
from quatlab.scene.saved import SavedScene

if TYPE_CHECKING:
    from filelock import BaseFileLock


class Recovery:
    def __init__(self, path: Path | None = None) -> None:
        self.path = path or settings_path().with_name("recovery") / f"{uuid.uuid4().hex}.json"

    @cached_property
    def _lock(self) -> "BaseFileLock":
        from filelock import FileLock  # Slow to import, and most launches find nothing to lock.

        return FileLock(self.path.with_suffix(".lock"), blocking=False)

    @classmethod
    def left_behind(cls) -> "Recovery | None":
        """The newest copy whose window has gone. Finding it claims it."""
        with suppress(OSError):
            for path in sorted(cls().path.parent.glob("*.json"), key=lambda path: -path.stat().st_mtime):
                with suppress(TimeoutError):
                    found = cls(path)
                    found._lock.acquire()
                    return found
        return None

    def write(self, scene: SavedScene, original: Path | None) -> bool:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.is_locked:
                self._lock.acquire()
            save_scene(scene, self.path, original=str(original or ""))
        except (InputError, OSError):
            return False
        return True

    def read(self) -> tuple[SavedScene, Path | None]:
        fields = load_scene_fields(self.path)
        original = fields.text("original", "")
        return read_scene(fields, self.path.parent), Path(original) if original else None

    def discard(self) -> None:
        with suppress(OSError):
            self.path.unlink(missing_ok=True)
            self._lock.release(force=True)
            self.path.with_suffix(".lock").unlink(missing_ok=True)
