"""`quatlab replay`: where recorded input takes a camera, with no window."""

import json
from argparse import Namespace
from math import degrees
from pathlib import Path

from quatlab.cameras.pose import START_POSE, Pose
from quatlab.cameras.replay import replay_states
from quatlab.cli.arguments import CommandParser, number_within, print_note
from quatlab.errors import InputError
from quatlab.formats.rigs import find_rig
from quatlab.loaders.loader import LoadOptions
from quatlab.loaders.registry import load_as
from quatlab.notation.numbers import format_trimmed

EXAMPLE = """The file has the columns seconds,yaw,pitch,roll,right,up,forward, in degrees and metres.

example:
  quatlab replay circles.csv --camera free --fps 30"""


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    options = _parse(arguments)
    if len(options.camera) > 1:
        raise InputError("replay takes one --camera: run it once for each, or compare them with render.")
    rig = find_rig(options.camera[0])
    file, rival = load_as(options.file, "input", LoadOptions())
    for note in file.notes:
        print_note(note)
    if rival:
        print_note(
            f"It was read as camera input, but could also be {rival.description}; "
            f"“quatlab FILE --open-as {rival.kind}” opens it so."
        )

    pose = START_POSE
    max_roll = 0.0
    for state in replay_states(file.value, rig, options.fps):
        pose = state.pose
        max_roll = max(max_roll, abs(degrees(pose.yaw_pitch_roll[2])))
    _print_result(pose, max_roll, options.json)
    return 0


def _parse(arguments: list[str]) -> Namespace:
    parser = CommandParser("replay", "Play recorded input on a camera rig, and say where it ends.", EXAMPLE)
    parser.add_argument("file", type=Path, metavar="FILE.csv", help="the input")
    parser.add_argument(
        "--camera", action="append", required=True, metavar="RIG", help="a rig's name, or a .toml or .py file"
    )
    parser.add_argument(
        "--fps",
        type=number_within(0.1, 10_000),
        default=60,
        metavar="N",
        help="frames a second (default: 60)",
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    return parser.parse_args(arguments)


def _print_result(pose: Pose, max_roll: float, as_json: bool) -> None:
    yaw, pitch, roll = map(degrees, pose.yaw_pitch_roll)
    if as_json:
        angles = {"yaw_deg": yaw, "pitch_deg": pitch, "roll_deg": roll, "max_roll_deg": max_roll}
        print(json.dumps({"position": pose.position, "wxyz": pose.orientation.wxyz, **angles}))
        return
    print("position ", *(format_trimmed(value, 6) for value in pose.position))
    print("wxyz     ", *(format_trimmed(value, 9) for value in pose.orientation.wxyz))
    for name, angle in (("yaw", yaw), ("pitch", pitch), ("roll", roll), ("max roll", max_roll)):
        print(f"{name:10}{format_trimmed(angle, 6)}°")
