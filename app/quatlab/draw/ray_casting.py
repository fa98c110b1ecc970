"""Finding where a ray meets a mesh, by testing only the groups of triangles whose boxes it passes through."""

import numpy as np
from numpy.typing import NDArray

from quatlab.cameras.collision.morton import morton_order
from quatlab.rotation import Array

GROUP_SIZE = 128
EDGE_TOLERANCE = 1e-9  # Keeps a ray from slipping between two triangles.
BOX_MARGIN = 1e-6  # As a fraction of the mesh's size. Likewise, for a box that has no thickness.
MIN_DIRECTION = 1e-100  # Stands in for a component of 0, which would be divided by.


class TriangleGroups:
    """A mesh's triangles in groups of neighbours, each with its bounding box."""

    def __init__(self, positions: NDArray[np.float32], triangles: NDArray[np.uint32]) -> None:
        self._positions = positions
        order = morton_order(np.nan_to_num(positions[triangles[:, 0]]).astype(float))
        group_size = min(GROUP_SIZE, len(order))
        padded = np.pad(order, (0, -len(order) % group_size), mode="edge")
        self._groups = triangles[padded].reshape(-1, group_size, 3)
        corner_indices = self._groups.reshape(len(self._groups), -1)
        corners = [column[corner_indices] for column in positions.T]
        lows = np.array([coordinates.min(axis=1) for coordinates in corners], float)
        highs = np.array([coordinates.max(axis=1) for coordinates in corners], float)
        margin = BOX_MARGIN * (highs.max() - lows.min())
        self._boxes = np.array([lows - margin, highs + margin])  # Indexed by side, axis and group.

    def ray_distance(self, ray: Array) -> float | None:
        """How far a ray, given as its start and direction, goes before it hits. None if it misses."""
        start, direction = ray
        with np.errstate(all="ignore"):
            # The slab test: the ray is in a box from when it has entered all three slabs until it leaves one.
            divisors = np.where(direction == 0, MIN_DIRECTION, direction)
            crossings = (self._boxes - start[:, None]) / divisors[:, None]
            entries = np.minimum(*crossings).max(axis=0)
            exits = np.maximum(*crossings).min(axis=0)
            triangles = self._groups[(entries <= exits) & (exits > 0)].reshape(-1, 3)
            if not len(triangles):
                return None

            # Solve start + t direction = a + u ab + v ac for every triangle, by Cramer's rule.
            a, b, c = self._positions[triangles.T].transpose(0, 2, 1).astype(float)
            ab = b - a
            ac = c - a
            offset = start[:, None] - a
            direction_cross_ac = _cross(direction, ac)
            offset_cross_ab = _cross(offset, ab)
            inverse_determinant = 1 / (ab * direction_cross_ac).sum(axis=0)
            u = (offset * direction_cross_ac).sum(axis=0) * inverse_determinant
            v = direction @ offset_cross_ab * inverse_determinant
            t = (ac * offset_cross_ab).sum(axis=0) * inverse_determinant
            inside = (u >= -EDGE_TOLERANCE) & (v >= -EDGE_TOLERANCE) & (u + v <= 1 + EDGE_TOLERANCE)
            hits = t[inside & (t > 0)]
        return float(hits.min()) if hits.size else None


def _cross(a: Array, b: Array) -> Array:
    """The cross products of vectors whose first index is the axis. np.cross has ten times the overhead."""
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])
