"""The `quatlab` command. Each subcommand is one module, which imports the heavy parts only when run."""

import codecs
import errno
import gc
import os
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import cast

from quatlab.cli.arguments import print_note
from quatlab.errors import InputError, MachineError

COMMANDS = ("render", "doctor", "convert", "calc", "diagnose", "replay", "lessons", "log", "shortcut")
PLAIN = {"←": "<-", "→": "->", "−": "-", "“": '"', "”": '"', "…": "...", "°": " deg", "±": "+-", "π": "pi"}


def _in_plain_letters(error: UnicodeError) -> tuple[str, int]:
    """For a console or pipe that lacks them, as on Windows."""
    failed = cast(UnicodeEncodeError, error)
    return "".join(PLAIN.get(each, "?") for each in failed.object[failed.start : failed.end]), failed.end


codecs.register_error("quatlab-plain", _in_plain_letters)


@contextmanager
def collector_paused() -> Iterator[None]:
    """What is imported lives for good, so the garbage collector need not look at it, now or later."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    command = words.pop(0) if words and words[0] in COMMANDS else "view"
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="quatlab-plain")
    try:
        status: int = import_module(f"quatlab.cli.{command}").run(words)
        if sys.stdout:  # pythonw has none.
            sys.stdout.flush()
    except (InputError, MachineError) as error:
        print_note(str(error))
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        return 1
    except OSError as error:
        if not _is_closed_pipe(error):
            raise
        # As under `| head`. Python's last flush must not complain either.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return status


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports a write to a closed pipe as an invalid argument, with no file's name."""
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return error.filename is None and stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return isinstance(error, BrokenPipeError)
