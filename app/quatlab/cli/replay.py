"""`quatlab replay`: where recorded input takes a camera, with no window."""

import json
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from math import degrees, pi, remainder, tau
from pathlib import Path
from typing import NamedTuple

from quatlab.cameras.batch.replay import ReplayedBlock, replay_in_blocks
from quatlab.cameras.pose import Pose
from quatlab.cameras.replay import InputRecording
from quatlab.cameras.rig import Rig, with_assignments
from quatlab.cameras.simulation import replay_frames, start_state
from quatlab.cameras.world import World
from quatlab.cameras.worlds import WORLDS
from quatlab.cli.arguments import (
    RIG_HELP,
    CommandParser,
    add_camera_options,
    number_within,
    print_note,
)
from quatlab.errors import InputError, errors_prefixed_with
from quatlab.formats.flights import FlightFrame, check_suffix, save_flight
from quatlab.formats.progress import run_to_end
from quatlab.formats.rigs import find_rig
from quatlab.loaders.loader import LoadOptions
from quatlab.loaders.registry import load_as
from quatlab.notation.numbers import format_trimmed
from quatlab.rotation import Quaternion, Vector, euler, rows, vectors

EXAMPLE = """The file has the columns seconds,yaw,pitch,roll,right,up,forward, in degrees and metres.

example:
  quatlab replay circles.csv --camera free --fps 30"""


class _Result(NamedTuple):
    pose: Pose  # The last.
    max_roll: float
    frames: list[FlightFrame]  # Only the first, unless they were asked for.


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    options = _parse(arguments)
    if len(options.camera) > 1:
        raise InputError("replay takes one --camera: run it once for each, or compare them with render.")
    rig = find_rig(options.camera[0])
    with errors_prefixed_with("--set"):
        (rig,) = with_assignments([rig], options.set)
    if options.fps:
        rig = replace(rig, timing=replace(rig.timing, frame_rate=options.fps))
    if options.out:
        with errors_prefixed_with("--out"):
            check_suffix(options.out)
        if options.out.resolve() in (options.file.resolve(), Path(options.world or "").resolve()):
            raise InputError("--out would replace a file that is being read: choose another.")
    world = _load_world(options.world or "valley")
    file, rival = load_as(options.file, "input", LoadOptions())
    for note in file.notes:
        print_note(note)
    if rival:
        print_note(
            f"It was read as camera input, but could also be {rival.description}; "
            f"“quatlab FILE --open-as {rival.kind}” opens it so."
        )

    if blocks := replay_in_blocks(file.value, rig, world):
        result = _follow_blocks(blocks, rig, world, keeps_frames=bool(options.out))
    else:
        result = _follow_steps(file.value, rig, world, keeps_frames=bool(options.out))
    if options.out:
        save_flight(result.frames, options.out)
    _print_result(result.pose, degrees(result.max_roll), options.json)
    return 0


def _follow_steps(recording: InputRecording, rig: Rig, world: World, keeps_frames: bool) -> _Result:
    """Replay the input a step at a time."""
    frames = [FlightFrame.of(0.0, start_state(rig, world), rig)]
    max_roll = 0.0
    for time, states in replay_frames(recording, rig, world):
        for state in states:
            _, _, roll = _yaw_pitch_roll(world.from_ground(state.pose, state.kept.position))
            max_roll = max(max_roll, abs(roll))
        if keeps_frames:
            frames.append(FlightFrame.of(time, state, rig))
    return _Result(state.pose, max_roll, frames)


def _follow_blocks(blocks: Iterator[ReplayedBlock], rig: Rig, world: World, keeps_frames: bool) -> _Result:
    """As `_follow_steps`, for a rig that has a batch form."""
    frames = [FlightFrame.of(0.0, start_state(rig, world), rig)]
    max_roll = 0.0
    for block in blocks:
        _, pitches, rolls = abs(rows.as_euler("yxz", block.wxyz)).T
        max_roll = float(rolls[pitches < pi / 2 - euler.LOCK_TOLERANCE].max(initial=max_roll))
        if not keeps_frames:
            continue
        for time, row in block.frame_ends:
            position = vectors.as_vector(block.positions[row])
            frames.append(FlightFrame(time, position, Quaternion(*block.wxyz[row]), frames[0].fov))
    pose = Pose(vectors.as_vector(block.positions[-1]), Quaternion(*block.wxyz[-1]), 1.0)
    return _Result(pose, max_roll, frames)


def _yaw_pitch_roll(pose: Pose) -> Vector:
    """A pose's angles. Looking straight up or down, rounding decides the roll, so it is counted as yaw."""
    (yaw, pitch, roll), is_locked = pose.orientation.as_euler("yxz", intrinsic=True)
    if not is_locked:
        return yaw, pitch, roll
    return remainder(yaw - roll if pitch > 0 else yaw + roll, tau), pitch, 0.0


def _load_world(name: str) -> World:
    if name.lower() in WORLDS:
        return WORLDS[name.lower()]
    from quatlab.formats.levels import find_world, load_level  # Slow to import.

    with errors_prefixed_with("--world"):
        level, notes = run_to_end(load_level(Path(find_world(name)), with_meshes=False))
    for note in notes:
        print_note(note)
    return level.world


def _parse(arguments: list[str]) -> Namespace:
    parser = CommandParser("replay", "Play recorded input on a camera rig, and say where it ends.", EXAMPLE)
    parser.add_argument("file", type=Path, metavar="FILE.csv", help="the input")
    parser.add_argument("--camera", action="append", required=True, metavar="RIG", help=RIG_HELP)
    add_camera_options(parser)
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help="write each frame's pose to a .csv or a .glb"
    )
    parser.add_argument(
        "--fps",
        type=number_within(0.1, 10_000),
        metavar="N",
        help="frames a second (default: the rig's frame_rate, or 60)",
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    return parser.parse_args(arguments)


def _print_result(pose: Pose, max_roll: float, as_json: bool) -> None:
    yaw, pitch, roll = map(degrees, _yaw_pitch_roll(pose))
    if as_json:
        angles = {"yaw_deg": yaw, "pitch_deg": pitch, "roll_deg": roll, "max_roll_deg": max_roll}
        print(json.dumps({"position": pose.position, "wxyz": pose.orientation.wxyz, **angles}))
        return
    print("position ", *(format_trimmed(value, 6) for value in pose.position))
    print("wxyz     ", *(format_trimmed(value, 9) for value in pose.orientation.wxyz))
    for name, angle in (("yaw", yaw), ("pitch", pitch), ("roll", roll), ("max roll", max_roll)):
        print(f"{name:10}{format_trimmed(angle, 6)}°")
