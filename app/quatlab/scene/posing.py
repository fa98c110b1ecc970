"""A document as its clips pose it at one time.

The document keeps each node's rest transform, with the user's edits. While a clip plays, an edit is applied
after it: shown = clip * inverse(rest) * edited. So a joint that was turned stays turned, and still moves.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from quatlab.notation.systems import System
from quatlab.rotation import vectors
from quatlab.scene.document import Document
from quatlab.scene.node_tree import Node, NodeTree
from quatlab.scene.objects import MeshFile, SceneObject

TreeOf = Callable[[Path], NodeTree | None]


class Playing(NamedTuple):
    """A model that has a clip chosen."""

    root: SceneObject
    tree: NodeTree
    clip: int
    method: str

    @property
    def duration(self) -> float:
        return self.tree.clips[self.clip].duration


class _Motion(NamedTuple):
    rest: Node
    animated: Node


@dataclass(frozen=True, eq=False)
class PosedDocument:
    """A document, and the same with its clips applied."""

    stored: Document
    shown: Document
    motions: dict[int, _Motion]  # By each animated object's id.

    def unposed(self, item: SceneObject) -> SceneObject:
        """What the document must hold for an object to be shown as this one is."""
        stored = self.stored.find(item.id)
        shown = self.shown.find(item.id)
        if item.id not in self.motions or stored is None or shown is None:
            return item
        rest, animated = self.motions[item.id]
        orientation = stored.orientation
        if item.orientation != shown.orientation:
            orientation = rest.orientation * animated.orientation.inverse() * item.orientation
        return replace(
            item,
            orientation=orientation,
            position=vectors.add(stored.position, vectors.subtract(item.position, shown.position)),
            scale=vectors.add(stored.scale, vectors.subtract(item.scale, shown.scale)),
        )


def playing_models(document: Document, tree_of: TreeOf) -> Iterator[Playing]:
    for item in document.imported:
        model = item.model
        if isinstance(model, MeshFile) and model.clip is not None:
            tree = tree_of(model.path)
            if tree and model.clip < len(tree.clips):
                yield Playing(item, tree, model.clip, model.interpolation)


def pose_document(document: Document, tree_of: TreeOf, time: float, system: System) -> PosedDocument:
    """Apply each model's clip to its nodes. A clip that has ended holds its last keys."""
    motions = {}
    for root, tree, clip, method in playing_models(document, tree_of):
        animated = tree.animated_nodes(clip, time, method, system)
        for index, item in document.nodes_of(root).items():
            if index in animated:
                motions[item.id] = _Motion(tree.nodes[index], animated[index])
    if not motions:
        return PosedDocument(document, document, {})
    objects = (_posed(item, motions[item.id]) if item.id in motions else item for item in document.objects)
    return PosedDocument(document, replace(document, objects=tuple(objects)), motions)


def _posed(item: SceneObject, motion: _Motion) -> SceneObject:
    rest, animated = motion
    orientation = animated.orientation
    if item.orientation != rest.orientation:
        orientation = animated.orientation * rest.orientation.inverse() * item.orientation
    position = vectors.add(animated.position, vectors.subtract(item.position, rest.position))
    scale = vectors.add(animated.scale, vectors.subtract(item.scale, rest.scale))
    return SceneObject(item.id, item.name, item.model, orientation, position, item.centre, item.parent, scale)
