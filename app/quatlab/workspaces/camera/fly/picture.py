"""The Fly page's picture: its viewports, captions and headline."""

from collections.abc import Sequence
from functools import lru_cache
from math import degrees, dist

from quatlab.cameras.experiment import Display
from quatlab.cameras.pose import Pose, target_at
from quatlab.cameras.rig import Rig
from quatlab.cameras.shipped_rigs import RIGS
from quatlab.cameras.stages.aim import Aim
from quatlab.cameras.stages.arm import Arm
from quatlab.cameras.stages.chase import Chase
from quatlab.cameras.stages.gravity import Gravity
from quatlab.cameras.stages.orbit import Dolly
from quatlab.cameras.stages.rules import Look, product_factors
from quatlab.cameras.turning import heading_of
from quatlab.cameras.worlds import VALLEY
from quatlab.draw.drawlist import TextRun
from quatlab.draw.game_worlds import Figure
from quatlab.draw.models import Level
from quatlab.draw.palette import Colour, Palette
from quatlab.pages.camera_viewports import BareViewRenderState, CameraViewport, ViewportsRenderState
from quatlab.pages.view_settings import RenderState, ViewSettings
from quatlab.workspaces.camera.fly.group import CameraGroup
from quatlab.workspaces.camera.fly.slot import CameraSlot

AXIS_OF_TURN = {"pitch": 0, "yaw": 1, "roll": 2}  # A turn is shown in the colour of this axis.
MAX_TRAIL_POINTS = 400
CLOSE_UP_TRAIL_SECONDS = 1.5  # Of a camera on an arm, whose view from outside is close.
WORLD_HEADLINES = {
    "course": "Try the doorway, the pillars and the stairs",
    "planet": "Walk a white triangle, and come home turned",
    "space": "Fly among the asteroids",
}


def fly_picture(
    view: ViewSettings,
    group: CameraGroup,
    chosen: int,
    level: Level,
    display: Display,
    is_recording: bool,
    has_overlays: bool,
) -> RenderState:
    """Every camera's view; or without overlays, the chosen one's alone."""
    shows_airplane = group.world is VALLEY and display.airplane
    target = None
    if shows_airplane or any(_follows_airplane(slot.rig) for slot in group.slots):
        target = target_at(group.time)
    viewports = [
        _viewport(group, index, index == chosen, target, view.palette) for index in range(len(group.slots))
    ]
    if not has_overlays:
        return BareViewRenderState(view, level, viewports[chosen])
    headline = _headline(view, group, is_recording)
    return ViewportsRenderState(view, viewports, headline, level, display.outside_view, display.dial)


def is_edited(rig: Rig) -> bool:
    """Whether it is a built-in rig whose stages have been changed."""
    return rig.file is None and rig.base in RIGS and rig.stages != RIGS[rig.base].stages


def camera_names(slots: Sequence[CameraSlot]) -> list[str]:
    """Each camera's rig's name, with a number where two have the same."""
    names = [slot.rig.name for slot in slots]
    return [
        f"{name} {names[: index + 1].count(name)}" if name in names[:index] else name
        for index, name in enumerate(names)
    ]


def formula_text(
    rig: Rig, active_inputs: frozenset[str], palette: Palette, size: float
) -> tuple[TextRun, ...]:
    """A rig's update formula, such as "q ← yaw · q · pitch". A factor is coloured while its input acts."""
    if not rig.find(Look):
        formula = next(filter(None, (stage.formula_text() for _, stage in rig.keyed_stages)), "")
        return (TextRun(formula, palette.text, size - 2),)
    return _product_text(tuple(product_factors(rig.rules)), active_inputs, palette, size)


@lru_cache(maxsize=32)
def _product_text(
    factors: tuple[str, ...], active_inputs: frozenset[str], palette: Palette, size: float
) -> tuple[TextRun, ...]:
    runs = []
    for index, factor in enumerate(factors):
        if factor in active_inputs:
            colour = palette.axes[AXIS_OF_TURN[factor]]
        elif factor == "q":
            colour = palette.text
        else:
            colour = palette.muted
        runs.append(TextRun(" · " if index else "q ← ", palette.text, size))
        runs.append(TextRun(factor, colour, size, bold=True))
    return tuple(runs)


def _follows_airplane(rig: Rig) -> bool:
    return bool(rig.find(Chase) or (rig.find(Aim) and not rig.find(Arm) and not rig.find(Dolly)))


def _viewport(
    group: CameraGroup, index: int, is_chosen: bool, target: Pose | None, palette: Palette
) -> CameraViewport:
    slot = group.slots[index]
    rig = slot.rig
    readings = slot.state.readings
    colour = palette.series_colour(index)
    name = camera_names(group.slots)[index]
    if is_edited(rig) and rig.name == rig.base:
        name = f"edited {name}"
    first = slot.trajectory.index_at(group.time - CLOSE_UP_TRAIL_SECONDS) if rig.has_offsets else 0
    trail = slot.trajectory.table[first:, 1:4]  # The columns x, y and z.
    return CameraViewport(
        pose=slot.pose,
        lens=rig.lens_at(slot.pose),
        target=target,
        colour=colour,
        caption=(
            TextRun(f"{name}    ", colour, 20, bold=True),
            *formula_text(rig, group.active_inputs, palette, 19),
        ),
        detail=_detail_text(group.slots, slot, palette),
        shows_pivot=rig.find(Dolly) is not None,
        trail=trail[:: 1 + len(trail) // MAX_TRAIL_POINTS],
        figure=_figure(group, slot, colour),
        dead_zone=readings.dead_zone,
        lines=readings.lines,
        stage_poses=_stage_poses(slot) if is_chosen else (),
        anchor=slot.state.kept.position,
        shows_close_up=is_chosen and rig.has_offsets,
    )


def _stage_poses(slot: CameraSlot) -> list[tuple[int, Pose]]:
    """The pose after each stage that is switched on, with the number that the panel gives it."""
    rig = slot.flight.rig
    numbers = (number for number, stage in enumerate(rig.stages, 1) if stage.enabled)
    pose = slot.state.kept
    poses = []
    for number, (key, _) in zip(numbers, rig.keyed_stages, strict=True):
        pose = slot.state.readings.poses.get(key, pose)  # Before its first step, not every stage has run.
        poses.append((number, pose))
    return poses


def _figure(group: CameraGroup, slot: CameraSlot, colour: Colour) -> Figure | None:
    body = slot.state.body
    gravity = slot.flight.rig.find(Gravity)
    if body is None or gravity is None:
        return None
    facing = heading_of(slot.state.kept.orientation, group.world.up_at(body.feet))
    return Figure(Pose(body.feet, facing, 1.0), gravity.height, gravity.radius, colour)


def _headline(view: ViewSettings, group: CameraGroup, is_recording: bool) -> list[TextRun]:
    slots = group.slots
    if is_recording:
        return view.styled_text(("Recording", view.palette.axes[0]), f"  {group.time:.1f} s")
    if any(slot.is_recomputing for slot in slots):
        return view.styled_text(("Working out the replay again…", view.palette.accent))
    if len(slots) > 1:
        opening = f"{group.replay.name}: the same input, " if group.replay else "The same input, "
        if len(slots) > 2:
            opening += "up to "
        return view.styled_text(
            opening, (_difference_text(slots[0], slots[1:]), view.palette.accent), " apart"
        )
    if group.replay:
        return view.styled_text(f"{group.replay.name}: {group.time:.1f} s")
    if group.world is not VALLEY:
        return view.styled_text(WORLD_HEADLINES.get(group.world.name, group.world.name))
    gate = ("gate", view.palette.turn)
    if group.gate_count == 0:
        return view.styled_text("Fly through the ", gate)
    return view.styled_text(
        "Through the ", gate, f" {group.gate_count} time{'' if group.gate_count == 1 else 's'}"
    )


def _detail_text(slots: Sequence[CameraSlot], slot: CameraSlot, palette: Palette) -> tuple[TextRun, ...]:
    """The line under a camera's caption: its trouble, or how far it is from the first camera."""
    first = slots[0]
    if slot.untrusted_scripts:
        return (TextRun("Its Python has not been run: see the panel", palette.warning, 15),)
    if slot.error:
        return (TextRun("It has an error: see the panel", palette.warning, 15),)
    if len(slots) == 1:
        return ()
    if slot is first:
        return (TextRun("The others are measured from this one", palette.muted, 15),)
    return (TextRun(f"{_difference_text(first, [slot])} from {first.rig.name}", palette.text, 15),)


def _difference_text(reference: CameraSlot, others: Sequence[CameraSlot]) -> str:
    """The greatest angle and the greatest distance between the reference and any of the others."""
    pose = reference.pose
    angle = max(slot.pose.orientation.angle_to(pose.orientation) for slot in others)
    distance = max(dist(slot.pose.position, pose.position) for slot in others)
    return f"{degrees(angle):.1f}° and {distance:.2f} m"
