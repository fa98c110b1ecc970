"""Parsing that the commands share."""

import argparse
import re
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import NoReturn

from quatlab.errors import InputError
from quatlab.formats.text import text_lines
from quatlab.notation.limits import MAX_BYTES
from quatlab.notation.reading import ParseResult
from quatlab.notation.systems import SYSTEMS, System, find_system

OPTION = re.compile(r"--[a-z]{2}|-h$")


class CommandParser(argparse.ArgumentParser):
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

    def parse_with_text(self, words: list[str]) -> argparse.Namespace:
        """The one positional argument gets every word that is no option, minus signs and all."""
        valued = {name for action in self._actions if action.nargs != 0 for name in action.option_strings}
        options: list[str] = []
        text: list[str] = []
        for before, word in pairwise(["", *words]):
            if word != "--":
                (options if OPTION.match(word) or before in valued else text).append(word)
        return self.parse_args([*options, "--", " ".join(text)] if text else options)


def print_note(note: str) -> None:
    print(f"quatlab: {note}", file=sys.stderr)


def number_within(low: float, high: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not low <= float(text) <= high:
            raise argparse.ArgumentTypeError(f"{text} is not from {low:g} to {high:g}")
        return float(text)

    return number


def add_system(parser: CommandParser, option: str, name: str, purpose: str) -> None:
    def system(text: str) -> System:
        try:
            return find_system(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error).rstrip(".")) from None

    names = f": {', '.join(SYSTEMS)}, or letters such as FLU" if option == "--from" else ""
    parser.add_argument(option, dest=name, type=system, metavar="SYSTEM", help=purpose + names)


@contextmanager
def errors_prefixed_with(option: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{option}: {error}") from None


def print_how_read(option: str, reading: ParseResult) -> None:
    print_note(" ".join([f"{option}: Read as {reading.read_as}.", *reading.notes]))


def lines_of_input() -> Iterator[tuple[str, str]]:
    """Each line of standard input that holds something, with words that give its place."""
    if sys.stdin is None:
        raise InputError("There is no standard input to read.")
    for number, line in enumerate(text_lines(sys.stdin.buffer, MAX_BYTES), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            yield f"Line {number}: ", line


def join_text(words: list[str], options: Collection[str]) -> list[str]:
    """Give each of these options all the words up to the next option, minus signs and all."""
    joined: list[str] = []
    gathering = False
    for word in words:
        if gathering and not OPTION.match(word):
            joined[-1] += f" {word}" if "=" in joined[-1] else f"={word}"
        else:
            joined.append(word)
            gathering = word.partition("=")[0] in options
    return joined
