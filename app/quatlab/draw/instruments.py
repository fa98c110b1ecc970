"""A camera's instruments: the artificial horizon with its roll meter, and its frustum."""

from functools import lru_cache
from math import acos, asin, atan2, cos, degrees, pi, radians, sin, tan, tau
from typing import NamedTuple

import numpy as np

from quatlab.cameras.pose import Pose
from quatlab.cameras.projection import Point, Projection
from quatlab.draw.drawlist import Float32Array, Label, TextRun, View, segments
from quatlab.draw.palette import WHITE, Colour, Palette, faded, rgb
from quatlab.draw.primitives import fractions
from quatlab.rotation import Array
from quatlab.rotation.vectors import add_scaled, scale

DIAL_SKY = rgb("3f86d9")
DIAL_GROUND = rgb("96602f")
WINGS_COLOUR = rgb("ffd84a")
PITCH_SPAN = radians(50)  # From the dial's centre to its rim.
FULL_CIRCLE = np.linspace(0, tau, 49)

# These are in units of the dial's radius.
ROLL_POINTER_RADIUS = 1.12
BEZEL_RADIUS = 1.24
MAX_RUNG_HEIGHT = 0.88
# Each rung of the pitch ladder: its pitch, and half its width.
RUNGS = [(radians(pitch), 0.14 if pitch % 30 else 0.3) for pitch in range(-90, 91, 15) if pitch]
WINGS = np.array([(-0.62, 0), (-0.2, 0), (-0.1, 0.12), (0, 0), (0.1, 0.12), (0.2, 0), (0.62, 0)])

FRUSTUM_ASPECT = 1.4
# The rectangle, closed, and then the peak: so much right and up from the middle, in half heights.
FRUSTUM_OUTLINE = np.array(
    [(x * FRUSTUM_ASPECT, y, 1) for x, y in ((-1, 1), (1, 1), (1, -1), (-1, -1), (-1, 1), (0, 1.7), (1, 1))]
)
MAX_FRUSTUM_ANGLE = radians(70)


def draw_horizon(
    overlay: View, centre: Point, radius: float, pose: Pose, palette: Palette, roll_sign: int = 1
) -> None:
    """Draw an artificial horizon, with the roll written above it. `roll_sign` multiplies that number.

    The dial stays level with the world. On the scale round it, a pointer shows which way is up.
    """
    roll = atan2(pose.right[1], pose.up[1])
    pitch = asin(min(max(pose.forward[1], -1), 1))

    frame = _dial_frame(centre, radius, palette)
    overlay.fills.append(frame.faces)
    _draw_dial_ground(overlay, centre, radius, roll, pitch)
    _draw_pitch_ladder(overlay, centre, radius, roll, pitch)
    overlay.strokes.append(frame.rims_and_ticks)
    arc = _clock_points(centre, ROLL_POINTER_RADIUS * radius, roll * fractions(25))
    overlay.line(arc, palette.axes[2], width=3.5)
    pointer = arc[-1].tolist()
    overlay.segment(pointer, pointer, palette.text, width=0.17 * radius)
    overlay.strokes.append(frame.wings)

    roll_text = f"{roll_sign * degrees(pose.yaw_pitch_roll[2]):z.1f}°".replace("-", "−")
    runs = (TextRun("roll ", palette.text, size=15), TextRun(roll_text, palette.text, size=17, bold=True))
    overlay.labels.append(Label(runs, (centre[0], centre[1] - 1.3 * radius, 0.0), align=(0.5, 1)))


class _DialFrame(NamedTuple):
    """The parts of the artificial horizon that never move."""

    faces: Float32Array
    rims_and_ticks: Float32Array
    wings: Float32Array


@lru_cache(maxsize=8)
def _dial_frame(centre: Point, radius: float, palette: Palette) -> _DialFrame:
    view = View(Projection.screen_space((1, 1)))
    bezel = _clock_points(centre, BEZEL_RADIUS * radius, FULL_CIRCLE)
    dial = _clock_points(centre, radius, FULL_CIRCLE)
    bezel_colour = faded(palette.panel, 0.85)
    view.fan((*centre, 0), bezel, bezel_colour, bezel_colour)
    view.fan((*centre, 0), dial, DIAL_SKY, DIAL_SKY)
    view.line(dial, palette.panel, width=2)
    view.line(bezel, palette.field, width=1.5)
    tick_angles = np.arange(12) * tau / 12
    tick_starts = _clock_points(centre, 1.06 * radius, tick_angles)
    tick_ends = _clock_points(centre, 1.18 * radius, tick_angles)
    view.strokes.append(segments(tick_starts, tick_ends, palette.muted, width=1.4, hidden=0))
    wings = np.pad(centre + radius * WINGS, ((0, 0), (0, 1)))  # The padding is a z of 0.
    return _DialFrame(
        np.concatenate(view.fills),
        np.concatenate(view.strokes),
        segments(wings[:-1], wings[1:], WINGS_COLOUR, width=2.4, hidden=0.2),
    )


def _clock_points(centre: Point, radius: float, angles: Array) -> Array:
    """Points of a circle on the overlay, at angles clockwise from the top."""
    points = np.zeros((len(angles), 3))
    points[:, 0] = centre[0] + radius * np.sin(angles)
    points[:, 1] = centre[1] - radius * np.cos(angles)
    return points


def _draw_dial_ground(overlay: View, centre: Point, radius: float, roll: float, pitch: float) -> None:
    """Fill the part of the dial that is below the horizon, and draw the horizon."""
    horizon_drop = pitch / PITCH_SPAN  # Below the centre, in radii.
    if horizon_drop >= 1:
        return
    half_angle = acos(max(horizon_drop, -1))
    down = roll + pi
    arc = _clock_points(centre, radius, down - half_angle + 2 * half_angle * fractions(33))
    overlay.fan(arc[0], arc, DIAL_GROUND, DIAL_GROUND)
    overlay.segment(arc[0].tolist(), arc[-1].tolist(), WHITE, width=1.8)


def _draw_pitch_ladder(overlay: View, centre: Point, radius: float, roll: float, pitch: float) -> None:
    """Draw a rung for every 15° of pitch that is in view, and a longer one for every 30°."""
    up = radius * sin(roll), -radius * cos(roll), 0.0
    right = -up[1], up[0], 0.0
    colour = faded(WHITE, 0.85)
    for rung_pitch, half_width in RUNGS:
        height = (rung_pitch - pitch) / PITCH_SPAN
        if abs(height) >= MAX_RUNG_HEIGHT:
            continue
        middle = add_scaled((*centre, 0.0), up, height)
        overlay.segment(
            add_scaled(middle, right, -half_width), add_scaled(middle, right, half_width), colour, 1.2
        )


def draw_frustum(view: View, pose: Pose, colour: Colour, size: float, field_of_view: float) -> None:
    """Draw a camera as a pyramid that is `size` long, with a peak on its top edge to show which way is up."""
    pose = pose.turned(pose.orientation.normalized())  # A Python rig's may have any length.
    half_height = size * tan(min(field_of_view, MAX_FRUSTUM_ANGLE) / 2) / FRUSTUM_ASPECT
    axes = (
        scale(pose.right, half_height),
        scale(pose.up, half_height),
        add_scaled(pose.position, pose.forward, size),
    )
    outline = FRUSTUM_OUTLINE @ np.array(axes)
    view.fan(pose.position, outline[:5], faded(colour, 0.3), faded(colour, 0.08))
    view.line(outline, colour, width=1.8, hidden=0.6)
    view.strokes.append(segments(outline[:4], pose.position, colour, width=1.3, hidden=0.6))
