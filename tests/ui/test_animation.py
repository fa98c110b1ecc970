"""The outliner, a model's clips and the move tool's handles, in the window."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now
from tests.model_samples import BVH, about, arm
from tests.truth import angle_between


@pytest.fixture
def with_arm(app, tmp_path):
    app.ui.open_file(arm().save(tmp_path / "arm.glb"))
    app.step(3)
    app.rest()
    return app


def select(app, name):
    [item] = [item for item in app.state.document.objects if item.name == name]
    app.click(f"object {item.id}")


def on_model(app, point):
    return app.on_screen(np.multiply(point, app.state.document.objects[0].scale))


def bent(degrees):
    return Rotation.from_quat(about("z", degrees))


def test_a_joints_numbers_follow_the_clip(with_arm):
    app = with_arm
    select(app, "elbow")
    app.click("clip", "clip 1")
    assert app.page.playhead.playing
    before = app.state.document
    app.step(20)
    app.press("Space")
    assert 0.2 < app.page.playhead.time < 0.9
    assert angle_between(app.q, bent(90 * app.page.playhead.time)) < 1e-6
    assert app.state.document is before  # Playing is no edit.
    assert pytest.approx(np.sin(np.pi / 4 * app.page.playhead.time), abs=1e-6) in list(app.numbers.values())


def test_a_click_on_the_skin_selects_its_joint_and_an_edit_stays_on_top_of_the_clip(with_arm, tmp_path):
    app = with_arm
    app.click("clip", "clip 1")
    app.page.seek(0.5)
    app.click(on_model(app, (-0.85, 2.85, 0)))
    assert app.state.selected.name == "elbow"
    app.paste("axis 0 0 1 angle 15°")
    assert angle_between(app.q, bent(15)) < 1e-6
    app.page.seek(1)
    assert angle_between(app.q, bent(60)) < 1e-6

    app.choose_file(tmp_path / "scene", "File", "Save")
    other = Application()
    open_now(other, tmp_path / "scene.json")
    assert other.state.document == app.state.document
    assert other.state.selected.orientation == app.q
    app.click("As in the file")
    assert angle_between(app.q, bent(90)) < 1e-6


def test_the_glitch_of_a_method_is_found_and_its_joint_plotted(with_arm):
    app = with_arm
    app.click("clip", "clip 2", "interpolation", "interpolation 2")
    app.step(2)
    assert "Up to 180° from slerp: elbow, at 0.500 s." in app.text
    app.click("Go to the worst")
    assert angle_between(app.q, bent(-135)) < 1e-6
    app.click("Plot this joint")
    app.step(3)
    assert app.state.system.name == "opengl"
    app.click("relative to of log 0", "relative to of log 0 1")
    app.step(3)
    assert app.page.logs[0].overrides.relative_to == "Flip/shoulder"
    app.click("relative to of log 0", "relative to of log 0 0")
    app.step(3)
    assert app.page.logs[0].log.track == "Flip/elbow"
    assert "next sign_flips" in app.places


def test_removing_a_node_or_a_model_removes_the_nodes_under_it(with_arm):
    select(with_arm, "shoulder")
    with_arm.click("remove")
    assert [item.name for item in with_arm.state.document.objects] == ["arm", "skin"]
    with_arm.click("remove")
    assert with_arm.state.document.objects == ()


def test_the_camera_follows_a_walk(app, tmp_path):
    (tmp_path / "walk.bvh").write_bytes(BVH)
    app.ui.open_file(tmp_path / "walk.bvh")
    app.step(3)
    app.rest()
    start = on_model(app, (0, 9, 0))
    app.page.seek(1)
    assert on_model(app, (0, 9, 40)) == pytest.approx(start, abs=0.5)


@pytest.mark.parametrize("axis", range(3))
def test_a_move_handle_moves_along_its_axis_alone(app, axis):
    app.press("M")
    direction = np.eye(3)[axis]
    start = np.array(app.on_screen(0.9 * direction))
    app.drag(tuple(start), tuple(app.on_screen(1.6 * direction) - start))
    assert app.state.selected.position == pytest.approx(0.7 * direction, abs=0.02)
    assert np.count_nonzero(app.state.selected.position) == 1
