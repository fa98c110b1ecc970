"""The playback bar: play, pause and scrub."""

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.pages.base import Page
from quatlab.ui import widgets
from quatlab.ui.actions.view import VIEW
from quatlab.ui.context import Ui
from quatlab.ui.theme import packed_colour, using_colours, using_font

SPEEDS = (0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 10.0)
CONTROLS_WIDTH = 226  # In points: all that follows the timeline.
SNAP_DISTANCE = 4  # In points, from a mark on the timeline.


def playback_bar(ui: Ui, page: Page, segments: int = 0) -> None:
    """Draw the play button, the timeline, the time, the speed and Loop, in one row.

    With `segments`, the timeline is marked off in that many equal parts, and a drag snaps to the marks.
    """
    playhead = page.playhead
    duration = page.duration
    icon = icons.ICON_FA_PAUSE if playhead.playing else icons.ICON_FA_PLAY
    with using_colours(button=widgets.highlight_colour(ui)):
        if widgets.button(f"{icon}###play", "Play or pause (Space).", ui.px(44), enabled=duration > 0):
            VIEW["play"].run(ui)
    imgui.same_line()
    timeline_width = max(1.0, imgui.get_content_region_avail().x - ui.px(CONTROLS_WIDTH))
    _timeline(ui, page, timeline_width, segments)

    imgui.same_line()
    time = min(playhead.time, duration)
    decimals = 2 if duration < 1000 else 0
    with using_font(ui.fonts.mono):
        widgets.row_label(ui, f"{time:6.{decimals}f} s", width=76, colour=ui.palette.text)

    imgui.set_next_item_width(ui.px(76))
    names = [f"{speed:g}×" for speed in SPEEDS]
    speed_index = widgets.combo(ui, "speed", names, SPEEDS.index(playhead.speed), "How fast it plays.")
    playhead.speed = SPEEDS[speed_index]
    imgui.same_line()
    playhead.looping = widgets.checkbox("Loop", "Start again at the end.", playhead.looping)


def _timeline(ui: Ui, page: Page, width: float, segments: int) -> None:
    """Draw the bar with a knob at the playhead, and seek while it is dragged."""
    playhead = page.playhead
    duration = page.duration
    palette = ui.palette
    corner = imgui.get_cursor_screen_pos()
    knob_radius = ui.px(7)
    left = corner.x + knob_radius
    length = max(1.0, width - 2 * knob_radius)
    y = corner.y + imgui.get_frame_height() // 2

    imgui.invisible_button("##scrub", ImVec2(width, imgui.get_frame_height()))
    if imgui.is_item_active() and imgui.is_mouse_pos_valid():
        fraction = min(max((imgui.get_io().mouse_pos.x - left) / length, 0), 1)
        if segments:
            nearest_mark = round(fraction * segments)
            distance = abs(fraction * segments - nearest_mark) * length / segments
            if distance < ui.px(SNAP_DISTANCE):
                fraction = nearest_mark / segments
        playhead.seek(duration * fraction)
    widgets.tooltip("Drag to move through time.")

    draw_list = imgui.get_window_draw_list()
    progress = min(playhead.time / duration, 1) if duration else 0
    knob_x = left + length * progress
    radius = ui.px(2)
    for right, colour in ((left + length, palette.field), (knob_x, palette.accent)):
        draw_list.add_rect_filled(
            ImVec2(left, y - radius), ImVec2(right, y + radius), packed_colour(colour), radius
        )
    if segments:
        for mark in range(segments + 1):
            centre = ImVec2(left + length * mark / segments, y)
            draw_list.add_circle_filled(centre, ui.px(4), packed_colour(palette.muted))
    draw_list.add_circle_filled(ImVec2(knob_x, y), knob_radius, packed_colour(palette.text))
