"""The panel beside the view: the workspace's tabs, and the open page's own panel."""

from imgui_bundle import imgui

from quatlab.shell import layout
from quatlab.ui import widgets
from quatlab.ui.context import Ui
from quatlab.workspaces.application import Application
from quatlab.workspaces.table import PAGES


def side_panel(ui: Ui, application: Application) -> None:
    """Draw the docked panel, if the page has one."""
    if PAGES[application.page_name].load_ui().panel is None:
        return
    title = f"{application.workspace.title}###{layout.PANEL_ID}"
    if layout.begin_panel(ui, title, imgui.WindowFlags_.no_collapse):
        _page_tabs(ui, application)
        if draw_page_panel := PAGES[application.page_name].load_ui().panel:  # A tab may have changed it.
            draw_page_panel(ui, application.page)
    imgui.end()


def _page_tabs(ui: Ui, application: Application) -> None:
    entries = application.workspace.pages
    if len(entries) < 2:
        return
    imgui.set_cursor_pos_y(imgui.get_cursor_pos_y() - ui.px(6))
    for entry in entries:
        if widgets.tab(ui, entry.title, entry.tooltip, entry.name == application.page_name, ui.px(28)):
            application.open(entry.name)
        imgui.same_line()
    imgui.new_line()
