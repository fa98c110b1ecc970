"""The options of `quatlab render` that write a whole lesson: as a PDF, or as numbered pictures."""

from argparse import Namespace
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING

from quatlab.cli.arguments import CommandParser, show_progress
from quatlab.errors import InputError, errors_prefixed_with

if TYPE_CHECKING:
    from quatlab.workspaces.application import Application

PDF_OPTIONS = ("answers", "notes", "worksheet", "only_questions", "student")
SINGLE_PICTURE_OPTIONS = ("step", "time", "ui", "no_overlays", "page", "present")


def add_options(parser: CommandParser) -> None:
    parser.add_argument("--every-step", action="store_true", help="write a numbered PNG for each step")
    parser.add_argument("--worksheet", action="store_true", help="make a PDF a worksheet, and not slides")
    parser.add_argument("--student", metavar="NAME", help="make it a worksheet with this student's numbers")
    parser.add_argument("--answers", action="store_true", help="put the answers and solutions in a PDF")
    parser.add_argument("--notes", action="store_true", help="put the speaker's notes in a PDF")
    parser.add_argument("--only-questions", action="store_true", help="leave a PDF's other steps out")


def is_asked_for(options: Namespace) -> bool:
    return _is_pdf(options) or bool(options.every_step)


def check_options(options: Namespace) -> None:
    """Refuse any option that would be ignored."""
    if options.every_step and options.out.suffix.lower() != ".png":
        raise InputError("--every-step is for a PNG: a PDF has every step, and so has a film with no --step.")
    if not _is_pdf(options):
        _refuse(options, PDF_OPTIONS, "is for a PDF")
    else:
        _refuse(options, ("size",), "is not for a PDF")
    if is_asked_for(options):
        _refuse(options, SINGLE_PICTURE_OPTIONS, "is not for a whole lesson's PDF or pictures")
    if _is_worksheet(options) and options.theme == "dark":
        raise InputError("--theme dark is not for a worksheet, which is printed on white.")


def write(application: "Application", options: Namespace, size: tuple[int, int]) -> None:
    """Write the open lesson, and print the name of each file."""
    from quatlab.formats.answers import checked_name
    from quatlab.render.export import render_page
    from quatlab.render.offscreen import offscreen_context
    from quatlab.render.renderer import Renderer
    from quatlab.workspaces.lessons.handout.steps import Handout, numbered_paths, write_pictures
    from quatlab.workspaces.lessons.lesson.page import LessonPage

    page = application.page
    if not isinstance(page, LessonPage):
        raise InputError(f"{'A PDF' if _is_pdf(options) else '--every-step'} needs a lesson: give --lesson.")
    with errors_prefixed_with("--student"):
        student = "" if options.student is None else checked_name(options.student)
    with offscreen_context(size) as gl:
        renderer = Renderer(gl)
        if _is_pdf(options):
            from quatlab.workspaces.lessons.handout.printing import write_pdf

            handout = Handout(
                page.lesson,
                is_worksheet=_is_worksheet(options),
                with_answers=options.answers,
                with_notes=options.notes,
                only_questions=options.only_questions,
                student=student,
                theme=options.theme or "light",
            )
            work = write_pdf(handout, page, options.out, renderer)
            paths = [options.out]
        else:
            theme = application.state.settings.theme
            handout = Handout(page.lesson, with_answers=options.words, with_prose=options.words, theme=theme)
            render = partial(render_page, renderer, size=size, transparent=options.transparent)
            work = write_pictures(handout, page, options.out, render)
            paths = numbered_paths(options.out, len(handout.steps))
        with closing(work):
            show_progress(work)
    print(*paths, sep="\n")


def _is_pdf(options: Namespace) -> bool:
    return bool(options.out.suffix.lower() == ".pdf")


def _is_worksheet(options: Namespace) -> bool:
    return bool(options.worksheet) or options.student is not None


def _refuse(options: Namespace, names: tuple[str, ...], reason: str) -> None:
    for name in names:
        value = getattr(options, name)
        if value is not None and value is not False:
            raise InputError(f"--{name.replace('_', '-')} {reason}.")
