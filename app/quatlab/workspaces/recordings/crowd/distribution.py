"""The distribution of many rotations: where each takes the tips of the body's three axes, on a sphere."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Projection
from quatlab.draw import primitives
from quatlab.draw.drawlist import (
    END_ALPHA,
    FLOATS_PER_SEGMENT,
    START_ALPHA,
    DrawList,
    Float32Array,
    Label,
    TextRun,
    View,
    segments,
)
from quatlab.draw.palette import Colour, faded
from quatlab.notation.axes import AxisMap
from quatlab.notation.numbers import angle_text
from quatlab.pages.view_settings import HEADLINE_HEIGHT, MARGIN, ViewSettings
from quatlab.recordings.log import Log
from quatlab.rotation import ORIGIN, Array, rows, vectors

MAX_POINTS = 10_000  # For each axis.
RADIUS = 1.6
FAR_SIDE_OPACITY = 0.25
INSET_DISTANCE = 5.6
INSET_SIDE_LIMITS = (90, 260)  # In points. With less room, there are no insets.


class _Distribution(NamedTuple):
    tips: Array  # Indexed by row, world coordinate and body axis, with the system's axes on the world's.
    spread: float  # The RMS angle of every row from their mean.


@dataclass(frozen=True)
class DistributionRenderState:
    """One sphere with all three axes' tips, and a small one for each alone."""

    view_settings: ViewSettings
    log: Log

    def draw_list(self) -> DrawList:
        settings = self.view_settings
        tips, spread = _distribution(self.log, settings.system.to_world)
        view = settings.begin_scene().view
        _draw_sphere(view, settings)
        dots = [_dots(view, tips[:, :, axis], colour, 1) for axis, colour in enumerate(settings.palette.axes)]
        # The axes take turns, so that none is on top.
        view.strokes.append(np.hstack(dots).reshape(-1, FLOATS_PER_SEGMENT))
        insets = [self._inset(axis, tips[:, :, axis]) for axis in range(3)]
        accent = settings.palette.accent
        headline = settings.styled_text(
            (f"{len(self.log):,}", accent),
            " rotations, ",
            (angle_text(round(spread, 4), settings.degrees), accent),
            f" from their mean (RMS): {self.log.title}",
        )
        return settings.make_draw_list([view, *filter(None, insets)], headline)

    def _inset(self, axis: int, tips: Array) -> View | None:
        """One axis's tips, at the left of the picture."""
        settings = self.view_settings
        width, height = settings.size
        side = min((height - HEADLINE_HEIGHT - MARGIN) / 3, width / 4, INSET_SIDE_LIMITS[1])
        if side < INSET_SIDE_LIMITS[0]:
            return None
        pose = Pose.around(ORIGIN, settings.pose.orientation, INSET_DISTANCE)
        projection = Projection.from_pose(pose, (side - 6, side - 6), orthographic=True)
        view = View(
            projection, (MARGIN / 2, HEADLINE_HEIGHT + axis * side), background=settings.palette.panel
        )
        colour = settings.palette.axes[axis]
        _draw_sphere(view, settings)
        view.strokes.append(_dots(view, tips, colour, scale=0.5))
        corner = vectors.scale(vectors.subtract(pose.up, pose.right), RADIUS)
        view.labels.append(Label((TextRun(f"{'xyz'[axis]}′", colour, 18, bold=True),), corner))
        return view


def _draw_sphere(view: View, settings: ViewSettings) -> None:
    """Draw the outline, and a great circle round each of the world's axes."""
    colour = settings.palette.muted
    for axis in settings.system.to_world.basis:
        view.line(primitives.circle_points(ORIGIN, axis, RADIUS), faded(colour, 0.3), 1)
    pose = view.projection.pose
    distance = float(np.linalg.norm(pose.position))
    if view.projection.orthographic:
        view.line(primitives.circle_points(ORIGIN, pose.forward, RADIUS), faded(colour, 0.7), 1.3)
    elif distance > RADIUS:  # In perspective, the outline is a smaller circle nearer the eye.
        ratio = RADIUS / distance
        centre = vectors.scale(pose.position, ratio**2)
        outline = primitives.circle_points(
            centre, vectors.unit(pose.position), RADIUS * np.sqrt(1 - ratio**2)
        )
        view.line(outline, faded(colour, 0.7), 1.3)


def _dots(view: View, tips: Array, colour: Colour, scale: float) -> Float32Array:
    """A dot for each tip. The more there are, the smaller and fainter, so that density shows."""
    crowding = np.log10(len(tips))
    diameter = max(1.5, scale * (9 - 1.5 * crowding))
    dots = segments(RADIUS * tips, RADIUS * tips, colour, diameter, hidden=1)
    is_far = tips @ view.projection.pose.forward > 0
    dots[:, START_ALPHA] = dots[:, END_ALPHA] = min(1, 1.3 - 0.2 * crowding) * np.where(
        is_far, FAR_SIDE_OPACITY, 1
    )
    return dots


@lru_cache(maxsize=2)
def _distribution(log: Log, to_world: AxisMap) -> _Distribution:
    """The tips of every row, or of a fixed random sample, which a periodic log cannot alias with."""
    wxyz = log.row_orientations(slice(None))
    mean = rows.mean(wxyz)
    squares = sum(
        float(np.sum(rows.angles_between(wxyz[chunk], mean) ** 2)) for chunk in rows.chunks(len(wxyz))
    )
    if len(wxyz) > MAX_POINTS:
        wxyz = wxyz[np.random.default_rng(0).choice(len(wxyz), MAX_POINTS, replace=False)]
    tips = rows.as_matrices(log.system.to_world.rotations(wxyz)) @ np.transpose(to_world.basis)
    return _Distribution(tips, (squares / len(log)) ** 0.5)
