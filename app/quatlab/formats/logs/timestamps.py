"""Time stamps, kept as whole nanoseconds: float64 cannot hold today's date that finely."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import numpy as np

from quatlab.formats.table import number, tidy
from quatlab.recordings.log import Stamps
from quatlab.rotation import Array

LATEST = 4 * 10**18  # So that the difference of any two still fits.
DATE = re.compile(r"(?:(\d{4}[-/]\d\d[-/]\d\d)[T ])?(\d\d?:\d\d:\d\d)(?:[.,](\d+))? ?(Z|[-+]\d\d:?\d\d)?")
LONGEST_STEPS = {10**9: 2, 10**6: 1000, 10**3: 10**6, 1: np.inf}  # For each unit, in that unit.
UNIT_NAMES = {
    3600 * 10**9: "hours",
    60 * 10**9: "minutes",
    10**9: "seconds",
    10**6: "milliseconds",
    10**5: "ticks of 0.1 ms",
    10**3: "microseconds",
    1: "nanoseconds",
}


@dataclass(frozen=True)
class TimeFormat:
    column: int | None = None
    style: str = ""  # "whole", "decimal", "long" for more digits than a float holds, or "date".
    unit: int = 10**9  # In nanoseconds.
    nanos: int | None = None  # A second column, to add to the seconds,
    nanos_unit: int = 1  # and its unit.
    rate: float | None = None  # With one, the column counts samples; with no column, the rows do.
    grouped: bool = False  # Whether 1,000 and 1.000 are a thousand.

    def read(self, cell: str) -> int | None:
        if self.style == "date":
            stamp = _date(cell)
        else:
            cell = ungrouped(cell) if self.grouped else cell
            value = number(cell)
            stamp = None if value is None or abs(value) > LATEST else round(Decimal(tidy(cell)) * self.scale)
        return stamp if stamp is not None and abs(stamp) < LATEST else None

    @property
    def scale(self) -> int:
        return 1 if self.rate else self.unit

    def read_column(self, values: np.ndarray[tuple[int], np.dtype[np.generic]]) -> Stamps:
        """As numpy parsed it: whole numbers, floats, or the text of long ones. Raises if any is unsound."""
        if self.style == "long":
            whole, _, fraction = np.char.partition(values.astype("S32"), b".").T
            digits = len(str(self.unit)) - 1
            if np.char.startswith(whole, b"-").any() or not digits or self.unit != 10**digits:
                raise ValueError
            rest: Stamps = np.char.ljust(fraction, 9, b"0").astype(f"S{digits}").astype(np.int64)
            stamps: Stamps = self._scaled(whole.astype(np.int64)) + rest
            return stamps
        if self.style == "whole":
            return self._scaled(values.astype(np.int64))
        floats = values.astype(float)
        if not (np.abs(floats) < LATEST).all():
            raise ValueError
        whole = np.floor(floats)
        # Finer digits than the grain would be rounding noise.
        grain = 1000 if self.unit * np.abs(floats).max() > 1e15 else 1
        rest = np.round((floats - whole) * self.unit / grain).astype(np.int64) * grain
        return np.asarray(self._scaled(whole.astype(np.int64)) + rest, np.int64)

    def _scaled(self, counts: Stamps) -> Stamps:
        if max(int(counts.max()), -int(counts.min())) * self.scale >= LATEST:
            raise ValueError
        return counts * self.scale


def _date(cell: str) -> int | None:
    if not (found := DATE.fullmatch(cell)):
        return None
    day = (found[1] or "1970-01-01").replace("/", "-")
    try:
        moment = datetime.fromisoformat(f"{day}T{found[2]:0>8}{found[4] or 'Z'}")
    except ValueError:
        return None
    return (moment - datetime.fromtimestamp(0, UTC)) // timedelta(seconds=1) * 10**9 + int(
        f"{found[3] or '':0<9}"[:9]
    )


def ungrouped(cell: str) -> str:
    return re.sub("[.,]", "", cell) if re.fullmatch(r"[1-9]\d{0,2}([.,]\d{3})+", cell) else cell


def style_of(cells: Sequence[str]) -> str:
    """Empty if they are no times."""
    numbers = [tidy(cell) for cell in cells if number(cell) is not None]
    if len(numbers) <= len(cells) / 2:
        return "date" if sum(_date(cell) is not None for cell in cells) > len(cells) / 2 else ""
    if all(cell.lstrip("+-").isdecimal() for cell in numbers):
        return "whole"
    return "long" if any(re.fullmatch(r"\d{7,}\.\d{7,}", cell) for cell in numbers) else "decimal"


def guess_unit(values: Array, xsens_ticks: bool) -> tuple[int, str]:
    """By its size if it counts from 1970; otherwise so that the rate is a likely one."""
    steps = np.diff(values)
    step = np.median(steps[steps > 0]) if (steps > 0).any() else 0
    size = np.median(values) if len(values) else 0
    if xsens_ticks:
        unit = 10**5 if step < 2000 else 10**3
    else:
        dated = [unit for unit in LONGEST_STEPS if 9e17 < size * unit < 2.6e18 and step * unit < 1e11]
        likely = [unit for unit, longest in LONGEST_STEPS.items() if step < longest]
        unit = (*dated, *likely, 1)[0]
    return unit, UNIT_NAMES[unit]
