"""Each tutorial's steps can be followed, and the window then shows what the tutorial quotes."""

from contextlib import closing
from pathlib import Path

import pytest

from quatlab import read_log
from tests import tutorials
from tests.driver import Driver

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture
def app(gl, monkeypatch, tmp_path):
    """A small window, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    with closing(Driver(gl, monkeypatch, size=tutorials.WINDOW_SIZE)) as driver:
        yield driver


def without_spaces(text):
    return "".join(text.split())


class Tutorial:
    """A tutorial's text, to check against a window. Spaces are ignored, since both wrap their lines."""

    def __init__(self, name, app):
        self.text = without_spaces((DOCS / f"tutorial-{name}.md").read_text("utf-8"))
        self.app = app

    def check_says(self, *phrases):
        for phrase in phrases:
            assert without_spaces(phrase) in self.text

    def check_shown(self, *phrases):
        """Check that each phrase is both in the tutorial and in the window."""
        self.check_says(*phrases)
        shown = without_spaces("".join([self.app.text, *self.app.labels]))
        for phrase in phrases:
            assert without_spaces(phrase) in shown

    def check_saved(self, file_name):
        self.check_says(f"`{file_name}`")
        assert Path(file_name).exists()


def test_give_a_lecture(app):
    tutorial = Tutorial("lecture", app)
    tutorials.borrow_steps(app)
    tutorials.add_own_view(app)
    tutorial.check_shown("Only the difference counts", "Which angle has the cosine 0.866?")
    assert any(label.startswith("R=[0.866") for label in app.labels)

    tutorials.add_question_and_save(app)
    titles = [step.title for step in app.page.draft.steps]
    assert len(titles) == 4
    tutorial.check_says(*titles)
    tutorial.check_saved("three-rings.toml")

    tutorials.present(app)
    assert "gimbal lock." in "".join(app.labels)  # The end of the answer.
    tutorials.show_note(app)
    tutorial.check_shown("Let them guess first.")

    tutorials.print_worksheet(app)
    tutorial.check_saved("three-rings-worksheet.pdf")

    tutorials.do_homework(app)
    tutorial.check_shown("yaw 60°, pitch 90° and roll 65°")
    tutorial.check_saved("ada-three-rings.json")
    tutorials.mark_homework(app)
    tutorial.check_shown("The roll counts the other way", "The key is -5°")


def test_design_a_camera(app):
    tutorial = Tutorial("camera", app)
    tutorials.choose_rig_and_world(app)
    assert app.numbers["arm"] == 3
    tutorials.change_a_copy(app)
    tutorial.check_shown("0.0° and 2.00 m apart", "damping depth")

    tutorials.replay_with_plots(app)
    tutorials.pause_replay(app, 3)
    tutorial.check_shown("A walk round the course", "arm length")
    original_lag, copy_lag = (slot.trajectory.column("lag")[-1] for slot in app.page.slots)
    tutorial.check_says(f"lags by about {copy_lag:.1f} m, and the original by {original_lag:.1f} m")
    tutorial.check_says(f"for {app.page.duration:.0f} seconds")

    tutorials.export_for_godot(app)
    tutorial.check_saved("shoulder_camera.gd")
    script = Path("shoulder_camera.gd").read_text("utf-8")
    assert "@export var arm := Vector3(0.5, 0.1, 5.0)" in script
    assert "@export var damping := Vector3(0.08, 0.15, 0.3)" in script


def test_find_out_why_a_rotation_is_wrong(app):
    tutorial = Tutorial("diagnose", app)
    tutorials.paste_sensor(app)
    tutorial.check_shown("Read as a quaternion, w last (x, y, z, w), from ROS", "w first")
    tutorials.show_in_unity(app)
    x, y, z = app.row("q")
    tutorial.check_says(f"x is {x:.3f}, y is {y:.3f} and z is {z:.3f}")

    tutorials.diagnose_axes(app)
    tutorial.check_shown("It fits: other axes", "117.7° off", "(x, y, z, w) ← (y, -z, -x, w)")

    tutorials.diagnose_one_pair(app)
    tutorial.check_shown("Unproven: a constant offset on the right")
    tutorials.diagnose_two_pairs(app)
    tutorial.check_shown("It fits: a constant offset on the right", "turn a further 90° about (0, -1, 0)")
    assert len(app.page.diagnosis().causes) == 1
    for got, wanted in app.state.document.diagnosis_pairs:
        tutorial.check_says(got + wanted)

    tutorials.find_sign_flip(app)
    tutorial.check_shown("rostopic CSV; 386 rows, 16 s", "row 150 of 386")
    tutorials.save_log_for_unity(app)
    tutorial.check_saved("unity.csv")
    rows = read_log("unity.csv").xyzw
    assert (rows[1:] * rows[:-1]).sum(axis=1).min() > 0
