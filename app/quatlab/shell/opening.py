"""Opening a file in the window, with whatever questions that needs."""

from collections.abc import Generator
from functools import partial

from quatlab.errors import InputError
from quatlab.loaders.loader import Confidence
from quatlab.loaders.registry import Match, best_matches, match_of_kind, probe
from quatlab.state.jobs import Job
from quatlab.ui.context import OpenRequest, Ui
from quatlab.ui.question import Answer, Question
from quatlab.ui.saving import after_saving
from quatlab.workspaces.application import Application
from quatlab.workspaces.opening import entry_that_opens, start_opening


def open_requested(ui: Ui, application: Application, request: OpenRequest) -> None:
    """Begin to open a file. A first job finds out what it is, and a second reads it."""

    def work() -> Generator[float, None, list[Match]]:
        yield 0.0
        matches = probe(request.path)
        if entry := entry_that_opens(application, request.kind or matches[0].loader.kind):
            entry.load_ui()  # Importing a page takes several frames' time.
        return matches

    on_done = partial(_choose_loader, ui, application, request)
    ui.state.jobs.add(Job(f"Reading {request.path.name}", work(), on_done))


def _choose_loader(ui: Ui, application: Application, request: OpenRequest, matches: list[Match]) -> None:
    """Go on with the loader that fits best, or ask if several fit equally."""
    candidates = [match_of_kind(matches, request.kind)] if request.kind else best_matches(matches)
    if len(candidates) == 1:
        _load(ui, application, request, candidates[0])
        return
    answers = []
    for match in candidates:
        description = match.loader.description
        load = partial(_load, ui, application, request, match)
        answers.append(Answer(description.capitalize(), f"Open it as {description}.", load))
    answers.append(Answer("Cancel", "Open nothing.", key="Escape"))
    choices = " or ".join(match.loader.description for match in candidates)
    ui.dialog = Question(
        "What is this file?", f"{request.path.name} could be {choices}. Which is it?", answers
    )


def _load(ui: Ui, application: Application, request: OpenRequest, match: Match) -> None:
    entry = entry_that_opens(application, match.loader.kind)

    def on_error(error: InputError) -> None:
        """Offer a page's own dialog for a file whose layout could not be worked out."""
        ask_how_to_read = entry.load_ui().ask_how_to_read if entry else None
        if ask_how_to_read is None or request.kind or match.confidence > Confidence.FALLBACK:
            raise error
        ask_how_to_read(ui, request.path)

    start = partial(start_opening, application, request.path, match.loader, request.overrides, on_error)
    if match.loader.kind == "scene":
        after_saving(ui, ui.files, start)
    elif entry and entry.has_own_file:
        after_saving(ui, application.files_of(entry.name), start)
    else:
        start()
