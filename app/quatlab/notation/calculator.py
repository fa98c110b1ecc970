"""Quaternion arithmetic from text, by a small parser of our own: nothing is ever executed.

From loosest to tightest: + and -; *, / and \\; a leading sign; writing side by side, as in 2i; ^.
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
    return Quaternion(value, 0, 0, 0)


def _real(q: Quaternion, role: str) -> float:
    if q.x or q.y or q.z:
        raise ValueError(f"{role} must be a real number.")
    return q.w


def _vector(q: Quaternion) -> Vector:
    if abs(q.w) > 1e-12 * abs(q):
        raise ValueError("A vector has no real part: write it like (1, 2, 3) or i + 2j + 3k.")
    return q.x, q.y, q.z


def _power(base: Quaternion, exponent: Quaternion) -> Quaternion:
    if not (exponent.x or exponent.y or exponent.z):
        if base.w > 0 and not (base.x or base.y or base.z):
            return _scalar(base.w**exponent.w)
        return base**exponent.w
    if base.x or base.y or base.z or base.w <= 0:
        raise ValueError(
            "That power depends on the order of a product: write exp(log(a)*b) or exp(b*log(a))."
        )
    return (math.log(base.w) * exponent).exp()


class Function(NamedTuple):
    usage: str
    description: str
    run: Callable[..., Quaternion]


def by_name(*functions: Function) -> dict[str, Function]:
    return {function.usage.partition("(")[0]: function for function in functions}


FUNCTIONS = by_name(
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
UNITS = {"i": Quaternion(0, 1, 0, 0), "j": Quaternion(0, 0, 1, 0), "k": Quaternion(0, 0, 0, 1)}
CONSTANTS = {"pi": math.pi, "π": math.pi, "tau": math.tau, "e": math.e}


def _root(q: Quaternion, n: float) -> Quaternion:
    if n != int(n) or n < 1:
        raise ValueError(f"n must be a whole number from 1 up, not {n:g}.")
    return _power(q, _scalar(1 / n))


def is_reserved(name: str) -> bool:
    return name.lower() in FUNCTIONS or name.lower() in CONSTANTS or set(name) <= UNITS.keys()


def calculate(
    text: str,
    variables: Mapping[str, Quaternion] | None = None,
    functions: Mapping[str, Function] = FUNCTIONS,
) -> Quaternion:
    return _Parser(normalise_text(text), variables or {}, functions).whole()


def read_number(text: str) -> float:
    """One number as people type it in a field: 0.5, 0,5, -1e-3, 45°, pi/2, sqrt(2)/2."""
    try:
        return _real(calculate(text.strip().replace(",", ".").rstrip("°f")), "It")
    except ValueError:
        raise InputError(f"{quoted(text)} is not a finite number: try 0.5, pi/2 or sqrt(2)/2.") from None


class _Parser:
    def __init__(
        self, text: str, variables: Mapping[str, Quaternion], functions: Mapping[str, Function]
    ) -> None:
        self._tokens = list(TOKEN.finditer(text))[::-1]
        self._variables, self._functions, self._depth = variables, functions, -1
        self._at = 0  # Where the token or operation in hand begins.

    def whole(self) -> Quaternion:
        if not self._tokens:
            raise InputError("There is nothing to calculate: try (1-i+2j)*(j-k).")
        try:
            value = self._sum()
            if self._tokens:
                raise ValueError(f"{quoted(self._take())} was not expected.")
        except InputError:
            raise
        except (ValueError, OverflowError) as error:
            huge = isinstance(error, OverflowError) or "must be finite" in str(error)
            cause = "The result is too large to hold." if huge else str(error)
            raise InputError(f"At character {self._at + 1}: {cause}") from None
        return value

    @property
    def _next(self) -> str:
        return self._tokens[-1][0] if self._tokens else ""

    def _take(self) -> str:
        if not self._tokens:
            raise ValueError("The expression ends too soon after this.")
        token = self._tokens.pop()
        self._at = token.start()
        return token[0]

    def _sum(self) -> Quaternion:
        value = self._product()
        while self._next in ("+", "-"):
            value += self._product()
        return value

    def _product(self) -> Quaternion:
        value = self._signed(self._side_by_side)
        while self._next in ("*", "/", "\\"):
            operator, place = self._take(), self._at
            fraction = operator == "/" and not (value.x or value.y or value.z)
            other = self._signed(partial(self._side_by_side, until_factor=fraction))
            self._at = place
            if operator == "*":
                value *= other
            elif operator == "\\":
                value = value.inverse() * other
            else:
                value /= other if other.x or other.y or other.z else other.w
            if fraction and self._factor_is_next:
                value *= self._side_by_side()
        return value

    def _signed(self, operand: Callable[[], Quaternion]) -> Quaternion:
        negative = False
        while self._next in ("+", "-"):
            negative ^= self._take() == "-"
        return -operand() if negative else operand()

    @property
    def _factor_is_next(self) -> bool:
        """One that a real fraction is the coefficient of, as in 1/2i or 1/2(1+i)."""
        return self._next == "(" or (bool(self._next) and set(self._next) <= UNITS.keys())

    def _side_by_side(self, until_factor: bool = False) -> Quaternion:
        value = self._raised()
        while self._next in ("(", "√") or self._next[:1].isidentifier():
            if until_factor and self._factor_is_next and not (value.x or value.y or value.z):
                break
            value *= self._raised()
        return value

    def _raised(self) -> Quaternion:
        self._depth += 1
        check_depth(self._depth)
        value = self._atom()
        if self._next == "°":
            self._take()
            value *= math.pi / 180
        if self._next in ("^", "**"):
            self._take()
            value = _power(value, self._signed(self._raised))
        self._depth -= 1
        return value

    def _atom(self) -> Quaternion:
        is_number = bool(self._tokens and self._tokens[-1]["number"])
        token = self._take()
        if is_number:
            return _scalar(float(token))
        if token == "√":
            return self._signed(self._raised).roots(2)[0]
        if token in BRACKETS:
            parts = self._arguments(BRACKETS[token])
            if len(parts) not in (1, 3, 4):
                raise ValueError(f"A list is a vector of 3 numbers or w, x, y, z, not {len(parts)}.")
            if len(parts) == 1:
                return parts[0]
            return Quaternion.from_wxyz([0.0, *(_real(part, "Each part of a list") for part in parts)][-4:])
        if token.lower() in self._functions:
            return self._call(self._functions[token.lower()])
        return self._named(token)

    def _named(self, name: str) -> Quaternion:
        if name.lower() in self._variables:
            return self._variables[name.lower()]
        if name.lower() in CONSTANTS:
            return _scalar(CONSTANTS[name.lower()])
        if set(name) <= UNITS.keys():
            value = math.prod((UNITS[letter] for letter in name[:-1]), start=_scalar(1))
            if len(name) > 1 and self._next in ("^", "**"):  # In ij^2 only the j is squared.
                self._take()
                return value * _power(UNITS[name[-1]], self._signed(self._raised))
            return value * UNITS[name[-1]]
        if name.isidentifier():
            near = get_close_matches(name[:40].lower(), [*self._variables, *self._functions, *CONSTANTS], 1)
            raise ValueError(
                f"{quoted(name)} is not known." + (f" Did you mean “{near[0]}”?" if near else "")
            )
        raise ValueError(f"{quoted(name)} was not expected.")

    def _call(self, function: Function) -> Quaternion:
        place = self._at
        arguments = self._arguments(")") if self._next == "(" and self._take() else []
        self._at = place
        if len(arguments) != function.usage.count(",") + 1:
            raise ValueError(f"Write it like {function.usage}.")
        return function.run(*arguments)

    def _arguments(self, closer: str) -> list[Quaternion]:
        place, values = self._at, [self._sum()]
        while self._next == ",":
            self._take()
            values.append(self._sum())
        if not self._tokens:
            self._at = place
            raise ValueError("This bracket is never closed.")
        if (token := self._take()) != closer:
            raise ValueError(f"{quoted(token)} was not expected.")
        return values
