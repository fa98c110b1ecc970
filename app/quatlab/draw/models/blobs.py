"""A smooth surface round several capsules, for shapes such as a hand."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from quatlab.draw.mesh import Mesh
from quatlab.draw.palette import Colour
from quatlab.rotation import Array, Vector


class Capsule(NamedTuple):
    """The points near a segment, within a radius that changes from one end to the other."""

    start: Vector
    end: Vector
    start_radius: float
    end_radius: float

    def distances(self, points: Array) -> Array:
        """About how far outside it each point is. Inside, the distance is negative."""
        along = np.subtract(self.end, self.start)
        offsets = points - self.start
        fraction = (offsets @ along / (along @ along)).clip(0, 1)
        radius = self.start_radius + fraction * (self.end_radius - self.start_radius)
        offsets -= fraction[:, None] * along
        distances: Array = np.sqrt(np.einsum("ij,ij->i", offsets, offsets)) - radius
        return distances


def smooth_union(a: Array, b: Array, blend: float) -> Array:
    """The distances to two shapes together, with the crease between them filled to about `blend`."""
    overlap = np.maximum(blend - np.abs(a - b), 0)
    distances: Array = np.minimum(a, b) - overlap * overlap / (4 * blend)
    return distances


def grid_points(low: Vector, high: Vector, spacing: float) -> Array:
    """A regular grid, indexed by x, y, z and then the coordinate."""
    axes: Sequence[Array] = [np.arange(start, end, spacing) for start, end in zip(low, high, strict=True)]
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)


def surface(grid: Array, distances: Array, colour: Colour) -> Mesh:
    """The surface on which distances at a grid's points are zero, by the method of surface nets.

    Each edge of the grid that crosses it gives a quad, which joins the four cells round that edge.
    """
    distances = distances.reshape(grid.shape[:3])
    gradients = np.stack(np.gradient(distances), axis=-1)
    units = np.eye(3, dtype=int)
    quads = []
    crossings = []
    for axis in range(3):
        inside = distances < 0
        starts = np.argwhere(np.diff(inside, axis=axis))
        first = tuple(starts.T)
        second = tuple((starts + units[axis]).T)
        fraction = (distances[first] / (distances[first] - distances[second]))[:, None]
        position = grid[first] + fraction * (grid[second] - grid[first])
        normal = gradients[first] + fraction * (gradients[second] - gradients[first])
        crossings.append(np.hstack([position, normal]))
        u = units[(axis + 1) % 3]
        v = units[(axis + 2) % 3]
        cells = starts[:, None] - np.array([u + v, v, 0 * u, u])
        corners = np.ravel_multi_index(tuple(cells.transpose(2, 0, 1)), distances.shape)
        quads.append(np.where(inside[first][:, None], corners, corners[:, ::-1]))

    # A cell's vertex is the mean of the crossings on its edges.
    _, indices, counts = np.unique(np.concatenate(quads), return_inverse=True, return_counts=True)
    indices = indices.reshape(-1, 4)
    sums = np.zeros((len(counts), 6))
    np.add.at(sums, indices, np.concatenate(crossings)[:, None])
    normals = sums[:, 3:] / np.linalg.norm(sums[:, 3:], axis=1, keepdims=True)
    triangles = indices[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    return Mesh.from_arrays(sums[:, :3] / counts[:, None], normals, triangles, colour)
