"""Open and Save in a real window, with zenity as the system's dialog, and with none."""

import shutil
import sys

import pytest

from quatlab.formats.scenes import load_scene
from tests.window.desktop import eventually

needs_zenity = pytest.mark.skipif(not shutil.which("zenity"), reason="It needs zenity.")
HALF_TURN = "wxyz 0 0 1 0"


def dialogs(desktop):
    return desktop.windows("--class", "zenity")


def choose_in_zenity(desktop, path):
    dialog = eventually(lambda: dialogs(desktop))[-1]
    desktop.do(f"windowactivate --sync {dialog}", "sleep 0.6", "key ctrl+l", "key ctrl+a")
    desktop.type(path)
    desktop.do("sleep 0.4", "key Return")
    eventually(lambda: not dialogs(desktop))
    desktop.do("windowactivate --sync WINDOW")


def click(desktop, x, y):
    desktop.do(f"mousemove --window WINDOW {x} {y}", "mousedown 1", "mouseup 1")


def saved_rotation(path):
    return load_scene(path).document.objects[0].orientation.wxyz


@needs_zenity
def test_save_asks_before_it_replaces_a_file_whose_suffix_it_added_and_open_reads_it(desktop, tmp_path):
    scene = tmp_path / "scene.json"
    scene.write_text("precious")
    desktop.launch("--rotation", HALF_TURN)
    desktop.do("key ctrl+s")
    choose_in_zenity(desktop, tmp_path / "scene")
    desktop.do("sleep 0.5")
    assert scene.read_text() == "precious"
    click(desktop, 440, 428)  # Replace.
    eventually(lambda: desktop.title().startswith("scene.json"))
    assert saved_rotation(scene) == (0, 0, 1, 0)

    desktop.do("key ctrl+n")
    eventually(lambda: desktop.copied() != HALF_TURN)
    desktop.do("key ctrl+o")
    choose_in_zenity(desktop, scene)
    eventually(lambda: desktop.copied() == HALF_TURN)
    desktop.quit()


@needs_zenity
def test_a_recording_goes_on_under_a_dialog_and_closing_the_window_closes_it(desktop, tmp_path):
    recording = tmp_path / "live.csv"
    program = f"""
from pathlib import Path
from quatlab.formats.logs import layout, live
from quatlab.shell.loop import Studio, run
studio = Studio()
studio.live.follow(live.standard_input(), layout.Overrides())
studio.live.record(Path({str(recording)!r}))
run(studio)
"""
    desktop.launch(program, start=["-c"])
    desktop.do("key ctrl+o")
    eventually(lambda: dialogs(desktop))
    print("xyzw 0.6 0 0 0.8\n" * 50, file=desktop.program.stdin, flush=True)
    eventually(lambda: recording.read_text().count("0.8,0.6,0.0,0.0") == 50)
    assert dialogs(desktop)
    desktop.do("windowactivate --sync WINDOW", "key alt+F4")
    assert desktop.program.wait(30) == 0
    eventually(lambda: not dialogs(desktop))


@pytest.mark.parametrize("helper", [None, "#!/bin/sh\nexit 1\n"], ids=["none", "broken"])
def test_with_no_working_system_dialog_ours_is_used(desktop, tmp_path, helper):
    programs = tmp_path / "bin"
    programs.mkdir()
    (programs / "which").symlink_to(shutil.which("which"))
    if helper:
        (programs / "zenity").write_text(helper)
        (programs / "zenity").chmod(0o755)
    desktop.start("env", f"PATH={programs}", sys.executable, "-m", "quatlab", "--rotation", HALF_TURN)
    desktop.find_window()
    before = desktop.pixels()
    desktop.do("key ctrl+s")
    # Our dialog is taller than the one that waits for the system's, and only it has this row.
    eventually(lambda: (desktop.pixels()[590, 310:500] > before[590, 310:500]).any())
    desktop.do("sleep 0.5", "key ctrl+a")
    desktop.type(tmp_path / "mine")
    desktop.do("sleep 0.3", "key Return")
    eventually((tmp_path / "mine.json").exists)
    assert saved_rotation(tmp_path / "mine.json") == (0, 0, 1, 0)
    desktop.quit()
