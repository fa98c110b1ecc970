"""Decides where each label goes in its view, so that none covers another."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import atan2, cos, radians, sin
from typing import NamedTuple

import numpy as np

from quatlab.cameras.projection import Point
from quatlab.draw.drawlist import Label, TextRun, View
from quatlab.draw.fonts import advance
from quatlab.rotation import Array

ANCHOR_GAP = 5.0  # Between a label and its anchor.
MIN_HORIZONTAL_GAP = 2  # Between two labels.
# The extra distances and changes of direction to try, in order: every direction before the next distance.
OFFSETS_TO_TRY = [
    (distance, radians(angle)) for distance in (0, 14, 30, 50) for angle in (0, 45, -45, 90, -90, 180)
]


class Box(NamedTuple):
    """A rectangle on screen, in points."""

    left: float
    top: float
    width: float
    height: float

    def outline(self) -> Array:
        """The corners as a closed polyline at z = 0, clockwise from the top left."""
        left, top, width, height = self
        right = left + width
        bottom = top + height
        return np.array(
            [(left, top, 0.0), (right, top, 0), (right, bottom, 0), (left, bottom, 0), (left, top, 0)]
        )

    def grown(self, margin: float) -> "Box":
        """The box with a margin added on every side."""
        return Box(self.left - margin, self.top - margin, self.width + 2 * margin, self.height + 2 * margin)

    def union(self, other: "Box") -> "Box":
        """The smallest box that holds both."""
        left = min(self.left, other.left)
        top = min(self.top, other.top)
        right = max(self.left + self.width, other.left + other.width)
        bottom = max(self.top + self.height, other.top + other.height)
        return Box(left, top, right - left, bottom - top)

    def contains(self, point: Point) -> bool:
        return 0 <= point[0] - self.left <= self.width and 0 <= point[1] - self.top <= self.height

    def overlaps_any(self, others: Iterable["Box"]) -> bool:
        """Whether it overlaps any of the boxes, or is too close beside one."""
        left = self.left - MIN_HORIZONTAL_GAP
        right = self.left + self.width + MIN_HORIZONTAL_GAP
        top = self.top
        bottom = top + self.height
        for x, y, width, height in others:
            if x < right and left < x + width and y < bottom and top < y + height:
                return True
        return False

    def overlaps(self, other: "Box") -> bool:
        return self.overlaps_any([other])


@lru_cache(maxsize=1024)
def measure(runs: tuple[TextRun, ...]) -> Point:
    """The width and height of a line of text."""
    return sum(map(run_width, runs)), max(run.size for run in runs)


def run_width(run: TextRun) -> float:
    """The width of one run of text."""
    if run.formula:
        return run.formula.advance * run.size
    return text_width(run.text, run.bold, run.mono) * run.size


@lru_cache(maxsize=4096)
def text_width(text: str, bold: bool, mono: bool) -> float:
    """The width of some text, in ems."""
    return sum(advance(character, bold, mono) for character in text)


def place_labels(views: list[View]) -> list[list[tuple[Label, Box]]]:
    """For each view, its labels and their boxes in the picture's coordinates.

    The fixed labels of all views are placed first, and the others avoid them. A label is left out if its
    anchor is outside its view, or if there is no room for it.
    """
    layouts: list[list[tuple[Label, Box]]] = [[] for _ in views]
    occupied = [Box(*obstacle) for view in views for obstacle in view.obstacles]
    insets = [Box(*view.corner, *view.projection.size) for view in views if view.background]
    entries = [(index, label) for index, view in enumerate(views) for label in view.labels]
    entries.sort(key=lambda entry: entry[1].offset_direction is not None)  # Fixed labels first.
    for index, label in entries:
        view = views[index]
        obstacles = occupied if view.background else occupied + insets
        if box := _find_box(label, view, obstacles):
            occupied.append(box)
            layouts[index].append((label, box))
    return layouts


def _find_box(label: Label, view: View, obstacles: list[Box]) -> Box | None:
    """The box for one label, or None if it cannot be shown. A fixed label ignores the obstacles."""
    x, y = view.projection.project_point(label.anchor)
    view_width, view_height = view.projection.size
    if not (0 <= x <= view_width and 0 <= y <= view_height):  # NaN fails too.
        return None
    x += view.corner[0]
    y += view.corner[1]
    if label.offset_direction is None:
        width, height = measure(label.runs)
        return Box(x - label.align[0] * width, y - label.align[1] * height, width, height)
    for box in _boxes_around(label, (x, y), label.offset_direction):
        if _is_inside(box, view) and not box.overlaps_any(obstacles):
            return box
    return None


def _boxes_around(label: Label, anchor: Point, direction: Point) -> Iterator[Box]:
    """The boxes that a label could have beside its anchor, best first."""
    width, height = measure(label.runs)
    preferred_angle = atan2(direction[1], direction[0])
    for extra_distance, extra_angle in OFFSETS_TO_TRY:
        angle = preferred_angle + extra_angle
        x = anchor[0] + cos(angle) * (width / 2 + ANCHOR_GAP + label.clearance + extra_distance)
        y = anchor[1] + sin(angle) * (height / 2 + ANCHOR_GAP + label.clearance + extra_distance)
        yield Box(x - width / 2, y - height / 2, width, height)


def _is_inside(box: Box, view: View) -> bool:
    """Whether the whole box is within the view."""
    left = box.left - view.corner[0]
    top = box.top - view.corner[1]
    view_width, view_height = view.projection.size
    return 0 <= left <= view_width - box.width and 0 <= top <= view_height - box.height
