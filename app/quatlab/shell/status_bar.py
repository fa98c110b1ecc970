"""The line of hints along the bottom."""

from imgui_bundle import ImVec2, imgui

from quatlab.shell.actions import workspace_actions
from quatlab.ui import widgets
from quatlab.ui.actions.action import key_text
from quatlab.ui.context import Ui
from quatlab.ui.theme import using_colours, using_font
from quatlab.workspaces.table import PAGES

FLAGS = int(
    imgui.WindowFlags_.no_scrollbar | imgui.WindowFlags_.no_saved_settings | imgui.WindowFlags_.no_inputs
)
PRESENTING_HINTS = ("Esc: stop presenting", "Ctrl+L: pointer", "Ctrl+P: pen", "B: blank")


def status_bar(ui: Ui) -> None:
    """Draw as many of the open page's hints as fit."""
    imgui.push_style_var(imgui.StyleVar_.window_padding, ImVec2(ui.px(12), ui.px(5)))
    with using_colours(window_bg=ui.palette.bar), using_font(None, 15):
        viewport = imgui.get_main_viewport()
        if imgui.internal.begin_viewport_side_bar("Status", viewport, imgui.Dir.down, ui.px(25), FLAGS):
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


def _hints(ui: Ui) -> list[str]:
    """The open page's hints, after those of the workspaces' actions unless the camera is flying."""
    hints = list(PAGES[ui.pages.page_name].load_ui().hints(ui, ui.page))
    if ui.page.camera.flying:
        return hints
    actions = workspace_actions().values()
    action_hints = [action.hint for action in actions if action.hint and action.available(ui)]
    if ui.state.presenting:
        action_hints += PRESENTING_HINTS
    return action_hints + hints
