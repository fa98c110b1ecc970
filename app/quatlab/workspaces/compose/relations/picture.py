"""The Relations page's picture: the objects, the links to their parents, and what the chosen tool does."""

from dataclasses import dataclass, replace

import numpy as np

from quatlab.draw.annotator import Annotator, AxisAngleTurn
from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.draw.palette import faded
from quatlab.notation.numbers import angle_text
from quatlab.pages.objects import ObjectsRenderState
from quatlab.rotation import ORIGIN, Quaternion, Vector, vectors
from quatlab.rotation.quaternion import short_way
from quatlab.scene.objects import SceneObject
from quatlab.workspaces.compose.relations.aim import AimSettings

ARROW_LENGTH = 2.1
ARC_RADIUS = 1.6
MIN_ARC_ANGLE = 1e-9  # In radians. A smaller turn has no axis worth drawing.
FACING_TOLERANCE = 1e-6  # In radians.
# Colours, among the palette's series.
GOAL_SERIES = 1
START_SERIES = 2


@dataclass(frozen=True)
class RelationsRenderState:
    """Everything that the Relations page's picture depends on."""

    objects: ObjectsRenderState
    tool: str
    other: SceneObject | None  # In world coordinates.
    aim: AimSettings

    def draw_list(self) -> DrawList:
        view = self.objects.view_settings
        annotator = view.begin_scene()
        self.objects.draw_objects(annotator)
        self._draw_parent_links(annotator)
        item = self.objects.selected
        if item is None:
            headline = view.styled_text("Nothing here yet: add an object")
        elif self.tool == "vectors":
            headline = self._draw_vectors(annotator, item)
        elif self.tool == "look at":
            headline = self._draw_look_at(annotator, item)
        else:
            headline = self._draw_between(annotator, item)
        return view.make_draw_list([annotator.view], headline)

    def _draw_parent_links(self, annotator: Annotator) -> None:
        """Draw a dashed line from each parent to each of its children."""
        document = self.objects.document
        for child in document.objects:
            if parent := document.find(child.parent):
                start = document.in_world(parent).transform_point(ORIGIN)
                end = document.in_world(child).transform_point(ORIGIN)
                annotator.view.dashes(np.linspace(start, end, 32), annotator.palette.accent, width=2)

    def _draw_between(self, annotator: Annotator, item: SceneObject) -> list[TextRun]:
        """Draw the turn from the selected object's orientation to the other's, and return the headline."""
        view = self.objects.view_settings
        other = self.other
        if other is None:
            return view.styled_text("Add a second object, to compare or to parent")
        angle = _draw_turn(annotator, item, other.orientation * item.orientation.conjugate())
        ghost = replace(item, orientation=other.orientation)
        annotator.draw_ghost(ghost, view.palette.series_colour(GOAL_SERIES), f"as {other.name}")
        return view.styled_text(f"{item.name} is ", (angle, view.palette.turn), f" from {other.name}")

    def _draw_vectors(self, annotator: Annotator, item: SceneObject) -> list[TextRun]:
        """Draw the two vectors and the shortest arc between them, and return the headline."""
        view = self.objects.view_settings
        aim = self.aim
        if not aim.has_directions():
            return view.styled_text("A vector of zeros points nowhere")
        for name, direction, series in (("this", aim.start, START_SERIES), ("that", aim.end, GOAL_SERIES)):
            tip = _point_along(item.pivot, direction, ARROW_LENGTH)
            annotator.draw_vector(item.pivot, tip, view.palette.series_colour(series), name, width=4)
        arc_start = _point_along(item.pivot, aim.start, ARC_RADIUS)
        angle = _draw_turn(annotator, item, aim.shortest_arc(), arc_start)
        return view.styled_text("The least turn from this to that is ", (angle, view.palette.turn))

    def _draw_look_at(self, annotator: Annotator, item: SceneObject) -> list[TextRun]:
        """Draw the target and a ghost that faces it, and return the headline."""
        view = self.objects.view_settings
        aim = self.aim
        colour = view.palette.series_colour(GOAL_SERIES)
        annotator.draw_labelled_point(aim.target, colour, "target")
        annotator.view.dashes(np.linspace(item.pivot, aim.target, 30), faded(colour, 0.8), width=1.6)
        if not aim.can_look_at(item):
            return view.styled_text("There is no direction to look in")
        facing = aim.look_at(item)
        if item.orientation.same_rotation(facing, FACING_TOLERANCE):
            return view.styled_text(f"{item.name} faces the ", ("target", colour))
        annotator.draw_ghost(replace(item, orientation=facing), colour)
        return view.styled_text("The ghost faces the ", ("target", colour))


def _draw_turn(
    annotator: Annotator, before: SceneObject, q: Quaternion, arc_start: Vector | None = None
) -> str:
    """Draw the axis and the arc of q, the short way round, and return its angle as text."""
    axis, angle = short_way(q).normalized().as_axis_angle()
    if angle > MIN_ARC_ANGLE:
        turn = AxisAngleTurn(before, vectors.scale(axis, annotator.axes.handedness), angle)
        annotator.draw_swept_arc(turn, annotator.palette.turn, arc_start)
        annotator.draw_axis_arrow(turn, annotator.palette.turn)
    return angle_text(angle, annotator.degrees)


def _point_along(origin: Vector, direction: Vector, distance: float) -> Vector:
    """The point at a distance from `origin`. The direction may have any length but zero."""
    return vectors.add(origin, vectors.scale(vectors.unit(direction), distance))
