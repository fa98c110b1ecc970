"""Visuals that draw models: solid, transparent, interpolated, deformed, and in rows."""

from dataclasses import replace
from math import radians

import numpy as np

from quatlab.cameras.pose import Pose
from quatlab.draw import instruments, primitives, trails
from quatlab.draw.annotator import NOSE
from quatlab.draw.drawlist import Label, MeshInstance, TextRun, segments
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import faded
from quatlab.lessons.canvas import IDENTITY, ONE, ZERO, Canvas, Grip
from quatlab.lessons.drift import drifted_matrix, drifted_quaternion
from quatlab.lessons.functions import cube_turns
from quatlab.lessons.matrices import transform_points
from quatlab.notation.expressions.operators import inverse_matrix
from quatlab.notation.expressions.values import Numbers
from quatlab.notation.systems import DEFAULT_SYSTEM
from quatlab.rotation import ORIGIN, Array, Quaternion, constructions, vectors
from quatlab.scene.keyframes import INTERPOLATION_METHODS

MATRIX_KINDS = ("rotation", "transposed", "sandwich", "unit-formula")
METHODS_BY_NAME = dict(zip(("slerp", "nlerp", "euler", "spline", "long"), INTERPOLATION_METHODS, strict=True))
DRIFT_ORIENTATION = Quaternion.from_euler("yxz", (100, 15, 15), intrinsic=True, degrees=True)
CUBES_PER_ROW = 6
KNOBS = {"airplane": NOSE, "book": (0.8, 1.05, 0.2), "cube": (0.8, 0.8, 0.8)}  # Where a model's handle is.
FRUSTUM_SIZE = 1.7
FRUSTUM_FIELD_OF_VIEW = radians(50)


def _draw_with_matrix(canvas: Canvas, model: str, matrix: Array) -> None:
    canvas.view.instances.append(MeshInstance(canvas.annotator.mesh(model), matrix))


def _add_grip(canvas: Canvas, model: str, matrix: Array) -> None:
    canvas.grips.append(Grip(matrix, KNOBS[model], mesh=canvas.annotator.mesh(model)))


def model(
    canvas: Canvas,
    q: Quaternion = ONE,
    at: Quaternion = ZERO,
    centre: Quaternion = ZERO,
    size: Quaternion = ONE,
    model: str = "airplane",
    matrix: str = "rotation",
    axes: bool = False,
    transform: Numbers = IDENTITY,
) -> None:
    """A model, which is its own grip. `transform` is applied last.

    `matrix` can send it to the shader transposed, or built in a way that trusts q to be unit.
    """
    scene_object = canvas.scene_object(model, q, at, centre)
    model_matrix = scene_object.matrix().copy()
    if matrix == "rotation" and size == ONE and transform is IDENTITY:
        canvas.annotator.draw_model(scene_object)
    else:
        if matrix == "sandwich":
            model_matrix[:3, :3] = constructions.by_sandwich(scene_object.orientation)
        elif matrix == "unit-formula":
            model_matrix[:3, :3] = constructions.by_unit_formula(scene_object.orientation)
        model_matrix[:3, :3] *= size.w
        model_matrix = canvas.transform(transform) @ model_matrix
        if matrix == "transposed":
            model_matrix = model_matrix.T
        _draw_with_matrix(canvas, model, model_matrix)
    if axes:
        canvas.annotator.draw_body_axes(scene_object)
    _add_grip(canvas, model, model_matrix)


def ghost(
    canvas: Canvas,
    q: Quaternion = ONE,
    at: Quaternion = ZERO,
    centre: Quaternion = ZERO,
    model: str = "airplane",
    colour: str = "ghost",
    name: str = "",
    transform: Numbers = IDENTITY,
) -> None:
    """A transparent model, which is its own grip."""
    tint = None if colour == "ghost" else canvas.colour(colour)
    matrix = canvas.transform(transform) @ canvas.scene_object(model, q, at, centre).matrix()
    canvas.annotator.draw_ghost_at(model, matrix, tint)
    _add_grip(canvas, model, matrix)
    if runs := canvas.label_runs(name, "muted" if colour == "ghost" else colour):
        origin, nose = map(vectors.as_vector, transform_points(matrix, [ORIGIN, NOSE]))
        primitives.label_beyond(canvas.view, origin, nose, *runs)


def race(
    canvas: Canvas,
    start: Quaternion = ONE,
    to: Quaternion = ONE,
    share: Quaternion = ZERO,
    method: str = "slerp",
) -> None:
    """An airplane part way between two orientations, with the trail of its nose, which is its grip."""
    keys = (start.normalized(), to.normalized())
    airplane = canvas.scene_object("airplane", ONE)
    t = min(max(share.w, 0), 1)
    trails.draw_interpolation(canvas.annotator, airplane, METHODS_BY_NAME[method], keys, t, DEFAULT_SYSTEM)
    orientation = METHODS_BY_NAME[method].at(keys, t, DEFAULT_SYSTEM)
    canvas.grips.append(Grip(orientation.as_matrix4(), trails.TRACED_POINT))


def drift(
    canvas: Canvas, doublings: Quaternion = ZERO, repair: Quaternion = ZERO, of_matrix: bool = False
) -> None:
    """What float32 products have done to a model's shape. Their turn is taken out, so that it holds still."""
    if of_matrix:
        drifted = drifted_matrix(doublings.w, bool(repair.w))
    else:
        drifted = constructions.by_sandwich(drifted_quaternion(doublings.w, bool(repair.w)))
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
    for index, q in enumerate(cube_turns()):
        number = index + 1
        if number == round(lit.w):
            scale = 0.44
            caption = TextRun(str(number), canvas.palette.turn, 21, bold=True)
        else:
            scale = 0.34
            caption = TextRun(str(number), canvas.palette.muted, 18)
        row, column = divmod(index, CUBES_PER_ROW)
        x = 1.08 * (column - middle_column)
        y = 1.3 * (1.75 - row)
        position = vectors.add(vectors.scale(right, x), vectors.scale(up, y))
        model_matrix = replace(canvas.scene_object("cube", q), position=position).matrix()
        model_matrix[:3, :3] *= scale
        _draw_with_matrix(canvas, "cube", model_matrix)
        canvas.view.labels.append(Label((caption,), vectors.add(position, vectors.scale(up, -0.66))))


def camera(canvas: Canvas, q: Quaternion = ONE, colour: str = "turn", axes: bool = True) -> None:
    """A camera's frustum, with a peak that shows which way is up. Its far end is its grip."""
    scene_object = canvas.scene_object("", q)
    pose = Pose(ORIGIN, scene_object.orientation.normalized(), distance=1)
    instruments.draw_frustum(canvas.view, pose, canvas.colour(colour), FRUSTUM_SIZE, FRUSTUM_FIELD_OF_VIEW)
    if axes:
        canvas.annotator.draw_body_axes(scene_object)
    canvas.grips.append(Grip(pose.orientation.as_matrix4(), (0, 0, -FRUSTUM_SIZE)))


def frustum(canvas: Canvas, transform: Numbers = IDENTITY, colour: str = "turn") -> None:
    """The part of the world that a view-projection matrix keeps: what it takes to the cube from -1 to 1."""
    to_world = inverse_matrix(Numbers.of(canvas.transform(transform))).as_array()
    near, far = (
        transform_points(to_world, Box(-1, -1, 2, 2).outline() + np.array((0, 0, z))) for z in (-1, 1)
    )
    rgba = canvas.colour(colour)
    canvas.view.polygon(near, faded(rgba, 0.3))
    canvas.view.line(near, rgba, 2.2, hidden=0.4)
    canvas.view.line(far, rgba, 1.5, hidden=0.4)
    canvas.view.strokes.append(segments(near[:4], far[:4], rgba, 1.5, hidden=0.4))
