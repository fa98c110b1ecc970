"""Lessons in the window: the library, the clicker, the lab and export."""

from contextlib import closing

import numpy as np
import pytest
from imgui_bundle import imgui
from PIL import Image
from scipy.spatial.transform import Rotation

from quatlab.lessons.loading import shipped_ids, shipped_lecture_ids, shipped_lesson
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
    app.click("tile order", "overview", "step 4", "q 2", "q 0")
    wait(app, 1)
    assert not page.solved
    app.press("R")
    app.click("q 0", "q 2")
    wait(app, 1)
    assert "Two turns to the ghost   Solved!" in app.labels
    assert app.state.settings.progress == {"order": ["two-books", "two-turns"]}


def test_a_lesson_takes_the_whole_width_and_its_title_leads_back(app, page):
    library_view = app.ui.view
    app.click("tile order")
    assert app.ui.view.width == 1280
    app.click("all lessons")
    assert (app.application.page_name, app.ui.view) == ("library", library_view)


def test_being_shown_does_not_count_as_solving(app, page):
    app.click("lesson pivot", "overview", "step 4", "Show me")
    wait(app, 2)
    assert "That is one way." in app.text
    assert "Solved" not in app.text + "".join(app.labels)
    assert app.state.settings.progress == {"pivot": ["no-centre"]}


def test_sweeping_a_slider_past_the_answer_does_not_solve_a_challenge(app, page):
    app.click("tile gimbal-lock", "overview", "step 7")
    left, top, right, bottom = app.places["gamma"]
    passed = []
    for _ in app.dragging(((left + right) / 2, (top + bottom) / 2), ((right - left) / 3, 0), steps=30):
        passed.append(page.step.challenge.is_met(page.step, page.step_state))
        if passed[-1]:
            wait(app, 1)  # Even a pause at the answer is not enough, with the button still down.
        assert not page.solved
    assert any(passed)
    assert "undo-a-yaw" not in app.state.settings.progress["gimbal-lock"]
    app.enter("gamma", "50")
    wait(app, 1)
    assert "undo-a-yaw" in app.state.settings.progress["gimbal-lock"]


def test_the_clicker_reveals_a_derivation_a_line_at_a_time(app, page):
    app.click("tile algebra", "overview", "step 3")
    reasons = ["This is times 1", "Move the brackets", "The rule says"]

    def shown():
        return [any(reason in label for label in app.labels) for reason in reasons]

    assert shown() == [False, False, False]
    app.press("Page_Down")
    assert shown() == [True, False, False]
    app.click("Next line")
    assert shown() == [True, True, False]
    assert "one-rule" not in app.state.settings.progress.get("algebra", [])
    app.press("Page_Up")
    assert shown() == [True, False, False]
    app.press("Page_Down", "Page_Down")
    assert (shown(), page.revealed) == ([True, True, True], False)
    assert "one-rule" in app.state.settings.progress["algebra"]
    app.press("Page_Down")
    assert (page.revealed, page.step.id) == (True, "one-rule")


def in_window(app, point):
    return np.array(point) * app.ui.scale + app.ui.view[:2]


def middle_of(app, box):
    return in_window(app, (box.left + box.width / 2, box.top + box.height / 2))


def test_a_dragged_ring_moves_its_slider_and_escape_takes_that_back(app, page):
    app.click("tile euler-angles")
    _, pitch_ring, _ = page.picture(app.state.view_size).handles()
    knob = in_window(app, pitch_ring.on_screen(pitch_ring.grip.knob))
    pose = page.camera.pose
    app.drag(knob, (0, -40))
    assert app.numbers["beta"] < 15
    assert (app.numbers["alpha"], app.numbers["gamma"], page.camera.pose) == (35, -30, pose)
    app.press("R")
    for step, _ in enumerate(app.dragging(knob, (0, -40))):
        if step == 2:
            app.press("Escape")
    assert app.numbers["beta"] == 25


@pytest.mark.parametrize(("lesson_id", "step", "slider"), [("handedness", 1, "theta"), ("pipeline", 5, "px")])
def test_a_number_in_a_formula_or_in_code_can_be_dragged(app, page, lesson_id, step, slider):
    app.click(f"tile {lesson_id}", "overview", f"step {step}")
    before = app.numbers[slider]
    number = next(
        placed for placed in page.picture(app.state.view_size).slide().text.slots if placed.slot.slider
    )
    app.drag(middle_of(app, number.box), (-30, 0))
    assert app.numbers[slider] == pytest.approx(before - {"theta": 30, "px": 0.2}[slider])


def test_a_term_and_its_shape_light_each_other(app, page):
    app.click("tile axis-angle", "overview", "step 2")
    picture = page.picture(app.state.view_size)
    term = next(term for term in picture.slide().text.terms if term.colour == "d")
    view = picture.panes()[0].view
    on_arrow = in_window(app, view.projection.project((0.6, 1.3, 0)) + view.corner)

    def changes_after_pointing_at(position):
        """Whether the pixels change round the shape, and round the term."""
        app.move((5, 300))
        before = np.asarray(app.interface.picture())
        app.move(position)
        changed = (np.asarray(app.interface.picture()) != before).any(axis=2)
        places = np.round([on_arrow, middle_of(app, term.box)]).astype(int)
        return [bool(changed[y - 8 : y + 8, x - 8 : x + 8].any()) for x, y in places]

    assert changes_after_pointing_at(middle_of(app, term.box)) == [True, True]
    assert changes_after_pointing_at(on_arrow) == [True, True]
    assert changes_after_pointing_at((30, 500)) == [False, False]


def test_no_tooltip_covers_a_challenge(app, page):
    app.click("tile gimbal-lock", "overview", "step 7", "Hint")
    text_bottom = max(
        term.box.top + term.box.height for term in page.picture(app.state.view_size).slide().text.terms
    )
    for name in ("gamma", "Hint", "Show me", "overview", "next"):
        app.move(name)
        wait(app, 2)
        tooltip = imgui.internal.find_window_by_name("##Tooltip_00")
        assert tooltip.active
        assert tooltip.pos.y > in_window(app, (0, text_bottom + 100))[1]


def test_the_clicker_plays_then_reveals_then_moves_on(app, page):
    app.click("tile order")
    scale = app.ui.scale
    view = app.ui.view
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
    assert (page.lesson.id, page.step_index) == ("rotation-matrix", 9)
    app.press("Escape")
    assert app.ui.scale == scale
    assert app.ui.view.y == view.y


def test_the_lab_gets_the_scene_and_one_key_comes_back(app, page):
    before = app.state.document
    app.click("tile gimbal-lock")
    app.enter("alpha", "-20")
    app.press("J")
    assert angle_between(app.q, Rotation.from_euler("YXZ", [-20, 30, 40], degrees=True)) < 1e-12
    app.press("Ctrl+Z")
    assert app.state.document == before
    app.press("J")
    assert (page.step_index, app.numbers["alpha"]) == (0, -20)


def test_a_lesson_file_reloads_when_it_is_saved(app, tmp_path):
    path = tmp_path / "mine.toml"
    text = 'title = "Mine"\n[[step]]\ntitle = "One"\nshow = [{ visual = "model" }]'
    path.write_text(text)
    open_now(app.application, path)
    path.write_text(text.replace('"One"', "3"))
    app.step(2)
    assert "step 1, key “title”" in app.text
    assert "One" in app.labels
    path.write_text(text.replace("Mine", "Renamed"))
    app.step(2)
    assert app.page.lesson.title == "Renamed"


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
    app.click("tile double-cover", "overview", "step 2")
    export(app, "GIF", tmp_path / "long", "Every step of the lesson")
    assert 0 < app.ui.dialog.fraction < 1
    app.click("Cancel")
    assert app.ui.dialog is None
    assert list(tmp_path.iterdir()) == []
    assert (page.step_index, page.playhead.time) == (1, 0)


def test_the_panel_is_docked_after_a_launch_straight_into_presenting(gl, monkeypatch):
    application = Application()
    page = application.page_named("lesson")
    page.begin(shipped_lesson("gimbal-lock"), step_index=6)
    application.open("lesson")
    application.state.presenting = True
    with closing(Driver(gl, monkeypatch, application, (1920, 1080))) as app:
        app.enter("gamma", "50")
        app.press("J")
        panel = app.ui.panel_backgrounds[-1]
        assert panel.x == 1140
        assert panel.width == app.ui.px(416) == 780
        assert application.state.editors.euler.values(app.q) == pytest.approx(np.radians([50, 90, 50]))
        assert not application.files.unsaved
        app.press(*["Page_Down"] * 12)
        assert (page.lesson.id, page.step_index) == ("gimbal-lock", 9)


def test_the_lab_only_borrows_a_steps_system(app, page):
    app.click("tile handedness", "overview", "step 5")
    app.press("J")
    assert (app.state.system.name, app.state.settings.system) == ("unity", "opengl")
    app.press("J")
    assert app.state.system.name == "opengl"


@pytest.mark.parametrize("presenting", [False, True])
def test_every_step_fits_a_small_screen_in_large_type(app, presenting):
    app.interface.resize((1280, 720))
    app.state.presenting = presenting
    app.application.open("lesson")
    page = app.page
    for lesson in map(shipped_lesson, [*shipped_ids(), *shipped_lecture_ids()]):
        for index in range(len(lesson.steps)):
            page.begin(lesson, step_index=index)
            page.revealed = True
            app.step()
            slide = page.picture(app.state.view_size).slide()
            where = lesson.id, page.step.id
            assert not slide.overflows, where
            assert slide.font_size * app.ui.scale >= 20, where
            assert slide.smallest_formula * app.ui.scale >= 18, where
            assert max(place[2] for place in app.places.values()) <= 1280, where
            assert max(place[3] for place in app.places.values()) <= 720, where


def test_the_picture_holds_still_when_the_answer_is_revealed(app, page):
    app.click("tile gimbal-lock", "overview", "step 4")
    pane_size = app.application.draw_list().views[0].projection.size
    assert "Where will it" in " ".join(app.labels)
    assert "freedoms" not in " ".join(app.labels)
    app.click("Reveal the answer")
    assert "freedoms" in " ".join(app.labels)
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
