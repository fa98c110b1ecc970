"""Reads back where the real vertex shader puts a point, to check it against the maths."""

from functools import cached_property

import moderngl
import numpy as np

from quatlab.render.gl import Shader
from quatlab.rotation import Array, Quaternion, Vector, vectors
from quatlab.scene.objects import SceneObject

TOLERANCE = 1e-5  # float32 is good to about 1e-7 of each number, and a mistake is off by about 1.
VEC3_BYTES = 12
OUTPUT_BYTES = 28  # A vec3 and a vec4.


class ShaderProbe:
    """Runs the shader and the matrix upload that draw every model, and captures the result.

    The capture is by transform feedback, so nothing is drawn.
    """

    def __init__(self, gl: moderngl.Context) -> None:
        self._gl = gl
        self._shader = Shader(gl, vertex="mesh", fragment=None, outputs=["world_position", "gl_Position"])
        self._input = gl.buffer(reserve=VEC3_BYTES, dynamic=True)
        self._output = gl.buffer(reserve=OUTPUT_BYTES, dynamic=True)

    @cached_property
    def _vertex_array(self) -> moderngl.VertexArray:
        return self._gl.vertex_array(self._shader.program, [(self._input, "3f", "in_position")])

    def transform(self, model: Array, point: Vector) -> Vector:
        """Where the shader puts a point in the world, given a model matrix."""
        world, _ = self.run(model, np.eye(4), point)
        return world

    def run(self, model: Array, view_projection: Array, point: Vector) -> tuple[Vector, Array]:
        """Where the shader puts a point: in the world, and in clip space."""
        self._shader.set(model=model, view_projection=view_projection)
        self._input.write(np.array(point, np.float32).tobytes())
        self._vertex_array.transform(self._output, moderngl.POINTS, vertices=1)
        results = np.frombuffer(self._output.read(), np.float32).astype(float)
        return vectors.as_vector(results[:3]), results[3:]

    def largest_error(self, rotations: int) -> float:
        """The worst difference from q p q* over this many random rotations, with centres and points in ±1."""
        random = np.random.default_rng(0)
        worst = 0.0
        for _ in range(rotations):
            point = vectors.as_vector(random.uniform(-1, 1, size=3))
            centre = vectors.as_vector(random.uniform(-1, 1, size=3))
            orientation = Quaternion(*random.normal(size=4))
            item = SceneObject(id=0, name="", model="", orientation=orientation, centre=centre)
            error = vectors.subtract(self.transform(item.matrix(), point), item.transform_point(point))
            worst = max(worst, *map(abs, error))
        return worst
