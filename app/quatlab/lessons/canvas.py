"""What a visual draws on: one view, and how a lesson's quaternions become positions in it."""

from dataclasses import dataclass

from quatlab.draw.annotator import Annotator
from quatlab.draw.drawlist import TextRun, View
from quatlab.draw.palette import Colour, Palette
from quatlab.lessons import markup
from quatlab.lessons.functions import Variables
from quatlab.rotation import Quaternion, Vector
from quatlab.scene.document import SceneObject

ZERO = Quaternion(0, 0, 0, 0)
ONE = Quaternion.identity()
MAX_COORDINATE = 1e4
LABEL_SIZE = 20


@dataclass(frozen=True)
class Canvas:
    """The first argument of every visual: the view to draw in, and the step's variables."""

    annotator: Annotator
    variables: Variables
    plane: tuple[Quaternion, ...] = ()  # For a flat view: the directions of its x and y axes.

    @property
    def view(self) -> View:
        return self.annotator.view

    @property
    def palette(self) -> Palette:
        return self.annotator.palette

    def position(self, q: Quaternion) -> Vector:
        """Where a quaternion is drawn: its vector part, or in a flat view its projection on the plane."""
        if self.plane:
            position = (q.dot(self.plane[0]), q.dot(self.plane[1]), 0.0)
        else:
            position = self.annotator.axes.vector((q.x, q.y, q.z))
        if not all(abs(coordinate) <= MAX_COORDINATE for coordinate in position):
            raise ValueError(f"A point is further out than the limit of {MAX_COORDINATE:g}.")
        return position

    def scene_object(
        self, model: str, q: Quaternion, at: Quaternion = ZERO, centre: Quaternion = ZERO
    ) -> SceneObject:
        """An object in world axes, from an orientation, a position and a pivot in the view's system."""
        orientation = self.annotator.axes.rotation(q)
        return SceneObject(0, "", model, orientation, self.position(at), self.position(centre))

    def colour(self, name: str) -> Colour:
        return markup.colour_of(name, self.palette)

    def label_runs(self, text: str, colour: str) -> list[TextRun]:
        """A label's markup as styled text, with its live values filled in."""
        return markup.parse_prose(text, self.variables, self.palette, LABEL_SIZE, colour)
