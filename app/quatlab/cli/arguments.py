"""The argument parsing and the notes that the commands share."""

import argparse
import re
import sys
import time
from collections.abc import Callable, Collection, Generator, Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

from quatlab.errors import InputError, cause_of
from quatlab.formats.text import text_lines
from quatlab.notation.limits import MAX_BYTES
from quatlab.notation.systems import SYSTEMS, System, find_system

if TYPE_CHECKING:
    from quatlab.notation.reading import ParseResult

OPTION = re.compile(r"--[a-z]{2}|-h$")  # Unlike -90, -i or --1.
QUIET_SECONDS = 0.5
REDRAW_SECONDS = 0.1
Result = TypeVar("Result")

RIG_HELP = "fps, free, world, euler, orbit, arcball, follow, walk, shoulder, ship, or a .toml or .py file"


class CommandParser(argparse.ArgumentParser):
    """An argument parser whose errors are InputErrors."""

    def __init__(self, command: str, description: str, examples: str) -> None:
        super().__init__(
            prog=f"quatlab {command}".strip(),
            description=description,
            epilog=examples,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # A short form that works today could clash with tomorrow's option.
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see “{self.prog} --help”).")

    def _print_message(self, message: str, file: Any = None) -> None:
        print(message, end="", file=file)  # argparse's own hides a failure to write.

    def parse_with_text(self, arguments: list[str]) -> argparse.Namespace:
        """Parse a command whose one positional argument is text: every word outside the options."""
        take_values = {
            name for action in self._actions if action.nargs != 0 for name in action.option_strings
        }
        options: list[str] = []
        text: list[str] = []
        for previous, argument in pairwise(["", *arguments]):
            if argument == "--":
                continue
            if OPTION.match(argument) or previous in take_values:
                options.append(argument)
            else:
                text.append(argument)
        if text:
            options += ["--", " ".join(text)]
        return self.parse_args(options)


def print_note(note: str) -> None:
    """Print a note or an error to standard error."""
    print(f"quatlab: {note}", file=sys.stderr)


def show_progress(work: Iterator[float]) -> None:
    """Do the work, with a progress bar if standard error is a terminal."""
    for fraction in work:
        if sys.stderr and sys.stderr.isatty():
            print(_progress_line(fraction), end="\n" if fraction == 1 else "", file=sys.stderr)


def run_with_progress(work: Generator[float, None, Result]) -> Result:
    """Do work that is usually quick, and give its result. If it is slow, a terminal shows a bar meanwhile."""
    next_time = time.monotonic() + QUIET_SECONDS
    line = ""
    try:
        while True:
            fraction = next(work)
            if time.monotonic() > next_time and sys.stderr and sys.stderr.isatty():
                next_time = time.monotonic() + REDRAW_SECONDS
                line = _progress_line(fraction)
                print(line, end="", file=sys.stderr)
    except StopIteration as stop:
        result: Result = stop.value
        return result
    finally:
        work.close()
        if line:
            print("\r" + " " * len(line), end="\r", file=sys.stderr)


def _progress_line(fraction: float) -> str:
    bar = "#" * round(30 * fraction)
    return f"\r[{bar:30}] {fraction:4.0%}  Ctrl+C cancels"


def print_how_read(option: str, result: "ParseResult") -> None:
    """Print how an option's text was parsed, with any notes."""
    print_note(" ".join([f"{option}: Read as {result.read_as}.", *result.notes]))


def number_within(low: float, high: float) -> Callable[[str], float]:
    """An argument type for a number in a range."""

    def number(text: str) -> float:
        if not low <= float(text) <= high:
            raise argparse.ArgumentTypeError(f"{text} is not from {low:g} to {high:g}")
        return float(text)

    return number


def add_system(parser: CommandParser, option: str, destination: str, purpose: str) -> None:
    """Add an option that names a system. The help of --from lists them all."""

    def system(text: str) -> System:
        try:
            return find_system(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error).rstrip(".")) from None

    if option == "--from":
        purpose += f": {', '.join(SYSTEMS)}, or letters such as FLU"
    parser.add_argument(option, dest=destination, type=system, metavar="SYSTEM", help=purpose)


def lines_of_input() -> Iterator[tuple[str, str]]:
    """Each line of standard input that is not blank or a comment, after a prefix such as "Line 3: "."""
    if sys.stdin is None:
        raise InputError("There is no standard input to read.")
    try:
        for number, line in enumerate(text_lines(sys.stdin.buffer, MAX_BYTES), 1):
            if line.strip() and not line.lstrip().startswith("#"):
                yield f"Line {number}: ", line
    except OSError as error:
        raise InputError(f"Cannot read standard input: {cause_of(error)}.") from None


def join_text(arguments: list[str], options: Collection[str]) -> list[str]:
    """Join each of these options with all the words up to the next option, as "--option=some words"."""
    joined: list[str] = []
    is_joining = False
    for argument in arguments:
        if is_joining and not OPTION.match(argument):
            separator = " " if "=" in joined[-1] else "="
            joined[-1] += separator + argument
        else:
            joined.append(argument)
            is_joining = argument.partition("=")[0] in options
    return joined


def add_camera_options(parser: CommandParser) -> None:
    """Add --world and --set."""
    parser.add_argument(
        "--world",
        metavar="WORLD",
        help="valley (the default), course, planet, space, or a model file in metres",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change a rig's parameter, such as arm=4",
    )
