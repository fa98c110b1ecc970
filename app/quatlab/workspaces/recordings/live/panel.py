"""A live stream: its state, pausing it, its zero, and recording it."""

import numpy as np
from imgui_bundle import imgui

from quatlab.formats.logs.layout import LogOverrides
from quatlab.formats.logs.serial_ports import open_serial_port
from quatlab.rotation import Quaternion
from quatlab.ui import rotation_rows, widgets
from quatlab.ui.context import FileRequest, Ui
from quatlab.ui.page_ui import PageUi
from quatlab.ui.plots import small_plot
from quatlab.workspaces.recordings.hints import recordings_hints
from quatlab.workspaces.recordings.live.page import LivePage

BAUDS = (9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600)
PLOTTED_SECONDS = 8


def live_panel(ui: Ui, page: LivePage) -> None:
    stream = page.stream
    if stream is None or stream.ended:
        if stream:
            widgets.note(ui, stream.ended, warning=True)
        _connect(ui, page)
    if stream is None:
        return
    if page.decoder.read_as:
        widgets.note(ui, f"Read as {page.decoder.read_as}, on {page.system.title}'s axes.")
    for warning in filter(None, [page.decoder.guess, page.decoder.problem]):
        widgets.note(ui, warning, warning=True)
    widgets.note(
        ui,
        f"{page.rate:,.1f} a second. {page.decoder.skipped:,} lines could not be read, "
        f"and {stream.dropped:,} came too fast or were too long.",
    )
    if q := page.current_rotation():
        rotation_rows.quaternion_row(ui, "live", q, "The latest rotation, from the zero.")
    width = widgets.column_width(2)
    page.paused ^= widgets.toggle_button(
        ui, "Pause", "Hold the picture. A recording goes on.", page.paused, width
    )
    imgui.same_line()
    if widgets.toggle_button(
        ui,
        "Stop recording###record" if page.recording else "Record…###record",
        "Write each rotation to a CSV file, as it came.",
        bool(page.recording),
        width,
    ):
        if page.recording:
            page.stop_recording()
        else:
            ui.file_request = FileRequest("Record the stream", (".csv",), page.record, True, "recording.csv")
    if (
        widgets.button(
            "Take this as zero", "Show each rotation from where the sensor is now.", width, bool(page.latest)
        )
        and page.latest
    ):
        page.zero = page.latest
    imgui.same_line()
    if widgets.button(
        "Forget the zero", "Show the rotations as they come.", width, page.zero != Quaternion.identity()
    ):
        page.zero = Quaternion.identity()


def _connect(ui: Ui, page: LivePage) -> None:
    widgets.note(
        ui, "To follow a program, start quatlab as “program | quatlab -”. Or connect to a serial port:"
    )
    imgui.set_next_item_width(ui.px(190))
    _, page.port = imgui.input_text_with_hint("##port", "/dev/ttyUSB0 or COM3", page.port)
    widgets.tooltip("The port's name.")
    imgui.same_line()
    imgui.set_next_item_width(ui.px(96))
    page.baud = BAUDS[
        widgets.combo(ui, "baud", list(map(str, BAUDS)), BAUDS.index(page.baud), "Its speed, in baud.")
    ]
    imgui.same_line()
    if widgets.button("Connect", "Follow that port.", widgets.column_width(1), bool(page.port.strip())):
        with ui.reporting_errors():
            page.follow(open_serial_port(page.port.strip(), page.baud), LogOverrides())


def live_bottom_panel(ui: Ui, page: LivePage) -> None:
    table = np.array(page.history or [(0.0, 1, 0, 0, 0)])
    lines = [
        (table[:, 0], values, colour)
        for values, colour in zip(table[:, 1:].T, (ui.palette.text, *ui.palette.axes), strict=True)
    ]
    small_plot(
        ui,
        "live",
        "w, x, y and z, as they come",
        lines,
        (table[-1, 0] - PLOTTED_SECONDS, table[-1, 0]),
        1,
        widgets.column_width(1),
    )


UI = PageUi(live_panel, live_bottom_panel, bottom_height=140, hints=recordings_hints)
