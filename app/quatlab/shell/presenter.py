"""Drawing the presenter's tools: the pointer, the pen's lines and the blank screen."""

from imgui_bundle import ImVec2, imgui

from quatlab.draw.palette import faded, rgb
from quatlab.ui import overlays
from quatlab.ui.context import Rect, Ui
from quatlab.ui.theme import packed_colour

INK = rgb("ff3b30")
BLACK = rgb("000000")
# These are in points.
PEN_WIDTH = 4
LASER_RINGS = ((18, 0.18), (12, 0.35), (7, 1.0))  # Each one's radius and opacity.


def presenter_tools(ui: Ui) -> None:
    """Draw those that are in use, over everything else."""
    presenter = ui.presenter
    if not ui.state.presenting:
        presenter.tool = ""
        presenter.is_blank = False
    elif presenter.is_blank:
        _blank_screen(ui)
    else:
        if presenter.tool == "pen":
            _follow_pen(ui)
        elif presenter.tool == "laser" and imgui.is_mouse_pos_valid():
            _draw_laser(ui)
        _draw_ink(ui)


def _blank_screen(ui: Ui) -> None:
    size = imgui.get_main_viewport().size
    imgui.get_foreground_draw_list().add_rect_filled(ImVec2(0, 0), size, packed_colour(BLACK))
    imgui.set_mouse_cursor(imgui.MouseCursor_.none)
    imgui.set_next_window_focus()
    with overlays.window_over(Rect(0, 0, size.x, size.y), "Blank"):
        if imgui.invisible_button("##blank screen", size):
            ui.presenter.is_blank = False


def _follow_pen(ui: Ui) -> None:
    """Take the mouse from the view, and add to the ink while its button is down."""
    view = ui.view
    if not imgui.is_popup_open("", imgui.PopupFlags_.any_popup) and imgui.is_mouse_released(0):
        imgui.set_next_window_focus()  # A window that opened over the view would take the mouse.
    with overlays.window_over(view, "Pen"):
        imgui.invisible_button("##pen area", ImVec2(max(view.width, 1), max(view.height, 1)))
        if not imgui.is_mouse_pos_valid():
            return
        mouse = imgui.get_mouse_pos()
        if imgui.is_item_hovered():
            imgui.set_mouse_cursor(imgui.MouseCursor_.none)
            imgui.get_foreground_draw_list().add_circle_filled(mouse, ui.px(PEN_WIDTH), packed_colour(INK))
        if imgui.is_item_active():
            point = (mouse.x - view.x) / ui.scale, (mouse.y - view.y) / ui.scale
            if imgui.is_item_activated() or not ui.ink:
                ui.ink.append([point])
            elif point != ui.ink[-1][-1]:
                ui.ink[-1].append(point)


def _draw_ink(ui: Ui) -> None:
    view = ui.view
    draw_list = imgui.get_background_draw_list()
    colour = packed_colour(INK)
    draw_list.push_clip_rect(ImVec2(view.x, view.y), ImVec2(view.x + view.width, view.y + view.height))
    for stroke in ui.ink:
        points = [ImVec2(view.x + x * ui.scale, view.y + y * ui.scale) for x, y in stroke]
        for end in (points[0], points[-1]):
            draw_list.add_circle_filled(end, ui.px(PEN_WIDTH) / 2, colour)
        draw_list.add_polyline(list(points), colour, thickness=ui.px(PEN_WIDTH), flags=0)
    draw_list.pop_clip_rect()


def _draw_laser(ui: Ui) -> None:
    imgui.set_mouse_cursor(imgui.MouseCursor_.none)
    for radius, opacity in LASER_RINGS:
        colour = packed_colour(faded(INK, opacity))
        imgui.get_foreground_draw_list().add_circle_filled(imgui.get_mouse_pos(), ui.px(radius), colour)
