"""The pixels of a real window, on the path that a GPU takes and on the one for software OpenGL."""

import json
import sys

import numpy as np
import pytest

from quatlab.draw.palette import PALETTES
from tests.window.desktop import AS_A_GPU, eventually

both_paths = pytest.mark.parametrize("driver", [AS_A_GPU, {}], ids=["hardware", "software"])
# Programs that break the copy into the window, and then run the command.
BREAK_COPY = (
    "import sys, quatlab.cli, quatlab.shell.backdrop as b; b.copy_colour = {}; sys.exit(quatlab.cli.main())"
)
COPIES_NOTHING = BREAK_COPY.format("lambda source, target: None")
COPY_FAILS = BREAK_COPY.format("lambda source, target: target.ctx.enable_direct(0xBAD)")


def face_in_front(desktop):
    """Which of red, green and blue fills the middle of the view, if any does."""
    pixels = desktop.pixels()[300:450, 320:470]
    strong = (pixels > 100) & (pixels > 1.5 * np.sort(pixels)[..., 1:2])
    shares = strong.mean(axis=(0, 1))
    return ["red", "green", "blue"][shares.argmax()] if shares.max() > 0.4 else None


def launch_cube(desktop, tmp_path, **options):
    """Seen from +z, so that its blue face is in front."""
    view = {"position": [0, 0, 8], "wxyz": [1, 0, 0, 0], "distance": 8}
    scene = {"version": 1, "objects": [{"id": 1, "name": "Cube", "model": "cube"}], "view": view}
    (tmp_path / "cube.json").write_text(json.dumps(scene))
    desktop.launch(tmp_path / "cube.json", **options)


@both_paths
def test_the_window_shows_the_face_that_is_turned_to_the_front(desktop, tmp_path, driver):
    desktop.environment.update(driver)
    launch_cube(desktop, tmp_path)
    eventually(lambda: face_in_front(desktop) == "blue")
    desktop.paste("-90 about y")
    eventually(lambda: face_in_front(desktop) == "red")
    desktop.do("windowsize --sync WINDOW 1180 730")
    desktop.paste("90 about x")
    eventually(lambda: face_in_front(desktop) == "green")
    assert desktop.quit() == ""


def test_a_gl_error_gives_one_message_and_the_view_is_still_drawn(desktop, tmp_path):
    desktop.environment.update(AS_A_GPU)
    launch_cube(desktop, tmp_path, start=["-c", COPY_FAILS])
    warning = 255 * np.array(PALETTES["dark"].warning[:3])

    def warning_pixels():
        return (np.abs(desktop.pixels()[320:430, 150:650] - warning).max(axis=2) < 30).sum()

    eventually(lambda: warning_pixels() > 300)
    desktop.do("mousemove --window WINDOW 190 405", "mousedown 1", "mouseup 1")
    eventually(lambda: warning_pixels() < 30 and face_in_front(desktop) == "blue")
    assert desktop.quit().count("GL_INVALID_ENUM") == 1


def doctor(desktop, *start):
    result = desktop.finish(sys.executable, *start, "doctor", "--json")
    report = json.loads(result.stdout)
    assert result.returncode == (0 if report["ok"] else 1)
    return report


@both_paths
def test_doctor_checks_the_window(desktop, driver):
    desktop.environment.update(driver)
    report = doctor(desktop, "-m", "quatlab")
    assert (report["ok"], report["problems"]) == (True, [])
    assert report["window"]["software"] == (not driver)
    assert (report["window"]["framebuffer_size"], report["window"]["scale"]) == ([960, 540], 1)


@both_paths
def test_doctor_finds_an_empty_view(desktop, driver):
    desktop.environment.update(driver)
    problems = doctor(desktop, "-c", COPIES_NOTHING)["problems"]
    assert "The cube's red face is missing from the still view." in problems
    assert any("moving" in problem for problem in problems) == bool(driver)


def test_doctor_finds_a_gl_error(desktop):
    desktop.environment.update(AS_A_GPU)
    assert doctor(desktop, "-c", COPY_FAILS)["problems"] == ["OpenGL reported an error: GL_INVALID_ENUM."]


def test_doctor_finds_missing_panels(desktop):
    program = (
        "import sys, quatlab.cli; from imgui_bundle import imgui; "
        "imgui.backends.opengl3_render_draw_data = id; sys.exit(quatlab.cli.main())"
    )
    assert doctor(desktop, "-c", program)["problems"] == ["The panel or its text is missing."]
