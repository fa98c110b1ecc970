"""Checks that each line of a derivation equals the one before."""

from typing import NamedTuple

import numpy as np

from quatlab.lessons.functions import Variables, evaluate_any, numbers_of
from quatlab.lessons.lesson import Derivation

TOLERANCE = 1e-7  # Relative to the larger of 1 and the value's size.


class Mismatch(NamedTuple):
    """A line that differs from the one before it."""

    line_index: int
    difference: float  # The largest in any one number. It is infinite if their shapes differ.


def first_mismatch(derivation: Derivation, variables: Variables) -> Mismatch | None:
    """The first line that is wrong at these values. One that has no value there raises a ValueError."""
    values = [numbers_of(evaluate_any(line.expression, variables)) for line in derivation.lines]
    for index in range(1, len(values)):
        before = values[index - 1]
        if values[index].shape != before.shape:
            return Mismatch(index, np.inf)
        difference = float(np.abs(values[index] - before).max())
        if difference > TOLERANCE * max(1, np.abs(before).max()):
            return Mismatch(index, difference)
    return None
