"""Playing one step: its controls, its animation and its question. The workspace's pages build on it."""

from collections.abc import Generator, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Self

from quatlab.cameras.projection import Point
from quatlab.draw.models import NO_MESHES, MeshStore
from quatlab.formats.levels import load_files_of
from quatlab.lessons.functions import Variables
from quatlab.lessons.handles import Grab
from quatlab.lessons.lesson import EMPTY_STEP, LessonStep, StepState, step_variables, with_value
from quatlab.lessons.panes import initial_pose
from quatlab.lessons.questions.marking import Verdict
from quatlab.lessons.questions.showing import POSE_CONTROLS, question_step
from quatlab.lessons.questions.variants import Variant, draw_variant
from quatlab.lessons.questions.writing import angles_text
from quatlab.lessons.text.slots import SliderLink
from quatlab.lessons.transitions import Transition
from quatlab.pages.base import Page
from quatlab.pages.drags import Drag
from quatlab.pages.input import FrameInput
from quatlab.pages.pointer import BACKGROUND, PointerTarget
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.rotation import Quaternion
from quatlab.scene.saved import SavedScene
from quatlab.state.app_state import AppState, VertexShader
from quatlab.state.jobs import Job
from quatlab.workspaces.lessons.lesson.lab_scene import step_as_scene
from quatlab.workspaces.lessons.lesson.picture import LessonRenderState, read_back
from quatlab.workspaces.lessons.lesson.pointing import HandleDrag, NumberDrag, pointed_at, target_in
from quatlab.workspaces.lessons.lesson.preview import MakePreview, files_named_by, preview_picture, scene_page
from quatlab.workspaces.lessons.lesson.slide import Revealed

REST_SECONDS = 0.4  # A challenge is judged once the controls have been let go of for this long.


class StepPlayer(Page):
    """A page that shows one step at a time, and holds what the user has done in it."""

    edits_document = False

    def __init__(self, state: AppState, make_preview: MakePreview) -> None:
        super().__init__(state)
        self.make_preview = make_preview
        self.meshes = NO_MESHES  # Those that the steps' scenes name.
        self.step_state = StepState(())
        self.revealed = False  # Whether the step's answer is shown.
        self.lines_shown = 0  # Of its derivation.
        self.hint_shown = False
        self.solution_shown = False  # Of its challenge.
        self.variant: Variant | None = None  # Its question, with the values that it is asked with.
        self.typed_answer = ""
        self.verdict: Verdict | None = None  # On the answer as it stands.
        self.shows_words = True  # Cleared for a picture that is printed beside its words.
        self.hides_prose = False
        self.with_prose = False  # For export: the picture also holds the step's text.
        self._step = EMPTY_STEP
        self._preview: Page | None = None  # Plays the step's saved scene, if it has one.
        self._applied_time = 0.0  # The playhead's time when it last set the animated controls.
        self._seconds_to_rest = 0.0
        self._state_before_drag = self.step_state
        self._is_exported = False
        self._transition: Transition | None = None

    @property
    def step(self) -> LessonStep:
        """The step as it is drawn. A question has its values, and any feedback and solution."""
        return question_step(self.variant, self.verdict, self.revealed) if self.variant else self._step

    @property
    def has_answer(self) -> bool:
        """Whether there is an answer to reveal."""
        return bool(self.variant or self.step.answer)

    @property
    def is_pose(self) -> bool:
        """Whether the step is a question that is answered by posing its model."""
        return self.variant is not None and self.variant.question.kind == "pose"

    @property
    def given_answer(self) -> str:
        """The answer to the step's question, as text."""
        if self.is_pose:
            return angles_text(self.step_state.values[-len(POSE_CONTROLS) :])
        return self.typed_answer

    @property
    def duration(self) -> float:
        return self._preview.duration if self._preview else self.step.seconds

    @property
    def start_time(self) -> float:
        """Where the step opens. A view that was paused, or that a question is about, opens as captured."""
        if self._step.scene_options.time is not None:
            return min(self._step.scene_options.time, self.duration)
        return self.duration if self._step.scene and self.variant else 0.0

    @property
    def panel_subject(self) -> object:
        return self.step

    @property
    def is_animating(self) -> bool:
        return super().is_animating or self._transition is not None or self._seconds_to_rest > 0

    def shows_triad(self, size: Point) -> bool:
        return False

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

    # Showing a step

    def show_step(self, step: LessonStep, name: str = "") -> None:
        """Show a step from its start. A question gets the values of a student with this name."""
        self.variant = draw_variant(step, name) if step.question else None
        self._step = step
        self.typed_answer = ""
        self.verdict = None
        self.revealed = False
        self.lines_shown = 0
        self.hint_shown = False
        self.solution_shown = False
        self.step_state = self.step.initial_state()
        self.pointer.drag = None  # Its handle belongs to the step that was open.
        self._transition = None
        self._applied_time = 0.0
        self._preview = scene_page(step, self.make_preview, self.meshes)
        self.playhead.seek(self.start_time)
        self.camera.finish_glide()
        self.camera.pose = self._preview.camera.pose if self._preview else initial_pose(step)
        self.camera.orthographic = step.scene is not None and step.scene.orthographic

    def play_to_end(self, with_answer: bool) -> None:
        """Put the step as a class leaves it: played, with every line shown, and perhaps its answer.

        A view that was captured while paused stays at that moment, which its numbers belong to.
        """
        self.seek(self.duration if self._step.scene_options.time is None else self.start_time)
        self.lines_shown = self.step.line_count
        self.revealed = with_answer and self.has_answer

    def load_meshes(self, steps: Iterable[LessonStep]) -> None:
        """Start a job that reads the model files that these steps' scenes name, if they name any."""
        documents = files_named_by(steps)
        if not documents:
            return

        def work() -> Generator[float, None, tuple[MeshStore, list[str]]]:
            meshes = NO_MESHES
            problems = []
            for document in documents:
                loaded, its_problems = yield from load_files_of(document)
                meshes = meshes.merged(loaded)
                problems += its_problems
            return meshes, problems

        def show(result: tuple[MeshStore, list[str]]) -> None:
            self.meshes = self.meshes.merged(result[0])
            self.state.messages += result[1]
            self._preview = scene_page(self.step, self.make_preview, self.meshes)

        self.state.jobs.add(Job("Reading the lesson's models", work(), show))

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
        if self.is_pose:  # The model must follow its sliders again.
            self.verdict = None
            self.revealed = False

    def type_answer(self, text: str) -> None:
        """Change the answer to the step's question. Any verdict was on the old one."""
        self.typed_answer = text
        self.verdict = None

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
        return self.step_picture(self.view_settings(self.state.view_size))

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
        super().update(frame_input, dt)
        self.advance_transition(dt)
        self._follow_playhead()
        if not frame_input.primary:  # While the button is down, a slider or a handle is still held.
            self._seconds_to_rest = max(self._seconds_to_rest - dt, 0)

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

    # The picture

    def render_state(self, view: ViewSettings) -> RenderState:
        return self.step_picture(view)

    def step_picture(self, view: ViewSettings) -> LessonRenderState:
        """The picture of the step, even while the page shows something else."""
        picture = LessonRenderState(
            view_settings=view,
            step=self.step,
            state=self.step_state,
            revealed=Revealed(self.revealed, self.hint_shown, self.lines_shown),
            solved=self.solved,
            presenting=self.state.presenting,
            with_words=self.shows_words,
            with_prose=self.with_prose if self._is_exported else not self.hides_prose,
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
