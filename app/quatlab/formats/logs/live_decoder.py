"""From a live stream's lines to rotations."""

import re
from collections import deque
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from quatlab.errors import InputError
from quatlab.formats.logs import parsing
from quatlab.formats.logs.layout import LogLayout, LogOverrides, find_layout
from quatlab.formats.logs.live import TimedLine
from quatlab.formats.logs.reading import ANGLE_UNIT_NAMES, MAX_RADIANS, describe_layout
from quatlab.formats.logs.sample import LogSample
from quatlab.formats.logs.sniffing import choose_line_parser
from quatlab.notation.reading import read_rotation
from quatlab.rotation import Array, Quaternion

MIN_LINES_TO_DETECT = 8
MAX_UNDETECTED_LINES = 200  # Kept until the format is known.
MAX_FAILURES_IN_A_ROW = 30  # Then the format is detected again.
PASTED_FORM = re.compile(r"about|wxyz|xyzw|euler|rotvec|local|world|\w\(")


class LiveSample(NamedTuple):
    """One rotation from a stream."""

    nanoseconds: int  # The line's own time stamp, or else when it arrived.
    rotation: Quaternion


class _Format(NamedTuple):
    layout: LogLayout
    sample: LogSample
    parser: parsing.RowParser


class LineDecoder:
    """Detects the lines' format from the first few, and again if they stop making sense."""

    def __init__(self, overrides: LogOverrides) -> None:
        self.layout: LogLayout | None = None
        self.read_as = ""
        self.problem = ""
        self.unit_note = ""
        self.skipped_count = 0
        self.other_track_count = 0  # Rows that were left out because they belong to another track.
        self._overrides = overrides
        self._format: _Format | None = None
        self._undetected: deque[TimedLine] = deque(maxlen=MAX_UNDETECTED_LINES)
        self._max_angle = 0.0
        self._failures_in_a_row = 0

    def feed(self, lines: list[TimedLine], idle: bool = False) -> list[LiveSample]:
        """Decode some lines. `idle` says that no more are coming just now, so a few must do for detection."""
        if self._format is None:
            self._undetected.extend(lines)
            has_enough = len(self._undetected) >= (1 if idle else MIN_LINES_TO_DETECT)
            lines = self._detect_format() if has_enough else []
        samples = []
        for line in lines:
            if self._format is None:
                self._undetected.append(line)
            elif sample := self._decode(line, self._format):
                samples.append(sample)
        return samples

    def _detect_format(self) -> list[TimedLine]:
        """Try to find the format of the lines kept so far. If that works, return those that are rows."""
        lines = list(self._undetected)
        try:
            line_parser = choose_line_parser([line.text for line in lines], self._overrides.system)
            self.layout = find_layout(line_parser.sample, self._overrides)
        except InputError as error:
            self.problem = str(error)
            return []
        parser = parsing.RowParser(line_parser, self.layout, self._note_skipped, self._note_other_track)
        self._format = _Format(self.layout, line_parser.sample, parser)
        self._undetected.clear()
        self._failures_in_a_row = 0
        self.problem = ""
        return lines[line_parser.first_row_index :]

    def _note_skipped(self, line_number: int, reason: str) -> None:
        self.skipped_count += 1
        self._failures_in_a_row += 1
        self.problem = f"A line was skipped: {reason}."

    def _note_other_track(self, cells: list[str]) -> None:
        self.other_track_count += 1

    def _decode(self, line: TimedLine, detected: _Format) -> LiveSample | None:
        layout = detected.layout
        nanoseconds = round(1e9 * line.seconds)
        skipped_before = self.skipped_count
        if blocks := detected.parser.parse_lines([line.text], 0):
            self._failures_in_a_row = 0
            values = blocks[0].rotations
            unit = layout.angle_unit or self._guess_angle_unit(layout, values)
            self.read_as = describe_layout(layout, detected.sample, unit)
            if layout.time_format.column is not None and not layout.time_format.rate:
                nanoseconds = int(blocks[0].stamps[0])
            return LiveSample(nanoseconds, Quaternion(*parsing.to_quaternions(layout, values, unit)[0]))

        if self.skipped_count > skipped_before and PASTED_FORM.search(line.text):
            with suppress(InputError):
                rotation = read_rotation(line.text, self._overrides.system).quaternion
                self.skipped_count = skipped_before
                self.problem = ""
                return LiveSample(nanoseconds, rotation)
        if self._failures_in_a_row >= MAX_FAILURES_IN_A_ROW:
            self._format = None
        return None

    def _guess_angle_unit(self, layout: LogLayout, values: Array) -> str:
        """Degrees, or radians if the system uses them. A stream cannot wait for its largest angle."""
        if layout.kind not in ("euler", "axis-angle"):
            return ""
        self._max_angle = max(self._max_angle, float(np.abs(values).max()))
        system = self._overrides.system
        uses_radians = system is not None and not system.euler.degrees
        unit = "rad" if uses_radians and self._max_angle <= MAX_RADIANS else "deg"
        self.unit_note = (
            f"Its angles were guessed to be in {ANGLE_UNIT_NAMES[unit]}; --angle-unit overrules that."
        )
        return unit
