"""The ways in which a window could lose a user's work."""

import json
import os
from contextlib import closing

import pytest
import trimesh

from quatlab.cli.arguments import CommandParser
from quatlab.cli.scene_options import parse
from quatlab.cli.startup import start
from quatlab.formats.recovery import Recovery
from quatlab.formats.scenes import load_scene
from quatlab.formats.settings import Settings, load_settings, save_settings
from quatlab.shell.files import ask_to_recover
from quatlab.state.app_state import AppState
from quatlab.state.settings_file import SettingsFile
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now
from tests.driver import Driver


@pytest.fixture
def scene(app, tmp_path):
    """A scene file that is open in the window, which keeps a backup."""
    path = tmp_path / "scene.json"
    Application().files.save(path)
    open_now(app.application, path)
    app.application.files.recovery = Recovery()
    app.step(2)
    yield path
    app.application.files.recovery.discard()


def rename_in_an_editor(path):
    """Change the file, and leave its size and its time as they were."""
    status = path.stat()
    path.write_bytes(path.read_bytes().replace(b'"Airplane"', b'"Airliner"'))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def name_in(path):
    return load_scene(path).document.objects[0].name


def test_saving_over_a_changed_file_asks(app, scene, tmp_path):
    app.click("Invert")
    rename_in_an_editor(scene)
    app.press("Ctrl+S")
    assert "has changed scene.json" in app.text
    app.click("Cancel")
    assert name_in(scene) == "Airliner"
    assert app.application.files.unsaved

    app.press("Ctrl+S")
    app.click("Overwrite")
    assert load_scene(scene).document == app.state.document

    rename_in_an_editor(scene)
    app.press("Ctrl+S", "Enter")
    app.choose_file(tmp_path / "mine.json")
    assert (name_in(scene), name_in(tmp_path / "mine.json")) == ("Airliner", "Airplane")


def test_saving_on_the_way_out_asks_too(app, scene):
    app.click("Invert")
    rename_in_an_editor(scene)
    app.press("Ctrl+Q", "Enter")
    assert "has changed scene.json" in app.text
    assert not app.ui.consume_request("quit")
    app.click("Overwrite")
    assert app.ui.consume_request("quit")


@pytest.mark.parametrize("event", [lambda path: None, lambda path: path.touch(), lambda path: path.unlink()])
def test_saving_does_not_ask_when_nothing_would_be_lost(app, scene, event):
    for _ in range(2):
        app.click("Invert")
        event(scene)
        app.press("Ctrl+S")
        assert load_scene(scene).document == app.state.document


def offer_backup(app, scene):
    """Make a second window that changes the scene and crashes, and offer its backup in this one."""
    crashed = Application()
    crashed.files.recovery = Recovery()
    open_now(crashed, scene)
    crashed.state.rename_selected("Recovered")
    crashed.files.back_up()
    ask_to_recover(app.ui, app.application, crashed.files.recovery)
    app.step(3)
    return crashed.files.recovery


@pytest.mark.parametrize("changed", [False, True])
def test_a_recovered_scene_knows_whether_its_file_has_changed(app, scene, changed):
    offer_backup(app, scene)
    if changed:
        rename_in_an_editor(scene)
    app.press("Enter", "Ctrl+S")
    assert name_in(scene) == ("Airliner" if changed else "Recovered")


def test_a_backup_with_no_fingerprint_opens_and_asks_before_overwriting(app, scene):
    backup = offer_backup(app, scene)
    record = json.loads(backup.path.read_text())
    del record["original_sha256"]
    backup.path.write_text(json.dumps(record))
    app.press("Enter", "Ctrl+S")
    app.click("Overwrite")
    assert name_in(scene) == "Recovered"


def test_no_key_deletes_a_backup(app, scene):
    backup = offer_backup(app, scene)
    app.press(*"WASDQEZC", "Space", "Delete", "Backspace", "Ctrl+D")
    assert backup.path.exists()
    app.click("Discard")
    assert not backup.path.exists()


def test_recovering_asks_about_the_scene_that_it_replaces(app, scene):
    app.click("Invert")
    offer_backup(app, scene)
    app.press("Enter")
    assert "Save the scene first?" in app.text
    app.click("Don't save")
    assert app.state.selected.name == "Recovered"


def started_with(*arguments):
    application = Application()
    start(application, parse(CommandParser("", "", ""), list(map(str, arguments))))
    application.state.jobs.finish()
    return application


def test_what_a_command_line_adds_to_a_scene_is_unsaved(scene, tmp_path):
    model = tmp_path / "model.stl"
    trimesh.creation.box().export(model)
    assert started_with(scene, model).files.unsaved
    assert started_with(model, scene).files.unsaved
    assert started_with(scene, "--rotation", "10 about x").files.unsaved
    assert not started_with(scene).files.unsaved
    assert not started_with(model, "--rotation", "10 about x").files.unsaved


def test_lesson_progress_is_saved_without_closing_the_window(gl, monkeypatch, tmp_path):
    settings_file = SettingsFile(tmp_path / "settings.json")
    application = Application(AppState(settings=settings_file.settings))
    application.settings_file = settings_file
    with closing(Driver(gl, monkeypatch, application)) as app:
        app.click("tab Lessons", "tile handedness", "next")
        app.step(5, 0.25)
        assert load_settings(settings_file.path).progress == {"handedness": ["right-hand-rule", "two-hands"]}
        assert not application.autosave_due


def test_two_windows_keep_each_others_settings_and_progress(tmp_path):
    path = tmp_path / "settings.json"
    save_settings(Settings(progress={"order": ["1"]}, recent=["old", "older"], hidden=["grid"]), path)
    first = SettingsFile(path)
    second = SettingsFile(path)

    first.settings.theme = "light"
    first.settings.camera = {"speed": 9.0}
    first.settings.progress = {"order": ["1", "2"], "pivot": ["1"]}
    first.settings.recent = ["a", "old", "older"]
    first.settings.hidden = ["grid", "ghost"]
    first.settings.keys["forward"] = "i"
    first.settings.sections["euler"] = False
    second.settings.camera = {"speed": 5.0}
    second.settings.progress["order"] = ["1", "3"]
    second.settings.recent = ["older", "b", "old"]
    second.settings.hidden = []
    second.settings.keys["back"] = "k"
    second.settings.sections["matrix"] = True
    for window in (first, second, first, second):
        window.save()

    assert load_settings(path) == Settings(
        theme="light",
        camera={"speed": 5.0},
        progress={"order": ["1", "2", "3"], "pivot": ["1"]},
        recent=["older", "b", "a", "old"],
        hidden=["ghost"],
        keys={"forward": "i", "back": "k"},
        sections={"euler": False, "matrix": True},
    )
    assert second.settings.theme == "dark"  # Its look does not change under its user.

    first.settings.progress = {}
    for window in (first, second):
        window.save()
    assert load_settings(path).progress == {}


def test_settings_that_cannot_be_saved_are_reported_once_and_kept_for_later(tmp_path):
    (tmp_path / "folder").touch()
    settings_file = SettingsFile(tmp_path / "folder" / "settings.json")
    application = Application(AppState(settings=settings_file.settings))
    application.settings_file = settings_file
    for now, speed in ((5, 4.0), (10, 6.0)):
        application.state.settings.camera = {"speed": speed}
        application.autosave(now)
        assert not application.autosave_due
    [message] = application.state.messages
    assert "not being saved" in message

    (tmp_path / "folder").unlink()
    settings_file.save()
    assert load_settings(settings_file.path).camera == {"speed": 6}


@pytest.mark.parametrize("text", ['{"theme": "light" "speed": 2}', '{"progress": 7}', "", '{"version": 99}'])
def test_a_damaged_or_newer_settings_file_takes_nothing_from_a_running_window(tmp_path, text):
    path = tmp_path / "settings.json"
    save_settings(Settings(theme="light", progress={"order": ["1"]}, recent=["a"]), path)
    window = SettingsFile(path)
    path.write_text(text)
    for step in (2, 3):
        window.settings.progress["order"].append(str(step))
        window.save()
    expected = Settings(theme="light", progress={"order": ["1", "2", "3"]}, recent=["a"])
    assert window.settings == expected
    if "version" in text:
        assert path.read_text() == text
    else:
        assert load_settings(path) == expected


def test_a_backup_that_failed_is_not_called_safe_and_is_tried_again(tmp_path):
    (tmp_path / "folder").touch()
    application = Application()
    application.files.recovery = Recovery(tmp_path / "folder" / "backup.json")
    application.state.rename_selected("Mine")
    application.autosave()
    assert not application.files.back_up()
    (tmp_path / "folder").unlink()
    assert application.files.back_up()
    assert application.files.recovery.read().scene.document == application.state.document
    application.files.recovery.discard()


def test_pressing_enter_throughout_keeps_both_versions(app, scene):
    app.click("Invert")
    rename_in_an_editor(scene)
    app.press("Ctrl+S", "Enter", "Enter", "Enter", "Enter")
    assert name_in(scene) == "Airliner"
    assert load_scene(scene.with_name("scene-copy.json")).document == app.state.document
