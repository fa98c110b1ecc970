"""A hardback standing upright: cover toward +z, spine toward -x."""

from typing import NamedTuple

from PIL import Image, ImageDraw

from quatlab.draw import fonts
from quatlab.draw.mesh import Mesh
from quatlab.draw.models.shapes import UVRect, rounded_box
from quatlab.draw.palette import Colour, rgb

TEXTURE_WIDTH = 1536
TEXTURE_HEIGHT = 704
GOLD = "#f3d58a"
PAPER = "#f7f0dc"
PAGE_LINE = "#cdc2a4"
PAGE_COUNT = 12  # As many as the lines on the edges suggest.


class Strip(NamedTuple):
    """A full-height strip of the texture, for one side of the book. Its edges are in pixels."""

    left: int
    right: int
    background: str

    def colour(self) -> Colour:
        return rgb(self.background.removeprefix("#"))

    def uv_rect(self) -> UVRect:
        """The strip less a small margin, which keeps its neighbours from bleeding in."""
        return UVRect((self.left + 4) / TEXTURE_WIDTH, 0.005, (self.right - 4) / TEXTURE_WIDTH, 0.995)


FRONT = Strip(0, 512, "#14737d")
BACK = Strip(528, 1040, "#28406b")
SPINE = Strip(1056, 1216, "#a8442e")
FORE_EDGE = Strip(1232, 1376, PAPER)  # The edges of the pages, opposite the spine.
TOP_EDGE = Strip(1392, 1536, PAPER)


def book() -> Mesh:
    """Build the book's mesh and texture."""
    cover_half_size = (0.72, 1.0, 0.025)
    front = rounded_box(
        cover_half_size,
        radius=0.02,
        colour=FRONT.colour(),
        centre=(0.02, 0, 0.2),
        uv_rects={"+z": FRONT.uv_rect()},
    )
    back = rounded_box(
        cover_half_size,
        radius=0.02,
        colour=BACK.colour(),
        centre=(0.02, 0, -0.2),
        uv_rects={"-z": BACK.uv_rect()},
    )
    spine = rounded_box(
        (0.07, 1.004, 0.232),
        radius=0.065,
        colour=SPINE.colour(),
        centre=(-0.7, 0, 0),
        uv_rects={"-x": SPINE.uv_rect()},
    )
    pages = rounded_box(
        (0.68, 0.955, 0.18),
        radius=0.005,
        colour=FORE_EDGE.colour(),
        centre=(0.015, 0, 0),
        uv_rects={"+x": FORE_EDGE.uv_rect(), "+y": TOP_EDGE.uv_rect(), "-y": TOP_EDGE.uv_rect()},
    )
    return Mesh.joined([front, back, spine, pages], _texture())


def _texture() -> Image.Image:
    """Paint all the strips."""
    texture = Image.new("RGB", (TEXTURE_WIDTH, TEXTURE_HEIGHT))
    draw = ImageDraw.Draw(texture)
    for strip in (FRONT, BACK, SPINE, FORE_EDGE, TOP_EDGE):
        draw.rectangle((strip.left - 8, 0, strip.right + 8, TEXTURE_HEIGHT), fill=strip.background)

    draw.rectangle((60, 40, 476, 664), outline=GOLD, width=5)
    _write(draw, (268, 140), "A BOOK OF", size=40)
    _write(draw, (268, 215), "TURNS", size=104)
    _write(draw, (268, 440), "q", size=280)
    _write(draw, (784, 320), "i² = j² = k²", size=64)
    _write(draw, (784, 400), "= ijk = −1", size=64)
    texture.paste(_spine_image(), (SPINE.left, 0))

    for page in range(1, PAGE_COUNT):
        x = FORE_EDGE.left + (FORE_EDGE.right - FORE_EDGE.left) * page // PAGE_COUNT
        y = TEXTURE_HEIGHT * page / PAGE_COUNT
        draw.line((x, 0, x, TEXTURE_HEIGHT), fill=PAGE_LINE, width=2)
        draw.line((TOP_EDGE.left, y, TOP_EDGE.right, y), fill=PAGE_LINE, width=10)
    return texture


def _spine_image() -> Image.Image:
    """The spine's title and gold bands. It is painted lying down, and then stood upright."""
    length = TEXTURE_HEIGHT
    thickness = SPINE.right - SPINE.left
    image = Image.new("RGB", (length, thickness), SPINE.background)
    draw = ImageDraw.Draw(image)
    _write(draw, (length / 2, thickness / 2), "TURNS", size=84)
    for x in (60, 84, length - 92, length - 68):
        draw.rectangle((x, 0, x + 8, thickness), fill=GOLD)
    return image.transpose(Image.Transpose.ROTATE_270)


def _write(draw: ImageDraw.ImageDraw, centre: tuple[float, float], text: str, size: int) -> None:
    """Write gold text, centred on a point."""
    draw.text(centre, text, fill=GOLD, font=fonts.font(fonts.BOLD, size), anchor="mm")
