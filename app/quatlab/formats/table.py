"""Tables of numbers as people really save them: any separator, either decimal mark, titles above."""

import csv
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from quatlab.notation.limits import PLAIN

SEPARATORS = (",", "\t", ";", "|", "")  # The last is any run of spaces.
NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]+|\.)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
# Thousands marks that cannot be decimal ones: 1,234,567 or 1.234,5 or 1 234.
GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}(?:(?:([,.])\d{3})(?:\1\d{3})+"
    r"|(?:([,. ])\d{3})(?:\2\d{3})*(?!\2)[.,]\d+|(?:( )\d{3})+)"
)
COMMENT = re.compile(r"\s*\"?(?:#(?!N/A|DIV/0|VALUE!|REF!|NUM!|NAME\?|NULL!)|%|//|```)+\s*")


@dataclass(frozen=True)
class TableDialect:
    separator: str

    def cells(self, line: str) -> list[str]:
        if '"' in line:
            rows = csv.reader(
                [line.strip(" \r\n" if self.separator else None).replace("\0", "")],
                delimiter=self.separator or " ",
                skipinitialspace=True,
            )
            try:
                return [cell.strip() for cell in next(rows)]
            except csv.Error:
                pass
        return [cell.strip() for cell in line.split(self.separator or None)]


def tidy(cell: str) -> str:
    """A spreadsheet may have put a quote before a number, or a real minus sign or a decimal comma in it."""
    cell = (
        cell
        if cell.isascii()
        else unicodedata.normalize("NFKC", cell.translate(PLAIN)).replace("°", "").strip()
    )
    if grouped := GROUPED.fullmatch(cell := cell.removeprefix("'")):
        cell = cell.replace(next(filter(None, grouped.groups())), "")
    return cell.replace(",", ".")


def number(cell: str) -> float | None:
    return float(text) if NUMBER.fullmatch(text := tidy(cell)) else None


def is_blank(line: str) -> bool:
    return not line.strip(' \t,;|"\x1a\0\xa0')


def sniff(lines: Sequence[str]) -> TableDialect:
    """The separator that leaves the most digits in whole numbers, and then the most cells."""
    sample = [line for line in lines if not COMMENT.match(line)][-60:]
    # A title such as "Body 1" gives up its digits to spaces alone, so rows of numbers decide.
    wordless = [line for line in sample if len(re.findall("[A-Za-z]", line[:4000])) < 4]
    sample = wordless if 2 * len(wordless) >= len(sample) else sample

    def merit(dialect: TableDialect) -> tuple[int, int]:
        cells = [cell for line in sample for cell in dialect.cells(line[:4000])]
        numbers = [cell for cell in cells if number(cell) is not None]
        return sum(map(str.isdigit, "".join(numbers))), len(numbers)

    return max(map(TableDialect, SEPARATORS), key=merit)
