"""Draws objects, and the axes, arcs and points that explain their rotations.

Every object passed in must already be in world coordinates.
"""

from dataclasses import dataclass, replace
from math import copysign, hypot, tau

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.drawlist import Label, Material, MeshInstance, Shadow, TextRun, View
from quatlab.draw.mesh import Mesh
from quatlab.draw.models import NO_MESHES, MeshStore
from quatlab.draw.palette import Colour, Palette, faded, mixed
from quatlab.notation.axes import AxisMap
from quatlab.notation.numbers import angle_text
from quatlab.rotation import ORIGIN, Array, Vector, formulas, vectors
from quatlab.scene.objects import WHOLE_MODEL, MeshFile, Model, SceneObject

WORLD_AXIS_LENGTH = 2.3
BODY_AXIS_LENGTH = 1.95
AXIS_ARROW_LENGTH = 2.15
AXIS_TAIL_LENGTH = 1.7
ARC_START_DISTANCE = 1.7  # Along a body axis: past the models, short of the arrowhead.
NAME_TAG_DROP = 1.45  # How far below its object a name is.
NOSE: Vector = (0.0, 0.0, -1.6)
GHOST_OPACITY = 0.42  # Of a coloured one.
MAX_TURNS_DRAWN = 4
SPIRAL_STEP = 0.08  # The fraction of its radius that an arc grows by in each whole turn.
MAX_AXIS_ALIGNMENT = 0.75  # The cosine to the axis of rotation, above which a body axis sweeps too little.
ON_AXIS_TOLERANCE = 0.15


@dataclass(frozen=True)
class AxisAngleTurn:
    """A rotation of the object `before` about a unit axis in the world.

    In a left-handed system the angle counts clockwise.
    """

    before: SceneObject
    axis: Vector
    angle: float


@dataclass(frozen=True)
class Annotator:
    """Adds models and their annotations to one view, in the user's theme, axes and angle unit."""

    view: View
    palette: Palette
    axes: AxisMap  # From the system in use to the world.
    degrees: bool = True
    meshes: MeshStore = NO_MESHES
    size: float = 1.0  # Of an object's axes and arcs. A model's joint has smaller ones.
    hidden_opacity: float = 0.0  # Of its arrows, inside a model. A joint's begin deep within one.

    def mesh(self, model: Model) -> Mesh:
        return self.meshes.mesh(model, self.axes)

    def draw_model(self, item: SceneObject, shadow: bool = True) -> None:
        """Draw the object's model. It casts a shadow only while it is above the floor."""
        instance = MeshInstance(self.mesh(item.model), item.model_matrix)
        self.view.instances.append(instance)
        if not shadow:
            return
        origin = item.origin
        if origin[1] > primitives.FLOOR_Y:
            self.view.shadows.append(
                Shadow([instance], origin, instance.mesh.radius, primitives.FLOOR_Y, self.palette.shadow)
            )

    def draw_ghost(self, item: SceneObject, colour: Colour | None = None, name: str = "") -> None:
        """Draw the object's model translucent, with any name ahead of its nose."""
        if isinstance(item.model, MeshFile) and item.model.is_in_tree:
            self._draw_node_ghost(item, item.model, colour)
        else:
            self.draw_ghost_at(item.model, item.model_matrix, colour)
        if name:
            run = TextRun(name, colour or self.palette.muted, size=18, bold=True)
            primitives.label_beyond(self.view, item.origin, item.transform_point(NOSE), run)

    def draw_ghost_at(self, model: Model, matrix: Array, colour: Colour | None) -> None:
        """Draw a model translucent, with any model matrix."""
        self._add_ghost(self.mesh(model), matrix, colour)

    def _draw_node_ghost(self, item: SceneObject, part: MeshFile, colour: Colour | None) -> None:
        """A root's ghost is its whole model, if that is at rest, and a node's is its own unskinned meshes."""
        model = self.meshes.node_model(part.path)
        whole = replace(part, part=WHOLE_MODEL)
        if model is None or self.meshes.is_missing(whole):
            return
        if part.node is None and part.clip is None and model.whole_scale:
            in_file_units = replace(item, scale=vectors.scale(item.scale, 1 / model.whole_scale))
            self._add_ghost(self.mesh(whole), in_file_units.scaled_matrix(), colour)
        elif part.node is not None and part.node not in model.skins:
            for mesh in model.meshes.get(part.node, ()):
                self._add_ghost(mesh, item.scaled_matrix(), colour)

    def _add_ghost(self, mesh: Mesh, matrix: Array, colour: Colour | None) -> None:
        tint = faded(colour, GHOST_OPACITY) if colour else self.palette.ghost
        self.view.instances.append(MeshInstance(mesh, matrix, tint, Material.GHOST))

    def draw_name_tag(self, item: SceneObject, colour: Colour) -> None:
        """Write the object's name below it on screen."""
        drop = vectors.scale(self.view.projection.pose.up, -NAME_TAG_DROP)
        anchor = vectors.add(item.origin, drop)
        run = TextRun(item.name, colour, size=16)
        self.view.labels.append(Label((run,), anchor, offset_direction=(0, 1)))

    def draw_vector(self, start: Vector, tip: Vector, colour: Colour, name: str, width: float = 3) -> None:
        """Draw an arrow with its name at the tip."""
        primitives.arrow(self.view, start, tip, colour, width, self.hidden_opacity)
        run = TextRun(name, colour, size=20, bold=True)
        primitives.label_beyond(self.view, start, tip, run, aside=_is_on_world_axis(tip))

    def draw_world_axes(self) -> None:
        """Draw the system's x, y and z axes at the origin, thin and pale."""
        background = self.palette.background
        for axis, letter, colour in zip(self.axes.basis, "xyz", self.palette.axes, strict=True):
            tip = vectors.scale(axis, WORLD_AXIS_LENGTH)
            primitives.arrow(self.view, ORIGIN, tip, mixed(colour, background, 0.3), width=1.4, hidden=0)
            run = TextRun(letter, mixed(colour, background, 0.1), size=19)
            primitives.label_beyond(self.view, ORIGIN, tip, run)

    def draw_body_axes(self, item: SceneObject) -> None:
        """Draw the object's own x′, y′ and z′ axes."""
        origin = item.origin
        for axis, letter, colour in zip(self.axes.basis, "xyz", self.palette.axes, strict=True):
            tip = item.transform_point(vectors.scale(axis, self.size * BODY_AXIS_LENGTH))
            self.draw_vector(origin, tip, colour, f"{letter}′")

    def draw_axis_arrow(
        self, turn: AxisAngleTurn, colour: Colour, label: list[TextRun] | None = None
    ) -> None:
        """Draw the axis of rotation: an arrow from the pivot, a dashed tail, and by default its name."""
        pivot = turn.before.pivot
        tail = vectors.add(pivot, vectors.scale(turn.axis, -self.size * AXIS_TAIL_LENGTH))
        tip = vectors.add(pivot, vectors.scale(turn.axis, self.size * AXIS_ARROW_LENGTH))
        self.view.dashes(primitives.line_points(tail, pivot, 20), faded(colour, 0.7), width=1.8, hidden=0)
        primitives.arrow(self.view, pivot, tip, colour, 4.5, self.hidden_opacity)
        runs = label or [TextRun("axis", colour, size=18, bold=True)]
        primitives.label_beyond(self.view, pivot, tip, *runs, aside=_is_on_world_axis(tip))

    def draw_swept_arc(
        self,
        turn: AxisAngleTurn,
        colour: Colour,
        point: Vector | None = None,
        label: list[TextRun] | None = None,
    ) -> None:
        """Draw the arc that a point sweeps. The default point is on a body axis, and label is the angle."""
        if not turn.angle:
            return
        if point is None:
            point = self.default_arc_start(turn)
        view = self.view
        centre, radial = circle_of_travel(turn, point)
        angle = self._drawn_angle(turn)
        arc = primitives.arc_points(centre, turn.axis, radial, angle)
        if abs(angle) > tau:  # Spiral outward, so that each whole turn can be counted.
            scales = np.linspace(1 - SPIRAL_STEP * abs(angle) / tau, 1, len(arc))
            arc = centre + (arc - centre) * scales[:, None]
        view.fan(centre, arc, faded(colour, 0.03), faded(colour, 0.2))
        view.line([arc[0], centre, arc[-1]], faded(colour, 0.55), width=1.2, hidden=0)
        primitives.curved_arrow(view, arc, colour, width=3)
        if label is None:
            label = [TextRun(angle_text(turn.angle, self.degrees), colour, size=22, bold=True)]
        if label:
            primitives.label_arc(view, centre, arc, *label)

    def draw_test_point(self, turn: AxisAngleTurn, item: SceneObject, point: Vector) -> None:
        """Draw a point of the model before and after the rotation, and the circle that it travels on."""
        view = self.view
        colour = self.palette.point
        before = turn.before.transform_point(point)
        after = item.transform_point(point)
        centre, radial = circle_of_travel(turn, before)
        circle = primitives.arc_points(centre, turn.axis, radial, tau)
        arc = primitives.arc_points(centre, turn.axis, radial, self._drawn_angle(turn))
        view.dashes(circle, faded(colour, 0.8), width=1.4)
        view.line(arc, colour, width=2.6)
        view.line([before, centre, after], faded(colour, 0.45), width=1.1)
        view.dot(before, colour, diameter=13)
        view.dot(before, self.palette.background, diameter=8)  # Makes the dot hollow.
        view.dot(after, colour, diameter=14)
        after_name = "q p q*" if item.pivot == ORIGIN else "p′"
        primitives.label_beyond(view, centre, before, TextRun("p", colour, size=20, bold=True))
        primitives.label_beyond(view, centre, after, TextRun(after_name, colour, size=20, bold=True))

    def draw_labelled_point(self, point: Vector, colour: Colour, name: str) -> None:
        """Draw a named dot that shows through models."""
        self.view.dot(point, self.palette.background, diameter=15, hidden=1)
        self.view.dot(point, colour, diameter=10, hidden=1)
        run = TextRun(name, colour, size=16)
        self.view.labels.append(Label((run,), point, offset_direction=(-1, 1)))

    def default_arc_start(self, turn: AxisAngleTurn) -> Vector:
        """A point on a body axis that leans well away from the axis of rotation, and so sweeps a wide arc."""
        x, y, z = self.axes.basis
        # One of the three always leans by at least 54°, so if x and z do not, y does.
        chosen = y
        orientation = turn.before.orientation.normalized()
        for body_axis in (x, z):
            world_axis = formulas.sandwich(orientation.wxyz, body_axis)
            if abs(vectors.dot(world_axis, turn.axis)) < MAX_AXIS_ALIGNMENT:
                chosen = body_axis
                break
        return turn.before.transform_point(vectors.scale(chosen, self.size * ARC_START_DISTANCE))

    def _drawn_angle(self, turn: AxisAngleTurn) -> float:
        """The turn's anticlockwise angle, less any whole turns beyond MAX_TURNS_DRAWN."""
        angle = turn.angle * self.axes.handedness
        max_angle = MAX_TURNS_DRAWN * tau
        if abs(angle) <= max_angle:
            return angle
        return copysign(max_angle - tau + abs(angle) % tau, angle)


def circle_of_travel(turn: AxisAngleTurn, point: Vector) -> tuple[Vector, Vector]:
    """The centre of the circle that a point travels on, and the vector from there to the point."""
    offset = vectors.subtract(point, turn.before.pivot)
    axial = vectors.scale(turn.axis, vectors.dot(offset, turn.axis))
    radial = vectors.subtract(offset, axial)
    if hypot(*radial) <= 1e-9:  # The point is on the axis, and this is rounding noise.
        radial = ORIGIN
    return vectors.add(turn.before.pivot, axial), radial


def _is_on_world_axis(point: Vector) -> bool:
    """Whether a point is near a world axis, where a label straight ahead would cover its arrowhead."""
    second_largest = sorted(map(abs, point))[1]
    return second_largest < ON_AXIS_TOLERANCE
