from pathlib import Path

import pytest

from quatlab import Quaternion
from quatlab.errors import InputError
from quatlab.lessons.loading import load_lesson, read_lesson
from quatlab.workspaces.application import Application

KEPT = Path(__file__).parents[1] / "formats" / "saved" / "lesson-1.toml"
GOOD = 'title = "T"\n[[step]]\ntitle = "One"\nshow = [{ visual = "model" }]\n[[step]]\ntitle = "Two"\n'
MODEL = 'show = [{ visual = "model" }]\n'


def test_a_version_1_lesson_opens_whole():
    lesson = load_lesson(KEPT)
    first, second = lesson.steps
    assert (lesson.title, lesson.cover_index, first.seconds, first.camera) == ("Kept", 1, 2, (10, -20, 9))
    assert [len(part) for part in (first.controls, first.panes, first.visuals, first.formulas)] == [
        3,
        3,
        2,
        1,
    ]
    assert first.challenge.solution.values == (180, 1, 1)
    assert second.scene.document.objects[0].orientation == Quaternion(0.6, 0, 0.8, 0)


def test_a_hidden_thing_waits_for_the_answer():
    application = Application()
    application.page_named("lesson").begin(load_lesson(KEPT))
    application.open("lesson")
    before = len(application.draw_list().views[1].strokes)
    application.page_named("lesson").revealed = True
    assert len(application.draw_list().views[1].strokes) == before + 1


@pytest.mark.parametrize(
    ("ending", "cause"),
    [
        ("", "step 2, key “show”"),
        ('show = [{ visual = "modle" }]', "Line 7, step 2, show 1, key “visual”: “modle” is not one of"),
        ('show = [{ visual = "model", qq = "1" }]', "key “qq”: Did you mean “q”?"),
        ('show = [{ visual = "model", q = "2 +" }]', "key “q”: At character 3"),
        ('show = [{ visual = "model", q = "0" }]', "zero quaternion"),
        (MODEL + 'txet = "x"', "Line 8, step 2, key “txet”: Did you mean “text”?"),
        (MODEL + 'text = "{nothing}"', "key “text”: At character 1: “nothing” is not known"),
        (MODEL + 'formulas = ["[pink|x]"]', "not a colour"),
        (MODEL + 'formulas = ["{1:poem}"]', "not a format"),
        (MODEL + 'let = { i = "1" }', "cannot be a variable"),
        (MODEL + 'let = { q = "__import__(1)" }', "not known"),
        (MODEL + "play = { a = [0, 1] }", "step 2, play, key “a”"),
        (MODEL + 'controls = [{ name = "a", range = [1, 0] }]', "control 1, key “range”"),
        (
            MODEL + '[step.challenge]\ntask = "t"\ngot = "1"\nwant = "i"',
            "key “solution”: It does not meet the goal",
        ),
        ("[step.scene]\nobjects = [{ wxyz = [0, 0, 0, 0] }]", "step 2, scene, object 1, key “wxyz”"),
        ("[step.scene]\nversion = 9", "newer quatlab"),
        ("title = 3", "not valid TOML"),
    ],
)
def test_a_mistake_is_named_by_step_and_key(ending, cause):
    with pytest.raises(InputError) as refusal:
        read_lesson(GOOD + ending, "t.toml")
    assert cause in str(refusal.value)
