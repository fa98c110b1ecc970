"""Tracks: the separate rotations in one log, as groups of columns or as rows that name their body."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from quatlab.formats.logs.headings import (
    POSITION_WORD,
    ROTATION_WORD,
    ColumnGroup,
    RotationColumns,
    find_groups,
)
from quatlab.formats.logs.id_columns import find_id_column
from quatlab.formats.logs.other_sensors import raw_sensor
from quatlab.formats.logs.sample import LogSample, Transform, cell_at
from quatlab.formats.logs.track_names import find_track, listed, unique_names

UNNAMED = "rotation"
MAX_NAME_LENGTH = 80
MAX_LATE_TRANSFORMS = 1000  # The rows of any more are only counted.


@dataclass(frozen=True)
class RowFilter:
    """Picks one track's rows out of a log whose messages belong to several."""

    rotation: tuple[int, ...]  # A row must have something in one of these columns, if there are any.
    child_frame_column: int | None = None  # Or any other column that names a row's body.
    child_frame: str = ""
    listed_frames: tuple[str, ...] = ()  # Those of all the log's tracks.

    def accepts(self, cells: Sequence[str]) -> bool:
        if (
            self.child_frame_column is not None
            and cell_at(cells, self.child_frame_column) != self.child_frame
        ):
            return False
        return not self.rotation or any(cells[column] for column in self.rotation)

    def apply(self, sample: LogSample) -> LogSample:
        """The sample with only this track's rows. It is left whole if there are none."""
        rows = [row for row in sample.rows if self.accepts(row)]
        return replace(sample, rows=rows) if rows else sample


@dataclass(frozen=True)
class Track:
    """One rotation over time, and where a log keeps it."""

    name: str
    rotation: RotationColumns
    position: tuple[int, ...] = ()  # Columns that clearly belong to the same body.
    child_frame: str = ""  # For a ROS transform.


class LateTransforms:
    """Finds the ROS transforms that first appear after a log's sample, in the rows that it is shown."""

    def __init__(self, sample: LogSample, rotation: tuple[int, ...]) -> None:
        self.transforms = list(sample.late_transforms)
        self.unlisted_row_count = 0  # Rows that belong to no track, early or late.
        self._rotation = rotation
        self._frame_columns = _frame_columns(sample)
        self._known_frames = {
            transform.child_frame for transform in _transforms(sample, self._frame_columns, rotation)
        }

    def add_row(self, cells: Sequence[str]) -> None:
        if self._frame_columns is None or cell_at(cells, self._frame_columns.child) in self._known_frames:
            return
        transform = self._frame_columns.transform_of(cells, self._rotation)
        if transform and len(self.transforms) < MAX_LATE_TRANSFORMS:
            self.transforms.append(transform)
            self._known_frames.add(transform.child_frame)
        elif any(cell_at(cells, column) for column in self._rotation):
            self.unlisted_row_count += 1


@dataclass(frozen=True)
class _FrameColumns:
    """The columns of a ROS transform's child_frame_id and frame_id."""

    child: int
    parent: int | None

    def transform_of(self, cells: Sequence[str], rotation: Sequence[int]) -> Transform | None:
        """The transform that a row belongs to, if it has a child frame and a whole rotation."""
        child = cell_at(cells, self.child)
        if not child or not all(cell_at(cells, column) for column in rotation):
            return None
        if len(rotation) == 3 and raw_sensor(child.lower().replace("_", " ")):
            return None
        parent = "" if self.parent is None else cells[self.parent]
        return Transform(f"{parent}->{child}" if parent else child, child)


def find_tracks(
    sample: LogSample, rotations: Sequence[RotationColumns], all_named: Sequence[RotationColumns]
) -> list[Track]:
    """A track for each of `rotations` in each child frame, in that order and with unique names.

    `all_named` is every rotation in the headings. Those with no numbers yet count in naming the tracks and
    in pairing them with positions, so that neither depends on the numbers.
    """
    same_kind = [other for other in all_named if other.kind == rotations[0].kind]
    siblings = sorted({*rotations, *same_kind}, key=lambda sibling: sibling.columns)
    body_row = _body_name_row(sample, siblings)
    labels = unique_names([_label(sample, sibling, body_row) for sibling in siblings], MAX_NAME_LENGTH)

    groups = find_groups(sample.parsed_headings)
    frame_columns = _frame_columns(sample)
    tracks = []
    for rotation in rotations:
        label = labels[siblings.index(rotation)]
        position = _own_position(groups, rotation, siblings, body_row)
        transforms = _transforms(sample, frame_columns, rotation.columns)
        if not transforms:
            tracks.append(Track(label, rotation, position))
        for transform in transforms:
            name = transform.name if len(rotations) == 1 else f"{transform.name}:{label}"
            tracks.append(Track(name, rotation, position, transform.child_frame))
    names = unique_names([track.name for track in tracks], MAX_NAME_LENGTH)
    return [replace(track, name=name) for track, name in zip(tracks, names, strict=True)]


def choose_track(tracks: Sequence[Track], name: str | None) -> Track:
    """The track with this name, in any letter case, or the first if there is no name."""
    names = [track.name for track in tracks]
    return tracks[names.index(find_track(names, name))]


def late_tracks_note(names: Sequence[str]) -> str:
    """What to tell the user about transforms that first appeared after the sample, and were not read."""
    subject = listed(names)
    if len(names) == 1:
        return f"The track {subject} begins later in the log, and its rows were left out; --track chooses it."
    return f"The tracks {subject} begin later in the log, and their rows were left out; --track chooses one."


def unlisted_rows_note(count: int) -> str:
    """What to tell the user about rows of a /tf echo that no track holds."""
    if count == 1:
        return "1 row belongs to none of its tracks, and was left out."
    return f"{count:,} rows belong to none of its tracks, and were left out."


def row_filter_for(sample: LogSample, track: Track) -> RowFilter | None:
    """The filter that keeps this track's rows, or None if every row is the track's."""
    frame_columns = _frame_columns(sample)
    columns = track.rotation.columns if sample.interleaved else ()
    if frame_columns is None or not track.child_frame:
        return RowFilter(columns) if columns else None
    frames = tuple(
        transform.child_frame for transform in _transforms(sample, frame_columns, track.rotation.columns)
    )
    return RowFilter(columns, frame_columns.child, track.child_frame, frames)


def _label(sample: LogSample, rotation: RotationColumns, body_row: Sequence[str]) -> str:
    """The name that a rotation's columns have in common, spelled as in the file if possible."""
    if body_row:
        return _shared_cell(body_row, rotation.columns)
    if len(rotation.stem) <= 1:  # The q of qx, qy, qz and qw is no name.
        return UNNAMED
    prefix = os.path.commonprefix([sample.title(column) for column in rotation.columns])  # noqa: RUF071
    if re.sub(r"[\W_]", "", prefix).lower() == rotation.stem.replace(" ", ""):
        return re.sub(r"^[\W_]+|[\W_]+$", "", prefix)
    return rotation.stem.replace(" ", "_")


def _shared_cell(row: Sequence[str], columns: Sequence[int]) -> str:
    """The text that a row has in all of these columns, or "" if they differ."""
    cells = {row[column] if column < len(row) else "" for column in columns}
    return cells.pop() if len(cells) == 1 else ""


def _body_name_row(sample: LogSample, rotations: Sequence[RotationColumns]) -> Sequence[str]:
    """The title row that names each column's body, as OptiTrack writes one; empty if there is none."""
    if sample.body_names or len(rotations) == 1:
        return sample.body_names
    for row in sample.title_rows:
        bodies = {_shared_cell(row, rotation.columns) for rotation in rotations}
        if len(bodies) == len(rotations) and all(bodies):
            return row
    return ()


def _body(stem: str, columns: Sequence[int], body_row: Sequence[str]) -> str:
    """Which body some columns describe: "left" for both left_qx and left_pos_x."""
    if body_row:
        return _shared_cell(body_row, columns)
    return body_of(stem)


def body_of(stem: str) -> str:
    """The words of a stem that name a body, and not a rotation or a position."""
    return " ".join(
        word for word in stem.split() if not (ROTATION_WORD.search(word) or POSITION_WORD.search(word))
    )


def _own_position(
    groups: Sequence[ColumnGroup],
    rotation: RotationColumns,
    siblings: Sequence[RotationColumns],
    body_row: Sequence[str],
) -> tuple[int, ...]:
    """The position columns of the same body as `rotation`, or none if that is unclear."""
    body = _body(rotation.stem, rotation.columns, body_row)
    rotation_columns = {column for sibling in siblings for column in sibling.columns}
    positions = []
    for group in groups:
        columns = group.pick("xyz")
        if not columns or columns[0] in rotation_columns:
            continue
        is_position = POSITION_WORD.search(group.stem) or group.stem == body  # As in left_x beside left_qx.
        if is_position and _body(group.stem, columns, body_row) == body:
            positions.append(columns)
    # Where the same headings repeat for each body, the nth position goes with the nth rotation.
    namesakes = [sibling for sibling in siblings if _body(sibling.stem, sibling.columns, body_row) == body]
    if len(positions) != len(namesakes):
        return ()
    return positions[namesakes.index(rotation)]


def _frame_columns(sample: LogSample) -> _FrameColumns | None:
    """Where a log's rows name their ROS frames or their body, or None if they do not."""
    headings = list(enumerate(sample.headings))
    children = [column for column, heading in headings if heading.endswith("child_frame_id")]
    if not children or not sample.interleaved:
        id_column = find_id_column(sample)
        return None if id_column is None else _FrameColumns(id_column, None)
    parents = [column for column, heading in headings if re.search(r"\bframe_id$", heading)]
    return _FrameColumns(children[0], parents[0] if parents else None)


def _transforms(
    sample: LogSample, frame_columns: _FrameColumns | None, rotation: Sequence[int]
) -> list[Transform]:
    """The ROS transforms that have a whole rotation in these columns, in the order that they first appear."""
    if frame_columns is None:
        return []
    in_rows = [frame_columns.transform_of(row, rotation) for row in sample.rows]
    by_child: dict[str, Transform] = {}
    for transform in [*in_rows, *sample.late_transforms]:
        if transform:
            by_child.setdefault(transform.child_frame, transform)
    return list(by_child.values())
