"""Derivations: each line equals the one before, and the TeX that is shown says what the expression does."""

from random import Random

import pytest

from quatlab.errors import InputError
from quatlab.lessons.derivations import first_mismatch
from quatlab.lessons.functions import LESSON_FUNCTIONS
from quatlab.lessons.lesson import step_variables
from quatlab.lessons.loading import read_lesson, shipped_ids, shipped_lesson
from quatlab.lessons.samples import random_state
from quatlab.lessons.text.expression_tex import expression_rows

STEPS = {
    f"{lesson_id}/{step.id}": step
    for lesson_id in shipped_ids()
    for step in shipped_lesson(lesson_id).steps
    if step.derivation
}


def test_the_course_derives_its_main_results():
    assert STEPS.keys() >= set(
        """algebra/sixteen-terms algebra/scalar-and-vector sandwich/multiplied-out sandwich/rodrigues
        matrix/first-column matrix/second-column matrix/third-column matrix/entries matrix/three-matrices
        matrix/not-unit left-right/product pivot/one-matrix roots/root-of-i sandwich/euler-angles
        gimbal-lock/in-the-matrix interpolation/sine-formula""".split()
    )


@pytest.mark.parametrize("name", STEPS)
def test_each_line_equals_the_one_before_at_random_values(name):
    step = STEPS[name]
    random = Random(name)
    for _ in range(25):
        assert first_mismatch(step.derivation, step_variables(step, random_state(step, random))) is None


@pytest.mark.parametrize("name", STEPS)
def test_that_check_catches_any_one_wrong_sign(name):
    step = STEPS[name]
    variables = step_variables(step, random_state(step, Random(name)))
    for index, line in enumerate(step.derivation.lines):
        wrong = line.expression.replace(" + ", " - ", 1)
        if wrong == line.expression or "cancel" in wrong:  # The sign of a term that is zero does not matter.
            wrong = f"-({line.expression})"
        lines = list(step.derivation.lines)
        lines[index] = line._replace(expression=wrong)
        assert first_mismatch(step.derivation._replace(lines=lines), variables).line_index == max(index, 1)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (
            "a^2 + 1",
            "Line 1 does not equal what is before it: it can differ by",
        ),  # Right at the start, a = 0.
        ("[[1, 0], [0, 1]]", "in its shape"),
        ("1 / 2 (a + 1)", "Write a quotient with brackets"),
        ("b = 1; b", "one expression"),
    ],
)
def test_a_teachers_wrong_line_is_refused(line, message):
    text = f"""
        version = 2
        [[step]]
        title = "T"
        controls = [{{ name = "a", range = [0, 1] }}]
        show = [{{ visual = "model" }}]
        derivation = {{ start = "(a + 1)^2", lines = [{{ equals = "{line}", why = "So." }}] }}
    """
    with pytest.raises(InputError, match=message):
        read_lesson(text, "own.toml")


@pytest.mark.parametrize(
    ("expression", "tex"),
    [
        ("a - new(b + c)", r"a-(\new{b+c})"),
        ("-new(b + c)", r"-(\new{b+c})"),
        ("a * -b", "a(-b)"),
        ("2 * 3", "2(3)"),
        ("2 (1 / 2)", r"2\left(\frac{1}{2}\right)"),
        ("(a + b) / (c d)", r"\frac{a+b}{cd}"),
        ("a / b / c", r"\frac{\frac{a}{b}}{c}"),
        ("(a / b)^2", r"{\left(\frac{a}{b}\right)}^{2}"),
        ("conj(a b) conj(c)^2", "{(ab)}^{*}{({c}^{*})}^{2}"),
        ("dot(a + b, c) d", r"((a+b)\cdotc)d"),
        ("cross(a, cross(b, c))", r"a\times(b\timesc)"),
        ("sin(a + b) sin(a)^2 c", r"\sin(a+b)\sin^{2}a\;c"),
        ("sin(a)^(-1)", r"{(\sina)}^{-1}"),
        ("sqrt(2) theta1 speed", r"\sqrt{2}\theta_{1}\text{speed}"),
        ("[[a, 0], [0, -a]]", r"\begin{bmatrix}a&0\\0&-a\end{bmatrix}"),
    ],
)
def test_the_tex_keeps_the_meaning(expression, tex):
    [row] = expression_rows(expression, {}, LESSON_FUNCTIONS)
    assert row.replace(" ", "") == tex


def test_a_line_break_begins_a_row_only_outside_brackets():
    assert len(expression_rows("a\n + (b\n + c)\n - d", {}, LESSON_FUNCTIONS)) == 3
