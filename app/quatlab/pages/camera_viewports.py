"""A picture of the world through one camera or several, with an optional view of them all from outside."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Projection
from quatlab.draw import instruments, world
from quatlab.draw.drawlist import DrawList, TextRun, View
from quatlab.draw.instruments import ObservedCamera
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import Colour, faded
from quatlab.pages.view_settings import CAPTION_MARGIN, ViewSettings, shrunk_label
from quatlab.rotation import Array

INSET_ASPECT = 1.3

# These are in points.
INSET_MARGIN = 10
CAPTION_LINE_HEIGHT = 25
MIN_HORIZON_RADIUS = 16  # A smaller dial is left out.
MAX_HORIZON_RADIUS = 52.0
CROSSHAIR_RADIUS = 7


@dataclass(frozen=True)
class CameraViewport:
    """One camera to look through, and the text above its view."""

    pose: Pose
    target: Pose | None  # The circling airplane, if it is shown.
    colour: Colour
    caption: tuple[TextRun, ...]
    detail: tuple[TextRun, ...] = ()  # A second line, under the caption.
    shows_pivot: bool = False
    # The positions that it has been at. With None, the view from outside leaves this camera out.
    trail: Array | None = field(default=None, compare=False)


@dataclass(frozen=True)
class ViewportsRenderState:
    """Cameras' views side by side, each with a caption, an artificial horizon and a crosshair."""

    view_settings: ViewSettings
    viewports: Sequence[CameraViewport]
    headline: Sequence[TextRun]
    field_of_view: float  # In radians.
    outside_view: str = "off"  # Or "inset", or "beside".

    def draw_list(self) -> DrawList:
        settings = self.view_settings
        boxes = viewport_boxes(settings, len(self.viewports), self.outside_view)
        overlay = View(Projection.screen_space(settings.size))
        views = [
            self._draw_viewport(overlay, box, viewport)
            for box, viewport in zip(boxes, self.viewports, strict=False)
        ]
        if self.outside_view == "beside":
            views.append(self._draw_outside_view(overlay, boxes[-1]))
        elif self.outside_view == "inset":
            views.append(self._draw_outside_view(overlay, self._inset_box(boxes[0])))
        return settings.make_draw_list(views, self.headline, overlay=overlay)

    def _draw_viewport(self, overlay: View, box: Box, viewport: CameraViewport) -> View:
        """Make one camera's view, and draw its instruments, border and caption on the overlay."""
        palette = self.view_settings.palette
        area = _area_under_caption(box, two_lines=bool(viewport.detail))
        size = area.width, area.height
        projection = Projection.from_pose(viewport.pose, size, field_of_view=self.field_of_view)
        view = View(projection, (area.left, area.top))
        world.draw(view, palette, viewport.target)
        if viewport.shows_pivot:
            view.dot(viewport.pose.pivot, viewport.colour, 9)

        self._draw_horizon(overlay, area, viewport.pose)
        self._draw_crosshair(overlay, area)
        top_and_left_sides = box.outline()[[1, 0, 3]]
        overlay.line(top_and_left_sides, palette.panel, 2)
        lines = [runs for runs in (viewport.caption, viewport.detail) if runs]
        for index, runs in enumerate(lines):
            corner = box.left + CAPTION_MARGIN, box.top + 7 + CAPTION_LINE_HEIGHT * index
            overlay.labels.append(shrunk_label(runs, corner, box.width - 2 * CAPTION_MARGIN))
        return view

    def _draw_outside_view(self, overlay: View, box: Box) -> View:
        """Make the view of the cameras from outside, and draw its title and border on the overlay."""
        palette = self.view_settings.palette
        cameras = [
            ObservedCamera(viewport.pose, viewport.trail, viewport.colour)
            for viewport in self.viewports
            if viewport.trail is not None
        ]
        target = self.viewports[0].target
        axes = self.view_settings.system.to_world
        view = instruments.make_outside_view(box, cameras, target, self.field_of_view, palette, axes)
        title = TextRun("From outside", palette.text, 15)
        overlay.labels.append(shrunk_label([title], (box.left + 10, box.top + 8), box.width))
        overlay.line(box.outline(), palette.panel, 2)
        return view

    def _inset_box(self, viewport_box: Box) -> Box:
        """A box in the picture's bottom right corner, small enough to leave most of a viewport clear."""
        picture_width, picture_height = self.view_settings.size
        height = min(0.31 * picture_height, 0.5 * viewport_box.height, 0.34 * viewport_box.width)
        width = INSET_ASPECT * height
        left = picture_width - width - INSET_MARGIN
        top = picture_height - height - INSET_MARGIN
        return Box(left, top, width, height)

    def _draw_horizon(self, overlay: View, area: Box, pose: Pose) -> None:
        """Draw the artificial horizon in the bottom left corner, if there is room for it."""
        radius = min(MAX_HORIZON_RADIUS, 0.13 * min(area.width, area.height) + 4)
        if radius <= MIN_HORIZON_RADIUS:
            return
        outer_radius = instruments.BEZEL_RADIUS * radius
        centre = area.left + outer_radius + 14, area.top + area.height - outer_radius - 10
        roll_sign = self.view_settings.system.yaw_pitch_roll_signs["roll"]
        instruments.draw_horizon(overlay, centre, radius, pose, self.view_settings.palette, roll_sign)

    def _draw_crosshair(self, overlay: View, area: Box) -> None:
        x = area.left + area.width / 2
        y = area.top + area.height / 2
        horizontal = [(x - CROSSHAIR_RADIUS, y, 0), (x + CROSSHAIR_RADIUS, y, 0)]
        vertical = [(x, y - CROSSHAIR_RADIUS, 0), (x, y + CROSSHAIR_RADIUS, 0)]
        overlay.dashes([*horizontal, *vertical], faded(self.view_settings.palette.text, 0.6), 1.2)


def viewport_boxes(settings: ViewSettings, camera_count: int, outside_view: str) -> list[Box]:
    """A box for each camera, and a last one for the view from outside if that goes beside them."""
    if outside_view == "beside":
        return settings.split_into_boxes(camera_count + 1)
    return settings.split_into_boxes(camera_count)


def _area_under_caption(box: Box, two_lines: bool) -> Box:
    """What is left of a viewport's box for its 3D view."""
    caption_height = min(54.0 if two_lines else 36.0, box.height / 2)
    return box._replace(top=box.top + caption_height, height=box.height - caption_height)
