"""What is wrong with a log, and where."""

from dataclasses import dataclass
from math import radians

import numpy as np
from numpy.typing import NDArray

from quatlab.recordings.log import Log
from quatlab.rotation import Array, rows

NOT_UNIT = 1e-3  # Beyond what four decimals can explain.
GAP = 5  # Usual steps.
JUMP, JUMP_RATIO = radians(10), 8  # A jump is larger than the first, and that many times the usual step.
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
    fault_rows: dict[str, NDArray[np.intp]]  # For each kind, the rows at which it shows.
    max_norm_error: float
    max_speed: float | None  # Radians a second.


def step_angles(log: Log, part: slice) -> tuple[Array, Array]:
    """From each row of the part to the next: the angle, and the dot product that shows a sign flip."""
    unit = rows.normalized(log.wxyz[part.start : part.stop + 1])
    dots = np.einsum("ij,ij->i", unit[:-1], unit[1:])
    # The chord keeps its digits for tiny steps, where the dot product has lost them.
    chords = rows.lengths(unit[1:] - np.copysign(1, dots)[:, None] * unit[:-1])
    return 4 * np.arcsin(chords / 2), dots


def check_health(log: Log) -> Health:
    found: dict[str, list[NDArray[np.intp]]] = {kind: [np.empty(0, np.intp)] for kind in FAULT_NAMES}
    worst, fastest = 0.0, None
    for part in rows.chunks(len(log)):
        errors = (
            np.abs(rows.lengths(log.wxyz[part]) - 1) if log.matrix_errors is None else log.matrix_errors[part]
        )
        found["non_unit"].append(np.flatnonzero(errors > NOT_UNIT) + part.start)
        worst = max(worst, float(errors.max()))
    for part in rows.chunks(len(log) - 1):
        angles, dots = step_angles(log, part)
        jumps = angles > JUMP
        marks = {
            "sign_flips": dots < 0,
            "jumps": jumps & (angles > JUMP_RATIO * np.median(angles)) if jumps.any() else jumps,
        }
        if log.stamps is not None:
            steps = np.diff(log.stamps[part.start : part.stop + 1])
            marks |= {"gaps": steps > GAP * log.median_step, "backwards": steps < 0, "repeats": steps == 0}
            marks["jumps"] &= ~marks["gaps"]
            if (forward := steps > 0).any():
                fastest = max(fastest or 0.0, 1e9 * float((angles[forward] / steps[forward]).max()))
        for kind, where in marks.items():
            found[kind].append(np.flatnonzero(where) + part.start + 1)
    return Health({kind: np.concatenate(parts) for kind, parts in found.items()}, worst, fastest)
