"""Writing a file so that a full disk or a kill leaves the old one whole."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from quatlab.errors import InputError


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    real = Path(os.path.realpath(path))  # Write through a link, not over it.
    draft = real.parent / f".quatlab-{os.getpid()}.part"
    try:
        if real.exists() and not (real.is_file() and os.access(real, os.W_OK)):
            with path.open("wb") as file:  # A device must not be replaced, and a read-only file refuses.
                yield file
            return
        with draft.open("wb") as file:
            if real.exists():
                with suppress(OSError):  # Not every file system has permissions.
                    shutil.copymode(real, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(real)
    except OSError as error:
        missing = isinstance(error, FileNotFoundError)
        cause = "its folder does not exist" if missing else (error.strerror or str(error)).lower()
        raise InputError(f"Cannot write {path}: {cause}.") from None
    finally:
        with suppress(OSError):
            draft.unlink()
