"""The Camera workspace, driven through its real widgets."""

from math import degrees, dist, radians

import numpy as np
import pytest
from imgui_bundle import imgui

from quatlab import Quaternion
from quatlab.cameras.export import export_rig
from quatlab.cameras.input_settings import InputSettings
from quatlab.cameras.pose import START_POSE
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.simulation import replay_frames
from quatlab.cameras.worlds import VALLEY
from quatlab.formats.camera_input import load_input
from quatlab.pages.input import FrameInput
from quatlab.shell.gamepad import gamepad_of
from quatlab.workspaces.camera.edits import set_input
from quatlab.workspaces.camera.symptoms.page import ALL_SYMPTOMS
from quatlab.workspaces.opening import open_now
from tests.truth import angle_between
from tests.ui.flying import POINT_IN_VIEW, hold, show_only

LOCAL_YAW = ("yaw space", "yaw space 0")


def test_flipping_and_dragging_rows_changes_the_formula_and_how_the_camera_turns(app, page):
    assert "fps    q ← yaw · q · pitch" in app.labels
    hold(app, "Up_Arrow", 0.4)
    app.click(*LOCAL_YAW)
    assert "edited fps    q ← q · pitch · yaw" in app.labels
    app.drag("look grip 1", np.subtract(app.place("look grip 0"), app.place("look grip 1")))
    assert "edited fps    q ← q · yaw · pitch" in app.labels
    hold(app, "Left_Arrow", 0.4)
    assert abs(degrees(page.slot.pose.yaw_pitch_roll[2])) > 10
    app.click("Put it back")
    assert page.slot.rig == RIGS["fps"]


def test_a_factor_of_the_formula_is_highlighted_while_its_input_acts(app, page):
    def yaw_colours():
        overlay = app.application.draw_list().views[-1]
        return [run.colour for label in overlay.labels for run in label.runs if run.text == "yaw"]

    assert yaw_colours() == [app.ui.palette.muted]
    while_dragging = [yaw_colours() for _ in app.dragging(POINT_IN_VIEW, (40, 0), steps=1)]
    assert while_dragging == [[app.ui.palette.axes[1]]]


def test_two_rigs_get_the_same_input_and_a_recording_replays_it(app, page, tmp_path):
    app.click("compare", "free", "record")
    app.drag(POINT_IN_VIEW, (0, -150))
    app.drag(POINT_IN_VIEW, (-200, 0))
    hold(app, "W", 0.5)
    app.click("record")
    flown = [slot.pose for slot in page.slots]
    angle_apart = degrees(angle_between(flown[0].orientation, flown[1].orientation))
    assert angle_apart > 10
    assert f"{angle_apart:.1f}° and" in "".join(app.labels)
    app.choose_file(tmp_path / "mine", "save take")
    recording, _ = load_input(tmp_path / "mine.csv")
    for name, pose in zip(("fps", "free"), flown, strict=True):
        *_, (_, states) = replay_frames(recording, RIGS[name], VALLEY)
        replayed = states[-1].pose
        assert angle_between(replayed.orientation, pose.orientation) < 1e-4
        assert dist(replayed.position, pose.position) < 1e-3


def test_a_replay_can_be_scrubbed_back_and_forth(app, page):
    app.click("take", "take 3")
    page.seek(3)
    early = page.slot.pose
    app.click("scrub")
    assert page.group.time > 5
    page.seek(3)
    assert dist(page.slot.pose.position, early.position) < 1e-4


def test_a_saved_view_is_reached_the_short_way(app, page):
    nearly_full_turn = Quaternion.from_axis_angle((0, 1, 0), radians(350))
    page.group.cut_to([START_POSE.turned(nearly_full_turn)])
    app.press("0")
    app.step(12, 0.1)
    assert angle_between(page.slot.pose.orientation, START_POSE.orientation) < 1e-12
    assert np.abs(page.slot.trajectory.column("yaw")).max() < 10.001


def test_a_python_rig_reloads_and_an_error_leaves_the_last_good_one_flying(app, page, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text("def update(pose, controls, dt):\n    return pose.moved((0, 1, 0), controls.forward)\n")
    show_only(app, "rig files")
    app.choose_file(path, "Open a rig…")
    fails_to_load = "def update(:"
    fails_when_run = "def update(pose, c, dt):\n    assert not c.forward\n    return pose"
    for source, line in ((fails_to_load, 1), (fails_when_run, 2)):
        path.write_text(source)
        height = page.slot.pose.position[1]
        hold(app, "W", 0.2)
        assert f"mine.py: Line {line}:" in app.text
        assert page.slot.pose.position[1] == pytest.approx(height + 0.6)
    path.write_text(
        "def update(pose, controls, dt):\n    return pose.moved((1, 0, 0), 2 * controls.forward)\n"
    )
    hold(app, "W", 0.2)
    assert page.slot.pose.position[0] == pytest.approx(1.2)
    assert "mine.py: Line" not in app.text


def test_the_dialog_lists_files_stays_open_after_an_error_and_asks_before_replacing(app, page, tmp_path):
    (tmp_path / "a##b.toml").write_text("nonsense")
    show_only(app, "rig files")
    app.choose_file(tmp_path, "Open a rig…")
    app.click("entry 0", "accept")
    assert "a##b.toml: It is not valid TOML" in app.text
    app.press("Escape")
    app.choose_file(tmp_path / "a##b.toml", "Save as TOML…")
    assert (tmp_path / "a##b.toml").read_text() == "nonsense"
    app.click("accept")
    assert "[[rule]]" in (tmp_path / "a##b.toml").read_text()
    assert app.ui.file_request is None


def test_a_key_can_be_rebound_even_to_one_that_had_a_use(app, page):
    show_only(app, "controls")
    app.click("bind forward")
    app.press("2")
    start = page.slot.pose.position
    hold(app, "W", 0.2)
    assert page.slot.pose.position == start
    hold(app, "2", 0.2)
    assert np.subtract(page.slot.pose.position, start) == pytest.approx((0, 0, -0.6))
    assert page.slot.rig.name == "fps"


def test_a_long_frame_causes_no_jump_and_losing_focus_releases_the_keys(app, page):
    app.hold("W", True)
    app.step(1, 60)
    assert 0 < dist(page.slot.pose.position, (0, 0, 0)) < 1
    imgui.get_io().add_focus_event(False)
    app.step(2)
    stopped = page.slot.pose
    app.step(3)
    assert page.slot.pose == stopped


@pytest.mark.parametrize("rate", [30, 1000])
def test_mouse_motion_is_never_scaled_by_time(app, page, rate):
    for _ in range(10):
        app.application.update(FrameInput(mouse_motion=(25, 0)), 1 / rate)
    assert degrees(page.slot.pose.yaw_pitch_roll[0]) == pytest.approx(-30)


def test_a_gamepad_has_a_dead_zone(app, page):
    app.ui.gamepad = gamepad_of([0.1, -0.1, 0.05, 0.1, -1, -1], [0] * 15, "pad")
    app.step(2, 0.1)
    assert page.slot.pose == START_POSE
    app.ui.gamepad = gamepad_of([0, -0.575, 0, 0, -1, -1], [0] * 15, "pad")
    app.step(2, 0.1)
    assert page.slot.pose.position == pytest.approx((0, 0, -0.3))


def test_flying_through_the_gate_is_counted(app, page):
    set_input(app.state, "speed", 30)
    hold(app, "W", 0.5)
    hold(app, "W", 0.5)
    assert "Through the gate 1 time" in app.labels


def test_every_symptom_opens_and_its_two_rigs_can_be_flown(app, page):
    app.click("tab Symptoms")
    for symptom in ALL_SYMPTOMS:
        app.click(symptom.cause)
        broken, fixed = app.application.page_named("symptoms").code()
        assert broken != fixed
        assert {broken, fixed} <= set(app.texts)
    app.click("Fly them yourself")
    assert [slot.rig.name for slot in page.slots] == ["broken", "fixed"]


def test_a_changed_table_survives_switching_to_another_rig_and_back(app):
    app.press("Ctrl+3")
    app.click(*LOCAL_YAW)
    slot = app.application.page_named("fly").slot
    changed = slot.rig
    app.press("1", "2", "1")
    assert slot.rig == changed
    assert changed.rules[1].space == "local"


def test_a_symptom_gives_its_fix_as_code(app):
    app.application.open("symptoms")
    app.step(2)
    app.click("Unity")
    assert app.clipboard == export_rig(RIGS["fps"], InputSettings(), "Unity").text


def test_the_rig_that_rolls_is_fixed_by_flipping_its_yaw(app, page):
    app.click("tab Symptoms", "Fly them yourself", "slot 0")
    assert page.slot.rig.rules != RIGS["fps"].rules
    app.click("yaw space", "yaw space 1")
    assert page.slot.rig.rules == RIGS["fps"].rules


def test_an_edited_rig_is_titled_so_and_the_key_copies_its_code(app, page):
    app.click(*LOCAL_YAW)
    app.press("Ctrl+Shift+C")
    assert any(label.startswith("edited fps") for label in app.labels)
    assert (
        app.clipboard
        == export_rig(RIGS["fps"].with_value("yaw.space", "local"), InputSettings(), "Python").text
    )


def test_levelling_one_camera_leaves_the_others(app, page):
    app.press("2")
    app.click("compare", "fps")
    rolled = Quaternion.from_axis_angle((0, 0, 1), 1)
    page.glide_to(START_POSE.turned(rolled))
    app.step(12, 0.1)
    app.click("Level it")
    app.step(12, 0.1)
    assert angle_between(page.slots[0].pose.orientation, rolled) < 1e-9
    assert angle_between(page.slots[1].pose.orientation, START_POSE.orientation) < 1e-9


def test_a_rig_from_a_file_can_be_returned_to(app, page, tmp_path):
    (tmp_path / "mine.toml").write_text('version = 1\nbase = "orbit"')
    open_now(app.application, tmp_path / "mine.toml")
    app.press("2")
    app.click("yours", "own rig 0")
    assert page.slot.rig.name == "mine"


def test_the_sky_has_marks_to_see_when_looking_straight_up(app, page):
    page.glide_to(START_POSE.turned(Quaternion.from_axis_angle((1, 0, 0), 90, degrees=True)))
    app.step(12, 0.1)
    sky = app.interface.picture().crop((150, 180, 400, 420))
    brightness = np.asarray(sky.convert("L"), float)
    sharpest_edge = np.abs(np.diff(brightness)).max()
    assert sharpest_edge > 15
