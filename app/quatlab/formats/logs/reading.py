"""Reading a whole log, a block at a time, so that memory stays near the size of its numbers."""

import io
from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import replace
from math import tau
from pathlib import Path
from typing import BinaryIO, cast

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.logs import parsing
from quatlab.formats.logs.layout import (
    LogLayout,
    LogOverrides,
    find_layout,
    find_sampled_layout,
    may_name_late_frame,
)
from quatlab.formats.logs.line_parser import LineParser
from quatlab.formats.logs.parsing import MAX_TITLE_LENGTH, Block, RowParser
from quatlab.formats.logs.sample import LogSample
from quatlab.formats.logs.sniffing import choose_line_parser
from quatlab.formats.logs.timestamps import MAX_STAMP, TIME_UNIT_NAMES
from quatlab.formats.logs.tracks import LateTransforms, late_tracks_note, unlisted_rows_note
from quatlab.formats.progress import run_to_end
from quatlab.formats.text import CP1252_FALLBACK, encoding_of, open_for_reading
from quatlab.recordings.log import Log, Stamps
from quatlab.rotation import Array, rows

MAX_LINES = 50_000_000
MAX_BYTES = 16 * 2**30
MAX_LINE_LENGTH = 4 * 2**20
MAX_PROBLEMS = 100  # Listed by line. The rest are only counted.
MAX_POSITION = 1e300  # A larger coordinate is treated as missing.
MAX_RADIANS = tau + 1e-3  # Angles with no stated unit are degrees if any is larger.
BLOCK_CHARACTERS = 2**18
MAX_SAMPLE_LINES = 300
MAX_SAMPLE_BLOCKS = 10
SEARCH_FRACTION = 0.5  # Of the progress bar, for a track that must first be searched for.
ANGLE_KINDS = ("euler", "rotvec", "axis-angle")
ANGLE_UNIT_NAMES = {"deg": "degrees", "rad": "radians", "": "a unit that their size will show"}


def _line_blocks(file: BinaryIO) -> Iterator[list[str]]:
    """A file's text in blocks of whole lines."""
    buffered = cast(io.BufferedReader, file)
    text = io.TextIOWrapper(buffered, encoding_of(buffered.peek(2)), CP1252_FALLBACK)
    line_count = 0
    try:
        while block := text.read(BLOCK_CHARACTERS):
            rest_of_line = text.readline(MAX_LINE_LENGTH)
            lines = (block + rest_of_line).removesuffix("\n").split("\n")
            line_count += len(lines)
            if len(lines[-1]) > MAX_LINE_LENGTH:
                raise InputError(
                    f"Line {line_count} is longer than the limit of {MAX_LINE_LENGTH // 2**20} MB."
                )
            yield lines
    finally:
        if not text.closed:
            text.detach()  # The file is the caller's to close.


def sniff_log(path: Path, overrides: LogOverrides) -> LineParser:
    """The parser for a log file, with its sample. Only the file's first lines are read."""
    with open_for_reading(path) as file:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"It is larger than the limit of {MAX_BYTES // 2**30} GB.")
        lines: list[str] = []
        for block_count, block in enumerate(_line_blocks(file), 1):
            lines += block[:MAX_SAMPLE_LINES]
            if len(lines) >= MAX_SAMPLE_LINES or block_count >= MAX_SAMPLE_BLOCKS:
                break
        return choose_line_parser(lines[:MAX_SAMPLE_LINES], overrides.system)


def find_file_layout(path: Path, sample: LogSample, overrides: LogOverrides) -> LogLayout:
    """`find_layout`, with the file's name before any error."""
    try:
        return find_layout(sample, overrides)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def list_tracks(path: Path, overrides: LogOverrides) -> list[str]:
    """The names of a log's tracks. `overrides.track` is ignored."""
    overrides = replace(overrides, track=None)
    sample = sniff_log(path, overrides).sample
    layout = find_file_layout(path, sample, overrides)
    if layout.row_filter and layout.row_filter.child_frame:  # A /tf echo may name a new frame on any line.
        return list(load_log(path, overrides, keep_positions=False).tracks)
    return list(layout.tracks)


def load_log(
    path: Path,
    overrides: LogOverrides | None = None,
    keep_matrices: bool = False,
    keep_positions: bool = True,
) -> Log:
    """Read a log in one go. See `load_log_in_steps`."""
    return run_to_end(load_log_in_steps(path, overrides or LogOverrides(), keep_matrices, keep_positions))


def load_log_in_steps(
    path: Path, overrides: LogOverrides, keep_matrices: bool = False, keep_positions: bool = True
) -> Generator[float, None, Log]:
    """Read a log, yielding the fraction that is done after each block.

    With `keep_matrices`, a log of matrices keeps them as they were stored, beside their quaternions.
    """
    line_parser = sniff_log(path, overrides)
    sample = line_parser.sample
    fraction_before = 0.0  # Of the work that is done before the rows are read.
    if may_name_late_frame(sample, overrides):
        fraction_before = SEARCH_FRACTION
        sample = yield from _search_for_late_transforms(path, overrides)
    layout = find_file_layout(path, sample, overrides)
    if not keep_positions:
        layout = replace(layout, position=())
    builder = _LogBuilder(layout, keep_matrices)
    late = LateTransforms(sample, layout.rotation)
    row_parser = RowParser(line_parser, layout, builder.skip, late.add_row)
    line_number = 1  # Of the next line.
    with open_for_reading(path) as file:
        size = max(path.stat().st_size, 1)
        for lines in _line_blocks(file):
            title_count = max(0, line_parser.first_row_index + 1 - line_number)
            for block in row_parser.parse_lines(lines[title_count:], line_number + title_count):
                builder.add(block)
            line_number += len(lines)
            # A log that is heading for far over the limit is refused before it fills the memory.
            far_over_limit = builder.has_stamps and line_number * size / file.tell() > 2 * MAX_LINES
            if line_number > MAX_LINES or far_over_limit:
                raise InputError(f"It has more than the limit of {MAX_LINES:,} lines.")
            yield fraction_before + (1 - fraction_before) * min(file.tell() / size, 1)
        for block in row_parser.finish(line_number - 1):
            builder.add(block)
    log = builder.build(path.name, sample, overrides)
    if late.unlisted_row_count:
        log = replace(log, notes=(*log.notes, unlisted_rows_note(late.unlisted_row_count)))
    return _with_late_tracks(log, replace(sample, late_transforms=late.transforms), overrides)


def _search_for_late_transforms(path: Path, overrides: LogOverrides) -> Generator[float, None, LogSample]:
    """Go through a whole /tf echo, and give its sample with the transforms that only appear later."""
    line_parser = sniff_log(path, overrides)
    sample = line_parser.sample
    layout = find_layout(sample, replace(overrides, track=None))
    late = LateTransforms(sample, layout.rotation)
    with open_for_reading(path) as file:
        size = max(path.stat().st_size, 1)
        for lines in _line_blocks(file):
            for line in lines:
                with suppress(InputError):  # Bad lines are reported when the rows are read.
                    if cells := line_parser.cells(line):
                        late.add_row(cells)
            yield SEARCH_FRACTION * min(file.tell() / size, 1)
    if cells := line_parser.finish():
        late.add_row(cells)
    return replace(sample, late_transforms=late.transforms)


def _with_late_tracks(log: Log, sample: LogSample, overrides: LogOverrides) -> Log:
    """The log with its sample's late transforms among its tracks, and a note on those that were not read."""
    if not sample.late_transforms:
        return log
    early_tracks = find_sampled_layout(replace(sample, late_transforms=()), overrides).tracks
    tracks = find_layout(sample, overrides).tracks
    left_out = [name for name in tracks if name not in early_tracks and name != log.track]
    if left_out:
        log = replace(log, notes=(*log.notes, late_tracks_note(left_out)))
    return replace(log, tracks=tracks)


class _LogBuilder:
    """Collects blocks into a Log. Its bytearrays grow in place, where joining arrays needs twice the room."""

    def __init__(self, layout: LogLayout, keep_matrices: bool) -> None:
        self._layout = layout
        self._keep_matrices = keep_matrices
        self._rotations = bytearray()
        self._positions = bytearray()
        self._stamps = bytearray()
        self._matrix_errors = bytearray()
        self._matrices = bytearray()
        self._skipped_count = 0
        self._problems: list[tuple[int, str]] = []
        self._max_angle = 0.0

    @property
    def has_stamps(self) -> bool:
        return len(self._stamps) > 0

    def skip(self, line_number: int, reason: str) -> None:
        self._skipped_count += 1
        if len(self._problems) < MAX_PROBLEMS:
            self._problems.append((line_number, reason))

    def add(self, block: Block) -> None:
        layout = self._layout
        values = block.rotations
        if layout.kind in ANGLE_KINDS:
            # Angles wait in their quaternions' place, padded to four columns, until their unit is known.
            self._max_angle = max(self._max_angle, float(np.abs(values).max()))
            self._rotations += np.pad(values, ((0, 0), (0, 4 - values.shape[1]))).tobytes()
        else:
            wxyz = parsing.to_quaternions(layout, values, angle_unit="")
            self._rotations += wxyz.tobytes()
            if layout.kind == "matrix":
                self._add_matrices(parsing.to_matrices(layout, values), wxyz)
        self._positions += np.where(np.abs(block.positions) < MAX_POSITION, block.positions, np.nan).tobytes()
        if layout.time_format.style:
            self._stamps += block.stamps.tobytes()

    def _add_matrices(self, matrices: Array, wxyz: Array) -> None:
        self._matrix_errors += np.abs(matrices - rows.as_matrices(wxyz)).max(axis=(1, 2)).tobytes()
        if self._keep_matrices:
            self._matrices += matrices.tobytes()

    def build(self, name: str, sample: LogSample, overrides: LogOverrides) -> Log:
        """Finish the log. Raises InputError if it has no good rows."""
        layout = self._layout
        notes = list(layout.notes)
        wxyz = np.frombuffer(self._rotations).reshape(-1, 4)
        if not len(wxyz):
            raise InputError(self._why_empty())

        angle_unit = layout.angle_unit
        if layout.kind in ANGLE_KINDS:
            if not angle_unit:
                angle_unit = "deg" if self._max_angle > MAX_RADIANS else "rad"
                notes.append(
                    f"Its angles reach {self._max_angle:.3g}, so they were taken as "
                    f"{ANGLE_UNIT_NAMES[angle_unit]}; --angle-unit overrules that."
                )
            for chunk in rows.chunks(len(wxyz)):
                wxyz[chunk] = parsing.to_quaternions(layout, wxyz[chunk, : len(layout.rotation)], angle_unit)
        if layout.kind not in ("wxyz", "xyzw"):  # Other forms have no sign of their own to keep.
            rows.make_continuous(wxyz)

        stores_inverse = layout.known_format.stores_inverse != overrides.invert
        if stores_inverse:
            notes.append(
                "It stores the inverse of the pose: figures are as stored, and the viewer shows the pose."
            )
        return Log(
            name=name,
            wxyz=wxyz,
            stamps=self._build_stamps(),
            positions=np.frombuffer(self._positions).reshape(-1, 3) if self._positions else None,
            format=layout.known_format.name,
            read_as=describe_layout(layout, sample, angle_unit),
            notes=tuple(notes),
            system=layout.system,
            body_system=None if overrides.system else layout.known_format.body_system,
            stores_inverse=stores_inverse,
            skipped_count=self._skipped_count,
            skipped_lines=tuple(sorted(self._problems)),
            matrix_errors=np.frombuffer(self._matrix_errors) if self._matrix_errors else None,
            matrices=np.frombuffer(self._matrices).reshape(-1, 3, 3) if self._matrices else None,
            track=layout.track,
            tracks=layout.tracks,
        )

    def _build_stamps(self) -> Stamps | None:
        """The stamps as they were read; or, for a log with a rate, the time of each sample from the first."""
        time_format = self._layout.time_format
        values = np.frombuffer(self._stamps, np.int64)
        if not time_format.rate:
            return values if len(values) else None
        if time_format.column is None:
            steps = np.ones(len(values) - 1)
        else:
            steps = np.diff(values).astype(float)
            steps[(steps < -60_000) & (steps > -65_536)] += 65_536  # A 16-bit counter has wrapped.
        nanoseconds = np.r_[0, np.cumsum(steps)] * (1e9 / time_format.rate)
        stamps: Stamps = np.round(nanoseconds.clip(-MAX_STAMP, MAX_STAMP)).astype(np.int64)
        return stamps

    def _why_empty(self) -> str:
        if not self._problems:
            return "None of its rows holds a rotation."
        if all(reason == parsing.ZERO_QUATERNION for _, reason in self._problems):
            return (
                "Every quaternion in it is 0, 0, 0, 0, which is no rotation: the sensor gave no orientation."
            )
        line_number, reason = self._problems[0]
        return f"None of its rows holds a rotation: on line {line_number}, {reason}."


def describe_layout(layout: LogLayout, sample: LogSample, angle_unit: str) -> str:
    """How a log is read, as a phrase: "quaternions, w, x, y, z from qw, qx, qy, qz; no time"."""
    titles = [sample.title(column)[:MAX_TITLE_LENGTH] for column in layout.rotation]
    columns = f"{titles[0]} to {titles[-1]}" if len(titles) > 4 else ", ".join(titles)
    return f"{_describe_rotation(layout, angle_unit)} from {columns}; {_describe_time(layout, sample)}"


def _describe_rotation(layout: LogLayout, angle_unit: str) -> str:
    """The form of a log's rotation, in words."""
    unit = ANGLE_UNIT_NAMES[angle_unit]
    if layout.kind == "euler":
        style = layout.euler_style
        angle_names = ", ".join(map(style.name, style.written_order))
        return f"Euler angles in {unit}, local {'-'.join(style.order)}: {angle_names}"
    if layout.kind == "rotvec":
        return f"rotation vectors in {unit}"
    if layout.kind == "axis-angle":
        return f"axes, and angles in {unit}"
    if layout.kind == "matrix":
        return "matrices, by rows"
    return f"quaternions, {', '.join(layout.kind)}"


def _describe_time(layout: LogLayout, sample: LogSample) -> str:
    """Where a log's time comes from, in words."""
    time_format = layout.time_format
    if time_format.rate:
        return f"{time_format.rate:g} samples a second"
    if time_format.column is None:
        return "no time"
    title = sample.title(time_format.column)[:MAX_TITLE_LENGTH]
    if time_format.style == "date":
        return f"time from {title}"
    return f"time from {title} in {TIME_UNIT_NAMES[time_format.unit]}"
