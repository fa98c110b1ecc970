"""Choosing a lesson, from its picture or from the list."""

from imgui_bundle import ImVec2, imgui

from quatlab.lessons.lesson import Lesson
from quatlab.lessons.loading import shipped_chapters, shipped_ids, shipped_lesson
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.opening import open_request
from quatlab.ui.page_ui import PageUi
from quatlab.ui.theme import TRANSPARENT, packed_colour, using_colours
from quatlab.workspaces.lessons.lesson.page import LessonPage
from quatlab.workspaces.lessons.library.page import LibraryPage, steps_done
from quatlab.workspaces.lessons.library.picture import tile_boxes

TILE_BUTTON_MARGIN = 3  # In points: a tile's button is this much larger on every side.
OWN_LESSONS_HEIGHT = 116


def library_panel(ui: Ui, page: LibraryPage) -> None:
    """Draw the side panel with its list of lessons, and the buttons over the picture's tiles."""
    _tile_buttons(ui)
    imgui.begin_child("library", ImVec2(0, -ui.px(OWN_LESSONS_HEIGHT)))
    widgets.note(
        ui, "Each takes a few minutes, and ends in a challenge. They build on one another from the top."
    )
    imgui.push_style_var(imgui.StyleVar_.button_text_align, ImVec2(0, 0.5))
    imgui.push_style_var(imgui.StyleVar_.item_spacing, ImVec2(0, ui.px(1)))
    for chapter, lessons in shipped_chapters().items():
        widgets.heading(ui, chapter)
        for lesson in lessons:
            _lesson_row(ui, list(shipped_ids()).index(lesson.id) + 1, lesson)
    imgui.pop_style_var(2)
    imgui.end_child()
    _own_lessons(ui)


def _lesson_row(ui: Ui, number: int, lesson: Lesson) -> None:
    """Draw a button that opens a lesson, with the count of its finished steps at the right."""
    done = steps_done(lesson, ui.state.settings)
    corner = imgui.get_cursor_screen_pos()
    width = widgets.column_width(1)
    with using_colours(button=TRANSPARENT):
        if widgets.button(f"{number:2}   {lesson.title}###lesson {lesson.id}", lesson.summary, width):
            _resume_lesson(ui, lesson)
    colour = ui.palette.accent if all(done) else ui.palette.muted
    position = ImVec2(corner.x + width - ui.px(48), corner.y + ui.px(4))
    imgui.get_window_draw_list().add_text(
        position, packed_colour(colour), f"{done.count(True)} / {len(done)}"
    )


def _own_lessons(ui: Ui) -> None:
    settings = ui.state.settings
    widgets.heading(ui, "Your own")
    width = widgets.column_width(2)
    if widgets.button("Open a lesson file…", "A TOML file. It reloads whenever it is saved.", width):
        ui.file_request = open_request(ui, "Open a lesson", (".toml",), "lesson")
    imgui.same_line()
    tip = "Clear the dots under every lesson."
    if widgets.button("Forget my progress", tip, width, enabled=bool(settings.progress)):
        settings.progress = {}
    widgets.note(
        ui, "To make one, set up a view in Inspect or Compose, and choose File, Add this view as a step."
    )


def _resume_lesson(ui: Ui, lesson: Lesson) -> None:
    """Open a lesson at its first step that is not done, or at its start if they all are."""
    done = steps_done(lesson, ui.state.settings)
    step_index = 0 if all(done) else done.index(False)
    ui.pages.page_of("lesson", LessonPage).begin(lesson, step_index=step_index)
    ui.pages.open("lesson")


def _tile_buttons(ui: Ui) -> None:
    """Lay an invisible button over each tile, in a transparent window that covers the 3D view."""
    imgui.set_next_window_pos(ui.view[:2])
    imgui.set_next_window_size(ui.view[2:])
    flags = widgets.OVERLAY_FLAGS & ~imgui.WindowFlags_.always_auto_resize
    flags |= imgui.WindowFlags_.no_background | imgui.WindowFlags_.no_scroll_with_mouse
    imgui.begin("Tiles", None, flags)
    for lesson_id, box in zip(shipped_ids(), tile_boxes(ui.state.view_size), strict=True):
        lesson = shipped_lesson(lesson_id)
        left = ui.view.x + ui.px(box.left - TILE_BUTTON_MARGIN)
        top = ui.view.y + ui.px(box.top - TILE_BUTTON_MARGIN)
        width = ui.px(box.width + 2 * TILE_BUTTON_MARGIN)
        height = ui.px(box.height + 2 * TILE_BUTTON_MARGIN)
        imgui.set_cursor_screen_pos(ImVec2(left, top))
        if imgui.invisible_button(f"##tile {lesson_id}", ImVec2(width, height)):
            _resume_lesson(ui, lesson)
        if imgui.is_item_hovered():
            _outline_last_item(ui)
            imgui.set_mouse_cursor(imgui.MouseCursor_.hand)
        widgets.tooltip(lesson.summary)
    imgui.end()


def _outline_last_item(ui: Ui) -> None:
    imgui.get_window_draw_list().add_rect(
        imgui.get_item_rect_min(),
        imgui.get_item_rect_max(),
        packed_colour(ui.palette.accent),
        rounding=ui.px(5),
        thickness=ui.px(2),
    )


UI = PageUi(panel=library_panel)
