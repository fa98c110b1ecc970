"""Moving between workspaces, and the keys of the Camera and Lessons pages."""

from dataclasses import replace

from quatlab.cameras.pose import START
from quatlab.cameras.rigs import RIGS
from quatlab.rotation import Quaternion
from quatlab.ui.actions.action import Action, has_rotation, only_where
from quatlab.ui.context import Ui
from quatlab.workspaces import WORKSPACES

TIPS = {
    "Inspect": "One rotation, every way at once; find out why one is wrong; calculate.",
    "Compose": "Rotations together: steps in order, keyframes, parents and aiming.",
    "Camera": "Try a control scheme, see why it behaves so, and compare it with another.",
    "Lessons": "Every idea, as something to see and to handle.",
    "Recordings": "Play a sensor's log, check it, compare two, or follow one live.",
}


def _workspace(name: str, key: str) -> Action:
    return Action(
        name,
        TIPS[name],
        lambda ui: ui.studio.open(name),
        (key,),
        checked=lambda ui: ui.studio.workspace == name,
    )


def _rig(name: str, key: str) -> Action:
    return Action(
        f"The {name} rig", RIGS[name].description, lambda ui: ui.studio.fly.slot.choose(name), (key,)
    )


def _to_lab(ui: Ui) -> None:
    studio, desk = ui.studio, ui.studio.desk
    if not (scene := studio.lesson.lab_scene()):
        return
    nothing_to_lose, borrowed = not (desk.unsaved or desk.path), studio.lesson.step.scene is None
    if borrowed:
        scene = replace(scene, document=replace(studio.document, objects=scene.document.objects))
    own = studio.system
    if studio.lesson._lab:
        studio.meshes = studio.meshes.merged(studio.lesson._lab.meshes)
    studio.restore(scene)
    studio.lesson.borrowed_system, studio.settings.system = (own, scene.system), own.name
    if borrowed and len(scene.document.objects) > 1:
        studio.show_all()
    if nothing_to_lose:
        desk.saved = studio.document
    angles, item = studio.lesson.ring_angles(), studio.selected_in_convention
    if angles and item and item.orientation.same_rotation(Quaternion.from_euler("yxz", angles, True)):
        studio.choose_euler("yxz", intrinsic=True)
        studio.editors.euler.set_values(item.orientation, angles)
    ui.notify("J goes back to the lesson." + " Ctrl+Z brings back your own scene." * (not nothing_to_lose))


def _to_lesson(ui: Ui) -> None:
    studio, ui.notice = ui.studio, None
    own, lent = studio.lesson.borrowed_system
    if own != lent == studio.system:
        studio.choose_system(own)
    studio.lesson.borrowed_system = own, own
    studio.open("lesson")


def _present(ui: Ui) -> None:
    ui.studio.presenting = not ui.presenting
    ui.studio.open("lesson")


PAGES: dict[str, Action] = {
    **{name: _workspace(name, f"Ctrl+{number}") for number, name in enumerate(WORKSPACES, 1)},
    "play": Action(
        "Play or pause",
        "Run the animation, or stop it.",
        lambda ui: ui.studio.page.playhead.toggle(ui.studio.page.duration),
        ("Space",),
        lambda ui: ui.studio.page.duration > 0,
    ),
    **only_where(
        lambda ui: ui.studio.page_name == "fly",
        {
            **{f"rig {name}": _rig(name, str(number)) for number, name in enumerate(RIGS, 1)},
            "back to start": Action(
                "Back to the start",
                "Glide every camera to the origin.",
                lambda ui: ui.studio.fly.go_to(START),
                ("0", "Home"),
                lambda ui: ui.studio.fly.recording is None,
            ),
        },
    ),
    **only_where(
        lambda ui: ui.studio.page_name == "lesson",
        {
            "forward": Action(
                "Play, reveal, go on",
                "What a clicker's forward button does.",
                lambda ui: ui.studio.lesson.forward(),
                ("Page_Down", "Right_Arrow", "Down_Arrow"),
            ),
            "backward": Action(
                "Go back",
                "To the step's start, and then to the step before.",
                lambda ui: ui.studio.lesson.back(),
                ("Page_Up", "Left_Arrow", "Up_Arrow"),
            ),
            "reset step": Action(
                "Reset the step",
                "Put its controls and camera back (R).",
                lambda ui: ui.studio.lesson.go_to_step(ui.studio.lesson.step_index),
                ("R",),
            ),
            "lab": Action(
                "Open in the lab",
                "Take this scene to Inspect (J). J comes back, and Undo restores the old scene.",
                _to_lab,
                ("J",),
                has_rotation,
            ),
        },
    ),
    **only_where(
        lambda ui: ui.studio.has_made("lesson") and ui.studio.page.edits_document,
        {
            "to lesson": Action(
                "Back to the lesson",
                "Return to the step that you left.",
                _to_lesson,
                ("J", "Page_Down", "Page_Up"),
            )
        },
    ),
    **only_where(
        lambda ui: ui.studio.workspace == "Lessons",
        {
            "present": Action(
                "Present",
                "Full screen, with large type (P). A clicker moves on; Esc leaves.",
                _present,
                ("P", "F5", "Shift+F5"),
            )
        },
    ),
}
