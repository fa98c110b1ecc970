"""The Fly page's captions and headline."""

from collections.abc import Sequence
from math import degrees, dist

from quatlab.cameras.pose import Pose
from quatlab.cameras.rig import Rig
from quatlab.cameras.rigs import rules
from quatlab.draw.drawlist import TextRun
from quatlab.draw.palette import Palette
from quatlab.pages.camera_viewports import CameraViewport
from quatlab.pages.view_settings import ViewSettings
from quatlab.workspaces.camera.fly.slot import CameraSlot

AXIS_OF_TURN = {"pitch": 0, "yaw": 1, "roll": 2}  # A turn is shown in the colour of this axis.
MAX_TRAIL_POINTS = 400


def formula_text(
    rig: Rig, active_inputs: frozenset[str], palette: Palette, size: float
) -> tuple[TextRun, ...]:
    """A rig's update formula, such as "q ← yaw · q · pitch". A factor is coloured while its input acts."""
    if not rig.rules:
        return (TextRun(rig.formula, palette.text, size - 2),)
    runs = []
    for index, factor in enumerate(rules.product_factors(rig.rules)):
        if factor in active_inputs:
            colour = palette.axes[AXIS_OF_TURN[factor]]
        elif factor == "q":
            colour = palette.text
        else:
            colour = palette.muted
        runs.append(TextRun(" · " if index else "q ← ", palette.text, size))
        runs.append(TextRun(factor, colour, size, bold=True))
    return tuple(runs)


def slot_viewports(
    slots: Sequence[CameraSlot], target: Pose | None, active_inputs: frozenset[str], palette: Palette
) -> list[CameraViewport]:
    """A viewport for each camera, captioned with its rig's name and formula."""
    viewports = []
    for index, slot in enumerate(slots):
        colour = palette.series_colour(index)
        name = TextRun(f"{slot.name}    ", colour, 20, bold=True)
        stride = 1 + len(slot.trajectory.states) // MAX_TRAIL_POINTS
        viewport = CameraViewport(
            pose=slot.pose,
            target=target,
            colour=colour,
            caption=(name, *formula_text(slot.rig, active_inputs, palette, 19)),
            detail=_detail_text(slots, slot, palette),
            shows_pivot=slot.orbits_pivot,
            trail=slot.trajectory.table[::stride, 1:4],  # The columns x, y and z.
        )
        viewports.append(viewport)
    return viewports


def comparison_headline(
    view: ViewSettings, slots: Sequence[CameraSlot], replay_name: str | None
) -> list[TextRun]:
    """A headline that says how far several cameras have moved apart."""
    opening = "The same input, " if replay_name is None else f"{replay_name}: the same input, "
    if len(slots) > 2:
        opening += "up to "
    difference = _difference_text(slots[0], slots[1:])
    return view.styled_text(opening, (difference, view.palette.accent), " apart")


def gate_headline(view: ViewSettings, gate_count: int) -> list[TextRun]:
    """A headline that asks the user to fly through the gate, or counts the times that they have."""
    gate = ("gate", view.palette.turn)
    if gate_count == 0:
        return view.styled_text("Fly through the ", gate)
    times = "time" if gate_count == 1 else "times"
    return view.styled_text("Through the ", gate, f" {gate_count} {times}")


def _detail_text(slots: Sequence[CameraSlot], slot: CameraSlot, palette: Palette) -> tuple[TextRun, ...]:
    """The line under a camera's caption: its error, or how far it is from the first camera."""
    first = slots[0]
    if slot.error:
        return (TextRun("Its file has an error: see the panel", palette.warning, 15),)
    if len(slots) == 1:
        return ()
    if slot is first:
        return (TextRun("The others are measured from this one", palette.muted, 15),)
    return (TextRun(f"{_difference_text(first, [slot])} from {first.name}", palette.text, 15),)


def _difference_text(reference: CameraSlot, others: Sequence[CameraSlot]) -> str:
    """The greatest angle and the greatest distance between the reference and any of the others."""
    pose = reference.pose
    angle = max(slot.pose.orientation.angle_to(pose.orientation) for slot in others)
    distance = max(dist(slot.pose.position, pose.position) for slot in others)
    return f"{degrees(angle):.1f}° and {distance:.2f} m"
