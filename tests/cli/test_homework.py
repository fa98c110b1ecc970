"""`quatlab quiz` and `quatlab mark`."""

import csv
import json
from pathlib import Path

import pytest

from quatlab import cli
from tests.commands import assert_one_sentence, quatlab

SAVED = Path(__file__).parents[1] / "formats" / "saved"
LESSON = SAVED / "lesson-3.toml"
ADAS_FILE = SAVED / "answers-1.json"


@pytest.fixture
def run(capsys):
    """Run a command in this process, and give its status, its output and its notes."""

    def run(*arguments):
        status = cli.main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def hand_in(run, tmp_path):
    """Write a student's right answers to the sandwich lesson, with some changed."""

    def hand_in(name, file_name, **changed):
        key = json.loads(run("quiz", "sandwich", f"--student={name}", "--key", "--json")[1])
        answers = {question["id"]: question["answer"] for question in key} | changed
        (tmp_path / file_name).write_text(json.dumps({"version": 1, "student": name, "answers": answers}))
        return tmp_path / file_name

    return hand_in


def test_a_version_1_answers_file_gets_the_marks_that_it_always_did():
    result = quatlab("mark", LESSON, ADAS_FILE, "--json")
    [ada] = json.loads(result.stdout)
    assert (result.returncode, result.stderr) == (0, "")
    assert (ada["student"], ada["score"], ada["out_of"]) == ("Ada Lovelace", 7, 8)
    assert ada["questions"][5] == {"id": "rotation", "right": False, "feedback": "You used the whole angle."}


def test_a_quiz_has_no_answers_unless_they_are_asked_for(run):
    questions = json.loads(run("quiz", LESSON, "--student", "ada  LOVELACE", "--json")[1])
    assert questions[0] == {"id": "number", "question": "What is 4 times 1, plus 100?\nGive a number."}
    assert "104" not in run("quiz", LESSON, "--student", "Ada Lovelace")[1]


def test_copied_answers_and_a_claimed_score_earn_nothing(run, hand_in):
    path = hand_in("Ada", "ada.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | {"student": "Grace", "score": 4}))
    status, output, notes = run("mark", "sandwich", path, "--json")
    assert (status, json.loads(output)[0]["score"]) == (0, 0)
    assert "“score” is ignored" in notes


def test_bad_files_are_reported_and_the_rest_are_marked(run, hand_in, tmp_path):
    good = hand_in("Ada", "a.json")
    hand_in(" ADA", "b-again.json")
    hand_in("Grace", "c.json", **{"sandwich-a-point": "no idea"})
    hand_in("Dee", "d.json.txt")
    kept = ADAS_FILE.read_text("utf-8")
    bad_files = {
        "cut.json": (good.read_text()[:50], "not valid JSON"),
        "empty.json": ("", "It is empty"),
        "list.json": ("[]", "not an answers file"),
        "nameless.json": ('{"student": " ", "answers": {}}', "name is empty"),
        "newer.json": ('{"version": 2, "student": "N", "answers": {}}', "newer quatlab"),
        "other.json": (kept, "It answers “Kept homework”"),
        "twice.json": ('{"student": "T", "answers": {"a": "1", "a": "2"}}', "“a” is there 2 times"),
        "unknown.json": ('{"student": "U", "answers": {"a": "1"}}', "none of the questions"),
    }
    for name, (text, _) in bad_files.items():
        (tmp_path / name).write_text(text, "utf-8")
    status, output, notes = run("mark", "sandwich", tmp_path, tmp_path / "missing.json", "--json")
    assert [(each["student"], each["score"]) for each in json.loads(output)] == [("Ada", 4), ("Grace", 3)]
    expected = [
        ("d.json.txt", "Only .json"),
        ("c.json", "“no idea”"),
        ("b-again.json", "would score 4"),
        *((name, why) for name, (_, why) in bad_files.items()),
    ]
    for line, (name, why) in zip(
        notes.splitlines(), [*expected, ("missing.json", "Cannot read")], strict=True
    ):
        assert name in line and why in line
    assert status == 2


@pytest.mark.parametrize(("file", "old", "new"), [(LESSON, "3 to 9", "13 to 19"), (ADAS_FILE, "Ada", "Eve")])
def test_answers_to_other_numbers_are_not_marked_wrong_in_silence(run, tmp_path, file, old, new):
    changed = tmp_path / file.name
    changed.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
    status, output, notes = run("mark", *(changed if each == file else each for each in (LESSON, ADAS_FILE)))
    assert (status, output) == (2, "")
    assert "had other numbers" in notes


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_answers_are_read_however_an_editor_saved_them(run, tmp_path, encoding):
    text = ADAS_FILE.read_text("utf-8").replace('"104"', "104").replace('"(-2, 1, 7)"', "[-2, 1, 7]")
    (tmp_path / "ada.json").write_text(text, encoding, newline="\r\n")
    assert run("mark", LESSON, tmp_path / "*.json", "--json") == run("mark", LESSON, ADAS_FILE, "--json")


def test_the_gradebook_keeps_names_as_text(run, hand_in, tmp_path):
    names = ["=1+1", "+1", "-1", "@SUM(A1)", "＝1", "A;=1+1", 'O"Neil, Zoë']
    paths = [hand_in(name, f"={index}.json") for index, name in enumerate(names)]
    assert run("mark", "sandwich", *paths, "--out", tmp_path / "marks.csv")[0] == 0
    with (tmp_path / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    expected = ["'=1+1", "'+1", "'-1", "'@SUM(A1)", "'＝1", "A;'=1+1", 'O"Neil, Zoë']
    assert [row["student"] for row in rows] == expected
    assert (rows[0]["score"], rows[0]["out_of"], rows[0]["sandwich-a-point"]) == ("4", "4", "1")
    assert rows[0]["file"] == "'=0.json"


def test_the_report_counts_each_mistake_over_the_class(run, tmp_path):
    for name in ("Ada", "Grace", "Emmy"):
        question = json.loads(run("quiz", LESSON, "--student", name, "--json")[1])[0]["question"]
        a, b = question.removeprefix("What is ").partition(",")[0].split(" times ")
        answers = {"number": f"{a} * {b} + 100" if name == "Ada" else f"{a} + {b}"}
        (tmp_path / f"{name}.json").write_text(json.dumps({"student": name, "answers": answers}))
    assert "1. A number: 1 of 3 right\n    2  That is the sum, ….\n" in run("mark", LESSON, tmp_path)[1]


@pytest.mark.parametrize(
    ("arguments", "fragment"),
    [
        (["quiz", "order", "--student", " "], "--student: The student's name is empty"),
        (["quiz", SAVED / "lesson-1.toml", "--student", "Ada"], "has no questions"),
        (["mark", "nothing", ADAS_FILE], "is not a lesson"),
        (["mark", LESSON, ADAS_FILE, "--out", "ada.json"], "should end in .csv"),
    ],
)
def test_bad_input_gets_one_sentence(arguments, fragment):
    assert_one_sentence(quatlab(*arguments), 2, fragment)
