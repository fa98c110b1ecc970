"""Soft shadows on the floor: an outline from above, drawn small and blurred."""

from typing import NamedTuple, cast

import moderngl
import numpy as np

from quatlab.cameras.projection import Projection
from quatlab.draw.drawlist import Shadow
from quatlab.draw.palette import Colour
from quatlab.render.gl import Shader
from quatlab.render.meshes import MeshPainter
from quatlab.rotation import Array

SIZE = 96


class Cast(NamedTuple):
    texture: moderngl.Texture
    placement: Array  # From its square to the floor.
    colour: Colour


class ShadowPainter:
    def __init__(self, gl: moderngl.Context, solids: MeshPainter) -> None:
        self._gl, self._solids = gl, solids
        self._halfway = self._new_target()
        self._targets: list[moderngl.Framebuffer] = []
        self._blur, self._floor = Shader(gl, "square", "blur"), Shader(gl, "square", "shadow")
        self._blur.set(placement=np.eye(4))
        self._squares = {shader: gl.vertex_array(shader.program, []) for shader in (self._blur, self._floor)}

    def cast(self, groups: list[list[Shadow]]) -> list[list[Cast]]:
        """Good until the next call."""
        self._targets += [self._new_target() for _ in range(sum(map(len, groups)) - len(self._targets))]
        targets = iter(self._targets)
        self._gl.enable_only(moderngl.NOTHING)
        return [[self._cast(shadow, next(targets)) for shadow in group] for group in groups]

    def lay(self, shadows: list[Cast], lens: Projection) -> None:
        self._gl.enable_only(moderngl.BLEND)
        for texture, placement, colour in shadows:
            self._square(self._floor, texture, placement=lens.view_projection @ placement, tint=colour)

    def _cast(self, shadow: Shadow, target: moderngl.Framebuffer) -> Cast:
        (x, y, z), reach = shadow.instance.matrix[:3, 3], 1.15 * shadow.instance.mesh.radius
        # From the shadow's square to the world. Its third column lets the inverse look down.
        placement = np.array([[reach, 0, 0, x], [0, 0, reach, y], [0, reach, 0, z], [0, 0, 0, 1]])
        target.use()
        target.clear()
        self._solids.draw_outline(shadow.instance, np.linalg.inv(placement))
        self._halfway.use()
        self._square(self._blur, _texture_of(target), stride=(1.3 / SIZE, 0))
        target.use()
        self._square(self._blur, _texture_of(self._halfway), stride=(0, 1.3 / SIZE))
        placement[1, 3] = shadow.floor
        return Cast(_texture_of(target), placement, shadow.colour)

    def _new_target(self) -> moderngl.Framebuffer:
        texture = self._gl.texture((SIZE, SIZE), 4)
        texture.repeat_x = texture.repeat_y = False
        return self._gl.framebuffer(texture)

    def _square(self, shader: Shader, texture: moderngl.Texture, **uniforms: object) -> None:
        texture.use(0)
        shader.set(**uniforms)
        self._squares[shader].render(moderngl.TRIANGLE_STRIP, vertices=4)


def _texture_of(target: moderngl.Framebuffer) -> moderngl.Texture:
    return cast("moderngl.Texture", target.color_attachments[0])
