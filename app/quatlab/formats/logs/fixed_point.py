"""Reading a block of rows whose columns each have a fixed number of decimals, as printf("%.6f") writes them.

It gives the same bits as `numpy.loadtxt` in two thirds of the time, by converting eight digits at once:
they are the bytes of one 64-bit word.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

WORD_DIGITS = 8
MAX_DIGITS = 18  # Any more could overflow 64 bits.
MAX_EXACT = 2**53  # A float holds every whole number below this, so that one division rounds correctly.
PADDING = 3 * WORD_DIGITS  # Before the text, so that the words of its first number have somewhere to begin.
EACH_BYTE = 0x0101010101010101
# For each count of digits, the bytes at the end of a word that hold them.
LAST_BYTES = np.array([(2**64 - 1) >> 8 * (8 - count) << 8 * (8 - count) for count in range(9)], np.uint64)

Indices = NDArray[np.intp]


class _NotFixedPointError(Exception):
    """A cell is not a plain number with its column's decimals."""


def read_columns(
    text: str, separator: str, width: int, dtypes: Mapping[int, str]
) -> dict[int, NDArray[Any]] | None:
    """The columns that `dtypes` lists, each as "f8" or "i8". None if the rows are anything but plain."""
    if not text.isascii() or any(mark in text for mark in '"#%/'):
        return None
    if not separator and any(space in text for space in "\t\v\f\x1c\x1d\x1e\x1f"):
        return None
    first_cells = text[: text.find("\n")].split(separator or " ")
    if len(first_cells) != width or not all(
        _is_plain(first_cells[column], dtype) for column, dtype in dtypes.items()
    ):
        return None
    data = np.frombuffer(f"{'0' * PADDING}{text}\n".encode(), np.uint8)
    is_line_end = data == ord("\n")
    cell_ends = np.flatnonzero(is_line_end | (data == ord(separator or " ")))
    row_ends = cell_ends[width - 1 :: width]
    if len(cell_ends) != width * np.count_nonzero(is_line_end) or not is_line_end[row_ends].all():
        return None
    if not separator and (np.diff(cell_ends, prepend=PADDING - 1) == 1).any():  # A run of spaces.
        return None
    columns = {}
    for column, dtype in dtypes.items():
        starts = (cell_ends[column - 1 :: width] if column else np.append(PADDING - 1, row_ends[:-1])) + 1
        decimals = len(first_cells[column].partition(".")[2])
        try:
            columns[column] = _read_column(data, starts, cell_ends[column::width].copy(), decimals, dtype)
        except _NotFixedPointError:
            return None
    return columns


def _is_plain(cell: str, dtype: str) -> bool:
    digits = cell.removeprefix("-")
    if dtype == "f8":
        digits = digits.replace(".", "", 1)
    return dtype in ("f8", "i8") and digits.isdigit() and len(digits) <= MAX_DIGITS


def _read_column(
    data: NDArray[np.uint8], starts: Indices, ends: Indices, decimals: int, dtype: str
) -> NDArray[Any]:
    is_negative = data[starts] == ord("-")
    points = ends - decimals - 1 if decimals else ends
    whole_digits = points - starts - is_negative
    most = int(whole_digits.max())
    if (
        whole_digits.min() < 1
        or most + decimals > MAX_DIGITS
        or (decimals and (data[points] != ord(".")).any())
    ):
        raise _NotFixedPointError
    numbers = _read_digits(data, points, whole_digits, most)
    if decimals:
        numbers = numbers * 10**decimals + _read_digits(data, ends, decimals, decimals)
    if dtype == "f8" and numbers.max() >= MAX_EXACT:
        raise _NotFixedPointError
    values = numbers / 10.0**decimals if dtype == "f8" else numbers
    signed: NDArray[Any] = values * (1 - 2 * is_negative.view(np.int8))
    return signed


def _read_digits(
    data: NDArray[np.uint8], ends: Indices, counts: Indices | int, most: int
) -> NDArray[np.int64]:
    """The whole numbers that have so many digits before each end. None has more than `most`."""
    if most == 1:
        digits = data[ends - 1] - np.uint8(ord("0"))
        if digits.max() > 9:
            raise _NotFixedPointError
        return digits.astype(np.int64)
    words_at = np.ndarray((len(data) - WORD_DIGITS + 1,), "<u8", data, strides=(1,))
    numbers = np.zeros(len(ends), np.int64)
    for skipped in range(0, most, WORD_DIGITS):
        words = words_at[ends - (skipped + WORD_DIGITS)] ^ np.uint64(ord("0") * EACH_BYTE)
        words &= LAST_BYTES.take(counts - skipped, mode="clip")
        overflowed = words + (0x80 - 10) * EACH_BYTE  # A byte over 9 now has its top bit set.
        if np.bitwise_or.reduce(overflowed) & np.uint64(0x80 * EACH_BYTE):
            raise _NotFixedPointError
        # The first digit is the lowest byte. Join neighbours into pairs, then fours, then one number.
        words = (words * (10 * 2**8 + 1) >> 8) & 0x00FF00FF00FF00FF
        words = (words * (100 * 2**16 + 1) >> 16) & 0x0000FFFF0000FFFF
        words = words * (10_000 * 2**32 + 1) >> 32
        numbers += words.view(np.int64) * 10**skipped
    return numbers
