"""`quatlab render`: draw a picture, a film or a handout, with no display."""

import re
from argparse import Namespace
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.cli import handouts, scene_options
from quatlab.cli.arguments import CommandParser, number_within, print_note, show_progress
from quatlab.errors import InputError

if TYPE_CHECKING:
    from quatlab.pages.base import Page
    from quatlab.workspaces.application import Application

DEFAULT_SIZES = {".png": "1600x900", ".gif": "960x540", ".mp4": "1280x720"}
EXAMPLES = """examples:
  quatlab render --rotation 90 about x --out turn.png --size 1920x1080
  quatlab render --lesson gimbal-lock --step 4 --out lock.gif
  quatlab render --lesson first-lecture --out slides.pdf --notes
  quatlab render --lesson sandwich --student "Ada Lovelace" --out ada.pdf
  quatlab render circles.csv --camera fps --camera free --out both.mp4"""


def run(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    options = _parse(arguments)
    size = _parse_size(options.size or DEFAULT_SIZES.get(options.out.suffix.lower(), DEFAULT_SIZES[".png"]))

    from quatlab.cli import startup
    from quatlab.formats.settings import Settings
    from quatlab.state.app_state import AppState
    from quatlab.workspaces.application import Application

    application = Application(AppState(settings=Settings(theme=options.theme or "dark")))
    startup.start(application, options)
    application.state.jobs.finish()
    if handouts.is_asked_for(options):
        handouts.write(application, options, size)
        return 0
    _print_how_logs_were_read(application)
    if options.page:
        application.open(options.page)  # This also hides the other ways to read --rotation.
    _apply_lesson_options(application, options)
    if options.no_overlays:
        _hide_overlays(application, options)
    drawn_page = _draw(application, options, size)
    for problem in drawn_page.problems():
        print_note(problem)
    print(options.out)
    return 0


def _parse(arguments: list[str]) -> Namespace:
    parser = CommandParser("render", "Draw a picture, a film or a handout. It needs no display.", EXAMPLES)
    parser.add_argument(
        "--out", required=True, type=Path, metavar="FILE", help="a .png, .gif, .mp4 or .pdf to write"
    )
    default_sizes = ", ".join(f"{size} for {suffix}" for suffix, size in DEFAULT_SIZES.items())
    parser.add_argument("--size", metavar="WxH", help=f"in pixels (default: {default_sizes})")
    parser.add_argument(
        "--time", type=number_within(0, 1e9), metavar="SECONDS", help="the moment to draw (default: the end)"
    )
    parser.add_argument("--ui", action="store_true", help="draw the menus and panels too")
    parser.add_argument("--transparent", action="store_true", help="leave a PNG's background clear")
    parser.add_argument("--no-overlays", action="store_true", help="draw only what the chosen camera sees")
    parser.add_argument("--words", action="store_true", help="put a lesson's text and answer in the picture")
    parser.add_argument("--theme", choices=("dark", "light"), help="default: dark, or for a PDF light")
    handouts.add_options(parser)
    options = scene_options.parse(parser, arguments)

    suffix = options.out.suffix.lower()
    if suffix not in (*DEFAULT_SIZES, ".pdf"):
        raise InputError(f"--out: “{options.out}” must end in .png, .gif, .mp4 or .pdf.")
    handouts.check_options(options)
    options.shows_motion = options.time is not None or suffix in (".gif", ".mp4")
    if options.transparent and (suffix != ".png" or options.ui):
        raise InputError("--transparent is for a PNG without --ui.")
    if options.time is not None and suffix != ".png":
        raise InputError("--time is for a PNG: a film shows every moment.")
    if scene_options.STANDARD_INPUT in options.files:
        raise InputError("render cannot follow standard input: save it to a file first.")
    return options


def _print_how_logs_were_read(application: "Application") -> None:
    if application.is_created("log"):
        from quatlab.recordings.comparing import axes_warning
        from quatlab.workspaces.recordings.log.page import LogPage

        logs = [open_log.log for open_log in application.page_of("log", LogPage).logs]
        for log in logs:
            print_note(" ".join([f"{log.name}: Read as {log.read_as}. Axes: {log.axes_text}.", *log.notes]))
        if len(logs) == 2 and (warning := axes_warning(*logs)):
            print_note(warning)


def _apply_lesson_options(application: "Application", options: Namespace) -> None:
    from quatlab.workspaces.lessons.lesson.page import LessonPage

    page = application.page
    if not isinstance(page, LessonPage):
        if options.words:
            raise InputError("--words needs a lesson.")
        return
    page.films_all_steps = options.step is None
    if options.time is None:
        page.lines_shown = page.step.line_count
    if options.words:
        page.with_prose = True
        page.revealed = options.time is None


def _hide_overlays(application: "Application", options: Namespace) -> None:
    """With no overlays, nothing in the picture would show a problem, so one is refused."""
    from quatlab.workspaces.camera.camera_page import CameraPage

    page = application.page
    if options.ui or not isinstance(page, CameraPage):
        raise InputError("--no-overlays is for the fly and path pages, without --ui.")
    page.has_overlays = False
    page.seek(page.duration)
    page.check_exportable()


def _draw(application: "Application", options: Namespace, size: tuple[int, int]) -> "Page":
    """Write the picture or the film, and give the page that was drawn."""
    from quatlab.formats.images import save_png
    from quatlab.formats.video import FRAME_RATES
    from quatlab.pages.frame_sequence import FrameSequence
    from quatlab.render.export import export_film, render_page
    from quatlab.render.offscreen import offscreen_context
    from quatlab.render.renderer import Renderer
    from quatlab.workspaces.application import Application

    frames = None
    if rate := FRAME_RATES.get(options.out.suffix.lower()):
        frames = FrameSequence(application.page, rate)
        application = Application.showing(application.page_name, frames.page)
    else:
        page = application.page
        page.animated = options.time is not None
        page.seek(page.duration if options.time is None else options.time)

    with ExitStack() as stack:
        gl = stack.enter_context(offscreen_context(size))
        if options.ui:
            from quatlab.shell.headless import HeadlessInterface

            render = stack.enter_context(closing(HeadlessInterface(gl, application, size))).picture
        else:
            render = partial(render_page, Renderer(gl), application.page, size, options.transparent)
        if frames:
            work = export_film(frames, options.out, size, lambda page: render())
            show_progress(stack.enter_context(closing(work)))
        else:
            save_png(render(), options.out)
    return application.page


def _parse_size(text: str) -> tuple[int, int]:
    from quatlab.render.export import SIDE_LIMITS

    match = re.fullmatch(r"\s*([0-9]{1,9})\s*[xX×]\s*([0-9]{1,9})\s*", text)
    low, high = SIDE_LIMITS
    if not match or not all(low <= int(side) <= high for side in match.groups()):
        raise InputError(f"--size: “{text}” must be like 1600x900, with each side from {low} to {high}.")
    return int(match[1]), int(match[2])
