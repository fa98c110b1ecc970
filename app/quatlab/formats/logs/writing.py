"""Writing a log in any form and system, or a comparison's errors: only numbers, under our own headings."""

from pathlib import Path

import numpy as np

from quatlab.formats.atomic import atomic_write
from quatlab.notation.axes import describe_axes
from quatlab.notation.systems import EulerStyle, System
from quatlab.recordings.comparing import Comparison
from quatlab.recordings.log import Log
from quatlab.rotation import Array, rows

TUM_HEADINGS = "# timestamp tx ty tz qx qy qz qw"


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


def save_tum(log: Log, path: Path, system: System, continuous: bool = False) -> list[str]:
    """Write a log as TUM's trajectory: poses, with unit quaternions. Gives notes on what was filled in."""
    notes = []
    axis_map = log.system.map_to(system)
    wxyz = log.row_orientations(slice(None))
    if continuous:
        rows.make_continuous(wxyz)
    stamps = log.stamps
    if stamps is None:
        stamps = np.arange(len(log)) * 10**9
        notes.append("It has no times, which TUM needs, so each row's number was written as its time.")
    positions = np.full((len(log), 3), np.nan) if log.positions is None else log.positions
    if missing_count := int(np.isnan(positions).any(axis=1).sum()):
        notes.append(f"TUM needs a position, so 0 was written in the rows that have none: {missing_count:,}.")
    positions = np.nan_to_num(positions)
    if log.stores_inverse:
        positions = -rows.rotate(wxyz, positions)
        notes.append("TUM holds poses, so the stored inverse was undone.")
    with atomic_write(path) as file:
        if system.axes:  # A reader would otherwise take them for ROS's.
            file.write(f"# axes: {describe_axes(system.axes)}\n".encode())
        file.write(TUM_HEADINGS.encode() + b"\n")
        for chunk in rows.chunks(len(log)):
            xyzw = axis_map.rotations(wxyz[chunk])[:, [1, 2, 3, 0]]
            values = np.hstack([positions[chunk] @ np.array(axis_map.basis), xyzw]) + 0.0
            for stamp, row in zip(stamps[chunk].tolist(), values.tolist(), strict=True):
                file.write(" ".join([timestamp_text(stamp), *map(repr, row)]).encode() + b"\n")
    return notes


def save_errors(comparison: Comparison, path: Path) -> None:
    """Write each pair's time by the first log's clock, or else its row number, and its error in degrees."""
    seconds = comparison.pairs.seconds
    errors = np.degrees(comparison.angles).tolist()
    labels = range(1, len(errors) + 1) if seconds is None else (f"{time:.6f}" for time in seconds.tolist())
    with atomic_write(path) as file:
        file.write(b"row,error_deg\n" if seconds is None else b"time_s,error_deg\n")
        file.writelines(f"{label},{error!r}\n".encode() for label, error in zip(labels, errors, strict=True))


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
