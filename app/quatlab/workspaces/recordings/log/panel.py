"""The open logs: how each was read, its health, and how two compare."""

from functools import partial
from importlib import resources
from math import degrees
from pathlib import Path

import numpy as np
from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui

from quatlab.formats.logs.writing import save_log
from quatlab.recordings.comparing import FIT_SIDES, start_delay
from quatlab.recordings.health import FAULT_NAMES
from quatlab.ui import rotation_rows, widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.opening import ask_to_open
from quatlab.ui.page_ui import PageUi
from quatlab.ui.theme import using_colours
from quatlab.workspaces.recordings.hints import recordings_hints
from quatlab.workspaces.recordings.log.import_dialog import ImportDialog
from quatlab.workspaces.recordings.log.page import LogPage
from quatlab.workspaces.recordings.log.timeline import MARKED, log_bottom_panel

FITS = (
    ("nothing", "Compare them as they are."),
    ("body's side", "Fit first = second * r, as for a sensor that is mounted turned."),
    ("world's side", "Fit first = r * second, as for worlds that differ."),
)
FORMATS = (
    "quatlab reads CSV, TSV and text with quaternions, Euler angles or matrices: "
    "TUM, EuRoC, KITTI, COLMAP, PX4, ROS, "
    "x-IMU, Xsens, OptiTrack, phone apps, serial lines, and others by their columns' names."
)


def log_panel(ui: Ui, page: LogPage) -> None:
    if len(page.logs) < 2:
        label = "Open a second log, to compare…" if page.logs else "Open a log…"
        if widgets.toggle_button(
            ui,
            f"{label}###open log",
            "Or drop the file on the window.",
            not page.logs,
            widgets.column_width(1),
        ):
            ask_to_open(ui)
    if not page.logs:
        widgets.note(ui, FORMATS)
        if widgets.button("Open an example", "A made-up flight, with some faults.", widgets.column_width(1)):
            ui.open_file(Path(str(resources.files("quatlab.assets") / "logs" / "flight.csv")))
        return
    widgets.scrolling_sections(
        ui, page, [partial(_about, index=0), _health, _now, partial(_about, index=1), _comparison, _shown]
    )


def _about(ui: Ui, page: LogPage, index: int) -> None:
    if index >= len(page.logs):
        return
    opened, log = page.logs[index], page.logs[index].log
    imgui.separator()
    if widgets.icon_button(ui, icons.ICON_FA_XMARK, f"close log {index}", "Close this log."):
        del page.logs[index]
        page.rewind()
    imgui.same_line()
    widgets.text(log.name, ui.palette.series_colour(index), wrap=True)
    length = "no time: it plays 30 rows a second" if log.duration is None else f"{log.duration:.6g} s"
    widgets.note(
        ui, f"{log.format}, {log.system.title} axes; {len(log):,} rows, {length}.\nRead as {log.read_as}."
    )
    for note in log.notes:
        widgets.note(ui, note.partition("; --")[0].partition("; or give")[0].rstrip(".") + ".", warning=True)
    if log.skipped_count:
        line, reason = log.skipped_lines[0]
        widgets.note(
            ui,
            f"{log.skipped_count:,} line{'s were' if log.skipped_count > 1 else ' was'} skipped. "
            f"On line {line}, {reason}.",
            warning=True,
        )
        widgets.tooltip("\n".join(f"Line {line}: {reason}." for line, reason in log.skipped_lines[:20]))
    width = widgets.column_width(2)
    if (
        widgets.button(
            f"Read it another way…##again {index}", "Overrule what was guessed.", width, bool(opened.path)
        )
        and opened.path
    ):
        with ui.reporting_errors():
            ui.dialog = ImportDialog.of(opened.path, opened.overrides)
    imgui.same_line()
    system = ui.state.system
    if widgets.button(
        f"Save as CSV…##write {index}",
        f"As {system.title}'s quaternions, unit and with no sign flips.",
        width,
    ):
        write = partial(
            save_log, log, form=system.component_order, system=system, continuous=True, repair=True
        )
        ui.file_request = FileRequest("Save the log", (".csv",), write, True, f"{system.name}.csv")


def _health(ui: Ui, page: LogPage) -> None:
    if not page.logs or not widgets.collapsing_section(
        ui, "health", "Health", "What is wrong with the log. Click one to go there.", True
    ):
        return
    health = page.logs[0].health
    found = [kind for kind in FAULT_NAMES if len(health.fault_rows[kind])]
    for place, kind in enumerate(found):
        if place % 2:
            imgui.same_line()
        with using_colours(text=ui.palette.series_colour(MARKED.index(kind))):
            label = f"{FAULT_NAMES[kind]}: {len(health.fault_rows[kind]):,}###next {kind}"
            if widgets.button(label, "Go to the next one.", widgets.column_width(2 - place % 2)):
                page.go_to_next(kind)
    speed = "" if health.max_speed is None else f" Its top speed is {degrees(health.max_speed):,.0f}°/s."
    widgets.note(
        ui,
        f"{'No sign flips, gaps or jumps. ' * (not found)}It is at most "
        f"{health.max_norm_error:.1e} off unit.{speed}",
    )


def _now(ui: Ui, page: LogPage) -> None:
    if q := page.current_rotation():
        rotation_rows.quaternion_row(ui, "now", q, "The pose at the playhead. Ctrl+C copies it.")


def _comparison(ui: Ui, page: LogPage) -> None:
    if len(page.logs) < 2:
        return
    widgets.row_label(ui, "fit on", 58)
    page.fit_side = FIT_SIDES[widgets.radio_buttons(ui, FITS, FIT_SIDES.index(page.fit_side))]
    first, second = (each.log for each in page.logs)
    if comparison := page.comparison():
        if page.fit_side != "none":
            offset = first.system.to_world.rotation(comparison.offset)
            rotation_rows.quaternion_row(ui, "offset", offset, "The constant rotation, r.")
            widgets.note(ui, f"r is {rotation_rows.axis_angle_text(ui, offset)}.")
        angles = np.degrees(comparison.angles)
        aligned = "their own time stamps" if start_delay(first, second) is not None else "their first rows"
        widgets.note(
            ui,
            f"{angles.mean():.2f}° remains on average, and {angles.max():.2f}° at most. "
            f"They are lined up by {aligned}.",
        )


def _shown(ui: Ui, page: LogPage) -> None:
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
    ui.dialog = ImportDialog.of(path)


UI = PageUi(
    log_panel, log_bottom_panel, bottom_height=270, hints=recordings_hints, ask_how_to_read=_ask_how_to_read
)
