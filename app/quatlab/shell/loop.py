"""The window's loop. It sleeps whenever nothing changes."""

import ctypes
import sys
import time
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

# isort: off
from imgui_bundle import imgui  # Before glfw, so that both load the same GLFW library.
import glfw

# isort: on
from moderngl_window.context.base import BaseWindow

from quatlab.cameras.projection import Point
from quatlab.notation.limits import printable
from quatlab.pages.input import Gamepad
from quatlab.shell.files import ask_to_quit, offer_backups
from quatlab.shell.gamepad import read_gamepad
from quatlab.shell.glfw_backend import GlfwBackend
from quatlab.shell.interface import Interface
from quatlab.shell.window import glfw_handle, opened_window, overlap_area
from quatlab.ui.context import OpenRequest
from quatlab.workspaces.application import Application

FRAMES_AFTER_INPUT = 3  # ImGui needs a few to measure its widgets.
POLL_SECONDS = 0.1  # Between frames while waiting for a tooltip, a notice's end or the refined picture.
TOOLTIP_SECONDS = 1.0  # How long after the last input a tooltip may still appear.
MAX_SLEEP_SECONDS = 0.5  # Python notices Ctrl+C only between waits.
MIN_FRAME_SECONDS = 1 / 250  # For drivers that ignore vsync.
# A frame gives up the GIL in many calls to GLFW and numpy. While a job runs, it waits this long after each.
SWITCH_SECONDS = 0.0003
WAKING_FRAME_SECONDS = 1 / 60


def run(application: Application, files_to_open: Sequence[OpenRequest] = ()) -> None:
    """Show the application until its window is closed."""
    size = application.state.settings.window_size
    with opened_window(size) as window, closing(Loop(window, application)) as loop:
        loop.interface.ui.files_to_open += files_to_open
        loop.run()


class Loop:
    """Connects a GLFW window to the Interface, and draws a frame whenever one is needed."""

    def __init__(self, window: BaseWindow, application: Application) -> None:
        self._window = window
        self._application = application
        self._handle = glfw_handle(window)
        self._pending_frames = FRAMES_AFTER_INPUT
        self._last_input_time = time.perf_counter()
        self._last_frame_time = time.perf_counter()
        self._is_mouse_captured = False
        self._captured_position: Point | None = None
        self._was_presenting = False
        self._windowed_rect: tuple[int, int, int, int] | None = None  # Set while it fills the screen.
        self._is_drawing = False
        self._drawn_size = glfw.get_framebuffer_size(self._handle)
        self._title = ""
        self._install_callbacks()
        self._usual_switch_interval = sys.getswitchinterval()
        sys.setswitchinterval(SWITCH_SECONDS)
        flush = ctypes.cast(glfw.get_proc_address("glFlush"), ctypes.CFUNCTYPE(None))  # moderngl has none.
        self.interface = Interface(window.ctx, application, flush)
        if application.files.recovery:
            offer_backups(self.interface.ui, application)
        self._backend = GlfwBackend(ctypes.cast(self._handle, ctypes.c_void_p).value or 0)

    def run(self) -> None:
        """Draw frames until the user quits. If anything else ends the loop, unsaved work is backed up."""
        self._last_frame_time = time.perf_counter()
        try:
            while not self.interface.ui.consume_request("quit"):
                self._run_once()
        except BaseException:  # Ctrl+C and SIGTERM too.
            self._application.back_up()
            raise
        for files in self._application.all_files:
            if files.recovery:
                files.recovery.discard()

    def close(self) -> None:
        sys.setswitchinterval(self._usual_switch_interval)
        glfw.set_window_refresh_callback(self._handle, self.wake)
        self._backend.close()
        self.interface.close()

    def wake(self, *event: object) -> None:
        """Have the next few frames drawn. It serves as a callback for any event."""
        self._pending_frames = FRAMES_AFTER_INPUT
        self._last_input_time = time.perf_counter()

    def frame(self, dt: float) -> None:
        """Draw, show the result, and take in new events."""
        self.draw(dt)
        self._window.swap_buffers()

    def draw(self, dt: float) -> None:
        """Update everything, and draw it into the back buffer."""
        self._is_drawing = True  # Going full screen, or polling a system dialog, can call _on_refresh.
        try:
            with self._application.state.jobs.pausing():
                self._draw(dt)
        finally:
            self._is_drawing = False

    # Waiting

    def _run_once(self) -> None:
        slept = self._wait()
        self._handle_close_button()
        dt = self._time_step(slept)
        earliest_next_frame = self._last_frame_time + MIN_FRAME_SECONDS
        if self._is_visible():
            self.frame(dt)
        else:
            self._application.autosave()  # No frame will do it.
            if self.interface.dialogs.system.answered:
                glfw.restore_window(self._handle)  # Only a frame can act on the answer.
        time.sleep(max(0.0, earliest_next_frame - time.perf_counter()))

    def _wait(self) -> bool:
        """Wait until a frame is due. Says whether it slept."""
        if self._is_visible() and (self._pending_frames or self.interface.busy):
            return False
        self._pending_frames = 0
        has_gamepad = bool(self.interface.ui.gamepad.name)  # A gamepad raises no events.
        may_show_tooltip = time.perf_counter() - self._last_input_time < TOOLTIP_SECONDS
        if self.interface.needs_polling or has_gamepad or may_show_tooltip:
            glfw.wait_events_timeout(POLL_SECONDS)
        else:
            while not self._pending_frames:
                glfw.wait_events_timeout(MAX_SLEEP_SECONDS)
        return True

    def _time_step(self, slept: bool) -> float:
        """The seconds that the next frame stands for."""
        previous = self._last_frame_time
        self._last_frame_time = time.perf_counter()
        if slept:
            return WAKING_FRAME_SECONDS  # A key that was pressed just now was not held during the sleep.
        return self._last_frame_time - previous

    def _is_visible(self) -> bool:
        has_pixels = min(glfw.get_framebuffer_size(self._handle)) > 0
        return has_pixels and not glfw.get_window_attrib(self._handle, glfw.ICONIFIED)

    def _handle_close_button(self) -> None:
        if not glfw.window_should_close(self._handle):
            return
        glfw.set_window_should_close(self._handle, False)
        ui = self.interface.ui
        self.interface.dialogs.cancel_all()
        ask_to_quit(ui, self._application)
        if ui.dialog and not self._is_visible():
            glfw.restore_window(self._handle)

    # Events

    def _install_callbacks(self) -> None:
        """Listen to GLFW's events. ImGui's callbacks, installed after these, pass each event on to them."""
        for set_callback in (
            glfw.set_char_callback,
            glfw.set_cursor_pos_callback,
            glfw.set_mouse_button_callback,
            glfw.set_scroll_callback,
            glfw.set_window_close_callback,
        ):
            set_callback(self._handle, self.wake)
        for set_window_callback in (
            glfw.set_cursor_enter_callback,
            glfw.set_framebuffer_size_callback,
            glfw.set_window_iconify_callback,
            glfw.set_window_content_scale_callback,
        ):
            set_window_callback(self._handle, self._on_window_change)
        glfw.set_drop_callback(self._handle, self._on_drop)  # type: ignore[arg-type]
        glfw.set_window_refresh_callback(self._handle, self._on_refresh)
        glfw.set_key_callback(self._handle, self._on_key)
        glfw.set_window_focus_callback(self._handle, self._on_focus)

    def _on_window_change(self, *event: object) -> None:
        self.wake()
        self._backend.note_window_change()

    def _on_drop(self, window: object, paths: list[str]) -> None:
        self.wake()
        for path in paths:
            self.interface.ui.open_file(Path(path))

    def _on_refresh(self, window: object) -> None:
        """Draw at once if the size has changed. Windows and macOS block the loop until a resize is over."""
        self._on_window_change()
        if self._is_drawing or not self._is_visible():
            return
        if glfw.get_framebuffer_size(self._handle) != self._drawn_size:
            self.draw(self._time_step(slept=True))
            glfw.swap_buffers(self._handle)  # moderngl-window's also polls, which a callback may not do.

    def _on_key(self, window: object, code: int, scancode: int, action: int, modifiers: int) -> None:
        self.wake()
        if (code, action) == (glfw.KEY_F4, glfw.PRESS) and modifiers & glfw.MOD_ALT:
            glfw.set_window_should_close(self._handle, True)  # The window manager has let it through.
        if glfw.KEY_LEFT_SHIFT <= code <= glfw.KEY_RIGHT_SUPER:
            # A slow frame could take in both "Z down" and "Ctrl up", and miss Ctrl+Z. ImGui keeps the rest
            # of its queue for the next frame when one key changes twice, so tap a spare one.
            for down in (True, False):
                imgui.get_io().add_key_event(imgui.Key.f24, down)

    def _on_focus(self, window: object, focused: int) -> None:
        self._on_window_change()
        if not focused:
            self.interface.ui.lost_focus = True
            self._application.page.set_flying(False)

    # One frame

    def _draw(self, dt: float) -> None:
        io = imgui.get_io()
        self._pending_frames = max(0, self._pending_frames - 1)
        self._backend.new_frame()
        # On macOS this changes, though the window's size does not, on moving to or from a Retina screen.
        # ImGui knows it, and on X11 asking again is a round trip to the server.
        pixels = io.display_size * io.display_framebuffer_scale
        self._drawn_size = round(pixels.x), round(pixels.y)
        self._window.fbo.viewport = (0, 0, *self._drawn_size)
        screen_scale = glfw.get_window_content_scale(self._handle)[0] / (io.display_framebuffer_scale.x or 1)

        page = self._application.page
        wants_gamepad = page.camera.flying or page.always_steers
        self.interface.ui.gamepad = read_gamepad() if wants_gamepad else Gamepad()
        self.interface.frame(self._window.fbo, dt, screen_scale, self._captured_mouse_motion())

        self._set_mouse_captured(self._application.page.camera.flying)
        if self._wants_full_screen_toggled():
            self._toggle_full_screen()
        elif self._windowed_rect is None:
            self._application.state.settings.window_size = [
                round(side / screen_scale) for side in io.display_size
            ]
        title = self._application.files_of(self._application.page_name).title
        if title != self._title:
            self._title = title
            glfw.set_window_title(self._handle, printable(title))

    def _wants_full_screen_toggled(self) -> bool:
        """Whether the user asked for it, or has just begun or ended presenting."""
        presenting = self._application.state.presenting
        presenting_changed = presenting != self._was_presenting
        self._was_presenting = presenting
        if self.interface.ui.consume_request("full screen"):
            return True
        is_full_screen = self._windowed_rect is not None
        return presenting_changed and presenting != is_full_screen

    def _toggle_full_screen(self) -> None:
        """Fill the monitor that the window is on, or stop. moderngl-window would take the first monitor."""
        if rect := self._windowed_rect:
            glfw.set_window_monitor(self._handle, None, *rect, glfw.DONT_CARE)  # type: ignore[arg-type]
            self._windowed_rect = None
        elif monitors := glfw.get_monitors():
            rect = (*glfw.get_window_pos(self._handle), *glfw.get_window_size(self._handle))
            monitor = max(
                monitors, key=lambda monitor: overlap_area(rect, glfw.get_monitor_workarea(monitor))
            )
            mode = glfw.get_video_mode(monitor)
            glfw.set_window_attrib(self._handle, glfw.AUTO_ICONIFY, False)  # Notes may be on another screen.
            glfw.set_window_monitor(self._handle, monitor, 0, 0, *mode.size, mode.refresh_rate)
            self._windowed_rect = rect
        self._backend.note_window_change()
        self.interface.ui.full_screen = self._windowed_rect is not None
        glfw.swap_interval(self._window.vsync)  # Some drivers forget it.

    def _set_mouse_captured(self, captured: bool) -> None:
        if captured == self._is_mouse_captured:
            return
        self._is_mouse_captured = captured
        self._captured_position = None
        self._window.mouse_exclusivity = captured
        if glfw.raw_mouse_motion_supported():
            glfw.set_input_mode(self._handle, glfw.RAW_MOUSE_MOTION, captured)
        imgui.get_io().config_flags ^= imgui.ConfigFlags_.no_mouse

    def _captured_mouse_motion(self) -> Point:
        """The motion since the last frame, unrounded. Capturing moves the cursor, so that is left out."""
        if not self._is_mouse_captured:
            return 0.0, 0.0
        x, y = glfw.get_cursor_pos(self._handle)
        last_x, last_y = self._captured_position or (x, y)
        self._captured_position = x, y
        return x - last_x, y - last_y
