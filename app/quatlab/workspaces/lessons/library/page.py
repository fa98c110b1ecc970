"""All the lessons, each with its picture and the progress made in it."""

from quatlab.formats.settings import Settings
from quatlab.lessons.lesson import Lesson
from quatlab.lessons.loading import shipped_ids, shipped_lesson
from quatlab.pages.base import Page
from quatlab.pages.input import FrameInput
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.state.app_state import AppState
from quatlab.workspaces.lessons.library.picture import LibraryRenderState
from quatlab.workspaces.lessons.step_draft import StepDraft


def steps_done(lesson: Lesson, settings: Settings) -> list[bool]:
    """Whether each of a lesson's steps is done: seen to its last line, or if it has a challenge, solved."""
    done_ids = settings.progress.get(lesson.id, [])
    return [step.id in done_ids for step in lesson.steps]


class LibraryPage(Page):
    """The page on which a lesson is chosen."""

    edits_document = False
    has_orbit_camera = False

    def __init__(self, state: AppState) -> None:
        super().__init__(state)
        self.step_draft = StepDraft()

    @property
    def unsaved_work(self) -> str:
        return "The text of a lesson's step has not been added to a file." if self.step_draft.has_text else ""

    def update(self, frame_input: FrameInput, dt: float) -> None:
        """Do nothing: the tiles are clicked through ImGui buttons, which the panel lays over them."""

    def current_rotation(self) -> None:
        return None

    def render_state(self, view: ViewSettings) -> RenderState:
        settings = self.state.settings
        progress = [steps_done(shipped_lesson(lesson_id), settings) for lesson_id in shipped_ids()]
        return LibraryRenderState(view, progress)
