"""The options that say what to show, for the window and for `render` alike."""

from argparse import Namespace
from pathlib import Path

from quatlab.cli import log_options
from quatlab.cli.arguments import (
    RIG_HELP,
    CommandParser,
    add_camera_options,
    add_system,
    join_text,
    print_how_read,
)
from quatlab.errors import errors_prefixed_with
from quatlab.scene.clips import METHODS
from quatlab.workspaces.table import PAGES

FILE_KINDS = ("scene", "model", "lesson", "rig", "input", "log", "answers")
STANDARD_INPUT = Path("-")


def parse(parser: CommandParser, arguments: list[str]) -> Namespace:
    """Add these options to a command's own, and parse them. `parsed_rotation` is that of --rotation."""
    parser.add_argument("--rotation", metavar="TEXT", help="such as “90 about x” or “xyzw 0 0 0.7071 0.7071”")
    add_system(parser, "--from", "source", "the system that the text is in, and that the window uses")
    parser.add_argument(
        "--camera", action="append", default=[], metavar="RIG", help=f"{RIG_HELP}; up to four, to compare"
    )
    add_camera_options(parser)
    parser.add_argument(
        "--clip", metavar="NAME|NUMBER", help="a model's animation clip; they are numbered from 0"
    )
    parser.add_argument("--interpolation", choices=METHODS, help="between that clip's linear rotation keys")
    parser.add_argument("--skeleton", action="store_true", help="draw a model's joints")
    parser.add_argument("--lesson", metavar="ID|FILE", help="a lesson to open: “quatlab lessons” lists them")
    parser.add_argument("--step", type=int, metavar="N", help="the lesson's step, counted from 1")
    parser.add_argument("--present", action="store_true", help="presenter mode: full screen and large type")
    parser.add_argument("--page", choices=PAGES, help="the page to start on")
    parser.add_argument("--open-as", choices=FILE_KINDS, help="what a FILE is, if it could be several things")
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="a scene, a model, one or two logs, a lesson, a rig, or camera input",
    )
    log_options.add_to(parser)
    options = parser.parse_intermixed_args(join_text(arguments, ["--rotation"]))
    options.parsed_rotation = None
    if options.rotation is not None:
        from quatlab.notation.reading import read_rotation  # Slow to import, and most launches parse none.

        with errors_prefixed_with("--rotation"):
            options.parsed_rotation = read_rotation(options.rotation, options.source)
        print_how_read("--rotation", options.parsed_rotation)
    return options
