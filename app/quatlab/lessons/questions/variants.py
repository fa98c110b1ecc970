"""Drawing a question's random values from a student's name.

Homework is marked by drawing them again, so a name must give the same values on every platform and in every
release. They come from SHA-256 alone, and docs/questions.md states the recipe.
"""

import hashlib
import unicodedata
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from quatlab.errors import InputError
from quatlab.lessons.functions import Variables, evaluate, evaluate_any, numbers_of
from quatlab.lessons.lesson import LessonStep, NamedExpression, step_variables
from quatlab.lessons.questions.question import ROTATION_KINDS, Question
from quatlab.notation.calculator import Result
from quatlab.notation.expressions.values import Numbers, as_vector, real_value
from quatlab.notation.limits import quoted

MAX_DRAWS = 100
ZERO = 1e-6  # Far above rounding, so that every platform agrees on which values are avoided.


@dataclass(frozen=True, eq=False)
class Variant:
    """A question with its values drawn."""

    step: LessonStep  # Its `let` holds the values.
    question: Question
    option_order: tuple[int, ...]  # For each letter, the number that its option has in the file.

    @cached_property
    def variables(self) -> Variables:
        return step_variables(self.step, self.step.initial_state())

    @cached_property
    def key(self) -> Result:
        """The right answer."""
        return self.answer_from(self.question.key)

    @property
    def fingerprint(self) -> str:
        """A short hash of the values, which shows whether an answer was given to these."""
        picks = [f"{name}={text}" for name, text in self.step.let[: len(self.question.random)]]
        return _digest(*picks, *map(str, self.option_order)).hex()[:8]

    def answer_from(self, expression: str) -> Result:
        """An expression's value. It raises a ValueError if that cannot be an answer of this kind."""
        kind = self.question.kind
        if kind == "matrix":
            matrix = evaluate_any(expression, self.variables)
            if not isinstance(matrix, Numbers):
                raise InputError("It must be a matrix: matrix(q) gives that of a quaternion.")
            return matrix
        value = evaluate(expression, self.variables)
        if kind in ROTATION_KINDS:
            return value.normalized()
        if kind == "vector":
            as_vector(value)
        elif kind == "choice" and real_value(value) not in self.option_order:
            raise InputError(f"It must be the number of an option, from 1 to {len(self.option_order)}.")
        elif kind != "quaternion" and real_value(value) is None:
            raise InputError("It must be a real number.")
        return value


def normalised_name(name: str) -> str:
    """A name without the differences of case, spacing and Unicode that people do not see."""
    visible = "".join(character for character in name if unicodedata.category(character) != "Cf")
    return " ".join(unicodedata.normalize("NFKC", visible).casefold().split())


@lru_cache(maxsize=64)
def draw_variant(step: LessonStep, name: str = "") -> Variant:
    """A step's question with the values for a name. It raises an InputError if none can be found."""
    question = step.question
    assert question is not None
    seed = normalised_name(name), step.id
    numbers = range(1, len(question.options) + 1)
    option_order = tuple(sorted(numbers, key=lambda number: _digest(*seed, "option", str(number))))
    for draw in range(MAX_DRAWS):
        picks = []
        for variable, choices in question.random:
            index = int.from_bytes(_digest(*seed, str(draw), variable), "big") % len(choices)
            picks.append(NamedExpression(variable, choices[index]))
        variant = Variant(replace(step, let=(*picks, *step.let[len(picks) :])), question, option_order)
        with suppress(ValueError):  # Such as a division by zero, at these values only.
            variables = variant.variables
            variant.answer_from(question.key)
            if not any(_is_zero(evaluate_any(text, variables)) for text in question.avoid):
                return variant
    raise InputError(
        f"Question {quoted(step.id)}: {MAX_DRAWS} draws found no values that work and are not to be avoided."
    )


def _digest(*parts: str) -> bytes:
    return hashlib.sha256("\n".join(parts).encode(errors="replace")).digest()


def _is_zero(value: Result) -> bool:
    return bool(np.abs(numbers_of(value)).max() < ZERO)
