"""Numbers with nothing to say what they are: their count, their layout and the system decide."""

import re
from collections.abc import Iterable
from math import hypot

from quatlab.errors import InputError
from quatlab.notation.limits import quoted
from quatlab.notation.reading import forms
from quatlab.notation.reading.forms import ParseResult
from quatlab.notation.reading.phrases import SEPARATORS, Phrase, levels, phrases
from quatlab.notation.reading.tree import UNITS, Group
from quatlab.notation.systems import DEFAULT_SYSTEM, System

OTHER_ORDER = {"wxyz": "xyzw", "xyzw": "wxyz"}
COUNTS = (3, 4, 9, 12, 16)
ROTATION_NAME = re.compile(r"(?i)rot|quat|orient|attitude|euler|mat(rix)?\d?$|^[qr]\d?$")
PLACE_NAME = re.compile(r"(?i)pos(?!e)|transl|locat|scale|veloc|accel|covar|origin")
EXAMPLES = "“90 about x”, “xyzw 0 0 0.707 0.707”, “yaw 30 pitch 10 roll 5” or a matrix"


def read(tree: Group, system: System | None) -> ParseResult:
    """The numbers of the whole text, or of the one part of it that is labelled as a rotation."""
    if not tree.numbers:
        raise InputError(f"There are no numbers in it: write a rotation like {EXAMPLES}.")
    if (part := next(iter(named(phrase for level in levels(tree) for phrase in level)), None)) is not None:
        return read_phrase(part, system)
    first, *rest = phrases(tree)
    words = first.after_label
    if len(words) < len(first.head) and first.names and PLACE_NAME.search(first.names[-1]):
        raise InputError(f"{quoted(first.names[-1])} is not a rotation.")
    unknown = [word for word in words if not (ROTATION_NAME.search(word) and not first.is_call)]
    if stray := _stray(
        [*unknown, *first.body.words, *(word.text for phrase in rest for word in phrase.head)]
    ):
        raise InputError(f"{quoted(stray)} is not understood here: write a rotation like {EXAMPLES}.")
    return read_phrase(Phrase(first.head, tree if rest else first.body), system)


def named(found: Iterable[Phrase]) -> list[Phrase]:
    """Those labelled as rotations, such as "rot: (0, 0, 0, 1)" in a line of a log."""
    return [
        phrase
        for phrase in found
        if phrase.is_labelled
        and phrase.count > 1
        and any(ROTATION_NAME.search(name) and not PLACE_NAME.search(name) for name in phrase.names[-1:])
        and not _stray(phrase.body.words)
    ]


def _stray(words: list[str]) -> str:
    return next((word for word in words if word not in SEPARATORS and word.lower() not in UNITS), "")


def read_phrase(phrase: Phrase, system: System | None) -> ParseResult:
    values, rows = phrase.values, phrase.rows
    if len(values) in (7, 8) and abs(hypot(*values[-4:]) - 1) < 0.01:
        order, lead = system.components if system else "xyzw", "a time and " * (len(values) == 8)
        reading = forms.quaternion(values[-4:], order)
        reading = reading.with_note(f"The numbers before the last four were taken as {lead}a position.")
        return reading.with_alternative(
            lambda: forms.quaternion(values[-4:], OTHER_ORDER[order]), say=system is None
        )
    if len(values) not in COUNTS:
        raise InputError(
            f"There {'is 1 number' if len(values) == 1 else f'are {len(values)} numbers'}, "
            "and a rotation needs 3 (Euler angles), 4 (a quaternion), or 9, 12 or 16 (a matrix)."
        )
    if len(values) == 3:
        return three_numbers(phrase, system)
    if len(values) == 4:
        if phrase.unit:
            raise InputError("A quaternion has no angles: for an axis and an angle, write “90 about 0 0 1”.")
        order = (system or DEFAULT_SYSTEM).components
        reading = forms.quaternion(values, order)
        return reading.with_alternative(
            lambda: forms.quaternion(values, OTHER_ORDER[order]), say=system is None
        )
    laid_out = len(rows) in (3, 4) and len(set(rows)) == 1
    if len(rows) in (3, 4) and not laid_out and min(rows) > 1 and max(rows) <= 5:
        raise InputError(
            f"The rows of the matrix have {', '.join(map(str, rows))} numbers, and must be equal."
        )
    if system and system.name == "godot" and len(values) == 12 and not laid_out:
        return forms.matrix(values[:9], transposed=False)
    transposed = bool(system and (system.row_vectors or (system.matrices == "columns" and not laid_out)))
    return forms.matrix(values, transposed, rows, sure=False)


def three_numbers(phrase: Phrase, system: System | None) -> ParseResult:
    values, style = phrase.values, (system or DEFAULT_SYSTEM).euler
    is_column = phrase.rows == [1, 1, 1] and isinstance(phrase.body.parts[0], Group)  # As OpenCV prints it.
    if system.name == "opencv" if system else is_column:
        reading = forms.rotvec(values, phrase.unit or "rad")
        return reading.with_alternative(lambda: forms.styled_euler(values, "deg", style), say=system is None)
    unit, other = ("deg", "rad") if style.degrees else ("rad", "deg")
    reading = forms.styled_euler(values, phrase.unit or unit, style)
    if phrase.unit:
        return reading
    suspicious = (max(map(abs, values)) < 6.3) == style.degrees
    reading = reading.with_alternative(lambda: forms.styled_euler(values, other, style), say=suspicious)
    return reading if system else reading.with_alternative(lambda: forms.rotvec(values, "rad"), say=False)
