"""Draws a draw list, view by view, into a picture with premultiplied alpha."""

from collections.abc import Iterator
from typing import NamedTuple

import moderngl
import numpy as np

from quatlab.draw.drawlist import HIDDEN_OPACITY, DrawList, Material, MeshInstance, View
from quatlab.draw.label_layout import place_labels
from quatlab.render import detail
from quatlab.render.driver import driver_info
from quatlab.render.framebuffers import OffscreenTarget
from quatlab.render.gl import DynamicBatch
from quatlab.render.labels import LabelPainter
from quatlab.render.meshes import MeshPainter
from quatlab.render.probe import ShaderProbe
from quatlab.render.shadows import ShadowPainter
from quatlab.rotation import ORIGIN

PixelRect = tuple[int, int, int, int]  # Left, bottom, width and height, in pixels.
SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render")
BLEND_PREMULTIPLIED = moderngl.ONE, moderngl.ONE_MINUS_SRC_ALPHA
BLEND_KEEP_TARGET = moderngl.ZERO, moderngl.ONE
STROKE_ATTRIBUTES = ("in_start", "in_end", "in_start_colour", "in_end_colour", "in_style")
GHOST = Material.GHOST


class MeshPass(NamedTuple):
    """The OpenGL state in which some meshes are drawn."""

    capabilities: int
    blend: tuple[int, int]
    writes_depth: bool


OPAQUE_PASS = MeshPass(moderngl.DEPTH_TEST | moderngl.CULL_FACE, BLEND_PREMULTIPLIED, True)
# Ghosts' depth is drawn first and their colour second, so that only the nearest surface shows.
# Blending keeps the first out of the picture, because moderngl's colour mask has no effect.
GHOST_DEPTH_PASS = MeshPass(OPAQUE_PASS.capabilities | moderngl.BLEND, BLEND_KEEP_TARGET, True)
GHOST_COLOUR_PASS = MeshPass(GHOST_DEPTH_PASS.capabilities, BLEND_PREMULTIPLIED, False)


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
        self._remaining: Iterator[bool] = iter(())  # The slices of that picture that are still to be drawn.
        self._is_whole = False

    def draw(self, draw_list: DrawList, area: PixelRect) -> moderngl.Framebuffer:
        """Draw into `area` of a multisampled offscreen picture, and return that, resolved.

        If the draw list and area are the same as last time, nothing is drawn again.
        """
        if self._last_drawn != (draw_list, area):
            self._begin_picture(draw_list, area, is_sliced=False)
        while (picture := self.draw_slice(draw_list, area)) is None:
            pass
        return picture

    def draw_slice(self, draw_list: DrawList, area: PixelRect) -> moderngl.Framebuffer | None:
        """Do a frame's worth of `draw`, on software OpenGL. Gives None until the picture is whole."""
        if self._last_drawn != (draw_list, area):
            self._begin_picture(draw_list, area, is_sliced=True)
        self._last_drawn = None  # In case the drawing fails half way.
        self._is_whole = not next(self._remaining, False)
        self._last_drawn = draw_list, area
        return self.whole_picture(draw_list, area)

    def whole_picture(self, draw_list: DrawList, area: PixelRect) -> moderngl.Framebuffer | None:
        """The picture, if it has been drawn already."""
        if self._offscreen and self._is_whole and self._last_drawn == (draw_list, area):
            return self._offscreen.picture
        return None

    def draw_on(
        self, target: moderngl.Framebuffer, draw_list: DrawList, area: PixelRect, is_draft: bool = False
    ) -> None:
        """Draw into `area` of a target that has a depth buffer. The background fills the whole target.

        A draft may have simplified meshes.
        """
        for _ in self._draw_views(target, draw_list, area, is_draft, is_sliced=False):
            pass

    def _begin_picture(self, draw_list: DrawList, area: PixelRect, is_sliced: bool) -> None:
        self._remaining = self._draw_picture(draw_list, area, is_sliced)
        self._last_drawn = draw_list, area

    def _draw_picture(self, draw_list: DrawList, area: PixelRect, is_sliced: bool) -> Iterator[bool]:
        left, bottom, width, height = area
        old = self._offscreen
        target = self._offscreen_target((left + width, bottom + height))
        if is_sliced and target is not old:
            yield True
        has_slices = is_sliced and _has_many_triangles(draw_list)
        yield from self._draw_views(target.framebuffer, draw_list, area, False, has_slices)
        if is_sliced:
            yield True
        target.resolve()

    def _draw_views(
        self,
        target: moderngl.Framebuffer,
        draw_list: DrawList,
        area: PixelRect,
        is_draft: bool,
        is_sliced: bool,
    ) -> Iterator[bool]:
        """Draw every view. If `is_sliced`, it yields True wherever other drawing may come between."""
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
        self.gl.depth_func = "<="
        pixels_per_point = area[3] / draw_list.size[1]
        for view, labels, decals in zip(draw_list.views, labels_by_view, decals_by_view, strict=True):
            viewport = _viewport_of(view, area, pixels_per_point)
            target.viewport = viewport
            if view.background:
                target.depth_mask = True
                target.clear(color=view.background, viewport=viewport)
            self._shadows.draw_decals(decals, view.projection)

            # Opaque meshes, then fills and lines, and last ghosts.
            instances = detail.draft_instances(view) if is_draft else view.instances
            ghosts = [instance for instance in instances if instance.material is GHOST]
            opaque = [instance for instance in instances if instance.material is not GHOST]
            yield from self._draw_meshes(view, target, opaque, OPAQUE_PASS, is_sliced)
            self._draw_batches(view, target)
            self._draw_fills_and_strokes(view, target, pixels_per_point * draw_list.line_scale)
            if ghosts:
                yield from self._draw_meshes(view, target, ghosts, GHOST_DEPTH_PASS, is_sliced)
                yield from self._draw_meshes(view, target, ghosts, GHOST_COLOUR_PASS, is_sliced)
            if labels:
                self.gl.enable_only(moderngl.BLEND)
                self._labels.draw(labels, view.corner, viewport[2:], pixels_per_point, halo_colour)
        target.depth_mask = True
        target.viewport = saved_viewport

    def _draw_meshes(
        self,
        view: View,
        target: moderngl.Framebuffer,
        instances: list[MeshInstance],
        mesh_pass: MeshPass,
        is_sliced: bool,
    ) -> Iterator[bool]:
        if not instances:
            return
        for part in detail.slices(instances) if is_sliced else [detail.Slice(instances)]:
            if is_sliced:
                yield True
                target.use()
                self.gl.depth_func = "<="
            self.gl.enable_only(mesh_pass.capabilities)
            self.gl.blend_func = mesh_pass.blend
            target.depth_mask = mesh_pass.writes_depth
            self._meshes.set_camera(view.projection, view.light_direction)
            self._meshes.draw(part.instances, mesh_pass is GHOST_DEPTH_PASS, part.triangles)

    def _draw_batches(self, view: View, target: moderngl.Framebuffer) -> None:
        for batch in view.batches:
            target.depth_mask = True
            self._meshes.set_camera(view.projection, view.light_direction)
            self._meshes.draw_batch(batch)

    def _draw_fills_and_strokes(self, view: View, target: moderngl.Framebuffer, line_scale: float) -> None:
        depth_test = moderngl.DEPTH_TEST if view.instances or view.batches else moderngl.NOTHING
        self.gl.enable_only(moderngl.BLEND | depth_test)
        target.depth_mask = False
        if view.fills:
            self._fills.shader.set(view_projection=view.projection.view_projection)
            self._fills.draw(np.concatenate(view.fills))
        if view.strokes or view.static_strokes:
            self._draw_strokes(view, target.viewport[2:], line_scale)

    def _draw_strokes(self, view: View, viewport_size: tuple[int, ...], line_scale: float) -> None:
        """Draw the lines twice: faintly where a mesh hides them, and in full where none does."""
        shader = self._strokes.shader
        shader.set(
            view_projection=view.projection.view_projection,
            viewport=viewport_size,
            pixels_per_point=line_scale,
        )
        for static in view.static_strokes:
            x, _, z = static.fade_centre
            shader.set(hidden_pass=False, shift=static.offset, fade=(x, z, 1 / static.fade_distance))
            self._strokes.draw_kept(static.rows)
        if not view.strokes:
            return
        shader.set(shift=ORIGIN, fade=ORIGIN)
        rows = np.concatenate(view.strokes)
        hidden_rows = rows[rows[:, HIDDEN_OPACITY] > 0] if view.instances else rows[:0]
        if len(hidden_rows):
            self.gl.depth_func = ">"
            shader.set(hidden_pass=True)
            self._strokes.draw(hidden_rows)
            self.gl.depth_func = "<="
        shader.set(hidden_pass=False)
        self._strokes.draw(rows)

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


def _has_many_triangles(draw_list: DrawList) -> bool:
    return any(detail.triangle_count(view.instances) > detail.MAX_DRAFT_TRIANGLES for view in draw_list.views)


def _viewport_of(view: View, area: PixelRect, pixels_per_point: float) -> PixelRect:
    """The pixels that a view covers, when the whole picture covers `area`."""
    area_left, area_bottom, _, area_height = area
    left, top = (round(points * pixels_per_point) for points in view.corner)
    width, height = (max(1, round(points * pixels_per_point)) for points in view.projection.size)
    return area_left + left, area_bottom + area_height - top - height, width, height
