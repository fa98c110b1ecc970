"""Reads back where the real vertex shader puts a point, to check it against the maths."""

from functools import cached_property

import moderngl
import numpy as np

from quatlab.render.gl import Shader
from quatlab.rotation import Array, Quaternion, Vector, vectors
from quatlab.scene.document import SceneObject

TOLERANCE = 1e-5  # float32 is good to about 1e-7 of each number, and a mistake is off by about 1.
VEC3_BYTES = 12


class ShaderProbe:
    """Runs the shader and the matrix upload that draw every model, and captures the result.

    The capture is by transform feedback, so nothing is drawn.
    """

    def __init__(self, gl: moderngl.Context) -> None:
        self._gl = gl
        self._shader = Shader(gl, vertex="mesh", fragment=None, outputs=["world_position"])
        self._input = gl.buffer(reserve=VEC3_BYTES, dynamic=True)
        self._output = gl.buffer(reserve=VEC3_BYTES, dynamic=True)

    @cached_property
    def _vertex_array(self) -> moderngl.VertexArray:
        return self._gl.vertex_array(self._shader.program, [(self._input, "3f", "in_position")])

    def transform(self, model: Array, point: Vector) -> Vector:
        """Where the shader puts a point in the world, given a model matrix."""
        self._shader.set(model=model)
        self._input.write(np.array(point, np.float32).tobytes())
        self._vertex_array.transform(self._output, moderngl.POINTS, vertices=1)
        return vectors.as_vector(np.frombuffer(self._output.read(), np.float32))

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
