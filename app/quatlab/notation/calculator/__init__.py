"""The calculator, for quaternions and matrices. It parses its text, and never executes it."""

import math
from collections.abc import Mapping
from difflib import get_close_matches

from quatlab.errors import InputError
from quatlab.notation.calculator.functions import FUNCTIONS, UNRESERVED_FUNCTIONS, Function, function_table
from quatlab.notation.calculator.grammar import Statement, parse_statements, refuse_at
from quatlab.notation.expressions import evaluator
from quatlab.notation.expressions.evaluator import IMAGINARY_UNITS, Evaluator
from quatlab.notation.expressions.parser import is_unit_product
from quatlab.notation.expressions.syntax import Call, Group, Name, Node, WithUnit
from quatlab.notation.expressions.values import (
    Number,
    Numbers,
    Value,
    as_quaternion,
    join_rows,
    real_value,
)
from quatlab.notation.limits import normalise_text, quoted
from quatlab.rotation import Quaternion

__all__ = [
    "FUNCTIONS",
    "Calculator",
    "Function",
    "Result",
    "calculate",
    "calculate_any",
    "function_table",
    "is_reserved",
    "read_number",
]

Result = Quaternion | Numbers  # The latter is always a matrix.
CONSTANTS = {**evaluator.CONSTANTS, "e": Number(math.e)}


def is_reserved(name: str, functions: Mapping[str, Function] = FUNCTIONS) -> bool:
    """Whether a name already means something to the calculator, so that no variable may have it."""
    is_function = name.lower() in functions and name.lower() not in UNRESERVED_FUNCTIONS
    return is_function or name.lower() in CONSTANTS or is_unit_product(name)


def calculate_any(
    text: str,
    variables: Mapping[str, Result] | None = None,
    functions: Mapping[str, Function] = FUNCTIONS,
) -> Result:
    """The value of a text's last statement. A bad one raises an InputError that says where the fault is."""
    variables = variables or {}
    statements = parse_statements(normalise_text(text), frozenset(functions.keys() - variables.keys()))
    if not statements:
        raise InputError("There is nothing to calculate: try (1-i+2j)*(j-k).")
    calculator = Calculator(variables, functions)
    try:
        values = [calculator.run(statement) for statement in statements]
    except (ValueError, OverflowError) as error:
        overflowed = isinstance(error, OverflowError) or "must be finite" in str(error)
        refuse_at(calculator.position, "The result is too large to hold." if overflowed else str(error))
    value = values[-1]
    return value if isinstance(value, Numbers) else as_quaternion(value)


def calculate(
    text: str,
    variables: Mapping[str, Result] | None = None,
    functions: Mapping[str, Function] = FUNCTIONS,
) -> Quaternion:
    """As `calculate_any`, where the result must be a quaternion, a vector or a number."""
    try:
        return as_quaternion(calculate_any(text, variables, functions))
    except ValueError as error:
        raise InputError(str(error)) from None


def read_number(text: str) -> float:
    """Parse one number as people type it in a field: 0.5, 0,5, -1e-3, 45°, pi/2, sqrt(2)/2."""
    expression = text.strip().replace(",", ".").rstrip("°f")
    try:
        value = real_value(calculate(expression))
    except ValueError:
        value = None
    if value is None or ";" in expression:
        raise InputError(f"{quoted(text)} is not a finite number: try 0.5, pi/2 or sqrt(2)/2.")
    return value


class Calculator(Evaluator[Value]):
    """Evaluates statements, and keeps the values that they name."""

    def __init__(self, variables: Mapping[str, Result], functions: Mapping[str, Function]) -> None:
        self._variables = variables  # Their names are in lower case, and match in any case.
        self._functions = functions
        self._assigned: dict[str, Value] = {}  # These match exactly, so that R and r can differ.

    def run(self, statement: Statement) -> Value:
        """The value of a statement, which is kept under its name if it has one."""
        value = self.evaluate(statement.expression)
        if target := statement.target:
            self.position = target.position
            is_constant = target.text in CONSTANTS or is_unit_product(target.text)
            if is_constant or target.text in self._functions:
                raise ValueError(f"{quoted(target.text)} already has a meaning: choose another name.")
            self._assigned[target.text] = value
        return value

    def evaluate(self, node: Node) -> Value:
        value = super().evaluate(node)
        if isinstance(value, Number) and not math.isfinite(value.value):
            raise OverflowError
        if isinstance(value, Numbers) and not all(map(math.isfinite, value.values)):
            raise OverflowError
        return value

    def plain(self, value: Value, operator: str) -> Value:
        return value

    def evaluate_operand(self, node: Node) -> Value:
        if isinstance(node, Name):
            return self._value_of_name(node.text)
        if isinstance(node, Call):
            arguments = [self.evaluate(item) for item in node.arguments.items]
            self.position = node.position
            return self._functions[node.name].call(arguments)
        if isinstance(node, WithUnit):
            return self.apply_binary("*", self.evaluate(node.operand), Number(math.pi / 180))
        assert isinstance(node, Group)
        return self._bracket(node)

    def _value_of_name(self, name: str) -> Value:
        if name in self._assigned:
            return self._assigned[name]
        if name.lower() in self._variables:
            return self._variables[name.lower()]
        if name.lower() in CONSTANTS:
            return CONSTANTS[name.lower()]
        if name in IMAGINARY_UNITS:
            return IMAGINARY_UNITS[name]
        if name.lower() in self._functions:
            raise ValueError(f"Write it like {self._functions[name.lower()].usage}.")
        message = f"{quoted(name)} is not known."
        known_names = [*self._assigned, *self._variables, *self._functions, *CONSTANTS]
        if similar := get_close_matches(name[:40].lower(), known_names, n=1):
            message += f" Did you mean “{similar[0]}”?"
        raise ValueError(message)

    def _bracket(self, group: Group) -> Value:
        """What a bracket holds: one value, a matrix's rows, a vector's x, y, z, or w, x, y, z."""
        rows = [item for item in group.items if isinstance(item, Group) and item.opener == "["]
        has_only_rows = len(rows) == len(group.items)
        if has_only_rows and (len(rows) > 1 or (group.opener == "[" and len(rows[0].items) > 1)):
            return self._matrix(rows, group.position)
        items = [self.evaluate(item) for item in group.items]
        if len(items) == 1:
            return items[0]
        self.position = group.position
        if len(items) not in (3, 4):
            raise ValueError(f"A list is a vector of 3 numbers or w, x, y, z, not {len(items)}.")
        numbers = [_real_part_of_list(item) for item in items]
        return Quaternion(0, *numbers) if len(numbers) == 3 else Quaternion(*numbers)

    def _matrix(self, rows: list[Group], position: int) -> Numbers:
        numbers = [[Number(_real_part_of_list(self.evaluate(item))) for item in row.items] for row in rows]
        self.position = position
        matrix = join_rows(numbers)
        if not matrix.is_matrix:
            lengths = ", ".join(map(str, matrix.row_lengths[:8]))
            raise ValueError(f"The rows of the matrix have {lengths} numbers, and must be equal.")
        return matrix


def _real_part_of_list(value: Value) -> float:
    number = real_value(value)
    if number is None:
        raise ValueError("Each part of a list must be a real number.")
    return number
