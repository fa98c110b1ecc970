"""The lessons that come with quatlab: every step works, and what their prose claims is true."""

from importlib.resources import files

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab.lessons.functions import constants, cube_turns, drifted_matrix, drifted_quaternion
from quatlab.lessons.lesson import step_variables
from quatlab.lessons.loading import read_lesson, shipped_ids, shipped_lesson
from quatlab.lessons.visuals.props import belt_points
from quatlab.render.export import render_page
from quatlab.render.renderer import Renderer
from quatlab.workspaces.application import Application
from tests.truth import angle_between

LESSON_IDS = """
    handedness axis-angle order local-world gimbal-lock algebra sandwich double-cover hypersphere matrix
    left-right column-major pivot roots interpolation drift cube fps-camera
""".split()


def test_the_lessons_and_their_order():
    assert list(shipped_ids()) == LESSON_IDS


@pytest.mark.parametrize("lesson_id", LESSON_IDS)
def test_it_passes_the_checks_that_a_teachers_file_gets(lesson_id):
    file = files("quatlab.assets") / "lessons" / shipped_ids()[lesson_id]
    lesson = read_lesson(file.read_text("utf-8"), lesson_id)
    assert 3 <= len(lesson.steps) <= 6
    assert all(step.text and step.formulas for step in lesson.steps)


@pytest.mark.parametrize("lesson_id", LESSON_IDS)
def test_each_challenge_starts_unsolved_and_show_me_solves_it(lesson_id):
    page = Application().page_named("lesson")
    lesson = shipped_lesson(lesson_id)
    challenge_indices = [index for index, step in enumerate(lesson.steps) if step.challenge]
    assert challenge_indices
    for index in challenge_indices:
        page.begin(lesson, step_index=index)
        assert page.step.challenge.hint
        assert not page.solved
        page.show_solution()
        page.advance_transition(10)
        assert page.solved


def drawn_contents(page):
    """Everything in a page's draw list that a control could change, in a form that can be compared."""
    parts = []
    for view in page.picture((640, 480)).draw_list().views:
        arrays = [view.projection.view_projection, *view.strokes, *view.fills]
        for instance in view.instances:
            arrays += [instance.matrix, instance.mesh.vertices]
        parts += [array.tobytes() for array in arrays]
        parts += [run.text for label in view.labels for run in label.runs]
    assert not any("cannot be drawn" in part for part in parts if isinstance(part, str))
    return parts


def snapshots_using_control(page, index):
    """Yield a snapshot of the page for each of several ways to use one of its controls."""
    control = page.step.controls[index]
    if control.buttons:
        for button in range(len(control.buttons)):
            used = page.snapshot()
            used.press(index, button)
            used.advance_transition(10)
            yield used
        return
    low, high = control.bounds
    for value in (low, low + 0.37 * (high - low), high):
        used = page.snapshot()
        used.set_control(index, value)
        yield used


@pytest.mark.parametrize("lesson_id", LESSON_IDS)
def test_every_step_renders_and_moves_only_if_it_has_an_animation(gl, lesson_id):
    renderer = Renderer(gl)
    page = Application().page_named("lesson")
    for index in range(len(shipped_lesson(lesson_id).steps)):
        page.begin(shipped_lesson(lesson_id), step_index=index)
        first = np.asarray(render_page(renderer, page, (320, 240)))
        page.seek(0.6 * page.duration)
        later = np.asarray(render_page(renderer, page, (320, 240)))
        assert min(first.std(), later.std()) > 8, index
        assert (later != first).any() == (page.duration > 0), index


@pytest.mark.parametrize("lesson_id", LESSON_IDS)
def test_every_control_and_button_changes_the_picture_or_its_formulas(lesson_id):
    page = Application().page_named("lesson")
    checked = 0
    for step_index, step in enumerate(shipped_lesson(lesson_id).steps):
        page.begin(shipped_lesson(lesson_id), step_index=step_index)
        page.seek(0.9 * page.duration)
        untouched = drawn_contents(page)
        for index, control in enumerate(step.controls):
            changed = [drawn_contents(used) != untouched for used in snapshots_using_control(page, index)]
            # Every button must do something. One of a slider's values may be the one that it has already.
            if control.buttons:
                assert all(changed), (step_index, control.name)
            else:
                assert any(changed), (step_index, control.name)
            checked += 1
    assert checked


@pytest.mark.parametrize("control", ["range = [0, 1]", 'buttons = { turn = "i * unused" }'])
def test_that_check_catches_a_control_that_does_nothing(control):
    text = f"""
        title = "A lesson"
        [[step]]
        title = "A step"
        show = [{{ visual = "model" }}]
        controls = [{{ name = "unused", {control} }}]
    """
    page = Application().page_named("lesson")
    page.begin(read_lesson(text, "test.toml"))
    untouched = drawn_contents(page)
    unchanged = [drawn_contents(used) == untouched for used in snapshots_using_control(page, 0)]
    assert unchanged
    assert all(unchanged)


def final_variables(lesson_id, step_number):
    """A step's variables at the end of its animation. Steps are numbered from 1."""
    step = shipped_lesson(lesson_id).steps[step_number - 1]
    return step_variables(step, step.state_at(step.initial_state(), 1))


def test_what_the_prose_claims():
    local_world = final_variables("local-world", 3)
    assert angle_between(local_world["q"], local_world["r"]) < 1e-12
    assert abs(final_variables("order", 1)["q"].rotate((0, 0, 1))[1]) == pytest.approx(1)  # It lies flat.
    sandwich = final_variables("sandwich", 1)
    assert abs(sandwich["r"]) == pytest.approx(abs(sandwich["p"]))
    assert sandwich["r"].w < -0.5
    assert final_variables("sandwich", 2)["r"].w == pytest.approx(0)
    assert final_variables("hypersphere", 4)["q"].wxyz == pytest.approx((0, 1, 0, 0))
    _, _, roll = final_variables("fps-camera", 4)["r"].as_euler("yxz", intrinsic=True).angles
    assert np.degrees(roll) == pytest.approx(-14.5, abs=0.01)


def test_the_belt_really_untwists_with_both_ends_held():
    flat = belt_points(0, 0)
    twisted = belt_points(4 * np.pi, 0)
    assert np.abs(flat[..., 2]).max() < 1e-12
    assert np.abs(twisted[..., 2]).max() > 0.2
    assert belt_points(4 * np.pi, 1) == pytest.approx(flat)
    assert belt_points(2 * np.pi, 1) == pytest.approx(belt_points(-2 * np.pi, 0))
    for fraction in np.linspace(0, 1, 9):
        assert belt_points(4 * np.pi, fraction)[[0, -1]] == pytest.approx(flat[[0, -1]])


def test_the_cubes_turns_are_scipys_octahedral_group():
    assert len(cube_turns()) == 24
    for expected in Rotation.create_group("O"):
        assert min(angle_between(q, expected) for q in cube_turns()) < 1e-12


def test_the_operation_counts_of_quaternion_and_matrix_products():
    counts = {name: q.w for name, q in constants().items()}
    assert counts["quaternion_products"] == 16
    assert counts["quaternion_sums"] == 12
    assert counts["matrix4_products"] == 64
    assert counts["matrix4_sums"] == 48


def test_a_matrix_drifts_unless_it_is_repaired():
    stretches = np.linalg.svd(drifted_matrix(24, False), compute_uv=False)
    assert stretches[0] > 1.4 * stretches[2]
    repaired_stretches = np.linalg.svd(drifted_matrix(24, True), compute_uv=False)
    assert repaired_stretches == pytest.approx([1, 1, 1], abs=1e-6)


def test_a_quaternion_drifts_unless_it_is_repaired():
    drifted_norm = abs(drifted_quaternion(24, False))
    assert abs(drifted_norm - 1) > 0.05
    repaired_norm = abs(drifted_quaternion(24, True))
    assert abs(repaired_norm - 1) < 1e-6
