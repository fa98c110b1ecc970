"""Which columns hold what: from their names, or failing that from their numbers; and the user overrules."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.logs import names as naming
from quatlab.formats.logs import tracks
from quatlab.formats.logs.known import TUM, KnownFormat, recognise
from quatlab.formats.logs.sample import LogSample as LogSample
from quatlab.formats.logs.timestamps import TimeFormat, guess_unit, style_of, ungrouped
from quatlab.formats.logs.tracks import RowFilter, Track
from quatlab.formats.table import number
from quatlab.notation.limits import quoted
from quatlab.notation.reading import bare
from quatlab.notation.systems import DEFAULT_SYSTEM, ROLL_PITCH_YAW, SYSTEMS, EulerStyle, System

COLUMN_COUNTS = {"wxyz": 4, "xyzw": 4, "euler": 3, "rotvec": 3, "axis-angle": 4, "matrix": 9}
# For files with no names, by their count of numbers: the kind, where it begins, and the position.
PLAIN = {
    3: ("euler", 0, ()),
    4: ("quaternion", 0, ()),
    5: ("quaternion", 1, ()),
    7: ("xyzw", 3, (0, 1, 2)),
    8: ("xyzw", 4, (1, 2, 3)),
    9: ("matrix", 0, ()),
    10: ("matrix", 1, ()),
}
SENSOR_SCALES = (1, 100, 1e3, 1e4, 2**14, 2**15, 2**30)  # What a length of 1 is sent as.
STATED_RATE = re.compile(
    r"(?i)(?:update|sampl\w+|frame) ?(?:rate|frequency)\W{1,4}([0-9]{1,6}(?:[.,][0-9]+)?)"
)


@dataclass(frozen=True)
class LogOverrides:
    """Columns go by their names, or by number from 1."""

    system: System | None = None
    kind: str | None = None
    columns: tuple[str, ...] = ()
    time_column: str | None = None  # Or "none".
    time_unit: str | None = None
    angle_unit: str | None = None
    rate: float | None = None
    invert: bool = False
    track: str | None = None  # One of the names that `list_tracks` gives.


@dataclass(frozen=True)
class LogLayout:
    kind: str
    rotation: tuple[int, ...]
    position: tuple[int, ...] = ()
    time_format: TimeFormat = field(default_factory=TimeFormat)
    angle_unit: str = ""  # Empty until the whole log has shown how large its angles get.
    scales: tuple[float, ...] = ()  # From each column's own unit to that one, if they differ.
    style: EulerStyle = ROLL_PITCH_YAW
    known: KnownFormat = field(default_factory=KnownFormat)
    system: System = DEFAULT_SYSTEM
    notes: tuple[str, ...] = ()
    transposed: bool = False  # For a matrix that multiplies row vectors.
    track: str = ""
    tracks: tuple[str, ...] = ()
    row_filter: RowFilter | None = None


def find_layout(sample: LogSample, given: LogOverrides) -> LogLayout:
    if given.columns and given.track is not None:
        raise InputError("--columns and --track both choose the rotation, so give only one of them.")
    names = list(map(naming.meaning, sample.headings))
    named = bool(naming.rotations(names))
    if named and not given.columns:
        rotations = _by_names(sample, names)
        all_tracks = tracks.find_tracks(sample, names, rotations)
        track = tracks.choose_track(all_tracks, given.track)
        layout = _named_layout(sample, track.rotation)
    else:
        layout = _chosen(sample, given) if given.columns else _by_numbers(sample)
        all_tracks = tracks.find_tracks(sample, [], [naming.RotationColumns(layout.kind, layout.rotation)])
        track = tracks.choose_track(all_tracks, given.track)
    layout = replace(layout, track=track.name, tracks=tuple(other.name for other in all_tracks))
    if len(all_tracks) > 1 and given.track is None:
        layout = replace(layout, notes=(tracks.other_tracks_note(all_tracks), *layout.notes))
    if sample.interleaved:
        row_filter = tracks.row_filter(sample, track)
        sample = row_filter.apply(sample)
        layout = replace(layout, row_filter=row_filter)
    if not (given.columns or named):
        _heed_headings(sample, names, layout)
    known = recognise(sample.preamble, sample.headings, layout.kind, len(sample.rows[0]), named)
    if known.pattern and known is not TUM and not (given.columns or named):
        raise InputError(f"It looks like {known.name}, but a column of its rotation is missing.")
    # Whoever names roll, pitch and yaw nearly always has z up.
    system = given.system or known.system or (SYSTEMS["ros"] if layout.kind == "flight" else None)
    layout = replace(layout, known=known, system=system or DEFAULT_SYSTEM)
    layout = _settled_kind(layout, given, system, bool(sample.preamble))
    angle_unit, scales = (given.angle_unit, ()) if given.angle_unit else _stated_units(names, layout)
    clock, notes = _clock(sample, names, layout, given)
    position = layout.position or _named_position(names, track, all_tracks, given)
    return replace(
        layout,
        time_format=clock,
        scales=scales,
        transposed=layout.system.row_vectors
        and not layout.position
        and not any(name.role == "33" and names[layout.rotation[0]].role == "00" for name in names),
        angle_unit=angle_unit or ("rad" if layout.kind == "rotvec" else known.angle_unit),
        position=position if position and len(sample.numbers(position)) else (),
        notes=(*layout.notes, *notes),
    )


def _named_position(
    names: list[naming.Name], track: Track, all_tracks: list[Track], given: LogOverrides
) -> tuple[int, ...]:
    """The position columns to read with a track, going by the headings."""
    first_position = tuple(naming.position(names, track.rotation.columns))
    if all(other.rotation == track.rotation for other in all_tracks):
        return first_position
    if track.position or given.track is not None:
        return track.position
    # With no track chosen, a position that is not clearly another body's will do.
    return () if any(other.position == first_position for other in all_tracks) else first_position


def _stated_units(names: list[naming.Name], layout: LogLayout) -> tuple[str, tuple[float, ...]]:
    """Degrees or radians, and what brings each column to that. One with no unit has its neighbours'."""
    units = [names[column].unit if column < len(names) else "" for column in layout.rotation]
    if not (first := next((unit for unit in units if unit in naming.ANGLE_UNITS), "")):
        return "", ()
    sizes, base = naming.ANGLE_UNITS, first[-3:]
    scales = tuple(sizes.get(unit, sizes[first]) / sizes[base] for unit in units)
    return base, () if set(scales) == {1} else scales


def _chosen(sample: LogSample, given: LogOverrides) -> LogLayout:
    columns = [sample.find_column(name) for name in given.columns]
    kind = given.kind or {3: "euler", 4: "quaternion", 9: "matrix"}.get(len(columns), "quaternion")
    count = COLUMN_COUNTS.get(kind, 4)
    columns = list(range(columns[0], columns[0] + count)) if len(columns) == 1 else columns
    if len(set(columns)) != count or len(columns) != count or max(columns) >= sample.width:
        raise InputError(f"That needs {count} different columns, within the {sample.width} that there are.")
    return LogLayout(kind, tuple(columns))


def _by_names(sample: LogSample, names: list[naming.Name]) -> list[naming.RotationColumns]:
    named = naming.rotations(names)
    if not (filled := [found for found in named if len(sample.numbers(found[1]))]):
        emptiest = min(named[0][1], key=lambda column: len(sample.numbers([column])))
        raise InputError(
            f"No row has a whole rotation: numbers are missing under {quoted(sample.title(emptiest))}."
        )
    likely = sorted(filled, key=lambda found: _doubt(sample, *found))
    if _doubt(sample, *likely[0]) == 2:
        titles = quoted(", ".join(map(sample.title, filled[0][1])))
        raise InputError(
            f"{titles} is far from a unit quaternion: name the rotation with --columns and --kind."
        )
    return [other for other in likely if other.kind == likely[0].kind and _doubt(sample, *other) < 2]


def _named_layout(sample: LogSample, rotation: naming.RotationColumns) -> LogLayout:
    kind, columns, group = rotation
    if kind == "euler" and re.search(r"\b(field|pose)\b.*orientation", group):  # Always a quaternion in ROS.
        raise InputError(f"The quaternion at {quoted(sample.title(columns[0]))} has no column for w.")
    notes = []
    if (kind, group) == ("euler", "r"):
        notes.append("Robots and Vicon give such names to a rotation vector; --kind rotvec reads it so.")
    return LogLayout(kind, tuple(columns), notes=tuple(notes))


def _doubt(sample: LogSample, kind: str, columns: Sequence[int], group: str) -> int:
    """0, 1 or 2. Plain x, y, z and w may be a position and something else, which their length gives away."""
    if kind != "wxyz" or naming.TURNING.search(group):
        return 0
    length = np.median(np.linalg.norm(sample.numbers(columns), axis=1))
    if not length or any(abs(length / scale - 1) < 0.05 for scale in SENSOR_SCALES):
        return 0
    return 1 if length < 3 else 2


def _by_numbers(sample: LogSample) -> LogLayout:
    numeric = [
        column
        for column in range(min(sample.width, 200))
        if len(sample.numbers([column])) > len(sample.rows) / 2
    ]
    count, guesses = len(numeric), []
    if count in PLAIN:
        kind, start, position = PLAIN[count]
        guesses.append(LogLayout(kind, tuple(numeric[start:]), tuple(numeric[n] for n in position)))
    if count in (12, 13, 16, 17):
        cells = numeric[count % 2 :]
        guesses.append(
            LogLayout("matrix", tuple(cells[n] for n in (0, 1, 2, 4, 5, 6, 8, 9, 10)), tuple(cells[3:12:4]))
        )
        if count > 13 and sample.numbers(cells[12:15]).any():  # The translation comes last: it is by columns.
            guesses[-1] = LogLayout(
                "matrix", tuple(cells[n] for n in (0, 4, 8, 1, 5, 9, 2, 6, 10)), tuple(cells[12:15])
            )
    guesses += [LogLayout("quaternion", tuple(numeric[start : start + 4])) for start in range(count - 3)]
    for layout in guesses:
        values = sample.numbers(layout.rotation)
        squares = (values**2).sum(axis=1) / (3 if layout.kind == "matrix" else 1)
        if len(values) and (
            layout.kind == "euler" or np.median(np.abs(squares - 1)) < 0.05 or not values.any()
        ):
            return layout
    steps = np.diff(sample.numbers(numeric[:1])[:, 0]) if numeric else np.empty(0)
    if count == 4 and len(steps) and (steps > 0).mean() > 0.8:
        return LogLayout("euler", tuple(numeric[1:]))
    raise InputError(
        f"No rotation was found among its {count} columns of numbers: name them with --columns and --kind."
    )


def _heed_headings(sample: LogSample, names: list[naming.Name], guess: LogLayout) -> None:
    """Any three numbers pass for Euler angles, unless their headings say that they are something else."""
    for column in guess.rotation if guess.kind == "euler" else ():
        if column < len(names) and (column in naming.times(names) or naming.is_no_angle(names, column)):
            raise InputError(
                f"A column of the rotation seems to be missing, since {quoted(sample.title(column))} "
                "is no angle: name them with --columns and --kind."
            )


def _settled_kind(layout: LogLayout, given: LogOverrides, system: System | None, titled: bool) -> LogLayout:
    """What the names left open: where w stands, and the order of Euler turns."""
    kind, style, notes = layout.kind, system.euler if system else ROLL_PITCH_YAW, []
    if given.kind and not given.columns:
        if COLUMN_COUNTS[given.kind] != len(layout.rotation):
            raise InputError(
                f"{len(layout.rotation)} columns were found, which cannot be {given.kind}: "
                f"name them with --columns."
            )
        return replace(layout, kind=given.kind, rotation=tuple(sorted(layout.rotation)), style=style)
    if kind in ("quaternion", "numbered"):
        kind = "wxyz" if layout.known.w_first or not system else system.components
        if not layout.known.w_first:
            notes.append(
                f"Nothing says where w stands, so {kind} was assumed; "
                f"--kind {bare.OTHER_ORDER[kind]} gives the other."
            )
    elif kind == "xyzw" and not (given.kind or (layout.known is TUM and titled)):
        notes.append("Nothing says where w is, so xyzw was assumed; or give --kind wxyz.")
    elif kind in ("flight", "euler"):
        style = replace(style, written_order=style.flight) if kind == "flight" else style
        kind = "euler"
        if not (system and (given.system or layout.known.angle_unit)):
            notes.append(
                f"The turns were taken as local {'-'.join(style.order)}, with yaw about {style.flight[0]}; "
                f"--from chooses another engine's."
            )
    return replace(layout, kind=kind, style=style, notes=(*layout.notes, *notes))


def _clock(
    sample: LogSample, names: list[naming.Name], layout: LogLayout, given: LogOverrides
) -> tuple[TimeFormat, list[str]]:
    if given.time_column is None:
        column = _time_column(sample, names, {*layout.rotation, *layout.position})
    else:
        column = None if given.time_column.lower() == "none" else sample.find_column(given.time_column)
    if given.rate or column is None:
        return _counted_clock(sample, names, given)

    cells = sample.cells(column)
    if not (style := style_of(cells)):
        raise InputError(f"{quoted(sample.title(column))} holds no times.")
    name, following = (names[n] if n < len(names) else naming.Name("", "", "") for n in (column, column + 1))
    split = name.unit == "s" and following.unit in ("ns", "us") and following.group.endswith("sec")
    nanos, nanos_unit = (column + 1, naming.TIME_UNITS[following.unit]) if split else (None, 1)
    # In 1,000 beside 0.5, the comma marks thousands.
    marks = set("".join(cell for n in layout.rotation for cell in sample.cells(n))) & set(".,")
    grouped = (
        len(marks) == 1 and not marks & set("".join(cells)) and all(ungrouped(c).isdecimal() for c in cells)
    )
    style = "whole" if grouped else style
    stated_unit = given.time_unit or (name.unit if name.unit in naming.TIME_UNITS else layout.known.time_unit)
    if stated_unit or style == "date":
        unit = naming.TIME_UNITS[stated_unit or "s"]
        return TimeFormat(column, style, unit, nanos, nanos_unit, grouped=grouped), []
    if long_unit := naming.long_time_unit(sample.title(column)):
        return TimeFormat(column, style, long_unit, grouped=grouped), []
    values = sample.numbers([column])[:, 0]
    if grouped:
        values = np.array([float(ungrouped(cell)) for cell in cells])
    unit, words = guess_unit(values, "sample time fine" in name.group)
    note = f"Time was taken to be in {words}, going by its size; --time-unit overrules that."
    return TimeFormat(column, style, unit, grouped=grouped), [note]


def _time_column(sample: LogSample, names: list[naming.Name], taken: set[int]) -> int | None:
    """One that never changes comes last, unless it is the whole seconds of a stamp."""
    columns = [
        n for n in (naming.times(names) if names else [0]) if n not in taken and style_of(sample.cells(n))
    ]
    moving = [n for n in columns if not names or names[n].unit == "s" or len(set(sample.cells(n))) > 1]
    return next(iter(moving or columns), None)


def _counted_clock(
    sample: LogSample, names: list[naming.Name], given: LogOverrides
) -> tuple[TimeFormat, list[str]]:
    stated = STATED_RATE.search(sample.preamble)
    if not (rate := given.rate or (stated and number(stated[1]))):
        unread = [n for n in naming.times(names) if sample.cells(n) and given.time_column is None]
        return TimeFormat(), [
            f"It has no time, because {quoted(sample.title(n))} holds {quoted(sample.cells(n)[0])}, "
            "which is no plain number or date."
            for n in unread[:1]
        ]
    counters = (
        n
        for n, name in enumerate(names)
        if naming.COUNTER.search(name.group) and style_of(sample.cells(n)) == "whole"
    )
    counter = next(counters, None)
    source = quoted(sample.title(counter)) if counter is not None else "the row's number"
    return TimeFormat(counter, "whole", rate=rate), [f"Time comes from {source}, at {rate:g} a second."]
