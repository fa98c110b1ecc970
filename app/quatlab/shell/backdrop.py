"""What lies under ImGui's triangles: the 3D view, and the flat ground of the panels."""

import moderngl
from imgui_bundle import imgui

from quatlab.draw.drawlist import DrawList
from quatlab.render.framebuffers import copy_colour
from quatlab.render.renderer import PixelRect
from quatlab.ui.context import Rect, Ui
from quatlab.workspaces.application import Application

REST_SECONDS = 0.15  # How long a picture must stand still before it is refined.
MIN_VIEW_SIZE = 24


class Backdrop:
    def __init__(self) -> None:
        self.direct = False  # Whether to draw straight into the window always, and not only in a hurry.
        self._frame: DrawList | None = None
        self._changed_at = 0.0
        self.drew_draft = False  # Whether the last picture went without multisampling, to be quick.

    def paint_view(self, ui: Ui, application: Application, target: moderngl.Framebuffer) -> None:
        """On software GL, multisampling and a copy triple the cost, so they wait until nothing moves."""
        area, self.drew_draft = _pixels(ui.view), False
        if min(area[2:]) < MIN_VIEW_SIZE:
            target.clear(*ui.palette.bar)
            return
        frame = application.draw_list()
        if frame is not self._frame:
            self._frame, self._changed_at = frame, imgui.get_time()
        fresh = imgui.get_time() - self._changed_at < REST_SECONDS
        self.drew_draft = fresh and ui.page.draft_quality and ui.renderer.is_software
        if self.drew_draft or self.direct:
            ui.renderer.draw_on(target, frame, area)
        else:
            picture = ui.renderer.draw(frame, area)
            target.clear(*ui.palette.background)
            copy_colour(picture, target)  # Far cheaper than an ImGui image.

    def paint_panel_backgrounds(self, ui: Ui, target: moderngl.Framebuffer) -> None:
        """ImGui would texture and blend each of these pixels."""
        target.depth_mask = False
        for ground in ui.panel_backgrounds:
            target.clear(*ui.palette.panel, viewport=_pixels(ground))


def _pixels(place: Rect) -> PixelRect:
    io = imgui.get_io()
    density, bottom = io.display_framebuffer_scale, io.display_size.y - place.y - place.height
    left, width = round(place.x * density.x), round(place.width * density.x)
    return left, max(0, round(bottom * density.y)), max(0, width), max(0, round(place.height * density.y))
