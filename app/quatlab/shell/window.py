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

DEFAULT_SIZE = (1440, 860)
MIN_SIDE = 320
MAX_SCREEN_FRACTION = 0.94  # Leaves room for the window's frame.


@contextmanager
def opened_window(size: Sequence[int]) -> Iterator[BaseWindow]:
    """Open a window, and destroy it afterwards. An empty size stands for the default."""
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
        raise _no_display_error()
    size = remembered_size or DEFAULT_SIZE
    if monitor := glfw.get_primary_monitor():
        size = _fit_to_monitor(size, monitor)
    for hint in (glfw.X11_CLASS_NAME, glfw.X11_INSTANCE_NAME, glfw.WAYLAND_APP_ID):
        glfw.window_hint_string(hint, "quatlab")
    try:
        window_class = moderngl_window.get_local_window_cls("glfw")
        window = window_class(title="quatlab", size=(size[0], size[1]), gl_version=(3, 3), vsync=True)
    except Exception:  # moderngl and its window raise several kinds, down to a bare Exception.
        glfw.terminate()
        raise no_opengl_error() from None
    window.exit_key = None
    window.fullscreen_key = None
    with (files("quatlab.assets") / "icon.png").open("rb") as icon:
        small_icon: Any = Image.open(icon).resize((64, 64), Image.Resampling.BOX)
        glfw.set_window_icon(glfw_handle(window), 1, [small_icon])
    return window


def _fit_to_monitor(size: Sequence[int], monitor: Any) -> list[int]:
    """A size in points, reduced to fit a monitor's work area."""
    _, _, *work_area = glfw.get_monitor_workarea(monitor)
    scale = _units_per_point(monitor)
    max_size = [int(MAX_SCREEN_FRACTION * side / scale) for side in work_area]
    return [max(MIN_SIDE, min(side, max_side)) for side, max_side in zip(size, max_size, strict=True)]


def _no_display_error() -> MachineError:
    """The error that says why GLFW could not start."""
    advice = "“quatlab render --out picture.png” needs none."
    has_display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if sys.platform.startswith("linux") and not has_display:
        return NoDisplayError(f"There is no display for a window; {advice}")
    _, description = glfw.get_error()
    cause = os.fsdecode(description or "no reason was given")
    return MachineError(f"The display cannot be opened ({cause}); {advice}")


def glfw_handle(window: BaseWindow) -> Any:
    """GLFW's own handle for a moderngl-window window."""
    return window._window  # type: ignore[attr-defined]


def _require_one_glfw() -> None:
    """Refuse to go on if glfw and ImGui have loaded different copies of GLFW: ImGui would crash."""
    native_module = sys.modules["imgui_bundle._imgui_bundle"].__file__
    try:
        # Windows finds a loaded library by its name. Elsewhere, a look-up also searches dependencies.
        imgui_init = ctypes.CDLL("glfw3.dll" if sys.platform == "win32" else native_module).glfwInit
    except (OSError, AttributeError):
        return  # There is nothing to compare with.
    glfw_init = glfw.library.glfw.glfwInit  # type: ignore[attr-defined]
    if ctypes.cast(imgui_init, ctypes.c_void_p).value != ctypes.cast(glfw_init, ctypes.c_void_p).value:
        raise MachineError(
            "glfw and imgui_bundle have loaded different copies of GLFW: "
            "unset PYGLFW_LIBRARY, and import imgui_bundle before glfw."
        )


def _units_per_point(monitor: Any) -> float:
    """How many of GLFW's screen units make a point.

    Windows and X11 measure windows in pixels. macOS and Wayland have scaled them already.
    """
    if sys.platform == "darwin" or glfw.get_platform() == glfw.PLATFORM_WAYLAND:
        return 1.0
    return glfw.get_monitor_content_scale(monitor)[0] or 1.0


def overlap_area(first: Sequence[int], second: Sequence[int]) -> int:
    """The area shared by two rectangles, each given as x, y, width and height."""
    first_x, first_y, first_width, first_height = first
    second_x, second_y, second_width, second_height = second
    width = min(first_x + first_width, second_x + second_width) - max(first_x, second_x)
    height = min(first_y + first_height, second_y + second_height) - max(first_y, second_y)
    return max(0, width) * max(0, height)
