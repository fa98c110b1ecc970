"""The pixels of a real window, on the path that a GPU takes and on the one for software OpenGL."""

import json
import sys

import numpy as np
import pytest

from quatlab.draw.palette import PALETTES
from tests.window.desktop import GPU_ENVIRONMENT, eventually

both_paths = pytest.mark.parametrize("driver", [GPU_ENVIRONMENT, {}], ids=["hardware", "software"])
# Programs that break the copy into the window, and then run the command.
BREAK_COPY = (
    "import sys, quatlab.cli, quatlab.shell.backdrop as b; b.copy_colour = {}; sys.exit(quatlab.cli.main())"
)
COPIES_NOTHING = BREAK_COPY.format("lambda source, target: None")
COPY_FAILS = BREAK_COPY.format("lambda source, target: target.ctx.enable_direct(0xBAD)")


def face_in_front(desktop):
    """Which of red, green and blue fills the middle of the view, if any does."""
    pixels = desktop.pixels()[300:450, 320:470]
    middle_channel = np.sort(pixels)[..., 1:2]
    is_dominant = (pixels > 100) & (pixels > 1.5 * middle_channel)
    fractions = is_dominant.mean(axis=(0, 1))
    return ["red", "green", "blue"][fractions.argmax()] if fractions.max() > 0.4 else None


def launch_cube(desktop, tmp_path, **options):
    """Open a cube that is seen from +z, so that its blue face is in front."""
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
    desktop.xdotool("windowsize --sync WINDOW 1180 730")
    desktop.paste("90 about x")
    eventually(lambda: face_in_front(desktop) == "green")
    assert desktop.quit() == ""


def test_a_gl_error_gives_one_message_and_the_view_is_still_drawn(desktop, tmp_path):
    desktop.environment.update(GPU_ENVIRONMENT)
    launch_cube(desktop, tmp_path, entry_point=["-c", COPY_FAILS])
    warning = 255 * np.array(PALETTES["dark"].warning[:3])

    def warning_pixel_count():
        return (np.abs(desktop.pixels()[320:430, 150:650] - warning).max(axis=2) < 30).sum()

    eventually(lambda: warning_pixel_count() > 300)
    desktop.click(190, 405)  # Close.
    eventually(lambda: warning_pixel_count() < 30 and face_in_front(desktop) == "blue")
    assert desktop.quit().count("GL_INVALID_ENUM") == 1


def doctor(desktop, *entry_point):
    """The report of `quatlab doctor`, started with these arguments to Python."""
    result = desktop.run(sys.executable, *entry_point, "doctor", "--json")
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
    desktop.environment.update(GPU_ENVIRONMENT)
    assert doctor(desktop, "-c", COPY_FAILS)["problems"] == ["OpenGL reported an error: GL_INVALID_ENUM."]


def test_doctor_finds_missing_panels(desktop):
    program = (
        "import sys, quatlab.cli; from imgui_bundle import imgui; "
        "imgui.backends.opengl3_render_draw_data = id; sys.exit(quatlab.cli.main())"
    )
    assert doctor(desktop, "-c", program)["problems"] == ["The panel or its text is missing."]
