"""The overview of a lesson: a grid of its steps, to jump from."""

from contextlib import suppress
from dataclasses import dataclass, field
from math import ceil

from quatlab.cameras.projection import Point, Projection
from quatlab.draw.drawlist import DrawList, TextRun, View
from quatlab.draw.label_layout import Box
from quatlab.draw.models import MeshStore
from quatlab.lessons.lesson import Lesson, LessonStep
from quatlab.lessons.questions.homework import step_title
from quatlab.lessons.questions.showing import question_step
from quatlab.lessons.questions.variants import draw_variant
from quatlab.pages.view_settings import HEADLINE_CORNER, HEADLINE_HEIGHT, MARGIN, ViewSettings, elided_label
from quatlab.workspaces.lessons import thumbnails
from quatlab.workspaces.lessons.lesson.preview import MakePreview, scene_page
from quatlab.workspaces.lessons.progress import Progress

TILES_PER_SHEET = 24
TILE_ASPECT = 1.3
# These are in points.
TILE_GAP = 10.0
CAPTION_HEIGHT = 22.0
CAPTION_FONT_SIZE = 15
DOT_ROOM = 14


def overview_tiles(size: Point, step_count: int, current: int) -> dict[int, Box]:
    """A box for each step's index, on the sheet that holds the current step."""
    count = min(step_count, TILES_PER_SHEET)
    width = size[0] - 2 * MARGIN + TILE_GAP
    height = size[1] - HEADLINE_HEIGHT
    columns = max(
        range(1, count + 1),
        key=lambda columns: min(width / columns, TILE_ASPECT * height / ceil(count / columns)),
    )
    cell_width = width / columns
    cell_height = min(height / ceil(count / columns), cell_width)
    first = current - current % TILES_PER_SHEET
    tiles = {}
    for index in range(first, min(first + TILES_PER_SHEET, step_count)):
        row, column = divmod(index - first, columns)
        corner = MARGIN + column * cell_width, HEADLINE_HEIGHT + row * cell_height
        tiles[index] = Box(*corner, max(cell_width - TILE_GAP, 1), max(cell_height - TILE_GAP, 1))
    return tiles


@dataclass(frozen=True)
class OverviewRenderState:
    """A tile for each step, with its thumbnail, number, title and progress."""

    view_settings: ViewSettings
    lesson: Lesson
    current: int
    progress: tuple[Progress, ...]
    meshes: MeshStore
    theme: str
    make_preview: MakePreview = field(compare=False)

    def draw_list(self) -> DrawList:
        settings = self.view_settings
        palette = settings.palette
        overlay = View(Projection.screen_space(settings.size))
        title = [TextRun(self.lesson.title, palette.text, 26, bold=True)]
        overlay.labels.append(elided_label(title, HEADLINE_CORNER, settings.size[0] - 2 * MARGIN))
        views = []
        for index, tile in overview_tiles(settings.size, len(self.lesson.steps), self.current).items():
            box = tile._replace(height=max(tile.height - CAPTION_HEIGHT, 1))
            with suppress(ValueError):  # The step itself says what is wrong.
                views.append(self._thumbnail(self.lesson.steps[index], box))
            if index == self.current:
                overlay.line(box.outline(), palette.accent, 5)
            self._draw_caption(overlay, index, box)
        return DrawList(settings.size, palette.background, [*views, overlay], thumbnails.LINE_SCALE)

    def _thumbnail(self, step: LessonStep, box: Box) -> View:
        palette = self.view_settings.palette
        if page := scene_page(step, self.make_preview, self.meshes):
            page.state.settings.theme = self.theme
            return thumbnails.page_thumbnail(page, box, palette)
        if step.question:
            step = question_step(draw_variant(step))
        return thumbnails.step_thumbnail(step, box, palette, with_floor=True)

    def _draw_caption(self, overlay: View, index: int, box: Box) -> None:
        palette = self.view_settings.palette
        top = box.top + box.height + 4
        overlay.dot((box.left + 5, top + 9, 0), self.progress[index].colour(palette), 14)
        number = TextRun(f"{index + 1}  ", palette.muted, CAPTION_FONT_SIZE)
        title = TextRun(step_title(self.lesson.steps[index]), palette.text, CAPTION_FONT_SIZE)
        overlay.labels.append(elided_label([number, title], (box.left + DOT_ROOM, top), box.width - DOT_ROOM))
