"""The quaternion calculator. It has a small parser of its own, so the text is never executed.

Precedence, from lowest to highest: + and -; *, / and \\; a leading sign; an implicit product, as in 2i; ^.
But a real fraction before i, j or k is its coefficient, as in a textbook: 1/2 + 1/2i.
"""

import math
import re
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from functools import partial
from typing import NamedTuple

from quatlab.errors import InputError
from quatlab.notation.limits import check_depth, normalise_text, quoted
from quatlab.rotation import Quaternion, Vector, nlerp, slerp, vectors

TOKEN = re.compile(r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|[^\W\d]\w*|\*\*|\S")
BRACKETS = {"(": ")", "[": "]"}


def _scalar(value: float) -> Quaternion:
    """A real number as a quaternion."""
    return Quaternion(value, 0, 0, 0)


def _is_real(q: Quaternion) -> bool:
    """Whether its vector part is zero."""
    return not (q.x or q.y or q.z)


def _real(q: Quaternion, subject: str) -> float:
    """An argument that must be a real number. `subject` begins the message if it is not."""
    if not _is_real(q):
        raise ValueError(f"{subject} must be a real number.")
    return q.w


def _vector(q: Quaternion) -> Vector:
    """An argument that must be a vector: a quaternion with no real part."""
    if abs(q.w) > 1e-12 * abs(q):
        raise ValueError("A vector has no real part: write it like (1, 2, 3) or i + 2j + 3k.")
    return q.x, q.y, q.z


def _power(base: Quaternion, exponent: Quaternion) -> Quaternion:
    """base ^ exponent. It is defined if the exponent is real, or the base is a positive real number."""
    base_is_positive = _is_real(base) and base.w > 0
    if _is_real(exponent):
        return _scalar(base.w**exponent.w) if base_is_positive else base**exponent.w
    if not base_is_positive:
        raise ValueError(
            "That power depends on the order of a product: write exp(log(a)*b) or exp(b*log(a))."
        )
    return (math.log(base.w) * exponent).exp()


def _root(q: Quaternion, n: float) -> Quaternion:
    """The principal nth root."""
    if n != int(n) or n < 1:
        raise ValueError(f"n must be a whole number from 1 up, not {n:g}.")
    return _power(q, _scalar(1 / n))


class Function(NamedTuple):
    """A function that expressions can call."""

    usage: str  # Such as "root(q, n)". Its name and its number of arguments are taken from this.
    description: str
    evaluate: Callable[..., Quaternion]

    @property
    def name(self) -> str:
        return self.usage.partition("(")[0]

    @property
    def argument_count(self) -> int:
        return self.usage.count(",") + 1


def function_table(*functions: Function) -> dict[str, Function]:
    """A table of functions, keyed by their names."""
    return {function.name: function for function in functions}


FUNCTIONS = function_table(
    Function("conj(q)", "the conjugate, q*", Quaternion.conjugate),
    Function("inv(q)", "the inverse", Quaternion.inverse),
    Function("norm(q)", "the length", lambda q: _scalar(abs(q))),
    Function("unit(q)", "q at length 1", Quaternion.normalized),
    Function("exp(q)", "the exponential", Quaternion.exp),
    Function("log(q)", "the logarithm", Quaternion.log),
    Function("sqrt(q)", "the principal square root", lambda q: q.roots(2)[0]),
    Function("root(q, n)", "the principal nth root", lambda q, n: _root(q, _real(n, "n"))),
    Function("slerp(a, b, t)", "from a to b, the short way", lambda a, b, t: slerp(a, b, _real(t, "t"))),
    Function("nlerp(a, b, t)", "a lerp, normalised", lambda a, b, t: nlerp(a, b, _real(t, "t"))),
    Function("rotate(q, v)", "v, turned by q", lambda q, v: Quaternion(0, *q.rotate(_vector(v)))),
    Function(
        "turn(axis, angle)",
        "as in turn(j, 90°)",
        lambda axis, angle: Quaternion.from_axis_angle(_vector(axis), _real(angle, "The angle")),
    ),
    Function(
        "between(u, v)", "the least turn from u to v", lambda u, v: Quaternion.between(_vector(u), _vector(v))
    ),
    Function("angle(q)", "from 0 to 2 pi", lambda q: _scalar(q.as_axis_angle().angle)),
    Function("axis(q)", "a unit vector", lambda q: Quaternion(0, *q.as_axis_angle().axis)),
    Function("apart(a, b)", "the angle between rotations", lambda a, b: _scalar(a.angle_to(b))),
    Function("re(q)", "the real part", lambda q: _scalar(q.w)),
    Function("vec(q)", "the vector part", lambda q: q - q.w),
    Function("dot(a, b)", "of all four parts", lambda a, b: _scalar(a.dot(b))),
    Function(
        "cross(u, v)", "of two vectors", lambda u, v: Quaternion(0, *vectors.cross(_vector(u), _vector(v)))
    ),
    Function("sin(x)", "of a real number", lambda x: _scalar(math.sin(_real(x, "x")))),
    Function("cos(x)", "of a real number", lambda x: _scalar(math.cos(_real(x, "x")))),
)
IMAGINARY_UNITS = {"i": Quaternion(0, 1, 0, 0), "j": Quaternion(0, 0, 1, 0), "k": Quaternion(0, 0, 0, 1)}
CONSTANTS = {"pi": math.pi, "π": math.pi, "tau": math.tau, "e": math.e}


def _is_unit_product(name: str) -> bool:
    """Whether a name is made only of i, j and k, such as "ij"."""
    return set(name) <= IMAGINARY_UNITS.keys()


def is_reserved(name: str) -> bool:
    """Whether a name already means something to the calculator, so that no variable may have it."""
    return name.lower() in FUNCTIONS or name.lower() in CONSTANTS or _is_unit_product(name)


def calculate(
    text: str,
    variables: Mapping[str, Quaternion] | None = None,
    functions: Mapping[str, Function] = FUNCTIONS,
) -> Quaternion:
    """The value of an expression. A bad one raises an InputError that says where the fault is."""
    return _Evaluator(normalise_text(text), variables or {}, functions).evaluate()


def read_number(text: str) -> float:
    """Parse one number as people type it in a field: 0.5, 0,5, -1e-3, 45°, pi/2, sqrt(2)/2."""
    expression = text.strip().replace(",", ".").rstrip("°f")
    try:
        return _real(calculate(expression), "It")
    except ValueError:
        raise InputError(f"{quoted(text)} is not a finite number: try 0.5, pi/2 or sqrt(2)/2.") from None


class _Evaluator:
    """A recursive-descent parser that evaluates as it goes, with one method for each level of precedence."""

    def __init__(
        self, text: str, variables: Mapping[str, Quaternion], functions: Mapping[str, Function]
    ) -> None:
        self._tokens = list(TOKEN.finditer(text))[::-1]  # Reversed, so that the next one can be popped.
        self._variables = variables
        self._functions = functions
        self._depth = 0
        self._position = 0  # Where the current token or operation begins, for error messages.

    def evaluate(self) -> Quaternion:
        """The value of the whole text."""
        if not self._tokens:
            raise InputError("There is nothing to calculate: try (1-i+2j)*(j-k).")
        try:
            value = self._sum()
            if self._tokens:
                raise ValueError(f"{quoted(self._advance())} was not expected.")
        except InputError:
            raise
        except (ValueError, OverflowError) as error:
            overflowed = isinstance(error, OverflowError) or "must be finite" in str(error)
            cause = "The result is too large to hold." if overflowed else str(error)
            raise InputError(f"At character {self._position + 1}: {cause}") from None
        return value

    @property
    def _next(self) -> str:
        """The next token, without consuming it. It is empty at the end."""
        return self._tokens[-1][0] if self._tokens else ""

    def _advance(self) -> str:
        """Consume the next token, and return it."""
        if not self._tokens:
            raise ValueError("The expression ends too soon after this.")
        token = self._tokens.pop()
        self._position = token.start()
        return token[0]

    def _sum(self) -> Quaternion:
        value = self._product()
        while self._next in ("+", "-"):
            value += self._product()  # The sign is read as part of the term.
        return value

    def _product(self) -> Quaternion:
        value = self._signed(self._implicit_product)
        while self._next in ("*", "/", "\\"):
            operator = self._advance()
            operator_position = self._position
            is_fraction = operator == "/" and _is_real(value)
            operand = self._signed(partial(self._implicit_product, is_denominator=is_fraction))
            self._position = operator_position
            if operator == "*":
                value *= operand
            elif operator == "\\":
                value = value.inverse() * operand
            elif _is_real(operand):
                value /= operand.w
            else:
                value /= operand
            if is_fraction and self._next_takes_coefficient:
                value *= self._implicit_product()
        return value

    def _signed(self, read_operand: Callable[[], Quaternion]) -> Quaternion:
        """An operand, after any number of leading signs."""
        negative = False
        while self._next in ("+", "-"):
            if self._advance() == "-":
                negative = not negative
        value = read_operand()
        return -value if negative else value

    @property
    def _next_takes_coefficient(self) -> bool:
        """Whether a real fraction would be the coefficient of what comes next, as in 1/2i or 1/2(1+i)."""
        return self._next == "(" or (self._next != "" and _is_unit_product(self._next))

    def _implicit_product(self, is_denominator: bool = False) -> Quaternion:
        """Factors with no operator between them, as in 2i. The denominator of 1/2i stops before the i."""
        value = self._exponentiation()
        while self._next in ("(", "√") or self._next[:1].isidentifier():
            if is_denominator and self._next_takes_coefficient and _is_real(value):
                break
            value *= self._exponentiation()
        return value

    def _exponentiation(self) -> Quaternion:
        """An atom, with its degree sign and its exponent if it has them. All nesting passes through here."""
        check_depth(self._depth)
        self._depth += 1
        value = self._atom()
        if self._next == "°":
            self._advance()
            value *= math.pi / 180
        value = self._with_exponent(value)
        self._depth -= 1
        return value

    def _with_exponent(self, base: Quaternion) -> Quaternion:
        """The base, raised to the exponent that follows it if one does."""
        if self._next not in ("^", "**"):
            return base
        self._advance()
        return _power(base, self._signed(self._exponentiation))

    def _atom(self) -> Quaternion:
        """A number, a square root, a bracket, a call or a name."""
        if self._tokens and self._tokens[-1]["number"]:
            return _scalar(float(self._advance()))
        token = self._advance()
        if token == "√":
            return self._signed(self._exponentiation).roots(2)[0]
        if token in BRACKETS:
            return self._bracket(BRACKETS[token])
        if token.lower() in self._functions:
            return self._call(self._functions[token.lower()])
        return self._value_of_name(token)

    def _bracket(self, closer: str) -> Quaternion:
        """What a bracket holds: one expression, a vector's x, y, z, or a quaternion's w, x, y, z."""
        items = self._list_until(closer)
        if len(items) == 1:
            return items[0]
        if len(items) not in (3, 4):
            raise ValueError(f"A list is a vector of 3 numbers or w, x, y, z, not {len(items)}.")
        numbers = [_real(item, "Each part of a list") for item in items]
        if len(numbers) == 3:
            return Quaternion(0, *numbers)
        return Quaternion(*numbers)

    def _value_of_name(self, name: str) -> Quaternion:
        """A variable, a constant, or a product of i, j and k."""
        if name.lower() in self._variables:
            return self._variables[name.lower()]
        if name.lower() in CONSTANTS:
            return _scalar(CONSTANTS[name.lower()])
        if _is_unit_product(name):
            *leading, last = (IMAGINARY_UNITS[letter] for letter in name)
            if leading:
                last = self._with_exponent(last)  # In ij^2 only the j is squared.
            return math.prod(leading, start=_scalar(1)) * last
        if not name.isidentifier():
            raise ValueError(f"{quoted(name)} was not expected.")
        message = f"{quoted(name)} is not known."
        known_names = [*self._variables, *self._functions, *CONSTANTS]
        if similar := get_close_matches(name[:40].lower(), known_names, n=1):
            message += f" Did you mean “{similar[0]}”?"
        raise ValueError(message)

    def _call(self, function: Function) -> Quaternion:
        """Read the arguments that follow a function's name, and call it."""
        name_position = self._position
        arguments = []
        if self._next == "(":
            self._advance()
            arguments = self._list_until(")")
        self._position = name_position
        if len(arguments) != function.argument_count:
            raise ValueError(f"Write it like {function.usage}.")
        return function.evaluate(*arguments)

    def _list_until(self, closer: str) -> list[Quaternion]:
        """Expressions separated by commas, up to and including the closing bracket."""
        opener_position = self._position
        values = [self._sum()]
        while self._next == ",":
            self._advance()
            values.append(self._sum())
        if not self._tokens:
            self._position = opener_position
            raise ValueError("This bracket is never closed.")
        token = self._advance()
        if token != closer:
            raise ValueError(f"{quoted(token)} was not expected.")
        return values
