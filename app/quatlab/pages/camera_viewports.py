"""A picture of a world through one camera or several, with an optional view of them all from outside."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from quatlab.cameras.lens import Lens
from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Point, Projection
from quatlab.cameras.stage import DeadZoneBox
from quatlab.draw import game_worlds, instruments
from quatlab.draw.drawlist import DrawList, Float32Array, TextRun, View, segments
from quatlab.draw.game_worlds import VALLEY_LEVEL, Figure
from quatlab.draw.label_layout import Box
from quatlab.draw.models import Level
from quatlab.draw.outside_view import ObservedCamera, make_outside_view
from quatlab.draw.palette import Colour, Palette, faded, mixed
from quatlab.pages.view_settings import CAPTION_MARGIN, ViewSettings, shrunk_label
from quatlab.rotation import Array, Vector, vectors

INSET_ASPECT = 1.3

# These are in points.
INSET_MARGIN = 10
CAPTION_LINE_HEIGHT = 25
MIN_HEIGHT_FOR_CAPTION_BAND = 300  # In a lower viewport, the caption lies over the view.
MIN_HORIZON_RADIUS = 16  # A smaller dial is left out.
MAX_HORIZON_RADIUS = 52.0
CROSSHAIR_RADIUS = 7


@dataclass(frozen=True)
class CameraViewport:
    """One camera to look through, and the text above its view."""

    pose: Pose
    lens: Lens
    target: Pose | None  # The circling airplane, if it is shown.
    colour: Colour
    caption: tuple[TextRun, ...]
    detail: tuple[TextRun, ...] = ()  # A second line, under the caption.
    shows_pivot: bool = False
    # The positions that it has been at. With None, the view from outside leaves this camera out.
    trail: Array | None = field(default=None, compare=False)
    figure: Figure | None = None
    dead_zone: DeadZoneBox | None = None
    lines: Sequence[tuple[Vector, Vector]] = ()  # That a Python rig drew.
    stage_poses: Sequence[tuple[int, Pose]] = ()  # By the stages' numbers, for the view from outside.
    anchor: Vector | None = None  # Where its arm is attached.
    shows_close_up: bool = False  # Whether the view from outside keeps to this camera.


@dataclass(frozen=True)
class BareViewRenderState:
    """One camera's view with nothing over it, for a film."""

    view_settings: ViewSettings
    level: Level
    viewport: CameraViewport

    def draw_list(self) -> DrawList:
        settings = self.view_settings
        view = camera_view(settings, self.level, self.viewport, Box(0, 0, *settings.size), compass=False)
        return DrawList(settings.size, settings.palette.background, [view])


@dataclass(frozen=True)
class ViewportsRenderState:
    """Cameras' views side by side, each with a caption, an artificial horizon and a crosshair."""

    view_settings: ViewSettings
    viewports: Sequence[CameraViewport]
    headline: Sequence[TextRun]
    level: Level = VALLEY_LEVEL
    outside_view: str = "off"  # Or "inset", or "beside".
    has_dial: bool = True

    def draw_list(self) -> DrawList:
        settings = self.view_settings
        boxes = viewport_boxes(settings, len(self.viewports), self.outside_view)
        overlay = View(Projection.screen_space(settings.size))
        views = [
            self._draw_viewport(overlay, box, viewport)
            for box, viewport in zip(boxes, self.viewports, strict=False)
        ]
        if len(boxes) > len(self.viewports):
            views.append(self._draw_outside_view(overlay, boxes[-1]))
        elif self.outside_view == "inset":
            views.append(self._draw_outside_view(overlay, self._inset_box(boxes[0])))
        return settings.make_draw_list(views, self.headline, overlay=overlay)

    def _draw_viewport(self, overlay: View, box: Box, viewport: CameraViewport) -> View:
        """Make one camera's view, and draw its instruments, border and caption on the overlay."""
        palette = self.view_settings.palette
        area = _area_under_caption(box, two_lines=bool(viewport.detail))
        view = camera_view(self.view_settings, self.level, viewport, area)
        if viewport.shows_pivot:
            view.dot(viewport.pose.pivot, viewport.colour, 9)
        if viewport.dead_zone:
            _draw_dead_zone(view, viewport.dead_zone, viewport.colour)
        _draw_lines(view, viewport)

        if self.has_dial:
            self._draw_horizon(overlay, area, viewport)
        overlay.strokes.append(_crosshair_and_border(box, area, palette))
        if area == box:
            band = box._replace(height=min(box.height, _caption_height(bool(viewport.detail))))
            overlay.polygon(band.outline(), faded(palette.background, 0.75))
        lines = [runs for runs in (viewport.caption, viewport.detail) if runs]
        for index, runs in enumerate(lines):
            corner = box.left + CAPTION_MARGIN, box.top + 7 + CAPTION_LINE_HEIGHT * index
            overlay.labels.append(shrunk_label(runs, corner, box.width - 2 * CAPTION_MARGIN))
        return view

    def _draw_outside_view(self, overlay: View, box: Box) -> View:
        """Make the view of the cameras from outside, and draw its title and border on the overlay."""
        palette = self.view_settings.palette
        cameras = [
            ObservedCamera(
                each.pose, each.trail, each.colour, each.figure, each.stage_poses, each.shows_close_up
            )
            for each in self.viewports
            if each.trail is not None
        ]
        axes = self.view_settings.system.to_world
        view = make_outside_view(box, cameras, self.viewports[0].target, self.level, palette, axes)
        for viewport in self.viewports:
            _draw_lines(view, viewport)
        title = TextRun("From outside", palette.text, 15)
        overlay.labels.append(shrunk_label([title], (box.left + 10, box.top + 8), box.width))
        overlay.line(box.outline(), mixed(palette.panel, palette.muted, 0.5), 2)
        return view

    def _inset_box(self, viewport_box: Box) -> Box:
        """A box in the picture's bottom right corner, small enough to leave most of a viewport clear."""
        picture_width, picture_height = self.view_settings.size
        height = min(0.31 * picture_height, 0.5 * viewport_box.height, 0.34 * viewport_box.width)
        width = INSET_ASPECT * height
        left = picture_width - width - INSET_MARGIN
        top = picture_height - height - INSET_MARGIN
        return Box(left, top, width, height)

    def _draw_horizon(self, overlay: View, area: Box, viewport: CameraViewport) -> None:
        """Draw the artificial horizon in the bottom left corner, if there is room for it."""
        radius = min(MAX_HORIZON_RADIUS, 0.13 * min(area.width, area.height) + 4)
        if viewport.figure:  # Keep clear of a character in the middle of the view.
            radius = min(radius, 0.075 * area.width)
        if radius <= MIN_HORIZON_RADIUS:
            return
        outer_radius = instruments.BEZEL_RADIUS * radius
        centre = area.left + outer_radius + 14, area.top + area.height - outer_radius - 10
        roll_sign = self.view_settings.system.yaw_pitch_roll_signs["roll"]
        pose = self.level.world.from_ground(viewport.pose, viewport.anchor)
        instruments.draw_horizon(overlay, centre, radius, pose, self.view_settings.palette, roll_sign)


@lru_cache(maxsize=8)
def _crosshair_and_border(box: Box, area: Box, palette: Palette) -> Float32Array:
    x = area.left + area.width / 2
    y = area.top + area.height / 2
    starts = [(x - CROSSHAIR_RADIUS, y, 0), (x, y - CROSSHAIR_RADIUS, 0)]
    ends = [(x + CROSSHAIR_RADIUS, y, 0), (x, y + CROSSHAIR_RADIUS, 0)]
    crosshair = segments(starts, ends, faded(palette.text, 0.6), width=1.2, hidden=0)
    top_and_left_sides = box.outline()[[1, 0, 3]]
    border = segments(top_and_left_sides[:-1], top_and_left_sides[1:], palette.panel, width=2, hidden=0)
    return np.concatenate([crosshair, border])


def camera_view(
    settings: ViewSettings, level: Level, viewport: CameraViewport, area: Box, compass: bool = True
) -> View:
    """The world and the character, as a camera sees them."""
    size: Point = area.width, area.height
    view = View(
        game_worlds.projection_in(level.world, viewport.pose, size, viewport.lens), (area.left, area.top)
    )
    if viewport.figure:
        game_worlds.draw_figure(view, viewport.figure)
    game_worlds.draw_level(view, settings.palette, level, viewport.target, compass)
    return view


def viewport_boxes(settings: ViewSettings, camera_count: int, outside_view: str) -> list[Box]:
    """A box for each camera, and a last one for the view from outside if that goes beside them.

    Three boxes in a row would be tall slits, so they take two rows.
    """
    is_beside = outside_view == "beside" or (outside_view == "inset" and camera_count == 3)
    count = camera_count + 1 if is_beside else camera_count
    if count != 3:
        return settings.split_into_boxes(count)
    first, second, third, last = settings.split_into_boxes(4)
    if third.top == last.top and third.top > first.top:
        return [first, second, third._replace(width=third.width + last.width)]
    return settings.split_into_boxes(3)  # The picture is very wide or very tall.


def _area_under_caption(box: Box, two_lines: bool) -> Box:
    """What is left of a viewport's box for its 3D view."""
    if box.height < MIN_HEIGHT_FOR_CAPTION_BAND:
        return box
    caption_height = _caption_height(two_lines)
    return box._replace(top=box.top + caption_height, height=box.height - caption_height)


def _caption_height(two_lines: bool) -> float:
    return 54.0 if two_lines else 36.0


def _draw_dead_zone(view: View, zone: DeadZoneBox, colour: Colour) -> None:
    """Draw the rectangle, and the point that is free to move in it. Nothing hides them."""
    camera = view.projection.pose
    if camera.to_local(vectors.subtract(zone.centre, camera.position))[2] > -max(
        zone.width, zone.height, 0.3
    ):
        return  # The camera is so near that the rectangle would be all round it.
    corners = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0), (-1, -1, 0)])
    outline = zone.centre + camera.orientation.rotate(corners * (zone.width / 2, zone.height / 2, 0))
    view.line(outline, colour, width=1.8, hidden=1)
    view.dot(zone.target, colour, diameter=8, hidden=1)


def _draw_lines(view: View, viewport: CameraViewport) -> None:
    if viewport.lines:
        ends = np.array(viewport.lines)
        view.strokes.append(segments(ends[:, 0], ends[:, 1], viewport.colour, width=2, hidden=0.35))
