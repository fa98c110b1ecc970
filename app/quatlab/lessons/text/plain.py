"""Markup as plain text, for a terminal, a table or a tooltip. A formula is written on one line."""

import re
import unicodedata
from functools import lru_cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from quatlab.errors import InputError
from quatlab.lessons.functions import Variables
from quatlab.lessons.text import markup
from quatlab.lessons.text.markup import Maths, Text, Value
from quatlab.lessons.text.mathml import with_first_cells_kept
from quatlab.lessons.text.values import EXACT_VALUES, ROUNDING, TUPLE_FORMATS, LiveValue
from quatlab.notation.numbers import format_trimmed

FIRST_PLACEHOLDER = 0xE000  # Private characters stand for a formula's texts and live values.
PLACEHOLDER = re.compile("[\ue000-\uf8ff]")
UNKNOWN_VALUE = "…"
SPACED_OPERATORS = set("=+−×·←→≈<>≤≥≠")
OPENERS = ("", "(", "[", ",")
ACCENTS = {"^": "\u0302", "\u0302": "\u0302", "˙": "\u0307"}  # Other accents, such as an arrow, are left off.
SUPERSCRIPTS = {"2": "²", "3": "³", "*": "*", "∗": "*", "′": "′", "∘": "°", "T": "ᵀ", "−1": "⁻¹"}
ONE_TERM = re.compile(r"√?(?:[\d.]+°?|\w+|.)[\u0300-\u036f²³]?")


def plain_text(text: str, variables: Variables | None = None) -> str:
    """Markup without its styles. With no variables, a live value is written as an ellipsis."""
    return " ".join("".join(_piece_text(piece, variables) for piece in markup.parse(text)).split())


def _piece_text(piece: markup.Piece, variables: Variables | None) -> str:
    if isinstance(piece, Text):
        return piece.style.script + _bracketed(piece.text) if piece.style.script else piece.text
    if isinstance(piece, Value):
        return UNKNOWN_VALUE if variables is None else _value_text(piece.live, variables)
    contents = [_piece_text(part, variables) for part in piece.parts if not isinstance(part, str)]

    def content(match: re.Match[str]) -> str:
        index = ord(match[0]) - FIRST_PLACEHOLDER
        return contents[index] if index < len(contents) else match[0]

    return PLACEHOLDER.sub(content, _formula_text(piece))


def _value_text(live: LiveValue, variables: Variables) -> str:
    numbers = live.numbers(variables)
    if numbers.ndim == 2:
        rows = [", ".join(_number_text(number, live.exact) for number in row) for row in numbers.tolist()]
        return "[[" + "], [".join(rows) + "]]"
    if live.format_name in TUPLE_FORMATS and live.format_name != "axis":
        return "(" + ", ".join(_number_text(number, live.exact) for number in numbers.tolist()) + ")"
    if live.exact and not live.format_name and max(abs(numbers[1:])) < ROUNDING:
        return _number_text(float(numbers[0]), exact=True)
    return live.plain_text(numbers)


def _number_text(number: float, exact: bool) -> str:
    sign = "−" if number < 0 else ""
    for value, tex in EXACT_VALUES.items():
        if exact and abs(abs(number) - value) < ROUNDING:
            return sign + plain_text(f"${tex}$")
    return format_trimmed(number).replace("-", "−")


@lru_cache(maxsize=1024)
def _formula_text(maths: Maths) -> str:
    from latex2mathml.converter import convert  # Most texts have no formula.

    source = ""
    count = 0
    for part in maths.parts:
        if isinstance(part, str):
            source += part
        else:
            source += rf"\text{{{chr(FIRST_PLACEHOLDER + count)}}}"
            count += 1
    if not source.strip():
        return ""
    try:
        root = ElementTree.fromstring(convert(with_first_cells_kept(source)))
    except Exception:  # latex2mathml's errors have no common base class.
        raise InputError("The TeX cannot be read.") from None
    return _element_text(root).replace("[[[", "[[").replace("]]]", "]]")


def _element_text(element: Element) -> str:
    tag = element.tag.rpartition("}")[2]
    parts = [_element_text(child).strip() for child in element]
    if tag == "mspace":
        return "" if element.get("width") == "0pt" else " "
    if tag in ("mtable", "mtr"):
        return f"[{', '.join(parts)}]"
    if tag == "mfrac" and parts == ["1", "2"]:
        return "½"
    if tag == "mfrac" and len(parts) == 2:
        return f"{_bracketed(parts[0])}/{_bracketed(parts[1])} "
    if tag == "msqrt":
        return f"√{_bracketed(''.join(parts))}"
    if tag == "mover" and len(parts) == 2:
        return parts[0] + ACCENTS.get(parts[1], "")
    if tag in ("msub", "msubsup") and len(parts) > 1:
        return f"{parts[0]}_{_bracketed(parts[1])}" + "".join(map(_superscript, parts[2:])) + " "
    if tag == "msup" and len(parts) == 2:
        return parts[0] + _superscript(parts[1]) + " "
    if parts:
        return _row_text([_element_text(child) for child in element])
    text = element.text or ""
    if tag in ("mi", "mo") and len(text) > 1 and text.isalpha():  # A function's name, such as cos.
        return f" {text} "
    return unicodedata.normalize("NFKC", text) if tag == "mi" else text


def _row_text(parts: list[str]) -> str:
    """Symbols side by side, with spaces round each operator that has something before it."""
    text = ""
    for part in parts:
        before = text.rstrip()[-1:]
        if part in SPACED_OPERATORS and before not in (*OPENERS, *SPACED_OPERATORS):
            part = f" {part} "
        elif part == ",":
            part = ", "
        if part[:1] in (")", "]", ",") or (part.startswith("(") and before.isalpha()):
            text = text.rstrip()
        if text[-1:] in ("(", "−", "/"):
            part = part.lstrip()
        text += part
    return text.strip()


def _superscript(text: str) -> str:
    return SUPERSCRIPTS.get(text) or f"^{_bracketed(text)}"


def _bracketed(text: str) -> str:
    return text if ONE_TERM.fullmatch(text) and not PLACEHOLDER.search(text) else f"({text})"
