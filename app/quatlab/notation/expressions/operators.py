"""What the operators do to each kind of value. Anything that is not defined raises a ValueError."""

import math

import numpy as np

from quatlab.notation.expressions.parser import POWER_OPERATORS, SIGNS
from quatlab.notation.expressions.values import Number, Numbers, Value, as_quaternion, as_vector, real_value
from quatlab.rotation import Array, Quaternion

MAX_MATRIX_POWER = 1000
MAX_CONDITION_NUMBER = 1e14  # Beyond it, an inverse would be mostly rounding error.


def apply_operator(operator: str, left: Value, right: Value) -> Value:
    """The result of a binary operator."""
    if isinstance(left, Numbers) or isinstance(right, Numbers):
        with np.errstate(all="ignore"):  # What is not finite is refused where it is used.
            return _apply_to_lists(operator, left, right)
    if operator == "@":
        raise ValueError("“@” multiplies matrices: write * for anything else.")
    if isinstance(left, Number) and isinstance(right, Number):
        return _apply_to_numbers(operator, left, right)
    return _apply_to_quaternions(operator, as_quaternion(left), as_quaternion(right))


def negated(value: Value) -> Value:
    """The value with a minus sign before it."""
    if isinstance(value, Number):
        return value._replace(value=-value.value)
    if isinstance(value, Numbers):
        return value._replace(items=tuple(number._replace(value=-number.value) for number in value.items))
    return -value


def square_root(value: Value) -> Value:
    """The principal square root."""
    if isinstance(value, Number) and value.value >= 0:
        return Number(math.sqrt(value.value))
    if isinstance(value, Numbers):
        raise ValueError(f"The square root of {value.shape_text} is not defined here.")
    return as_quaternion(value).roots(2)[0]


def quaternion_power(base: Quaternion, exponent: Quaternion) -> Quaternion:
    """base ^ exponent. It is defined if the exponent is real, or the base is a positive real number."""
    base_is_positive = real_value(base) is not None and base.w > 0
    if real_value(exponent) is not None:
        return Quaternion(base.w**exponent.w, 0, 0, 0) if base_is_positive else base**exponent.w
    if not base_is_positive:
        raise ValueError(
            "That power depends on the order of a product: write exp(log(a)*b) or exp(b*log(a))."
        )
    return (math.log(base.w) * exponent).exp()


def square_matrix(value: Value, subject: str) -> Array:
    """The rows of a value that must be a square matrix. `subject` begins the message if it is not."""
    if not isinstance(value, Numbers):
        raise ValueError(f"{subject} needs a square matrix, such as [[0, -1], [1, 0]].")
    if not value.is_matrix or len(value.row_lengths) != value.row_lengths[0]:
        raise ValueError(f"{subject} needs a square matrix, not {value.shape_text}.")
    return value.as_array()


def inverse_matrix(value: Value) -> Numbers:
    """The inverse of a square matrix."""
    matrix = square_matrix(value, "An inverse")
    if not np.isfinite(matrix).all():
        raise ValueError("The matrix has a number that is NaN or infinite.")
    with np.errstate(all="ignore"):
        # Scaled first, so that a large translation does not make a sound matrix look singular.
        balanced = matrix / np.maximum(np.abs(matrix).max(axis=0), 1e-300)
        balanced /= np.maximum(np.abs(balanced).max(axis=1, keepdims=True), 1e-300)
        if not np.linalg.cond(balanced) < MAX_CONDITION_NUMBER:
            raise ValueError("The matrix is singular, so it has no inverse.")
        return Numbers.of(np.linalg.inv(matrix).astype(float))


def _apply_to_quaternions(operator: str, left: Quaternion, right: Quaternion) -> Quaternion:
    if operator in SIGNS:
        return left + right if operator == "+" else left - right
    if operator == "*":
        return left * right
    if operator == "\\":
        return left.inverse() * right
    if operator in POWER_OPERATORS:
        return quaternion_power(left, right)
    return left / right if real_value(right) is None else left / right.w


def _apply_to_numbers(operator: str, left: Number, right: Number) -> Value:
    if operator in SIGNS:
        return _sum(left, right if operator == "+" else right._replace(value=-right.value))
    if operator == "*":
        return _with_product_unit(left.value * right.value, left, right, right.pi_power)
    if operator == "\\":
        return _apply_to_numbers("/", right, left)
    if operator == "/":
        if right.value == 0:
            raise ValueError("A quaternion cannot be divided by zero, and nor can a number.")
        return _with_product_unit(left.value / right.value, left, right, -right.pi_power)
    is_real = left.value > 0 or (right.value.is_integer() and (left.value != 0 or right.value > 0))
    if is_real:
        return Number(left.value**right.value)
    return quaternion_power(as_quaternion(left), as_quaternion(right))


def _sum(left: Number, right: Number) -> Number:
    """The sum, in radians if one term is written in degrees and the other in radians."""
    if {left.unit, right.unit} == {"deg", "rad"} and (left.is_unit_written or right.is_unit_written):
        terms = [math.radians(term.value) if term.unit == "deg" else term.value for term in (left, right)]
        return Number(sum(terms), "rad", is_unit_written=True)
    marked = left if left.unit else right
    return marked._replace(value=left.value + right.value, pi_power=max(left.pi_power, right.pi_power))


def _with_product_unit(value: float, left: Number, right: Number, added_pi_power: int) -> Number:
    """A product or quotient, with the unit of whichever operand has one."""
    marked = left if left.unit else right
    unit = marked.unit
    if left.unit == "deg" and added_pi_power > 0:  # As in 90° * pi / 180.
        unit = "rad"
    elif left.unit == "rad" and added_pi_power < 0:
        unit = "deg"
    return Number(value, unit, marked.is_unit_written, left.pi_power + added_pi_power)


def _apply_to_lists(operator: str, left: Value, right: Value) -> Value:
    """An operator with a vector or a matrix on at least one side."""
    left_factor = real_value(left)
    right_factor = real_value(right)
    if isinstance(left, Numbers) and right_factor is not None:
        if operator in ("*", "/"):
            return _scaled(left, operator, right if isinstance(right, Number) else Number(right_factor))
        if operator == "^" or (operator == "**" and not left.is_elementwise):
            return _matrix_power(left, right_factor)
    elif isinstance(right, Numbers) and left_factor is not None:
        if operator == "*":
            return _scaled(right, operator, left if isinstance(left, Number) else Number(left_factor))
    elif isinstance(left, Numbers) and isinstance(right, Numbers):
        return _apply_to_two_lists(operator, left, right)
    elif isinstance(left, Numbers) and isinstance(right, Quaternion) and operator in ("*", "@"):
        product = _matrix_product(left, Numbers.of(as_vector(right)))
        return as_quaternion(product)
    matrix = left if isinstance(left, Numbers) else right
    assert isinstance(matrix, Numbers)
    if operator in SIGNS and matrix.is_zero_3x3:
        return _apply_to_quaternions(operator, as_quaternion(left), as_quaternion(right))
    raise ValueError(f"“{operator}” is not defined here for {matrix.shape_text} and that other value.")


def _scaled(numbers: Numbers, operator: str, factor: Number) -> Numbers:
    """Each number multiplied or divided by a factor."""
    results = [_apply_to_numbers(operator, number, factor) for number in numbers.items]
    return numbers._replace(items=tuple(result for result in results if isinstance(result, Number)))


def _apply_to_two_lists(operator: str, left: Numbers, right: Numbers) -> Numbers:
    is_elementwise = left.is_elementwise or right.is_elementwise
    if operator in SIGNS and left.as_array().shape == right.as_array().shape:
        addend = (
            right.items if operator == "+" else [item._replace(value=-item.value) for item in right.items]
        )
        return left._replace(items=tuple(map(_sum, left.items, addend)))
    if operator == "@":
        return _matrix_product(left, right)._replace(is_elementwise=is_elementwise)
    if is_elementwise and operator in ("*", "/"):
        raise ValueError(f"“{operator}” acts on arrays number by number: a matrix product is written with @.")
    if operator == "*":
        return _matrix_product(left, right)
    if operator == "/":
        return _matrix_product(left, inverse_matrix(right))
    if operator == "\\":
        return _matrix_product(inverse_matrix(left), right)
    raise ValueError(f"“{operator}” is not defined for {left.shape_text} and {right.shape_text}.")


def _matrix_product(left: Numbers, right: Numbers) -> Numbers:
    if not left.is_matrix or left.row_lengths[0] != len(right.as_array()):
        raise ValueError(f"“*” cannot multiply {left.shape_text} by {right.shape_text}.")
    return Numbers.of(left.as_array() @ right.as_array())


def _matrix_power(base: Numbers, exponent: float) -> Numbers:
    matrix = square_matrix(base, "A power")
    if not float(exponent).is_integer() or abs(exponent) > MAX_MATRIX_POWER:
        raise ValueError(f"A matrix's power must be a whole number, up to {MAX_MATRIX_POWER}.")
    if exponent < 0:
        matrix = inverse_matrix(base).as_array()
    return Numbers.of(np.linalg.matrix_power(matrix, abs(int(exponent))))
