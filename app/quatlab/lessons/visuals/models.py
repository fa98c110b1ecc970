"""Models: turned, ghosted, raced, deformed, and in rows."""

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
from quatlab.scene.keyframes import METHODS

MATRICES = ("rotation", "transposed", "sandwich", "unit-formula")
METHOD_NAMES = dict(zip(("slerp", "nlerp", "euler", "spline", "long"), METHODS, strict=True))
DISPLAYED = Quaternion.from_euler("yxz", (100, 15, 15), True, degrees=True)


def _solid(canvas: Canvas, name: str, matrix: Array) -> None:
    canvas.pen.view.instances.append(MeshInstance(canvas.pen.mesh(name), matrix))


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
    item = canvas.posed(model, q, at, centre)
    if matrix == "rotation" and size == ONE:
        canvas.pen.model(item)
    else:
        sent = item.matrix()
        if matrix in ("sandwich", "unit-formula"):
            build = constructions.by_sandwich if matrix == "sandwich" else constructions.by_unit_formula
            sent[:3, :3] = build(item.orientation)
        sent[:3, :3] *= size.w
        _solid(canvas, model, sent.T if matrix == "transposed" else sent)
    if axes:
        canvas.pen.body_axes(item)


def ghost(
    canvas: Canvas,
    q: Quaternion = ONE,
    at: Quaternion = ZERO,
    centre: Quaternion = ZERO,
    model: str = "airplane",
    colour: str = "ghost",
    name: str = "",
) -> None:
    """A model of glass."""
    canvas.pen.ghost(
        canvas.posed(model, q, at, centre), None if colour == "ghost" else canvas.colour(colour), name
    )


def race(
    canvas: Canvas,
    start: Quaternion = ONE,
    to: Quaternion = ONE,
    share: Quaternion = ZERO,
    method: str = "slerp",
) -> None:
    """An airplane part way between two orientations, with the trail of its nose."""
    keys = start.normalized(), to.normalized()
    trails.draw_interpolation(
        canvas.pen,
        canvas.posed("airplane", ONE),
        METHOD_NAMES[method],
        keys,
        min(max(share.w, 0), 1),
        DEFAULT_SYSTEM,
    )


def drift(
    canvas: Canvas, doublings: Quaternion = ZERO, repair: Quaternion = ZERO, of_matrix: bool = False
) -> None:
    """What float32 products have done to a model's shape. Their turn is taken out, so that it holds still."""
    if of_matrix:
        drifted = functions.drifted_matrix(doublings.w, bool(repair.w))
    else:
        drifted = constructions.by_sandwich(functions.drifted_quaternion(doublings.w, bool(repair.w)))
    _, stretches, directions = np.linalg.svd(drifted)
    sent = np.eye(4)
    sent[:3, :3] = DISPLAYED.as_matrix() @ directions.T * stretches @ directions
    _solid(canvas, "airplane", sent)
    canvas.pen.ghost(canvas.posed("airplane", DISPLAYED))


def cubes(canvas: Canvas, lit: Quaternion = ZERO) -> None:
    """All 24 turns of a cube, numbered, in rows that face the viewer."""
    pen, facing = canvas.pen, canvas.pen.view.projection.pose
    for index, q in enumerate(functions.cube_turns()):
        row, column = divmod(index, 8)
        place = vectors.add(
            vectors.scale(facing.right, 1.08 * (column - 3.5)), vectors.scale(facing.up, 1.45 * (1.2 - row))
        )
        chosen = index + 1 == round(lit.w)
        sent = replace(canvas.posed("cube", q), position=place).matrix()
        sent[:3, :3] *= 0.44 if chosen else 0.34
        _solid(canvas, "cube", sent)
        number = TextRun(
            str(index + 1), pen.palette.turn if chosen else pen.palette.muted, 21 if chosen else 15, chosen
        )
        pen.view.labels.append(Label((number,), vectors.add(place, vectors.scale(facing.up, -0.72))))


def camera(canvas: Canvas, q: Quaternion = ONE, colour: str = "turn", axes: bool = True) -> None:
    """A camera's frustum, with a peak that shows its up."""
    item = canvas.posed("", q)
    instruments.draw_frustum(
        canvas.pen.view,
        Pose(ORIGIN, item.orientation.normalized(), 1),
        canvas.colour(colour),
        1.7,
        radians(50),
    )
    if axes:
        canvas.pen.body_axes(item)
