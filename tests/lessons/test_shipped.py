"""The lessons that come with quatlab: every step works, and can be read."""

import re
from importlib.resources import files
from itertools import product

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab.formats.step_numbers import VERSION_1_STEPS, progress_by_id
from quatlab.lessons.drift import drifted_matrix, drifted_quaternion, operation_counts
from quatlab.lessons.functions import cube_turns
from quatlab.lessons.loading import read_lesson, shipped_ids, shipped_lesson, shipped_text
from quatlab.lessons.visuals.props import belt_points
from quatlab.render.export import render_page
from quatlab.render.renderer import Renderer
from quatlab.workspaces.application import Application
from tests.truth import angle_between

LESSON_IDS = """
    handedness rotation-matrix order local-world axis-angle euler-angles gimbal-lock
    algebra sandwich double-cover roots hypersphere
    matrix left-right from-matrix cube
    frames homogeneous pivot column-major pipeline
    interpolation angular-velocity drift fps-camera
""".split()


def test_the_lessons_and_their_order():
    assert list(shipped_ids()) == LESSON_IDS


@pytest.mark.parametrize("lesson_id", LESSON_IDS)
def test_it_passes_the_checks_that_a_teachers_file_gets(lesson_id):
    file = files("quatlab.assets") / "lessons" / shipped_ids()[lesson_id]
    lesson = read_lesson(file.read_text("utf-8"), lesson_id)
    assert 4 <= len(lesson.steps) - len(lesson.question_steps) <= 10
    assert all(step.text and (step.formulas or step.derivation or step.question) for step in lesson.steps)
    assert not any(step.id.isdigit() for step in lesson.steps)


def test_every_step_of_version_1_progress_still_exists():
    progress = {lesson_id: list(range(1, len(ids.split()) + 1)) for lesson_id, ids in VERSION_1_STEPS.items()}
    converted = progress_by_id(progress)
    assert sum(map(len, converted.values())) == 89
    for lesson_id, step_ids in converted.items():
        assert set(step_ids) <= {step.id for step in shipped_lesson(lesson_id).steps}
    for lesson_id, numbers in progress.items():  # So that no --step which worked is refused.
        assert len(shipped_lesson(lesson_id).steps) >= len(numbers)


@pytest.mark.parametrize("lesson_id", LESSON_IDS)
def test_each_challenge_starts_unsolved_and_show_me_solves_it(lesson_id):
    page = Application().page_named("lesson")
    lesson = shipped_lesson(lesson_id)
    challenge_indices = [index for index, step in enumerate(lesson.steps) if step.challenge]
    assert challenge_indices
    for index in challenge_indices:
        page.begin(lesson, step_index=index)
        assert page.step.challenge.hint
        assert not page.is_at_goal
        page.show_solution()
        page.advance_transition(10)
        assert page.is_at_goal
        assert not page.solved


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


@pytest.mark.parametrize("lesson_id", LESSON_IDS)
def test_every_step_can_be_drawn_with_its_sliders_at_zero_or_at_their_ends(lesson_id):
    page = Application().page_named("lesson")
    for step_index, step in enumerate(shipped_lesson(lesson_id).steps):
        page.begin(shipped_lesson(lesson_id), step_index=step_index)
        for value in (-1000, 0, 1000):
            for index, control in enumerate(step.controls):
                page.set_control(index, np.clip(value, *control.bounds))
            assert drawn_contents(page), (step.id, value)


@pytest.mark.parametrize("lesson_id", LESSON_IDS)
def test_a_value_far_beyond_a_sliders_range_is_drawn_or_named_as_a_problem(lesson_id):
    page = Application().page_named("lesson")
    for step_index, step in enumerate(shipped_lesson(lesson_id).steps):
        for index, value in product(range(len(step.controls)), (-1e6, 1e6)):
            if step.controls[index].is_slider:
                page.begin(shipped_lesson(lesson_id), step_index=step_index)
                page.set_control(index, value)
                views = page.picture((640, 480)).draw_list().views
                arrays = [array for view in views for array in (*view.strokes, *view.fills)]
                assert all(np.isfinite(array).all() for array in arrays), (step.id, index)
                assert sum(map(len, arrays)) < 200_000, (step.id, index)


def test_the_lecture_is_valid_and_its_notes_fill_fifty_minutes():
    lecture = read_lesson(shipped_text("first-lecture"), "first-lecture")
    minutes = [int(re.match(r"Minute (\d+)\. \w", step.notes)[1]) for step in lecture.steps]
    assert minutes == sorted(set(minutes))
    assert (minutes[0], minutes[-1], len(lecture.question_steps)) == (0, 49, 3)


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
    counts = {name: q.w for name, q in operation_counts().items()}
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
