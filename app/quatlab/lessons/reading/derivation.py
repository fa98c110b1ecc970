"""Reading a step's derivation, and refusing one that is wrong."""

from contextlib import suppress
from math import isfinite

from quatlab.errors import InputError
from quatlab.formats.fields import Fields
from quatlab.lessons.derivations import first_mismatch
from quatlab.lessons.functions import LESSON_FUNCTIONS
from quatlab.lessons.lesson import Derivation, DerivationLine, LessonStep
from quatlab.lessons.reading.checks import Checker
from quatlab.lessons.samples import step_samples
from quatlab.lessons.text.expression_tex import expression_rows
from quatlab.lessons.text.values import MATRIX_FORMATS, NUMBER_FORMATS, TUPLE_FORMATS

MAX_LINES = 12
MAX_SYMBOL_LENGTH = 120


def read_derivation(fields: Fields, checker: Checker) -> Derivation:
    """Read a [step.derivation] table."""
    symbols = {}
    for table in (checker.shared.symbols, fields.table("symbols")):
        for name in table.values:
            symbols[name] = table.text(name, max_length=MAX_SYMBOL_LENGTH)
            checker.paragraph(table, name, f"${symbols[name]}$")

    def read_line(table: Fields, key: str, reason: str) -> DerivationLine:
        expression = checker.expression(table, key, matrix=True)
        try:
            rows = expression_rows(expression, symbols, LESSON_FUNCTIONS.keys() - checker.variables.keys())
        except InputError as error:
            table.refuse(key, str(error))
        for row in rows:
            checker.paragraph(table, key, f"${row}$")
        return DerivationLine(expression, tuple(rows), reason)

    lines = [read_line(fields, "start", reason="")]
    lines += [
        read_line(table, "equals", checker.prose(table, "why")) for table in fields.tables("lines", MAX_LINES)
    ]
    if len(lines) < 2:
        fields.refuse("lines", "A derivation needs at least one.")
    value_format = fields.choice("format", (*NUMBER_FORMATS, *TUPLE_FORMATS, *MATRIX_FORMATS), "")
    checker.paragraph(fields, "format", f"{{{lines[0].expression}:{value_format}}}")
    fields.refuse_unknown_keys()
    return Derivation(tuple(lines), value_format)


def check_derivation(fields: Fields, step: LessonStep) -> None:
    """Refuse a step's derivation if a line differs from the one before, anywhere in the controls' ranges."""
    if step.derivation is None:
        return
    for variables in step_samples(step).variables:
        mismatch = None
        with suppress(ValueError):  # A line may have no value at the end of a range.
            mismatch = first_mismatch(step.derivation, variables)
        if mismatch:
            how = f"by {mismatch.difference:.2g}" if isfinite(mismatch.difference) else "in its shape"
            problem = f"Line {mismatch.line_index} does not equal what is before it: it can differ {how}."
            fields.refuse("lines", problem)
