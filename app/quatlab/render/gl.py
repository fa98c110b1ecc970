"""Small helpers over moderngl, and the one place where a matrix is uploaded."""

from collections.abc import Sequence
from functools import cached_property
from importlib.resources import files
from typing import Any, NamedTuple

import moderngl
import numpy as np

from quatlab.draw.drawlist import Float32Array
from quatlab.rotation import Array


class InstanceShape(NamedTuple):
    """A shape whose vertices the vertex shader makes from `gl_VertexID`."""

    mode: int
    vertex_count: int


QUAD = InstanceShape(moderngl.TRIANGLE_STRIP, 4)


def column_major(matrix: Array) -> Float32Array:
    """The 16 floats of a textbook matrix, in the order that GLSL expects."""
    return matrix.astype(np.float32, order="F").ravel(order="F")


class Shader:
    """A GLSL program from files in `shaders/`. It is compiled on first use, which keeps the launch short.

    `outputs` names the vertex shader's outputs to capture by transform feedback. `define` names a macro
    for the fragment shader.
    """

    def __init__(
        self,
        gl: moderngl.Context,
        vertex: str,
        fragment: str | None,
        outputs: Sequence[str] = (),
        define: str = "",
    ):
        self._define = define
        self._gl = gl
        self._vertex_name = vertex
        self._fragment_name = fragment
        self._outputs = tuple(outputs)
        self._last_values: dict[str, Any] = {}

    @cached_property
    def program(self) -> moderngl.Program:
        folder = files("quatlab.shaders")
        vertex_source = (folder / f"{self._vertex_name}.vert").read_text("utf-8")
        fragment_source = None
        if self._fragment_name:
            fragment_source = (folder / f"{self._fragment_name}.frag").read_text("utf-8")
            if self._define:  # After the first line, which must be the version.
                fragment_source = fragment_source.replace("\n", f"\n#define {self._define}\n", 1)
        return self._gl.program(
            vertex_shader=vertex_source, fragment_shader=fragment_source, varyings=self._outputs
        )

    @cached_property
    def _uniforms(self) -> dict[str, moderngl.Uniform]:
        members = {name: self.program[name] for name in self.program}
        return {name: member for name, member in members.items() if isinstance(member, moderngl.Uniform)}

    def set(self, **uniforms: Any) -> None:
        """Set uniforms by name. Unknown ones are ignored, because a driver drops any that are not used."""
        last_values = self._last_values
        for name, value in uniforms.items():
            if last_values.get(name) is value:  # Callers never change an array that they have set.
                continue
            last_values[name] = value
            uniform = self._uniforms.get(name)
            if uniform is None:
                continue
            if isinstance(value, np.ndarray):
                uniform.write(column_major(value))
            else:
                uniform.value = value


class DynamicBatch:
    """A shader and a vertex buffer that is filled afresh for each draw.

    `layout` is a moderngl buffer format. If it ends in "/i", each row is an instance of `shape`;
    otherwise the rows are the vertices of triangles.
    """

    def __init__(
        self,
        gl: moderngl.Context,
        shader_name: str,
        layout: str,
        attributes: Sequence[str],
        shape: InstanceShape = QUAD,
    ) -> None:
        self.shader = Shader(gl, vertex=shader_name, fragment=shader_name)
        self._gl = gl
        self._buffer = gl.buffer(reserve=1024, dynamic=True)
        self._layout = layout
        self._attributes = attributes
        self._shape = shape
        self._instanced = layout.endswith("/i")
        self._kept: dict[int, tuple[Float32Array, moderngl.VertexArray]] = {}  # By the id of the rows.

    @cached_property
    def _vertex_array(self) -> moderngl.VertexArray:
        return self._vertex_array_of(self._buffer)

    def _vertex_array_of(self, buffer: moderngl.Buffer) -> moderngl.VertexArray:
        return self._gl.vertex_array(self.shader.program, [(buffer, self._layout, *self._attributes)])

    def draw(self, rows: Float32Array) -> None:
        """Upload the rows and draw them."""
        if len(rows) == 0:
            return
        self._buffer.orphan(rows.nbytes)
        self._buffer.write(np.ascontiguousarray(rows))
        self._render(self._vertex_array, len(rows))

    def draw_kept(self, rows: Float32Array) -> None:
        """Draw rows that never change. They are uploaded the first time, and are never released."""
        if id(rows) not in self._kept:
            self._kept[id(rows)] = rows, self._vertex_array_of(self._gl.buffer(rows.tobytes()))
        self._render(self._kept[id(rows)][1], len(rows))

    def _render(self, vertex_array: moderngl.VertexArray, row_count: int) -> None:
        if self._instanced:
            vertex_array.render(self._shape.mode, self._shape.vertex_count, instances=row_count)
        else:
            vertex_array.render(moderngl.TRIANGLES, vertices=row_count)
