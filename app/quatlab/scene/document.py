"""What the user has built. It is immutable: every edit makes a new document."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import count
from pathlib import Path

from quatlab.errors import InputError
from quatlab.notation.axes import AxisMap
from quatlab.rotation import ORIGIN, Array, Quaternion, Vector, formulas, vectors
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.scene.keyframes import DEFAULT_KEYS
from quatlab.scene.steps import DEFAULT_STEPS, RotationStep

MAX_NAME_LENGTH = 60
MAX_OBJECTS, MAX_ANCESTORS, MAX_PAIRS = 500, 100, 8
SPACING = 4.0
EXAMPLE_PAIR = ("wxyz 0.2126 0.4918 0.0259 0.8439", "xyzw 0.2126 0.4918 0.0259 0.8439")


@dataclass(frozen=True)
class MeshFile:
    """One part of a user's model. The document holds only where to find it."""

    path: Path
    part: str = ""  # Empty for a node that has no shape of its own.
    nose: str = "-z"  # Which of the file's own axes point forward,
    top: str = "y"  # and up.

    def correction(self) -> Quaternion:
        return Quaternion.look_at(DIRECTIONS[self.nose], DIRECTIONS[self.top]).conjugate()


Model = str | MeshFile


@dataclass(frozen=True)
class SceneObject:
    id: int
    name: str
    model: Model
    orientation: Quaternion = field(default_factory=Quaternion.identity)
    position: Vector = ORIGIN
    centre: Vector = ORIGIN  # Of rotation, in the model's own coordinates.
    parent: int | None = None  # With one, orientation and position are in the parent's coordinates.

    @property
    def pivot(self) -> Vector:
        """The centre of rotation, in the world."""
        return vectors.add(self.position, self.centre)

    def matrix(self) -> Array:
        """From model to world: turn about the centre, then move."""
        matrix = self.orientation.as_matrix4(self.centre)
        matrix[:3, 3] += self.position
        return matrix

    def transform_point(self, point: Vector) -> Vector:
        """Where a point of the model ends up, by q p q* and not through the matrix."""
        turned = formulas.sandwich(self.orientation.normalized().wxyz, vectors.subtract(point, self.centre))
        return vectors.add(self.pivot, turned)

    def transform_child(self, child: SceneObject) -> SceneObject:
        """The child, taken out of this object's coordinates."""
        position = vectors.subtract(self.transform_point(child.pivot), child.centre)
        return replace(
            child, orientation=self.orientation.normalized() * child.orientation, position=position
        )

    def inverse(self) -> SceneObject:
        """The placement that takes this one back."""
        turn = self.orientation.conjugate()
        return replace(self, orientation=turn, centre=self.pivot, position=vectors.scale(self.position, -1))

    def in_axes(self, axes: AxisMap) -> SceneObject:
        """The same object, in the numbers of other axes."""
        position, centre = axes.vector(self.position), axes.vector(self.centre)
        return replace(self, orientation=axes.rotation(self.orientation), position=position, centre=centre)

    def unrotated(self) -> SceneObject:
        return replace(self, orientation=Quaternion.identity())


@dataclass(frozen=True)
class Document:
    objects: tuple[SceneObject, ...] = ()
    test_point: Vector = (1.0, 0.5, 1.5)
    steps: tuple[RotationStep, ...] = DEFAULT_STEPS
    keyframes: tuple[Quaternion, ...] = DEFAULT_KEYS
    pairs: tuple[tuple[str, str], ...] = (EXAMPLE_PAIR,)  # Got and wanted, as they were typed.
    pair_systems: tuple[str, str] = ("", "")  # The system of each side, if the user has said.

    def find(self, object_id: int | None) -> SceneObject | None:
        return next((item for item in self.objects if item.id == object_id), None)

    def with_object(self, changed: SceneObject) -> Document:
        return replace(
            self, objects=tuple(changed if item.id == changed.id else item for item in self.objects)
        )

    def without(self, object_id: int) -> Document:
        """Its children stay where they are, and pass to its own parent."""
        document, leaving = self, self.find(object_id)
        for child in self.objects:
            if leaving and child.parent == object_id:
                document = document.reparented(child, leaving.parent)
        return replace(self, objects=tuple(item for item in document.objects if item.id != object_id))

    def ancestors(self, item: SceneObject) -> Iterator[SceneObject]:
        while parent := self.find(item.parent):
            yield (item := parent)

    def in_world(self, item: SceneObject) -> SceneObject:
        for parent in self.ancestors(item):
            item = parent.transform_child(item)
        return item

    def in_parent(self, item: SceneObject) -> SceneObject:
        """The reverse of `in_world`."""
        parent = self.find(item.parent)
        return self.in_world(parent).inverse().transform_child(item) if parent else item

    def possible_parents(self, item: SceneObject) -> list[SceneObject]:
        return [
            other
            for other in self.objects
            if item not in (line := (other, *self.ancestors(other))) and len(line) < MAX_ANCESTORS // 2
        ]

    def reparented(self, item: SceneObject, parent: int | None) -> Document:
        """It stays where it is in the world, so its local numbers change."""
        return self.with_object(self.in_parent(replace(self.in_world(item), parent=parent)))

    def with_objects_added(self, *family: SceneObject) -> Document:
        """With more objects, under free ids. The first, parent of any others, gets a free name and spot."""
        if len(self.objects) + len(family) > MAX_OBJECTS:
            raise InputError(f"A scene can hold at most {MAX_OBJECTS} objects.")
        taken, root = {item.name for item in self.objects}, family[0]
        names = (root.name[: MAX_NAME_LENGTH - 4] + (f" {n}" if n > 1 else "") for n in count(1))
        spots = ((SPACING * step * side, 0.0, 0.0) for step in count() for side in (1, -1))
        root = replace(
            root,
            name=next(name for name in names if name not in taken),
            position=next(filter(self._is_free, spots)),
        )
        base = max((item.id for item in self.objects), default=0) + 1
        new = (
            replace(item, id=base + item.id, parent=None if item.parent is None else base + item.parent)
            for item in (root, *family[1:])
        )
        return replace(self, objects=(*self.objects, *new))

    def with_model_axes(self, item: SceneObject, mesh: MeshFile) -> Document:
        """With another nose and top for an imported model. Its other parts swing round with it."""
        if not isinstance(item.model, MeshFile):
            return self
        swing = SceneObject(0, "", "", mesh.correction() * item.model.correction().conjugate())
        parts = [
            child
            for child in self.objects
            if child.parent == item.id and isinstance(child.model, MeshFile) and child.model.path == mesh.path
        ]
        return reduce(
            Document.with_object, [*map(swing.transform_child, parts), replace(item, model=mesh)], self
        )

    def _is_free(self, spot: Vector) -> bool:
        gaps = (vectors.subtract(item.position, spot) for item in self.objects if item.parent is None)
        return all(vectors.dot(gap, gap) > (0.75 * SPACING) ** 2 for gap in gaps)


def default_document(orientation: Quaternion | None = None) -> Document:
    """An airplane, by default banking at an angle that shows its nose, wings and tail."""
    if orientation is None:
        orientation = Quaternion.from_axis_angle((1, 2, 0), 80, degrees=True)
    return Document((SceneObject(1, "Airplane", "airplane", orientation),))
