"""Where each label goes in its view, so that none covers another."""

from collections.abc import Iterator
from math import atan2, cos, isfinite, radians, sin
from typing import NamedTuple

import numpy as np

from quatlab.cameras.projection import Point
from quatlab.draw.drawlist import Label, TextRun, View
from quatlab.draw.fonts import advance
from quatlab.rotation import Array

GAP = 5.0
# Tried in order: further out, then swung to either side.
DETOURS = [(reach, radians(swing)) for reach in (0, 14, 30, 50) for swing in (0, 45, -45, 90, -90, 180)]


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    def outline(self) -> Array:
        corners = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 0)], float)
        placed: Array = corners * (self.width, self.height, 0) + (self.left, self.top, 0)
        return placed

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.left + other.width + 2
            and other.left < self.left + self.width + 2
            and self.top < other.top + other.height
            and other.top < self.top + self.height
        )


def measure(runs: tuple[TextRun, ...]) -> Point:
    width = sum(advance(character, run.bold) * run.size for run in runs for character in run.text)
    return width, max(run.size for run in runs)


def place_labels(views: list[View]) -> list[list[tuple[Label, Box]]]:
    """Boxes in the frame's coordinates, view by view. Fixed labels of any view claim their room first."""
    placed: list[list[tuple[Label, Box]]] = [[] for _ in views]
    taken: list[Box] = []
    insets = [Box(*view.corner, *view.projection.size) for view in views if view.background]
    entries = [(index, label) for index, view in enumerate(views) for label in view.labels]
    for index, label in sorted(entries, key=lambda entry: entry[1].offset_direction is not None):
        view = views[index]
        x, y = view.projection.project(label.anchor).tolist()
        if not (isfinite(x) and 0 <= x <= view.projection.size[0] and 0 <= y <= view.projection.size[1]):
            continue
        candidates = _candidates(label, (view.corner[0] + x, view.corner[1] + y))
        free = (
            box
            for box in candidates
            if label.offset_direction is None
            or _is_free(box, view, taken if view.background else [*taken, *insets])
        )
        if box := next(free, None):
            taken.append(box)
            placed[index].append((label, box))
    return placed


def _candidates(label: Label, anchor: Point) -> Iterator[Box]:
    width, height = measure(label.runs)
    if label.offset_direction is None:
        yield Box(anchor[0] - label.align[0] * width, anchor[1] - label.align[1] * height, width, height)
        return
    for reach, swing in DETOURS:
        direction = atan2(label.offset_direction[1], label.offset_direction[0]) + swing
        x = anchor[0] + cos(direction) * (width / 2 + GAP + label.clearance + reach)
        y = anchor[1] + sin(direction) * (height / 2 + GAP + label.clearance + reach)
        yield Box(x - width / 2, y - height / 2, width, height)


def _is_free(box: Box, view: View, taken: list[Box]) -> bool:
    left, top = box.left - view.corner[0], box.top - view.corner[1]
    inside = (
        0 <= left <= view.projection.size[0] - box.width and 0 <= top <= view.projection.size[1] - box.height
    )
    return inside and not any(box.overlaps(other) for other in taken)
