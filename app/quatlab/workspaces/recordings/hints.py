"""The status bar's hints in the Recordings workspace."""

from quatlab.pages.base import Page
from quatlab.ui.context import Ui
from quatlab.ui.hints import HELP_HINT, ORBIT_HINTS, PAN_HINT


def recordings_hints(ui: Ui, page: Page) -> list[str]:
    """The hints that all three pages share."""
    hints = ["Ctrl+O: open a log", *ORBIT_HINTS, PAN_HINT, HELP_HINT]
    if page.duration > 0:
        hints.insert(0, "Space: play")
    return hints
