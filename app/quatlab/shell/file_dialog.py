"""Open and Save, drawn by ImGui itself, so that they work on a desktop with no dialogs of its own."""

import os
from pathlib import Path

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.errors import InputError, MachineError
from quatlab.ui import widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.theme import packed_colour

MAX_ENTRIES = 5000


def file_dialog(ui: Ui) -> None:
    if (request := ui.file_request) is None:
        return
    with widgets.modal(ui, request.title, "file", (620, 460)) as shown:
        if not shown or _contents(ui, request):
            ui.file_request = None if ui.file_request is request else ui.file_request


def _contents(ui: Ui, request: FileRequest) -> bool:
    """Whether it is done."""
    if request.entries is None:
        _list(request, request.folder or ui.folder)
    if widgets.icon_button(ui, icons.ICON_FA_ARROW_UP, "folder up", "Go to the folder that holds this one."):
        _list(request, ui.folder.parent if request.folder is None else request.folder.parent)
    imgui.same_line(0, 0)
    if widgets.icon_button(ui, icons.ICON_FA_HOUSE, "folder home", "Go to your home folder."):
        _list(request, Path.home())
    imgui.same_line()
    place = printable(str(request.folder))
    widgets.text(place if len(place) < 64 else f"…{place[-62:]}", ui.palette.muted)
    chosen = _entries(ui, request)

    widgets.row_label(ui, "name", 48)
    imgui.set_next_item_width(-1)
    if imgui.is_window_appearing() or ui.consume_request("file name"):
        imgui.set_keyboard_focus_here()
    hint = f"a name or a whole path ({' '.join(request.suffixes[:8])})"
    _, request.name = imgui.input_text_with_hint(
        "##file name", hint, request.name, imgui.InputTextFlags_.auto_select_all
    )
    entered = widgets.enter_pressed()
    widgets.tooltip("A file in this folder, another folder, or a whole path.")
    replacing = request.warned_path is not None and request.warned_path == _path(request)
    action = "Replace" if replacing else "Save" if request.saving else "Open"
    accepted = widgets.toggle_button(ui, f"{action}###accept", "Use this file.", True, ui.px(96))
    imgui.same_line()
    cancelled = widgets.button("Cancel", "Close this, and change nothing.", ui.px(96))
    if request.problem:
        imgui.same_line()
        widgets.note(ui, request.problem, warning=True)
    return cancelled or ((entered or accepted or chosen) and _accept(ui, request, replacing))


def printable(name: str) -> str:
    return name.encode(errors="replace").decode()


def _list(request: FileRequest, folder: Path) -> None:
    try:
        with os.scandir(folder) as found:
            entries = [(not entry.is_dir(), entry.name) for entry in found if not entry.name.startswith(".")]
    except OSError as error:
        request.problem, request.entries = (
            f"That folder cannot be read: {error.strerror}.",
            request.entries or [],
        )
        request.folder = request.folder or folder
        return
    wanted = [
        (is_file, name) for is_file, name in entries if not is_file or name.lower().endswith(request.suffixes)
    ]
    request.folder, request.entries = (
        folder.absolute(),
        sorted(wanted, key=lambda entry: (entry[0], entry[1].lower()))[:MAX_ENTRIES],
    )
    request.problem = f"Only the first {MAX_ENTRIES} are listed: type the name." * (len(wanted) > MAX_ENTRIES)


def _entries(ui: Ui, request: FileRequest) -> bool:
    """Whether a file was double-clicked."""
    chosen = False
    imgui.begin_child("entries", ImVec2(0, -ui.px(84)), imgui.ChildFlags_.borders)
    if not request.entries:
        widgets.note(ui, f"There are no folders here, and no {' or '.join(request.suffixes[:3])} files.")
    for index, (is_file, name) in enumerate(request.entries or []):
        corner, shown = imgui.get_cursor_screen_pos(), printable(name)
        flags = imgui.SelectableFlags_.allow_double_click | imgui.SelectableFlags_.no_auto_close_popups
        if imgui.selectable(f"##entry {index}", shown == request.name, flags)[0]:
            double = imgui.is_mouse_double_clicked(imgui.MouseButton_.left)
            if is_file:
                request.name, chosen = shown, double
            elif not double and request.folder:  # A double click's second half would land in the new list.
                _list(request, request.folder / name)
        icon, pen = icons.ICON_FA_FILE if is_file else icons.ICON_FA_FOLDER, imgui.get_window_draw_list()
        pen.add_text(corner, packed_colour(ui.palette.muted if is_file else ui.palette.accent), icon)
        pen.add_text(ImVec2(corner.x + ui.px(24), corner.y), packed_colour(ui.palette.text), shown)
    imgui.end_child()
    return chosen


def _path(request: FileRequest) -> Path:
    typed = os.path.expanduser(request.name.strip().strip('"'))  # noqa: PTH111 (Path's raises)
    return with_suffix(request, (request.folder or Path()) / typed)


def with_suffix(request: FileRequest, path: Path) -> Path:
    """A file to save gains the usual suffix if it has none of the request's."""
    if request.saving and not os.path.isdir(path) and not path.name.lower().endswith(request.suffixes):  # noqa: PTH112
        return path.with_name(path.name + request.suffixes[0])
    return path


def _accept(ui: Ui, request: FileRequest, replacing: bool) -> bool:
    path = _path(request)
    ui.requests.add("file name")
    if os.path.isdir(path):  # noqa: PTH112
        _list(request, path.resolve())
        request.name = ""
        return False
    if request.saving and os.path.exists(path) and not (replacing or request.appending):  # noqa: PTH110
        warn_of_replacing(request, path)
        return False
    return use_file(ui, request, path)


def warn_of_replacing(request: FileRequest, path: Path) -> None:
    request.warned_path = path
    request.problem = f"{printable(path.name)} is there already."


def use_file(ui: Ui, request: FileRequest, path: Path) -> bool:
    """Hand the file to whatever asked for it. Says whether it was taken; if not, the request says why."""
    try:
        request.on_chosen(path)
    except (InputError, MachineError) as error:
        request.problem = printable(str(error))
        return False
    except OSError as error:
        request.problem = f"That path cannot be used: {error.strerror}."
        return False
    ui.folder = path.parent
    return True
