"""The view of cameras from outside: their frusta, their trails, and the pose after each stage of a rig."""

from collections.abc import Sequence
from math import dist, radians
from typing import NamedTuple

import numpy as np

from quatlab.cameras.pose import Pose
from quatlab.cameras.turning import heading_of
from quatlab.draw import game_worlds, primitives
from quatlab.draw.drawlist import Label, TextRun, View
from quatlab.draw.game_worlds import Figure
from quatlab.draw.instruments import draw_frustum
from quatlab.draw.label_layout import Box
from quatlab.draw.models import Level
from quatlab.draw.palette import Colour, Palette
from quatlab.notation.axes import AxisMap
from quatlab.rotation import Array, Quaternion, vectors

FROM_ABOVE = Quaternion.from_euler("yxz", (35, -30, 0), intrinsic=True, degrees=True)
FROM_THE_SIDE = Quaternion.from_euler("yxz", (68, -24, 0), intrinsic=True, degrees=True)
SAME_METRES = 0.05  # Stages whose poses are this close share a mark.
SAME_RADIANS = radians(1)


class ObservedCamera(NamedTuple):
    """A camera to show in the view from outside."""

    pose: Pose
    trail: Array  # Its past positions.
    colour: Colour
    figure: Figure | None
    stage_poses: Sequence[tuple[int, Pose]]  # Given for the one camera whose stages are shown.
    shows_close_up: bool  # Whether the view keeps to this camera and its stages.


def make_outside_view(
    box: Box,
    cameras: Sequence[ObservedCamera],
    target: Pose | None,
    level: Level,
    palette: Palette,
    axes: AxisMap,
) -> View:
    """A view of the cameras and their trails, from far enough back to hold them all, or close to one."""
    paths = [np.concatenate([camera.trail, [camera.pose.position]]) for camera in cameras]
    close_up = next((camera for camera in cameras if camera.shows_close_up), None)
    viewpoint = _close_up_pose(close_up, level) if close_up else _overview_pose(np.concatenate(paths), level)
    projection = game_worlds.projection_in(level.world, viewpoint, (box.width, box.height))
    view = View(projection, corner=(box.left, box.top), background=palette.ground)
    middle = viewpoint.pivot
    is_blocked = (
        level.world.cast(middle, vectors.scale(viewpoint.forward, -1), viewpoint.distance) is not None
    )
    see_through = (is_blocked or close_up is not None) and not level.world.planet
    game_worlds.draw_level(view, palette, level, target, compass=False, see_through=see_through)

    size = viewpoint.distance / (10 if close_up else 7.5)
    for camera, path in zip(cameras, paths, strict=True):
        view.line(path, camera.colour, width=2, hidden=0.5)
        draw_frustum(view, camera.pose, camera.colour, size, radians(camera.pose.fov))
        if camera.figure:
            game_worlds.draw_figure(view, camera.figure)
        game_worlds.draw_line_to_ground(view, level.world, camera.pose.position, camera.colour)
        _draw_stages(view, camera, size, palette)
    if not close_up:
        _draw_camera_axes(view, cameras[0].pose, viewpoint.distance / 8.5, palette, axes)
    return view


def _overview_pose(points: Array, level: Level) -> Pose:
    coordinates = points.T.copy()  # numpy is many times quicker along rows.
    low = coordinates.min(axis=1).tolist()
    high = coordinates.max(axis=1).tolist()
    distance = 9 + 1.25 * dist(low, high)
    middle = vectors.scale(vectors.add(low, high), 0.5)
    return Pose.around(middle, level.world.frame_at(middle) * FROM_ABOVE, distance)


def _close_up_pose(camera: ObservedCamera, level: Level) -> Pose:
    """From the side of a camera's arm, far enough back for the arm and the character."""
    anchor = camera.stage_poses[0][1] if camera.stage_poses else camera.pose
    up = level.world.up_at(anchor.position)
    arm = vectors.subtract(camera.pose.position, anchor.position)
    middle = vectors.add_scaled(vectors.add_scaled(anchor.position, arm, 0.5), up, -0.5)
    distance = 4 + 1.1 * dist(camera.pose.position, anchor.position)
    return Pose.around(middle, heading_of(anchor.orientation, up) * FROM_THE_SIDE, distance)


def _draw_stages(view: View, camera: ObservedCamera, size: float, palette: Palette) -> None:
    """Mark the pose that each stage gave, with its number. Stages that gave nearly the same share a mark."""
    marks: list[tuple[Pose, list[int]]] = []
    for number, pose in camera.stage_poses:
        if marks and _is_same(marks[-1][0], pose):
            marks[-1][1].append(number)
        else:
            marks.append((pose, [number]))
    if len(marks) < 2:
        return
    view.line([pose.position for pose, _ in marks], palette.text, width=1.5, hidden=0.8)
    for index, (pose, numbers) in enumerate(marks):
        view.segment(
            pose.position, pose.moved(pose.forward, size / 2).position, palette.muted, 1.2, hidden=0.6
        )
        view.dot(pose.position, palette.panel, diameter=10, hidden=1)
        view.dot(pose.position, palette.accent, diameter=7, hidden=1)
        text = f"{numbers[0]}–{numbers[-1]}" if len(numbers) > 1 else str(numbers[0])
        direction = (0.0, 1.0) if index % 2 else (0.0, -1.0)
        view.labels.append(Label((TextRun(text, palette.text, 14, bold=True),), pose.position, direction))


def _is_same(first: Pose, second: Pose) -> bool:
    is_near = dist(first.position, second.position) < SAME_METRES
    return is_near and first.orientation.angle_to(second.orientation) < SAME_RADIANS


def _draw_camera_axes(view: View, pose: Pose, length: float, palette: Palette, axes: AxisMap) -> None:
    """Draw a camera's own x, y and z axes."""
    pose = pose.turned(pose.orientation.normalized())
    for letter, axis, colour in zip("xyz", axes.basis, palette.axes, strict=True):
        tip = vectors.add_scaled(pose.position, pose.to_world(axis), length)
        view.segment(pose.position, tip, colour, width=2, hidden=0.6)
        primitives.label_beyond(view, pose.position, tip, TextRun(letter, colour, size=13, bold=True))
