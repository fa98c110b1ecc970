"""One object of a scene: its model, and its transform."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from quatlab.notation.axes import AxisMap
from quatlab.rotation import ORIGIN, Array, Quaternion, Vector, formulas, vectors
from quatlab.rotation.vectors import DIRECTIONS
from quatlab.scene.node_tree import UNIT_SCALE

MESH_SUFFIXES = (".obj", ".stl", ".ply", ".gltf", ".glb")
TREE_SUFFIXES = (".gltf", ".glb", ".bvh")  # Of the models that are trees of nodes.
TREE_ROOT = "root"  # The part that holds such a model's nodes.
WHOLE_MODEL = "whole"  # The part that is all of a file's parts as one mesh, for pages that pose one model.
SAME_AXES = AxisMap()
MIN_SCALE = 1e-30
MAX_PRODUCT = 1e30


@dataclass(frozen=True)
class MeshFile:
    """A reference to one part of a user's model file. The document never holds the mesh itself."""

    path: Path
    # TREE_ROOT or "node 3" in a tree; or else a mesh's number, or empty for what has no shape of its own.
    part: str = ""
    nose: str = "-z"  # The axis of the file that points forward.
    top: str = "y"  # The axis of the file that points up.
    clip: int | None = None  # For a tree's root: the clip that poses it.
    interpolation: str = "slerp"  # And one of the clips' METHODS.

    @cached_property
    def node(self) -> int | None:
        """Its index among its file's nodes, if it is one."""
        match = re.fullmatch(r"node ([0-9]{1,9})", self.part)
        return int(match[1]) if match else None

    @property
    def is_tree_root(self) -> bool:
        return self.part == TREE_ROOT

    @property
    def is_in_tree(self) -> bool:
        return self.is_tree_root or self.node is not None

    @property
    def is_reoriented(self) -> bool:
        return (self.nose, self.top) != ("-z", "y")

    def correction(self) -> Quaternion:
        """The rotation that turns the file's nose to -z and its top to +y."""
        return Quaternion.look_at(DIRECTIONS[self.nose], DIRECTIONS[self.top]).conjugate()


def node_part(index: int) -> str:
    return f"node {index}"


Model = str | MeshFile  # A string names a built-in model.


@dataclass(frozen=True)
class SceneObject:
    """A model and its transform: a rotation about `centre`, followed by a move to `position`.

    Its `scale` comes before both, and acts on its model and its children.
    """

    id: int
    name: str
    model: Model
    orientation: Quaternion = field(default_factory=Quaternion.identity)
    position: Vector = ORIGIN
    centre: Vector = ORIGIN  # Of rotation, in the model's own coordinates.
    parent: int | None = None  # With one, orientation and position are in the parent's coordinates.
    scale: Vector = UNIT_SCALE

    @property
    def pivot(self) -> Vector:
        """The centre of rotation, in the same coordinates as `position`."""
        return vectors.add(self.position, self.centre)

    @property
    def is_node(self) -> bool:
        """Whether it is one of a glTF's or a BVH's nodes."""
        return isinstance(self.model, MeshFile) and self.model.node is not None

    def matrix(self) -> Array:
        """The 4x4 matrix that rotates about the centre, and then moves. It leaves out the scale."""
        matrix = self.orientation.as_matrix4(self.centre)
        if self.position != ORIGIN:
            matrix[:3, 3] += self.position
        return matrix

    @cached_property
    def model_matrix(self) -> Array:
        """`matrix`, kept for as long as the object is. It must not be changed."""
        return self.matrix()

    @cached_property
    def origin(self) -> Vector:
        """Where its model's origin is."""
        return self.transform_point(ORIGIN)

    def scaled_matrix(self) -> Array:
        matrix = self.matrix()
        if self.scale != UNIT_SCALE:
            matrix[:3, :3] *= self.scale
        return matrix

    def transform_point(self, point: Vector) -> Vector:
        """Where `matrix` takes a point. It is computed as q p q*, and not through the matrix."""
        rotated = formulas.sandwich(self.orientation.normalized().wxyz, vectors.subtract(point, self.centre))
        return vectors.add(self.pivot, rotated)

    def transform_child(self, child: SceneObject) -> SceneObject:
        """The child with this object's transform applied on top of its own.

        An uneven scale also shears a child that is turned. Only `world_matrix` includes that.
        """
        child = child._scaled(self.scale)
        if correction := self.correction_of_children():
            child = correction.transform_child(child)
        position = vectors.subtract(self.transform_point(child.pivot), child.centre)
        orientation = self.orientation.normalized() * child.orientation
        return replace(child, orientation=orientation, position=position)

    def untransform_child(self, child: SceneObject) -> SceneObject:
        """The opposite of `transform_child`. A scale of zero cannot be undone, and is left as it is."""
        child = self._rigid_inverse().transform_child(child)
        if correction := self.correction_of_children():
            child = correction.untransform_child(child)
        x, y, z = (1 / factor if abs(factor) > MIN_SCALE else 1.0 for factor in self.scale)
        return child._scaled((x, y, z))

    def correction_of_children(self) -> SceneObject | None:
        """For a tree's root, the turn to its chosen nose and top. It leaves the nodes' own numbers alone."""
        model = self.model
        if isinstance(model, MeshFile) and model.is_tree_root and model.is_reoriented:
            return SceneObject(0, "", "", model.correction())
        return None

    def _rigid_inverse(self) -> SceneObject:
        """An object whose transform undoes this one's `matrix`."""
        return SceneObject(
            0, "", "", self.orientation.conjugate(), vectors.scale(self.position, -1), self.pivot
        )

    def _scaled(self, factors: Vector) -> SceneObject:
        """The object in coordinates that are scaled. A negative factor mirrors its rotation too."""
        if factors == UNIT_SCALE:
            return self
        mirror = AxisMap(signs=tuple(-1 if factor < 0 else 1 for factor in factors))
        return replace(
            self,
            orientation=mirror.rotation(self.orientation),
            position=_product(factors, self.position),
            centre=_product(factors, self.centre),
            scale=_product(factors, self.scale),
        )

    def in_axes(self, axes: AxisMap) -> SceneObject:
        """The same object, with its transform converted to other axes."""
        if axes == SAME_AXES:
            return self
        x, y, z = (self.scale[source] for source in axes.sources)
        return replace(
            self,
            orientation=axes.rotation(self.orientation),
            position=axes.vector(self.position),
            centre=axes.vector(self.centre),
            scale=(x, y, z),
        )

    def unrotated(self) -> SceneObject:
        return replace(self, orientation=Quaternion.identity())


def _product(a: Vector, b: Vector) -> Vector:
    """Component by component. It is limited, so that a long chain of scales cannot overflow."""
    x, y, z = (
        min(max(first * second, -MAX_PRODUCT), MAX_PRODUCT) for first, second in zip(a, b, strict=True)
    )
    return x, y, z
