"""Working through one lesson."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Self

from quatlab.cameras.projection import Point
from quatlab.draw.models import NO_MESHES, MeshStore
from quatlab.errors import InputError
from quatlab.formats.meshes import load_meshes_of
from quatlab.formats.watching import FileWatcher
from quatlab.lessons.functions import Variables
from quatlab.lessons.handles import Grab
from quatlab.lessons.lesson import Lesson, LessonStep, StepState, step_variables, with_value
from quatlab.lessons.loading import load_lesson, shipped_ids, shipped_lesson
from quatlab.lessons.panes import initial_pose
from quatlab.lessons.text.slots import SliderLink
from quatlab.lessons.transitions import Transition
from quatlab.notation.systems import DEFAULT_SYSTEM
from quatlab.pages.base import Page
from quatlab.pages.drags import Drag
from quatlab.pages.input import FrameInput
from quatlab.pages.pointer import BACKGROUND, PointerTarget
from quatlab.pages.view_settings import ViewSettings
from quatlab.rotation import Quaternion
from quatlab.scene.document import Document, MeshFile
from quatlab.scene.saved import SavedScene
from quatlab.state.app_state import AppState, VertexShader
from quatlab.state.jobs import Job
from quatlab.workspaces.lessons.lesson import film
from quatlab.workspaces.lessons.lesson.lab_scene import step_as_scene
from quatlab.workspaces.lessons.lesson.picture import LessonRenderState, read_back
from quatlab.workspaces.lessons.lesson.pointing import HandleDrag, NumberDrag, pointed_at, target_in
from quatlab.workspaces.lessons.lesson.preview import preview_picture
from quatlab.workspaces.lessons.lesson.slide import Revealed

if TYPE_CHECKING:
    from quatlab.loaders.loader import LoadedFile

REST_SECONDS = 0.4  # A challenge is judged once the controls have been let go of for this long.


class StepLocation(NamedTuple):
    """One step of one lesson."""

    lesson: Lesson
    step_index: int


class LessonPage(Page):
    """The open lesson: which step is shown, and what the learner has done in it."""

    edits_document = False

    def __init__(self, state: AppState, make_preview: Callable[[SavedScene, MeshStore], Page]) -> None:
        super().__init__(state)
        self._make_preview = make_preview
        self._preview: Page | None = None  # Plays the step's saved scene, if it has one.
        self.lesson = shipped_lesson(next(iter(shipped_ids())))
        self.meshes = NO_MESHES  # Those that the steps' scenes name.
        self.watcher: FileWatcher | None = None
        self.error = ""  # Why the lesson's file failed to reload, if it did.
        self.step_index = 0
        self.step_state = StepState(())
        self.revealed = False  # Whether the step's answer is shown.
        self.lines_shown = 0  # Of its derivation.
        self.hint_shown = False
        self.solution_shown = False
        self.with_prose = False  # For export: the picture also holds the step's text.
        self.films_all_steps = False  # For export: the film runs through the whole lesson.
        # The user's own system, and the one that the lab was last opened in.
        self.borrowed_system = DEFAULT_SYSTEM, DEFAULT_SYSTEM
        self._applied_time = 0.0  # The playhead's time when it last set the animated controls.
        self._seconds_to_rest = 0.0
        self._state_before_drag = self.step_state
        self._is_exported = False
        self._transition: Transition | None = None
        self.go_to_step(0)

    @property
    def step(self) -> LessonStep:
        return self.lesson.steps[self.step_index]

    @property
    def is_last_step(self) -> bool:
        return self.step_index == len(self.lesson.steps) - 1

    @property
    def duration(self) -> float:
        return self._preview.duration if self._preview else self.step.seconds

    @property
    def is_slide(self) -> bool:
        return self.state.presenting

    @property
    def panel_subject(self) -> object:
        return self.step

    @property
    def has_bottom_panel(self) -> bool:
        return True

    @property
    def is_animating(self) -> bool:
        return super().is_animating or self._transition is not None or self._seconds_to_rest > 0

    def shows_triad(self, size: Point) -> bool:
        return False

    @property
    def needs_polling(self) -> bool:
        return self.watcher is not None

    def variables(self) -> Variables | None:
        """The step's variables as they are now, or None if one of its expressions fails."""
        with suppress(ValueError):
            return step_variables(self.step, self.step_state)
        return None

    @property
    def solved(self) -> bool:
        """Whether the learner has met the step's challenge, without being shown how."""
        return self.is_at_goal and not self.solution_shown

    @property
    def is_at_goal(self) -> bool:
        """Whether the step has a challenge, and the controls have come to rest where they meet it."""
        challenge = self.step.challenge
        is_moving = self._transition is not None or self._seconds_to_rest > 0 or self.playhead.playing
        if challenge is None or is_moving:
            return False
        with suppress(ValueError):
            return challenge.is_met(self.step, self.step_state)
        return False

    # Moving about

    def begin(self, lesson: Lesson, path: Path | None = None, step_index: int = 0) -> None:
        """Show a lesson from one of its steps. With a path, it reloads whenever that file is saved."""
        self.lesson = lesson
        self.watcher = FileWatcher(path) if path else None
        self.error = ""
        self.go_to_step(step_index)
        self._load_meshes()

    def open_file(self, file: "LoadedFile[Lesson]") -> None:
        self.begin(file.value, file.path)

    def _load_meshes(self) -> None:
        """Start a job that reads the model files that the lesson's scenes name."""
        scenes = [step.scene for step in self.lesson.steps if step.scene]
        objects = [item for scene in scenes for item in scene.document.objects]
        if not any(isinstance(item.model, MeshFile) for item in objects):
            return

        def show(result: tuple[MeshStore, list[str]]) -> None:
            self.meshes, problems = result
            self.state.messages += problems
            if self.step.scene:
                self._preview = self._make_preview(self.step.scene, self.meshes)

        work = load_meshes_of(Document(tuple(objects)))
        self.state.jobs.add(Job("Reading the lesson's models", work, show))

    def go_to_step(self, index: int) -> None:
        """Show a step from its start, with the controls and the camera as the step sets them."""
        self.step_index = min(max(index, 0), len(self.lesson.steps) - 1)
        step = self.step
        self.step_state = step.initial_state()
        self.revealed = False
        self.lines_shown = 0
        self.hint_shown = False
        self.solution_shown = False
        self.pointer.drag = None  # Its handle belongs to the step that was open.
        self._transition = None
        self._applied_time = 0.0
        self.playhead.seek(0)
        self._preview = self._make_preview(step.scene, self.meshes) if step.scene else None
        self.camera.finish_glide()
        self.camera.pose = self._preview.camera.pose if self._preview else initial_pose(step)
        self.camera.orthographic = step.scene is not None and step.scene.orthographic

    def forward(self) -> None:
        """Do what a clicker's forward button does: play, reveal each line and the answer, and go on.

        In a presentation it also shows a challenge's solution, and stops at the end of the lesson.
        """
        presenting = self.state.presenting
        if self.playhead.playing:
            self.seek(self.duration)
        elif self.playhead.time < self.duration and not (self.revealed or self.lines_shown):
            self.playhead.playing = True
        elif self.lines_shown < self.step.line_count:
            self.lines_shown += 1
        elif self.step.answer and not self.revealed:
            self.revealed = True
        elif presenting and self.step.challenge and not (self.solved or self.solution_shown):
            self.show_solution()
        elif not (presenting and self.is_last_step):
            self.go_to_neighbour(1)

    def back(self) -> None:
        """Do what a clicker's back button does: go back a line, to the step's start, or a step."""
        if self.lines_shown and not self.revealed:
            self.lines_shown -= 1
        elif self.playhead.time or self.revealed or self.solution_shown:
            self.go_to_step(self.step_index)
        elif self.neighbour(-1):
            # As in a slide show, the step before is shown as it was left: played and answered.
            self.go_to_neighbour(-1)
            self.seek(self.duration)
            self.lines_shown = self.step.line_count
            self.revealed = bool(self.step.answer)

    def neighbour(self, direction: int) -> StepLocation | None:
        """The next step (1) or the previous one (-1), running on from one shipped lesson into another."""
        step_index = self.step_index + direction
        if 0 <= step_index < len(self.lesson.steps):
            return StepLocation(self.lesson, step_index)
        if self.watcher:  # A lesson from a file has no others beside it.
            return None
        lesson_ids = list(shipped_ids())
        lesson_index = lesson_ids.index(self.lesson.id) + direction
        if not 0 <= lesson_index < len(lesson_ids):
            return None
        lesson = shipped_lesson(lesson_ids[lesson_index])
        return StepLocation(lesson, 0 if direction > 0 else len(lesson.steps) - 1)

    def go_to_neighbour(self, direction: int) -> None:
        if neighbour := self.neighbour(direction):
            self.lesson = neighbour.lesson
            self.go_to_step(neighbour.step_index)

    # Controls

    def set_control(self, index: int, value: float) -> None:
        """Set a slider or a choice. Any transition jumps to its end."""
        if self.step.controls[index].name in self.step.play:
            self.playhead.playing = False
        else:
            self._skip_unstarted_animation()
        self.step_state = with_value(self._goal_state(), index, value)
        self._transition = None
        self._seconds_to_rest = REST_SECONDS

    def _skip_unstarted_animation(self) -> None:
        """Go to the end of an animation of `t` alone: at its start, a control would seem to do nothing."""
        if not (self.step.play or self.playhead.playing or self.playhead.time):
            self.seek(self.duration)

    def press(self, control_index: int, button_index: int) -> None:
        """Press one of a control's buttons. Its effect plays out over a moment."""
        self._transition = Transition.of_press(
            self.step_state, self._goal_state(), control_index, button_index
        )

    def show_solution(self) -> None:
        """Move the controls to the solution of the step's challenge, if it has one."""
        if self.step.challenge is None:
            return
        self.solution_shown = True
        solution = self.step.challenge.solution
        self._transition = Transition.to_solution(self.step_state, self.step.initial_state(), solution)

    def _goal_state(self) -> StepState:
        """The state that the step will have once any transition has ended."""
        return self._transition.goal if self._transition else self.step_state

    # The pointer

    def _picture_in_window(self) -> LessonRenderState:
        return self.render_state(self.view_settings(self.state.view_size))

    def target_at(self, position: Point) -> PointerTarget:
        with suppress(ValueError):
            return target_in(self._picture_in_window(), position)
        return BACKGROUND

    def begin_drag(self, target: PointerTarget, frame_input: FrameInput) -> Drag:
        self._state_before_drag = self.step_state
        if isinstance(target.handle, SliderLink):
            index = target.handle.control_index
            value = self.step_state.values[index]
            return NumberDrag(self.step.controls[index], target.handle, value, self.set_control)
        if isinstance(target.handle, Grab):
            self.playhead.playing = False
            self._skip_unstarted_animation()
            with suppress(ValueError):
                return HandleDrag(
                    self._picture_in_window(), target.handle, frame_input.pointer, self.set_control
                )
        return super().begin_drag(target, frame_input)

    def cancel_drag(self) -> None:
        if self.pointer.drag:
            self.step_state = replace(self.step_state, values=self._state_before_drag.values)
        super().cancel_drag()

    # Each frame

    def update(self, frame_input: FrameInput, dt: float) -> None:
        self._reload_if_changed()
        super().update(frame_input, dt)
        self.advance_transition(dt)
        self._follow_playhead()
        if not frame_input.primary:  # While the button is down, a slider or a handle is still held.
            self._seconds_to_rest = max(self._seconds_to_rest - dt, 0)
        if self.solved or (self.step.challenge is None and self.lines_shown == self.step.line_count):
            self._mark_step_done()

    def seek(self, time: float) -> None:
        super().seek(time)
        self._follow_playhead()

    def advance_transition(self, dt: float) -> None:
        """Move the controls on by `dt` seconds, if a press or the solution is being played out."""
        if self._transition is None:
            return
        transition = self._transition._replace(elapsed=self._transition.elapsed + dt)
        self.step_state = transition.state
        self._transition = None if transition.has_ended else transition

    def _follow_playhead(self) -> None:
        """Set the animated controls from the playhead, but only if it moved: the user can set them too."""
        if self.playhead.time != self._applied_time and self.duration:
            self._applied_time = self.playhead.time
            fraction = min(self.playhead.time / self.duration, 1)
            self.step_state = self.step.state_at(self.step_state, fraction)

    def _mark_step_done(self) -> None:
        progress = self.state.settings.progress
        progress[self.lesson.id] = sorted({*progress.get(self.lesson.id, []), self.step.id})

    def _reload_if_changed(self) -> None:
        """Reload the lesson if its file has been saved. If that fails, the current version stays."""
        if self.watcher and self.watcher.changed():
            try:
                self.begin(load_lesson(self.watcher.path), self.watcher.path, self.step_index)
            except InputError as error:
                self.error = str(error)

    # The lab

    def lab_scene(self) -> SavedScene | None:
        """The step as it stands now, as a scene for the lab, or None if it has nothing to show there."""
        return step_as_scene(self.step, self.variables(), self.camera.pose)

    def current_rotation(self) -> Quaternion | None:
        with suppress(ValueError):
            scene = self.lab_scene()
            if scene and scene.document.objects:
                return scene.document.objects[0].orientation
        return None

    # The picture and the film

    def render_state(self, view: ViewSettings) -> LessonRenderState:
        picture = LessonRenderState(
            view_settings=view,
            step=self.step,
            state=self.step_state,
            revealed=Revealed(self.revealed, self.hint_shown, self.lines_shown),
            solved=self.solved,
            presenting=self.state.presenting,
            with_prose=self.with_prose or not self._is_exported,
            is_interactive=not self._is_exported,
            pointed=pointed_at(self.pointer.target),
        )
        with suppress(ValueError):  # The picture says what is wrong.
            picture = replace(
                picture, gpu_results=read_back(self.step, self.step_state, self.state.vertex_shader)
            )
            if self._preview:
                theme = self.state.settings.theme
                scene = preview_picture(
                    self._preview, view, theme, self.playhead.time, picture.slide().picture
                )
                picture = replace(picture, scene_preview=scene)
        return picture

    def for_export(self, vertex_shader: VertexShader) -> Self:
        page = self.snapshot()
        page.state.vertex_shader = vertex_shader
        page._is_exported = True
        return page

    def export_name(self, is_film: bool) -> str:
        if is_film and self.films_all_steps:
            return self.lesson.id
        return f"{self.lesson.id}-{self.step_index + 1}"

    def frame_count(self, rate: int) -> int:
        return film.frame_count(self.snapshot(), rate)

    def play_frames(self, rate: int) -> Iterator[None]:
        return film.play_frames(self, rate)
