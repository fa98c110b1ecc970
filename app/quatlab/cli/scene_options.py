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
from quatlab.workspaces import PAGES

if TYPE_CHECKING:
    from quatlab.formats.settings import Settings
    from quatlab.studio import Studio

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


def make_studio(options: Namespace, settings: "Settings | None" = None) -> "Studio":
    from quatlab.notation.systems import DEFAULT_SYSTEM
    from quatlab.scene.history import History
    from quatlab.studio import Studio
    from quatlab.studio.desk import kind_of

    studio, reading = Studio(settings=settings), options.reading
    # A command line means the same whatever system was last chosen in the window.
    system = options.source or (reading and (reading.system or DEFAULT_SYSTEM))
    if system and system != studio.system:
        studio.choose_system(system)
    files = [(path, kind_of(path)) for path in options.files if str(path) != "-"]
    for path, kind in sorted(files, key=lambda file: file[1] == "model"):  # They take the others' axes.
        # With rigs to compare, a table of numbers is their input.
        studio.desk.open(
            path, log_options.overrides(options), "take" if options.camera and kind == "log" else kind
        )
    studio.camera.finish_glide()
    for message in studio.desk.messages:
        print_note(message)
    if reading:
        studio.take_readings((reading, *reading.alternatives))
    studio.history, studio.desk.saved = History(studio.document), studio.document
    if options.camera:
        _seat_rigs(studio, options)
    _open_lesson(studio, options)
    if options.page not in (None, studio.page_name):
        studio.open(options.page)
    return studio


def _seat_rigs(studio: "Studio", options: Namespace) -> None:
    from quatlab.formats.rigs import SUFFIXES, find_rig
    from quatlab.studio.pages.fly import MAX_SLOTS

    names, page = options.camera, studio.fly
    if len(names) > MAX_SLOTS:
        raise InputError(f"--camera: At most {MAX_SLOTS} rigs can be compared, not {len(names)}.")
    # Among the objects there are two cameras: the one that orbits, and FPS mode.
    if (
        studio.page_name != "fly"
        and options.page != "fly"
        and (names == ["fps"] or (names == ["orbit"] and options.reading))
    ):
        studio.set_flying(names == ["fps"])
        return
    for index, name in enumerate(names):
        rig = find_rig(name)
        if index:
            page.add_slot(rig)
        page.slot.switch(rig, Path(name) if name.lower().endswith(SUFFIXES) else None)
        studio.open("fly")
    page.chosen = 0


def _open_lesson(studio: "Studio", options: Namespace) -> None:
    if options.lesson is not None:
        from quatlab.lessons.loading import find_lesson

        lesson, path = find_lesson(options.lesson)
        if options.step is not None and not 1 <= options.step <= len(lesson.steps):
            raise InputError(f"--step: {lesson.id} has steps 1 to {len(lesson.steps)}, not {options.step}.")
        studio.lesson.begin(lesson, path, (options.step or 1) - 1)
    elif options.step is not None:
        raise InputError("--step needs a --lesson.")
    if options.present:
        studio.presenting = True
        studio.open("lesson")
