"""Applies a pasted rotation to a page, and lets the user choose another way to parse it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from quatlab.notation.systems import DEFAULT_SYSTEM
from quatlab.scene.objects import SceneObject
from quatlab.state.app_state import AppState
from quatlab.state.paste import PasteCandidates, implied_system, parse_in_system

if TYPE_CHECKING:
    from quatlab.notation.reading import ParseResult

ApplyParsed = Callable[["ParseResult"], None]  # A page's `apply_parsed`.


def paste_rotation(state: AppState, apply: ApplyParsed, text: str) -> None:
    """Parse a rotation and apply it.

    Until the user chooses a system, text in an engine's own syntax chooses that engine's, so that its
    numbers show as they were pasted.
    """
    system = state.system
    if system == DEFAULT_SYSTEM:
        system = implied_system(text) or system
    results = parse_in_system(text, system)
    if system != state.system:
        state.choose_system(system)
        results = (results[0].with_note(f"The window now uses {system.title}'s conventions."), *results[1:])
    apply_candidates(state, apply, results)


def apply_candidates(state: AppState, apply: ApplyParsed, results: tuple[ParseResult, ...]) -> None:
    """Apply the first way to parse a paste, and keep the others for the user to choose from."""
    before = state.document
    apply(results[0])
    state.paste = PasteCandidates(results, before, state.document)


def choose_candidate(state: AppState, apply: ApplyParsed, index: int) -> None:
    """Apply another way to parse the last paste, in place of the one in use."""
    if paste := state.active_paste:
        _paste_again(state, apply, replace(paste, chosen=index))


def invert_paste(state: AppState, apply: ApplyParsed) -> None:
    """Apply the inverse of the last paste in its place, or go back to it as it was written."""
    if paste := state.active_paste:
        _paste_again(state, apply, replace(paste, inverted=not paste.inverted))


def candidate_models(state: AppState, paste: PasteCandidates | None) -> tuple[SceneObject, ...]:
    """A model posed by each way to parse the last paste, if there are several."""
    if paste is None or len(paste.results) < 2:
        return ()
    model = state.posable_model()
    axes = state.system.to_world
    return tuple(
        replace(model, name=result.label, orientation=axes.rotation(result.quaternion))
        for result in paste.results
    )


def _paste_again(state: AppState, apply: ApplyParsed, paste: PasteCandidates) -> None:
    state.document = paste.before
    apply(paste.results[paste.chosen])
    state.paste = replace(paste, after=state.document)
