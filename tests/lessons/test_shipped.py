"""Every step of every lesson."""

from importlib.resources import files

import numpy as np
import pytest

from quatlab.draw.label_layout import place_labels
from quatlab.lessons.functions import constants, cube_turns, drifted_matrix, drifted_quaternion
from quatlab.lessons.lesson import variables_of
from quatlab.lessons.loading import read_lesson, shipped_ids, shipped_lesson
from quatlab.lessons.visuals.props import belt_points
from quatlab.render.export import scene_picture
from quatlab.render.renderer import Renderer
from quatlab.studio import Studio
from tests.truth import gap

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
    page, lesson = Studio().lesson, shipped_lesson(name)
    numbers = [number for number, step in enumerate(lesson.steps) if step.challenge]
    assert numbers
    for number in numbers:
        page.begin(lesson, number=number)
        assert page.step.challenge.hint
        assert not page.solved
        page.show_solution()
        page.ease(10)
        assert page.solved


def test_every_step_renders_and_every_control_changes_its_picture_or_formulas(gl):
    studio, renderer = Studio(), Renderer(gl)
    page = studio.lesson

    def picture():
        pixels = np.asarray(scene_picture(renderer, studio, (320, 240)))
        assert pixels.std() > 8, place
        return pixels

    for name in IDS:
        for number, step in enumerate(shipped_lesson(name).steps):
            place = f"{name}, step {number + 1}"
            page.begin(shipped_lesson(name), number=number)
            first = picture()
            page.seek(0.6 * page.duration)
            assert (picture() != first).any() == bool(page.duration), place
            page.seek(0.9 * page.duration)
            for index, control in enumerate(step.controls):
                seen = set()
                for value in control.bounds if not control.buttons else ():
                    page.set_control(index, value)
                    frame = studio.draw_list()
                    words = tuple(
                        run.text
                        for labels in place_labels(frame.views)
                        for label, _ in labels
                        for run in label.runs
                    )
                    assert "cannot be drawn" not in "".join(words), place
                    seen.add(
                        (
                            words,
                            *(solid.matrix.tobytes() for view in frame.views for solid in view.instances),
                            frame.views[0].strokes[-1].tobytes()
                            if frame.views[0].strokes
                            else page.step_state,
                        )
                    )
                assert len(seen) != 1, (place, control.name)
                page.set_control(index, step.state_at(step.initial_state(), 0.6).values[index])


def at_end(name, number):
    step = shipped_lesson(name).steps[number - 1]
    return variables_of(step, step.state_at(step.initial_state(), 1))


def test_what_the_prose_claims():
    assert gap(at_end("local-world", 3)["q"], at_end("local-world", 3)["r"]) < 1e-12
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
    assert all(min(gap(q, theirs) for q in cube_turns()) < 1e-12 for theirs in Rotation.create_group("O"))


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
