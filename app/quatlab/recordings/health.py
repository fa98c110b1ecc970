"""Checking a log for faults such as sign flips, gaps and jumps, and finding the rows that have them."""

from dataclasses import dataclass
from math import radians

import numpy as np
from numpy.typing import NDArray

from quatlab.recordings.log import MIN_GAP_RATIO, Log
from quatlab.rotation import Array, rows

MAX_NORM_ERROR = 1e-3  # Rounding to four decimals cannot explain more.
MIN_JUMP_ANGLE = radians(10)
MIN_JUMP_RATIO = 8  # A jump is also larger than this many median turns from row to row.
FAULT_NAMES = {
    "sign_flips": "sign flips",
    "non_unit": "non-unit values",
    "gaps": "gaps",
    "backwards": "time going backwards",
    "repeats": "repeated time stamps",
    "jumps": "sudden jumps",
}


@dataclass(frozen=True, eq=False)
class Health:
    """What `check_health` found in a log."""

    fault_rows: dict[str, NDArray[np.intp]]  # For each key of FAULT_NAMES, the rows at which it shows.
    max_norm_error: float
    max_speed: float | None  # Radians a second, or None if time never advances.


def step_angles(log: Log, chunk: slice) -> tuple[Array, Array]:
    """From each row of a chunk to the next: the angle, and the dot product, which shows a sign flip."""
    columns = log.wxyz[chunk.start : chunk.stop + 1].T.copy()  # numpy is several times quicker along these.
    columns /= np.sqrt(np.einsum("ij,ij->j", columns, columns))
    earlier = columns[:, :-1]
    later = columns[:, 1:]
    dots = np.einsum("ij,ij->j", earlier, later)
    # The chord keeps its digits for tiny steps, where the dot product has lost them.
    chords = later - np.copysign(1, dots) * earlier
    return 4 * np.arcsin(np.sqrt(np.einsum("ij,ij->j", chords, chords)) / 2), dots


def check_health(log: Log) -> Health:
    """Find every fault in a log. One that lies between two rows is marked at the later."""
    fault_chunks: dict[str, list[NDArray[np.intp]]] = {kind: [np.empty(0, np.intp)] for kind in FAULT_NAMES}
    max_norm_error = 0.0
    for chunk in rows.chunks(len(log)):
        errors = _norm_errors(log, chunk)
        fault_chunks["non_unit"].append(np.flatnonzero(errors > MAX_NORM_ERROR) + chunk.start)
        max_norm_error = max(max_norm_error, float(errors.max()))

    max_speed = None
    for chunk in rows.chunks(len(log) - 1):
        angles, dots = step_angles(log, chunk)
        masks = {"sign_flips": dots < 0, "jumps": _jump_mask(angles)}
        if log.stamps is not None:
            time_steps = np.diff(log.stamps[chunk.start : chunk.stop + 1])
            masks["gaps"] = time_steps > MIN_GAP_RATIO * log.median_step
            masks["backwards"] = time_steps < 0
            masks["repeats"] = time_steps == 0
            masks["jumps"] &= ~masks["gaps"]  # A large turn is to be expected across a gap.
            forward = time_steps > 0
            if forward.any():
                speed = 1e9 * float((angles[forward] / time_steps[forward]).max())
                max_speed = max(max_speed or 0.0, speed)
        for kind, mask in masks.items():
            fault_chunks[kind].append(np.flatnonzero(mask) + chunk.start + 1)

    fault_rows = {kind: np.concatenate(chunks) for kind, chunks in fault_chunks.items()}
    return Health(fault_rows, max_norm_error, max_speed)


def _norm_errors(log: Log, chunk: slice) -> Array:
    """How far each stored quaternion is from unit length, or each stored matrix from a rotation."""
    if log.matrix_errors is not None:
        return log.matrix_errors[chunk]
    return np.abs(rows.lengths(log.wxyz[chunk]) - 1)


def _jump_mask(angles: Array) -> NDArray[np.bool_]:
    """Which steps are large, both in themselves and beside the others."""
    jumps = angles > MIN_JUMP_ANGLE
    if jumps.any():  # The median is slow, and seldom needed.
        jumps &= angles > MIN_JUMP_RATIO * np.median(angles)
    return jumps
