"""Doing a job's work in another process, where its long calls cannot hold the GIL and stall the window."""

import pickle
import subprocess
import sys
from collections.abc import Callable, Generator
from contextlib import redirect_stdout, suppress
from typing import IO, Any, TypeVar, cast

from quatlab.errors import InputError

Result = TypeVar("Result")


def in_child_process(
    work: Callable[..., Generator[float, None, Result]], *arguments: Any
) -> Generator[float, None, Result]:
    """Run a module's generator in a new Python, and pass on its progress, its result or its InputError.

    If the child cannot start or ends in any other way, the work is done in this process instead.
    """
    if sys.executable and not getattr(sys, "frozen", False):  # A frozen program is no interpreter.
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            return cast(Result, (yield from _follow_child(pickle.dumps((work, arguments)))))
    return (yield from work(*arguments))


def _follow_child(request: bytes) -> Generator[float, None, object]:
    with subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],  # -P: nothing is imported from the user's folder.
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as child:
        try:
            with cast(IO[bytes], child.stdin) as stdin:
                stdin.write(request)
            while isinstance(message := pickle.load(cast(IO[bytes], child.stdout)), float):
                yield message
        finally:
            child.kill()
    if isinstance(message, InputError):
        raise message
    (result,) = message
    return result


def _serve() -> None:
    """Write each fraction as a float, and then an InputError or a tuple of the result."""
    output = sys.stdout.buffer

    def send(message: object) -> None:
        pickle.dump(message, output, pickle.HIGHEST_PROTOCOL)
        output.flush()

    work, arguments = pickle.load(sys.stdin.buffer)
    steps = work(*arguments)
    try:
        with redirect_stdout(sys.stderr):
            while True:
                send(float(next(steps)))
    except StopIteration as stop:
        send((stop.value,))
    except InputError as error:
        send(error)


if __name__ == "__main__":
    _serve()
