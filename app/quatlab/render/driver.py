"""The OpenGL driver's names and limits, and checks for its errors."""

from collections.abc import Iterator
from contextlib import contextmanager
from textwrap import shorten
from typing import Any

import moderngl

from quatlab.errors import MachineError

MAX_ERROR_FLAGS = 8  # A lost context can report an error for ever.


class GLError(MachineError):
    """The driver refused a call, a shader or a framebuffer."""

    def __init__(self, cause: str) -> None:
        self.cause = cause
        super().__init__(
            f"The graphics driver reported an error ({shorten(cause, 200)}). "
            "For a bug report, run “quatlab doctor”."
        )


def driver_info(gl: moderngl.Context) -> dict[str, Any]:
    """The driver's names and limits, by their GL_ names."""
    info = gl.info
    _pop_errors(gl)  # moderngl also asks for limits that a core profile need not have.
    return info


@contextmanager
def checking_errors(gl: moderngl.Context) -> Iterator[None]:
    """Raise a GLError if OpenGL has reported an error by the end of the block."""
    try:
        yield
    except moderngl.Error as error:
        _pop_errors(gl)
        raise GLError(str(error)) from error
    errors = _pop_errors(gl)
    if errors:
        raise GLError(", ".join(errors))


def _pop_errors(gl: moderngl.Context) -> list[str]:
    """Read and clear the error flags."""
    errors = set()
    for _ in range(MAX_ERROR_FLAGS):
        error = gl.error
        if error == "GL_NO_ERROR":
            break
        errors.add(error)
    return sorted(errors)
