"""Three rings that turn an object about world or local axes: their shape, and what a pointer hits."""

from dataclasses import dataclass
from math import copysign, tau

import numpy as np

from quatlab.cameras.projection import Point, Projection
from quatlab.draw import primitives
from quatlab.draw.drawlist import TextRun, View, segments
from quatlab.draw.palette import Palette, faded, mixed
from quatlab.rotation import Array, Vector, vectors

SIZE = 0.245  # The radius, as a share of the view's shorter side.
REACH = 10.0  # How near the pointer must come, in points.


@dataclass(frozen=True)
class RingSweep:
    """A drag in progress: where it took hold, and how far it has turned."""

    spoke: Vector
    angle: float
    text: str
    snap: float


@dataclass(frozen=True)
class Gizmo:
    centre: Vector
    axes: tuple[Vector, ...]
    local: bool

    def radius(self, lens: Projection) -> float:
        return SIZE * min(lens.size) * lens.metres_per_point(self.centre)

    def pick(self, lens: Projection, pointer: Point) -> tuple[int, Vector] | None:
        """The ring under the pointer, and the unit spoke to that place. The near side wins a tie."""
        rims = np.array(
            [primitives.circle_points(self.centre, axis, self.radius(lens)) for axis in self.axes]
        )
        misses = np.nan_to_num(np.linalg.norm(lens.project(rims) - pointer, axis=-1), nan=np.inf)
        costs = np.where(misses < REACH, misses + 0.6 * REACH * (1 - self._nearness(lens, rims)), np.inf)
        ring, place = np.unravel_index(np.argmin(costs), costs.shape)
        if np.isinf(costs[ring, place]):
            return None
        return int(ring), vectors.unit(vectors.as_vector(rims[ring, place] - self.centre))

    def draw(self, view: View, palette: Palette, lit: int | None, sweep: RingSweep | None) -> None:
        radius = self.radius(view.projection)
        for ring, (axis, colour) in enumerate(zip(self.axes, palette.axes, strict=True)):
            if sweep and ring != lit:
                continue
            rim = primitives.circle_points(self.centre, axis, radius)
            shade = mixed(colour, palette.text, 0.35) if ring == lit and not sweep else colour
            rows = segments(rim[:-1], rim[1:], shade, 5 if ring == lit else 3.2, hidden=0.35)
            nearness = self._nearness(view.projection, rim)
            if ring != lit:  # The far side thins and fades, which tells the eye how the ring lies.
                rows[:, 14] *= 0.5 + 0.5 * nearness[1:]
                rows[:, 9], rows[:, 13] = 0.35 + 0.65 * nearness[:-1], 0.35 + 0.65 * nearness[1:]
            view.strokes.append(rows)
            name = "xyz"[ring] + "′" * self.local
            if sweep:
                self._draw_sweep(
                    view, palette, ring, sweep, TextRun(f"{sweep.text} about {name}", colour, 20, True)
                )

    def _draw_sweep(
        self, view: View, palette: Palette, ring: int, sweep: RingSweep, caption: TextRun
    ) -> None:
        axis, colour = self.axes[ring], palette.axes[ring]
        spoke = vectors.scale(sweep.spoke, self.radius(view.projection))
        rim = primitives.arc_points(self.centre, axis, spoke, copysign(abs(sweep.angle) % tau, sweep.angle))
        view.fan(self.centre, rim, faded(colour, 0.1), faded(colour, 0.3))
        view.line([rim[0], self.centre, rim[-1]], colour, 1.5)
        if sweep.snap:
            stops = np.arange(0, tau - 1e-9, sweep.snap)[:, None]
            ticks = np.cos(stops) * spoke + np.sin(stops) * vectors.cross(axis, spoke)
            view.strokes.append(
                segments(self.centre + ticks, self.centre + 1.07 * ticks, colour, 1.5, hidden=0.3)
            )
        primitives.label_beyond(view, self.centre, vectors.as_vector(rim[-1]), caption)

    def _nearness(self, lens: Projection, points: Array) -> Array:
        """1 on the camera's side of the hub, falling to 0 on the far side."""
        depth = (points - self.centre) @ lens.pose.forward / self.radius(lens)
        nearness: Array = np.clip(1 - 2.5 * depth, 0, 1)
        return nearness
