"""Ask the real vertex shader where it puts a point."""

from functools import cached_property

import moderngl
import numpy as np

from quatlab.render.gl import Shader
from quatlab.rotation import Array, Quaternion, Vector, vectors
from quatlab.scene.document import SceneObject

TOLERANCE = 1e-5  # float32 is good to about 1e-7 of each number, and a mistake is off by about 1.


class ShaderProbe:
    """The shader and the upload that draw every model, with their output caught by transform feedback."""

    def __init__(self, gl: moderngl.Context) -> None:
        self._gl, self._shader = gl, Shader(gl, "mesh", None, outputs=["world_position"])
        self._point, self._result = gl.buffer(reserve=12, dynamic=True), gl.buffer(reserve=12, dynamic=True)

    @cached_property
    def _array(self) -> moderngl.VertexArray:
        return self._gl.vertex_array(self._shader.program, [(self._point, "3f", "in_position")])

    def transform(self, model: Array, point: Vector) -> Vector:
        self._shader.set(model=model)
        self._point.write(np.array(point, np.float32).tobytes())
        self._array.transform(self._result, moderngl.POINTS, vertices=1)
        return vectors.as_vector(np.frombuffer(self._result.read(), np.float32))

    def largest_error(self, rotations: int) -> float:
        """The worst difference from q p q* over random rotations, centres and points within ±1."""
        random, worst = np.random.default_rng(0), 0.0
        for _ in range(rotations):
            point, centre = map(vectors.as_vector, random.uniform(-1, 1, (2, 3)))
            item = SceneObject(0, "", "", Quaternion(*random.normal(size=4)), centre=centre)
            error = vectors.subtract(self.transform(item.matrix(), point), item.transform_point(point))
            worst = max(worst, *map(abs, error))
        return worst
