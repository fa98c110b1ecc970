"""The base class of pages that show the document's objects, and the picture that they share."""

from copy import copy
from dataclasses import dataclass, replace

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
from quatlab.scene.saved import PageOptions
from quatlab.state.app_state import AppState

MAX_SHADOWS = 12  # In a scene with more objects, none casts one.
MAX_OBJECTS_WITH_CHILD_NAMES = 7  # In a scene with more, a child is named only while it is selected.
GHOST_TOLERANCE = 1e-4  # In radians. An object that is turned less than this has no ghost.

DRAWN_SECTIONS = ("test point", "centre")  # The panel's sections that add to the picture while open.


@dataclass(frozen=True)
class ObjectsRenderState:
    """The picture of the objects, with the selected one's rotation explained."""

    view_settings: ViewSettings
    document: Document
    selected: SceneObject | None  # In world coordinates.
    turn: AxisAngleTurn | None  # The selected object's rotation, in world coordinates.
    open_sections: frozenset[str]  # The keys of the panel's unfolded sections. Some add to the picture.
    gizmo: Gizmo | None
    hovered_ring: int | None
    sweep: RingSweep | None  # Of the ring that is being dragged.

    def draw_list(self) -> DrawList:
        annotator = self.view_settings.begin_scene()
        if self.selected and self.turn:
            self._draw_rotation(annotator, self.selected, self.turn)
        self.draw_objects(annotator)
        return self.view_settings.make_draw_list([annotator.view], self._headline())

    def draw_objects(self, annotator: Annotator) -> None:
        """Draw the models and their names, with the selected one's axes and gizmo."""
        palette = annotator.palette
        objects = self.document.objects
        if self.selected and "body axes" in self.view_settings.visible_parts:
            annotator.draw_body_axes(self.selected)
        if self.gizmo:
            self.gizmo.draw(annotator.view, palette, self.hovered_ring, self.sweep)
        for item in map(self.document.in_world, objects):
            annotator.draw_model(item, shadow=len(objects) <= MAX_SHADOWS)
            if self._has_name_tag(item):
                annotator.draw_name_tag(item, palette.text if item == self.selected else palette.muted)

    def _has_name_tag(self, item: SceneObject) -> bool:
        count = len(self.document.objects)
        if count == 1:
            return False
        if item.parent is None or item == self.selected:
            return True
        is_built_in = isinstance(item.model, str)
        return is_built_in and count <= MAX_OBJECTS_WITH_CHILD_NAMES

    def _draw_rotation(self, annotator: Annotator, item: SceneObject, turn: AxisAngleTurn) -> None:
        """Draw what explains a rotation: its axis and arc, the ghost, the test point and the centre."""
        visible_parts = self.view_settings.visible_parts
        colour = annotator.palette.turn
        if "turn" in visible_parts:
            if not self.sweep:
                annotator.draw_swept_arc(turn, colour)
            annotator.draw_axis_arrow(turn, colour)
        if "ghost" in visible_parts and not item.orientation.same_rotation(
            turn.before.orientation, GHOST_TOLERANCE
        ):
            annotator.draw_ghost(turn.before)
        if "test point" in self.open_sections:
            annotator.draw_test_point(turn, item, self.document.test_point)
        if "centre" in self.open_sections or item.centre != ORIGIN:
            annotator.draw_labelled_point(item.pivot, colour, "centre")

    def _headline(self) -> list[TextRun]:
        """The selected object's rotation as a sentence."""
        view = self.view_settings
        turn = self.turn
        if turn is None:
            return view.styled_text("Nothing here yet: add an object")
        has_parent = turn.before.parent is not None
        if turn.angle == 0:
            return view.styled_text("Not turned from its parent" if has_parent else "Not turned at all")
        colour = view.palette.turn
        angle = angle_text(turn.angle, view.degrees)
        about = " from its parent about" if has_parent else " about"
        if "turn" in view.visible_parts:
            return view.styled_text("Turned ", (angle, colour), f"{about} the ", ("yellow arrow", colour))
        axis = format_tuple(view.system.from_world.vector(turn.axis), 2)
        return view.styled_text("Turned ", (angle, colour), f"{about} {axis}")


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

    def options(self) -> PageOptions:
        sections = tuple(name for name in DRAWN_SECTIONS if self.state.settings.sections.get(name))
        return replace(super().options(), sections=sections)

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
        body_axes = tuple(vectors.as_vector(axis) for axis in item.orientation.rotate(axes))
        return Gizmo(item.pivot, body_axes, local=True)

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
        if not hits:
            return None
        _, nearest_id = min(hits)
        return nearest_id

    def _selected_turn(self) -> AxisAngleTurn | None:
        """The selected object's rotation as one turn from rest, with the panel's axis and angle."""
        state = self.state
        if not (state.selected and state.selected_in_convention):
            return None
        editor = copy(state.editors.axis_angle)  # Reading an editor changes what it remembers.
        axis, angle = editor.unit_axis_and_angle(state.selected_in_convention.orientation)
        at_rest = state.document.in_world(state.selected.unrotated())
        axis_in_world = at_rest.orientation.rotate(state.system.to_world.vector(axis))
        return AxisAngleTurn(at_rest, vectors.as_vector(axis_in_world), angle)
