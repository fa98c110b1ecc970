"""The questions that come with quatlab can be marked fairly, whatever values a student gets."""

import json
import re
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from quatlab.lessons.functions import numbers_of
from quatlab.lessons.loading import read_lesson, shipped_ids, shipped_lesson
from quatlab.lessons.questions.marking import feedback_text, is_near, mark_answer
from quatlab.lessons.questions.showing import question_text
from quatlab.lessons.questions.variants import draw_variant
from quatlab.lessons.questions.writing import answer_text
from quatlab.notation.expressions.values import Numbers
from quatlab.rotation import Quaternion

KEPT_KEYS = Path(__file__).parents[1] / "formats" / "saved" / "question-keys.json"
NAMES = [f"Student {number}" for number in range(60)]
# The angles, tuples and numbers in a question's text.
STATED_VALUE = re.compile(
    r"\([^()]*,[^()]*\)|\[\[.*?\]\]|(?<== )[^=,?]*?(?=[,?]|\.? [a-zA-Z]{2}|$)|−?[\d.]*\d°?"
)


def faults_of(variant):
    """What is unfair about one variant of a question."""
    question = variant.question
    faults = []
    if not mark_answer(variant, answer_text(variant, variant.key)).is_right:
        faults.append("The key is marked wrong.")
    mistakes = [variant.answer_from(mistake.gives) for mistake in question.mistakes]
    for mistake, value in zip(question.mistakes, mistakes, strict=True):
        verdict = mark_answer(variant, answer_text(variant, value))
        if verdict.is_right or verdict.reason != mistake.why or not feedback_text(variant, verdict):
            faults.append(f"{mistake.gives} does not get its own feedback.")
    if any(is_near(variant, *pair, factor=2) for pair in combinations([variant.key, *mistakes], 2)):
        faults.append("Two answers are too near to tell apart.")
    if question.kind == "choice":
        options = question_text(variant).splitlines()[-1 - len(question.options) : -1]
        if len({option[3:] for option in options}) < len(options):
            faults.append("Two options are the same.")
        return faults
    if is_trivial(variant):
        faults.append("Nothing needs to be done.")
    for line in question_text(variant).splitlines()[:-1]:
        stated = [text for text in STATED_VALUE.findall(line) if has_the_answers_units(variant, text)]
        faults += [f"It states its answer: {text}" for text in stated if mark_answer(variant, text).is_right]
    return faults


def is_trivial(variant):
    """Whether the answer is zero, the identity matrix or no rotation."""
    key = variant.key
    if isinstance(key, Numbers):
        return np.allclose(key.as_array(), np.eye(*key.as_array().shape))
    if variant.question.kind in ("rotation", "pose"):
        return is_near(variant, key, Quaternion.identity(), factor=3)
    return np.allclose(numbers_of(key), 0)


def has_the_answers_units(variant, text):
    return variant.question.kind != "angle" or text.endswith("°")


@pytest.mark.parametrize("lesson_id", shipped_ids())
def test_every_variant_is_fair(lesson_id):
    steps = shipped_lesson(lesson_id).question_steps
    assert len(steps) >= 3
    for step in steps:
        assert step.answer and step.question.mistakes, step.id
        variants = {variant.fingerprint: variant for variant in (draw_variant(step, name) for name in NAMES)}
        assert len(variants) >= 10, step.id
        for variant in variants.values():
            assert faults_of(variant) == [], (step.id, question_text(variant))


def keys_for_three_names(step):
    """The hash of each variant's values, and its key to three decimals."""
    variants = [draw_variant(step, name) for name in ("Ada Lovelace", "Zoë 山田", "=1+1")]
    keys = [np.round(numbers_of(variant.key), 3).ravel().tolist() for variant in variants]
    return [variant.fingerprint for variant in variants], [number for key in keys for number in key]


def test_a_name_gives_the_numbers_that_it_gave_in_earlier_releases():
    """Homework that was set with a release must be marked alike by every later one."""
    kept = json.loads(KEPT_KEYS.read_text("utf-8"))
    assert len(kept) >= 76
    for reference, (fingerprints, keys) in kept.items():
        lesson_id, step_id = reference.split("/")
        [step] = [step for step in shipped_lesson(lesson_id).question_steps if step.id == step_id]
        assert keys_for_three_names(step) == (fingerprints, pytest.approx(keys, abs=0.002)), reference


@pytest.mark.parametrize(
    ("key", "mistake", "fault"),
    [
        ("a", "-a", "It states its answer"),
        ("a - a", "a", "Nothing needs to be done"),
        ("2a", "a + a", "does not get its own feedback"),
        ("2a", "2a + 0.03", "too near"),
    ],
)
def test_those_checks_catch_an_unfair_question(key, mistake, fault):
    text = f"""
        version = 3
        [[step]]
        title = "A question"
        text = "Take {{a}} apples."
        [step.question]
        kind = "number"
        random = {{ a = "2 to 9" }}
        key = "{key}"
        mistakes = [{{ gives = "{mistake}", why = "No." }}]
    """
    [step] = read_lesson(text, "test.toml").steps
    assert fault in " ".join(faults_of(draw_variant(step, "Ada")))
