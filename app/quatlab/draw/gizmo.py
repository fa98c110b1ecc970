"""The rotation gizmo: three rings that turn an object about world or local axes. Drawing and picking."""

from dataclasses import dataclass
from math import copysign, tau

import numpy as np

from quatlab.cameras.projection import Point, Projection
from quatlab.draw import primitives
from quatlab.draw.drawlist import END_ALPHA, LINE_WIDTH, START_ALPHA, TextRun, View, segments
from quatlab.draw.palette import Colour, Palette, faded, mixed
from quatlab.rotation import Array, Vector, vectors

RADIUS_FRACTION = 0.245  # Of the view's shorter side.
MAX_PICK_DISTANCE = 10.0  # From the pointer to a ring, in points.
FAR_SIDE_PENALTY = 0.6 * MAX_PICK_DISTANCE  # Added to that distance on a ring's far side.
RING_WIDTH = 3.2
HIGHLIGHTED_RING_WIDTH = 5
TICK_END_RADIUS = 1.07  # In ring radii.


@dataclass(frozen=True)
class RingSweep:
    """What the gizmo shows of a drag in progress."""

    start_direction: Vector  # The unit vector from the centre to where the drag began.
    angle: float  # Turned so far.
    text: str  # That angle, as the user reads it.
    snap_angle: float  # The angle between snapping stops, or 0 for none.


@dataclass(frozen=True)
class Gizmo:
    """A ring round each of three axes, at a constant size on screen."""

    centre: Vector
    axes: tuple[Vector, ...]
    local: bool  # Whether the axes are the object's own.

    def radius(self, projection: Projection) -> float:
        """The rings' radius in the world."""
        return RADIUS_FRACTION * min(projection.size) * projection.metres_per_point(self.centre)

    def pick(self, projection: Projection, pointer: Point) -> tuple[int, Vector] | None:
        """The index of the ring under the pointer, and the unit vector from the centre to that point of it.

        Where two rings cross on screen, the nearer one wins.
        """
        radius = self.radius(projection)
        rings = np.array([primitives.circle_points(self.centre, axis, radius) for axis in self.axes])
        distances = np.linalg.norm(projection.project(rings) - pointer, axis=-1)
        distances = np.nan_to_num(distances, nan=np.inf)
        penalties = FAR_SIDE_PENALTY * (1 - self._nearness(projection, rings))
        costs = np.where(distances < MAX_PICK_DISTANCE, distances + penalties, np.inf)
        ring, sample = np.unravel_index(np.argmin(costs), costs.shape)
        if np.isinf(costs[ring, sample]):
            return None
        return int(ring), vectors.unit(vectors.as_vector(rings[ring, sample] - self.centre))

    def draw(self, view: View, palette: Palette, highlighted: int | None, sweep: RingSweep | None) -> None:
        """Draw all three rings, or during a drag only the highlighted one and the angle that it has swept."""
        for ring, colour in enumerate(palette.axes):
            if ring == highlighted and sweep:
                self._draw_ring(view, ring, colour, highlighted=True)
                self._draw_sweep(view, ring, colour, sweep)
            elif ring == highlighted:
                self._draw_ring(view, ring, mixed(colour, palette.text, 0.35), highlighted=True)
            elif not sweep:
                self._draw_ring(view, ring, colour, highlighted=False)

    def _draw_ring(self, view: View, ring: int, colour: Colour, highlighted: bool) -> None:
        points = primitives.circle_points(self.centre, self.axes[ring], self.radius(view.projection))
        width = HIGHLIGHTED_RING_WIDTH if highlighted else RING_WIDTH
        rows = segments(points[:-1], points[1:], colour, width, hidden=0.35)
        if not highlighted:  # The far side thins and fades, which shows how the ring is tilted.
            nearness = self._nearness(view.projection, points)
            alphas = 0.35 + 0.65 * nearness
            rows[:, LINE_WIDTH] *= 0.5 + 0.5 * nearness[1:]
            rows[:, START_ALPHA] = alphas[:-1]
            rows[:, END_ALPHA] = alphas[1:]
        view.strokes.append(rows)

    def _draw_sweep(self, view: View, ring: int, colour: Colour, sweep: RingSweep) -> None:
        """Draw the sector swept so far, a tick at each snapping stop, and a caption."""
        axis = self.axes[ring]
        radial = vectors.scale(sweep.start_direction, self.radius(view.projection))
        angle = copysign(abs(sweep.angle) % tau, sweep.angle)
        arc = primitives.arc_points(self.centre, axis, radial, angle)
        view.fan(self.centre, arc, faded(colour, 0.1), faded(colour, 0.3))
        view.line([arc[0], self.centre, arc[-1]], colour, width=1.5)
        if sweep.snap_angle:
            stops = np.arange(0, tau - 1e-9, sweep.snap_angle)[:, None]
            offsets = np.cos(stops) * radial + np.sin(stops) * vectors.cross(axis, radial)
            tick_starts = self.centre + offsets
            tick_ends = self.centre + TICK_END_RADIUS * offsets
            view.strokes.append(segments(tick_starts, tick_ends, colour, width=1.5, hidden=0.3))
        axis_name = "xyz"[ring]
        if self.local:
            axis_name += "′"
        caption = TextRun(f"{sweep.text} about {axis_name}", colour, size=20, bold=True)
        primitives.label_beyond(view, self.centre, vectors.as_vector(arc[-1]), caption)

    def _nearness(self, projection: Projection, points: Array) -> Array:
        """For each point, 1 on the camera's side of the centre, falling to 0 on the far side."""
        depth = (points - self.centre) @ projection.pose.forward / self.radius(projection)
        nearness: Array = np.clip(1 - 2.5 * depth, 0, 1)
        return nearness
