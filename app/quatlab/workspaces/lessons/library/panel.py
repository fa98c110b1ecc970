"""Choosing a lesson, from its picture or from the list."""

from pathlib import Path

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.lessons.lesson import Lesson
from quatlab.lessons.loading import shipped_chapters, shipped_ids, shipped_lecture_ids, shipped_lesson
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.opening import open_request
from quatlab.ui.page_ui import PageUi
from quatlab.ui.theme import TRANSPARENT, packed_colour, using_colours, using_font
from quatlab.workspaces.lessons.build.actions import edit_file
from quatlab.workspaces.lessons.lesson.page import LessonPage
from quatlab.workspaces.lessons.library.page import LibraryPage
from quatlab.workspaces.lessons.library.picture import tile_boxes
from quatlab.workspaces.lessons.progress import Progress, first_unfinished, step_progress
from quatlab.workspaces.lessons.tiles import Tile, tile_buttons

MAX_LECTURE_ROWS = 4  # Any more are scrolled to.
# These are in points.
COUNT_WIDTH = 58
LECTURES_FRAME_HEIGHT = 80  # The heading and the buttons.


def library_panel(ui: Ui, page: LibraryPage) -> None:
    """Draw the lists of lessons and lectures, and the buttons over the picture's tiles."""
    lessons = [shipped_lesson(lesson_id) for lesson_id in shipped_ids()]
    boxes = tile_boxes(ui.state.view_size)
    tiles = [Tile(f"tile {one.id}", box, one.summary) for one, box in zip(lessons, boxes, strict=True)]
    clicked = tile_buttons(ui, tiles)
    if clicked is not None:
        _resume_lesson(ui, lessons[clicked])

    lecture_count = len(shipped_lecture_ids()) + len(ui.state.settings.lectures)
    lectures_height = min(lecture_count, MAX_LECTURE_ROWS + 0.5) * (imgui.get_frame_height() + ui.px(1))
    imgui.begin_child("library", ImVec2(0, -lectures_height - ui.px(LECTURES_FRAME_HEIGHT)))
    widgets.note(ui, "Each ends in a challenge and questions. They build on one another from the top.")
    with widgets.list_style(ui):
        for chapter, its_lessons in shipped_chapters().items():
            widgets.heading(ui, chapter)
            for lesson in its_lessons:
                _lesson_row(ui, f"{lessons.index(lesson) + 1:2}   {lesson.title}", lesson)
    imgui.end_child()
    _lectures(ui, lectures_height)


def _lesson_row(ui: Ui, title: str, lesson: Lesson) -> None:
    """Draw a button that opens a lesson, with the counts of its steps that were seen and solved."""
    progress = step_progress(ui.state.settings, lesson)
    seen = len(progress) - progress.count(Progress.UNSEEN)
    solved = progress.count(Progress.SOLVED)
    task_count = sum(step.is_task for step in lesson.steps)
    corner = imgui.get_cursor_screen_pos()
    width = widgets.column_width(1)
    tip = f"{lesson.summary}\nSeen {seen} of {len(progress)} steps. Solved {solved} of {task_count}."
    with using_colours(button=TRANSPARENT):
        if widgets.button(f"{title}###lesson {lesson.id}", tip, width):
            _resume_lesson(ui, lesson)
    counts = (
        (f"{icons.ICON_FA_CHECK} {solved}/{task_count}", Progress.SOLVED, solved),
        (f"{icons.ICON_FA_EYE} {seen}/{len(progress)}", Progress.SEEN, seen),
    )
    with using_font(None, 14):
        for place, (text, kind, count) in enumerate(counts, 1):
            colour = kind.colour(ui.palette) if count else ui.palette.muted
            position = ImVec2(corner.x + width - ui.px(place * COUNT_WIDTH - 10), corner.y + ui.px(5))
            if seen:
                imgui.get_window_draw_list().add_text(position, packed_colour(colour), text)


def _lectures(ui: Ui, height: float) -> None:
    settings = ui.state.settings
    widgets.heading(ui, "Lectures")
    imgui.begin_child("lectures", ImVec2(0, height))
    with widgets.list_style(ui):
        for name, title in reversed(list(settings.lectures.items())):
            _own_lecture_row(ui, Path(name), title)
        for lecture in map(shipped_lesson, shipped_lecture_ids()):
            _lesson_row(ui, lecture.title, lecture)
    imgui.end_child()
    if widgets.button("Build one", "From the lessons' steps and your own views."):
        ui.pages.open("build")
    imgui.same_line()
    if widgets.button("Open a lesson file…", "A TOML file. It reloads whenever it is saved."):
        ui.file_request = open_request(ui, "Open a lesson", (".toml",), "lesson")
    imgui.same_line()
    has_progress = bool(settings.progress or settings.seen)
    if widgets.button("Forget my progress", "Clear the dots under every lesson.", enabled=has_progress):
        settings.progress = {}
        settings.seen = {}


def _own_lecture_row(ui: Ui, path: Path, title: str) -> None:
    if widgets.list_row(ui, f"{title} ({path.name})", f"lecture {path}", str(path), icon_count=2):
        ui.open_file(path, "lesson")
    imgui.same_line()
    if widgets.icon_button(ui, icons.ICON_FA_PEN, f"edit {widgets.escape_label(str(path))}", "Edit it."):
        edit_file(ui, path)
    imgui.same_line()
    tip = "Take it off this list. The file stays."
    if widgets.icon_button(ui, icons.ICON_FA_XMARK, f"unlist {widgets.escape_label(str(path))}", tip):
        del ui.state.settings.lectures[str(path)]


def _resume_lesson(ui: Ui, lesson: Lesson) -> None:
    """Open a lesson at its first step that is still to be seen or solved; and a lecture at its start."""
    step_index = first_unfinished(ui.state.settings, lesson) if lesson.id in shipped_ids() else 0
    ui.pages.page_of("lesson", LessonPage).begin(lesson, step_index=step_index)
    ui.pages.open("lesson")


UI = PageUi(panel=library_panel)
