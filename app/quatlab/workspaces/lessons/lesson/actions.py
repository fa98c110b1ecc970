"""The lesson page's keys and hints."""

from dataclasses import replace
from functools import partial

from quatlab.rotation import Quaternion
from quatlab.ui.actions.action import Action, has_rotation
from quatlab.ui.context import Ui
from quatlab.ui.hints import HELP_HINT, ORBIT_HINTS
from quatlab.workspaces.lessons.lesson.lab_scene import ring_angles
from quatlab.workspaces.lessons.lesson.page import LessonPage

MOUSE_HELP = {
    "Drag a ringed dot": "Change the step's sliders",
    "Drag an underlined number": "Change its slider; finely with Shift",
    "Point at a coloured term": "Light up its shape, and the reverse",
}


def lesson_actions(page: LessonPage) -> dict[str, Action]:
    """The page's actions: the clicker's two buttons, what the slide shows, and where a step can be taken."""

    def toggle(label: str, tip: str, attribute: str, key: str) -> Action:
        def run(ui: Ui) -> None:
            setattr(page, attribute, not getattr(page, attribute))

        return Action(label, tip, run, (key,), checked=lambda ui: getattr(page, attribute), menu="View")

    return {
        "overview": toggle("Overview", "Every step, to jump to (G).", "shows_overview", "G"),
        "prose": toggle("Hide the prose", "Keep the picture and its formulas (T).", "hides_prose", "T"),
        "notes": toggle("Speaker's notes", "Show this step's notes (N).", "shows_notes", "N"),
        "enter": Action(
            "Check, or go to the step",
            "Mark the answer, or close the overview.",
            partial(_enter, page),
            ("Enter",),
            enabled=lambda ui: page.shows_overview or bool(page.variant and page.given_answer.strip()),
        ),
        "forward": Action(
            "Play, reveal, go on",
            "What a clicker's forward button does.",
            lambda ui: page.forward(),
            ("Page_Down", "Right_Arrow", "Down_Arrow"),
        ),
        "backward": Action(
            "Go back",
            "A line back, to the step's start, and then to the step before.",
            lambda ui: page.back(),
            ("Page_Up", "Left_Arrow", "Up_Arrow"),
        ),
        "reset step": Action(
            "Reset the step",
            "Put its controls and camera back (R).",
            lambda ui: page.go_to_step(page.step_index),
            ("R",),
        ),
        "lab": Action(
            "Open in the lab",
            "Take this scene to Inspect (J). J comes back, and Undo restores the old scene.",
            partial(_open_in_lab, page),
            ("J",),
            enabled=has_rotation,
        ),
    }


def lesson_hints(ui: Ui, page: LessonPage) -> list[str]:
    """The status bar's hints."""
    return [
        "Right arrow: play, reveal, go on",
        "Drag a ringed dot: change it",
        "G: overview",
        "R: reset",
        "J: lab",
        "P: present",
        *ORBIT_HINTS,
        HELP_HINT,
    ]


def _enter(page: LessonPage, ui: Ui) -> None:
    if page.shows_overview:
        page.shows_overview = False
    else:
        page.check_answer()


def _open_in_lab(page: LessonPage, ui: Ui) -> None:
    """Put the step's scene in the document, as an edit that can be undone, and go to it."""
    state = ui.state
    scene = page.lab_scene()
    if scene is None:
        return
    has_own_scene = ui.files.unsaved or ui.files.path is not None
    only_objects = page.step.scene is None  # The user's steps, keyframes and pairs then stay.
    if only_objects:
        scene = replace(scene, document=replace(state.document, objects=scene.document.objects))

    own_system = state.system
    state.meshes = state.meshes.merged(page.meshes)
    # The user keeps their cameras.
    document = replace(scene.document, experiment=ui.state.document.experiment)
    ui.pages.restore(replace(scene, document=document))
    page.borrowed_system = own_system, scene.system
    state.settings.system = own_system.name  # The step's system is not remembered for the next launch.
    if only_objects and len(scene.document.objects) > 1:
        ui.page.frame_all()
    _show_ring_angles(ui, page)

    if has_own_scene:
        ui.notify("J goes back to the lesson. Ctrl+Z brings back your own scene.")
    else:
        ui.files.saved_document = state.document
        ui.notify("J goes back to the lesson.")


def _show_ring_angles(ui: Ui, page: LessonPage) -> None:
    """Give the Euler editor the angles of the step's gimbal rings, which at gimbal lock q no longer holds."""
    angles = ring_angles(page.step, page.variables())
    item = ui.state.selected_in_convention
    if angles is None or item is None:
        return
    if item.orientation.same_rotation(Quaternion.from_euler("yxz", angles, intrinsic=True)):
        ui.state.choose_euler("yxz", intrinsic=True)
        ui.state.editors.euler.set_values(item.orientation, angles)
