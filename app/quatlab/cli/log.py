"""`quatlab log`: a log's health, and the log in another form."""

import json
import sys
from argparse import Namespace
from math import degrees
from pathlib import Path
from typing import Any

from quatlab.cli import log_options
from quatlab.cli.arguments import CommandParser, add_system, print_note
from quatlab.cli.log_files import check_output, input_file, read_with_progress, track_names, writes_to_stdout
from quatlab.errors import InputError
from quatlab.formats.logs.writing import save_log, save_tum
from quatlab.loaders.loader import LoadOptions
from quatlab.notation.numbers import format_tuple
from quatlab.notation.systems import System, describe_axis_map
from quatlab.notation.writing import FORMS
from quatlab.recordings.health import FAULT_NAMES, Health, check_health
from quatlab.recordings.log import Log
from quatlab.rotation import Quaternion

EXAMPLES = """examples:
  quatlab log imu.csv
  quatlab log run.mcap --track "/tf odom->base_link" --as tum --out run.txt
  quatlab log imu.csv --from ros --to unity --as euler --continuous --out unity.csv"""
MAX_SKIPPED_LISTED = 10
MAX_FAULTS_LISTED = 5


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    options = _parse(arguments)
    if options.list:
        _print_tracks(options)
        return 0
    if options.out:
        check_output(options.out, [options.file])
    elif options.continuous or options.repair:
        raise InputError("--continuous and --repair change what is written, so they need --out.")

    load_options = LoadOptions(
        log_options.overrides(options),
        keep_matrices=bool(options.out) and options.form in ("matrix", "gl"),
        keep_positions=bool(options.out),  # The report does not need them.
    )
    with input_file(options.file) as path:
        log, rival = read_with_progress(path, load_options)
    health = check_health(log)
    target = options.target or log.system
    notes = _notes(log, target)
    if options.out and options.form == "tum":
        notes += save_tum(log, options.out, target, options.continuous)
    elif options.out:
        form = options.form or target.component_order
        save_log(log, options.out, form, target, options.continuous, options.repair)

    if rival:
        notes.append(
            f"It was read as a log, but could also be {rival.description}; "
            f"“quatlab FILE --open-as {rival.kind}” opens it so."
        )
    for note in notes:
        print_note(note)
    _print_skipped_lines(log)
    record = _record(log, health, target, notes)
    if options.json:
        print(json.dumps(record))
    elif writes_to_stdout(options.out):
        print(_report(record, log, health), file=sys.stderr)
    else:
        print(_report(record, log, health))
    return 0


def _parse(arguments: list[str]) -> Namespace:
    description = "Check a log of orientations, and write it in another form or system."
    parser = CommandParser("log", description, EXAMPLES)
    parser.add_argument(
        "file",
        type=Path,
        metavar="FILE",
        help="a table, bag, ULog, array or animated model; - is standard input",
    )
    parser.add_argument("--list", action="store_true", help="only list its tracks")
    add_system(parser, "--from", "source", "the system that the log is in")
    add_system(parser, "--to", "target", "the system to report and write in (default: the same)")
    forms = [form for form in FORMS if form != "code"] + ["tum"]
    parser.add_argument("--as", dest="form", choices=forms, type=str.lower, help="the form to write")
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="write the log here")
    parser.add_argument("--continuous", action="store_true", help="write it with no sign flips")
    parser.add_argument(
        "--repair", action="store_true", help="write unit quaternions, or the nearest true rotation matrices"
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    log_options.add_to(parser)
    return parser.parse_args(arguments)


def _print_tracks(options: Namespace) -> None:
    if options.out:
        raise InputError("--list writes no log, so it takes no --out.")
    with input_file(options.file) as path:
        tracks = track_names(path, log_options.overrides(options))
    print(json.dumps({"tracks": tracks}) if options.json else "\n".join(tracks))


def _notes(log: Log, target: System) -> list[str]:
    notes = list(log.notes)
    if target != log.system:
        notes.append(f"Axes: {describe_axis_map(log.system, target)}.")
        if log.axes_source == "assumed":
            notes.append(
                f"Nothing names its system, so {log.system.title}'s axes were assumed; --from overrules that."
            )
    return notes


def _print_skipped_lines(log: Log) -> None:
    for line, reason in log.skipped_lines[:MAX_SKIPPED_LISTED]:
        print_note(f"Line {line} was skipped: {reason}.")
    if log.skipped_lines and log.skipped_count > MAX_SKIPPED_LISTED:
        print_note(f"{log.skipped_count - MAX_SKIPPED_LISTED} more lines were skipped.")


def _record(log: Log, health: Health, target: System, notes: list[str]) -> dict[str, Any]:
    """The report as JSON holds it."""

    def xyzw(row: int) -> tuple[float, ...]:
        return log.system.map_to(target).rotation(Quaternion(*log.wxyz[row]).normalized()).xyzw

    return {
        "format": log.format,
        "read_as": log.read_as,
        "track": log.track,
        "system": target.name,
        "axes": log.axes_text,
        "axes_source": log.axes_source,
        "rows": len(log),
        "skipped": log.skipped_count,
        "skipped_lines": [{"line": line, "reason": reason} for line, reason in log.skipped_lines],
        "duration_s": log.duration,
        "first_xyzw": xyzw(0),
        "last_xyzw": xyzw(-1),
        **{fault: len(rows) for fault, rows in health.fault_rows.items()},
        "max_norm_error": health.max_norm_error,
        "max_speed_deg_s": None if health.max_speed is None else degrees(health.max_speed),
        "notes": notes,
    }


def _report(record: dict[str, Any], log: Log, health: Health) -> str:
    """The report as text."""
    lines = {
        "format": log.format,
        "read as": log.read_as,
        "axes": log.axes_text,
        "rows": f"{len(log)}, and {log.skipped_count} skipped",
        "duration": "no time" if log.duration is None else f"{log.duration:.9g} s",
        "first xyzw": format_tuple(record["first_xyzw"], 9),
        "last xyzw": format_tuple(record["last_xyzw"], 9),
        "max norm error": f"{health.max_norm_error:.2g}",
        "max speed": "no time" if health.max_speed is None else f"{degrees(health.max_speed):.1f}°/s",
    }
    for fault, rows in health.fault_rows.items():
        lines[FAULT_NAMES[fault]] = _count_and_rows(len(rows), rows[:MAX_FAULTS_LISTED].tolist())
    return "\n".join(f"{name:22}{text}" for name, text in lines.items())


def _count_and_rows(count: int, first_rows: list[int]) -> str:
    """Such as "2, at rows 5, 9". The rows are given from 0, and shown from 1."""
    if not count:
        return "0"
    numbers = [str(row + 1) for row in first_rows]
    if count > len(first_rows):
        numbers.append("…")
    return f"{count}, at {'row' if count == 1 else 'rows'} {', '.join(numbers)}"
