"""Collecting a log's numbers, section by section, into a Log."""

from dataclasses import dataclass

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.logs import findings, parsing
from quatlab.formats.logs.descriptions import ANGLE_UNIT_NAMES, describe_layout
from quatlab.formats.logs.findings import MAX_RADIANS
from quatlab.formats.logs.layout_types import ANGLE_KINDS, LogLayout
from quatlab.formats.logs.lengths import Lengths, judge_lengths
from quatlab.formats.logs.overrides import LogOverrides
from quatlab.formats.logs.parsing import Block
from quatlab.formats.logs.sections import Section
from quatlab.formats.logs.timestamps import MAX_STAMP, TimeFormat, cross_midnight
from quatlab.recordings.log import Log, Stamps
from quatlab.rotation import Array, rows

MAX_PROBLEMS = 100  # Listed by line. The rest are only counted.
MAX_POSITION = 1e300  # A larger coordinate is treated as missing.
MAX_MATRIX_ERROR = 0.1  # In most rows of a guessed matrix.
MAX_SECTION_NOTES = 5
INVERSE_NOTE = "It stores the inverse of the pose: figures are as stored, and the viewer shows the pose."


@dataclass
class _Part:
    """The rows that one section gave."""

    section: Section
    start: int
    stop: int
    cell_unit: str = ""

    @property
    def layout(self) -> LogLayout:
        return self.section.layout


class LogBuilder:
    """Collects blocks into a Log. Its bytearrays grow in place, where joining arrays needs twice the room."""

    def __init__(self, keep_matrices: bool, keep_positions: bool) -> None:
        self.max_unitless_angle = 0.0
        self.keeps_positions = keep_positions
        self._keep_matrices = keep_matrices
        self._parts: list[_Part] = []
        self._row_count = 0
        self._rotations = bytearray()
        self._positions = bytearray()
        self._stamps = bytearray()
        self._matrix_errors = bytearray()
        self._matrices = bytearray()
        self._skipped_count = 0
        self._problems: list[tuple[int, str]] = []

    @property
    def has_stamps(self) -> bool:
        return len(self._stamps) > 0

    def skip(self, line_number: int, reason: str) -> None:
        self._skipped_count += 1
        if len(self._problems) < MAX_PROBLEMS:
            self._problems.append((line_number, reason))

    def add(self, section: Section, block: Block, cell_unit: str) -> None:
        """Add some rows. `cell_unit` is the unit of angle that their cells gave, if the layout has none."""
        layout = section.layout
        values = block.rotations
        if layout.kind in ANGLE_KINDS:
            # Angles wait in their quaternions' place, padded to four columns, until their unit is known.
            if not layout.angle_unit:
                self.max_unitless_angle = max(self.max_unitless_angle, float(np.abs(values).max()))
            self._rotations += np.pad(values, ((0, 0), (0, 4 - values.shape[1]))).tobytes()
        else:
            wxyz = parsing.to_quaternions(layout, values, angle_unit="")
            self._rotations += wxyz.tobytes()
            if layout.kind == "matrix":
                self._add_matrices(parsing.to_matrices(layout, values), wxyz)
        if block.positions.size:
            self._pad_positions()
            self._positions += np.where(
                np.abs(block.positions) < MAX_POSITION, block.positions, np.nan
            ).tobytes()
        if layout.time_format.style:
            self._stamps += block.stamps.tobytes()

        if not self._parts or self._parts[-1].section is not section:
            self._parts.append(_Part(section, self._row_count, self._row_count))
        self._row_count += len(values)
        self._parts[-1].stop = self._row_count
        self._parts[-1].cell_unit = cell_unit or self._parts[-1].cell_unit

    def _pad_positions(self) -> None:
        """Give the rows of sections that had no position a missing one."""
        missing_count = 3 * self._row_count - len(self._positions) // 8
        self._positions += np.full(missing_count, np.nan).tobytes()

    def _add_matrices(self, matrices: Array, wxyz: Array) -> None:
        self._matrix_errors += np.abs(matrices - rows.as_matrices(wxyz)).max(axis=(1, 2)).tobytes()
        if self._keep_matrices:
            self._matrices += matrices.tobytes()

    def build(self, name: str, overrides: LogOverrides) -> Log:
        """Finish the log. Raises InputError if it has no good rows, or they do not bear out a guess."""
        parts = self._parts
        if not parts:
            raise InputError(self._why_empty())
        layout = parts[0].layout
        wxyz = np.frombuffer(self._rotations).reshape(-1, 4)
        are_matrices = all(part.layout.kind == "matrix" for part in parts)
        matrix_errors = np.frombuffer(self._matrix_errors) if are_matrices else None
        if layout.is_guess and not overrides.kind and len(parts) == 1:
            _check_guess(name, layout, wxyz, matrix_errors)

        notes = []
        descriptions = []
        for part in parts:
            angle_unit, part_notes = self._convert(part, wxyz[part.start : part.stop])
            notes += [*part.section.parser.line_notes, *part.layout.notes, *part_notes]
            descriptions.append(describe_layout(part.layout, part.section.sample, angle_unit))
        notes += _section_notes(parts, descriptions)
        stamps, time_notes = self._build_stamps()
        notes += time_notes
        stores_inverse = layout.known_format.stores_inverse != overrides.invert
        for part in parts:
            if part.layout.known_format.stores_inverse != layout.known_format.stores_inverse:
                wxyz[part.start : part.stop] *= rows.CONJUGATE
        if stores_inverse:
            notes.append(INVERSE_NOTE)
        if self._positions:
            self._pad_positions()
        with_axes = next((part.layout for part in parts if part.layout.axes_source != "assumed"), layout)
        return Log(
            name=name,
            wxyz=wxyz,
            stamps=stamps,
            positions=np.frombuffer(self._positions).reshape(-1, 3) if self._positions else None,
            format=layout.known_format.name,
            read_as=descriptions[0],
            notes=tuple(dict.fromkeys(notes)),
            system=with_axes.system,
            axes_source=with_axes.axes_source,
            body_system=with_axes.body_system,
            stores_inverse=stores_inverse,
            skipped_count=self._skipped_count,
            skipped_lines=tuple(sorted(self._problems)),
            matrix_errors=matrix_errors,
            matrices=np.frombuffer(self._matrices).reshape(-1, 3, 3)
            if are_matrices and self._matrices
            else None,
            track=layout.track,
            tracks=layout.tracks,
        )

    def _convert(self, part: _Part, wxyz: Array) -> tuple[str, list[str]]:
        """Turn a part's waiting angles into quaternions, in place. Gives their unit, and any notes."""
        layout = part.layout
        if layout.kind in ("wxyz", "xyzw"):
            return "", findings.length_notes(wxyz)
        notes = []
        unit = layout.angle_unit or part.cell_unit
        if layout.kind in ANGLE_KINDS:
            if not unit:
                unit = "deg" if self.max_unitless_angle > MAX_RADIANS else "rad"
                notes.append(
                    f"Its angles reach {self.max_unitless_angle:.5g}, so they were taken as "
                    f"{ANGLE_UNIT_NAMES[unit]}; --angle-unit overrules that."
                )
            angles = wxyz[:, : len(layout.rotation)]
            notes += findings.angle_notes(layout, angles, unit)
            for chunk in rows.chunks(len(wxyz)):
                wxyz[chunk] = parsing.to_quaternions(layout, angles[chunk], unit)
        rows.make_continuous(wxyz)  # These forms have no sign of their own to keep.
        return unit, notes

    def _build_stamps(self) -> tuple[Stamps | None, list[str]]:
        """The stamps as they were read, or as a rate gives them; and notes on them."""
        if not self._stamps:
            return None, []
        for part in self._parts:
            if not part.layout.time_format.style:
                line = part.section.first_line
                return None, [f"Its times were left out, because the rows from line {line} have none."]
        stamps = np.frombuffer(self._stamps, np.int64)
        for part in self._parts:
            time_format = part.layout.time_format
            if time_format.rate:
                start = int(stamps[part.start - 1]) + 1e9 / time_format.rate if part.start else 0
                stamps[part.start : part.stop] = _counted_stamps(
                    time_format, stamps[part.start : part.stop], start
                )
        time_format = self._parts[0].layout.time_format
        if time_format.rate or not cross_midnight(stamps, is_time_of_day=time_format.style == "date"):
            return stamps, []
        return stamps, ["Its times of day cross midnight, so a day was added to the later ones."]

    def _why_empty(self) -> str:
        if not self._problems:
            return "None of its rows holds a rotation."
        if all(reason == parsing.ZERO_QUATERNION for _, reason in self._problems):
            return (
                "Every quaternion in it is 0, 0, 0, 0, which is no rotation: the sensor gave no orientation."
            )
        line_number, reason = self._problems[0]
        return f"None of its rows holds a rotation: on line {line_number}, {reason}."


def _check_guess(name: str, layout: LogLayout, wxyz: Array, matrix_errors: Array | None) -> None:
    """Withdraw a guess that the first rows bore out, if most of the log does not."""
    if matrix_errors is not None:
        is_wrong = float(np.median(findings.spread_rows(matrix_errors))) > MAX_MATRIX_ERROR
    else:
        is_quaternion = layout.kind in ("wxyz", "xyzw")
        lengths = judge_lengths(findings.spread_rows(wxyz))
        is_wrong = is_quaternion and lengths not in (Lengths.UNIT, Lengths.DRIFTING)
    if is_wrong:
        raise InputError(
            f"{name}: Columns {min(layout.rotation) + 1} to {max(layout.rotation) + 1} began like a "
            "rotation, but are far from one in most rows, so it holds no orientation: "
            "name them with --columns and --kind."
        )


def _section_notes(parts: list[_Part], descriptions: list[str]) -> list[str]:
    """A note for each place at which the reading changes."""
    notes = []
    for index, part in enumerate(parts[1:], 1):
        line = part.section.first_line
        if descriptions[index] != descriptions[index - 1]:
            notes.append(f"From line {line} its layout changes, to {descriptions[index]}.")
        elif part.layout.rotation != parts[index - 1].layout.rotation:
            notes.append(f"From line {line} its columns have moved, and they are read by their new headings.")
    if len(notes) > MAX_SECTION_NOTES:
        return [*notes[:MAX_SECTION_NOTES], f"Its layout changes {len(notes)} times in all."]
    return notes


def _counted_stamps(time_format: TimeFormat, counts: Stamps, start: float) -> Stamps:
    """The time of each sample, from a counter or from the rows' order."""
    if time_format.column is None:
        steps = np.ones(len(counts) - 1)
    else:
        steps = np.diff(counts).astype(float)
        steps[(steps < -60_000) & (steps > -65_536)] += 65_536  # A 16-bit counter has wrapped.
    nanoseconds = start + np.r_[0, np.cumsum(steps)] * (1e9 / (time_format.rate or 1))
    stamps: Stamps = np.round(nanoseconds.clip(-MAX_STAMP, MAX_STAMP)).astype(np.int64)
    return stamps
