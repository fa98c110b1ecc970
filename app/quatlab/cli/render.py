"""`quatlab render`: draw a picture or a film, with no display."""

import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.cli import scene_options
from quatlab.cli.arguments import CommandParser, number_within, print_note
from quatlab.errors import InputError

if TYPE_CHECKING:
    from quatlab.studio import Studio

SIZES = {".png": "1600x900", ".gif": "960x540", ".mp4": "1280x720"}
EXAMPLES = """examples:
  quatlab render --rotation 90 about x --out turn.png --size 1920x1080
  quatlab render --lesson gimbal-lock --step 4 --out lock.gif
  quatlab render circles.csv --camera fps --camera free --out both.mp4"""


def run(words: list[str]) -> int:
    parser = CommandParser("render", "Draw a picture or a film. It needs no display.", EXAMPLES)
    parser.add_argument(
        "--out", required=True, type=Path, metavar="FILE", help="a .png, .gif or .mp4 to write"
    )
    parser.add_argument(
        "--size", metavar="WxH", help=f"in pixels (default: {', '.join(SIZES.values())} for those)"
    )
    parser.add_argument(
        "--time", type=number_within(0, 1e9), metavar="SECONDS", help="the moment to draw (default: the end)"
    )
    parser.add_argument("--ui", action="store_true", help="draw the menus and panels too")
    parser.add_argument("--transparent", action="store_true", help="leave a PNG's background clear")
    parser.add_argument("--words", action="store_true", help="put a lesson's text and answer in the picture")
    parser.add_argument("--theme", choices=("dark", "light"), default="dark", help="default: %(default)s")
    options = scene_options.parse(parser, words)
    kind = options.out.suffix.lower()
    if kind not in SIZES:
        raise InputError(f"--out: “{options.out}” must end in .png, .gif or .mp4.")
    if options.transparent and (kind != ".png" or options.ui):
        raise InputError("--transparent is for a PNG without --ui.")
    if options.time is not None and kind != ".png":
        raise InputError("--time is for a PNG: a film shows every moment.")

    from quatlab.formats.settings import Settings

    size = _size(options.size or SIZES[kind])
    if Path("-") in options.files:
        raise InputError("render cannot follow standard input: save it to a file first.")
    studio = scene_options.make_studio(options, Settings(theme=options.theme))
    _show_progress(studio.desk.loading_logs())
    for opened in studio.log.logs:
        print_note(" ".join([f"{opened.log.name}: Read as {opened.log.read_as}.", *opened.log.notes]))
    if options.page:
        studio.open(options.page)
    if options.words:
        if studio.page_name != "lesson":
            raise InputError("--words needs a lesson.")
        studio.lesson.with_prose, studio.lesson.revealed = True, options.time is None
    _draw(studio, options, size)
    print(options.out)
    return 0


def _draw(studio: "Studio", options: Namespace, size: tuple[int, int]) -> None:
    from quatlab.formats.pictures import save_png
    from quatlab.formats.video import FRAME_RATES
    from quatlab.render.export import filming, scene_picture
    from quatlab.render.offscreen import offscreen_context
    from quatlab.render.renderer import Renderer
    from quatlab.studio.film import FrameSequence

    with ExitStack() as stack:
        gl = stack.enter_context(offscreen_context(size))
        if options.ui:
            from quatlab.ui.headless import HeadlessInterface

            shoot = stack.enter_context(closing(HeadlessInterface(gl, studio, size))).picture
        else:
            shoot = partial(scene_picture, Renderer(gl), studio, size, options.transparent)
        if rate := FRAME_RATES.get(options.out.suffix.lower()):
            film = FrameSequence(studio, rate, whole_lesson=options.step is None)
            _show_progress(stack.enter_context(closing(filming(film, options.out, size, shoot))))
            return
        studio.inspect.animated = options.time is not None
        studio.page.seek(studio.page.duration if options.time is None else options.time)
        save_png(shoot(), options.out)


def _show_progress(shares: Iterator[float]) -> None:
    for share in shares:
        if sys.stderr.isatty():
            print(
                f"\r[{'#' * round(30 * share):30}] {share:4.0%}  Ctrl+C cancels",
                end="\n" * (share == 1),
                file=sys.stderr,
            )


def _size(text: str) -> tuple[int, int]:
    from quatlab.render.export import SIDE_LIMITS

    found = re.fullmatch(r"\s*([0-9]{1,9})\s*[xX×]\s*([0-9]{1,9})\s*", text)
    low, high = SIDE_LIMITS
    if not found or not all(low <= int(side) <= high for side in found.groups()):
        raise InputError(f"--size: “{text}” must be like 1600x900, with each side from {low} to {high}.")
    return int(found[1]), int(found[2])
