"""The drop-down list of all lessons: those that come with quatlab, and the user's own."""

from collections.abc import Callable
from pathlib import Path

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.formats.text import open_for_reading
from quatlab.lessons.loading import shipped_ids, shipped_lecture_ids, shipped_lesson
from quatlab.ui import widgets
from quatlab.ui.context import FileRequest, Ui


def lesson_chooser(ui: Ui, name: str, title: str, on_chosen: Callable[[str | Path], object]) -> None:
    """Draw the list, and a button for any other file. `name` is the id or path of the lesson in use.

    A shipped lesson is chosen by its id, and a file by its path.
    """
    titles: dict[str | Path, str] = {
        Path(path): title for path, title in reversed(ui.state.settings.lectures.items())
    }
    titles |= {lecture_id: shipped_lesson(lecture_id).title for lecture_id in shipped_lecture_ids()}
    for number, lesson_id in enumerate(shipped_ids(), 1):
        titles[lesson_id] = f"{number}. {shipped_lesson(lesson_id).title}"
    if name not in map(str, titles):
        titles = {name: title} | titles
    index = list(map(str, titles)).index(name)
    imgui.set_next_item_width(-imgui.get_frame_height_with_spacing())
    chosen = widgets.combo(ui, "lesson", list(titles.values()), index, "Choose a lesson or a lecture.")
    if chosen != index:
        with ui.reporting_errors():
            on_chosen(list(titles)[chosen])

    def on_file_chosen(path: Path) -> None:
        with open_for_reading(path):  # A mistyped name keeps the dialog up.
            on_chosen(path.resolve())

    imgui.same_line()
    if widgets.icon_button(ui, icons.ICON_FA_FOLDER_OPEN, "choose lesson file", "Choose a lesson file."):
        ui.file_request = FileRequest("Choose a lesson", (".toml",), on_file_chosen)
