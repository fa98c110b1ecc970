"""Work that reports its progress: a generator that yields the fraction done, and returns its result."""

from collections.abc import Generator
from contextlib import closing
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


def part_of_work(
    steps: Generator[float, None, Value], start: float, end: float
) -> Generator[float, None, Value]:
    """Do such work as the part of a larger job that runs from one fraction to another."""
    with closing(steps):
        while True:
            try:
                fraction = next(steps)
            except StopIteration as stop:
                result: Value = stop.value
                return result
            yield start + (end - start) * fraction
