"""The one parser of rotations, for the clipboard and the command line. It never executes its text.

`tree` parses the text, and `phrases` pairs its words with their numbers. The numbers get their meaning from
their own names (`fields`), from the call or label before them (`spellings` and `readers`), or failing that
from how many there are (`bare`). `forms` then builds the rotation.
"""

import math
import re
from dataclasses import replace
from typing import NamedTuple

from quatlab.errors import InputError
from quatlab.notation.calculator import calculate
from quatlab.notation.limits import normalise_text, quoted
from quatlab.notation.reading import bare, fields, forms, spellings
from quatlab.notation.reading.detection import detect_system
from quatlab.notation.reading.forms import DUPLICATE_TOLERANCE, MAX_ROTATIONS, ParseResult
from quatlab.notation.reading.nodes import Group
from quatlab.notation.reading.phrases import Phrase, all_phrases, phrases_by_level, split_phrases
from quatlab.notation.reading.readers import Reader
from quatlab.notation.reading.tree import parse
from quatlab.notation.systems import SYSTEMS, System
from quatlab.rotation import Quaternion

__all__ = ["ParseResult", "detect_system", "read_in_own_system", "read_rotation"]

IMAGINARY_UNIT = re.compile(r"(?:^|[-+*\d.)]) ?[ijk](?!\w| ?[:=])")
# What may stand before w + xi + yj + zk: "q =", and MATLAB's "quaternion".
ALGEBRA_HEADING = re.compile(r"[^=]{0,40}=|\bquaternion\b(?! ?\()")
DIGITS_WITH_COMMAS = re.compile(r"(?<![\w.])[0-9]+(?:,[0-9]+)+")
DECIMAL_POINT = re.compile(r"[0-9]\.[0-9]")
UNREAL_MATRIX = re.compile(r"(?:\[[^\[\],\s]+(?: [^\[\],\s]+){3}\] ?){4}")
ORDER_IN_A_COMMENT = re.compile(
    r"(?i)(?://|#|%)[^\n]{0,40}?\b(?:(?P<w_first>w\W{0,2}x\W{0,2}y\W{0,2}z)|x\W{0,2}y\W{0,2}z\W{0,2}w)\b"
)
# Reading the numbers and ignoring one of these would silently give the wrong rotation.
UNSUPPORTED_OPERATION = re.compile(
    r"(?i)(?:\b|get)(?:inv|inverse|invert|conj|conjugate|transpose|[sn]?lerp"
    r"|multiply)d?(?= ?\()|(?<=[)\]])(?:\.T\b|'\s*;?$)"
)
PRODUCT_OPERATORS = ("*", "@")
ROTATION_OPERATORS = (*PRODUCT_OPERATORS, "**", "^", "/")


class _Match(NamedTuple):
    """A phrase, and the reader that a table of spellings has for it."""

    phrase: Phrase
    reader: Reader

    def read(self, system: System | None) -> ParseResult:
        return self.reader(self.phrase, system)


def read_rotation(text: str, system: System | None = None) -> ParseResult:
    """Parse a rotation in any form, or raise an InputError.

    `system` says what bare numbers mean. An engine's own syntax keeps that engine's order and unit.
    """
    text = normalise_text(text).strip()
    if not text:
        raise InputError(f"There is no text: write a rotation like {bare.EXAMPLES}.")
    detected = detect_system(text)
    if system is None and detected is None and UNREAL_MATRIX.fullmatch(text):
        detected = SYSTEMS["unreal"]
    try:
        result = _read_with_either_comma(text, detected or system)
    except ValueError as error:
        raise InputError(str(error)) from None
    result = _apply_order_comment(result, text)
    if detected:
        result = replace(result, read_as=f"{result.read_as}, from {detected.title}")
        if system and system.axes and detected.axes and system.axes != detected.axes:
            result = result.with_note(
                f"It is spelled as {detected.title}'s, but was taken on {system.title}'s axes."
            )
    return replace(result, system=system or detected)


def read_in_own_system(text: str, default: System | None, override: System | None = None) -> ParseResult:
    """As `read_rotation`, but an engine's own syntax keeps that engine's axes.

    `default` is the system of any other text. `override` is used whatever the syntax.
    """
    detected = detect_system(text)
    if override:
        system: System | None = override
    elif detected and detected.axes:
        system = detected
    else:
        system = default
    result = read_rotation(text, system)
    if result.system and not detected:
        return replace(result, read_as=f"{result.read_as}, from {result.system.title}")
    return result


def _apply_order_comment(result: ParseResult, text: str) -> ParseResult:
    """The alternative that a comment such as "// xyzw" asks for, if there is one. Otherwise the result."""
    if comment := ORDER_IN_A_COMMENT.search(text):
        label = "w first" if comment["w_first"] else "w last"
        for alternative in result.alternatives:
            if alternative.label == label:
                return alternative
    return result


def _read_with_either_comma(text: str, system: System | None) -> ParseResult:
    """Read a text in which "0,5" could be one number or two. The less likely way is the alternative."""
    runs = DIGITS_WITH_COMMAS.findall(text)
    if not runs or any(run.count(",") > 1 for run in runs) or DECIMAL_POINT.search(text):
        return _read(text, system)

    def as_decimal_commas() -> ParseResult:
        with_points = DIGITS_WITH_COMMAS.sub(lambda run: run[0].replace(",", "."), text)
        result = _read(with_points, system)
        return replace(result, read_as=f"{result.read_as}, with decimal commas", label="decimal commas")

    def as_separators() -> ParseResult:
        return _read(text, system)

    # Where commas separate numbers elsewhere in the text, they probably do so here too.
    if text.count(",") > len(runs):
        preferred = as_separators
        fallback = as_decimal_commas
    else:
        preferred = as_decimal_commas
        fallback = as_separators
    try:
        return preferred().with_alternative(fallback)
    except ValueError as error:
        try:
            return fallback()
        except ValueError:
            raise error from None


def _read(text: str, system: System | None) -> ParseResult:
    """Try each form in turn, on a text whose commas are separators."""
    if spellings.IDENTITY.fullmatch(text):
        return forms.identity()
    tree = parse(text)
    if IMAGINARY_UNIT.search(text) and not re.search(r"[\[{:]", text):
        return _read_algebraic(text)
    if operation := UNSUPPORTED_OPERATION.search(text):
        raise InputError(f"{quoted(operation[0])} is not worked out here: paste its result instead.")
    if result := fields.read_angle_about_axis(tree):
        return result

    phrases = all_phrases(tree)
    non_calls = [phrase for phrase in phrases if not phrase.is_call]
    records = fields.find_records(tree)
    # Exact forms come before the rounded or derived ones that a printout may give beside them.
    results = (
        fields.read_quaternions(records, system)
        or _read_calls(tree, phrases, system)
        or _read_labels(non_calls, spellings.QUATERNIONS, system)
        or _read_labelled_quaternions(non_calls, system)
        or fields.read_other_forms(records, tree, system)
        or _read_labels(non_calls, spellings.LABELS, system)
    )
    if results:
        return _first_with_alternatives(results)
    fields.refuse_incomplete(records)
    return bare.read(tree, system)


def _read_algebraic(text: str) -> ParseResult:
    """Read w + xi + yj + zk, with the calculator."""
    expression = ALGEBRA_HEADING.sub("", text, count=2).rstrip(";")
    result = forms.quaternion(calculate(expression).wxyz, "wxyz")
    return replace(result, read_as="a quaternion, as w + xi + yj + zk")


def _first_with_alternatives(results: list[ParseResult]) -> ParseResult:
    """The first rotation of a text, with those that differ from it as numbered alternatives."""
    first, *rest = results
    others = [
        other for other in rest if not other.quaternion.same_rotation(first.quaternion, DUPLICATE_TOLERANCE)
    ]
    if not others:
        return first
    alternatives = tuple(
        replace(other, label=f"number {number}", alternatives=()) for number, other in enumerate(others, 2)
    )
    first = replace(first, alternatives=alternatives)
    return first.with_note("The text holds several rotations; the first was taken.")


def _find_matches(phrases: list[Phrase], table: spellings.Table) -> list[_Match]:
    """The phrases that the table has a reader for."""
    matches = []
    for phrase in phrases:
        if reader := spellings.reader_for(phrase, table):
            matches.append(_Match(phrase, reader))
    return matches


def _read_labels(phrases: list[Phrase], table: spellings.Table, system: System | None) -> list[ParseResult]:
    """Read the first phrase whose label is in the table, and any others with the same reader."""
    matches = _find_matches(phrases, table)
    results = [match.read(system) for match in matches if match.reader is matches[0].reader]
    return results[:MAX_ROTATIONS]


def _read_labelled_quaternions(phrases: list[Phrase], system: System | None) -> list[ParseResult]:
    """Read each four bare numbers that follow a label such as "rot:"."""
    labelled = bare.labelled_as_rotation(phrases)
    results = [bare.read_phrase(phrase, system) for phrase in labelled if phrase.count == 4]
    return results[:MAX_ROTATIONS]


def _read_calls(tree: Group, phrases: list[Phrase], system: System | None) -> list[ParseResult]:
    """Read the innermost calls, since Quaterniond(AngleAxisd(…)) is what it wraps. A * B is multiplied."""
    calls = [phrase for phrase in phrases if phrase.may_be_call]
    known_calls = _find_matches(calls, [*spellings.QUATERNIONS, *spellings.CALLS])
    matches = [match for match in known_calls if _has_plain_arguments(match.phrase)]
    if not matches:
        return []
    if operators := _operators_beside_calls(tree):
        return [_read_product(matches, operators, system)]
    return [match.read(system) for match in matches[:MAX_ROTATIONS]]


def _has_plain_arguments(call: Phrase) -> bool:
    """Whether a call's arguments hold no other call, and no named fields such as x=0, y=0."""
    if any(inner.is_call for inner in split_phrases(call.body)):
        return False
    return not any(len(record.fields) > 1 for record in fields.find_records(call.body))


def _operators_beside_calls(tree: Group) -> list[str]:
    """Each operator that stands just before or just after a call."""
    neighbours: list[str] = []
    for level in phrases_by_level(tree):
        follows_call = False
        for phrase in level:
            if phrase.may_be_call:
                neighbours += phrase.words_after_label
            elif follows_call and phrase.head:
                neighbours.append(phrase.head[0].text)
            follows_call = phrase.may_be_call
    return [word for word in neighbours if word in ROTATION_OPERATORS]


def _read_product(matches: list[_Match], operators: list[str], system: System | None) -> ParseResult:
    """Multiply calls together. Each operator must join two of them, or a factor would be silently lost."""
    first, *rest = matches
    all_multiplied = all(match.phrase.head[0].text in PRODUCT_OPERATORS for match in rest)
    # Matrices for row vectors multiply in the opposite order.
    is_reversed = system is not None and system.row_vectors and first.phrase.count > 4
    if len(operators) != len(rest) or not all_multiplied or is_reversed:
        raise InputError(f"That “{operators[-1]}” is not worked out here: paste its result instead.")
    factors = [match.read(system) for match in matches]
    product = math.prod((factor.quaternion for factor in factors), start=Quaternion.identity())
    unique_notes = dict.fromkeys(note for factor in factors for note in factor.notes)
    read_as = f"a product of {len(factors)} rotations"
    return ParseResult(product.normalized(), read_as, "product", tuple(unique_notes))
