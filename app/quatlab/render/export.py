"""Pictures and films of a page, at any size."""

from collections.abc import Callable, Generator
from dataclasses import replace
from pathlib import Path

import moderngl
from PIL import Image

from quatlab.draw.drawlist import DrawList
from quatlab.draw.palette import faded
from quatlab.formats.video import video_writer
from quatlab.pages.base import Page
from quatlab.pages.frame_sequence import FrameSequence
from quatlab.render.driver import checking_errors
from quatlab.render.renderer import Renderer

PICTURE_POINTS = 720  # The shorter side of any picture, so a larger one shows the same in finer detail.
SIDE_LIMITS = (16, 8192)


def read_pixels(source: moderngl.Framebuffer, transparent: bool = False) -> Image.Image:
    """Read a framebuffer into an image, top row first."""
    mode = "RGBa" if transparent else "RGB"  # With a small a: premultiplied, as the renderer leaves it.
    picture = Image.frombytes(mode, source.size, source.read(components=len(mode)))
    return picture.transpose(Image.Transpose.FLIP_TOP_BOTTOM).convert(mode.upper())


def render_page(
    renderer: Renderer, page: Page, size: tuple[int, int], transparent: bool = False
) -> Image.Image:
    """Draw a page's picture at a size in pixels."""
    scale = min(size) / PICTURE_POINTS
    draw_list = page.for_export(renderer.probe.run).picture((size[0] / scale, size[1] / scale)).draw_list()
    if transparent:
        draw_list = replace(draw_list, background=faded(draw_list.background, 0))
    return render_draw_list(renderer, draw_list, size, transparent)


def render_draw_list(
    renderer: Renderer, draw_list: DrawList, size: tuple[int, int], transparent: bool = False
) -> Image.Image:
    with checking_errors(renderer.gl):
        return read_pixels(renderer.draw(draw_list, (0, 0, *size)), transparent)


def export_film(
    frames: FrameSequence, path: Path, size: tuple[int, int], render: Callable[[Page], Image.Image]
) -> Generator[float, None, None]:
    """Write a GIF or MP4, yielding the fraction done. Closing the generator cancels it, leaving no file."""
    with video_writer(path, size) as add_frame:
        for number, page in enumerate(frames, 1):
            add_frame(render(page))
            yield number / frames.count
