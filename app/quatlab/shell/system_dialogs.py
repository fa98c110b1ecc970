"""Open and Save through the system's own dialogs. They are polled, so the window goes on running."""

import ctypes
import os
import shutil
import sys
import time
from pathlib import Path

from imgui_bundle import imgui
from imgui_bundle import portable_file_dialogs as pfd

from quatlab.draw.palette import Colour
from quatlab.notation.limits import printable
from quatlab.shell.file_dialog import use_file, warn_of_replacing, with_suffix
from quatlab.ui import overlays, widgets
from quatlab.ui.context import FileRequest, Ui

LINUX_HELPERS = ("zenity", "matedialog", "qarma", "kdialog")  # portable_file_dialogs runs one of these.
MAX_SUFFIXES_IN_FILTER_NAME = 3


def has_system_dialogs() -> bool:
    """Whether this desktop has file dialogs of its own."""
    return sys.platform in ("win32", "darwin") or any(map(shutil.which, LINUX_HELPERS))


class RunningDialog:
    """One dialog of the system's. Dropping it while it is open would block until the user closes it."""

    def __init__(self, request: FileRequest, folder: Path) -> None:
        self.request = request
        start = str(folder.absolute())
        if printable(start) != start:
            start = ""  # It takes only UTF-8.
        patterns = " ".join(f"*{suffix}" for suffix in request.suffixes)
        filter_name = patterns
        if len(request.suffixes) > MAX_SUFFIXES_IN_FILTER_NAME:
            filter_name = "Files that quatlab opens"
        both_cases = f"{patterns} {patterns.upper()}"  # zenity's patterns are case-sensitive.
        filters = [filter_name, both_cases, "All files", "*"]
        self._dialog: pfd.open_file | pfd.save_file
        if not request.saving:
            self._dialog = pfd.open_file(request.title, start, filters)
        elif sys.platform == "darwin":  # There it takes a folder or a name, but not both.
            suggestion = start if request.folder else printable(request.name)
            self._dialog = pfd.save_file(request.title, suggestion, filters)
        else:
            self._dialog = pfd.save_file(request.title, str(Path(start, printable(request.name))), filters)

    def is_open(self) -> bool:
        # The first call may only read the answer, and the second notice the end.
        return not (self._dialog.ready(0) or self._dialog.ready(0))

    def answer(self) -> str:
        """The chosen path or "", once it has closed. Raises UnicodeDecodeError if that is not UTF-8."""
        result = self._dialog.result()
        if isinstance(result, str):  # Save gives one path, and Open a list.
            return result
        return result[0] if result else ""

    def dismiss(self) -> bool:
        """Close it, and say whether it has gone."""
        if self.is_open():
            if sys.platform == "win32" and not ctypes.windll.user32.FindWindowW(None, self.request.title):
                return False  # It has not appeared yet, so killing it would wait for the user.
            self._dialog.kill()
        return True


class SystemDialogs:
    """Serves file requests with the system's dialogs, one at a time, for as long as they work."""

    def __init__(self, enabled: bool) -> None:
        self._enabled = enabled  # It goes off if they fail, or the user prefers ours.
        self._running: RunningDialog | None = None

    @property
    def waiting(self) -> bool:
        """Whether a dialog has been started, and its answer has not been read yet."""
        return self._running is not None

    @property
    def answered(self) -> bool:
        """Whether a dialog has closed, and its answer waits for the next frame."""
        return self._running is not None and not self._running.is_open()

    def handles(self, ui: Ui, request: FileRequest) -> bool:
        """Whether to use the system's dialog for this request."""
        if ui.full_screen:
            return False  # On Windows and macOS the window would cover it.
        if self._enabled and not self.waiting:
            self._enabled = has_system_dialogs()
        return self._enabled

    def dismiss_stale(self, request: FileRequest | None) -> None:
        """Close a dialog that is no longer wanted, as after Cancel."""
        running = self._running
        if running is None:
            return
        is_stale = running.request is not request or not self._enabled
        if is_stale and running.dismiss():
            self._running = None

    def close(self) -> None:
        """Close any dialog, and wait until it has gone."""
        while self._running and not self._running.dismiss():
            time.sleep(0.05)
        self._running = None

    def show(self, ui: Ui, request: FileRequest) -> None:
        """Draw one frame of a request: wait for the dialog, or say what is wrong with the chosen file."""
        with overlays.modal(ui, request.title, "file", (480, 150)) as is_open:
            if not is_open:
                is_over = True
            elif request.problem:
                is_over = self._show_problem(ui, request)
            else:
                is_over = self._show_waiting(ui) or self._poll(ui, request)
        if is_over and ui.file_request is request:
            ui.file_request = None

    def _show_waiting(self, ui: Ui) -> bool:
        """Draw the message that points to the system's dialog. Says whether the user cancelled."""
        _message("Choose the file in the system's dialog. It may be behind this window.", ui.palette.text)
        width = widgets.column_width(2)
        if widgets.button("Use quatlab's dialog", "Choose files in this window, until it is closed.", width):
            self._use_own_dialog(ui)
        imgui.same_line()
        return widgets.button("Cancel", "Close the dialog, and change nothing.", width)

    def _show_problem(self, ui: Ui, request: FileRequest) -> bool:
        """Draw what is wrong with the chosen file, and the ways on. Says whether the request is over."""
        _message(request.problem, ui.palette.warning)
        existing = request.warned_path
        width = widgets.column_width(3 if existing else 2)
        if existing:
            if widgets.button("Replace", "Write over that file.", width):
                request.warned_path = None
                if use_file(ui, request, existing):
                    return True
            imgui.same_line()
        if widgets.button("Choose another…", "Open the dialog again.", width):
            request.problem = ""
            request.warned_path = None
        imgui.same_line()
        return widgets.button("Cancel", "Close this, and change nothing.", width)

    def _poll(self, ui: Ui, request: FileRequest) -> bool:
        """Start the dialog, or read its answer. Says whether the request is over."""
        running = self._running
        if running is None:
            ui.lost_focus = False
            self._running = RunningDialog(request, request.folder or ui.folder)
            return False
        if running.request is not request or running.is_open():
            return False
        self._running = None
        try:
            answer = running.answer()
        except UnicodeDecodeError:
            self._use_own_dialog(ui)
            ui.notify("That file's name is not UTF-8, so choose it here.", problem=True)
            return False
        if answer:
            return _accept(ui, request, Path(answer))
        if not ui.lost_focus:  # A helper that fails gives the same answer as Cancel, but never has the focus.
            self._use_own_dialog(ui)
            return False
        return True

    def _use_own_dialog(self, ui: Ui) -> None:
        self._enabled = False
        ui.requests.add("file name")  # Give that field the keyboard.


def _message(text: str, colour: Colour) -> None:
    """Text that fills the dialog down to its row of buttons, and scrolls if it is long."""
    imgui.begin_child("message", (0, -imgui.get_frame_height_with_spacing()))
    widgets.text(text, colour, wrap=True)
    imgui.end_child()


def _accept(ui: Ui, request: FileRequest, chosen: Path) -> bool:
    """Use the file that the system's dialog gave. Says whether the request is over."""
    request.folder = chosen.parent
    path = with_suffix(request, chosen)
    # The system has asked about replacing the name that was typed, but not about this one.
    if path != chosen and os.path.exists(path):  # noqa: PTH110 (Path's raises)
        warn_of_replacing(request, path)
        return False
    return use_file(ui, request, path)
