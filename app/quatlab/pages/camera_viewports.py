"""The world through one camera or several, each with its horizon, and all of them from outside."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Projection
from quatlab.draw import instruments, world
from quatlab.draw.drawlist import DrawList, TextRun, View
from quatlab.draw.instruments import ObservedCamera
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import Colour, faded
from quatlab.pages.view_settings import ViewSettings, shrunk_label
from quatlab.rotation import Array


@dataclass(frozen=True)
class CameraViewport:
    pose: Pose
    target: Pose | None
    colour: Colour
    caption: tuple[TextRun, ...]
    detail: tuple[TextRun, ...] = ()
    shows_pivot: bool = False
    trail: Array | None = field(default=None, compare=False)


@dataclass(frozen=True)
class ViewportsRenderState:
    view_settings: ViewSettings
    viewports: Sequence[CameraViewport]
    headline: Sequence[TextRun]
    field_of_view: float
    outside_view: str = "off"  # Or "inset", or "beside".

    def draw_list(self) -> DrawList:
        stage, palette = self.view_settings, self.view_settings.palette
        boxes = stage.split(len(self.viewports) + (self.outside_view == "beside"))
        views, dials = [], View(Projection.screen_space(stage.size))
        for box, cockpit in zip(boxes, self.viewports, strict=False):
            window = _under_caption(box, bool(cockpit.detail))
            views.append(
                view := View(
                    Projection.from_pose(cockpit.pose, window[2:], False, self.field_of_view), window[:2]
                )
            )
            world.draw(view, palette, cockpit.target)
            if cockpit.shows_pivot:
                view.dot(cockpit.pose.pivot, cockpit.colour, 9)
            self._dress(dials, window, cockpit)
            dials.line(box.outline()[[1, 0, 3]], palette.panel, 2)
            for line, runs in enumerate(filter(None, (cockpit.caption, cockpit.detail))):
                dials.labels.append(
                    shrunk_label(runs, (box.left + 14, box.top + 7 + 25 * line), box.width - 28)
                )
        if self.outside_view != "off":
            box = boxes[-1] if self.outside_view == "beside" else self._inset(boxes[0])
            seen = [
                ObservedCamera(each.pose, each.trail, each.colour)
                for each in self.viewports
                if each.trail is not None
            ]
            views.append(
                instruments.make_outside_view(
                    box, seen, self.viewports[0].target, self.field_of_view, palette, stage.system.to_world
                )
            )
            dials.labels.append(
                shrunk_label(
                    [TextRun("From outside", palette.text, 15)], (box.left + 10, box.top + 8), box.width
                )
            )
            dials.line(box.outline(), palette.panel, 2)
        return stage.compose(views, self.headline, overlay=dials)

    def _inset(self, cell: Box) -> Box:
        width, height = self.view_settings.size
        side = min(0.31 * height, 0.5 * cell.height, 0.34 * cell.width)
        return Box(width - 1.3 * side - 10, height - side - 10, 1.3 * side, side)

    def _dress(self, dials: View, box: Box, cockpit: CameraViewport) -> None:
        palette, radius = self.view_settings.palette, min(52.0, 0.13 * min(box[2:]) + 4)
        if radius > 16:
            middle = box.left + 1.24 * radius + 14, box.top + box.height - 1.24 * radius - 10
            instruments.draw_horizon(
                dials,
                middle,
                radius,
                cockpit.pose,
                palette,
                self.view_settings.system.yaw_pitch_roll_signs["roll"],
            )
        x, y = box.left + box.width / 2, box.top + box.height / 2
        dials.dashes(
            [(x - 7, y, 0), (x + 7, y, 0), (x, y - 7, 0), (x, y + 7, 0)], faded(palette.text, 0.6), 1.2
        )


def _under_caption(box: Box, two_lines: bool) -> Box:
    band = min(54.0 if two_lines else 36.0, box.height / 2)
    return box._replace(top=box.top + band, height=box.height - band)
