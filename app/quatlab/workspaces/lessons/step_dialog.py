"""The dialog of “Add this view to the lecture”."""

from imgui_bundle import imgui

from quatlab.ui import overlays, widgets
from quatlab.ui.context import Ui
from quatlab.workspaces.lessons.build.capture import NUMBERS, captured_step
from quatlab.workspaces.lessons.build.page import BuildPage

DEFAULT_TITLE = "My view"


class StepDialog:
    """Asks which numbers the step keeps, and adds it to the Build page's lecture."""

    def __init__(self, ui: Ui) -> None:
        self._build = ui.pages.page_of("build", BuildPage)
        self._page = ui.page.snapshot()  # The page itself may play on.
        self._scene = ui.pages.saved_scene()
        self._numbers = set(NUMBERS)

    def __call__(self, ui: Ui) -> bool:
        """Draw it. Says whether it stays open."""
        with overlays.modal(ui, "Add this view to the lecture", "add step", (520, 0)) as shown:
            if not shown:
                return False
            build = self._build
            number = build.selected_index + 2 if build.selected else 1
            widgets.note(
                ui,
                f"It becomes step {number} of “{build.draft.title}”, and plays from where the camera is now.",
            )
            if self._page.current_rotation():
                self._number_checkboxes(ui)
            imgui.spacing()
            is_edited = widgets.toggle_button(ui, "Add and edit", "Go to its title, words and notes.", True)
            imgui.same_line()
            is_added = widgets.button("Add and stay", "Set up another view first.")
            imgui.same_line()
            is_cancelled = widgets.button("Cancel", "Add nothing.")
        if is_edited or is_added:
            with ui.reporting_errors():
                self._add(ui, is_edited)
        return not (is_edited or is_added or is_cancelled)

    def _number_checkboxes(self, ui: Ui) -> None:
        widgets.row_label(ui, "Keep its", 64)
        for name in NUMBERS:
            if widgets.checkbox(name, "As it is now, in a formula that you can edit.", name in self._numbers):
                self._numbers.add(name)
            else:
                self._numbers.discard(name)
            imgui.same_line()
        imgui.new_line()

    def _add(self, ui: Ui, is_edited: bool) -> None:
        build = self._build
        build.meshes = build.meshes.merged(ui.state.meshes)
        build.insert_new("view", captured_step(self._page, self._scene, DEFAULT_TITLE, self._numbers))
        build.mode = "edit" if is_edited else "order"
        if is_edited:
            ui.pages.open("build")
        else:
            ui.notify(
                f"Added as step {build.selected_index + 1}. The lecture is in Lessons, on the Build page."
            )
