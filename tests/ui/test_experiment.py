"""The camera experiment as part of the document: its stages, units, plots, saving and undo."""

import json
from math import degrees, dist, radians, tan
from pathlib import Path

import numpy as np
import pytest

from quatlab import Quaternion
from quatlab.cameras.pose import START_POSE
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.formats.recovery import Recovery
from quatlab.formats.scenes import VERSION, scene_record
from quatlab.pages.input import FrameInput
from quatlab.render.export import render_page
from quatlab.shell.gamepad import gamepad_of
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import open_now, start_recovering
from tests.ui.flying import POINT_IN_VIEW, hold, show_only

SAVED = Path(__file__).parents[1] / "formats" / "saved"


def record(app, key):
    app.click("record")
    hold(app, key, 0.2)
    app.click("record")


def design(app):
    """Tune a shoulder camera in the course, record twice, and keep a view."""
    app.click("shoulder", "world", "world 1")
    app.enter("arm", "4.5")
    record(app, "W")
    record(app, "A")
    app.press("K")


def kinds(page):
    return [stage.kind for stage in page.slot.rig.stages]


def test_everything_is_saved_and_found_again(app, page, tmp_path):
    design(app)
    app.click("fps")
    app.press("Ctrl+S")
    app.choose_file(tmp_path / "mine.json")
    reopened = Application()
    open_now(reopened, tmp_path / "mine.json")
    experiment = reopened.state.experiment
    assert experiment == app.state.experiment
    assert [recording.name for recording in experiment.recordings] == ["Recording", "Recording 2"]
    assert (reopened.page_name, experiment.world, len(experiment.path.keys)) == ("fly", "course", 1)
    assert reopened.page.slot.pose.position == pytest.approx(page.slot.pose.position)
    reopened.page.switch_to(RIGS["shoulder"])
    assert reopened.page.slot.rig == RIGS["shoulder"].with_value("arm", 4.5)


def test_a_replay_is_found_paused_where_it_was(app, page, tmp_path):
    app.click("take", "take 3")
    page.seek(3)
    pose = page.slot.pose
    app.application.files.save(tmp_path / "mine.json")
    app.press("Ctrl+N")
    open_now(app.application, tmp_path / "mine.json")
    app.step(3)
    assert (page.playhead.time, page.playhead.playing) == (3, False)
    assert page.slot.pose.position == pytest.approx(pose.position, abs=1e-4)


def test_a_version_2_scene_opens_whole_and_runs_no_python():
    application = Application()
    open_now(application, SAVED / "scene-2.json")
    again = scene_record(application.saved_scene(), SAVED)

    def without_old_paths(text):
        return json.loads(text, object_hook=lambda table: {key: table[key] for key in table if key != "was"})

    expected = without_old_paths((SAVED / "scene-2.json").read_text())
    del expected["experiment"]["recordings"]  # Another zlib may pack them differently.
    found = without_old_paths(json.dumps(again))
    del found["experiment"]["recordings"]
    assert found["view"].pop("position") == pytest.approx(expected["view"].pop("position"))
    assert found == expected | {"version": VERSION}
    [(controls, seconds)] = application.state.experiment.recordings[0].samples
    assert (seconds, *controls.amounts, *controls.raw) == (0.5, 1, 0, 0, 0, 0, 2, (0, 1), (0, 0), {"jump"})
    assert [path.name for path in application.page.slots[1].untrusted_scripts] == ["mine.py"]


def test_each_change_is_undone_and_redone(app, page):
    design(app)
    finished = app.state.experiment
    app.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert (app.state.experiment.recordings, app.state.experiment.path.keys) == ((), ())
    app.press("Ctrl+Z", "Ctrl+Z")
    assert (page.slot.rig, page.group.world.name) == (RIGS["shoulder"], "valley")
    app.press("Ctrl+Z")
    assert page.slot.rig == RIGS["fps"]
    assert not app.application.files.unsaved
    app.press(*["Ctrl+Y"] * 6)
    assert app.state.experiment == finished


def test_closing_asks_and_a_crash_loses_nothing_not_even_a_recording_in_progress(app, page):
    backup = Recovery()
    app.application.files.recovery = backup
    app.click("record")
    hold(app, "W", 0.2)
    app.press("Ctrl+Q")
    assert "Save the scene first?" in app.text
    app.application.autosave()
    recovered = Application()
    start_recovering(recovered, backup)
    recovered.state.jobs.finish()
    assert len(recovered.state.experiment.recordings) == 1
    assert recovered.state.experiment == app.state.experiment
    backup.discard()


def test_flying_a_symptom_keeps_tuned_cameras_or_says_that_there_is_no_room(app, page):
    app.enter("pitch limit", "60")
    tuned = page.slot.rig
    app.click("tab Symptoms", "Fly them yourself")
    assert page.slots[0].rig == tuned
    assert [slot.rig.name for slot in page.slots] == ["fps", "broken", "fixed"]
    app.click("slot 0", "compare", "slot 1")
    app.enter("pitch limit", "50")
    before = app.state.experiment
    app.click("tab Symptoms", "Fly them yourself")
    assert "remove one" in app.ui.notice.text
    assert app.state.experiment == before


def test_stages_are_added_switched_off_reordered_and_removed_in_flight(app, page):
    app.click("add stage", "add arm")
    assert kinds(page) == ["smoothing", "look", "move", "arm", "level"]
    assert page.slot.pose.position == pytest.approx((0.5, 0.1, 3))
    app.click("arm enabled")
    assert page.slot.pose.position == pytest.approx((0, 0, 0))
    app.drag("stage grip 0", np.subtract(app.place("stage grip 2"), app.place("stage grip 0")))
    app.click("remove level")
    assert kinds(page) == ["look", "move", "smoothing", "arm"]


def test_two_stages_of_one_kind_each_have_their_own_fields(app, page):
    app.click("stage look", "add stage", "add arm", "add stage", "add arm")
    app.enter("arm", "7")  # The name finds the last field that has it.
    assert [stage.arm for stage in page.slot.rig.stages if stage.kind == "arm"] == [3, 7]


def test_a_rule_dropped_on_another_stage_reorders_neither(app, page):
    first_grip = app.place("look grip 0")
    app.click("add stage", "add look")
    rig = page.slot.rig
    app.drag("look grip 1", np.subtract(first_grip, app.place("look grip 1")))
    assert page.slot.rig == rig


def test_the_outside_view_marks_the_pose_after_each_stage(app, page):
    app.click("shoulder")
    show_only(app, "display")
    app.click("outside_view is beside")
    hold(app, "D", 0.5)
    assert {"1–4", "5", "6", "7", "8–9"} <= set(app.labels)


def test_compare_clones_the_chosen_camera(app, page):
    app.click("shoulder")
    app.enter("arm", "5")
    hold(app, "W", 0.3)
    app.click("compare")
    hold(app, "D", 0.3)
    first, second = page.slots
    assert (second.rig, second.pose) == (first.rig, first.pose)
    app.enter("arm", "2")
    assert dist(first.pose.position, second.pose.position) == pytest.approx(3)


def test_a_paused_replay_is_worked_out_again(app, page, tmp_path):
    (tmp_path / "turn.csv").write_text("seconds,yaw,forward\n6,60,0\n")
    open_now(app.application, tmp_path / "turn.csv")
    page.seek(5)
    app.step()
    app.enter("yaw gain", "2")
    app.step(3)
    assert "yaw  100.0°" in app.texts
    assert page.playhead.time == 5


@pytest.mark.parametrize(("axis", "row"), [("horizontal", 0), ("vertical", 1)])
def test_a_field_of_view_holds_in_every_layout_and_in_fps_mode(app, page, axis, row):
    def field_of_view():
        matrix = app.application.draw_list().views[0].projection.view_projection
        return 1 / np.linalg.norm(matrix[row, :3])

    show_only(app, "lens")
    app.enter("fov", "100")
    app.click(f"fov_axis is {axis}")
    for _ in range(3):
        assert field_of_view() == pytest.approx(tan(radians(50)))
        app.click("compare")
    app.press("Ctrl+1", "F")
    assert field_of_view() == pytest.approx(tan(radians(50)))


def test_three_cameras_are_wider_than_they_are_tall(app, page):
    app.click("compare", "compare")
    show_only(app, "display")
    for mode in ("off", "inset", "beside"):
        app.click(f"outside_view is {mode}")
        assert all(
            view.projection.size[0] > view.projection.size[1]
            for view in app.application.draw_list().views[:3]
        )


def test_plots_are_chosen_and_the_instruments_hidden(app, page):
    show_only(app, "display")
    app.click("plot speed", "plot drift")
    app.move(POINT_IN_VIEW)
    app.hold("W", True)
    app.step(3)
    assert "speed  3.00 m/s" in app.texts
    assert not any(text.startswith("|q|") for text in app.texts)
    app.click("dial", "plots", "outside_view is off")
    assert not any(label.startswith(("roll", "From outside")) for label in app.labels)
    assert not page.has_bottom_panel


def test_sensitivity_in_real_units_and_no_silent_clamp(app, page):
    show_only(app, "mouse")
    app.enter("Valorant", "0.4")
    app.enter("dpi", "1600")
    assert app.numbers["cm per turn"] == pytest.approx(20.41, abs=0.005)
    app.enter("cm per turn", "254")
    app.application.update(FrameInput(mouse_motion=(1600 * 25, 0)), 0.01)  # A quarter of 100 inches.
    assert degrees(page.slot.pose.yaw_pitch_roll[0]) == pytest.approx(-90)
    app.enter("sensitivity", "50")
    assert "from 0.0001 to 10°, so it is now 10" in app.ui.notice.text
    app.press("Ctrl+Z")
    assert app.numbers["cm per turn"] == pytest.approx(254)


@pytest.mark.parametrize("frames", [5, 50])
def test_a_sticks_dead_zone_curve_and_ramp_are_separate(app, page, frames):
    show_only(app, "gamepad")
    for key, text in (
        ("dead_zone", "0.2"),
        ("stick_curve", "2"),
        ("stick_ramp", "400"),
        ("stick_speed", "200"),
    ):
        app.enter(key, text)
    app.ui.gamepad = gamepad_of([0, 0, -0.6, 0, -1, -1], [0] * 15, "pad")
    app.step(frames, 1 / frames)
    assert degrees(page.slot.pose.yaw_pitch_roll[0]) == pytest.approx(200 * 0.5**2 * (1 - 0.2))


def test_smoothing_is_typed_in_milliseconds(app, page):
    app.click("stage smoothing")
    app.enter("smoothing", "40")
    assert page.slot.rig == RIGS["fps"].with_value("smoothing", 0.04)


def test_gliding_to_a_view_does_not_roll_fps(app, page):
    page.glide_to(START_POSE.turned(Quaternion.from_euler("yxz", (120, -50, 0), True, degrees=True)))
    app.step(12, 0.1)
    assert np.abs(page.slot.trajectory.column("roll")).max() < 1e-9
    assert degrees(page.slot.pose.yaw_pitch_roll[0]) == pytest.approx(120)


def test_space_jumps_in_flight_and_pauses_a_replay(app, page):
    app.click("walk")
    app.step(10, 0.1)
    assert page.slot.state.body.feet[1] == pytest.approx(-2)
    hold(app, "Space", 0.4)
    assert page.slot.state.body.feet[1] > -1.1
    app.click("take", "take 1")
    app.press("Space")
    assert not page.playhead.playing


def test_dragging_looks_round_in_any_viewport(app, page):
    app.click("compare", "compare")
    app.drag(POINT_IN_VIEW, (-100, 0))
    assert [degrees(slot.pose.yaw_pitch_roll[0]) for slot in page.slots] == pytest.approx([18] * 3, abs=0.01)


def test_the_fps_card_uses_the_chosen_system(app):
    app.paste("FRotator(0, 0, 0)")
    app.press("F")
    assert {"local y", "world z"} <= set(app.texts)
    assert "yaw     -42.0°" in app.texts  # In Unreal, positive yaw turns right.


def test_a_tuned_rig_is_saved_for_an_engine_and_what_cannot_go_is_named(app, page, tmp_path):
    app.click("shoulder", "add stage", "add shake")
    show_only(app, "engine")
    app.click("engine is Unreal")
    assert "gravity" in app.text and "save for engine" not in app.places
    app.click("engine is Unity")
    assert "It leaves out: shake" in app.text
    app.choose_file(tmp_path / "2nd try.cs", "save for engine")
    assert "class Rig2ndTry " in (tmp_path / "2nd try.cs").read_text()
    assert "named Rig2ndTry.cs" in app.ui.notice.text


def test_a_third_person_camera_goes_back_to_a_kept_view_and_keeps_its_place_between_rigs(app, page):
    app.click("shoulder", "world", "world 1")
    app.drag(POINT_IN_VIEW, (60, 50))
    app.press("K")
    kept = page.slot.pose.position
    hold(app, "S", 0.5)
    page.glide_to(app.state.experiment.path.keys[0].pose)
    assert page.slot.pose.position == pytest.approx(kept, abs=1e-3)
    app.click("fps", "shoulder")
    assert page.slot.pose.position == pytest.approx(kept, abs=1e-3)


def test_each_camera_is_found_where_it_was(app, page, tmp_path):
    app.click("shoulder", "compare", "fps")
    app.drag(POINT_IN_VIEW, (0, -80))
    hold(app, "W", 0.5)
    app.application.files.save(tmp_path / "two.json")
    reopened = Application()
    open_now(reopened, tmp_path / "two.json")
    assert reopened.page.slot_index == 1
    for found, left in zip(reopened.page.slots, page.slots, strict=True):
        assert found.state.kept.position == pytest.approx(left.state.kept.position)


def test_a_rig_file_and_the_panel_never_overwrite_each_other_in_silence(app, page, tmp_path):
    path = tmp_path / "mine.toml"

    def save(text):
        path.write_text(f'version = 2\nbase = "shoulder"\n{text}')
        app.step(2)

    save("arm = 4")
    open_now(app.application, path)
    save("arm = 4.5")
    assert app.numbers["arm"] == 4.5
    app.enter("arm", "7")
    save("arm = 4.5  # Only a comment, and the lens.\nfov = 80")
    assert (app.numbers["arm"], page.slot.pose.fov) == (7, 80)
    assert "has changed" not in app.text
    save("arm = 2")
    assert app.numbers["arm"] == 7
    app.click("Keep mine", "fps")
    save("arm = 9.25")
    app.click("yours", "own rig 0")
    assert app.numbers["arm"] == 7
    app.click("Take the file's")
    assert app.numbers["arm"] == 9.25


def test_fps_mode_among_the_objects_has_a_horizon_at_eye_level(app):
    app.press("F")
    app.page.camera.pose = START_POSE.placed((0, 5, -20))
    picture = np.asarray(render_page(app.ui.renderer, app.page, (400, 300)).convert("RGB"), int)
    steps = np.abs(np.diff(picture[60:, 110], axis=0)).sum(axis=1)
    assert 60 + steps.argmax() == pytest.approx(150, abs=2)
