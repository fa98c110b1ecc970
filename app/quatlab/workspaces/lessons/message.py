"""The picture of a page that has no step or marks to show yet."""

from dataclasses import dataclass, replace

from quatlab.draw.drawlist import DrawList
from quatlab.lessons.lesson import LessonStep, VisualCall
from quatlab.lessons.panes import initial_pose
from quatlab.lessons.text.markup import escaped
from quatlab.pages.view_settings import ViewSettings
from quatlab.workspaces.lessons.lesson.picture import LessonRenderState


@dataclass(frozen=True)
class MessageRenderState:
    """A slide with a title, some paragraphs of plain text, and a book."""

    view_settings: ViewSettings
    title: str
    paragraphs: tuple[str, ...]

    def draw_list(self) -> DrawList:
        book = VisualCall("model", {"model": "book"}, (0,))
        paragraphs = tuple(map(escaped, self.paragraphs))
        step = LessonStep(
            "", escaped(self.title), "", visuals=(book,), words_width=0.5, paragraphs=paragraphs
        )
        settings = replace(self.view_settings, pose=initial_pose(step))
        return LessonRenderState(settings, step, step.initial_state()).draw_list()
