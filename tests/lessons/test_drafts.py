"""A lecture that is being built is saved as it was typed, with only its edits changed."""

import re
import tomllib
from dataclasses import fields, replace
from pathlib import Path

import pytest

from quatlab.errors import InputError
from quatlab.lessons.drafts import Draft, scene_table
from quatlab.lessons.loading import load_lesson, read_lesson, shipped_ids, shipped_text
from quatlab.scene.document import Document
from quatlab.scene.objects import MeshFile, SceneObject
from quatlab.scene.saved import SavedScene

SAVED = Path(__file__).parents[1] / "formats" / "saved"
KEPT_TEXT = (SAVED / "lesson-3.toml").read_text("utf-8")
COMMENTS = [
    "The top comment",
    "Above the first",
    "Beside a title",
    "Inside a list",
    "Above a later",
    "Above a key",
]


def values_of(step):
    return {field.name: getattr(step, field.name) for field in fields(step)}


def with_step(draft, index, key, value):
    steps = list(draft.steps)
    steps[index] = steps[index].with_value(key, value)
    return draft.with_steps(steps)


@pytest.mark.parametrize("text", [KEPT_TEXT, *map(shipped_text, [*shipped_ids(), "first-lecture"])], ids=len)
def test_a_file_that_is_not_edited_is_saved_as_it_was(text):
    assert Draft.from_text(text, SAVED).text(SAVED) == text


def test_an_edit_changes_only_its_own_line():
    draft = with_step(Draft.from_text(KEPT_TEXT, SAVED), 0, "title", r"My $\theta$")
    assert draft.text(SAVED) == KEPT_TEXT.replace('"My books"', r"'My $\theta$'")


def test_comments_move_with_their_steps_and_outlive_their_keys():
    draft = Draft.from_text(KEPT_TEXT, SAVED)
    question = draft.steps[1].values["question"] | {"mistakes": [{"gives": "a", "why": "No."}]}
    draft = with_step(draft, 1, "question", question)
    draft = with_step(draft, 6, "notes", "It's\nlate. # Not a comment.")
    text = draft.with_steps(draft.steps[::-1]).text(SAVED)
    assert [comment for comment in COMMENTS if text.count(f"# {comment}") != 1] == []
    assert '# Above a later step.\n[[step]]\nid = "rotation"' in text
    lesson = read_lesson(text, "test.toml")
    assert lesson.steps[2].notes == "It's\nlate. # Not a comment."
    assert lesson.steps[lesson.cover_index].id == "number"
    assert lesson.steps[-2].question.mistakes == (("a", "No."),)


@pytest.mark.parametrize(
    "text",
    [
        '# One.\nstep = [\n  { title = "A", show = [{ visual = "model" }] },  # Two.\n]\n',
        '# One.\n[[step]]\ntitle = "A"\n[[step.show]]\nvisual = "model"\n[let]\na = "1"  # Two.\n',
        '[["step"]] # One.\ntitle = "A"\nshow = [{ visual = "model" }]\n# Two.',
    ],
)
def test_a_file_in_an_unusual_layout_keeps_its_values_and_comments(text):
    saved = with_step(Draft.from_text(text, SAVED), 0, "title", "B").text(SAVED)
    expected = tomllib.loads(text.replace('"A"', '"B"')) | {"version": 3}
    assert tomllib.loads(saved) == expected
    assert sorted(re.findall("# (.*)", saved)) == ["One.", "Two."]


def test_a_table_after_the_steps_and_a_comment_above_the_first_stay_with_the_file():
    step = '[[step]]\ntitle = """A"""  # Its own.\nshow = [{ visual = "model" }]\n'
    draft = Draft.from_text(f'# Copyright.\n{step}\n{step}\n# Shared.\n[let]\na = "1"\n', SAVED)
    saved = draft.with_steps(draft.steps[1:]).text(SAVED)
    assert "# Shared." in saved.partition("[let]")[0]
    assert "# Copyright." in saved and 'title = """A"""  # Its own.' in saved


def test_a_shared_variable_that_a_new_step_cannot_have_moves_into_the_others():
    text = 'let = { q = "turn(j, a)" }\n[[step]]\ntitle = "A"\nshow = [{ visual = "model", q = "q" }]\n'
    draft = Draft.from_text(text + 'controls = [{ name = "a", range = [0, 1] }]', SAVED)
    draft = draft.with_inserted(0, draft.new_step("slide", {"title": "B", "show": [{"visual": "model"}]}))
    assert [step.let for step in read_lesson(draft.text(SAVED), "test.toml").steps] == [
        (),
        (("q", "turn(j, a)"),),
    ]


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [('id = "angle"', 'id = "number"', "id of an earlier"), ("cover =", "covre =", "Did you mean “cover”")],
)
def test_what_would_keep_the_file_from_opening_is_a_problem_in_the_draft(old, new, problem):
    with pytest.raises(InputError, match=problem):
        Draft.from_text(KEPT_TEXT.replace(old, new), SAVED).lesson("test")


def test_a_step_with_a_mistake_is_not_copied_from_another_file():
    other = Draft.from_text('let = { z = "1" }\n[[step]]\ntitle = "A"\nlet = "x = 1"', SAVED)
    with pytest.raises(InputError, match="That step has a mistake"):
        Draft().copy_of(other.steps[0])


@pytest.mark.parametrize("version", [1, 2])
def test_an_older_file_means_the_same_once_it_is_saved(version, tmp_path):
    text = (SAVED / f"lesson-{version}.toml").read_text("utf-8")
    if version == 1:
        text += '\n[[step]]\ntitle = "$5"\ntext = "A `tick"\nshow = [{ visual = "point", name = "$p" }]\n'
    saved = Draft.from_text(text, tmp_path).text(tmp_path)
    assert tomllib.loads(saved)["version"] == 3
    before, after = (read_lesson(each, "test.toml", tmp_path).steps for each in (text, saved))
    assert list(map(values_of, after)) == list(map(values_of, before))


def test_steps_without_ids_keep_theirs_when_they_are_moved():
    text = "".join(f'[[step]]\ntitle = "{title}"\nshow = [{{ visual = "model" }}]\n' for title in "AB")
    draft = Draft.from_text(text, SAVED)
    steps = read_lesson(draft.with_steps(draft.steps[::-1]).text(SAVED), "test.toml").steps
    assert [(step.id, step.title) for step in steps] == [("2", "B"), ("1", "A")]


def test_a_change_in_the_order_of_variables_is_saved():
    text = '[[step]]\ntitle = "A"\nshow = [{ visual = "model" }]\n[step.let]\nb = "a"\na = "1"\n'
    draft = with_step(Draft.from_text(text, SAVED), 0, "let", {"a": "1", "b": "a"})
    assert read_lesson(draft.text(SAVED), "test.toml").steps[0].let == (("a", "1"), ("b", "a"))


def test_a_step_from_another_file_brings_the_variables_that_it_shared():
    other = Draft.from_text(
        'let = { q = "j" }\n[[step]]\ntitle = "A"\nshow = [{ visual = "model", q = "q" }]', SAVED
    )
    draft = Draft().with_steps([Draft().copy_of(other.steps[0])])
    assert read_lesson(draft.text(SAVED), "test.toml").steps[0].let == (("q", "j"),)


def test_a_model_is_found_from_wherever_the_lecture_is_saved(tmp_path):
    model = SceneObject(1, "Part", MeshFile(tmp_path.resolve() / "part.obj", "1"))
    scene = scene_table(SavedScene(Document((model,))), tmp_path / "elsewhere")
    step = Draft().new_step("view", {"title": "A", "scene": scene}, tmp_path / "elsewhere")
    (tmp_path / "lecture.toml").write_text(replace(Draft(), steps=(step,)).text(tmp_path), "utf-8")
    assert load_lesson(tmp_path / "lecture.toml").steps[0].scene.document.objects == (model,)
