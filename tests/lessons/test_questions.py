"""Questions: how their values are drawn, which answers are right, and what a wrong one is told."""

import hashlib
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from quatlab.errors import InputError
from quatlab.lessons.functions import numbers_of
from quatlab.lessons.loading import load_lesson, read_lesson, shipped_lesson
from quatlab.lessons.questions.marking import UNREADABLE, feedback_text, mark_answer
from quatlab.lessons.questions.showing import question_step
from quatlab.lessons.questions.typed import read_answer
from quatlab.lessons.questions.variants import draw_variant
from quatlab.lessons.text.plain import plain_text
from tests.truth import angle_between

KEPT_LESSON = Path(__file__).parents[1] / "formats" / "saved" / "lesson-3.toml"
ADAS_ROTATION = Rotation.from_rotvec(np.array([0.6, 0.8, 0]) * 100, degrees=True)


@cache
def kept_step(kind):
    return next(step for step in load_lesson(KEPT_LESSON).steps if step.id == kind)


def adas(kind):
    """Ada's variant of the kept lesson's question of this kind."""
    return draw_variant(kept_step(kind), "Ada Lovelace")


def numbers(values):
    return " ".join(f"{value:.3f}" for value in np.ravel(values))


def lesson_with(step):
    return read_lesson(f'version = 3\n[[step]]\ntitle = "T"\n{step}', "test.toml")


@pytest.mark.parametrize("name", [f"student {number}" for number in range(20)] + ["zoë 山田"])
def test_values_follow_the_recipe_in_the_manual(name):
    def pick(choices, draw, variable):
        digest = hashlib.sha256(f"{name}\nnumber\n{draw}\n{variable}".encode()).hexdigest()
        return choices[int(digest, 16) % len(choices)]

    draws = ((pick([2, 4, 6, -0.5], draw, "a"), pick([1, 2, 3, 4, 5], draw, "b")) for draw in range(100))
    a, b = next((a, b) for a, b in draws if a != b)
    assert draw_variant(kept_step("number"), name).key.w == a * b + 100


def test_case_spacing_and_unicode_form_do_not_change_a_name():
    step = kept_step("number")
    for number in range(10):
        spellings = [f"Zoë Groß {number}", f"  zoe\u0308\u00a0 GRO\u200bSS {number}"]
        assert len({draw_variant(step, name).fingerprint for name in spellings}) == 1


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        ("number", ["104", " 104,0 ", "x = 104", "208/2", "1.04e2"]),
        ("angle", ["140", "140°", "140 degrees", "2.443 rad", "7pi/9", "−220"]),
        ("vector", ["(-2, 1, 7)", "-2 1 7", "[−2; 1; 7]", "-2i + j + 7k", "vec3(-2, 1, 7)", "z=7 x=-2 y=1"]),
        ("quaternion", ["7j + k", "k+7j", "0 0 7 1", "xyzw 0 7 1 0", "(x: 0, y: 7, z: 1, w: 0)"]),
        ("matrix", ["[[sqrt(3)/2, -1/2, 0], [1/2, sqrt(3)/2, 0], [0, 0, 1]]", ".87 -.5 0\n.5 .87 0\n0 0 1"]),
        ("pose", ["yaw 0 pitch 116 roll 0", "yaw 180 pitch 60 roll 180"]),
        ("choice", ["A", "a", "(a)"]),
    ],
)
def test_an_answer_is_right_however_it_is_written(kind, texts):
    assert [text for text in texts if not mark_answer(adas(kind), text).is_right] == []


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("number", "cos 60°", 0.5),
        ("number", "360°/90°", 4),
        ("number", "h = 2 * 0.21 ≈ 0.42.", 0.42),
        ("angle", "180°-(-45°)", np.radians(225)),
        ("angle", "(225°)", np.radians(225)),
        ("angle", "2 arccos(0.5)", np.radians(120)),
        ("angle", "180° - acos(0.5)", np.radians(120)),
        ("vector", "-[1, 3, 2]", (0, -1, -3, -2)),
        ("vector", "0.2*[0, 0.8, -0.6]", (0, 0, 0.16, -0.12)),
        ("vector", "1,24 -2 -0,68", (0, 1.24, -2, -0.68)),
        ("vector", "1,5, 2,5, 3", (0, 1.5, 2.5, 3)),
        ("vector", "(x, y, z) = (-1, 3, 2)^T", (0, -1, 3, 2)),
        ("quaternion", "q^-1 = [1, -2, 1, -2]/10", (0.1, -0.2, 0.1, -0.2)),
        ("quaternion", "0,8+0,6i", (0.8, 0.6, 0, 0)),
        ("quaternion", "glm::quat(0.36, 0, 0, -0.98)", (0.36, 0, 0, -0.98)),
        ("matrix", "1/2[[2, 0, 0], [0, 4, 0], [0, 0, 6]]", np.diag([1, 2, 3])),
    ],
)
def test_signs_factors_units_and_labels_are_read_as_they_are_meant(kind, text, expected):
    value = numbers_of(read_answer(adas(kind), text).value)
    assert (value[0] if np.isscalar(expected) else value) == pytest.approx(np.array(expected))


@pytest.mark.parametrize(
    ("kind", "text", "angles"),
    [
        ("pose", "150, -60, -30", (150, -60, -30)),
        ("pose", "pi/2 0 -pi/6", (90, 0, -30)),
        ("pose", "α=150, β=-60, γ=-30", (150, -60, -30)),
        ("pose", "roll=-30, yaw=150, pitch=-60", (150, -60, -30)),
        ("pose", "yaw 5pi/6 pitch -pi/3 roll 0", (150, -60, 0)),
        ("rotation", "pi/6 about y", (30, 0, 0)),
        ("rotation", "30° about -i", (0, -30, 0)),
        ("rotation", "cos(40°) + sin(40°)(0i + 1k)", (0, 0, 80)),
        ("pose", "yaw 30", (30, 0, 0)),
        ("rotation", "30° about n = (0, 1, 0)", (30, 0, 0)),
        ("rotation", "0 0 0 1", (0, 0, 180)),
    ],
)
def test_a_rotation_is_read_in_the_courses_notation(kind, text, angles):
    expected = Rotation.from_euler("YXZ", angles, degrees=True)
    assert angle_between(read_answer(adas(kind), text).value, expected) < 1e-9


@pytest.mark.parametrize(
    ("kind", "text", "reason"),
    [
        ("quaternion", "(7 + i) j", "Work it out"),
        ("quaternion", "1/(1 + 2i)", "Work it out"),
        ("quaternion", "sqrt(0.28 + 0.96i)", "Work it out"),
        ("vector", "rotate(turn(k, 90°), (1, 2, 7))", "Work it out"),
        ("matrix", "matrix(0.6 + 0.8i)", "Work it out"),
        ("rotation", "(0.6 + 0.8i)(0.8 + 0.6j)", "Work it out"),
        ("rotation", "glm::quat(0.6, 0.8, 0, 0) * glm::quat(0.8, 0, 0.6, 0)", "Work it out"),
        ("rotation", "30 about y, 90 about x", "one rotation"),
        ("rotation", "0.6+0.8i, 0.8+0.6j", "one rotation"),
        ("rotation", "10 20 30", "several things"),
        ("matrix", "[[1, 2, 3], [4, 5, 6], [7, 8, 9]]^T", "cannot be read"),
        ("rotation", "(0, 1, 0), 30°", "30 about"),
        ("rotation", "1e308 1e308 1e308 1e308", "no unit quaternion"),
        ("number", "cos(65)", "takes radians"),
        ("angle", "180° + 45", "degree sign"),
        ("angle", "2.532*180/pi", "the angle itself"),
    ],
)
def test_an_answer_that_is_not_worked_out_or_is_unclear_is_refused(kind, text, reason):
    with pytest.raises(InputError, match=reason):
        read_answer(adas(kind), text)


def test_a_rotation_is_right_in_any_form_and_with_either_sign():
    rotation = ADAS_ROTATION
    texts = [
        f"wxyz {numbers(rotation.as_quat(scalar_first=True))}",
        f"xyzw {numbers(-rotation.as_quat())}",
        "-0.64 - 0.46i - 0.61j",
        numbers(rotation.as_matrix()),
        f"local zyx {numbers(rotation.as_euler('ZYX', degrees=True))}",
        "260° about (-3, -4, 0)",
        "glm::angleAxis(glm::radians(100.0f), glm::vec3(0.6f, 0.8f, 0.0f))",
    ]
    assert [text for text in texts if not mark_answer(adas("rotation"), text).is_right] == []


@pytest.mark.parametrize(
    ("kind", "text", "feedback"),
    [
        ("number", "5", "That is the sum, 5."),
        ("number", "-104", "opposite sign"),
        ("number", "104.002", "close"),
        ("angle", "2.443", "in radians"),
        ("vector", "(2, -1, 7)", "none of the usual"),
        ("quaternion", "0 7 1 0", "w must come first"),
        ("matrix", "0.87 0.5 0; -0.5 0.87 0; 0 0 1", "transpose"),
        ("rotation", "200° about (0.6, 0.8, 0)", "You used the whole angle."),
        ("rotation", "-100° about (0.6, 0.8, 0)", "That is the inverse"),
        ("rotation", f"wxyz {numbers(ADAS_ROTATION.as_quat())}", "move w to the front"),
        ("rotation", "67° about (0.6, 0.8, 0)", "It is 33° from the right rotation."),
        ("rotation", "1.286 + 0.92i + 1.226j", "length 1"),
        ("choice", "B", "wrong"),
        ("choice", "", "No answer"),
    ],
)
def test_a_wrong_answer_gets_its_reason(kind, text, feedback):
    verdict = mark_answer(adas(kind), text)
    assert not verdict.is_right
    assert feedback in feedback_text(adas(kind), verdict)


@pytest.mark.parametrize("kind", "number angle vector quaternion matrix rotation pose choice".split())
@pytest.mark.parametrize("text", ["$[x|{a}", "nan", "1e999", "1 2", "a b + 100", "9" * 501, "(" * 400])
def test_what_cannot_be_read_is_wrong_and_is_quoted_as_text(kind, text):
    verdict = mark_answer(adas(kind), text)
    assert (verdict.is_right, verdict.reason) == (False, UNREADABLE)
    assert feedback_text(adas(kind), verdict).endswith((".", "?"))


def test_a_question_that_names_a_form_cannot_be_answered_by_copying_it():
    step = next(step for step in shipped_lesson("sandwich").steps if step.id == "quaternion-of-a-turn")
    variant = draw_variant(step, "Ada")
    assert mark_answer(variant, "0.766 + 0.386i + 0.514j").is_right
    verdict = mark_answer(variant, "80° about (0.6, 0.8, 0)")
    assert not verdict.is_right
    assert "Give a unit quaternion" in verdict.feedback


def test_the_worked_solution_has_the_students_numbers():
    variant = adas("rotation")
    assert question_step(variant).paragraphs == ()
    paragraphs = question_step(variant, is_worked=True).paragraphs
    texts = [plain_text(paragraph, variant.variables) for paragraph in paragraphs]
    assert texts == ["Solution. Halve it: 50°.", "Answer. 0.643 + 0.46i + 0.613j"]
    *_, answer = question_step(adas("matrix"), is_worked=True).paragraphs
    assert plain_text(answer) == "Answer. [[0.866, −0.5, 0], [0.5, 0.866, 0], [0, 0, 1]]"


@pytest.mark.parametrize("values", ["30° to 90° by 30°", "30 to 90 deg by 30", "30 deg; 60°; pi/2"])
def test_random_angles_can_be_typed_without_a_degree_sign(values):
    [step] = lesson_with(f'question = {{ kind = "angle", key = "a", random = {{ a = "{values}" }} }}').steps
    keys = {draw_variant(step, str(number)).key.w for number in range(30)}
    assert sorted(keys) == pytest.approx(np.radians([30, 60, 90]))


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ('question = { kind = "number" }', "key “key”: It is missing"),
        ('question = { kind = "number", key = "b" }', "key “key”"),
        ('question = { kind = "vector", key = "1 + i" }', "key “key”"),
        ('question = { kind = "number", key = "a", random = { a = "9 to 1" } }', "must run upward"),
        ('question = { kind = "number", key = "a", random = { a = "1 to 9999" } }', "1 to 1000 values"),
        ('question = { kind = "number", key = "a", random = { a = "1; 2" }, avoid = ["0"] }', "100 draws"),
        ('question = { kind = "choice", key = 3, options = ["a", "b"] }', "from 1 to 2"),
        ('question = { kind = "number", key = 1, mistakes = [{ gives = "i", why = "No." }] }', "real number"),
        ('use = "order/nothing"', "it has two-books, small-turns"),
        ('use = "../secrets.toml"', "must be like"),
    ],
)
def test_a_mistake_in_a_question_is_named(step, message):
    with pytest.raises(InputError, match=f"step 1.*{message}"):
        lesson_with(step)


def test_values_at_which_the_key_fails_are_never_drawn():
    [step] = lesson_with('question = { kind = "number", key = "1 / a", random = { a = "0 to 2" } }').steps
    assert {draw_variant(step, str(number)).key.w for number in range(40)} == {1, 0.5}


def test_a_step_that_is_borrowed_twice_gets_two_ids():
    lesson = read_lesson('[[step]]\nuse = "order/two-books"\n' * 2, "test.toml")
    assert [step.id for step in lesson.steps] == ["two-books", "two-books-2"]
    assert lesson.steps[1].text == shipped_lesson("order").steps[0].text
