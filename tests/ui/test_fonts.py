"""Text that the bundled fonts lack is drawn with a font of the system's."""

import numpy as np
import pytest

from quatlab.draw import fonts, system_fonts
from quatlab.draw.drawlist import TextRun
from quatlab.draw.label_layout import measure
from quatlab.lessons.typeset import wrap_prose
from quatlab.render.export import render_page
from tests.commands import python

SENTENCE = "四元数は、回転を表す「数」です。" * 12
pytestmark = pytest.mark.skipif(
    not any(
        fonts._has_glyph(fonts.Face(str(path), number), "三")
        for path, number in system_fonts.candidates("三")
    ),
    reason="It needs a Chinese or Japanese font.",
)


def strokes(pixels):
    """How many bright level lines there are, one above another."""
    grey = np.asarray(pixels.convert("L")).astype(int)
    rows = (grey > 110).sum(axis=1) > 0.5 * (grey > 110).sum(axis=1).max()
    return int(np.diff(rows, prepend=False).sum() + 1) // 2


@pytest.mark.parametrize(("name", "count"), [("一", 1), ("二", 2), ("三", 3)])
def test_a_panel_draws_the_numerals_with_their_strokes(app, name, count):
    """A missing-glyph box would look the same for all three."""
    app.state.rename_selected(name * 6)
    picture = app.interface.picture()
    left, top, right, bottom = app.places["name"]
    assert strokes(picture.crop((left, top, right, bottom))) == count


@pytest.mark.parametrize(("name", "count"), [("一", 1), ("三", 3)])
def test_an_export_draws_them_too(app, name, count):
    app.page.add_model("cube")
    app.state.rename_selected(name * 6)
    app.application.open("relations")  # Its headline begins with the selected object's name.
    picture = render_page(app.ui.renderer, app.page, (1280, 720))
    assert strokes(picture.crop((20, 10, 150, 55))) == count


def test_fonts_are_found_without_fontconfig(monkeypatch):
    monkeypatch.setenv("PATH", "")
    found = (fonts.Face(str(path), number) for path, number in system_fonts.candidates("語"))
    assert any(fonts._has_glyph(face, "語") for face in found)


def test_a_character_that_no_font_has_is_a_box_and_lets_the_window_sleep(app):
    app.state.rename_selected("\u0378\U0010fffd")
    app.step(3)
    assert not app.interface.busy


def test_prose_with_no_spaces_is_wrapped():
    lines = wrap_prose([TextRun(SENTENCE, (1, 1, 1, 1), 20)], 300)
    texts = ["".join(run.text for run in line) for line in lines]
    assert "".join(texts) == SENTENCE
    assert all(240 < measure(line)[0] <= 300 for line in lines[:-1])
    assert not any(text[0] in "、。」" or text[-1] == "「" for text in texts)


def test_rare_characters_that_no_font_has_do_not_rule_out_common_ones():
    program = "from quatlab.draw.fonts import *; print([face_for(c, False) == REGULAR for c in {!a}][-1])"
    assert python("-c", program.format("\U00030000\U00030001\U00030002\U00030003旋")).stdout == "False\n"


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
