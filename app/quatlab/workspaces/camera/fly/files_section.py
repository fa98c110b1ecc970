"""Rigs in the user's own files, and the table as code."""

from functools import partial
from importlib.resources import files
from pathlib import Path

from imgui_bundle import imgui

from quatlab.cameras.export import CODE_TEMPLATES, update_function_source
from quatlab.cameras.rig import Rig
from quatlab.formats.atomic import atomic_write
from quatlab.formats.rigs import SUFFIXES, base_rig_name, load_rig, save_rig
from quatlab.ui import widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.workspaces.camera.fly.page import FlyPage

EXAMPLES = {"TOML example…": "glider.toml", "Python example…": "walker.py"}


def own_rigs_section(ui: Ui, page: FlyPage) -> None:
    seat = page.slot
    if not widgets.collapsing_section(
        ui, "own rigs", "Files and code", "Save this rig, open your own, or take it to an engine.", True
    ):
        return
    copy_as_row(ui, seat.rig, "copy as")
    width = widgets.column_width(2)
    if widgets.button(
        "Open a rig…", "A TOML table, or a Python file, which is then run. It reloads when saved.", width
    ):
        ui.file_request = FileRequest(
            "Open a rig (a Python file will be run)", SUFFIXES, partial(_fly, ui, page)
        )
    imgui.same_line()
    if widgets.button(
        "Save as TOML…",
        "Save this rig, to edit or to open again.",
        width,
        base_rig_name(seat.rig) is not None,
    ):
        ui.file_request = FileRequest(
            "Save the rig", (".toml",), partial(_save, ui, page), True, "my-rig.toml"
        )
    for place, (label, name) in enumerate(EXAMPLES.items()):
        if place:
            imgui.same_line()
        if widgets.button(label, "Save a copy to edit, and fly it.", width):
            ui.file_request = FileRequest(
                "Save the example", (Path(name).suffix,), partial(_example, ui, page, name), True, name
            )
    if seat.watcher:
        widgets.note(ui, f"{seat.watcher.path.name} reloads whenever it is saved.")


def copy_as_row(ui: Ui, rig: Rig, caption: str) -> None:
    widgets.row_label(ui, caption, 62)
    width = widgets.column_width(len(CODE_TEMPLATES))
    for name in CODE_TEMPLATES:
        tip = (
            f"Copy an update function for {name}."
            if rig.rules
            else "Only a rig with rules, such as fps, can be copied."
        )
        if widgets.button(name, tip, width, bool(rig.rules)):
            copy_rig(ui, rig, name)
        imgui.same_line()
    imgui.new_line()


def copy_rig(ui: Ui, rig: Rig, name: str = "") -> None:
    """By default for the system in use, or failing that for Python."""
    name = name or next(
        (key for key, each in CODE_TEMPLATES.items() if each.system is ui.state.system), "Python"
    )
    imgui.set_clipboard_text(update_function_source(rig, CODE_TEMPLATES[name]))
    ui.notify(f"Copied the {rig.name} rig's update function for {name}.")


def _fly(ui: Ui, page: FlyPage, path: Path) -> None:
    page.slot.switch(load_rig(path), path)


def _save(ui: Ui, page: FlyPage, path: Path) -> None:
    save_rig(page.slot.rig, path)
    _fly(ui, page, path)


def _example(ui: Ui, page: FlyPage, name: str, path: Path) -> None:
    with atomic_write(path) as file:
        file.write((files("quatlab.assets") / "rigs" / name).read_bytes())
    _fly(ui, page, path)
