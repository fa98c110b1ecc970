"""The move tool's handles: a line with a knob along each axis. Drawing and picking."""

from dataclasses import dataclass

import numpy as np

from quatlab.cameras.projection import Point, Projection
from quatlab.draw import primitives
from quatlab.draw.drawlist import TextRun, View
from quatlab.draw.gizmo import MAX_PICK_DISTANCE, RADIUS_FRACTION
from quatlab.draw.palette import Palette, faded, mixed
from quatlab.rotation import Vector, vectors

START_FRACTION = 0.2  # Of a handle's length. Nearer the centre, a drag moves the model freely.
MAX_ALIGNMENT = 0.985  # The cosine to the line of sight, above which a handle is too short to drag.
PICK_SAMPLES = 40
GUIDE_LENGTH = 30  # In handles' lengths.


@dataclass(frozen=True)
class MoveHandles:
    """Three handles, at a constant size on screen."""

    centre: Vector
    axes: tuple[Vector, ...]

    def pick(self, projection: Projection, pointer: Point) -> int | None:
        """The index of the handle under the pointer."""
        distances = {}
        for index, (start, tip) in self._segments(projection).items():
            points = projection.project(np.linspace(start, tip, PICK_SAMPLES))
            distances[index] = np.nan_to_num(np.linalg.norm(points - pointer, axis=1), nan=np.inf).min()
        near = [index for index, distance in distances.items() if distance < MAX_PICK_DISTANCE]
        return min(near, key=distances.__getitem__, default=None)

    def draw(self, view: View, palette: Palette, highlighted: int | None) -> None:
        """Draw the handles, which show through models. The highlighted one also has its whole line."""
        for index, (start, tip) in self._segments(view.projection).items():
            colour = palette.axes[index]
            if index == highlighted:
                offsets = np.outer(np.linspace(-1, 1, 21) * GUIDE_LENGTH, vectors.subtract(tip, self.centre))
                view.line(self.centre + offsets, faded(colour, 0.5), width=1.2)
                colour = mixed(colour, palette.text, 0.35)
            view.line([start, tip], colour, width=7 if index == highlighted else 5, hidden=0.8)
            view.dot(tip, colour, diameter=18, hidden=0.8)
            primitives.label_beyond(view, self.centre, tip, TextRun("xyz"[index], colour, size=20, bold=True))

    def _segments(self, projection: Projection) -> dict[int, tuple[Vector, Vector]]:
        """The start and tip of each handle that does not point at the eye."""
        length = RADIUS_FRACTION * min(projection.size) * projection.metres_per_point(self.centre)
        sight = np.subtract(self.centre, projection.pose.position)
        if projection.orthographic:
            sight = np.array(projection.pose.forward)
        return {
            index: (
                vectors.add_scaled(self.centre, axis, START_FRACTION * length),
                vectors.add_scaled(self.centre, axis, length),
            )
            for index, axis in enumerate(self.axes)
            if abs(sight @ axis) < MAX_ALIGNMENT * np.linalg.norm(sight)
        }
