"""Converts TeX to MathML with latex2mathml, and prepares that for ziamath."""

import re
import warnings
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from quatlab.errors import InputError
from quatlab.notation.limits import quoted

# ziamath lays out each row twice, so its time doubles with each level of nesting.
MAX_WORK = 5000
ZIAMATH_EM = 1.333  # It takes a length of 1em to be this many ems.
ROW_TAGS = ("math", "mrow", "mtd", "msqrt")
ACCENTS = {"→": "\u20d7", "\u0302": "\u0302"}  # Of \vec and \hat, with the combining character for each.
CLOSERS = ")]}|‖⟩"


class GapSize(NamedTuple):
    """The room that a formula keeps for something that is drawn apart from it, in ems."""

    width: float
    height: float = 0.7
    depth: float = 0.0


@cache
def load_ziamath() -> Any:
    """Import ziamath, which takes too long to be done at launch."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "path is deprecated")  # It finds its font in an old way.
        import ziamath
    return ziamath


def styled(style_index: int) -> str:
    """TeX that opens a group in a style. A closing brace ends it."""
    return rf"\class{{s{style_index}}}{{"


def gap(gap_index: int) -> str:
    """TeX for a gap."""
    return rf"{{\class{{g{gap_index}}}{{\hspace{{0em}}}}}}"


def with_first_cells_kept(source: str) -> str:
    """TeX with a space in front of each matrix's first cell.

    latex2mathml would take a first cell that begins with a bracket or brace for an option, and drop it.
    """
    return re.sub(r"\\begin\{[a-zA-Z]?matrix\}", r"\g<0>\\hspace{0pt}", source)


def to_mathml(source: str, gaps: Sequence[GapSize], inline: bool) -> Element:
    """The MathML of some TeX. Elements have a "style-index" from `styled`, and a "gap-index" from `gap`."""
    convert = load_ziamath().tex.tex2mml
    try:
        root = ElementTree.fromstring(convert(with_first_cells_kept(source), inline))
    except Exception as error:  # latex2mathml's errors have no common base class.
        cause = re.sub("(?<=[a-z])(?=[A-Z])", " ", type(error).__name__.removesuffix("Error")).lower()
        raise InputError(f"The TeX cannot be read: {cause}.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        if "\\" in (element.text or ""):
            raise InputError(f"{quoted(element.text or '')} is not a TeX command that quatlab knows.")
    _apply_classes(root, gaps, style_index="0")
    _simplify(root)
    if _work(root) > MAX_WORK:
        raise InputError("The formula is too long or too deeply nested: split it.")
    return root


def _apply_classes(element: Element, gaps: Sequence[GapSize], style_index: str) -> None:
    """Give each element its style, and turn each gap into a space of its size."""
    name = element.attrib.pop("class", "")
    if name.startswith("s"):
        style_index = name[1:]
    elif name.startswith("g"):
        element.clear()
        element.tag = "mspace"
        element.set("gap-index", name[1:])
        for key, ems in gaps[int(name[1:])]._asdict().items():
            element.set(key, f"{ems / ZIAMATH_EM:.4f}em")
    element.set("style-index", style_index)
    for child in element:
        _apply_classes(child, gaps, style_index)


def _simplify(element: Element) -> None:
    """Remove the groups that change nothing, and space signs, accents and matrices as TeX does."""
    children: list[Element] = []
    for child in element:
        _simplify(child)
        is_plain_group = child.tag == "mrow" and not any(map(_stretches, child))
        if is_plain_group and (element.tag in ROW_TAGS or len(child) == 1):
            children += child
        elif child.get("width") != "0pt":
            children.append(child)
    if element.tag == "mtd" and not children:  # ziamath gives an empty cell an enormous height.
        children.append(Element("mspace", height="0.5em"))
    element[:] = children
    if element.tag in ROW_TAGS:
        _group_matrices(element)
        _space_row(element)
    elif element.tag == "mtable" and "columnspacing" not in element.attrib:
        element.set("columnspacing", "0.55em")
        element.set("rowspacing", "0.34em")
    elif element.tag == "mover" and len(element) == 2 and element[1].text in ACCENTS:
        _keep_accent_small(element)
    elif element.text == "ϕ":  # ziamath leaves this one letter upright.
        element.text = "\N{MATHEMATICAL ITALIC PHI SYMBOL}"


def _keep_accent_small(mover: Element) -> None:
    """Put an accent on one letter in a row of its own, where ziamath does not stretch it."""
    base, accent = mover
    if base.tag != "mi":
        return
    accent.text = ACCENTS[accent.text or ""]
    accent.attrib.update(stretchy="false", lspace="0", rspace="0")
    mover.set("accent", "true")
    mover[1] = Element("mrow")
    mover[1].append(accent)


def _stretches(element: Element) -> bool:
    """Whether an element is a bracket that grows to the height of its row."""
    is_bracket = element.tag == "mo" and (element.text or "") in "()[]{}|‖"
    return element.get("stretchy", "true" if is_bracket else "false") == "true"


def _group_matrices(row: Element) -> None:
    """Put each matrix and its brackets in a row of their own, so that they grow to its height alone."""
    index = 1
    while len(row) > 3 and index < len(row) - 1:
        if row[index].tag == "mtable" and _stretches(row[index - 1]) and _stretches(row[index + 1]):
            group = Element("mrow")
            group[:] = row[index - 1 : index + 2]
            row[index - 1 : index + 2] = [group]
        else:
            index += 1


def _space_row(row: Element) -> None:
    """Make a sign after an operator a prefix, and keep a relation's space at either end of the row."""
    previous = None
    for element in row:
        if element.tag == "mo" and element.text in ("−", "+", "±") and previous is not None:
            if previous.tag == "mo" and (previous.text or "") not in CLOSERS:
                element.set("form", "prefix")
        elif element.tag == "mo" and element.text in ("=", "≈", "←", "→"):
            element.set("form", "infix")
        elif element.tag == "mo" and element.text == "×":
            element.set("lspace", "thinmathspace")
            element.set("rspace", "thinmathspace")
        elif element.tag == "mo" and element.text == "|":
            element.set("lspace", "0")
            element.set("rspace", "0")
        elif element.tag == "mo" and (element.text == "," or (element.text or "").isalpha()):
            element.set("rspace", "thinmathspace")
        previous = element


def _work(element: Element) -> int:
    """How many elements ziamath will lay out."""
    repeats = 2 if element.tag in (*ROW_TAGS, "mpadded", "mphantom", "menclose") else 1
    return 1 + repeats * sum(map(_work, element))
