"""The Inspect panel, driven through its real widgets."""

from math import pi

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab import Quaternion
from tests.truth import angle_between, to_scipy


def euler_shown(app):
    """The three Euler angles in the panel, in the order of their turns."""
    return app.row("euler", "012")


def assert_every_form_agrees(app):
    """Check that each of the panel's sections shows the selected object's rotation."""
    truth = to_scipy(app.q)
    axis = np.array(app.row("axis"))
    turn = Rotation.from_rotvec(axis / np.linalg.norm(axis) * app.numbers["angle"], degrees=True)
    assert angle_between(turn, truth) < 1e-12
    assert angle_between(Rotation.from_quat(app.row("q", "xyzw")), truth) < 1e-12
    assert angle_between(Rotation.from_euler("YXZ", euler_shown(app), degrees=True), truth) < 1e-12
    assert angle_between(Rotation.from_rotvec(app.row("rotvec")), truth) < 1e-12
    matrix = [app.row(f"matrix {row}", "012") for row in range(3)]
    assert angle_between(Rotation.from_matrix(matrix), truth) < 1e-12
    floats = np.reshape(app.row("float", range(16)), (4, 4))
    assert pytest.approx(truth.as_matrix(), abs=1e-6) == floats[:3, :3].T


@pytest.mark.parametrize("field", ["axis z", "angle", "q x", "euler 1", "matrix 0 1", "float 6", "rotvec y"])
def test_a_drag_moves_every_form_in_the_same_frame_and_is_one_undo_entry(app, field):
    app.unfold("rotvec")
    first = app.q
    last = first
    for _ in app.dragging(field, (40, 0)):
        assert angle_between(app.q, last) > 1e-3
        assert_every_form_agrees(app)
        last = app.q
    app.press("Ctrl+Z")
    assert app.q == first
    assert not app.state.history.can_undo
    app.press("Ctrl+Y")
    assert app.q == last


@pytest.mark.parametrize("index", range(3))
def test_an_euler_slider_passes_90_and_180_without_moving_its_neighbours(app, index):
    history = [euler_shown(app)]
    for _ in app.dragging(f"euler {index}", (-260, 0), steps=26):
        history.append(euler_shown(app))
    steps = np.diff(history, axis=0)
    assert history[-1][index] < -190
    assert steps[:, index] == pytest.approx(np.full(26, -10.8), abs=1)  # Whole degrees, evenly.
    assert not np.delete(steps, index, axis=1).any()


def test_typed_angles_past_vertical_stay_as_typed(app):
    app.click("Reset")
    app.enter("euler 1", "91")
    assert euler_shown(app) == pytest.approx([0, 91, 0])
    assert app.q.xyzw == pytest.approx((0.713250, 0, 0, 0.700909), abs=1e-6)
    assert "1° from gimbal lock" in app.text


def test_tab_moves_on_and_fields_take_arithmetic(app):
    app.click("Reset", "rad", "euler 0")
    for text in ("pi/2", "0,25"):
        app.write(text)
        app.press("Tab")
    app.write("-1")
    app.press("Enter")
    assert angle_between(app.q, Rotation.from_euler("YXZ", [pi / 2, 0.25, -1])) < 1e-12


def test_bad_text_is_kept_for_correction_and_changes_nothing(app):
    before = app.q
    app.enter("angle", "9o")
    assert app.q == before
    assert "“9o” is not a finite number" in app.text
    assert app.ui.fields.text == "9o"
    app.press("Escape")
    assert app.ui.fields.typing is None


def test_another_order_changes_the_angles_and_not_the_rotation(app):
    before = app.q
    app.click("order", "z-x-z", "world")
    assert app.q == before
    assert euler_shown(app) == pytest.approx(to_scipy(before).as_euler("zxz", degrees=True))


def test_the_axis_survives_zero_and_a_full_turn_is_minus_one(app):
    axis = app.row("axis")
    app.enter("angle", "0")
    assert app.row("axis") == axis
    app.enter("angle", "360")
    assert app.q.wxyz == pytest.approx((-1, 0, 0, 0))


def test_the_quaternion_buttons(app):
    q = app.q
    app.enter("length", "2")
    assert abs(app.q) == pytest.approx(2)
    app.click("Normalise", "Negate")
    assert app.q.wxyz == pytest.approx((-q).wxyz)
    app.click("Invert")
    assert angle_between(app.q, to_scipy(q).inv()) < 1e-12
    app.click("Reset")
    assert app.q == Quaternion(1, 0, 0, 0)


def test_numbers_that_are_no_rotation_leave_the_model_alone(app):
    app.click("Reset")
    app.enter("q w", "0")
    assert "zero quaternion" in app.text
    app.enter("q y", "1")
    assert app.q == Quaternion(0, 0, 1, 0)
    app.enter("matrix 1 1", "-1")
    assert "mirror" in app.text
    assert app.q == Quaternion(0, 0, 1, 0)


def test_the_test_point_on_cpu_and_gpu(app):
    app.state.settings.sections["matrix"] = False
    app.unfold("test point", "centre")
    app.paste("45 about 1 1 1")
    for letter, value in zip("xyz", "123", strict=True):
        app.enter(f"p {letter}", value)
    assert app.row("cpu") == pytest.approx([1.701141509277, 1.183503419072, 3.11535507165], abs=1e-11)
    assert app.row("gpu") == pytest.approx(app.row("cpu"), abs=1e-6)
    assert app.row("gpu") != app.row("cpu")  # It really went through float32.
    assert "q p q*" in app.labels

    app.enter("centre x", "1")
    expected = to_scipy(app.q).apply([0, 2, 3]) + np.array([1, 0, 0])
    assert app.row("gpu") == pytest.approx(expected, abs=1e-6)


def test_numbers_and_sections_copy_in_full_and_paste_back(app):
    q = app.q
    app.click("q w", which=1)  # The right button.
    assert float(app.clipboard) == pytest.approx(q.w, abs=1e-15)
    for section in ("axis", "quaternion", "euler"):
        app.click(f"copy {section}", "Reset", "Paste")
        assert angle_between(app.q, q) < 1e-13
