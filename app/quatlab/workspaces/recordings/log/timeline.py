"""Under the view: the transport, the markers, and plots that share the playhead."""

from functools import lru_cache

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
from quatlab.workspaces.recordings.log.page import CURVES, LogPage, OpenLog

MARKED = ("sign_flips", "gaps", "non_unit", "backwards", "jumps", "repeats")  # In the order of their colours.
BUCKETS = 240
GUTTER = 92  # For a plot's name.
Span = tuple[float, float]


@lru_cache(maxsize=8)
def _thinned(log: Log, name: str, system: System, unwrap: bool, span: Span) -> tuple[Array, Array]:
    return curves.envelope(log.playback_times, curves.plot_values(log, name, system, unwrap), span, BUCKETS)


@lru_cache(maxsize=2)
def _apart(comparison: Comparison, span: Span) -> tuple[Array, Array]:
    times, angles = curves.envelope(comparison.times, comparison.angles[:, None], span, BUCKETS)
    return times, np.degrees(angles)


@lru_cache(maxsize=2)
def _markers(opened: OpenLog, span: Span) -> list[tuple[float, str]]:
    """No more than one of a kind to a bucket."""
    found = []
    for kind in MARKED:
        times = opened.log.playback_times[opened.health.fault_rows[kind]]
        times = times[(times >= span[0]) & (times <= span[1])]
        first = np.unique(
            ((times - span[0]) / (span[1] - span[0]) * BUCKETS / 2).astype(int), return_index=True
        )[1]
        found += [(float(time), kind) for time in times[first]]
    return found


def log_bottom_panel(ui: Ui, page: LogPage) -> None:
    system = ui.state.system
    palette = ui.palette
    playback_bar(ui, page)
    if not page.logs:
        return
    log, (x, y, z) = page.logs[0].log, palette.axes
    lines: dict[str, tuple[tuple[Array, Array], dict[str, Colour]]] = {}
    styles = (
        {"w": palette.text, "x": x, "y": y, "z": z},
        {"x": x, "y": y, "z": z},
        {"°/s": palette.series_colour(0)},
    )
    for name, colours in zip(CURVES, styles, strict=True):
        lines[name] = _thinned(log, name, system, page.unwrap and name == "angles", page.span), colours
    if comparison := page.comparison():
        lines["apart"] = _apart(comparison, page.span), {"°": palette.series_colour(1)}
    top = imgui.get_cursor_screen_pos()
    imgui.dummy(ImVec2(1, ui.px(10)))
    height = (imgui.get_content_region_avail().y - ui.px(16)) / len(lines)
    imgui.push_style_var(imgui.StyleVar_.item_spacing, ImVec2(0, 0))
    edges = None
    if implot.begin_aligned_plots("log"):
        for place, (name, (points, colours)) in enumerate(lines.items(), 1):
            last = place == len(lines)
            edges = _plot(ui, page, name, points, colours, height + ui.px(16) * last, last) or edges
        implot.end_aligned_plots()
    imgui.pop_style_var()
    if edges:
        _marker_row(ui, page, page.logs[0], top.y, *edges)


def _plot(
    ui: Ui,
    page: LogPage,
    name: str,
    points: tuple[Array, Array],
    colours: dict[str, Colour],
    height: float,
    last: bool,
) -> Span | None:
    """Gives where its left edge is, and its width."""
    (times, values) = points
    corner = imgui.get_cursor_screen_pos()
    with using_font(None, 14):
        pen = imgui.get_window_draw_list()
        pen.add_text(corner, packed_colour(ui.palette.muted), "Euler angles" if name == "angles" else name)
        for place, (letter, colour) in enumerate(colours.items()):
            pen.add_text(
                ImVec2(corner.x + ui.px(14 * place), corner.y + ui.px(15)), packed_colour(colour), letter
            )
    imgui.set_cursor_screen_pos(ImVec2(corner.x + ui.px(GUTTER), corner.y))
    with plots.plot(ui, name, (-1, max(height, 1))) as shown:
        if not shown:
            return None
        implot.setup_axes("", "", 0 if last else implot.AxisFlags_.no_tick_labels, 0)
        low, high = float(values.min()), float(values.max())
        margin = max(0.15 * (high - low), 1e-3 * max(abs(high), 1))
        implot.setup_axes_limits(*page.span, low - margin, high + margin, implot.Cond_.always)
        ticks = [low, high] if high - low > 2 * margin else [high]  # A flat line has room for one.
        implot.setup_axis_ticks(implot.ImAxis_.y1, ticks, [format_trimmed(tick, 2) for tick in ticks], False)
        for column, colour in enumerate(colours.values()):
            plots.line(ui, f"##{column}", times, values[:, column], colour, 1.3)
        plots.vertical_line(ui, page.playhead.time, ui.palette.text)
        if implot.is_plot_hovered():
            _handle(ui, page, implot.get_plot_mouse_pos().x)
        return implot.get_plot_pos().x, implot.get_plot_size().x


def _handle(ui: Ui, page: LogPage, time: float) -> None:
    """A click or drag moves the playhead; the wheel zooms about the pointer."""
    wheel = imgui.get_io().mouse_wheel
    if imgui.is_mouse_down(imgui.MouseButton_.left):
        page.seek(time)
    low, high = (time + (end - time) * 0.75 ** min(max(wheel, -9), 9) for end in page.span)
    low, high = max(low, 0.0), min(high, page.duration or 1.0)
    if wheel and high - low > 1e-6:
        page.span = low, high


def _marker_row(ui: Ui, page: LogPage, opened: OpenLog, top: float, left: float, width: float) -> None:
    pen = imgui.get_window_draw_list()
    half = ui.px(5)
    placed = [
        (left + width * (time - page.span[0]) / (page.span[1] - page.span[0]), time, kind)
        for time, kind in _markers(opened, page.span)
    ]
    for x, _, kind in placed:
        colour = packed_colour(ui.palette.series_colour(MARKED.index(kind)))
        pen.add_triangle_filled(
            ImVec2(x - half, top), ImVec2(x + half, top), ImVec2(x, top + 2.4 * half), colour
        )
    if placed:
        imgui.set_cursor_screen_pos(ImVec2(left - half, top))
        clicked = imgui.invisible_button("##markers", ImVec2(max(width, 1) + 2 * half, 3 * half))
        _, time, kind = min(placed, key=lambda marker: abs(marker[0] - imgui.get_io().mouse_pos.x))
        widgets.tooltip(f"{FAULT_NAMES[kind].capitalize()}, at {time:.3f} s. Click to go there.")
        if clicked:
            page.seek(time)
