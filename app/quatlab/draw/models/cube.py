"""A cube whose faces are named and coloured for the axes that pass through them."""

from PIL import Image, ImageDraw

from quatlab.draw import fonts
from quatlab.draw.mesh import Mesh
from quatlab.draw.models.shapes import BOX_FACES, UVRect, rounded_box
from quatlab.draw.palette import WHITE
from quatlab.notation.axes import AxisMap

TILE_SIZE = 384  # One face's square of the texture, in pixels.
TILE_MARGIN = TILE_SIZE // 16
STRONG_COLOURS = {"x": "#e5484d", "y": "#38a856", "z": "#3b82e8"}
PALE_COLOURS = {"x": "#fbdcdc", "y": "#d8f2dd", "z": "#d9e8fd"}


def cube(to_world: AxisMap) -> Mesh:
    """Build the cube's mesh and texture, with its faces named for the axes of one system."""
    # The texture has a column of tiles for each axis, with the positive face above the negative one.
    texture = Image.new("RGB", (3 * TILE_SIZE, 2 * TILE_SIZE), "#f2f3f6")
    draw = ImageDraw.Draw(texture)
    uv_rects = {}
    for face in BOX_FACES:
        world_axis = "xyz".index(face[1])
        positive = face.startswith("+") == (to_world.signs[world_axis] > 0)
        column = to_world.sources[world_axis]
        row = 0 if positive else 1
        _paint_tile(draw, column * TILE_SIZE, row * TILE_SIZE, "xyz"[column], positive)
        uv_rects[face] = UVRect(column / 3, row / 2, (column + 1) / 3, (row + 1) / 2)
    box = rounded_box((0.8, 0.8, 0.8), radius=0.07, colour=WHITE, uv_rects=uv_rects)
    return Mesh(box.vertices, box.triangles, texture)


def _paint_tile(draw: ImageDraw.ImageDraw, left: int, top: int, letter: str, positive: bool) -> None:
    """Paint one face: white on a strong colour if it is positive, or else strong on pale."""
    if positive:
        name = f"+{letter}"
        background = STRONG_COLOURS[letter]
        foreground = "white"
    else:
        name = f"−{letter}"
        background = PALE_COLOURS[letter]
        foreground = STRONG_COLOURS[letter]
    right = left + TILE_SIZE
    bottom = top + TILE_SIZE
    square = (left + TILE_MARGIN, top + TILE_MARGIN, right - TILE_MARGIN, bottom - TILE_MARGIN)
    draw.rounded_rectangle(square, radius=22, fill=background)
    centre_x = left + TILE_SIZE / 2
    baseline = top + 0.6 * TILE_SIZE
    draw.text((centre_x, baseline), name, fill=foreground, font=fonts.font(fonts.BOLD, 190), anchor="ms")
    # x and z read the same upside down, so an underline marks the bottom.
    underline = (centre_x - 90, top + 0.77 * TILE_SIZE, centre_x + 90, top + 0.8 * TILE_SIZE)
    draw.rounded_rectangle(underline, radius=6, fill=foreground)
