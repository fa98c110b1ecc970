"""Working through one lesson."""

from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.cameras.projection import Point, Projection
from quatlab.draw.drawlist import View
from quatlab.draw.models import NO_MESHES, MeshStore
from quatlab.errors import InputError
from quatlab.formats.meshes import load_meshes_of
from quatlab.formats.watching import FileWatcher
from quatlab.lessons.functions import Variables, evaluate
from quatlab.lessons.lesson import Lesson, LessonStep, StepState, step_variables
from quatlab.lessons.loading import load_lesson, shipped_ids, shipped_lesson
from quatlab.lessons.panes import initial_pose
from quatlab.notation.systems import DEFAULT_SYSTEM
from quatlab.pages.base import Page
from quatlab.pages.input import FrameInput
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion, Vector, vectors
from quatlab.scene.document import Document, MeshFile, SceneObject
from quatlab.scene.saved import SavedScene
from quatlab.state.app_state import AppState
from quatlab.state.jobs import Job
from quatlab.workspaces.lessons.lesson.picture import PREVIEW_OFFSET, LessonRenderState, draw_footer

if TYPE_CHECKING:
    from quatlab.loaders.loader import LoadedFile

PRESS_SECONDS = 0.5
SHOW_SECONDS = 1.5
FILM_SECONDS_BEFORE_STEP = 0.6  # In a film, each step stands still for a moment at both ends.
FILM_SECONDS_AFTER_STEP = 1.6
MAX_PRESSES = 50


class LessonPage(Page):
    edits_document = False

    def __init__(self, state: AppState, make_preview: Callable[[SavedScene, MeshStore], Page]) -> None:
        super().__init__(state)
        self._make_preview = make_preview
        self._preview: Page | None = None  # Plays the step's saved scene, if it has one.
        self.lesson = shipped_lesson(next(iter(shipped_ids())))
        self.meshes = NO_MESHES  # Those that the steps' scenes name.
        self.watcher: FileWatcher | None = None
        self.problem = ""
        self.step_index = 0
        self.step_state = StepState(())
        self.revealed = False
        self.hint_shown = False
        self.solution_shown = False
        self.with_prose = False  # For export: the picture also holds the step's text.
        self.films_all_steps = False  # For export: the film runs through the whole lesson.
        # The user's own system, and the one that the lab was last opened in.
        self.borrowed_system = DEFAULT_SYSTEM, DEFAULT_SYSTEM
        self._played_to = 0.0
        # From, to, seconds gone, seconds in all.
        self._easing: tuple[StepState, StepState, float, float] | None = None
        self.go_to_step(0)

    @property
    def step(self) -> LessonStep:
        return self.lesson.steps[self.step_index]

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
    def is_animating(self) -> bool:
        return super().is_animating or self._easing is not None

    def shows_triad(self, size: Point) -> bool:
        return False

    @property
    def needs_polling(self) -> bool:
        return self.watcher is not None

    def variables(self) -> Variables | None:
        """None where the step's own arithmetic fails."""
        with suppress(ValueError):
            return step_variables(self.step, self.step_state)
        return None

    @property
    def solved(self) -> bool:
        challenge = self.step.challenge
        with suppress(ValueError):
            return bool(challenge and self._easing is None and challenge.is_met(self.step, self.step_state))
        return False

    # Moving about

    def begin(self, lesson: Lesson, path: Path | None = None, step_index: int = 0) -> None:
        """Show a lesson from one of its steps. With a path, it reloads whenever that file is saved."""
        self.lesson = lesson
        self.watcher = FileWatcher(path) if path else None
        self.problem = ""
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

        def work() -> Generator[float, None, tuple[MeshStore, list[str]]]:
            return (yield from load_meshes_of(Document(tuple(objects))))

        def show(result: tuple[MeshStore, list[str]]) -> None:
            self.meshes, problems = result
            self.state.messages += problems
            if self.step.scene:
                self._preview = self._make_preview(self.step.scene, self.meshes)

        self.state.jobs.add(Job("Reading the lesson's models", work(), show))

    def go_to_step(self, number: int) -> None:
        """Afresh, with the controls and the camera as the step sets them."""
        self.step_index = min(max(number, 0), len(self.lesson.steps) - 1)
        step = self.step
        self.step_state, self._easing, self._played_to = step.initial_state(), None, 0.0
        self.revealed = self.hint_shown = self.solution_shown = False
        self.playhead.seek(0)
        self._preview = self._make_preview(step.scene, self.meshes) if step.scene else None
        self.camera.finish_glide()
        self.camera.pose = self._preview.camera.pose if self._preview else initial_pose(step)
        self.camera.orthographic = bool(step.scene and step.scene.orthographic)

    def forward(self) -> None:
        """What a clicker does: play the animation, then reveal the answer, then turn the page."""
        if self.playhead.playing:
            self.seek(self.duration)
        elif self.playhead.time < self.duration and not self.revealed:
            self.playhead.playing = True
        elif self.step.answer and not self.revealed:
            self.revealed = True
        elif self.state.presenting and self.step.challenge and not (self.solved or self.solution_shown):
            self.show_solution()
        elif not (self.state.presenting and self.step is self.lesson.steps[-1]):  # A lecture ends here.
            self.go_to_neighbour(1)

    def back(self) -> None:
        if self.playhead.time or self.revealed or self.solution_shown:
            self.go_to_step(self.step_index)
        elif self.neighbour(-1):  # As slides do: it is found as it was left, played and answered.
            self.go_to_neighbour(-1)
            self.seek(self.duration)
            self.revealed = bool(self.step.answer)

    def neighbour(self, direction: int) -> tuple[Lesson, int] | None:
        """The next or previous step, running on from one shipped lesson into another."""
        names = list(shipped_ids())
        if 0 <= self.step_index + direction < len(self.lesson.steps):
            return self.lesson, self.step_index + direction
        if self.watcher or not 0 <= (place := names.index(self.lesson.id) + direction) < len(names):
            return None
        lesson = shipped_lesson(names[place])
        return lesson, 0 if direction > 0 else len(lesson.steps) - 1

    def go_to_neighbour(self, direction: int) -> None:
        if found := self.neighbour(direction):
            self.lesson = found[0]
            self.go_to_step(found[1])

    # Controls

    def set_control(self, index: int, value: float) -> None:
        if self.step.controls[index].name in self.step.play:
            self.playhead.playing = False
        elif not (self.step.play or self.playhead.playing or self.playhead.time):
            # At the start of such an animation, the control would seem to do nothing.
            self.seek(self.duration)
        self.step_state, self._easing = self._with(self._goal(), index, value), None

    def press(self, index: int, button: int) -> None:
        presses = (*self._goal().presses, button)[:MAX_PRESSES]
        goal = replace(self._with(self._goal(), index, len(presses)), presses=presses)
        self._easing = replace(self.step_state, presses=presses), goal, 0.0, PRESS_SECONDS

    def show_solution(self) -> None:
        if challenge := self.step.challenge:
            goal = challenge.solution
            start = (
                replace(self.step.initial_state(), presses=goal.presses) if goal.presses else self.step_state
            )
            self.solution_shown, self._easing = True, (start, goal, 0.0, SHOW_SECONDS)

    def _goal(self) -> StepState:
        return self._easing[1] if self._easing else self.step_state

    @staticmethod
    def _with(state: StepState, index: int, value: float) -> StepState:
        return replace(state, values=(*state.values[:index], value, *state.values[index + 1 :]))

    # Each frame

    def update(self, given: FrameInput, dt: float) -> None:
        self._reload()
        super().update(given, dt)
        self.ease(dt)
        self._follow_playhead()
        if self.step.challenge is None or (self.solved and not self.solution_shown):
            progress = self.state.settings.progress
            progress[self.lesson.id] = sorted({*progress.get(self.lesson.id, []), self.step_index + 1})

    def seek(self, time: float) -> None:
        super().seek(time)
        self._follow_playhead()

    def ease(self, dt: float) -> None:
        if self._easing:
            start, goal, gone, seconds = self._easing
            share = min(1.0, (gone + dt) / seconds)
            values = tuple(a + (b - a) * share for a, b in zip(start.values, goal.values, strict=True))
            self.step_state = goal if share == 1 else replace(goal, values=values)
            self._easing = None if share == 1 else (start, goal, gone + dt, seconds)

    def _follow_playhead(self) -> None:
        if self.playhead.time != self._played_to and self.duration:
            self._played_to = self.playhead.time
            self.step_state = self.step.state_at(self.step_state, min(self.playhead.time / self.duration, 1))

    def _reload(self) -> None:
        if self.watcher and self.watcher.changed():
            try:
                self.begin(load_lesson(self.watcher.path), self.watcher.path, self.step_index)
            except InputError as error:
                self.problem = str(error)

    # The lab

    def lab_scene(self) -> SavedScene | None:
        """The step's models as objects, as they stand now; failing those, an airplane turned by q."""
        step, variables, pose = self.step, self.variables(), self.camera.pose
        camera = pose.position, pose.orientation, pose.distance
        if step.scene or variables is None:
            return step.scene and replace(step.scene, camera=camera)
        objects, system = list[SceneObject](), step.panes[0].system
        for item in (item for item in step.visuals if item.visual == "model"):
            q, at, centre = (
                evaluate(str(item.arguments.get(key, fallback)), variables)
                for key, fallback in (("q", 1), ("at", 0), ("centre", 0))
            )
            name = str(item.arguments.get("model", "airplane"))
            made = SceneObject(
                len(objects) + 1,
                name.capitalize() + f" {len(objects) + 1}" * bool(objects),
                name,
                q,
                at.wxyz[1:],
                centre.wxyz[1:],
            )
            made = made.in_axes(step.panes[item.pane_indices[0]].system.to_world)
            objects += [
                replace(made, position=(made.position[0] + 4 * len(objects), *made.position[1:]))
            ] * bool(abs(q))
        if not objects and abs(q := variables.get("q", Quaternion(0, 0, 0, 0))):
            objects = [SceneObject(1, "Airplane", "airplane", q)]
        return (
            SavedScene(Document(tuple(objects)), system=system, selected=1, camera=camera)
            if objects
            else None
        )

    def ring_angles(self) -> Vector | None:
        """Yaw, pitch and roll, if the step shows them: at gimbal lock its quaternion no longer knows them."""
        rings, variables = [item for item in self.step.visuals if item.visual == "rings"], self.variables()
        if not (rings and variables):
            return None
        angles = (str(rings[0].arguments.get(name, 0)) for name in ("yaw", "pitch", "roll"))
        return vectors.as_vector([evaluate(angle, variables).w for angle in angles])

    def current_rotation(self) -> Quaternion | None:
        with suppress(ValueError):
            if (scene := self.lab_scene()) and scene.document.objects:
                return scene.document.objects[0].orientation
        return None

    # The picture and the film

    def render_state(self, view: ViewSettings) -> RenderState:
        return LessonRenderState(
            view_settings=view,
            step=self.step,
            state=self.step_state,
            revealed=self.revealed,
            solved=self.solved,
            presenting=self.state.presenting,
            with_prose=self.with_prose,
            scene_preview=self._preview_picture(view),
        )

    def _preview_picture(self, view: ViewSettings) -> RenderState | None:
        """The step's saved scene at the playhead, sized to fit between the title and the footer."""
        if self._preview is None:
            return None
        footer_height = 0.0
        with suppress(ValueError):  # The picture says what is wrong.
            scratch = View(Projection.screen_space(view.size))
            variables = self.variables() or {}
            footer_height = draw_footer(scratch, view, self.step, variables, self.with_prose, self.revealed)
        preview = self._preview.snapshot()
        preview.camera.pose = view.pose
        preview.camera.orthographic = view.orthographic
        preview.state.settings.theme = self.state.settings.theme
        preview.seek(self.playhead.time)
        width, height = view.size
        return preview.picture((width, max(height - PREVIEW_OFFSET - footer_height, 24)))

    def export_name(self, is_film: bool) -> str:
        if is_film and self.films_all_steps:
            return self.lesson.id
        return f"{self.lesson.id}-{self.step_index + 1}"

    def frame_count(self, rate: int) -> int:
        page = self.snapshot()
        return sum(page._step_frame_count(rate) for _ in page._visit_filmed_steps())

    def play_frames(self, rate: int) -> Iterator[None]:
        """Play each step, reveal its answer, and show its challenge being solved."""
        for _ in self._visit_filmed_steps():
            self.solution_shown = False
            for frame in range(self._step_frame_count(rate)):
                time = frame / rate - FILM_SECONDS_BEFORE_STEP
                self.seek(max(time, 0))
                self.revealed = time >= self.duration
                if self.revealed and not self.solution_shown:
                    self.show_solution()
                self.ease(1 / rate)
                yield

    def _visit_filmed_steps(self) -> Iterator[None]:
        """Go to each step of the film in turn. A film of one step keeps the controls as they are."""
        if not self.films_all_steps:
            yield
            return
        for index in range(len(self.lesson.steps)):
            self.go_to_step(index)
            yield

    def _step_frame_count(self, rate: int) -> int:
        solving = SHOW_SECONDS if self.step.challenge else 0.0
        return round((FILM_SECONDS_BEFORE_STEP + self.duration + solving + FILM_SECONDS_AFTER_STEP) * rate)
