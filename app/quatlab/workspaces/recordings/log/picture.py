"""The picture of the Log page: the body seen from outside, or the world seen from the body."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from quatlab.cameras.lens import Lens
from quatlab.cameras.pose import START_POSE
from quatlab.draw.drawlist import TextRun
from quatlab.notation.numbers import angle_text
from quatlab.pages.camera_viewports import CameraViewport, ViewportsRenderState
from quatlab.pages.view_settings import ViewSettings
from quatlab.recordings.comparing import Comparison, axes_warning
from quatlab.rotation import ORIGIN, Quaternion, Vector, vectors
from quatlab.scene.objects import SceneObject
from quatlab.workspaces.recordings.body_picture import PATH_POINTS, BodyRenderState, FittedPath
from quatlab.workspaces.recordings.log.open_log import OpenLog

MAX_COORDINATE = 50  # A stray position between the path's points may lie far outside it.
# These fit a path into the cameras' world, clear of the ground.
FIRST_PERSON_SCALE = (4, 0.4, 4)
FIRST_PERSON_OFFSET = (0, 0.5, 0)


class LogMoment(NamedTuple):
    """The open logs at one playback time."""

    logs: Sequence[OpenLog]
    time: float
    comparison: Comparison | None  # If there are two logs.
    path: FittedPath | None  # If the body moves along the first log's path.


def third_person_picture(view: ViewSettings, moment: LogMoment, model: SceneObject) -> BodyRenderState:
    """The model posed by the first log, with the second as a ghost."""
    first = moment.logs[0]
    orientations = _orientations(moment)
    position = _position(moment)
    bodies = [replace(model, orientation=first.model_orientation(q), position=position) for q in orientations]
    return BodyRenderState(
        view,
        bodies[0],
        first.body_axes,
        _headline(view, moment, orientations),
        ghost=bodies[1] if moment.comparison else None,
        path=moment.path,
    )


def first_person_picture(view: ViewSettings, moment: LogMoment, lens: Lens) -> ViewportsRenderState:
    """A viewport for each log, showing what a camera on its body would see."""
    first = moment.logs[0]
    orientations = _orientations(moment)
    position = vectors.as_vector(np.multiply(_position(moment), FIRST_PERSON_SCALE) + FIRST_PERSON_OFFSET)
    trail = np.empty((0, 3))
    if moment.path:
        duration = float(first.log.playback_times[-1]) or 1
        point_count = 1 + int(PATH_POINTS * moment.time / duration)
        trail = moment.path.points[:point_count] * FIRST_PERSON_SCALE + FIRST_PERSON_OFFSET

    viewports = []
    for index, (open_log, q) in enumerate(zip(moment.logs, orientations, strict=True)):
        pose = replace(START_POSE, position=position, orientation=first.model_orientation(q), fov=lens.fov)
        colour = view.palette.series_colour(index)
        caption = (TextRun(open_log.log.title, colour, 18, bold=True),)
        viewports.append(CameraViewport(pose, lens, None, colour, caption, trail=trail))
    return ViewportsRenderState(view, viewports, _headline(view, moment, orientations), outside_view="inset")


def _orientations(moment: LogMoment) -> list[Quaternion]:
    """Each log's orientation on the first one's axes. The second has the fitted offset applied."""
    first = moment.logs[0].log
    orientations = [first.orientation_at(moment.time)]
    if moment.comparison:
        orientations.append(moment.comparison.second_at(moment.time))
    return orientations


def _position(moment: LogMoment) -> Vector:
    """Where the body is in the scene: on its path, or else at the origin."""
    log = moment.logs[0].log
    if moment.path is None:
        return ORIGIN
    positions = log.positions_at(np.array([moment.time]))
    if positions is None:
        return ORIGIN
    fitted = (positions[0] - moment.path.centre) * moment.path.scale
    return log.system.to_world.vector(vectors.as_vector(np.clip(fitted, -MAX_COORDINATE, MAX_COORDINATE)))


def _headline(view: ViewSettings, moment: LogMoment, orientations: list[Quaternion]) -> list[TextRun]:
    """The row that is playing, or for two logs the angle between them."""
    first = moment.logs[0].log
    first_name = (first.title, view.palette.series_colour(0))
    if moment.comparison is None:
        return view.styled_text(first_name, f"   row {first.row_at(moment.time) + 1:,} of {len(first):,}")
    second_name = (moment.logs[1].log.title, view.palette.series_colour(1))
    fitted = "" if moment.comparison.sides == "none" else ", once fitted,"
    angle = angle_text(round(orientations[0].angle_to(orientations[1]), 5))
    headline = view.styled_text(second_name, f"{fitted} is {angle} from ", first_name)
    if axes_warning(first, moment.logs[1].log):
        headline += view.styled_text((", on assumed axes that differ", view.palette.warning))
    return headline
