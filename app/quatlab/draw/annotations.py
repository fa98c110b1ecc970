"""What is drawn on and around an object to explain its rotation. Objects here are in the world."""

from dataclasses import dataclass
from math import copysign, hypot, tau

import numpy as np

from quatlab.draw import primitives
from quatlab.draw.drawlist import Label, Material, MeshInstance, Shadow, TextRun, View
from quatlab.draw.mesh import Mesh
from quatlab.draw.models import NO_MESHES, MeshStore
from quatlab.draw.palette import Colour, Palette, faded, mixed
from quatlab.notation.axes import AxisMap
from quatlab.notation.numbers import angle_text
from quatlab.rotation import ORIGIN, Vector, vectors
from quatlab.scene.document import Model, SceneObject

WORLD_AXIS_LENGTH = 2.3
BODY_AXIS_LENGTH = 1.95
ARROW_LENGTH = 2.15
ARC_REACH = 1.7  # Along a body axis: past the models, short of the arrowhead.
NOSE: Vector = (0.0, 0.0, -1.6)
MAX_TURNS_DRAWN = 4


@dataclass(frozen=True)
class AxisAngleTurn:
    """From `before`, about a unit axis in the world. In a left-handed system the angle counts clockwise."""

    before: SceneObject
    axis: Vector
    angle: float


@dataclass(frozen=True)
class Annotator:
    view: View
    palette: Palette
    axes: AxisMap  # From the system in use to the world.
    degrees: bool = True
    meshes: MeshStore = NO_MESHES

    def mesh(self, model: Model) -> Mesh:
        return self.meshes.mesh(model, self.axes)

    def model(self, item: SceneObject, shadow: bool = True) -> None:
        solid = MeshInstance(self.mesh(item.model), item.matrix())
        self.view.instances.append(solid)
        if shadow and item.transform_point(ORIGIN)[1] > primitives.FLOOR:
            self.view.shadows.append(Shadow(solid, primitives.FLOOR, self.palette.shadow))

    def ghost(self, item: SceneObject, colour: Colour | None = None, name: str = "") -> None:
        tint = faded(colour, 0.42) if colour else self.palette.ghost
        self.view.instances.append(MeshInstance(self.mesh(item.model), item.matrix(), tint, Material.GHOST))
        if name:
            tag = TextRun(name, colour or self.palette.muted, 18, bold=True)
            primitives.label_beyond(self.view, item.transform_point(ORIGIN), item.transform_point(NOSE), tag)

    def name_tag(self, item: SceneObject, colour: Colour) -> None:
        below = vectors.add(item.transform_point(ORIGIN), vectors.scale(self.view.projection.pose.up, -1.45))
        self.view.labels.append(Label((TextRun(item.name, colour, 16),), below, offset_direction=(0, 1)))

    def vector(self, start: Vector, tip: Vector, colour: Colour, name: str, width: float = 3) -> None:
        primitives.arrow(self.view, start, tip, colour, width, hidden=0)
        primitives.label_beyond(
            self.view, start, tip, TextRun(name, colour, 20, bold=True), aside=_on_an_axis(tip)
        )

    def world_axes(self) -> None:
        sky = self.palette.sky
        for axis, letter, colour in zip(self.axes.basis, "xyz", self.palette.axes, strict=True):
            tip = vectors.scale(axis, WORLD_AXIS_LENGTH)
            primitives.arrow(self.view, ORIGIN, tip, mixed(colour, sky, 0.3), 1.4, hidden=0)
            primitives.label_beyond(self.view, ORIGIN, tip, TextRun(letter, mixed(colour, sky, 0.1), 19))

    def body_axes(self, item: SceneObject) -> None:
        for axis, letter, colour in zip(self.axes.basis, "xyz", self.palette.axes, strict=True):
            self.vector(
                item.transform_point(ORIGIN),
                item.transform_point(vectors.scale(axis, BODY_AXIS_LENGTH)),
                colour,
                f"{letter}′",
            )

    def axis_arrow(self, turn: AxisAngleTurn, colour: Colour, name: str = "axis") -> None:
        pivot = turn.before.pivot
        tail, tip = (vectors.add(pivot, vectors.scale(turn.axis, reach)) for reach in (-1.7, ARROW_LENGTH))
        self.view.dashes(np.linspace(tail, pivot, 20), faded(colour, 0.7), 1.8, hidden=0)
        primitives.arrow(self.view, pivot, tip, colour, 4.5, hidden=0)
        primitives.label_beyond(
            self.view, pivot, tip, TextRun(name, colour, 18, bold=True), aside=_on_an_axis(tip)
        )

    def swept_arc(self, turn: AxisAngleTurn, colour: Colour, point: Vector | None = None) -> None:
        """The path of a point, by default one on a body axis, from where it was to where it is."""
        if not turn.angle:
            return
        # Some body axis always leans at least 54° from the arrow, and so sweeps a wide arc.
        if point is None:
            x, y, z = self.axes.basis
            leaning = next(v for v in (x, z, y) if abs(turn.before.orientation.rotate(v) @ turn.axis) < 0.75)
            point = turn.before.transform_point(vectors.scale(leaning, ARC_REACH))
        view, (hub, spoke), sweep = self.view, _hub_and_spoke(turn, point), self._sweep(turn)
        rim = primitives.arc_points(hub, turn.axis, spoke, sweep)
        if abs(sweep) > tau:  # Wind outward, so that each whole turn can be counted.
            rim = hub + (rim - hub) * np.linspace(1 - 0.08 * abs(sweep) / tau, 1, len(rim))[:, None]
        view.fan(hub, rim, faded(colour, 0.03), faded(colour, 0.2))
        view.line([rim[0], hub, rim[-1]], faded(colour, 0.55), 1.2, hidden=0)
        primitives.curved_arrow(view, rim, colour, 3)
        primitives.label_beside(
            view, hub, rim, TextRun(angle_text(turn.angle, self.degrees), colour, 22, bold=True)
        )

    def test_point(self, turn: AxisAngleTurn, item: SceneObject, point: Vector) -> None:
        view, colour = self.view, self.palette.point
        before, after = turn.before.transform_point(point), item.transform_point(point)
        hub, spoke = _hub_and_spoke(turn, before)
        view.dashes(primitives.arc_points(hub, turn.axis, spoke, tau), faded(colour, 0.8), 1.4)
        view.line(primitives.arc_points(hub, turn.axis, spoke, self._sweep(turn)), colour, 2.6)
        view.line([before, hub, after], faded(colour, 0.45), 1.1)
        view.dot(before, colour, 13)
        view.dot(before, self.palette.sky, 8)
        view.dot(after, colour, 14)
        primitives.label_beyond(view, hub, before, TextRun("p", colour, 20, bold=True))
        primitives.label_beyond(
            view, hub, after, TextRun("q p q*" if item.pivot == ORIGIN else "p′", colour, 20, bold=True)
        )

    def labelled_point(self, point: Vector, colour: Colour, name: str) -> None:
        self.view.dot(point, self.palette.sky, 15, hidden=1)
        self.view.dot(point, colour, 10, hidden=1)
        self.view.labels.append(Label((TextRun(name, colour, 16),), point, offset_direction=(-1, 1)))

    def _sweep(self, turn: AxisAngleTurn) -> float:
        """Anticlockwise, to the same end point, with surplus whole turns left out."""
        angle, most = turn.angle * self.axes.handedness, MAX_TURNS_DRAWN * tau
        return angle if abs(angle) <= most else copysign(most - tau + abs(angle) % tau, angle)


def _hub_and_spoke(turn: AxisAngleTurn, point: Vector) -> tuple[Vector, Vector]:
    """The middle of the circle that a point travels, and the way from there to its start."""
    offset = vectors.subtract(point, turn.before.pivot)
    along = vectors.scale(turn.axis, vectors.dot(offset, turn.axis))
    spoke = vectors.subtract(offset, along)
    return vectors.add(turn.before.pivot, along), spoke if hypot(*spoke) > 1e-9 else ORIGIN


def _on_an_axis(point: Vector) -> bool:
    """There, a label straight ahead would cover the world axis's own arrowhead."""
    return sorted(map(abs, point))[1] < 0.15
