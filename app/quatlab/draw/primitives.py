"""The marks that diagrams are made of: arrows, arcs, axes and the floor."""

from functools import cache
from math import ceil, hypot, radians, tau

import numpy as np

from quatlab.draw.drawlist import Floats, Label, Material, MeshInstance, TextRun, View, segments
from quatlab.draw.mesh import Mesh
from quatlab.draw.models.shapes import loft, ovals
from quatlab.draw.palette import WHITE, Colour, Palette, faded
from quatlab.notation.axes import AxisMap
from quatlab.rotation import Array, Vector, vectors

FLOOR = -1.65
GRID_RADIUS = 11


@cache
def _cone() -> Mesh:
    """One long, with its tip at the origin, pointing along +z."""
    sections = [(z, radius, radius, 0) for z, radius in ((-1, 0), (-1, 0.33), (-0.99, 0.34), (0, 0))]
    return loft(ovals(sections, sides=16), WHITE)


def arrowhead(view: View, tip: Vector, direction: Vector, colour: Colour, length: float) -> None:
    side = vectors.perpendicular(direction)
    matrix = np.eye(4)
    matrix[:3, :3] = np.transpose([side, vectors.cross(direction, side), direction]) * length
    matrix[:3, 3] = tip
    view.instances.append(MeshInstance(_cone(), matrix, colour, Material.FLAT))


def head_length(view: View, at: Vector, width: float) -> float:
    """Heads keep their size on screen, as the lines that they end do."""
    return (7 + 3.6 * width) * view.projection.metres_per_point(at)


def arrow(view: View, start: Vector, tip: Vector, colour: Colour, width: float, hidden: float = 0.2) -> None:
    shaft = vectors.subtract(tip, start)
    if not any(shaft):
        return
    direction, length = vectors.unit(shaft), min(head_length(view, tip, width), hypot(*shaft) / 2)
    view.line([start, vectors.subtract(tip, vectors.scale(direction, length))], colour, width, hidden)
    arrowhead(view, tip, direction, colour, length)


def label_beyond(view: View, start: Vector, tip: Vector, *runs: TextRun, aside: bool = False) -> None:
    """A label just past the tip of a line; or `aside` from it, to clear a dot or a line that goes on."""
    near_tip = vectors.add(tip, vectors.scale(vectors.subtract(start, tip), 0.05))
    behind, at = view.projection.project([near_tip, tip])
    x, y = (at - behind).tolist()
    x, y = (x, y) if hypot(x, y) > 0.05 else (0.0, -1.0)
    if aside:
        x, y = (0.5 * x + y, 0.5 * y - x) if x > 0 else (0.5 * x - y, 0.5 * y + x)
    view.labels.append(Label(runs, tip, (x, y), clearance=6.0 * aside))


def label_beside(view: View, hub: Vector, arc: Array, *runs: TextRun) -> None:
    """A label on the outer side of an arc's middle, square to it so that it clears an edge-on arc."""
    middle = len(arc) // 2
    inside, before, at = view.projection.project([hub, arc[middle - 1], arc[middle]])
    normal = (at - before)[::-1] * (1, -1)
    x, y = (normal if normal @ (at - inside) >= 0 else -normal).tolist()
    view.labels.append(
        Label(runs, vectors.as_vector(arc[middle]), (x, y) if hypot(x, y) > 0 else (1.0, -1.0))
    )


def arc_points(hub: Vector, axis: Vector, spoke: Vector, angle: float) -> Array:
    """The path of the end of a spoke as it turns about an axis at right angles to it."""
    swept = np.linspace(0, angle, 2 * ceil(abs(angle) / radians(6)) + 2)[:, None]
    points: Array = hub + np.cos(swept) * spoke + np.sin(swept) * vectors.cross(axis, spoke)
    return points


def circle_points(hub: Vector, axis: Vector, radius: float) -> Array:
    return arc_points(hub, axis, vectors.scale(vectors.perpendicular(axis), radius), tau)


def curved_arrow(view: View, path: Array, colour: Colour, width: float) -> None:
    """A line through the points with a head at the last, if there is room for one."""
    tip = vectors.as_vector(path[-1])
    remaining = np.r_[np.cumsum(np.linalg.norm(np.diff(path, axis=0), axis=1)[::-1])[::-1], 0]
    length = min(head_length(view, tip, width), 0.7 * float(remaining[0]))
    if length < 1e-6:
        return
    neck = vectors.as_vector([np.interp(-length, -remaining, column) for column in path.T])
    view.line(np.vstack([path[remaining > length], neck]), colour, width)
    if neck != tip:
        arrowhead(view, tip, vectors.unit(vectors.subtract(tip, neck)), colour, length)


def floor_grid(view: View, palette: Palette, axes: AxisMap) -> None:
    view.strokes.append(_grid(palette, axes))


@cache
def _grid(palette: Palette, axes: AxisMap) -> Floats:
    """Lines a metre apart that fade with distance. The middle two take the colours of their axes."""
    across = np.arange(1 - GRID_RADIUS, GRID_RADIUS)[:, None]
    along = np.sqrt(GRID_RADIUS**2 - across**2) * np.linspace(-1, 1, 9)
    lines = np.stack([along, np.full_like(along, FLOOR), across + 0 * along], -1)
    lines = np.concatenate([lines, lines[..., ::-1]])
    rows = segments(lines[:, :-1], lines[:, 1:].reshape(-1, 3), palette.grid, 1.0, hidden=0)
    for along_axis, across_axis in ((0, 2), (2, 0)):
        on_axis = (rows[:, across_axis] == 0) & (rows[:, 3 + across_axis] == 0)
        rows[on_axis, 6:14] = faded(palette.axes[axes.sources[along_axis]], 0.4) * 2
    for place, alpha in ((0, 9), (3, 13)):
        rows[:, alpha] *= (1 - np.hypot(rows[:, place], rows[:, place + 2]) / GRID_RADIUS).clip(0) ** 1.3
    return rows
