"""Finds the coloured shape under the pointer, and lights up shapes and handles."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from quatlab.cameras.projection import Point
from quatlab.draw.drawlist import (
    END,
    END_COLOUR,
    HIDDEN_OPACITY,
    LINE_WIDTH,
    START,
    START_COLOUR,
    Float32Array,
    Material,
    MeshInstance,
    View,
    segments,
)
from quatlab.draw.label_layout import Box
from quatlab.draw.palette import WHITE, Colour, Palette, faded, mixed
from quatlab.lessons.colours import AXIS_COLOURS, colour_of
from quatlab.lessons.handles import LINE_REACH, DrawnHandle, hit_mesh, segment_distances
from quatlab.lessons.panes import DrawnPane
from quatlab.lessons.visuals import parameters

GLOW_WIDTH = 7  # What a lit line gains, in points.
GLOW_MIX = 0.45  # How far its glow is toward the background's colour.
SHELL_OPACITY = 0.55
SHELL_SCALE = 1.015
KNOB_DIAMETER = 19
LIT_KNOB_DIAMETER = 27


def parts_in_colour(
    pane: DrawnPane, name: str, palette: Palette
) -> tuple[list[Float32Array], list[MeshInstance]]:
    """The lines and meshes of a pane that belong with words of a colour."""
    rgb = colour_of(name, palette)[:3]
    strokes = []
    instances = []
    for shape in pane.shapes:
        is_named = shape.call.term == name
        for rows in shape.strokes:
            if len(rows) and (is_named or np.abs(rows[0, START_COLOUR][:3] - rgb).max() < 1e-4):
                strokes.append(rows)
        for instance in shape.instances:
            if instance.material is not Material.FLAT and (is_named or instance.tint[:3] == rgb):
                instances.append(instance)
    if name in AXIS_COLOURS and pane.axis_strokes and not (strokes or instances):
        strokes.append(pane.axis_strokes[AXIS_COLOURS.index(name)])
    return strokes, instances


def colour_at(pane: DrawnPane, names: Collection[str], palette: Palette, pointer: Point) -> str:
    """Which of these colours the shape under the pointer has, or "" if none. Lines come before meshes."""
    view = pane.view
    parts = {name: parts_in_colour(pane, name, palette) for name in names}
    nearest = (float(LINE_REACH), "")
    for name, (strokes, _) in parts.items():
        if strokes:
            rows = np.concatenate(strokes)
            starts, ends = (view.projection.project(rows[:, end]) + view.corner for end in (START, END))
            distances = segment_distances(starts, ends, pointer) - rows[:, LINE_WIDTH] / 2
            nearest = min(nearest, (float(distances.min()), name))
    if nearest[1]:
        return nearest[1]
    for name, (_, instances) in parts.items():
        if any(hit_mesh(view, instance.mesh, instance.matrix, pointer) for instance in instances):
            return name
    return ""


def lit_view(pane: DrawnPane, name: str, handle: DrawnHandle | None, palette: Palette) -> View:
    """The pane's view with the shapes of a colour lit up, and the handle too if it is in this pane."""
    view = pane.view
    glows = []
    shells = []
    if name:
        colour = colour_of(name, palette)
        strokes, instances = parts_in_colour(pane, name, palette)
        glows += [_glow(rows, colour, palette) for rows in strokes]
        shells += [_shell(instance, colour) for instance in instances]
    if handle and handle.view is view:
        grip = handle.grip
        if grip.path is not None:
            path = grip.to_world(grip.path)
            bright = mixed(knob_colour(handle, palette), WHITE, 0.55)
            glows.append(segments(path[:-1], path[1:], bright, GLOW_WIDTH, hidden=0.8))
        elif grip.mesh:
            shells.append(_shell(MeshInstance(grip.mesh, grip.matrix), knob_colour(handle, palette)))
    return replace(view, strokes=glows + view.strokes, instances=view.instances + shells)


def knob_colour(handle: DrawnHandle, palette: Palette) -> Colour:
    """The colour of a handle's visual, or if that has none, of its first slider."""
    name = {**parameters(handle.call.visual), **handle.call.arguments}.get("colour", "ghost")
    return colour_of(handle.first_control.colour if name == "ghost" else name, palette)


def draw_knobs(
    overlay: View, handles: Sequence[DrawnHandle], lit: DrawnHandle | None, palette: Palette
) -> None:
    """Draw a ringed dot on each handle, in its colour. The lit one is larger."""
    for handle in handles:
        colour = knob_colour(handle, palette)
        x, y = handle.on_screen(handle.grip.knob).tolist()
        if not Box(*handle.view.corner, *handle.view.projection.size).contains((x, y)):
            continue
        if handle.grip.track is not None:
            track = handle.on_screen(handle.grip.track)
            overlay.dashes(np.pad(track, ((0, 0), (0, 1))), faded(colour, 0.5), 1.5)
        overlay.obstacles.append(Box(x, y, 0, 0).grown(KNOB_DIAMETER / 2 - 3))
        diameter = LIT_KNOB_DIAMETER if handle is lit else KNOB_DIAMETER
        overlay.dot((x, y, 0), palette.text, diameter)
        overlay.dot((x, y, 0), palette.background, diameter - 4)
        overlay.dot((x, y, 0), colour, diameter - 8)


def _glow(rows: Float32Array, colour: Colour, palette: Palette) -> Float32Array:
    """Wider lines to go under these. They are opaque, so that they do not darken where they overlap."""
    glow = rows.copy()
    glow[:, START_COLOUR] = glow[:, END_COLOUR] = mixed((*colour[:3], 1.0), palette.background, GLOW_MIX)
    glow[:, LINE_WIDTH] += GLOW_WIDTH
    glow[:, HIDDEN_OPACITY] = 0.5
    return glow


def _shell(instance: MeshInstance, colour: Colour) -> MeshInstance:
    """A translucent copy of a mesh, just round it, in a paler tint of a colour."""
    matrix = instance.matrix @ np.diag([SHELL_SCALE, SHELL_SCALE, SHELL_SCALE, 1])
    red, green, blue, _ = mixed(colour, WHITE, 0.4)
    return MeshInstance(instance.mesh, matrix, (red, green, blue, SHELL_OPACITY), Material.GHOST)
