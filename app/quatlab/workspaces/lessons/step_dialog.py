"""The dialog of “Add this view as a step”: the step's text, and the file that it goes into."""

from functools import partial
from pathlib import Path

from imgui_bundle import ImVec2, imgui

from quatlab.lessons.authoring import append_step
from quatlab.ui import widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.workspaces.lessons.lesson.page import LessonPage
from quatlab.workspaces.lessons.library.page import LibraryPage


class StepDialog:
    """It stays open under its file dialog, so cancelling that comes back here. Esc keeps the text."""

    def __init__(self, ui: Ui) -> None:
        self._draft = ui.pages.page_of("library", LibraryPage).step_draft

    def __call__(self, ui: Ui) -> bool:
        """Draw it. Says whether it stays open."""
        with widgets.modal(ui, "Add this view as a step", "add step", (560, 340)) as shown:
            if not shown:
                return False
            self._text_fields(ui)
            widgets.note(
                ui, "The step plays this view's turn, steps or keyframes, from where the camera is now."
            )
            self._add_buttons(ui)
            imgui.same_line()
            if widgets.button("Cancel", "Add nothing, and discard this text."):
                self._draft.clear()
                return False
        return True

    def _text_fields(self, ui: Ui) -> None:
        draft = self._draft
        widgets.row_label(ui, "title", 64)
        imgui.set_next_item_width(-1)
        if imgui.is_window_appearing() and not draft.has_text:  # Focusing would select the title.
            imgui.set_keyboard_focus_here()
        _, title = imgui.input_text_with_hint("##step title", "What this step shows", draft.title)
        widgets.tooltip("It is shown over the picture.")

        widgets.row_label(ui, "text", 64)
        size = ImVec2(-1, ui.px(140))
        _, text = imgui.input_text_multiline("##step text", draft.text, size, imgui.InputTextFlags_.word_wrap)
        widgets.tooltip("A few sentences, shown beside the picture.")

        widgets.row_label(ui, "answer", 64)
        imgui.set_next_item_width(-1)
        hint = "Optional: hidden until the class has guessed"
        _, answer = imgui.input_text_with_hint("##step answer", hint, draft.answer)
        widgets.tooltip("The clicker reveals it after the animation.")

        draft.title = title
        draft.text = text
        draft.answer = answer

    def _add_buttons(self, ui: Ui) -> None:
        last_path = self._draft.last_path
        if last_path:
            label = f"Add to {widgets.escape_label(last_path.name[:24])}###add to"
            if widgets.toggle_button(ui, label, "Make it that lesson's last step.", True):
                with ui.reporting_errors():
                    self._add(ui, last_path)
            imgui.same_line()
        if widgets.toggle_button(ui, "Choose a lesson file…", "A new file, or one to add to.", not last_path):
            ui.file_request = FileRequest(
                "Add the step to a lesson",
                (".toml",),
                partial(self._add, ui),
                saving=True,
                name="my-lesson.toml",
                appending=True,
            )

    def _add(self, ui: Ui, path: Path) -> None:
        """Append the step, and close the dialog. If that fails, the dialog and its text stay."""
        draft = self._draft
        lesson = append_step(path, ui.pages.saved_scene(), draft.title, draft.text, draft.answer)
        ui.pages.page_of("lesson", LessonPage).begin(lesson, path, len(lesson.steps) - 1)
        draft.clear()
        draft.last_path = path
        ui.dialog = None
        ui.notify(f"Added as step {len(lesson.steps)} of {path.name}. J goes to it.")
