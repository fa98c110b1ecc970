"""Play, pause and scrub."""

from imgui_bundle import ImVec2, imgui
from imgui_bundle import icons_fontawesome_6 as icons

from quatlab.pages.base import Page
from quatlab.ui import widgets
from quatlab.ui.actions.view import VIEW
from quatlab.ui.context import Ui
from quatlab.ui.theme import packed_colour, using_colours, using_font

SPEEDS = (0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 10.0)


def playback_bar(ui: Ui, page: Page, stops: int = 0) -> None:
    """One row. With `stops`, the track is marked off in that many parts."""
    playhead, duration = page.playhead, page.duration
    icon = icons.ICON_FA_PAUSE if playhead.playing else icons.ICON_FA_PLAY
    with using_colours(button=widgets.highlight_colour(ui)):
        if widgets.button(f"{icon}###play", "Play or pause (Space).", ui.px(44), duration > 0):
            VIEW["play"].run(ui)
    imgui.same_line()
    _track(ui, page, max(1.0, imgui.get_content_region_avail().x - ui.px(226)), stops)
    imgui.same_line()
    with using_font(ui.fonts.mono):
        widgets.row_label(
            ui, f"{min(playhead.time, duration):6.{2 if duration < 1000 else 0}f} s", 76, ui.palette.text
        )
    imgui.set_next_item_width(ui.px(76))
    names = [f"{speed:g}×" for speed in SPEEDS]
    playhead.speed = SPEEDS[
        widgets.combo(ui, "speed", names, SPEEDS.index(playhead.speed), "How fast it plays.")
    ]
    imgui.same_line()
    playhead.looping = widgets.checkbox("Loop", "Start again at the end.", playhead.looping)


def _track(ui: Ui, page: Page, width: float, stops: int) -> None:
    playhead, duration, palette = page.playhead, page.duration, ui.palette
    corner, pen, knob = imgui.get_cursor_screen_pos(), imgui.get_window_draw_list(), ui.px(7)
    imgui.invisible_button("##scrub", ImVec2(width, imgui.get_frame_height()))
    left, span, y = corner.x + knob, max(1.0, width - 2 * knob), corner.y + imgui.get_frame_height() // 2
    if imgui.is_item_active() and imgui.is_mouse_pos_valid():
        share = min(max((imgui.get_io().mouse_pos.x - left) / span, 0), 1)
        near_stop = stops and abs(share * stops - round(share * stops)) * span / stops < ui.px(4)
        playhead.seek(duration * (round(share * stops) / stops if near_stop else share))
    widgets.tooltip("Drag to move through time.")
    x = left + span * (min(playhead.time / duration, 1) if duration else 0)
    for end, colour in ((left + span, palette.field), (x, palette.accent)):
        pen.add_rect_filled(
            ImVec2(left, y - ui.px(2)), ImVec2(end, y + ui.px(2)), packed_colour(colour), ui.px(2)
        )
    for stop in range(stops + bool(stops)):
        pen.add_circle_filled(ImVec2(left + span * stop / stops, y), ui.px(4), packed_colour(palette.muted))
    pen.add_circle_filled(ImVec2(x, y), knob, packed_colour(palette.text))
