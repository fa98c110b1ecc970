"""ImGui windows that lie over the rest: overlays on the 3D view, and modal dialogs."""

from collections.abc import Iterator
from contextlib import contextmanager

from imgui_bundle import ImVec2, imgui

from quatlab.draw.palette import faded
from quatlab.ui.context import Rect, Ui
from quatlab.ui.theme import using_colours

OVERLAY_FLAGS = int(
    imgui.WindowFlags_.no_decoration
    | imgui.WindowFlags_.no_docking
    | imgui.WindowFlags_.no_move
    | imgui.WindowFlags_.no_saved_settings
    | imgui.WindowFlags_.no_focus_on_appearing
    | imgui.WindowFlags_.no_nav
    | imgui.WindowFlags_.always_auto_resize
)


@contextmanager
def overlay(
    ui: Ui, name: str, corner: tuple[float, float], margin: tuple[float, float], flags: int = 0
) -> Iterator[None]:
    """A small window over the 3D view, as large as its contents.

    `corner` anchors it: (0, 0) is the top left, (1, 1) the bottom right, and 0.5 is centred.
    `margin` is the distance inward from that corner, in points.
    """
    view = ui.view
    anchor_x, anchor_y = corner
    x = view.x + anchor_x * view.width + (1 - 2 * anchor_x) * ui.px(margin[0])
    y = view.y + anchor_y * view.height + (1 - 2 * anchor_y) * ui.px(margin[1])
    imgui.set_next_window_pos(ImVec2(x, y), imgui.Cond_.always, pivot=ImVec2(anchor_x, anchor_y))
    with using_colours(window_bg=faded(ui.palette.panel, 0.93)):
        imgui.begin(name, None, OVERLAY_FLAGS | flags)
    try:
        yield
    finally:
        imgui.end()


@contextmanager
def window_over(rect: Rect, name: str) -> Iterator[None]:
    """A transparent window that covers a rectangle, and so takes the mouse there."""
    imgui.set_next_window_pos(rect[:2])
    imgui.set_next_window_size(rect[2:])
    flags = OVERLAY_FLAGS & ~imgui.WindowFlags_.always_auto_resize
    flags |= imgui.WindowFlags_.no_background | imgui.WindowFlags_.no_scroll_with_mouse
    imgui.push_style_var(imgui.StyleVar_.window_padding, ImVec2(0, 0))
    imgui.begin(name, None, flags)
    imgui.pop_style_var()
    try:
        yield
    finally:
        imgui.end()


@contextmanager
def modal(ui: Ui, title: str, key: str, size: tuple[float, float]) -> Iterator[bool]:
    """A dialog that stays up for as long as it is drawn. Yields False once Esc or its cross has closed it."""
    viewport = imgui.get_main_viewport()
    name = f"{title}###{key}"
    if not imgui.is_popup_open(name):
        imgui.open_popup(name)
    imgui.set_next_window_pos(viewport.get_center(), imgui.Cond_.always, pivot=ImVec2(0.5, 0.5))
    width = min(ui.px(size[0]), viewport.size.x)
    height = min(ui.px(size[1]), viewport.size.y)
    imgui.set_next_window_size(ImVec2(width, height))
    flags = imgui.WindowFlags_.no_move | imgui.WindowFlags_.no_resize | imgui.WindowFlags_.no_saved_settings
    is_open, _ = imgui.begin_popup_modal(name, True, flags)
    if not is_open:
        yield False
        return
    try:
        yield not imgui.is_key_pressed(imgui.Key.escape, repeat=False)
    finally:
        imgui.end_popup()
