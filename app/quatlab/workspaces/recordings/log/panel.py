"""The panel of the Log page: how each log was read, its health, and how two compare."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from importlib import resources
from math import degrees
from pathlib import Path

from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.formats.logs.track_names import is_same_name
from quatlab.formats.logs.writing import save_log, save_tum
from quatlab.recordings.health import FAULT_NAMES
from quatlab.recordings.log import Log
from quatlab.ui import rotation_rows, widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.opening import ask_to_open
from quatlab.ui.page_ui import PageUi
from quatlab.ui.theme import using_colours
from quatlab.workspaces.recordings.hints import recordings_hints
from quatlab.workspaces.recordings.log.comparison_panel import axes_warning_section, comparison_section
from quatlab.workspaces.recordings.log.import_dialog import ImportDialog, dialog_for
from quatlab.workspaces.recordings.log.open_log import OpenLog, without_flags
from quatlab.workspaces.recordings.log.page import LogPage
from quatlab.workspaces.recordings.log.timeline import fault_colour, log_bottom_panel

FORMATS_NOTE = (
    "quatlab reads CSV and text with quaternions, Euler angles or matrices, by their columns' names; "
    "and ROS bags, MCAP, ULog, .npy, NeRF, OpenSim, glTF and BVH."
)
NOTHING = "(nothing)"
MAX_SKIPPED_LINES_SHOWN = 20
LABEL_WIDTH = 96


def log_panel(ui: Ui, page: LogPage) -> None:
    """Draw the button that opens a log, and the sections about those that are open."""
    if len(page.logs) < 2:
        label = "Open a second log, to compare…" if page.logs else "Open a log…"
        tip = "Or drop the file on the window."
        is_highlighted = not page.logs
        if widgets.toggle_button(ui, f"{label}###open log", tip, is_highlighted, widgets.column_width(1)):
            ask_to_open(ui)
    if not page.logs:
        widgets.note(ui, FORMATS_NOTE)
        if widgets.button("Open an example", "A made-up flight, with some faults.", widgets.column_width(1)):
            ui.open_file(Path(str(resources.files("quatlab.assets") / "logs" / "flight.csv")))
        return
    # Each section checks that its log is still open, because an earlier one may just have closed it.
    sections: list[Callable[[Ui, LogPage], None]] = [
        axes_warning_section,
        comparison_section,
        partial(_log_section, index=0),
        _health_section,
        _current_rotation_row,
        partial(_log_section, index=1),
        _display_section,
    ]
    widgets.scrolling_sections(ui, page, sections)


def _log_section(ui: Ui, page: LogPage, index: int) -> None:
    """One log's name, how it was read, and its buttons."""
    if index >= len(page.logs):
        return
    open_log = page.logs[index]
    log = open_log.log
    imgui.separator()
    if widgets.icon_button(ui, icons.ICON_FA_XMARK, f"close log {index}", "Close this log."):
        page.close_log(index)
    imgui.same_line()
    widgets.text(log.name, ui.palette.series_colour(index), wrap=True)
    if open_log.path and len(log.tracks) > 1:
        _track_rows(ui, page, open_log, open_log.path, index)
    length = "no time: it plays 30 rows a second" if log.duration is None else f"{log.duration:.6g} s"
    widgets.note(
        ui, f"{log.format}; {len(log):,} rows, {length}.\nAxes: {log.axes_text}.\nRead as {log.read_as}."
    )
    for note in log.notes:
        widgets.note(ui, without_flags(note), warning=True)
    if log.skipped_lines:
        _skipped_lines_note(ui, log)
    _log_buttons(ui, page, open_log, index)


def _track_rows(ui: Ui, page: LogPage, open_log: OpenLog, path: Path, index: int) -> None:
    """Drop-downs of the file's tracks: the one shown, its reference, and one to compare it with."""
    log = open_log.log
    # Columns and a track both choose the rotation, so the newer choice replaces the older.
    overrides = replace(open_log.overrides, track=log.track, columns=())
    others = [name for name in log.tracks if name != log.track]
    references = _references(log, log.track)
    reference = next(
        (name for name in references if is_same_name(name, overrides.relative_to or "")), NOTHING
    )

    def read(slot: int, track: str, relative_to: str) -> None:
        page.expect(slot, path)
        is_relative = relative_to in _references(log, track)
        ui.open_file(
            path, "log", replace(overrides, track=track, relative_to=relative_to if is_relative else None)
        )

    tip = "Which of the file's rotations to show."
    if chosen := _track_combo(ui, "track", index, log.tracks, log.track, tip):
        read(index, chosen, reference)
    tip = "Show it in the frame of another track."
    if chosen := _track_combo(ui, "relative to", index, [NOTHING, *references], reference, tip):
        read(index, log.track, chosen)
    tip = "Open another of its tracks as the second log."
    if len(page.logs) == 1 and (
        chosen := _track_combo(ui, "compare with", index, [NOTHING, *others], NOTHING, tip)
    ):
        read(1, chosen, reference)


def _references(log: Log, track: str) -> list[str]:
    """The tracks that one can be shown relative to. A joint's must be of the same clip."""
    names_clips = log.is_clip and all("/" in name for name in log.tracks)
    prefix = track.partition("/")[0] + "/" if names_clips else ""
    return [name for name in log.tracks if name != track and name.startswith(prefix)]


def _track_combo(ui: Ui, label: str, index: int, names: Sequence[str], current: str, tip: str) -> str:
    """Draw a labelled drop-down, and give the name that was just chosen, or ""."""
    widgets.row_label(ui, label, LABEL_WIDTH)
    imgui.set_next_item_width(-1)
    chosen = names[widgets.combo(ui, f"{label} of log {index}", names, names.index(current), tip)]
    return "" if chosen == current else chosen


def _skipped_lines_note(ui: Ui, log: Log) -> None:
    count = "1 line was" if log.skipped_count == 1 else f"{log.skipped_count:,} lines were"
    first_line, first_reason = log.skipped_lines[0]
    widgets.note(ui, f"{count} skipped. On line {first_line}, {first_reason}.", warning=True)
    skipped_lines = log.skipped_lines[:MAX_SKIPPED_LINES_SHOWN]
    widgets.tooltip("\n".join(f"Line {line}: {reason}." for line, reason in skipped_lines))


def _log_buttons(ui: Ui, page: LogPage, open_log: OpenLog, index: int) -> None:
    path = open_log.path
    label = f"Read it another way…##again {index}"
    if (
        widgets.button(label, "Overrule what was guessed.", widgets.column_width(1), enabled=path is not None)
        and path
    ):
        with ui.reporting_errors():
            page.expect(index, path)
            ui.dialog = dialog_for(path, open_log.overrides)
    width = widgets.column_width(2)
    system = ui.state.system
    tip = f"As {system.title}'s quaternions, unit and with no sign flips."
    if widgets.button(f"Save as CSV…##write {index}", tip, width):

        def save(path: Path) -> None:
            save_log(open_log.log, path, system.component_order, system, continuous=True, repair=True)
            ui.notify(f"Saved {path.name}, on {system.title}'s axes. The file does not name them.")

        ui.file_request = FileRequest("Save the log", (".csv",), save, saving=True, name=f"{system.name}.csv")
    imgui.same_line()
    if widgets.button(
        f"Save as TUM…##tum {index}", f"A trajectory that evo reads, on {system.title}'s axes.", width
    ):

        def save_trajectory(path: Path) -> None:
            warnings = save_tum(open_log.log, path, system)
            ui.notify(" ".join([f"Saved {path.name}.", *warnings]), problem=bool(warnings))

        ui.file_request = FileRequest("Save the log", (".txt",), save_trajectory, saving=True, name="tum.txt")


def _health_section(ui: Ui, page: LogPage) -> None:
    """A button for each kind of fault in the first log, two to a row."""
    tip = "What is wrong with the log. Click one to go there."
    if not page.logs or not widgets.collapsing_section(ui, "health", "Health", tip, True):
        return
    health = page.logs[0].health
    fault_kinds = [kind for kind in FAULT_NAMES if len(health.fault_rows[kind])]
    for index, kind in enumerate(fault_kinds):
        column = index % 2
        if column:
            imgui.same_line()
        with using_colours(text=fault_colour(ui, kind)):
            label = f"{FAULT_NAMES[kind]}: {len(health.fault_rows[kind]):,}###next {kind}"
            if widgets.button(label, "Go to the next one.", widgets.column_width(2 - column)):
                page.go_to_next_fault(kind)

    sentences = []
    if not fault_kinds:
        sentences.append("No sign flips, gaps or jumps.")
    sentences.append(f"It is at most {health.max_norm_error:.1e} off unit.")
    if health.max_speed is not None:
        sentences.append(f"Its top speed is {degrees(health.max_speed):,.0f}°/s.")
    widgets.note(ui, " ".join(sentences))


def _current_rotation_row(ui: Ui, page: LogPage) -> None:
    if q := page.current_rotation():
        rotation_rows.quaternion_row(ui, "now", q, "The pose at the playhead. Ctrl+C copies it.")


def _display_section(ui: Ui, page: LogPage) -> None:
    if not page.logs or not widgets.collapsing_section(ui, "log view", "Show", "How it is drawn.", True):
        return
    page.unwrap = widgets.checkbox(
        "Unwrap angles at ±180°", "Let a steady turn plot as a straight line.", page.unwrap
    )
    page.first_person = widgets.checkbox(
        "Through its own eyes", "As a camera, with the horizon and roll meter.", page.first_person
    )
    if page.logs[0].log.positions is not None:
        page.follows_path = widgets.checkbox(
            "Move along its path", "Its positions, scaled to fit.", page.follows_path
        )


def _ask_how_to_read(ui: Ui, path: Path) -> None:
    ui.dialog = ImportDialog.for_file(path)


UI = PageUi(
    log_panel, log_bottom_panel, bottom_height=270, hints=recordings_hints, ask_how_to_read=_ask_how_to_read
)
