"""`quatlab compare`: the angle between two logs of one motion."""

import json
import sys
from argparse import Namespace
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from quatlab.cli.arguments import CommandParser, print_note
from quatlab.cli.log_files import check_output, input_file, read_with_progress, track_names, writes_to_stdout
from quatlab.cli.log_options import ANGLE_UNITS, ROTATION_KINDS, TIME_UNITS
from quatlab.errors import InputError
from quatlab.formats.logs.building import INVERSE_NOTE
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.track_names import find_track, is_same_name
from quatlab.formats.logs.writing import save_errors
from quatlab.loaders.loader import LoadOptions
from quatlab.notation.numbers import format_tuple
from quatlab.notation.systems import describe_axis_map, find_system
from quatlab.recordings.comparing import Comparison, axes_warning, compare
from quatlab.recordings.fitting import FITS
from quatlab.recordings.log import Log
from quatlab.rotation import Quaternion

AUTOMATIC = "auto"
CHOICE_FLAGS = {"--kind": ROTATION_KINDS, "--time-unit": TIME_UNITS, "--angle-unit": ANGLE_UNITS}
UNDONE_NOTE = "It stores the inverse of the pose, so that was undone before comparing."
EXAMPLES = """The fit is A ≈ world * B * body, on A's axes.

examples:
  quatlab compare truth.txt estimate.txt
  quatlab compare camera.csv vicon.csv --fit both --sync --out errors.csv
  quatlab compare run.mcap run.mcap --track /odom --track /imu"""


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    options = _parse(arguments)
    if options.out:
        check_output(options.out, [options.first, options.second], may_replace_log=False)
    (first, second), notes = _read_logs(options)
    comparison = compare(first, second, options.fit, options.sync)
    if options.out:
        save_errors(comparison, options.out)

    if warning := axes_warning(first, second):
        notes.append(f"{warning} --from names them.")
    if first.system.axes != second.system.axes:
        notes.append(f"B was converted to A's axes: {describe_axis_map(second.system, first.system)}.")
    notes += comparison.notes
    for note in notes:
        print_note(note)
    text = json.dumps(_record(comparison, notes)) if options.json else _report(comparison)
    print(text, file=sys.stderr if writes_to_stdout(options.out) else sys.stdout)
    return 0


def _parse(arguments: list[str]) -> Namespace:
    parser = CommandParser("compare", "Measure the angle between two logs of one motion.", EXAMPLES)
    parser.add_argument("first", type=Path, metavar="A", help="the reference; - is standard input")
    parser.add_argument("second", type=Path, metavar="B", help="the log to compare with it")
    parser.add_argument(
        "--track", action="append", default=[], metavar="NAME", help="once for either log, or twice: A's, B's"
    )
    parser.add_argument(
        "--fit", choices=FITS, default="none", type=str.lower, help="the constant rotations to remove"
    )
    parser.add_argument("--sync", action="store_true", help="find the offset between their clocks")
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="write each pair's time and error here")
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    group = parser.add_argument_group(
        "to overrule how they are read: once for both, or twice, with auto for one"
    )
    group.add_argument("--from", action="append", default=[], metavar="SYSTEM", help="their axes")
    for flag, choices in CHOICE_FLAGS.items():
        group.add_argument(
            flag, action="append", default=[], choices=(*choices, AUTOMATIC), help="as for log"
        )
    options = parser.parse_intermixed_args(arguments)
    for name, values in vars(options).items():
        if isinstance(values, list) and len(values) > 2:
            raise InputError(f"There are two logs, so --{name.replace('_', '-')} can be given twice at most.")
    return options


def _read_logs(options: Namespace) -> tuple[list[Log], list[str]]:
    """Both logs, and the notes on how they were read."""
    overrides = [_overrides(options, index) for index in (0, -1)]
    logs = []
    notes = []
    with ExitStack() as stack:
        files = {path: stack.enter_context(input_file(path)) for path in {options.first, options.second}}
        paths = [files[options.first], files[options.second]]
        tracks = _choose_tracks(paths, overrides, options.track)
        for path, own_overrides, track in zip(paths, overrides, tracks, strict=True):
            load_options = LoadOptions(replace(own_overrides, track=track), keep_positions=False)
            log, _ = read_with_progress(path, load_options)
            logs.append(log)
            for note in log.notes_and_skipped_lines:
                notes.append(f"{log.name}: {UNDONE_NOTE if note == INVERSE_NOTE else note}")
    return logs, list(dict.fromkeys(notes))


def _overrides(options: Namespace, index: int) -> LogOverrides:
    """What the flags say of the first log, or with an index of -1 the second."""

    def value(name: str) -> str | None:
        text: str = (getattr(options, name) or [AUTOMATIC])[index]
        return None if text == AUTOMATIC else text

    system_name = value("from")
    return LogOverrides(
        system=find_system(system_name) if system_name else None,
        kind=value("kind"),
        time_unit=value("time_unit"),
        angle_unit=value("angle_unit"),
    )


def _choose_tracks(paths: list[Path], overrides: list[LogOverrides], names: list[str]) -> list[str | None]:
    """Each file's track. A single name applies to whichever files have it."""
    if len(names) != 1:
        return list(names) or [None, None]
    name = names[0]
    listed = list(map(track_names, paths, overrides))
    chosen = [name if any(is_same_name(track, name) for track in tracks) else None for tracks in listed]
    if not any(chosen):
        find_track(list(dict.fromkeys(listed[0] + listed[1])), name)  # It raises, with the names.
    return chosen


def _record(comparison: Comparison, notes: list[str]) -> dict[str, Any]:
    """The report as JSON holds it."""
    return {
        "pairs": len(comparison.angles),
        **comparison.figures._asdict(),
        "offset_s": comparison.pairs.offset,
        "body_xyzw": comparison.body.xyzw,
        "world_xyzw": comparison.world.xyzw,
        "system": comparison.first.system.name,
        "pairing": comparison.pairs.method,
        "notes": notes,
    }


def _report(comparison: Comparison) -> str:
    """The report as text."""
    figures = comparison.figures
    lines = {
        "A": f"{comparison.first.title}; axes: {comparison.first.axes_text}",
        "B": f"{comparison.second.title}; axes: {comparison.second.axes_text}",
        "pairs": f"{len(comparison.angles)}. {comparison.pairs.method}",
        "clock offset": f"{comparison.pairs.offset:+.6f} s, added to B's times",
        "fit": "none" if comparison.sides == "none" else "A ≈ world * B * body",
    }
    if comparison.sides in ("world", "both"):
        lines["world xyzw"] = _rotation_text(comparison.world)
    if comparison.sides in ("body", "both"):
        lines["body xyzw"] = _rotation_text(comparison.body)
    for name, value in zip(("RMSE", "mean", "median", "max"), figures, strict=True):
        lines[name] = f"{value:.4f}°"
    return "\n".join(f"{name:14}{text}" for name, text in lines.items())


def _rotation_text(q: Quaternion) -> str:
    axis, angle = q.as_axis_angle(degrees=True)
    return f"{format_tuple(q.xyzw, 6)}: {angle:.2f}° about {format_tuple(axis, 3)}"
