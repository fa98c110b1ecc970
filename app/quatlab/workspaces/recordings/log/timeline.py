"""The Log page's bottom panel: the playback bar, fault markers, and plots that share the playhead."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from imgui_bundle import ImVec2, imgui, implot

from quatlab.draw.palette import Colour
from quatlab.notation.numbers import format_trimmed
from quatlab.notation.systems import System
from quatlab.recordings import curves
from quatlab.recordings.comparing import Comparison
from quatlab.recordings.health import FAULT_NAMES
from quatlab.recordings.log import Log
from quatlab.rotation import Array
from quatlab.ui import plots, widgets
from quatlab.ui.context import Ui
from quatlab.ui.playback import playback_bar
from quatlab.ui.theme import packed_colour, using_font
from quatlab.workspaces.recordings.log.open_log import OpenLog
from quatlab.workspaces.recordings.log.page import CURVES, LogPage, TimeSpan

FAULTS_IN_COLOUR_ORDER = ("sign_flips", "gaps", "non_unit", "backwards", "jumps", "repeats")
BUCKETS = 240  # A plot shows only the extremes in each of this many slices of its span.
MARKER_BUCKETS = BUCKETS // 2
ZOOM_PER_SCROLL_STEP = 0.75
MAX_SCROLL_STEPS = 9
MIN_SPAN_SECONDS = 1e-6
# In points.
LEGEND_WIDTH = 92
MARKER_ROW_HEIGHT = 10
TIME_LABELS_HEIGHT = 16


class _Plot(NamedTuple):
    name: str
    times: Array
    values: Array  # A column for each line.
    line_colours: dict[str, Colour]  # By each line's label.


class _PlotArea(NamedTuple):
    """Where a plot's time axis is on the screen."""

    left: float
    width: float


class _Marker(NamedTuple):
    time: float
    kind: str


def fault_colour(ui: Ui, kind: str) -> Colour:
    """The colour of the markers and the button for a kind of fault."""
    return ui.palette.series_colour(FAULTS_IN_COLOUR_ORDER.index(kind))


def log_bottom_panel(ui: Ui, page: LogPage) -> None:
    """Draw the playback bar, and under it the markers and plots of the first log."""
    playback_bar(ui, page)
    if not page.logs:
        return
    all_plots = _plots(ui, page)
    markers_top = imgui.get_cursor_screen_pos().y
    imgui.dummy(ImVec2(1, ui.px(MARKER_ROW_HEIGHT)))
    height = (imgui.get_content_region_avail().y - ui.px(TIME_LABELS_HEIGHT)) / len(all_plots)
    imgui.push_style_var(imgui.StyleVar_.item_spacing, ImVec2(0, 0))
    area = None
    if implot.begin_aligned_plots("log"):
        for plot in all_plots:
            _draw_legend(ui, plot)
            area = _draw_plot(ui, page, plot, height, has_time_labels=plot is all_plots[-1]) or area
        implot.end_aligned_plots()
    imgui.pop_style_var()
    if area:
        _draw_markers(ui, page, markers_top, area)


def _plots(ui: Ui, page: LogPage) -> list[_Plot]:
    """The plots to draw, from top to bottom."""
    palette = ui.palette
    axis_colours = dict(zip("xyz", palette.axes, strict=True))
    line_colours = {
        "components": {"w": palette.text} | axis_colours,
        "angles": axis_colours,
        "speed": {"°/s": palette.series_colour(0)},
    }
    result = []
    for name in CURVES:
        unwrap = page.unwrap and name == "angles"
        times, values = _curve_envelope(page.logs[0].log, name, ui.state.system, unwrap, page.plot_span)
        result.append(_Plot(name, times, values, line_colours[name]))
    if comparison := page.comparison():
        times, values = _difference_envelope(comparison, page.plot_span)
        result.append(_Plot("apart", times, values, {"°": palette.series_colour(1)}))
    return result


@lru_cache(maxsize=8)
def _curve_envelope(log: Log, name: str, system: System, unwrap: bool, span: TimeSpan) -> tuple[Array, Array]:
    """The times and values to plot for one of CURVES."""
    return curves.envelope(log.playback_times, curves.plot_values(log, name, system, unwrap), span, BUCKETS)


@lru_cache(maxsize=2)
def _difference_envelope(comparison: Comparison, span: TimeSpan) -> tuple[Array, Array]:
    """The times and values to plot for the angle between two logs, in degrees."""
    times = comparison.pairs.times
    order = np.argsort(times, kind="stable")  # They are out of order if the first log's time goes backwards.
    times, angles = curves.envelope(times[order], comparison.angles[order, None], span, BUCKETS)
    return times, np.degrees(angles)


def _draw_legend(ui: Ui, plot: _Plot) -> None:
    """Draw a plot's title and the labels of its lines, and move the cursor to their right."""
    corner = imgui.get_cursor_screen_pos()
    draw_list = imgui.get_window_draw_list()
    title = "Euler angles" if plot.name == "angles" else plot.name
    with using_font(None, 14):
        draw_list.add_text(corner, packed_colour(ui.palette.muted), title)
        for index, (label, colour) in enumerate(plot.line_colours.items()):
            position = ImVec2(corner.x + ui.px(14 * index), corner.y + ui.px(15))
            draw_list.add_text(position, packed_colour(colour), label)
    imgui.set_cursor_screen_pos(ImVec2(corner.x + ui.px(LEGEND_WIDTH), corner.y))


def _draw_plot(ui: Ui, page: LogPage, plot: _Plot, height: float, has_time_labels: bool) -> _PlotArea | None:
    """Draw one plot, and give where it is; or None if it is not visible."""
    if has_time_labels:
        height += ui.px(TIME_LABELS_HEIGHT)
    with plots.plot(ui, f"{plot.name} plot", (-1, max(height, 1))) as is_visible:
        if not is_visible:
            return None
        implot.setup_axes("", "", 0 if has_time_labels else implot.AxisFlags_.no_tick_labels, 0)
        low = float(plot.values.min())
        high = float(plot.values.max())
        margin = max(0.15 * (high - low), 1e-3 * max(abs(high), 1))
        implot.setup_axes_limits(*page.plot_span, low - margin, high + margin, implot.Cond_.always)
        ticks = [low, high] if high - low > 2 * margin else [high]  # A flat line has room for one.
        implot.setup_axis_ticks(implot.ImAxis_.y1, ticks, [format_trimmed(tick, 2) for tick in ticks], False)
        for column, colour in enumerate(plot.line_colours.values()):
            plots.line(ui, f"##{column}", plot.times, plot.values[:, column], colour, 1.3)
        plots.vertical_line(ui, page.playhead.time, ui.palette.text)
        if implot.is_plot_hovered():
            _handle_mouse(page, implot.get_plot_mouse_pos().x)
        return _PlotArea(implot.get_plot_pos().x, implot.get_plot_size().x)


def _handle_mouse(page: LogPage, pointer_time: float) -> None:
    """A click or drag moves the playhead; the wheel zooms about the pointer."""
    if imgui.is_mouse_down(imgui.MouseButton_.left):
        page.seek(pointer_time)
    wheel = imgui.get_io().mouse_wheel
    if not wheel:
        return
    factor = ZOOM_PER_SCROLL_STEP ** min(max(wheel, -MAX_SCROLL_STEPS), MAX_SCROLL_STEPS)
    start = pointer_time + (page.plot_span.start - pointer_time) * factor
    end = pointer_time + (page.plot_span.end - pointer_time) * factor
    span = TimeSpan(max(start, 0.0), min(end, page.duration or 1.0))
    if span.length > MIN_SPAN_SECONDS:
        page.plot_span = span


@lru_cache(maxsize=2)
def _markers(open_log: OpenLog, span: TimeSpan) -> list[_Marker]:
    """The faults to mark within a span: no more than one of a kind in each bucket."""
    markers = []
    for kind in FAULTS_IN_COLOUR_ORDER:
        times = open_log.log.playback_times[open_log.health.fault_rows[kind]]
        times = times[(times >= span.start) & (times <= span.end)]
        buckets = ((times - span.start) / span.length * MARKER_BUCKETS).astype(int)
        _, first_in_bucket = np.unique(buckets, return_index=True)
        markers += [_Marker(float(time), kind) for time in times[first_in_bucket]]
    return markers


def _draw_markers(ui: Ui, page: LogPage, top: float, area: _PlotArea) -> None:
    """Draw a triangle over each fault. A click in their row goes to the nearest."""
    span = page.plot_span
    markers = _markers(page.logs[0], span)
    if not markers:
        return
    xs = [area.left + area.width * (marker.time - span.start) / span.length for marker in markers]
    draw_list = imgui.get_window_draw_list()
    half_width = ui.px(5)
    bottom = top + 2.4 * half_width
    colours = {kind: packed_colour(fault_colour(ui, kind)) for kind in FAULTS_IN_COLOUR_ORDER}
    for x, marker in zip(xs, markers, strict=True):
        draw_list.add_triangle_filled(
            ImVec2(x - half_width, top), ImVec2(x + half_width, top), ImVec2(x, bottom), colours[marker.kind]
        )

    imgui.set_cursor_screen_pos(ImVec2(area.left - half_width, top))
    clicked = imgui.invisible_button("##markers", ImVec2(max(area.width, 1) + 2 * half_width, 3 * half_width))
    if not imgui.is_item_hovered():
        return
    pointer_x = imgui.get_io().mouse_pos.x
    distances = [abs(x - pointer_x) for x in xs]
    nearest = markers[distances.index(min(distances))]
    widgets.tooltip(f"{FAULT_NAMES[nearest.kind].capitalize()}, at {nearest.time:.3f} s. Click to go there.")
    if clicked:
        page.seek(nearest.time)
