"""The scene that the user has built. It is immutable: every edit makes a new document."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.errors import InputError
from quatlab.rotation import Array, Quaternion, Vector, vectors
from quatlab.scene.keyframes import DEFAULT_KEYS
from quatlab.scene.objects import TREE_ROOT, MeshFile, SceneObject
from quatlab.scene.steps import DEFAULT_STEPS, RotationStep

if TYPE_CHECKING:
    from quatlab.cameras.experiment import Experiment

MAX_NAME_LENGTH = 60
MAX_OBJECTS = 500
MAX_ANCESTORS = 100
MAX_PAIRS = 8
OBJECT_SPACING = 4.0  # Between objects that are added side by side.
MIN_DISTANCE = 0.75 * OBJECT_SPACING  # From a new object to any other that has no parent.
EXAMPLE_PAIR = ("wxyz 0.2126 0.4918 0.0259 0.8439", "xyzw 0.2126 0.4918 0.0259 0.8439")


@dataclass(frozen=True)
class Document:
    """Everything that undo restores: the objects, and what the user has entered on each page."""

    objects: tuple[SceneObject, ...] = ()
    test_point: Vector = (1.0, 0.5, 1.5)
    steps: tuple[RotationStep, ...] = DEFAULT_STEPS
    keyframes: tuple[Quaternion, ...] = DEFAULT_KEYS
    # Rotations to diagnose: got and wanted, as typed.
    diagnosis_pairs: tuple[tuple[str, str], ...] = (EXAMPLE_PAIR,)
    # The system of each side, or "" if the user has chosen none.
    diagnosis_systems: tuple[str, str] = (
        "",
        "",
    )
    experiment: Experiment | None = None  # None until the user changes something in the Camera workspace.

    def find(self, object_id: int | None) -> SceneObject | None:
        return self._by_id.get(object_id)

    @cached_property
    def top_level_count(self) -> int:
        """How many objects have no parent."""
        return [item.parent for item in self.objects].count(None)

    @cached_property
    def imported(self) -> list[SceneObject]:
        """The objects whose models come from files."""
        return [item for item in self.objects if isinstance(item.model, MeshFile)]

    @cached_property
    def _by_id(self) -> dict[int | None, SceneObject]:
        return {item.id: item for item in self.objects}

    def with_object(self, changed: SceneObject) -> Document:
        """A document in which `changed` replaces the object that has its id."""
        objects = tuple(changed if item.id == changed.id else item for item in self.objects)
        return replace(self, objects=objects)

    def without_object(self, object_id: int) -> Document:
        """A document with one object removed, and with it any of its model's nodes that lie under it.

        Other children stay in place, and pass to its own parent.
        """
        removed = self.find(object_id)
        if removed is None:
            return self
        root = self.root_of(removed)
        nodes = self.nodes_of(root).values() if root else ()
        ids = {object_id, *(node.id for node in nodes if removed in self.ancestors(node))}
        document = self
        for child in self.objects:
            if child.parent in ids and child.id not in ids:
                document = document.reparented(child, removed.parent)
        return replace(self, objects=tuple(item for item in document.objects if item.id not in ids))

    def ancestors(self, item: SceneObject) -> Iterator[SceneObject]:
        """The object's parent, then that one's parent, and so on."""
        parent = self.find(item.parent)
        while parent:
            yield parent
            parent = self.find(parent.parent)

    def in_world(self, item: SceneObject) -> SceneObject:
        """The object, with its transform converted from its parent's coordinates to the world's."""
        if item.parent is None:
            return item
        for parent in self.ancestors(item):
            item = parent.transform_child(item)
        return item

    def in_parent(self, item: SceneObject) -> SceneObject:
        """The object, with its transform converted from the world's coordinates to its parent's."""
        for parent in reversed(list(self.ancestors(item))):
            item = parent.untransform_child(item)
        return item

    def world_matrix(self, object_id: int) -> Array:
        """The product of an object's scaled matrix and its ancestors'."""
        if object_id not in self._world_matrices:
            item = self._by_id[object_id]
            matrix = item.scaled_matrix()
            if item.parent is not None:
                matrix = self.matrix_for_children(item.parent) @ matrix
            self._world_matrices[object_id] = matrix
        return self._world_matrices[object_id]

    def matrix_for_children(self, object_id: int) -> Array:
        """From the coordinates that an object's children are placed in, to the world's."""
        correction = self._by_id[object_id].correction_of_children()
        matrix = self.world_matrix(object_id)
        return matrix @ correction.matrix() if correction else matrix

    @cached_property
    def _world_matrices(self) -> dict[int, Array]:
        return {}

    def root_of(self, item: SceneObject) -> SceneObject | None:
        """The root of the tree that an object is in: itself, or its nearest ancestor from the same file."""
        if not (isinstance(item.model, MeshFile) and item.model.is_in_tree):
            return None
        other: SceneObject | None = item
        while other:
            model = other.model
            if isinstance(model, MeshFile) and model.part == TREE_ROOT and model.path == item.model.path:
                return other
            other = self._by_id.get(other.parent)
        return None

    @cached_property
    def node_groups(self) -> dict[tuple[Path, int | None], dict[int, SceneObject]]:
        """The objects that are nodes, by their file and their root's id, and then by their index."""
        groups: dict[tuple[Path, int | None], dict[int, SceneObject]] = {}
        for item in self.imported:
            if isinstance(item.model, MeshFile) and item.model.node is not None:
                root = self.root_of(item)
                groups.setdefault((item.model.path, root.id if root else None), {})[item.model.node] = item
        return groups

    def nodes_of(self, root: SceneObject) -> dict[int, SceneObject]:
        """A tree's objects by their nodes' indices. Any object but a root has none."""
        return (
            self.node_groups.get((root.model.path, root.id), {}) if isinstance(root.model, MeshFile) else {}
        )

    def possible_parents(self, item: SceneObject) -> list[SceneObject]:
        """The objects that `item` can be attached to.

        They exclude itself, its descendants, and any that would give it or a descendant more than
        MAX_ANCESTORS, since such a scene could not be loaded.
        """
        levels_below = 0  # From `item` down to its deepest descendant.
        candidates = []  # Each with the number of ancestors that `item` would have under it.
        for other in self.objects:
            chain_ids = [other.id, *(ancestor.id for ancestor in self.ancestors(other))]
            if item.id in chain_ids:
                levels_below = max(levels_below, chain_ids.index(item.id))
            else:
                candidates.append((other, len(chain_ids)))
        return [parent for parent, depth in candidates if depth + levels_below <= MAX_ANCESTORS]

    def reparented(self, item: SceneObject, parent: int | None) -> Document:
        """A document in which `item` has a new parent. Its local transform changes to keep it in place."""
        attached = replace(self.in_world(item), parent=parent)
        return self.with_object(self.in_parent(attached))

    def with_objects_added(self, *items: SceneObject) -> Document:
        """A document with more objects, whose ids are shifted past those in use.

        The first is the root of any others. It gets an unused name and a free position.
        """
        if len(self.objects) + len(items) > MAX_OBJECTS:
            raise InputError(f"A scene can hold at most {MAX_OBJECTS} objects.")
        root, *descendants = items
        root = replace(root, name=self._unused_name(root.name), position=self._free_position())
        id_offset = max((item.id for item in self.objects), default=0) + 1
        added = []
        for item in (root, *descendants):
            parent = None if item.parent is None else id_offset + item.parent
            added.append(replace(item, id=id_offset + item.id, parent=parent))
        return replace(self, objects=(*self.objects, *added))

    def with_model_axes(self, item: SceneObject, model: MeshFile) -> Document:
        """A document in which an imported object has the nose and top of `model`.

        Its children that come from the same file rotate with it.
        """
        if not isinstance(item.model, MeshFile):
            return self
        if item.model.is_tree_root:
            return self.with_object(replace(item, model=model))
        rotation = model.correction() * item.model.correction().conjugate()
        transform = SceneObject(id=0, name="", model="", orientation=rotation)
        document = self
        for child in self.objects:
            if (
                child.parent == item.id
                and isinstance(child.model, MeshFile)
                and child.model.path == model.path
            ):
                document = document.with_object(transform.transform_child(child))
        return document.with_object(replace(item, model=model))

    def _unused_name(self, name: str) -> str:
        """The name itself if no object has it, or else "name 2", "name 3" and so on."""
        used = {item.name for item in self.objects}
        stem = name[: MAX_NAME_LENGTH - len(f" {MAX_OBJECTS}")]  # Leaves room for any number.
        candidate = stem
        number = 1
        while candidate in used:
            number += 1
            candidate = f"{stem} {number}"
        return candidate

    def _free_position(self) -> Vector:
        """The free position on the x axis that is nearest to the origin, trying right before left."""
        distance = 0.0
        while True:
            for x in (distance, -distance):
                if self._is_free((x, 0.0, 0.0)):
                    return x, 0.0, 0.0
            distance += OBJECT_SPACING

    def _is_free(self, position: Vector) -> bool:
        offsets = (vectors.subtract(item.position, position) for item in self.objects if item.parent is None)
        return all(vectors.dot(offset, offset) > MIN_DISTANCE**2 for offset in offsets)


class ByIdentity:
    """A cache's key for a document, which is slow to hash and to compare."""

    def __init__(self, document: Document) -> None:
        self.document = document

    def __hash__(self) -> int:
        return id(self.document)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ByIdentity) and other.document is self.document


def default_document() -> Document:
    """A document with one airplane, banking at an angle that shows its nose, wings and tail."""
    orientation = Quaternion.from_axis_angle((1, 2, 0), 80, degrees=True)
    return Document((SceneObject(id=1, name="Airplane", model="airplane", orientation=orientation),))
