"""`quatlab log`: a log's health, and the log in another form."""

import json
from math import degrees
from pathlib import Path
from typing import Any

from quatlab.cli import log_options
from quatlab.cli.arguments import CommandParser, add_system, print_note
from quatlab.errors import InputError
from quatlab.formats.logs.reading import load_log
from quatlab.formats.logs.writing import save_log
from quatlab.notation.numbers import format_tuple
from quatlab.notation.systems import System, describe_axis_map
from quatlab.notation.writing import FORMS
from quatlab.recordings.health import FAULT_NAMES, Health, check_health
from quatlab.recordings.log import Log
from quatlab.rotation import Quaternion

EXAMPLES = """examples:
  quatlab log imu.csv
  quatlab log imu.csv --from ros --to unity --as euler --continuous --out unity.csv"""
LISTED = 10


def run(words: list[str]) -> int:
    parser = CommandParser(
        "log", "Check a log of orientations, and write it in another form or system.", EXAMPLES
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV or text")
    add_system(parser, "--from", "source", "the system that the log is in")
    add_system(parser, "--to", "target", "the system to report and write in (default: the same)")
    parser.add_argument(
        "--as",
        dest="form",
        choices=[form for form in FORMS if form != "code"],
        type=str.lower,
        help="the form to write",
    )
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="write the log here")
    parser.add_argument("--continuous", action="store_true", help="write it with no sign flips")
    parser.add_argument(
        "--repair", action="store_true", help="write unit quaternions, or the nearest true rotation matrices"
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    log_options.add(parser)
    options = parser.parse_args(words)
    if options.out and options.out.exists() and options.file.exists() and options.out.samefile(options.file):
        raise InputError("--out is the log itself, whose other columns would be lost: choose another name.")
    if not options.out and (options.continuous or options.repair):
        raise InputError("--continuous and --repair change what is written, so they need --out.")

    log = load_log(
        options.file,
        log_options.overrides(options),
        keep_matrices=bool(options.out) and options.form in ("matrix", "gl"),
        keep_positions=bool(options.out),  # The report does not need them.
    )
    health, target = check_health(log), options.target or log.system
    if options.out:
        save_log(
            log,
            options.out,
            options.form or target.component_order,
            target,
            options.continuous,
            options.repair,
        )
    notes = [*log.notes, *[f"Axes: {describe_axis_map(log.system, target)}."] * (target != log.system)]
    if target != log.system and log.format == "table" and not options.source:
        notes.append(
            f"Nothing names its system, so {log.system.title}'s axes were assumed; --from overrules that."
        )
    for note in notes:
        print_note(note)
    for line, reason in log.skipped_lines[:LISTED]:
        print_note(f"Line {line} was skipped: {reason}.")
    if log.skipped_count > LISTED:
        print_note(f"{log.skipped_count - LISTED} more lines were skipped.")
    found = record(log, health, target) | {"notes": notes}
    print(json.dumps(found) if options.json else _report(found, log, health))
    return 0


def record(log: Log, health: Health, target: System) -> dict[str, Any]:
    first, last = (
        log.system.map_to(target).rotation(Quaternion(*log.wxyz[row]).normalized()).xyzw for row in (0, -1)
    )
    return {
        "format": log.format,
        "read_as": log.read_as,
        "system": target.name,
        "rows": len(log),
        "skipped": log.skipped_count,
        "skipped_lines": [{"line": line, "reason": reason} for line, reason in log.skipped_lines],
        "duration_s": log.duration,
        "first_xyzw": first,
        "last_xyzw": last,
        **{kind: len(rows) for kind, rows in health.fault_rows.items()},
        "max_norm_error": health.max_norm_error,
        "max_speed_deg_s": None if health.max_speed is None else degrees(health.max_speed),
    }


def _report(found: dict[str, Any], log: Log, health: Health) -> str:
    lines = {
        "format": found["format"],
        "read as": found["read_as"],
        "rows": f"{len(log)}, and {log.skipped_count} skipped",
        "duration": "no time" if log.duration is None else f"{log.duration:.9g} s",
        "first xyzw": format_tuple(found["first_xyzw"], 9),
        "last xyzw": format_tuple(found["last_xyzw"], 9),
        "max norm error": f"{health.max_norm_error:.2g}",
        "max speed": "no time" if health.max_speed is None else f"{degrees(health.max_speed):.1f}°/s",
    }
    for kind, rows in health.fault_rows.items():
        where = ", ".join(str(row + 1) for row in rows[:5]) + ", …" * (len(rows) > 5)
        lines[FAULT_NAMES[kind]] = f"{len(rows)}" + f", at row{'s' * (len(rows) > 1)} {where}" * bool(where)
    return "\n".join(f"{name:22}{text}" for name, text in lines.items())
