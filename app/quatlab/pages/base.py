"""The base class of every page."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self

from quatlab.cameras import orbiting
from quatlab.cameras.pose import Controls, Pose
from quatlab.cameras.projection import Point, Projection
from quatlab.draw import triad
from quatlab.draw.label_layout import Box
from quatlab.errors import InputError
from quatlab.pages import pasting
from quatlab.pages.drags import Drag, OrbitDrag, PanDrag
from quatlab.pages.input import FrameInput
from quatlab.pages.pointer import BACKGROUND, Pointer, PointerTarget
from quatlab.pages.steering import Steering
from quatlab.pages.view_settings import SCENE_PARTS, RenderState, ViewSettings
from quatlab.rotation import ORIGIN, Quaternion, Vector
from quatlab.scene.objects import SceneObject
from quatlab.scene.saved import PageOptions, SavedScene
from quatlab.state.app_state import AppState, VertexShader
from quatlab.state.playhead import Playhead
from quatlab.state.viewpoint import Viewpoint
from quatlab.state.work_files import WorkFiles

if TYPE_CHECKING:
    from quatlab.formats.recovery import Recovery
    from quatlab.loaders.loader import LoadedFile
    from quatlab.notation.reading import ParseResult

MAX_FILM_SECONDS = 3600
ZOOM_PER_SCROLL_STEP = 0.9
POINTS_PER_SCROLL_STEP = 24.0
MAX_SCROLL_STEPS = 50


class Page(ABC):
    """One activity of a workspace: its own state, its response to input, and its picture.

    A subclass must write `render_state`. The rest has defaults: an orbiting camera, and no animation.
    """

    has_objects = False  # It shows the document's objects, to be picked and turned.
    edits_document = True  # Paste and Undo apply to it.
    edits_experiment = False  # It edits the cameras, so Undo applies to it, and it can hide its overlays.
    has_orbit_camera = True  # It is seen through `camera`, which drags and the view keys move.
    always_steers = False  # The movement keys and the gamepad act on it even outside FPS mode.

    def __init__(self, state: AppState) -> None:
        self.state = state
        self.camera = Viewpoint()
        self.playhead = Playhead()
        self.pointer = Pointer()
        self.steering = Steering()
        self.files: WorkFiles[Any] | None = None  # For a page whose work has a file of its own.
        self.has_overlays = True  # Cleared to export only what a camera sees.
        self.animated = False  # Set for a film or a lesson. A page that is usually still may then move.

    # What the window needs to know

    @property
    def duration(self) -> float:
        """The length of its animation in seconds, or 0 if it has none."""
        return 0.0

    @property
    def is_animating(self) -> bool:
        """Whether the picture changes with no further input."""
        return self.camera.is_moving or self.playhead.playing

    @property
    def needs_polling(self) -> bool:
        """Whether it must be updated now and then while it is open, to notice a change in a file."""
        return False

    @property
    def works_in_background(self) -> bool:
        """Whether `update_in_background` has work to do."""
        return False

    @property
    def draft_quality(self) -> bool:
        """Whether a changing picture may be drawn without antialiasing, and refined when it stops."""
        return True

    @property
    def has_bottom_panel(self) -> bool:
        """Whether there is anything to play or plot under the view."""
        return self.duration > 0

    @property
    def is_slide(self) -> bool:
        """Whether it fills the window as a slide, with no menus."""
        return False

    @property
    def panel_subject(self) -> object:
        """What its panel shows, beyond the document. If a panel changes this, the frame is built again."""
        return None

    @property
    def ink_subject(self) -> object:
        """What the presenter's pen draws on. Its lines show only while this is the same."""
        return None

    def problems(self) -> list[str]:
        """A sentence for each thing that its picture lacks, which a command with no panel must print."""
        return []

    def current_rotation(self) -> Quaternion | None:
        """The rotation that Copy gives, on the world's axes."""
        return self.state.selected.orientation if self.state.selected else None

    # Time and input

    def update(self, frame_input: FrameInput, dt: float) -> None:
        """Respond to one frame's input, and advance by `dt` seconds."""
        controls = Controls()
        if self.camera.flying:
            controls = self.steering.controls(frame_input, dt, self.state.experiment.input)
        self.camera.update(controls, dt)
        is_lazy = self.has_objects and self.playhead.playing  # Picking a moving skin in each frame is slow.
        self.pointer.update(self, FrameInput() if self.camera.flying else frame_input, is_lazy)
        self.playhead.advance(dt, self.duration)

    def escape(self) -> bool:
        """Close whatever Esc should close on this page. Says whether there was anything."""
        return False

    def update_in_background(self) -> None:  # noqa: B027 (most pages have nothing to do)
        """Called in every frame, whichever page is open."""

    def seek(self, time: float) -> None:
        """Go to that moment of the animation at once, however long it takes to work out."""
        self.playhead.seek(min(time, self.duration))

    def enter(self) -> None:  # noqa: B027
        """Called when it is opened again."""

    def leave(self) -> None:
        """Called before a page is opened in its place."""
        self.set_flying(False)
        self.pointer = Pointer()

    def finish_edits(self) -> None:  # noqa: B027
        """Put any work in progress into the document. Called before that is saved or discarded."""

    def with_view(self, scene: SavedScene) -> SavedScene:
        """A scene with where this page is looking from."""
        pose = self.camera.goal
        camera = pose.position, pose.orientation, pose.distance
        return replace(scene, camera=camera, orthographic=self.camera.orthographic)

    def use_view(self, scene: SavedScene) -> None:
        """Look from where a scene was saved, or else from where its whole subject shows."""
        self.camera.finish_glide()
        self.camera.orthographic = scene.orthographic
        if scene.camera:
            self.camera.pose = Pose(*scene.camera)
        else:
            self.frame_all(home=True)
            self.camera.finish_glide()

    def options(self) -> PageOptions:
        """What it shows beyond its scene."""
        settings = self.state.settings
        return PageOptions(
            time=self.playhead.time if self.playhead.time < self.duration else None,
            degrees=settings.degrees,
            hidden=tuple(settings.hidden),
        )

    def use_options(self, options: PageOptions) -> None:
        """Show what another page of its kind showed, but for the time. It changes the settings too."""
        settings = self.state.settings
        settings.degrees = options.degrees
        settings.hidden = list(options.hidden)
        settings.sections = dict.fromkeys(options.sections, True)

    def close(self) -> None:  # noqa: B027
        """Called when the window closes."""

    # The picture

    @abstractmethod
    def render_state(self, view: ViewSettings) -> RenderState:
        """Describe the picture as it is now. This must change nothing."""

    def picture(self, size: Point, time: float | None = None) -> RenderState:
        """Describe the picture at a size in points, now or at a moment of the animation. Changes nothing."""
        page = self
        if time is not None:
            page = self.snapshot()
            page.seek(time)
        return page.render_state(page.view_settings(size))

    def view_settings(self, size: Point) -> ViewSettings:
        """The camera, colours and conventions for a picture of this size."""
        state = self.state
        paste = state.active_paste
        return ViewSettings(
            size=size,
            pose=self.camera.pose,
            orthographic=self.camera.orthographic and not self.camera.flying,
            palette=state.palette,
            degrees=state.settings.degrees,
            visible_parts=frozenset(SCENE_PARTS.keys() - state.settings.hidden),
            system=state.system,
            meshes=state.meshes,
            fps_lens=state.experiment.cameras[0].rig.lens if self.camera.flying else None,
            has_triad=self.shows_triad(size),
            hovered_triad_end=self.pointer.target.triad_end,
            paste_candidates=pasting.candidate_models(state, paste),
            chosen_candidate=paste.chosen if paste else 0,
            hovered_candidate=self.pointer.target.paste_candidate,
        )

    def shows_triad(self, size: Point) -> bool:
        """Whether a picture of this size has the small axes in its corner."""
        return self.has_orbit_camera

    def projection(self) -> Projection:
        """The camera's projection onto the window's 3D view."""
        return self.camera.projection(self.state.view_size)

    # Export

    def snapshot(self) -> Self:
        """A copy that can be played and sought without affecting this page or the shared state.

        A subclass whose `seek` changes an object in place must copy that object too.
        """
        other = copy(self)
        other.state = self.state.snapshot()
        other.camera = copy(self.camera)
        other.playhead = copy(self.playhead)
        other.pointer = Pointer()
        other.steering = Steering()
        return other

    def for_export(self, vertex_shader: VertexShader) -> Self:
        """The page to draw in an exported picture, by a renderer that has this vertex shader."""
        return self

    def export_name(self, is_film: bool) -> str:
        """The name to suggest for an exported file, without its suffix."""
        return "quatlab"

    def frame_count(self, rate: int) -> int:
        """How many frames its film has. Raises an InputError if there can be no film."""
        seconds = self.duration / self.playhead.speed
        if not seconds:
            raise InputError("Nothing moves in this view: save it as a PNG.")
        if seconds > MAX_FILM_SECONDS:
            raise InputError(f"The film would be longer than the limit of {MAX_FILM_SECONDS} seconds.")
        return round(seconds * rate) + 1

    def play_frames(self, rate: int) -> Iterator[None]:
        """Go to each frame of its film in turn. A FrameSequence calls this on a snapshot."""
        for frame in range(self.frame_count(rate) - 1):
            self.seek(frame * self.playhead.speed / rate)
            yield
        self.seek(self.duration)
        yield

    # The pointer

    def target_at(self, position: Point) -> PointerTarget:
        """What is drawn at this position in the window's 3D view."""
        view = self.view_settings(self.state.view_size)
        for index, box in enumerate(view.candidate_boxes()):
            if box.overlaps(Box(*position, 0, 0)):
                return PointerTarget(paste_candidate=index)
        if view.has_triad and (end := triad.pick(view.pose, view.size, view.system.to_world, position)):
            return PointerTarget(triad_end=end)
        return BACKGROUND

    def begin_drag(self, target: PointerTarget, frame_input: FrameInput) -> Drag:
        """The drag that a press on this target begins."""
        if frame_input.secondary or frame_input.shift:
            return PanDrag(self.state, self.camera)
        return OrbitDrag(self.camera)

    def click(self, target: PointerTarget) -> None:
        """Respond to a press and release with no motion between them."""
        if target.triad_end:
            self.camera.look_from(target.triad_end)
        elif target.paste_candidate is not None:
            pasting.choose_candidate(self.state, self.apply_parsed, target.paste_candidate)

    def scroll(self, frame_input: FrameInput) -> None:
        """Zoom, or with Shift pan."""
        across, up = frame_input.scroll
        if frame_input.shift:
            motion = across * POINTS_PER_SCROLL_STEP, up * POINTS_PER_SCROLL_STEP
            PanDrag(self.state, self.camera).move(frame_input, motion)
            return
        steps = min(max(up, -MAX_SCROLL_STEPS), MAX_SCROLL_STEPS)
        self.camera.finish_glide()
        self.camera.pose = orbiting.zoom(self.camera.pose, ZOOM_PER_SCROLL_STEP**steps)

    def cancel_drag(self) -> None:
        """End the drag in progress, and take back what it did to the document."""
        self.pointer.drag = None
        self.state.history.rollback()

    # The camera

    def frame_all(self, home: bool = False) -> None:
        """Glide to where the whole subject shows; with `home`, from the default direction."""
        self.camera.frame_points([], home)

    def set_flying(self, flying: bool) -> None:
        """Enter or leave FPS mode."""
        if flying:
            self.pointer.drag = None
            self.camera.start_flying()
        elif self.camera.flying:
            self.camera.stop_flying(self.subject_position())

    def subject_position(self) -> Vector:
        """Where its subject is. After FPS mode the camera orbits a point that far away."""
        return ORIGIN

    # Pasting

    def paste(self, text: str) -> None:
        """Respond to pasted text: by default, parse it as a rotation for `apply_parsed`."""
        pasting.paste_rotation(self.state, self.apply_parsed, text)

    def apply_parsed(self, result: "ParseResult") -> None:
        """Apply a pasted rotation, given on the axes of the system in use: by default, to the selection."""
        state = self.state
        if state.selected is None:
            self.add_model("airplane")
        if item := state.selected_in_convention:
            state.update_in_convention(replace(item, orientation=result.quaternion))
        state.editors.reset()
        if result.axis_angle:
            axis, angle = result.axis_angle
            state.editors.axis_angle.set_values(result.quaternion, (*axis, angle))
        if result.euler:
            order, intrinsic, angles = result.euler
            state.choose_euler(order, intrinsic)
            state.editors.euler.set_values(result.quaternion, angles)

    def add_model(self, model: str) -> None:
        """Add a built-in model to the document, and bring it into view."""
        self.state.add_objects(SceneObject(0, model.capitalize(), model))
        self.frame_all()

    # Files

    def prepare_file(self, file: "LoadedFile[Any]") -> None:  # noqa: B027
        """Do any slow work that `open_file` will need. It runs in the job, so it only fills caches."""

    def recover(self, backup: "Recovery") -> None:
        """Take up the unsaved work in a backup that this page's `files` wrote."""
        raise NotImplementedError(f"{type(self).__name__} keeps no backups.")

    def open_file(self, file: "LoadedFile[Any]") -> None:
        """Show a file of a kind that this page's entry lists in `opens`."""
        raise NotImplementedError(f"{type(self).__name__} opens no files.")
