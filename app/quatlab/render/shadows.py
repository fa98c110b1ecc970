"""Soft shadows on the floor: a silhouette from above, drawn small and blurred."""

from typing import NamedTuple, cast

import moderngl
import numpy as np

from quatlab.cameras.projection import Projection
from quatlab.draw.drawlist import Shadow
from quatlab.draw.palette import Colour
from quatlab.render.gl import Shader
from quatlab.render.meshes import MeshPainter
from quatlab.rotation import Array

TEXTURE_SIZE = 96
BLUR_STRIDE = 1.3 / TEXTURE_SIZE  # Between the blur's taps, in texture coordinates.
HALF_SIZE_IN_RADII = 1.15  # A decal is a little larger than its mesh, to leave room for the blur.


class ShadowDecal(NamedTuple):
    """A blurred silhouette, ready to be drawn on the floor."""

    texture: moderngl.Texture
    matrix: Array  # From the square of -1 to 1 to its place on the floor.
    colour: Colour


class ShadowPainter:
    """Draws shadows in two stages: `render_decals` makes their textures, and `draw_decals` shows them."""

    def __init__(self, gl: moderngl.Context, meshes: MeshPainter) -> None:
        self._gl = gl
        self._meshes = meshes
        self._blur_scratch = self._new_target()  # Holds the result of the first of the two blur passes.
        self._targets: list[moderngl.Framebuffer] = []
        self._blur_shader = Shader(gl, vertex="square", fragment="blur")
        self._floor_shader = Shader(gl, vertex="square", fragment="shadow")
        self._blur_shader.set(placement=np.eye(4))
        self._vertex_arrays = {
            shader: gl.vertex_array(shader.program, []) for shader in (self._blur_shader, self._floor_shader)
        }

    def render_decals(self, shadows_by_view: list[list[Shadow]]) -> list[list[ShadowDecal]]:
        """Make a decal for each shadow. The next call reuses their textures."""
        count = sum(map(len, shadows_by_view))
        while len(self._targets) < count:
            self._targets.append(self._new_target())
        targets = iter(self._targets)
        self._gl.enable_only(moderngl.NOTHING)
        return [
            [self._render_decal(shadow, next(targets)) for shadow in shadows] for shadows in shadows_by_view
        ]

    def draw_decals(self, decals: list[ShadowDecal], projection: Projection) -> None:
        """Blend the decals into the framebuffer in use."""
        for decal in decals:
            self._gl.enable_only(moderngl.BLEND)
            placement = projection.view_projection @ decal.matrix
            self._draw_square(self._floor_shader, decal.texture, placement=placement, tint=decal.colour)

    def _render_decal(self, shadow: Shadow, target: moderngl.Framebuffer) -> ShadowDecal:
        """Draw a silhouette from above into the target, and blur it across and then down."""
        x, y, z = shadow.centre
        half_size = HALF_SIZE_IN_RADII * shadow.radius
        scale = 1 / half_size
        # A camera that looks down, and shows the decal's square.
        view_projection = np.array(
            [(scale, 0, 0, -x * scale), (0, 0, scale, -z * scale), (0, scale, 0, -y * scale), (0, 0, 0, 1)]
        )
        target.use()
        target.clear()
        for instance in shadow.instances:
            self._meshes.draw_silhouette(instance, view_projection)
        self._blur_scratch.use()
        self._draw_square(self._blur_shader, _texture_of(target), stride=(BLUR_STRIDE, 0))
        target.use()
        self._draw_square(self._blur_shader, _texture_of(self._blur_scratch), stride=(0, BLUR_STRIDE))
        matrix = np.array([(half_size, 0, 0, x), (0, 0, 0, shadow.floor), (0, half_size, 0, z), (0, 0, 0, 1)])
        return ShadowDecal(_texture_of(target), matrix, shadow.colour)

    def _new_target(self) -> moderngl.Framebuffer:
        texture = self._gl.texture((TEXTURE_SIZE, TEXTURE_SIZE), components=4)
        texture.repeat_x = False
        texture.repeat_y = False
        return self._gl.framebuffer(texture)

    def _draw_square(self, shader: Shader, texture: moderngl.Texture, **uniforms: object) -> None:
        texture.use(0)
        shader.set(**uniforms)
        self._vertex_arrays[shader].render(moderngl.TRIANGLE_STRIP, vertices=4)


def _texture_of(target: moderngl.Framebuffer) -> moderngl.Texture:
    """The texture that a shadow's framebuffer draws into."""
    return cast("moderngl.Texture", target.color_attachments[0])
