"""The Fly page's keys and hints."""

from dataclasses import replace

from quatlab.cameras.pose import START_POSE
from quatlab.cameras.rigs import RIGS
from quatlab.ui.actions.action import Action
from quatlab.ui.actions.edit import EDIT
from quatlab.ui.context import Ui
from quatlab.ui.hints import movement_hints
from quatlab.workspaces.camera.fly.files_section import copy_rig_code
from quatlab.workspaces.camera.fly.page import FlyPage


def fly_actions(page: FlyPage) -> dict[str, Action]:
    """The page's actions: choose each shipped rig, go back to the start, and copy a rule table as code."""

    def rig_action(name: str, key: str) -> Action:
        return Action(
            f"The {name} rig",
            RIGS[name].description,
            lambda ui: page.slot.switch_to_shipped_rig(name),
            (key,),
        )

    def copy_code(ui: Ui) -> None:
        if page.slot.rig.rules:
            copy_rig_code(ui, page.slot.rig)
        else:
            EDIT["copy code"].run(ui)

    actions = {f"rig {name}": rig_action(name, str(number)) for number, name in enumerate(RIGS, 1)}
    actions["back to start"] = Action(
        "Back to the start",
        "Glide every camera to the origin.",
        lambda ui: page.glide_to(START_POSE),
        ("0", "Home"),
        enabled=lambda ui: not page.is_recording,
    )
    actions["copy code"] = replace(EDIT["copy code"], run=copy_code)
    return actions


def fly_hints(ui: Ui, page: FlyPage) -> list[str]:
    """The status bar's hints."""
    mouse = ["Esc: leave", "Mouse: look"] if page.camera.flying else ["Drag: look", "F: capture the mouse"]
    return [*mouse, *movement_hints(ui), f"1 to {len(RIGS)}: rig"]
