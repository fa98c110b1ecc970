"""Visuals that draw models: solid, transparent, interpolated, deformed, and in rows."""

from dataclasses import replace
from math import radians

import numpy as np

from quatlab.cameras.pose import Pose
from quatlab.draw import instruments, trails
from quatlab.draw.drawlist import Label, MeshInstance, TextRun
from quatlab.lessons import functions
from quatlab.lessons.canvas import ONE, ZERO, Canvas
from quatlab.notation.systems import DEFAULT_SYSTEM
from quatlab.rotation import ORIGIN, Array, Quaternion, constructions, vectors
from quatlab.scene.keyframes import INTERPOLATION_METHODS

MATRIX_KINDS = ("rotation", "transposed", "sandwich", "unit-formula")
METHODS_BY_NAME = dict(zip(("slerp", "nlerp", "euler", "spline", "long"), INTERPOLATION_METHODS, strict=True))
DRIFT_ORIENTATION = Quaternion.from_euler("yxz", (100, 15, 15), intrinsic=True, degrees=True)
CUBES_PER_ROW = 8
FRUSTUM_SIZE = 1.7
FRUSTUM_FIELD_OF_VIEW = radians(50)


def _draw_with_matrix(canvas: Canvas, model: str, matrix: Array) -> None:
    canvas.view.instances.append(MeshInstance(canvas.annotator.mesh(model), matrix))


def model(
    canvas: Canvas,
    q: Quaternion = ONE,
    at: Quaternion = ZERO,
    centre: Quaternion = ZERO,
    size: Quaternion = ONE,
    model: str = "airplane",
    matrix: str = "rotation",
    axes: bool = False,
) -> None:
    """A model. `matrix` can send it to the shader transposed, or built in a way that trusts q to be unit."""
    scene_object = canvas.scene_object(model, q, at, centre)
    if matrix == "rotation" and size == ONE:
        canvas.annotator.draw_model(scene_object)
    else:
        model_matrix = scene_object.matrix()
        if matrix == "sandwich":
            model_matrix[:3, :3] = constructions.by_sandwich(scene_object.orientation)
        elif matrix == "unit-formula":
            model_matrix[:3, :3] = constructions.by_unit_formula(scene_object.orientation)
        model_matrix[:3, :3] *= size.w
        if matrix == "transposed":
            model_matrix = model_matrix.T
        _draw_with_matrix(canvas, model, model_matrix)
    if axes:
        canvas.annotator.draw_body_axes(scene_object)


def ghost(
    canvas: Canvas,
    q: Quaternion = ONE,
    at: Quaternion = ZERO,
    centre: Quaternion = ZERO,
    model: str = "airplane",
    colour: str = "ghost",
    name: str = "",
) -> None:
    """A transparent model."""
    tint = None if colour == "ghost" else canvas.colour(colour)
    canvas.annotator.draw_ghost(canvas.scene_object(model, q, at, centre), tint, name)


def race(
    canvas: Canvas,
    start: Quaternion = ONE,
    to: Quaternion = ONE,
    share: Quaternion = ZERO,
    method: str = "slerp",
) -> None:
    """An airplane part way between two orientations, with the trail of its nose."""
    keys = (start.normalized(), to.normalized())
    airplane = canvas.scene_object("airplane", ONE)
    t = min(max(share.w, 0), 1)
    trails.draw_interpolation(canvas.annotator, airplane, METHODS_BY_NAME[method], keys, t, DEFAULT_SYSTEM)


def drift(
    canvas: Canvas, doublings: Quaternion = ZERO, repair: Quaternion = ZERO, of_matrix: bool = False
) -> None:
    """What float32 products have done to a model's shape. Their turn is taken out, so that it holds still."""
    if of_matrix:
        drifted = functions.drifted_matrix(doublings.w, bool(repair.w))
    else:
        drifted = constructions.by_sandwich(functions.drifted_quaternion(doublings.w, bool(repair.w)))
    _, stretches, directions = np.linalg.svd(drifted)
    model_matrix = np.eye(4)
    model_matrix[:3, :3] = DRIFT_ORIENTATION.as_matrix() @ directions.T * stretches @ directions
    _draw_with_matrix(canvas, "airplane", model_matrix)
    canvas.annotator.draw_ghost(canvas.scene_object("airplane", DRIFT_ORIENTATION))


def cubes(canvas: Canvas, lit: Quaternion = ZERO) -> None:
    """All 24 turns of a cube, numbered, in rows that face the viewer. Number `lit` is highlighted."""
    right = canvas.view.projection.pose.right
    up = canvas.view.projection.pose.up
    middle_column = (CUBES_PER_ROW - 1) / 2
    for index, q in enumerate(functions.cube_turns()):
        number = index + 1
        if number == round(lit.w):
            scale = 0.44
            caption = TextRun(str(number), canvas.palette.turn, 21, bold=True)
        else:
            scale = 0.34
            caption = TextRun(str(number), canvas.palette.muted, 15)
        row, column = divmod(index, CUBES_PER_ROW)
        x = 1.08 * (column - middle_column)
        y = 1.45 * (1.2 - row)
        position = vectors.add(vectors.scale(right, x), vectors.scale(up, y))
        model_matrix = replace(canvas.scene_object("cube", q), position=position).matrix()
        model_matrix[:3, :3] *= scale
        _draw_with_matrix(canvas, "cube", model_matrix)
        canvas.view.labels.append(Label((caption,), vectors.add(position, vectors.scale(up, -0.72))))


def camera(canvas: Canvas, q: Quaternion = ONE, colour: str = "turn", axes: bool = True) -> None:
    """A camera's frustum, with a peak that shows which way is up."""
    scene_object = canvas.scene_object("", q)
    pose = Pose(ORIGIN, scene_object.orientation.normalized(), distance=1)
    instruments.draw_frustum(canvas.view, pose, canvas.colour(colour), FRUSTUM_SIZE, FRUSTUM_FIELD_OF_VIEW)
    if axes:
        canvas.annotator.draw_body_axes(scene_object)
