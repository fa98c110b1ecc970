import json
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from quatlab import __version__
from quatlab.cli import COMMANDS
from quatlab.cli.arguments import CommandParser
from quatlab.cli.scene_options import parse
from quatlab.cli.startup import start
from quatlab.errors import InputError
from quatlab.workspaces.application import Application
from tests.commands import assert_one_sentence, python, quatlab

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux can be without these.")


def test_version():
    assert quatlab("--version").stdout == f"quatlab {__version__}\n"


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_an_example(command):
    result = quatlab(*command.split(), "--help")
    assert result.returncode == 0
    assert f"quatlab {command}" in result.stdout.partition("example")[2]


def test_importing_the_package_loads_no_gl():
    loaded = python("-c", "import sys, quatlab, quatlab.cli; print(*sys.modules)").stdout.split()
    assert "quatlab.rotation" in loaded
    assert not {"moderngl", "glfw", "imgui_bundle", "pyrr", "scipy"} & set(loaded)


def test_pyrr_is_compiled_without_a_warning(tmp_path):
    """uv compiles nothing at install, so the first launch compiles pyrr from its source."""
    shutil.copytree(
        Path(find_spec("pyrr").origin).parent, tmp_path / "pyrr", ignore=shutil.ignore_patterns("*.pyc")
    )
    result = python("-W", "error", "-c", "import quatlab.cameras.projection", PYTHONPATH=str(tmp_path))
    assert (result.returncode, result.stderr) == (0, "")


AS_ON_WINDOWS = """
import errno, io, sys, quatlab.cli
class Pipe(io.FileIO):
    def write(self, data):
        try:
            return super().write(data)
        except BrokenPipeError:
            sys.platform = "win32"
            raise OSError(errno.EINVAL, "Invalid argument") from None
sys.stdout = io.TextIOWrapper(io.BufferedWriter(Pipe(1, "w", closefd=False)))
sys.exit(quatlab.cli.main())
"""


@pytest.mark.parametrize(
    "entry_point", [["-m", "quatlab"], ["-c", AS_ON_WINDOWS]], ids=["as it is", "EINVAL"]
)
@pytest.mark.parametrize("lines", [1, 100])
def test_a_closed_pipe_ends_a_command_quietly(entry_point, lines):
    """As under `| head`. Windows reports it as an invalid argument, not as a broken pipe."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, *entry_point, "convert", "-", "--json"], **pipes) as command:
        command.stdout.close()
        command.stdin.write(b"90 about x\n" * lines)
        command.stdin.close()
        assert (command.stderr.read(), command.wait()) == (b"", 1)


def test_doctor():
    report = json.loads(quatlab("doctor", "--json").stdout)
    assert report["renderer"] and report["gl_version"]
    assert (report["ok"], report["problems"]) == (True, [])
    assert f"numpy {np.__version__}" in report["libraries"]
    assert 0 < report["gpu_max_error"] < 1e-6


def test_render_draws_the_rotation_that_it_is_given(tmp_path):
    def picture(*words):
        assert quatlab("render", "--out", tmp_path / "x.png", "--size", "400x300", *words).returncode == 0
        with Image.open(tmp_path / "x.png") as image:
            return np.asarray(image).astype(int)

    turn = picture("--rotation", "-90", "about", "-x")[40:]
    assert turn.shape == (260, 400, 3)
    assert np.abs(turn - picture("--rotation", "local zyx 0 0 -90")[40:]).mean() > 1
    assert np.abs(turn - picture("--rotation", "xyzw 1 0 0 1")[40:]).mean() < 1


def test_render_with_the_panels(tmp_path):
    quatlab("render", "--ui", "--theme", "light", "--out", tmp_path / "x.png", "--size", "1024x640")
    with Image.open(tmp_path / "x.png") as image:
        assert image.getpixel((1020, 600)) == (0xFA, 0xFB, 0xFD)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--rotation wxyz 0 0 0 0", "zero"),
        ("--rotation 90 about 0 0 0", "axis"),
        ("--camera drone", "drone"),
        ("render", "--out"),
        ("render --out x.bmp", ".png"),
        ("render --out x.png --size 0x0", "--size"),
        ("render --out x.png --size 99999x99999", "8192"),
        ("render --out missing/x.png --size 32x32", "folder does not exist"),
    ],
)
def test_bad_input_gets_one_sentence(words, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert_one_sentence(quatlab(*words.split()), 2, cause)


@linux_only
def test_with_no_display_it_points_to_render(tmp_path):
    assert_one_sentence(quatlab(XDG_RUNTIME_DIR=str(tmp_path)), 1, "quatlab render")


@linux_only
def test_with_no_opengl_it_says_what_to_install(tmp_path):
    no_drivers = {"__EGL_VENDOR_LIBRARY_FILENAMES": str(tmp_path / "none.json")}
    assert_one_sentence(quatlab("render", "--out", tmp_path / "x.png", **no_drivers), 1, "apt install")


@linux_only
def test_doctor_with_no_opengl_still_gives_the_versions(tmp_path):
    result = quatlab("doctor", "--json", __EGL_VENDOR_LIBRARY_FILENAMES=str(tmp_path / "none.json"))
    assert_one_sentence(result, 1, "apt install")
    report = json.loads(result.stdout)
    assert (report["ok"], report["renderer"], report["window"]) == (False, None, None)
    assert report["version"] == __version__


@linux_only
def test_show_in_a_process_of_its_own_says_why_it_failed(tmp_path):
    result = python("-c", "import glfw, quatlab; quatlab.show()", XDG_RUNTIME_DIR=str(tmp_path))
    assert "MachineError: There is no display" in result.stderr.splitlines()[-1]


@linux_only
def test_doctor_reports_a_display_that_cannot_be_opened():
    result = quatlab("doctor", "--json", DISPLAY="nonsense")
    assert_one_sentence(result, 1, "cannot be opened", "nonsense")


def test_a_log_that_names_a_system_does_not_change_what_rotation_means(tmp_path):
    (tmp_path / "imu.csv").write_text("t,roll,pitch,yaw\n0,0,0,0\n")
    application = Application()
    start(
        application, parse(CommandParser("", "", ""), [str(tmp_path / "imu.csv"), "--rotation", "90 about x"])
    )
    application.state.jobs.finish()
    assert application.state.system.name == "ros"
    assert application.state.selected.orientation.wxyz == pytest.approx((0.5**0.5, 0.5**0.5, 0, 0))


@pytest.mark.parametrize("option", ["--lesson nope", "--step 2", "--camera nope"])
def test_a_bad_option_is_refused_before_any_file_is_loaded(tmp_path, option):
    (tmp_path / "m.stl").touch()
    application = Application()
    with pytest.raises(InputError):
        start(application, parse(CommandParser("", "", ""), [str(tmp_path / "m.stl"), *option.split()]))
    assert application.state.jobs.current is None
