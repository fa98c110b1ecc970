"""Setting up the application as the scene options ask."""

from argparse import Namespace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from quatlab.cli import log_options
from quatlab.cli.arguments import print_note
from quatlab.cli.scene_options import STANDARD_INPUT
from quatlab.errors import InputError
from quatlab.notation.systems import DEFAULT_SYSTEM
from quatlab.scene.history import History
from quatlab.workspaces.application import Application

if TYPE_CHECKING:
    from quatlab.loaders.registry import Match


def start(application: Application, options: Namespace, can_ask: bool = False) -> list[Path]:
    """Queue the jobs that open the files, and after them apply the other options.

    With `can_ask`, a file that fits several loaders equally is returned unopened, for the window to ask.
    """
    # A command line means the same whatever system was last chosen in the window.
    system = options.source
    if system is None and options.parsed_rotation:
        system = options.parsed_rotation.system or DEFAULT_SYSTEM
    if system and system != application.state.system:
        application.state.choose_system(system)

    paths = [path for path in options.files if path != STANDARD_INPUT]
    ambiguous = _start_opening_files(application, options, paths, can_ask) if paths else []
    application.state.jobs.then(partial(_apply_other_options, application, options))
    return ambiguous


def _start_opening_files(
    application: Application, options: Namespace, paths: list[Path], can_ask: bool
) -> list[Path]:
    from quatlab.workspaces.opening import entry_that_opens, start_opening  # Most launches open no file.

    chosen = []
    ambiguous = []
    for path, candidates in zip(paths, _candidates(options, paths), strict=True):
        if len(candidates) > 1 and can_ask:
            ambiguous.append(path)
            continue
        loader = candidates[0].loader
        for other, _ in candidates[1:]:
            print_note(
                f"{path.name} was read as {loader.description}, but could also be {other.description}; "
                f"--open-as {other.kind} reads it so."
            )
        chosen.append((path, loader))

    # A log may choose the system, so it follows a scene. A model takes that system's axes, so it comes last.
    order = {"log": 1, "model": 2}
    for path, loader in sorted(chosen, key=lambda file: order.get(file[1].kind, 0)):
        start_opening(application, path, loader, log_options.overrides(options))
    log_page = entry_that_opens("log")
    if log_page and any(loader.kind == "log" for _, loader in chosen):
        application.state.jobs.then(partial(application.open, log_page.name))  # A model then plays the log.
    return ambiguous


def _candidates(options: Namespace, paths: list[Path]) -> list[list["Match"]]:
    """For each file, the loaders that fit it best, given the options."""
    from quatlab.loaders.loader import Confidence
    from quatlab.loaders.registry import best_matches, match_of_kind, probe

    probed = [probe(path) for path in paths]
    candidates = [best_matches(matches) for matches in probed]
    if options.camera:  # With rigs to compare, a table of numbers is their input.
        for index, matches in enumerate(probed):
            if matches[0].loader.kind == "log":
                candidates[index] = [match_of_kind(matches, "input")]
    if options.open_as:  # It applies to the files that could be of that kind; or if none could, to them all.
        asked = [match_of_kind(matches, options.open_as) for matches in probed]
        minimum = min(Confidence.POSSIBLE, max(match.confidence for match in asked))
        for index, match in enumerate(asked):
            if match.confidence >= minimum:
                candidates[index] = [match]
    return candidates


def _apply_other_options(application: Application, options: Namespace) -> None:
    state = application.state
    application.page.camera.finish_glide()
    for message in state.messages:
        print_note(message)
    if parsed := options.parsed_rotation:
        application.page.apply_candidates((parsed, *parsed.alternatives))
    if application.files.path is None:
        # The same command makes this scene again, so there is nothing to undo or to save.
        state.history = History(state.document)
        application.files.saved_document = state.document
    if options.camera:
        _choose_rigs(application, options)
    _open_lesson(application, options)
    if options.page not in (None, application.page_name):
        application.open(options.page)


def _choose_rigs(application: Application, options: Namespace) -> None:
    from quatlab.formats.rigs import SUFFIXES, find_rig
    from quatlab.workspaces.camera.fly.page import MAX_SLOTS, FlyPage

    names = options.camera
    if len(names) > MAX_SLOTS:
        raise InputError(f"--camera: At most {MAX_SLOTS} rigs can be compared, not {len(names)}.")
    # Among the objects there are two cameras: the one that orbits, and FPS mode.
    among_objects = names == ["fps"] or (names == ["orbit"] and options.parsed_rotation)
    if among_objects and "fly" not in (application.page_name, options.page):
        application.page.set_flying(names == ["fps"])
        return
    page = application.page_of("fly", FlyPage)
    for index, name in enumerate(names):
        rig = find_rig(name)
        if index:
            page.add_slot(rig)
        page.slot.switch(rig, Path(name) if name.lower().endswith(SUFFIXES) else None)
    page.slot_index = 0
    application.open("fly")


def _open_lesson(application: Application, options: Namespace) -> None:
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
