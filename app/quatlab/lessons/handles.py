"""Handles: finding the one under the pointer, and the sliders' values that make it follow the pointer."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from quatlab.cameras.projection import Point
from quatlab.draw.drawlist import View
from quatlab.draw.mesh import Mesh
from quatlab.lessons.canvas import Grip
from quatlab.lessons.lesson import Control, LessonStep, StepState, VisualCall, with_value
from quatlab.lessons.matrices import transform_points
from quatlab.lessons.panes import DrawnPane
from quatlab.rotation import Array, Vector, vectors

# These are in points.
KNOB_REACH = 16
LINE_REACH = 8
CLOSE_ENOUGH = 0.3
DAMPING = 8.0  # A slider that moves the handle less than this over one unit of change hardly moves.

MAX_ITERATIONS = 6
MAX_HALVINGS = 3
MAX_CHANGE = 0.5  # In one iteration, in units of change.
DEGREES_PER_UNIT = 57.3  # The unit of change of an angle. That of any other slider is half its range.
DIFFERENCE_STEP = 1e-4


class Handle(NamedTuple):
    """One grip of one visual in one pane."""

    pane_index: int
    shape_index: int
    grip_index: int


class DrawnHandle(NamedTuple):
    """A handle as it is now."""

    handle: Handle
    call: VisualCall
    grip: Grip
    view: View
    first_control: Control

    @property
    def control_indices(self) -> tuple[int, ...]:
        return self.call.drags[self.handle.grip_index]

    def on_screen(self, points: Array | Vector) -> Array:
        """Where points of its grip are in the picture."""
        screen: Array = self.view.projection.project(self.grip.to_world(points)) + self.view.corner
        return screen


class Grab(NamedTuple):
    """A handle, and the point of its grip that is held."""

    handle: Handle
    point: Vector


def drawn_handles(step: LessonStep, panes: Sequence[DrawnPane]) -> Iterator[DrawnHandle]:
    """Each grip that the step lets the user drag."""
    for pane_index, pane in enumerate(panes):
        for shape_index, shape in enumerate(pane.shapes):
            for grip_index, (grip, drag) in enumerate(zip(shape.grips, shape.call.drags, strict=False)):
                if drag:
                    handle = Handle(pane_index, shape_index, grip_index)
                    yield DrawnHandle(handle, shape.call, grip, pane.view, step.controls[drag[0]])


def grab_at(handles: Sequence[DrawnHandle], pointer: Point) -> Grab | None:
    """What a press would hold: the nearest knob, or else the nearest line, or else a surface."""
    knobs = []
    lines = []
    for drawn in handles:
        grip = drawn.grip
        knobs.append(
            (float(np.linalg.norm(drawn.on_screen(grip.knob) - pointer)), Grab(drawn.handle, grip.knob))
        )
        if grip.path is not None:
            screen = drawn.on_screen(grip.path)
            distances = segment_distances(screen[:-1], screen[1:], pointer)
            nearest = int(distances.argmin())
            lines.append((distances[nearest], Grab(drawn.handle, vectors.as_vector(grip.path[nearest]))))
    for candidates, reach in ((knobs, KNOB_REACH), (lines, LINE_REACH)):
        in_reach = [candidate for candidate in candidates if candidate[0] <= reach]
        if in_reach:
            return min(in_reach)[1]
    for drawn in handles:
        if drawn.grip.mesh and (point := hit_mesh(drawn.view, drawn.grip.mesh, drawn.grip.matrix, pointer)):
            return Grab(drawn.handle, point)
    return None


def segment_distances(starts: Array, ends: Array, point: Point) -> Array:
    """How far a point is from each of some segments on screen. One behind the camera is infinitely far."""
    along = ends - starts
    offset = point - starts
    fraction = (offset * along).sum(axis=1) / np.maximum((along * along).sum(axis=1), 1e-9)
    distances = np.linalg.norm(offset - fraction.clip(0, 1)[:, None] * along, axis=1)
    return np.where(np.isnan(distances), np.inf, distances)


def hit_mesh(view: View, mesh: Mesh, matrix: Array, pointer: Point) -> Vector | None:
    """The point of a mesh, in its own frame, that is under the pointer."""
    if abs(np.linalg.det(matrix)) < 1e-9:
        return None
    start, direction = view.projection.ray((pointer[0] - view.corner[0], pointer[1] - view.corner[1]))
    inverse = np.linalg.inv(matrix).astype(float)
    local_start, local_ahead = transform_points(inverse, [start, start + direction])
    local_direction = local_ahead - local_start
    local_direction /= max(np.linalg.norm(local_direction), 1e-12)
    distance = mesh.ray_distance(np.array([local_start, local_direction]))
    return None if distance is None else vectors.as_vector(local_start + distance * local_direction)


class Follower:
    """Finds values of some sliders that bring a held point near the pointer, by damped least squares.

    `locate` gives where that point is on screen in a state, so any dependence on the sliders will do.
    """

    def __init__(
        self, controls: Sequence[Control], indices: Sequence[int], locate: Callable[[StepState], Array]
    ) -> None:
        self._controls = controls
        self._indices = list(indices)
        self._locate = locate

    def follow(self, state: StepState, target: Point) -> StepState:
        """The state nearest to this one in which the point is as near to the target as it can be."""
        for index in self._indices:
            if self._controls[index].integer:
                state = self._follow_in_whole_steps(state, index, target)
        continuous = [index for index in self._indices if not self._controls[index].integer]
        for _ in range(MAX_ITERATIONS if continuous else 0):
            better = self._improve(state, continuous, target)
            if better is None:
                break
            state = better
        return state

    def _miss(self, state: StepState, target: Point) -> Array:
        """From the point to the target. It is NaN where the step has no picture."""
        try:
            return target - self._locate(state)
        except ValueError:
            return np.full(2, np.nan)

    def _distance(self, state: StepState, target: Point) -> float:
        return float(np.linalg.norm(self._miss(state, target)))

    def _follow_in_whole_steps(self, state: StepState, index: int, target: Point) -> StepState:
        for direction in (1, -1):
            for _ in range(MAX_ITERATIONS):
                moved = self._changed(state, [index], np.array([direction]))
                if not self._distance(moved, target) < self._distance(state, target):
                    break
                state = moved
        return state

    def _improve(self, state: StepState, indices: list[int], target: Point) -> StepState | None:
        """One Gauss-Newton step, or None if that gains nothing."""
        miss = self._miss(state, target)
        distance = np.linalg.norm(miss)
        if not distance > CLOSE_ENOUGH:
            return None
        units = np.array([_unit_of_change(self._controls[index]) for index in indices])
        columns = []
        for index, unit in zip(indices, units, strict=True):
            nudged = with_value(state, index, state.values[index] + DIFFERENCE_STEP * unit)
            columns.append((miss - self._miss(nudged, target)) / DIFFERENCE_STEP)
        jacobian = np.transpose(columns)
        if not np.isfinite(jacobian).all():
            return None

        # A slider that is pushed against the end of its range leaves the work to the others.
        slopes = miss @ jacobian
        for column, index in enumerate(indices):
            low, high = self._controls[index].bounds
            is_stuck = state.values[index] >= high if slopes[column] > 0 else state.values[index] <= low
            if is_stuck and not _wraps(self._controls[index]):
                jacobian[:, column] = 0
        change = jacobian.T @ np.linalg.solve(jacobian @ jacobian.T + DAMPING**2 * np.eye(2), miss)
        change *= min(1, MAX_CHANGE / max(np.abs(change).max(), 1e-12))
        for _ in range(MAX_HALVINGS):
            wrapped = self._changed(state, indices, change * units, wrap=True)
            clamped = self._changed(state, indices, change * units)
            for moved in dict.fromkeys([wrapped, clamped]):  # They are usually the same.
                if self._distance(moved, target) < distance - 0.01:
                    return moved
            change /= 2
        return None

    def _changed(self, state: StepState, indices: list[int], changes: Array, wrap: bool = False) -> StepState:
        for index, change in zip(indices, changes.tolist(), strict=True):
            low, high = self._controls[index].bounds
            value = state.values[index] + change
            if wrap and _wraps(self._controls[index]) and not low <= value <= high:
                value = low + (value - low) % (high - low)
            state = with_value(state, index, min(max(value, low), high))
        return state


def _unit_of_change(control: Control) -> float:
    low, high = control.bounds
    return DEGREES_PER_UNIT if control.degrees else (high - low) / 2


def _wraps(control: Control) -> bool:
    """Whether a slider goes from -180° to 180°, so that a drag may run off one end and onto the other."""
    return control.degrees and control.bounds == (-180, 180)
