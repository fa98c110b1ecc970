"""The command as a process: its standard streams, its signals and its garbage collector."""

import codecs
import errno
import gc
import os
import signal
import stat
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import cast

from quatlab.cli.arguments import print_note
from quatlab.errors import cause_of

ASCII_FALLBACK = "quatlab-ascii"
ASCII_SUBSTITUTES = {
    "←": "<-",
    "→": "->",
    "−": "-",
    "“": '"',
    "”": '"',
    "…": "...",
    "°": " deg",
    "±": "+-",
    "π": "pi",
}
RETRY_SECONDS = 0.05
TERMINATING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


class _Terminated(BaseException):
    """A signal has asked the process to end."""


def prepare_output() -> None:
    """Let the output streams print our symbols in ASCII if their encoding lacks them, as on Windows."""
    codecs.register_error(ASCII_FALLBACK, _as_ascii)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=ASCII_FALLBACK)


def _as_ascii(error: UnicodeError) -> tuple[str, int]:
    failure = cast(UnicodeEncodeError, error)
    characters = failure.object[failure.start : failure.end]
    return "".join(ASCII_SUBSTITUTES.get(character, "?") for character in characters), failure.end


def report_system_error(error: OSError) -> None:
    """Say in one sentence what the system refused. A closed pipe, as under `| head`, needs no word."""
    cause = cause_of(error)
    if error.filename is not None:
        print_note(f"Cannot use {error.filename}: {cause}.")
        return
    # Files of our own report their errors by name, which leaves the standard streams.
    if not _is_closed_pipe(error):
        with suppress(OSError):
            print_note(f"Cannot write the output: {cause}.")
    for descriptor in (1, 2):  # Python's last flush must not fail again.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), descriptor)


def _is_closed_pipe(error: OSError) -> bool:
    if sys.platform == "win32" and error.errno == errno.EINVAL:  # So Windows reports it.
        return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return isinstance(error, BrokenPipeError)


@contextmanager
def cleaning_up_on_termination() -> Iterator[None]:
    """On SIGTERM or SIGHUP, unwind as on Ctrl+C, and only then end by that signal.

    Temporary files are then removed, and the window's unsaved work is backed up.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handled = [number for number in TERMINATING_SIGNALS if signal.getsignal(number) == signal.SIG_DFL]
    received: list[int] = []
    is_unwinding = False
    previous_hook = sys.unraisablehook

    def unwind(number: int, frame: object) -> None:
        nonlocal is_unwinding
        received.append(number)
        if not is_unwinding:  # A second signal must not interrupt the cleaning up.
            is_unwinding = True
            raise _Terminated

    def retry_if_swallowed(unraisable: "sys.UnraisableHookArgs") -> None:
        """An exception cannot leave a GLFW callback or a destructor, so signal again in a moment."""
        nonlocal is_unwinding
        if unraisable.exc_type is not _Terminated:
            previous_hook(unraisable)
            return
        threading.Timer(RETRY_SECONDS, signal.raise_signal, [received[0]]).start()
        is_unwinding = False

    sys.unraisablehook = retry_if_swallowed
    for number in handled:
        signal.signal(number, unwind)
    try:
        yield
    finally:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
        sys.unraisablehook = previous_hook
        if received:
            signal.raise_signal(received[0])


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector while importing. What is imported stays, so it is never scanned."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
