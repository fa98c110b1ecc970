"""The picture of the library: a grid of tiles, each with a lesson's thumbnail, title and progress."""

from dataclasses import dataclass
from math import ceil

from quatlab.cameras.projection import Point, Projection
from quatlab.draw.drawlist import DrawList, TextRun, View
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import mixed
from quatlab.lessons.lesson import Lesson, step_variables
from quatlab.lessons.loading import shipped_ids, shipped_lesson
from quatlab.lessons.panes import draw_pane, initial_pose
from quatlab.pages.view_settings import HEADLINE_HEIGHT, ViewSettings, shrunk_label

THUMBNAIL_FRACTION = 0.62  # How far through its step's animation a thumbnail is drawn.
THUMBNAIL_LINE_SCALE = 0.7

# These are in points.
TILE_GAP = 10.0
TILE_FOOTER_HEIGHT = 42.0  # For the title and the dots.
DOT_SPACING = 12


def tile_boxes(size: Point) -> list[Box]:
    """A box for each shipped lesson, in as many columns as makes their shorter side longest."""
    count = len(shipped_ids())
    width = size[0] - 3 * TILE_GAP
    height = max(size[1] - HEADLINE_HEIGHT - TILE_GAP, 1)

    def cell_size(columns: int) -> Point:
        return width / columns, height / ceil(count / columns)

    columns = max(range(1, count + 1), key=lambda columns: min(cell_size(columns)))
    cell_width, cell_height = cell_size(columns)
    boxes = []
    for index in range(count):
        row, column = divmod(index, columns)
        left = 2 * TILE_GAP + column * cell_width
        top = HEADLINE_HEIGHT + row * cell_height
        boxes.append(Box(left, top, max(cell_width - TILE_GAP, 1), max(cell_height - TILE_GAP, 1)))
    return boxes


@dataclass(frozen=True)
class LibraryRenderState:
    """A tile for each shipped lesson."""

    view_settings: ViewSettings
    progress: list[list[bool]]  # For each lesson, whether each of its steps is done.

    def draw_list(self) -> DrawList:
        settings = self.view_settings
        overlay = View(Projection.screen_space(settings.size))
        views = []
        tiles = zip(shipped_ids(), tile_boxes(settings.size), self.progress, strict=True)
        for number, (lesson_id, box, steps_done) in enumerate(tiles, 1):
            lesson = shipped_lesson(lesson_id)
            thumbnail_box = box._replace(height=max(box.height - TILE_FOOTER_HEIGHT, 1))
            views.append(self._thumbnail(lesson, thumbnail_box))
            self._draw_title(overlay, thumbnail_box, number, lesson.title)
            self._draw_progress(overlay, box, steps_done)
        composed = settings.make_draw_list(views, self._headline(), overlay=overlay)
        return DrawList(composed.size, composed.background, composed.views, line_scale=THUMBNAIL_LINE_SCALE)

    def _thumbnail(self, lesson: Lesson, box: Box) -> View:
        """The first pane of the lesson's cover step, with its answer hidden."""
        palette = self.view_settings.palette
        step = lesson.steps[lesson.cover_index]
        variables = step_variables(step, step.state_at(step.initial_state(), THUMBNAIL_FRACTION))
        view = draw_pane(
            step,
            index=0,
            variables=variables,
            revealed=False,
            box=box,
            pose=initial_pose(step),
            palette=palette,
            thumbnail=True,
        )
        view.background = mixed(palette.background, palette.panel, 0.6)
        return view

    def _draw_title(self, overlay: View, thumbnail_box: Box, number: int, title: str) -> None:
        palette = self.view_settings.palette
        runs = [TextRun(f"{number}  ", palette.muted, 15), TextRun(title, palette.text, 15, bold=True)]
        corner = thumbnail_box.left, thumbnail_box.top + thumbnail_box.height + 5
        overlay.labels.append(shrunk_label(runs, corner, thumbnail_box.width))

    def _draw_progress(self, overlay: View, box: Box, steps_done: list[bool]) -> None:
        """Draw a dot for each step along the bottom of a tile, highlighted if it is done."""
        palette = self.view_settings.palette
        undone_colour = mixed(palette.background, palette.muted, 0.35)
        for index, is_done in enumerate(steps_done):
            centre = box.left + 4 + DOT_SPACING * index, box.top + box.height - 10, 0
            overlay.dot(centre, palette.accent if is_done else undone_colour, 10)

    def _headline(self) -> list[TextRun]:
        settings = self.view_settings
        headline = settings.styled_text("Pick a lesson")
        finished = [steps_done for steps_done in self.progress if all(steps_done)]
        if finished:
            count = f"{len(finished)} of {len(self.progress)}"
            headline += settings.styled_text(":  ", (count, settings.palette.accent), " done")
        return headline
