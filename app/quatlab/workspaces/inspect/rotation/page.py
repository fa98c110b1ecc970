"""The Rotation page: the document's objects, with the selected one's rotation explained."""

from dataclasses import replace

from quatlab.pages.objects import ObjectsPage
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion

TURN_SECONDS = 2.0


class RotationPage(ObjectsPage):
    """Shows the selected object's rotation. In a film or a lesson, the object makes that turn from rest."""

    @property
    def duration(self) -> float:
        return TURN_SECONDS if self.animated and self.state.selected else 0.0

    def render_state(self, view: ViewSettings) -> RenderState:
        objects = self.objects_render_state(view)
        item = self.state.selected
        if item is None or objects.turn is None or self.playhead.time >= self.duration:
            return objects
        t = self.playhead.time / self.duration
        turn = replace(objects.turn, angle=objects.turn.angle * t * t * (3 - 2 * t))  # Smoothstep.
        # The turn is in world coordinates, but the document holds orientations relative to the parent.
        axis_in_parent = turn.before.orientation.conjugate().rotate(turn.axis)
        anticlockwise_angle = turn.angle * view.system.to_world.handedness
        item = replace(item, orientation=Quaternion.from_axis_angle(axis_in_parent, anticlockwise_angle))
        document = objects.document.with_object(item)
        return replace(objects, document=document, selected=document.in_world(item), turn=turn, gizmo=None)
