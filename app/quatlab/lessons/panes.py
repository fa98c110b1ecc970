"""Draws the panes of a lesson's step."""

from dataclasses import dataclass, field, replace
from math import radians
from typing import NamedTuple

import numpy as np

from quatlab.cameras.pose import START_POSE, Pose
from quatlab.cameras.projection import Projection
from quatlab.draw import primitives, world
from quatlab.draw.annotator import Annotator
from quatlab.draw.drawlist import Float32Array, Material, MeshInstance, View
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import Palette, faded, mixed
from quatlab.lessons.canvas import ONE, Canvas, Grip
from quatlab.lessons.functions import Variables, evaluate, evaluate_any
from quatlab.lessons.lesson import LessonStep, Pane, VisualCall
from quatlab.lessons.matrices import as_matrix4
from quatlab.lessons.plots import PlotArea
from quatlab.lessons.text.markup import escaped
from quatlab.lessons.visuals import VISUALS, parameters
from quatlab.notation.expressions.operators import inverse_matrix
from quatlab.notation.expressions.values import Numbers
from quatlab.rotation import ORIGIN, X_AXIS, Y_AXIS, Z_AXIS, Quaternion, vectors

THUMBNAIL_ZOOM = 1.2
FIRST_PERSON_FIELD_OF_VIEW = radians(70)
PLANE_CAMERA_DISTANCE = 4.6
PLANE_AXIS_LENGTH = 1.33
CAMERA_VIEW_MARGIN = 10  # In points, round the picture that a lesson's own camera takes.
LABEL_CLEARANCE = 8  # In points: enough for a handle.
ASPECT_LIMITS = (0.1, 10)


class Shape(NamedTuple):
    """What one visual drew in a pane."""

    call: VisualCall
    strokes: list[Float32Array]
    instances: list[MeshInstance]
    grips: list[Grip]


@dataclass(eq=False)
class DrawnPane:
    """A pane's view, and which parts of it each visual drew."""

    view: View
    shapes: list[Shape] = field(default_factory=list)
    axis_strokes: list[Float32Array] = field(default_factory=list)  # Those of the x, y and z axes, if drawn.


def initial_pose(step: LessonStep) -> Pose:
    """Where the camera is when a step opens."""
    yaw, pitch, distance = step.camera
    orientation = Quaternion.from_euler("yxz", (yaw, pitch, 0), intrinsic=True, degrees=True)
    return Pose.around(step.look_at, orientation, distance)


def pane_canvas(pane: Pane, box: Box, pose: Pose, palette: Palette, variables: Variables) -> Canvas:
    """An empty canvas for a pane's visuals, which fills `box`. `pose` is the camera that the user moves."""
    corner = (box.left, box.top)
    size = (box.width, box.height)
    plot = PlotArea.in_view(pane.plot, size) if pane.plot else None
    if pane.through:
        eye = START_POSE.turned(evaluate(pane.through, variables).normalized())
        view = View(Projection.from_pose(eye, size, field_of_view=FIRST_PERSON_FIELD_OF_VIEW), corner)
    elif pane.view_matrix:
        view = _view_from_matrices(pane, box, palette, variables)
    elif plot:
        view = View(Projection.screen_space(size), corner)
    else:
        if pane.plane:
            pose = Pose.around(ORIGIN, ONE, PLANE_CAMERA_DISTANCE)
        zoomed = Pose.around(pose.pivot, pose.orientation, pose.distance / pane.zoom)
        view = View(Projection.from_pose(zoomed, size, bool(pane.plane) or not pane.perspective), corner)
    plane = tuple(evaluate(expression, variables) for expression in pane.plane)
    return Canvas(Annotator(view, palette, pane.system.to_world), variables, plane, plot)


def draw_visual(call: VisualCall, canvas: Canvas) -> list[Grip]:
    """Evaluate the arguments that are expressions, call the visual, and return its grips."""
    defaults = parameters(call.visual)
    arguments: dict[str, object] = dict(call.arguments)
    for key, value in call.arguments.items():
        if isinstance(defaults[key], Quaternion):
            arguments[key] = evaluate(str(value), canvas.variables)
        elif isinstance(defaults[key], Numbers):
            arguments[key] = evaluate_any(str(value), canvas.variables)
    canvas.grips.clear()
    try:
        with np.errstate(over="raise", invalid="raise"):
            VISUALS[call.visual](canvas, **arguments)
    except FloatingPointError:
        raise ValueError(f"The {call.visual} has numbers too large or too small to draw.") from None
    return list(canvas.grips)


def draw_pane(
    step: LessonStep,
    index: int,
    variables: Variables,
    revealed: bool,
    box: Box,
    pose: Pose,
    palette: Palette,
    thumbnail: bool = False,
) -> DrawnPane:
    """Draw one of a step's panes, as a view that fills `box`. `revealed` adds its hidden visuals."""
    pane = step.panes[index]
    if thumbnail:
        pane = replace(pane, floor=False, axes=False, zoom=pane.zoom * THUMBNAIL_ZOOM)
    canvas = replace(pane_canvas(pane, box, pose, palette, variables), has_labels=not thumbnail)
    view = canvas.view
    drawn = DrawnPane(view)
    if pane.through:
        world.draw(view, palette, None, compass=not thumbnail)
        return drawn

    if canvas.plot:
        canvas.plot.draw_axes(
            view, palette, *(canvas.label_runs(text, "text") for text in pane.labels or ("", ""))
        )
    elif pane.plane:
        _draw_plane_axes(canvas, pane)
    else:
        if pane.floor:
            primitives.floor_grid(view, palette, canvas.annotator.axes)
        if pane.axes:
            canvas.annotator.draw_world_axes()
            drawn.axis_strokes = view.strokes[int(pane.floor) :]
    for call in step.visuals:
        if index in call.pane_indices and (revealed or not call.hidden):
            first_stroke = len(view.strokes)
            first_instance = len(view.instances)
            grips = draw_visual(call, canvas)
            drawn.shapes.append(
                Shape(call, view.strokes[first_stroke:], view.instances[first_instance:], grips)
            )
    view.labels = [label._replace(clearance=LABEL_CLEARANCE) for label in view.labels]
    if not pane.floor:
        view.shadows.clear()
    if thumbnail:  # Labels and arrowheads keep their size on screen, which would swamp it.
        view.labels.clear()
        view.instances = [instance for instance in view.instances if instance.material is not Material.FLAT]
    return drawn


def _view_from_matrices(pane: Pane, box: Box, palette: Palette, variables: Variables) -> View:
    """What a lesson's own camera sees, in the largest part of the box that has its aspect ratio."""
    view_matrix = as_matrix4(evaluate_any(pane.view_matrix, variables))
    projection = as_matrix4(evaluate_any(pane.projection_matrix, variables))
    inverse_matrix(Numbers.of(projection))  # Refuses one that flattens the world.
    camera = inverse_matrix(Numbers.of(view_matrix)).as_array()
    pose = Pose(vectors.as_vector(camera[:3, 3]), Quaternion.from_matrix(camera[:3, :3]), distance=1)
    aspect = float(np.clip(abs(projection[1, 1]) / max(abs(projection[0, 0]), 1e-9), *ASPECT_LIMITS))
    room = box.grown(-CAMERA_VIEW_MARGIN)
    width = max(min(room.width, aspect * room.height), 1)
    size = width, width / aspect
    corner = room.left + (room.width - size[0]) / 2, room.top + (room.height - size[1]) / 2
    background = mixed(palette.background, palette.panel, 0.5)
    return View(Projection(pose, size, False, projection @ view_matrix), corner, background)


def _draw_plane_axes(canvas: Canvas, pane: Pane) -> None:
    """Draw a flat pane's two axes, and the unit circle."""
    view = canvas.view
    view.line(primitives.circle_points(ORIGIN, Z_AXIS, 1), faded(canvas.palette.muted, 0.7), 1.6)
    colours = dict(zip("ijk", "xyz", strict=True))
    # With no real axis, it is a plane of our own space.
    names = {"1": "real", "i": "$i$", "j": "$j$", "k": "$k$"} if "1" in pane.plane else colours
    labels = pane.labels or [names.get(name) or escaped(name) for name in pane.plane]
    for axis, name, label in zip((X_AXIS, Y_AXIS), pane.plane, labels, strict=True):
        colour = colours.get(name, "muted")
        tip = vectors.scale(axis, PLANE_AXIS_LENGTH / min(pane.zoom, 1))
        faint = mixed(canvas.colour(colour), canvas.palette.background, 0.3)
        primitives.arrow(view, vectors.as_vector(np.negative(tip)), tip, faint, 1.4)
        runs = canvas.label_runs(label, colour)
        if runs:
            primitives.label_beyond(view, ORIGIN, tip, *runs, aside=axis == X_AXIS)
