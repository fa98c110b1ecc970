"""The document's objects, with the selected one's rotation explained."""

from dataclasses import dataclass, replace

from quatlab.draw.annotations import Annotator, AxisAngleTurn
from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.draw.gizmo import Gizmo, RingSweep
from quatlab.notation.numbers import angle_text, short_list
from quatlab.rotation import ORIGIN, Quaternion, vectors
from quatlab.scene.document import Document, SceneObject
from quatlab.studio.gestures import RingDrag
from quatlab.studio.page import Page
from quatlab.studio.stage import RenderState, ViewSettings

TURN_SECONDS = 2.0
MAX_SHADOWS = 12


@dataclass(frozen=True)
class ObjectsRenderState:
    view_settings: ViewSettings
    document: Document
    selected: SceneObject | None  # In the world, like the turn.
    turn: AxisAngleTurn | None
    open_sections: frozenset[str]
    gizmo: Gizmo | None
    hovered_ring: int | None
    sweep: RingSweep | None

    def draw_list(self) -> DrawList:
        pen = self.view_settings.begin_scene()
        if self.selected and self.turn:
            self._explain(pen, self.selected, self.turn)
        self.draw_objects(pen)
        return self.view_settings.compose([pen.view], self._sentence())

    def draw_objects(self, pen: Annotator) -> None:
        palette, objects = pen.palette, self.document.objects
        if self.selected and "body axes" in self.view_settings.visible_parts:
            pen.body_axes(self.selected)
        if self.gizmo:
            self.gizmo.draw(pen.view, palette, self.hovered_ring, self.sweep)
        for item in map(self.document.in_world, objects):
            pen.model(item, shadow=len(objects) <= MAX_SHADOWS)
            if len(objects) > 1 and (
                item.parent is None
                or (len(objects) < 8 and isinstance(item.model, str))
                or item == self.selected
            ):
                pen.name_tag(item, palette.text if item == self.selected else palette.muted)

    def _explain(self, pen: Annotator, item: SceneObject, turn: AxisAngleTurn) -> None:
        parts, colour = self.view_settings.visible_parts, pen.palette.turn
        if "turn" in parts:
            if not self.sweep:
                pen.swept_arc(turn, colour)
            pen.axis_arrow(turn, colour)
        if "ghost" in parts and not item.orientation.same_rotation(turn.before.orientation, 1e-4):
            pen.ghost(turn.before)
        if "test point" in self.open_sections:
            pen.test_point(turn, item, self.document.test_point)
        if "centre" in self.open_sections or item.centre != ORIGIN:
            pen.labelled_point(item.pivot, colour, "centre")

    def _sentence(self) -> list[TextRun]:
        stage, turn = self.view_settings, self.turn
        if turn is None:
            return stage.styled_text("Nothing here yet: add an object")
        whence = " from its parent" if turn.before.parent else ""
        if turn.angle == 0:
            return stage.styled_text(f"Not turned{whence or ' at all'}")
        angle = angle_text(turn.angle, stage.degrees), stage.palette.turn
        if "turn" in stage.visible_parts:
            return stage.styled_text(
                "Turned ", angle, f"{whence} about the ", ("yellow arrow", stage.palette.turn)
            )
        return stage.styled_text(
            "Turned ", angle, f"{whence} about {short_list(stage.system.from_world.vector(turn.axis), 2)}"
        )


class InspectPage(Page):
    has_objects = True
    animated = False  # In a film or a lesson, the selected object makes its turn from rest.

    @property
    def duration(self) -> float:
        return TURN_SECONDS if self.animated and self.studio.selected else 0.0

    def render_state(self) -> RenderState:
        sight, item = self.objects_render_state(), self.studio.selected
        if not (self.duration and item and sight.turn) or self.playhead.time >= self.duration:
            return sight
        share, axes = self.playhead.time / self.duration, self.studio.system.to_world
        turn = replace(sight.turn, angle=sight.turn.angle * share * share * (3 - 2 * share))
        axis = turn.before.orientation.conjugate().rotate(turn.axis)
        item = replace(item, orientation=Quaternion.from_axis_angle(axis, turn.angle * axes.handedness))
        document = sight.document.with_object(item)
        return replace(sight, document=document, selected=document.in_world(item), turn=turn, gizmo=None)

    def objects_render_state(self) -> ObjectsRenderState:
        studio = self.studio
        target, gesture = studio.pointer.target, studio.pointer.gesture
        return ObjectsRenderState(
            view_settings=studio.stage(),
            document=studio.document,
            selected=studio.selected_in_world,
            turn=self._turn(),
            open_sections=frozenset(name for name, is_open in studio.settings.sections.items() if is_open),
            gizmo=studio.gizmo(),
            hovered_ring=target.ring[0] if target.ring else None,
            sweep=gesture.sweep if isinstance(gesture, RingDrag) else None,
        )

    def _turn(self) -> AxisAngleTurn | None:
        studio = self.studio
        if not (studio.selected and studio.selected_in_convention):
            return None
        axis, angle = studio.editors.axis_angle.turn(studio.selected_in_convention.orientation)
        before = studio.document.in_world(studio.selected.unrotated())
        return AxisAngleTurn(
            before, vectors.as_vector(before.orientation.rotate(studio.system.to_world.vector(axis))), angle
        )
