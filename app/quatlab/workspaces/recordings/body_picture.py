"""The picture that the Log and Live pages share: a measured body, and perhaps its path."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.draw.palette import faded
from quatlab.notation.axes import AxisMap
from quatlab.pages.view_settings import ViewSettings
from quatlab.recordings.log import Log
from quatlab.rotation import Array
from quatlab.scene.objects import SceneObject

PATH_WIDTH = 4.4  # The longest side of a fitted path's bounding box, in the scene.
PATH_POINTS = 600
MIN_PATH_EXTENT = 1e-9  # In the log's own unit.
MAX_PATH_EXTENT = 1e30


@dataclass(frozen=True, eq=False)
class FittedPath:
    """A log's positions, centred and scaled to fit the scene."""

    points: Array  # On the world's axes, evenly spaced in time.
    centre: Array  # In the log's own coordinates.
    scale: float


@lru_cache(maxsize=2)
def fitted_path(log: Log) -> FittedPath | None:
    """The path of a log, or None if it has no positions, stays put, or goes absurdly far."""
    positions = log.positions_at(np.linspace(0, log.playback_times[-1], PATH_POINTS))
    if positions is None:
        return None
    extent = np.ptp(positions, axis=0).max()
    if not MIN_PATH_EXTENT < extent < MAX_PATH_EXTENT:
        return None
    centre = (positions.min(axis=0) + positions.max(axis=0)) / 2
    scale = PATH_WIDTH / extent
    points = (positions - centre) @ np.array(log.system.to_world.basis) * scale
    return FittedPath(points, centre, scale)


@dataclass(frozen=True)
class BodyRenderState:
    """A measured body, and perhaps a second one as a ghost."""

    view_settings: ViewSettings
    body: SceneObject | None
    body_axes: AxisMap
    headline: list[TextRun]
    ghost: SceneObject | None = None
    path: FittedPath | None = None

    def draw_list(self) -> DrawList:
        view = self.view_settings
        annotator = view.begin_scene()
        if self.path:
            annotator.view.line(self.path.points, faded(view.palette.series_colour(0), 0.7), 1.6, hidden=0.3)
        if self.body:
            body_annotator = replace(annotator, axes=self.body_axes)
            body_annotator.draw_model(self.body)
            if "body axes" in view.visible_parts:
                body_annotator.draw_body_axes(self.body)
        if self.ghost:
            annotator.draw_ghost(self.ghost, view.palette.series_colour(1))
        return view.make_draw_list([annotator.view], self.headline)
