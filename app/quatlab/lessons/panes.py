"""Draws the panes of a lesson's step."""

from dataclasses import replace
from math import radians

import numpy as np

from quatlab.cameras.pose import START_POSE, Pose
from quatlab.cameras.projection import Point, Projection
from quatlab.draw import primitives, world
from quatlab.draw.annotator import Annotator
from quatlab.draw.drawlist import Material, TextRun, View
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import Palette, faded
from quatlab.lessons.canvas import ONE, Canvas
from quatlab.lessons.functions import Variables, evaluate
from quatlab.lessons.lesson import LessonStep, Pane, VisualCall
from quatlab.lessons.visuals import VISUALS, parameters
from quatlab.rotation import ORIGIN, X_AXIS, Y_AXIS, Z_AXIS, Quaternion, vectors

PIVOT = (0.0, 0.2, 0.0)
THUMBNAIL_ZOOM = 1.2
FIRST_PERSON_FIELD_OF_VIEW = radians(70)
PLANE_CAMERA_DISTANCE = 4.3
PLANE_AXIS_LENGTH = 1.33


def initial_pose(step: LessonStep) -> Pose:
    """Where the camera is when a step opens."""
    yaw, pitch, distance = step.camera
    orientation = Quaternion.from_euler("yxz", (yaw, pitch, 0), intrinsic=True, degrees=True)
    return Pose.around(PIVOT, orientation, distance)


def pane_canvas(pane: Pane, annotator: Annotator, variables: Variables) -> Canvas:
    """The canvas on which a pane's visuals are drawn."""
    plane = tuple(evaluate(expression, variables) for expression in pane.plane)
    return Canvas(annotator, variables, plane)


def draw_visual(call: VisualCall, canvas: Canvas) -> None:
    """Evaluate the arguments that are expressions, and call the visual."""
    defaults = parameters(call.visual)
    arguments = {
        key: evaluate(str(value), canvas.variables) if isinstance(defaults[key], Quaternion) else value
        for key, value in call.arguments.items()
    }
    VISUALS[call.visual](canvas, **arguments)


def draw_pane(
    step: LessonStep,
    index: int,
    variables: Variables,
    revealed: bool,
    box: Box,
    pose: Pose,
    palette: Palette,
    thumbnail: bool = False,
) -> View:
    """Draw one of a step's panes, as a view that fills `box`. `revealed` adds its hidden visuals."""
    pane = step.panes[index]
    if thumbnail:
        pane = replace(pane, floor=False, axes=False, zoom=pane.zoom * THUMBNAIL_ZOOM)
    corner = (box.left, box.top)
    size = (box.width, box.height)
    if pane.through:
        eye = START_POSE.turned(evaluate(pane.through, variables).normalized())
        view = View(Projection.from_pose(eye, size, field_of_view=FIRST_PERSON_FIELD_OF_VIEW), corner)
        world.draw(view, palette, None, compass=not thumbnail)
        return view

    view = View(_pane_projection(pane, pose, size), corner)
    annotator = Annotator(view, palette, pane.system.to_world)
    if pane.plane:
        _draw_plane_axes(view, palette, pane.plane, PLANE_AXIS_LENGTH / min(pane.zoom, 1))
    else:
        if pane.floor:
            primitives.floor_grid(view, palette, annotator.axes)
        if pane.axes:
            annotator.draw_world_axes()
    canvas = pane_canvas(pane, annotator, variables)
    for call in step.visuals:
        if index in call.pane_indices and (revealed or not call.hidden):
            draw_visual(call, canvas)
    if not pane.floor:
        view.shadows.clear()
    if thumbnail:  # Labels and arrowheads keep their size on screen, which would swamp it.
        view.labels.clear()
        view.instances = [instance for instance in view.instances if instance.material is not Material.FLAT]
    return view


def _pane_projection(pane: Pane, pose: Pose, size: Point) -> Projection:
    """The pane's camera: `pose` with the pane's zoom, or for a flat pane, one that faces the plane."""
    orthographic = not pane.perspective
    if pane.plane:
        pose = Pose.around(ORIGIN, ONE, PLANE_CAMERA_DISTANCE)
        orthographic = True
    zoomed = Pose.around(pose.pivot, pose.orientation, pose.distance / pane.zoom)
    return Projection.from_pose(zoomed, size, orthographic)


def _draw_plane_axes(view: View, palette: Palette, names: tuple[str, ...], length: float) -> None:
    """Draw a flat pane's two axes, and the unit circle."""
    view.line(primitives.circle_points(ORIGIN, Z_AXIS, 1), faded(palette.muted, 0.7), 1.6)
    colours = dict(zip("ijk", palette.axes, strict=True))
    # With no real axis, it is a plane of our own space.
    labels = {"1": "real"} if "1" in names else {"i": "x", "j": "y", "k": "z"}
    for axis, name in zip((X_AXIS, Y_AXIS), names, strict=True):
        colour = colours.get(name, palette.muted)
        tip = vectors.scale(axis, length)
        primitives.arrow(view, vectors.as_vector(np.negative(tip)), tip, colour, 1.4)
        primitives.label_beyond(view, ORIGIN, tip, TextRun(labels.get(name, name), colour, 18))
