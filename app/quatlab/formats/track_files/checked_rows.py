"""Making a Log from arrays. Rows that hold no rotation are left out, and a note says so."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from quatlab.errors import InputError
from quatlab.formats.logs.building import MAX_MATRIX_ERROR, MAX_POSITION
from quatlab.recordings.log import MAX_SECONDS, Log, Stamps
from quatlab.rotation import Array, rows

MAX_ROWS = 50_000_000
LENGTH_RANGE = (1e-100, 1e100)  # Of a quaternion. Outside it, squares overflow.
MAX_MATRIX_ENTRY = 1e30
MIN_DETERMINANT = 1e-9  # Of a matrix whose largest entry is 1.


def check_row_count(count: int, limit: int = MAX_ROWS) -> None:
    if count > limit:
        raise InputError(f"It has more than the limit of {limit:,} rows.")


def stamps_from_seconds(seconds: Array) -> Stamps:
    """Times as whole nanoseconds. Refuses any that is not finite, or is too large."""
    bad_rows = np.flatnonzero(~(np.abs(seconds) < MAX_SECONDS))
    if len(bad_rows):
        raise InputError(
            f"The time of row {bad_rows[0] + 1} is not a number within ±{MAX_SECONDS:g} seconds."
        )
    stamps: Stamps = np.round(np.asarray(seconds, float) * 1e9).astype(np.int64)
    return stamps


def checked_log(log: Log) -> Log:
    """The log without its rows that are zero or not finite. Raises InputError if that is all of them."""
    with np.errstate(all="ignore"):
        lengths = rows.lengths(log.wxyz)
    is_good = (lengths > LENGTH_RANGE[0]) & (lengths < LENGTH_RANGE[1])
    return _with_good_rows(log, is_good, "a quaternion that is zero or not a number")


def log_from_matrices(template: Log, poses: Array) -> Log:
    """A log of 3x3, 3x4 or 4x4 matrices. The template has its description and stamps."""
    matrices = poses[:, :3, :3]
    with np.errstate(all="ignore"):
        sizes = np.abs(matrices).max(axis=(1, 2), keepdims=True)
        is_good = (np.linalg.det(matrices / sizes) > MIN_DETERMINANT) & (sizes.ravel() < MAX_MATRIX_ENTRY)
    wxyz = np.zeros((len(poses), 4))
    errors = np.zeros(len(poses))
    for chunk in rows.chunks(len(poses)):
        usable = np.where(is_good[chunk, None, None], matrices[chunk], np.eye(3))
        wxyz[chunk] = rows.from_matrices(usable)
        errors[chunk] = np.abs(usable - rows.as_matrices(wxyz[chunk])).max(axis=(1, 2))
    positions = poses[:, :3, 3] if poses.shape[2] == 4 else None
    log = replace(template, wxyz=wxyz, positions=positions, matrix_errors=errors, matrices=matrices)
    log = _with_good_rows(log, is_good, "a matrix that mirrors, is singular or is not a number")
    rows.make_continuous(log.wxyz)  # A matrix has no sign of its own to keep.
    if np.median(errors[is_good]) <= MAX_MATRIX_ERROR:
        return log
    if np.median(shears(matrices[is_good] / sizes[is_good])) > MAX_MATRIX_ERROR:
        raise InputError("Its matrices are far from rotations in most rows, so it holds no orientation.")
    return replace(log, notes=(*log.notes, "Its matrices also scale; only their rotations were read."))


def shears(matrices: Array) -> Array:
    """How far from perpendicular the columns of each 3x3 matrix are, as a cosine."""
    columns = matrices / np.linalg.norm(matrices, axis=1, keepdims=True)
    cosines: Array = np.abs(columns.transpose(0, 2, 1) @ columns - np.eye(3)).max(axis=(1, 2))
    return cosines


def _with_good_rows(log: Log, is_good: NDArray[np.bool_], fault: str) -> Log:
    if not is_good.any():
        subject = f"Every row of “{log.track}”" if log.track else "Every row"
        raise InputError(f"{subject} holds {fault}, so it has no orientation.")
    if log.positions is not None:
        log = replace(log, positions=np.where(np.abs(log.positions) < MAX_POSITION, log.positions, np.nan))
    if is_good.all():
        return log
    bad_rows = np.flatnonzero(~is_good)
    note = f"Rows skipped for {fault}: {len(bad_rows):,}, from row {bad_rows[0] + 1:,}."
    kept = log.with_rows(np.flatnonzero(is_good))
    return replace(kept, notes=(*log.notes, note), skipped_count=log.skipped_count + len(bad_rows))
