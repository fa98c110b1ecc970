"""The dock: panels at the side, and an open centre that the 3D view shows through."""

from collections.abc import Callable

from imgui_bundle import ImVec2, imgui

from quatlab.formats.settings import BOUNDS
from quatlab.ui import widgets
from quatlab.ui.context import Rect, Ui
from quatlab.ui.theme import TRANSPARENT, using_colours

PANEL = "Panel"  # The one window that every page fills.
FULL_SIZE = (1500, 820)  # Past this, text and lines grow with the window.
SLIDE_SIZE = (1024, 576)  # The points that a presenter's screen holds.
CLASS_SIZE = (1280, 720)  # The same, while the presenter is in the lab.
LEAST_SIZE = (800, 480)  # What the interface needs, in points.


def scale_for(size: tuple[float, float], screen_scale: float, ui: Ui) -> float:
    """The screen's own scale, or more in a big window, but never so much that nothing fits."""
    full = SLIDE_SIZE if ui.page.is_slide else CLASS_SIZE if ui.state.presenting else FULL_SIZE
    grown, text_size = int(8 * min(size[0] / full[0], size[1] / full[1])) / 8, ui.state.settings.text_size
    most = int(8 * min(size[0] / LEAST_SIZE[0], size[1] / LEAST_SIZE[1])) / 8
    return max(0.75, min(max(screen_scale, grown) * text_size, most))


def dock(ui: Ui) -> Rect:
    """Lay out the dock for this frame, and give its open centre."""
    builder, viewport, root = imgui.internal, imgui.get_main_viewport(), imgui.get_id("Dock")
    if builder.dock_builder_get_node(root) is None:
        builder.dock_builder_add_node(root, builder.DockNodeFlagsPrivate_.dock_space)
        builder.dock_builder_set_node_size(root, ImVec2(1280, 720))
        _, side, _ = builder.dock_builder_split_node_py(root, imgui.Dir.right, 0.3)
        builder.dock_builder_dock_window(f"###{PANEL}", side)
        builder.dock_builder_finish(root)
    flags = imgui.DockNodeFlags_.passthru_central_node | imgui.DockNodeFlags_.no_docking_over_central_node
    if ui.page.is_slide:
        imgui.dock_space_over_viewport(root, viewport, flags | imgui.DockNodeFlags_.keep_alive_only)
        return Rect(0, 0, round(0.68 * viewport.size.x), viewport.size.y)

    # The panel's width is kept in points, so that it follows the text from one screen to another.
    settings, panel = ui.state.settings, builder.find_window_by_name(f"###{PANEL}")
    node = builder.dock_builder_get_node(panel.dock_id) if panel is not None and panel.dock_id else None
    if node is not None:
        node.size_ref = ImVec2(wanted := ui.px(settings.panel_width), node.size_ref.y)
    with using_colours(window_bg=TRANSPARENT):
        imgui.dock_space_over_viewport(root, viewport, flags | builder.DockNodeFlagsPrivate_.no_tab_bar.value)
    if node is not None and node.size_ref.x != wanted:  # The splitter was dragged.
        least, most = BOUNDS["panel_width"]
        settings.panel_width = min(max(node.size_ref.x / ui.scale, least), most)
    centre = builder.dock_builder_get_central_node(root)
    return Rect(centre.pos.x, centre.pos.y, centre.size.x, centre.size.y)


def split_off_bottom_panel(ui: Ui, points: float) -> Rect:
    """Take a strip from the foot of the view."""
    view = ui.view
    height = min(ui.px(points), view.height // 2)
    ui.view = view._replace(height=view.height - height)
    return Rect(view.x, view.y + ui.view.height, view.width, height)


def begin_panel(ui: Ui, name: str, flags: int) -> bool:
    imgui.set_next_window_bg_alpha(0)
    shown = imgui.begin(name, None, flags)[0]
    place, size = imgui.get_window_pos(), imgui.get_window_size()
    ui.panel_backgrounds.append(Rect(place.x, place.y, size.x, size.y))
    return shown


def show_fixed(ui: Ui, name: str, place: Rect, draw: Callable[[], None]) -> None:
    imgui.set_next_window_pos(place[:2])
    imgui.set_next_window_size(place[2:])
    imgui.push_style_var(imgui.StyleVar_.window_rounding, 0)
    flags = (
        widgets.OVERLAY_FLAGS & ~imgui.WindowFlags_.always_auto_resize
    ) | imgui.WindowFlags_.no_scroll_with_mouse
    shown = begin_panel(ui, name, flags)
    imgui.pop_style_var()
    if shown:
        draw()
    imgui.end()
