"""quatlab, started as its shortcut starts it."""

import shutil

import pytest

from quatlab.desktop.shortcuts import launcher_command
from tests.window.desktop import eventually


def test_it_opens_the_window(desktop):
    desktop.start(*launcher_command(), "--rotation", "wxyz 0 1 0 0")
    desktop.find_window()
    eventually(lambda: desktop.copied() == "wxyz 0 1 0 0")
    assert desktop.quit() == ""


@pytest.mark.skipif(not shutil.which("zenity"), reason="It needs zenity.")
def test_a_failure_to_start_is_shown_in_a_box(desktop, tmp_path):
    desktop.environment.update(MESA_GL_VERSION_OVERRIDE="2.1", TMPDIR=str(tmp_path))
    desktop.start(*launcher_command())
    box = eventually(lambda: desktop.windows("--class", "zenity"))[-1]
    [log_file] = tmp_path.glob("quatlab-*.log")
    assert "OpenGL 3.3 is not available" in log_file.read_text()
    desktop.xdotool(f"windowactivate --sync {box}", "sleep 0.3", "key Return")
    assert desktop.program.wait(30) == 1
