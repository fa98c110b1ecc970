"""`quatlab diagnose`: why is this rotation not the one that I wanted?"""

import json
from argparse import Namespace
from math import degrees
from typing import Any

from quatlab.cli.arguments import CommandParser, add_system, join_text, print_how_read
from quatlab.errors import InputError, errors_prefixed_with
from quatlab.notation.diagnosis import (
    MAX_PAIRS,
    Diagnosis,
    Side,
    diagnose_sides,
    error_text,
    read_side,
    to_same_axes,
)
from quatlab.notation.systems import DEFAULT_SYSTEM

EXAMPLE = """example:
  quatlab diagnose --got xyzw -0.850904 0 0 0.525322 --want -90 about x"""


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    options = _parse_options(arguments)
    pairs = []
    component_orders = set()
    for number, (got_text, want_text) in enumerate(zip(options.got, options.want, strict=True), 1):
        suffix = f" {number}" if len(options.got) > 1 else ""
        got, want = _read_pair(got_text, want_text, suffix, options)
        pairs.append((got, want))
        component_orders.add((got.parsed.system or DEFAULT_SYSTEM).component_order)
    # Formulas put w last only if every --got does.
    diagnosis = diagnose_sides(pairs, "xyzw" if component_orders == {"xyzw"} else "wxyz")
    if options.json:
        print(json.dumps(_json_record(diagnosis)))
    else:
        _print_diagnosis(diagnosis)
    return 0


def _parse_options(arguments: list[str]) -> Namespace:
    """The command's options, with as many --got as --want."""
    description = "Rank the mistakes that turn what you wanted into what you got. More pairs narrow it down."
    parser = CommandParser("diagnose", description, EXAMPLE)
    parser.add_argument("--got", action="append", required=True, metavar="TEXT", help="a wrong rotation")
    parser.add_argument("--want", action="append", required=True, metavar="TEXT", help="what it should be")
    add_system(parser, "--from", "source", "the system that bare numbers are in")
    add_system(parser, "--got-from", "got_source", "the system of each --got, however it is spelled")
    add_system(parser, "--want-from", "want_source", "and of each --want")
    parser.add_argument("--json", action="store_true", help="print the causes as JSON")
    options = parser.parse_args(join_text(arguments, ["--got", "--want"]))
    if len(options.got) != len(options.want):
        raise InputError(
            f"There are {len(options.got)} --got and {len(options.want)} --want: give them in pairs."
        )
    if len(options.got) > MAX_PAIRS:
        raise InputError(f"There are {len(options.got)} pairs, over the limit of {MAX_PAIRS}.")
    return options


def _read_pair(got_text: str, want_text: str, suffix: str, options: Namespace) -> tuple[Side, Side]:
    """Parse one pair onto the same axes, and say how. `suffix` numbers the pair in messages."""
    with errors_prefixed_with(f"--got{suffix}"):
        got = read_side(got_text, options.source, options.got_source)
    with errors_prefixed_with(f"--want{suffix}"):
        want = to_same_axes(got, read_side(want_text, options.source, options.want_source))
    print_how_read(f"--got{suffix}", got.parsed)
    print_how_read(f"--want{suffix}", want.parsed)
    return got, want


def _json_record(diagnosis: Diagnosis) -> dict[str, Any]:
    """Everything that --json prints."""
    causes = [
        {
            "cause": cause.kind,
            "also": cause.second_kind or None,
            "error_deg": degrees(cause.error),
            "fix": cause.fix_text,
            "formula": cause.formula,
            "proven": cause.proven,
            "reading": cause.reading or None,
        }
        for cause in diagnosis.causes
    ]
    return {"causes": causes, "verdict": diagnosis.verdict}


def _print_diagnosis(diagnosis: Diagnosis) -> None:
    """Print the verdict, and then a numbered paragraph for each cause."""
    print(diagnosis.verdict)
    for rank, cause in enumerate(diagnosis.causes, 1):
        title = cause.kind
        if cause.second_kind:
            title += f" + {cause.second_kind}"
        if not cause.proven:
            title += " (unproven)"
        print(f"\n{rank}. {title}, leaving {error_text(cause)}")
        for line in (cause.condition, cause.explanation, cause.clue, cause.formula, cause.caveat):
            if line:
                print(f"   {line}")
