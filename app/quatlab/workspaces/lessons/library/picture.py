"""The picture of the library: a grid of tiles, each with a lesson's thumbnail, title and progress."""

from dataclasses import dataclass

from quatlab.cameras.projection import Point, Projection
from quatlab.draw.drawlist import DrawList, TextRun, View
from quatlab.draw.label_layout import Box
from quatlab.lessons.loading import shipped_chapters, shipped_ids, shipped_lesson
from quatlab.pages.view_settings import ViewSettings, shrunk_label
from quatlab.workspaces.lessons import thumbnails
from quatlab.workspaces.lessons.progress import Progress

MIN_COLUMNS = 5

# These are in points.
TILE_GAP = 10.0
TILE_FOOTER_HEIGHT = 28.0  # For the title and the dots.
TOP_MARGIN = 8.0
CHAPTER_HEIGHT = 24.0
DOT_SPACING = 9


def tile_boxes(size: Point) -> list[Box]:
    """A box for each shipped lesson. Each chapter is a row, with room for its title above."""
    chapters = shipped_chapters().values()
    cell_height = (size[1] - TOP_MARGIN) / len(chapters)
    height = max(cell_height - CHAPTER_HEIGHT - TILE_GAP / 2, 1)
    boxes = []
    for row, lessons in enumerate(chapters):
        cell_width = (size[0] - 3 * TILE_GAP) / max(len(lessons), MIN_COLUMNS)
        top = TOP_MARGIN + row * cell_height + CHAPTER_HEIGHT
        for column in range(len(lessons)):
            boxes.append(Box(2 * TILE_GAP + column * cell_width, top, max(cell_width - TILE_GAP, 1), height))
    return boxes


@dataclass(frozen=True)
class LibraryRenderState:
    """A tile for each shipped lesson."""

    view_settings: ViewSettings
    progress: list[list[Progress]]  # For each step of each lesson.

    def draw_list(self) -> DrawList:
        settings = self.view_settings
        overlay = View(Projection.screen_space(settings.size))
        views = []
        chapter = ""
        tiles = zip(shipped_ids(), tile_boxes(settings.size), self.progress, strict=True)
        for number, (lesson_id, box, progress) in enumerate(tiles, 1):
            lesson = shipped_lesson(lesson_id)
            thumbnail_box = box._replace(height=max(box.height - TILE_FOOTER_HEIGHT, 1))
            views.append(
                thumbnails.step_thumbnail(lesson.steps[lesson.cover_index], thumbnail_box, settings.palette)
            )
            self._draw_title(overlay, thumbnail_box, number, lesson.title)
            self._draw_progress(overlay, box, progress)
            if lesson.chapter != chapter:
                chapter = lesson.chapter
                run = TextRun(chapter, settings.palette.accent, 17, bold=True)
                overlay.labels.append(
                    shrunk_label([run], (box.left, box.top - CHAPTER_HEIGHT + 3), settings.size[0])
                )
        return DrawList(settings.size, settings.palette.background, [*views, overlay], thumbnails.LINE_SCALE)

    def _draw_title(self, overlay: View, thumbnail_box: Box, number: int, title: str) -> None:
        palette = self.view_settings.palette
        runs = [TextRun(f"{number}  ", palette.muted, 14), TextRun(title, palette.text, 14)]
        corner = thumbnail_box.left, thumbnail_box.top + thumbnail_box.height + 3
        overlay.labels.append(shrunk_label(runs, corner, thumbnail_box.width))

    def _draw_progress(self, overlay: View, box: Box, progress: list[Progress]) -> None:
        """Draw a dot for each step along the bottom of a tile, in the colour of its progress."""
        spacing = min(DOT_SPACING, box.width / len(progress))
        for index, step in enumerate(progress):
            centre = box.left + 4 + spacing * index, box.top + box.height - 4, 0
            overlay.dot(centre, step.colour(self.view_settings.palette), 8)
