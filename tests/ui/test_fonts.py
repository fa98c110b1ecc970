"""Text that the bundled fonts lack is drawn with a font of the system's."""

import shutil
import subprocess
from itertools import groupby

import numpy as np
import pytest

from quatlab.draw import fonts, system_fonts
from quatlab.draw.drawlist import TextRun
from quatlab.draw.label_layout import measure
from quatlab.lessons.samples import Samples
from quatlab.lessons.text.words import measure_words, wrap
from quatlab.render.export import render_page
from tests.commands import python

SENTENCE = "四元数は、回転を表す「数」です。" * 12


def quatlab_finds_font_for(character):
    faces = (fonts.Face(str(path), index) for path, index in system_fonts.candidates(character))
    return any(fonts._has_glyph(face, character) for face in faces)


def fontconfig_has_font_for(character):
    if not shutil.which("fc-list"):
        return False
    command = ["fc-list", f":charset={ord(character):x}:outline=true"]
    return bool(subprocess.run(command, capture_output=True).stdout)


# fontconfig is asked too, so that a fault in quatlab's own search fails these tests and does not skip them.
pytestmark = pytest.mark.skipif(
    not (fontconfig_has_font_for("三") or quatlab_finds_font_for("三")),
    reason="It needs a Chinese or Japanese font.",
)


def count_strokes(image):
    """How many bright level lines there are, one above another."""
    bright_per_row = (np.asarray(image.convert("L")) > 110).sum(axis=1)
    is_stroke_row = bright_per_row > 0.5 * bright_per_row.max()
    return sum(1 for is_stroke, _ in groupby(is_stroke_row) if is_stroke)


@pytest.mark.parametrize(("name", "count"), [("一", 1), ("二", 2), ("三", 3)])
def test_a_panel_draws_the_numerals_with_their_strokes(app, name, count):
    """A missing-glyph box would look the same for all three."""
    app.state.rename_selected(name * 6)
    picture = app.interface.picture()
    left, top, right, bottom = app.places["name"]
    assert count_strokes(picture.crop((left, top, right, bottom))) == count


@pytest.mark.parametrize(("name", "count"), [("一", 1), ("三", 3)])
def test_an_export_draws_them_too(app, name, count):
    app.page.add_model("cube")
    app.state.rename_selected(name * 6)
    app.application.open("relations")  # Its headline begins with the selected object's name.
    picture = render_page(app.ui.renderer, app.page, (1280, 720))
    assert count_strokes(picture.crop((20, 10, 150, 55))) == count


def test_fonts_are_found_without_fontconfig(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert quatlab_finds_font_for("語")


def test_a_character_that_no_font_has_lets_the_window_sleep(app):
    app.state.rename_selected("\u0378\U0010fffd")
    app.step(3)
    assert not app.interface.busy


def test_prose_with_no_spaces_is_wrapped():
    lines = wrap(measure_words(SENTENCE, Samples([], {}), inline=True), 15)
    texts = ["".join(item.content.text for word in line.words for item in word.items) for line in lines]
    assert "".join(texts) == SENTENCE
    widths = [measure((TextRun(text, (1, 1, 1, 1), 20),))[0] for text in texts]
    assert max(widths) <= 300
    assert min(widths[:-1]) > 240
    assert not any(text[0] in "、。」" or text[-1] == "「" for text in texts)


def test_rare_characters_that_no_font_has_do_not_rule_out_common_ones():
    """It runs in a new process, which has searched for no fonts yet."""
    characters = "\U00030000\U00030001\U00030002\U00030003旋"
    program = f"""
from quatlab.draw.fonts import REGULAR, face_for
faces = [face_for(character, False) for character in {characters!a}]
print(faces[-1] == REGULAR)
"""
    assert python("-c", program).stdout == "False\n"


BITMAP_FONT = """STARTFONT 2.1|FONT x|SIZE 16 72 72|FONTBOUNDINGBOX 8 1 0 0|STARTPROPERTIES 5|PIXEL_SIZE 16
FONT_ASCENT 16|FONT_DESCENT 0|CHARSET_REGISTRY "ISO10646"|CHARSET_ENCODING "1"|ENDPROPERTIES|CHARS 1
STARTCHAR one|ENCODING 19968|SWIDTH 500 0|DWIDTH 8 0|BBX 8 1 0 0|BITMAP|FF|ENDCHAR|ENDFONT
"""


def test_a_font_of_bitmaps_is_passed_over(tmp_path):
    """It cannot be drawn at every size."""
    (tmp_path / "bitmap.ttf").write_text(BITMAP_FONT.replace("|", "\n"))
    face = fonts.Face(str(tmp_path / "bitmap.ttf"))
    assert any(bytes(fonts.font(face, 16).getmask("一")))
    assert not fonts._has_glyph(face, "一")
