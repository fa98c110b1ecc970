"""The line of hints along the bottom."""

from imgui_bundle import ImVec2, imgui

from quatlab.ui import widgets
from quatlab.ui.actions import key_text
from quatlab.ui.bindings import flying_keys
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_colours, using_font

VIEW_HINTS = ("Drag sky: orbit", "Scroll: zoom", "Shift-drag: pan", "F: FPS mode", "F1: help")
RING_HINTS = ("Drag a ring: turn about it", "Ctrl: snap", *VIEW_HINTS)
HINTS = {
    "turn": ("Drag model: turn", *VIEW_HINTS),
    "move": ("Drag model: move", *VIEW_HINTS),
    "world": RING_HINTS,
    "local": RING_HINTS,
}


def status_bar(ui: Ui) -> None:
    imgui.push_style_var(imgui.StyleVar_.window_padding, ImVec2(ui.px(12), ui.px(5)))
    flags = (
        imgui.WindowFlags_.no_scrollbar | imgui.WindowFlags_.no_saved_settings | imgui.WindowFlags_.no_inputs
    )
    with using_colours(window_bg=ui.palette.bar), using_font(None, 15):
        viewport = imgui.get_main_viewport()
        if imgui.internal.begin_viewport_side_bar("Status", viewport, imgui.Dir.down, ui.px(25), flags):
            for hint in _hints(ui):
                if imgui.calc_text_size(hint).x > imgui.get_content_region_avail().x:
                    break
                control, effect = key_text(hint).rsplit(": ", 1)
                widgets.text(control, ui.palette.text)
                imgui.same_line()
                widgets.text(effect, ui.palette.muted)
                imgui.same_line(0, ui.px(24))
        imgui.end()
    imgui.pop_style_var()


def _hints(ui: Ui) -> tuple[str, ...]:
    studio = ui.studio
    if studio.camera.flying or studio.page_name == "fly":
        keys = [f"{keys}: {effect.lower()}" for keys, effect in flying_keys(ui)]
        lead = (
            ("Esc: leave", "Mouse: look") if studio.camera.flying else ("Drag: look", "F: capture the mouse")
        )
        return (*lead, *keys, *["1 to 7: rig"] * (studio.page_name == "fly"))
    if studio.page_name == "lesson":
        return (
            "Right arrow: play, reveal, go on",
            "R: reset",
            "J: lab",
            "P: present",
            *VIEW_HINTS[:2],
            "F1: help",
        )
    if not studio.page.has_orbit_camera:
        return (*["Space: play"] * (studio.page.duration > 0), "F1: help")
    if studio.page.has_objects:
        return (*["J: back to the lesson"] * studio.has_made("lesson"), *HINTS[studio.tool])
    play = ["Space: play"] * (studio.page.duration > 0)
    if not studio.page.edits_document:
        return (*play, "Ctrl+O: open a log", *VIEW_HINTS[:3], "F1: help")
    return (*play, "Ctrl+V: paste a rotation", *VIEW_HINTS)
