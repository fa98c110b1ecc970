"""Choosing among a log's tracks in the window."""

import re
from math import degrees

import pytest

from quatlab import read_log
from quatlab.formats.logs.layout import LogOverrides
from quatlab.notation.systems import find_system
from tests.formats.test_tracks import (
    FIRST,
    FIRST_WXYZ,
    SECOND_WXYZ,
    TF_ECHO,
    TWO_HANDS,
    table,
    tf_echo_with_late_frames,
)
from tests.track_samples import MOUNT, write_bag

FLAG = re.compile(r"--[a-z]")


@pytest.fixture
def open_log(app, tmp_path):
    def write_and_open(text, overrides=None, name="log.txt"):
        path = tmp_path / name
        path.write_text(text, "utf-8")
        app.ui.open_file(path, "log", overrides)
        app.step(3)

    return write_and_open


def choose_track(app, track_index, log_index=0):
    app.click(f"track of log {log_index}", f"track of log {log_index} {track_index}")


def shown_tracks(app):
    """Each open log's track, and its first quaternion."""
    return [(entry.log.track, entry.log.wxyz[0].tolist()) for entry in app.page.logs]


def test_the_drop_down_reads_another_track_with_the_same_overrides(app, open_log):
    open_log(TWO_HANDS, LogOverrides(rate=10))
    assert shown_tracks(app) == [("left_q", FIRST_WXYZ)]
    choose_track(app, 1)
    assert shown_tracks(app) == [("right_q", SECOND_WXYZ)]
    assert app.page.logs[0].overrides == LogOverrides(rate=10, track="right_q")


def test_choosing_the_current_track_does_not_read_the_file_again(app, open_log):
    open_log(TWO_HANDS)
    before = app.page.logs[0]
    choose_track(app, 0)
    assert app.page.logs[0] is before


def test_each_log_has_its_own_drop_down(app, open_log):
    open_log(TWO_HANDS, name="hands.csv")
    open_log(TF_ECHO, name="tf.yaml")
    choose_track(app, 1, log_index=1)
    assert shown_tracks(app) == [("left_q", FIRST_WXYZ), ("base_link->wheel", SECOND_WXYZ)]


def test_a_log_with_one_track_has_no_drop_down(app, open_log):
    open_log(table("qx,qy,qz,qw", FIRST))
    assert "close log 0" in app.places
    assert "track of log 0" not in app.places


def test_a_log_with_no_file_has_no_drop_down(app, open_log):
    open_log(TWO_HANDS)
    log = app.page.logs[0].log
    app.click("close log 0")
    app.page.add_log(log)
    app.step(2)
    assert "close log 0" in app.places
    assert "track of log 0" not in app.places


def test_choosing_a_track_drops_chosen_columns(app, open_log):
    open_log(TF_ECHO, LogOverrides(columns=("transforms.transform.rotation.x",), kind="xyzw"))
    choose_track(app, 1)
    assert shown_tracks(app) == [("base_link->wheel", SECOND_WXYZ)]


def test_the_import_dialog_keeps_the_track(app, open_log):
    open_log(TWO_HANDS, LogOverrides(track="right_q"))
    app.click("again 0", "It stores the inverse of the pose", "Read it")
    assert app.page.logs[0].overrides == LogOverrides(invert=True, track="right_q")
    assert shown_tracks(app) == [("right_q", SECOND_WXYZ)]


def test_a_frame_that_appears_late_can_be_chosen_and_read_another_way(app, open_log):
    open_log(tf_echo_with_late_frames("wheel"))
    assert "“base_link->wheel” begins later in the log, and its rows were left out." in app.text
    choose_track(app, 1)
    assert shown_tracks(app) == [("base_link->wheel", SECOND_WXYZ)]
    app.click("again 0", "It stores the inverse of the pose", "Read it")
    assert app.page.logs[0].overrides == LogOverrides(invert=True, track="base_link->wheel")


def test_the_import_dialog_drops_the_track_when_columns_are_chosen(app, open_log):
    open_log(TWO_HANDS, LogOverrides(kind="xyzw", track="right_q"))
    app.click("again 0", "first column", "first column 1", "Read it")
    assert app.page.logs[0].overrides == LogOverrides(kind="xyzw", columns=("1",))
    assert app.page.logs[0].log.wxyz[0].tolist() == FIRST_WXYZ


@pytest.mark.parametrize(
    "text",
    [
        TWO_HANDS,
        table(FIRST, FIRST),
        table("q0,q1,q2,q3", FIRST),
        table("t,rx,ry,rz", "1700000000000,1,2,30"),
    ],
    ids=["tracks", "no headings", "numbered", "angles"],
)
def test_the_panel_shows_notes_without_their_flags(app, open_log, text):
    open_log(text)
    notes = app.page.logs[0].log.notes
    assert FLAG.search(" ".join(notes))
    for note in notes:
        assert note.partition(";")[0] in app.text
    assert not FLAG.search(app.text)


def test_the_import_dialog_names_no_flags(app, tmp_path):
    path = tmp_path / "log.csv"
    path.write_text(table("x,y,z,w", "500,0,300,7"))
    app.ui.open_file(path)
    app.step(4)
    assert "far from a unit quaternion" in app.text
    assert not FLAG.search(app.text)


def test_of_two_assumed_axes_those_that_the_headings_hint_at_are_offered(app, open_log):
    open_log("t,qw,qx,qy,qz\n0,1,0,0,1\n1,1,0,0,1\n", name="quaternions.csv")
    open_log("t,roll,pitch,yaw\n0,0,0,90\n1,0,0,90\n", name="angles.csv")
    app.click("same axes")
    app.step(3)
    assert [log.log.system.name for log in app.page.logs] == ["ros", "ros"]
    assert app.page.comparison().angles.max() < 1e-9


def test_a_log_saved_for_a_system_can_be_read_back_on_its_axes(app, open_log, tmp_path):
    open_log("TimeUS,Roll,Pitch,Yaw\n0,10,20,90\n1000,10,30,90\n", name="drone.csv")
    app.state.choose_system(find_system("unity"))
    app.choose_file(tmp_path / "unity.csv", "write 0")
    assert "Saved unity.csv, on Unity's axes" in app.ui.notice.text
    app.ui.open_file(tmp_path / "unity.csv")
    app.step(4)
    assert app.page.comparison().angles.max() > 1
    app.click("axes in use")
    app.step(3)
    assert app.page.comparison().angles.max() < 1e-9


def test_comparing_logs_on_assumed_axes_that_differ_warns_and_offers_the_fix(app, open_log):
    open_log("TimeUS,Roll,Pitch,Yaw\n0,0,0,90\n1000,0,0,90\n", name="drone.csv")
    open_log("t,qw,qx,qy,qz\n0,1,0,0,1\n1,1,0,0,1\n", name="mine.csv")

    def headline():
        labels = app.application.draw_list().views[-1].labels
        return "".join(run.text for label in labels for run in label.runs)

    assert "those of mine.csv were only assumed" in app.text
    assert "on assumed axes that differ" in headline()
    assert app.page.comparison().angles.max() > 1
    app.click("same axes")
    app.step(3)
    assert "only assumed" not in app.text
    assert "assumed" not in headline()
    assert app.page.comparison().angles.max() < 1e-9


def test_two_tracks_of_a_bag_are_compared_and_fitted(app, tmp_path):
    app.ui.open_file(write_bag(tmp_path, "mcap", count=200))
    app.step(3)
    app.click("compare with of log 0", "compare with of log 0 2")
    app.step(3)
    assert [entry.log.track for entry in app.page.logs] == ["/tf odom->base_link", "/pose"]
    assert f"RMSE {degrees(MOUNT.magnitude()):.2f}°" in app.text
    app.click("both", "Find the clock offset")
    assert "RMSE 0.00°" in app.text
    assert not FLAG.search(app.text)
    app.choose_file(tmp_path / "errors.csv", "Save the errors…")
    assert (tmp_path / "errors.csv").read_text().count("\n") == 201
    _, before = app.place("Save the errors…")
    app.scroll("Save the errors…", -1)
    app.step(3)
    assert app.place("Save the errors…")[1] < before - 20


def test_a_track_is_shown_relative_to_another_and_saved_as_tum(app, tmp_path):
    app.ui.open_file(write_bag(tmp_path, "ros1"), "log", LogOverrides(track="/pose"))
    app.step(3)
    app.click("relative to of log 0", "relative to of log 0 1")
    app.step(3)
    app.choose_file(tmp_path / "mount.txt", "tum 0")
    assert read_log(tmp_path / "mount.txt").xyzw[-1] == pytest.approx(MOUNT.as_quat())
    app.click("again 0", "It stores the inverse of the pose", "Read it")
    app.step(3)
    assert app.page.logs[0].overrides.invert
