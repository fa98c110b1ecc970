"""Writing pictures as PDF pages: their 3D parts as images, their text as text, their formulas as paths."""

import io
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import groupby
from pathlib import Path

from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import FILL_NON_ZERO, Canvas

from quatlab.cameras.projection import Point, Projection
from quatlab.draw import fonts
from quatlab.draw.drawlist import BASELINE, DrawList, Label, TextRun, View
from quatlab.draw.label_layout import Box, place_labels, run_width, text_width
from quatlab.draw.outlines import Formula, Outline
from quatlab.draw.palette import Colour
from quatlab.formats.atomic import atomic_write
from quatlab.version import __version__

EMBEDDED_FACES = (fonts.REGULAR, fonts.BOLD, fonts.MONO)  # reportlab embeds only TrueType outlines.
PIXELS_PER_POINT = 2  # Of a draw list, in its image.
JPEG_QUALITY = 92
GLYPH_PIXELS = 160  # The em of a character that is drawn as an image.
OUTLINE_UNITS = 1000  # To an em.
# PDF's text rendering modes.
VISIBLE = 0
INVISIBLE = 3

Rasterise = Callable[[DrawList, tuple[int, int]], Image.Image]


class PdfWriter:
    """A PDF that is built page by page. Positions are in points from a page's top left corner."""

    def __init__(self, title: str, rasterise: Rasterise) -> None:
        self._buffer = io.BytesIO()
        self._canvas = Canvas(self._buffer, pageCompression=1, initialFontName=_font(fonts.REGULAR).fontName)
        self._canvas.setTitle(title)
        self._canvas.setAuthor("")
        self._canvas.setSubject("")
        self._canvas.setCreator(f"quatlab {__version__}")
        self._rasterise = rasterise
        self._page_height = 0.0
        self._bookmark_count = 0
        self._forms: dict[Outline, str] = {}  # Each outline is stored once, under a name.

    def new_page(self, size: Point) -> None:
        if self._page_height:
            self._canvas.showPage()
        self._canvas.setPageSize(size)
        self._page_height = size[1]

    def bookmark(self, title: str, top: float = 0) -> None:
        """List this place on the page in the PDF's table of contents."""
        self._bookmark_count += 1
        key = str(self._bookmark_count)
        self._canvas.bookmarkHorizontalAbsolute(key, self._page_height - top)
        self._canvas.addOutlineEntry(title, key)

    def rule(self, left: float, top: float, width: float, colour: Colour) -> None:
        """Draw a thin horizontal line."""
        y = self._page_height - top
        self._canvas.setStrokeColorRGB(*colour[:3])
        self._canvas.setLineWidth(0.5)
        self._canvas.line(left, y, left + width, y)

    def picture(self, draw_list: DrawList, corner: Point, scale: float = 1, cropped_top: float = 0) -> None:
        """Draw a picture with its top left at a corner, leaving out so many of its own points at the top."""
        canvas = self._canvas
        width, height = draw_list.size
        labels = [placed for view_labels in place_labels(draw_list.views) for placed in view_labels]
        canvas.saveState()
        canvas.translate(corner[0], self._page_height - corner[1] + scale * cropped_top)
        canvas.scale(scale, scale)  # A point of the picture is now at (x, -y).
        if any(view.instances or view.batches or view.strokes or view.fills for view in draw_list.views):
            size = round(PIXELS_PER_POINT * width), round(PIXELS_PER_POINT * height)
            image = self._rasterise(_with_only_halos(draw_list, labels), size)
            image = image.crop((0, round(PIXELS_PER_POINT * cropped_top), *size))
            canvas.drawImage(_as_jpeg(image), 0, -height, width, height - cropped_top)
        for label, box in labels:
            if box.top + box.height > cropped_top:
                self._label(label, box)
        canvas.restoreState()

    def save(self, path: Path) -> None:
        self._canvas.showPage()
        for outline, name in self._forms.items():
            self._define_form(name, outline)
        self._canvas.save()
        with atomic_write(path) as file:
            file.write(self._buffer.getvalue())

    def _label(self, label: Label, box: Box) -> None:
        x = box.left
        for run in label.runs:
            y = run.rise * run.size - box.top - BASELINE * box.height
            if run.formula:
                self._formula(run.formula, x, y, run.size)
                self._hidden_text(run.text, x, y, run.size, run_width(run))
            else:
                self._text(run, x, y)
            x += run_width(run)

    def _text(self, run: TextRun, x: float, y: float) -> None:
        for face, characters in groupby(
            run.text, lambda character: fonts.face_for(character, run.bold, run.mono)
        ):
            text = "".join(characters)
            width = run.size * text_width(text, run.bold, run.mono)
            if face in EMBEDDED_FACES and text.isprintable() and max(text) <= "\uffff":
                self._canvas.setFillColorRGB(*run.colour)
                self._string(text, face, x, y, run.size, width, VISIBLE)
            else:
                self._glyph_images(run._replace(text=text), face, x, y)
                self._hidden_text(text, x, y, run.size, width)
            x += width

    def _string(
        self, text: str, face: fonts.Face, x: float, y: float, size: float, width: float, mode: int
    ) -> None:
        """Write text, stretched to the width that the picture's layout gave it."""
        font = _font(face)
        natural_width = font.stringWidth(text, size)
        if not (natural_width and width):
            return
        string = self._canvas.beginText(x, y)
        string.setFont(font.fontName, size)
        string.setHorizScale(100 * width / natural_width)
        string.setTextRenderMode(mode)
        string.textOut(text)
        string.setTextRenderMode(VISIBLE)  # It would last beyond this text.
        self._canvas.drawText(string)

    def _hidden_text(self, text: str, x: float, y: float, size: float, width: float) -> None:
        """Write text that cannot be seen, so that what is drawn there can be selected and searched."""
        text = "".join(_selectable_characters(text))
        glyphs = _font(fonts.REGULAR).face.charToGlyph
        for character in text:
            glyphs.setdefault(ord(character), glyphs[ord("?")])  # Otherwise it would be copied as nothing.
        self._string(text, fonts.REGULAR, x, y, size, width, INVISIBLE)

    def _glyph_images(self, run: TextRun, face: fonts.Face, x: float, y: float) -> None:
        """Draw the characters of a font that cannot be embedded, each as a fine image."""
        font = fonts.font(face, GLYPH_PIXELS)
        unit = run.size / GLYPH_PIXELS
        for character in run.text:
            left, top, right, bottom = map(int, font.getbbox(character, anchor="ls"))
            if right > left and bottom > top:
                coverage = Image.new("L", (right - left, bottom - top))
                ImageDraw.Draw(coverage).text((-left, -top), character, 255, font, anchor="ls")
                image = Image.new("RGB", coverage.size, tuple(round(255 * part) for part in run.colour[:3]))
                image.putalpha(coverage)
                box = x + unit * left, y - unit * bottom, unit * image.width, unit * image.height
                self._canvas.drawImage(ImageReader(image), *box, mask="auto")
            x += run.size * fonts.advance(character, run.bold, run.mono)

    def _formula(self, formula: Formula, x: float, y: float, size: float) -> None:
        canvas = self._canvas
        for glyph in formula.glyphs:
            scale = size * glyph.size / OUTLINE_UNITS
            canvas.saveState()
            canvas.setFillColorRGB(*glyph.colour)
            canvas.transform(scale, 0, 0, -scale, x + size * glyph.x, y - size * glyph.y)
            canvas.doForm(self._forms.setdefault(glyph.outline, f"outline{len(self._forms)}"))
            canvas.restoreState()

    def _define_form(self, name: str, outline: Outline) -> None:
        canvas = self._canvas
        contours = [(OUTLINE_UNITS * contour).round(1).tolist() for contour in outline.contours]
        reach = max(abs(value) for contour in contours for point in contour for value in point) + 1
        canvas.beginForm(name, -reach, -reach, reach, reach)
        path = canvas.beginPath()
        for first, *others in contours:
            path.moveTo(*first)
            for point in others:
                path.lineTo(*point)
            path.close()
        canvas.drawPath(path, stroke=0, fill=1, fillMode=FILL_NON_ZERO)
        canvas.endForm()


@cache
def _font(face: fonts.Face) -> TTFont:
    font = TTFont(Path(face.file).stem, str(fonts.font_path(face)))
    pdfmetrics.registerFont(font)
    return font


def _selectable_characters(text: str) -> Iterator[str]:
    """Text within the Basic Multilingual Plane, which is reportlab's limit. Italic letters become plain."""
    for character in text:
        if character > "\uffff":
            character = unicodedata.normalize("NFKC", character)
        if character.isprintable() and character <= "\uffff":
            yield character


def _with_only_halos(draw_list: DrawList, labels: list[tuple[Label, Box]]) -> DrawList:
    """A picture in which each label is only its halo, for the PDF's own text to go over."""
    red, green, blue, _ = draw_list.background
    colour = red, green, blue, 1.0
    overlay = View(Projection.screen_space(draw_list.size))
    for label, box in labels:
        if label.halo:
            runs = tuple(_in_colour(run, colour) for run in label.runs)
            overlay.labels.append(Label(runs, (box.left, box.top, 0.0), align=(0, 0)))
    return replace(draw_list, views=[*(replace(view, labels=[]) for view in draw_list.views), overlay])


def _in_colour(run: TextRun, colour: Colour) -> TextRun:
    if run.formula is None:
        return run._replace(colour=colour)
    glyphs = tuple(glyph._replace(colour=colour) for glyph in run.formula.glyphs)
    return run._replace(formula=Formula(glyphs, run.formula.advance))


def _as_jpeg(image: Image.Image) -> ImageReader:
    buffer = io.BytesIO()
    image.save(buffer, "JPEG", quality=JPEG_QUALITY, subsampling=0)
    buffer.seek(0)
    return ImageReader(buffer)
