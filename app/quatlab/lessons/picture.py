"""A step's views, filled from its items."""

from dataclasses import replace
from math import radians

import numpy as np

from quatlab.cameras.pose import START, Pose
from quatlab.cameras.projection import Projection
from quatlab.draw import primitives, world
from quatlab.draw.annotations import Annotator
from quatlab.draw.drawlist import Material, TextRun, View
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import Palette, faded
from quatlab.lessons.canvas import ONE, Canvas
from quatlab.lessons.functions import Variables, evaluate
from quatlab.lessons.lesson import LessonStep, VisualCall
from quatlab.lessons.visuals import VISUALS, parameters
from quatlab.rotation import ORIGIN, X_AXIS, Y_AXIS, Z_AXIS, Quaternion, vectors

PIVOT = (0.0, 0.2, 0.0)


def initial_pose(step: LessonStep) -> Pose:
    yaw, pitch, distance = step.camera
    return Pose.around(PIVOT, Quaternion.from_euler("yxz", (yaw, pitch, 0), True, degrees=True), distance)


def draw_item(item: VisualCall, canvas: Canvas) -> None:
    defaults = parameters(item.visual)
    arguments = {
        key: evaluate(str(value), canvas.variables) if isinstance(defaults[key], Quaternion) else value
        for key, value in item.arguments.items()
    }
    VISUALS[item.visual](canvas, **arguments)


def pane_view(
    step: LessonStep,
    index: int,
    variables: Variables,
    revealed: bool,
    box: Box,
    pose: Pose,
    palette: Palette,
    thumbnail: bool = False,
) -> View:
    pane = step.panes[index]
    if thumbnail:
        pane = replace(pane, floor=False, axes=False, zoom=pane.zoom * 1.2)
    if pane.through:
        eye = START.turned(evaluate(pane.through, variables).normalized())
        view = View(Projection.from_pose(eye, box[2:], False, radians(70)), box[:2])
        world.draw(view, palette, None, compass=not thumbnail)
        return view
    pose = Pose.around(ORIGIN, ONE, 4.3) if pane.plane else pose
    lens = Projection.from_pose(
        Pose.around(pose.pivot, pose.orientation, pose.distance / pane.zoom),
        box[2:],
        bool(pane.plane) or not pane.perspective,
    )
    pen = Annotator(View(lens, box[:2]), palette, pane.system.to_world)
    if pane.plane:
        _plane(pen, pane.plane, 1.33 / min(pane.zoom, 1))
    elif pane.floor:
        primitives.floor_grid(pen.view, palette, pen.axes)
    if pane.axes and not pane.plane:
        pen.world_axes()
    canvas = Canvas(pen, variables, tuple(evaluate(text, variables) for text in pane.plane))
    for item in step.items:
        if index in item.views and (revealed or not item.hidden):
            draw_item(item, canvas)
    if not pane.floor:
        pen.view.shadows.clear()
    if thumbnail:  # Words and arrowheads keep their size on screen, which would swamp it.
        pen.view.labels.clear()
        pen.view.instances = [solid for solid in pen.view.instances if solid.material is not Material.FLAT]
    return pen.view


def _plane(pen: Annotator, names: tuple[str, ...], reach: float) -> None:
    """Two axes and the unit circle."""
    view, palette = pen.view, pen.palette
    view.line(primitives.circle_points(ORIGIN, Z_AXIS, 1), faded(palette.muted, 0.7), 1.6)
    for axis, name in zip((X_AXIS, Y_AXIS), names, strict=True):
        colour, tip = (
            dict(zip("ijk", palette.axes, strict=True)).get(name, palette.muted),
            vectors.scale(axis, reach),
        )
        primitives.arrow(view, vectors.as_vector(np.negative(tip)), tip, colour, 1.4)
        # With no real axis, it is a plane of our own space.
        spoken = {"1": "real"} if "1" in names else dict(zip("ijk", "xyz", strict=True))
        primitives.label_beyond(view, ORIGIN, tip, TextRun(spoken.get(name, name), colour, 18))
