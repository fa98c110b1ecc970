"""Opening and saving from the window, and the questions that guard unsaved work."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from imgui_bundle import imgui

from quatlab.errors import InputError
from quatlab.studio.desk import SUFFIXES, kind_of
from quatlab.ui import widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.progress import Progress

if TYPE_CHECKING:
    from quatlab.formats.recovery import Recovery

Then = Callable[[], object]


def ask_to_open(ui: Ui) -> None:
    ui.file_request = FileRequest("Open a scene, model, log or lesson", SUFFIXES, partial(open_file, ui))


def open_file(ui: Ui, path: Path) -> None:
    """A table that cannot be made out gets the dialog in which to say what it holds."""
    desk, kind = ui.studio.desk, kind_of(path)
    if kind == "scene":
        after_saving(ui, partial(desk.open, path))
        return
    try:
        desk.open(path, kind=kind)
    except InputError:
        if kind != "log":
            raise
        from quatlab.ui.recordings.importing import ImportDialog

        ui.dialog = ImportDialog.of(path)


def save(ui: Ui, then: Then = lambda: None, choose: bool = False) -> None:
    desk = ui.studio.desk

    def write(path: Path) -> None:
        desk.save(path)
        ui.notify(f"Saved {path.name}.")
        then()

    if desk.path and not choose:
        write(desk.path)
    else:
        name, folder = (desk.path.name, desk.path.parent) if desk.path else ("scene.json", None)
        ui.file_request = FileRequest("Save the scene", (".json",), write, True, name, folder=folder)


def after_saving(ui: Ui, then: Then) -> None:
    """A program that called show() has its own data, and is not asked."""
    if ui.studio.desk.unsaved and ui.studio.desk.recovery:
        ui.studio.set_flying(False)
        ui.dialog = Unsaved(then)
    else:
        then()


def attend(ui: Ui) -> None:
    """Each frame: dropped files, waiting logs, messages and the backup."""
    desk = ui.studio.desk
    if ui.dropped and not (ui.dialog or ui.file_request):
        with ui.reporting_errors():
            open_file(ui, ui.dropped.pop(0))
    if desk.waiting_logs and not (ui.dialog or ui.file_request):
        ui.dialog = Progress(f"Reading {desk.waiting_logs[0][0].name}", desk.loading_logs())
    if not imgui.is_any_mouse_down():
        desk.back_up(imgui.get_time())
    if desk.messages:
        ui.notify(" ".join(desk.messages[:3]), problem=True)
        desk.messages.clear()


def _answer(ui: Ui, words: str, *answers: tuple[str, str, imgui.Key]) -> str:
    widgets.text(words, ui.palette.text, wrap=True)
    imgui.spacing()
    given, width = "", widgets.column_width(len(answers))
    for place, (label, tip, key) in enumerate(answers):
        if place:
            imgui.same_line()
        by_key = imgui.is_key_pressed(key, False) and not imgui.is_window_appearing()
        if widgets.toggle_button(ui, label, f"{tip} ({imgui.get_key_name(key)})", not place, width) or by_key:
            given = label
    return given


@dataclass
class Unsaved:
    then: Then

    def __call__(self, ui: Ui) -> bool:
        with widgets.modal(ui, "Unsaved changes", "unsaved", (420, 112)) as shown:
            answer = shown and _answer(
                ui,
                "Save the scene first?",
                ("Save", "Save it, and go on.", imgui.Key.enter),
                ("Don't save", "Go on, and lose the changes.", imgui.Key.d),
                ("Cancel", "Stay here.", imgui.Key.escape),
            )
        with ui.reporting_errors():
            if answer == "Save":
                save(ui, self.then)
            elif answer == "Don't save":
                self.then()
        return answer == ""


@dataclass
class Recover:
    left: "Recovery"

    def __call__(self, ui: Ui) -> bool:
        with widgets.modal(ui, "Unsaved work was found", "recover", (460, 128)) as shown:
            answer = shown and _answer(
                ui,
                "quatlab stopped while a scene had unsaved changes. They were kept.",
                ("Recover", "Open the scene as it was.", imgui.Key.enter),
                ("Discard", "Delete them.", imgui.Key.d),
                ("Later", "Ask again next time.", imgui.Key.escape),
            )
        with ui.reporting_errors():
            if answer == "Recover":
                ui.studio.desk.recover(self.left)
            elif answer == "Discard":
                self.left.discard()
        return answer == ""
