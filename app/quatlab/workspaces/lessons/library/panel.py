"""Choosing a lesson, from its picture or from the list."""

from imgui_bundle import ImVec2, imgui

from quatlab.lessons.loading import shipped_ids, shipped_lesson
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.ui.opening import open_request
from quatlab.ui.page_ui import PageUi
from quatlab.ui.theme import TRANSPARENT, packed_colour, using_colours
from quatlab.workspaces.lessons.lesson.page import LessonPage
from quatlab.workspaces.lessons.library.page import LibraryPage, steps_done, tiles


def library_panel(ui: Ui, page: LibraryPage) -> None:
    _tile_buttons(ui)
    imgui.begin_child("library")
    widgets.note(
        ui, "Each takes a few minutes, and ends in a challenge. They build on one another from the top."
    )
    imgui.push_style_var(imgui.StyleVar_.button_text_align, ImVec2(0, 0.5))
    imgui.push_style_var(imgui.StyleVar_.item_spacing, ImVec2(0, ui.px(1)))
    for number, name in enumerate(shipped_ids(), 1):
        lesson = shipped_lesson(name)
        done, corner, width = (
            steps_done(lesson, ui.state.settings),
            imgui.get_cursor_screen_pos(),
            widgets.column_width(1),
        )
        with using_colours(button=TRANSPARENT):
            if widgets.button(f"{number:2}   {lesson.title}###lesson {name}", lesson.summary, width):
                _begin(ui, name)
        colour = ui.palette.accent if all(done) else ui.palette.muted
        place = ImVec2(corner.x + width - ui.px(48), corner.y + ui.px(4))
        imgui.get_window_draw_list().add_text(place, packed_colour(colour), f"{sum(done)} / {len(done)}")
    imgui.pop_style_var(2)
    widgets.heading(ui, "Your own")
    width = widgets.column_width(2)
    if widgets.button("Open a lesson file…", "A TOML file. It reloads whenever it is saved.", width):
        ui.file_request = open_request(ui, "Open a lesson", (".toml",), "lesson")
    imgui.same_line()
    if widgets.button(
        "Forget my progress", "Clear the dots under every lesson.", width, bool(ui.state.settings.progress)
    ):
        ui.state.settings.progress = {}
    widgets.note(
        ui, "To make one, set up a view in Inspect or Compose, and choose File, Add this view as a step."
    )
    imgui.end_child()


def _begin(ui: Ui, name: str) -> None:
    """At the first step that is not done."""
    done = steps_done(shipped_lesson(name), ui.state.settings)
    step_index = 0 if all(done) else done.index(False)
    ui.pages.page_of("lesson", LessonPage).begin(shipped_lesson(name), step_index=step_index)
    ui.pages.open("lesson")


def _tile_buttons(ui: Ui) -> None:
    imgui.set_next_window_pos(ui.view[:2])
    imgui.set_next_window_size(ui.view[2:])
    flags = widgets.OVERLAY_FLAGS & ~imgui.WindowFlags_.always_auto_resize | imgui.WindowFlags_.no_background
    imgui.begin("Tiles", None, flags | imgui.WindowFlags_.no_scroll_with_mouse)
    for name, box in zip(shipped_ids(), tiles(ui.state.view_size), strict=True):
        imgui.set_cursor_screen_pos(ImVec2(ui.view.x + ui.px(box.left - 3), ui.view.y + ui.px(box.top - 3)))
        if imgui.invisible_button(f"##tile {name}", ImVec2(ui.px(box.width + 6), ui.px(box.height + 6))):
            _begin(ui, name)
        if imgui.is_item_hovered():
            corners = imgui.get_item_rect_min(), imgui.get_item_rect_max()
            imgui.get_window_draw_list().add_rect(
                *corners, packed_colour(ui.palette.accent), ui.px(5), thickness=ui.px(2)
            )
            imgui.set_mouse_cursor(imgui.MouseCursor_.hand)
        widgets.tooltip(shipped_lesson(name).summary)
    imgui.end()


UI = PageUi(library_panel)
