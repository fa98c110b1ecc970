"""The numbers in a typed answer. It may hold arithmetic on real numbers, and on nothing else."""

import re
from collections.abc import Iterator
from contextlib import suppress
from math import radians, tau

from quatlab.errors import InputError
from quatlab.notation.calculator import FUNCTIONS, Calculator, Result
from quatlab.notation.calculator.grammar import parse_statements
from quatlab.notation.expressions.syntax import Call, Node
from quatlab.notation.expressions.values import Numbers, Value, as_quaternion, real_value

TRIGONOMETRY = ("sin", "cos", "tan")
REAL_FUNCTIONS = (*TRIGONOMETRY, "sqrt", "asin", "acos", "atan2", "exp", "log")
SPELT_DEGREES = r"(?i) *deg(?:rees?)?\b"
# What people write, and what the calculator takes for it.
RESPELLINGS = (
    (r"\barc(?=sin|cos)", "a"),
    (SPELT_DEGREES, "°"),
    (r"\b(sin|cos|tan) *([\d.]+°)", r"\1(\2)"),
    (r"(?<=[\d)]) *\[", "*["),
)
PLAIN_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?[°f]?")
RADIANS_UNIT = re.compile(r"(?i) *rad(?:ians?)?$")
PI = re.compile(r"(?i)(?<![a-z])pi(?![a-z])|π")
INVERSE_FUNCTION = re.compile(r"(?i)(?<![a-z])a(?:rc)?(?:sin|cos|tan)")
LIST_CONSTRUCTOR = re.compile(r"(?i)^(?:new )?[\w.:]{0,20}(?:vec(?:tor)?3\w?|array) *(?=\()")
# A sign or a factor beside a bracket, which applies to all that is in it.
OUTSIDE_BRACKETS = re.compile(r"[^\s,;(\[\]{}]\s*[\[{<]|[\]}>]\s*[^\s,;)\[\]{}]")
# What may separate a list's numbers. The last leaves commas to be decimal points.
SEPARATORS = (r"[,;\n]+", r"[,;\s]+", r"[;\s]+")


class UnclearAnswerError(InputError):
    """An answer can be parsed, but is refused for a reason that the student should be told."""


class _RealCalculator(Calculator):
    """Refuses what the question itself may ask for, such as the product of two quaternions."""

    def apply_unary(self, operator: str, operand: Value) -> Value:
        _require(operator != "√" or _is_real(operand))
        return super().apply_unary(operator, operand)

    def apply_binary(self, operator: str, left: Value, right: Value) -> Value:
        is_scaling = (operator == "*" and _is_real(left)) or (operator in ("*", "/") and _is_real(right))
        _require(operator in ("+", "-") or is_scaling or (_is_real(left) and _is_real(right)))
        return super().apply_binary(operator, left, right)

    def evaluate_operand(self, node: Node) -> Value:
        if not isinstance(node, Call):
            return super().evaluate_operand(node)
        arguments = [self.evaluate(item) for item in node.arguments.items]
        _require(node.name in REAL_FUNCTIONS and all(map(_is_real, arguments)))
        angle = as_quaternion(arguments[0]).w
        if node.name in TRIGONOMETRY and abs(angle) > tau and angle.is_integer():
            raise UnclearAnswerError(
                f"{node.name} takes radians: for degrees, write {node.name}({angle:g} deg)."
            )
        return FUNCTIONS[node.name].call(arguments)


def work_out(text: str) -> Result:
    """The value of one expression. It raises a ValueError if it has none."""
    for pattern, replacement in RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    if not re.search(r"[(\[][^)\]]*,", text):  # Outside a list, a comma is a decimal point.
        text = text.replace(",", ".")
    [statement] = parse_statements(text, frozenset(FUNCTIONS))
    if statement.target:  # A name may say which number this is, so it cannot be dropped.
        raise ValueError
    try:
        value = _RealCalculator({}, FUNCTIONS).evaluate(statement.expression)
    except OverflowError:
        raise ValueError from None
    return value if isinstance(value, Numbers) else as_quaternion(value)


def read_real(text: str) -> float:
    """A real number. A degree sign after a plain one is only its unit."""
    value = real_value(work_out(text.rstrip("°f") if PLAIN_NUMBER.fullmatch(text) else text))
    if value is None:
        raise ValueError
    return value


def read_angle(text: str) -> float:
    """An angle in radians. It is in degrees, unless it says "rad" or comes from π or an inverse function."""
    text = re.sub(SPELT_DEGREES, "°", text)
    if RADIANS_UNIT.search(text):
        return read_real(RADIANS_UNIT.sub("", text))
    if PI.search(text) or INVERSE_FUNCTION.search(text):
        if re.search(r"\b180\b(?!°)", text):
            raise UnclearAnswerError("Give the angle itself, without the change between radians and degrees.")
        return read_real(text)
    angle = radians(read_real(text.replace("°", "")))
    if "°" in text and abs(read_real(f"({text})") - angle) > 1e-9:
        raise UnclearAnswerError("Give every part of the angle a degree sign, or none.")
    return angle


def read_list(text: str, count: int) -> list[float]:
    """The numbers of a list that has exactly so many, in any brackets. Empty if it is no such list."""
    text = LIST_CONSTRUCTOR.sub("", text)
    if OUTSIDE_BRACKETS.search(text):
        return []
    text = re.sub(r"[\[\]{}<>]", " ", re.sub(r"\]\s*\[", ";", text))
    readings = [list(_cells(text, separator)) for separator in SEPARATORS]
    # Plain numbers come first, so that 1,5 -2 -0,5 is not read with a subtraction in the middle.
    for cells in sorted(readings, key=lambda cells: not all(map(PLAIN_NUMBER.fullmatch, cells))):
        if len(cells) == count:
            with suppress(ValueError):
                return [read_real(cell) for cell in cells]
    return []


def _cells(text: str, separator: str) -> Iterator[str]:
    """The parts of a list, without the round brackets that belong to the list or to its rows."""
    for cell in re.split(separator, text):
        cell = cell.strip().rstrip(",")
        while cell.startswith("(") and cell.count("(") > cell.count(")"):
            cell = cell[1:].strip()
        while cell.endswith(")") and cell.count(")") > cell.count("("):
            cell = cell[:-1].strip()
        if cell:
            yield cell


def _is_real(value: Value) -> bool:
    return real_value(value) is not None


def _require(is_allowed: bool) -> None:
    if not is_allowed:
        raise UnclearAnswerError("Work it out: an answer may hold arithmetic only on real numbers.")
