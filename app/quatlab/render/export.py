"""Pictures and films of the studio, at any size."""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import moderngl
from PIL import Image

from quatlab.draw.palette import faded
from quatlab.formats.video import video_writer
from quatlab.render.driver import checking_errors
from quatlab.render.renderer import Renderer
from quatlab.studio import Studio
from quatlab.studio.film import FrameSequence

PICTURE_POINTS = 720  # A picture's shorter side holds this many, so larger ones are the same, but finer.
SIDE_LIMITS = (16, 8192)


def read_pixels(source: moderngl.Framebuffer, transparent: bool = False) -> Image.Image:
    mode = "RGBa" if transparent else "RGB"  # With a small a: premultiplied, as the renderer leaves it.
    picture = Image.frombytes(mode, source.size, source.read(components=len(mode)))
    return picture.transpose(Image.Transpose.FLIP_TOP_BOTTOM).convert(mode.upper())


def scene_picture(
    renderer: Renderer, studio: Studio, size: tuple[int, int], transparent: bool = False
) -> Image.Image:
    scale, before = min(size) / PICTURE_POINTS, studio.view_size
    studio.view_size = size[0] / scale, size[1] / scale
    frame, studio.view_size = studio.draw_list(), before
    if transparent:
        frame = replace(frame, background=faded(frame.background, 0))
    with checking_errors(renderer.gl):
        return read_pixels(renderer.draw(frame, (0, 0, *size)), transparent)


def filming(
    film: FrameSequence, path: Path, size: tuple[int, int], shoot: Callable[[], Image.Image]
) -> Generator[float, None, None]:
    """Yields how far it has got. Closing it early cancels the film."""
    count = film.frame_count()
    with video_writer(path, size) as add, closing(film.poses()) as poses:
        for frame, _ in enumerate(poses, 1):
            add(shoot())
            yield frame / count
