"""`read_log()` and `compare()`: logs of orientations for a Python program."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from quatlab.rotation import Array, rows
from quatlab.rotation_arguments import as_wxyz, unit_rows

if TYPE_CHECKING:
    from quatlab.recordings.log import Log


@dataclass(frozen=True, eq=False)
class LogData:
    """One track of a log, as arrays with a row for each sample."""

    seconds: Array | None
    xyzw: Array
    positions: Array | None
    system: str
    notes: tuple[str, ...]
    axes_source: str = "assumed"
    stores_inverse: bool = False
    track: str = ""
    tracks: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class ComparisonData:
    """How two logs differ, with the first ≈ world * second * body."""

    pairs: int
    rmse_deg: float
    mean_deg: float
    median_deg: float
    max_deg: float
    offset_s: float
    body_xyzw: Array
    world_xyzw: Array
    seconds: Array | None
    errors_deg: Array
    pairing: str
    notes: tuple[str, ...]


def read_log(
    path: str | os.PathLike[str], track: str | None = None, relative_to: str | None = None
) -> LogData:
    """Read a log as `quatlab log` does. Raises ValueError, with one sentence, if it cannot be read."""
    from quatlab.formats.logs.overrides import LogOverrides
    from quatlab.loaders.loader import LoadOptions
    from quatlab.loaders.registry import load_as

    file, rival = load_as(Path(path), "log", LoadOptions(LogOverrides(track=track, relative_to=relative_to)))
    log: Log = file.value
    notes = list(log.notes_and_skipped_lines)
    if rival:
        notes.append(f"It was read as a log, but could also be {rival.description}.")
    return LogData(
        seconds=None if log.stamps is None else log.stamps / 1e9,
        xyzw=rows.normalized(log.wxyz)[:, [1, 2, 3, 0]],
        positions=log.positions,
        system=log.system.name,
        notes=tuple(notes),
        axes_source=log.axes_source,
        stores_inverse=log.stores_inverse,
        track=log.track,
        tracks=log.tracks,
    )


def compare(log: object, other: object, fit: str = "none", sync: bool = False) -> ComparisonData:
    """Compare two logs as `quatlab compare` does. Rotations that are not from `read_log` pair in order."""
    from quatlab.recordings import comparing
    from quatlab.recordings.fitting import FITS

    if fit not in FITS:
        raise ValueError(f"fit must be one of {', '.join(FITS)}, not {fit!r}.")
    first = _as_log(log, "the first log", other)
    second = _as_log(other, "the second log", log)
    comparison = comparing.compare(first, second, fit, sync)
    warning = comparing.axes_warning(first, second)
    return ComparisonData(
        len(comparison.angles),
        *comparison.figures,
        offset_s=comparison.pairs.offset,
        body_xyzw=np.array(comparison.body.xyzw),
        world_xyzw=np.array(comparison.world.xyzw),
        seconds=comparison.pairs.seconds,
        errors_deg=np.degrees(comparison.angles),
        pairing=comparison.pairs.method,
        notes=(warning, *comparison.notes) if warning else comparison.notes,
    )


def _as_log(value: object, name: str, counterpart: object) -> "Log":
    """One of compare()'s arguments. Bare rotations are taken to be on the other argument's axes."""
    from quatlab.notation.systems import DEFAULT_SYSTEM, find_system
    from quatlab.recordings.log import MAX_SECONDS, Log

    if isinstance(value, str | os.PathLike):
        raise ValueError("compare() takes logs, not their paths: call read_log() first.")
    wxyz = as_wxyz(value)
    if not (len(wxyz) and np.isfinite(wxyz).all() and wxyz.any(axis=1).all()):
        raise ValueError(f"In {name}, there must be at least one row, and each must be a rotation.")
    if not isinstance(value, LogData):
        system = find_system(counterpart.system) if isinstance(counterpart, LogData) else DEFAULT_SYSTEM
        return Log(name, unit_rows(wxyz), system=system)
    stamps = None
    if value.seconds is not None:
        seconds = np.asarray(value.seconds, float)
        if seconds.shape != (len(wxyz),) or not (np.abs(seconds) < MAX_SECONDS).all():
            raise ValueError(f"In {name}, each row needs one time, within ±{MAX_SECONDS:g} seconds.")
        stamps = np.round(seconds * 1e9).astype(np.int64)
    return Log(
        name,
        unit_rows(wxyz),
        stamps,
        system=find_system(value.system),
        axes_source="assumed" if value.axes_source == "assumed" else "stated",
    )
