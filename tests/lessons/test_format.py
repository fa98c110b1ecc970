"""The lesson file format: a saved file still opens, and a mistake gets a precise message."""

import re
from dataclasses import astuple
from pathlib import Path

import pytest

from quatlab import Quaternion
from quatlab.errors import InputError
from quatlab.lessons.functions import evaluate
from quatlab.lessons.lesson import step_variables
from quatlab.lessons.loading import load_lesson, read_lesson
from quatlab.workspaces.application import Application

VERSION_1_FILE = Path(__file__).parents[1] / "formats" / "saved" / "lesson-1.toml"
# A valid first step, and the start of a second one for a test to finish.
LESSON_START = (
    'title = "T"\n[[step]]\ntitle = "One"\nshow = [{ visual = "model" }]\n[[step]]\ntitle = "Two"\n'
)
SHOW_MODEL = 'show = [{ visual = "model" }]\n'


def test_a_version_1_lesson_opens_with_nothing_lost():
    lesson = load_lesson(VERSION_1_FILE)
    first, second = lesson.steps
    assert lesson.title == "Kept"
    assert lesson.cover_index == 1
    assert first.seconds == 2
    assert first.camera == (10, -20, 9)
    assert len(first.controls) == 3
    assert len(first.panes) == 3
    assert len(first.visuals) == 2
    assert len(first.formulas) == 1
    assert first.challenge.solution.values == (180, 1, 1)
    assert second.scene.document.objects[0].orientation == Quaternion(0.6, 0, 0.8, 0)


def test_a_version_2_lesson_opens_with_nothing_lost():
    lesson = load_lesson(VERSION_1_FILE.with_name("lesson-2.toml"))
    first, second = lesson.steps
    assert (lesson.chapter, first.id, second.id) == ("Kept too", "first", "2")
    assert (first.look_at, first.words_below, first.words_width, second.words_below) == (
        (0, 1, 0),
        False,
        0.5,
        True,
    )
    assert [call.drags for call in first.visuals] == [((0,), (1,)), ((0, 1),), (), ()]
    assert first.visuals[1].term == "a"
    assert (first.panes[1].plot, first.panes[1].labels) == ((0, 180, -1, 1), ("$a$", "cosine"))
    assert first.panes[2].view_matrix
    assert first.shader_input.vertex == "p"
    assert [line.rows for line in first.derivation.lines][1] == (r"\new{M} \vec p",)
    assert first.derivation.value_format == "v"


def test_a_version_3_lesson_opens_with_nothing_lost():
    borrowed, *asked = load_lesson(VERSION_1_FILE.with_name("lesson-3.toml")).steps
    assert (borrowed.id, borrowed.title, borrowed.notes) == ("two-books", "My books", "Take a vote.")
    assert len(borrowed.panes) == 2
    questions = {step.id: step.question for step in asked}
    assert [question.kind for question in questions.values()] == list(questions)
    assert questions["number"].random == (("a", ("2", "4", "6", "-0.5")), ("b", ("1", "2", "3", "4", "5")))
    assert (questions["number"].avoid, questions["number"].tolerance) == (("a - b",), 0.001)
    assert questions["rotation"].mistakes[0] == ("turn(n, 2 theta)", "You used the whole angle.")
    assert (questions["pose"].model, questions["pose"].form) == ("book", "euler")
    assert questions["choice"].options == ("$i$", "$-i$", "{a}")
    [view] = load_lesson(VERSION_1_FILE.with_name("lesson-3-view.toml")).steps
    assert astuple(view.scene_options) == (
        0.5,
        False,
        ("grid",),
        ("test point",),
        "q q",
        ("slerp", "spline"),
        1,
        2,
    )


def test_version_1_variables_may_have_the_names_of_later_functions():
    names = "rx left right column entry new cancel euler identity skew translation perspective".split()
    definitions = ", ".join(f'{name} = "2"' for name in names)
    text = LESSON_START + SHOW_MODEL + f'let = {{ {definitions}, q = "left(1 + right)" }}'
    step = read_lesson(text, "t.toml").steps[1]
    assert step_variables(step, step.initial_state())["q"] == Quaternion(6, 0, 0, 0)


@pytest.mark.parametrize("visual", ['"turn", axis = "j"', '"ghost"'])
def test_a_name_that_was_plain_text_in_version_1_still_is(visual):
    lesson = read_lesson(LESSON_START + f'show = [{{ visual = {visual}, name = "{{a}}_1 $" }}]', "t.toml")
    page = Application().page_named("lesson")
    page.begin(lesson, step_index=1)
    labels = page.picture((800, 600)).panes()[0].view.labels
    assert "{a}_1 $" in ["".join(run.text for run in label.runs) for label in labels]


@pytest.mark.parametrize(
    "grid", ["[[]]", "[[ ; ]]", "[[1 & 2 ; 3]]", "[[a_1 & [x|%#~] ;; {1}]]", "[[旋 & \\&]]"]
)
def test_any_grid_of_version_1_is_still_drawn(grid):
    page = Application().page_named("lesson")
    page.begin(read_lesson(LESSON_START + SHOW_MODEL + f"formulas = ['{grid}']", "t.toml"), step_index=1)
    overlay = page.picture((800, 600)).draw_list().views[-1]
    text = "".join(run.text for label in overlay.labels for run in label.runs)
    assert set("[]" + re.sub(r"\[x\||[ ;&_{}\\]", "", grid)) <= set(text)


@pytest.mark.parametrize("size", ["1", "0"])
def test_a_matrix_times_a_vector_is_a_vector_even_at_zero(size):
    value = evaluate(f"(1, 2, 3) + rz(90°) ({size} i)", {})
    assert value.wxyz == pytest.approx((0, 1, 2 + int(size), 3))


def test_a_hidden_visual_appears_with_the_answer():
    application = Application()
    page = application.page_named("lesson")
    page.begin(load_lesson(VERSION_1_FILE))
    application.open("lesson")
    before = len(application.draw_list().views[1].strokes)
    page.revealed = True
    assert len(application.draw_list().views[1].strokes) == before + 1


@pytest.mark.parametrize(
    ("ending", "message"),
    [
        ("", "step 2, key “show”"),
        ('show = [{ visual = "modle" }]', "Line 7, step 2, show 1, key “visual”: “modle” is not one of"),
        ('show = [{ visual = "model", qq = "1" }]', "key “qq”: Did you mean “q”?"),
        ('show = [{ visual = "model", q = "2 +" }]', "key “q”: At character 3"),
        ('show = [{ visual = "model", q = "0" }]', "zero quaternion"),
        (SHOW_MODEL + 'txet = "x"', "Line 8, step 2, key “txet”: Did you mean “text”?"),
        (SHOW_MODEL + 'text = "{nothing}"', "key “text”: At character 1: “nothing” is not known"),
        (SHOW_MODEL + 'formulas = ["[pink|x]"]', "not a colour"),
        (SHOW_MODEL + 'formulas = ["{1:poem}"]', "not a format"),
        (SHOW_MODEL + 'let = { i = "1" }', "cannot be a variable"),
        (SHOW_MODEL + 'let = { q = "__import__(1)" }', "not known"),
        (SHOW_MODEL + "play = { a = [0, 1] }", "step 2, play, key “a”"),
        (SHOW_MODEL + 'controls = [{ name = "a", range = [1, 0] }]', "control 1, key “range”"),
        (
            SHOW_MODEL + '[step.challenge]\ntask = "t"\ngot = "1"\nwant = "i"',
            "key “solution”: It does not meet the goal",
        ),
        ("[step.scene]\nobjects = [{ wxyz = [0, 0, 0, 0] }]", "step 2, scene, object 1, key “wxyz”"),
        ("[step.scene]\nversion = 9", "newer quatlab"),
        pytest.param(SHOW_MODEL + f'let = {{ q = "1{" " * 2000}+ i" }}', "limit of 2000", id="long"),
        (SHOW_MODEL + 'id = "1"', "step 2, key “id”: An earlier step has the id “1” too."),
        (SHOW_MODEL + 'id = "a/b"', "only letters, digits"),
        ('show = [{ visual = "point", drag = "a" }]', "key “drag”: “a” is not the name of one of the step's"),
        ('show = [{ visual = "line", drag = [""] }]', "This visual has 0 handles, not 1."),
        ('show = [{ visual = "model", transform = "1" }]', "A transform needs a square matrix"),
        ('show = [{ visual = "curve", at = "v" }]', "“v” is not known"),
        ('show = [{ visual = "rings", order = "(1, 1, 2)" }]', "no two neighbours alike"),
        (SHOW_MODEL + "views = [{ plot = [0, 0, 0, 1] }]", "key “plot”"),
        (SHOW_MODEL + 'views = [{ view_matrix = "identity(4)" }]', "key “projection_matrix”: It is missing"),
        (SHOW_MODEL + 'gpu = { model = "1", view_projection = "1", vertex = "i" }', "key “gpu”"),
        ("title = 3", "not valid TOML"),
    ],
)
def test_a_mistake_is_named_by_step_and_key(ending, message):
    with pytest.raises(InputError) as raised:
        read_lesson(LESSON_START + ending, "t.toml")
    assert message in str(raised.value)


def test_a_message_cuts_a_long_label_short():
    controls = f'controls = [{{ name = "q", buttons = {{ {"a" * 5000} = "i q" }} }}]\n'
    challenge = 'challenge = { task = "T", got = "q", want = "i", solution = { q = ["b"] } }'
    with pytest.raises(InputError, match=r"is not one of a{40}\.$"):
        read_lesson(LESSON_START + SHOW_MODEL + controls + challenge, "t.toml")


def test_a_visual_that_overflows_is_refused():
    step = 'show = [{ visual = "frustum", transform = "1e-60 * identity(3)" }]'
    with pytest.raises(InputError, match=r"step 2.*too large or too small to draw"):
        read_lesson(LESSON_START + step, "t.toml")
