"""A view of the lab as a step, with the numbers that were on screen."""

from collections.abc import Collection
from dataclasses import replace
from math import degrees
from pathlib import Path

from quatlab.errors import InputError
from quatlab.formats.rigs import can_save_as_toml
from quatlab.lessons.drafts import Table, scene_table
from quatlab.lessons.loading import MAX_BYTES
from quatlab.lessons.reading.scene_options import scene_options_table
from quatlab.lessons.text.markup import escaped
from quatlab.notation.euler_convention import EulerConvention, angle_rows
from quatlab.notation.numbers import format_fixed, format_trimmed
from quatlab.notation.systems import DEFAULT_SYSTEM
from quatlab.notation.writing import algebraic_text
from quatlab.pages.base import Page
from quatlab.rotation import Quaternion
from quatlab.scene.saved import SavedScene
from quatlab.state.app_state import AppState

NUMBERS = ("quaternion", "matrix", "angles")
WORDS_WIDTH = 0.38  # Room for a matrix.
RIG_PAGES = ("fly",)  # Those that show the cameras' rigs and recordings.


def captured_step(page: Page, scene: SavedScene, title: str, numbers: Collection[str]) -> Table:
    """The keys of a step that shows a page's scene, with some of NUMBERS as formulas."""
    values: Table = {"title": escaped(title)}
    q = page.current_rotation()
    if q and numbers:
        values["formulas"] = [*_context(page, q), *_formulas(page.state.snapshot(), q, numbers)]
        values["words_width"] = WORDS_WIDTH
    if options := scene_options_table(page.options()):
        values["scene_options"] = options
    values["scene"] = scene_table(_without_what_is_unseen(scene, page), Path.cwd())
    if len(str(values)) > MAX_BYTES / 2:
        raise InputError("This view is too large for a lecture: play a shorter recording, or none.")
    return values


def _without_what_is_unseen(scene: SavedScene, page: Page) -> SavedScene:
    """A scene with no cameras unless its page shows them, and no recording but the one that is played."""
    experiment = page.state.experiment if page.edits_experiment else None
    if experiment:
        if scene.page in RIG_PAGES and not all(can_save_as_toml(camera.rig) for camera in experiment.cameras):
            raise InputError("A lecture cannot run code, so it cannot show a Python rig.")
        recordings = tuple(one for one in experiment.recordings if one.name == experiment.playing)
        cameras = tuple(replace(camera, set_aside=()) for camera in experiment.cameras)
        experiment = replace(experiment, recordings=recordings, cameras=cameras)
    return replace(scene, document=replace(scene.document, experiment=experiment))


def _context(page: Page, q: Quaternion) -> list[str]:
    """A line that says whose numbers they are, where that is not plain from the picture."""
    state = page.state
    parts = []
    if page.has_objects and state.selected and len(state.document.objects) > 1:
        parts.append(state.selected.name + (" in its parent" if state.selected.parent is not None else ""))
    at_end = page.snapshot()
    at_end.seek(at_end.duration)
    if at_end.current_rotation() != q:
        parts.append(f"at {page.playhead.time:.2f} s")
    if state.system != DEFAULT_SYSTEM:
        parts.append(f"as in {state.system.title}")
    line = ", ".join(parts)
    return [f"[muted|{escaped(line[0].upper() + line[1:])}:]"] if parts else []


def _formulas(state: AppState, in_world: Quaternion, numbers: Collection[str]) -> list[str]:
    system = state.system
    q = system.from_world.rotation(in_world)
    formulas = []
    if "quaternion" in numbers:
        formulas.append(f"$q = {algebraic_text(q, format_trimmed, ' ')}$")
    if "matrix" in numbers:
        matrix = q.as_matrix().T if system.row_vectors else q.as_matrix()
        rows = r" \\ ".join(" & ".join(format_fixed(entry, 3) for entry in row) for row in matrix)
        formulas.append(rf"$R = \left[ \begin{{array}}{{rrr}} {rows} \end{{array}} \right]$")
        if system.row_vectors:
            formulas.append("[muted|R is for row vectors.]")
    if "angles" in numbers:
        formulas += _angle_formulas(state, q)
    return formulas


def _angle_formulas(state: AppState, q: Quaternion) -> list[str]:
    """The Euler angles as their sliders have them, which at gimbal lock q does not tell."""
    editor = state.editors.euler
    angles = editor.values(q)
    texts = []
    for row in angle_rows(state.system, editor.order, editor.intrinsic):
        angle = row.sign * angles[row.turn]
        if state.settings.euler_degrees:
            text = f"{format_trimmed(degrees(angle), 1)}°"
        else:
            text = f"{format_trimmed(angle)} rad"
        name = row.label.removeprefix(f"{row.axis}  ")
        texts.append(rf"$[{row.axis}|\text{{{name}}}] \; \text{{{text.replace('-', '−')}}}$")
    return [
        f"[muted|Euler angles, {EulerConvention(editor.order, editor.intrinsic).name}:]",
        ", ".join(texts),
    ]
