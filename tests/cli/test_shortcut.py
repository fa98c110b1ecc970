"""Each kind of shortcut is written, started as its desktop would start it, and removed."""

import json
import os
import plistlib
import shutil
import subprocess
import sys

import pytest
from PIL import Image

from quatlab.desktop import launcher
from quatlab.desktop.shortcuts import DesktopEntry, MacApplication, StartMenuLink
from quatlab.errors import MachineError
from tests.commands import assert_one_sentence, quatlab
from tests.window.desktop import eventually

AWKWARD_ARGUMENTS = ["two words", "100%", "%F", "$HOME `id`", 'a "quote"', "it's", "back\\slash", "日本語"]


@pytest.fixture(autouse=True)
def temporary_home(tmp_path, monkeypatch):
    for name in ("HOME", "XDG_DATA_HOME", "APPDATA"):
        monkeypatch.setenv(name, str(tmp_path / "home"))


def arguments_received(shortcut, start, tmp_path):
    """Point the shortcut at a program that records its arguments, start it, and return them."""
    record = tmp_path / "arguments.json"
    program = tmp_path / "record.py"
    program.write_text("import json, sys\nwith open(sys.argv[1], 'w') as f: json.dump(sys.argv[2:], f)")
    shortcut.add([sys.executable, str(program), str(record), *AWKWARD_ARGUMENTS])
    start()
    return json.loads(eventually(lambda: record.exists() and record.read_text()))


def test_the_command_adds_it_and_removes_all_of_it(tmp_path):
    def files():
        return [path for path in tmp_path.rglob("*") if path.is_file()]

    for _ in range(2):  # The second time, it replaces itself.
        assert quatlab("shortcut").stdout.startswith(f"Added {tmp_path}")
    assert files()
    assert quatlab("shortcut", "--remove").stdout.startswith("Removed")
    assert not files()
    assert_one_sentence(quatlab("shortcut", "--remove"), 0, "no shortcut")


def test_a_folder_that_cannot_be_made_gets_one_sentence(tmp_path):
    (tmp_path / "home").write_text("A file is in the way.")
    assert_one_sentence(quatlab("shortcut"), 1, "Cannot write")


@pytest.mark.skipif(
    not (shutil.which("gio") and shutil.which("desktop-file-validate")),
    reason="It needs gio and desktop-file-validate.",
)
def test_a_desktop_entry_is_valid_and_passes_its_arguments(tmp_path):
    entry = DesktopEntry()
    received = arguments_received(
        entry, lambda: subprocess.check_call(["gio", "launch", entry.path]), tmp_path
    )
    assert received == AWKWARD_ARGUMENTS
    assert subprocess.check_output(["desktop-file-validate", entry.path]) == b""


@pytest.mark.skipif(sys.platform != "win32", reason="Only Windows writes them.")
def test_a_start_menu_link_has_an_icon_and_passes_its_arguments(tmp_path):
    link = StartMenuLink()
    assert arguments_received(link, lambda: os.startfile(link.path), tmp_path) == AWKWARD_ARGUMENTS
    icon = tmp_path / "settings" / "quatlab.ico"
    assert str(icon).encode("utf-16-le") in link.path.read_bytes()
    with Image.open(icon) as picture:
        assert {(16, 16), (256, 256)} <= picture.info["sizes"]


@pytest.mark.skipif(sys.platform == "win32", reason="It needs a shell.")
def test_a_mac_application_passes_its_arguments_and_never_replaces_another(tmp_path):
    (tmp_path / "home").mkdir()
    application = MacApplication()
    contents = application.path / "Contents"

    def start():
        properties = plistlib.loads((contents / "Info.plist").read_bytes())
        with Image.open(contents / "Resources" / properties["CFBundleIconFile"]) as icon:
            assert icon.format == "ICNS"
        subprocess.check_call([contents / "MacOS" / properties["CFBundleExecutable"]])

    assert arguments_received(application, start, tmp_path) == AWKWARD_ARGUMENTS
    (contents / "Info.plist").write_bytes(plistlib.dumps({"CFBundleName": "Someone else's"}))
    with pytest.raises(MachineError, match="left alone"):
        application.add(["true"])
    assert (contents / "MacOS" / "quatlab").exists()


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("print('quatlab: A note.')", None),
        (
            "import sys; print('quatlab: A note.', flush=True); sys.exit('quatlab: No OpenGL.')",
            "\nNo OpenGL.\n",
        ),
        ("import missing_library", "No module named 'missing_library'"),
        ("import os; print('quatlab: A note.', flush=True); os._exit(139)", "suddenly, with status 139"),
    ],
)
def test_the_launcher_gives_the_cause_of_a_failure(program, message, tmp_path, monkeypatch):
    shown = []
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(launcher, "viewer_command", lambda: [sys.executable, "-c", program])
    monkeypatch.setattr(launcher, "show_message", shown.append)
    status = launcher.main([])
    logs = list(tmp_path.glob("*.log"))
    if message is None:
        assert status == 0
        assert not shown
        assert not logs
    else:
        assert status != 0
        assert message in shown[0]
        assert str(logs[0]) in shown[0]
