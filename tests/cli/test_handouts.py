"""`quatlab render` of a whole lesson. The PDFs are read back and drawn by PDFium."""

from contextlib import closing
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image

from quatlab import cli
from tests.commands import assert_one_sentence, quatlab

LESSON = Path(__file__).parents[1] / "formats" / "saved" / "lesson-3.toml"
FORMULA_LESSON = r"""
version = 3
title = "(A) title \\ <b>"
[[step]]
title = "One"
text = 'Turn by {a:°} now, 回転 ✓.'
let = { a = "30°" }
notes = 'Say $5, {a} and <b>.'
show = [{ visual = "model" }]
formulas = ['$\frac{\sqrt{x}}{2} = \cos\theta$']
"""


def written_pdf(tmp_path, lesson, *flags):
    assert cli.main(["render", "--lesson", str(lesson), "--out", str(tmp_path / "out.pdf"), *flags]) == 0
    return closing(pdfium.PdfDocument((tmp_path / "out.pdf").read_bytes()))


def text_of(pdf):
    return " ".join(" ".join(page.get_textpage().get_text_bounded().split()) for page in pdf)


@pytest.fixture
def formula_lesson(tmp_path):
    (tmp_path / "one.toml").write_text(FORMULA_LESSON, "utf-8")
    return tmp_path / "one.toml"


def test_slides_have_a_page_for_each_step_and_hide_answers_and_notes(tmp_path):
    with written_pdf(tmp_path, LESSON) as pdf:
        text = text_of(pdf)
        assert len(pdf) == len(list(pdf.get_toc())) == 9
    assert "Will the books end up alike?" in text and "9 / 9" in text
    assert [words for words in ("Rotations do not commute", "Answer.", "Take a vote") if words in text] == []


def test_a_worksheet_has_a_students_numbers_and_on_request_the_answers(tmp_path):
    with written_pdf(tmp_path, LESSON, "--student", "Ada Lovelace", "--only-questions") as pdf:
        blank = text_of(pdf)
        assert pdf[0].get_size() == pytest.approx((595.3, 841.9), abs=0.1)
    with written_pdf(tmp_path, LESSON, "--student", "Ada Lovelace", "--answers", "--notes") as pdf:
        solved = text_of(pdf)
    for text in (blank, solved):
        assert "Name: Ada Lovelace" in text and "What is 4 times 1, plus 100?" in text
    for words in ("Answer. 104", "Halve it: 50°.", "Rotations do not commute", "Take a vote.", "My books"):
        assert (words in blank, words in solved) == (False, True), words


def test_a_questions_derivation_is_one_of_its_answers(tmp_path):
    step = 'use = "algebra/one-rule"\nquestion = { kind = "quaternion", key = "k" }'
    (tmp_path / "own.toml").write_text(f"version = 3\n[[step]]\n{step}")
    for flags in ([], ["--worksheet"], ["--answers"]):
        with written_pdf(tmp_path, tmp_path / "own.toml", *flags) as pdf:
            assert ("Move the brackets" in text_of(pdf)) == ("--answers" in flags)


def test_text_can_be_selected_in_any_script_and_stays_text(tmp_path, formula_lesson):
    with written_pdf(tmp_path, formula_lesson, "--notes") as pdf:
        text = text_of(pdf)
        assert pdf.get_metadata_value("Title") == r"(A) title \ <b>"
    for words in ("Turn by 30° now, 回転 ✓.", "cos", "θ", "Say $5, {a} and <b>."):
        assert words in text


def test_a_slide_looks_like_its_picture_and_its_formula_is_not_an_image(tmp_path, formula_lesson):
    picture_path = tmp_path / "out.png"
    flags = ["--words", "--theme", "light", "--size", "1920x1080", "--out", str(picture_path)]
    assert cli.main(["render", "--lesson", str(formula_lesson), *flags]) == 0
    with written_pdf(tmp_path, formula_lesson) as pdf, Image.open(picture_path) as picture:
        page = pdf[0]
        drawn = page.render(scale=2).to_pil().crop((0, 0, 1920, 1080))
        expected, got = (np.asarray(image.convert("L").reduce(12), float) for image in (picture, drawn))
        assert np.abs(expected - got).max() < 45
        formula_area = np.s_[8:24, 93:]
        assert expected[formula_area].min() < expected[formula_area].max() - 60
        forms = list(page.get_objects(filter=[pdfium.raw.FPDF_PAGEOBJ_FORM], max_depth=1))
        assert len(forms) >= len("√x—2=cosθ")


def test_every_step_can_be_a_numbered_picture(tmp_path):
    result = quatlab(
        "render", "--lesson", "order", "--every-step", "--size", "160x90", "--out", tmp_path / "s.png"
    )
    paths = [tmp_path / f"s-0{number}.png" for number in range(1, 8)]
    assert result.stdout.splitlines() == list(map(str, paths))
    assert len({path.read_bytes() for path in paths[:5]}) == 5


@pytest.mark.parametrize(
    ("arguments", "fragment"),
    [
        ("--out x.pdf", "A PDF needs a lesson"),
        ("--lesson order --step 2 --out x.pdf", "--step is not for"),
        ("--lesson order --answers --out x.png", "--answers is for a PDF"),
        ("--lesson order --every-step --out x.gif", "--every-step is for a PNG"),
        ("--lesson order --student= --out x.pdf", "name is empty"),
    ],
)
def test_an_option_that_would_be_ignored_is_refused(arguments, fragment):
    assert_one_sentence(quatlab("render", *arguments.split()), 2, fragment)
