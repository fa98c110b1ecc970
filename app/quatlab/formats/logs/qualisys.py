"""The headings of a Qualisys 6D export, whose older versions write them once for all the bodies."""

import re
from collections.abc import Sequence

from quatlab.formats.logs.line_parser import Cells

FIRST_MATRIX_HEADING = "rot[0]"
BODY_WIDTH = 16  # A position, three angles, a residual and a matrix.
RESIDUAL_OFFSET = 6


def body_columns(title_rows: Sequence[Cells], row: Cells) -> tuple[Cells, Cells] | None:
    """The heading and the body's name for each cell of a row, or None if the titles are not Qualisys's."""
    names: Cells = []
    headings: Cells = []
    for cells in title_rows:
        if cells and cells[0].upper() == "BODY_NAMES":
            names = [name for name in cells[1:] if name]
        elif FIRST_MATRIX_HEADING in map(str.lower, cells):
            headings = cells
    if not (names and headings):
        return None
    start = [heading.lower() for heading in headings].index(FIRST_MATRIX_HEADING) - RESIDUAL_OFFSET - 1
    if start < 0:
        return None
    body_headings = headings[start : start + BODY_WIDTH]
    body_headings[0] = re.sub(r"^.* (?=X$)", "", body_headings[0])  # Newer versions put the body's name here.
    # An empty cell between bodies.
    gap = [""] if len(row) >= start + len(names) * (BODY_WIDTH + 1) - 1 else []

    all_headings = headings[:start]
    all_names = [""] * start
    for name in names:
        all_headings += body_headings + gap
        all_names += [name] * BODY_WIDTH + gap
    return all_headings, all_names
