"""“Add this view as a step”: the words for it, and the file that it goes into."""

from dataclasses import dataclass
from pathlib import Path

from imgui_bundle import ImVec2, imgui

from quatlab.lessons.authoring import append_step
from quatlab.ui import widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.workspaces.lessons.lesson.page import LessonPage
from quatlab.workspaces.lessons.library.page import LibraryPage


@dataclass
class StepDialog:
    title: str = ""
    text: str = ""
    answer: str = ""

    def __call__(self, ui: Ui) -> bool:
        with widgets.modal(ui, "Add this view as a step", "add step", (560, 340)) as shown:
            return shown and self._contents(ui)

    def _contents(self, ui: Ui) -> bool:
        widgets.row_label(ui, "title", 64)
        imgui.set_next_item_width(-1)
        if imgui.is_window_appearing():
            imgui.set_keyboard_focus_here()
        _, self.title = imgui.input_text_with_hint("##step title", "What this step shows", self.title)
        widgets.tooltip("It stands over the picture.")
        widgets.row_label(ui, "text", 64)
        _, self.text = imgui.input_text_multiline(
            "##step text", self.text, ImVec2(-1, ui.px(140)), imgui.InputTextFlags_.word_wrap
        )
        widgets.tooltip("A few sentences, shown beside the picture.")
        widgets.row_label(ui, "answer", 64)
        imgui.set_next_item_width(-1)
        _, self.answer = imgui.input_text_with_hint(
            "##step answer", "Optional: hidden until the class has guessed", self.answer
        )
        widgets.tooltip("The clicker reveals it after the animation.")
        widgets.note(ui, "The step plays this view's turn, steps or keyframes, from where the camera is now.")
        done, last = False, ui.pages.page_of("library", LibraryPage).last_authored
        if last and widgets.toggle_button(
            ui,
            f"Add to {widgets.escape_label(last.name[:24])}###add to",
            "Make it that lesson's last step.",
            True,
        ):
            with ui.reporting_errors():
                done = self._add(ui, last)
        if last:
            imgui.same_line()
        if widgets.toggle_button(ui, "Choose a lesson file…", "A new file, or one to add to.", not last):
            ui.file_request = FileRequest(
                "Add the step to a lesson",
                (".toml",),
                lambda path: self._add(ui, path),
                True,
                "my-lesson.toml",
                appending=True,
            )
            done = True
        imgui.same_line()
        return not (widgets.button("Cancel", "Add nothing.") or done)

    def _add(self, ui: Ui, path: Path) -> bool:
        lesson = append_step(path, ui.pages.saved_scene(), self.title, self.text, self.answer)
        ui.pages.page_of("lesson", LessonPage).begin(lesson, path, len(lesson.steps) - 1)
        ui.pages.page_of("library", LibraryPage).last_authored = path
        ui.notify(f"Added as step {len(lesson.steps)} of {path.name}. J goes to it.")
        return True
