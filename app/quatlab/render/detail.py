"""Keeping each frame short on software OpenGL, where the number of triangles is what costs."""

from collections.abc import Iterator
from math import dist, hypot
from typing import NamedTuple

from quatlab.draw.drawlist import MeshInstance, View
from quatlab.draw.mesh import DETAIL_LEVELS

MAX_DRAFT_TRIANGLES = 100_000  # In a view with more, a draft has simplified meshes.
DRAFT_CELL_SIZE = 3.0  # In points: the most that simplifying should merge, if a level is that fine.
SLICE_TRIANGLES = 40_000


class Slice(NamedTuple):
    """As much as one frame should draw."""

    instances: list[MeshInstance]
    triangles: range | None = None  # Of its one instance, if not all.


def triangle_count(instances: list[MeshInstance]) -> int:
    return sum([len(instance.mesh.triangles) for instance in instances])


def draft_instances(view: View) -> list[MeshInstance]:
    """A view's instances. If they have too many triangles, each is simplified to suit its size on screen."""
    if triangle_count(view.instances) <= MAX_DRAFT_TRIANGLES:
        return view.instances
    projection = view.projection
    instances = []
    for instance in view.instances:
        mesh = instance.mesh
        matrix = instance.matrix if instance.joints is None else instance.joints[0]
        x_axis, y_axis, z_axis, origin = matrix[:3].T.tolist()
        radius = mesh.radius * max(hypot(*x_axis), hypot(*y_axis), hypot(*z_axis))
        if dist(origin, projection.pose.position) > radius:  # From inside, as in a level, any detail shows.
            wanted = radius / projection.metres_per_point(origin) / DRAFT_CELL_SIZE
            mesh = mesh.simplified(_level_for(wanted))
        instances.append(MeshInstance(mesh, *instance[1:]))
    return instances


def _level_for(wanted_cells: float) -> int:
    for cells in DETAIL_LEVELS:
        if cells >= wanted_cells:
            break
    return cells


def slices(instances: list[MeshInstance]) -> Iterator[Slice]:
    """The instances in order, about SLICE_TRIANGLES at a time."""
    pending: list[MeshInstance] = []
    pending_count = 0
    for instance in instances:
        count = len(instance.mesh.triangles)
        if pending and pending_count + count > SLICE_TRIANGLES:
            yield Slice(pending)
            pending = []
            pending_count = 0
        if count > SLICE_TRIANGLES:
            for first in range(0, count, SLICE_TRIANGLES):
                yield Slice([instance], range(first, min(first + SLICE_TRIANGLES, count)))
        else:
            pending.append(instance)
            pending_count += count
    if pending:
        yield Slice(pending)
