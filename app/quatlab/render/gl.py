"""Small helpers over moderngl, and the one place where a matrix is uploaded."""

from collections.abc import Sequence
from functools import cached_property
from importlib.resources import files
from typing import Any, cast

import moderngl
import numpy as np

from quatlab.draw.drawlist import Floats
from quatlab.rotation import Array

QUAD = moderngl.TRIANGLE_STRIP, 4


def column_major(matrix: Array) -> Floats:
    """The 16 floats of a textbook matrix, in the order that GLSL expects."""
    return matrix.astype(np.float32).ravel(order="F")


class Shader:
    """Compiled when it is first used, which keeps the launch short."""

    def __init__(self, gl: moderngl.Context, vertex: str, fragment: str | None, outputs: Sequence[str] = ()):
        self._gl, self._vertex, self._fragment, self._outputs = gl, vertex, fragment, tuple(outputs)
        self._values: dict[str, Any] = {}

    @cached_property
    def program(self) -> moderngl.Program:
        sources, fragment = files("quatlab.shaders"), self._fragment
        return self._gl.program(
            vertex_shader=(sources / f"{self._vertex}.vert").read_text("utf-8"),
            fragment_shader=(sources / f"{fragment}.frag").read_text("utf-8") if fragment else None,
            varyings=self._outputs,
        )

    def set(self, **uniforms: Any) -> None:
        """A driver drops the uniforms that a program does not use, so those are passed over."""
        for name, value in uniforms.items():
            if self._values.get(name) is value:  # Callers never change an array that they have set.
                continue
            self._values[name] = value
            uniform = cast("moderngl.Uniform | None", self.program.get(name, None))
            if uniform is None:
                continue
            if isinstance(value, np.ndarray):
                uniform.write(column_major(value).tobytes())
            else:
                uniform.value = value


class DynamicBatch:
    """A shader whose vertices, or instances of a small shape, are sent afresh for each picture."""

    def __init__(
        self, gl: moderngl.Context, name: str, layout: str, attributes: str, shape: tuple[int, int] = QUAD
    ) -> None:
        self.shader = Shader(gl, name, name)
        self._buffer = gl.buffer(reserve=1024, dynamic=True)
        self._gl, self._content = gl, (self._buffer, layout, *attributes.split())
        self._shape = shape
        self._instanced = layout.endswith("/i")

    @cached_property
    def _array(self) -> moderngl.VertexArray:
        return self._gl.vertex_array(self.shader.program, [self._content])

    def draw(self, rows: Floats) -> None:
        if not len(rows):
            return
        self._buffer.orphan(rows.nbytes)
        self._buffer.write(rows.tobytes())
        if self._instanced:
            self._array.render(*self._shape, instances=len(rows))
        else:
            self._array.render(moderngl.TRIANGLES, vertices=len(rows))
