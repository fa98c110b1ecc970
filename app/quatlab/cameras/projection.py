"""View, projection and picking. It is the only user of pyrr.

pyrr's matrices multiply row vectors. They are transposed here, so that the rest of the program has
textbook matrices only. Its quaternions are not used: uploaded as they come, they turn backwards.
"""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field
from functools import lru_cache
from math import hypot, nan, radians, tan

import numpy as np
from numpy.typing import ArrayLike

from quatlab.cameras.lens import Lens
from quatlab.cameras.pose import Pose
from quatlab.rotation import Array, Quaternion, Vector, formulas, vectors
from quatlab.rotation.vectors import dot

with warnings.catch_warnings():
    # Python warns of a backslash in one of pyrr's docstrings when it compiles it. pip compiles at install
    # and hides that; uv leaves it to the first import.
    warnings.filterwarnings("ignore", ".*invalid escape sequence")
    from pyrr import geometric_tests, matrix44, plane

FIELD_OF_VIEW = radians(40)  # Across the view's shorter side.
FAR_TO_NEAR_RATIO = 4000
MIN_CLIP_W = 1e-6  # With less, a point is behind the camera.
Point = tuple[float, float]  # In a view: from its top left, in points (pixels at 100% scale).


@dataclass(frozen=True, eq=False)
class Projection:
    """A camera's view-projection matrix, and conversions between the world and its viewport."""

    pose: Pose
    size: Point  # Of the viewport.
    orthographic: bool
    view_projection: Array
    _rows: list[list[float]] = field(init=False, repr=False)  # The same numbers, as floats.

    @classmethod
    def from_pose(
        cls,
        pose: Pose,
        size: Point,
        orthographic: bool = False,
        field_of_view: float = FIELD_OF_VIEW,
        lens: Lens | None = None,
        depth_range: tuple[float, float] | None = None,
    ) -> Projection:
        """The projection of a camera at a pose.

        An orthographic one shows things at the pivot at the same size as a perspective one.
        A `lens` takes the place of `field_of_view`. The depth range suits the pivot's distance by default.
        """
        half_width, half_height = (tan(field_of_view / 2) * side / min(size) for side in size)
        if lens:
            half_width, half_height = lens.half_extents(size[0] / size[1])
        far = 200 + 20 * pose.distance
        near, far = depth_range or (far / FAR_TO_NEAR_RATIO, far)
        if orthographic:
            projection = _orthographic(half_width * pose.distance, half_height * pose.distance, far)
        else:
            projection = _perspective(half_width * near, half_height * near, near, far)
        return cls(pose, size, orthographic, projection @ _view_matrix(pose))

    @classmethod
    @lru_cache(maxsize=8)
    def screen_space(cls, size: Point) -> Projection:
        """A projection for overlays, in which x and y are points from the top left."""
        projection = matrix44.create_orthogonal_projection(0, size[0], size[1], 0, -1, 1)
        return cls(Pose((0.0, 0.0, 1.0), Quaternion.identity(), 1.0), size, True, projection.T)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_rows", self.view_projection.tolist())

    def project_point(self, point: Vector) -> Point:
        """`project` for one point, with none of numpy's overhead."""
        x, y, z = point
        (xx, xy, xz, xw), (yx, yy, yz, yw), _, (wx, wy, wz, ww) = self._rows
        w = wx * x + wy * y + wz * z + ww
        if not w > MIN_CLIP_W:
            return nan, nan
        width, height = self.size
        across = (xx * x + xy * y + xz * z + xw) / w
        up = (yx * x + yy * y + yz * z + yw) / w
        return (1 + across) / 2 * width, (1 - up) / 2 * height

    def project(self, points: ArrayLike) -> Array:
        """Where world points fall in the view. Those behind the camera give NaN."""
        clip = np.asarray(points) @ self.view_projection[:, :3].T + self.view_projection[:, 3]
        w = np.where(clip[..., 3:] > MIN_CLIP_W, clip[..., 3:], np.nan)
        screen: Array = (clip[..., :2] / w * (1, -1) + 1) / 2 * self.size
        return screen

    def metres_per_point(self, at: Vector) -> float:
        """The world size of one screen point, at the depth of `at`."""
        _, (yx, yy, yz, _), _, (wx, wy, wz, ww) = self._rows
        depth = max(wx * at[0] + wy * at[1] + wz * at[2] + ww, 1e-3)
        return 2 * depth / (self.size[1] * hypot(yx, yy, yz))

    def screen_to_world_motion(self, motion: Point, at: Vector) -> Vector:
        """The move that carries a world point along with the pointer."""
        metres = self.metres_per_point(at)
        sideways = vectors.scale(self.pose.right, motion[0] * metres)
        upward = vectors.scale(self.pose.up, -motion[1] * metres)
        return vectors.add(sideways, upward)

    def ray(self, pointer: Point) -> Array:
        """The picking ray through the pointer, as two rows: its origin and its unit direction."""
        x = 2 * pointer[0] / self.size[0] - 1
        y = 1 - 2 * pointer[1] / self.size[1]
        ends = np.array([[x, y, -1, 1], [x, y, 0, 1]]) @ np.linalg.inv(self.view_projection.T)
        near, far = ends[:, :3] / ends[:, 3:]
        return np.array([near, (far - near) / np.linalg.norm(far - near)])


def _view_matrix(pose: Pose) -> Array:
    """From the world to a camera's own axes: the inverse of its model matrix."""
    x, y, z = formulas.matrix_rows(pose.orientation.conjugate().wxyz)
    offset = vectors.scale(pose.position, -1)
    return np.array([(*x, dot(x, offset)), (*y, dot(y, offset)), (*z, dot(z, offset)), (0.0, 0.0, 0.0, 1.0)])


def _perspective(right: float, top: float, near: float, far: float) -> Array:
    """`right` and `top` are the edges of the near plane."""
    matrix: Array = matrix44.create_perspective_projection_from_bounds(-right, right, -top, top, near, far).T
    return matrix


def _orthographic(right: float, top: float, far: float) -> Array:
    matrix: Array = matrix44.create_orthogonal_projection(-right, right, -top, top, -far, far).T
    return matrix


def hit_plane(ray: Array, point: Vector, normal: Vector) -> Vector | None:
    """Where a ray meets the plane through `point`, or None if it is parallel or points away."""
    through_origin = plane.create(np.array(normal), 0.0)
    hit = geometric_tests.ray_intersect_plane(np.array([ray[0] - point, ray[1]]), through_origin)
    if hit is None or (hit + point - ray[0]) @ ray[1] < 0:
        return None
    return vectors.as_vector(hit + point)
