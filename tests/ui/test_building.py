"""Building a lecture in the window, and keeping it safe."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab.lessons.loading import load_lesson
from quatlab.lessons.questions.marking import mark_answer
from quatlab.lessons.questions.variants import draw_variant
from quatlab.shell.files import offer_backups
from quatlab.workspaces.application import Application
from quatlab.workspaces.lessons.lesson.preview import scene_page

KEPT_LESSON = Path(__file__).parents[1] / "formats" / "saved" / "lesson-3.toml"


@pytest.fixture
def page(app):
    app.click("tab Lessons", "tab Build")
    return app.page


def ids(page):
    return [step.id for step in page.draft.steps]


def words(app):
    app.rest()
    app.step(2)
    return " ".join("".join(app.labels).split())


def test_steps_are_picked_ordered_duplicated_deleted_and_undone(app, page):
    app.click("add 1", "lesson", "lesson 3", "offered 2")
    assert "Small turns nearly agree" in app.labels
    app.click("add 2", "add 5", "mode order")
    assert ids(page) == ["right-hand-rule", "small-turns", "pose-two-turns"]
    app.drag("grip 2", np.subtract(app.place("grip 0"), app.place("grip 2")))
    app.click("duplicate 2", "delete 4")
    assert ids(page) == ["pose-two-turns", "right-hand-rule", "right-hand-rule-2"]
    app.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert ids(page) == ["right-hand-rule", "small-turns", "pose-two-turns"]
    app.press("Ctrl+Y")
    assert ids(page)[0] == "pose-two-turns"
    assert not app.state.history.can_undo


def test_edits_show_at_once_and_each_field_is_one_undo(app, page, tmp_path):
    app.click("add 1", "mode edit")
    app.fill("step title", "Mine")
    app.fill("step text", "Turn by {theta:°}.")
    assert "Turn by 270°." in words(app)
    app.fill("step formulas", r"$\frac{1}{$")
    assert "Turn by 270°." in words(app)
    assert "Key “formulas”" in app.text
    app.press("Escape")  # It leaves the field, and keeps the text.
    assert page.selected.values["formulas"] == [r"$\frac{1}{$"]
    app.press("Ctrl+Z")
    assert "Key “formulas”" not in app.text
    app.fill("step notes", "Slowly.")
    app.press("Ctrl+S")
    app.choose_file(tmp_path / "mine")
    [step] = load_lesson(tmp_path / "mine.toml").steps
    assert (step.title, step.text, step.notes) == ("Mine", "Turn by {theta:°}.", "Slowly.")
    app.click("tab All lessons", f"lecture {(tmp_path / 'mine.toml').resolve()}")
    assert (app.application.page_name, app.page.step.title) == ("lesson", "Mine")


def test_a_question_is_written_in_fields(app, page):
    app.interface.resize((1280, 1400))
    app.click("mode add", "A new question", "kind", "kind 0")
    app.fill("step text", "What is twice {a}?")
    app.fill("step answer", "Add {a} to itself.")
    app.fill("step random", "a = 3 to 9")
    app.fill("step let", "b = 2 a")
    app.fill("step key", "b")
    app.fill("step gives 1", "a a")
    app.fill("step why 1", "That is its square.")
    variant = draw_variant(page.lesson().steps[0], "Ada")
    a = variant.variables["a"].w
    assert mark_answer(variant, str(2 * a)).is_right
    assert mark_answer(variant, str(a * a)).feedback == "That is its square."
    app.fill("step random", "a = 1\na = 2")
    words(app)
    assert "cannot be a variable" in app.text


def test_a_captured_view_keeps_its_numbers(app):
    app.paste("local yxz 50 90 20")
    app.click("File", "Add this view to the lecture…", "Add and edit")
    [step] = app.page.lesson().steps
    assert step.scene.document == app.state.document
    quaternion, matrix, _, angles = (
        re.findall(r"-?[\d.]+", text.replace("- ", "-")) for text in step.formulas
    )
    rotation = Rotation.from_euler("YXZ", [50, 90, 20], degrees=True)
    assert list(map(float, quaternion)) == pytest.approx(rotation.as_quat(scalar_first=True), abs=1e-3)
    assert list(map(float, matrix)) == pytest.approx(rotation.as_matrix().ravel(), abs=1e-3)
    assert angles == ["50", "90", "20"]  # At gimbal lock, the quaternion alone would not give these.
    assert "yaw50°" in words(app)
    assert "R=[0.866" in words(app)


@pytest.mark.parametrize("name", "inspect diagnose calculator steps keyframes relations fly path".split())
def test_a_view_of_any_page_is_saved_and_drawn_as_it_was(app, tmp_path, name):
    app.application.open(name)
    if name == "path":
        app.step(2)
        app.press("K")
    app.step(3)
    instance_count = sum(len(view.instances) for view in app.application.draw_list().views)
    app.click("File", "Add this view to the lecture…", "matrix", "Add and edit")
    app.choose_file(tmp_path / "view.toml", "Save")
    [step] = load_lesson(tmp_path / "view.toml").steps
    assert step.scene.page == name
    assert not any("array" in formula for formula in step.formulas)
    assert sum(len(view.instances) for view in app.application.draw_list().views) >= instance_count > 0
    app.press("P", "G")
    assert app.application.draw_list().views[0].instances


def set_up_calculator(page):
    page.expression = "0.6 + 0.8k"
    page.keep_result()
    page.expression = "turn(i, 120°) * ans"


def set_up_inspect(page):
    page.state.settings.sections["test point"] = True
    page.state.settings.hidden = ["turn", "world axes"]


@pytest.mark.parametrize(
    ("name", "set_up"),
    [
        ("calculator", set_up_calculator),
        ("inspect", set_up_inspect),
        ("diagnose", lambda page: setattr(page, "shown_cause", 1)),
        ("keyframes", lambda page: page.toggle_method(page.methods[1])),
        ("steps", lambda page: page.seek(0.6)),
    ],
)
def test_a_captured_view_shows_what_was_on_screen(app, tmp_path, name, set_up):
    def contents(draw_list):
        texts = [run.text for view in draw_list.views for label in view.labels for run in label.runs]
        meshes = [one for view in draw_list.views for one in view.instances if len(one.mesh.vertices) > 1000]
        return texts, [one.matrix.round(9).tolist() for one in meshes]

    app.application.open(name)
    set_up(app.page)
    app.step(3)
    expected = contents(app.application.draw_list())
    size = app.state.view_size
    app.click("File", "Add this view to the lecture…", "Add and edit")
    app.choose_file(tmp_path / "view.toml", "Save")
    page = Application().page_named("lesson")
    page.begin(load_lesson(tmp_path / "view.toml"))
    page.play_to_end(with_answer=False)
    shown = scene_page(page.step, page.make_preview, page.meshes)
    assert contents(shown.picture(size, page.playhead.time).draw_list()) == expected


def test_a_step_outlives_its_question(app, page):
    app.interface.resize((1280, 1400))
    app.click("A new question", "Remove the question")
    for key in ("step text", "step answer"):
        app.fill(key, "Words.")
    assert page.lesson().steps[0].question is None


def test_a_lesson_that_comes_with_quatlab_is_copied_to_edit(app):
    app.click("tab Lessons", "tile order", "next", "Edit as a lecture")
    assert (app.page.selected.values, app.page.files.path) == ({"use": "order/small-turns"}, None)


def test_unsaved_changes_are_asked_about(app, page, tmp_path):
    app.click("add 1")
    app.press("Ctrl+N")
    assert "Save the lecture first?" in app.text
    app.click("Cancel", "tab Inspect")
    app.press("Ctrl+Q", "Enter")
    assert not app.ui.consume_request("quit")
    app.choose_file(tmp_path / "kept.toml")
    assert app.ui.consume_request("quit")
    assert len(load_lesson(tmp_path / "kept.toml").steps) == 1


def test_a_hand_written_file_keeps_its_comments_and_a_change_on_disk_is_asked_about(app, page, tmp_path):
    path = tmp_path / "kept.toml"
    text = KEPT_LESSON.read_text("utf-8")
    path.write_text(text, "utf-8", newline="\r\n")
    app.choose_file(path, "Open a lecture…")
    app.enter("lecture title", "Week 2")
    app.press("Ctrl+S")
    assert path.read_bytes().decode() == text.replace("Kept homework", "Week 2").replace("\n", "\r\n")
    path.write_text(text, "utf-8")
    app.press("Ctrl+S")
    assert "has changed kept.toml" in app.text
    assert path.read_text("utf-8") == text


def test_a_lecture_with_a_mistake_can_be_saved_and_reopened_but_not_presented(app, page, tmp_path):
    app.click("A new slide")
    app.fill("step text", "It costs $5.")
    app.choose_file(tmp_path / "broken.toml", "Save")
    assert "Step 1: Key “text”: A $ is never closed" in app.ui.notice.text
    app.press("P")
    assert (app.state.presenting, app.ui.notice.is_problem) == (False, True)
    app.press("Ctrl+N")
    app.choose_file(tmp_path / "broken.toml", "Open a lecture…")
    assert page.selected.values["text"] == "It costs $5."


def test_a_lecture_outlives_a_crash(app):
    crashed = Application()
    crashed.keep_backups()
    build = crashed.page_named("build")
    build.insert(build.draft.copy_of(build.source.steps[2]))
    crashed.page.paste("90 about x")
    crashed.autosave()
    for files in crashed.all_files:
        files.recovery._lock.release()
    app.application.keep_backups()
    offer_backups(app.ui, app.application)
    app.step(3)
    app.click("Recover", "Recover")
    assert app.state.document == crashed.state.document
    app.application.files.recovery.discard()
    assert (app.application.page_name, ids(app.page), app.page.files.unsaved) == (
        "build",
        ["same-numbers"],
        True,
    )
    assert list(app.page.files.recovery.path.parent.glob("*.json")) == [app.page.files.recovery.path]
    app.page.files.recovery.discard()


def test_a_handout_is_written_from_the_window(app, page, tmp_path):
    app.click("add 1", "add 6", "Hand out…", "Worksheet")
    app.choose_file(tmp_path / "sheet", "Choose a file…")
    app.step(10)
    assert (tmp_path / "sheet.pdf").read_bytes().startswith(b"%PDF")
    (tmp_path / "step-02.png").write_text("Mine.")
    app.click("Hand out…", "Numbered PNGs")
    app.choose_file(tmp_path / "step", "Choose a file…")
    assert "step-02.png is there already" in app.text
    app.choose_file(tmp_path / "other")
    app.step(10)
    assert sorted(path.name for path in tmp_path.glob("other*")) == ["other-01.png", "other-02.png"]
