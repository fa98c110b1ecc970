"""Questions in the window: practice, homework, and marking it."""

import csv
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab.formats.recovery import Recovery
from quatlab.lessons.questions.writing import answer_text
from quatlab.shell.files import ask_to_recover
from quatlab.workspaces.lessons.progress import Progress, step_progress
from quatlab.workspaces.opening import open_now

SAVED = Path(__file__).parents[1] / "formats" / "saved"
ROTATION, POSE, CHOICE = 6, 7, 8  # Their steps' indices.


@pytest.fixture
def page(app):
    open_now(app.application, SAVED / "lesson-3.toml")
    app.step(2)
    return app.page


def words(app):
    return " ".join("".join(app.labels).split())


def progress(app, page):
    return step_progress(app.state.settings, page.lesson)[page.step_index]


def go_to(app, page, index):
    page.go_to_step(index)
    app.step(2)


def test_a_wrong_answer_is_explained_and_drawn_beside_the_right_one(app, page):
    go_to(app, page, ROTATION)
    axis = np.array(page.variant.variables["n"].wxyz[1:])
    angle = page.variant.variables["theta"].w
    app.enter("answer", f"{2 * angle} rad about {tuple(axis.tolist())}")
    assert "Not right. You used the whole angle." in words(app)
    assert {"Yours", "Right"} <= set(app.labels)
    for view, turned in zip(app.application.draw_list().views, (2 * angle, angle), strict=False):
        expected = Rotation.from_rotvec(turned * axis).as_matrix()
        airplane = max(view.instances, key=lambda instance: len(instance.mesh.vertices))
        assert airplane.matrix[:3, :3] == pytest.approx(expected)


def test_only_a_first_try_solves_a_question(app, page):
    go_to(app, page, ROTATION)
    app.enter("answer", "90 about z")
    for _ in range(2):
        app.enter("answer", answer_text(page.variant, page.variant.key))
        assert page.verdict.is_right
        assert progress(app, page) is Progress.SEEN
        app.press("R")
    first = page.variant.fingerprint
    app.click("Another like this")
    assert (page.variant.fingerprint != first, page.typed_answer) == (True, "")
    app.enter("answer", "what?")
    assert (page.verdict, app.ui.notice.is_problem) == (None, True)
    app.enter("answer", answer_text(page.variant, -page.variant.key))
    assert progress(app, page) is Progress.SOLVED


def test_a_pose_has_no_ghost_and_no_hint_until_it_is_checked(app, page):
    go_to(app, page, POSE)
    assert len(page.step.visuals) == 1
    app.enter("pose_pitch", str(np.degrees(page.variant.variables["theta"].w)))
    app.rest()
    assert progress(app, page) is Progress.SEEN
    app.click("Check")
    assert progress(app, page) is Progress.SOLVED


def test_an_answer_that_was_shown_does_not_count(app, page):
    go_to(app, page, CHOICE)
    letter = answer_text(page.variant, page.variant.key)
    app.click("Show the solution")
    assert f"Answer. {letter}" in words(app)
    app.click(letter, "Check")
    assert (page.verdict.is_right, progress(app, page)) == (True, Progress.SEEN)


def begin_homework(app, name):
    app.click("File", "Do as homework")
    app.enter("name", name)


def test_homework_is_answered_with_no_help_and_saved(app, page, tmp_path):
    begin_homework(app, " Ada  Lovelace")
    assert "What is 4 times 1, plus 100?" in words(app)
    app.enter("answer", "5")
    assert "What is twice 70°?" in words(app)
    app.step(2)
    app.write("40")
    assert app.page.typed_answer == "40"
    app.press("Backspace", "Backspace", "Escape", "Right_Arrow", "Page_Down", "J")
    assert app.application.page_name == "homework"
    assert not {"Check", "Show the solution", "Show me"} & set(app.places)
    assert "140" not in words(app) + app.text
    app.click("question 7")
    app.enter("pose_pitch", "118")
    app.click("Next", "A", "question 7")
    assert app.numbers["pose_pitch"] == pytest.approx(118)
    app.choose_file(tmp_path / "ada", "Save my answers")
    assert "question 2, 3, 4, 5, 6." in app.ui.notice.text
    kept = json.loads((SAVED / "answers-1.json").read_text("utf-8"))
    answers = {"number": "5", "pose": "yaw 0° pitch 118° roll 0°", "choice": "A"}
    assert json.loads((tmp_path / "ada.json").read_text("utf-8")) == kept | {"answers": answers}


def test_saved_answers_open_in_their_lesson_after_unsaved_ones_are_asked_about(app, page):
    app.click("all lessons", "tile order")
    begin_homework(app, "Grace")
    app.enter("pose_yaw", "90")
    app.ui.open_file(SAVED / "answers-1.json")
    app.step(4)
    assert "Save the homework first?" in app.text
    app.click("Don't save")
    app.step(4)
    assert (app.page.answers.student, app.page.typed_answer) == ("Ada Lovelace", "104")
    assert not app.page.files.unsaved


def test_homework_outlives_a_crash(app, page):
    app.application.keep_backups()
    begin_homework(app, "Ada")
    app.enter("answer", "17")
    app.application.autosave()
    homework = app.page
    backup = Recovery(page_name="homework")
    shutil.copy(homework.files.recovery.path, backup.path)
    homework.end()
    ask_to_recover(app.ui, app.application, backup)
    app.step(2)
    app.click("Recover")
    assert (homework.answers.student, homework.typed_answer, homework.files.unsaved) == ("Ada", "17", True)
    homework.files.recovery.discard()


def test_a_folder_is_marked_and_its_mistakes_are_shown(app, page, tmp_path):
    shutil.copy(SAVED / "answers-1.json", tmp_path / "ada.json")
    (tmp_path / "sum.json").write_text('{"student": "=1+1 ##%s", "answers": {}}')
    (tmp_path / "torn.json").write_text('{"student": "T')
    app.click("all lessons", "tab Marks")
    app.choose_file(tmp_path / "ada.json", "Mark a folder…")
    app.step(3)
    assert "2 marked, with a mean of 3.5 out of 8" in app.labels
    assert "torn.json: Line 1 is not valid JSON" in app.text
    app.click("student 1")
    assert "You used the whole angle." in app.text
    app.scroll((300, 300), -1)
    assert "1. A number" not in app.labels
    assert "You used the whole angle." in app.labels
    app.choose_file(tmp_path / "marks", "Save as CSV…")
    with (tmp_path / "marks.csv").open(newline="") as file:
        assert [row[:2] for row in csv.reader(file)][1:] == [["Ada Lovelace", "7"], ["'=1+1 ##%s", "0"]]


def test_files_that_are_dropped_on_the_marks_page_are_marked(app, page):
    app.click("all lessons", "tab Marks")
    app.ui.open_file(SAVED / "answers-1.json")
    app.step(6)
    assert [student.score for student in app.page.marks.students] == [7]


def test_the_class_is_marked_again_when_a_key_is_corrected(app, tmp_path):
    lesson = Path(shutil.copy(SAVED / "lesson-3.toml", tmp_path))
    open_now(app.application, lesson)
    app.application.open("marks")
    app.ui.open_file(SAVED / "answers-1.json")
    app.step(6)
    lesson.write_text(
        lesson.read_text("utf-8").replace('key = "turn(n, theta)"', 'key = "turn(n, 2 theta)"'), "utf-8"
    )
    app.step(6)
    assert [student.score for student in app.page.marks.students] == [8]


def test_other_homework_begins_only_after_the_open_one_is_asked_about(app, page):
    begin_homework(app, "Ada")
    app.enter("answer", "17")
    app.click("tab All lessons", "tile order", "File", "Do as homework", "Don't save")
    assert (app.page.set_lesson.lesson.id, app.page.has_begun) == ("order", False)


def test_a_file_that_is_refused_leaves_the_open_homework_alone(app, page, tmp_path):
    (tmp_path / "other.json").write_text('{"student": "Eve", "lesson": "Elsewhere", "answers": {}}')
    begin_homework(app, "Ada")
    app.ui.open_file(tmp_path / "other.json")
    app.step(6)
    assert "other.json: It answers “Elsewhere”" in app.ui.notice.text
    assert app.page.answers.student == "Ada"
