"""Reading a step's expressions and texts, each checked against the variables that are defined so far."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from quatlab.draw.palette import PALETTES
from quatlab.formats.fields import REQUIRED, Fields
from quatlab.lessons.drift import operation_counts
from quatlab.lessons.functions import RESERVED_FUNCTIONS, Variables, evaluate, evaluate_any, scalar
from quatlab.lessons.lesson import NamedExpression
from quatlab.lessons.samples import Samples
from quatlab.lessons.text import markup, words
from quatlab.lessons.text.runs import label_runs
from quatlab.notation.calculator import Result, is_reserved
from quatlab.notation.limits import quoted
from quatlab.rotation import Quaternion

MAX_ENTRIES = 24  # In `show`, `let`, `options` and `buttons`, and in a solution's presses.
# Validation throws away what it draws, so any values will do.
TRIAL_PALETTE = PALETTES["dark"]
TRIAL_FONT_SIZE = 20

Checked = TypeVar("Checked")


class Shared(NamedTuple):
    """What all the steps of a file share."""

    version: int
    let: Fields
    symbols: Fields
    folder: Path
    validate: bool


class Checker:
    """Keeps the variables that a step has defined so far, to check its later keys with."""

    def __init__(self, shared: Shared) -> None:
        self.shared = shared
        self.variables: Variables = {**operation_counts(), "t": scalar(0)}

    def check(self, fields: Fields, key: str, attempt: Callable[[], Checked]) -> Checked | None:
        """Run `attempt`, and blame any error on the key. If validation is off, only return None."""
        if not self.shared.validate:
            return None
        try:
            return attempt()
        except ValueError as error:
            fields.refuse(key, str(error))

    def define(self, fields: Fields, key: str, name: str, compute: Callable[[], Result]) -> None:
        """Add a variable, for the expressions that come after it."""
        if not _can_be_variable(name):
            problem = f"{quoted(name)} cannot be a variable: use a lower-case name that is not taken."
            fields.refuse(key, problem)
        value = self.check(fields, key, compute)
        self.variables[name] = Quaternion.identity() if value is None else value

    def let(self, fields: Fields) -> tuple[NamedExpression, ...]:
        """Read a table of variables, and define each."""
        definitions = read_named_expressions(fields)
        for name, expression in definitions:
            self.define(fields, name, name, partial(evaluate_any, expression, self.variables))
        return definitions

    def expression(self, fields: Fields, key: str, default: str = REQUIRED, matrix: bool = False) -> str:
        """Read an expression. With `matrix`, its value may be one."""
        text = fields.expression(key, default)
        self.check(fields, key, partial(evaluate_any if matrix else evaluate, text, self.variables))
        return text

    def prose(self, fields: Fields, key: str, default: str = REQUIRED) -> str:
        """Read a paragraph."""
        return self.paragraph(fields, key, " ".join(fields.text(key, default).split()))

    def paragraph(self, fields: Fields, key: str, text: str) -> str:
        """Check markup that may hold anything, and give it in today's version."""
        text = self.upgraded(text)
        self.check(fields, key, partial(words.measure_words, text, Samples([self.variables], {}), False))
        return text

    def label(self, fields: Fields, key: str, text: str) -> str:
        """Check the markup of a title or a caption, and give it in today's version."""
        text = self.upgraded(" ".join(text.split()))
        self.check(fields, key, partial(label_runs, text, self.variables, TRIAL_PALETTE, TRIAL_FONT_SIZE))
        return text

    def upgraded(self, text: str) -> str:
        """Markup of the file's version, in today's."""
        return markup.from_version_1(text) if self.shared.version < 2 else text


def read_named_expressions(fields: Fields) -> tuple[NamedExpression, ...]:
    """The entries of a table of expressions."""
    names = list(fields.values)
    if len(names) > MAX_ENTRIES:
        fields.refuse(names[-1], f"There can be at most {MAX_ENTRIES} entries here.")
    return tuple(NamedExpression(name, fields.expression(name)) for name in names)


def _can_be_variable(name: str) -> bool:
    if not name.isidentifier() or name != name.lower():
        return False
    return not (is_reserved(name, RESERVED_FUNCTIONS) or name == "t")
