"""The shapes that diagrams are made of: arrows, arcs, their labels, and the floor grid."""

from bisect import bisect
from functools import cache, lru_cache
from math import ceil, dist, hypot, radians, tau

import numpy as np

from quatlab.cameras.projection import Point
from quatlab.draw.drawlist import (
    END,
    END_COLOUR,
    ENDPOINT_COLUMNS,
    START,
    START_COLOUR,
    Float32Array,
    Label,
    Material,
    MeshInstance,
    TextRun,
    View,
    segments,
)
from quatlab.draw.mesh import Mesh
from quatlab.draw.models.shapes import circles, loft
from quatlab.draw.palette import WHITE, Colour, Palette, faded
from quatlab.notation.axes import AxisMap
from quatlab.rotation import Array, Vector, vectors

FLOOR_Y = -1.65
GRID_RADIUS = 11
MAX_ARC_STEP = radians(3)
ASIDE_CLEARANCE = 6.0
MAX_HEAD_FRACTION = 0.7  # Of a curved arrow's length.
HORIZON_RADIUS = 150.0  # Within the far plane of any camera.


@cache
def _cone() -> Mesh:
    """A cone of length 1, with its tip at the origin, pointing along +z."""
    profile = [(-1, 0), (-1, 0.33), (-0.99, 0.34), (0, 0)]
    return loft(circles(profile, sides=16), WHITE)


def _arrowhead(view: View, tip: Vector, direction: Vector, colour: Colour, length: float) -> None:
    """Draw a cone that ends at `tip` and points along a unit direction."""
    side = vectors.perpendicular(direction)
    x = vectors.scale(side, length)
    y = vectors.cross(direction, x)
    z = vectors.scale(direction, length)
    matrix = np.array((*x, 0.0, *y, 0.0, *z, 0.0, *tip, 1.0)).reshape(4, 4).T
    view.instances.append(MeshInstance(_cone(), matrix, colour, Material.FLAT))


def _arrowhead_length(view: View, tip: Vector, line_width: float) -> float:
    """The length in the world that keeps an arrowhead the same size on screen, as its line's width is."""
    return (7 + 3.6 * line_width) * view.projection.metres_per_point(tip)


def arrow(view: View, start: Vector, tip: Vector, colour: Colour, width: float, hidden: float = 0.2) -> None:
    """Draw a straight arrow, whose head takes at most half of it. One of no length is left out."""
    offset = vectors.subtract(tip, start)
    if not any(offset):
        return
    direction = vectors.unit(offset)
    head_length = min(_arrowhead_length(view, tip, width), hypot(*offset) / 2)
    head_base = vectors.subtract(tip, vectors.scale(direction, head_length))
    view.segment(start, head_base, colour, width, hidden)
    _arrowhead(view, tip, direction, colour, head_length)


def curved_arrow(view: View, path: Array, colour: Colour, width: float) -> None:
    """Draw a line through the points with an arrowhead at the last, if there is room for one."""
    tip = vectors.as_vector(path[-1])
    points: list[Vector] = path.tolist()
    full_length = _arrowhead_length(view, tip, width)
    remaining = [0.0]  # From the last points to the tip, the nearest first, as far back as could matter.
    while len(remaining) < len(points) and MAX_HEAD_FRACTION * remaining[-1] < full_length:
        count = len(remaining)
        remaining.append(remaining[-1] + dist(points[-count], points[-count - 1]))
    head_length = min(full_length, MAX_HEAD_FRACTION * remaining[-1])
    if head_length < 1e-6:
        return
    covered = bisect(remaining, head_length)  # How many points lie within the head.
    fraction = (head_length - remaining[covered - 1]) / (remaining[covered] - remaining[covered - 1])
    inside = points[-covered]
    head_base = vectors.add_scaled(inside, vectors.subtract(points[-covered - 1], inside), fraction)
    shaft = path[: len(points) - covered + 1].copy()
    shaft[-1] = head_base
    view.line(shaft, colour, width)
    if head_base != tip:
        _arrowhead(view, tip, vectors.unit(vectors.subtract(tip, head_base)), colour, head_length)


def label_beyond(view: View, start: Vector, tip: Vector, *runs: TextRun, aside: bool = False) -> None:
    """Add a label just past the tip of a line; or `aside` from it, to clear a dot or a line that goes on."""
    near_tip = vectors.add(tip, vectors.scale(vectors.subtract(start, tip), 0.05))
    x, y = _screen_offset(view, near_tip, tip)
    has_direction = hypot(x, y) > 0.05  # False if the line is seen end on, or is behind the camera.
    if not has_direction:
        x, y = 0.0, -1.0
    clearance = 0.0
    if aside:  # Turn the direction by about 63°, toward the top of the screen.
        clearance = ASIDE_CLEARANCE
        if x > 0:
            x, y = 0.5 * x + y, 0.5 * y - x
        else:
            x, y = 0.5 * x - y, 0.5 * y + x
    view.labels.append(Label(runs, tip, offset_direction=(x, y), clearance=clearance))


def _screen_offset(view: View, start: Vector, end: Vector) -> Point:
    start_x, start_y = view.projection.project_point(start)
    end_x, end_y = view.projection.project_point(end)
    return end_x - start_x, end_y - start_y


def label_arc(view: View, centre: Vector, arc: Array, *runs: TextRun) -> None:
    """Add a label outside the middle of an arc, at right angles to it so that it clears an edge-on arc."""
    index = len(arc) // 2
    middle = vectors.as_vector(arc[index])
    tangent_x, tangent_y = _screen_offset(view, vectors.as_vector(arc[index - 1]), middle)
    outward_x, outward_y = _screen_offset(view, centre, middle)
    x, y = tangent_y, -tangent_x
    points_outward = x * outward_x + y * outward_y >= 0
    if not points_outward:
        x, y = -x, -y
    direction = (x, y) if hypot(x, y) > 0 else (1.0, -1.0)
    view.labels.append(Label(runs, middle, offset_direction=direction))


@lru_cache(maxsize=256)
def fractions(count: int) -> Array:
    """So many evenly spaced numbers from 0 to 1. np.linspace is too slow to call in every frame."""
    return np.linspace(0, 1, count)


def line_points(start: Vector, end: Vector, count: int) -> Array:
    """Evenly spaced points from one to another."""
    points: Array = start + fractions(count)[:, None] * vectors.subtract(end, start)
    return points


def arc_points(centre: Vector, axis: Vector, radial: Vector, angle: float) -> Array:
    """Points along an arc that starts at `centre + radial`. The unit axis is at right angles to `radial`."""
    count = 2 * ceil(abs(angle) / (2 * MAX_ARC_STEP)) + 2  # Even, so that a dashed arc ends with a dash.
    angles = angle * fractions(count)
    weights = np.ones((3, count))
    weights[0] = np.cos(angles)
    weights[1] = np.sin(angles)
    points: Array = weights.T @ np.array([radial, vectors.cross(axis, radial), centre])
    return points


def circle_points(centre: Vector, axis: Vector, radius: float) -> Array:
    """Points along a whole circle round a unit axis. The last repeats the first."""
    return arc_points(centre, axis, vectors.scale(vectors.perpendicular(axis), radius), tau)


def horizon(view: View, palette: Palette) -> None:
    """Draw the horizon, with a tick every 15°, and tint what is below it. It moves with the camera."""
    eye = view.projection.pose.position
    ring = arc_points(eye, (0.0, 1.0, 0.0), (0.0, 0.0, -HORIZON_RADIUS), tau)
    view.fan(
        np.add(eye, (0, -HORIZON_RADIUS, 0)), ring, faded(palette.ground, 0.25), faded(palette.ground, 0.6)
    )
    view.line(ring, faded(palette.muted, 0.8), width=1.5, hidden=0)
    bearings = np.radians(np.arange(0, 360, 15))
    ticks = eye + HORIZON_RADIUS * np.stack([np.sin(bearings), 0 * bearings, np.cos(bearings)], axis=-1)
    view.strokes.append(segments(ticks, np.add(ticks, (0, 2.0, 0)), faded(palette.muted, 0.8), 1.5, hidden=0))


def floor_grid(view: View, palette: Palette, axes: AxisMap) -> None:
    """Draw lines a metre apart that fade with distance. The middle two take the colours of their axes."""
    view.strokes.append(_grid_segments(palette, axes))


@cache
def _grid_segments(palette: Palette, axes: AxisMap) -> Float32Array:
    """The floor grid's lines, cut to a disc and split into segments so that they can fade."""
    z = np.arange(1 - GRID_RADIUS, GRID_RADIUS)[:, None]
    x = np.sqrt(GRID_RADIUS**2 - z**2) * np.linspace(-1, 1, 9)
    lines_along_x = np.stack(np.broadcast_arrays(x, FLOOR_Y, z), axis=-1)
    lines_along_z = lines_along_x[..., ::-1]
    lines = np.concatenate([lines_along_x, lines_along_z])
    rows = segments(lines[:, :-1], lines[:, 1:].reshape(-1, 3), palette.grid, width=1.0, hidden=0)
    for along, across in ((0, 2), (2, 0)):
        on_axis = (rows[:, START][:, across] == 0) & (rows[:, END][:, across] == 0)
        colour = faded(palette.axes[axes.sources[along]], 0.4)
        rows[on_axis, START_COLOUR] = colour
        rows[on_axis, END_COLOUR] = colour
    for position, alpha in ENDPOINT_COLUMNS:
        points = rows[:, position]
        distance = np.hypot(points[:, 0], points[:, 2])
        rows[:, alpha] *= (1 - distance / GRID_RADIUS).clip(0) ** 1.3
    return rows
