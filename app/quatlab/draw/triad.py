"""The small axes in the corner of the view. Each end is a button that looks along that axis."""

from functools import lru_cache
from math import dist
from typing import NamedTuple

import numpy as np

from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Point, Projection
from quatlab.draw.drawlist import Label, TextRun, View
from quatlab.draw.palette import Palette, mixed
from quatlab.notation.axes import AxisMap
from quatlab.rotation import ORIGIN, Quaternion, Vector, vectors

# All in points.
AXIS_LENGTH = 36.0
BUTTON_DIAMETER = 21.0
PICK_RADIUS = BUTTON_DIAMETER / 2 + 1
MIN_LETTER_DISTANCE = 0.6 * BUTTON_DIAMETER  # A nearer button that is any closer on screen hides a letter.
MARGIN = 64.0  # From the triad's centre to the view's right and bottom edges.


class AxisEnd(NamedTuple):
    """One end of one axis of the triad."""

    depth: float  # Along the camera's forward direction. It comes first so that ends sort by it.
    axis: int
    positive: bool
    direction: Vector  # In the world.
    position: Point  # On screen.


def _centre(view_size: Point) -> Point:
    """Where the triad's axes meet on screen."""
    return view_size[0] - MARGIN, view_size[1] - MARGIN


def axis_ends(pose: Pose, size: Point, axes: AxisMap) -> list[AxisEnd]:
    """The six ends, as a camera at `pose` sees them in a view of this size, the farthest first."""
    centre_x, centre_y = _centre(size)
    right = pose.right
    up = pose.up
    forward = pose.forward
    unsorted = []
    for index, axis in enumerate(axes.basis):
        for sign in (1, -1):
            direction = vectors.scale(axis, sign)
            x = centre_x + AXIS_LENGTH * vectors.dot(direction, right)
            y = centre_y - AXIS_LENGTH * vectors.dot(direction, up)
            depth = vectors.dot(direction, forward)
            unsorted.append(AxisEnd(depth, index, sign > 0, direction, (x, y)))
    return sorted(unsorted, reverse=True)


def pick(pose: Pose, size: Point, axes: AxisMap, pointer: Point) -> Vector | None:
    """The direction of the nearest end that is under the pointer, if any is."""
    for end in reversed(axis_ends(pose, size, axes)):
        if dist(end.position, pointer) <= PICK_RADIUS:
            return end.direction
    return None


def draw(
    overlay: View, pose: Pose, size: Point, axes: AxisMap, palette: Palette, highlighted: Vector | None
) -> None:
    """Draw the triad: a lettered button for each positive end, and a hollow one for each negative end."""
    drawn = _drawn(pose.orientation, size, axes, palette, highlighted)
    overlay.strokes += drawn.strokes
    overlay.labels += drawn.labels


@lru_cache(maxsize=1)
def _drawn(
    orientation: Quaternion, size: Point, axes: AxisMap, palette: Palette, highlighted: Vector | None
) -> View:
    overlay = View(Projection.screen_space(size))
    far_to_near = axis_ends(Pose(ORIGIN, orientation, 1.0), size, axes)
    for index, end in enumerate(far_to_near):
        colour = palette.axes[end.axis]
        position = (*end.position, 0.0)
        if end.direction == highlighted:
            overlay.dot(position, palette.text, BUTTON_DIAMETER + 4)
        if not end.positive:
            overlay.dot(position, mixed(colour, palette.background, 0.3), BUTTON_DIAMETER - 5)
            overlay.dot(position, mixed(colour, palette.background, 0.8), BUTTON_DIAMETER - 8)
            continue
        overlay.segment((*_centre(size), 0.0), position, colour, width=2.2)
        overlay.dot(position, colour, BUTTON_DIAMETER)
        nearer_ends = far_to_near[index + 1 :]
        if all(dist(end.position, nearer.position) > MIN_LETTER_DISTANCE for nearer in nearer_ends):
            letter = TextRun("xyz"[end.axis], palette.panel, size=15, bold=True)
            overlay.labels.append(Label((letter,), position, align=(0.5, 0.6), halo=False))
    overlay.strokes = [np.concatenate(overlay.strokes)]
    return overlay
