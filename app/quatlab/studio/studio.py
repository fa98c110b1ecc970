"""The state that the window, `quatlab render` and the tests all drive."""

from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal

from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Point, Projection
from quatlab.draw.drawlist import DrawList
from quatlab.draw.gizmo import Gizmo
from quatlab.draw.models import NO_MESHES
from quatlab.draw.palette import PALETTES, Palette
from quatlab.formats.meshes import WHOLE, load_meshes_of
from quatlab.formats.settings import Settings
from quatlab.notation.reading import ParseResult, detect_system
from quatlab.notation.systems import DEFAULT_SYSTEM, System, find_system
from quatlab.rotation import ORIGIN, Quaternion, vectors
from quatlab.scene.document import MAX_NAME_LENGTH, Document, MeshFile, SceneObject, default_document
from quatlab.scene.editors import Editor, Editors
from quatlab.scene.history import History
from quatlab.scene.saved import SAVED_PAGES, SavedScene
from quatlab.studio.desk import Desk
from quatlab.studio.gestures import RingDrag
from quatlab.studio.input import FrameInput
from quatlab.studio.offer import PasteCandidates, parse_in_system
from quatlab.studio.page import Page
from quatlab.studio.pages import OnDemand
from quatlab.studio.pointer import Pointer
from quatlab.studio.stage import SCENE_PARTS, RenderState, ViewSettings
from quatlab.studio.viewpoint import Viewpoint
from quatlab.workspaces import WORKSPACES

if TYPE_CHECKING:
    from quatlab.studio.pages.calculator import CalculatorPage
    from quatlab.studio.pages.crowd import CrowdPage
    from quatlab.studio.pages.diagnose import DiagnosePage
    from quatlab.studio.pages.fly import FlyPage
    from quatlab.studio.pages.inspect import InspectPage
    from quatlab.studio.pages.keyframes import KeyframesPage
    from quatlab.studio.pages.lesson import LessonPage
    from quatlab.studio.pages.library import LibraryPage
    from quatlab.studio.pages.live import LivePage
    from quatlab.studio.pages.log import LogPage
    from quatlab.studio.pages.relations import RelationsPage
    from quatlab.studio.pages.steps import StepsPage
    from quatlab.studio.pages.symptoms import SymptomsPage

Tool = Literal["turn", "world", "local", "move"]
LONGEST_FRAME = 0.25  # A longer one is a stall, and must not make things leap.
_mapped = lru_cache(maxsize=1)(SceneObject.in_axes)  # Every panel asks, in every frame.


class Studio:
    inspect: "OnDemand[InspectPage]" = OnDemand()
    diagnose: "OnDemand[DiagnosePage]" = OnDemand()
    calculator: "OnDemand[CalculatorPage]" = OnDemand()
    steps: "OnDemand[StepsPage]" = OnDemand()
    keyframes: "OnDemand[KeyframesPage]" = OnDemand()
    relations: "OnDemand[RelationsPage]" = OnDemand()
    fly: "OnDemand[FlyPage]" = OnDemand()
    symptoms: "OnDemand[SymptomsPage]" = OnDemand()
    library: "OnDemand[LibraryPage]" = OnDemand()
    lesson: "OnDemand[LessonPage]" = OnDemand()
    log: "OnDemand[LogPage]" = OnDemand()
    live: "OnDemand[LivePage]" = OnDemand()
    crowd: "OnDemand[CrowdPage]" = OnDemand()

    def __init__(self, document: Document | None = None, settings: Settings | None = None) -> None:
        self.history = History(default_document() if document is None else document)
        self.settings = settings or Settings()
        self.system = find_system(self.settings.system)
        self.meshes = NO_MESHES
        self.editors = Editors()
        self.editors.euler.choose(self.settings.euler_order, self.settings.euler_intrinsic)
        self.pointer = Pointer()
        self.tool: Tool = "turn"
        self.view_size: Point = (1280.0, 720.0)  # Of the 3D view, in points.
        self.presenting = False
        self.offer: PasteCandidates | None = None
        self._selected_id = self.document.objects[0].id if self.document.objects else None
        self._drawn: tuple[RenderState, DrawList] | None = None

        self.desk = Desk(self)
        self.page_name = "inspect"
        self._last_pages = {workspace: pages[0] for workspace, pages in WORKSPACES.items()}

    @property
    def document(self) -> Document:
        return self.history.document

    @document.setter
    def document(self, document: Document) -> None:
        self.history.document = document

    def update_document(self, **fields: Any) -> None:
        self.document = replace(self.document, **fields)

    @property
    def selected(self) -> SceneObject | None:
        """There is a selection whenever there is an object, so that the panel is never blank."""
        return self.document.find(self._selected_id) or next(reversed(self.document.objects), None)

    @property
    def selected_in_world(self) -> SceneObject | None:
        """The selected object in the world, as the view shows it."""
        return self.selected and self.document.in_world(self.selected)

    @property
    def selected_in_convention(self) -> SceneObject | None:
        """The selected object in the numbers of the system in use, as the panels show it."""
        return self.selected and _mapped(self.selected, self.system.from_world)

    @property
    def palette(self) -> Palette:
        return PALETTES[self.settings.theme]

    # Pages

    @property
    def page(self) -> Page:
        page: Page = getattr(self, self.page_name)
        return page

    @property
    def workspace(self) -> str:
        return next(workspace for workspace, pages in WORKSPACES.items() if self.page_name in pages)

    @property
    def camera(self) -> Viewpoint:
        return self.page.camera

    def has_made(self, page_name: str) -> bool:
        return page_name in vars(self)

    def open(self, name: str) -> None:
        """A page; or a workspace, at the page where it was left."""
        self.set_flying(False)
        self.page_name = self._last_pages.get(name, name)
        self._last_pages[self.workspace] = self.page_name
        self.pointer, self.offer = Pointer(), None

    # Whole scenes

    def saved_scene(self) -> SavedScene:
        name = self.page_name if self.page_name in SAVED_PAGES else "inspect"
        camera: Viewpoint = getattr(self, name).camera
        pose, selected = camera.goal, self.selected.id if self.selected else None
        return SavedScene(
            self.document,
            name,
            self.system,
            selected,
            (pose.position, pose.orientation, pose.distance),
            camera.orthographic,
        )

    def restore(self, scene: SavedScene) -> None:
        self.document = scene.document
        self.open(scene.page)
        self.select(scene.selected)
        self.editors.reset()
        if scene.system != self.system:
            self.choose_system(scene.system)
        self.camera.finish_glide()
        self.camera.orthographic = scene.orthographic
        if scene.camera:
            self.camera.pose = Pose(*scene.camera)
        else:
            self.show_all(home=True)
            self.camera.finish_glide()

    def showing(self, scene: SavedScene) -> "Studio":
        """Another studio, which plays a scene without touching this one's."""
        other = Studio()
        other.meshes, _ = load_meshes_of(scene.document)
        other.restore(scene)
        other.inspect.animated = True
        return other

    # Each frame

    def update(self, given: FrameInput, dt: float) -> None:
        self.listen(dt)
        self.page.update(given, min(dt, LONGEST_FRAME))

    @property
    def following(self) -> bool:
        return self.has_made("live") and self.live.following

    def listen(self, dt: float) -> None:
        if self.has_made("live"):
            self.live.listen(dt)

    def settle(self) -> None:
        """Call when no panel is in mid-edit. All changes since the last time become one undo entry."""
        if self.pointer.gesture is None:
            self.history.commit()

    def lens(self) -> Projection:
        return self.camera.projection(self.view_size)

    def gizmo(self) -> Gizmo | None:
        if isinstance(self.pointer.gesture, RingDrag):
            return self.pointer.gesture.gizmo
        item, axes = self.selected_in_world, self.system.to_world.basis
        if not (item and self.page.has_objects) or self.tool not in ("world", "local") or self.camera.flying:
            return None
        local = self.tool == "local"
        return Gizmo(
            item.pivot, tuple(map(vectors.as_vector, item.orientation.rotate(axes))) if local else axes, local
        )

    def stage(self) -> ViewSettings:
        offer = self.standing_offer()
        readings = offer.results if offer and len(offer.results) > 1 else ()
        return ViewSettings(
            size=self.view_size,
            pose=self.camera.pose,
            orthographic=self.camera.orthographic and not self.camera.flying,
            palette=self.palette,
            degrees=self.settings.degrees,
            visible_parts=frozenset(SCENE_PARTS.keys() - self.settings.hidden),
            system=self.system,
            meshes=self.meshes,
            has_triad=self.page.has_triad,
            hovered_triad_end=self.pointer.target.triad_end,
            paste_candidates=tuple(
                replace(
                    self.posable_model(),
                    name=each.label,
                    orientation=self.system.to_world.rotation(each.quaternion),
                )
                for each in readings
            ),
            chosen_candidate=offer.chosen if offer else 0,
            hovered_candidate=self.pointer.target.reading,
        )

    def posable_model(self) -> SceneObject:
        """The selected object's model, unturned at the origin, for pages that pose it themselves."""
        model = self.selected.model if self.selected else "airplane"
        return SceneObject(
            0, "", replace(model, part=WHOLE) if isinstance(model, MeshFile) and not model.part else model
        )

    def draw_list(self) -> DrawList:
        """The same object for as long as nothing in the picture changes."""
        sight = self.page.render_state()
        if self._drawn is None or self._drawn[0] != sight:
            self._drawn = sight, sight.draw_list()
        return self._drawn[1]

    # Systems and pasting

    def choose_system(self, system: System) -> None:
        self.system, self.settings.system, self.offer = system, system.name, None
        self.settings.euler_degrees = system.euler.degrees
        self.choose_euler(system.euler.order, intrinsic=True)
        self.editors.reset()

    def offer_readings(self, text: str) -> None:
        """Until the user picks a system, an engine's own text picks it: its numbers show as pasted."""
        marked = detect_system(text)
        system = marked if marked and self.system == DEFAULT_SYSTEM else self.system
        readings = parse_in_system(text, system)
        if system != self.system:
            self.choose_system(system)
            readings = (readings[0].with_note(f"The window now speaks {system.title}."), *readings[1:])
        self.take_readings(readings)

    def take_readings(self, readings: tuple[ParseResult, ...]) -> None:
        before = self.document
        self.page.apply_parsed(readings[0])
        self.offer = PasteCandidates(readings, before, self.document)

    def standing_offer(self) -> PasteCandidates | None:
        if self.offer and self.offer.after != self.document:
            self.offer = None
        return self.offer

    def choose_reading(self, index: int) -> None:
        if offer := self.offer:
            self.document = offer.before
            self.page.apply_parsed(offer.results[index])
            offer.after, offer.chosen = self.document, index

    # Objects

    def select(self, object_id: int | None) -> None:
        if object_id != self._selected_id:
            self._selected_id = object_id
            self.editors.reset()

    def update_object(self, item: SceneObject) -> None:
        self.document = self.document.with_object(item)

    def update_in_world(self, item: SceneObject) -> None:
        self.update_object(self.document.in_parent(item))

    def update_in_convention(self, item: SceneObject) -> None:
        self.update_object(item.in_axes(self.system.to_world))

    def add(self, model: str) -> None:
        self.add_family(SceneObject(0, model.capitalize(), model))

    def add_family(self, *family: SceneObject) -> None:
        self.document = self.document.with_objects_added(*family)
        self.select(self.document.objects[-len(family)].id)
        self.show_all()

    def remove_selected(self) -> None:
        if item := self.selected:
            self.document = self.document.without(item.id)
            self.select(None)

    def rename_selected(self, name: str) -> None:
        name = " ".join(name.split())[:MAX_NAME_LENGTH]
        if name and (item := self.selected):
            self.update_object(replace(item, name=name))

    # The selected object's rotation

    def set_orientation(self, q: Quaternion) -> None:
        """Start afresh from q: every editor shows its standard numbers."""
        if item := self.selected:
            self.update_object(replace(item, orientation=q))
            self.editors.reset()

    def apply_editor(self, editor: Editor, index: int, value: float) -> None:
        if item := self.selected_in_convention:
            self.update_in_convention(replace(item, orientation=editor.edit(item.orientation, index, value)))

    def choose_euler(self, order: str, intrinsic: bool) -> None:
        self.settings.euler_order, self.settings.euler_intrinsic = order, intrinsic
        self.editors.euler.choose(order, intrinsic)

    def step_history(self, forward: bool) -> None:
        """Undo or redo, and select the object that this changed."""
        before = self.document.objects
        (self.history.redo if forward else self.history.undo)()
        if changed := [item for item in self.document.objects if item not in before]:
            self.select(changed[0].id)

    def cancel_gesture(self) -> None:
        self.pointer.gesture = None
        self.history.rollback()

    # The camera

    def show_all(self, home: bool = False) -> None:
        shown = self.document.objects if self.page.has_objects else ()
        self.camera.frame_points(
            [self.document.in_world(item).transform_point(ORIGIN) for item in shown], home
        )

    def set_flying(self, flying: bool) -> None:
        if flying:
            self.pointer.gesture = None
            self.camera.start_flying()
        elif self.camera.flying:
            self.camera.stop_flying(
                self.selected_in_world.pivot if self.selected_in_world and self.page.has_objects else ORIGIN
            )
