"""Reads numbers that have nothing to say what they are. Their count, their layout and the system decide."""

import re
from collections.abc import Iterable, Sequence
from math import hypot

from quatlab.errors import InputError
from quatlab.notation.limits import quoted
from quatlab.notation.reading import forms
from quatlab.notation.reading.forms import ParseResult
from quatlab.notation.reading.nodes import UNITS, Group
from quatlab.notation.reading.phrases import SEPARATORS, Phrase, all_phrases, split_phrases
from quatlab.notation.systems import DEFAULT_SYSTEM, System

OTHER_ORDER = {"wxyz": "xyzw", "xyzw": "wxyz"}
ROTATION_NAME = re.compile(r"(?i)rot|quat|orient|attitude|euler|mat(rix)?\d?$|^[qr]\d?$")
NON_ROTATION_NAME = re.compile(r"(?i)pos(?!e)|transl|locat|scale|veloc|accel|covar|origin")
EXAMPLES = "“90 about x”, “xyzw 0 0 0.707 0.707”, “yaw 30 pitch 10 roll 5” or a matrix"
MAX_LIKELY_RADIANS = 6.3  # Angles that all stay within a full turn look like radians.
POSE_LENGTH_TOLERANCE = 0.01  # Seven or eight numbers are a pose only if the last four are this near to unit.


def read(tree: Group, system: System | None) -> ParseResult:
    """Read the first part of the text that is labelled as a rotation, or else all of its numbers."""
    if not tree.numbers:
        raise InputError(f"There are no numbers in it: write a rotation like {EXAMPLES}.")
    if labelled := labelled_as_rotation(all_phrases(tree)):
        return read_phrase(labelled[0], system)

    first, *rest = split_phrases(tree)
    words = first.words_after_label
    has_label = len(words) < len(first.head)
    if has_label and NON_ROTATION_NAME.search(first.last_name):
        raise InputError(f"{quoted(first.last_name)} is not a rotation.")
    if not first.is_call:  # A word such as "rotation" may stand before the numbers.
        words = [word for word in words if not ROTATION_NAME.search(word)]
    words += first.body.words
    for phrase in rest:
        words += [word.text for word in phrase.head]
    if unknown := _unknown_words(words):
        raise InputError(f"{quoted(unknown[0])} is not understood here: write a rotation like {EXAMPLES}.")
    return read_phrase(Phrase(first.head, tree if rest else first.body), system)


def labelled_as_rotation(phrases: Iterable[Phrase]) -> list[Phrase]:
    """The phrases whose label names a rotation, such as "rot: (0, 0, 0, 1)" in a line of a log."""
    return [
        phrase
        for phrase in phrases
        if phrase.is_labelled
        and phrase.count > 1
        and ROTATION_NAME.search(phrase.last_name)
        and not NON_ROTATION_NAME.search(phrase.last_name)
        and not _unknown_words(phrase.body.words)
    ]


def _unknown_words(words: list[str]) -> list[str]:
    """The words that are neither separators nor units."""
    return [word for word in words if word not in SEPARATORS and word.lower() not in UNITS]


def read_phrase(phrase: Phrase, system: System | None) -> ParseResult:
    """Read a phrase by how many numbers it has."""
    values = phrase.values
    count = len(values)
    if count == 3:
        return read_three_numbers(phrase, system)
    if count == 4:
        if phrase.unit:
            raise InputError("A quaternion has no angles: for an axis and an angle, write “90 about 0 0 1”.")
        return _read_quaternion(values, system)
    if count in (7, 8) and abs(hypot(*values[-4:]) - 1) < POSE_LENGTH_TOLERANCE:
        return _read_pose(values, system)
    if count in (9, 12, 16):
        return _read_matrix(values, phrase.row_lengths, system)
    amount = "is 1 number" if count == 1 else f"are {count} numbers"
    raise InputError(
        f"There {amount}, and a rotation needs 3 (Euler angles), 4 (a quaternion), or 9, 12 or 16 (a matrix)."
    )


def _read_quaternion(values: Sequence[float], system: System | None) -> ParseResult:
    """Four numbers in the system's order, with the other order as an alternative."""
    order = (system or DEFAULT_SYSTEM).component_order
    result = forms.quaternion(values, order)
    return result.with_alternative(
        lambda: forms.quaternion(values, OTHER_ORDER[order]), add_note=system is None
    )


def _read_pose(values: Sequence[float], system: System | None) -> ParseResult:
    """A position and then a quaternion, with a time first if there are eight numbers."""
    order = system.component_order if system else "xyzw"
    skipped = "a time and a position" if len(values) == 8 else "a position"
    result = forms.quaternion(values[-4:], order)
    result = result.with_note(f"The numbers before the last four were taken as {skipped}.")
    return result.with_alternative(
        lambda: forms.quaternion(values[-4:], OTHER_ORDER[order]), add_note=system is None
    )


def _read_matrix(values: Sequence[float], row_lengths: list[int], system: System | None) -> ParseResult:
    """A matrix, either written in rows or as a flat list in the system's own order."""
    has_rows = len(row_lengths) in (3, 4)
    is_grid = has_rows and len(set(row_lengths)) == 1
    if has_rows and not is_grid and min(row_lengths) > 1 and max(row_lengths) <= 5:
        raise InputError(
            f"The rows of the matrix have {', '.join(map(str, row_lengths))} numbers, and must be equal."
        )
    transposed = False
    if system:
        if system.name == "godot" and len(values) == 12 and not is_grid:  # Three rows, and then the origin.
            return forms.matrix(values[:9], transposed=False)
        transposed = system.row_vectors or (system.matrix_layout == "columns" and not is_grid)
    return forms.matrix(values, transposed, row_lengths, ambiguous=True)


def read_three_numbers(phrase: Phrase, system: System | None) -> ParseResult:
    """The system's Euler angles, or for OpenCV a rotation vector."""
    values = phrase.values
    style = (system or DEFAULT_SYSTEM).euler
    if _is_from_opencv(phrase, system):
        result = forms.rotvec(values, phrase.unit or "rad")
        return result.with_alternative(
            lambda: forms.styled_euler(values, "deg", style), add_note=system is None
        )
    if phrase.unit:
        return forms.styled_euler(values, phrase.unit, style)

    result = forms.styled_euler(values, style.unit, style)
    other_unit = "rad" if style.degrees else "deg"
    likely_unit = "rad" if max(map(abs, values)) < MAX_LIKELY_RADIANS else "deg"
    result = result.with_alternative(
        lambda: forms.styled_euler(values, other_unit, style), add_note=likely_unit == other_unit
    )
    if system is None:
        result = result.with_alternative(lambda: forms.rotvec(values, "rad"), add_note=False)
    return result


def _is_from_opencv(phrase: Phrase, system: System | None) -> bool:
    """Whether the system is OpenCV or, with no system, the numbers are a column as OpenCV prints one."""
    if system:
        return system.name == "opencv"
    return phrase.row_lengths == [1, 1, 1] and phrase.starts_with_group
