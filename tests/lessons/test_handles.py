"""Handles: every slider of the course has one, and each follows the pointer."""

import numpy as np
import pytest

from quatlab.lessons.loading import read_lesson, shipped_ids, shipped_lesson
from quatlab.pages.input import FrameInput
from quatlab.workspaces.application import Application

VIEW_SIZE = (1280, 570)


def lesson_page(lesson, step_index=0):
    page = Application().page_named("lesson")
    page.state.view_size = VIEW_SIZE
    page.begin(lesson, step_index=step_index)
    page.seek(0.8 * page.duration)
    return page


def handles_of(page):
    return page.picture(VIEW_SIZE).handles()


def knob_position(page, number):
    handle = handles_of(page)[number]
    return handle.on_screen(handle.grip.knob)


def drag(page, path):
    """Press at the first position, move through the rest, and let go."""
    for position in path:
        page.update(FrameInput(tuple(position), over_view=True, primary=True), 0)
    page.update(FrameInput(tuple(path[-1]), over_view=True), 0)


def path_of_knob(page, number):
    """Where a handle goes while its sliders are moved a little, toward the middles of their ranges."""
    moved = page.snapshot()
    path = [knob_position(page, number)]
    for fraction in np.linspace(0, 1, 5)[1:]:
        for index in handles_of(page)[number].control_indices:
            control = page.step.controls[index]
            low, high = control.bounds
            start = page.step_state.values[index]
            distance = max(min(0.2 * (high - low), 25) / (1 + index / 2), 1 if control.integer else 0)
            moved.set_control(index, start + fraction * np.copysign(distance, (low + high) / 2 - start))
        path.append(knob_position(moved, number))
    return path


@pytest.mark.parametrize("lesson_id", shipped_ids())
def test_every_continuous_slider_has_a_handle_that_follows_the_pointer(lesson_id):
    lesson = shipped_lesson(lesson_id)
    for step_index, step in enumerate(lesson.steps):
        handles = handles_of(lesson_page(lesson, step_index))
        continuous = {
            index for index, control in enumerate(step.controls) if control.is_slider and not control.integer
        }
        assert continuous <= {index for handle in handles for index in handle.control_indices}, step.id
        for number, handle in enumerate(handles):
            page = lesson_page(lesson, step_index)
            before = page.step_state.values
            path = path_of_knob(page, number)
            drag(page, path)
            changed = {index for index, value in enumerate(page.step_state.values) if value != before[index]}
            assert changed, (step.id, number)
            assert changed <= set(handle.control_indices), (step.id, number)
            assert np.linalg.norm(knob_position(page, number) - path[-1]) < 4, (step.id, number)


def own_lesson(control, visual, view='{ plane = ["1", "i"] }'):
    text = f'version = 2\n[[step]]\ntitle = "T"\ncontrols = [{control}]\nviews = [{view}]\nshow = [{visual}]'
    return lesson_page(read_lesson(text, "own.toml"))


def on_unit_circle(page, degrees):
    view = page.picture(VIEW_SIZE).panes()[0].view
    angles = np.radians(degrees)
    return view.projection.project(np.transpose([np.cos(angles), np.sin(angles), 0 * angles])) + view.corner


@pytest.mark.parametrize(
    ("bounds", "end", "expected"), [("0, 720", 500, 500), ("-180, 180", 250, -110), ("0, 90", 130, 90)]
)
def test_an_angle_counts_whole_turns_wraps_or_stops_as_its_range_says(bounds, end, expected):
    page = own_lesson(
        f'{{ name = "a", range = [{bounds}], unit = "°" }}',
        '{ visual = "vector", to = "exp(a i)", drag = "a" }',
    )
    drag(page, on_unit_circle(page, np.arange(0, end + 1, 10)))
    assert page.step_state.values == (expected,)


def test_an_arc_can_be_held_anywhere_along_it():
    page = own_lesson(
        '{ name = "a", range = [0, 180], unit = "°", value = 90 }',
        '{ visual = "turn", angle = "a", through = "1", drag = "a" }',
    )
    drag(page, on_unit_circle(page, np.array([30, 40, 50])))
    assert page.step_state.values == (110,)


def test_a_model_can_be_held_by_its_surface_and_the_sky_still_orbits():
    page = own_lesson(
        '{ name = "x", range = [-2, 2] }',
        '{ visual = "model", model = "cube", at = "x i", drag = "x" }',
        "{}",
    )
    view = page.picture(VIEW_SIZE).panes()[0].view
    pose = page.camera.pose
    drag(page, view.projection.project([(0, 0, 0.8), (0.5, 0, 0.8), (1, 0, 0.8)]) + view.corner)
    assert page.step_state.values == pytest.approx((1,), abs=0.03)
    assert page.camera.pose == pose
    drag(page, [(40, 100), (90, 100)])
    assert page.step_state.values == pytest.approx((1,), abs=0.03)
    assert page.camera.pose != pose


def test_cancelling_with_no_drag_in_progress_changes_nothing():
    page = lesson_page(shipped_lesson("euler-angles"))
    page.set_control(0, 77)
    page.cancel_drag()
    assert page.step_state.values == (77, 25, -30)


def test_pointing_beside_a_knob_lights_its_term_too():
    page = lesson_page(shipped_lesson("euler-angles"))
    target = page.target_at(tuple(knob_position(page, 0) + np.array([14, 0])))
    assert (target.handle.handle.grip_index, target.term) == (0, "y")


def test_a_drag_stops_short_of_values_that_have_no_picture():
    page = own_lesson('{ name = "a", range = [0, 2] }', '{ visual = "point", at = "asin(a)", drag = "a" }')
    start = knob_position(page, 0)
    drag(page, [start + np.array([distance, 0]) for distance in range(0, 500, 20)])
    assert 0.9 < page.step_state.values[0] <= 1
