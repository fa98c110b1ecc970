"""An OpenGL context that needs no display."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import moderngl
import moderngl_window
from moderngl_window.context.base import BaseWindow

from quatlab.errors import InputError, MachineError
from quatlab.render.driver import checking_errors, driver_info


def no_opengl_error() -> MachineError:
    """The error to raise when no context can be made, with advice for this platform."""
    if sys.platform.startswith("linux"):
        advice = (
            "install your GPU's driver or Mesa (Debian, Ubuntu: apt install libgl1 libegl1 libgl1-mesa-dri)"
        )
    else:
        advice = "install or update your graphics driver"
    return MachineError(f"OpenGL 3.3 is not available: {advice}.")


@contextmanager
def offscreen_context(size: tuple[int, int] = (1, 1)) -> Iterator[moderngl.Context]:
    """A context that can draw pictures of this size. An OpenGL error in it ends as a GLError."""
    window = _open_headless_window()
    try:
        # Leaving the context unbinds it. While EGL's is bound, opening a window kills the process.
        with window.ctx, checking_errors(window.ctx):
            max_side = driver_info(window.ctx)["GL_MAX_RENDERBUFFER_SIZE"]
            if max(size) > max_side:
                raise InputError(f"This OpenGL driver draws at most {max_side} pixels a side.")
            yield window.ctx
    finally:
        window.destroy()


def _open_headless_window() -> BaseWindow:
    """Open a headless window on the first back end that works.

    EGL needs no display, but only Linux has it. Elsewhere the default, None, makes a hidden context.
    """
    backends: list[str | None] = [None]
    if sys.platform.startswith("linux"):
        # With no DISPLAY, glcontext's X11 back end would try :0, which may be someone else's.
        backends = ["egl", None] if os.environ.get("DISPLAY") else ["egl"]
    for backend in backends:
        with suppress(Exception):  # glcontext raises nothing more exact.
            window_class = moderngl_window.get_local_window_cls("headless")
            return window_class(size=(16, 16), gl_version=(3, 3), backend=backend)
    raise no_opengl_error()
