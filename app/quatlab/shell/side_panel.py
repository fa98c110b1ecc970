"""The panel beside the view: the workspace's tabs, and the open page's own panel."""

from imgui_bundle import imgui

from quatlab.shell import layout
from quatlab.ui import widgets
from quatlab.ui.context import Rect, Ui
from quatlab.workspaces.application import Application
from quatlab.workspaces.table import PAGES


def side_panel(ui: Ui, application: Application) -> None:
    """Draw the panel: docked, or fixed beside a slide."""

    def draw_page_panel() -> None:
        PAGES[application.page_name].load_ui().panel(ui, application.page)

    if application.page.is_slide:
        screen = imgui.get_main_viewport().size
        layout.draw_fixed_panel(
            ui, "Slide", Rect(ui.view.width, 0, screen.x - ui.view.width, screen.y), draw_page_panel
        )
        return
    title = f"{application.workspace.title}###{layout.PANEL_ID}"
    if layout.begin_panel(ui, title, imgui.WindowFlags_.no_collapse):
        _page_tabs(ui, application)
        draw_page_panel()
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
