"""The window's layout: its scale, the docked panel, and the open centre that the 3D view shows through."""

from collections.abc import Callable

from imgui_bundle import ImVec2, imgui

from quatlab.formats.settings import BOUNDS
from quatlab.ui import overlays
from quatlab.ui.context import Rect, Ui
from quatlab.ui.theme import TRANSPARENT, using_colours

PANEL_ID = "Panel"  # The id of the one window that every page fills.
# In a window that is larger than its reference size, text and lines grow with it. These are in points.
REFERENCE_SIZE = (1500, 820)
PRESENTING_REFERENCE_SIZE = (1024, 576)
MIN_SIZE = (800, 480)  # What the interface needs, in points.
MIN_SCALE = 0.75
SCALE_STEPS = 8  # The scale grows with the window in eighths.


def choose_scale(size: tuple[float, float], screen_scale: float, ui: Ui) -> float:
    """The UI scale: the screen's own, or more in a big window, but never so much that nothing fits."""
    reference_size = PRESENTING_REFERENCE_SIZE if ui.state.presenting else REFERENCE_SIZE
    wanted_scale = max(screen_scale, _scale_to_fit(reference_size, size)) * ui.state.settings.text_size
    max_scale = _scale_to_fit(MIN_SIZE, size)
    return max(MIN_SCALE, min(wanted_scale, max_scale))


def _scale_to_fit(content_size: tuple[float, float], window_size: tuple[float, float]) -> float:
    """The largest scale, in whole steps, at which the content fits in the window."""
    scale = min(window_size[0] / content_size[0], window_size[1] / content_size[1])
    return int(SCALE_STEPS * scale) / SCALE_STEPS


def dock(ui: Ui, has_panel: bool) -> Rect:
    """Lay out the dock for this frame, and give its open centre."""
    viewport = imgui.get_main_viewport()
    dock_id = imgui.get_id("Dock")
    if imgui.internal.dock_builder_get_node(dock_id) is None:
        _build_dock(dock_id)
    flags = imgui.DockNodeFlags_.passthru_central_node | imgui.DockNodeFlags_.no_docking_over_central_node
    if not has_panel:
        imgui.dock_space_over_viewport(dock_id, viewport, flags | imgui.DockNodeFlags_.keep_alive_only)
        if ui.page.is_slide:  # The work area still allows for the bars, in the frame after they go.
            return Rect(0, 0, viewport.size.x, viewport.size.y)
        return Rect(viewport.work_pos.x, viewport.work_pos.y, viewport.work_size.x, viewport.work_size.y)

    # The panel's width is kept in points, so that it follows the text from one screen to another.
    settings = ui.state.settings
    panel_width = ui.px(settings.panel_width)
    node = _panel_node()
    if node is not None:
        node.size_ref = ImVec2(panel_width, node.size_ref.y)
    no_tab_bar = imgui.internal.DockNodeFlagsPrivate_.no_tab_bar.value
    with using_colours(window_bg=TRANSPARENT):
        imgui.dock_space_over_viewport(dock_id, viewport, flags | no_tab_bar)
    if node is not None and node.size_ref.x != panel_width:  # The splitter was dragged.
        min_width, max_width = BOUNDS["panel_width"]
        settings.panel_width = min(max(node.size_ref.x / ui.scale, min_width), max_width)
    centre = imgui.internal.dock_builder_get_central_node(dock_id)
    return Rect(centre.pos.x, centre.pos.y, centre.size.x, centre.size.y)


def _build_dock(dock_id: int) -> None:
    """Create the dock space, with the panel on its right."""
    internal = imgui.internal
    internal.dock_builder_add_node(dock_id, internal.DockNodeFlagsPrivate_.dock_space)
    internal.dock_builder_set_node_size(dock_id, ImVec2(1280, 720))
    _, right_id, _ = internal.dock_builder_split_node_py(dock_id, imgui.Dir.right, 0.3)
    internal.dock_builder_dock_window(f"###{PANEL_ID}", right_id)
    internal.dock_builder_finish(dock_id)


def _panel_node() -> imgui.internal.DockNode | None:
    """The dock node that holds the panel, once the panel has been drawn."""
    panel = imgui.internal.find_window_by_name(f"###{PANEL_ID}")
    if panel is None or not panel.dock_id:
        return None
    return imgui.internal.dock_builder_get_node(panel.dock_id)


def split_off_bottom_panel(ui: Ui, points: float) -> Rect:
    """Shorten the view by this height, but by at most half, and give the rectangle that is freed."""
    view = ui.view
    height = min(ui.px(points), view.height // 2)
    ui.view = view._replace(height=view.height - height)
    return Rect(view.x, view.y + ui.view.height, view.width, height)


def split_off_left_panel(ui: Ui, points: float) -> Rect:
    """Narrow the view by this width, but by at most half, and give the rectangle that is freed."""
    view = ui.view
    width = min(round(ui.px(points)), view.width // 2)
    ui.view = view._replace(x=view.x + width, width=view.width - width)
    return view._replace(width=width)


def begin_panel(ui: Ui, name: str, flags: int) -> bool:
    """As `imgui.begin`, for a window whose background the backdrop paints. Says whether it is visible."""
    imgui.set_next_window_bg_alpha(0)
    is_visible, _ = imgui.begin(name, None, flags)
    position = imgui.get_window_pos()
    size = imgui.get_window_size()
    ui.panel_backgrounds.append(Rect(position.x, position.y, size.x, size.y))
    return is_visible


def draw_fixed_panel(ui: Ui, name: str, rect: Rect, draw_contents: Callable[[], None]) -> None:
    """Draw a panel that fills a rectangle, outside the dock."""
    imgui.set_next_window_pos((rect.x, rect.y))
    imgui.set_next_window_size((rect.width, rect.height))
    flags = overlays.OVERLAY_FLAGS & ~imgui.WindowFlags_.always_auto_resize
    flags |= imgui.WindowFlags_.no_scroll_with_mouse
    imgui.push_style_var(imgui.StyleVar_.window_rounding, 0)
    is_visible = begin_panel(ui, name, flags)
    imgui.pop_style_var()
    if is_visible:
        draw_contents()
    imgui.end()
