"""Parses any printout or line of code into a tree of words, numbers and brackets, and does its arithmetic."""

import re

from quatlab.notation.limits import check_depth
from quatlab.notation.reading.arithmetic import evaluate
from quatlab.notation.reading.nodes import Group, Number, Word

TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)(?:[fFdL](?!\w))?"  # With a C suffix.
    r"|[^\W\d]\w*(?:(?:\.|::|->)[^\W\d]\w*)*"  # A name, with its module or class.
    r"|\*\*|[^\s\"'`“”‘’<>|]|\n"  # Any other sign, but for quotation marks, angle brackets and bars.
)
IGNORED = re.compile(
    r"//.*|/\*.{0,200}?\*/|(?<!\S)[#%].*"  # Comments.
    r"|^-{3,}"  # YAML's document separator.
    r"|^\$\d+ ="  # gdb's "$1 =".
    r"|\b[1-4]x[1-4]\b|(?<== )[1-4]\*[1-4](?= *\n)"  # The size of a matrix.
    r"|(?<=rotate\()(?:glm(?:::|\.))?d?mat4\(1(?:\.0?f?)?\),"  # The identity that glm::rotate starts from.
    r"|\$(?=\{)"  # The dollar of xacro's ${...}.
    r"|<(?:float|double)>|\((?:float|double)\)"  # Template arguments and casts.
    r"|\b(?:dtype|device|shape|requires_grad|grad_fn) ?= ?(?:\([^()]{0,40}\)|[^,)]{0,40})",  # Array settings.
    re.MULTILINE,
)
YAML_LIST_DASH = re.compile(r"^[ \t]*-[ \t]", re.MULTILINE)
OPENERS = ("(", "[", "{")
CLOSERS = (")", "]", "}")


def parse(text: str) -> Group:
    """The tree of a text. Brackets need not match, because a selection often misses the first or the last."""
    text = IGNORED.sub(" ", text)
    if len(YAML_LIST_DASH.findall(text)) > 1:  # A single one may be a minus sign.
        text = YAML_LIST_DASH.sub(" ", text)
    stack = [Group()]

    def close_group() -> None:
        group = evaluate(stack.pop())
        if group.parts:
            stack[-1].nodes.append(group)
        else:  # Brackets around words alone mean nothing.
            stack[-1].nodes.extend(group.nodes)

    for token in TOKEN.finditer(text):
        space_before = not text[token.start() - 1 : token.start()].strip()
        space_after = not text[token.end() : token.end() + 1].strip()
        if token["number"]:
            stack[-1].nodes.append(Number(float(token["number"])))
        elif token[0] in OPENERS:
            check_depth(len(stack))
            stack.append(Group([], token[0], attached=not space_before))
        elif token[0] not in CLOSERS:
            stack[-1].nodes.append(Word(token[0], space_before, space_after))
        elif len(stack) > 1:
            close_group()
    while len(stack) > 1:
        close_group()
    return evaluate(stack[0])
