"""The panel section that opens and saves rig files, and copies a rule table as code."""

from functools import partial
from importlib.resources import files
from pathlib import Path

from imgui_bundle import imgui

from quatlab.cameras.export import CODE_TEMPLATES, update_function_source
from quatlab.cameras.rig import Rig
from quatlab.formats.atomic import atomic_write
from quatlab.formats.rigs import SUFFIXES, base_rig_name, load_rig, save_rig
from quatlab.notation.systems import System
from quatlab.ui import widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.workspaces.camera.fly.page import FlyPage

EXAMPLE_FILES = {"TOML example…": "glider.toml", "Python example…": "walker.py"}  # By their buttons' labels.


def files_section(ui: Ui, page: FlyPage) -> None:
    """Draw the buttons that copy, open and save the chosen camera's rig, and those for the examples."""
    tip = "Save this rig, open your own, or take it to an engine."
    if not widgets.collapsing_section(ui, "own rigs", "Files and code", tip, True):
        return
    slot = page.slot
    copy_code_buttons(ui, slot.rig, "copy as")

    width = widgets.column_width(2)
    tip = "A TOML table, or a Python file, which is then run. It reloads when saved."
    if widgets.button("Open a rig…", tip, width):
        title = "Open a rig (a Python file will be run)"
        ui.file_request = FileRequest(title, SUFFIXES, partial(_open_rig, page))
    imgui.same_line()
    can_save = base_rig_name(slot.rig) is not None
    if widgets.button("Save as TOML…", "Save this rig, to edit or to open again.", width, enabled=can_save):
        save = partial(_save_and_open_rig, page)
        ui.file_request = FileRequest("Save the rig", (".toml",), save, saving=True, name="my-rig.toml")

    for index, (label, name) in enumerate(EXAMPLE_FILES.items()):
        if index:
            imgui.same_line()
        if widgets.button(label, "Save a copy to edit, and fly it.", width):
            save = partial(_save_and_open_example, page, name)
            suffixes = (Path(name).suffix,)
            ui.file_request = FileRequest("Save the example", suffixes, save, saving=True, name=name)
    if slot.watcher:
        widgets.note(ui, f"{slot.watcher.path.name} reloads whenever it is saved.")


def copy_code_buttons(ui: Ui, rig: Rig, caption: str) -> None:
    """Draw a row of buttons, one for each code template, that copy the rig's update function."""
    widgets.row_label(ui, caption, 62)
    width = widgets.column_width(len(CODE_TEMPLATES))
    for name in CODE_TEMPLATES:
        if rig.rules:
            tip = f"Copy an update function for {name}."
        else:
            tip = "Only a rig with rules, such as fps, can be copied."
        if widgets.button(name, tip, width, enabled=bool(rig.rules)):
            copy_rig_code(ui, rig, name)
        imgui.same_line()
    imgui.new_line()


def copy_rig_code(ui: Ui, rig: Rig, template_name: str = "") -> None:
    """Copy the rig's update function to the clipboard: by default, for the system in use."""
    template_name = template_name or _template_name_for(ui.state.system)
    imgui.set_clipboard_text(update_function_source(rig, CODE_TEMPLATES[template_name]))
    ui.notify(f"Copied the {rig.name} rig's update function for {template_name}.")


def _template_name_for(system: System) -> str:
    """The name of this system's code template, or of Python's if it has none."""
    for name, template in CODE_TEMPLATES.items():
        if template.system is system:
            return name
    return "Python"


def _open_rig(page: FlyPage, path: Path) -> None:
    page.slot.switch(load_rig(path), path)


def _save_and_open_rig(page: FlyPage, path: Path) -> None:
    save_rig(page.slot.rig, path)
    _open_rig(page, path)


def _save_and_open_example(page: FlyPage, name: str, path: Path) -> None:
    with atomic_write(path) as file:
        file.write((files("quatlab.assets") / "rigs" / name).read_bytes())
    _open_rig(page, path)
