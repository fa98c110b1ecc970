"""The 3D view under the mouse and keys."""

from math import cos, radians, sin

import numpy as np
import pytest
from imgui_bundle import imgui
from scipy.spatial.transform import Rotation

from quatlab.draw import triad
from quatlab.notation.axes import AxisMap
from quatlab.ui.actions.edit import EDIT
from tests.truth import angle_between, to_scipy

SKY = (200, 200)  # A position in the view with nothing under it.


def test_dragging_the_model_rolls_its_near_side_after_the_pointer(app):
    app.press("1", "R")
    app.rest()
    app.drag(app.on_screen((0, 0, 0)), (100, 0))
    assert angle_between(app.q, Rotation.from_euler("y", 45, degrees=True)) < 1e-6


def test_escape_cancels_a_drag(app):
    before = app.q
    for _ in app.dragging(app.on_screen((0, 0, 0)), (100, 0), steps=1):
        assert app.q != before
        app.press("Escape")
    assert app.q == before
    assert not app.state.history.can_undo


def test_orbit_pan_and_zoom_leave_the_scene_alone(app):
    before = app.state.document
    camera = app.page.camera
    first = camera.pose
    app.drag(SKY, (100, 50))
    assert camera.pose.pivot == pytest.approx(first.pivot)
    assert angle_between(camera.pose.orientation, first.orientation) > 0.5
    app.scroll(SKY, 2)
    assert camera.pose.distance < first.distance
    x, y = app.on_screen(first.pivot)
    app.drag(SKY, (30, 20), which=1)
    assert app.on_screen(first.pivot) == pytest.approx((x + 30, y + 20), abs=0.5)
    assert app.state.document == before


@pytest.mark.parametrize(("key", "forward"), [("1", (0, 0, -1)), ("2", (0, -1, 0)), ("3", (-1, 0, 0))])
def test_keys_and_the_triad_look_along_the_axes(app, key, forward):
    ends = triad.axis_ends(app.page.camera.pose, app.state.view_size, AxisMap())
    [end] = [end for end in ends if np.dot(end.direction, forward) == -1]
    app.click(np.add(end.position, app.ui.view[:2]))
    app.rest()
    assert app.page.camera.pose.forward == pytest.approx(forward)
    app.press(key)
    app.rest()
    assert app.page.camera.pose.forward == pytest.approx(np.negative(forward))


@pytest.mark.parametrize("local", [False, True])
@pytest.mark.parametrize(("snap", "degrees"), [(False, 37), (True, 30)])
def test_a_ring_turns_about_its_own_axis(app, local, snap, degrees):
    app.press("L" if local else "G")
    if snap:
        app.press("N")
    start = to_scipy(app.q)
    radius = app.page.gizmo().radius(app.page.projection())

    def on_y_ring(angle):
        point = radius * np.array([sin(radians(angle)), 0, cos(radians(angle))])
        return np.array(app.on_screen(start.apply(point) if local else point))

    app.drag(on_y_ring(25), on_y_ring(62) - on_y_ring(25))
    turn = Rotation.from_euler("y", degrees, degrees=True)
    expected = start * turn if local else turn * start
    tolerance = 1e-12 if snap else 0.02
    assert angle_between(app.q, expected) < tolerance


def test_an_edge_on_ring_still_turns(app):
    app.press("R", "G", "1", "O")
    app.rest()
    app.drag(app.on_screen((0.5, 0, 0)), (60, 0))
    axis, angle = app.q.as_axis_angle()
    assert axis == pytest.approx((0, 1, 0))
    assert 0.1 < angle < 1


def test_fps_mode_walks_and_looks_without_roll(app):
    camera = app.page.camera
    app.press("F")
    assert "q ← q * turn" in app.text
    assert "q ← turn * q" in app.text
    start = camera.pose
    app.hold("W", True)
    app.step(10, 0.05)
    app.hold("W", False)
    app.step()
    assert np.subtract(camera.pose.position, start.position) == pytest.approx(np.multiply(start.forward, 1.5))
    app.press("Left_Arrow", "Up_Arrow")
    assert angle_between(camera.pose.orientation, start.orientation) > 0.03
    assert camera.pose.right[1] == pytest.approx(0, abs=1e-12)
    app.press("Escape")
    assert not camera.flying


def test_typing_in_a_field_never_moves_the_camera(app):
    app.click("angle")
    app.page.set_flying(True)
    before = app.page.camera.pose
    app.press("W", "Left_Arrow", "1")
    assert app.page.camera.pose == before


def test_help_lists_the_keys_and_closes(app):
    app.press("F1")
    assert {"Ctrl+Z", "Undo", "W A S D"} <= set(app.texts)
    app.press("Escape")
    assert "Undo" not in app.texts


def test_a_tooltip_appears_after_a_pause(app):
    app.move("Negate")
    app.step(2)
    assert "the same orientation" not in app.text
    app.step(8, 0.1)
    assert "the same orientation" in app.text


def test_the_start_card_can_be_dismissed(app):
    assert "Start here" in app.texts
    app.click("dismiss")
    assert "Start here" not in app.texts


def test_the_panel_can_be_widened_and_the_layout_reset(app):
    width = app.ui.view.width
    app.move((width + 1, 500))
    app.rest()
    app.drag((width + 1, 500), (-100, 0))
    assert app.ui.view.width == pytest.approx(width - 100, abs=2)
    app.click("View", "Reset layout")
    assert app.ui.view.width == width


def test_the_window_can_shrink_to_nothing_and_come_back(app):
    width = app.ui.view.width
    for size in ((300, 200), (40, 30), (1, 1), (1280, 900)):
        app.interface.resize(size)
        app.step(3)
    assert app.ui.view.width == pytest.approx(width, abs=3)


@pytest.mark.parametrize("size", [(1024, 640), (1920, 1080), (3840, 2160)])
def test_every_heading_shows_and_the_view_keeps_most_of_the_window(app, size):
    app.interface.resize(size)
    app.step(3)
    assert app.ui.view.width > 0.55 * size[0]
    assert app.places["Code for OpenGL"][3] < imgui.get_main_viewport().work_size.y + app.ui.view.y
    assert max(right for _, _, right, _ in app.places.values()) <= size[0]


def test_a_tooltip_waits_after_a_click_until_the_pointer_moves(app):
    app.click("Negate")
    x, y = app.place("Negate")
    app.step(4, 0.25)
    assert EDIT["negate"].tooltip not in app.text
    app.move((x + 1, y))
    app.step(4, 0.25)
    assert EDIT["negate"].tooltip in app.text
