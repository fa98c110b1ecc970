"""Draws a frame, view by view, into a picture with premultiplied alpha."""

import moderngl
import numpy as np

from quatlab.draw.drawlist import DrawList, Material, View
from quatlab.draw.label_layout import place_labels
from quatlab.render.driver import driver_info
from quatlab.render.framebuffers import OffscreenTarget
from quatlab.render.gl import DynamicBatch
from quatlab.render.labels import LabelPainter
from quatlab.render.meshes import MeshPainter
from quatlab.render.shadows import ShadowPainter

Area = tuple[int, int, int, int]  # Left, bottom, width and height, in pixels.
SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render")
OVER = moderngl.ONE, moderngl.ONE_MINUS_SRC_ALPHA


class Renderer:
    def __init__(self, gl: moderngl.Context) -> None:
        self.gl = gl
        name = driver_info(gl)["GL_RENDERER"].lower()
        self.software = any(each in name for each in SOFTWARE_RENDERERS)
        self._solids = MeshPainter(gl)
        self._shadows = ShadowPainter(gl, self._solids)
        self._labels = LabelPainter(gl)
        stroke = "in_start in_end in_start_colour in_end_colour in_style"
        self._strokes = DynamicBatch(gl, "stroke", "3f 3f 4f 4f 2f/i", stroke)
        self._fills = DynamicBatch(gl, "fill", "3f 4f", "in_position in_colour")
        self._offscreen: OffscreenTarget | None = None
        self._drawn: tuple[DrawList, Area] | None = None

    def draw(self, frame: DrawList, area: Area) -> moderngl.Framebuffer:
        """A smoothed picture that holds the frame in `area`. An unchanged frame is not drawn again."""
        target = self._offscreen_target((area[0] + area[2], area[1] + area[3]))
        if self._drawn != (frame, area):
            self._drawn = None  # In case the drawing fails half way.
            self.draw_on(target.framebuffer, frame, area)
            target.resolve()
            self._drawn = frame, area
        return target.picture

    def draw_on(self, target: moderngl.Framebuffer, frame: DrawList, area: Area) -> None:
        """The background fills the whole target, which must have a depth buffer."""
        self._solids.release_unused()
        whole, (red, green, blue, alpha) = target.viewport, frame.background
        # Before the target is touched: a tiled renderer would have to store it and load it again.
        shadows = self._shadows.cast([view.shadows for view in frame.views])
        target.use()
        target.depth_mask = True
        target.clear(red * alpha, green * alpha, blue * alpha, alpha)
        self.gl.blend_func = OVER
        scale = area[3] / frame.size[1]
        for view, labels, cast in zip(frame.views, place_labels(frame.views), shadows, strict=True):
            left, top = (round(value * scale) for value in view.corner)
            width, height = (max(1, round(value * scale)) for value in view.projection.size)
            target.viewport = area[0] + left, area[1] + area[3] - top - height, width, height
            if view.background:
                target.depth_mask = True
                target.clear(color=view.background, viewport=target.viewport)
            self._shadows.lay(cast, view.projection)
            self._draw_view(view, target, scale * frame.line_scale)
            self.gl.enable_only(moderngl.BLEND)
            self._labels.draw(labels, view.corner, (width, height), scale, (red, green, blue, 1.0))
        target.depth_mask = True
        target.viewport = whole

    def _draw_view(self, view: View, target: moderngl.Framebuffer, scale: float) -> None:
        gl, lens = self.gl, view.projection
        ghosts = [solid for solid in view.instances if solid.material is Material.GHOST]
        depth_test = moderngl.DEPTH_TEST if view.instances or view.batches else moderngl.NOTHING
        gl.depth_func = "<="
        if depth_test:
            self._solids.look_through(lens, view.light_direction)
            gl.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE)
            target.depth_mask = True
            for solid in view.instances:
                if solid.material is not Material.GHOST:
                    self._solids.draw(solid)
            for crowd in view.batches:
                self._solids.draw_crowd(crowd)

        gl.enable_only(moderngl.BLEND | depth_test)
        target.depth_mask = False
        if view.fills:
            self._fills.shader.set(view_projection=lens.view_projection)
            self._fills.draw(np.concatenate(view.fills))
        if view.strokes:
            self._draw_strokes(view, target.viewport[2:], scale)

        # Depth first and colour second, so that only a ghost's nearest surface shows. Blending keeps the
        # first pass out of the picture, because moderngl's colour mask has no effect.
        gl.enable_only(moderngl.BLEND | moderngl.DEPTH_TEST | moderngl.CULL_FACE)
        for depth_only in (True, False):
            target.depth_mask = depth_only
            gl.blend_func = (moderngl.ZERO, moderngl.ONE) if depth_only else OVER
            for ghost in ghosts:
                self._solids.draw(ghost, depth_only)

    def _draw_strokes(self, view: View, viewport: tuple[int, ...], scale: float) -> None:
        rows, shader = np.concatenate(view.strokes), self._strokes.shader
        shader.set(view_projection=view.projection.view_projection, viewport=viewport, pixels_per_point=scale)
        if view.instances:
            self.gl.depth_func = ">"
            shader.set(hidden_pass=True)
            self._strokes.draw(rows[rows[:, -1] > 0])
        self.gl.depth_func = "<="
        shader.set(hidden_pass=False)
        self._strokes.draw(rows)

    def _offscreen_target(self, size: tuple[int, int]) -> OffscreenTarget:
        """Only the latest size is kept."""
        old = self._offscreen
        if old and old.framebuffer.size == size:
            return old
        self._offscreen = OffscreenTarget(self.gl, size)
        self._offscreen.framebuffer.use()
        if old:
            old.release()
        return self._offscreen
