"""Evaluates the constants, functions, units and operators in a parsed text, and leaves the rest alone."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from quatlab.notation.reading.nodes import UNITS, Group, Node, Number, Word


class MathFunction(NamedTuple):
    """A function that is applied to each number of its argument."""

    pattern: str  # Matches its name in lower case, without a module.
    apply: Callable[[float], float]
    unit: str = ""  # The unit of its result.


CONSTANTS = {
    **dict.fromkeys(("pi", "π", "m_pi", "xm_pi", "ue_pi", "eigen_pi"), math.pi),
    **dict.fromkeys(("m_pi_2", "half_pi", "xm_pidiv2"), math.pi / 2),
    **dict.fromkeys(("m_pi_4", "quarter_pi", "xm_pidiv4"), math.pi / 4),
    **dict.fromkeys(("m_sqrt1_2", "sqrt1_2"), math.sqrt(0.5)),
    **dict.fromkeys(("inf", "infinity", "nan"), math.nan),
    "tau": math.tau,
    "deg2rad": math.pi / 180,
    "rad2deg": 180 / math.pi,
}
# Calls that only wrap their numbers.
CONTAINERS = (
    r"(as)?array|tensor|list|tuple|float(32|64|3|4)?(array)?|double|[fd]?vec(tor)?[34]?[df]?|normalize"
)
FUNCTIONS = [
    MathFunction(r"sqrtf?|√", math.sqrt),
    MathFunction(r"sinf?", math.sin),
    MathFunction(r"cosf?", math.cos),
    MathFunction(r"sind", lambda angle: math.sin(math.radians(angle))),
    MathFunction(r"cosd", lambda angle: math.cos(math.radians(angle))),
    MathFunction(r"(to|xmconvertto|degreesto)?radians|deg(2|_to_|to)rad", math.radians, "rad"),
    MathFunction(r"(to|xmconvertto|radiansto)?degrees|rad(2|_to_|to)deg", math.degrees, "deg"),
    MathFunction(CONTAINERS, float),
]
# Vector constants, such as Vector3.up. Unity's are lower case and Godot's upper; they disagree about forward.
NAMED_VECTORS = {
    **dict.fromkeys(("right", "RIGHT", "UnitX", "ForwardVector", "XAxisVector"), (1, 0, 0)),
    **dict.fromkeys(("up", "UP", "UnitY", "RightVector", "YAxisVector"), (0, 1, 0)),
    **dict.fromkeys(("forward", "BACK", "UnitZ", "UpVector", "ZAxisVector"), (0, 0, 1)),
    **dict.fromkeys(("left", "LEFT"), (-1, 0, 0)),
    **dict.fromkeys(("down", "DOWN"), (0, -1, 0)),
    **dict.fromkeys(("back", "FORWARD"), (0, 0, -1)),
}
OPERATIONS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "**": operator.pow,
}
POWERS = ("**", "^")
PRODUCTS = ("*", "/")
SIGNS = ("+", "-")
NO_NODE = Word("")  # Stands for whatever lies before the first node.


def evaluate(group: Group) -> Group:
    """The group with its arithmetic done. The groups inside it must have been evaluated already."""
    nodes = _replace_constants(_replace_functions_and_units(group.nodes))
    in_call = group.attached and group.opener == "("
    for operators in (POWERS, PRODUCTS, SIGNS):
        nodes = _fold_operators(nodes, operators, in_call)
    return replace(group, nodes=nodes)


def _from_end(nodes: list[Node], count: int) -> Node:
    """nodes[-count], or NO_NODE if there are too few."""
    return nodes[-count] if len(nodes) >= count else NO_NODE


def _is_word(node: Node, texts: tuple[str, ...]) -> bool:
    """Whether the node is one of these words."""
    return isinstance(node, Word) and node.text in texts


def _is_name(node: Node) -> bool:
    """Whether the node is a word that ends in a letter or a digit."""
    return isinstance(node, Word) and node.text[-1:].isalnum()


def _map_numbers(node: Node, function: Callable[[float], float], unit: str = "") -> Node:
    """The node with a function applied to each of its numbers. Where that fails, the result is NaN."""
    if isinstance(node, Group):
        return replace(node, nodes=[_map_numbers(child, function, unit) for child in node.nodes])
    if isinstance(node, Word):
        return node
    try:
        return Number(float(function(node.value)), unit or node.unit, literal=False)
    except (ValueError, ArithmeticError, TypeError):
        return Number(math.nan)


def _unwrapped(node: Node) -> Node:
    """The node without round brackets that hold a single thing: (2) is 2."""
    if isinstance(node, Group) and node.opener == "(" and len(node.nodes) == 1:
        return node.nodes[0]
    return node


def _detached(node: Node) -> Node:
    """The node, no longer marked as the arguments of a call."""
    return replace(node, attached=False) if isinstance(node, Group) else node


def _replace_functions_and_units(nodes: list[Node]) -> list[Node]:
    """Turn function calls, numbers with units, and named vectors into plain numbers and groups."""
    output: list[Node] = []
    for node in nodes:
        previous = _from_end(output, 1)
        if isinstance(node, Word):
            is_unit = node.base_name in UNITS and "." not in node.text
            if is_unit and not isinstance(previous, Word):
                output[-1] = _map_numbers(previous, float, UNITS[node.base_name])
            else:
                output.append(_named_vector(node) or node)
        elif function := _called_function(previous, node):
            output.pop()
            if _is_word(_from_end(output, 1), ("new",)):
                output.pop()
            output.append(_detached(_map_numbers(_unwrapped(node), function.apply, function.unit)))
        else:
            output.append(node)
    return output


def _named_vector(word: Word) -> Group | None:
    """The numbers of a vector constant such as Vector3.up, if the word is one."""
    class_name, _, name = word.text.replace("::", ".").rpartition(".")
    if name in NAMED_VECTORS and "vector" in class_name.lower():
        return Group([Number(value) for value in NAMED_VECTORS[name]], "[")
    return None


def _called_function(name: Node, argument: Number | Group) -> MathFunction | None:
    """The function that two nodes in a row call, if they call a known one. Only √ needs no brackets."""
    if not isinstance(name, Word):
        return None
    if name.text == "√" or (isinstance(argument, Group) and argument.attached):
        for function in FUNCTIONS:
            if re.fullmatch(function.pattern, name.base_name):
                return function
    return None


def _replace_constants(nodes: list[Node]) -> list[Node]:
    """Turn names such as pi into numbers."""
    output: list[Node] = []
    for node in nodes:
        if not (isinstance(node, Word) and node.base_name in CONSTANTS):
            output.append(node)
            continue
        if isinstance(_from_end(output, 1), Number) and not node.space_before:  # As in 2pi.
            output.append(Word("*"))
        output.append(Number(CONSTANTS[node.base_name], literal=False))
    return output


def _fold_operators(nodes: list[Node], operators: tuple[str, str], in_call: bool) -> list[Node]:
    """Apply the operators of one precedence, from left to right. Those that cannot be applied stay."""
    output: list[Node] = []
    for node in nodes:
        output.append(node)
        if isinstance(node, Word):
            continue
        follows_sign = _is_word(_from_end(output, 2), SIGNS)
        if operators != SIGNS and follows_sign and _is_word(_from_end(output, 3), operators):  # As in 2 * -3.
            output[-2:] = [_with_sign(output[-2], node)]

        symbol = _from_end(output, 2)
        if not (isinstance(symbol, Word) and symbol.text in operators):
            continue
        left = _from_end(output, 3)
        left_operand = _left_operand(left, previous=_from_end(output, 4))
        result = _apply_operator(left_operand, symbol, _unwrapped(output[-1]), in_call)
        if result is not None:
            output[-3:] = [result if isinstance(left, Group) else _detached(result)]
        elif symbol.text in SIGNS:
            # "yaw + 90" in a call stays unfolded, and is refused. "yaw -90" is a label and its number.
            adds_to_variable = in_call and _is_name(left) and symbol.is_evenly_spaced
            if not adds_to_variable:
                output[-2:] = [_with_sign(symbol, node)]
    return output


def _left_operand(node: Node, previous: Node) -> Node:
    """The node as an operand. Brackets that follow a name hold a call's arguments, and stay as they are."""
    if not isinstance(node, Group) or (node.attached and _is_name(previous)):
        return node
    return _detached(_unwrapped(node))


def _with_sign(sign: Node, node: Node) -> Node:
    """The node with a leading + or - applied to it."""
    factor = -1 if _is_word(sign, ("-",)) else 1
    if isinstance(node, Number):
        return replace(node, value=factor * node.value)
    return _detached(_map_numbers(_unwrapped(node), lambda value: factor * value))


def _apply_operator(left: Node, symbol: Word, right: Node, in_call: bool) -> Node | None:
    """The result of a binary operator, or None where it is not one: in "1 -2", or between two rotations."""
    if isinstance(left, Word):
        return None
    if isinstance(left, Number) and isinstance(right, Group) and symbol.text == "*":
        return _map_numbers(right, lambda value: left.value * value)
    if not isinstance(right, Number):
        return None
    if isinstance(left, Group) and (left.attached or symbol.text in POWERS):
        return None  # It acts on the rotation, not on each of its numbers.
    if symbol.text in SIGNS:
        is_list = isinstance(left, Group) or (left.literal and right.literal and not in_call)
        if is_list or not symbol.is_evenly_spaced:
            return None
    operation = OPERATIONS[symbol.text]
    return _map_numbers(left, lambda value: operation(value, float(right.value)), right.unit)
