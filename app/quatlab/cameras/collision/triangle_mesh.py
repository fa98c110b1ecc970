"""Many solid triangles, in a bounding volume hierarchy so that a query visits only those near it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from quatlab.cameras.collision.morton import morton_order
from quatlab.cameras.collision.triangle import Hit, Triangle
from quatlab.rotation import Array, Vector
from quatlab.rotation.vectors import add_scaled

MIN_AREA = 1e-14  # In square metres. A smaller triangle has no reliable normal, and its neighbours cover it.
CACHED_NODES = 200_000
BOX_MARGIN = 1e-6  # In metres, against rounding.
DIAGONAL_METRES = 0.5  # A query that is longer than this along two axes gets the slab test too.


@dataclass
class _Capsule:
    """The space that a query covers. It shrinks as the query finds nearer triangles."""

    start: Vector
    end: Vector
    radius: float


class TriangleMesh:
    """A solid of triangles, each solid from both sides.

    The hierarchy is a complete binary tree over the triangles in Morton order: node n has the children 2n and
    2n + 1, and each leaf is one triangle.
    """

    def __init__(self, corners: Array) -> None:
        """`corners` has the shape (triangles, 3, 3)."""
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        corners = corners[np.linalg.norm(normals, axis=1) > 2 * MIN_AREA]
        self._corners = corners[morton_order(corners.mean(axis=1))]
        self._first_leaf = 1 << max(len(corners) - 1, 0).bit_length()
        self._boxes = _node_boxes(self._corners, self._first_leaf)
        self._make_caches()

    def __getstate__(self) -> tuple[Array, int, Array]:
        return self._corners, self._first_leaf, self._boxes  # Its caches cannot be pickled.

    def __setstate__(self, state: tuple[Array, int, Array]) -> None:
        self._corners, self._first_leaf, self._boxes = state
        self._make_caches()

    def _make_caches(self) -> None:
        # Python's floats are many times quicker than numpy's, one at a time.
        self._box = lru_cache(CACHED_NODES)(self._read_box)
        self._triangle = lru_cache(CACHED_NODES // 10)(self._read_triangle)

    def cast(self, origin: Vector, direction: Vector, reach: float, radius: float) -> Hit | None:
        first = None
        capsule = _Capsule(origin, add_scaled(origin, direction, reach), radius)
        for triangle in self._triangles_near(capsule):
            if hit := triangle.cast(origin, direction, reach, radius):
                first = hit
                reach = hit.distance
                capsule.end = add_scaled(origin, direction, reach)
        return first

    def nearest(self, start: Vector, end: Vector, reach: float) -> Hit | None:
        nearest = None
        capsule = _Capsule(start, end, reach)
        for triangle in self._triangles_near(capsule):
            if hit := triangle.nearest(start, end, capsule.radius):
                nearest = hit
                capsule.radius = hit.distance
        return nearest

    def _triangles_near(self, capsule: _Capsule) -> Iterator[Triangle]:
        """The triangles whose boxes the capsule may touch, as it is at that moment."""
        nodes = [1]
        while nodes:
            low_x, low_y, low_z = map(min, capsule.start, capsule.end)
            high_x, high_y, high_z = map(max, capsule.start, capsule.end)
            is_diagonal = sorted((high_x - low_x, high_y - low_y, high_z - low_z))[1] > DIAGONAL_METRES
            max_gap_squared = (capsule.radius + BOX_MARGIN) ** 2
            while nodes:
                node = nodes.pop()
                box = left, bottom, back, right, top, front = self._box(node)
                gap_x = max(left - high_x, low_x - right, 0.0)
                gap_y = max(bottom - high_y, low_y - top, 0.0)
                gap_z = max(back - high_z, low_z - front, 0.0)
                if gap_x * gap_x + gap_y * gap_y + gap_z * gap_z > max_gap_squared:
                    continue
                if is_diagonal and not _crosses_box(capsule, box):
                    continue
                if node >= self._first_leaf:
                    yield self._triangle(node)
                    break  # The caller may have shrunk the capsule.
                nodes += (2 * node, 2 * node + 1)

    def _read_box(self, node: int) -> list[float]:
        box: list[float] = self._boxes[node].tolist()
        return box

    def _read_triangle(self, node: int) -> Triangle:
        return Triangle(*map(tuple, self._corners[node - self._first_leaf].tolist()))


def _crosses_box(capsule: _Capsule, box: list[float]) -> bool:
    """The slab test: whether the capsule's axis crosses the box, grown by its radius."""
    entry = 0.0
    leaving = 1.0
    margin = capsule.radius + BOX_MARGIN
    for start, end, low, high in zip(capsule.start, capsule.end, box, box[3:], strict=False):
        if start != end:
            at_low = (low - margin - start) / (end - start)
            at_high = (high + margin - start) / (end - start)
            entry = max(entry, min(at_low, at_high))
            leaving = min(leaving, max(at_low, at_high))
    return entry <= leaving


def _node_boxes(corners: Array, first_leaf: int) -> Array:
    """Each node's lowest and highest corner, in one row. A node with no triangles has an inverted box."""
    boxes = np.empty((2 * first_leaf, 6))
    boxes[:] = (np.inf,) * 3 + (-np.inf,) * 3
    boxes[first_leaf : first_leaf + len(corners)] = np.hstack([corners.min(axis=1), corners.max(axis=1)])
    count = first_leaf // 2
    while count:
        children = boxes[2 * count : 4 * count].reshape(count, 2, 6)
        boxes[count : 2 * count, :3] = children[..., :3].min(axis=1)
        boxes[count : 2 * count, 3:] = children[..., 3:].max(axis=1)
        count //= 2
    return boxes
