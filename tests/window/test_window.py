"""The program in a real window, driven by a real pointer and keyboard."""

import signal
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from PIL import ImageChops

from quatlab.formats.settings import load_settings, settings_path
from tests.commands import assert_one_sentence
from tests.window.desktop import PANEL_RGB, eventually


def test_drag_undo_and_copy(desktop):
    initial = "wxyz 0.6 0 0.8 0"
    desktop.launch("--rotation", initial)
    desktop.xdotool(
        "mousemove --window WINDOW 393 385", "mousedown 1", "mousemove_relative 60 0", "mouseup 1"
    )
    eventually(lambda: desktop.copied() not in ("", initial))
    desktop.xdotool("key ctrl+z")
    eventually(lambda: desktop.copied() == initial)
    desktop.quit()


def test_a_chord_that_ends_within_one_slow_frame_still_counts(desktop):
    desktop.launch("--rotation", "wxyz 0.6 0 0.8 0")
    desktop.xdotool("key r")
    eventually(lambda: desktop.copied() == "wxyz 1 0 0 0")
    desktop.xdotool("keydown ctrl")
    desktop.program.send_signal(signal.SIGSTOP)
    desktop.xdotool("keydown z", "keyup ctrl", "keyup z")
    desktop.program.send_signal(signal.SIGCONT)
    eventually(lambda: desktop.copied() == "wxyz 0.6 0 0.8 0")


def test_fps_mode_looks_with_the_mouse_and_escape_leaves_only_the_mode(desktop):
    desktop.launch("--camera", "fps")
    before = desktop.screen()

    def changed_pixel_count():
        return np.count_nonzero(ImageChops.difference(before, desktop.screen()).convert("L"))

    for _ in range(4):
        desktop.xdotool("mousemove_relative 40 0")
    eventually(lambda: changed_pixel_count() > 74_000)
    desktop.xdotool("key Escape", "key r")
    eventually(lambda: desktop.copied() == "wxyz 1 0 0 0")
    desktop.quit()


def test_it_survives_minimising_and_shrinking_and_remembers_its_size(desktop):
    desktop.launch()
    desktop.xdotool("windowminimize --sync WINDOW", "windowactivate --sync WINDOW", "windowsize WINDOW 1 1")
    desktop.xdotool("windowsize WINDOW 1024 640", "key r")
    eventually(lambda: desktop.copied() == "wxyz 1 0 0 0")
    desktop.quit()
    settings = load_settings(settings_path())
    assert settings.window_size == [1024, 640]


def test_it_goes_to_sleep_and_wakes(desktop):
    desktop.launch()
    cpu_times = []

    def is_asleep():
        """Whether it has used no processor time over the last ten calls."""
        user, system = Path(f"/proc/{desktop.program.pid}/stat").read_text().split()[13:15]
        cpu_times.append((user, system))
        return len(cpu_times) > 10 and cpu_times[-1] == cpu_times[-10]

    eventually(is_asleep)
    desktop.xdotool("key r")
    eventually(lambda: desktop.copied() == "wxyz 1 0 0 0")
    desktop.quit()


def test_unsaved_work_comes_back_after_a_kill(desktop):
    desktop.launch()
    desktop.xdotool("key r")
    eventually(lambda: "*" in desktop.title() and list(settings_path().parent.glob("recovery/*.json")))
    desktop.program.kill()
    desktop.program.wait()
    desktop.launch()
    desktop.xdotool("key Return")
    eventually(lambda: desktop.copied() == "wxyz 1 0 0 0")
    desktop.quit()
    assert not list(settings_path().parent.glob("recovery/*.json"))


def test_sigterm_backs_up_the_scene_and_saves_the_settings_and_d_keeps_the_backup(desktop):
    desktop.launch()
    desktop.xdotool("key n", "key r")  # N switches snapping on.
    eventually(lambda: "*" in desktop.title())
    desktop.program.terminate()
    assert desktop.program.wait(30) == -signal.SIGTERM
    assert load_settings(settings_path()).snap
    desktop.launch()
    desktop.xdotool("sleep 0.5", "key d", "sleep 0.2", "key Return")
    eventually(lambda: desktop.copied() == "wxyz 1 0 0 0")


def test_it_follows_a_pipe_that_is_still_open_when_it_quits(desktop):
    desktop.launch("-")
    print("xyzw 0.6 0 0 0.8", file=desktop.program.stdin, flush=True)
    eventually(lambda: desktop.copied() == "wxyz 0.8 0.6 0 0")
    desktop.xdotool("key ctrl+q")
    assert desktop.program.wait(30) == 0


def test_show_can_be_called_twice(desktop):
    program = "from quatlab import show; show('1 0 0 0'); print(flush=True); show('0 1 0 0')"
    desktop.launch(program, entry_point=["-c"])
    desktop.xdotool("key ctrl+q")
    desktop.program.stdout.readline()
    desktop.find_window()
    eventually(lambda: desktop.copied() == "wxyz 0 1 0 0")
    desktop.quit()


def test_presenting_fills_the_screen_and_escape_gives_the_window_back(desktop):
    desktop.launch("--lesson", "order")
    before = desktop.geometry()
    desktop.xdotool("key p")
    eventually(lambda: "1280x800" in desktop.geometry())
    eventually(lambda: desktop.screen().getpixel((1277, 797)) == tuple(PANEL_RGB))
    desktop.xdotool("key Escape")
    eventually(lambda: desktop.geometry() == before)
    desktop.quit()


def test_alt_f4_closes_it_even_if_the_window_manager_passes_the_key_on(desktop):
    desktop.launch()
    desktop.xdotool("mousemove --window WINDOW 20 200", "key --window WINDOW alt+F4")
    assert desktop.program.wait(30) == 0


def test_it_draws_during_a_resize_that_blocks_the_loop(desktop):
    """Windows and macOS stay inside the call that waits for events until the mouse is let go."""
    program = """
from quatlab.shell.loop import Application, Loop, glfw, opened_window
with opened_window((800, 500)) as window:
    loop = Loop(window, Application())
    for _ in range(3):
        loop.frame(1 / 60)
    while True:
        glfw.wait_events()
"""
    desktop.launch(program, entry_point=["-c"])
    desktop.xdotool("windowmove WINDOW 0 0", "windowsize --sync WINDOW 1200 700")
    eventually(lambda: desktop.pixels()[640, 1196].tolist() == PANEL_RGB)


def test_show_leaves_a_callers_own_glfw_window_alone(desktop, tmp_path):
    program = f"""
import glfw, moderngl
from quatlab import show
glfw.init()
glfw.window_hint(glfw.VISIBLE, False)
mine = glfw.create_window(64, 64, "Mine", None, None)
glfw.make_context_current(mine)
buffer = moderngl.create_context().buffer(b"kept")
show("1 0 0 0", out={str(tmp_path / "a.png")!r}, size=(64, 64))
show("wxyz 0 1 0 0", system="ros")
assert (glfw.get_window_size(mine), buffer.read()) == ((64, 64), b"kept")
"""
    desktop.launch(program, entry_point=["-c"])
    eventually(lambda: desktop.copied() == "xyzw 1 0 0 0")
    desktop.quit()


def test_show_opens_a_window_after_it_has_written_a_picture(desktop, tmp_path):
    program = f"from quatlab import show; show(out={str(tmp_path / 'a.png')!r}, size=(64, 64)); show()"
    desktop.launch(program, entry_point=["-c"])
    desktop.quit()


def test_two_copies_of_glfw_are_refused(desktop):
    other_library = Path(find_spec("glfw").origin).parent / "x11" / "libglfw.so"
    desktop.environment["PYGLFW_LIBRARY"] = str(other_library)
    assert_one_sentence(desktop.run(sys.executable, "-m", "quatlab"), 1, "PYGLFW_LIBRARY")


def test_a_change_of_the_cursors_shape_reaches_the_window_with_no_event(desktop):
    """The back end, which is skipped in most frames, is what sets the shape."""
    program = """
from quatlab.shell.loop import Application, Loop, glfw, imgui, opened_window
with opened_window((800, 500)) as window:
    loop = Loop(window, Application())
    for is_blank in (False, True, False):
        loop.interface.ui.state.presenting = is_blank
        loop._was_presenting = is_blank  # Going full screen would be an event.
        loop.interface.ui.presenter.is_blank = is_blank
        for _ in range(10):
            loop.frame(1 / 60)
        print(glfw.get_input_mode(window._window, glfw.CURSOR) == glfw.CURSOR_HIDDEN)
"""
    result = desktop.run(sys.executable, "-c", program)
    assert result.stdout.split() == ["False", "True", "False"], result.stderr
