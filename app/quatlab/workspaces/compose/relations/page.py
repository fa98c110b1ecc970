"""Objects in relation: parents, the turn between two of them, and aiming one."""

from dataclasses import dataclass, replace

import numpy as np

from quatlab.draw.annotator import Annotator, AxisAngleTurn
from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.draw.palette import faded
from quatlab.notation.numbers import angle_text
from quatlab.pages.objects import ObjectsPage, ObjectsRenderState
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import ORIGIN, Y_AXIS, Quaternion, Vector, vectors
from quatlab.scene.document import SceneObject
from quatlab.scene.editors import EulerEditor
from quatlab.state.app_state import AppState

REACH = 2.1


@dataclass(frozen=True)
class Aim:
    """What the two aiming tools are set to, in the world."""

    start: Vector = (0.0, 0.0, 1.0)
    end: Vector = (1.0, 1.0, 0.0)
    target: Vector = (2.0, 1.0, 1.5)
    up: Vector = Y_AXIS

    def turn(self) -> Quaternion:
        return Quaternion.between(self.start, self.end)

    def looking(self, item: SceneObject) -> Quaternion:
        return Quaternion.look_at(vectors.subtract(self.target, item.pivot), self.up, item.orientation)

    def can_look(self, item: SceneObject) -> bool:
        return self.target != item.pivot and any(self.up)


def shortest(q: Quaternion) -> Quaternion:
    return (-q if q.w < 0 else q).normalized()


@dataclass(frozen=True)
class RelationsRenderState:
    objects: ObjectsRenderState
    tool: str
    other: SceneObject | None
    aim: Aim

    def draw_list(self) -> DrawList:
        stage, document, item = self.objects.view_settings, self.objects.document, self.objects.selected
        pen = stage.begin_scene()
        self.objects.draw_objects(pen)
        for child in document.objects:
            if parent := document.find(child.parent):
                ends = (document.in_world(each).transform_point(ORIGIN) for each in (parent, child))
                pen.view.dashes(np.linspace(next(ends), next(ends), 32), stage.palette.accent, 2)
        if item is None:
            return stage.compose([pen.view], stage.styled_text("Nothing here yet: add an object"))
        draw = {"vectors": self._vectors, "look at": self._look_at}.get(self.tool, self._between)
        return stage.compose([pen.view], draw(pen, item))

    def _arc(self, pen: Annotator, before: SceneObject, q: Quaternion, point: Vector | None = None) -> str:
        axis, angle = shortest(q).as_axis_angle()
        if angle > 1e-9:
            turn = AxisAngleTurn(before, vectors.scale(axis, pen.axes.handedness), angle)
            pen.draw_swept_arc(turn, pen.palette.turn, point)
            pen.draw_axis_arrow(turn, pen.palette.turn)
        return angle_text(angle, pen.degrees)

    def _between(self, pen: Annotator, item: SceneObject) -> list[TextRun]:
        stage, other = self.objects.view_settings, self.other
        if other is None:
            return stage.styled_text("Add a second object, to compare or to parent")
        angle = self._arc(pen, item, other.orientation * item.orientation.conjugate())
        pen.draw_ghost(
            replace(item, orientation=other.orientation), pen.palette.series_colour(1), f"as {other.name}"
        )
        return stage.styled_text(f"{item.name} is ", (angle, pen.palette.turn), f" from {other.name}")

    def _vectors(self, pen: Annotator, item: SceneObject) -> list[TextRun]:
        stage, aim = self.objects.view_settings, self.aim
        if not (any(aim.start) and any(aim.end)):
            return stage.styled_text("A vector of zeros points nowhere")
        start, end = (
            vectors.add(item.pivot, vectors.scale(vectors.unit(v), REACH)) for v in (aim.start, aim.end)
        )
        pen.draw_vector(item.pivot, start, pen.palette.series_colour(2), "this", 4)
        pen.draw_vector(item.pivot, end, pen.palette.series_colour(1), "that", 4)
        angle = self._arc(
            pen, item, aim.turn(), vectors.add(item.pivot, vectors.scale(vectors.unit(aim.start), 1.6))
        )
        return stage.styled_text("The least turn from this to that is ", (angle, pen.palette.turn))

    def _look_at(self, pen: Annotator, item: SceneObject) -> list[TextRun]:
        stage, aim, colour = self.objects.view_settings, self.aim, pen.palette.series_colour(1)
        pen.draw_labelled_point(aim.target, colour, "target")
        pen.view.dashes(np.linspace(item.pivot, aim.target, 30), faded(colour, 0.8), 1.6)
        if not aim.can_look(item):
            return stage.styled_text("There is no direction to look in")
        if item.orientation.same_rotation(aim.looking(item), 1e-6):
            return stage.styled_text(f"{item.name} faces the ", ("target", colour))
        pen.draw_ghost(replace(item, orientation=aim.looking(item)), colour)
        return stage.styled_text("The ghost faces the ", ("target", colour))


class RelationsPage(ObjectsPage):
    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.tool = "between"
        self.other_id: int | None = None
        self.aim = Aim()
        self.local_editor, self.world_editor = EulerEditor(), EulerEditor()

    @property
    def other(self) -> SceneObject | None:
        """What the selected object is compared with, in the world."""
        document = self.state.document
        others = [item for item in document.objects if item != self.state.selected]
        chosen = next((item for item in others if item.id == self.other_id), next(iter(others), None))
        return chosen and document.in_world(chosen)

    def render_state(self, view: ViewSettings) -> RenderState:
        return RelationsRenderState(self.objects_render_state(view), self.tool, self.other, self.aim)
