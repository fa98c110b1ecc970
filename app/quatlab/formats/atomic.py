"""Writing a file so that a full disk or a kill leaves the old one whole."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO

from quatlab.errors import InputError, cause_of

MAX_LINKS = 40
_draft_numbers = count()


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """Open a temporary file that replaces `path` if the block ends without an error.

    A device, a pipe or an open descriptor such as /dev/stdout is written to directly, and never replaced.
    """
    target = Path(os.path.realpath(path))  # Write through a link, not over it.
    try:
        descriptor = descriptor_named(path)
        if descriptor is not None:
            # Opening it again would empty a file that the shell has opened to append to.
            with open(path, "wb", opener=lambda name, flags: os.dup(descriptor)) as file:
                yield file
        elif target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            with path.open("wb") as file:  # A read-only file refuses this.
                yield file
        else:
            with _replacing(target) as file:
                yield file
    except FileNotFoundError:
        raise InputError(f"Cannot write {path}: its folder does not exist.") from None
    except OSError as error:
        if isinstance(error, BrokenPipeError) and descriptor_named(path) is not None:
            raise  # As under `| head`, which needs no message.
        raise InputError(f"Cannot write {path}: {cause_of(error)}.") from None


def descriptor_named(path: Path) -> int | None:
    """The open file descriptor that a path such as /dev/stdout or /dev/fd/3 stands for, if any."""
    for _ in range(MAX_LINKS):
        folder = os.path.realpath(path.parent)
        if re.fullmatch(rf"/dev/fd|/proc/{os.getpid()}(/task/\d+)?/fd", folder) and path.name.isdecimal():
            return int(path.name)
        if not os.path.islink(path):  # noqa: PTH114 (Path's raises)
            return None
        path = folder / path.readlink()
    return None


@contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    draft = target.parent / f".quatlab-{os.getpid()}-{next(_draft_numbers)}.part"
    try:
        with draft.open("wb") as file:
            with suppress(OSError):  # The target may be new, and not every file system has permissions.
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
