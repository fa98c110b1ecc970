"""The flags that overrule what was guessed of a log."""

from argparse import Namespace
from typing import TYPE_CHECKING

from quatlab.cli.arguments import CommandParser, number_within

if TYPE_CHECKING:
    from quatlab.formats.logs.layout import LogOverrides


def add(parser: CommandParser) -> None:
    group = parser.add_argument_group("to overrule how a log is read")
    group.add_argument(
        "--columns", metavar="A,B,…", help="the rotation's headings or numbers; one gives the first of a run"
    )
    group.add_argument(
        "--kind", choices=("wxyz", "xyzw", "euler", "rotvec", "axis-angle", "matrix"), help="what they hold"
    )
    group.add_argument("--time-column", metavar="NAME", help="a heading, a number, or “none”")
    group.add_argument("--time-unit", choices=("s", "ms", "us", "ns"), help="of that column")
    group.add_argument("--angle-unit", choices=("deg", "rad"), help="of angles")
    group.add_argument(
        "--rate",
        type=number_within(1e-6, 1e9),
        metavar="HZ",
        help="samples a second, in place of any time column",
    )
    group.add_argument(
        "--invert", action="store_true", help="it stores world-to-body, the inverse of the pose"
    )


def overrides(options: Namespace) -> "LogOverrides":
    from quatlab.formats.logs.layout import LogOverrides

    columns = tuple(options.columns.split(",")) if options.columns else ()
    return LogOverrides(
        options.source,
        options.kind,
        columns,
        options.time_column,
        options.time_unit,
        options.angle_unit,
        options.rate,
        options.invert,
    )
