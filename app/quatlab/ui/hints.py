"""The key hints that many pages show in the status bar. Each is "control: effect"."""

from quatlab.pages.base import Page
from quatlab.ui.bindings import flying_key_help
from quatlab.ui.context import Ui

ORBIT_HINTS = ("Drag sky: orbit", "Scroll: zoom")
PAN_HINT = "Shift-drag: pan"
HELP_HINT = "F1: help"
RING_HINTS = ("Drag a ring: turn about it", "Ctrl: snap")
TOOL_HINTS = {
    "turn": ("Drag model: turn",),
    "move": ("Drag handle: move along its axis", "Drag model: move"),
    "world": RING_HINTS,
    "local": RING_HINTS,
}


def default_hints(ui: Ui, page: Page) -> list[str]:
    """The hints that follow from what kind of page this is."""
    if page.camera.flying:
        return ["Esc: leave", "Mouse: look", *movement_hints(ui)]
    hints: list[str] = []
    if page.duration > 0:
        hints.append("Space: play")
    if page.has_objects:
        hints += TOOL_HINTS[ui.state.tool]
    elif page.edits_document:
        hints.append("Ctrl+V: paste a rotation")
    if page.has_orbit_camera:
        hints += [*ORBIT_HINTS, PAN_HINT]
    if page.edits_document:
        hints.append("F: FPS mode")
    return [*hints, HELP_HINT]


def movement_hints(ui: Ui) -> list[str]:
    """The keys that fly a camera, as the user has bound them."""
    return [f"{keys}: {effect.lower()}" for keys, effect in flying_key_help(ui)]
