"""Evaluates a lesson's expressions, with the functions that lessons add to the calculator."""

import re
from functools import cache

import numpy as np

from quatlab.lessons.drift import SMALL_TURN, drifted_matrix, drifted_quaternion
from quatlab.lessons.matrices import MATRIX_FUNCTIONS
from quatlab.notation.axes import all_axis_maps
from quatlab.notation.calculator import FUNCTIONS, Function, Result, calculate, calculate_any, function_table
from quatlab.notation.expressions.tokens import NAME
from quatlab.notation.expressions.values import Numbers, as_quaternion
from quatlab.rotation import Array, Quaternion

Variables = dict[str, Result]
MAX_ROOTS = 360
PROJECTED_RADIUS = 1.25  # Where stereographic projection puts the pure quaternions, in a picture.
# By how many components of a cube turn's axis are not zero: no turn, then about faces, corners and edges.
CUBE_TURN_RANKS = {0: 0, 1: 1, 3: 2, 2: 3}


def evaluate(expression: str, variables: Variables) -> Quaternion:
    """Evaluate an expression whose value is a number, a vector or a quaternion."""
    return calculate(expression, variables, LESSON_FUNCTIONS)


def evaluate_any(expression: str, variables: Variables) -> Result:
    """Evaluate an expression whose value may also be a matrix. Three numbers in a line are a vector."""
    value = calculate_any(expression, variables, LESSON_FUNCTIONS)
    if isinstance(value, Numbers) and len(value.items) in (1, 3):
        return as_quaternion(value)
    return value


def numbers_of(value: Result) -> Array:
    """A matrix's rows, or a quaternion's w, x, y and z."""
    return value.as_array() if isinstance(value, Numbers) else np.array(value.wxyz)


def variables_in(expression: str, variables: Variables) -> list[str]:
    """The names of the variables that an expression uses."""
    names = {name.lower() for name in re.findall(NAME, expression)}
    return sorted(names & variables.keys())


def scalar(value: float) -> Quaternion:
    """A real number as a quaternion."""
    return Quaternion(value, 0, 0, 0)


def euler_order(axis_numbers: Quaternion) -> str:
    """The order that a lesson writes as three numbers: (2, 1, 3) is "yxz"."""
    first, second, third = numbers = axis_numbers.wxyz[1:]
    if not set(numbers) <= {1, 2, 3} or second in (first, third):
        raise ValueError(
            "An order is three axes from 1 to 3, such as (2, 1, 3), with no two neighbours alike."
        )
    return "".join("xyz"[int(number) - 1] for number in numbers)


@cache
def cube_turns() -> list[Quaternion]:
    """The 24 rotations that send axes to axes: the identity, then those about faces, corners and edges."""
    right_handed = [axes for axes in all_axis_maps() if axes.handedness > 0]
    turns = [Quaternion.from_matrix(np.transpose(axes.basis)) for axes in right_handed]
    return sorted(turns, key=_cube_turn_order)


def _cube_turn_order(q: Quaternion) -> tuple[float, ...]:
    non_zero = [component for component in (q.x, q.y, q.z) if abs(component) > 1e-9]
    descending = np.round(np.negative(q.wxyz), 6)
    return CUBE_TURN_RANKS[len(non_zero)], *descending


def _clamp(x: Quaternion) -> Quaternion:
    return scalar(min(max(x.w, 0), 1))


def _nth_root(q: Quaternion, n: Quaternion, k: Quaternion) -> Quaternion:
    roots = q.roots(min(round(n.w), MAX_ROOTS))
    return roots[round(k.w) % len(roots)]


def _cube_turn(n: Quaternion) -> Quaternion:
    turns = cube_turns()
    return turns[(round(n.w) - 1) % len(turns)]


def _roll_of(q: Quaternion) -> Quaternion:
    return scalar(q.as_euler("yxz", intrinsic=True).angles[2])


def _drifted(n: Quaternion, repair: Quaternion) -> Quaternion:
    return drifted_quaternion(n.w, bool(repair.w))


def _stretches(n: Quaternion, repair: Quaternion) -> Quaternion:
    singular_values = np.linalg.svd(drifted_matrix(n.w, bool(repair.w)), compute_uv=False)
    return Quaternion(0, *singular_values)


def _drift_angle(n: Quaternion, repair: Quaternion) -> Quaternion:
    return scalar(_drifted(n, repair).angle_to(SMALL_TURN ** (2 ** round(n.w))))


def _from_euler(order: Quaternion, angles: Quaternion) -> Quaternion:
    return Quaternion.from_euler(euler_order(order), angles.wxyz[1:], intrinsic=True)


def _projected(q: Quaternion) -> Quaternion:
    return (q - q.w) * (PROJECTED_RADIUS / max(1 + q.w, 1e-6))


RESERVED_FUNCTIONS = FUNCTIONS | function_table(
    Function("clamp(x)", "x, kept from 0 to 1", _clamp),
    Function("nth_root(q, n, k)", "root number k of the n", _nth_root),
    Function("cube_turn(n)", "turn n of the 24", _cube_turn),
    Function("roll_of(q)", "the last of its y-x-z angles", _roll_of),
    Function("drifted(n, repair)", "q after n doublings in float32", _drifted),
    Function("stretches(n, repair)", "how the matrix then stretches three ways", _stretches),
)
# A variable may have the name of one of the rest, and then hides it. Version 1 lessons rely on that.
LESSON_FUNCTIONS = (
    RESERVED_FUNCTIONS
    | MATRIX_FUNCTIONS
    | function_table(
        Function("drift_angle(n, repair)", "how far drifted(n, repair) is from the true turn", _drift_angle),
        Function("euler(order, angles)", "the quaternion of three local turns", _from_euler),
        Function("projected(q)", "where the projection visual draws q", _projected),
        Function("new(x)", "x, marked as changed in a derivation", lambda x: x, takes_matrix=True),
        Function("cancel(x)", "x, struck out in a derivation", lambda x: x, takes_matrix=True),
    )
)
