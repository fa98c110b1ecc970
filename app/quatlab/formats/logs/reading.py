"""Reading a whole log, a block at a time, so that memory stays near the size of its numbers."""

import io
from collections.abc import Generator, Iterator
from dataclasses import replace
from math import tau
from pathlib import Path
from typing import BinaryIO, cast

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.logs import parsing
from quatlab.formats.logs.layout import LogLayout, LogOverrides, find_layout
from quatlab.formats.logs.parsing import Block, RowParser
from quatlab.formats.logs.sample import LogSample
from quatlab.formats.logs.sources import Source, find_source
from quatlab.formats.logs.timestamps import UNIT_NAMES
from quatlab.formats.text import LENIENT, encoding_of, open_for_reading
from quatlab.recordings.log import Log, Stamps
from quatlab.rotation import rows

MAX_ROWS, MAX_BYTES, LONGEST_LINE = 50_000_000, 16 * 2**30, 4 * 2**20
BLOCK_CHARACTERS, SAMPLE_LINES = 2**18, 300
ANGULAR = ("euler", "rotvec", "axis-angle")
MAX_PROBLEMS = 100  # Listed by line. The rest are counted.


def _line_blocks(file: BinaryIO) -> Iterator[list[str]]:
    buffered = cast(io.BufferedReader, file)
    text, count = io.TextIOWrapper(buffered, encoding_of(buffered.peek(2)), LENIENT), 0
    try:
        while block := text.read(BLOCK_CHARACTERS):
            lines = (block + text.readline(LONGEST_LINE)).removesuffix("\n").split("\n")
            count += len(lines)
            if len(lines[-1]) > LONGEST_LINE:
                raise InputError(f"Line {count} is longer than the limit of {LONGEST_LINE // 2**20} MB.")
            yield lines
    finally:
        if not text.closed:
            text.detach()


def sniff_source(path: Path, given: LogOverrides) -> Source:
    """From the file's first lines alone."""
    with open_for_reading(path) as file:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"It is larger than the limit of {MAX_BYTES // 2**30} GB.")
        lines: list[str] = []
        for count, block in enumerate(_line_blocks(file)):
            lines += block[:SAMPLE_LINES]
            if len(lines) >= SAMPLE_LINES or count > 8:
                break
        return find_source(lines[:SAMPLE_LINES], given.system)


def layout_of(path: Path, sample: LogSample, given: LogOverrides) -> LogLayout:
    try:
        return find_layout(sample, given)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def list_tracks(path: Path, overrides: LogOverrides) -> list[str]:
    """The names of a log's tracks, judged from its first lines. `overrides.track` is ignored."""
    overrides = replace(overrides, track=None)
    sample = sniff_source(path, overrides).sample
    return list(layout_of(path, sample, overrides).tracks)


def load_log(
    path: Path, given: LogOverrides | None = None, keep_matrices: bool = False, keep_positions: bool = True
) -> Log:
    work = load_log_in_steps(path, given or LogOverrides(), keep_matrices, keep_positions)
    while True:
        try:
            next(work)
        except StopIteration as done:
            return cast(Log, done.value)


def load_log_in_steps(
    path: Path, given: LogOverrides, keep_matrices: bool = False, keep_positions: bool = True
) -> Generator[float, None, Log]:
    """Yields how far it has got."""
    source = sniff_source(path, given)
    layout = layout_of(path, source.sample, given)
    built = _Builder(layout if keep_positions else replace(layout, position=()), keep_matrices)
    parser, place = RowParser(source, built.layout, built.skip), 1
    with open_for_reading(path) as file:
        size = max(path.stat().st_size, 1)
        for lines in _line_blocks(file):
            skipped = max(0, source.start + 1 - place)
            for block in parser.blocks(lines[skipped:], place + skipped):
                built.add(block)
            place += len(lines)
            if place > MAX_ROWS or (len(built.stamps) and place * size / file.tell() > 2 * MAX_ROWS):
                raise InputError(f"It has more than the limit of {MAX_ROWS:,} lines.")
            yield min(file.tell() / size, 1)
        for block in parser.finish(place - 1):
            built.add(block)
        return built.log(path.name, source.sample, given)


class _Builder:
    """Bytes grow in place, where joining arrays would need twice the room."""

    def __init__(self, layout: LogLayout, keep_matrices: bool) -> None:
        self.layout, self._keep_matrices = layout, keep_matrices
        self.rotations, self.positions, self.stamps, self.misfits, self.matrices = (
            bytearray() for _ in range(5)
        )
        self._skipped, self._problems = 0, list[tuple[int, str]]()
        self._largest_angle = 0.0

    def skip(self, line: int, reason: str) -> None:
        self._skipped += 1
        if len(self._problems) < MAX_PROBLEMS:
            self._problems.append((line, reason))

    def add(self, block: Block) -> None:
        layout, values = self.layout, block.rotations
        if layout.kind in ANGULAR:  # Angles wait, in their quaternions' place, until their unit is known.
            self._largest_angle = max(self._largest_angle, float(np.abs(values).max()))
            self.rotations += np.pad(values, ((0, 0), (0, 4 - values.shape[1]))).tobytes()
        else:
            self.rotations += (found := parsing.quaternions(layout, values, "")).tobytes()
        if layout.kind == "matrix":
            matrices = parsing.matrices(layout, values)
            self.misfits += np.abs(matrices - rows.as_matrices(found)).max(axis=(1, 2)).tobytes()
            self.matrices += matrices.tobytes() if self._keep_matrices else b""
        self.positions += np.where(np.abs(block.positions) < 1e300, block.positions, np.nan).tobytes()
        self.stamps += block.stamps.tobytes() if layout.time_format.style else b""

    def log(self, name: str, sample: LogSample, given: LogOverrides) -> Log:
        layout, notes = self.layout, list(self.layout.notes)
        wxyz, unit = np.frombuffer(self.rotations).reshape(-1, 4), layout.angle_unit
        if not len(wxyz):
            raise InputError(self._why_empty())
        if layout.kind in ANGULAR:
            if not unit:
                unit = "deg" if self._largest_angle > tau + 1e-3 else "rad"
                notes.append(
                    f"Its angles reach {self._largest_angle:.3g}, so they were taken as "
                    f"{UNIT_WORDS[unit]}; --angle-unit overrules that."
                )
            for part in rows.chunks(len(wxyz)):
                wxyz[part] = parsing.quaternions(layout, wxyz[part, : len(layout.rotation)], unit)
        if layout.kind not in ("wxyz", "xyzw"):  # These forms have no sign of their own to flip.
            rows.make_continuous(wxyz)
        inverse = layout.known.inverse != given.invert
        notes += [
            "It stores the inverse of the pose: figures are as stored, and the viewer shows the pose."
        ] * inverse
        return Log(
            name=name,
            wxyz=wxyz,
            stamps=self._stamps(),
            positions=np.frombuffer(self.positions).reshape(-1, 3) if self.positions else None,
            format=layout.known.name,
            read_as=describe_layout(layout, sample, unit),
            notes=tuple(notes),
            system=layout.system,
            body=None if given.system else layout.known.body,
            inverse=inverse,
            skipped=self._skipped,
            problems=tuple(sorted(self._problems)),
            matrix_errors=np.frombuffer(self.misfits) if self.misfits else None,
            matrices=np.frombuffer(self.matrices).reshape(-1, 3, 3) if self.matrices else None,
            track=layout.track,
            tracks=layout.tracks,
        )

    def _stamps(self) -> Stamps | None:
        clock, stamps = self.layout.time_format, np.frombuffer(self.stamps, np.int64)
        if not clock.rate:
            return stamps if len(stamps) else None
        steps = np.ones(len(stamps) - 1) if clock.column is None else np.diff(stamps).astype(float)
        steps[(steps < -60_000) & (steps > -65_536)] += 65_536  # A 16-bit counter has wrapped.
        counted: Stamps = np.round(
            (np.r_[0, np.cumsum(steps)] * (1e9 / clock.rate)).clip(-4e18, 4e18)
        ).astype(np.int64)
        return counted

    def _why_empty(self) -> str:
        if {reason for _, reason in self._problems} == {"the quaternion is zero"}:
            return (
                "Every quaternion in it is 0, 0, 0, 0, which is no rotation: the sensor gave no orientation."
            )
        first = "".join(f": on line {line}, {reason}" for line, reason in self._problems[:1])
        return f"None of its rows holds a rotation{first}."


UNIT_WORDS = {"deg": "degrees", "rad": "radians", "": "a unit that their size will show"}


def describe_layout(layout: LogLayout, sample: LogSample, angle_unit: str) -> str:
    clock, style, titles = (
        layout.time_format,
        layout.style,
        [sample.title(column)[:40] for column in layout.rotation],
    )
    what = {
        "euler": (
            f"Euler angles in {UNIT_WORDS[angle_unit]}, local {'-'.join(style.order)}: "
            f"{', '.join(map(style.name, style.written_order))}"
        ),
        "rotvec": f"rotation vectors in {UNIT_WORDS[angle_unit]}",
        "axis-angle": f"axes, and angles in {UNIT_WORDS[angle_unit]}",
        "matrix": "matrices, by rows",
    }.get(layout.kind, f"quaternions, {', '.join(layout.kind)}")
    where = f"{titles[0]} to {titles[-1]}" if len(titles) > 4 else ", ".join(titles)
    if clock.rate or clock.column is None:
        return f"{what} from {where}; " + (f"{clock.rate:g} samples a second" if clock.rate else "no time")
    return (
        f"{what} from {where}; time from {sample.title(clock.column)[:40]}"
        + f" in {UNIT_NAMES[clock.unit]}" * (clock.style != "date")
    )
