"""A camera's instruments: the artificial horizon with its roll meter, and the view from outside."""

from collections.abc import Sequence
from math import acos, asin, atan2, degrees, pi, radians, tan, tau
from typing import NamedTuple

import numpy as np

from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Point, Projection
from quatlab.draw import primitives, world
from quatlab.draw.drawlist import Label, TextRun, View, segments
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import WHITE, Colour, Palette, faded, rgb
from quatlab.notation.axes import AxisMap
from quatlab.rotation import Array, Quaternion, vectors

DIAL_SKY, DIAL_GROUND, POINTER = rgb("3f86d9"), rgb("96602f"), rgb("ffd84a")
PITCH_SPAN = radians(50)  # From the dial's middle to its rim.
ABOVE = Quaternion.from_euler("yxz", (35, -30, 0), True, degrees=True)


class ObservedCamera(NamedTuple):
    """A camera, for the view from outside."""

    pose: Pose
    trail: Array
    colour: Colour


def draw_horizon(
    overlay: View, middle: Point, radius: float, pose: Pose, palette: Palette, roll_sign: int = 1
) -> None:
    """The ball stays level with the world. On the scale round it, the pointer shows which way is up."""
    roll, pitch = atan2(pose.right[1], pose.up[1]), asin(min(max(pose.forward[1], -1), 1))

    def polar(angles: Array | Sequence[float], reach: float) -> Array:
        """Clockwise from the top."""
        return np.stack(
            [
                middle[0] + reach * np.sin(angles),
                middle[1] - reach * np.cos(angles),
                np.multiply(angles, 0.0),
            ],
            -1,
        )

    centre, (up, right) = np.array([*middle, 0]), polar([roll, roll + pi / 2], radius) - (*middle, 0)
    whole = np.linspace(0, tau, 49)
    overlay.fan(centre, polar(whole, 1.24 * radius), *[faded(palette.panel, 0.85)] * 2)
    overlay.fan(centre, polar(whole, radius), DIAL_SKY, DIAL_SKY)
    if (drop := pitch / PITCH_SPAN) < 1:
        half = acos(max(drop, -1))
        rim = polar(np.linspace(roll + pi - half, roll + pi + half, 33), radius)
        overlay.fan(rim[0], rim, DIAL_GROUND, DIAL_GROUND)
        overlay.line([rim[0], rim[-1]], WHITE, 1.8)
    for rung in range(-90, 91, 15):
        height, width = (radians(rung) - pitch) / PITCH_SPAN, 0.14 if rung % 30 else 0.3
        if rung and abs(height) < 0.88:
            overlay.line(
                [centre + height * up + side * width * right for side in (-1, 1)], faded(WHITE, 0.85), 1.2
            )
    overlay.line(polar(whole, radius), palette.panel, 2)
    overlay.line(polar(whole, 1.24 * radius), palette.field, 1.5)
    ticks = np.arange(12) * tau / 12
    overlay.strokes.append(
        segments(polar(ticks, 1.06 * radius), polar(ticks, 1.18 * radius), palette.muted, 1.4, 0)
    )
    overlay.line(polar(np.linspace(0, roll, 25), 1.12 * radius), palette.axes[2], 3.5)
    overlay.dot(polar([roll], 1.12 * radius), palette.text, 0.17 * radius)
    wings = np.array([(-0.62, 0), (-0.2, 0), (-0.1, 0.12), (0, 0), (0.1, 0.12), (0.2, 0), (0.62, 0)])
    overlay.line(np.pad(middle + radius * wings, ((0, 0), (0, 1))), POINTER, 2.4)
    words = (
        TextRun("roll ", palette.text, 15),
        TextRun(
            f"{roll_sign * degrees(pose.yaw_pitch_roll[2]):z.1f}°".replace("-", "−"), palette.text, 17, True
        ),
    )
    overlay.labels.append(Label(words, (middle[0], middle[1] - 1.3 * radius, 0.0), align=(0.5, 1)))


def draw_outside_view(
    box: Box,
    cameras: Sequence[ObservedCamera],
    target: Pose | None,
    field_of_view: float,
    palette: Palette,
    axes: AxisMap,
) -> View:
    """It stands back far enough to hold every trail."""
    places = np.concatenate([np.vstack([camera.trail, camera.pose.position]) for camera in cameras])
    low, high = places.min(axis=0), places.max(axis=0)
    distance = 9 + 1.25 * float(np.linalg.norm(high - low))
    view = View(
        Projection.from_pose(Pose.around(vectors.as_vector((low + high) / 2), ABOVE, distance), box[2:]),
        box[:2],
        palette.ground,
    )
    world.draw(view, palette, target, compass=False)
    for camera in cameras:
        view.line(np.vstack([camera.trail, camera.pose.position]), camera.colour, 2, hidden=0.5)
        draw_frustum(view, camera.pose, camera.colour, distance / 7.5, field_of_view)
        x, _, z = camera.pose.position
        view.dashes(
            np.linspace(camera.pose.position, (x, world.GROUND, z), 12), faded(camera.colour, 0.7), 1.2
        )
    _own_axes(view, cameras[0].pose, distance / 8.5, palette, axes)
    return view


def draw_frustum(view: View, pose: Pose, colour: Colour, size: float, field_of_view: float) -> None:
    half = tan(min(field_of_view, radians(70)) / 2) / 1.4
    # With a peak, for up.
    corners = [(-1.4, 1), (1.4, 1), (1.4, -1), (-1.4, -1), (-1.4, 1), (0, 1.7), (1.4, 1)]
    far = pose.position + size * pose.orientation.rotate([(x * half, y * half, -1) for x, y in corners])
    view.fan(pose.position, far[:5], faded(colour, 0.3), faded(colour, 0.08))
    view.line(far, colour, 1.8, hidden=0.6)
    view.strokes.append(segments([pose.position] * 4, far[:4], colour, 1.3, hidden=0.6))


def _own_axes(view: View, pose: Pose, size: float, palette: Palette, axes: AxisMap) -> None:
    for letter, axis, colour in zip("xyz", pose.orientation.rotate(axes.basis), palette.axes, strict=True):
        tip = vectors.as_vector(pose.position + size * axis)
        view.line([pose.position, tip], colour, 2, hidden=0.6)
        primitives.label_beyond(view, pose.position, tip, TextRun(letter, colour, 13, bold=True))
