"""Lines of a log that are each a rotation as it would be pasted, such as "FQuat(0, 0, 0, 1)".

Parsing one is slow, and a program prints the same words on every line. So the parser is asked where the
numbers of each wording go, and later lines only have their numbers picked out.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from math import hypot, isclose, tau
from typing import TYPE_CHECKING, NamedTuple

from quatlab.errors import InputError
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.statements import Stated
from quatlab.formats.units import ANGLE_UNITS
from quatlab.notation.systems import System
from quatlab.rotation import Quaternion, euler, vectors

if TYPE_CHECKING:
    from quatlab.notation.reading import ParseResult

NUMBER = re.compile(r"(?<![\w.])([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)")
OPERATOR = re.compile(r"[*^@]|#\s*/|/\s*#")  # In a wording. Its numbers may then act on each other.
MAX_WORDINGS = 200
MAX_NUMBERS = 20  # In a line whose wording is learned.
MAX_NOTES = 6
MAX_NUMBER = 1e12
SAME_ROTATION = 1e-9  # In radians.
# Numbers that all differ, so that each can be found again in the parser's result.
TRIAL_QUATERNION = (0.1, 0.3, 0.5, 0.65**0.5)
TRIAL_ANGLES = {False: (0.1, 0.3, 0.5), True: (11.0, 23.0, 47.0)}  # By whether a line's numbers exceed 2π.
# The parser's labels for its other readings.
UNIT_LABELS = {ANGLE_UNITS["deg"]: "degrees", ANGLE_UNITS["rad"]: "radians"}
ORDER_LABELS = {"wxyz": "w first", "xyzw": "w last"}
ADVICE_BY_LABEL = {
    "degrees": "--angle-unit deg",
    "radians": "--angle-unit rad",
    "w first": "--kind wxyz",
    "w last": "--kind xyzw",
}
ORDINARY_NOTE = "Its length was"  # A log's own checks judge lengths.

Components = dict[str, float]  # A quaternion's w, x, y and z, in the order in which they were written.


class _QuaternionPlaces(NamedTuple):
    """Where a wording has a quaternion's components."""

    indices: dict[str, int]  # Among the line's numbers, by component.

    def components(self, numbers: Sequence[float]) -> Components:
        return {letter: numbers[index] for letter, index in self.indices.items()}


class _AnglePlaces(NamedTuple):
    """Where a wording has Euler angles."""

    order: str
    is_intrinsic: bool
    turns: tuple[tuple[int, float], ...]  # For each turn, its number's index and the radians in one unit.

    def components(self, numbers: Sequence[float]) -> Components:
        angles = vectors.as_vector([numbers[index] * scale for index, scale in self.turns])
        return dict(zip("wxyz", euler.compose(self.order, angles, intrinsic=self.is_intrinsic), strict=True))


_Places = _QuaternionPlaces | _AnglePlaces


class PastedLines:
    """Reads a log's pasted rotations, and keeps what the parser said of them."""

    def __init__(self, overrides: LogOverrides, stated: Stated) -> None:
        self.notes: list[str] = []
        self.systems: set[System | None] = set()  # Those that the lines' spelling implies.
        self._system = overrides.system
        self._is_kind_chosen = bool(overrides.kind)
        unit = ANGLE_UNITS.get(overrides.angle_unit or "") or stated.angle_unit
        self._chosen_labels = {UNIT_LABELS.get(unit), ORDER_LABELS.get(stated.quaternion_order)}
        self._places: dict[tuple[str, tuple[bool, ...]], _Places | None] = {}

    def read(self, text: str) -> Components:
        """A line's quaternion, not normalised if it was written as one. Raises InputError if it has none."""
        pieces = NUMBER.split(text)
        numbers = [float(piece) for piece in pieces[1::2]]
        wording = "".join("#".join(pieces[::2]).split())
        key = wording, tuple(abs(number) > tau for number in numbers)  # Their size may decide their unit.
        if (places := self._places.get(key)) and self._fits(places, numbers):
            return places.components(numbers)

        result = self._parse(text)
        if key not in self._places and len(self._places) < MAX_WORDINGS:
            is_plain = len(numbers) <= MAX_NUMBERS and not OPERATOR.search(wording)
            self._places[key] = self._find_places(pieces, numbers, result) if is_plain else None
        places = self._places.get(key)
        self.systems.add(result.system)
        if places and self._fits(places, numbers):
            self._keep_notes(result, are_lengths_kept=True)
            return places.components(numbers)
        self._keep_notes(result, are_lengths_kept=False)
        return dict(zip("wxyz", result.quaternion.wxyz, strict=True))

    def _fits(self, places: _Places, numbers: Sequence[float]) -> bool:
        """Whether a line's angles are small enough to compose. A quaternion is checked with its row."""
        if isinstance(places, _QuaternionPlaces):
            return True
        return all(abs(numbers[index]) < MAX_NUMBER for index, _ in places.turns)

    def _parse(self, text: str) -> ParseResult:
        """The reading of a line that has the unit and the order that the user or the log has chosen."""
        result = _read_or_refuse(text, self._system)
        if isinstance(result, str):
            raise InputError(result)
        return next((other for other in result.alternatives if other.label in self._chosen_labels), result)

    def _find_places(self, pieces: list[str], numbers: list[float], result: ParseResult) -> _Places | None:
        """Put trial numbers in each run of a line's numbers, until the parser reads them as the rotation."""
        trial = TRIAL_QUATERNION if result.euler is None else TRIAL_ANGLES[_has_large_angles(result, numbers)]
        for start in range(len(numbers) - len(trial) + 1):
            changed = list(pieces)
            for index, number in enumerate(trial, start):
                sign = "+" if pieces[2 * index + 1][0] in "+-" else ""
                changed[2 * index + 1] = f"{sign}{number!r}"
            try:
                places = _places_in(self._parse("".join(changed)), trial, start)
            except InputError:
                continue
            if places and _agrees(places.components(numbers), result.quaternion):
                return places
        return None

    def _keep_notes(self, result: ParseResult, are_lengths_kept: bool) -> None:
        """Keep how a line was read, its likely other readings and its warnings; each kind once."""
        from quatlab.notation.reading.result import ALTERNATIVE_NOTE_PREFIX

        notes = [f"Its lines were read as pasted text: {result.read_as}."]
        for other in result.alternatives:
            advice = ADVICE_BY_LABEL.get(other.label, "")
            is_order = other.label in ORDER_LABELS.values()
            settled = self._chosen_labels & set((ORDER_LABELS if is_order else UNIT_LABELS).values())
            if not other.is_likely or (advice and settled) or (is_order and self._is_kind_chosen):
                continue
            can_be_chosen = advice and (are_lengths_kept or not is_order)
            ending = f"; {advice} reads them so" if can_be_chosen else ""
            notes.append(f"They could also be {other.read_as}{ending}.")
        for note in result.notes:
            is_ordinary = note.startswith(ORDINARY_NOTE) and (are_lengths_kept or "?" not in note)
            if not (is_ordinary or note.startswith(ALTERNATIVE_NOTE_PREFIX)):
                notes.append(f"Of one of its lines: {note}")
        for note in notes:
            is_new = NUMBER.sub("", note) not in [NUMBER.sub("", kept) for kept in self.notes]
            if is_new and len(self.notes) < MAX_NOTES + ("Warning" in note):
                self.notes.append(note)


def _has_large_angles(result: ParseResult, numbers: Sequence[float]) -> bool:
    """Whether any of a line's angles, as it was written, exceeds 2π."""
    angles = result.euler[2] if result.euler else ()
    return any(
        abs(number) > tau and isclose(abs(number) * size, abs(angle))
        for number in numbers
        for angle in angles
        for size in UNIT_LABELS
    )


def _places_in(result: ParseResult, trial: Sequence[float], start: int) -> _Places | None:
    """Where trial numbers went in the parser's result, if they all did. `start` is the first one's index."""
    if result.euler is None:
        components = dict(zip("wxyz", result.quaternion.wxyz, strict=True))
        indices = {
            letter: index
            for index, number in enumerate(trial, start)
            for letter, component in components.items()
            if isclose(number, component)
        }
        return _QuaternionPlaces(indices) if len(indices) == 4 else None
    order, is_intrinsic, angles = result.euler
    turns = tuple(
        (index, scale)
        for angle in angles
        for index, number in enumerate(trial, start)
        for size in UNIT_LABELS
        for scale in (size, -size)
        if isclose(number * scale, angle)
    )
    return _AnglePlaces(order, is_intrinsic, turns) if len(turns) == 3 else None


def _agrees(components: Components, expected: Quaternion) -> bool:
    if not 0 < hypot(*components.values()) < MAX_NUMBER:
        return False
    return Quaternion(**components).normalized().same_rotation(expected, SAME_ROTATION)


@lru_cache(maxsize=512)  # A stream's first lines are read again each time that another arrives.
def _read_or_refuse(text: str, system: System | None) -> ParseResult | str:
    """A line's rotation, or why it has none."""
    from quatlab.notation.reading import read_rotation  # Slow to import, and most logs are tables.

    try:
        return read_rotation(text, system)
    except InputError as error:
        reason = str(error).partition(": write")[0]  # Advice on what to type is no use for a log.
        return reason.rstrip(".")
