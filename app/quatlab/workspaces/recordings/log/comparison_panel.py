"""The Log panel's section on how two logs differ."""

from dataclasses import replace
from functools import partial

from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.formats.logs.writing import save_errors
from quatlab.notation.systems import DEFAULT_SYSTEM
from quatlab.recordings.comparing import Comparison, axes_warning
from quatlab.recordings.fitting import FITS
from quatlab.ui import rotation_rows, widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.workspaces.recordings.log.open_log import OpenLog, without_flags
from quatlab.workspaces.recordings.log.page import LogPage

FIT_OPTIONS = (  # In the order of FITS.
    ("nothing", "Compare them as they are."),
    ("body", "Fit first = second * body, as for a sensor that is mounted turned."),
    ("world", "Fit first = world * second, as for worlds that differ."),
    ("both", "Fit first = world * second * body, as for two separate trackers."),
)
LABEL_WIDTH = 58


def axes_warning_section(ui: Ui, page: LogPage) -> None:
    """Above all else: a warning that two logs' axes differ by assumption, and a button to make them one."""
    if len(page.logs) < 2:
        return
    first, second = page.logs
    warning = axes_warning(first.log, second.log)
    if not warning:
        return
    widgets.text(f"{icons.ICON_FA_TRIANGLE_EXCLAMATION}  {warning}", ui.palette.warning, wrap=True)
    other, assumed = sorted(page.logs, key=_axes_doubt)
    choices = {other.log.system: f"Read both on {other.log.system.title}'s axes###same axes"}
    in_use = ui.state.system
    if in_use not in (other.log.system, assumed.log.system):  # As for a log that was just saved for it.
        which = "first" if assumed is first else "second"
        choices[in_use] = f"Read the {which} on {in_use.title}'s axes###axes in use"
    tip = f"Read {assumed.log.name} again, as if it had said so."
    for system, label in choices.items():
        is_pressed = widgets.button(label, tip, widgets.column_width(1), enabled=assumed.path is not None)
        if is_pressed and assumed.path:
            page.expect(page.logs.index(assumed), assumed.path)
            ui.open_file(assumed.path, "log", replace(assumed.overrides, system=system))


def _axes_doubt(open_log: OpenLog) -> tuple[bool, bool]:
    """How little a log shows of its axes. The default ones are assumed when nothing hints at others."""
    is_assumed = open_log.log.axes_source == "assumed"
    return is_assumed, is_assumed and open_log.log.system == DEFAULT_SYSTEM


def comparison_section(ui: Ui, page: LogPage) -> None:
    """The choice of fit, the difference that remains, and what was fitted."""
    tip = "The angle between the two logs."
    if len(page.logs) < 2 or not widgets.collapsing_section(ui, "comparison", "Comparison", tip, True):
        return
    widgets.row_label(ui, "fit on", LABEL_WIDTH)
    page.fit_side = FITS[widgets.radio_buttons(ui, FIT_OPTIONS, FITS.index(page.fit_side))]
    tip = "Shift the second log in time, to where the two motions match best."
    page.sync = widgets.checkbox("Find the clock offset", tip, page.sync)
    comparison = page.comparison()
    if comparison is None:
        widgets.note(ui, page.comparison_problem(), warning=True)
        return
    summary = "RMSE {:.2f}°, mean {:.2f}°, median {:.2f}°, max {:.2f}°".format(*comparison.figures)
    widgets.text(summary, ui.palette.text, wrap=True)
    for note in comparison.notes:
        widgets.note(ui, without_flags(note), warning=True)
    _fitted_rows(ui, comparison)
    if page.sync or comparison.pairs.offset:
        widgets.text(
            f"Added to the second log's times: {comparison.pairs.offset:+.4f} s", ui.palette.text, wrap=True
        )
    widgets.note(ui, f"Pairs: {len(comparison.angles):,}. {comparison.pairs.method}")
    if widgets.button("Save the errors…", "Each pair's time and angle, as CSV.", widgets.column_width(1)):
        save = partial(save_errors, comparison)
        ui.file_request = FileRequest("Save the errors", (".csv",), save, saving=True, name="errors.csv")


def _fitted_rows(ui: Ui, comparison: Comparison) -> None:
    for side, q in (("world", comparison.world), ("body", comparison.body)):
        if comparison.sides in (side, "both"):
            in_world = comparison.first.system.to_world.rotation(q)
            widgets.note(ui, f"On the {side}'s side, {rotation_rows.axis_angle_text(ui, in_world)}:")
            rotation_rows.quaternion_row(ui, side, in_world, f"The constant rotation on the {side}'s side.")
