"""The document's objects, with the selected one's rotation explained."""

from copy import copy
from dataclasses import dataclass

import numpy as np

from quatlab.cameras.projection import Point
from quatlab.draw.annotator import Annotator, AxisAngleTurn
from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.draw.gizmo import Gizmo, RingSweep
from quatlab.notation.numbers import angle_text, format_tuple
from quatlab.pages.base import Page
from quatlab.pages.drags import Drag, MoveDrag, RingDrag, TurnDrag
from quatlab.pages.input import FrameInput
from quatlab.pages.pointer import BACKGROUND, PointerTarget
from quatlab.pages.view_settings import ViewSettings
from quatlab.rotation import ORIGIN, Vector, vectors
from quatlab.scene.document import Document, SceneObject
from quatlab.state.app_state import AppState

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
            pen.draw_body_axes(self.selected)
        if self.gizmo:
            self.gizmo.draw(pen.view, palette, self.hovered_ring, self.sweep)
        for item in map(self.document.in_world, objects):
            pen.draw_model(item, shadow=len(objects) <= MAX_SHADOWS)
            if len(objects) > 1 and (
                item.parent is None
                or (len(objects) < 8 and isinstance(item.model, str))
                or item == self.selected
            ):
                pen.draw_name_tag(item, palette.text if item == self.selected else palette.muted)

    def _explain(self, pen: Annotator, item: SceneObject, turn: AxisAngleTurn) -> None:
        parts, colour = self.view_settings.visible_parts, pen.palette.turn
        if "turn" in parts:
            if not self.sweep:
                pen.draw_swept_arc(turn, colour)
            pen.draw_axis_arrow(turn, colour)
        if "ghost" in parts and not item.orientation.same_rotation(turn.before.orientation, 1e-4):
            pen.draw_ghost(turn.before)
        if "test point" in self.open_sections:
            pen.draw_test_point(turn, item, self.document.test_point)
        if "centre" in self.open_sections or item.centre != ORIGIN:
            pen.draw_labelled_point(item.pivot, colour, "centre")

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
            "Turned ", angle, f"{whence} about {format_tuple(stage.system.from_world.vector(turn.axis), 2)}"
        )


class ObjectsPage(Page):
    """A page that shows the document's objects, which can be picked, turned and moved."""

    has_objects = True

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.camera = state.objects_camera

    def update(self, frame_input: FrameInput, dt: float) -> None:
        super().update(frame_input, dt)
        if item := self.state.selected_in_convention:
            # The editor follows the rotation, so that it still has an axis when the angle reaches zero.
            self.state.editors.axis_angle.values(item.orientation)

    def objects_render_state(self, view: ViewSettings) -> ObjectsRenderState:
        """Describe the objects, and the selected one's turn and gizmo."""
        state = self.state
        ring = self.pointer.target.ring
        drag = self.pointer.drag
        return ObjectsRenderState(
            view_settings=view,
            document=state.document,
            selected=state.selected_in_world,
            turn=self._selected_turn(),
            open_sections=frozenset(name for name, is_open in state.settings.sections.items() if is_open),
            gizmo=self.gizmo(),
            hovered_ring=ring[0] if ring else None,
            sweep=drag.sweep if isinstance(drag, RingDrag) else None,
        )

    def gizmo(self) -> Gizmo | None:
        """The rings round the selected object, if a ring tool is in use."""
        if isinstance(self.pointer.drag, RingDrag):
            return self.pointer.drag.gizmo
        item = self.state.selected_in_world
        if item is None or self.state.tool not in ("world", "local") or self.camera.flying:
            return None
        axes = self.state.system.to_world.basis
        if self.state.tool == "world":
            return Gizmo(item.pivot, axes, local=False)
        return Gizmo(item.pivot, tuple(map(vectors.as_vector, item.orientation.rotate(axes))), local=True)

    def target_at(self, position: Point) -> PointerTarget:
        target = super().target_at(position)
        if target != BACKGROUND:
            return target
        gizmo = self.gizmo()
        if gizmo and (ring := gizmo.pick(self.projection(), position)):
            return PointerTarget(ring=ring)
        return PointerTarget(object_id=self._object_at(position))

    def begin_drag(self, target: PointerTarget, frame_input: FrameInput) -> Drag:
        state = self.state
        gizmo = self.gizmo()
        if target.ring and gizmo and (item := state.selected_in_world):
            return RingDrag(state, self.projection(), item, gizmo, target.ring, frame_input.pointer)
        if target.object_id is None:
            return super().begin_drag(target, frame_input)
        state.select(target.object_id)
        if frame_input.shift or state.tool == "move":
            return MoveDrag(state, self.camera)
        return TurnDrag(state, self.camera)

    def frame_all(self, home: bool = False) -> None:
        document = self.state.document
        origins = [document.in_world(item).transform_point(ORIGIN) for item in document.objects]
        self.camera.frame_points(origins, home)

    def subject_position(self) -> Vector:
        item = self.state.selected_in_world
        return item.pivot if item else ORIGIN

    def _object_at(self, position: Point) -> int | None:
        """The id of the nearest object that the ray through this position meets."""
        state = self.state
        start, direction = self.projection().ray(position)
        hits = []
        for item in map(state.document.in_world, state.document.objects):
            matrix = item.matrix()
            ray_in_model = np.array([start - matrix[:3, 3], direction]) @ matrix[:3, :3]
            distance = state.meshes.mesh(item.model, state.system.to_world).ray_distance(ray_in_model)
            if distance is not None:
                hits.append((distance, item.id))
        return min(hits)[1] if hits else None

    def _selected_turn(self) -> AxisAngleTurn | None:
        """The selected object's rotation as one turn from rest, with the panel's axis and angle."""
        state = self.state
        if not (state.selected and state.selected_in_convention):
            return None
        editor = copy(state.editors.axis_angle)  # Asking an editor updates its memory.
        axis, angle = editor.unit_axis_and_angle(state.selected_in_convention.orientation)
        at_rest = state.document.in_world(state.selected.unrotated())
        axis_in_world = at_rest.orientation.rotate(state.system.to_world.vector(axis))
        return AxisAngleTurn(at_rest, vectors.as_vector(axis_in_world), angle)
