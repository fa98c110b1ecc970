"""The panel section that exports a rig as a source file for an engine."""

from functools import lru_cache, partial
from pathlib import Path

from imgui_bundle import imgui

from quatlab.cameras.export import ENGINES, ExportedRig, export_rig, refusal
from quatlab.cameras.rig import Rig
from quatlab.formats.atomic import atomic_write
from quatlab.ui import widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.workspaces.camera.fly.page import FlyPage

MIN_RESULT_HEIGHT = 76  # In points: room for the buttons and two lines of warning.
_cached_export = lru_cache(maxsize=1)(export_rig)  # The section asks in every frame.


def engine_section(ui: Ui, page: FlyPage) -> None:
    """Draw the choice of engine, and the buttons that copy and save the file for it."""
    tip = "A whole camera script, with input and tunable fields."
    if not widgets.collapsing_section(ui, "engine", "Take it to an engine", tip, False):
        return
    rig = page.slot.rig
    names = list(ENGINES)
    options = [(name, f"A {engine.suffix} file, on its axes.") for name, engine in ENGINES.items()]
    current = names.index(chosen_engine(ui, page))
    chosen = widgets.radio_buttons(ui, options, current, "engine")
    if chosen != current:
        page.engine = names[chosen]
        ui.requests.add("reveal")
    # The section is the last, so if it grew shorter the panel would scroll, and the buttons would move.
    bottom = imgui.get_cursor_pos_y() + ui.px(MIN_RESULT_HEIGHT)
    _copy_and_save_buttons(ui, rig, names[chosen])
    imgui.dummy((0, max(0.0, bottom - imgui.get_cursor_pos_y())))


def _copy_and_save_buttons(ui: Ui, rig: Rig, engine: str) -> None:
    """Draw them with any warning, or else say why the engine cannot take the rig."""
    if why_not := refusal(rig, engine):
        widgets.note(ui, why_not, warning=True)
        return
    exported = _cached_export(rig, ui.state.experiment.input, engine)
    width = widgets.column_width(2)
    if widgets.button("Copy##copy for engine", "Put the file's text on the clipboard.", width):
        copy_rig_code(ui, rig, engine)
    imgui.same_line()
    if widgets.button("Save…##save for engine", "Write the file, to drop into your project.", width):
        save = partial(_save, ui, rig, engine)
        ui.file_request = FileRequest(
            f"Save for {engine}", (ENGINES[engine].suffix,), save, True, exported.file_name
        )
    if exported.left_out:
        widgets.note(ui, _left_out_text(exported).strip(), warning=True)


def engine_buttons(ui: Ui, rig: Rig) -> None:
    """Draw a row with a button for each engine, which copies a rig's file for it."""
    for index, name in enumerate(ENGINES):
        if index:
            imgui.same_line(0, ui.px(1))
        if widgets.button(name, f"Copy a whole camera script for {name}."):
            copy_rig_code(ui, rig, name)


def chosen_engine(ui: Ui, page: FlyPage) -> str:
    """The engine that the user chose; or else one that takes the rig, and if possible the system in use."""
    possible = [name for name in ENGINES if not refusal(page.slot.rig, name)] or list(ENGINES)
    matching = (name for name in possible if ENGINES[name].system is ui.state.system)
    return page.engine or next(matching, possible[0])


def copy_rig_code(ui: Ui, rig: Rig, engine: str) -> None:
    """Copy the rig's source file for an engine to the clipboard."""
    exported = export_rig(rig, ui.state.experiment.input, engine)
    imgui.set_clipboard_text(exported.text)
    ui.notify(f"Copied {exported.file_name} for {engine}.{_left_out_text(exported)}", bool(exported.left_out))


def _save(ui: Ui, rig: Rig, engine: str, path: Path) -> None:
    exported = export_rig(rig, ui.state.experiment.input, engine, path.stem)
    with atomic_write(path) as file:
        file.write(exported.text.encode())
    warnings = _left_out_text(exported)
    if exported.file_name != path.name:
        warnings += f" {engine} needs it to be named {exported.file_name}: rename it."
    ui.notify(f"Saved {path.name}.{warnings}", bool(warnings))


def _left_out_text(exported: ExportedRig) -> str:
    return f" It leaves out: {', '.join(exported.left_out)}." if exported.left_out else ""
