"""Draws a draw list, view by view, into a picture with premultiplied alpha."""

import moderngl
import numpy as np

from quatlab.draw.drawlist import HIDDEN_OPACITY, DrawList, Material, View
from quatlab.draw.label_layout import place_labels
from quatlab.render.driver import driver_info
from quatlab.render.framebuffers import OffscreenTarget
from quatlab.render.gl import DynamicBatch
from quatlab.render.labels import LabelPainter
from quatlab.render.meshes import MeshPainter
from quatlab.render.probe import ShaderProbe
from quatlab.render.shadows import ShadowPainter

PixelRect = tuple[int, int, int, int]  # Left, bottom, width and height, in pixels.
SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render")
BLEND_PREMULTIPLIED = moderngl.ONE, moderngl.ONE_MINUS_SRC_ALPHA
BLEND_KEEP_TARGET = moderngl.ZERO, moderngl.ONE
STROKE_ATTRIBUTES = ("in_start", "in_end", "in_start_colour", "in_end_colour", "in_style")


class Renderer:
    """Draws draw lists with one OpenGL context, and owns the shaders and buffers for that."""

    def __init__(self, gl: moderngl.Context) -> None:
        self.gl = gl
        driver_name = driver_info(gl)["GL_RENDERER"].lower()
        self.is_software = any(name in driver_name for name in SOFTWARE_RENDERERS)
        self._meshes = MeshPainter(gl)
        self._shadows = ShadowPainter(gl, self._meshes)
        self._labels = LabelPainter(gl)
        self._strokes = DynamicBatch(gl, "stroke", "3f 3f 4f 4f 2f/i", STROKE_ATTRIBUTES)
        self._fills = DynamicBatch(gl, "fill", "3f 4f", ("in_position", "in_colour"))
        self.probe = ShaderProbe(gl)
        self._offscreen: OffscreenTarget | None = None
        self._last_drawn: tuple[DrawList, PixelRect] | None = None

    def draw(self, draw_list: DrawList, area: PixelRect) -> moderngl.Framebuffer:
        """Draw into `area` of a multisampled offscreen picture, and return that, resolved.

        If the draw list and area are the same as last time, nothing is drawn again.
        """
        left, bottom, width, height = area
        target = self._offscreen_target((left + width, bottom + height))
        if self._last_drawn != (draw_list, area):
            self._last_drawn = None  # In case the drawing fails half way.
            self.draw_on(target.framebuffer, draw_list, area)
            target.resolve()
            self._last_drawn = draw_list, area
        return target.picture

    def draw_on(self, target: moderngl.Framebuffer, draw_list: DrawList, area: PixelRect) -> None:
        """Draw into `area` of a target that has a depth buffer. The background fills the whole target."""
        self._meshes.release_unused()
        saved_viewport = target.viewport
        # Before the target is touched: a tiled renderer would have to store it and load it again.
        decals_by_view = self._shadows.render_decals([view.shadows for view in draw_list.views])
        labels_by_view = place_labels(draw_list.views)

        red, green, blue, alpha = draw_list.background
        halo_colour = (red, green, blue, 1.0)
        target.use()
        target.depth_mask = True
        target.clear(red * alpha, green * alpha, blue * alpha, alpha)
        self.gl.blend_func = BLEND_PREMULTIPLIED
        pixels_per_point = area[3] / draw_list.size[1]
        for view, labels, decals in zip(draw_list.views, labels_by_view, decals_by_view, strict=True):
            viewport = _viewport_of(view, area, pixels_per_point)
            target.viewport = viewport
            if view.background:
                target.depth_mask = True
                target.clear(color=view.background, viewport=viewport)
            self._shadows.draw_decals(decals, view.projection)
            self._draw_view(view, target, pixels_per_point * draw_list.line_scale)
            self.gl.enable_only(moderngl.BLEND)
            self._labels.draw(labels, view.corner, viewport[2:], pixels_per_point, halo_colour)
        target.depth_mask = True
        target.viewport = saved_viewport

    def _draw_view(self, view: View, target: moderngl.Framebuffer, line_scale: float) -> None:
        """Draw a view's opaque meshes, then its fills and lines, and last its ghosts."""
        self.gl.depth_func = "<="
        depth_test = moderngl.NOTHING
        if view.instances or view.batches:
            depth_test = moderngl.DEPTH_TEST
            self._meshes.set_camera(view.projection, view.light_direction)
            self._draw_opaque(view, target)

        self.gl.enable_only(moderngl.BLEND | depth_test)
        target.depth_mask = False
        if view.fills:
            self._fills.shader.set(view_projection=view.projection.view_projection)
            self._fills.draw(np.concatenate(view.fills))
        if view.strokes:
            self._draw_strokes(view, target.viewport[2:], line_scale)
        self._draw_ghosts(view, target)

    def _draw_opaque(self, view: View, target: moderngl.Framebuffer) -> None:
        self.gl.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE)
        target.depth_mask = True
        for instance in view.instances:
            if instance.material is not Material.GHOST:
                self._meshes.draw(instance)
        for batch in view.batches:
            self._meshes.draw_batch(batch)

    def _draw_strokes(self, view: View, viewport_size: tuple[int, ...], line_scale: float) -> None:
        """Draw the lines twice: faintly where a mesh hides them, and in full where none does."""
        rows = np.concatenate(view.strokes)
        shader = self._strokes.shader
        shader.set(
            view_projection=view.projection.view_projection,
            viewport=viewport_size,
            pixels_per_point=line_scale,
        )
        if view.instances:
            self.gl.depth_func = ">"
            shader.set(hidden_pass=True)
            self._strokes.draw(rows[rows[:, HIDDEN_OPACITY] > 0])
        self.gl.depth_func = "<="
        shader.set(hidden_pass=False)
        self._strokes.draw(rows)

    def _draw_ghosts(self, view: View, target: moderngl.Framebuffer) -> None:
        """Draw the ghosts' depth first and their colour second, so that only the nearest surface shows."""
        ghosts = [instance for instance in view.instances if instance.material is Material.GHOST]
        self.gl.enable_only(moderngl.BLEND | moderngl.DEPTH_TEST | moderngl.CULL_FACE)

        # Blending keeps this pass out of the picture, because moderngl's colour mask has no effect.
        target.depth_mask = True
        self.gl.blend_func = BLEND_KEEP_TARGET
        for ghost in ghosts:
            self._meshes.draw(ghost, depth_only=True)

        target.depth_mask = False
        self.gl.blend_func = BLEND_PREMULTIPLIED
        for ghost in ghosts:
            self._meshes.draw(ghost)

    def _offscreen_target(self, size: tuple[int, int]) -> OffscreenTarget:
        """An offscreen target of this size. Only the latest one is kept."""
        old = self._offscreen
        if old and old.framebuffer.size == size:
            return old
        self._offscreen = OffscreenTarget(self.gl, size)
        self._offscreen.framebuffer.use()  # The old one must not be in use when it is released.
        if old:
            old.release()
        return self._offscreen


def _viewport_of(view: View, area: PixelRect, pixels_per_point: float) -> PixelRect:
    """The pixels that a view covers, when the whole picture covers `area`."""
    area_left, area_bottom, _, area_height = area
    left, top = (round(points * pixels_per_point) for points in view.corner)
    width, height = (max(1, round(points * pixels_per_point)) for points in view.projection.size)
    return area_left + left, area_bottom + area_height - top - height, width, height
