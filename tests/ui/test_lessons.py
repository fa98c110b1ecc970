"""Lessons in the window: the library, the clicker, the lab, authoring and export."""

from contextlib import closing

import numpy as np
import pytest
from imgui_bundle import imgui
from PIL import Image
from scipy.spatial.transform import Rotation

from quatlab.lessons.loading import load_lesson, shipped_ids, shipped_lesson
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now
from tests.driver import Driver
from tests.truth import angle_between


@pytest.fixture
def page(app):
    """Open the library, and return the lesson page that its tiles lead to."""
    app.click("tab Lessons")
    return app.application.page_named("lesson")


def wait(app, seconds):
    """Let time pass, in a few long frames."""
    app.step(round(4 * seconds), 0.25)


def test_a_challenge_is_solved_with_its_buttons_and_remembered(app, page):
    app.click("tile order", "step 4", "q 2", "q 0")
    wait(app, 1)
    assert not page.solved
    app.press("R")
    app.click("q 0", "q 2")
    wait(app, 1)
    assert "Two turns to the ghost   Solved!" in app.labels
    assert app.state.settings.progress == {"order": [1, 4]}


def test_being_shown_does_not_count_as_solving(app, page):
    app.click("lesson pivot", "step 4", "Show me")
    wait(app, 2)
    assert "That is one way." in app.text
    assert app.state.settings.progress == {"pivot": [1]}


def test_the_clicker_plays_then_reveals_then_moves_on(app, page):
    app.click("tile order")
    scale = app.ui.scale
    width = app.ui.view.width
    app.press("P")
    assert app.ui.scale > 1.2 * scale
    assert app.application.draw_list().line_scale > 1
    assert "File" not in app.places
    assert np.asarray(app.interface.picture())[100:600, :800].std() > 10
    app.press("Page_Down")
    assert (page.playhead.playing, page.revealed) == (True, False)
    app.press("Page_Down")
    assert (page.step_state.t, page.revealed) == (1, False)
    app.press("Right_Arrow")
    assert (page.revealed, page.step_index) == (True, 0)
    app.press("Page_Down")
    assert page.step_index == 1
    app.press("Page_Up")
    assert (page.step_index, page.step_state.t, page.revealed) == (0, 1, True)
    app.press("Page_Up", "Page_Up")
    assert (page.lesson.id, page.step_index) == ("axis-angle", 4)
    app.press("Escape")
    assert app.ui.scale == scale
    assert app.ui.view.width == width


def test_the_lab_gets_the_scene_and_one_key_comes_back(app, page):
    before = app.state.document
    app.click("tile gimbal-lock", "step 2")
    app.enter("yaw", "-20")
    app.press("J")
    assert angle_between(app.q, Rotation.from_euler("YXZ", [-20, 30, 40], degrees=True)) < 1e-12
    app.press("Ctrl+Z")
    assert app.state.document == before
    app.press("J")
    assert (page.step_index, app.numbers["yaw"]) == (1, -20)


def test_views_become_a_lesson_that_reloads_when_saved(app, tmp_path):
    path = tmp_path / "mine.toml"
    app.click("File", "Add this view as a step…")
    app.enter("step title", "100% {odd} [x|y]_1")
    app.choose_file(path, "Choose a lesson file…")
    path.write_text("# my remark\n" + path.read_text("utf-8"), "utf-8")
    app.click("tab Compose", "File", "Add this view as a step…", "add to")
    lesson = load_lesson(path)
    assert [step.scene.page for step in lesson.steps] == ["inspect", "steps"]
    assert lesson.steps[0].scene.document == app.state.document
    assert path.read_text("utf-8").startswith("# my remark")

    app.press("J")
    app.click("step 1")
    assert {"100% {odd} [x|y]_1", "Not turned at all"} <= set(app.labels)
    app.press("Page_Down", "Page_Down")
    assert "Turned 80° about the yellow arrow" in app.labels
    text = path.read_text("utf-8")
    path.write_text(text.replace('title = "Untitled"', "title = 3"), "utf-8")
    app.step(2)
    assert "step 2, key “title”" in app.text
    path.write_text(text.replace('title = "Mine"', 'title = "Renamed"'), "utf-8")
    app.step(2)
    assert "Renamed" in app.texts


def export(app, kind, path, *clicks):
    """Start a small export from the Export dialog, after clicking these options."""
    app.click("File", "Export…", kind, *clicks)
    app.enter("width", "160")
    app.enter("height", "90")
    app.choose_file(path, "Choose a file…")


def test_a_png_can_be_exported_with_a_transparent_background(app, tmp_path):
    export(app, "PNG", tmp_path / "x", "Transparent background")
    alpha = np.asarray(Image.open(tmp_path / "x.png"))[..., 3]
    assert alpha.shape == (90, 160)
    assert (alpha[0, -1], alpha.max()) == (0, 255)


def test_a_film_shows_its_progress_and_can_be_cancelled(app, page, tmp_path):
    app.click("tile double-cover", "step 2")
    export(app, "GIF", tmp_path / "long", "Every step of the lesson")
    assert 0 < app.ui.dialog.fraction < 1
    app.click("Cancel")
    assert app.ui.dialog is None
    assert list(tmp_path.iterdir()) == []
    assert (page.step_index, page.playhead.time) == (1, 0)


def test_the_panel_is_docked_after_a_launch_straight_into_presenting(gl, monkeypatch):
    application = Application()
    page = application.page_named("lesson")
    page.begin(shipped_lesson("gimbal-lock"), step_index=5)
    application.open("lesson")
    application.state.presenting = True
    with closing(Driver(gl, monkeypatch, application, (1920, 1080))) as app:
        app.enter("roll", "50")
        app.press("J")
        panel = app.ui.panel_backgrounds[-1]
        assert panel.x > 1200
        assert panel.width == app.ui.px(416) == 624
        assert application.state.editors.euler.values(app.q) == pytest.approx(np.radians([50, 90, 50]))
        assert not application.files.unsaved
        app.press("Page_Down", "Page_Down", "Page_Down")
        assert (page.lesson.id, page.step_index) == ("gimbal-lock", 5)


def test_the_lab_only_borrows_a_steps_system(app, page):
    app.click("tile handedness", "step 5")
    app.press("J")
    assert (app.state.system.name, app.state.settings.system) == ("unity", "opengl")
    app.press("J")
    assert app.state.system.name == "opengl"


def test_every_step_fits_a_slide_with_its_answer_and_hint(app, monkeypatch):
    overflows = []
    real_end_child = imgui.end_child

    def end_child():
        overflows.append(imgui.get_scroll_max_y())
        real_end_child()

    monkeypatch.setattr(imgui, "end_child", end_child)
    app.interface.resize((1024, 576))
    app.state.presenting = True
    app.application.open("lesson")
    page = app.page
    for lesson in map(shipped_lesson, shipped_ids()):
        for index in range(len(lesson.steps)):
            page.begin(lesson, step_index=index)
            page.revealed = True
            page.hint_shown = True
            app.step(3)
            assert overflows[-1] == 0, (lesson.id, index + 1)


def test_a_slide_can_hold_the_steps_text_and_keeps_room_for_the_answer(app, page):
    app.click("tile gimbal-lock", "step 4")
    page.with_prose = True
    text_before = " ".join(app.labels)
    pane_size = app.application.draw_list().views[0].projection.size
    assert "Where will it" in text_before
    assert "Three controls" not in text_before
    page.revealed = True
    assert "Three controls" in " ".join(app.labels)
    assert app.application.draw_list().views[0].projection.size == pane_size


def test_a_step_made_from_the_lab_does_not_give_its_answer_away(app, tmp_path):
    (tmp_path / "own.toml").write_text(
        'version = 1\ntitle = "T"\n[[step]]\ntitle = "S"\nanswer = "No."\n'
        'scene = { version = 1, objects = [{ model = "book" }], view = { page = "steps" } }'
    )
    open_now(app.application, tmp_path / "own.toml")
    assert not any("Order matters" in label for label in app.labels)
    app.application.page_named("lesson").revealed = True
    assert any("Order matters" in label for label in app.labels)
