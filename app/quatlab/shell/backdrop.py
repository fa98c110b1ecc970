"""What lies under ImGui's triangles: the 3D view, and the panels' flat backgrounds."""

import moderngl
from imgui_bundle import imgui

from quatlab.draw.drawlist import DrawList
from quatlab.render.framebuffers import copy_colour
from quatlab.render.renderer import PixelRect
from quatlab.ui.context import Rect, Ui
from quatlab.workspaces.application import Application

REST_SECONDS = 0.15  # How long a picture must stand still before it is refined.
MIN_VIEW_SIZE = 24  # A smaller view is left blank.


class Backdrop:
    """Paints the window before ImGui does, and chooses between a draft and a refined view."""

    def __init__(self) -> None:
        self.always_direct = False  # Whether to draw straight into the window even at rest.
        self.drew_draft = False  # Whether the last picture went without multisampling, to be quick.
        self.is_refining = False  # Whether the picture that will replace it is drawn in part.
        self._last_draw_list: DrawList | None = None
        self._changed_at = 0.0

    def paint_view(self, ui: Ui, application: Application, target: moderngl.Framebuffer) -> None:
        """Draw the 3D view into the window.

        On software GL, multisampling and a copy triple the cost, so they wait until nothing moves.
        So does the full detail of large meshes, which is then drawn over several frames.
        """
        self.drew_draft = False
        self.is_refining = False
        viewport = _to_pixel_rect(ui.view)
        _, _, width, height = viewport
        if min(width, height) < MIN_VIEW_SIZE:
            target.clear(*ui.palette.bar)
            return
        draw_list = application.draw_list()
        if draw_list is not self._last_draw_list:
            self._last_draw_list = draw_list
            self._changed_at = imgui.get_time()
        is_changing = imgui.get_time() - self._changed_at < REST_SECONDS
        renderer = ui.renderer
        is_waiting = ui.state.jobs.current is not None  # The picture is about to change.
        if self.always_direct:
            picture = None
        elif not renderer.is_software or (is_changing and not ui.page.draft_quality):
            picture = renderer.draw(draw_list, viewport)
        elif is_changing or is_waiting:
            picture = renderer.whole_picture(draw_list, viewport)
        else:
            picture = renderer.draw_slice(draw_list, viewport)
            self.is_refining = picture is None
        self.drew_draft = picture is None and renderer.is_software and (is_changing or not self.always_direct)
        if picture is None:
            renderer.draw_on(target, draw_list, viewport, self.drew_draft)
            return
        target.clear(*ui.palette.background)
        copy_colour(picture, target)  # Far cheaper than an ImGui image.

    def paint_panel_backgrounds(self, ui: Ui, target: moderngl.Framebuffer) -> None:
        """Clear each panel's rectangle to its colour. ImGui would texture and blend each of these pixels."""
        target.depth_mask = False
        for rect in ui.panel_backgrounds:
            target.clear(*ui.palette.panel, viewport=_to_pixel_rect(rect))


def _to_pixel_rect(rect: Rect) -> PixelRect:
    """Convert from ImGui's units, with y down, to the framebuffer's pixels, with y up."""
    io = imgui.get_io()
    scale = io.display_framebuffer_scale
    left = round(rect.x * scale.x)
    bottom = round((io.display_size.y - rect.y - rect.height) * scale.y)
    width = round(rect.width * scale.x)
    height = round(rect.height * scale.y)
    return left, max(0, bottom), max(0, width), max(0, height)
