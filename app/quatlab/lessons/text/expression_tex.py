"""Writes a calculator expression as TeX, so that what a derivation shows is what is checked."""

import re
from collections.abc import Collection, Mapping
from enum import IntEnum
from typing import NamedTuple

from quatlab.errors import InputError
from quatlab.notation.calculator.grammar import parse_statements
from quatlab.notation.expressions.parser import POWER_OPERATORS, SIGNS
from quatlab.notation.expressions.syntax import (
    Call,
    Chain,
    Group,
    ImplicitProduct,
    Literal,
    Name,
    Node,
    Unary,
    WithUnit,
)
from quatlab.notation.limits import normalise_text

GREEK = "alpha beta gamma delta epsilon theta lambda mu pi rho sigma tau phi varphi psi omega".split()
ROW_BREAK = "\n"
TALL = re.compile(r"\\frac|\\begin")


class Precedence(IntEnum):
    """How tightly some TeX holds together. A looser part needs brackets inside a tighter whole."""

    SUM = 0
    INFIX = 1  # A dot or cross product.
    PRODUCT = 2
    FUNCTION = 3  # Such as sin x, which would seem to take in a factor after it.
    FRACTION = 4
    POWER = 5
    ATOM = 6


class Tex(NamedTuple):
    """The TeX of part of an expression."""

    source: str
    precedence: Precedence


SUPERSCRIPTS = {"conj": "*", "inv": "-1", "transpose": r"\mathsf{T}"}
INFIX_FUNCTIONS = {"dot": r"\cdot", "cross": r"\times"}
TRIGONOMETRIC = ("sin", "cos", "tan")
# What stands before and after the argument.
ENCLOSING_FUNCTIONS = {"sqrt": (r"\sqrt{", "}"), "norm": ("|", "|"), "skew": ("{[}", r"{]}_{\times}")}
FUNCTION_NAMES = {
    "rx": "R_x",
    "ry": "R_y",
    "rz": "R_z",
    "left": r"\mathrm{Left}",
    "right": r"\mathrm{Right}",
    "translation": "T",
    "exp": r"\exp",
    "log": r"\log",
    "det": r"\det",
}
MARKS = ("new", "cancel")


def expression_rows(text: str, symbols: Mapping[str, str], function_names: Collection[str]) -> list[str]:
    """The TeX of an expression, in rows: one begins at each outermost + or - that follows a line break.

    `symbols` gives the TeX of names, in place of the default.
    """
    text = normalise_text(text)
    statements = parse_statements(text, frozenset(function_names))
    if len(statements) != 1 or statements[0].target:
        raise InputError("It must be one expression, with no “=” or “;”.")
    node = statements[0].expression
    return _Writer(text, symbols).write(node, is_outermost=True).source.split(ROW_BREAK)


def _bracketed(source: str) -> Tex:
    if TALL.search(source):
        return Tex(rf"\left({source}\right)", Precedence.ATOM)
    return Tex(f"({source})", Precedence.ATOM)


def _at_least(precedence: Precedence, tex: Tex) -> str:
    return tex.source if tex.precedence >= precedence else _bracketed(tex.source).source


def _raised(base: Tex, exponent: str) -> Tex:
    return Tex(f"{{{_at_least(Precedence.ATOM, base)}}}^{{{exponent}}}", Precedence.POWER)


class _Writer:
    def __init__(self, text: str, symbols: Mapping[str, str]) -> None:
        self._text = text
        self._symbols = symbols

    def write(self, node: Node, is_outermost: bool = False) -> Tex:
        if isinstance(node, Literal):
            mantissa, _, exponent = node.text.lower().partition("e")
            if exponent:
                return Tex(rf"{mantissa} \times 10^{{{exponent}}}", Precedence.INFIX)
            return Tex(node.text, Precedence.ATOM)
        if isinstance(node, Name):
            return self._name(node.text.lower())
        if isinstance(node, WithUnit):
            return Tex(_at_least(Precedence.ATOM, self.write(node.operand)) + "°", Precedence.POWER)
        if isinstance(node, Unary):
            if node.operator == "√":
                return Tex(rf"\sqrt{{{self._bare(node.operand).source}}}", Precedence.POWER)
            return Tex(node.operator + _at_least(Precedence.INFIX, self.write(node.operand)), Precedence.SUM)
        if isinstance(node, ImplicitProduct):
            return self._product([self.write(factor) for factor in node.factors])
        if isinstance(node, Chain):
            return self._chain(node, is_outermost)
        if isinstance(node, Call):
            return self._call(node)
        assert isinstance(node, Group)
        return self._group(node)

    def _bare(self, node: Node) -> Tex:
        """A node without its own brackets, for a place that needs none."""
        if isinstance(node, Group) and node.opener == "(" and len(node.items) == 1:
            return self.write(node.items[0])
        return self.write(node)

    def _name(self, name: str) -> Tex:
        if name in self._symbols:
            symbol = self._symbols[name]
            return Tex(symbol, Precedence.POWER if re.search(r"[\^']", symbol) else Precedence.ATOM)
        letters = name.rstrip("0123456789")
        subscript = f"_{{{name[len(letters) :]}}}" if letters != name else ""
        if letters in GREEK:
            letters = "\\" + letters
        elif len(letters) > 1:
            letters = rf"\text{{{letters}}}"
        return Tex(letters + subscript, Precedence.ATOM)

    def _product(self, factors: list[Tex]) -> Tex:
        """Factors side by side. A digit after a factor is bracketed, since it would seem to join it."""
        source = ""
        previous = Precedence.ATOM
        for factor in factors:
            text = _at_least(Precedence.PRODUCT, factor)
            if source and re.match(r"(\{|\\new\{|\\cancel\{|\\frac\{)*[\d.]", text):
                text = _bracketed(text).source
            if previous == Precedence.FUNCTION and factor.precedence != Precedence.FUNCTION:
                source += r"\;"
            source += f" {text}"
            previous = factor.precedence
        return Tex(source.strip(), Precedence.PRODUCT)

    def _chain(self, chain: Chain, is_outermost: bool) -> Tex:
        operator = chain.operations[0].operator
        if operator in POWER_OPERATORS:
            return self._power(chain.first, self._bare(chain.operations[0].operand).source)
        if operator in SIGNS:
            source = self.write(chain.first).source
            for sign, operand, position in chain.operations:
                if is_outermost and self._text[:position].rstrip(" \t").endswith("\n"):
                    source += ROW_BREAK + r"\hspace{0em}"
                source += f" {sign} {_at_least(Precedence.INFIX, self.write(operand))}"
            return Tex(source, Precedence.SUM)
        result = self.write(chain.first)
        for index, (operator, operand, _) in enumerate(chain.operations):
            if operator in ("*", "@"):
                result = self._product([result, self.write(operand)])
            elif operator == "/" and not isinstance(operand, ImplicitProduct | Unary):
                numerator = result if index else self._bare(chain.first)
                result = Tex(
                    rf"\frac{{{numerator.source}}}{{{self._bare(operand).source}}}", Precedence.FRACTION
                )
            else:
                raise InputError("Write a quotient with brackets, as (a / b) c or a / (b c).")
        return result

    def _power(self, base: Node, exponent: str) -> Tex:
        if isinstance(base, Call) and base.name in TRIGONOMETRIC and exponent.isdigit():
            return self._call(base, f"^{{{exponent}}}")
        return _raised(self.write(base), exponent)

    def _call(self, call: Call, exponent: str = "") -> Tex:
        name = call.name
        items = call.arguments.items
        arguments = [self.write(item) for item in items]
        if name in INFIX_FUNCTIONS:
            operands = [_at_least(Precedence.PRODUCT, argument) for argument in arguments]
            return Tex(f" {INFIX_FUNCTIONS[name]} ".join(operands), Precedence.INFIX)
        if len(arguments) == 1:
            [argument] = arguments
            if name in MARKS:
                return Tex(rf"\{name}{{{argument.source}}}", argument.precedence)
            if name in SUPERSCRIPTS:
                return _raised(argument, SUPERSCRIPTS[name])
            if name in ENCLOSING_FUNCTIONS:
                before, after = ENCLOSING_FUNCTIONS[name]
                return Tex(before + argument.source + after, Precedence.ATOM)
            if name in TRIGONOMETRIC:
                is_simple = isinstance(items[0], ImplicitProduct) and "(" not in argument.source
                operand = argument.source if is_simple else _at_least(Precedence.FRACTION, argument)
                return Tex(rf"\{name}{exponent} {operand}", Precedence.FUNCTION)
        shown_name = self._symbols.get(name) or FUNCTION_NAMES.get(name) or rf"\text{{{name}}}"
        listed = _bracketed(", ".join(argument.source for argument in arguments))
        return Tex(shown_name + listed.source, Precedence.ATOM)

    def _group(self, group: Group) -> Tex:
        rows = [item for item in group.items if isinstance(item, Group) and item.opener == "["]
        if len(rows) == len(group.items) and (len(rows) > 1 or len(rows[0].items) > 1):
            lines = [" & ".join(self.write(cell).source for cell in row.items) for row in rows]
            return Tex(r"\begin{bmatrix}" + r" \\ ".join(lines) + r"\end{bmatrix}", Precedence.ATOM)
        items = [self.write(item) for item in group.items]
        if len(items) == 1 and items[0].precedence == Precedence.FRACTION:
            return items[0]
        return _bracketed(", ".join(item.source for item in items))
