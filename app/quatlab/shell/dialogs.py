"""Running the one dialog that may be open: a file dialog, a job's progress bar, or any other."""

from imgui_bundle import imgui

from quatlab.shell.file_dialog import file_dialog
from quatlab.shell.system_dialogs import SystemDialogs
from quatlab.ui.context import Ui
from quatlab.ui.progress import SlicedWork, progress_modal
from quatlab.workspaces.application import Application

MAX_MESSAGES_SHOWN = 3
JOB_WAIT_SECONDS = 0.01  # How long a frame waits for a job. A quick one then never shows its progress bar.


class Dialogs:
    """Opens waiting files, applies finished jobs, and draws the dialog that is on top."""

    def __init__(self, ui: Ui, application: Application, has_desktop: bool) -> None:
        self.system = SystemDialogs(has_desktop)
        self.job_wait_seconds = JOB_WAIT_SECONDS
        self._ui = ui
        self._application = application
        self._drawn: object = None

    @property
    def busy(self) -> bool:
        """Whether there is work that needs the next frame at once."""
        ui = self._ui
        can_go_on = bool(ui.files_to_open or ui.waiting_questions) and self._top() is None
        return can_go_on or ui.state.jobs.current is not None or isinstance(ui.dialog, SlicedWork)

    def draw(self) -> bool:
        """Call once a frame. Says whether another frame is needed, though no input event has come."""
        ui = self._ui
        self._advance_jobs()
        self._show_messages()
        self.system.dismiss_stale(ui.file_request)
        self._close_stale_popup()
        self._drawn = self._top()
        if self._drawn is not None:
            ui.page.set_flying(False)  # A dialog needs the mouse.

        was_waiting = self.system.waiting
        if ui.file_request and self.system.handles(ui, ui.file_request):
            self.system.show(ui, ui.file_request)
        elif ui.file_request:
            file_dialog(ui)
        elif dialog := ui.dialog:
            stays_open = dialog(ui)
            if not stays_open and ui.dialog is dialog:
                ui.dialog = None
        elif (job := ui.state.jobs.current) and not progress_modal(ui, job.title, job.progress):
            ui.state.jobs.cancel()
        self._close_stale_popup()
        return was_waiting and not self.system.waiting

    def cancel_all(self) -> None:
        """Close any dialog, and cancel any work."""
        ui = self._ui
        if isinstance(ui.dialog, SlicedWork):
            ui.dialog.work.close()
        ui.dialog = None
        ui.file_request = None
        ui.files_to_open.clear()
        ui.state.jobs.cancel_all()

    def _top(self) -> object:
        return self._ui.file_request or self._ui.dialog or self._ui.state.jobs.current

    def _advance_jobs(self) -> None:
        ui = self._ui
        with ui.reporting_errors():
            if ui.waiting_questions and self._top() is None:
                ui.waiting_questions.pop(0)()
            if ui.files_to_open and self._top() is None:
                from quatlab.shell.opening import open_requested  # Most launches open no file.

                open_requested(ui, self._application, ui.files_to_open.pop(0))
            if not (ui.dialog or ui.file_request):
                ui.state.jobs.finish(self.job_wait_seconds)

    def _show_messages(self) -> None:
        messages = self._ui.state.messages
        if not messages:
            return
        text = " ".join(messages[:MAX_MESSAGES_SHOWN])
        if len(messages) > MAX_MESSAGES_SHOWN:
            text += f" And {len(messages) - MAX_MESSAGES_SHOWN} more."
        self._ui.notify(text, problem=True)
        messages.clear()

    def _close_stale_popup(self) -> None:
        """Close the popup of a dialog that has ended, whatever has taken its place."""
        if self._drawn is None or self._drawn is self._top():
            return
        self._drawn = None
        if imgui.is_popup_open("", imgui.PopupFlags_.any_popup):
            imgui.internal.close_popup_to_level(0, True)
