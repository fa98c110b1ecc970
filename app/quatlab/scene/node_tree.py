"""The nodes and clips of a glTF or BVH file, exactly as it has them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from quatlab.errors import InputError
from quatlab.notation.limits import quoted
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.rotation import ORIGIN, Array, Quaternion, Vector, vectors
from quatlab.scene.clips import Clip

UNIT_SCALE: Vector = (1.0, 1.0, 1.0)
IDENTITY = Quaternion.identity()
MAX_NODES = 20_000
MAX_DEPTH = 1000
MAX_CLIPS_LISTED = 20


class Node(NamedTuple):
    """A transform relative to a parent: scale, then rotate, then move."""

    name: str  # Empty if the file gives none.
    parent: int | None = None
    position: Vector = ORIGIN
    orientation: Quaternion = IDENTITY
    scale: Vector = UNIT_SCALE
    kind: str = "empty"  # Or mesh, joint, camera or light.

    def matrix(self) -> Array:
        matrix = self.orientation.as_matrix4()
        matrix[:3, :3] *= self.scale
        matrix[:3, 3] = self.position
        return matrix


@dataclass(frozen=True, eq=False)
class NodeTree:
    """Nodes in the file's order, in which a child may come before its parent. They form no ring."""

    nodes: tuple[Node, ...]
    clips: tuple[Clip, ...] = ()

    @cached_property
    def depths(self) -> dict[int, int]:
        """Each node's number of ancestors, in depth-first order. A node in a ring is left out."""
        children: dict[int | None, list[int]] = {}
        for index, node in enumerate(self.nodes):
            children.setdefault(node.parent, []).append(index)
        depths = {}
        pending = [(index, 0) for index in reversed(children.get(None, []))]
        while pending:
            index, depth = pending.pop()
            depths[index] = depth
            pending += [(child, depth + 1) for child in reversed(children.get(index, []))]
        return depths

    def label(self, index: int) -> str:
        """A node's name, or for one that has none, its kind and index."""
        node = self.nodes[index]
        return " ".join(node.name.split()) or f"{'node' if node.kind == 'empty' else node.kind} {index}"

    def find_clip(self, name: str) -> int:
        """The index of the clip that has this name, or else this number from 0."""
        names = [clip.name for clip in self.clips]
        numbers = [str(index) for index in range(len(names))]
        for candidates, wanted in (
            (names, name),
            (numbers, name),
            (map(str.lower, names), name.strip().lower()),
        ):
            if wanted in (listed := list(candidates)):
                return listed.index(wanted)
        if not names:
            raise InputError("It has no animation clips.")
        choices = ", ".join(f"{index} {quoted(name)}" for index, name in enumerate(names[:MAX_CLIPS_LISTED]))
        more = f" and {len(names) - MAX_CLIPS_LISTED} more" if len(names) > MAX_CLIPS_LISTED else ""
        raise InputError(f"There is no clip {quoted(name)}: it has {choices}{more}.")

    def animated_nodes(
        self, clip: int, time: float, method: str = "slerp", system: System = DEFAULT_SYSTEM
    ) -> dict[int, Node]:
        """The nodes that a clip moves, as they are at a time."""
        nodes: dict[int, Node] = {}
        for (index, target), value in self.clips[clip].sample(time, method, system).items():
            node = nodes.get(index, self.nodes[index])
            if target == "orientation":
                nodes[index] = node._replace(orientation=Quaternion(*value.tolist()))
            elif target == "position":
                nodes[index] = node._replace(position=vectors.as_vector(value))
            else:
                nodes[index] = node._replace(scale=vectors.as_vector(value))
        return nodes

    def rest_matrices(self) -> Array:
        """Each node's matrix to the file's coordinates, with no clip playing."""
        matrices = np.empty((len(self.nodes), 4, 4))
        with np.errstate(all="ignore"):
            for index in self.depths:
                node = self.nodes[index]
                matrices[index] = (
                    node.matrix() if node.parent is None else matrices[node.parent] @ node.matrix()
                )
        return matrices
