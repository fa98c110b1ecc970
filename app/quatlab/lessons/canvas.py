"""What a visual draws on: one view, and how a lesson's quaternions become places in it."""

from dataclasses import dataclass

from quatlab.draw.annotations import Annotator
from quatlab.draw.drawlist import TextRun
from quatlab.draw.palette import Colour
from quatlab.lessons import markup
from quatlab.lessons.functions import Variables
from quatlab.rotation import Quaternion, Vector
from quatlab.scene.document import SceneObject

ZERO, ONE = Quaternion(0, 0, 0, 0), Quaternion.identity()
FARTHEST = 1e4


@dataclass(frozen=True)
class Canvas:
    pen: Annotator
    variables: Variables
    plane: tuple[Quaternion, ...] = ()

    def point(self, q: Quaternion) -> Vector:
        """Its vector part; or in a flat view, its parts along that plane's two directions."""
        plane = self.plane
        place = (q.dot(plane[0]), q.dot(plane[1]), 0.0) if plane else self.pen.axes.vector((q.x, q.y, q.z))
        if not all(abs(part) <= FARTHEST for part in place):
            raise ValueError(f"A point is further out than the limit of {FARTHEST:g}.")
        return place

    def posed(
        self, model: str, q: Quaternion, at: Quaternion = ZERO, centre: Quaternion = ZERO
    ) -> SceneObject:
        return SceneObject(0, "", model, self.pen.axes.rotation(q), self.point(at), self.point(centre))

    def colour(self, name: str) -> Colour:
        return markup.colour_of(name, self.pen.palette)

    def words(self, text: str, colour: str) -> list[TextRun]:
        return markup.runs(text, self.variables, self.pen.palette, 20, colour)
