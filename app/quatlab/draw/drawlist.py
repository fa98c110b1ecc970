"""The draw list: the meshes, lines, fills and labels of one picture, as plain data.

Lengths on screen are in points: pixels at 100% scale. Wherever a line takes `hidden`, that is its opacity
where a mesh is in front of it: 0 hides it there, and 1 shows it in full.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto
from functools import lru_cache
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quatlab.cameras.projection import Point, Projection
from quatlab.draw.mesh import Mesh
from quatlab.draw.outlines import Formula
from quatlab.draw.palette import WHITE, Colour
from quatlab.rotation import ORIGIN, Array, Vector

Float32Array = NDArray[np.float32]

# The columns of a line segment's row, in the order that stroke.vert reads them.
START = slice(0, 3)
END = slice(3, 6)
START_COLOUR = slice(6, 10)
END_COLOUR = slice(10, 14)
START_ALPHA = 9
END_ALPHA = 13
LINE_WIDTH = 14
HIDDEN_OPACITY = 15
FLOATS_PER_SEGMENT = 16
# Each end's position and alpha, for code that fades lines by where they are.
ENDPOINT_COLUMNS = ((START, START_ALPHA), (END, END_ALPHA))

FLOATS_PER_FILL_VERTEX = 7  # A position and a colour.
BASELINE = 0.84  # Down from the top of a label's box, as a fraction of its height.


class Material(IntEnum):
    """How a mesh is shaded. Each name, in lower case, is also that of a fragment shader."""

    LIT = auto()
    FLAT = auto()  # Nearly unshaded, to match the lines around it.
    UNLIT = auto()  # Its own colours, with no light: for a sky.
    GHOST = auto()  # Translucent, like glass.


class MeshInstance(NamedTuple):
    """A mesh to draw, with its model matrix."""

    mesh: Mesh
    matrix: Array
    tint: Colour = WHITE
    material: Material = Material.LIT
    joints: Array | None = None  # For a skinned mesh, each joint's matrix. They take the place of `matrix`.


@dataclass(frozen=True, eq=False)
class Shadow:
    """The blurred silhouette of some mesh instances, cast straight down onto a floor."""

    instances: Sequence[MeshInstance]
    centre: Vector  # Of a sphere that holds them.
    radius: float
    floor: float  # The floor's y.
    colour: Colour


@dataclass(frozen=True, eq=False)
class InstanceBatch:
    """Many cubes in one instanced draw. Each face has its axis's colour: strong if positive, else pale."""

    wxyz: Float32Array  # A quaternion for each cube.
    positions: Float32Array
    size: float  # Half of a cube's edge.
    colours: Sequence[Colour]  # For the cube's x, y and z axes.
    signs: Sequence[int]  # For each of those axes, the side that counts as positive.


class TextRun(NamedTuple):
    """Text in one style."""

    text: str
    colour: Colour
    size: float = 17
    bold: bool = False
    rise: float = 0.0  # Lifts the text by this fraction of its size, for powers and subscripts.
    mono: bool = False  # In the fixed-width font, for code.
    formula: Formula | None = None  # Drawn in place of the text, which then only says what it holds.


class Label(NamedTuple):
    """A line of text attached to a point in a view.

    With an `offset_direction`, the label is set off from its anchor that way, and avoids other labels.
    Without one it is fixed, with the point `align` of its box (0 to 1 each way) on the anchor.
    """

    runs: tuple[TextRun, ...]
    anchor: Vector
    offset_direction: Point | None = None
    align: Point = (0.5, 0.5)
    halo: bool = True  # An outline in the background's colour.
    clearance: float = 0.0  # Extra distance from the anchor, for a label that is set off.


def segments(starts: ArrayLike, ends: ArrayLike, colour: Colour, width: float, hidden: float) -> Float32Array:
    """Line segments for `View.strokes`, a row each. The columns are named at the top of this module."""
    starts = np.asarray(starts)
    rows = np.empty((starts.size // 3, FLOATS_PER_SEGMENT), np.float32)
    rows[:] = _styled_row(colour, width, hidden)
    rows[:, START] = starts.reshape(-1, 3)
    rows[:, END] = ends
    return rows


@lru_cache(maxsize=256)
def _styled_row(colour: Colour, width: float, hidden: float) -> Float32Array:
    """A segment's row with no position. There are few styles, and copying is quicker than making."""
    return np.array((*ORIGIN, *ORIGIN, *colour, *colour, width, hidden), np.float32)


@lru_cache(maxsize=64)
def _coloured_triangle(centre_colour: Colour, rim_colour: Colour) -> Float32Array:
    """As `_styled_row`, for one triangle of a fan."""
    return np.array([(*ORIGIN, *colour) for colour in (centre_colour, rim_colour, rim_colour)], np.float32)


class StaticStrokes(NamedTuple):
    """Segments that stay on the GPU, for scenery that follows the camera. Meshes hide them."""

    rows: Float32Array  # The renderer keeps each array that it meets, so take it from a cache.
    offset: Vector  # Added to every position.
    fade_distance: float = inf  # Across the ground: how far from `fade_centre` they have faded to nothing.
    fade_centre: Vector = ORIGIN


@dataclass(eq=False)
class View:
    """What one camera shows, in one rectangle of the picture."""

    projection: Projection
    corner: Point = (0.0, 0.0)  # The rectangle's top left in the picture.
    background: Colour | None = None  # With one the view is an inset, which hides what lies under it.
    light_direction: Vector | None = None  # Toward the light. Without one, the light moves with the camera.
    instances: list[MeshInstance] = field(default_factory=list)
    batches: list[InstanceBatch] = field(default_factory=list)
    shadows: list[Shadow] = field(default_factory=list)
    static_strokes: list[StaticStrokes] = field(default_factory=list)  # Under the other strokes.
    strokes: list[Float32Array] = field(default_factory=list)  # Line segments, from `segments`.
    fills: list[Float32Array] = field(default_factory=list)  # Triangles' vertices, from `fan`.
    labels: list[Label] = field(default_factory=list)
    # Boxes of the picture that labels keep clear of: the left, top, width and height of each.
    obstacles: list[tuple[float, float, float, float]] = field(default_factory=list)

    def copy(self) -> View:
        """A copy that can be added to without changing this one."""
        return View(
            self.projection,
            self.corner,
            self.background,
            self.light_direction,
            self.instances.copy(),
            self.batches.copy(),
            self.shadows.copy(),
            self.static_strokes.copy(),
            self.strokes.copy(),
            self.fills.copy(),
            self.labels.copy(),
            self.obstacles.copy(),
        )

    def segment(self, start: Vector, end: Vector, colour: Colour, width: float, hidden: float = 0.2) -> None:
        """Add one straight line. It is several times quicker than `line`."""
        self.strokes.append(np.array([(*start, *end, *colour, *colour, width, hidden)], np.float32))

    def line(self, points: ArrayLike, colour: Colour, width: float, hidden: float = 0.2) -> None:
        """Add a polyline through the points."""
        path = np.asarray(points)
        self.strokes.append(segments(path[:-1], path[1:], colour, width, hidden))

    def dashes(self, points: ArrayLike, colour: Colour, width: float, hidden: float = 0.2) -> None:
        """Add every other segment of the polyline through the points."""
        path = np.asarray(points)
        self.strokes.append(segments(path[:-1:2], path[1::2], colour, width, hidden))

    def dot(self, point: ArrayLike, colour: Colour, diameter: float, hidden: float = 0.45) -> None:
        """Add a round dot, which is a segment of no length."""
        self.strokes.append(segments(point, point, colour, diameter, hidden))

    def polygon(self, corners: Array, colour: Colour) -> None:
        """Add a filled convex polygon, given as a closed polyline."""
        self.fan(corners[0], corners, colour, colour)

    def fan(self, centre: ArrayLike, rim: Array, centre_colour: Colour, rim_colour: Colour) -> None:
        """Add a filled triangle fan, from the centre to each segment of the rim."""
        triangles = np.empty((len(rim) - 1, 3, FLOATS_PER_FILL_VERTEX), np.float32)
        triangles[:] = _coloured_triangle(centre_colour, rim_colour)
        triangles[:, 0, :3] = centre
        triangles[:, 1, :3] = rim[:-1]
        triangles[:, 2, :3] = rim[1:]
        self.fills.append(triangles.reshape(-1, FLOATS_PER_FILL_VERTEX))


@dataclass(frozen=True, eq=False)
class DrawList:
    """One whole picture. Its views are drawn in order, each over those before it."""

    size: Point
    background: Colour
    views: list[View]
    line_scale: float = 1.0  # Multiplies the width of every line.
