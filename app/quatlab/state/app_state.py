"""The state that all pages share: the document, the selection, the convention and the settings."""

from collections.abc import Callable
from copy import copy, deepcopy
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from quatlab.cameras.projection import Point
from quatlab.draw.models import NO_MESHES, MeshStore
from quatlab.draw.palette import PALETTES, Palette
from quatlab.formats.settings import Settings
from quatlab.notation.systems import System, find_system
from quatlab.rotation import Array, Quaternion, Vector
from quatlab.scene.document import MAX_NAME_LENGTH, ByIdentity, Document, default_document
from quatlab.scene.editors import Editor, Editors
from quatlab.scene.history import History
from quatlab.scene.objects import WHOLE_MODEL, MeshFile, SceneObject
from quatlab.scene.posing import PosedDocument, playing_models, pose_document
from quatlab.state.jobs import JobQueue
from quatlab.state.paste import PasteCandidates
from quatlab.state.playhead import Playhead
from quatlab.state.settings_file import MAX_RECENT_FILES
from quatlab.state.viewpoint import Viewpoint

if TYPE_CHECKING:
    from quatlab.cameras.experiment import Experiment

Tool = Literal["turn", "world", "local", "move"]
# Runs the vertex shader on a model matrix, a view-projection matrix and a point: see `ShaderProbe.run`.
VertexShader = Callable[[Array, Array, Vector], tuple[Vector, Array]]
TRANSFORM_FIELDS = ("orientation", "position", "centre", "scale")


@lru_cache(maxsize=1)  # Every panel asks, in every frame.
def _posed(key: ByIdentity, meshes: MeshStore, time: float, system: System) -> PosedDocument:
    return pose_document(key.document, meshes.tree, time, system)


class AppState:
    """Everything that more than one page reads or changes."""

    def __init__(self, document: Document | None = None, settings: Settings | None = None) -> None:
        self.history = History(default_document() if document is None else document)
        self.settings = settings or Settings()
        self.system = find_system(self.settings.system)
        self.meshes = NO_MESHES
        self.editors = Editors()
        self.editors.euler.set_convention(self.settings.euler_order, self.settings.euler_intrinsic)
        self.clip_playhead = Playhead()  # Shared by all the models' clips.
        self.shows_skeleton = False
        self.tool: Tool = "turn"
        self.objects_camera = Viewpoint()  # Shared by the pages that show the document's objects.
        self.view_size: Point = (1280.0, 720.0)  # Of the window's 3D view, in points.
        self.presenting = False
        self.paste: PasteCandidates | None = None
        self.jobs = JobQueue()
        self.vertex_shader: VertexShader | None = None  # The window's, once it is open.
        self.messages: list[str] = []  # Warnings that the user has not been shown yet.
        # Python rigs that the user has named or agreed to.
        self.trusted_scripts: frozenset[Path] = frozenset()
        self._starting_experiment: Experiment | None = None
        self._selected_id = self.document.objects[0].id if self.document.objects else None

    def snapshot(self) -> "AppState":
        """A copy that can be changed without affecting this state. It has no undo history and no jobs."""
        other = copy(self)
        other.history = History(self.document)
        other.settings = deepcopy(self.settings)
        other.editors = deepcopy(self.editors)
        other.objects_camera = copy(self.objects_camera)
        other.clip_playhead = copy(self.clip_playhead)
        other.jobs = JobQueue()
        other.messages = []
        return other

    @property
    def document(self) -> Document:
        return self.history.document

    @document.setter
    def document(self, document: Document) -> None:
        self.history.document = document

    def update_document(self, **fields: Any) -> None:
        """Replace some of the document's fields."""
        self.document = replace(self.document, **fields)

    @property
    def experiment(self) -> "Experiment":
        """The document's camera experiment, or else the one that it starts with."""
        return self.document.experiment or self._default_experiment()

    @experiment.setter
    def experiment(self, experiment: "Experiment") -> None:
        if experiment != self.experiment:
            self.update_document(experiment=experiment)

    def update_experiment(self, **fields: Any) -> None:
        """Replace some of the experiment's fields."""
        self.experiment = replace(self.experiment, **fields)

    def begin_document(self, document: Document) -> None:
        """Make a document the one being edited, with no undo history."""
        self.history = History(document)
        self._starting_experiment = None

    def _default_experiment(self) -> "Experiment":
        """The experiment of a document that has none. It is kept, so that undo can go back to it."""
        if self._starting_experiment is None:
            from quatlab.state.experiment import starting_experiment  # Most launches need no rigs.

            self._starting_experiment = starting_experiment(self.settings.camera)
        return self._starting_experiment

    def step_history(self, forward: bool) -> None:
        """Undo or redo, and select the object that this changed."""
        before = self.document.objects
        if forward:
            self.history.redo()
        else:
            self.history.undo()
        changed = [item for item in self.document.objects if item not in before]
        if changed:
            self.select(changed[0].id)

    # Settings and conventions

    @property
    def palette(self) -> Palette:
        return PALETTES[self.settings.theme]

    def choose_system(self, system: System) -> None:
        """Show every number and axis in this system's convention. The scene itself does not change."""
        self.system = system
        self.paste = None
        self.settings.system = system.name
        self.settings.euler_degrees = system.euler.degrees
        self.choose_euler(system.euler.order, intrinsic=True)
        self.editors.reset()

    def choose_euler(self, order: str, intrinsic: bool) -> None:
        """Set the convention in which Euler angles are shown and edited."""
        self.settings.euler_order = order
        self.settings.euler_intrinsic = intrinsic
        self.editors.euler.set_convention(order, intrinsic)

    def add_recent_file(self, path: Path) -> None:
        """Put a file at the top of the Open recent menu."""
        name = str(path.absolute())
        if name.isprintable():
            others = [other for other in self.settings.recent if other != name]
            self.settings.recent = [name, *others][:MAX_RECENT_FILES]

    @property
    def active_paste(self) -> PasteCandidates | None:
        """The ways to parse the last paste, unless the document has changed since."""
        if self.paste and self.paste.after == self.document:
            return self.paste
        return None

    # Clips

    @property
    def shown(self) -> Document:
        """The document as its clips pose it now. The selection is read from this."""
        document = self.history.document
        return self.posed_at(self.clip_playhead.time).shown if document.imported else document

    def posed_at(self, time: float) -> PosedDocument:
        return _posed(ByIdentity(self.document), self.meshes, time, self.system)

    @property
    def clip_duration(self) -> float:
        """The length of the longest clip that is chosen, or 0."""
        return max((model.duration for model in playing_models(self.document, self.meshes.tree)), default=0.0)

    # The selection

    @property
    def selected(self) -> SceneObject | None:
        """The selected object, relative to its parent. There is one whenever the scene has an object."""
        shown = self.shown
        return (shown.find(self._selected_id) or shown.objects[-1]) if shown.objects else None

    @property
    def selected_in_world(self) -> SceneObject | None:
        """The selected object in world coordinates, as the view shows it."""
        item = self.selected
        return self.shown.in_world(item) if item else None

    @property
    def selected_in_convention(self) -> SceneObject | None:
        """The selected object on the axes of the system in use, as the panels show it."""
        item = self.selected
        return item.in_axes(self.system.from_world) if item else None

    def select(self, object_id: int | None) -> None:
        if object_id != self._selected_id:
            self._selected_id = object_id
            self.editors.reset()

    def posable_model(self) -> SceneObject:
        """The selected object's model, unrotated at the origin, for pages that pose it themselves."""
        model = self.selected.model if self.selected else "airplane"
        root = self.document.root_of(self.selected) if self.selected else None
        if isinstance(model, MeshFile) and model.is_in_tree:
            facing = root.model if root and isinstance(root.model, MeshFile) else model
            whole = MeshFile(model.path, WHOLE_MODEL, facing.nose, facing.top)
            model = "airplane" if self.meshes.is_missing(whole) else whole
        elif isinstance(model, MeshFile) and not model.part:
            model = replace(model, part=WHOLE_MODEL)
        return SceneObject(0, "", model)

    # Editing objects

    def update_object(self, item: SceneObject) -> None:
        """Replace the object that has this one's id, so that it is shown as this one."""
        self.document = self.document.with_object(self.posed_at(self.clip_playhead.time).unposed(item))

    def update_in_world(self, item: SceneObject) -> None:
        """As `update_object`, for an object given in world coordinates."""
        shown = self.shown
        local = shown.in_parent(item)
        if current := shown.find(item.id):  # What was not edited keeps its exact numbers.
            in_world = shown.in_world(current)
            kept = [name for name in TRANSFORM_FIELDS if getattr(item, name) == getattr(in_world, name)]
            local = replace(local, **{name: getattr(current, name) for name in kept})
        self.update_object(local)

    def update_in_convention(self, item: SceneObject) -> None:
        """As `update_object`, for an object given on the axes of the system in use."""
        self.update_object(item.in_axes(self.system.to_world))

    def add_objects(self, *objects: SceneObject) -> None:
        """Add an object and its descendants, and select the first."""
        self.document = self.document.with_objects_added(*objects)
        self.select(self.document.objects[-len(objects)].id)

    def remove_selected(self) -> None:
        if item := self.selected:
            self.document = self.document.without_object(item.id)
            self.select(item.parent if item.is_node else None)

    def rename_selected(self, name: str) -> None:
        """Rename the selected object. A blank name is ignored."""
        name = " ".join(name.split())[:MAX_NAME_LENGTH]
        if name and self.selected:
            self.update_object(replace(self.selected, name=name))

    def set_orientation(self, q: Quaternion) -> None:
        """Give the selected object this orientation. Every editor then shows its standard numbers."""
        if item := self.selected:
            self.update_object(replace(item, orientation=q))
            self.editors.reset()

    def apply_editor(self, editor: Editor, index: int, value: float) -> None:
        """Change one of an editor's numbers, and turn the selected object to match."""
        if item := self.selected_in_convention:
            orientation = editor.edit(item.orientation, index, value)
            self.update_in_convention(replace(item, orientation=orientation))
