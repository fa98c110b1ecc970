"""All the lessons, each with its picture and the progress made in it."""

from dataclasses import dataclass
from math import ceil
from pathlib import Path

from quatlab.cameras.projection import Point, Projection
from quatlab.draw.drawlist import DrawList, TextRun, View
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import mixed
from quatlab.formats.settings import Settings
from quatlab.lessons.lesson import Lesson, step_variables
from quatlab.lessons.loading import shipped_ids, shipped_lesson
from quatlab.lessons.panes import draw_pane, initial_pose
from quatlab.pages.base import Page
from quatlab.pages.input import FrameInput
from quatlab.pages.view_settings import HEADLINE_HEIGHT, RenderState, ViewSettings, shrunk_label

FOOT, SPACE = 42.0, 10.0


def tiles(size: Point) -> list[Box]:
    count, width, height = len(shipped_ids()), size[0] - 3 * SPACE, max(size[1] - HEADLINE_HEIGHT - SPACE, 1)
    columns = max(range(1, count + 1), key=lambda n: min(width / n, height / ceil(count / n)))
    across, down = width / columns, height / ceil(count / columns)
    corners = (
        (2 * SPACE + n % columns * across, HEADLINE_HEIGHT + n // columns * down) for n in range(count)
    )
    return [Box(left, top, max(across - SPACE, 1), max(down - SPACE, 1)) for left, top in corners]


def steps_done(lesson: Lesson, settings: Settings) -> list[bool]:
    """A step is done once it has been seen; one with a challenge, once that has been solved."""
    done = settings.progress.get(lesson.id, [])
    return [number in done for number in range(1, len(lesson.steps) + 1)]


@dataclass(frozen=True)
class LibraryRenderState:
    view_settings: ViewSettings
    progress: list[list[bool]]

    def draw_list(self) -> DrawList:
        stage, palette = self.view_settings, self.view_settings.palette
        views, overlay = [], View(Projection.screen_space(stage.size))
        for number, (name, box, done) in enumerate(
            zip(shipped_ids(), tiles(stage.size), self.progress, strict=True), 1
        ):
            lesson, window = shipped_lesson(name), box._replace(height=max(box.height - FOOT, 1))
            step = lesson.steps[lesson.cover_index]
            variables = step_variables(step, step.state_at(step.initial_state(), 0.62))
            view = draw_pane(step, 0, variables, False, window, initial_pose(step), palette, thumbnail=True)
            view.background = mixed(palette.background, palette.panel, 0.6)
            views.append(view)
            title = (
                TextRun(f"{number}  ", palette.muted, 15),
                TextRun(lesson.title, palette.text, 15, bold=True),
            )
            overlay.labels.append(shrunk_label(title, (box.left, box.top + window.height + 5), box.width))
            for place, is_done in enumerate(done):
                dot = box.left + 4 + 12 * place, box.top + box.height - 10, 0
                overlay.dot(
                    dot, palette.accent if is_done else mixed(palette.background, palette.muted, 0.35), 10
                )
        finished = sum(map(all, self.progress))
        headline = stage.styled_text("Pick a lesson")
        headline += stage.styled_text(":  ", (f"{finished} of {len(views)}", palette.accent), " done") * bool(
            finished
        )
        frame = stage.compose(views, headline, overlay=overlay)
        return DrawList(frame.size, frame.background, frame.views, line_scale=0.7)


class LibraryPage(Page):
    edits_document = has_orbit_camera = False

    last_authored: Path | None = None  # The file that a step was last added to.

    def update(self, given: FrameInput, dt: float) -> None:
        """Its tiles are buttons of the interface."""

    def current_rotation(self) -> None:
        return None

    def render_state(self, view: ViewSettings) -> RenderState:
        settings = self.state.settings
        return LibraryRenderState(
            view, [steps_done(shipped_lesson(name), settings) for name in shipped_ids()]
        )
