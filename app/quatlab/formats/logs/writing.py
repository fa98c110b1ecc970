"""Writing a log as plain CSV, in any form and system. It holds only numbers, under headings of our own."""

from pathlib import Path

import numpy as np

from quatlab.formats.atomic import atomic_write
from quatlab.notation.systems import EulerStyle, System
from quatlab.recordings.log import Log
from quatlab.rotation import Array, rows


def timestamp_text(stamp: int) -> str:
    """Nanoseconds as seconds, with all nine decimals."""
    sign = "-" if stamp < 0 else ""
    seconds, nanoseconds = divmod(abs(stamp), 10**9)
    return f"{sign}{seconds}.{nanoseconds:09}"


def save_log(
    log: Log, path: Path, form: str, system: System, continuous: bool = False, repair: bool = False
) -> None:
    """Write a log in one of notation's forms, on the axes of `system`.

    `continuous` removes sign flips. `repair` writes unit quaternions, or the nearest true rotation matrices.
    """
    axis_map = log.system.map_to(system)
    basis_change = np.transpose(axis_map.basis)
    all_wxyz = log.wxyz
    if continuous:
        all_wxyz = all_wxyz.copy()
        rows.make_continuous(all_wxyz)
    headings = _rotation_headings(form, system)
    if log.stamps is not None:
        headings.insert(0, "time_s")
    if log.positions is not None:
        headings += ["pos_x", "pos_y", "pos_z"]

    with atomic_write(path) as file:
        file.write(",".join(headings).encode() + b"\n")
        for chunk in rows.chunks(len(log)):
            wxyz = rows.normalized(all_wxyz[chunk]) if repair else all_wxyz[chunk]
            stored_matrices = None
            if log.matrices is not None and not repair:
                stored_matrices = basis_change @ log.matrices[chunk] @ basis_change.T
            values = _rotation_values(form, axis_map.rotations(wxyz), stored_matrices, system)
            if log.positions is not None:
                values = np.hstack([values, log.positions[chunk] @ basis_change.T])
            values = values + 0.0  # Adding zero turns -0.0 into 0.0.
            lines = [",".join(map(repr, row)) for row in values.tolist()]
            if log.stamps is not None:
                stamps = log.stamps[chunk].tolist()
                lines = [f"{timestamp_text(stamp)},{line}" for stamp, line in zip(stamps, lines, strict=True)]
            file.write("\n".join(lines).encode() + b"\n")


def _rotation_headings(form: str, system: System) -> list[str]:
    """The headings of a rotation's columns, in the order of `_rotation_values`."""
    if form == "matrix":
        return [f"m{row}{column}" for row in range(3) for column in range(3)]
    if form == "gl":
        return [f"m{row}{column}" for column in range(4) for row in range(4)]
    if form == "axis-angle":
        return ["axis_x", "axis_y", "axis_z", "angle_deg"]
    if form == "rotvec":
        return [f"rotvec_{axis}_rad" for axis in "xyz"]
    if form == "euler":
        style = system.euler
        unit = "deg" if style.degrees else "rad"
        return [f"{style.name(axis)}_{unit}" for axis in style.written_order]
    return [f"q{letter}" for letter in form]


def _rotation_values(form: str, wxyz: Array, stored_matrices: Array | None, system: System) -> Array:
    """A row of numbers for each rotation. Stored matrices are written as they are, errors and all."""
    if form in ("wxyz", "xyzw"):
        return wxyz[:, ["wxyz".index(letter) for letter in form]]
    unit_wxyz = rows.normalized(wxyz)
    if form == "euler":
        return _euler_values(unit_wxyz, system.euler)
    if form == "rotvec":
        return rows.as_rotvecs(unit_wxyz)
    if form == "axis-angle":
        return _axis_angle_values(unit_wxyz)
    matrices = rows.as_matrices(unit_wxyz) if stored_matrices is None else stored_matrices
    if form == "matrix":
        if system.row_vectors:
            matrices = matrices.transpose(0, 2, 1)
        return matrices.reshape(-1, 9)
    gl_matrices = np.pad(matrices, ((0, 0), (0, 1), (0, 1)))
    gl_matrices[:, 3, 3] = 1
    return gl_matrices.transpose(0, 2, 1).reshape(-1, 16)


def _euler_values(unit_wxyz: Array, style: EulerStyle) -> Array:
    """Euler angles in the order, the signs and the unit that a system writes them in."""
    columns = [style.order.index(axis) for axis in style.written_order]
    signs = [style.sign(axis) for axis in style.written_order]
    angles = rows.as_euler(style.order, unit_wxyz)[:, columns] * signs
    return np.degrees(angles) if style.degrees else angles


def _axis_angle_values(unit_wxyz: Array) -> Array:
    """Unit axes, and angles in degrees. The identity is given the x axis."""
    rotvecs = rows.as_rotvecs(unit_wxyz)
    angles = rows.lengths(rotvecs)[:, None]
    divisors = np.where(angles > 0, angles, 1)
    axes = np.where(angles > 0, rotvecs / divisors, (1, 0, 0))
    return np.hstack([axes, np.degrees(angles)])
