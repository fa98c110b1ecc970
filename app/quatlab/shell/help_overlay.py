"""Every control on one page."""

from imgui_bundle import ImVec2, imgui

from quatlab.ui import widgets
from quatlab.ui.actions.action import Action, key_text
from quatlab.ui.bindings import flying_keys
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_font
from quatlab.workspaces.table import PAGES

Rows = list[tuple[str, str]]
TITLE = "Mouse and keys"
ON_OBJECTS = {
    "Click a model": "Select",
    "Drag a model": "Turn",
    "Shift-drag a model": "Move",
    "Ctrl-drag a ring": "Snap",
    "Esc while dragging": "Cancel",
}
ORBITING = {
    "Drag the sky": "Orbit",
    "Shift-drag, right-drag": "Pan",
    "Scroll": "Zoom",
    "Shift-scroll": "Pan",
    "Click the triad": "Look along an axis",
}
NUMBERS = {
    "Drag": "Change",
    "Shift-drag": "Change finely",
    "Click": "Type: 0.5, pi/2, sqrt(2)/2",
    "Tab, Shift+Tab": "Next, previous",
    "Right-click": "Copy",
}


def help_overlay(ui: Ui, actions: dict[str, Action]) -> None:
    if ui.consume_request("help"):
        imgui.open_popup(TITLE)
    viewport = imgui.get_main_viewport()
    imgui.set_next_window_pos(viewport.get_center(), imgui.Cond_.always, ImVec2(0.5, 0.5))
    imgui.set_next_window_size_constraints(ImVec2(0, 0), ImVec2(viewport.size.x - 8, viewport.size.y - 8))
    flags = (
        imgui.WindowFlags_.always_auto_resize
        | imgui.WindowFlags_.no_move
        | imgui.WindowFlags_.no_saved_settings
    )
    if not imgui.begin_popup_modal(TITLE, True, flags | imgui.WindowFlags_.horizontal_scrollbar)[0]:
        return
    keys = [
        (action.shortcut, action.label) for action in actions.values() if action.keys and action.applies(ui)
    ]
    flying = flying_keys(ui)
    middle = (len(keys) + len(flying) + 2) // 2  # So that the last two columns end level.
    columns: tuple[dict[str, Rows], ...] = (
        {"In the view": _pointer(ui), "On a number": list(NUMBERS.items())},
        {"Keys": keys[:middle]},
        {"More keys": keys[middle:], "Flying": flying},
    )
    for index, column in enumerate(columns):
        if index:
            imgui.same_line(0, ui.px(30))
        _column(ui, column)
    closing = any(imgui.is_key_pressed(key, False) for key in (imgui.Key.escape, imgui.Key.f1, imgui.Key.h))
    outside = imgui.is_mouse_clicked(imgui.MouseButton_.left) and not imgui.is_window_hovered()
    if (closing or outside) and not imgui.is_window_appearing():
        imgui.close_current_popup()
    imgui.end_popup()


def _pointer(ui: Ui) -> Rows:
    rows: dict[str, str] = {}
    if ui.page.has_objects:
        rows |= ON_OBJECTS
    if ui.page.has_orbit_camera:
        rows |= ORBITING
    rows |= PAGES[ui.pages.page_name].load_ui().mouse_help
    return list(rows.items())


def _column(ui: Ui, tables: dict[str, Rows]) -> None:
    widest = max(imgui.calc_text_size(key_text(control)).x for rows in tables.values() for control, _ in rows)
    imgui.begin_group()
    for index, (heading, rows) in enumerate(table for table in tables.items() if table[1]):
        if index:
            imgui.new_line()
        with using_font(ui.fonts.bold):
            widgets.text(heading, ui.palette.accent)
        for control, effect in rows:
            widgets.text(key_text(control), ui.palette.text)
            imgui.same_line(widest + ui.px(16))
            widgets.text(effect, ui.palette.muted)
    imgui.end_group()
