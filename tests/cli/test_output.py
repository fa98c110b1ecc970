"""Commands destroy nothing with their output, and fail in one sentence when it cannot be written."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.commands import assert_one_sentence, python, quatlab
from tests.window.desktop import eventually

SAVED = Path(__file__).parents[1] / "formats" / "saved"
COMMAND = [sys.executable, "-m", "quatlab"]
ROWS = "time_s,qw,qx,qy,qz\n0.000000000,1.0,0.0,0.0,0.0\n1.000000000,0.0,1.0,0.0,0.0\n"
posix = pytest.mark.skipif(os.name != "posix", reason="It needs /dev/stdout or signals.")


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "q.csv"
    path.write_text(ROWS)
    return path


@pytest.mark.parametrize(
    ("source", "name", "holds"),
    [
        (SAVED / "scene-1.json", "scene.json", "a scene"),
        (SAVED / "scene-1.json", "scene.txt", "a scene"),
        (SAVED / "lesson-1.toml", "lesson.toml", "a lesson"),
        (SAVED / "take-1.csv", "input.csv", "camera input"),
        (Path(__file__), "rig.py", "a Python program"),
        (Path(__file__), "model.stl", "a model"),
        (Path(__file__), "notes.txt", "something other than a log"),
        (Path(__file__), "Makefile", "something other than a log"),
        (SAVED.parents[2] / "docs" / "conventions.md", "notes.md", "something other than a log"),
    ],
)
def test_a_log_does_not_replace_another_kind_of_file(log, tmp_path, source, name, holds):
    shutil.copy(source, tmp_path / name)
    assert_one_sentence(quatlab("log", log, "--out", tmp_path / name), 2, name, holds)
    assert (tmp_path / name).read_bytes() == source.read_bytes()


@pytest.mark.parametrize(
    ("name", "old"), [("a.csv", "old"), ("a.dat", ROWS.replace("1.0,", "0.5,")), ("a.dat", "")]
)
def test_a_log_replaces_a_log_a_table_or_an_empty_file(log, tmp_path, name, old):
    (tmp_path / name).write_text(old)
    assert quatlab("log", log, "--as", "wxyz", "--out", tmp_path / name).returncode == 0
    assert (tmp_path / name).read_text() == ROWS


def test_a_log_does_not_replace_what_may_be_camera_input(log, tmp_path):
    (tmp_path / "a.csv").write_text("seconds,yaw,pitch,roll\n1,90,0,0\n")
    assert_one_sentence(quatlab("log", log, "--out", tmp_path / "a.csv"), 2, "camera input")


@posix
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
def test_standard_output_is_appended_to_and_gets_only_rows(log, tmp_path, name):
    (tmp_path / "link").symlink_to("/dev/stdout")
    collected = tmp_path / "all.csv"
    collected.write_text("earlier\n")
    with collected.open("a") as appending:
        arguments = [*COMMAND, "log", log, "--as", "wxyz", "--out", tmp_path / name]
        result = subprocess.run(arguments, stdout=appending, stderr=subprocess.PIPE, text=True, check=True)
    assert collected.read_text() == "earlier\n" + ROWS
    assert "sign flips" in result.stderr


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="It needs /dev/full.")
@pytest.mark.parametrize(
    "arguments", ["calc i", "convert - --json", "lessons", "log --help", "--version", "log LOG"]
)
def test_a_full_disk_on_standard_output_gets_one_sentence(log, arguments):
    words = [log if word == "LOG" else word for word in arguments.split()]
    with Path("/dev/full").open("w") as full:
        result = subprocess.run(
            [*COMMAND, *words], input="90 about x\n" * 99, stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert_one_sentence(result, 1, "no space left")


@posix
@pytest.mark.parametrize(
    ("name", "signal_name"), [("a.gif", "SIGTERM"), ("a.mp4", "SIGTERM"), ("a.gif", "SIGHUP")]
)
def test_a_terminated_export_leaves_the_old_file_and_no_other(tmp_path, name, signal_name):
    out = tmp_path / "films" / name
    out.parent.mkdir()
    out.write_text("old")
    number = getattr(signal, signal_name)
    arguments = [*COMMAND, "render", "--lesson", "order", "--size", "160x90", "--out", out]
    with subprocess.Popen(
        arguments, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)
    ) as export:
        eventually(lambda: any(draft.stat().st_size for draft in out.parent.glob(".*.part")))
        export.send_signal(number)
        assert (export.stderr.read(), export.wait()) == (b"", -number)
    assert [path.read_text() for path in out.parent.iterdir()] == ["old"]


IN_A_CALLBACK = """
import ctypes, signal, time
from quatlab.cli.process import cleaning_up_on_termination
with cleaning_up_on_termination():
    try:
        ctypes.CFUNCTYPE(None)(lambda: (signal.raise_signal(signal.SIGTERM), None)[1])()
        for _ in range(600):
            time.sleep(0.1)
        print("It ran on.", flush=True)
    finally:
        print("It cleaned up.", flush=True)
"""


@posix
def test_sigterm_inside_a_callback_from_c_still_ends_the_program():
    result = python("-c", IN_A_CALLBACK)
    assert (result.returncode, result.stdout, result.stderr) == (-signal.SIGTERM, "It cleaned up.\n", "")
