"""The draw list. Lengths on screen are in points: pixels at 100% scale."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quatlab.cameras.projection import Point, Projection
from quatlab.draw.mesh import Mesh
from quatlab.draw.palette import WHITE, Colour
from quatlab.rotation import Array, Vector

Floats = NDArray[np.float32]


class Material(Enum):
    LIT = auto()
    FLAT = auto()  # Nearly unshaded, to match the lines around it.
    UNLIT = auto()  # Its own colours, with no light: for a sky.
    GHOST = auto()


@dataclass(frozen=True, eq=False)
class MeshInstance:
    mesh: Mesh
    matrix: Array
    tint: Colour = WHITE
    material: Material = Material.LIT


@dataclass(frozen=True, eq=False)
class Shadow:
    """A solid's soft outline, dropped straight down onto a floor."""

    instance: MeshInstance
    floor: float
    colour: Colour


@dataclass(frozen=True, eq=False)
class InstanceBatch:
    """Cubes drawn as instances of one. Each face has its axis's colour: strong if positive, else pale."""

    wxyz: Floats
    positions: Floats
    size: float
    colours: Sequence[Colour]
    signs: Sequence[int]


@dataclass(frozen=True)
class TextRun:
    """Text in one style. `rise` lifts it by that share of its size, for powers and subscripts."""

    text: str
    colour: Colour
    size: float = 17
    bold: bool = False
    rise: float = 0.0


@dataclass(frozen=True)
class Label:
    """With `away`, the label stands clear of its anchor on that side and dodges other labels.

    Without, it stays put, with the point `align` of its box (0 to 1 each way) on the anchor.
    """

    runs: tuple[TextRun, ...]
    anchor: Vector
    offset_direction: Point | None = None
    align: Point = (0.5, 0.5)
    halo: bool = True
    clearance: float = 0.0


def segments(starts: ArrayLike, ends: ArrayLike, colour: Colour, width: float, hidden: float) -> Floats:
    """A row for each: start and end (3 numbers each), their colours (4 each), width, opacity if hidden."""
    starts = np.reshape(starts, (-1, 3))
    rows = np.empty((len(starts), 16), np.float32)
    rows[:, 0:3], rows[:, 3:6] = starts, ends
    rows[:, 6:] = (*colour, *colour, width, hidden)
    return rows


@dataclass(eq=False)
class View:
    """One camera's picture, with its top left at `corner` of the frame."""

    projection: Projection
    corner: Point = (0.0, 0.0)
    background: Colour | None = None  # With one it is an inset, which hides what lies under it.
    light_direction: Vector | None = None  # Without one, the lamp rides with the camera.
    instances: list[MeshInstance] = field(default_factory=list)
    batches: list[InstanceBatch] = field(default_factory=list)
    shadows: list[Shadow] = field(default_factory=list)
    strokes: list[Floats] = field(default_factory=list)
    fills: list[Floats] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def line(self, points: ArrayLike, colour: Colour, width: float, hidden: float = 0.2) -> None:
        path = np.asarray(points)
        self.strokes.append(segments(path[:-1], path[1:], colour, width, hidden))

    def dashes(self, points: ArrayLike, colour: Colour, width: float, hidden: float = 0.2) -> None:
        """Every other piece of the line through the points."""
        path = np.asarray(points)
        self.strokes.append(segments(path[:-1:2], path[1::2], colour, width, hidden))

    def dot(self, point: ArrayLike, colour: Colour, diameter: float, hidden: float = 0.45) -> None:
        self.strokes.append(segments(point, point, colour, diameter, hidden))

    def fan(self, hub: ArrayLike, rim: Array, hub_colour: Colour, rim_colour: Colour) -> None:
        """Triangles from the hub to each piece of the rim. A vertex is a position and a colour."""
        corners = np.empty((len(rim) - 1, 3, 7), np.float32)
        corners[:, 0, :3], corners[:, 1, :3], corners[:, 2, :3] = hub, rim[:-1], rim[1:]
        corners[:, 0, 3:], corners[:, 1:, 3:] = hub_colour, rim_colour
        self.fills.append(corners.reshape(-1, 7))


@dataclass(frozen=True, eq=False)
class DrawList:
    size: Point
    background: Colour
    views: list[View]
    line_scale: float = 1.0  # Multiplies the width of every line.
