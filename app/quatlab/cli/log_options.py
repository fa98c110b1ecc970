"""The flags that overrule what was detected in a log."""

from argparse import Namespace
from typing import TYPE_CHECKING

from quatlab.cli.arguments import CommandParser, number_within

if TYPE_CHECKING:
    from quatlab.formats.logs.overrides import LogOverrides

ROTATION_KINDS = ("wxyz", "xyzw", "xyz", "euler", "rotvec", "axis-angle", "matrix")
TIME_UNITS = ("s", "ms", "us", "ns")
ANGLE_UNITS = ("deg", "rad", "ddeg", "cdeg", "mdeg", "mrad")


def add_to(parser: CommandParser) -> None:
    """Add these flags to a command."""
    group = parser.add_argument_group("to overrule how a log is read")
    group.add_argument("--track", metavar="NAME", help="which rotation, in a log that has several")
    group.add_argument("--relative-to", metavar="NAME", help="another track, in whose frame to show it")
    group.add_argument(
        "--columns", metavar="A,B,…", help="the rotation's headings or numbers; one gives the first of a run"
    )
    group.add_argument("--kind", choices=ROTATION_KINDS, help="what they hold")
    group.add_argument("--time-column", metavar="NAME", help="a heading, a number, or “none”")
    group.add_argument("--time-unit", choices=TIME_UNITS, help="of that column")
    group.add_argument(
        "--angle-unit",
        choices=ANGLE_UNITS,
        help="of angles; cdeg is 0.01°",
    )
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
    """What the parsed flags say."""
    from quatlab.formats.logs.overrides import LogOverrides

    return LogOverrides(
        system=options.source,
        kind=options.kind,
        columns=tuple(options.columns.split(",")) if options.columns else (),
        time_column=options.time_column,
        time_unit=options.time_unit,
        angle_unit=options.angle_unit,
        rate=options.rate,
        invert=options.invert,
        track=options.track,
        relative_to=options.relative_to,
    )
