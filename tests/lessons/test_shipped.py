"""Every step of every lesson."""

from importlib.resources import files

import numpy as np
import pytest

from quatlab.lessons.functions import constants, cube_turns, drifted_matrix, drifted_quaternion
from quatlab.lessons.lesson import step_variables
from quatlab.lessons.loading import read_lesson, shipped_ids, shipped_lesson
from quatlab.lessons.visuals.props import belt_points
from quatlab.render.export import render_page
from quatlab.render.renderer import Renderer
from quatlab.workspaces.application import Application
from tests.truth import angle_between

IDS = """handedness axis-angle order local-world gimbal-lock algebra sandwich double-cover hypersphere matrix
left-right column-major pivot roots interpolation drift cube fps-camera""".split()


def test_the_lessons_and_their_order():
    assert list(shipped_ids()) == IDS


@pytest.mark.parametrize("name", IDS)
def test_it_passes_the_checks_that_a_teachers_file_gets(name):
    lesson = read_lesson((files("quatlab.assets") / "lessons" / shipped_ids()[name]).read_text("utf-8"), name)
    assert 3 <= len(lesson.steps) <= 6
    assert all(step.text and step.formulas for step in lesson.steps)


@pytest.mark.parametrize("name", IDS)
def test_each_challenge_starts_unsolved_and_show_me_solves_it(name):
    page, lesson = Application().page_named("lesson"), shipped_lesson(name)
    numbers = [number for number, step in enumerate(lesson.steps) if step.challenge]
    assert numbers
    for number in numbers:
        page.begin(lesson, step_index=number)
        assert page.step.challenge.hint
        assert not page.solved
        page.show_solution()
        page.ease(10)
        assert page.solved


def drawn(page):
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


def uses_of(page, index):
    """Yield a snapshot of the page for each of several ways to use one of its controls."""
    control = page.step.controls[index]
    if control.buttons:
        for button in range(len(control.buttons)):
            used = page.snapshot()
            used.press(index, button)
            used.ease(10)
            yield used
        return
    low, high = control.bounds
    for value in (low, low + 0.37 * (high - low), high):
        used = page.snapshot()
        used.set_control(index, value)
        yield used


@pytest.mark.parametrize("name", IDS)
def test_every_step_renders_and_moves_only_if_it_has_an_animation(gl, name):
    renderer = Renderer(gl)
    page = Application().page_named("lesson")
    for index in range(len(shipped_lesson(name).steps)):
        page.begin(shipped_lesson(name), step_index=index)
        first = np.asarray(render_page(renderer, page, (320, 240)))
        page.seek(0.6 * page.duration)
        later = np.asarray(render_page(renderer, page, (320, 240)))
        assert min(first.std(), later.std()) > 8, index
        assert (later != first).any() == (page.duration > 0), index


@pytest.mark.parametrize("name", IDS)
def test_every_control_and_button_changes_the_picture_or_its_formulas(name):
    page = Application().page_named("lesson")
    checked = 0
    for step_index, step in enumerate(shipped_lesson(name).steps):
        page.begin(shipped_lesson(name), step_index=step_index)
        page.seek(0.9 * page.duration)
        untouched = drawn(page)
        for index, control in enumerate(step.controls):
            changed = [drawn(used) != untouched for used in uses_of(page, index)]
            # Every button must do something. One of a slider's values may be the one that it has already.
            assert all(changed) if control.buttons else any(changed), (step_index, control.name)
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
    assert [drawn(used) == drawn(page) for used in uses_of(page, 0)] in ([True], [True] * 3)


def at_end(name, number):
    step = shipped_lesson(name).steps[number - 1]
    return step_variables(step, step.state_at(step.initial_state(), 1))


def test_what_the_prose_claims():
    assert angle_between(at_end("local-world", 3)["q"], at_end("local-world", 3)["r"]) < 1e-12
    assert abs(at_end("order", 1)["q"].rotate((0, 0, 1))[1]) == pytest.approx(1)  # It lies flat.
    sandwich = at_end("sandwich", 1)
    assert abs(sandwich["r"]) == pytest.approx(abs(sandwich["p"]))
    assert sandwich["r"].w < -0.5
    assert at_end("sandwich", 2)["r"].w == pytest.approx(0)
    assert at_end("hypersphere", 4)["q"].wxyz == pytest.approx((0, 1, 0, 0))
    assert np.degrees(at_end("fps-camera", 4)["r"].as_euler("yxz", True).angles[2]) == pytest.approx(
        -14.5, abs=0.01
    )


def test_the_belt_really_untwists_with_both_ends_held():
    flat, twisted = belt_points(0, 0), belt_points(4 * np.pi, 0)
    assert np.abs(flat[..., 2]).max() < 1e-12 < 0.2 < np.abs(twisted[..., 2]).max()
    assert belt_points(4 * np.pi, 1) == pytest.approx(flat)
    assert belt_points(2 * np.pi, 1) == pytest.approx(belt_points(-2 * np.pi, 0))
    for share in np.linspace(0, 1, 9):
        assert belt_points(4 * np.pi, share)[[0, -1]] == pytest.approx(flat[[0, -1]])


def test_the_cubes_turns_are_scipys_octahedral_group():
    from scipy.spatial.transform import Rotation

    assert len(cube_turns()) == 24
    assert all(
        min(angle_between(q, theirs) for q in cube_turns()) < 1e-12 for theirs in Rotation.create_group("O")
    )


def test_costs_are_counted():
    counts = {name: q.w for name, q in constants().items()}
    assert [
        counts[f"{name}_{kind}"] for name in ("quaternion", "matrix4") for kind in ("products", "sums")
    ] == [16, 12, 64, 48]


def test_drift_shows_and_repair_removes_it():
    stretches = np.linalg.svd(drifted_matrix(24, False), compute_uv=False)
    assert stretches[0] > 1.4 * stretches[2]
    assert np.linalg.svd(drifted_matrix(24, True), compute_uv=False) == pytest.approx([1, 1, 1], abs=1e-6)
    assert (
        abs(abs(drifted_quaternion(24, True)) - 1) < 1e-6 < 0.05 < abs(abs(drifted_quaternion(24, False)) - 1)
    )
