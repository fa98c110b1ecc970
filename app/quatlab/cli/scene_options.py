"""The options that say what to show, for the window and for `render` alike."""

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.cli import log_options
from quatlab.cli.arguments import (
    CommandParser,
    add_system,
    errors_prefixed_with,
    join_text,
    print_how_read,
    print_note,
)
from quatlab.errors import InputError
from quatlab.notation.reading import read_rotation
from quatlab.workspaces.table import PAGES

if TYPE_CHECKING:
    from quatlab.formats.settings import Settings
    from quatlab.workspaces.application import Application

RIG_HELP = "fps, free, world, euler, orbit, arcball, follow, or a .toml or .py file; up to four, to compare"


def parse(parser: CommandParser, words: list[str]) -> Namespace:
    parser.add_argument("--rotation", metavar="TEXT", help="such as “90 about x” or “xyzw 0 0 0.7071 0.7071”")
    add_system(parser, "--from", "source", "the system that the text is in, and that the window speaks")
    parser.add_argument("--camera", action="append", default=[], metavar="RIG", help=RIG_HELP)
    parser.add_argument("--lesson", metavar="ID|FILE", help="a lesson to open: “quatlab lessons” lists them")
    parser.add_argument("--step", type=int, metavar="N", help="the lesson's step, counted from 1")
    parser.add_argument("--present", action="store_true", help="presenter mode: full screen and large type")
    parser.add_argument("--page", choices=PAGES, help="the page to start on")
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="a scene, a model, one or two logs, a lesson, a rig, or camera input",
    )
    log_options.add(parser)
    options = parser.parse_intermixed_args(join_text(words, ["--rotation"]))
    options.reading = None
    if options.rotation is not None:
        with errors_prefixed_with("--rotation"):
            options.reading = read_rotation(options.rotation, options.source)
        print_how_read("--rotation", options.reading)
    return options


def make_application(options: Namespace, settings: "Settings | None" = None) -> "Application":
    """An application that shows what the options ask for."""
    from quatlab.notation.systems import DEFAULT_SYSTEM
    from quatlab.scene.history import History
    from quatlab.state.app_state import AppState
    from quatlab.workspaces.application import Application

    application = Application(AppState(settings=settings))
    state = application.state
    reading = options.reading
    # A command line means the same whatever system was last chosen in the window.
    system = options.source or (reading and (reading.system or DEFAULT_SYSTEM))
    if system and system != state.system:
        state.choose_system(system)
    if any(str(path) != "-" for path in options.files):
        _open_files(application, options)
    application.page.camera.finish_glide()
    for message in state.messages:
        print_note(message)
    if reading:
        application.page.apply_candidates((reading, *reading.alternatives))
    state.history = History(state.document)
    application.files.saved_document = state.document
    if options.camera:
        _choose_rigs(application, options)
    _open_lesson(application, options)
    if options.page not in (None, application.page_name):
        application.open(options.page)
    return application


def _open_files(application: "Application", options: Namespace) -> None:
    from quatlab.loaders.registry import LOADERS, identify
    from quatlab.workspaces.opening import start_opening

    files = [(path, identify(path)[0].loader) for path in options.files if str(path) != "-"]
    if options.camera:
        files = [(path, LOADERS["input"] if loader.kind == "log" else loader) for path, loader in files]
    for path, loader in sorted(files, key=lambda file: (file[1].kind == "model", file[1].kind == "log")):
        start_opening(application, path, loader, log_options.overrides(options))
    application.state.jobs.finish()
    if any(loader.kind == "log" for _, loader in files):
        application.open("log")


def _choose_rigs(application: "Application", options: Namespace) -> None:
    from quatlab.formats.rigs import SUFFIXES, find_rig
    from quatlab.workspaces.camera.fly.page import MAX_SLOTS, FlyPage

    names = options.camera
    if len(names) > MAX_SLOTS:
        raise InputError(f"--camera: At most {MAX_SLOTS} rigs can be compared, not {len(names)}.")
    # Among the objects there are two cameras: the one that orbits, and FPS mode.
    among_objects = names == ["fps"] or (names == ["orbit"] and options.reading)
    if among_objects and "fly" not in (application.page_name, options.page):
        application.page.set_flying(names == ["fps"])
        return
    page = application.page_of("fly", FlyPage)
    for index, name in enumerate(names):
        rig = find_rig(name)
        if index:
            page.add_slot(rig)
        page.slot.switch(rig, Path(name) if name.lower().endswith(SUFFIXES) else None)
    page.chosen = 0
    application.open("fly")


def _open_lesson(application: "Application", options: Namespace) -> None:
    if options.lesson is not None:
        from quatlab.lessons.loading import find_lesson
        from quatlab.workspaces.lessons.lesson.page import LessonPage

        lesson, path = find_lesson(options.lesson)
        if options.step is not None and not 1 <= options.step <= len(lesson.steps):
            raise InputError(f"--step: {lesson.id} has steps 1 to {len(lesson.steps)}, not {options.step}.")
        application.page_of("lesson", LessonPage).begin(lesson, path, (options.step or 1) - 1)
        application.open("lesson")
    elif options.step is not None:
        raise InputError("--step needs a --lesson.")
    if options.present:
        application.state.presenting = True
        application.open("lesson")
