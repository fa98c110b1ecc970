"""Writing a table of marks as CSV, for a spreadsheet."""

import csv
import io
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

from quatlab.formats.atomic import atomic_write

FORMULA_STARTS = ("=", "+", "-", "@")


def save_gradebook(rows: Iterable[Sequence[str | int]], path: Path) -> None:
    """Write rows of texts and whole numbers. No text can become a formula."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([_as_text(cell) for cell in row] for row in rows)
    text = buffer.getvalue()
    # Excel reads UTF-8 only after a byte order mark, which some other programs take for part of a heading.
    encoding = "ascii" if text.isascii() else "utf-8-sig"
    with atomic_write(path) as file:
        file.write(text.encode(encoding, "replace"))


def _as_text(cell: str | int) -> str:
    """A cell with an apostrophe before anything that a spreadsheet would calculate."""
    if isinstance(cell, int):
        return str(cell)
    # A spreadsheet that is set to another separator splits the cell there.
    parts = cell.replace("\t", " ").split(";")
    return ";".join(f"'{part}" if _starts_formula(part) else part for part in parts)


def _starts_formula(text: str) -> bool:
    return unicodedata.normalize("NFKC", text).lstrip(' "').startswith(FORMULA_STARTS)
