"""The window's loop. It sleeps whenever nothing changes."""

import ctypes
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
from quatlab.pages.input import Gamepad
from quatlab.shell.file_dialog import printable
from quatlab.shell.files import ask_to_quit, ask_to_recover
from quatlab.shell.interface import Interface
from quatlab.shell.window import handle_of, opened_window, overlap
from quatlab.ui.context import OpenRequest
from quatlab.workspaces.application import Application

FRAMES_AFTER_INPUT = 3  # ImGui needs a few to measure and settle.
TICK = 0.1  # Between frames while waiting for a tooltip, a notice's end or the refined picture.
LINGER = 1.0  # How long after the last input a tooltip may still appear.
NAP = 0.5  # Python notices Ctrl+C only between waits.
SHORTEST_FRAME = 1 / 250  # For drivers that ignore vsync.


def run(application: Application, files_to_open: Sequence[OpenRequest] = ()) -> None:
    """Show the application until its window is closed."""
    size = application.state.settings.window_size
    with opened_window(size) as window, closing(Loop(window, application)) as loop:
        loop.interface.ui.files_to_open += files_to_open
        loop.run()


def gamepad_of(axes: Sequence[float], buttons: Sequence[int], name: str) -> Gamepad:
    """Triggers rest at -1."""
    return Gamepad(
        left=(axes[glfw.GAMEPAD_AXIS_LEFT_X], axes[glfw.GAMEPAD_AXIS_LEFT_Y]),
        right=(axes[glfw.GAMEPAD_AXIS_RIGHT_X], axes[glfw.GAMEPAD_AXIS_RIGHT_Y]),
        lift=(axes[glfw.GAMEPAD_AXIS_RIGHT_TRIGGER] - axes[glfw.GAMEPAD_AXIS_LEFT_TRIGGER]) / 2,
        roll=buttons[glfw.GAMEPAD_BUTTON_LEFT_BUMPER] - buttons[glfw.GAMEPAD_BUTTON_RIGHT_BUMPER],
        name=name,
    )


class Loop:
    def __init__(self, window: BaseWindow, application: Application) -> None:
        self._window, self._application = window, application
        self._handle = handle_of(window)
        self._frames_owed, self._last_input = FRAMES_AFTER_INPUT, time.perf_counter()
        self._captured_at: Point | None = None
        self._capturing = self._presenting = False
        self._windowed_place: tuple[int, int, int, int] | None = None  # While it fills the screen.
        self._last_frame = time.perf_counter()
        self._drawing = False
        self._drawn_size = glfw.get_framebuffer_size(self._handle)
        self._listen()
        flush = ctypes.cast(glfw.get_proc_address("glFlush"), ctypes.CFUNCTYPE(None))  # moderngl has none.
        self.interface, self._title = Interface(window.ctx, application, flush), ""
        recovery = application.files.recovery
        if recovery and (backup := recovery.left_behind()):
            ask_to_recover(self.interface.ui, application, backup)
        imgui.backends.glfw_init_for_opengl(ctypes.cast(self._handle, ctypes.c_void_p).value or 0, True)

    def run(self) -> None:
        self._last_frame = time.perf_counter()
        try:
            while not self.interface.ui.consume_request("quit"):
                slept = self._wait()
                self._heed_close_button()
                dt = self._time_step(slept)
                due = self._last_frame + SHORTEST_FRAME
                if self._visible():
                    self.frame(dt)
                else:
                    self._application.update_in_background(dt)
                    if self.interface.dialogs.system.answered:
                        glfw.restore_window(self._handle)  # Only a frame can act on the answer.
                time.sleep(max(0.0, due - time.perf_counter()))
            if recovery := self._application.files.recovery:
                recovery.discard()
        except BaseException:  # Ctrl+C too.
            self._application.files.back_up()
            raise

    def close(self) -> None:
        glfw.set_window_refresh_callback(self._handle, self.wake)
        imgui.backends.glfw_shutdown()
        self.interface.close()

    def _time_step(self, slept: bool) -> float:
        """The seconds that the next frame stands for."""
        before = self._last_frame
        self._last_frame = time.perf_counter()
        if slept and not self._application.works_in_background:
            return 1 / 60  # Time spent asleep is not time that a key, pressed just now, was held.
        return self._last_frame - before

    def _refresh(self, window: object) -> None:
        """Draw at once if the size has changed. Windows and macOS block the loop until a resize is over."""
        self.wake()
        if self._drawing or not self._visible():
            return
        if glfw.get_framebuffer_size(self._handle) != self._drawn_size:
            self.draw(self._time_step(slept=True))
            glfw.swap_buffers(self._handle)  # moderngl-window's also polls, which a callback may not do.

    def _heed_close_button(self) -> None:
        if glfw.window_should_close(self._handle):
            glfw.set_window_should_close(self._handle, False)
            ui = self.interface.ui
            self.interface.dialogs.cancel_all()
            ask_to_quit(ui, self._application)
            if ui.dialog and not self._visible():
                glfw.restore_window(self._handle)

    def wake(self, *event: object) -> None:
        self._frames_owed, self._last_input = FRAMES_AFTER_INPUT, time.perf_counter()

    def _listen(self) -> None:
        """ImGui's callbacks, installed after these, pass each event on to them."""
        wake = self.wake

        def focus(window: object, focused: int) -> None:
            wake()
            if not focused:
                self.interface.ui.lost_focus = True
                self._application.page.set_flying(False)

        def key(window: object, code: int, scancode: int, action: int, modifiers: int) -> None:
            wake()
            if (code, action) == (glfw.KEY_F4, glfw.PRESS) and modifiers & glfw.MOD_ALT:
                glfw.set_window_should_close(self._handle, True)  # The window manager has let it through.
            if glfw.KEY_LEFT_SHIFT <= code <= glfw.KEY_RIGHT_SUPER:
                # A slow frame could take in both "Z down" and "Ctrl up", and miss Ctrl+Z. ImGui keeps
                # the rest of its queue for the next frame when one key changes twice, so tap a spare one.
                for down in (True, False):
                    imgui.get_io().add_key_event(imgui.Key.f24, down)

        events = "char cursor_pos cursor_enter mouse_button scroll framebuffer_size"
        for event in (*events.split(), "window_iconify", "window_close", "window_content_scale"):
            getattr(glfw, f"set_{event}_callback")(self._handle, wake)

        def drop(window: object, paths: list[str]) -> None:
            wake()
            for path in paths:
                self.interface.ui.open_file(Path(path))

        glfw.set_drop_callback(self._handle, drop)  # type: ignore[arg-type]
        glfw.set_window_refresh_callback(self._handle, self._refresh)
        glfw.set_key_callback(self._handle, key)
        glfw.set_window_focus_callback(self._handle, focus)

    def _visible(self) -> bool:
        return min(glfw.get_framebuffer_size(self._handle)) > 0 and not glfw.get_window_attrib(
            self._handle, glfw.ICONIFIED
        )

    def _wait(self) -> bool:
        """Until a frame is due. Says whether it slept."""
        if self._visible() and (self._frames_owed or self.interface.busy):
            return False
        self._frames_owed = 0
        # A gamepad raises no events, so it has to be looked at now and then.
        if (
            self.interface.needs_polling
            or self.interface.ui.gamepad.name
            or time.perf_counter() - self._last_input < LINGER
        ):
            glfw.wait_events_timeout(TICK)
        else:
            while not self._frames_owed:
                glfw.wait_events_timeout(NAP)
        return True

    def frame(self, dt: float) -> None:
        """Draw, show the result, and take in new events."""
        self.draw(dt)
        self._window.swap_buffers()

    def draw(self, dt: float) -> None:
        """Update everything, and draw it into the back buffer."""
        self._drawing = True  # Going full screen, or asking after a system dialog, can call _refresh.
        try:
            self._draw(dt)
        finally:
            self._drawing = False

    def _draw(self, dt: float) -> None:
        window, io = self._window, imgui.get_io()
        self._frames_owed = max(0, self._frames_owed - 1)
        imgui.backends.glfw_new_frame()
        # On macOS this changes, though the window's size does not, on moving to or from a Retina screen.
        self._drawn_size = glfw.get_framebuffer_size(self._handle)
        window.fbo.viewport = (0, 0, *self._drawn_size)
        screen_scale = glfw.get_window_content_scale(self._handle)[0] / (io.display_framebuffer_scale.x or 1)
        self.interface.ui.gamepad = self._gamepad()
        self.interface.frame(window.fbo, dt, screen_scale, self._mouse_motion())
        self._capture(self._application.page.camera.flying)
        presenting, was_presenting = self._application.state.presenting, self._presenting
        self._presenting = presenting
        full_screen = self._windowed_place is not None
        if self.interface.ui.consume_request("full screen") or presenting not in (
            was_presenting,
            full_screen,
        ):
            self._toggle_full_screen()
        elif not full_screen:
            self._application.state.settings.window_size = [
                round(side / screen_scale) for side in io.display_size
            ]
        if self._title != (title := self._application.files.title):
            self._title = title
            glfw.set_window_title(self._handle, printable(title))

    def _toggle_full_screen(self) -> None:
        """On the monitor that the window is on, which may be a projector; moderngl-window takes the first."""
        if place := self._windowed_place:
            glfw.set_window_monitor(self._handle, None, *place, glfw.DONT_CARE)  # type: ignore[arg-type]
            self._windowed_place = None
        elif monitors := glfw.get_monitors():
            place = (*glfw.get_window_pos(self._handle), *glfw.get_window_size(self._handle))
            monitor = max(monitors, key=lambda each: overlap(place, glfw.get_monitor_workarea(each)))
            mode = glfw.get_video_mode(monitor)
            glfw.set_window_attrib(self._handle, glfw.AUTO_ICONIFY, False)  # Notes may be on another screen.
            glfw.set_window_monitor(self._handle, monitor, 0, 0, *mode.size, mode.refresh_rate)
            self._windowed_place = place
        self.interface.ui.full_screen = self._windowed_place is not None
        glfw.swap_interval(self._window.vsync)  # Some drivers forget it.

    def _capture(self, wanted: bool) -> None:
        if wanted == self._capturing:
            return
        self._capturing, self._captured_at = wanted, None
        self._window.mouse_exclusivity = wanted
        if glfw.raw_mouse_motion_supported():
            glfw.set_input_mode(self._handle, glfw.RAW_MOUSE_MOTION, wanted)
        imgui.get_io().config_flags ^= imgui.ConfigFlags_.no_mouse

    def _gamepad(self) -> Gamepad:
        """The first whose layout GLFW knows. It is asked only while flying: asking may start a search."""
        page = self._application.page
        if not (page.camera.flying or page.always_steers):
            return Gamepad()
        for index in range(glfw.JOYSTICK_LAST + 1):
            if glfw.joystick_is_gamepad(index) and (state := glfw.get_gamepad_state(index)):
                return gamepad_of(state.axes, state.buttons, glfw.get_gamepad_name(index) or "unnamed")
        return Gamepad()

    def _mouse_motion(self) -> Point:
        """Read from GLFW itself, unrounded. Capturing moves the cursor, so counting starts a frame later."""
        if not self._capturing:
            return 0.0, 0.0
        x, y = glfw.get_cursor_pos(self._handle)
        (last_x, last_y), self._captured_at = self._captured_at or (x, y), (x, y)
        return x - last_x, y - last_y
