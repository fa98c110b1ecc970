"""Noticing that a file has been saved."""

from pathlib import Path
from typing import NamedTuple


class _Signature(NamedTuple):
    modified_ns: int
    size: int
    inode: int


class FileWatcher:
    """Polls one file for changes."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._last_signature = self._signature()

    def changed(self) -> bool:
        """Whether the file has changed since this last said so.

        A missing or empty file does not count, because many editors leave it so half way through a save.
        """
        signature = self._signature()
        if signature is None or signature == self._last_signature:
            return False
        self._last_signature = signature
        return True

    def _signature(self) -> _Signature | None:
        try:
            status = self.path.stat()
        except OSError:
            return None
        if status.st_size == 0:
            return None
        return _Signature(status.st_mtime_ns, status.st_size, status.st_ino)
