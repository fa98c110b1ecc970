"""Open and Save in a real window, with zenity as the system's dialog, and with none."""

import shutil
import sys

import pytest

from quatlab.formats.scenes import load_scene
from tests.window.desktop import PANEL_RGB, eventually

needs_zenity = pytest.mark.skipif(not shutil.which("zenity"), reason="It needs zenity.")
HALF_TURN = "wxyz 0 0 1 0"


def zenity_windows(desktop):
    return desktop.windows("--class", "zenity")


def choose_in_zenity(desktop, path):
    dialog = eventually(lambda: zenity_windows(desktop))[-1]
    desktop.xdotool(f"windowactivate --sync {dialog}", "sleep 0.6", "key ctrl+l", "key ctrl+a")
    desktop.type(path)
    desktop.xdotool("sleep 0.4", "key Return")
    eventually(lambda: not zenity_windows(desktop))
    desktop.xdotool("windowactivate --sync WINDOW")


def saved_rotation(path):
    return load_scene(path).document.objects[0].orientation.wxyz


@needs_zenity
def test_save_asks_before_it_replaces_a_file_whose_suffix_it_added_and_open_reads_it(desktop, tmp_path):
    scene = tmp_path / "scene.json"
    scene.write_text("precious")
    desktop.launch("--rotation", HALF_TURN)
    desktop.xdotool("key ctrl+s")
    choose_in_zenity(desktop, tmp_path / "scene")
    desktop.xdotool("sleep 0.5")
    assert scene.read_text() == "precious"
    desktop.click(440, 428)  # Replace.
    eventually(lambda: desktop.title().startswith("scene.json"))
    assert saved_rotation(scene) == (0, 0, 1, 0)

    desktop.xdotool("key ctrl+n")
    eventually(lambda: desktop.copied() not in ("", HALF_TURN))
    desktop.xdotool("key ctrl+o")
    choose_in_zenity(desktop, scene)
    eventually(lambda: desktop.copied() == HALF_TURN)
    desktop.quit()


@needs_zenity
def test_a_recording_goes_on_under_a_dialog_and_closing_the_window_closes_it(desktop, tmp_path):
    recording = tmp_path / "live.csv"
    program = f"""
from pathlib import Path
from quatlab.formats.logs import layout, live
from quatlab.shell.loop import Application, run
application = Application()
application.page_named("live").follow(live.standard_input(), layout.LogOverrides())
application.page_named("live").receiver.start_recording(Path({str(recording)!r}))
run(application)
"""
    desktop.launch(program, entry_point=["-c"])
    desktop.xdotool("key ctrl+o")
    eventually(lambda: zenity_windows(desktop))
    print("xyzw 0.6 0 0 0.8\n" * 50, file=desktop.program.stdin, flush=True)
    eventually(lambda: recording.read_text().count("0.8,0.6,0.0,0.0") == 50)
    assert zenity_windows(desktop)
    desktop.xdotool("windowactivate --sync WINDOW", "key alt+F4")
    assert desktop.program.wait(30) == 0
    eventually(lambda: not zenity_windows(desktop))


def launch_with_helper(desktop, tmp_path, script):
    """Launch with a shell script as the only dialog program, or with none."""
    programs = tmp_path / "bin"
    programs.mkdir()
    for name in ("which", "sleep"):
        (programs / name).symlink_to(shutil.which(name))
    if script:
        (programs / "zenity").write_text(f"#!/bin/sh\n{script}\n")
        (programs / "zenity").chmod(0o755)
    desktop.start("env", f"PATH={programs}", sys.executable, "-m", "quatlab", "--rotation", HALF_TURN)
    desktop.find_window()


def save_with_our_dialog(desktop, path):
    """Save through quatlab's own dialog, and check the file."""

    def is_open():
        """Whether our dialog shows. It is larger than the one that waits for the system's."""
        pixels = desktop.pixels()
        height, width, _ = pixels.shape
        return pixels[height // 2 + 150, width // 2 - 304].tolist() == PANEL_RGB

    desktop.xdotool("key ctrl+s")
    eventually(is_open)
    desktop.xdotool("sleep 0.3", "key ctrl+a")
    desktop.type(path)
    desktop.xdotool("sleep 0.3", "key Return")
    eventually(path.exists)
    assert saved_rotation(path) == (0, 0, 1, 0)


@pytest.mark.parametrize("script", [None, "sleep 1; exit 255"], ids=["none", "broken"])
def test_with_no_working_system_dialog_ours_is_used(desktop, tmp_path, script):
    launch_with_helper(desktop, tmp_path, script)
    save_with_our_dialog(desktop, tmp_path / "mine.json")


def test_in_full_screen_ours_is_used(desktop, tmp_path):
    launch_with_helper(desktop, tmp_path, "exec sleep 60")
    desktop.xdotool("key F11")
    eventually(lambda: "1280x800" in desktop.geometry())
    save_with_our_dialog(desktop, tmp_path / "mine.json")


def test_an_answer_that_comes_while_minimised_is_acted_on(desktop, tmp_path):
    scene = tmp_path / "mine.json"
    script = f": >{tmp_path}/open; until [ -e {tmp_path}/go ]; do sleep 0.1; done; echo {scene}"
    launch_with_helper(desktop, tmp_path, script)
    desktop.xdotool("key ctrl+s")
    eventually((tmp_path / "open").exists)
    desktop.xdotool("windowminimize --sync WINDOW")
    (tmp_path / "go").touch()
    eventually(scene.exists)


@needs_zenity
def test_cancel_in_the_systems_dialog_ends_the_request(desktop):
    desktop.launch("--rotation", HALF_TURN)
    desktop.xdotool("key ctrl+o")
    dialog = eventually(lambda: zenity_windows(desktop))[-1]
    desktop.xdotool(f"windowactivate --sync {dialog}", "sleep 0.6", "key Escape")
    eventually(lambda: not zenity_windows(desktop))
    desktop.xdotool("windowactivate --sync WINDOW")
    eventually(lambda: desktop.copied() == HALF_TURN)  # No key works under a dialog.
