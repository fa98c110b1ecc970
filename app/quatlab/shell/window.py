"""Opening the window, and measuring the screens that it may be on."""

import ctypes
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.resources import files
from typing import Any

# isort: off
import imgui_bundle  # noqa: F401 (before glfw, so that both load the same GLFW library)
import glfw

# isort: on
import moderngl_window
from moderngl_window.context.base import BaseWindow
from PIL import Image

from quatlab.errors import MachineError, NoDisplayError
from quatlab.render.offscreen import no_opengl_error

FIRST_SIZE = (1440, 860)


@contextmanager
def opened_window(size: Sequence[int]) -> Iterator[BaseWindow]:
    with warnings.catch_warnings():
        # GLFW warns of what a desktop lacks, such as window icons on Wayland or text on the clipboard.
        warnings.simplefilter("ignore", glfw.GLFWError)
        window = open_window(size)
        try:
            yield window
        finally:
            window.destroy()


def open_window(remembered_size: Sequence[int]) -> BaseWindow:
    """A window with an OpenGL 3.3 core context, no larger than the screen."""
    _require_one_glfw()
    if not glfw.init():
        raise _why_no_display()
    size = remembered_size or FIRST_SIZE
    if monitor := glfw.get_primary_monitor():
        room, scale = glfw.get_monitor_workarea(monitor)[2:], _points_to_units(monitor)
        size = [
            max(320, min(wanted, int(0.94 * most / scale))) for wanted, most in zip(size, room, strict=True)
        ]
    for hint in (glfw.X11_CLASS_NAME, glfw.X11_INSTANCE_NAME, glfw.WAYLAND_APP_ID):
        glfw.window_hint_string(hint, "quatlab")
    try:
        window_class = moderngl_window.get_local_window_cls("glfw")
        window = window_class(title="quatlab", size=(size[0], size[1]), gl_version=(3, 3), vsync=True)
    except Exception:  # moderngl and its window raise several kinds, down to a bare Exception.
        glfw.terminate()
        raise no_opengl_error() from None
    window.exit_key = window.fullscreen_key = None
    with (files("quatlab.assets") / "icon.png").open("rb") as icon:
        small: Any = Image.open(icon).resize((64, 64), Image.Resampling.BOX)
        glfw.set_window_icon(handle_of(window), 1, [small])
    return window


def _why_no_display() -> MachineError:
    advice = "“quatlab render --out picture.png” needs none."
    if sys.platform.startswith("linux") and not (
        os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    ):
        return NoDisplayError(f"There is no display for a window; {advice}")
    cause = os.fsdecode(glfw.get_error()[1] or "no reason was given")
    return MachineError(f"The display cannot be opened ({cause}); {advice}")


def handle_of(window: BaseWindow) -> Any:
    """GLFW's own handle."""
    return window._window  # type: ignore[attr-defined]


def _require_one_glfw() -> None:
    """Refuse to go on if glfw and ImGui have loaded different copies of GLFW: ImGui would crash."""
    native_module = sys.modules["imgui_bundle._imgui_bundle"].__file__
    try:
        # Windows finds a loaded library by its name. Elsewhere, a look-up also searches dependencies.
        imguis = ctypes.CDLL("glfw3.dll" if sys.platform == "win32" else native_module).glfwInit
    except (OSError, AttributeError):
        return  # There is nothing to compare with.
    ours = glfw.library.glfw.glfwInit  # type: ignore[attr-defined]
    if ctypes.cast(imguis, ctypes.c_void_p).value != ctypes.cast(ours, ctypes.c_void_p).value:
        raise MachineError(
            "glfw and imgui_bundle have loaded different copies of GLFW: "
            "unset PYGLFW_LIBRARY, and import imgui_bundle before glfw."
        )


def _points_to_units(monitor: Any) -> float:
    """Windows and X11 measure windows in pixels. macOS and Wayland have scaled them already."""
    in_pixels = sys.platform != "darwin" and glfw.get_platform() != glfw.PLATFORM_WAYLAND
    return (glfw.get_monitor_content_scale(monitor)[0] or 1.0) if in_pixels else 1.0


def overlap(first: Sequence[int], second: Sequence[int]) -> int:
    """The area shared by two boxes, each a corner and a size."""
    width, height = (
        max(0, min(first[n] + first[n + 2], second[n] + second[n + 2]) - max(first[n], second[n]))
        for n in (0, 1)
    )
    return width * height
