"""Presenting: the counter and the overview, the presenter's tools, and large type everywhere."""

import numpy as np
import pytest

from quatlab.lessons.loading import read_lesson
from quatlab.workspaces.table import WORKSPACES

INK = (255, 59, 48)


@pytest.fixture
def page(app):
    """Present the lecture that comes with quatlab."""
    app.interface.resize((1280, 720))
    app.click("tab Lessons", "lesson first-lecture")
    app.press("P")
    return app.page


def colour_at(app, position):
    return app.interface.picture().getpixel(position)[:3]


def test_the_overview_jumps_to_any_step(app, page):
    app.press("G")
    assert [f"step {number}" in app.places for number in range(1, 24)] == [True] * 22 + [False]
    app.click("step 14")
    assert "One side is not enough" in app.labels
    app.press("G", "Right_Arrow", "Escape")
    assert (page.step_index, page.shows_overview, app.state.presenting) == (14, False, True)


def test_a_long_lectures_overview_has_several_sheets(app, page):
    page.begin(read_lesson('[[step]]\nuse = "order/two-books"\n' * 50, "long.toml"))
    app.click("overview", "Later", "Later", "step 50")
    assert page.step_index == 49


def test_the_pen_draws_on_one_step_and_leaves_the_picture_alone(app, page):
    pose = page.camera.pose
    app.press("Ctrl+P")
    app.drag((100, 200), (200, 0))
    assert (colour_at(app, (200, 200)), page.camera.pose) == (INK, pose)
    app.click("next")
    assert colour_at(app, (200, 200)) != INK
    app.click("back")
    app.press("Escape")
    assert (colour_at(app, (200, 200)), app.state.presenting) == (INK, True)
    app.press("X")
    assert colour_at(app, (200, 200)) != INK


def test_the_pointer_follows_the_mouse(app, page):
    app.click("Pointer")
    app.move((900, 400))
    assert colour_at(app, (900, 400)) == INK


@pytest.mark.parametrize("key", ["B", "Page_Down", "Escape", "."])
def test_a_blank_screen_is_black_until_a_key_that_does_nothing_else(app, page, key):
    app.press(".")
    assert np.asarray(app.interface.picture()).max() == 0
    app.press(key)
    assert np.asarray(app.interface.picture()).max() > 200
    assert (page.step_index, app.state.presenting) == (0, True)


def test_the_prose_can_be_hidden_and_the_notes_shown(app, page):
    assert "spacecraft" in "".join(app.labels)
    app.press("T", "N")
    assert "spacecraft" not in "".join(app.labels)
    assert "0.91" in "".join(app.labels)
    assert "Minute 0." in app.text


def test_a_value_can_be_typed_beyond_its_slider_but_not_dragged_there(app, page):
    app.enter("theta", "720")
    assert (app.numbers["theta"], page.variables()["q"].w, app.ui.notice) == (720, pytest.approx(1), None)
    app.drag("theta", (300, 0))
    assert app.numbers["theta"] == 360


@pytest.mark.parametrize("workspace", [each.title for each in WORKSPACES if each.title != "Lessons"])
def test_every_workspace_has_large_type_and_the_tools(app, workspace):
    app.interface.resize((1280, 720))
    app.click(f"tab {workspace}")
    name = app.application.page_name
    document = app.state.document
    app.press("F5", "Ctrl+P")
    app.drag((300, 300), (100, 0))
    assert (app.ui.scale, app.application.page_name) == (1.25, name)
    assert (colour_at(app, (350, 300)), app.state.document) == (INK, document)
    app.press("Escape", "Escape")
    assert app.ui.scale == 1
