"""The help popup, which lists every mouse and key control of the open page."""

from imgui_bundle import ImVec2, imgui

from quatlab.ui import widgets
from quatlab.ui.actions.action import Action, key_text
from quatlab.ui.bindings import flying_key_help
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_font
from quatlab.workspaces.table import PAGES

Rows = list[tuple[str, str]]  # Each is a control and its effect.
TITLE = "Mouse and keys"
CLOSING_KEYS = (imgui.Key.escape, imgui.Key.f1, imgui.Key.h)
OBJECT_CONTROLS = {
    "Click a model": "Select",
    "Drag a model": "Turn",
    "Shift-drag a model": "Move",
    "Ctrl-drag a ring": "Snap",
    "Esc while dragging": "Cancel",
}
ORBIT_CONTROLS = {
    "Drag the sky": "Orbit",
    "Shift-drag, right-drag": "Pan",
    "Scroll": "Zoom",
    "Shift-scroll": "Pan",
    "Click the triad": "Look along an axis",
}
NUMBER_CONTROLS = {
    "Drag": "Change",
    "Shift-drag": "Change finely",
    "Click": "Type: 0.5, pi/2, sqrt(2)/2",
    "Tab, Shift+Tab": "Next, previous",
    "Right-click": "Copy",
}


def help_overlay(ui: Ui, actions: dict[str, Action]) -> None:
    """Open the popup if that was requested, and draw it while it is open."""
    if ui.consume_request("help"):
        imgui.open_popup(TITLE)
    viewport = imgui.get_main_viewport()
    imgui.set_next_window_pos(viewport.get_center(), imgui.Cond_.always, ImVec2(0.5, 0.5))
    imgui.set_next_window_size_constraints(ImVec2(0, 0), ImVec2(viewport.size.x - 8, viewport.size.y - 8))
    flags = (
        imgui.WindowFlags_.always_auto_resize
        | imgui.WindowFlags_.no_move
        | imgui.WindowFlags_.no_saved_settings
        | imgui.WindowFlags_.horizontal_scrollbar
    )
    is_open, _ = imgui.begin_popup_modal(TITLE, True, flags)
    if not is_open:
        return
    for index, tables in enumerate(_columns(ui, actions)):
        if index:
            imgui.same_line(0, ui.px(30))
        _draw_column(ui, tables)
    pressed_closing_key = any(imgui.is_key_pressed(key, False) for key in CLOSING_KEYS)
    clicked_outside = imgui.is_mouse_clicked(imgui.MouseButton_.left) and not imgui.is_window_hovered()
    if (pressed_closing_key or clicked_outside) and not imgui.is_window_appearing():
        imgui.close_current_popup()
    imgui.end_popup()


def _columns(ui: Ui, actions: dict[str, Action]) -> list[dict[str, Rows]]:
    """For each column of the popup, its tables by their headings."""
    key_rows = [
        (action.shortcut, action.label) for action in actions.values() if action.keys and action.applies(ui)
    ]
    flying_rows = flying_key_help(ui)
    # The last two columns end level. The second heading and the gap above it count as two rows.
    split = (len(key_rows) + len(flying_rows) + 2) // 2
    return [
        {"In the view": _mouse_rows(ui), "On a number": list(NUMBER_CONTROLS.items())},
        {"Keys": key_rows[:split]},
        {"More keys": key_rows[split:], "Flying": flying_rows},
    ]


def _mouse_rows(ui: Ui) -> Rows:
    """What the mouse does in the open page's 3D view."""
    rows: dict[str, str] = {}
    if ui.page.has_objects:
        rows |= OBJECT_CONTROLS
    if ui.page.has_orbit_camera:
        rows |= ORBIT_CONTROLS
    rows |= PAGES[ui.pages.page_name].load_ui().mouse_help
    return list(rows.items())


def _draw_column(ui: Ui, tables: dict[str, Rows]) -> None:
    """Draw tables one above another, leaving out those with no rows."""
    tables = {heading: rows for heading, rows in tables.items() if rows}
    controls = [control for rows in tables.values() for control, _ in rows]
    control_width = max(imgui.calc_text_size(key_text(control)).x for control in controls)
    imgui.begin_group()
    for index, (heading, rows) in enumerate(tables.items()):
        if index:
            imgui.new_line()
        with using_font(ui.fonts.bold):
            widgets.text(heading, ui.palette.accent)
        for control, effect in rows:
            widgets.text(key_text(control), ui.palette.text)
            imgui.same_line(control_width + ui.px(16))
            widgets.text(effect, ui.palette.muted)
    imgui.end_group()
