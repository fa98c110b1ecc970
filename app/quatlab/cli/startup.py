"""Setting up the application as the scene options ask."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from quatlab.cli import log_options
from quatlab.cli.arguments import print_note
from quatlab.cli.scene_options import STANDARD_INPUT
from quatlab.errors import InputError, errors_prefixed_with
from quatlab.notation.systems import DEFAULT_SYSTEM, System
from quatlab.pages.pasting import apply_candidates
from quatlab.scene.history import History
from quatlab.workspaces.application import Application

if TYPE_CHECKING:
    from quatlab.lessons.lesson import Lesson
    from quatlab.loaders.loader import Loader
    from quatlab.loaders.registry import Match


class _File(NamedTuple):
    path: Path
    loader: "Loader[Any]"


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

    # These are checked first, so that a mistake in them is an error however long the files take.
    lesson = _find_lesson(options)
    paths = [path for path in options.files if path != STANDARD_INPUT]
    files, ambiguous = _choose_loaders(options, paths, can_ask) if paths else ([], [])

    cameras = None
    if _has_camera_options(options) or any(file.loader.kind in ("input", "rig") for file in files):
        from quatlab.cli.camera_startup import CameraStartup  # Most launches need no rigs.

        cameras = CameraStartup(application, options, {file.path: file.loader.kind for file in files})
        files = [file for file in files if file.path != cameras.world_file]

    jobs = application.state.jobs
    logs = [file for file in files if file.loader.kind == "log"]
    models = [file for file in files if file.loader.kind == "model"]
    others = [file for file in files if file not in logs and file not in models]
    system_before_logs: list[System] = []
    # A log may choose the system, so it follows a scene. A model takes that system's axes, so it comes last.
    _start_opening(application, options, others)
    jobs.then(lambda: system_before_logs.append(application.state.system))
    _start_opening(application, options, logs + models)

    if cameras:
        cameras.start_loading_world()

    def apply_other_options() -> None:
        _choose_clip(application, options, opened_models=bool(models))
        _finish_document(application, options, system_before_logs[0])
        if logs:
            application.open("log")  # A model that came with a log plays it.
        if cameras:
            cameras.apply()
        _forget_edits(application)
        _show_lesson(application, options, lesson)
        if options.page not in (None, application.page_name):
            application.open(options.page)

    jobs.then(apply_other_options)
    return ambiguous


def _start_opening(application: Application, options: Namespace, files: list[_File]) -> None:
    if not files:
        return
    from quatlab.workspaces.opening import start_opening  # Most launches open no file.

    for path, loader in files:
        start_opening(application, path, loader, log_options.overrides(options))


def _choose_loaders(options: Namespace, paths: list[Path], can_ask: bool) -> tuple[list[_File], list[Path]]:
    """The files to open, and those to ask about."""
    files = []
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
        files.append(_File(path, loader))
    return files, ambiguous


def _has_camera_options(options: Namespace) -> bool:
    return bool(options.camera or options.world or options.set)


def _candidates(options: Namespace, paths: list[Path]) -> list[list["Match"]]:
    """For each file, the loaders that fit it best, given the options."""
    from quatlab.loaders.loader import Confidence
    from quatlab.loaders.registry import best_matches, match_of_kind, probe

    probed = [probe(path) for path in paths]
    candidates = [best_matches(matches) for matches in probed]
    if _has_camera_options(options):  # With rigs to compare, a table of numbers is their input.
        for index, matches in enumerate(probed):
            if matches[0].loader.kind == "log":
                candidates[index] = [match_of_kind(matches, "input")]
    if options.track:  # An animated model is then opened for that joint's track, unless a log came with it.
        has_log = any(matches[0].loader.kind == "log" for matches in probed)
        for index, matches in enumerate(probed):
            if not has_log and match_of_kind(matches, "log").loader.part_of:
                candidates[index] = [match_of_kind(matches, "log")]
    if options.open_as:  # It applies to the files that could be of that kind; or if none could, to them all.
        asked = [match_of_kind(matches, options.open_as) for matches in probed]
        minimum = min(Confidence.POSSIBLE, max(match.confidence for match in asked))
        for index, match in enumerate(asked):
            if match.confidence >= minimum:
                candidates[index] = [match]
    return candidates


def _choose_clip(application: Application, options: Namespace, opened_models: bool) -> None:
    """Apply --clip and --interpolation. A moment or a film of an animated model is of its first clip."""
    state = application.state
    state.shows_skeleton = options.skeleton
    is_asked_for = options.clip is not None or options.interpolation is not None
    if not (is_asked_for or (opened_models and getattr(options, "shows_motion", False))):
        return
    from quatlab.workspaces.inspect.rotation.page import RotationPage

    page = application.page_of("inspect", RotationPage)
    found = page.animated_model()
    if found is None:
        if is_asked_for:
            raise InputError("--clip and --interpolation need a model that has animation clips.")
        return
    root, model, tree = found
    clip = model.clip or 0
    if options.clip is not None:
        with errors_prefixed_with(model.path.name):
            clip = tree.find_clip(options.clip)
    elif model.clip is None and len(tree.clips) > 1:
        print_note(f"The first clip, “{tree.clips[0].name}”, is played; --clip chooses another.")
    model = replace(model, interpolation=options.interpolation or model.interpolation)
    page.choose_clip(replace(root, model=model), clip)
    if opened_models:
        page.frame_all()


def _finish_document(application: Application, options: Namespace, rotation_system: System) -> None:
    """Report on the files, and apply --rotation on the axes of the system that was in use before any log."""
    state = application.state
    application.page.camera.finish_glide()
    state.objects_camera.finish_glide()
    for message in state.messages:
        print_note(message)
    if parsed := options.parsed_rotation:
        log_system = state.system
        if log_system != rotation_system:
            state.choose_system(rotation_system)
        apply_candidates(state, application.page.apply_parsed, (parsed, *parsed.alternatives))
        if log_system != rotation_system:
            state.choose_system(log_system)


def _forget_edits(application: Application) -> None:
    """Unless the scene is a file's, leave nothing to undo or to save: the same command makes it again."""
    state = application.state
    if application.files.path is None:
        state.history = History(state.document)
        application.files.saved_document = state.document


def _find_lesson(options: Namespace) -> "tuple[Lesson, Path | None] | None":
    """The lesson of --lesson, and its file if it is not a shipped one."""
    if options.lesson is None:
        if options.step is not None:
            raise InputError("--step needs a --lesson.")
        return None
    from quatlab.lessons.loading import find_lesson

    lesson, path = find_lesson(options.lesson)
    if options.step is not None and not 1 <= options.step <= len(lesson.steps):
        raise InputError(f"--step: {lesson.id} has steps 1 to {len(lesson.steps)}, not {options.step}.")
    return lesson, path


def _show_lesson(
    application: Application, options: Namespace, lesson: "tuple[Lesson, Path | None] | None"
) -> None:
    if lesson:
        from quatlab.workspaces.lessons.lesson.page import LessonPage

        application.page_of("lesson", LessonPage).begin(*lesson, step_index=(options.step or 1) - 1)
    application.state.presenting = options.present
    has_other_subject = options.files or options.rotation or _has_camera_options(options)
    if lesson or (options.present and not has_other_subject):
        application.open("lesson")
