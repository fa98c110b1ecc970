"""All the lessons, each with its picture and the progress made in it."""

from quatlab.lessons.loading import shipped_ids, shipped_lesson
from quatlab.pages.base import Page
from quatlab.pages.input import FrameInput
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.workspaces.lessons.library.picture import LibraryRenderState
from quatlab.workspaces.lessons.progress import step_progress


class LibraryPage(Page):
    """The page on which a lesson is chosen."""

    edits_document = False
    has_orbit_camera = False

    def update(self, frame_input: FrameInput, dt: float) -> None:
        """Do nothing: the tiles are clicked through ImGui buttons, which the panel lays over them."""

    def current_rotation(self) -> None:
        return None

    def render_state(self, view: ViewSettings) -> RenderState:
        settings = self.state.settings
        progress = [step_progress(settings, shipped_lesson(lesson_id)) for lesson_id in shipped_ids()]
        return LibraryRenderState(view, progress)
