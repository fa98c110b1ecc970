"""TeX in lessons: what is drawn, that live digits move nothing, and that bad TeX is refused."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from quatlab.draw.label_layout import place_labels
from quatlab.draw.outlines import rasterise
from quatlab.errors import InputError
from quatlab.lessons.loading import read_lesson
from quatlab.lessons.text import tex
from quatlab.lessons.text.mathml import load_ziamath
from quatlab.render.export import render_page
from quatlab.render.renderer import Renderer
from quatlab.workspaces.application import Application

SIZE = (1280, 720)


def page_with(formula, version=2):
    text = f"""
        version = {version}
        [[step]]
        title = "T"
        controls = [{{ name = "a", range = [-180, 180], unit = "°" }}]
        show = [{{ visual = "point" }}]
        views = [{{ axes = false }}]
        formulas = ['''{formula} ''']
    """
    page = Application().page_named("lesson")
    page.begin(read_lesson(text, "own.toml"))
    return page


def labels_of(page):
    """The text and the place of each label of the words."""
    *labels, _title = page.picture(SIZE).draw_list().views[-1].labels
    texts = [("".join(run.text for run in label.runs), label.anchor) for label in labels]
    return [(text, anchor) for text, anchor in texts if text != " "]  # The space after the formula.


def text_of(page):
    return "".join(text for text, _ in labels_of(page))


@pytest.mark.parametrize("character", "𝑞8√𝜃")
def test_an_outline_covers_the_pixels_that_freetype_covers(character):
    [glyph] = tex.digits(character).glyphs
    image, left, top = rasterise(glyph.outline, 96, shift=0, stroke_width=0)
    expected = Image.new("L", image.size)
    font = ImageFont.truetype(load_ziamath().zmath.loadedfonts["default"].fname, 96)
    ImageDraw.Draw(expected).text((-left, -top), character, fill=255, font=font, anchor="ls")
    ours = np.asarray(image, float)
    theirs = np.asarray(expected, float)
    assert np.abs(ours - theirs).sum() < 0.2 * theirs.sum()


def test_variables_are_italic_and_a_fraction_is_stacked():
    layout = tex.typeset(r"\frac{x}{\sin\phi}")
    assert layout.glyphs[0].outline is tex.digits("𝑥").glyphs[0].outline
    assert layout.text == "xsin𝜙"
    boxes = {glyph.character: glyph.box for glyph in layout.glyphs}
    assert boxes["x"].top + boxes["x"].height < boxes[""].top < boxes["s"].top


def test_an_accent_sits_over_its_letter():
    letter, arrow = (glyph.box for glyph in tex.typeset(r"\vec v").glyphs)
    assert arrow.top + arrow.height < letter.top
    assert abs(arrow.left + arrow.width / 2 - letter.left - letter.width / 2) < 0.12
    assert arrow.width < 1.2 * letter.width


def test_aligned_rows_line_up_their_equals_signs():
    layout = tex.typeset(r"\begin{aligned} a + b &= c \\ &= d \end{aligned}")
    first, second = (glyph for glyph in layout.glyphs if glyph.character == "=")
    assert first.x == pytest.approx(second.x)
    assert second.y > first.y + 0.7


@pytest.mark.parametrize("cell", ["{c}", "[c]", "c"])
def test_the_first_cell_of_a_matrix_is_never_taken_for_an_option(cell):
    assert "c" in tex.typeset(rf"\begin{{bmatrix}}{cell} & s \end{{bmatrix}}").text


def test_live_digits_move_nothing_and_typeset_nothing():
    page = page_with(r"$\frac{\val{a:°}}{2} + \val{turn(j, a)} = \val{turn(j, a):matrix} x$ and {a:deg} on")
    still = [label for label in labels_of(page) if "x" in label[0] or "on" in label[0]]
    assert len(still) == 2
    typeset_count = tex.typeset.cache_info().misses
    texts = set()
    for angle in range(-180, 181, 7):
        page.set_control(0, angle)
        assert set(still) <= set(labels_of(page))
        texts.add(text_of(page))
    assert len(texts) == 52
    assert tex.typeset.cache_info().misses == typeset_count


@pytest.mark.parametrize(
    ("angle", "shown"), [(45, r"\frac{\sqrt{2}}{2}"), (150, r"-\frac{\sqrt{3}}{2}"), (90, "0"), (44, "0.72")]
)
def test_an_exact_value_is_shown_only_where_it_is_exact(angle, shown):
    page = page_with(r"$\val{cos(a):exact}$")
    page.set_control(0, angle)
    assert labels_of(page)[-1][0] == shown


def test_an_exact_quaternion_keeps_its_vector_part():
    page = page_with(r"$\val{turn(j, a):exact}$")
    page.set_control(0, 90)
    assert labels_of(page)[-1][0] == "0.71 + 0.71𝑗"


@pytest.mark.parametrize(("size", "fits"), [((1280, 600), True), ((500, 250), False)])
def test_long_words_are_all_shown_or_the_title_says_that_they_are_not(size, fits):
    prose = "A rotation keeps every length and every angle. " * 40
    formulas = ["{1:matrix4}"] * 3
    text = f"""
        [[step]]
        title = "T"
        text = "{prose}"
        answer = "{prose}END"
        show = [{{ visual = "point" }}]
        formulas = {formulas}
    """
    page = Application().page_named("lesson")
    page.begin(read_lesson(text, "own.toml"))
    page.revealed = True
    placed = place_labels(page.picture(size).draw_list().views)[-1]
    shown = "".join(run.text for label, _ in placed for run in label.runs)
    assert ("END" in shown, "do not fit" in shown) == (fits, not fits)


def test_a_part_that_no_sample_had_is_still_shown():
    page = page_with(r"$\val{1 + clamp(1 - 1000 norm(a - 77°)) k}$")
    page.set_control(0, 77)
    assert labels_of(page)[-1][0] == "1 + 𝑘"


def test_dollars_and_backticks_are_plain_text_in_version_1():
    assert text_of(page_with("$5 or `$6` {a:0}", version=1)) == "$5 or `$6` 0"
    assert text_of(page_with(r"\$5 `a_1[x|]`")) == "$5 a_1[x|] "


def test_words_in_any_script_can_stand_in_a_formula():
    assert "Угол <&>" in text_of(page_with(r"$\frac{\text{Угол <&>}}{2}$"))


def test_a_large_export_draws_the_same_formula(gl):
    page = page_with(r"$\val{identity(4)} \frac{\val{a:°}}{2}$")
    renderer = Renderer(gl)
    small = np.asarray(render_page(renderer, page, (720, 720)).convert("L"), float)[-140:, :200]
    large = np.asarray(render_page(renderer, page, (2880, 2880)).convert("L").reduce(4), float)[-140:, :200]
    assert small.max() > 200
    assert np.corrcoef(small.ravel(), large.ravel())[0, 1] > 0.8


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        (r"$x", "never closed"),
        (r"$\frac{1}{2$", "never closed"),
        (r"$x}$", "closes nothing"),
        (r"$\farc{1}{2}$", "farc” is not a TeX command"),
        (r"$x^1^2$", "double superscripts"),
        (r"$\left( x$", "cannot be read"),
        (r"$\def\a{\a\a}\a$", "cannot be used"),
        (r"$\val{b}$", "“b” is not known"),
        (r"$[pink|x]$", "not a colour"),
        ("$" + "{" * 40 + "x" + "}" * 40 + "$", "nested deeper"),
        ("$" + r"\left(" * 25 + "x" + r"\right)" * 25 + "$", "too deeply nested"),
        ("$" + r"\sqrt" * 300 + " x$", "TeX cannot be read|too deeply nested"),
        (r"$\frac{1}$", "TeX cannot be"),
        ("$旋$", "not in the font"),
        (r"$\boxed{x}$", "Frames cannot be drawn"),
    ],
    ids=range(15),
)
def test_bad_tex_is_refused_with_its_place(formula, message):
    with pytest.raises(InputError, match=f"step 1, key “formulas”: .*({message})"):
        page_with(formula)
