"""A log as plain CSV, in any form and system. It holds only numbers, under headings of our own."""

from pathlib import Path

import numpy as np

from quatlab.formats.atomic import atomic_write
from quatlab.notation.systems import System
from quatlab.recordings.log import Log
from quatlab.rotation import Array, rows


def headings(form: str, system: System) -> list[str]:
    style = system.euler
    return {
        "matrix": [f"m{row}{column}" for row in range(3) for column in range(3)],
        "gl": [f"m{row}{column}" for column in range(4) for row in range(4)],
        "axis-angle": ["axis_x", "axis_y", "axis_z", "angle_deg"],
        "rotvec": [f"rotvec_{axis}_rad" for axis in "xyz"],
        "euler": [f"{style.name(axis)}_{'deg' if style.degrees else 'rad'}" for axis in style.written_order],
    }.get(form) or [f"q{letter}" for letter in form]


def timestamp_text(stamp: int) -> str:
    return f"{'-' * (stamp < 0)}{abs(stamp) // 10**9}.{abs(stamp) % 10**9:09}"


def _values(form: str, wxyz: Array, matrices: Array | None, system: System) -> Array:
    if form in ("wxyz", "xyzw"):
        return wxyz[:, ["wxyz".index(letter) for letter in form]]
    unit, style = rows.normalized(wxyz), system.euler
    if form == "euler":
        angles = rows.as_euler(style.order, unit)[
            :, list(map(style.order.index, style.written_order))
        ] * list(map(style.sign, style.written_order))
        return np.degrees(angles) if style.degrees else angles
    if form in ("rotvec", "axis-angle"):
        vectors = rows.as_rotvecs(unit)
        angles = rows.lengths(vectors)[:, None]
        axes = np.where(angles > 0, vectors / np.where(angles > 0, angles, 1), (1, 0, 0))
        return vectors if form == "rotvec" else np.hstack([axes, np.degrees(angles)])
    grids = rows.as_matrices(unit) if matrices is None else matrices
    if form == "matrix":
        return (grids.transpose(0, 2, 1) if system.row_vectors else grids).reshape(-1, 9)
    padded = np.pad(grids, ((0, 0), (0, 1), (0, 1)))
    padded[:, 3, 3] = 1
    return padded.transpose(0, 2, 1).reshape(-1, 16)


def save_log(
    log: Log, path: Path, form: str, system: System, continuous: bool = False, repair: bool = False
) -> None:
    axes, wxyz = log.system.map_to(system), log.wxyz.copy() if continuous else log.wxyz
    change = np.transpose(axes.basis)
    if continuous:
        rows.make_continuous(wxyz)
    names = [
        *["time_s"] * (log.stamps is not None),
        *headings(form, system),
        *["pos_x", "pos_y", "pos_z"] * (log.positions is not None),
    ]
    with atomic_write(path) as file:
        file.write(",".join(names).encode() + b"\n")
        for part in rows.chunks(len(log)):
            mapped = axes.rotations(rows.normalized(wxyz[part]) if repair else wxyz[part])
            kept = None if repair or log.matrices is None else change @ log.matrices[part] @ change.T
            table = _values(form, mapped, kept, system)
            table = table if log.positions is None else np.hstack([table, log.positions[part] @ change.T])
            lines = [",".join(map(repr, row)) for row in (table + 0.0).tolist()]
            if log.stamps is not None:
                lines = [
                    f"{timestamp_text(stamp)},{line}"
                    for stamp, line in zip(log.stamps[part].tolist(), lines, strict=True)
                ]
            file.write("\n".join(lines).encode() + b"\n")
