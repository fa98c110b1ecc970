"""Work that reports its progress: a generator that yields the fraction done, and returns its result."""

from collections.abc import Generator
from typing import TypeVar

Value = TypeVar("Value")


def run_to_end(steps: Generator[float, None, Value]) -> Value:
    """Do such work without reporting its progress, and return its result."""
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            result: Value = stop.value
            return result
