"""Parses the markup of a lesson's text: {live values}, [colour|words], $TeX$ and `code`."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from quatlab.errors import InputError
from quatlab.lessons.colours import check_colour
from quatlab.lessons.text import mathml
from quatlab.lessons.text.values import LiveValue

ESCAPE = r"\\ (?P<escaped> . )"
LIVE_VALUE = r"\{ (?P<expression> [^{}]* ) \}"
SCRIPT = r"(?P<script_mark> [_^] ) (?P<script> \( [^()]* \) | [^\s{\[] )"
COLOUR = r"\[ (?P<colour> \w+ ) \|"
FLAGS = re.DOTALL | re.VERBOSE
TOKEN = re.compile(
    rf"""{ESCAPE} | {LIVE_VALUE} | {COLOUR} | {SCRIPT} | \[\[ | \]\]
    | \$ (?P<tex> (?: \\. | [^\\$] )* ) \$
    | ` (?P<code> [^`]* ) `
    | [^\\{{\[\]_^&;$`]+ | .""",
    FLAGS,
)
CODE_TOKEN = re.compile(rf"{ESCAPE} | {LIVE_VALUE} | [^\\{{]+ | .", FLAGS)
TEX_TOKEN = re.compile(
    rf"""\\val \s* {LIVE_VALUE} | {COLOUR}
    | \\text \s* \{{ (?P<words> [^{{}}]* ) \}}
    | \\textcolor \s* \{{ (?P<text_colour> \w+ ) \}} \s* \{{
    | \\ (?P<mark> new | cancel ) \s* \{{
    | \\ [A-Za-z]+ | \\. | .""",
    FLAGS,
)
VERSION_1_TOKEN = re.compile(rf"{ESCAPE} | {LIVE_VALUE} | {SCRIPT} | (?P<special> [$`] )", FLAGS)
# These define commands, or set attributes that would be ignored.
REFUSED_COMMANDS = r"\\(def|(re)?new(command|environment)|DeclareMathOperator|class|style|href|color(box)?)"
MAX_TEX_DEPTH = 16


class Style(NamedTuple):
    """How a piece of text looks."""

    colour: str = ""  # Empty for that of its paragraph.
    script: str = ""  # "_" or "^".
    mono: bool = False
    mark: str = ""  # "new" or "cancel", in TeX.
    mark_number: int = 0  # Tells apart the marks of one formula.


class Text(NamedTuple):
    """Characters in one style."""

    text: str
    style: Style


class Value(NamedTuple):
    """A live value in one style."""

    live: LiveValue
    style: Style


class Maths(NamedTuple):
    """A formula: TeX, between which stand texts and live values. The TeX refers to `styles` by index."""

    parts: tuple[str | Text | Value, ...]
    styles: tuple[Style, ...]


Piece = Text | Value | Maths


def escaped(text: str) -> str:
    """Markup that shows this text as it is."""
    return re.sub(r"[\\{\[\]_^$`]", r"\\\g<0>", text)


def from_version_1(text: str) -> str:
    """Today's markup for that of a version 1 lesson, in which $ and ` are ordinary characters."""
    return VERSION_1_TOKEN.sub(lambda token: "\\" + token[0] if token["special"] else token[0], text)


@lru_cache(maxsize=1024)
def parse(text: str) -> tuple[Piece, ...]:
    """The pieces of some markup."""
    styles = [Style()]  # A stack, with one more for each [colour| that is open.
    pieces: list[Piece] = []
    rows: list[list[list[Piece]]] = []  # The cells of a [[matrix]] that is open.
    for token in TOKEN.finditer(text):
        source = token[0]
        if token["colour"]:
            styles.append(Style(check_colour(token["colour"])))
        elif source == "[[" and not rows:
            rows = [[[]]]
        elif source == "]]" and rows:
            pieces.append(_matrix(rows))
            rows = []
        elif source == "&" and rows:
            rows[-1].append([])
        elif source == ";" and rows:
            rows.append([[]])
        elif source == "]" and len(styles) > 1:
            styles.pop()
        elif rows:
            rows[-1][-1] += _pieces_of(token, styles[-1])
        else:
            pieces += _pieces_of(token, styles[-1])
    if rows or len(styles) > 1:
        raise InputError("A square bracket is never closed.")
    return tuple(pieces)


def _pieces_of(token: re.Match[str], style: Style) -> Iterator[Piece]:
    if token["expression"] is not None:
        yield Value(LiveValue.parse(token["expression"]), style)
    elif token["script_mark"]:
        script = token["script"].removeprefix("(").removesuffix(")")
        yield Text(script, style._replace(script=token["script_mark"]))
    elif token["tex"] is not None:
        yield _parse_tex(token["tex"], style)
    elif token["code"] is not None:
        yield from _parse_code(token["code"], style._replace(mono=True))
    elif token[0] in ("$", "`"):
        raise InputError(f"A {token[0]} is never closed. For the character itself, write \\{token[0]}.")
    else:
        yield Text(token["escaped"] or token[0], style)


def _parse_code(code: str, style: Style) -> Iterator[Piece]:
    for token in CODE_TOKEN.finditer(code):
        if token["expression"] is not None:
            yield Value(LiveValue.parse(token["expression"]), style)
        else:
            yield Text(token["escaped"] or token[0], style)


def _parse_tex(tex: str, outer_style: Style) -> Maths:
    """Take our own commands out of TeX, and check that its braces match."""
    parts: list[str | Text | Value] = []
    styles = [outer_style]
    groups: list[tuple[str, Style]] = [("", outer_style)]  # Those that are open: each closer and style.
    open_brackets = [0]  # For each group, how many square brackets of the formula itself are open in it.
    for token in TEX_TOKEN.finditer(tex):
        source = token[0]
        closer, style = groups[-1]
        if colour := token["colour"] or token["text_colour"]:
            style = style._replace(colour=check_colour(colour))
        elif token["mark"]:
            style = style._replace(mark=token["mark"], mark_number=len(styles))

        if token["expression"] is not None:
            parts.append(Value(LiveValue.parse(token["expression"]), style))
        elif token["words"] is not None:
            parts.append(Text(token["words"], style))
        elif colour or token["mark"] or source == "{":
            parts.append("{" if source == "{" else "{" + mathml.styled(len(styles)))
            styles.append(style)
            groups.append(("]" if token["colour"] else "}" if source == "{" else "}}", style))
            open_brackets.append(0)
        elif source == closer[:1] and not (source == "]" and open_brackets[-1]):
            parts.append("}" if closer == "}" else "}}")
            groups.pop()
            open_brackets.pop()
        elif source == "}":
            raise InputError("A brace in the TeX closes nothing.")
        elif re.fullmatch(REFUSED_COMMANDS, source):
            raise InputError(f"{source} cannot be used in a lesson.")
        else:
            open_brackets[-1] = max(open_brackets[-1] + (source == "[") - (source == "]"), 0)
            parts.append(r"\%" if source == "%" else source)  # In TeX it would hide the rest.
        if len(groups) > MAX_TEX_DEPTH:
            raise InputError(f"The TeX is nested deeper than the limit of {MAX_TEX_DEPTH}.")
    if len(groups) > 1:
        raise InputError("A brace or a colour's bracket in the TeX is never closed.")
    return Maths(tuple(parts), tuple(styles))


def _matrix(rows: list[list[list[Piece]]]) -> Maths:
    """The formula for [[a & b ; c & d]]. With four letters in a row it is a table, and has no brackets."""
    parts: list[str | Text | Value] = []
    has_words = False
    for row in rows:
        for cell in row:
            for piece in cell:
                if isinstance(piece, Maths):
                    raise InputError("TeX cannot stand in [[ ]]: write \\begin{bmatrix} in the TeX instead.")
                if isinstance(piece, Value):
                    parts.append(piece)
                elif piece.text.strip():  # Spaces round a cell are only layout in the file.
                    parts.append(piece._replace(text=piece.text.strip()))
                    has_words |= bool(re.search("[a-z]{4}", piece.text))
            parts.append("{} &")
        parts[-1] = r"{} \\"
    parts[-1] = "{}"
    environment = "matrix" if has_words else "bmatrix"
    return Maths((rf"\begin{{{environment}}}", *parts, rf"\end{{{environment}}}"), (Style(),))
