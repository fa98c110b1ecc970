"""The Rotation page: the document's objects, with the selected one's rotation explained."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, Self

from quatlab.pages.input import FrameInput
from quatlab.pages.objects import ObjectsPage
from quatlab.pages.travel import find_travel
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion
from quatlab.scene.node_tree import NodeTree
from quatlab.scene.objects import MeshFile, SceneObject
from quatlab.scene.saved import SavedScene
from quatlab.state.app_state import AppState

TURN_SECONDS = 2.0


class OutlineRow(NamedTuple):
    item: SceneObject
    depth: int
    has_children: bool


class AnimatedModel(NamedTuple):
    root: SceneObject
    model: MeshFile  # The root's.
    tree: NodeTree


class RotationPage(ObjectsPage):
    """Shows the selected object's rotation, and plays the models' clips.

    With no clip, in a film or a lesson, the object makes its turn from rest.
    """

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.playhead = state.clip_playhead
        self.folded: frozenset[int] = frozenset()  # The objects whose children the outliner hides.
        self._revealed_id: int | None = None
        self._followed_time = self.playhead.time

    def snapshot(self) -> Self:
        other = super().snapshot()
        other.playhead = other.state.clip_playhead
        return other

    @property
    def duration(self) -> float:
        return self.state.clip_duration or (TURN_SECONDS if self.animated and self.state.selected else 0.0)

    @property
    def has_bottom_panel(self) -> bool:
        return self.duration > 0 or self.animated_model() is not None

    def update(self, frame_input: FrameInput, dt: float) -> None:
        super().update(frame_input, dt)
        self._follow_travel()

    def seek(self, time: float) -> None:
        super().seek(time)
        self._follow_travel()

    def _follow_travel(self) -> None:
        """Move the camera as far as a walking character has gone since the last call."""
        start = self._followed_time
        self._followed_time = self.playhead.time
        if start != self.playhead.time and not self.camera.flying and (travel := find_travel(self.state)):
            self.camera.finish_glide()
            self.camera.pose = self.camera.pose.moved(travel.between(start, self.playhead.time), 1)

    def leave(self) -> None:
        super().leave()
        self.playhead.playing = False

    def with_view(self, scene: SavedScene) -> SavedScene:
        return replace(
            super().with_view(scene), time=self.playhead.time if self.state.clip_duration else None
        )

    def use_view(self, scene: SavedScene) -> None:
        self.playhead.seek(scene.time or 0.0)
        self._followed_time = self.playhead.time
        super().use_view(scene)
        self.folded = frozenset()

    # Clips

    def animated_model(self) -> AnimatedModel | None:
        """The model with clips that the selection is part of, or else the first that has any."""
        document = self.state.document
        selected = self.state.selected
        own_root = document.root_of(selected) if selected else None
        for item in (own_root, *document.imported):
            if item and isinstance(item.model, MeshFile) and item.model.is_tree_root:
                tree = self.state.meshes.tree(item.model.path)
                if tree and tree.clips:
                    return AnimatedModel(item, item.model, tree)
        return None

    def choose_clip(self, root: SceneObject, clip: int | None) -> None:
        """Pose a model by one of its clips, from the start; or with None, put it at rest."""
        self.seek(0)
        if isinstance(root.model, MeshFile):
            self.state.update_object(replace(root, model=replace(root.model, clip=clip)))
        self.playhead.looping = True

    def selected_track(self) -> str:
        """The name of the selected node's track in the chosen clip, or "" if it has none."""
        found = self.animated_model()
        selected = self.state.selected
        if not (found and selected and isinstance(selected.model, MeshFile)):
            return ""
        if self.state.document.root_of(selected) != found.root:
            return ""
        return _track_names(found.tree).get((found.model.clip, selected.model.node), "")

    # The outliner

    @property
    def has_hierarchy(self) -> bool:
        document = self.state.document
        return document.top_level_count < len(document.objects)

    def outline(self) -> list[OutlineRow]:
        """Each object that is not folded away, under its parent."""
        children: dict[int | None, list[SceneObject]] = {}
        for item in self.state.shown.objects:
            children.setdefault(item.parent, []).append(item)
        rows = []
        pending = [(item, 0) for item in reversed(children.get(None, []))]
        while pending:
            item, depth = pending.pop()
            rows.append(OutlineRow(item, depth, item.id in children))
            if item.id not in self.folded:
                pending += [(child, depth + 1) for child in reversed(children.get(item.id, []))]
        return rows

    def reveal_selection(self) -> int | None:
        """If the selection is new since the last call, unfold its ancestors and give its id."""
        selected = self.state.selected
        if selected is None or selected.id == self._revealed_id:
            return None
        self._revealed_id = selected.id
        self.folded -= {ancestor.id for ancestor in self.state.document.ancestors(selected)}
        return selected.id

    def render_state(self, view: ViewSettings) -> RenderState:
        objects = self.objects_render_state(view)
        item = self.state.selected
        if (
            item is None
            or objects.turn is None
            or self.state.clip_duration
            or self.playhead.time >= self.duration
        ):
            return objects
        t = self.playhead.time / self.duration
        turn = replace(objects.turn, angle=objects.turn.angle * t * t * (3 - 2 * t))  # Smoothstep.
        anticlockwise_angle = turn.angle * view.system.to_world.handedness
        orientation = Quaternion.from_axis_angle(turn.axis, anticlockwise_angle) * turn.before.orientation
        # The turn is in world coordinates, but the document holds orientations relative to the parent.
        in_parent = objects.document.in_parent(replace(turn.before, orientation=orientation))
        item = replace(item, orientation=in_parent.orientation)
        document = objects.document.with_object(item)
        return replace(objects, document=document, selected=document.in_world(item), turn=turn, gizmo=None)


@lru_cache(maxsize=2)
def _track_names(tree: NodeTree) -> dict[tuple[int | None, int | None], str]:
    from quatlab.formats.track_files.joints import track_names  # Most launches open no model.

    return {(clip, node): name for (clip, node), name in track_names(tree).items()}
