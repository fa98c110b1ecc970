"""Working through one lesson."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.cameras.projection import Projection
from quatlab.draw.drawlist import View
from quatlab.errors import InputError
from quatlab.formats.watching import FileWatcher
from quatlab.lessons.functions import Variables, evaluate
from quatlab.lessons.lesson import Lesson, LessonStep, StepState, variables_of
from quatlab.lessons.loading import load_lesson, shipped_ids, shipped_lesson
from quatlab.lessons.picture import initial_pose
from quatlab.notation.systems import DEFAULT_SYSTEM
from quatlab.rotation import Quaternion, Vector, vectors
from quatlab.scene.document import Document, SceneObject
from quatlab.scene.saved import SavedScene
from quatlab.studio.input import FrameInput
from quatlab.studio.lesson_sight import PREVIEW_OFFSET, LessonRenderState, draw_footer
from quatlab.studio.page import Page
from quatlab.studio.stage import RenderState

if TYPE_CHECKING:
    from quatlab.studio.studio import Studio

PRESS_SECONDS, SHOW_SECONDS = 0.5, 1.5
MAX_PRESSES = 50


class LessonPage(Page):
    edits_document = False

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self._lesson: Lesson | None = None
        self.watcher: FileWatcher | None = None
        self.problem = ""
        self.step_index = 0
        self.step_state = StepState(())
        self.revealed = self.hint_shown = self.solution_shown = False
        self.with_prose = False  # While a picture with the step's prose in it is made.
        self.borrowed_system = (
            DEFAULT_SYSTEM,
            DEFAULT_SYSTEM,
        )  # The user's system, and the one that the lab was last opened in.
        self._played_to = 0.0
        # From, to, seconds gone, seconds in all.
        self._easing: tuple[StepState, StepState, float, float] | None = None
        self._lab: Studio | None = None

    @property
    def lesson(self) -> Lesson:
        """The first one, until another is chosen."""
        if self._lesson is None:
            self._lesson = shipped_lesson(next(iter(shipped_ids())))
            self.go_to_step(0)
        return self._lesson

    @property
    def step(self) -> LessonStep:
        return self.lesson.steps[self.step_index]

    @property
    def duration(self) -> float:
        return self._lab.page.duration if self.step.scene and self._lab else self.step.seconds

    @property
    def is_animating(self) -> bool:
        return super().is_animating or self._easing is not None

    @property
    def has_triad(self) -> bool:
        return False

    @property
    def needs_polling(self) -> bool:
        return self.watcher is not None

    def variables(self) -> Variables | None:
        """None where the step's own arithmetic fails."""
        with suppress(ValueError):
            return variables_of(self.step, self.step_state)
        return None

    @property
    def solved(self) -> bool:
        challenge = self.step.challenge
        with suppress(ValueError):
            return bool(challenge and self._easing is None and challenge.is_met(self.step, self.step_state))
        return False

    # Moving about

    def begin(self, lesson: Lesson, path: Path | None = None, number: int = 0) -> None:
        self._lesson, self.watcher, self.problem = lesson, FileWatcher(path) if path else None, ""
        self.go_to_step(number)
        self.studio.open("lesson")

    def go_to_step(self, number: int) -> None:
        """Afresh, with the controls and the camera as the step sets them."""
        self.step_index = min(max(number, 0), len(self.lesson.steps) - 1)
        step = self.step
        self.step_state, self._easing, self._played_to = step.initial_state(), None, 0.0
        self.revealed = self.hint_shown = self.solution_shown = False
        self.playhead.seek(0)
        self._lab = self.studio.showing(step.scene) if step.scene else None
        self.camera.finish_glide()
        self.camera.pose = self._lab.camera.pose if self._lab else initial_pose(step)
        self.camera.orthographic = bool(step.scene and step.scene.orthographic)

    def forward(self) -> None:
        """What a clicker does: play the animation, then reveal the answer, then turn the page."""
        if self.playhead.playing:
            self.seek(self.duration)
        elif self.playhead.time < self.duration and not self.revealed:
            self.playhead.playing = True
        elif self.step.answer and not self.revealed:
            self.revealed = True
        elif self.studio.presenting and self.step.challenge and not (self.solved or self.solution_shown):
            self.show_solution()
        elif not (self.studio.presenting and self.step is self.lesson.steps[-1]):  # A lecture ends here.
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
            self._lesson = found[0]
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
            progress = self.studio.settings.progress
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
                self._lesson, self.problem = load_lesson(self.watcher.path), ""
                self.go_to_step(self.step_index)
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
        for item in (item for item in step.items if item.visual == "model"):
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
            made = made.in_axes(step.panes[item.views[0]].system.to_world)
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
        rings, variables = [item for item in self.step.items if item.visual == "rings"], self.variables()
        if not (rings and variables):
            return None
        angles = (str(rings[0].arguments.get(name, 0)) for name in ("yaw", "pitch", "roll"))
        return vectors.as_vector([evaluate(angle, variables).w for angle in angles])

    def current_rotation(self) -> Quaternion | None:
        with suppress(ValueError):
            if (scene := self.lab_scene()) and scene.document.objects:
                return scene.document.objects[0].orientation
        return None

    def render_state(self) -> RenderState:
        step, stage, lab = self.step, self.studio.stage(), self._lab
        if lab:
            band = 0.0
            with suppress(ValueError):
                blank = View(Projection.screen_space(stage.size))
                band = draw_footer(blank, stage, step, self.variables() or {}, self.with_prose, self.revealed)
            lab.view_size = stage.size[0], max(stage.size[1] - PREVIEW_OFFSET - band, 24)
            lab.camera.pose, lab.camera.orthographic = stage.pose, stage.orthographic
            lab.settings.theme = self.studio.settings.theme
            lab.page.seek(self.playhead.time)
        return LessonRenderState(
            stage,
            step,
            self.step_state,
            self.revealed,
            self.solved,
            self.studio.presenting,
            self.with_prose,
            lab.page.render_state() if lab else None,
        )
