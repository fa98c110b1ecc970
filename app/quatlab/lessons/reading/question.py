"""Reading a step's [step.question] table."""

import re
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import partial

from quatlab.draw.models import BUILT_IN_MODELS
from quatlab.errors import InputError
from quatlab.formats.fields import Fields
from quatlab.lessons.functions import evaluate_any
from quatlab.lessons.lesson import LessonStep, NamedExpression
from quatlab.lessons.questions.question import (
    DEFAULT_TOLERANCES,
    FORM_INSTRUCTIONS,
    KINDS,
    OPTION_LETTERS,
    ExpectedMistake,
    Question,
    RandomVariable,
)
from quatlab.lessons.questions.variants import Variant, draw_variant
from quatlab.lessons.reading.checks import Checker, read_named_expressions
from quatlab.notation.limits import normalise_text, quoted

MAX_CHOICES = 1000  # Of one random variable.
MAX_MISTAKES = 8
MAX_AVOIDED = 8
CHECKED_NAMES = 12  # A teacher's question is tried with the values of this many made-up names.
DECIMAL = r"[-+]?\d{1,9}(?:\.\d{1,9})?"
RANGE = re.compile(rf"(?P<first>{DECIMAL})°? +to +(?P<last>{DECIMAL})°?(?: +by +(?P<step>{DECIMAL})°?)?")
SPELT_DEGREES = re.compile(r"(?<=\d) *deg(?:rees)?\b")  # Many keyboards have no degree sign.


def read_question(fields: Fields) -> Question:
    """Read a question, without checking its expressions: they need the step's variables."""
    kind = fields.choice("kind", KINDS)
    options = fields.texts("options")
    if kind == "choice" and not 2 <= len(options) <= len(OPTION_LETTERS):
        fields.refuse("options", f"A choice needs from 2 to {len(OPTION_LETTERS)}.")
    if options and kind != "choice":
        fields.refuse("options", "Only a choice has them.")
    form = fields.choice("form", FORM_INSTRUCTIONS, "")
    if form and kind != "rotation" and (kind, form) != ("pose", "euler"):
        fields.refuse("form", "Only a rotation has one, but for a pose's “euler”.")
    random = fields.table("random")
    question = Question(
        kind=kind,
        key=fields.expression("key"),
        tolerance=0 if kind == "choice" else fields.number("within", (1e-9, 180), DEFAULT_TOLERANCES[kind]),
        random=tuple(
            RandomVariable(name, _read_choices(random, name, text))
            for name, text in read_named_expressions(random)
        ),
        avoid=tuple(item.expression("value") for item in fields.list_items("avoid", MAX_AVOIDED, [])),
        mistakes=tuple(
            ExpectedMistake(table.expression("gives"), table.text("why"))
            for table in fields.tables("mistakes", MAX_MISTAKES)
        ),
        options=tuple(item.text("value") for item in fields.list_items("options", len(options), [])),
        form=form,
        model=fields.choice("model", BUILT_IN_MODELS, "airplane"),
    )
    fields.refuse_unknown_keys()
    return question


def _read_choices(fields: Fields, name: str, text: str) -> tuple[str, ...]:
    """The expressions in a list such as "i; j; k" or "-60° to 60° by 30°; 90°"."""
    choices: list[str] = []
    text = SPELT_DEGREES.sub("°", normalise_text(text))
    for part in filter(None, map(str.strip, text.split(";"))):
        match = RANGE.fullmatch(part)
        if match is None:
            choices.append(part)
            continue
        first, last, step = (Decimal(match[key] or 1) for key in ("first", "last", "step"))
        if step <= 0 or last < first:
            fields.refuse(name, f"{quoted(part)} must run upward, by a positive step.")
        count = min(int((last - first) / step) + 1, MAX_CHOICES + 1)
        unit = "°" if "°" in part else ""
        choices += [f"{first + index * step:f}{unit}" for index in range(count)]
    if not 1 <= len(choices) <= MAX_CHOICES:
        fields.refuse(name, f"It must list from 1 to {MAX_CHOICES} values, as in “i; j; k” or “1 to 9”.")
    return tuple(choices)


def define_random(fields: Fields, checker: Checker, step: LessonStep) -> tuple[NamedExpression, ...]:
    """Define a question's random variables, with values that suit the rest of its step. Gives those."""
    if step.question is None:
        return ()
    picks = tuple(NamedExpression(name, choices[0]) for name, choices in step.question.random)
    if checker.shared.validate:
        let = read_named_expressions(checker.shared.let) + read_named_expressions(fields.table("let"))
        with suppress(InputError):  # The key that is at fault is named when it is read.
            picks = draw_variant(replace(step, let=picks + let)).step.let[: len(picks)]
    table = fields.table("question").table("random")
    for (name, expression), (_, choices) in zip(picks, step.question.random, strict=True):
        for choice in choices:
            checker.check(table, name, partial(evaluate_any, choice, checker.variables))
        checker.define(table, name, name, partial(evaluate_any, expression, checker.variables))
    return picks


def with_checked_words(question: Question, fields: Fields, checker: Checker) -> Question:
    """The question with the markup of its options and reasons checked."""

    def checked(key: str, text: str) -> str:
        if not text.strip():
            fields.refuse(key, "One of them has no words.")
        return checker.paragraph(fields, key, " ".join(text.split()))

    return replace(
        question,
        options=tuple(checked("options", option) for option in question.options),
        mistakes=tuple(ExpectedMistake(gives, checked("mistakes", why)) for gives, why in question.mistakes),
    )


def check_question(fields: Fields, checker: Checker, step: LessonStep) -> None:
    """Refuse a question whose expressions fail, or give the wrong kind of answer, for some students."""
    question = step.question
    if question is None:
        return
    for expression in question.avoid:
        checker.check(fields, "avoid", partial(evaluate_any, expression, checker.variables))
    first = Variant(step, question, tuple(range(1, len(question.options) + 1)))
    checker.check(fields, "key", partial(first.answer_from, question.key))
    for number in range(CHECKED_NAMES):
        variant = checker.check(fields, "avoid", partial(draw_variant, step, str(number)))
        if variant is None:
            return
        for mistake in question.mistakes:
            checker.check(fields, "mistakes", partial(variant.answer_from, mistake.gives))
