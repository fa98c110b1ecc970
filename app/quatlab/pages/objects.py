"""The base class of pages that show the document's objects, and the picture that they share."""

from copy import copy
from dataclasses import dataclass, replace
from math import dist

from quatlab.cameras.projection import Point
from quatlab.draw.annotator import Annotator, AxisAngleTurn
from quatlab.draw.drawlist import DrawList, TextRun
from quatlab.draw.gizmo import Gizmo, RingSweep
from quatlab.draw.move_handles import MoveHandles
from quatlab.draw.placed_models import is_placed, place_models
from quatlab.notation.numbers import angle_text, format_tuple
from quatlab.pages.base import Page
from quatlab.pages.drags import AxisDrag, Drag, MoveDrag, RingDrag, TurnDrag
from quatlab.pages.input import FrameInput
from quatlab.pages.object_picking import object_at, points_to_frame
from quatlab.pages.pointer import BACKGROUND, PointerTarget
from quatlab.pages.view_settings import ViewSettings
from quatlab.rotation import ORIGIN, Quaternion, Vector, vectors
from quatlab.scene.document import Document
from quatlab.scene.objects import SceneObject
from quatlab.scene.saved import PageOptions
from quatlab.state.app_state import AppState

MAX_SHADOWS = 12  # In a scene with more objects, none casts one.
MAX_OBJECTS_WITH_CHILD_NAMES = 7  # In a scene with more, a child is named only while it is selected.
MAX_NAME_TAGS = 25  # In a scene with more, those nearest to the selected object are shown.
GHOST_TOLERANCE = 1e-4  # In radians. An object that is turned less than this has no ghost.
TOOLBAR_WIDTH = 56  # In points.
MAX_HEADLINE_NAME_LENGTH = 24
NODE_ANNOTATION_SIZE = 0.5
NODE_HIDDEN_OPACITY = 0.55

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
    handles: MoveHandles | None
    hovered_handle: int | None
    shows_skeleton: bool

    def draw_list(self) -> DrawList:
        annotator = self.view_settings.begin_scene()
        if self.selected and self.turn:
            self._draw_rotation(self._for_selected(annotator), self.selected, self.turn)
        self.draw_objects(annotator)
        return self.view_settings.make_draw_list([annotator.view], self._headline())

    def draw_objects(self, annotator: Annotator) -> None:
        """Draw the models and their names, with the selected one's axes and gizmo."""
        palette = annotator.palette
        objects = self.document.objects
        if self.selected and "body axes" in self.view_settings.visible_parts and not self.handles:
            self._for_selected(annotator).draw_body_axes(self.selected)
        if self.gizmo:
            self.gizmo.draw(annotator.view, palette, self.hovered_ring, self.sweep)
        if self.handles:
            self.handles.draw(annotator.view, palette, self.hovered_handle)
        for model in place_models(self.document, annotator.meshes):
            model.draw(annotator.view, palette, self.shows_skeleton)
        casts_shadows = len(objects) <= MAX_SHADOWS
        named = []
        for item in objects:
            is_drawn_alone = not is_placed(item, annotator.meshes)
            if is_drawn_alone:
                annotator.draw_model(self.document.in_world(item), casts_shadows)
            if self._has_name_tag(item, is_drawn_alone):
                named.append(self.document.in_world(item))
        if len(named) > MAX_NAME_TAGS:
            focus = self.selected.origin if self.selected else ORIGIN
            named.sort(key=lambda item: dist(item.origin, focus))
        for item in named[:MAX_NAME_TAGS]:
            annotator.draw_name_tag(item, palette.text if self._is_selected(item) else palette.muted)

    def _for_selected(self, annotator: Annotator) -> Annotator:
        """The annotator for the selected object. A model's node has small arrows, which show through it."""
        if self.selected and self.selected.is_node:
            return replace(annotator, size=NODE_ANNOTATION_SIZE, hidden_opacity=NODE_HIDDEN_OPACITY)
        return annotator

    def _is_selected(self, item: SceneObject) -> bool:
        return self.selected is not None and item.id == self.selected.id

    def _has_name_tag(self, item: SceneObject, is_drawn_alone: bool) -> bool:
        if not is_drawn_alone:  # The outliner and the headline name a model's nodes.
            return item.parent is None and self.document.top_level_count > 1
        count = len(self.document.objects)
        if count == 1:
            return False
        if item.parent is None or self._is_selected(item):
            return True
        is_built_in = isinstance(item.model, str)
        return is_built_in and count <= MAX_OBJECTS_WITH_CHILD_NAMES

    def _draw_rotation(self, annotator: Annotator, item: SceneObject, turn: AxisAngleTurn) -> None:
        """Draw what explains a rotation: its axis and arc, the ghost, the test point and the centre."""
        visible_parts = self.view_settings.visible_parts
        colour = annotator.palette.turn
        if "turn" in visible_parts and not self.handles:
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
        if turn.before.is_node:
            return self._node_headline(turn)
        if turn.angle == 0:
            return view.styled_text("Not turned from its parent" if has_parent else "Not turned at all")
        colour = view.palette.turn
        angle = angle_text(turn.angle, view.degrees)
        about = " from its parent about" if has_parent else " about"
        if "turn" in view.visible_parts and not self.handles:
            return view.styled_text("Turned ", (angle, colour), f"{about} the ", ("yellow arrow", colour))
        axis = format_tuple(view.system.from_world.vector(turn.axis), 2)
        return view.styled_text("Turned ", (angle, colour), f"{about} {axis}")

    def _node_headline(self, turn: AxisAngleTurn) -> list[TextRun]:
        view = self.view_settings
        name = turn.before.name
        if len(name) > MAX_HEADLINE_NAME_LENGTH:
            name = f"{name[: MAX_HEADLINE_NAME_LENGTH - 1]}…"
        angle = angle_text(turn.angle, view.degrees)
        parts = (name, view.palette.accent), ": ", (angle, view.palette.turn), " from its parent"
        return view.styled_text(*parts, size=22)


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

    def view_settings(self, size: Point) -> ViewSettings:
        return replace(super().view_settings(size), toolbar_width=TOOLBAR_WIDTH)

    def objects_render_state(self, view: ViewSettings) -> ObjectsRenderState:
        """Describe the objects, and the selected one's turn and gizmo."""
        state = self.state
        ring = self.pointer.target.ring
        drag = self.pointer.drag
        return ObjectsRenderState(
            view_settings=view,
            document=state.shown,
            selected=state.selected_in_world,
            turn=self._selected_turn(),
            open_sections=frozenset(name for name, is_open in state.settings.sections.items() if is_open),
            gizmo=self.gizmo(),
            hovered_ring=ring[0] if ring else None,
            sweep=drag.sweep if isinstance(drag, RingDrag) else None,
            handles=self.move_handles(),
            hovered_handle=self.pointer.target.move_axis,
            shows_skeleton=state.shows_skeleton,
        )

    def move_handles(self) -> MoveHandles | None:
        """The handles on the selected object, if the move tool is in use."""
        item = self.state.selected_in_world
        if item is None or self.state.tool != "move" or self.camera.flying:
            return None
        return MoveHandles(item.pivot, self.state.system.to_world.basis)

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
        handles = self.move_handles()
        if handles and (axis := handles.pick(self.projection(), position)) is not None:
            return PointerTarget(move_axis=axis)
        return PointerTarget(object_id=object_at(self.state, self.projection(), position))

    def begin_drag(self, target: PointerTarget, frame_input: FrameInput) -> Drag:
        state = self.state
        gizmo = self.gizmo()
        if target.ring and gizmo and (item := state.selected_in_world):
            return RingDrag(state, self.projection(), item, gizmo, target.ring, frame_input.pointer)
        if target.move_axis is not None and (item := state.selected_in_world):
            axis = state.system.to_world.basis[target.move_axis]
            return AxisDrag(state, self.projection(), item, axis, frame_input.pointer)
        if target.object_id is None:
            return super().begin_drag(target, frame_input)
        state.select(target.object_id)
        if frame_input.shift or state.tool == "move":
            return MoveDrag(state, self.camera)
        return TurnDrag(state, self.camera)

    def frame_all(self, home: bool = False) -> None:
        self.camera.frame_points(points_to_frame(self.state), home)

    def subject_position(self) -> Vector:
        item = self.state.selected_in_world
        return item.pivot if item else ORIGIN

    def _selected_turn(self) -> AxisAngleTurn | None:
        """The selected object's rotation as one turn from rest, with the panel's axis and angle."""
        state = self.state
        if not (state.selected and state.selected_in_convention):
            return None
        editor = copy(state.editors.axis_angle)  # Reading an editor changes what it remembers.
        axis, angle = editor.unit_axis_and_angle(state.selected_in_convention.orientation)
        at_rest = state.shown.in_world(state.selected.unrotated())
        # The axis is carried to the world as a turn, because a parent that mirrors reverses it.
        turn = Quaternion.from_axis_angle(state.system.to_world.vector(axis), 1)
        turned = state.shown.in_world(replace(state.selected, orientation=turn))
        axis_in_world, _ = (turned.orientation * at_rest.orientation.conjugate()).as_axis_angle()
        return AxisAngleTurn(at_rest, vectors.as_vector(axis_in_world), angle)
