"""NumPy's .npy arrays of quaternions, matrices or poses. An array of objects is never unpickled."""

import warnings
from collections.abc import Collection, Generator
from dataclasses import replace
from math import prod
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from quatlab.errors import InputError
from quatlab.formats.logs.findings import spread_rows
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.reading import list_tracks, load_log_in_steps
from quatlab.formats.logs.track_names import printable_name
from quatlab.formats.progress import part_of_work
from quatlab.formats.text import open_for_reading
from quatlab.formats.track_files.checked_rows import check_row_count, log_from_matrices, shears
from quatlab.formats.track_files.track_set import (
    TrackSet,
    TrackSetLoading,
    is_wanted,
    refuse_column_overrides,
)
from quatlab.recordings.log import Log

MAX_ROWS = 10_000_000
MAX_BODIES = 1000
MAX_COLUMNS = 1000
MATRIX_SHAPES = ((3, 3), (3, 4), (4, 3), (4, 4))
TRIAL_ROWS = 1000  # Of a table, which is refused by these before the rest are copied.
MIN_PERPENDICULAR = 0.05  # The cosine below which two columns count as perpendicular.
MIN_TRANSLATION = 1e-5
FORMAT = "NumPy array"

AnyArray = NDArray[Any]


def read_array(path: Path, wanted: Collection[str], overrides: LogOverrides) -> TrackSetLoading:
    """Read an array whose first axis is time. With several bodies, its second is the body."""
    with open_for_reading(path) as file:
        array, notes = _map_array(file)
        if array.shape in MATRIX_SHAPES and _are_perpendicular(array[None]):
            array = array[None]
            notes.append("It was read as one matrix, and not as rows of quaternions or vectors.")
        if array.ndim == 1 and not array.dtype.names:
            array = array[None]
        bodies = {"rotation": array}
        if array.ndim > 2 and not _is_matrices(array):
            if array.shape[1] > MAX_BODIES or not (array.ndim == 3 or _is_matrices(array[:, 0])):
                raise InputError(
                    f"Its shape is {array.shape}: each row must be a rotation, a pose, "
                    f"or a list of up to {MAX_BODIES:,} of those."
                )
            bodies = {f"body {index}": array[:, index] for index in range(array.shape[1])}
        logs = {}
        for name, body in bodies.items():
            if is_wanted(name, wanted) and body.ndim == 3:
                refuse_column_overrides(overrides)
                logs[name] = _matrix_log(body)
    for name, body in bodies.items():
        if is_wanted(name, wanted) and body.ndim < 3:
            logs[name] = yield from _table_log(body, path.name, overrides)
    return TrackSet(list(bodies), logs, notes=tuple(notes))


def _map_array(file: IO[bytes]) -> tuple[AnyArray, list[str]]:
    """The array, mapped and not read. A cut file gives its whole rows, with a note."""
    try:
        with warnings.catch_warnings(action="ignore"):
            is_version_1 = np.lib.format.read_magic(file)[0] == 1
            read_header = (
                np.lib.format.read_array_header_1_0 if is_version_1 else np.lib.format.read_array_header_2_0
            )
            shape, is_by_columns, dtype = read_header(file)
    except Exception:  # NumPy raises whatever its parser ran into.
        raise InputError("The header of the array is damaged.") from None
    if dtype.hasobject:
        raise InputError(
            "It holds pickled objects, which could run code, so it is not read: save plain numbers."
        )
    kinds = [dtype[name].base.kind for name in dtype.names] if dtype.names else [dtype.kind]
    if not set(kinds) <= set("fiu") or (dtype.names and len(shape) != 1):
        raise InputError("It must hold real numbers, or one record of them for each row.")
    row_bytes = prod(shape[1:]) * dtype.itemsize
    if not shape or min(shape) < 1 or not row_bytes:
        raise InputError(f"Its shape is {shape}, so it has no rows.")
    start = file.tell()
    count = min(shape[0], (file.seek(0, 2) - start) // row_bytes)
    if not count or (count < shape[0] and is_by_columns):
        raise InputError("It is truncated, and none of its rows is whole.")
    check_row_count(count, MAX_ROWS)
    notes = [f"It is truncated: {count:,} of its {shape[0]:,} rows were read."] if count < shape[0] else []
    return np.memmap(file, dtype, "r", start, (count, *shape[1:]), "F" if is_by_columns else "C"), notes


def _is_matrices(array: AnyArray) -> bool:
    """Whether each row is a matrix, and not three or more bodies' quaternions or angles."""
    if array.ndim != 3 or min(array.shape[1:]) < 3:
        return False
    if _are_perpendicular(array):
        return True
    return array.shape[1:] == (4, 4) and bool((spread_rows(array)[:, 3] == (0, 0, 0, 1)).all())


def _are_perpendicular(matrices: AnyArray) -> bool:
    """Whether the top left 3x3 has perpendicular columns in most rows. Empty rows do not count."""
    with np.errstate(all="ignore"):
        errors = shears(np.array(spread_rows(matrices)[:, :3, :3], float))
    return bool(2 * np.sum(errors < MIN_PERPENDICULAR) > np.sum(np.isfinite(errors)))


def _matrix_log(array: AnyArray) -> Log:
    """Matrices are for column vectors, unless their translation is in the last row."""
    shape = array.shape[1:]
    if shape not in MATRIX_SHAPES:
        raise InputError(f"Its matrices are {shape[0]}x{shape[1]}: only 3x3, 3x4, 4x3 and 4x4 are read.")
    with np.errstate(all="ignore"):
        poses = np.array(array, float)
    layout = "column vectors"
    in_last_row = shape[0] == 4 and bool((np.abs(poses[:, 3, :3]) > MIN_TRANSLATION).any())
    if in_last_row or shape == (4, 3):
        if shape == (4, 4) and (np.abs(poses[:, :3, 3]) > MIN_TRANSLATION).any():
            raise InputError(
                "Its matrices are no poses: neither the last row nor the last column is 0, 0, 0, 1."
            )
        poses = poses.transpose(0, 2, 1)
        layout = "row vectors, because its translation is in the last row"
    read_as = f"a {shape[0]}x{shape[1]} matrix in each row, for {layout}"
    return log_from_matrices(Log("", np.empty((0, 4)), format=FORMAT, read_as=read_as), poses)


def _table_log(array: AnyArray, name: str, overrides: LogOverrides) -> Generator[float, None, Log]:
    """Read rows of numbers as the same table in text is, so that its columns are judged in one way."""
    headings = _headings(array)
    if max(len(headings), prod(array.shape[1:])) > MAX_COLUMNS:
        raise InputError(f"{name}: It has more than the limit of {MAX_COLUMNS:,} columns.")
    with TemporaryDirectory(prefix="quatlab-", ignore_cleanup_errors=True) as folder:
        copy = Path(folder, name)
        own_overrides = replace(overrides, track=None, relative_to=None, invert=False)
        with copy.open("w", encoding="utf-8") as file:
            if headings:
                file.write(",".join(headings) + "\n")
            for start in range(0, len(array), TRIAL_ROWS):
                file.writelines(
                    ",".join(map(str, row)) + "\n" for row in _cells(array[start : start + TRIAL_ROWS])
                )
                if not start:
                    file.flush()
                    list_tracks(copy, own_overrides)
                yield start / len(array) / 2
        log = yield from part_of_work(load_log_in_steps(copy, own_overrides), 0.5, 1)
    if len(log.tracks) > 1:  # Its own note would advise --track, which names an array's bodies.
        notes = [note for note in log.notes if "--track" not in note]
        log = replace(
            log, notes=(*notes, f"Of its rotations, “{log.track}” was read; --columns chooses another.")
        )
    return replace(log, format=FORMAT if log.format == "table" else f"{FORMAT}, as {log.format}")


def _headings(array: AnyArray) -> list[str]:
    """The names of a structured array's columns."""
    headings = []
    for name in array.dtype.names or ():
        heading = printable_name(name).replace(",", " ")
        count = min(prod(array.dtype[name].shape), MAX_COLUMNS + 1)
        headings += [f"{heading}[{index}]" for index in range(count)] if count != 1 else [heading]
    return headings


def _cells(array: AnyArray) -> list[list[Any]]:
    """Rows of Python numbers. Integers stay integers, so that a stamp in nanoseconds keeps its digits."""
    if array.dtype.names:
        array = np.hstack([array[name].reshape(len(array), -1).astype(object) for name in array.dtype.names])
    cells: list[list[Any]] = array.tolist()
    return cells
