"""`quatlab replay`: where recorded input takes a camera, with no window."""

import json
from math import degrees
from pathlib import Path

from quatlab.cameras.replay import replay_states
from quatlab.cli.arguments import CommandParser, number_within, print_note
from quatlab.errors import InputError
from quatlab.formats.camera_input import load_input
from quatlab.formats.rigs import find_rig
from quatlab.notation.numbers import format_trimmed

EXAMPLE = """The file has the columns seconds,yaw,pitch,roll,right,up,forward, in degrees and metres.

example:
  quatlab replay circles.csv --camera free --fps 30"""


def run(words: list[str]) -> int:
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
    options = parser.parse_args(words)
    if len(options.camera) > 1:
        raise InputError("replay takes one --camera: run it once for each, or compare them with render.")
    rig, (take, notes) = find_rig(options.camera[0]), load_input(options.file)
    for note in notes:
        print_note(note)

    most = 0.0
    for flight in replay_states(take, rig, options.fps):
        pose = flight.pose
        yaw, pitch, roll = map(degrees, pose.yaw_pitch_roll)
        most = max(most, abs(roll))
    if options.json:
        angles = {"yaw_deg": yaw, "pitch_deg": pitch, "roll_deg": roll, "max_roll_deg": most}
        print(json.dumps({"position": pose.position, "wxyz": pose.orientation.wxyz, **angles}))
        return 0
    print("position ", *(format_trimmed(value, 6) for value in pose.position))
    print("wxyz     ", *(format_trimmed(value, 9) for value in pose.orientation.wxyz))
    for name, angle in (("yaw", yaw), ("pitch", pitch), ("roll", roll), ("max roll", most)):
        print(f"{name:10}{format_trimmed(angle, 6)}°")
    return 0
