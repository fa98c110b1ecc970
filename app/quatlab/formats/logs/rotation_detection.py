"""Finding the columns of a log's rotation: as the user chose them, by their headings, or by their numbers."""

import re
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.logs.headings import ROTATION_WORD, RotationColumns, cannot_be_angle, find_time_columns
from quatlab.formats.logs.sample import LogSample
from quatlab.notation.limits import quoted

COLUMN_COUNTS = {"wxyz": 4, "xyzw": 4, "euler": 3, "rotvec": 3, "axis-angle": 4, "matrix": 9}
SENSOR_SCALES = (1, 100, 1e3, 1e4, 2**14, 2**15, 2**30)  # What sensors send for a length of 1.
LENGTH_TOLERANCE = 0.05
MAX_SEARCHED_COLUMNS = 200


class PoseColumns(NamedTuple):
    """A guess at the columns of a rotation and a position, made with no help from headings."""

    kind: str  # "quaternion" is one whose order is still unknown.
    rotation: tuple[int, ...]
    position: tuple[int, ...] = ()

    def among(self, columns: Sequence[int]) -> "PoseColumns":
        """The same guess, with its indices looked up in a list of columns."""
        rotation = tuple(columns[index] for index in self.rotation)
        position = tuple(columns[index] for index in self.position)
        return PoseColumns(self.kind, rotation, position)


# What a row most often is, by how many numbers it has. A number to spare at the start is the time.
USUAL_ROWS = {
    3: PoseColumns("euler", (0, 1, 2)),
    4: PoseColumns("quaternion", (0, 1, 2, 3)),
    5: PoseColumns("quaternion", (1, 2, 3, 4)),
    7: PoseColumns("xyzw", (3, 4, 5, 6), position=(0, 1, 2)),
    8: PoseColumns("xyzw", (4, 5, 6, 7), position=(1, 2, 3)),
    9: PoseColumns("matrix", tuple(range(9))),
    10: PoseColumns("matrix", tuple(range(1, 10))),
}
# A 3×4 or 4×4 transform, written out by rows or by columns.
ROW_MAJOR_TRANSFORM = PoseColumns("matrix", (0, 1, 2, 4, 5, 6, 8, 9, 10), position=(3, 7, 11))
COLUMN_MAJOR_TRANSFORM = PoseColumns("matrix", (0, 4, 8, 1, 5, 9, 2, 6, 10), position=(12, 13, 14))


class _Plausibility(IntEnum):
    """How far the numbers in some columns bear out that they are a rotation. The best sorts first."""

    LIKELY = 0
    POSSIBLE = 1
    RULED_OUT = 2


def chosen_columns(sample: LogSample, names: Sequence[str], kind: str | None) -> PoseColumns:
    """The columns that the user named. A single name gives the first of a run."""
    columns = [sample.find_column(name) for name in names]
    if not kind:
        kind = {3: "euler", 9: "matrix"}.get(len(columns), "quaternion")
    count = COLUMN_COUNTS.get(kind, 4)
    if len(columns) == 1:
        columns = list(range(columns[0], columns[0] + count))
    if len(set(columns)) != count or len(columns) != count or max(columns) >= sample.width:
        raise InputError(f"That needs {count} different columns, within the {sample.width} that there are.")
    return PoseColumns(kind, tuple(columns))


def usable_rotations(sample: LogSample, named: Sequence[RotationColumns]) -> list[RotationColumns]:
    """Of the rotations that the headings name, those of the best kind whose numbers fit; the best first."""
    filled = [rotation for rotation in named if len(sample.numbers(rotation.columns))]
    if not filled:
        emptiest = min(named[0].columns, key=lambda column: len(sample.numbers([column])))
        raise InputError(
            f"No row has a whole rotation: numbers are missing under {quoted(sample.title(emptiest))}."
        )
    plausibility = {rotation: _plausibility(sample, rotation) for rotation in filled}
    usable = [rotation for rotation in filled if plausibility[rotation] != _Plausibility.RULED_OUT]
    if not usable:
        titles = quoted(", ".join(map(sample.title, filled[0].columns)))
        raise InputError(
            f"{titles} is far from a unit quaternion: name the rotation with --columns and --kind."
        )
    usable.sort(key=lambda rotation: plausibility[rotation])
    return [rotation for rotation in usable if rotation.kind == usable[0].kind]


def _plausibility(sample: LogSample, rotation: RotationColumns) -> _Plausibility:
    """Judge a plain x, y, z and w by their length, since they may be a position and something else."""
    if rotation.kind != "wxyz" or ROTATION_WORD.search(rotation.stem):
        return _Plausibility.LIKELY
    length = np.median(np.linalg.norm(sample.numbers(rotation.columns), axis=1))
    if not length or any(abs(length / scale - 1) < LENGTH_TOLERANCE for scale in SENSOR_SCALES):
        return _Plausibility.LIKELY
    return _Plausibility.POSSIBLE if length < 3 else _Plausibility.RULED_OUT


def check_not_missing_w(sample: LogSample, rotation: RotationColumns) -> None:
    """Refuse the x, y and z of a ROS orientation, which is always a quaternion, as Euler angles."""
    if rotation.kind == "euler" and re.search(r"\b(field|pose)\b.*orientation", rotation.stem):
        first_title = quoted(sample.title(rotation.columns[0]))
        raise InputError(f"The quaternion at {first_title} has no column for w.")


def guess_columns(sample: LogSample) -> PoseColumns:
    """Find the rotation by its numbers alone, in a log whose headings name none."""
    numeric = [
        column
        for column in range(min(sample.width, MAX_SEARCHED_COLUMNS))
        if len(sample.numbers([column])) > len(sample.rows) / 2
    ]
    for guess in _guesses(sample, numeric):
        if _numbers_fit(sample, guess):
            return guess
    if len(numeric) == 4 and _mostly_increases(sample, numeric[0]):  # A time, and three angles.
        return PoseColumns("euler", tuple(numeric[1:]))
    raise InputError(
        f"No rotation was found among its {len(numeric)} columns of numbers: "
        "name them with --columns and --kind."
    )


def _guesses(sample: LogSample, numeric: list[int]) -> list[PoseColumns]:
    """Where the rotation may be among the columns of numbers, the likeliest first."""
    count = len(numeric)
    guesses = []
    if count in USUAL_ROWS:
        guesses.append(USUAL_ROWS[count].among(numeric))
    if count in (12, 13, 16, 17):
        transform = numeric[1:] if count in (13, 17) else numeric  # The odd one out is the time.
        ends_with_translation = len(transform) == 16 and sample.numbers(transform[12:15]).any()
        order = COLUMN_MAJOR_TRANSFORM if ends_with_translation else ROW_MAJOR_TRANSFORM
        guesses.append(order.among(transform))
    for start in range(count - 3):
        guesses.append(PoseColumns("quaternion", tuple(numeric[start : start + 4])))
    return guesses


def _numbers_fit(sample: LogSample, guess: PoseColumns) -> bool:
    """Whether the numbers have the length of a rotation. All zeros pass, to be refused in plainer words."""
    values = sample.numbers(guess.rotation)
    if not len(values):
        return False
    if guess.kind == "euler" or not values.any():
        return True
    squared_lengths = (values**2).sum(axis=1)
    if guess.kind == "matrix":
        squared_lengths /= 3  # It has three rows of length 1.
    return bool(np.median(np.abs(squared_lengths - 1)) < LENGTH_TOLERANCE)


def _mostly_increases(sample: LogSample, column: int) -> bool:
    """Whether a column grows from nearly every row to the next, as a time does."""
    steps = np.diff(sample.numbers([column])[:, 0])
    return len(steps) > 0 and bool((steps > 0).mean() > 0.8)


def check_guessed_angles(sample: LogSample, guess: PoseColumns) -> None:
    """Refuse a guess of Euler angles if a heading says otherwise, since any three numbers pass for them."""
    if guess.kind != "euler":
        return
    headings = sample.parsed_headings
    time_columns = find_time_columns(headings)
    for column in guess.rotation:
        if column < len(headings) and (column in time_columns or cannot_be_angle(headings, column)):
            raise InputError(
                f"A column of the rotation seems to be missing, since {quoted(sample.title(column))} "
                "is no angle: name them with --columns and --kind."
            )
