"""What the pointer finds in a step's picture, and the drags that set its sliders."""

from collections.abc import Callable

import numpy as np

from quatlab.cameras.projection import Point
from quatlab.lessons import highlights
from quatlab.lessons.colours import colour_of
from quatlab.lessons.handles import Follower, Grab, grab_at
from quatlab.lessons.lesson import Control, StepState, step_variables
from quatlab.lessons.panes import draw_visual, pane_canvas
from quatlab.lessons.text.slots import SliderLink
from quatlab.pages.input import FrameInput
from quatlab.pages.pointer import BACKGROUND, PointerTarget
from quatlab.rotation import Array
from quatlab.workspaces.lessons.lesson.picture import LessonRenderState, Pointed

# A number's drag sweeps its slider's range in this many points, or more if it would skip a degree.
POINTS_PER_RANGE = 300
FINE_FACTOR = 0.2  # With Shift.

SetControl = Callable[[int, float], None]


def target_in(picture: LessonRenderState, position: Point) -> PointerTarget:
    """The handle, number, term or shape at a position. It raises a ValueError if the step has no picture."""
    slide = picture.slide()
    if not slide.picture.contains(position):
        term = next((term.colour for term in slide.text.terms if term.box.contains(position)), "")
        sliders = [placed.slot.slider for placed in slide.text.slots if placed.box.contains(position)]
        return PointerTarget(handle=next(filter(None, sliders), None), term=term)

    palette = picture.view_settings.palette
    for pane, box in zip(picture.panes(), picture.pane_boxes(), strict=False):
        if box.contains(position):
            handles = [drawn for drawn in picture.handles() if drawn.view is pane.view]
            colours = dict.fromkeys(term.colour for term in slide.text.terms)
            term = highlights.colour_at(pane, colours, palette, position)
            grab = grab_at(handles, position)
            if grab and not term:  # A handle reaches a little further than its shape does.
                [held] = [drawn for drawn in handles if drawn.handle == grab.handle]
                knob_colour = highlights.knob_colour(held, palette)
                term = next((name for name in colours if colour_of(name, palette) == knob_colour), "")
            return PointerTarget(handle=grab, term=term)
    return BACKGROUND


def pointed_at(target: PointerTarget) -> Pointed:
    """What lights up while the pointer is on this target."""
    if isinstance(target.handle, Grab):
        return Pointed(target.term, handle=target.handle.handle)
    if isinstance(target.handle, SliderLink):
        return Pointed(target.term, control_index=target.handle.control_index)
    return Pointed(target.term)


class HandleDrag:
    """Sets the sliders of a handle so that the point which was pressed follows the pointer."""

    def __init__(
        self, picture: LessonRenderState, grab: Grab, pointer: Point, set_control: SetControl
    ) -> None:
        self._picture = picture
        self._grab = grab
        self._set_control = set_control
        [drawn] = [drawn for drawn in picture.handles() if drawn.handle == grab.handle]
        self._call = drawn.call
        self._box = picture.pane_boxes()[grab.handle.pane_index]
        self._indices = drawn.control_indices
        self._follower = Follower(picture.step.controls, self._indices, self._locate)
        self._state = picture.state  # Unrounded, so that a slow drag adds up.
        self._offset = np.nan_to_num(drawn.on_screen(grab.point) - pointer)

    def move(self, frame_input: FrameInput, motion: Point) -> None:
        x, y = self._offset + frame_input.pointer
        self._state = self._follower.follow(self._state, (x, y))
        for index in self._indices:
            self._set_control(index, _rounded(self._picture.step.controls[index], self._state.values[index]))

    def _locate(self, state: StepState) -> Array:
        """Where the held point is on screen in a state."""
        step = self._picture.step
        settings = self._picture.view_settings
        pane_index, _, grip_index = self._grab.handle
        variables = step_variables(step, state)
        canvas = pane_canvas(step.panes[pane_index], self._box, settings.pose, settings.palette, variables)
        point = draw_visual(self._call, canvas)[grip_index].to_world(self._grab.point)
        position: Array = canvas.view.projection.project(point) + canvas.view.corner
        return position


class NumberDrag:
    """Sets the slider behind a number of a formula. To the right, that number grows."""

    def __init__(self, control: Control, link: SliderLink, value: float, set_control: SetControl) -> None:
        self._control = control
        self._link = link
        self._value = value
        self._set_control = set_control

    def move(self, frame_input: FrameInput, motion: Point) -> None:
        low, high = self._control.bounds
        speed = (high - low) / POINTS_PER_RANGE
        if self._control.degrees:
            speed = min(speed, 1)
        if frame_input.shift:
            speed *= FINE_FACTOR
        self._value = min(max(self._value + self._link.sign * speed * motion[0], low), high)
        self._set_control(self._link.control_index, _rounded(self._control, self._value))


def _rounded(control: Control, value: float) -> float:
    """A value as its slider shows it."""
    low, high = control.bounds
    return min(max(round(value, control.decimals), low), high)
