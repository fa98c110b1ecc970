"""Failures that reach the user as one sentence, never as a traceback."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


class InputError(ValueError):
    """What the user gave cannot be used. The message names the cause and the place."""

    def __str__(self) -> str:
        """The message on one line, with "?" for each control character, which a file's name may hold."""
        return _CONTROL_CHARACTER.sub("?", super().__str__())


class MachineError(RuntimeError):
    """This machine lacks something. The message says what to do about it."""


class NoDisplayError(MachineError):
    """There is no desktop here, as on a server, though pictures can still be drawn."""


def cause_of(error: OSError) -> str:
    """The system's words for an error, to end a sentence with."""
    return (error.strerror or str(error)).lower()


@contextmanager
def errors_prefixed_with(place: str) -> Iterator[None]:
    """Put an option's or a file's name before the message of any InputError in the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
