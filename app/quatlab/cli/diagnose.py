"""`quatlab diagnose`: why is this rotation not the one that I wanted?"""

import json
from argparse import Namespace
from math import degrees

from quatlab.cli.arguments import CommandParser, add_system, errors_prefixed_with, join_text, print_how_read
from quatlab.errors import InputError
from quatlab.notation.diagnosis import MAX_PAIRS, comparable, diagnose, error_text
from quatlab.notation.reading import ParseResult, read_in_own_system
from quatlab.notation.systems import DEFAULT_SYSTEM

EXAMPLE = """example:
  quatlab diagnose --got xyzw -0.850904 0 0 0.525322 --want -90 about x"""


def run(words: list[str]) -> int:
    description = "Rank the mistakes that turn what you wanted into what you got. More pairs narrow it down."
    parser = CommandParser("diagnose", description, EXAMPLE)
    parser.add_argument("--got", action="append", required=True, metavar="TEXT", help="a wrong rotation")
    parser.add_argument("--want", action="append", required=True, metavar="TEXT", help="what it should be")
    add_system(parser, "--from", "source", "the system that bare numbers are in")
    add_system(parser, "--got-from", "got_source", "the system of each --got, however it is spelled")
    add_system(parser, "--want-from", "want_source", "and of each --want")
    parser.add_argument("--json", action="store_true", help="print the causes as JSON")
    options = parser.parse_args(join_text(words, ["--got", "--want"]))
    if len(options.got) != len(options.want):
        raise InputError(
            f"There are {len(options.got)} --got and {len(options.want)} --want: give them in pairs."
        )
    if len(options.got) > MAX_PAIRS:
        raise InputError(f"There are {len(options.got)} pairs, over the limit of {MAX_PAIRS}.")
    pairs, orders = [], set()
    for number, texts in enumerate(zip(options.got, options.want, strict=True), 1):
        got, want = _read(texts, f" {number}" * (len(options.got) > 1), options)
        pairs.append((got.quaternion, want.quaternion))
        orders.add((got.system or DEFAULT_SYSTEM).components)
    found = diagnose(pairs, min(orders))
    if options.json:
        causes = [
            {
                "cause": cause.cause,
                "also": cause.also or None,
                "error_deg": degrees(cause.error),
                "fix": cause.fix,
                "formula": cause.formula,
                "proven": cause.proven,
            }
            for cause in found.causes
        ]
        print(json.dumps({"causes": causes, "verdict": found.verdict}))
        return 0
    print(found.verdict)
    for rank, cause in enumerate(found.causes, 1):
        name = " + ".join(filter(None, [cause.cause, cause.also]))
        print(f"\n{rank}. {name}{'' if cause.proven else ' (unproven)'}, leaving {error_text(cause)}")
        print(*(f"   {line}" for line in (cause.explanation, cause.formula, cause.caveat) if line), sep="\n")
    return 0


def _read(texts: tuple[str, str], number: str, options: Namespace) -> tuple[ParseResult, ParseResult]:
    with errors_prefixed_with(f"--got{number}"):
        got = read_in_own_system(texts[0], options.source, options.got_source)
    with errors_prefixed_with(f"--want{number}"):
        want = comparable(got, read_in_own_system(texts[1], options.source, options.want_source))
    print_how_read(f"--got{number}", got)
    print_how_read(f"--want{number}", want)
    return got, want
