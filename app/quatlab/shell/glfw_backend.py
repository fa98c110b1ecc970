"""Starts ImGui's frames in a GLFW window."""

import time

from imgui_bundle import imgui

MIN_DELTA_SECONDS = 1e-5  # ImGui refuses zero.


class GlfwBackend:
    """Calls ImGui's GLFW back end at the start of a frame, but only when it has something to do.

    The back end asks for the sizes of the window and of every monitor, and sets the cursor's shape. On X11
    that is many round trips to the server. Mouse and key events do not need it: they come by callback.
    """

    def __init__(self, window_address: int) -> None:
        imgui.backends.glfw_init_for_opengl(window_address, True)
        self._has_window_changed = True
        self._cursor: tuple[int, int] | None = None  # Its shape, and the flags that say if it is captured.
        self._last_time = time.perf_counter()

    def note_window_change(self) -> None:
        """Have the next frame ask about the window again."""
        self._has_window_changed = True

    def new_frame(self) -> None:
        """Bring ImGui's display size and time step, and the cursor's shape, up to date."""
        io = imgui.get_io()
        cursor = imgui.get_mouse_cursor(), io.config_flags
        if self._has_window_changed or cursor != self._cursor:
            self._has_window_changed = False
            self._cursor = cursor
            imgui.backends.glfw_new_frame()
        now = time.perf_counter()
        io.delta_time = max(now - self._last_time, MIN_DELTA_SECONDS)
        self._last_time = now

    def close(self) -> None:
        imgui.backends.glfw_shutdown()
