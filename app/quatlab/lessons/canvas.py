"""What a visual draws on: one view, and how a lesson's quaternions become positions in it."""

from dataclasses import dataclass, field

import numpy as np

from quatlab.draw.annotator import Annotator
from quatlab.draw.drawlist import TextRun, View
from quatlab.draw.mesh import Mesh
from quatlab.draw.palette import Colour, Palette
from quatlab.lessons.colours import colour_of
from quatlab.lessons.functions import Variables
from quatlab.lessons.matrices import as_matrix4, transform_points
from quatlab.lessons.plots import PlotArea
from quatlab.lessons.text.runs import label_runs
from quatlab.notation.expressions.values import Numbers
from quatlab.rotation import ORIGIN, Array, Quaternion, Vector
from quatlab.scene.objects import SceneObject

ZERO = Quaternion(0, 0, 0, 0)
ONE = Quaternion.identity()
IDENTITY = Numbers.of(np.eye(4))
MAX_COORDINATE = 1e4
LABEL_SIZE = 22


class Unevaluated(str):
    """The default of a visual's parameter that takes the text of an expression, and not its value."""


@dataclass(frozen=True, eq=False)
class Grip:
    """A part of a visual that can be dragged. Its points are in its own frame, and so move with it."""

    matrix: Array  # From that frame to the world.
    knob: Vector = ORIGIN  # Where its handle is drawn.
    path: Array | None = None  # A line by which it can also be held.
    mesh: Mesh | None = None  # A surface by which it can also be held.
    track: Array | None = None  # Where it can go, if nothing else in the picture shows that.

    @classmethod
    def at(cls, position: Vector) -> "Grip":
        """The grip of a single point."""
        matrix = np.eye(4)
        matrix[:3, 3] = position
        return cls(matrix)

    def to_world(self, points: Array | Vector) -> Array:
        return transform_points(self.matrix, points)


@dataclass(frozen=True)
class Canvas:
    """The first argument of every visual: the view to draw in, and the step's variables."""

    annotator: Annotator
    variables: Variables
    plane: tuple[Quaternion, ...] = ()  # For a flat view: the directions of its x and y axes.
    plot: PlotArea | None = None
    has_labels: bool = True  # A thumbnail has none, and so needs no typesetting.
    grips: list[Grip] = field(default_factory=list)  # A visual always adds the same number, in one order.

    @property
    def view(self) -> View:
        return self.annotator.view

    @property
    def palette(self) -> Palette:
        return self.annotator.palette

    def position(self, q: Quaternion) -> Vector:
        """Where a quaternion is drawn: its vector part, or in a flat view its projection on the plane.

        In a graph, x + y i is the point (x, y).
        """
        if self.plot:
            return self.plot.position(q.w, q.x)
        if self.plane:
            position = (q.dot(self.plane[0]), q.dot(self.plane[1]), 0.0)
        else:
            position = self.annotator.axes.vector((q.x, q.y, q.z))
        if not all(abs(coordinate) <= MAX_COORDINATE for coordinate in position):
            raise ValueError(f"A point is further out than the limit of {MAX_COORDINATE:g}.")
        return position

    def transform(self, matrix: Numbers) -> Array:
        """A matrix of the view's system, as a 4x4 one in world axes."""
        entries = as_matrix4(matrix)
        if np.abs(entries).max() > MAX_COORDINATE:
            raise ValueError(f"A matrix has an entry beyond the limit of {MAX_COORDINATE:g}.")
        to_world = np.eye(4)
        to_world[:3, :3] = np.transpose(self.annotator.axes.basis)
        return to_world @ entries @ to_world.T

    def scene_object(
        self, model: str, q: Quaternion, at: Quaternion = ZERO, centre: Quaternion = ZERO
    ) -> SceneObject:
        """An object in world axes, from an orientation, a position and a pivot in the view's system."""
        orientation = self.annotator.axes.rotation(q)
        return SceneObject(0, "", model, orientation, self.position(at), self.position(centre))

    def colour(self, name: str) -> Colour:
        return colour_of(name, self.palette)

    def label_runs(self, text: str, colour: str) -> list[TextRun]:
        """A label's markup as styled text, with its live values filled in."""
        if not self.has_labels:
            return [TextRun("", self.palette.text)]
        return label_runs(text, self.variables, self.palette, LABEL_SIZE, colour)
