"""Detecting a log's layout: which columns hold what, in which conventions. The user can override it."""

from collections.abc import Sequence
from dataclasses import replace

from quatlab.errors import InputError
from quatlab.formats.logs import conventions, guessing, rotation_detection, time_detection
from quatlab.formats.logs.agreement import Agreement, find_agreement
from quatlab.formats.logs.android import with_android
from quatlab.formats.logs.headings import RotationColumns, find_position, find_rotations
from quatlab.formats.logs.known import (
    ANDROID,
    FORMATS_BY_SHAPE,
    QUALISYS,
    TUM,
    KnownFormat,
    recognise_format,
)
from quatlab.formats.logs.layout_types import LogLayout
from quatlab.formats.logs.other_sensors import other_columns, raw_sensors
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.rotation_detection import COLUMN_COUNTS
from quatlab.formats.logs.row_widths import check_row_width
from quatlab.formats.logs.sample import LogSample
from quatlab.formats.logs.statements import read_statements
from quatlab.formats.logs.track_names import is_same_name, other_tracks_note
from quatlab.formats.logs.tracks import (
    Track,
    body_of,
    choose_track,
    find_tracks,
    row_filter_for,
)
from quatlab.notation.limits import quoted

__all__ = ["LogLayout", "LogOverrides", "find_layout", "find_sampled_layout", "may_name_late_frame"]


def find_layout(sample: LogSample, overrides: LogOverrides) -> LogLayout:
    """Work out a log's layout from its first rows. Raises InputError if no rotation can be found."""
    if overrides.columns and overrides.track is not None:
        raise InputError("--columns and --track both choose the rotation, so give only one of them.")
    width_notes = check_row_width(sample, is_trusted=bool(overrides.columns))
    known_format = recognise_format(sample)
    named_rotations = find_rotations(sample.parsed_headings)
    if known_format.quaternion_at in sample.headings and known_format.quaternion_at:
        first = sample.headings.index(known_format.quaternion_at)
        named_rotations = [RotationColumns("numbered", tuple(range(first, first + 4)))]
    if known_format.holds_instead and not overrides.columns:
        raise InputError(f"It holds {known_format.name}'s {known_format.holds_instead}, and no orientation.")

    # A position that was found by its numbers comes with its rotation. Any other is found last.
    guessed_position: tuple[int, ...] = ()
    if overrides.columns:
        chosen = rotation_detection.chosen_columns(sample, overrides.columns, overrides.kind)
        tracks = find_tracks(sample, [chosen], [])
    elif named_rotations:
        usable = rotation_detection.usable_rotations(sample, named_rotations, bool(overrides.kind))
        tracks = find_tracks(sample, usable, named_rotations)
    else:
        if known_format.pattern and known_format not in (TUM, ANDROID) and not raw_sensors(sample):
            raise InputError(f"It looks like {known_format.name}, but a column of its rotation is missing.")
        guess = guessing.guess_columns(sample)
        tracks = find_tracks(sample, [RotationColumns(guess.kind, guess.rotation)], [])
        guessed_position = guess.position
    track = choose_track(tracks, overrides.track)
    layout = _track_layout(sample, track, tracks, overrides)
    if layout.row_filter:
        sample = layout.row_filter.apply(sample)

    is_guess = not (overrides.columns or named_rotations)
    if not (named_rotations or known_format.pattern):
        known_format = FORMATS_BY_SHAPE.get((layout.kind, len(sample.rows[0])), known_format)
    position = guessed_position or _named_position(sample, track, tracks, overrides)
    if position and not len(sample.numbers(position)):
        position = ()
    layout = replace(layout, known_format=known_format, is_guess=is_guess, position=position)

    twins = _twins(layout, sample, named_rotations)
    layout = _with_conventions(layout, sample, overrides, twins)
    layout = conventions.with_angle_unit(layout, sample, overrides)
    layout = _with_time(layout, sample, overrides)
    layout = replace(layout, residual=_residual_column(known_format, sample, layout.rotation))
    return layout.with_notes(*_doubts(layout, sample, overrides), *sample.notes, *width_notes)


def may_name_late_frame(sample: LogSample, overrides: LogOverrides) -> bool:
    """Whether the chosen track is not in the sample, but could be a ROS child frame that appears later."""
    if overrides.track is None:
        return False
    try:
        layout = find_layout(sample, replace(overrides, track=None))
    except InputError:
        return False
    if layout.row_filter is None or layout.row_filter.child_frame_column is None:
        return False
    return not any(is_same_name(name, overrides.track) for name in layout.tracks)


def find_sampled_layout(sample: LogSample, overrides: LogOverrides) -> LogLayout:
    """As `find_layout`, but the first ROS frame stands in for a later one: they have the same columns."""
    if may_name_late_frame(sample, overrides):
        overrides = replace(overrides, track=None)
    return find_layout(sample, overrides)


def _track_layout(sample: LogSample, track: Track, tracks: list[Track], overrides: LogOverrides) -> LogLayout:
    """The start of a layout: the columns and rows of one track."""
    rotation = track.rotation
    notes = []
    if len(tracks) > 1 and overrides.track is None:
        notes.append(other_tracks_note([track.name for track in tracks]))
    if not overrides.columns:
        rotation_detection.check_rotation(sample, rotation)
        notes += rotation_detection.stitching_notes(sample, rotation)
    if rotation.kind == "euler" and rotation.stem == "r" and not overrides.kind:
        notes.append("Robots and Vicon give such names to a rotation vector; --kind rotvec reads it so.")
    return LogLayout(
        rotation.kind,
        rotation.columns,
        notes=tuple(notes),
        track=track.name,
        tracks=tuple(other.name for other in tracks),
        row_filter=row_filter_for(sample, track),
    )


def _twins(layout: LogLayout, sample: LogSample, named: Sequence[RotationColumns]) -> list[RotationColumns]:
    """The columns that may hold a layout's rotation a second time, in another form."""
    if not layout.is_guess:
        return [
            other
            for other in named
            if len(other.columns) != len(layout.rotation) and other.kind != "axis-angle"
        ]
    if layout.kind == "euler":
        return []
    numeric = sorted(set(guessing.numeric_columns(sample)) - other_columns(sample))
    following = [column for column in numeric if column > max(layout.rotation)][:3]
    preceding = [column for column in numeric if column < min(layout.rotation)][-3:]
    triples = [
        tuple(run) for run in (following, preceding) if len(run) == 3 and tuple(run) != layout.position
    ]
    return [RotationColumns("yaw-pitch-roll", order) for run in triples for order in (run[::-1], run)]


def _with_conventions(
    layout: LogLayout, sample: LogSample, overrides: LogOverrides, twins: Sequence[RotationColumns]
) -> LogLayout:
    """Decide what the headings left open: the system, and the order of components, elements or turns."""
    if overrides.kind and not overrides.columns:
        layout = _with_kind(layout, overrides.kind)
    if not overrides.kind:
        layout = with_android(layout, sample)
    layout = conventions.with_named_angles(layout, sample)
    layout = conventions.with_axes(layout, sample, overrides)
    if overrides.kind and overrides.kind not in ("euler", "matrix"):
        return layout

    has_axes = layout.axes_source != "assumed" or layout.known_format.system is not None
    usual_style = layout.euler_style
    if layout.kind == "euler":
        usual_style = replace(usual_style, written_order="xyz")
    agreement = find_agreement(sample, RotationColumns(layout.kind, layout.rotation), twins, usual_style)
    twin_style = agreement.twin_reading.style if agreement else None
    if (
        agreement
        and agreement.twin.kind == "yaw-pitch-roll"
        and twin_style
        and not (has_axes or layout.is_guess)
    ):
        layout = conventions.with_yaw_axis(layout, twin_style.yaw_pitch_roll_axes[0])
    layout = layout.with_notes(*_disagreement_notes(layout, sample, twins, agreement))

    if layout.kind in ("quaternion", "numbered", "xyzw"):
        return conventions.with_quaternion_order(layout, sample, overrides, agreement)
    if layout.kind in ("yaw-pitch-roll", "euler"):
        return conventions.with_euler_order(layout, sample, overrides, agreement)
    if layout.kind == "matrix":
        return conventions.with_matrix_layout(layout, sample, agreement)
    return layout


def _with_kind(layout: LogLayout, kind: str) -> LogLayout:
    """Read the detected columns, from left to right, as the kind that the user chose."""
    if COLUMN_COUNTS[kind] != len(layout.rotation):
        raise InputError(
            f"{len(layout.rotation)} columns were found, which cannot be {kind}: name them with --columns."
        )
    if kind == layout.kind in ("matrix", "rotvec") or (kind, layout.kind) == ("euler", "yaw-pitch-roll"):
        return layout  # Their headings or their numbers have already put them in order.
    return replace(layout, kind=kind, rotation=tuple(sorted(layout.rotation)))


def _disagreement_notes(
    layout: LogLayout, sample: LogSample, twins: Sequence[RotationColumns], agreement: Agreement | None
) -> list[str]:
    """A warning if a log of unknown origin holds one body's rotation twice, and the two differ."""
    if agreement and agreement.is_only and agreement.reading.name == "inverse":
        titles = conventions.twin_titles(sample, agreement)
        return [
            f"Its quaternion is the inverse of {titles}, and was taken as the pose; --invert overrules that."
        ]
    if agreement or layout.is_guess or layout.known_format.pattern or len(twins) != 1:
        return []
    twin = twins[0]
    is_same_body = body_of(twin.stem) in ("", body_of(sample.heading(layout.rotation[0]).stem))
    if not is_same_body or not sample.numbers([*twin.columns]).any():
        return []
    titles = quoted(", ".join(map(sample.title, sorted(twin.columns))))
    return [
        f"It also has {titles}, which in no usual order is the rotation that was read; --columns reads that."
    ]


def _doubts(layout: LogLayout, sample: LogSample, overrides: LogOverrides) -> list[str]:
    """Notes on a guess that little bears out, and on words that may mean an inverse."""
    notes = []
    columns = f"columns {min(layout.rotation) + 1} to {max(layout.rotation) + 1}"
    if layout.is_guess and not overrides.kind:
        if layout.kind == "euler":
            if not (
                conventions.angle_names(sample, layout.rotation)
                or layout.angle_unit
                or sample.stated.turn_order
            ):
                notes.append(
                    f"Nothing says that {columns} are angles: any three numbers would pass for them."
                )
        elif (
            layout.kind in ("wxyz", "xyzw")
            and not layout.position
            and len(guessing.numeric_columns(sample)) > 5
        ):
            notes.append(f"No heading names a rotation, so {columns} were taken for their length of 1.")
    in_heading = read_statements([sample.title(layout.rotation[0])])
    inverse_words = sample.stated.inverse_words or in_heading.inverse_words
    if inverse_words and not (overrides.invert or layout.known_format.stores_inverse):
        notes.append(
            f"It says {quoted(inverse_words)}, which may mean the inverse of the pose, "
            "but it was read as the pose; --invert overrules that."
        )
    return notes


def _residual_column(known_format: KnownFormat, sample: LogSample, rotation: Sequence[int]) -> int | None:
    """The column just before a Qualisys matrix, which is -1 where the body was lost."""
    column = min(rotation) - 1
    return column if known_format is QUALISYS and sample.heading(column).stem == "residual" else None


def _with_time(layout: LogLayout, sample: LogSample, overrides: LogOverrides) -> LogLayout:
    """Take time from the user's rate, or else a time column, or else a rate in the log's titles."""
    if overrides.time_column is None:
        column = time_detection.find_time_column(sample, {*layout.rotation, *layout.position})
    elif overrides.time_column.lower() == "none":
        column = None
    else:
        column = sample.find_column(overrides.time_column)

    if column is not None and not overrides.rate:
        time_format, notes = time_detection.time_from_column(
            sample,
            column,
            layout.rotation,
            unit_override=overrides.time_unit or "",
            default_unit=sample.stated.time_unit or layout.known_format.time_unit,
        )
    elif rate := overrides.rate or sample.stated.rate:
        time_format, notes = time_detection.time_from_rate(sample, rate)
    else:
        time_format = layout.time_format
        notes = time_detection.unreadable_time_notes(sample) if overrides.time_column is None else []
    return replace(layout, time_format=time_format).with_notes(*notes)


def _named_position(
    sample: LogSample, track: Track, tracks: list[Track], overrides: LogOverrides
) -> tuple[int, ...]:
    """The position columns to read with a track, going by the headings."""
    first_position = find_position(sample.parsed_headings, track.rotation.columns)
    if all(other.rotation == track.rotation for other in tracks):
        return first_position
    if track.position or overrides.track is not None:
        return track.position
    # With no track chosen, a position that is not clearly another body's will do.
    if any(other.position == first_position for other in tracks):
        return ()
    return first_position
