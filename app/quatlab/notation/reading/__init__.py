"""The one reader of rotations, for the clipboard and the command line. It never executes its text."""

import math
import re
from dataclasses import replace

from quatlab.errors import InputError
from quatlab.notation.calculator import calculate
from quatlab.notation.limits import normalise_text, quoted
from quatlab.notation.reading import bare, fields, forms, spellings
from quatlab.notation.reading.detection import detect_system
from quatlab.notation.reading.forms import ParseResult
from quatlab.notation.reading.phrases import Phrase, levels, phrases
from quatlab.notation.reading.tree import Group, parse
from quatlab.notation.systems import SYSTEMS, System
from quatlab.rotation import Quaternion

__all__ = ["ParseResult", "detect_system", "read_in_own_system", "read_rotation"]

MOST = 4  # Rotations offered from one text.
IMAGINARY = re.compile(r"(?:^|[-+*\d.)]) ?[ijk](?!\w| ?[:=])")
ALGEBRA_HEADING = re.compile(r"[^=]{0,40}=|\bquaternion\b(?! ?\()")
COMMA_RUN = re.compile(r"(?<![\w.])[0-9]+(?:,[0-9]+)+")
UNREAL_MATRIX = re.compile(r"(?:\[[^\[\],\s]+(?: [^\[\],\s]+){3}\] ?){4}")
ORDER_IN_A_COMMENT = re.compile(
    r"(?i)(?://|#|%)[^\n]{0,40}?\b(?:(w\W{0,2}x\W{0,2}y\W{0,2}z)|x\W{0,2}y\W{0,2}z\W{0,2}w)\b"
)
# Reading the numbers and passing over one of these would give the wrong rotation without a word.
UNFOLLOWED = re.compile(
    r"(?i)(?:\b|get)(?:inv|inverse|invert|conj|conjugate|transpose|[sn]?lerp"
    r"|multiply)d?(?= ?\()|(?<=[)\]])(?:\.T\b|'\s*;?$)"
)


def read_rotation(text: str, system: System | None = None) -> ParseResult:
    """`system` says what bare numbers mean. An engine's own spelling keeps its own order and unit."""
    text = normalise_text(text).strip()
    if not text:
        raise InputError(f"There is no text: write a rotation like {bare.EXAMPLES}.")
    marked = detect_system(text)
    if not (system or marked) and UNREAL_MATRIX.fullmatch(text):
        marked = SYSTEMS["unreal"]
    try:
        reading = _with_either_comma(text, marked or system)
    except ValueError as error:
        raise InputError(str(error)) from None
    if remark := ORDER_IN_A_COMMENT.search(text):
        label = "w first" if remark[1] else "w last"
        reading = next((other for other in reading.alternatives if other.label == label), reading)
    if marked:
        reading = replace(reading, read_as=f"{reading.read_as}, from {marked.title}")
    if marked and system and marked.axes and system.axes not in (None, marked.axes):
        reading = reading.with_note(
            f"It is spelled as {marked.title}'s, but was taken on {system.title}'s axes."
        )
    return replace(reading, system=system or marked)


def read_in_own_system(text: str, system: System | None, stated: System | None = None) -> ParseResult:
    """As `read_rotation`, but an engine's own text stays on its axes, unless others are `stated`."""
    marked = detect_system(text)
    reading = read_rotation(text, stated or (marked if marked and marked.axes else system))
    if reading.system and not marked:
        return replace(reading, read_as=f"{reading.read_as}, from {reading.system.title}")
    return reading


def _with_either_comma(text: str, system: System | None) -> ParseResult:
    runs = COMMA_RUN.findall(text)
    if not runs or any(run.count(",") > 1 for run in runs) or re.search(r"[0-9]\.[0-9]", text):
        return _read(text, system)

    def decimal() -> ParseResult:
        reading = _read(COMMA_RUN.sub(lambda run: run[0].replace(",", "."), text), system)
        return replace(reading, read_as=f"{reading.read_as}, with decimal commas", label="decimal commas")

    def listed() -> ParseResult:
        return _read(text, system)

    # Where commas separate numbers elsewhere in the text, they probably do so here too.
    first, second = (listed, decimal) if text.count(",") > len(runs) else (decimal, listed)
    try:
        return first().with_alternative(second)
    except ValueError as error:
        try:
            return second()
        except ValueError:
            raise error from None


def _read(text: str, system: System | None) -> ParseResult:
    if spellings.IDENTITY.fullmatch(text):
        return spellings.identity()
    tree = parse(text)
    if IMAGINARY.search(text) and not re.search(r"[\[{:]", text):
        reading = forms.quaternion(calculate(ALGEBRA_HEADING.sub("", text, 2).rstrip(";")).wxyz, "wxyz")
        return replace(reading, read_as="a quaternion, as w + xi + yj + zk")
    if unfollowed := UNFOLLOWED.search(text):
        raise InputError(f"{quoted(unfollowed[0])} is not worked out here: paste its result instead.")
    if turn := fields.about(tree):
        return turn

    everywhere = [phrase for level in levels(tree) for phrase in level if phrase.count]
    labelled = [phrase for phrase in everywhere if not phrase.is_call]
    records = fields.records(tree)
    # Exact forms come before the rounded or derived ones that a printout may give beside them.
    found = (
        fields.quaternions(records, system)
        or _calls(tree, everywhere, system)
        or _labelled(labelled, spellings.QUATERNIONS, system)
        or [bare.read_phrase(phrase, system) for phrase in bare.named(labelled) if phrase.count == 4][:MOST]
        or fields.others(records, tree, system)
        or _labelled(labelled, spellings.LABELS, system)
    )
    if not found:
        fields.complain_of_parts(records)
        return bare.read(tree, system)
    first = found[0]
    others = [other for other in found[1:] if not other.quaternion.same_rotation(first.quaternion, 1e-7)]
    if not others:
        return first
    numbered = tuple(
        replace(other, label=f"number {n}", alternatives=()) for n, other in enumerate(others, 2)
    )
    return replace(first, alternatives=numbered).with_note(
        "The text holds several rotations; the first was taken."
    )


def _labelled(found: list[Phrase], table: spellings.Table, system: System | None) -> list[ParseResult]:
    matches = [(phrase, reader) for phrase in found if (reader := spellings.reader_for(phrase, table))]
    return [reader(phrase, system) for phrase, reader in matches if reader is matches[0][1]][:MOST]


def _calls(tree: Group, everywhere: list[Phrase], system: System | None) -> list[ParseResult]:
    """The innermost calls, since Quaterniond(AngleAxisd(…)) is whatever it wraps. A * B is multiplied out."""
    table = [*spellings.QUATERNIONS, *spellings.CALLS]
    matches = [
        (phrase, reader)
        for phrase in everywhere
        if phrase.may_be_call
        and (reader := spellings.reader_for(phrase, table))
        and not any(inner.is_call for inner in phrases(phrase.body))
        and not any(len(record.fields) > 1 for record in fields.records(phrase.body))
    ]
    operators = _operators_beside_calls(tree) if matches else []
    if not operators:
        return [reader(phrase, system) for phrase, reader in matches[:MOST]]
    multiplied = [phrase.head[0].text in ("*", "@") for phrase, _ in matches[1:]]
    backward = system and system.row_vectors and matches[0][0].count > 4
    if len(operators) != len(multiplied) or not all(multiplied) or backward:
        raise InputError(f"That “{operators[-1]}” is not worked out here: paste its result instead.")
    factors = [reader(phrase, system) for phrase, reader in matches]
    product = math.prod((factor.quaternion for factor in factors), start=Quaternion.identity())
    notes = tuple(dict.fromkeys(note for factor in factors for note in factor.notes))
    return [ParseResult(product.normalized(), f"a product of {len(factors)} rotations", "product", notes)]


def _operators_beside_calls(tree: Group) -> list[str]:
    """Each must join two calls that were read, or else a factor would be lost without a word."""
    found: list[str] = []
    for level in levels(tree):
        for last, phrase in zip([None, *level], level, strict=False):
            after_a_call = [word.text for word in phrase.head[:1] if last and last.may_be_call]
            beside = phrase.after_label if phrase.may_be_call else after_a_call
            found += [word for word in beside if word in ("*", "@", "**", "^", "/")]
    return found
