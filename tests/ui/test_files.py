"""Files in the window: scenes, logs and live streams."""

import numpy as np
import pytest

from quatlab.draw import triad
from quatlab.formats.recovery import Recovery
from quatlab.formats.scenes import load_scene
from quatlab.workspaces.inspect.rotation import panel
from tests.formats.test_logs import CLEAN, MOTION, written
from tests.truth import angle_between
from tests.window.desktop import eventually


def test_unsaved_work_is_marked_and_asked_about(app, tmp_path):
    files = app.application.files
    files.recovery = Recovery()
    app.click("Invert")
    changed = app.state.document
    assert files.title == "Untitled * — quatlab"
    app.press("Ctrl+N")
    app.click("Cancel")
    assert app.state.document == changed
    app.press("Ctrl+Q")
    app.choose_file(tmp_path / "mine", "Save")
    assert load_scene(tmp_path / "mine.json").document == changed
    assert (files.title, app.ui.consume_request("quit")) == ("mine.json — quatlab", True)
    app.press("Ctrl+N")
    app.click("File", "Open recent", "recent 0")
    assert app.state.document == changed


def test_an_error_in_a_panel_saves_the_work_and_shows_a_message(app, monkeypatch, capsys):
    def broken(ui, item):
        from imgui_bundle import imgui

        imgui.begin_group()
        imgui.push_style_var(imgui.StyleVar_.alpha, 0.5)
        raise KeyError("oops")

    app.application.files.recovery = Recovery()
    app.interface.strict = False
    with monkeypatch.context() as patch:
        app.state.set_orientation(-app.q)
        patch.setattr(panel, "SECTIONS", [broken])
        app.step(3)
        assert "Something went wrong in quatlab (KeyError: 'oops'). Your work is backed up." in app.text
    assert app.application.files.recovery.read()[0].document == app.state.document
    assert capsys.readouterr().err.count("KeyError: 'oops'") == 1
    app.step()
    app.click("Reset")
    assert app.q.w == 1
    app.application.files.recovery.discard()


def drop(app, path, text):
    path.write_text(text)
    app.ui.open_file(path)
    app.step(3)


def test_a_log_plays_its_markers_lead_to_faults_and_a_second_is_fitted(app, tmp_path):
    lines = CLEAN.splitlines()
    del lines[21:31]
    drop(app, tmp_path / "a.csv", "\n".join(lines))
    page = app.application.page_named("log")
    app.click("markers")
    assert page.playhead.time == 0.3
    assert angle_between(page.current_rotation(), MOTION[30]) < 1e-12
    drop(app, tmp_path / "b.csv", written("time,qx,qy,qz,qw", "{t},{y},{x},{w},{z}"))
    app.click("body")
    assert "RMSE" in app.text
    app.click("Through its own eyes")
    assert any(label.startswith("roll ") for label in app.labels)
    app.click("tab All at once")
    assert len(app.application.draw_list().views[0].batches[0].wxyz) == 50


def test_a_table_that_cannot_be_made_out_gets_a_dialog(app, tmp_path):
    drop(app, tmp_path / "a.csv", written("a,b,c,d,e,f", "7,7,7,{roll},{pitch},{yaw}"))
    assert "No rotation was found" in app.text
    app.click("it holds", "it holds 4", "first column", "first column 4", "Read it")
    eventually(lambda: app.step() or app.application.page_named("log").logs)
    assert angle_between(app.application.page_named("log").current_rotation(), MOTION[0]) < 1e-12


def test_the_triad_works_beside_a_log(app):
    app.press("Ctrl+5")
    app.click("Open an example")
    app.step(10)
    assert len(app.application.page_named("log").logs[0].log) == 386
    view = app.page.view_settings(app.state.view_size)
    top = next(
        end for end in triad.axis_ends(view.pose, view.size, view.system.to_world) if end.direction[1] > 0
    )
    app.click(np.multiply(top.position, app.ui.scale) + app.ui.view[:2])
    app.rest()
    assert app.page.camera.pose.forward == pytest.approx((0, -1, 0))
