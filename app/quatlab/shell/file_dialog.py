"""Open and Save, drawn by ImGui itself, so that they work on a desktop with no dialogs of its own."""

import os
from pathlib import Path

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.errors import InputError, MachineError
from quatlab.notation.limits import printable
from quatlab.ui import overlays, widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.theme import packed_colour

MAX_ENTRIES = 5000
MAX_FOLDER_TEXT_LENGTH = 63
MAX_SUFFIXES_IN_HINT = 8
MAX_SUFFIXES_IN_NOTE = 3
BUTTON_WIDTH = 96


def file_dialog(ui: Ui) -> None:
    """Draw the dialog for the current file request, and end the request once it is over."""
    request = ui.file_request
    if request is None:
        return
    with overlays.modal(ui, request.title, "file", (620, 460)) as is_open:
        is_over = not is_open or _draw_contents(ui, request)
    if is_over and ui.file_request is request:  # Choosing a file may have begun another request.
        ui.file_request = None


def _draw_contents(ui: Ui, request: FileRequest) -> bool:
    """Draw the dialog's widgets. Says whether the request is over."""
    if request.entries is None:
        _list_folder(request, request.folder or ui.folder)
    _draw_folder_bar(ui, request)
    double_clicked = _draw_entries(ui, request)
    entered = _draw_name_field(ui, request)

    replacing = request.warned_path is not None and request.warned_path == _typed_path(request)
    if replacing:
        verb = "Replace"
    elif request.saving:
        verb = "Save"
    else:
        verb = "Open"
    accepted = widgets.toggle_button(ui, f"{verb}###accept", "Use this file.", True, ui.px(BUTTON_WIDTH))
    imgui.same_line()
    cancelled = widgets.button("Cancel", "Close this, and change nothing.", ui.px(BUTTON_WIDTH))
    if request.problem:
        imgui.same_line()
        widgets.note(ui, request.problem, warning=True)

    if cancelled:
        return True
    if entered or accepted or double_clicked:
        return _accept(ui, request, replacing)
    return False


def _draw_folder_bar(ui: Ui, request: FileRequest) -> None:
    """Draw the Up and Home buttons, and the end of the folder's path."""
    if widgets.icon_button(ui, icons.ICON_FA_ARROW_UP, "folder up", "Go to the folder that holds this one."):
        _list_folder(request, (request.folder or ui.folder).parent)
    imgui.same_line(0, 0)
    if widgets.icon_button(ui, icons.ICON_FA_HOUSE, "folder home", "Go to your home folder."):
        _list_folder(request, Path.home())
    imgui.same_line()
    text = printable(str(request.folder))
    if len(text) > MAX_FOLDER_TEXT_LENGTH:
        text = "…" + text[-(MAX_FOLDER_TEXT_LENGTH - 1) :]
    widgets.text(text, ui.palette.muted)


def _draw_entries(ui: Ui, request: FileRequest) -> bool:
    """Draw the list of folders and files. Says whether a file was double-clicked."""
    file_double_clicked = False
    imgui.begin_child("entries", ImVec2(0, -ui.px(84)), imgui.ChildFlags_.borders)
    if not request.entries:
        suffixes = " or ".join(request.suffixes[:MAX_SUFFIXES_IN_NOTE])
        widgets.note(ui, f"There are no folders here, and no {suffixes} files.")
    flags = imgui.SelectableFlags_.allow_double_click | imgui.SelectableFlags_.no_auto_close_popups
    draw_list = imgui.get_window_draw_list()
    for index, (is_file, name) in enumerate(request.entries or []):
        corner = imgui.get_cursor_screen_pos()
        label = printable(name)
        clicked, _ = imgui.selectable(f"##entry {index}", label == request.name, flags)
        if clicked:
            is_double_click = imgui.is_mouse_double_clicked(imgui.MouseButton_.left)
            if is_file:
                request.name = label
                file_double_clicked = is_double_click
            elif request.folder and not is_double_click:  # Its second click would land in the new list.
                _list_folder(request, request.folder / name)
        icon = icons.ICON_FA_FILE if is_file else icons.ICON_FA_FOLDER
        icon_colour = ui.palette.muted if is_file else ui.palette.accent
        draw_list.add_text(corner, packed_colour(icon_colour), icon)
        draw_list.add_text(ImVec2(corner.x + ui.px(24), corner.y), packed_colour(ui.palette.text), label)
    imgui.end_child()
    return file_double_clicked


def _draw_name_field(ui: Ui, request: FileRequest) -> bool:
    """Draw the field for the file's name. Says whether Enter was pressed in it."""
    widgets.row_label(ui, "name", 48)
    imgui.set_next_item_width(-1)
    if imgui.is_window_appearing() or ui.consume_request("file name"):
        imgui.set_keyboard_focus_here()
    hint = f"a name or a whole path ({' '.join(request.suffixes[:MAX_SUFFIXES_IN_HINT])})"
    _, request.name = imgui.input_text_with_hint(
        "##file name", hint, request.name, imgui.InputTextFlags_.auto_select_all
    )
    entered = widgets.enter_pressed()
    widgets.tooltip("A file in this folder, another folder, or a whole path.")
    return entered


def _list_folder(request: FileRequest, folder: Path) -> None:
    """Go to a folder, and list its subfolders and then its files that fit the request."""
    try:
        with os.scandir(folder) as scan:
            entries = [(not entry.is_dir(), entry.name) for entry in scan if not entry.name.startswith(".")]
    except OSError as error:
        # Stay in the folder that was listed last, if there is one.
        request.problem = f"That folder cannot be read: {error.strerror}."
        request.entries = request.entries or []
        request.folder = request.folder or folder
        return
    matching = [
        (is_file, name) for is_file, name in entries if not is_file or name.lower().endswith(request.suffixes)
    ]
    request.folder = folder.absolute()
    request.entries = sorted(matching, key=_folders_first)[:MAX_ENTRIES]
    request.problem = ""
    if len(matching) > MAX_ENTRIES:
        request.problem = f"Only the first {MAX_ENTRIES} are listed: type the name."


def _folders_first(entry: tuple[bool, str]) -> tuple[bool, str]:
    is_file, name = entry
    return is_file, name.lower()


def _typed_path(request: FileRequest) -> Path:
    """The path that the name field stands for."""
    typed = os.path.expanduser(request.name.strip().strip('"'))  # noqa: PTH111 (Path's raises)
    return with_suffix(request, (request.folder or Path()) / typed)


def with_suffix(request: FileRequest, path: Path) -> Path:
    """The path with the request's first suffix added, if it is a file to save that has none of them."""
    if not request.saving or os.path.isdir(path):  # noqa: PTH112
        return path
    if path.name.lower().endswith(request.suffixes):
        return path
    return path.with_name(path.name + request.suffixes[0])


def _accept(ui: Ui, request: FileRequest, replacing: bool) -> bool:
    """Enter the typed folder, or use the typed file. Says whether the request is over."""
    path = _typed_path(request)
    ui.requests.add("file name")  # If the dialog stays open, that field gets the keyboard back.
    if os.path.isdir(path):  # noqa: PTH112
        _list_folder(request, path.resolve())
        request.name = ""
        return False
    if request.saving and os.path.exists(path) and not replacing:  # noqa: PTH110
        warn_of_replacing(request, path)
        return False
    return use_file(ui, request, path)


def warn_of_replacing(request: FileRequest, path: Path) -> None:
    """Tell the user that the file exists. Choosing it again then replaces it."""
    request.warned_path = path
    request.problem = f"{printable(path.name)} is there already."


def use_file(ui: Ui, request: FileRequest, path: Path) -> bool:
    """Hand the file to whatever asked for it. Says whether that worked; if not, the request says why."""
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
