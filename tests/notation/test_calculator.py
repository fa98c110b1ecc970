"""The calculator: its values, its error messages and its limits."""

import random
from math import e, pi, sqrt

import pytest

from quatlab import Quaternion
from quatlab.errors import InputError
from quatlab.notation.calculator import calculate, read_number
from quatlab.notation.writing import algebraic_text
from tests.truth import random_quaternions

SQRT_HALF = sqrt(0.5)


@pytest.mark.parametrize(
    ("text", "wxyz"),
    [
        ("(1-i+2j)*(j-k)", (-2, -2, 0, -2)),
        ("(1−i+2j)(j−k)", (-2, -2, 0, -2)),
        ("ijk", (-1, 0, 0, 0)),
        ("ij^2", (0, -1, 0, 0)),
        ("i/j", (0, 0, 0, -1)),
        ("j\\i", (0, 0, 0, 1)),
        ("-i^2", (1, 0, 0, 0)),
        ("2i^2", (-2, 0, 0, 0)),
        ("2^3^2", (512, 0, 0, 0)),
        ("2**-1 - -1", (1.5, 0, 0, 0)),
        ("1/2+1/2i+1/2 j-1/2k", (0.5, 0.5, 0.5, -0.5)),
        ("1/2(1+i)", (0.5, 0.5, 0, 0)),
        ("1/sqrt(4) i * j", (0, 0, 0, 0.5)),
        ("1/(2i)", (0, -0.5, 0, 0)),
        ("1/i", (0, -1, 0, 0)),
        ("j/2i", (0, 0, 0, 0.5)),
        ("1e-3 + 2e", (0.001 + 2 * e, 0, 0, 0)),
        ("e^(pi k/2)", (0, 0, 0, 1)),
        ("exp(pi/2 * k)", (0, 0, 0, 1)),
        ("log(-2j) - log(2)", (0, 0, -pi / 2, 0)),
        ("conj(1+i) * inv(2) * norm(3+4k)", (2.5, -2.5, 0, 0)),
        ("unit(3i+4j)", (0, 0.6, 0.8, 0)),
        ("sqrt(i)", (SQRT_HALF, SQRT_HALF, 0, 0)),
        ("√-4", (0, 2, 0, 0)),
        ("root(8k, 3)", (sqrt(3), 0, 0, 1)),
        ("slerp(1, k, 0.5)", (SQRT_HALF, 0, 0, SQRT_HALF)),
        ("rotate(1+k, (1, 0, 0))", (0, 0, 1, 0)),
        ("rotate(turn([0, 0, 1], 90°), 2j)", (0, -2, 0, 0)),
    ],
)
def test_an_expression_has_its_value(text, wxyz):
    assert calculate(text).wxyz == pytest.approx(wxyz, abs=1e-14)


def test_results_are_written_as_in_a_textbook_and_read_back():
    assert algebraic_text(calculate("(1-i+2j)*(j-k)")) == "-2-2i-2k"
    assert [algebraic_text(calculate(text)) for text in ("i-i", "j*i", "exp(pi*i)")] == ["0", "-k", "-1"]
    for q in [*random_quaternions(20), Quaternion(1e-30, 2e-31, 0, -1e-33)]:
        assert calculate(algebraic_text(q)).wxyz == pytest.approx(q.wxyz, rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "nothing"),
        ("1 +", "character 3: The expression ends"),
        ("(1 + i", "character 1: This bracket"),
        ("1 2", "character 3: “2” was not expected"),
        ("i / 0", "character 3: A quaternion cannot be divided by zero"),
        ("log(0)", "no logarithm"),
        ("root(i, 0.5)", "whole number"),
        ("slerp(1, i)", "slerp(a, b, t)"),
        ("rotate(k, 1 + i)", "no real part"),
        ("i^j", "order"),
        ("9^9^9", "too large"),
        ("__import__('os')", "not known"),
        pytest.param("(" * 51 + "1" + ")" * 51, "limit of 50", id="brackets"),
        pytest.param("1^" * 5000 + "1", "limit of 50", id="powers"),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(InputError) as refusal:
        calculate(text)
    assert cause in str(refusal.value)


def test_fifty_brackets_are_within_the_limit():
    assert read_number("(" * 50 + "0,5" + ")" * 50) == 0.5


def test_any_text_gives_a_value_or_an_input_error():
    rng = random.Random(0)
    fragments = [
        *"ijk0129.+-*/\\^(),°√ e",
        "1e308",
        "1e-320",
        "exp(",
        "log(",
        "root(",
        "sqrt(",
        "inv(",
        "slerp(",
        ")",
    ]
    outcomes = set()
    for _ in range(6000):
        text = "".join(rng.choices(fragments, k=rng.randint(1, 7)))
        try:
            outcomes.add(type(calculate(text)))
        except InputError:
            outcomes.add(InputError)
    assert outcomes == {Quaternion, InputError}
